"""Certificates and their checker, which only multiplies, adds and compares the original data."""

from collections.abc import Sequence
from fractions import Fraction
from math import lcm
from typing import NamedTuple

from coursekit.lp.program import ZERO, Program, Relation, Sign, Vector, dot


class Optimality(NamedTuple):
    """A feasible point, and shadow prices whose bound it attains."""

    x: Vector
    y: Vector


class Infeasibility(NamedTuple):
    """Farkas multipliers: at least 0 on <= rows and at most 0 on >= rows, with yb < 0."""

    y: Vector


class Unboundedness(NamedTuple):
    """A feasible point, and a direction from it that improves for ever."""

    x: Vector
    ray: Vector


Certificate = Optimality | Infeasibility | Unboundedness


class Violation(NamedTuple):
    condition: str
    position: int | None = None  # of the row or variable, where the condition has one


class CertificateError(RuntimeError):
    """A result of ours failed its own proof. This is our fault, never the user's."""


class _Sparse:
    """A vector's non-zero entries as integers over one denominator, for quick exact products."""

    def __init__(self, values: Sequence[Fraction]) -> None:
        entries = [(j, *value.as_integer_ratio()) for j, value in enumerate(values) if value]
        self.denominator = common = lcm(*[bottom for _, _, bottom in entries])
        self.entries = [(j, top * (common // bottom)) for j, top, bottom in entries]

    def excess(self, coefficients: Sequence[Fraction], bound: Fraction) -> int:
        """An integer with the sign of coefficients · vector - bound."""
        total, bottom = bound.as_integer_ratio()
        total *= -self.denominator
        for j, value in self.entries:
            p, q = coefficients[j].as_integer_ratio()
            if bottom % q:
                total, bottom = total * q, bottom * q
            total += p * value * (bottom // q)
        return total


# Looking up an enum's member is slow inside a loop.
_ABOVE, _BELOW = Relation.GE, Relation.LE
_POSITIVE, _NEGATIVE = Sign.NONNEGATIVE, Sign.NONPOSITIVE


def _primal_violations(
    program: Program, values: Sequence[Fraction], prefix: str
) -> list[Violation]:
    """With a prefix, the values are a direction, and the right-hand sides count as 0."""
    found, vector = [], _Sparse(values)
    for j, value in vector.entries:
        if program.signs[j] is (_NEGATIVE if value > 0 else _POSITIVE):
            found.append(Violation(prefix + "sign", j))
    for i, row in enumerate(program.rows):
        excess = vector.excess(row.coefficients, ZERO if prefix else row.rhs)
        if excess and row.relation is not (_ABOVE if excess > 0 else _BELOW):
            found.append(Violation(prefix + "row", i))
    return found


def point_violations(program: Program, x: Sequence[Fraction]) -> list[Violation]:
    """Why x is not feasible, integrality aside."""
    return _primal_violations(program, x, "")


def ray_violations(program: Program, ray: Sequence[Fraction]) -> list[Violation]:
    found = _primal_violations(program, ray, "ray-")
    if program.sense.sign * dot(program.costs, ray) <= 0:
        found.append(Violation("ray-not-improving"))
    return found


def _bound_violations(
    program: Program, y: Sequence[Fraction], costs: Vector, sense: int
) -> list[Violation]:
    """Why yb does not bound the costs from above (sense 1) or below (sense -1)."""
    found, vector, rows = [], _Sparse(y), program.rows
    for i, multiplier in vector.entries:
        if rows[i].relation is (_ABOVE if sense * multiplier > 0 else _BELOW):
            found.append(Violation("multiplier-sign", i))
    columns = list(zip(*[row.coefficients for row in rows], strict=True)) or [()] * len(costs)
    for j, column in enumerate(columns):
        excess = sense * vector.excess(column, costs[j])
        if excess and program.signs[j] is not (_POSITIVE if excess > 0 else _NEGATIVE):
            found.append(Violation("column", j))
    return found


def dual_violations(program: Program, y: Sequence[Fraction]) -> list[Violation]:
    """Why y is not feasible in the dual."""
    return _bound_violations(program, y, program.costs, program.sense.sign)


def farkas_violations(program: Program, y: Sequence[Fraction]) -> list[Violation]:
    found = _bound_violations(program, y, (ZERO,) * len(program.variables), 1)
    if dot([row.rhs for row in program.rows], y) >= 0:
        found.append(Violation("no-contradiction"))
    return found


def violations(program: Program, certificate: Certificate) -> list[Violation]:
    """Every condition that the certificate fails; none means that it proves its claim."""
    n, m = len(program.variables), len(program.rows)
    match certificate:
        case Optimality(x, y) if (len(x), len(y)) == (n, m):
            found = point_violations(program, x) + dual_violations(program, y)
            if dot(program.costs, x) != dot([row.rhs for row in program.rows], y):
                found.append(Violation("duality-gap"))
            return found
        case Infeasibility(y) if len(y) == m:
            return farkas_violations(program, y)
        case Unboundedness(x, ray) if len(x) == len(ray) == n:
            return point_violations(program, x) + ray_violations(program, ray)
    return [Violation("size")]


def require(program: Program, certificate: Certificate) -> None:
    if failed := violations(program, certificate):
        raise CertificateError(f"the certificate fails: {failed}")
