from fractions import Fraction as F
from random import Random

import pytest

from coursekit.errors import InputError
from coursekit.lp.program import Sign, program_from
from coursekit.notation.programs import parse_program, write_program
from tests.support import random_program

EXPECTED = program_from([3, F(3, 4)], [[1, -2], [1, 0]], [F(5, 2), 4])


@pytest.mark.parametrize(
    "text",
    [
        "max 3x1 + 3/4 x2\nx1 - 2x2 <= 5/2\nx1 <= 4\nx1, x2 >= 0",
        "MAXIMISE Z = 3*X_1 + 3x2/4\ns.t. x1 <= 2 x2 + 2.5\n4 >= x1\nx1 >= 0, x2 >= 0",
        "max: ¾ x₂ + 3·x₁\nsubject to\nx1 − 2x2 ≤ 2½\n0 ≤ x1 ≤ 4\nx2 ≥ 0",
        "max\n3 x1 +\n0,75 x2\n(1) x1 – 2（x2 + 1）=< 0,5\nx1\xa0<= 4  # a bound\nx >= 0",
        "max 3x1 + .75x2 s.t. x1 - 2x2 <= 25e-1; x1 <= 4; x1, ..., x2 >= 0",
    ],
)
def test_spellings(text):
    assert parse_program(text) == EXPECTED


def test_declarations_add_up_and_the_undeclared_are_free():
    program = parse_program(
        "min a + b + c + d\noven: a + b >= 1\na >= 0\na integer\nc <= 0\nd binary"
    )
    assert program.signs == (Sign.NONNEGATIVE, Sign.FREE, Sign.NONPOSITIVE, Sign.NONNEGATIVE)
    assert (program.integers, program.binaries) == ({"a", "d"}, {"d"})
    assert (program.undeclared, program.rows[0].name) == (("b",), "oven")


def test_a_bracketed_number_is_a_row_number_only_in_sequence():
    rows = parse_program("max x1\n(3) x1 <= 1\n(1) x1 <= 2\n(2) x1 <= 3").rows
    assert [row.coefficients for row in rows] == [(3,), (1,), (1,)]


def test_variables_are_ordered_by_number():
    assert parse_program("max x10 + x2\nx1 <= 1").variables == ("x1", "x2", "x10")


def test_written_programs_read_back():
    rng = Random(1)
    programs = [random_program(rng) for _ in range(200)]
    programs.append(parse_program("max 0 t + c + 5\nt + c <= 1\nt >= 0\nc binary"))
    for program in programs:
        assert parse_program(write_program(program)) == program


@pytest.mark.parametrize(
    "row, cause",
    [
        ("x1 <= 1/0", "divides by zero"),
        ("x1 x2 <= 1", "not linear"),
        ("x1² <= 1", "unexpected '^'"),
        ("2 x1 <=\nx1 >= 0", "no right-hand side"),
        ("x1 < 1", "strict"),
        ("x1 + x2", "no objective, row or declaration"),
        ("x1 <= 1,000", "two ways"),
        ("x1 <= 1e999", "limit"),
        ("x1 intger", "did you mean 'integer'"),
        ("min x1", "second objective"),
        ("__import__('os') <= 1", "unexpected"),
        ("(" * 99 + "x1" + ")" * 99 + " <= 1", "nested"),
    ],
)
def test_errors_name_line_and_cause(row, cause):
    with pytest.raises(InputError) as caught:
        parse_program(f"max x1\n\n{row}")
    assert caught.value.line == 3
    assert cause in caught.value.cause


def test_a_variable_called_e1_is_no_exponent():
    assert parse_program("max 2e1 + e2; e1 + e2 <= 4").costs == (2, 1)


def test_both_bounds_hold_for_a_whole_list():
    program = parse_program("max x1 + x2\n0 <= x1, x2 <= 1")
    assert program == program_from([1, 1], [[1, 0], [0, 1]], [1, 1])
