"""Reading and writing tableaux, with or without header, labels, z column and ruled lines."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from coursekit.errors import InputError, located, quoted
from coursekit.lp.tableau import Tableau
from coursekit.notation.conventions import Notation
from coursekit.notation.expressions import CONSTANT, read_expression
from coursekit.notation.lines import Line
from coursekit.notation.numbers import Written, is_number, read_written, spelt, tightened, unmixed
from coursekit.notation.written import OBJECTIVE, Frame, WrittenRow, WrittenTableau

Z_COLUMN = -1  # in a list of columns; variables count from 0, and b follows them

_DECORATION = re.compile(r"\\hline|\\\\|<-+|-+>|[|;&\"\[\]()*=:↑↓]")
_RATIO_BESIDE = re.compile(r"\s\d[\d/.()]{0,20} ?[/:] ?[\d/.()]{1,20} ?= ?[\d/.,]{1,20}$")
_WITH_M = re.compile(r"[-+\d/.{}]*m[-+\d/.{}]*")
_ROW_NUMBER = re.compile(r"\(\d\)\s")
_PLAIN_ROW = re.compile(r"(?:(?:-?\d+(?:/\d+)?|-?[a-ln-y]\d*|^-?z(?= +\|)|\|)(?: +|$))+")
_RULED = re.compile(r"[-=+|_:~.,;\s]*")
_LABEL = re.compile(r"-?[^\W\d][\w'.-]*")
_RHS_NAME = re.compile(r"b'?|bi|r\.?h?\.?s\.?|value|sol\w*|const\w*|right\S*|β|xb")
_RATIO_NAME = re.compile(r"ratios?|theta|θ|quotient|q|b/a\w*|test")
_RATIO_ROW = re.compile(r"\W*(ratios?|quotients?|theta|θ)(?!\w).*(?<![a-z])\d")
_FILLER = re.compile(r"bas\w*|b\.?v\.?|var\w*|x_?b|rows?|side|hand|b")


class Header(NamedTuple):
    columns: tuple[int, ...]
    has_ratios: bool  # whatever follows the columns is working, not part of the tableau


class _RawRow(NamedTuple):
    line: int
    label: str
    values: list[Written]


def _tokens(text: str) -> list[str]:
    if _PLAIN_ROW.fullmatch(text):
        return text.replace("|", " ").split()
    if "m" in text:  # close up 3M - 2, and shield (3M-2)/4 from losing its brackets
        text = re.sub(
            r"(?<=\d)\*m",
            "m",
            re.sub(r"(?<=[m\d]) ([-+]) (?=[\d/]*m)|(?<=m) ([-+]) (?=\d)", r"\1\2", text),
        )
        text = re.sub(r"\(([^()\s]*m[^()\s]*)\)", r"{\1}", text)
    text = _RATIO_BESIDE.sub("", text)
    text = re.sub(r"(?<=[\s|;])z ?(?=[-+] ?\d\S*$)", "", text)  # a corner such as z - 48
    if re.search(r"\d[\t;] *-?\d.*[\t;]", text):
        text = unmixed(text)
    if '","' in text or ',"' in text or '",' in text:  # CSV that quotes its decimal commas
        text = " ".join(a or b for a, b in re.findall(r'"([^"]*)"|([^,"]+)', text))
    tokens = [t.strip(",") for t in tightened(_DECORATION.sub(" ", text)).split()]
    # One comma in a token is a decimal comma, unless it cannot be.
    split = (t.split(",") if "," in t and not is_number(t) else [t] for t in tokens)
    return [piece for pieces in split for piece in pieces if piece]


def _read_header(tokens: list[str], frame: Frame, notation: Notation) -> Header:
    rhs, columns, has_ratios = len(frame.variables), list[int](), False
    if "b" in frame.variables and tokens.count("b") > 1:  # a variable, and the right-hand side
        places = [k for k, token in enumerate(tokens) if token == "b"]
        tokens[places[0 if notation.rhs == "first" else -1]] = "rhs"
    for token in tokens:
        if (column := frame.column(token)) is not None:
            columns.append(column)
        elif frame.is_objective(token):
            columns.append(Z_COLUMN)
        elif _RHS_NAME.fullmatch(token):
            columns = [j for j in columns if j != rhs] + [rhs]  # an earlier B heads the basis
        elif _RATIO_NAME.fullmatch(token):
            has_ratios = True
        elif not _FILLER.fullmatch(token):
            raise InputError(f"{quoted(token)} is no column of this tableau; start remarks with #")
    for j, name in enumerate(frame.variables):
        if columns.count(j) != 1:
            problem = "twice" if j in columns else "nowhere"
            raise InputError(f"the header names {name} {problem}; {_needs(frame, notation)}")
    if rhs not in columns:
        columns.insert(0 if notation.rhs == "first" else len(columns), rhs)
    return Header(tuple(columns), has_ratios)


def _needs(frame: Frame, notation: Notation) -> str:
    names = [[*frame.variables, "b"][j] for j in column_order(len(frame.variables), notation)]
    return f"a row needs {len(names)} numbers, for {' '.join(names)}{frame.advice}"


def _is_cell(token: str) -> bool:
    return is_number(token) or _WITH_M.fullmatch(token) is not None


def _is_label(token: str) -> bool:
    return _LABEL.fullmatch(token) is not None and not _is_cell(token)


def _read_with_m(token: str) -> Written:
    if _WITH_M.fullmatch(token):
        spaced = token.replace("m", " m ").replace("{", "(").replace("}", ")")
        return Written(read_expression(spaced, big_m=True)[CONSTANT])
    return read_written(token)


def row_lines(lines: Sequence[Line]) -> list[Line]:
    """The lines that are rows of a tableau, not its header or ruling."""
    return [line for line in lines if any(map(is_number, _tokens(line.text)))]


def _read_row(number: int, tokens: list[str], header: Header | None, big_m: bool) -> _RawRow:
    labels = []
    while tokens and _is_label(tokens[0]):
        labels.append(tokens.pop(0))
    if header and header.has_ratios:
        tokens = tokens[: len(header.columns)]
    elif not labels and _is_label(tokens[-1]):
        labels.append(tokens.pop())
    return _RawRow(
        number,
        labels[0] if labels else "",
        list(map(_read_with_m if big_m else read_written, tokens)),
    )


def column_order(width: int, notation: Notation) -> list[int]:
    return [width, *range(width)] if notation.rhs == "first" else list(range(width + 1))


def column_names(tableau: Tableau) -> list[str]:
    return [*tableau.variables, "rhs" if "b" in tableau.variables else "b"]


def row_order(constraints: int, notation: Notation) -> list[int]:
    rows = list(range(constraints))
    return [constraints, *rows] if notation.objective_row == "first" else [*rows, constraints]


class TableauReader:
    """Reads one exercise's tableaux in turn: a header holds for those after it too."""

    def __init__(self, frame: Frame, notation: Notation) -> None:
        self.frame, self.notation = frame, notation
        self.header: Header | None = None
        self._header_text = ""  # most people repeat it above every tableau

    def read(self, lines: Sequence[Line], line: int) -> list[WrittenTableau]:
        """The tableau in one entry; or several, where the key between them was left out."""
        rows: list[tuple[_RawRow, Header | None]] = []
        own_header = False
        # The dual ratio test is worked in a line of its own, which is no part of the tableau.
        lines = [
            each
            for each in lines
            if not (match := _RATIO_ROW.match(each.text)) or match[1] in self.frame.variables
        ]
        if sum(text[0] == "(" and bool(_ROW_NUMBER.match(text)) for _, text in lines) > 1:
            lines = [Line(n, text[4:] if _ROW_NUMBER.match(text) else text) for n, text in lines]
        for number, text in lines:
            if text == self._header_text:
                own_header = True
                continue
            if _RULED.fullmatch(text) or not (tokens := _tokens(text)):
                continue
            with located(number):
                if any(map(is_number, tokens)):
                    rows.append(
                        (_read_row(number, tokens, self.header, self.frame.big_m), self.header)
                    )
                elif self._is_header(tokens):
                    self.header, own_header = _read_header(tokens, self.frame, self.notation), True
                    self._header_text = text
                else:
                    raise InputError(f"{quoted(text)} is no row of a tableau; start remarks with #")
        size = self.frame.constraints + 1
        if len(rows) % size:
            raise InputError(
                f"this tableau has {len(rows)} rows but needs {size}: "
                "one for each constraint, and the objective row",
                line,
            )
        return [
            self._assemble([row for row, _ in rows[k : k + size]], rows[k][1], own_header, line)
            for k in range(0, len(rows), size)
        ]

    def _is_header(self, tokens: list[str]) -> bool:
        named = sum(self.frame.column(token) is not None for token in tokens)
        return named >= min(len(self.frame.variables), 3) or named == len(tokens)

    def _assemble(
        self, rows: list[_RawRow], header: Header | None, own_header: bool, line: int
    ) -> WrittenTableau:
        top = self._objective_index(rows)
        columns = self._columns(rows, top, header, own_header)
        for row in rows:
            if len(row.values) != len(columns):
                needs = _needs(self.frame, self.notation)
                if len(columns) > len(self.frame.variables) + 1:
                    needs += ", and one for the z column"
                raise InputError(f"this row has {len(row.values)} numbers, but {needs}", row.line)
        places = [columns.index(j) for j in range(len(self.frame.variables) + 1)]
        z_place = columns.index(Z_COLUMN) if Z_COLUMN in columns else None
        done = [self._internal(row, k == top, places, z_place) for k, row in enumerate(rows)]
        objective = done.pop(top)
        return WrittenTableau(line, self.notation, tuple(done), objective)

    def _objective_index(self, rows: list[_RawRow]) -> int:
        named = [k for k, row in enumerate(rows) if self.frame.is_objective(row.label)]
        if len(named) > 1:
            raise InputError("this tableau has a second objective row", rows[named[1]].line)
        unnamed = [k for k, row in enumerate(rows) if self.frame.column(row.label) is None]
        for found in (named, unnamed):
            if len(found) == 1:
                return found[0]
        return 0 if self.notation.objective_row == "first" else len(rows) - 1

    def _columns(
        self, rows: list[_RawRow], top: int, header: Header | None, own_header: bool
    ) -> list[int]:
        lengths = sorted(len(row.values) for row in rows)
        usual = lengths[(len(rows) - 1) // 2]
        if header and (own_header or len(header.columns) == usual):
            return list(header.columns)
        columns = column_order(len(self.frame.variables), self.notation)
        if header:
            columns = [j for j in header.columns if j != Z_COLUMN]
        if not lengths[0] == lengths[-1] == len(columns) + 1:
            return columns

        def misfit(place: int) -> int:
            return sum(abs(row.values[place].value) != (k == top) for k, row in enumerate(rows))

        inside = 1 if columns[0] == len(self.frame.variables) else len(columns) - 1
        place = min([inside, 0, len(columns)], key=misfit)
        if misfit(place) <= 1:  # otherwise it is no z column, and the rows are simply too long
            columns.insert(place, Z_COLUMN)
        return columns

    def _internal(
        self, row: _RawRow, is_objective: bool, places: list[int], z_place: int | None
    ) -> WrittenRow:
        values, decimals = zip(*map(row.values.__getitem__, places), strict=True)
        cells = list(values)
        label: str | None = OBJECTIVE
        if is_objective:
            if self.notation.sign(True, False) < 0:
                cells[:-1] = [-cell for cell in cells[:-1]]
            if self.notation.sign(True, True) < 0:
                cells[-1] = -cells[-1]
        else:
            column = self.frame.column(row.label)
            label = None if column is None else self.frame.variables[column]
        z_entry = None if z_place is None else row.values[z_place].value
        return WrittenRow(row.line, label, tuple(cells), decimals, z_entry)


def write_tableau(tableau: Tableau, notation: Notation, objective: str = "z") -> str:
    m, width = len(tableau.basis), len(tableau.variables)
    columns = column_order(width, notation)
    table = [["", *(column_names(tableau)[j] for j in columns)]]
    for i in row_order(m, notation):
        cells = [notation.sign(i == m, j == width) * tableau.cells[i][j] for j in columns]
        table.append(
            [tableau.variables[tableau.basis[i]] if i < m else objective, *map(spelt, cells)]
        )
    sizes = [max(map(len, column)) for column in zip(*table, strict=True)]
    lines = []
    for row in table:
        label, *rest = (text.rjust(size) for text, size in zip(row, sizes, strict=True))
        rest.insert(1 if notation.rhs == "first" else width, "|")
        lines.append(f"{label} | {'  '.join(rest).replace('  |  ', ' | ')}")
    return "\n".join(lines)
