"""Our solver, from the program to its checked certificate, against SymPy's and Sage's.

Both peers follow Bland's rule, so we do too. Pivots and results are compared before any timing.
"""

from collections.abc import Callable
from functools import partial
from importlib.util import find_spec
from random import Random
from typing import Any
from unittest.mock import patch

from sympy import Matrix
from sympy.solvers import simplex as sympy_simplex
from timing import Pass, Row, Times, Work, faster, side_by_side

from coursekit.lp.program import Program, program_from
from coursekit.lp.solver import solve

_PASSES = 5


def programs(m: int, n: int, count: int, rng: Random) -> list[Program]:
    def numbers(size: int, high: int) -> list[int]:
        return [rng.randint(1, high) for _ in range(size)]

    return [
        program_from(numbers(n, 9), [numbers(n, 9) for _ in range(m)], numbers(m, 50))
        for _ in range(count)
    ]


def _integers(program: Program) -> tuple[list[list[int]], list[int], list[int]]:
    matrix = [[int(a) for a in row.coefficients] for row in program.rows]
    return matrix, [int(row.rhs) for row in program.rows], [int(c) for c in program.costs]


def _our_route(program: Program) -> tuple[list[tuple[int, int]], str]:
    """The entering and leaving variable of each pivot, and the optimal value."""
    solution = solve(program, "bland")
    run = solution.phase_two
    moves = zip(run.tableaux, run.steps, strict=False)
    return [(s.pivot.column, t.basis[s.pivot.row]) for t, s in moves], str(solution.objective)


def with_sympy(program: Program) -> Work:
    a, b, c = _integers(program)
    work = partial(sympy_simplex.linprog, -Matrix([c]), Matrix(a), Matrix(b))
    with patch.object(sympy_simplex, "_pivot", wraps=sympy_simplex._pivot) as spy:
        value = -work()[0]
    nonbasic, basic, route = list(range(len(c))), list(range(len(c), len(c) + len(b))), []
    for _, i, j in (call.args for call in spy.call_args_list):
        route.append((nonbasic[j], basic[i]))
        basic[i], nonbasic[j] = route[-1]
    assert (route, str(value)) == _our_route(program)
    return work


def with_sage(program: Program) -> Work:
    import passagemath_polyhedra  # noqa: F401  (sets Sage up)
    from sage.numerical.interactive_simplex_method import InteractiveLPProblemStandardForm

    problem = InteractiveLPProblemStandardForm(*_integers(program))

    def work() -> tuple[list[Any], Any]:
        """The loop of `run_simplex_method`, without its typesetting."""
        dictionary, route = problem.initial_dictionary(), []
        while not dictionary.is_optimal():
            dictionary.enter(entering := min(dictionary.possible_entering()))
            dictionary.leave(leaving := min(dictionary.possible_leaving()))
            dictionary.update()
            route.append((entering, leaving))
        return route, dictionary.objective_value()

    route, value = work()
    numbered = [tuple(int(str(name)[1:]) - 1 for name in move) for move in route]
    assert (numbered, str(value)) == _our_route(program)
    return work


def _race(peer: Callable[[Program], Work], m: int, n: int, count: int) -> Times:
    rng = Random(0)

    def fresh() -> Pass:
        return [(partial(solve, p, "bland"), peer(p)) for p in programs(m, n, count, rng)]

    return side_by_side(fresh() for _ in range(_PASSES))


def _against_sage(m: int, n: int, count: int) -> Times | str:
    if not find_spec("passagemath_polyhedra"):
        return "passagemath is not installed"
    return _race(with_sage, m, n, count)


def rows() -> list[Row]:
    small, sage = "solve 4×5, all steps kept", "Sage's bare enter/leave/update loop"
    return [
        faster(small, "SymPy's `linprog`", 30, _race(with_sympy, 4, 5, 100)),
        faster(small, sage, 20, _against_sage(4, 5, 100)),
        faster("solve 20×20, all steps kept", sage, 10, _against_sage(20, 20, 10)),
    ]
