"""Speed as ratios within one run. `make bench` prints the table in docs/speed.md."""

from collections.abc import Callable, Sequence
from random import Random
from time import perf_counter
from typing import Any

from sympy import Matrix
from sympy.solvers.simplex import linprog

from coursekit.lp.program import program_from
from coursekit.lp.solver import solve

Data = tuple[list[int], list[list[int]], list[int]]


def problems(rows: int, columns: int, count: int) -> list[Data]:
    rng = Random(0)

    def numbers(size: int, high: int) -> list[int]:
        return [rng.randint(1, high) for _ in range(size)]

    return [
        (numbers(columns, 9), [numbers(columns, 9) for _ in range(rows)], numbers(rows, 50))
        for _ in range(count)
    ]


def seconds(work: Callable[[Any], object], inputs: Sequence[Any]) -> float:
    """For one input: the best of five passes."""
    passes = []
    for _ in range(5):
        start = perf_counter()
        for each in inputs:
            work(each)
        passes.append(perf_counter() - start)
    return min(passes) / len(inputs)


def main() -> None:
    data = problems(4, 5, 100)
    ours = [program_from(*each) for each in data]
    theirs = [(-Matrix([c]), Matrix(a), Matrix(b)) for c, a, b in data]
    for program, matrices in zip(ours, theirs, strict=True):
        assert str(solve(program).objective) == str(-linprog(*matrices)[0])
    ratio = seconds(lambda matrices: linprog(*matrices), theirs) / seconds(solve, ours)
    print("| work | against | target | measured |\n|---|---|---|---|")
    print(f"| solve 4×5, all steps kept | SymPy's `linprog` | 30× faster | {ratio:.0f}× faster |")


if __name__ == "__main__":
    main()
