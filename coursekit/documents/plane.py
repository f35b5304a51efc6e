"""Programs in two variables, drawn in the plane."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import chain, count, pairwise
from math import ceil, dist, floor

from coursekit.documents.canvas import LINE_HEIGHT, Canvas, around, between, label_width
from coursekit.documents.model import Colour, Figure, Math, Point, Rich
from coursekit.documents.programs import vector
from coursekit.lp.geometry import boundary_rows, clip, vertices
from coursekit.lp.program import ZERO, Program, Relation, Row, Vector
from coursekit.notation.expressions import write_expression

_WIDTH, _HEIGHT = 8.0, 5.6
_SQUARE = 0.7


def _tick(span: Fraction) -> int:
    steps = (int(m * 10**power) for power in count() for m in (1, 2, 5))
    return next(step for step in steps if span <= 10 * step)


class Plane(Canvas):
    """Axes and a grid that show the origin and the given points, with some room around them."""

    def __init__(self, names: Sequence[str], points: Iterable[Vector], equal: bool = False) -> None:
        super().__init__()
        self.names = names
        self.low, self.high, self.ticks = list[int](), list[int](), list[int]()
        for values in zip((ZERO, ZERO), *points, strict=True):
            span = max(values) - min(values) or Fraction(4)
            tick = _tick(span * Fraction(6, 5))
            self.low.append(floor((min(values) - span / 10) / tick) * tick if min(values) else 0)
            self.high.append(ceil((min(values) + span * Fraction(6, 5)) / tick) * tick)
            self.ticks.append(tick)
        sizes = zip((_WIDTH, _HEIGHT), self.low, self.high, strict=True)
        self.scales = [size / (high - low) for size, low, high in sizes]
        if equal:  # right angles stay right angles
            self.scales = [min(self.scales)] * 2
        (left, bottom), (right, top) = map(Fraction, self.low), map(Fraction, self.high)
        self.window: list[Vector] = [(left, bottom), (right, bottom), (right, top), (left, top)]
        self._row_labels: list[tuple[Point, Point, Rich, Colour]] = []
        self._row_lines: list[tuple[Point, Point]] = []

    def at(self, point: Sequence[Fraction | int]) -> Point:
        return float(point[0]) * self.scales[0], float(point[1]) * self.scales[1]

    def shade(self, program: Program) -> None:
        region = [self.at(corner) for corner in clip(self.window, boundary_rows(program))]
        if len(region) > 2:
            self.polygon(region, "region")
        elif len(region) == 2:
            self.line(region, "region", 6)

    def axes(self) -> None:
        (left, bottom), (right, top) = self.at(self.low), self.at(self.high)
        for value in range(self.low[0], self.high[0] + 1, self.ticks[0]):
            x = self.at((value, 0))[0]
            self.line([(x, bottom), (x, top)], "faint", 0.3)
            self.label((x, bottom - 0.3), (Math(str(value)),), "grey")
        for value in range(self.low[1], self.high[1] + 1, self.ticks[1]):
            y, text = self.at((0, value))[1], (Math(str(value)),)
            self.line([(left, y), (right, y)], "faint", 0.3)
            self.label((left - 0.15 - label_width(text) / 2, y), text, "grey")
        self.arrow((left, 0), (right + 0.4, 0))
        self.arrow((0, bottom), (0, top + 0.4))
        horizontal = (Math(self.names[0]),)
        self.label((right + 0.5 + label_width(horizontal) / 2, 0), horizontal)
        self.label((0, top + 0.65), (Math(self.names[1]),))

    def boundary(
        self, row: Row, label: Rich | None = None, colour: Colour = "grey", dashed: bool = False
    ) -> None:
        """The row's line. Its label, by default the row itself, is placed by `figure`."""
        ends = [self.at(p) for p in clip(self.window, [replace(row, relation=Relation.EQ)])]
        if len(ends) == 2:
            self.line(ends, colour, 0.7, dashed)
            left = write_expression(zip(self.names, row.coefficients, strict=True))
            text = (Math(f"{left} {row.relation} {row.rhs}"),) if label is None else label
            start, end = sorted(ends, key=lambda p: p[0] / _WIDTH + p[1] / _HEIGHT, reverse=True)
            self._row_lines.append((start, end))
            if text and all(other[:2] != (start, end) for other in self._row_labels):
                self._row_labels.append((start, end, text, colour))

    def point(self, point: Vector, colour: Colour = "accent", label: Rich | None = None) -> None:
        text = (Math(vector(point)),) if label is None else label
        self.dot(self.at(point), 0.07, colour)
        if text:
            self.place(around(self.at(point), text, 0.12), text, colour)

    def ray(self, start: Vector, direction: Vector, colour: Colour = "accent") -> None:
        """A dashed arrow as far as the window reaches."""
        reach = [
            ((self.high if d > 0 else self.low)[k] - start[k]) / d
            for k, d in enumerate(direction)
            if d
        ]
        length = min(reach) or Fraction(1, 2) / max(map(abs, direction))
        end = [p + length * d for p, d in zip(start, direction, strict=True)]
        self.arrow(self.at(start), self.at(end), colour, 1.4, dashed=True)

    def figure(self, caption: Rich) -> Figure:
        for start, end, text, colour in self._row_labels:
            others = [line for line in self._row_lines if line != (start, end)]
            self.place(_unmistakable(_along(start, end, text), text, others), text, colour)
        self._row_labels = []
        return super().figure(caption)


