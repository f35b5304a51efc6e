"""Complementary slackness: what a given point demands of a dual solution."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from coursekit.lp.certificates import Violation, dual_violations
from coursekit.lp.program import ZERO, Program, Relation, Sign, Vector, dot


class Forced(NamedTuple):
    """A solution of the slackness equations, and whether it is the only one."""

    y: Vector
    is_unique: bool


@dataclass(frozen=True)
class Conditions:
    program: Program
    x: Vector

    @cached_property
    def tight(self) -> frozenset[int]:
        rows = enumerate(self.program.rows)
        return frozenset(i for i, row in rows if dot(row.coefficients, self.x) == row.rhs)

    @cached_property
    def equations(self) -> tuple[int, ...]:
        """The variables whose dual row must hold with equality."""
        return tuple(j for j, v in enumerate(self.x) if v or self.program.signs[j] is Sign.FREE)

    @cached_property
    def forced(self) -> Forced | None:
        return self.solve(self.tight)

    def solve(self, tight: Collection[int]) -> Forced | None:
        """Gauss-Jordan elimination on the equations, with y = 0 outside these rows."""
        program, unknowns = self.program, sorted(tight)
        rows = [
            [*(program.rows[i].coefficients[j] for i in unknowns), program.costs[j]]
            for j in self.equations
        ]
        solved: dict[int, list[Fraction]] = {}
        for k, i in enumerate(unknowns):
            if pivot := next((row for row in rows if row[k]), None):
                rows.remove(pivot)
                pivot = [a / pivot[k] for a in pivot]
                for row in (*rows, *solved.values()):
                    row[:] = [a - row[k] * p for a, p in zip(row, pivot, strict=True)]
                solved[i] = pivot
        if any(row[-1] for row in rows):
            return None
        y = tuple(solved[i][-1] if i in solved else ZERO for i in range(len(program.rows)))
        return Forced(y, len(solved) == len(unknowns))

    def unmet(self, y: Sequence[Fraction]) -> list[int]:
        """The equations that y fails."""
        program = self.program
        return [j for j in self.equations if dot(program.column(j), y) != program.costs[j]]

    def are_met(self, y: Sequence[Fraction], tight: Collection[int]) -> bool:
        return all(i in tight for i, value in enumerate(y) if value) and not self.unmet(y)

    def objections(self, y: Sequence[Fraction]) -> list[Violation]:
        """Why y is not dual feasible, the equations taken for granted."""
        found = dual_violations(self.program, y)
        return [v for v in found if v.condition != "column" or v.position not in self.equations]


def price_sign(program: Program, i: int) -> Sign:
    """The sign of the dual variable of a row."""
    relation = program.rows[i].relation
    if relation is Relation.EQ:
        return Sign.FREE
    is_usual = (relation is Relation.LE) == (program.sense.sign > 0)
    return Sign.NONNEGATIVE if is_usual else Sign.NONPOSITIVE


def dual_relation(program: Program, j: int) -> Relation:
    """The relation in the dual row of a variable."""
    if program.signs[j] is Sign.FREE:
        return Relation.EQ
    is_above = (program.signs[j] is Sign.NONNEGATIVE) == (program.sense.sign > 0)
    return Relation.GE if is_above else Relation.LE
