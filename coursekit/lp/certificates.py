"""Certificates and their checker, which only multiplies, adds and compares the original data."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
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


def point_violations(program: Program, x: Sequence[Fraction]) -> Iterator[Violation]:
    """Why x is not feasible, integrality aside."""
    for j, (sign, value) in enumerate(zip(program.signs, x, strict=True)):
        if not sign.allows(value):
            yield Violation("sign", j)
    for i, row in enumerate(program.rows):
        if not row.holds(x):
            yield Violation("row", i)


def ray_violations(program: Program, ray: Sequence[Fraction]) -> Iterator[Violation]:
    for j, (sign, value) in enumerate(zip(program.signs, ray, strict=True)):
        if not sign.allows(value):
            yield Violation("ray-sign", j)
    for i, row in enumerate(program.rows):
        if not row.relation.holds(dot(row.coefficients, ray), ZERO):
            yield Violation("ray-row", i)
    if program.sense.sign * dot(program.costs, ray) <= 0:
        yield Violation("ray-not-improving")


def _bound_violations(
    program: Program, y: Sequence[Fraction], costs: Vector, sense: int
) -> Iterator[Violation]:
    """Why yb does not bound the costs from above (sense 1) or below (sense -1)."""
    for i, (row, multiplier) in enumerate(zip(program.rows, y, strict=True)):
        side = sense * multiplier.numerator
        if side and row.relation is (Relation.GE if side > 0 else Relation.LE):
            yield Violation("multiplier-sign", i)
    for j, (sign, cost) in enumerate(zip(program.signs, costs, strict=True)):
        combined = dot([row.coefficients[j] for row in program.rows], y)
        if combined != cost:
            needed = Sign.NONNEGATIVE if (combined > cost) == (sense > 0) else Sign.NONPOSITIVE
            if sign is not needed:
                yield Violation("column", j)


def dual_violations(program: Program, y: Sequence[Fraction]) -> Iterator[Violation]:
    """Why y is not feasible in the dual."""
    return _bound_violations(program, y, program.costs, program.sense.sign)


def farkas_violations(program: Program, y: Sequence[Fraction]) -> Iterator[Violation]:
    yield from _bound_violations(program, y, (ZERO,) * len(program.variables), 1)
    if dot([row.rhs for row in program.rows], y) >= 0:
        yield Violation("no-contradiction")


def violations(program: Program, certificate: Certificate) -> list[Violation]:
    """Every condition that the certificate fails; none means that it proves its claim."""
    n, m = len(program.variables), len(program.rows)
    match certificate:
        case Optimality(x, y) if (len(x), len(y)) == (n, m):
            found = [*point_violations(program, x), *dual_violations(program, y)]
            if dot(program.costs, x) != dot([row.rhs for row in program.rows], y):
                found.append(Violation("duality-gap"))
            return found
        case Infeasibility(y) if len(y) == m:
            return list(farkas_violations(program, y))
        case Unboundedness(x, ray) if len(x) == len(ray) == n:
            return [*point_violations(program, x), *ray_violations(program, ray)]
    return [Violation("size")]


def require(program: Program, certificate: Certificate) -> None:
    if failed := violations(program, certificate):
        raise CertificateError(f"the certificate fails: {failed}")
