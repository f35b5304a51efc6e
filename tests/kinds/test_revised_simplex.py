"""Answers typed by hand for the syllabus's example, and generated programs against HiGHS."""

from fractions import Fraction
from random import Random

import pytest

from tests.kinds.test_every_kind import checked, exercise_of
from tests.support import codes, highs, mark

PROBLEM = "max x1 + x2\n-x1 + x2 <= 1\nx1 <= 3\nx2 <= 2\nx1, x2 >= 0"
FIRST = (
    "basis: x1, x2, x4\ny: -1, 0, 2\nreduced costs: 1, -2\nentering: x3\n"
    "d: -1, 0, 1\ntheta: 2\nleaving: x4\n"
)
LAST = "basis: x1, x2, x3\ny: 0, 1, 1\nreduced costs: -1, -1\n"
END = "status: optimal\nx: 3, 2\nz: 5\n"
RIGHT = FIRST + LAST + END


def marked(answer, problem=PROBLEM, **settings):
    return mark(problem, answer, "revised-simplex", **{"start": "x1, x2, x4", **settings})


def changed(*pairs):
    text = RIGHT
    for old, new in pairs:
        assert old in text
        text = text.replace(old, new)
    return text


@pytest.mark.parametrize(
    "answer",
    [
        RIGHT,
        FIRST + RIGHT,
        changed(("y: 0, 1, 1", "non-basic: x4, x5\nc_B: 1, 1, 0\ny: 0, 1, 1")),
        changed(("x1, x2, x4", "{4, 1, 2}"), ("d: -1, 0, 1", "d = (1, -1, 0)^T")),
        changed(("1, -2", "z3 - c3 = -1, z5 - c5 = 2"), ("-1, -1", "0 0 0 1 1")),
        changed(("d: -1, 0, 1", "direction: 1, 0, 1, -1, 0"), ("theta: 2", "θ: min{2/1} = 2")),
        changed(("1, -2", "x3 = 1"), ("y:", "π:"), ("d: -1, 0, 1", "d: x4 = 1, x1 = -1")),
        changed(("basis: x1, x2, x3\n", "Iteration 2\n"), ("entering: x3", "in: s1")),
        changed(("leaving: x4", "new basis: x1 x2 x3\nx_B: 3, 2, 2")),
        changed(("-1, -1", "-1, -1\nentering: none"), ("y: 0, 1, 1", "y: y2 = y3 = 1")),
    ],
)
def test_valid_answers(answer):
    result = marked(answer)
    assert result.score == 1, result


@pytest.mark.parametrize(
    "eta", ["\n1 0 -1\n0 1 0\n0 0 1", "[[1, 0, 1], [0, 1, 0], [0, 0, 1]]", "-1, 0, 1"]
)
def test_eta_matrices(eta):
    assert marked(f"{FIRST}eta: {eta}\n{LAST}{END}", with_eta="yes").score == 1


def test_a_wrong_or_missing_eta_matrix():
    assert codes(marked(RIGHT, with_eta="yes")) == ["missing-quantity"]
    assert codes(marked(f"{FIRST}eta: 1, 0, 2\n{LAST}{END}", with_eta="yes")) == ["arithmetic"]


@pytest.mark.parametrize("y", [("1, 0, -2", "0, -1, -1"), ("-1, 0, 2", "0, 1, 1")])
def test_a_minimum_in_either_sign(y):
    answer = changed(("-1, 0, 2", y[0]), ("0, 1, 1", y[1]), ("z: 5", "z: -5"))
    assert marked(answer, PROBLEM.replace("max x1 + x2", "min -x1 - x2")).score == 1


@pytest.mark.parametrize(
    ("code", "pairs"),
    [
        ("arithmetic", [("-1, 0, 2", "-1, 0, 3"), ("1, -2", "1, -3")]),
        ("arithmetic", [("-1, 0, 1", "-1, 0, 2"), ("theta: 2", "theta: 1")]),
        ("not-transposed", [("y: 0, 1, 1", "y: 1, 0, 2"), ("-1, -1", "0, -2")]),
        ("wrong-sign", [("-1, -1", "1, 1")]),
        ("missing-quantity", [("-1, -1", "x4 = -1")]),
        ("wrong-z", [("z: 5", "z: -5")]),
    ],
)
def test_a_slip_is_one_finding(code, pairs):
    result = marked(changed(*pairs))
    assert codes(result) == [code] and Fraction(3, 5) <= result.score < 1, result


@pytest.mark.parametrize(
    ("answer", "most"),
    [
        ("status: optimal", 0),
        (END, 0.15),
        (LAST + END, 0.45),
        (LAST * 4 + END, 0.45),
        ("basis: 1 2 4\nentering: x3\nleaving: x4\nbasis: 1 2 3\n" + END, 0.15),
        ("y: 7, 8, 9\nreduced costs: -3, -5\nstatus: optimal\nx: 1, 2\nz: 3", 0),
    ],
)
def test_no_free_marks(answer, most):
    assert marked(answer).score <= Fraction(str(most))


@pytest.mark.parametrize("start", ["x1, x2", "x1, x3, x4", "x2, x3, x4", "x1, x2, x9"])
def test_an_unsuitable_start_is_refused(start):
    assert marked(RIGHT, start=start).status == "unreadable"


@pytest.mark.parametrize("name", ["revised-simplex", "revised-simplex/unbounded"])
def test_generated_programs_agree_with_highs(name):
    for seed in range(4):
        exercise = exercise_of(name, seed)
        answer = dict(exercise.kind.model_answer(exercise.task))
        z = float(answer["z"]) if "z" in answer else None
        assert (answer["status"], z) == highs(exercise.task.program)
        other = exercise.kind.other_answer(exercise.task, Random(seed))
        assert checked(exercise.answered(other)).score == 1


def test_a_single_zero_is_the_zero_vector():
    answer = "basis: x3, x4\ny: 0\nr: -1, -1\nstatus: optimal\nx: 0, 0\nz: 0"
    problem = "max -x1 - x2\nx1 + x2 <= 1\nx1 - x2 <= 1\nx1, x2 >= 0"
    assert mark(problem, answer, "revised-simplex").score == 1
    assert marked(changed(("y: 0, 1, 1", "y: 0"))).score < 1


@pytest.mark.parametrize(
    ("code", "pair"),
    [("not-improving", ("entering: x3", "entering: x5")), ("not-blocking", ("g: x4", "g: x1"))],
)
def test_a_misnamed_choice_is_one_finding(code, pair):
    assert codes(marked(changed(pair))) == [code]


def test_a_first_iteration_of_choices_alone():
    assert "not-improving" in codes(marked(f"entering: x5\nleaving: x4\n{LAST}{END}"))
