"""Searches for programs that meet an order, hundreds at a time in NumPy.

Few random programs take the right number of pivots with small numbers, and the larger the order,
the fewer. So the candidates that get furthest are kept, and one column of each is drawn again.
The search only proposes: an overflow or a rounded comparison costs a candidate, never a guarantee.
"""

from collections.abc import Iterator
from random import Random

import numpy as np
from numpy.typing import NDArray

from coursekit.kinds.simplex.order import Order

Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]

_BATCH, _PARENTS, _PATIENCE = 256, 16, 30
_STAGE = 1000  # a candidate scores this for each stage it passes, less its faults at the next
_ENTRIES = (1, 1, 1, 1, 1, 1, 2, 2, 2, 2, 2, 3, 3, 3, 4, 4, 5, 6, 0, 0, -1, -1, -2)
_MORE_NEGATIVE = (-1, -1, -1, -2, -2, -3)
_COSTS = (1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 7, 8, 9)


class _Batch:
    """Condensed integer tableaux over a common denominator: rows, then costs; columns, then b."""

    def __init__(self, programs: Integers) -> None:
        count, m, n = programs.shape[0], programs.shape[1] - 1, programs.shape[2] - 1
        self.cells = programs
        self.index = np.arange(count)
        self.denominator = np.ones(count, np.int64)
        self.labels = np.tile(np.arange(n + m), (count, 1))  # the n non-basic, then the m basic
        self.feature = np.zeros(count, bool)  # the ordered tie or degenerate step has occurred

    def keep(self, chosen: Flags) -> None:
        for name, array in vars(self).items():
            setattr(self, name, array[chosen])

    def ratios(self, columns: Integers) -> NDArray[np.float64]:
        """For entries of shape (candidate, row, column); infinite where they are not positive."""
        ratios = np.full(columns.shape, np.inf)
        np.divide(self.cells[:, :-1, -1:], columns, out=ratios, where=columns > 0)
        return ratios

    def merits(self, rule: str) -> NDArray[np.float64]:
        gains, body = self.cells[:, -1, :-1], self.cells[:, :-1, :-1]
        merits = gains.astype(float)
        if rule == "bland":
            merits = -self.labels[:, : gains.shape[1]].astype(float)
        elif rule == "largest-increase":
            merits *= np.minimum(self.ratios(body).min(1), 1e18)
        elif rule == "steepest-edge":
            merits = merits**2 / (
                (body.astype(float) ** 2).sum(1) + self.denominator[:, None] ** 2.0
            )
        return np.where(gains > 0, merits, -np.inf)

    def open_columns(self) -> Flags:
        return np.asarray((self.cells[:, -1, :-1] > 0) & (self.cells[:, :-1, :-1].max(1) <= 0))

    def pivot(self, row: Integers, column: Integers) -> None:
        each, n = np.arange(len(row)), self.cells.shape[2] - 1
        across, down = self.cells[each, row], self.cells[each, :, column]
        entry = across[each, column]
        cells = self.cells * entry[:, None, None] - down[:, :, None] * across[:, None, :]
        cells //= self.denominator[:, None, None]
        cells[each, row], cells[each, :, column] = across, -down
        cells[each, row, column] = self.denominator
        self.cells, self.denominator = cells, entry
        leaving = self.labels[each, n + row]
        self.labels[each, n + row] = self.labels[each, column]
        self.labels[each, column] = leaving

    def ugly_cells(self, order: Order) -> Integers:
        denominators = self.denominator[:, None, None]
        divisors = np.gcd(self.cells, denominators)
        ugly = denominators > order.max_denominator * divisors
        return np.asarray((ugly | (np.abs(self.cells) > order.max_entry * divisors)).sum((1, 2)))


