"""Answers to dual, farkas and slackness in the spellings of different books."""

import pytest

import coursekit
from coursekit.notation.lines import lines_of
from coursekit.notation.programs import parse_program, read_placed

DUAL = "kind: dual\nproblem:\nmax 3x1+2x2\nx1+2x2 <= 4\n2x1-x2 >= 1\nx1+5x2 = 3\nx1 >= 0\ndual:"
PARTS = ["min 4y1 + y2 + 3y3", "y1 + 2y2 + y3 >= 3\n2y1 - y2 + 5y3 = 2", "y1 >= 0, y2 <= 0"]
FARKAS = "kind: farkas\nproblem:\nx1 + x2 <= 2\nx1 + 2x2 >= 7\nx1 - x2 = 0\nx1, x2 >= 0"
SLACKNESS = "kind: slackness\npoint: 0, 0\nproblem:\nmax x1\nx1 - x2 <= 0\nx1 + x2 <= 0\nx1 <= 3"


def score(*lines):
    return coursekit.check("\n".join(["exercise 1", *lines]))[0].score


@pytest.mark.parametrize(
    ("part", "text"),
    [
        (0, "(D) min 4y1 + y2 + 3y3"),
        (0, "min_y 4y1 + y2 + 3y3"),
        (0, "min w* = 4y1 + y2 + 3y3"),
        (0, "min {4y1 + y2 + 3y3}"),
        (1, "y1 + 2y2 + y3 >= 3 (x1)\n2y1 - y2 + 5y3 = 2 [x2]"),
        (2, "y1 >= 0  y2 <= 0  y3 free"),
        (2, "with y1 >= 0 and y2 <= 0, y3 u.r.s."),
        (2, "y1 nonnegative, y2 non-positive, y3: free"),
        (2, "y1 >= 0, y2 <= 0, y3 (free)"),
        (2, "y1 >= 0, y2 <= 0, -inf < y3 < inf"),
    ],
)
def test_duals(part, text):
    assert score(DUAL, *PARTS[:part], text, *PARTS[part + 1 :]) == 1


def test_a_variable_in_brackets_is_no_label():
    assert parse_program("max x1 + x2\nx1 <= 3 (x2)").rows[0].coefficients == (1, -3)


def test_each_part_has_its_line():
    _, places = read_placed(lines_of("x1 + x2 <= 4\nmax x1\nx1 +\n2 x2 <= 5; x2 <= 1\nx >= 0"))
    assert places == (2, [1, 3, 4], {"x1": 5, "x2": 5})


@pytest.mark.parametrize("y", ["3, 2, -1", "3, 2, 1", "(3,-2,-1)/3", "1/3 * (3, -2, -1)"])
def test_multipliers(y):
    assert score(FARKAS, f"y: {y}") == 1


def test_turning_rows_does_not_excuse_a_wrong_multiplier():
    assert score(FARKAS, "y: 3, 2, 5") == 0


@pytest.mark.parametrize("tight", ["1st, 2nd", "I, II", "s1 = s2 = 0"])
def test_tight_rows(tight):
    assert score(SLACKNESS, f"tight: {tight}", "y: (1, 1, 0)/2", "verdict: optimal") == 1
