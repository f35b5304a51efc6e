"""`coursekit generate`: issue a sheet, then write each student's handout and solution."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from coursekit.course.issue import issue
from coursekit.course.papers import (
    Letterhead,
    answer_file,
    attempt,
    sheet_document,
    solution_document,
)
from coursekit.course.record import load_record, save_record
from coursekit.course.roster import read_roster, roster_path
from coursekit.course.runner import Runner
from coursekit.course.sheet import Sheet, load_sheet
from coursekit.course.storage import folder_name, locked, write_file
from coursekit.course.students import Student
from coursekit.documents.render import EXTENSIONS
from coursekit.kinds.shared.exercise import Exercise


@dataclass(frozen=True)
class Generated:
    sheet: Sheet
    students: int
    newly_issued: int
    failures: list[str]  # documents that could not be made


@dataclass(frozen=True)
class _Job:
    head: Letterhead
    student: Student
    exercises: tuple[Exercise, ...]
    format: str


def _papers(job: _Job) -> dict[str, bytes | str]:
    """The student's files, by their paths below out/W. A string says why one failed."""
    head, student, name = job.head, job.student, folder_name(job.student.id)
    exercises = [replace(exercise) for exercise in job.exercises]  # so that no worked task is kept
    numbered = [(str(k), exercise) for k, exercise in enumerate(exercises, 1)]
    blank = [exercise.handout(id) for id, exercise in numbered]
    model = [e.answered(e.kind.model_answer(e.task), id) for id, e in numbered]
    sheet, solution = (
        attempt(partial(build, head, student, exercises), job.format, head.root)
        for build in (sheet_document, solution_document)
    )
    extension = EXTENSIONS[job.format]
    return {
        f"handouts/{name}/sheet.{extension}": sheet,
        f"handouts/{name}/answers.txt": answer_file(head, student, blank).encode(),
        f"solutions/{name}/solution.{extension}": solution,
        f"solutions/{name}/answers.txt": answer_file(head, student, model).encode(),
    }


def generate(
    path: Path, format: str, runner: Runner, reissue: bool = False, students: Sequence[str] = ()
) -> Generated:
    sheet = load_sheet(path)
    roster = read_roster(roster_path(sheet.course.root))
    record_path = sheet.course.record_path(sheet.name)
    with locked(sheet.course.lock_path(sheet.name), record_path):
        before = load_record(record_path)
        record = issue(sheet, before, roster, runner, reissue, students)
        if record != before:  # on record first: nothing may be handed out that cannot be graded
            save_record(record_path, record)
        head = Letterhead.of(sheet, record.slots)
        jobs = [
            _Job(head, record.holders[student.id].student, record.exercises(student.id), format)
            for student in roster
        ]
        failures = []
        for files in runner.map(_papers, jobs, "Writing sheets and solutions"):
            for name, content in files.items():
                if isinstance(content, str):
                    failures.append(f"{sheet.out / name}: {content}")
                else:
                    write_file(sheet.out / name, content)
    held = before.holders if before else {}
    new = [
        s for s in roster if s.id not in held or held[s.id].variant != record.holders[s.id].variant
    ]
    return Generated(sheet, len(roster), len(new), failures)
