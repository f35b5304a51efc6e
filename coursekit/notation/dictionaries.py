"""Reading and writing dictionaries: `x3 = 5 - x1 + 2 x2`, and a line for z."""

import re
from collections.abc import Sequence

from coursekit.errors import InputError, located, quoted, unknown
from coursekit.lp.program import ZERO
from coursekit.lp.tableau import Tableau
from coursekit.notation.conventions import Notation
from coursekit.notation.expressions import CONSTANT, read_expression, write_expression
from coursekit.notation.lines import Line
from coursekit.notation.tableaux import row_order
from coursekit.notation.written import OBJECTIVE, Frame, WrittenRow, WrittenTableau

_RULED = re.compile(r"[-=+|_~\s]*")
_DECIMAL = re.compile(r"(?<![\w/])\d*[.,](\d+)\s?\*?\s?([^\W\d]\w*)?")


def _column(name: str, frame: Frame) -> int:
    column = len(frame.variables) if name == CONSTANT else frame.column(name)
    if column is None:
        error = unknown("variable", name, frame.variables)
        raise InputError(error.cause + frame.advice)
    return column


def _read_equation(number: int, text: str, frame: Frame, notation: Notation) -> WrittenRow:
    left, equals, right = text.strip(" \t,;|").partition("=")
    if not equals or "=" in right or left.endswith(("<", ">")):
        raise InputError(f"{quoted(text)} is no line of a dictionary, such as 'x3 = 5 - x1'")
    right = re.sub(r"(?<=\d)(?=e\d)", " ", right)  # 2e1 is twice an excess variable
    width = len(frame.variables)
    cells, places = [ZERO] * (width + 1), [0] * (width + 1)
    is_objective = frame.is_objective(re.sub(r"^\s*(?:max|min)\w*\s+(?=\S)|[\s()]", "", left))
    for name, value in read_expression(right, big_m=frame.big_m and is_objective).items():
        cells[_column(name, frame)] += notation.sign(is_objective, name == CONSTANT) * value
    for digits, name in _DECIMAL.findall(right):
        if name == CONSTANT or frame.column(name) is not None:
            places[_column(name, frame)] = len(digits)
    if is_objective:
        return WrittenRow(number, OBJECTIVE, tuple(cells), tuple(places))
    basic = read_expression(left)
    if len(basic) != 1 or CONSTANT in basic:
        raise InputError(f"the left side of {quoted(text)} must be one basic variable")
    ((name, value),) = basic.items()
    cells[_column(name, frame)] += value
    return WrittenRow(number, frame.variables[_column(name, frame)], tuple(cells), tuple(places))


def read_dictionaries(
    lines: Sequence[Line], line: int, frame: Frame, notation: Notation
) -> list[WrittenTableau]:
    """The dictionary in one entry; or several, where the key between them was left out."""
    rows = []
    for number, text in lines:
        if not _RULED.fullmatch(text):
            with located(number):
                pieces = filter(str.strip, text.split(";"))
                rows += [_read_equation(number, piece, frame, notation) for piece in pieces]
    size, result = frame.constraints + 1, []
    for k in range(0, len(rows), size):
        group = rows[k : k + size]
        objectives = [row for row in group if row.label == OBJECTIVE]
        if len(group) < size or len(objectives) != 1:
            raise InputError(
                f"this dictionary needs {size} lines: one for each constraint, and one for z", line
            )
        constraints = tuple(row for row in group if row.label != OBJECTIVE)
        result.append(WrittenTableau(line, notation, constraints, objectives[0]))
    return result


def write_dictionary(tableau: Tableau, notation: Notation, objective: str = "z") -> str:
    m, lines = len(tableau.basis), []
    for i in row_order(m, notation):
        *cells, constant = tableau.cells[i]
        left, terms = objective, [(CONSTANT, notation.sign(i == m, True) * constant)]
        for j, (name, cell) in enumerate(zip(tableau.variables, cells, strict=True)):
            if i < m and j == tableau.basis[i]:
                left = write_expression([(name, cell)], zeros=True)
            else:
                terms.append((name, notation.sign(i == m, False) * cell))
        lines.append(f"{left} = {write_expression(terms)}")
    return "\n".join(lines)
