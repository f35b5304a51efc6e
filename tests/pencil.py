"""A simulated student with pencil and paper. Shares no code with coursekit.

A grid is a list of rows of Fractions: the constraints, then reduced costs and -z of a maximum.
"""

from fractions import Fraction
from typing import NamedTuple

NOTATIONS = ("bottom-row", "top-row", "row-zero", "dictionary")


class Page(NamedTuple):
    grid: list
    basis: list

    def pivot(self, r, c):
        row = [a / self.grid[r][c] for a in self.grid[r]]
        grid = [[a - old[c] * b for a, b in zip(old, row, strict=True)] for old in self.grid]
        grid[r] = row
        return Page(grid, [c if i == r else j for i, j in enumerate(self.basis)])

    def changed(self, i, j, value):
        grid = [list(row) for row in self.grid]
        grid[i][j] = Fraction(value)
        return Page(grid, self.basis)

    def with_row(self, i, row):
        return Page([row if k == i else old for k, old in enumerate(self.grid)], self.basis)

    def improving(self):
        return [j for j, d in enumerate(self.grid[-1][:-1]) if d > 0 and j not in self.basis]

    def tied_rows(self, c):
        ratios = {i: row[-1] / row[c] for i, row in enumerate(self.grid[:-1]) if row[c] > 0}
        return [i for i, ratio in ratios.items() if ratio == min(ratios.values())]

    def open_column(self):
        return next((j for j in self.improving() if not self.tied_rows(j)), None)

    def route(self, rng=None):
        """To the end by random valid pivots, or by the largest coefficient."""
        pages = [self]
        while (page := pages[-1]).improving() and page.open_column() is None and len(pages) < 30:
            largest = max(page.improving(), key=page.grid[-1].__getitem__)
            c = rng.choice(page.improving()) if rng else largest
            r = rng.choice(page.tied_rows(c)) if rng else page.tied_rows(c)[0]
            pages.append(page.pivot(r, c))
        return pages

    def text(self, notation="bottom-row", rng=None):
        """With `rng`, rows are shuffled, and header, labels and column order vary."""
        width = len(self.grid[0]) - 1
        names = [f"x{j + 1}" for j in range(width)]
        rows = [(names[j], row) for j, row in zip(self.basis, self.grid, strict=False)]
        if rng:
            rng.shuffle(rows)
        if notation == "dictionary":
            lines = [
                f"{label} = {row[-1]}"
                + "".join(
                    f" - ({a}) {v}" for v, a in zip(names, row, strict=False) if a and v != label
                )
                + (f" + (1 - ({own})) {label}" if (own := row[names.index(label)]) != 1 else "")
                for label, row in rows
            ]
            costs = "".join(
                f" + ({d}) {v}" for v, d in zip(names, self.grid[-1], strict=False) if d
            )
            return "dictionary:\n" + "\n".join([*lines, f"z = {-self.grid[-1][-1]}{costs}"]) + "\n"
        if notation == "bottom-row":
            rows.append(("z", self.grid[-1]))
        else:
            rows.insert(0, ("z", [-a for a in self.grid[-1]]))
        columns = [width, *range(width)] if notation == "row-zero" else list(range(width + 1))
        labelled = rng.random() < 0.5 if rng else False
        lines = [
            f"{label if labelled else ''} " + " ".join(str(row[j]) for j in columns)
            for label, row in rows
        ]
        if rng and rng.random() < 0.3:
            lines.insert(0, " ".join([*names, "b"][j] for j in columns))
        return "tableau:\n" + "\n".join(lines) + "\n"

    def conclusion(self, sign=1):
        n = len(self.grid[0]) - len(self.grid)
        row_of = dict(zip(self.basis, self.grid, strict=False))
        if (c := self.open_column()) is not None:
            ray = [-row_of[j][c] if j in row_of else int(j == c) for j in range(n)]
            return f"status: unbounded\nray: {'; '.join(map(str, ray))}\n"
        x = [row_of[j][-1] if j in row_of else 0 for j in range(n)]
        return f"status: optimal\nx: {'; '.join(map(str, x))}\nz: {-sign * self.grid[-1][-1]}\n"


class Problem(NamedTuple):
    """max (sign 1) or min (sign -1) cx with Ax <= b and x >= 0."""

    c: list
    a: list
    b: list
    sign: int = 1

    @property
    def text(self):
        def terms(row):
            return " + ".join(f"{value} x{j + 1}" for j, value in enumerate(row))

        rows = [f"{terms(row)} <= {b}" for row, b in zip(self.a, self.b, strict=True)]
        names = ", ".join(f"x{j + 1}" for j in range(len(self.c)))
        return "\n".join(
            [f"{'max' if self.sign > 0 else 'min'} {terms(self.c)}", *rows, f"{names} >= 0"]
        )

    @property
    def start(self):
        n, m = len(self.c), len(self.b)
        rows = [[*self.a[i], *(int(k == i) for k in range(m)), self.b[i]] for i in range(m)]
        rows.append([*(self.sign * c for c in self.c), *[0] * (m + 1)])
        return Page([list(map(Fraction, row)) for row in rows], list(range(n, n + m)))


def random_problem(rng):
    n, m, sign = rng.randint(1, 4), rng.randint(1, 4), rng.choice([1, 1, -1])
    return Problem(
        [sign * rng.randint(-1, 6) for _ in range(n)],
        [[rng.randint(-1, 4) for _ in range(n)] for _ in range(m)],
        [rng.choice([0, 2, 3, 4, 6, 7, 12]) for _ in range(m)],
        sign,
    )


def written(pages, notation="bottom-row", rng=None):
    return "".join(page.text(notation, rng) for page in pages)
