"""Reads a student's dual, with the spellings that duals bring and the line of each part."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from coursekit.errors import InputError, located
from coursekit.lp.program import Program
from coursekit.notation.answers import Entry
from coursekit.notation.lines import Line
from coursekit.notation.numbers import Written, read_written
from coursekit.notation.programs import Places, read_placed
from coursekit.notation.spellings import respelt, rewritten, with_pairs_named

MAX_SIZE = 10  # rows, and variables, of a primal
_MAX_WRITTEN = 6 * MAX_SIZE  # leaves room for split pairs, slacks and sign rows
_MAX_LINES = 150

# The sign in -max f only restores the value, which marking allows for anyway.
_NEGATED = (
    (r"^(?:\w+\s*=\s*)?-\s*(?=(?:max|min)(?:imi[sz]e)?\b)", ""),
    (r"^((?:max|min)\w*)\s*-\s*[a-z]\s*=", r"\1 "),
)


@dataclass(frozen=True)
class WrittenDual:
    program: Program
    places: Places
    lines: Sequence[Line]

    @property
    def line(self) -> int:
        return self.lines[0].number

    def objective_line(self) -> int:
        return self.places.objective

    def row_line(self, index: int) -> int:
        return self.places.rows[index]

    def sign_line(self, name: str) -> int:
        return self.places.signs.get(name, self.lines[-1].number)

    @cached_property
    def _decimals(self) -> list[Written]:
        text = " ".join(line.text for line in self.lines)
        found = re.findall(r"(?<![\w.])\d{0,20}[.,]\d{1,20}", text)
        return [read_written(re.sub("^[.,]", "0.", f).replace(",", ".")) for f in found]

    def rounds(self, written: Fraction, exact: Fraction) -> bool:
        return any(
            d.value == abs(written) and written * exact > 0 and d.rounds(abs(exact))
            for d in self._decimals
        )


def read_dual(entry: Entry) -> WrittenDual:
    with located(entry.line):
        if len(entry.lines) > _MAX_LINES:
            raise InputError(f"the dual is beyond the limit of {_MAX_LINES} lines")
        lines = rewritten(respelt(with_pairs_named(entry.lines)), _NEGATED)
        program, places = read_placed(lines, objective=False)
        if max(len(program.rows), len(program.variables)) > _MAX_WRITTEN:
            raise InputError(f"the dual is beyond the limit of {_MAX_WRITTEN} rows or variables")
    if not program.has_objective:
        raise InputError("the dual has no objective; begin with 'max' or 'min'", lines[0].number)
    return WrittenDual(program, places, lines)
