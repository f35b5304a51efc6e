"""The answer file: a head, then for each `exercise N` a section of `key: value` entries."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from textwrap import indent
from typing import NamedTuple

from coursekit.errors import InputError, closest, quoted, unknown
from coursekit.notation.lines import Line, normalise, normalised, raw_lines, split_lines
from coursekit.notation.spreadsheets import unpadded, unquoted

MAX_LINES = 20_000
MAX_EXERCISES = 100
MAX_VALUE_LENGTH = 1000  # of a line in a block, or of any other value as a whole
MAX_ANSWER_LENGTH = 200_000  # of all the values in a section

_OPENING = re.compile(
    r"[-=*_\s]{0,80}(?:exercise|aufgabe|ex\.?)\s*:?\s*(\d{1,4})\b(?![,/]|\.\d)[^<>]{0,80}"
)
_KEY = re.compile(r"([^\W\d][\w \t-]{0,40}?)\s*(?:\*\s*)?(:|=|$)\s*(.*)")
LABEL = r"\w+(?:[.-]\w+)*'*"
_LABELLED = re.compile(
    rf"([a-z]{{1,20}})[\s_]?(?=[\w.'-]{{1,40}}[\s(:])({LABEL})\s?(?:\(([^()]*)\))?\s?:(.*)"
)
_HEADING = re.compile(r"[-=*_]{2,80} ?[a-z]{3}[\w .]{0,40}? ?[-=*_]{2,80}|(?:first|second) phase:?")
_PLAIN_ROW = re.compile(r"(?:-?[a-z]\d* +)?[-|\d][-|\d/ bx]*")  # surely no key
_REMARKS = ("note", "notes", "comment", "remark")


class Shape(StrEnum):
    """What an entry's value looks like."""

    WORD = "word"
    NUMBER = "number"
    VECTOR = "vector"
    LINE = "line"  # a short statement that may hold relations: a cut, an interval, a node
    PROGRAM = "program"
    TABLEAU = "tableau"
    MATRIX = "matrix"  # numbers in rows, with optional row and column labels
    DICTIONARY = "dictionary"
    TEXT = "text"


GRIDS = (Shape.TABLEAU, Shape.MATRIX)
_BLOCKS = (Shape.PROGRAM, *GRIDS, Shape.DICTIONARY, Shape.TEXT)


@dataclass(frozen=True)
class Field:
    """A key that a section may have. With `argument`, a word may follow it: `node 3:`."""

    key: str
    shape: Shape
    argument: bool = False


STRAY = Field("", Shape.LINE)


class Span(NamedTuple):
    """Where an entry stands: the line of its key, and the lines of its value."""

    field: Field
    argument: str
    line: int
    lines: list[Line]


@dataclass(frozen=True)
class Entry:
    key: str
    argument: str
    line: int
    lines: tuple[Line, ...]

    @property
    def text(self) -> str:
        """The value as one line."""
        return " ".join(line.text for line in self.lines)


@dataclass(frozen=True)
class Section:
    id: str
    line: int
    lines: tuple[Line, ...]  # as typed

    def kind(self) -> Line | None:
        """The `kind:` entry, which must be known before the others can be told apart."""
        for number, text in self.lines:
            if match := re.fullmatch(r"kind\s*[:=]\s*(.*)", normalise(text[:200]).strip()):
                return Line(number, match[1].strip("\"' \t;,"))
        return None


@dataclass(frozen=True)
class AnswerFile:
    head: Mapping[str, Line]  # values as typed
    sections: tuple[Section, ...]


@dataclass(frozen=True)
class Answer:
    """The entries of one section that are filled in, in order."""

    line: int
    entries: tuple[Entry, ...]

    def all(self, *keys: str) -> list[Entry]:
        return [entry for entry in self.entries if entry.key in keys]

    def one(self, key: str, argument: str = "") -> Entry | None:
        found = [entry for entry in self.all(key) if entry.argument == argument]
        for other in found[1:]:
            if other.text != found[0].text:
                name = f"{key} {argument}".strip()
                raise InputError(f"'{name}' was already given in line {found[0].line}", other.line)
        return found[0] if found else None

    @property
    def last_line(self) -> int:
        return self.entries[-1].lines[-1].number if self.entries else self.line


