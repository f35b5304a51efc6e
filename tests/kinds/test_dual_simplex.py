from random import Random

import pytest

import coursekit
from tests.pencil import NOTATIONS, Problem, written
from tests.support import codes, highs, mark

KNOWN = Problem([-1, -1], [[-2, -1], [-2, 4], [-1, 3]], [4, -8, -7])


def dual_route(page, rng):
    """The pages, and whether they end feasible."""
    pages = [page]
    while negative := [i for i, row in enumerate(page.grid[:-1]) if row[-1] < 0]:
        row = page.grid[r := rng.choice(negative)]
        ratios = {j: page.grid[-1][j] / a for j, a in enumerate(row[:-1]) if a < 0}
        if not ratios:
            return pages, False
        c = rng.choice([j for j in ratios if ratios[j] == min(ratios.values())])
        pages.append(page := page.pivot(r, c))
    return pages, True


@pytest.mark.parametrize("notation", NOTATIONS)
def test_every_valid_route_scores_one_and_agrees_with_highs(notation):
    rng, ends = Random(notation), set()
    for _ in range(60):
        n, m, sign = rng.randint(1, 3), rng.randint(1, 3), rng.choice([1, -1])
        a = [[rng.randint(-3, 2) for _ in range(n)] for _ in range(m)]
        problem = Problem(
            [-sign * rng.randint(0, 5) for _ in range(n)], a, [rng.randint(-6, 3) for _ in a], sign
        )
        pages, feasible = dual_route(problem.start, rng)
        end = pages[-1].conclusion(sign) if feasible else "status: infeasible"
        answer = written(pages, notation, rng) + end
        assert mark(problem.text, answer, "dual-simplex", notation=notation).score == 1, (
            problem.text + answer
        )
        assert (highs(coursekit.parse(problem.text))[0] == "optimal") == feasible
        ends.add(feasible)
    assert ends == {True, False}


def test_known_value():
    assert "x: 7, 0\nz: -7" in coursekit.generate("dual-simplex", problem=KNOWN.text).answer


@pytest.mark.parametrize(
    "problem, pivot, code",
    [
        (KNOWN, (0, 0), "row-not-negative"),
        (KNOWN, (1, 1), "positive-pivot"),
        (Problem([-1, -3], [[-1, -1]], [-2]), (0, 1), "dual-ratio-test"),
    ],
)
def test_named_mistakes(problem, pivot, code):
    answer = written([problem.start, problem.start.pivot(*pivot)])
    assert codes(mark(problem.text, answer, "dual-simplex"))[0] == code


def test_infeasible_must_be_shown():
    problem = Problem([-1, -1], [[-1, -1], [1, 2]], [-3, 1])
    assert mark(problem.text, "status: infeasible", "dual-simplex").score == 0
    assert codes(
        mark(problem.text, problem.start.text() + "status: infeasible", "dual-simplex")
    ) == ["unfinished"]


@pytest.mark.parametrize("outcome", ["optimal", "infeasible"])
def test_generated_properties(outcome):
    for seed in range(4):
        exercise = coursekit.generate("dual-simplex", seed=seed, outcome=outcome)
        assert highs(coursekit.parse(exercise.problem))[0] == outcome
        assert exercise.answer.count("tableau:") == 3


@pytest.mark.parametrize(
    "before, after", [("tableau:\n1 1 -1 4\n-2 -3 0 0\n", ""), ("", "ratio 2 3 -\n")]
)
def test_working_around_the_first_tableau_costs_nothing(before, after):
    first, last = "tableau:\n-1 -1 1 -4\n-2 -3 0 0\n", "tableau:\n1 1 -1 4\n0 -1 -2 8\n"
    work = before + first + after + last + "x: 4, 0\nz: 8"
    assert mark("min 2x1 + 3x2\nx1 + x2 >= 4\nx1, x2 >= 0", work, "dual-simplex").score == 1
