"""The point that a wrong cut removes may be the optimum, so a hint must not name it."""

import pytest

import coursekit

# The integer optimum is (3, 2).
EXERCISE = """exercise 1
kind: gomory
problem:
  min x1 + x2
  x1 >= 3
  2 x1 + 5 x2 >= 14
  x1, x2 >= 0
  x1, x2 integer

"""


@pytest.mark.parametrize("level", ["hints", "full"])
@pytest.mark.parametrize(
    "cut, code",
    [
        ("2/5 x3 + 4/5 x4 <= 3/5", "cut-reversed"),
        ("2/5 x3 + 1/5 x4 >= 3/5", "truncated"),
        ("x1 >= 9", "invalid-cut"),
    ],
)
def test_only_full_feedback_names_the_removed_point(level, cut, code):
    (result,) = coursekit.check(f"self_check: {level}\n{EXERCISE}cut: {cut}\n")
    finding = result.findings[0]
    assert finding.code == code
    assert "removes a feasible integer point" in finding.message
    assert ("(3, 2)" in finding.message) == (level == "full")
