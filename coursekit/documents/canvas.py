"""Builds a figure, and finds each label a place where it covers nothing."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import pairwise
from math import cos, dist, pi, sin

from coursekit.documents import formulas
from coursekit.documents.model import Colour, Dot, Figure, Label, Math, Point, Rich, Stroke

Box = tuple[float, float, float, float]  # left, bottom, right, top
LINE_HEIGHT = 0.42


def label_width(content: Rich) -> float:
    """An estimate in centimetres, a little generous, for the small type of labels."""
    width = 0.0
    for piece in content:
        if not isinstance(piece, Math):
            width += 0.155 * len(piece if isinstance(piece, str) else piece.text)
            continue
        for atom in formulas.atoms(piece.source):
            if atom.kind == "fraction":
                width += 0.08 + 0.125 * max(len(atom.text), len(atom.bottom))
            elif atom.kind == "symbol":
                width += 0.14 if atom.text in "(),[]|" else 0.4
            else:
                width += 0.17 * len(atom.text) + 0.14 * max(len(atom.sub), len(atom.sup))
    return width


def label_box(at: Point, content: Rich) -> Box:
    half = label_width(content) / 2
    return at[0] - half, at[1] - LINE_HEIGHT / 2, at[0] + half, at[1] + LINE_HEIGHT / 2


def overlap(a: Box, b: Box) -> bool:
    return a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]


def crosses(box: Box, start: Point, end: Point) -> bool:
    """Whether a segment passes through the box."""
    low, high = 0.0, 1.0
    for axis in (0, 1):
        step, near, far = end[axis] - start[axis], box[axis], box[axis + 2]
        if step:
            first, second = sorted([(near - start[axis]) / step, (far - start[axis]) / step])
            low, high = max(low, first), min(high, second)
        elif not near < start[axis] < far:
            return False
    return low < high


def between(start: Point, end: Point, part: float) -> Point:
    return start[0] + part * (end[0] - start[0]), start[1] + part * (end[1] - start[1])


def around(at: Point, content: Rich, gap: float = 0.1) -> Iterator[Point]:
    """Centres at which a label would stand next to a point, the nearest first."""
    width = label_width(content)
    for distance in (gap, gap + 0.2, gap + 0.45):
        for eighth in (1, 0, 2, 3, 7, 4, 5, 6):
            dx, dy = cos(eighth * pi / 4), sin(eighth * pi / 4)
            x = at[0] + dx * distance + round(dx) * width / 2
            yield x, at[1] + dy * distance + round(dy) * LINE_HEIGHT / 2


class Canvas:
    """Draw lines and dots first and place labels last, so that they can keep clear."""

    def __init__(self) -> None:
        self.shapes: list[Stroke | Dot | Label] = []
        self.boxes: list[Box] = []  # taken by labels, dots and nodes
        self.segments: list[tuple[Point, Point]] = []

    def line(
        self,
        points: Iterable[Point],
        colour: Colour = "ink",
        width: float = 0.6,
        dashed: bool = False,
    ) -> None:
        stroke = Stroke(tuple(points), colour, width, dashed)
        self.shapes.append(stroke)
        if colour != "faint":
            self.segments += pairwise(stroke.points)

    def polygon(self, points: Iterable[Point], fill: Colour, colour: Colour | None = None) -> None:
        self.shapes.append(Stroke(tuple(points), colour, fill=fill))

    def arrow(
        self,
        start: Point,
        end: Point,
        colour: Colour = "ink",
        width: float = 0.6,
        dashed: bool = False,
    ) -> None:
        if not (length := dist(start, end)):
            return
        size = min(0.14 + 0.07 * width, length)
        x, y = base = between(end, start, size / length)
        dx, dy = 0.36 * (end[1] - y), 0.36 * (x - end[0])
        self.line([start, base], colour, width, dashed)
        self.polygon([end, (x + dx, y + dy), (x - dx, y - dy)], colour)

    def dot(
        self, at: Point, radius: float = 0.06, colour: Colour = "ink", fill: Colour | None = None
    ) -> None:
        self.shapes.append(Dot(at, radius, colour, fill or colour))
        if radius > 0.04:
            self.boxes.append((at[0] - radius, at[1] - radius, at[0] + radius, at[1] + radius))

    def label(self, at: Point, content: Rich, colour: Colour = "ink") -> None:
        self.shapes.append(Label(at, content, colour))
        self.boxes.append(label_box(at, content))

    def place(self, choices: Iterable[Point], content: Rich, colour: Colour = "ink") -> None:
        """Put the label at the first of these centres that is clear, or at the clearest."""
        half, best, least = label_width(content) / 2 + 0.04, (0.0, 0.0), float("inf")
        for x, y in choices:
            box = (x - half, y - LINE_HEIGHT / 2, x + half, y + LINE_HEIGHT / 2)
            clashes = 10 * sum(overlap(box, other) for other in self.boxes)
            clashes += sum(crosses(box, *segment) for segment in self.segments)
            if clashes < least:
                best, least = (x, y), clashes
            if not clashes:
                break
        self.label(best, content, colour)

    def figure(self, caption: Rich) -> Figure:
        """The drawing, cropped to what was drawn."""
        points = [p for shape in self.shapes if isinstance(shape, Stroke) for p in shape.points]
        points += [corner for box in self.boxes for corner in (box[:2], box[2:])]
        xs, ys = zip(*points, strict=True)
        left, bottom = min(xs) - 0.1, min(ys) - 0.1

        def moved(point: Point) -> Point:
            return point[0] - left, point[1] - bottom

        shapes = tuple(
            replace(shape, points=tuple(map(moved, shape.points)))
            if isinstance(shape, Stroke)
            else replace(shape, at=moved(shape.at))
            for shape in self.shapes
        )
        return Figure(max(xs) + 0.1 - left, max(ys) + 0.1 - bottom, shapes, caption)
