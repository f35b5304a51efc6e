"""Programs as they are written on paper."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from coursekit.errors import InputError, closest, located, quoted
from coursekit.lp.program import ONE, ZERO, Program, Relation, Row, Sense, Sign
from coursekit.notation.expressions import (
    CONSTANT,
    NAME,
    Terms,
    difference,
    read_expression,
    write_expression,
)
from coursekit.notation.lines import Line, lines_of
from coursekit.notation.names import MAX_SIZE, in_order, meant, name_list, stem_and_number
from coursekit.notation.spellings import respelt

MAX_ROW_LENGTH = 50_000  # where it runs on over several lines

_OBJECTIVE = re.compile(
    rf"(?:{NAME}\s*[:=]\s*)?(max|min)(?:imi[sz]e|imum|imiere)?\b[.:!]?\s*"
    rf"(?:{NAME}(?:\([\w, ]*\))?\s*[:=])?(.*)"
)
_SUBJECT_TO = re.compile(r"(?:\bs\.\s?t\b\.?|^st\b\.?|\bsubject to\b|\bsuch that\b|\bu\.d\.n\.):?")
_PLAIN_ROW = re.compile(r"(-?(?:\d+ )?x\d+(?: [-+] (?:\d+ )?x\d+)*) ([<>]?=) (-?\d+)")
_ROW_NAME = re.compile(r"([^\W\d][\w -]{0,39}?)\s*:")
_ROW_NUMBER = re.compile(r"\((\d{1,4})\)\s+(?=\w|-\S)(?!.*[-+] \(-?\d+\))")
_WORDS = {
    "free": r"free|urs|unrestricted(?: in sign)?|in r",
    "integer": r"integers?|integral|int|in z",
    "binary": r"binary|bin|in \{\s*0\s*[,;]\s*1\s*\}",
}
_DECLARATION = re.compile(
    r"\s(?:(?:and|is|are) )?(?:" + "|".join(f"(?P<{k}>{v})" for k, v in _WORDS.items()) + ")$"
)


class Places(NamedTuple):
    """The line on which each part of a program stands."""

    objective: int
    rows: Sequence[int]
    signs: Mapping[str, int]  # of the variables whose sign is declared


@dataclass
class _Draft:
    most: int  # rows, and variables
    sense: Sense | None = None
    objective: Terms = field(default_factory=dict)
    rows: list[tuple[Terms, Relation, str]] = field(default_factory=list)
    declared: list[tuple[list[str], str]] = field(default_factory=list)
    numbered: int = 0
    mentions: int = 0  # of variables in declarations

    def read(self, text: str) -> None:
        if match := _OBJECTIVE.fullmatch(text):
            if self.sense:
                raise InputError("the program has a second objective")
            if re.search(r"\(-?\d+\)", text):  # coefficients stand in brackets here
                self.numbered = -2
            self.sense, self.objective = Sense(match[1]), read_expression(match[2], large=True)
            _check_size(len(self.objective) - 1, self.most)
            return
        if match := _PLAIN_ROW.fullmatch(text):
            self.read_relation(match[1], match[2], match[3], "")
            _check_size(len(self.rows), self.most)
            return
        name = ""
        if match := _ROW_NAME.match(text):
            name, text = match[1], text[match.end() :].strip()
        # (2) numbers a row only after a (1); elsewhere it is a coefficient in brackets.
        elif (match := _ROW_NUMBER.match(text)) and int(match[1]) == self.numbered + 1:
            self.numbered, text = self.numbered + 1, text[match.end() :]
        for statement in _statements(text):
            self.read_statement(statement, name)

    def read_statement(self, text: str, name: str) -> None:
        word = _DECLARATION.search(" " + text)
        if word:
            text = text[: word.start()].rstrip(" ,")
        sides = [side.strip() for side in re.split(r"(<=|>=|=|<|>)", text)]
        if word:
            # A bare "integer" speaks of the variables declared just before it.
            before = self.declared[-1][0] if self.declared and not text else None
            names = before or next(filter(None, map(name_list, sides[::2])), None)
            if not names:
                raise InputError(f"name the variables that are {word.lastgroup}, as in 'x1, x2'")
            self.declare(names, word.lastgroup or "")
        elif len(sides) == 1:
            raise _not_a_row(text)
        for k in range(1, len(sides), 2):
            self.read_relation(sides[k - 1], sides[k], sides[k + 1], name)
            _check_size(len(self.rows), self.most)

    def declare(self, names: list[str], word: str) -> None:
        self.declared.append((names, word))
        self.mentions += len(names)
        if self.mentions > 10 * self.most:
            raise InputError(f"the program is beyond the limit of {10 * self.most} declarations")

    def read_relation(self, left: str, symbol: str, right: str, name: str) -> None:
        if symbol in ("<", ">"):
            raise InputError(f"a linear program has no strict inequalities; write {symbol}=")
        relation = Relation(symbol)
        if len(name_list(right) or []) > (0 if left == "0" else 1):
            left, relation, right = right, relation.reversed, left
        names = name_list(left)
        if names and right == "0" and relation is not Relation.EQ:
            self.declare(names, f"{relation} 0")
            return
        bound = read_expression(right, large=True)
        for terms in [{v: ONE} for v in names] if names else [read_expression(left, large=True)]:
            if set(terms) == {CONSTANT} and set(bound) != {CONSTANT}:  # 2 <= x1 is x1 >= 2
                self.rows.append((difference(bound, terms), relation.reversed, name))
            else:
                self.rows.append((difference(terms, bound), relation, name))


def _not_a_row(text: str) -> InputError:
    words = text.split()
    guess = closest(words[0], ["maximize", "minimize", "max", "min"]) if words else None
    guess = guess or (closest(words[-1], _WORDS, 0.7) if words else None)
    advice = f"; did you mean '{guess}'?" if guess else ""
    return InputError(f"{quoted(text)} is no objective, row or declaration{advice}")


def _statements(text: str) -> Iterator[str]:
    """Split `x1 >= 0, x2 free` in two, but not `x1, x2 >= 0` or `x1 <= 2,5`."""
    pending = ""
    for piece in re.split(r"(?<!\d),(?![^{]*\})|,(?!\s?\d+\s?\})(?!\d)", text):
        pending = f"{pending},{piece}" if pending else piece
        if re.search("[<>=]", piece) or _DECLARATION.search(" " + piece.strip()):
            yield pending.strip()
            pending = ""
    if pending.strip():
        yield pending.strip()


def _check_size(size: int, most: int) -> None:
    if size > most:
        raise InputError(f"the program is beyond the limit of {most} rows or variables")


def _finish(draft: _Draft, most: int) -> Program:
    mentions = [[v for v in terms if v] for terms in (draft.objective, *(r[0] for r in draft.rows))]
    used = list(dict.fromkeys(name for names in mentions for name in names))
    _check_size(len(used), most)
    declared: dict[str, set[str]] = {word: set() for word in (*Sign, "integer", "binary")}
    for names, word in draft.declared:
        mentions.append(meant(names, used))
        declared[word].update(mentions[-1])
    variables = in_order(mentions)
    if not variables:
        raise InputError("the program has no variables")
    _check_size(len(variables), most)
    lower, upper = declared[Sign.NONNEGATIVE] | declared["binary"], declared[Sign.NONPOSITIVE]
    # Declarations add up: a variable with both signs is 0, which takes a row to say.
    fixed = [({v: ONE}, Relation.LE, "") for v in variables if v in lower and v in upper]
    return Program(
        draft.sense or Sense.MAX,
        variables,
        tuple(draft.objective.get(v, ZERO) for v in variables),
        tuple(
            Row(tuple(terms.get(v, ZERO) for v in variables), relation, -terms.get("", ZERO), name)
            for terms, relation, name in draft.rows + fixed
        ),
        tuple(
            Sign.NONNEGATIVE if v in lower else Sign.NONPOSITIVE if v in upper else Sign.FREE
            for v in variables
        ),
        draft.objective.get(CONSTANT, ZERO),
        frozenset(declared["integer"] | declared["binary"]),
        frozenset(declared["binary"]),
        draft.sense is not None,
        tuple(v for v in variables if v not in lower | upper | declared[Sign.FREE]),
    )


def _joined(lines: Sequence[Line]) -> list[Line]:
    """One statement a line: split at `;` and `s.t.`, and join lines that plainly run on."""
    result: list[Line] = []
    for number, text in lines:
        for piece in re.split(r";(?!\s?1\s?\})", _SUBJECT_TO.sub(";", " ".join(text.split()))):
            if not (piece := piece.strip(" ,")):
                continue
            before = result[-1].text if result else "."
            bare_sense = (match := _OBJECTIVE.fullmatch(before)) and not match[2]
            if before[-1] == "=" and "=" in piece and not _OBJECTIVE.fullmatch(before):
                raise InputError(f"{quoted(before)} has no right-hand side", result[-1].number)
            if bare_sense or before[-1] in "+-=" or piece.startswith(("<=", ">=", "=")):
                first = result.pop() if result else Line(number, "")
                if len(first.text) > MAX_ROW_LENGTH:
                    cause = f"the row is beyond the limit of {MAX_ROW_LENGTH} characters"
                    raise InputError(cause, first.number)
                result.append(Line(first.number, f"{first.text} {piece}"))
            else:
                result.append(Line(number, piece))
    return result


def read_placed(
    lines: Sequence[Line], objective: bool = True, most: int = MAX_SIZE
) -> tuple[Program, Places]:
    """Read normalised lines. A bare system is accepted only if no `objective` is required."""
    if not lines:
        raise InputError("the program is empty")
    if len(lines) > (most_lines := 10 * most):
        cause = f"the program is beyond the limit of {most_lines} lines"
        raise InputError(cause, lines[most_lines].number)
    draft, head, rows, declared = _Draft(most), lines[0].number, list[int](), list[int]()
    for number, text in _joined(respelt(lines)):
        before = draft.sense
        with located(number):
            draft.read(text)
        head = head if draft.sense is before else number
        rows += [number] * (len(draft.rows) - len(rows))
        declared += [number] * (len(draft.declared) - len(declared))
    with located(lines[0].number):
        if objective and draft.sense is None:
            raise InputError("the program has no objective; begin with 'max ...' or 'min ...'")
        program = _finish(draft, most)
    signs: dict[str, int] = {}
    for (names, word), number in zip(draft.declared, declared, strict=True):
        for name in meant(names, program.variables) if word != "integer" else ():
            signs.setdefault(name, number)
    rows += [lines[-1].number] * (len(program.rows) - len(rows))  # for variables with both signs
    return program, Places(head, rows, signs)


def read_program(lines: Sequence[Line], objective: bool = True, most: int = MAX_SIZE) -> Program:
    return read_placed(lines, objective, most)[0]


def parse_program(text: str, objective: bool = True) -> Program:
    return read_program(lines_of(text), objective)


def write_row(variables: Sequence[str], row: Row) -> str:
    left = write_expression(zip(variables, row.coefficients, strict=True))
    if left in variables and row.rhs == 0 and row.relation is not Relation.EQ:
        left = f"1 {left}"  # or it would be read as a declaration
    return f"{left} {row.relation} {row.rhs}"


def declarations(program: Program) -> list[tuple[list[str], str]]:
    """The variables of each sign, then the integer and the binary ones."""
    signs = dict(zip(program.variables, program.signs, strict=True))
    others = [v for v in program.variables if v not in program.binaries]
    groups = [([v for v in others if signs[v] is sign], str(sign)) for sign in Sign]
    groups.append(([v for v in others if v in program.integers], "integer"))
    groups.append(([v for v in program.variables if v in program.binaries], "binary"))
    return [(names, word) for names, word in groups if names]


def write_program(program: Program) -> str:
    """Text that reads back as the same program."""
    variables, lines = program.variables, []
    # Unnumbered names get their order from the first line that has them all.
    ordered = all(stem_and_number(a)[0] == stem_and_number(b)[0] for a, b in pairwise(variables))
    if program.has_objective:
        terms = [*zip(variables, program.costs, strict=True), (CONSTANT, program.constant)]
        lines.append(f"{program.sense} {write_expression(terms, zeros=not ordered)}")
    for k, row in enumerate(program.rows):
        text = write_row(variables, row)
        if k == 0 and not ordered and not program.has_objective:
            left = write_expression(zip(variables, row.coefficients, strict=True), zeros=True)
            text = f"{left} {row.relation} {row.rhs}"
        lines.append(f"{row.name}: {text}" if row.name else text)
    lines += [f"{', '.join(names)} {word}" for names, word in declarations(program)]
    return "\n".join(lines)
