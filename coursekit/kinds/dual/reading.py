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
from coursekit.notation.programs import read_program

MAX_SIZE = 10  # rows, and variables, of a primal
_MAX_WRITTEN = 6 * MAX_SIZE  # leaves room for split pairs, slacks and sign rows
_MAX_LINES = 150

_NAME = r"[^\W\d_]\w*"
_PART = {"+": "p", "-": "n"}
_SPELLINGS = (
    (r"\^(?:\+|\{\+\})", "p"),
    (r"\^(?:-|\{-\})", "n"),
    (r"(?<=[^\W\d_])('+)_?(\d+)", r"\2\1"),
    (r"(?<=\w)(?:''|\")", "b'"),
    (r"^(.*?)\s*->\s*(max|min)\w*!?$", r"\2 \1"),
    # The sign in -max f only restores the value, which marking allows for anyway.
    (r"^(?:\w+\s*=\s*)?-\s*(?=(?:max|min)(?:imi[sz]e)?\b)", ""),
    (r"^((?:max|min)\w*)\s*-\s*[a-z]\s*=", r"\1 "),
)


def _respelt(lines: Sequence[Line]) -> list[Line]:
    """y3^+ is y3p. So is y3+, if y3+ or y3- stands somewhere with no term after it."""
    text = "\n".join(line.text for line in lines)
    split = set(re.findall(rf"(?<![^\W\d])({_NAME})[+-] ?(?:,|[<>]?=)", text))

    def respell(text: str) -> str:
        text = re.sub(
            rf"(?<![^\W\d])({_NAME})([+-])",
            lambda match: match[1] + _PART[match[2]] if match[1] in split else match[0],
            text,
        )
        for pattern, replacement in _SPELLINGS:
            text = re.sub(pattern, replacement, text)
        return text

    return [Line(number, respell(text)) for number, text in lines]


@dataclass(frozen=True)
class WrittenDual:
    program: Program
    lines: Sequence[Line]

    @property
    def line(self) -> int:
        return self.lines[0].number

    @cached_property
    def _beginnings(self) -> list[tuple[int, Program]]:
        """The program up to each line. Reading it so finds the line of each part."""
        found = []
        for k, line in enumerate(self.lines, 1):
            try:
                found.append((line.number, read_program(self.lines[:k], objective=False)))
            except InputError:
                continue  # the statement runs on
        return found

    def objective_line(self) -> int:
        return next((n for n, part in self._beginnings if part.has_objective), self.line)

    def row_line(self, index: int) -> int:
        return next(n for n, part in self._beginnings if len(part.rows) > index)

    def sign_line(self, name: str) -> int:
        declared = (
            n for n, part in self._beginnings if name in {*part.variables} - {*part.undeclared}
        )
        return next(declared, self.lines[-1].number)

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
        lines = _respelt(entry.lines)
        program = read_program(lines, objective=False)
        if max(len(program.rows), len(program.variables)) > _MAX_WRITTEN:
            raise InputError(f"the dual is beyond the limit of {_MAX_WRITTEN} rows or variables")
    if not program.has_objective:
        raise InputError("the dual has no objective; begin with 'max' or 'min'", lines[0].number)
    return WrittenDual(program, lines)
