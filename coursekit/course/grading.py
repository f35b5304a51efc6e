"""`coursekit grade`: mark what was handed in against what was issued."""

import csv
import io
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path

from coursekit.course.issue import changes, ordered
from coursekit.course.papers import Letterhead, feedback_document, marks_for
from coursekit.course.record import Ordered, Record, load_record
from coursekit.course.roster import Student
from coursekit.course.runner import Runner
from coursekit.course.sheet import Sheet, load_sheet
from coursekit.course.storage import folder_name, locked, write_file
from coursekit.course.submissions import Case, Submission, collect, with_earlier
from coursekit.documents.render import EXTENSIONS, render
from coursekit.errors import InputError
from coursekit.kinds.shared.assess import assess_issued, grading_of, unreadable
from coursekit.kinds.shared.exercise import Exercise
from coursekit.kinds.shared.selfcheck import Result, result_of
from coursekit.notation.numbers import short_decimal


@dataclass(frozen=True)
class Grade:
    student: Student
    status: str  # graded, review or missing
    results: tuple[Result, ...] = ()
    marks: tuple[Fraction | None, ...] = ()  # None where a person must decide

    @property
    def total(self) -> Fraction:
        return sum((marks for marks in self.marks if marks), Fraction(0))


@dataclass(frozen=True)
class Graded:
    sheet: Sheet
    slots: tuple[Ordered, ...]
    grades: list[Grade]
    review: list[Case]
    warnings: list[str]

    @property
    def maximum(self) -> Fraction:
        return sum((slot.points for slot in self.slots), Fraction(0))


@dataclass(frozen=True)
class _Job:
    head: Letterhead
    student: Student
    exercises: tuple[Exercise, ...]
    submission: Submission
    format: str


def _mark(job: _Job) -> tuple[Grade, list[Case], bytes | None]:
    head, id, file = job.head, job.student.id, job.submission.file
    exercises = [replace(exercise) for exercise in job.exercises]  # so that no worked task is kept
    sections, numbers = job.submission.answers.sections, [str(k + 1) for k in range(len(exercises))]
    assessments = [
        assess_issued(number, exercise, [s for s in sections if s.id == number], head.root)
        for number, exercise in zip(numbers, exercises, strict=True)
    ]
    strays = [section for section in sections if section.id not in numbers]
    if strays:  # it may be a blank one under a mistyped number
        error = InputError(f"it may be what is called exercise {strays[0].id}", strays[0].line)
        assessments = [
            unreadable(a.id, a.kind, error) if a.status == "blank" else a for a in assessments
        ]
    cases = [
        Case(file, f"line {a.problem.line}: exercise {a.id}: {a.problem.data['cause']}", id)
        for a in assessments
        if a.problem
    ]
    cases += [
        Case(file, f"line {section.line}: the sheet has no exercise {section.id}", id)
        for section in strays
    ]
    marks = tuple(
        None if a.problem else marks_for(a.score, slot.points)
        for a, slot in zip(assessments, head.slots, strict=True)
    )
    grade = Grade(
        job.student, "review" if cases else "graded", tuple(map(result_of, assessments)), marks
    )
    try:
        document = feedback_document(head, job.student, exercises, assessments)
        return grade, cases, render(document, job.format, head.root)
    except Exception as error:  # a failed document must not cost the grade
        return (
            grade,
            [*cases, Case(file, f"the marks stand, but feedback failed: {error}", id)],
            None,
        )


def _cell(text: str) -> str:
    """A spreadsheet would run a cell that begins like a formula."""
    return "'" + text if text.startswith(("=", "+", "-", "@", "\t", "\r")) else text


def _grades_csv(graded: Graded) -> str:
    buffer = io.StringIO()
    writer = csv.writer(buffer)
    writer.writerow(
        ["id", "name", "status", *(f"ex{k + 1}" for k in range(len(graded.slots))), "total"]
    )
    for grade in graded.grades:
        marks = ["" if value is None else short_decimal(value) for value in grade.marks]
        total = short_decimal(grade.total) if any(marks) else ""
        writer.writerow(
            [_cell(grade.student.id), _cell(grade.student.name), grade.status, *marks, total]
        )
    return buffer.getvalue()


def issued_record(sheet: Sheet) -> Record:
    if record := load_record(sheet.course.record_path(sheet.name)):
        return record
    raise InputError(
        "this sheet has not been issued; run 'coursekit generate' first", file=sheet.path
    )


def grade(path: Path, submitted: Path, format: str, runner: Runner, add: bool = False) -> Graded:
    sheet = load_sheet(path)
    with locked(sheet.course.lock_path(sheet.name)):
        record = issued_record(sheet)
        warnings = [f"{error.cause}; marking what was issued" for error in changes(sheet, record)]
        slots = (
            tuple(map(ordered, sheet.slots))
            if len(sheet.slots) == len(record.slots)
            else record.slots
        )
        head = Letterhead.of(sheet, slots)
        for exercise in record.exercises(next(iter(record.holders))):
            grading_of(exercise.kind, head.root)  # a fault in a rubric is no student's fault
        store, add = sheet.out / "submitted.json", add or submitted.is_file()
        submissions, review, dropped = with_earlier(store, *collect(submitted, record), add)
        if dropped:
            warnings.append(
                f"{len(dropped)} graded earlier are not in {submitted} and now count as missing; "
                "to add late files, grade the whole class again and then these with --add"
            )
        jobs = [
            _Job(head, record.holders[id].student, record.exercises(id), submission, format)
            for id, submission in submissions.items()
        ]
        marked = {}
        for result, cases, feedback in runner.map(_mark, jobs, "Marking"):
            marked[result.student.id] = result
            review += cases
            if feedback:
                folder = sheet.out / "feedback" / folder_name(result.student.id)
                write_file(folder / f"feedback.{EXTENSIONS[format]}", feedback)
        waiting = {case.student for case in review}
        grades = [
            marked.get(id)
            or (
                Grade(holder.student, "review", marks=(None,) * len(slots))
                if id in waiting
                else Grade(holder.student, "missing", marks=(Fraction(0),) * len(slots))
            )
            for id, holder in record.holders.items()
        ]
        graded = Graded(sheet, slots, grades, review, warnings)
        write_file(sheet.out / "grades.csv", _grades_csv(graded), precious=True)
    return graded
