"""Lists of points: `(0, 0), (4, 1/2)`, `A(0|0) B(4|0,5)`, or a point on each line."""

import re
from collections.abc import Iterable, Sequence

from coursekit.errors import InputError, located, quoted
from coursekit.notation.lines import Line
from coursekit.notation.numbers import Written
from coursekit.notation.vectors import read_vector

WrittenPoint = tuple[Written, ...]
MAX_POINTS = 80

_GROUP = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_VALUE = re.compile(r"(?<=[)\]])[\s,:]{0,9}(?:with |-> ?)?z ?= ?-?\d+(?:[./]\d+)?")
_LABEL = re.compile(r"^[a-z]\w{0,9} ?:|^\d{1,2}[.)] (?= ?[(\[])")
_NAME = re.compile(r"(?<!\w)[a-z]_?\d{1,2}\b|(?<=\w)\^?\*")


def read_point(text: str, names: Sequence[str]) -> WrittenPoint:
    values = read_vector(text, names)
    return tuple(values[name] for name in names)


def _attempt(pieces: Iterable[str], names: Sequence[str]) -> list[WrittenPoint]:
    try:
        return [read_point(piece, names) for piece in pieces]
    except InputError:
        return []


def _unbracketed(text: str, names: Sequence[str]) -> list[WrittenPoint]:
    """A semicolon may stand between points, or between the coordinates of one."""
    pieces = [piece for piece in re.split(r";| and | to ", text) if piece.strip(" \t,.")]
    are_whole = all(piece.count("=") != 1 for piece in pieces)
    several = _attempt(pieces, names) if len(pieces) > 1 and are_whole else []
    if several and _attempt([text], names):
        raise InputError(f"{quoted(text)} can be one point or two; put each point in brackets")
    return several or [read_point(text, names)]


def _in_line(text: str, names: Sequence[str]) -> list[WrittenPoint]:
    text = _VALUE.sub(" ", _LABEL.sub("", text))
    if not _GROUP.search(text):
        return _unbracketed(text, names) if text.strip(" \t,;{}[]()") else []
    if re.search(r"[\d+*/]", _NAME.sub("", _GROUP.sub(" ", text))):
        if point := _attempt([text], names):  # (7, 3)/2
            return point
        raise InputError(f"cannot read {quoted(text)}; write points such as (0, 4), (3, 1/2)")
    groups = [g for g in _GROUP.findall(text) if re.findall(r"\w+", g) != list(names)]
    return [read_point(group, names) for group in groups]


def read_points(lines: Sequence[Line], names: Sequence[str]) -> list[tuple[int, WrittenPoint]]:
    """Each point with the number of its line."""
    found = []
    for number, text in lines:
        with located(number):
            found += [(number, point) for point in _in_line(text, names)]
        if len(found) > MAX_POINTS:
            raise InputError(f"the list is beyond the limit of {MAX_POINTS} points", number)
    if not found:
        raise InputError("expected points such as (0, 4), (3, 1/2)", lines[0].number)
    return found
