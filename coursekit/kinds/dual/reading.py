"""Reads a student's dual, with the spellings that duals bring and the line of each part."""

from coursekit.errors import InputError, located
from coursekit.kinds.shared.written_program import NEGATED, WrittenProgram, with_indices_spelt_out
from coursekit.notation.answers import Entry
from coursekit.notation.programs import read_placed
from coursekit.notation.spellings import respelt, rewritten, with_pairs_named

MAX_SIZE = 10  # rows, and variables, of a primal
_MAX_WRITTEN = 6 * MAX_SIZE  # leaves room for split pairs, slacks and sign rows
_MAX_LINES = 150


def read_dual(entry: Entry) -> WrittenProgram:
    with located(entry.line):
        if len(entry.lines) > _MAX_LINES:
            raise InputError(f"the dual is beyond the limit of {_MAX_LINES} lines")
        lines = rewritten(respelt(with_pairs_named(with_indices_spelt_out(entry.lines))), NEGATED)
        program, places = read_placed(lines, objective=False)
        if max(len(program.rows), len(program.variables)) > _MAX_WRITTEN:
            raise InputError(f"the dual is beyond the limit of {_MAX_WRITTEN} rows or variables")
    if not program.has_objective:
        raise InputError("the dual has no objective; begin with 'max' or 'min'", lines[0].number)
    return WrittenProgram(program, places, lines)
