"""The feasible region of a program in two variables."""

from collections.abc import Iterable
from fractions import Fraction
from itertools import combinations
from math import gcd, lcm

from coursekit.lp.program import ZERO, Program, Relation, Row, Sign, Vector, dot, unit


def boundary_rows(program: Program) -> list[Row]:
    """The program's rows, then its sign conditions as rows."""
    relations = {Sign.NONNEGATIVE: Relation.GE, Sign.NONPOSITIVE: Relation.LE}
    signs = [
        Row(unit(j, len(program.signs)), relations[sign], ZERO)
        for j, sign in enumerate(program.signs)
        if sign in relations
    ]
    return [*program.relaxation().rows, *signs]


def crossing(first: Row, second: Row) -> Vector | None:
    """Where the two boundary lines meet; None if they are parallel."""
    (a, b), (c, d) = first.coefficients, second.coefficients
    if not (determinant := a * d - b * c):
        return None
    x, y = first.rhs * d - b * second.rhs, a * second.rhs - first.rhs * c
    return x / determinant, y / determinant


def vertices(program: Program) -> list[Vector]:
    rows = boundary_rows(program)
    points = {point for pair in combinations(rows, 2) if (point := crossing(*pair))}
    return sorted(point for point in points if all(row.holds(point) for row in rows))


def open_directions(program: Program) -> list[Vector]:
    """The directions of the region's endless edges, in smallest whole numbers."""
    rows, found = boundary_rows(program), set[Vector]()
    for a, b in (row.coefficients for row in rows if any(row.coefficients)):
        scale = Fraction(lcm(a.denominator, b.denominator), gcd(a.numerator, b.numerator))
        found |= {(scale * b, -scale * a), (-scale * b, scale * a)}
    return sorted(
        d for d in found if all(row.relation.holds(dot(row.coefficients, d), ZERO) for row in rows)
    )


def clip(polygon: list[Vector], rows: Iterable[Row]) -> list[Vector]:
    """The part of a convex polygon that satisfies the rows, corners in the same order."""
    for row in rows:
        for side in {Relation.LE: [1], Relation.GE: [-1], Relation.EQ: [1, -1]}[row.relation]:
            polygon = _cut(polygon, [side * (dot(row.coefficients, p) - row.rhs) for p in polygon])
    return polygon


def _cut(polygon: list[Vector], excess: list[Fraction]) -> list[Vector]:
    kept = []
    for k, point in enumerate(polygon):
        before = polygon[k - 1]
        if excess[k - 1] * excess[k] < 0:
            t = excess[k - 1] / (excess[k - 1] - excess[k])
            kept.append(tuple(p + t * (q - p) for p, q in zip(before, point, strict=True)))
        if excess[k] <= 0:
            kept.append(point)
    return list(dict.fromkeys(kept))
