"""Integer programs in two variables: the lattice, and what cuts take off the relaxation."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import product

from coursekit.documents.model import Figure, Rich
from coursekit.documents.plane import Plane
from coursekit.lp.geometry import boundary_rows, clip, vertices
from coursekit.lp.program import Program, Row, Vector

_MAX_POINTS = 900  # more would be a grey blur


def lattice_figure(
    program: Program,
    cuts: Sequence[Row],
    points: Sequence[Vector],
    caption: Rich,
    lost: Sequence[Vector] = (),
) -> Figure:
    """The relaxation with the cuts dashed. `points` are labelled, and so are the `lost` ones."""
    relaxed = program.relaxation()
    plane = Plane(program.variables, [*vertices(relaxed), *points, *lost])
    rows = boundary_rows(relaxed)
    if len(whole := clip(plane.window, rows)) > 2:
        plane.polygon(map(plane.at, whole), "wash")
    plane.shade(replace(relaxed, rows=(*relaxed.rows, *cuts)))
    plane.axes()
    for row in relaxed.rows:
        plane.boundary(row, label=() if cuts else None)
    for cut in cuts:
        if any(cut.coefficients):
            plane.boundary(cut, colour="accent", dashed=True)
    across, up = (range(low, high + 1) for low, high in zip(plane.low, plane.high, strict=True))
    if (across.stop - across.start) * (up.stop - up.start) <= _MAX_POINTS:
        for pair in product(across, up):
            point = tuple(map(Fraction, pair))
            if not all(row.holds(point) for row in rows):
                plane.dot(plane.at(point), 0.02, "faint")
            else:
                kept = all(cut.holds(point) for cut in cuts)
                plane.dot(plane.at(point), 0.04, "ink" if kept else "fault")
    for point in dict.fromkeys([*lost, *points]):
        plane.point(point, "fault" if point in lost else "accent")
    return plane.figure(caption)
