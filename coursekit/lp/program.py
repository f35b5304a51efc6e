"""A linear or integer program, as it stands on paper."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum
from fractions import Fraction

Vector = tuple[Fraction, ...]
ZERO, ONE = Fraction(0), Fraction(1)


class Sense(StrEnum):
    MAX = "max"
    MIN = "min"

    @property
    def sign(self) -> int:
        """The factor that turns this objective into one to maximise."""
        return 1 if self == "max" else -1  # looking up a member is slow


class Relation(StrEnum):
    LE = "<="
    GE = ">="
    EQ = "="

    @property
    def reversed(self) -> "Relation":
        return {Relation.LE: Relation.GE, Relation.GE: Relation.LE}.get(self, self)

    def holds(self, left: Fraction, right: Fraction) -> bool:
        if self is Relation.LE:
            return left <= right
        return left >= right if self is Relation.GE else left == right


class Sign(StrEnum):
    NONNEGATIVE = ">= 0"
    NONPOSITIVE = "<= 0"
    FREE = "free"

    def allows(self, value: Fraction) -> bool:
        if self is Sign.NONNEGATIVE:
            return value.numerator >= 0
        return self is Sign.FREE or value.numerator <= 0


class Status(StrEnum):
    OPTIMAL = "optimal"
    INFEASIBLE = "infeasible"
    UNBOUNDED = "unbounded"


def dot(left: Iterable[Fraction], right: Iterable[Fraction]) -> Fraction:
    # Summing in integers and reducing once is several times faster than Fraction arithmetic.
    top, bottom = 0, 1
    for a, b in zip(left, right, strict=True):
        p, q = b.as_integer_ratio()
        if p:
            r, s = a.as_integer_ratio()
            q *= s
            if bottom % q:
                top, bottom = top * q + p * r * bottom, bottom * q
            else:
                top += p * r * (bottom // q)
    return Fraction(top, bottom)


def unit(index: int, size: int) -> Vector:
    return tuple(ONE if j == index else ZERO for j in range(size))


@dataclass(frozen=True)
class Row:
    coefficients: Vector
    relation: Relation
    rhs: Fraction
    name: str = ""

    def holds(self, x: Sequence[Fraction]) -> bool:
        return self.relation.holds(dot(self.coefficients, x), self.rhs)

    def scaled(self, factor: Fraction | int) -> "Row":
        relation = self.relation.reversed if factor < 0 else self.relation
        coefficients = tuple(factor * a for a in self.coefficients)
        return Row(coefficients, relation, factor * self.rhs, self.name)


@dataclass(frozen=True)
class Program:
    sense: Sense
    variables: tuple[str, ...]
    costs: Vector
    rows: tuple[Row, ...]
    signs: tuple[Sign, ...]
    constant: Fraction = ZERO
    integers: frozenset[str] = frozenset()
    binaries: frozenset[str] = frozenset()  # also in `integers`; their upper bound is no row
    has_objective: bool = True  # a bare system has zero costs
    undeclared: tuple[str, ...] = field(default=(), compare=False)  # free only by default

    def value(self, x: Sequence[Fraction]) -> Fraction:
        return dot(self.costs, x) + self.constant

    def column(self, j: int) -> Vector:
        return tuple(row.coefficients[j] for row in self.rows)

    def tight_rows(self, x: Sequence[Fraction]) -> frozenset[int]:
        rows = enumerate(self.rows)
        return frozenset(i for i, row in rows if dot(row.coefficients, x) == row.rhs)

    def relaxation(self) -> "Program":
        """The program without integrality; each binary's upper bound becomes a last row."""
        if not self.integers:
            return self
        bounds = tuple(
            Row(unit(j, len(self.variables)), Relation.LE, ONE)
            for j, name in enumerate(self.variables)
            if name in self.binaries
        )
        return replace(self, rows=self.rows + bounds, integers=frozenset(), binaries=frozenset())


def program_from(
    costs: Sequence[int | Fraction],
    matrix: Sequence[Sequence[int | Fraction]],
    rhs: Sequence[int | Fraction],
    sense: Sense = Sense.MAX,
    relations: Sequence[Relation] | None = None,
    signs: Sequence[Sign] | None = None,
) -> Program:
    """A program in x1, x2, ...; unless told otherwise, max cx with Ax <= b and x >= 0."""
    rows = zip(matrix, relations or [Relation.LE] * len(rhs), rhs, strict=True)
    return Program(
        sense,
        tuple(f"x{j + 1}" for j in range(len(costs))),
        tuple(map(Fraction, costs)),
        tuple(Row(tuple(map(Fraction, a)), relation, Fraction(b)) for a, relation, b in rows),
        tuple(signs or [Sign.NONNEGATIVE] * len(costs)),
    )
