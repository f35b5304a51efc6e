"""Without row labels, phase I does not show which of two equal columns has entered."""

import pytest

import coursekit

PHASE_ONE = """exercise 1
kind: two-phase
problem:
  min 3 x1 + 6 x2
  x1 + x2 = 2
  x1, x2 >= 0

tableau:
  1 1 1 | 2
  1 1 0 | 2
tableau:
  1 1  1 | 2
  0 0 -1 | 0
"""
AT_X1 = "tableau:\n  1 1 | 2\n  0 -3 | 6\n"
AT_X2 = "tableau:\n  1 1 | 2\n  3 0 | 12\n"
END = "status: optimal\nx: 2, 0\nz: 6\n"


@pytest.mark.parametrize("phase_two", [AT_X1, AT_X2 + AT_X1])
def test_either_of_two_equal_columns_may_have_entered(phase_two):
    (result,) = coursekit.check(PHASE_ONE + phase_two + END)
    assert (result.score, list(result.findings)) == (1, [])


def test_a_slip_at_the_hand_over_is_found_from_the_students_basis():
    (result,) = coursekit.check(PHASE_ONE + AT_X2.replace("12", "13") + AT_X1 + END)
    assert [finding.code for finding in result.findings] == ["hand-over"]