def _scores(programs: Integers, order: Order, distance: int | None) -> Integers:
    """How far each candidate gets; a full (2 pivots + 2) stages mean that it meets the order."""
    batch, n = _Batch(programs), order.variables
    scores = np.zeros(len(programs), np.int64)
    stages = iter(range(1, 2 * order.pivots + 3))

    def sieve(faults: Integers) -> Flags:
        scores[batch.index] = next(stages) * _STAGE - faults
        passed = np.asarray(faults == 0)
        batch.keep(passed)
        return passed

    used = programs[:, :-1, :-1] != 0
    sparse = (used.sum(2) < min(n, 2)).sum(1) - (n == 2)  # one plain bound in the plane is fine
    empty = (~used.any(1)).sum(1) + (~used.any(2)).sum(1)
    divisible = (np.gcd.reduce(programs[:, :-1], axis=2) > 1).sum(1) * (n > 1)
    sieve(np.maximum(sparse, 0) + empty + divisible)
    for _ in range(order.pivots):
        if not len(batch.index):
            return scores
        merits = batch.merits(order.rule)
        column = merits.argmax(1)
        ratios = batch.ratios(batch.cells[np.arange(len(column)), :-1, column][:, :, None])[:, :, 0]
        least, best = ratios.min(1), merits.max(1)
        tied = ratios == least[:, None]
        row = np.where(tied, batch.labels[:, n:] if order.rule == "bland" else 0, 99).argmin(1)
        tie = tied.sum(1) > 1
        batch.feature |= tie if order.outcome == "tie" else least == 0
        faults = np.isinf(least) + (merits == best[:, None]).sum(1) - 1 + np.isinf(best)
        passed = sieve(faults + batch.open_columns().sum(1) + (tie & (not order.has_ties)))
        batch.pivot(row[passed], column[passed])
        sieve(batch.ugly_cells(order))
    gains = batch.cells[:, -1, :-1]
    if order.outcome == "unbounded":
        column = batch.merits(order.rule).argmax(1)
        each = np.arange(len(column))
        faults = (batch.cells[each, :-1, column] > 0).sum(1) + (gains[each, column] <= 0)
    elif order.outcome == "several":
        faults = (gains > 0).sum(1) + np.abs((gains == 0).sum(1) - 1)
    else:
        faults = (gains >= 0).sum(1) + (~batch.feature & order.has_ties)
    if distance is not None:
        faults += np.abs((batch.labels[:, n:] < n).sum(1) - distance)
    sieve(faults)
    return scores


def _alphabets(order: Order) -> Integers:
    """For each cell, the values to draw from, repeated to one length."""
    n, m, limit = order.variables, order.constraints, order.max_entry
    long_way = order.pivots > min(n, m)
    entries = _ENTRIES + (_MORE_NEGATIVE if order.outcome == "unbounded" or long_way else ())
    costs = _COSTS + ((-1, -2) if n > 2 or order.outcome == "unbounded" else ())
    # A first step can only be degenerate from a zero on the right.
    lowest = (
        0 if order.outcome == "degenerate" and min(order.pivots, m) == 1 else 1 if limit < 20 else 2
    )
    table = np.zeros((m + 1, n + 1, 256), np.int64)
    table[:m, :n] = np.resize([a for a in entries if abs(a) <= limit], 256)
    table[m, :n] = np.resize([c for c in costs if abs(c) <= limit], 256)
    table[:m, n] = np.resize(np.arange(lowest, min(limit, 24) + 1), 256)
    return table


def rounds(order: Order, rng: Random, distance: int | None = None) -> Iterator[Integers]:
    """Round after round, the candidates that seem to meet the order; often there are none.

    `distance` is the number of the program's own variables in the last basis.
    """
    alphabets = _alphabets(order)
    rows, columns, _ = alphabets.shape
    offsets = np.arange(rows * columns).reshape(rows, columns) * 256
    goal = (2 * order.pivots + 2) * _STAGE

    def noise(*shape: int) -> NDArray[np.uint8]:
        # Python's generator, since NumPy's streams may change between versions.
        return np.frombuffer(rng.randbytes(int(np.prod(shape))), np.uint8).reshape(shape)

    def fresh() -> Integers:
        return np.asarray(alphabets.take(offsets + noise(_BATCH, rows, columns)))

    while True:
        programs, record, stalled = fresh(), 0, 0
        while stalled < _PATIENCE:
            scores = _scores(programs, order, distance)
            yield programs[scores == goal]
            record, stalled = max(record, scores.max()), 0 if scores.max() > record else stalled + 1
            parents = programs[np.argsort(-scores, kind="stable")[:_PARENTS]]
            redrawn = noise(_BATCH, 1, 1) % columns == np.arange(columns)
            redrawn = redrawn & (noise(_BATCH, rows, 1) < 176)
            programs = np.where(redrawn, fresh(), np.tile(parents, (_BATCH // _PARENTS, 1, 1)))
            programs[-_PARENTS:] = parents  # last, so that a child as good takes their place
