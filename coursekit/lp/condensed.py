"""The solver's short cut for whole-number data: pivoting without unit columns or cancelling.

All numbers stand over the determinant of the basis, so each division is exact (Edmonds, Bareiss).
Every step keeps all its numbers, and spreads them into the usual rows only when they are read.
"""

from functools import cached_property
from operator import itemgetter

from coursekit.lp.program import ZERO, Vector
from coursekit.lp.tableau import Pivot, Scaled, Tableau, fraction, lowest, smallest_ratios


class _Condensed(Tableau):
    _columns: list[int]
    _tops: list[list[int]]
    _determinant: int

    def __init__(
        self,
        variables: tuple[str, ...],
        basis: tuple[int, ...],
        columns: list[int],  # the non-basic ones, then -2, which is the place of b in a row
        tops: list[list[int]],  # the numerators in those columns
        determinant: int,
    ) -> None:
        fields = self.__dict__  # a tableau is frozen
        fields["variables"], fields["basis"] = variables, basis
        fields["_columns"], fields["_tops"], fields["_determinant"] = columns, tops, determinant

    def _spread(self, i: int) -> list[int]:
        row = [0] * (len(self.variables) + 2)
        for j, top in zip(self._columns, self._tops[i]):  # noqa: B905
            row[j] = top
        row[-1] = self._determinant
        return row

    @cached_property
    def rows(self) -> tuple[Scaled, ...]:  # type: ignore[override]
        rows = [self._spread(i) for i in range(len(self._tops))]
        for row, j in zip(rows, self.basis, strict=False):
            row[j] = self._determinant
        return tuple(map(lowest, rows))

    @property
    def objective(self) -> list[int]:
        return self._spread(-1)

    def improving(self) -> list[int]:
        return sorted([j for j, gain in zip(self._columns, self._tops[-1]) if gain > 0 and j >= 0])  # noqa: B905

    def leaving(self, column: int) -> list[int]:
        if column in self.basis:
            return super().leaving(column)
        return smallest_ratios(self._tops[:-1], self._columns.index(column), -1)

    def solution(self, count: int | None = None) -> Vector:
        values = [ZERO] * len(self.variables[:count])
        for j, row in zip(self.basis, self._tops):  # noqa: B905
            if j < len(values):
                values[j] = fraction(row[-1], self._determinant)
        return tuple(values)

    def pivot(self, pivot: Pivot) -> Tableau:
        r, column = pivot
        columns, basis, old = self._columns.copy(), list(self.basis), self._determinant
        if column in basis or (entry := self._tops[r][k := columns.index(column)]) <= 0:
            return super().pivot(pivot)
        columns[k], basis[r] = basis[r], column
        source, tops = self._tops[r].copy(), []
        source[k] += old  # so that the same formula gives the leaving variable's column
        for i, row in enumerate(self._tops):
            if i == r:
                tops.append(source)
            else:
                factor = row[k]
                tops.append([(a * entry - factor * b) // old for a, b in zip(row, source)])  # noqa: B905
        source[k] = old
        return _Condensed(self.variables, tuple(basis), columns, tops, entry)


def condensed(tableau: Tableau) -> Tableau:
    """An equal tableau that pivots faster if it can. Its basic columns must be unit columns."""
    columns = [*tableau.nonbasic, -2]
    pick = itemgetter(*columns, -1)
    tops = [[*pick(row)] for row in tableau.rows]
    if {row.pop() for row in tops} != {1}:  # the denominators
        return tableau
    return _Condensed(tableau.variables, tableau.basis, columns, tops, 1)
