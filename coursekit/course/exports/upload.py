"""Who uploaded to Gradescope, and what. It runs there, so it needs the standard library only."""

import unicodedata
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from coursekit.errors import InputError, quoted
from coursekit.notation.answers import AnswerFile, read_answer_file
from coursekit.notation.decoding import read_text

Data = Mapping[str, Any]  # from JSON


def folded(value: object) -> str:
    return unicodedata.normalize("NFKC", str(value or "")).casefold().strip()


def _name(value: object) -> str:
    """The same for "Example, Ada" and "Ada Example"."""
    return " ".join(sorted(folded(value).replace(",", " ").split()))


def identify(user: Data, students: Data) -> tuple[str, str] | None:
    """The id of the one student who fits, and by what."""
    ids = {id: folded(id) for id in students}
    for how, wanted, known in (
        ("email", folded(user.get("email")), {i: folded(s["email"]) for i, s in students.items()}),
        ("student id", folded(user.get("sid")), ids),
        ("name", _name(user.get("name")), {i: _name(s["name"]) for i, s in students.items()}),
        ("id", folded(user.get("id")), ids),  # last: Gradescope's own number may fit by chance
    ):
        fitting = [id for id, value in known.items() if value == wanted]
        if wanted and len(fitting) == 1:
            return fitting[0], how
    return None


def answer_files(folder: Path, sheet: str) -> tuple[dict[str, AnswerFile], list[str]]:
    """The answer files by name, and why each other file is none."""
    found, refused = {}, []
    for path in sorted(folder.rglob("*")):
        name = path.relative_to(folder)
        if not path.is_file() or any(part.startswith((".", "__MACOSX")) for part in name.parts):
            continue
        try:
            file = read_answer_file(read_text(path))
            stated = file.head.get("sheet")
            if stated and stated.text and folded(stated.text) != folded(sheet):
                cause = f"the file is for sheet {quoted(stated.text)}, not '{sheet}'"
                raise InputError(cause, stated.number)
            found[name.as_posix()] = file
        except InputError as error:
            refused.append(str(InputError(error.cause, error.line, name.as_posix())))
    # The sheet itself, or someone's notes, may have a line "Exercise 1" too.
    ours = {n: f for n, f in found.items() if f.head or any(s.kind() for s in f.sections)}
    if ours:
        refused += [f"{name}: it has no 'student:' line" for name in found if name not in ours]
    return ours or found, refused