def _lines(text: str) -> list[Line]:
    typed = split_lines(text)
    if len(typed) > MAX_LINES:
        raise InputError(f"the file is beyond the limit of {MAX_LINES} lines")
    lines = raw_lines("\n".join(map(unquoted, typed)) if '"' in text else text)
    return [Line(number, clean) for number, raw in lines if (clean := unpadded(raw)) not in '"']


def read_answer_file(text: str) -> AnswerFile:
    lines = _lines(text)
    head: dict[str, Line] = {}
    opened: list[tuple[str, int, list[Line]]] = []
    for line in lines:
        start = "" if "|" in line.text else normalise(line.text[:200]).strip()
        if match := _OPENING.fullmatch(start):
            opened.append((str(int(match[1])), line.number, []))
        elif opened:
            opened[-1][2].append(line)
        elif match := re.match(r"(sheet|student|self[-_ ]?check)\s*[:=]", start):
            value = re.split("[:=]", unicodedata.normalize("NFKC", line.text), maxsplit=1)[-1]
            key = "self_check" if match[1].startswith("self") else match[1]
            head[key] = Line(line.number, value.strip("\"' \t;,"))
    if len(opened) > MAX_EXERCISES:
        cause = f"the file is beyond the limit of {MAX_EXERCISES} exercises"
        raise InputError(cause, opened[MAX_EXERCISES][1])
    first = opened[0][1] if opened else None
    loose = [line for line in lines if first is None or line.number < first]
    work = r"(?:kind|problem|tableau|dictionary)\s*\d*\s*:"
    if starts := [k for k, line in enumerate(loose) if re.match(work, normalise(line.text[:40]))]:
        # Work before any `exercise` line can only be meant for the first exercise.
        opened.insert(0, ("1", loose[starts[0]].number, loose[starts[0] :]))
    if not opened:
        cause = (
            "there is no line such as 'exercise 1' in the file" if lines else "the file is empty"
        )
        raise InputError(cause, 1)
    return AnswerFile(head, tuple(Section(id, line, tuple(body)) for id, line, body in opened))


def _field(name: str, fields: Mapping[str, Field]) -> tuple[Field, str] | None:
    if found := fields.get(re.sub("[- ]", "_", name)):
        return found, ""
    for key, field in fields.items():
        rest = name.removeprefix(key)
        if rest != name and field.argument and re.fullmatch(r"[ _-][\w -]+|\d+", rest):
            return field, rest.strip(" _-")
    return None


def _is_row(field: Field, value: str, inside: Shape) -> bool:
    """Whether `z: ...` is a labelled row of the block that it stands in, not a new entry."""
    if field.shape not in (Shape.NUMBER, Shape.VECTOR):
        return False
    if inside is Shape.PROGRAM:
        return re.search("[<>]=|^max|^min", value) is not None
    numbers = len(re.findall(r"(?:^|[\s|;])-?\d", value))
    return inside in GRIDS and field.shape is Shape.NUMBER and "=" not in value and numbers > 2