class SquaredPaper(Plane):
    """Twelve squares each way, whatever is drawn on them. Right angles stay right angles."""

    def __init__(self, names: Sequence[str], reach: Fraction, centred: bool = False) -> None:
        super().__init__(names, ())
        tick = _tick(2 * reach if centred else reach)
        low = -6 * tick if centred else 0
        self.low, self.high, self.ticks = [low] * 2, [low + 12 * tick] * 2, [tick] * 2
        self.scales = [_SQUARE / tick] * 2
        near, far = Fraction(low), Fraction(low + 12 * tick)
        self.window = [(near, near), (far, near), (far, far), (near, far)]


def _unmistakable(
    places: Iterable[Point], text: Rich, others: Sequence[tuple[Point, Point]]
) -> list[Point]:
    """The places, with those last at which the label would also be close to another line."""
    width = label_width(text)

    def gap(at: Point, start: Point, end: Point) -> float:
        dx, dy = end[0] - start[0], end[1] - start[1]
        centre = abs(dx * (at[1] - start[1]) - dy * (at[0] - start[0]))
        return (centre - (abs(dy) * width + abs(dx) * LINE_HEIGHT) / 2) / (dist(start, end) or 1)

    return sorted(places, key=lambda at: any(gap(at, *line) < 0.25 for line in others))


def _along(start: Point, end: Point, text: Rich) -> Iterator[Point]:
    """Places that touch the line, so that it is clear whose label this is."""
    for part in (0, 0.15, 0.3, 0.85, 0.45, 0.7, 0.6, 1):
        yield from list(around(between(start, end, part), text, 0.06))[:8]


def region_plane(program: Program, more: Iterable[Vector] = (), equal: bool = False) -> Plane:
    """The feasible region with its rows, ready for more to be drawn on it."""
    plane = Plane(program.variables, chain(vertices(program), more), equal)
    plane.shade(program)
    plane.axes()
    for row in program.rows:
        plane.boundary(row)
    return plane


def path_figure(
    program: Program, path: Sequence[Vector], caption: Rich, ray: Vector | None = None
) -> Figure:
    """The basic solutions of a run in turn; those outside the region are marked as such."""
    beyond = [tuple(p + d for p, d in zip(path[-1], ray, strict=True))] if ray else []
    plane = region_plane(program, [*path, *beyond])
    for start, end in pairwise(map(plane.at, path)):
        if length := dist(start, end):
            plane.arrow(start, between(end, start, min(0.08 / length, 0.5)), "accent", 1.4)
    if ray and any(ray):
        plane.ray(path[-1], ray)
    for point in dict.fromkeys(path):
        feasible = all(row.holds(point) for row in boundary_rows(program))
        note = () if feasible else (" infeasible",)
        plane.point(point, "accent" if feasible else "fault", (Math(vector(point)), *note))
    return plane.figure(caption)
