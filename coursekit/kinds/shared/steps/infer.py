"""Works out which pivot a student made, from the tableau that they wrote next."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from coursekit.kinds.shared.steps.compare import Reading, Source, compare
from coursekit.lp.tableau import Pivot, Tableau
from coursekit.notation.written import WrittenTableau

_MAX_CANDIDATES = 12


class Position(NamedTuple):
    """Where the student stands: their own tableau, and the true one for its basis."""

    own: Tableau
    true: Tableau | None  # None if a slip has led to a basis that is singular

    @property
    def tableaux(self) -> list[Tableau]:
        return [self.own, self.true] if self.true and self.true != self.own else [self.own]


def _unit_misfits(written: WrittenTableau) -> list[int]:
    """For each column, how many cells keep it from being a unit column."""
    rows = [row.cells[:-1] for row in (*written.constraints, written.objective)]
    return [
        sum(map(bool, column)) + (-1 if 1 in column[:-1] else 0 if any(column[:-1]) else 1)
        for column in zip(*rows, strict=True)
    ]


def _shown_basis(
    written: WrittenTableau, variables: Sequence[str], misfits: list[int]
) -> list[int]:
    """The basis that the tableau itself shows, by unit columns and labels."""
    basis: list[int] = []
    for row in written.constraints:
        ranked = [
            (misfits[j] + (row.cells[j] != 1) - (name == row.label), name != row.label, -j)
            for j, name in enumerate(variables)
            if j not in basis
        ]
        basis.append(-min(ranked)[-1])
    return basis


def _after(position: Position, start: Tableau, pivot: Pivot) -> list[Source]:
    sources = [
        Source(t, t.pivot(pivot)) for t in position.tableaux if t.rows[pivot.row][pivot.column]
    ]
    if sources and position.true is None and (true := start.at_basis(sources[0].after.basis)):
        sources.append(Source(None, true))
    return sources


def _readings(written: WrittenTableau, position: Position, start: Tableau) -> Iterator[Reading]:
    """The likeliest first."""
    own, misfits = position.own, _unit_misfits(written)
    labels = {row.label for row in written.constraints}
    doubts = [
        misfit - (name in labels) for misfit, name in zip(misfits, own.variables, strict=True)
    ]
    pivots = [Pivot(i, j) for j in own.nonbasic for i in range(len(own.basis))]
    pivots.sort(key=lambda pivot: doubts[pivot.column] - doubts[own.basis[pivot.row]])
    for pivot in pivots[:_MAX_CANDIDATES]:
        if sources := _after(position, start, pivot):
            yield compare(written, sources, pivot)
    # The same basis again: copied out, corrected, or with a broken unit column mended.
    mended = [
        Source(own, own.pivot(Pivot(i, j)))
        for i, j in enumerate(own.basis)
        if own.rows[i][j] and own.pivot(Pivot(i, j)) != own
    ]
    yield compare(written, [*(Source(t, t) for t in position.tableaux), *mended])
    shown = _shown_basis(written, own.variables, misfits)
    if len(set(shown) - set(own.basis)) > 1:
        arriving = iter(j for j in shown if j not in own.basis)
        basis = [j if j in shown else next(arriving) for j in own.basis]
        jumps = [Source(own, after) for t in (own, start) if (after := t.at_basis(basis))]
        if jumps:
            yield compare(written, jumps)


def infer(
    written: WrittenTableau, position: Position, start: Tableau, is_allowed: Callable[[Pivot], bool]
) -> Reading:
    """The reading that needs the fewest slips; of equals, the one kindest to the student."""
    ranked = []
    for reading in _readings(written, position, start):
        allowed = reading.pivot is not None and is_allowed(reading.pivot)
        if allowed and not reading.slips:
            return reading
        mislabelled = len(reading.mislabelled())
        # A copy under new labels is meant as a pivot.
        doubt = 2 if mislabelled and reading.expected.basis == position.own.basis else 0
        ranked.append(((reading.distance + doubt, not allowed, mislabelled), reading))
    return min(ranked, key=lambda pair: pair[0])[1]