def _opens(line: Line, fields: Mapping[str, Field], inside: Shape) -> tuple[Field, str, str] | None:
    """The field, its argument and the start of its value, if this line opens an entry."""
    if match := _LABELLED.fullmatch(line.text):
        # Free text may have any label, and may begin before the colon: `node 1.2 (from 1):`.
        key, label, aside, value = match.groups()
        if (field := fields.get(key)) and field.argument and field.shape is Shape.TEXT:
            return field, label, f"{aside or ''}; {value.strip()}".strip("; ")
    if not (match := _KEY.fullmatch(line.text)):
        return None
    name, mark, value = " ".join(match[1].split()), match[2], match[3]
    if found := _field(name, fields):
        field, argument = found
        if mark == ":":
            return None if _is_row(field, value, inside) else (field, argument, value)
        # Without a colon, only what cannot be mistaken for part of a value.
        bare_block = not mark and field.shape in _BLOCKS
        assigned = mark == "=" and inside not in (Shape.PROGRAM, Shape.DICTIONARY, Shape.TEXT)
        echoed = argument and re.match(r"[-\d/., ]+:", value)  # what if b1 = 70: ...
        if bare_block or echoed or (assigned and not _is_row(field, value, inside)):
            return field, argument, value
    elif mark == ":" and inside is not Shape.TEXT:
        is_row = inside in _BLOCKS and re.search(r"\d", value)
        if not is_row or (inside is not Shape.PROGRAM and len(name) > 3 and closest(name, fields)):
            raise unknown(
                "entry", name, [key for key in fields if key not in _REMARKS], line.number
            )
    return None


def _check_lengths(entries: Sequence[Entry], fields: Mapping[str, Field]) -> None:
    """Readers try many spellings, which takes time that grows faster than the text."""
    total = 0
    for entry in entries:
        whole = [Line(entry.line, entry.text)]
        for number, text in entry.lines if fields[entry.key].shape in _BLOCKS else whole:
            total += len(text)
            if len(text) > MAX_VALUE_LENGTH:
                cause = f"'{entry.key}' is beyond the limit of {MAX_VALUE_LENGTH} characters"
                raise InputError(cause, number)
            if total > MAX_ANSWER_LENGTH:
                cause = f"the exercise is beyond the limit of {MAX_ANSWER_LENGTH} characters"
                raise InputError(cause, number)


def _known(fields: Iterable[Field]) -> dict[str, Field]:
    return {key: Field(key, Shape.TEXT) for key in _REMARKS} | {f.key: f for f in fields}


def split_entries(section: Section, fields: Iterable[Field], lenient: bool = False) -> list[Span]:
    """Every entry, empty or not. With `lenient`, a line that fits nowhere opens a STRAY one."""
    known, spans = _known(fields), list[Span]()
    for line in normalised(section.lines):
        inside = spans[-1].field.shape if spans else Shape.WORD
        if inside in GRIDS and _PLAIN_ROW.fullmatch(line.text):
            spans[-1].lines.append(line)
            continue
        if "^" in line.text:  # y^T: is y:
            line = Line(line.number, re.sub(r"^(\w+)\^(?:t|\{t\}|\*)(?= ?:)", r"\1", line.text))
        if _HEADING.fullmatch(line.text):
            continue
        try:
            opened = _opens(line, known, inside)
        except InputError:
            if not lenient:
                raise
            opened = STRAY, "", line.text
        if opened:
            field, argument, value = opened
            value = value.lstrip(";\t ").rstrip()
            first = [Line(line.number, value)] if value not in ("", "|") else []
            spans.append(Span(field, argument, line.number, first))
        elif inside not in _BLOCKS and not line.text.strip("-=_*~ "):
            continue
        elif spans:
            spans[-1].lines.append(line)
        elif lenient:
            spans.append(Span(STRAY, "", line.number, [line]))
        else:
            raise InputError(f"{quoted(line.text)} belongs to no entry ('key: value')", line.number)
    return spans


def read_entries(section: Section, fields: Iterable[Field]) -> Answer:
    """Split a section at the keys it may have. Entries left empty are dropped."""
    known = _known(fields)
    spans = split_entries(section, known.values())
    entries = [
        Entry(field.key, argument, number, tuple(lines))
        for field, argument, number, lines in spans
        if lines and field.key not in _REMARKS
    ]
    _check_lengths(entries, known)
    return Answer(section.line, tuple(entries))


def write_entries(entries: Sequence[tuple[str, object]]) -> str:
    """A value of several lines goes below its key."""
    lines = []
    for key, value in entries:
        text = str(value)
        block = "\n" in text or key == "problem"
        lines.append(f"{key}:\n{indent(text, '  ')}" if block else f"{key}: {text}".rstrip())
    return "\n".join(lines)
