"""The students of a course, from roster.csv."""

import csv
import io
import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path

from coursekit.errors import InputError, located, quoted
from coursekit.notation.decoding import read_text

_MAX_BYTES = 50_000_000


@dataclass(frozen=True)
class Student:
    id: str
    name: str
    email: str = ""
    team: str = ""  # in a record, empty unless the sheet is worked in teams
    group: str = ""  # the platform's group, which may be a team or only a tutorial
    keys: tuple[tuple[str, str], ...] = ()  # other ids, by name: moodle, canvas, ilias, login

    @property
    def caption(self) -> str:
        return f"{self.name} ({self.id})" if self.name else self.id


def same_id(id: str) -> str:
    """Ids that differ only in letter case or Unicode form are one id."""
    return unicodedata.normalize("NFKC", id).casefold().strip()


def _table(text: str) -> tuple[list[str], list[tuple[int, list[str]]]]:
    """The header and the rows below it, under the first separator that shows an id column."""
    found = []
    for separator in ",;\t|":
        reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
        try:
            rows = [(reader.line_num, [cell.strip() for cell in row]) for row in reader]
        except csv.Error as error:
            raise InputError(f"this is not valid CSV ({error})", reader.line_num) from None
        for k, (_, row) in enumerate(rows):
            if "id" in (header := [re.sub(r"[\W_]", "", cell.lower()) for cell in row]):
                found.append((header, rows[k + 1 :]))
                break
    if not found:
        raise InputError("there is no header with an id column, such as 'id,name,email'", 1)
    return max(found, key=lambda table: len(table[0]))


def read_roster(path: Path) -> list[Student]:
    with located(file=path):
        header, rows = _table(read_text(path, _MAX_BYTES, strict=True))
        students, lines = [], dict[str, int]()
        for line, row in rows:
            if not any(row):
                continue
            if any(row[len(header) :]):
                raise InputError(
                    "the row has more cells than the header; quote names with commas", line
                )
            cells = dict(zip(header, row, strict=False))
            student = Student(cells.get("id", ""), cells.get("name", ""), cells.get("email", ""))
            if not student.id:
                raise InputError(f"{quoted(student.name)} has no id", line)
            if "#" in student.id or not student.id.isprintable():
                raise InputError(
                    f"the id {quoted(student.id)} has a # or a control character", line
                )
            if (first := lines.setdefault(same_id(student.id), line)) != line:
                raise InputError(f"the id {quoted(student.id)} is already in line {first}", line)
            students.append(student)
        if not students:
            raise InputError("the roster has no students", 1)
        return students
