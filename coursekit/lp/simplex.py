"""The primal simplex method, from a feasible tableau."""

from collections.abc import Iterator
from typing import NamedTuple

from coursekit.lp.rules import BLAND, PivotRule
from coursekit.lp.tableau import Pivot, Tableau


class Step(NamedTuple):
    pivot: Pivot
    tableau: Tableau  # after the pivot
    cycled: bool = False  # this basis occurred before, so Bland's rule takes over


class Run(NamedTuple):
    start: Tableau
    steps: tuple[Step, ...]

    @property
    def end(self) -> Tableau:
        return self.steps[-1].tableau if self.steps else self.start

    @property
    def tableaux(self) -> tuple[Tableau, ...]:
        return (self.start, *(step.tableau for step in self.steps))

    def then(self, pivot: Pivot) -> "Run":
        return Run(self.start, (*self.steps, Step(pivot, self.end.pivot(pivot))))


def steps(tableau: Tableau, rule: PivotRule) -> Iterator[Step]:
    """Yield the pivots from a feasible tableau until it is optimal or unbounded."""
    seen = {frozenset(tableau.basis)}
    while pivot := rule.choose(tableau):
        tableau = tableau.pivot(pivot)
        basis = frozenset(tableau.basis)
        cycled = basis in seen and rule is not BLAND
        if cycled:
            rule = BLAND
        seen.add(basis)
        yield Step(pivot, tableau, cycled)


def simplex(start: Tableau, rule: PivotRule) -> Run:
    return Run(start, tuple(steps(start, rule)))
