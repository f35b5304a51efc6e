"""What a document consists of. Kinds build these; each format renders them once."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

from coursekit.marking.wording import Message, fill
from coursekit.notation.numbers import spelt


@dataclass(frozen=True)
class Math:
    """A formula in our own plain spelling, such as `3/4 x1 <= y^T b`; see `formulas`."""

    source: str


@dataclass(frozen=True)
class Strong:
    text: str


@dataclass(frozen=True)
class Code:
    text: str


@dataclass(frozen=True)
class Formula:
    """An instructor's LaTeX, checked and converted. Only `instructor` makes these."""

    source: str
    latex: str
    typst: str
    mathml: str
    display: bool = False  # then it is a paragraph of its own

    @property
    def text(self) -> str:
        return f"$${self.source}$$" if self.display else f"${self.source}$"


Inline = str | Math | Formula | Strong | Code  # a bare string is printed as it is
Rich = tuple[Inline, ...]
Point = tuple[float, float]  # in centimetres, from the lower left corner
Colour = Literal["ink", "grey", "faint", "region", "accent", "fault", "wash", "good", "white"]

PALETTE: Mapping[Colour, str] = {
    "ink": "1a1a1a",
    "grey": "666666",
    "faint": "d9d9d9",
    "region": "e3edf7",
    "accent": "1f5a99",
    "fault": "b3261e",
    "wash": "fbe4e1",
    "good": "1e6b3a",
    "white": "ffffff",
}


def prose(template: str, /, **data: object) -> Rich:
    """Our own sentence, with $formulas$, **strong** and `typed` words. {Values} stay values.

    >>> prose("{name} lets ${x}$ enter.", name="$Al$", x="x1")
    ('$Al$ lets ', Math(source='x1'), ' enter.')
    """
    pieces: list[Inline] = []
    for k, piece in enumerate(re.split(r"(\$[^$]+\$|\*\*[^*]+\*\*|`[^`]+`)", template)):
        if k % 2:
            text = fill(piece.strip(piece[0]), data)
            pieces.append(
                Math(text) if piece[0] == "$" else Code(text) if piece[0] == "`" else Strong(text)
            )
        elif piece:
            pieces.append(fill(piece, data))
    return tuple(pieces)


def worded(message: Message) -> Rich:
    return prose(message.template, **message.data)


@dataclass(frozen=True)
class Heading:
    content: Rich
    level: Literal[1, 2] = 1
    aside: Rich = ()  # at the right margin: points or marks


@dataclass(frozen=True)
class Paragraph:
    content: Rich
    quiet: bool = False


def say(template: str, /, **data: object) -> Paragraph:
    return Paragraph(prose(template, **data))


def aside(template: str, /, **data: object) -> Paragraph:
    return Paragraph(prose(template, **data), quiet=True)


@dataclass(frozen=True)
class Remark:
    """The marker's word, set off from the text."""

    content: Rich
    tone: Literal["fault", "note"] = "note"


@dataclass(frozen=True)
class Verbatim:
    text: str


Mark = Literal["", "pivot", "fault", "faulty-pivot", "quiet"]


class Cell(NamedTuple):
    content: Rich = ()
    mark: Mark = ""


def formula(value: object, mark: Mark = "") -> Cell:
    text = spelt(value)
    return Cell((Math(text),) if text else (), mark)


def words(template: str, /, **data: object) -> Cell:
    return Cell(prose(template, **data))


@dataclass(frozen=True)
class Table:
    """Also programs, dictionaries and tableaux: anything that is set in columns."""

    rows: tuple[tuple[Cell, ...], ...]
    aligns: str  # l, c or r for each column
    bars: tuple[int, ...] = ()  # a vertical line before each of these columns
    rules: tuple[int, ...] = ()  # a horizontal line above each of these rows
    margin: int = 0  # so many last columns are notes beside the table, outside its lines
    tight: bool = False  # columns as close as the terms of a formula
    footer: Rich = ()  # a last line across the columns, flush right

    @property
    def width(self) -> int:
        return len(self.aligns)

    @property
    def may_be_wide(self) -> bool:
        """False only if it surely fits the width of a page."""
        return self.characters > 85

    @property
    def characters(self) -> int:
        """The width, roughly."""

        def length(cell: Cell) -> int:
            pieces = (
                p if isinstance(p, str) else p.source if isinstance(p, Math) else p.text
                for p in cell.content
            )
            return sum(map(len, pieces))

        gap = 1 if self.tight else 3
        return sum(max(map(length, column)) + gap for column in zip(*self.rows, strict=True))


def table(header: Iterable[Cell], rows: Iterable[Iterable[Cell]], aligns: str = "") -> Table:
    """An ordinary table with a line under its header."""
    body = (tuple(header), *map(tuple, rows))
    return Table(body, aligns or "l" + "r" * (len(body[0]) - 1), rules=(1,))


@dataclass(frozen=True)
class Stroke:
    """A line through points; with a fill, a polygon."""

    points: tuple[Point, ...]
    colour: Colour | None = "ink"
    width: float = 0.6  # in points
    dashed: bool = False
    fill: Colour | None = None


@dataclass(frozen=True)
class Dot:
    at: Point
    radius: float = 0.06
    colour: Colour = "ink"
    fill: Colour = "ink"


@dataclass(frozen=True)
class Label:
    """One line of small text, centred on a point."""

    at: Point
    content: Rich
    colour: Colour = "ink"


@dataclass(frozen=True)
class Figure:
    width: float
    height: float
    shapes: tuple[Stroke | Dot | Label, ...]  # later ones are on top
    caption: Rich  # also stands in for the picture in plain text and for screen readers
    to_draw_on: bool = False  # empty paper, which only the sheet itself needs


Block = Heading | Paragraph | Remark | Verbatim | Table | Figure
Blocks = list[Block]


@dataclass(frozen=True)
class Document:
    title: str
    course: str = ""
    student: str = ""
    blocks: tuple[Block, ...] = ()
