"""Finds the answer files in a folder, and whose each one is."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from coursekit.course.record import Record
from coursekit.course.roster import same_id
from coursekit.course.storage import write_file
from coursekit.errors import InputError, quoted
from coursekit.notation.answers import AnswerFile, read_answer_file
from coursekit.notation.decoding import read_text


@dataclass(frozen=True)
class Case:
    """Something that a person must look at."""

    file: str
    reason: str
    student: str | None = None


@dataclass(frozen=True)
class Submission:
    file: str
    text: str

    @property
    def answers(self) -> AnswerFile:
        return read_answer_file(self.text)


def _files(path: Path) -> Iterator[Path]:
    if not path.exists():
        raise InputError("there is no such file or folder", file=path)
    for file in sorted(path.rglob("*")) if path.is_dir() else [path]:
        if file.is_file() and not any(
            part.startswith(".") for part in file.relative_to(path).parts
        ):
            yield file


def _owner(answers: AnswerFile, named: str | None, ids: dict[str, str], sheet: str) -> str:
    stated, for_sheet = answers.head.get("student"), answers.head.get("sheet")
    if for_sheet and for_sheet.text and same_id(for_sheet.text) != same_id(sheet):
        raise InputError(
            f"the file is for sheet {quoted(for_sheet.text)}, not '{sheet}'", for_sheet.number
        )
    if not stated or not stated.text:
        if not named:
            raise InputError("the file has no 'student:' line, and its name is no student's id")
        return named
    if not (owner := ids.get(same_id(stated.text))):
        raise InputError(
            f"the sheet was not issued to a student {quoted(stated.text)}", stated.number
        )
    if named and named != owner:
        raise InputError(f"the file is named for {named} but says it is by {owner}", stated.number)
    return owner


def collect(path: Path, record: Record) -> tuple[dict[str, Submission], list[Case]]:
    """Each student's one submission, and the files that cannot be marked as they are."""
    ids = {same_id(id): id for id in record.holders}
    found: dict[str, list[Submission]] = {}
    cases = []
    for file in _files(path):
        named = ids.get(same_id(file.stem)) or ids.get(same_id(file.parent.name))
        try:
            text = read_text(file)
            owner = _owner(read_answer_file(text), named, ids, record.sheet)
        except InputError as error:
            cases.append(Case(str(file), str(InputError(error.cause, error.line)), named))
        else:
            found.setdefault(owner, []).append(Submission(str(file), text))
    submissions = {}
    for id, (first, *others) in found.items():
        if different := [other.file for other in others if other.answers != first.answers]:
            cases.append(Case(first.file, f"{id} also handed in {', '.join(different)}", id))
        else:
            submissions[id] = first
    return submissions, cases


def with_earlier(
    store: Path, submissions: dict[str, Submission], cases: list[Case], add: bool
) -> tuple[dict[str, Submission], list[Case], list[str]]:
    """Keep what was handed in. With `add`, whoever is absent now keeps their earlier file.

    Also gives the students whose earlier file is dropped.
    """
    data = json.loads(store.read_text("utf-8")) if store.exists() else {"files": {}, "cases": []}
    present = {*submissions, *(case.student for case in cases)}
    absent = {id: Submission(**kept) for id, kept in data["files"].items() if id not in present}
    if add:
        files = {case.file for case in cases} | {each.file for each in submissions.values()}
        earlier = [Case(**case) for case in data["cases"]]
        cases = [
            c for c in earlier if c.file not in files and c.student not in present - {None}
        ] + cases
        submissions, absent = absent | submissions, {}
    kept = {id: vars(submission) for id, submission in submissions.items()}
    write_file(store, json.dumps({"files": kept, "cases": list(map(vars, cases))}), precious=True)
    return submissions, cases, sorted(absent)
