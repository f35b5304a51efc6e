"""One student's documents: the sheet, its answer file, the worked solution and the feedback."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from coursekit.course.record import Ordered
from coursekit.course.roster import Student
from coursekit.course.sheet import Sheet
from coursekit.documents.escaping import printable
from coursekit.documents.model import (
    Blocks,
    Cell,
    Document,
    Heading,
    Paragraph,
    Strong,
    aside,
    table,
    words,
)
from coursekit.kinds.shared.assess import Assessment
from coursekit.kinds.shared.exercise import Exercise
from coursekit.kinds.shared.feedback import feedback_blocks, out_of
from coursekit.notation.numbers import decimal, short_decimal


@dataclass(frozen=True)
class Letterhead:
    """What the documents of one sheet have in common."""

    root: Path  # of the course, whose templates and grading files override ours
    course: str
    sheet: str
    title: str
    self_check: str
    slots: tuple[Ordered, ...]

    @staticmethod
    def of(sheet: Sheet, slots: tuple[Ordered, ...]) -> "Letterhead":
        course = sheet.course
        return Letterhead(
            course.root.absolute(), course.title, sheet.name, sheet.title, sheet.self_check, slots
        )

    def heading(self, k: int, aside: str) -> Heading:
        return Heading((f"Exercise {k + 1}. {self.slots[k].title}",), 1, (aside,))

    def document(self, student: Student, suffix: str, blocks: Blocks) -> Document:
        # An aside, such as the notation's explanation, is needed only once.
        kept = [
            block
            for k, block in enumerate(blocks)
            if not (isinstance(block, Paragraph) and block.quiet and block in blocks[:k])
        ]
        return Document(self.title + suffix, self.course, student.caption, tuple(kept))


def marks_for(score: Fraction, points: Fraction) -> Fraction:
    """To two decimals, and never rounded up to full marks."""
    if score == 1:
        return points
    return max(min(Fraction(decimal(score * points, 2)), points - Fraction(1, 100)), Fraction(0))


def _points(points: Fraction) -> str:
    return f"{short_decimal(points)} point{'s' * (points != 1)}"


def sheet_document(head: Letterhead, student: Student, exercises: Sequence[Exercise]) -> Document:
    advice = (
        "Write your work into `answers.txt`, which comes with this sheet, and hand in that file."
    )
    if head.self_check != "off":
        advice += " You can check it first with `coursekit check answers.txt`."
    blocks: Blocks = [aside(advice)]
    for k, exercise in enumerate(exercises):
        blocks += [
            head.heading(k, _points(head.slots[k].points)),
            *exercise.kind.statement(exercise.task),
        ]
    return head.document(student, "", blocks)


def solution_document(
    head: Letterhead, student: Student, exercises: Sequence[Exercise]
) -> Document:
    blocks: Blocks = []
    for k, exercise in enumerate(exercises):
        blocks += [
            head.heading(k, _points(head.slots[k].points)),
            *exercise.kind.statement(exercise.task),
        ]
        blocks += [Heading(("Solution",), 2), *exercise.kind.solution(exercise.task)]
    return head.document(student, " — Solution", blocks)


def answer_file(head: Letterhead, student: Student, sections: Sequence[str]) -> str:
    opening = [
        f"# {printable(head.title)}",
        f"# {printable(student.name)}",
        "# Text after # is a comment. Leave the lines that are filled in as they are.",
        f"sheet: {head.sheet}",
        f"student: {student.id}",
        f"self_check: {head.self_check}",
    ]
    return "\n".join(opening) + "\n\n" + "\n\n".join(sections)


def feedback_document(
    head: Letterhead,
    student: Student,
    exercises: Sequence[Exercise],
    assessments: Sequence[Assessment],
) -> Document:
    rows, body = [], Blocks()
    total = Fraction(0)
    for k, (exercise, assessment) in enumerate(zip(exercises, assessments, strict=True)):
        slot = head.slots[k]
        earned = marks_for(assessment.score, slot.points)
        total += earned
        marks = "not marked yet" if assessment.problem else out_of(earned, slot.points)
        rows.append([Cell((f"{k + 1}. {slot.title}",)), Cell((assessment.status,)), Cell((marks,))])
        body += [head.heading(k, marks), *exercise.kind.statement(exercise.task)]
        body += feedback_blocks(assessment, slot.points)
    overall = out_of(total, sum((slot.points for slot in head.slots), Fraction(0)))
    rows.append([Cell((Strong("Total"),)), Cell(), Cell((Strong(overall),))])
    summary = table([words("Exercise"), words("Result"), words("Marks")], rows, "llr")
    how = aside(
        "Below is your own work. It is judged from your own numbers, so a slip costs only once. "
        "Faulty entries are underlined and shaded."
    )
    return head.document(student, " — Feedback", [summary, how, *body])
