"""Reading the CPLEX LP format."""

import re
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from coursekit.errors import InputError, quoted
from coursekit.lp.program import ONE, ZERO, Relation, Sense
from coursekit.notation.models import DECIMAL, Loaded, Model, number

SENSE = r"(?:max|min)(?:imi[sz]e|imum)?"
SECTIONS = {
    "rows": r"subject\s+to|such\s+that|s\.t\.|st\.?",
    "bounds": r"bounds?",
    "general": r"generals?|gen|integers?|int",
    "binary": r"binary|binaries|bin",
    "unsupported": r"semi-continuous|semis?|sos|lazy\s+constraints|user\s+cuts",
    "end": r"end",
}
# A keyword starts a line. Before a colon or a relation, the same word is a name.
_SECTION = re.compile(
    r"\s*(?:"
    + "|".join(f"(?P<{kind}>{words})" for kind, words in SECTIONS.items())
    + r")(?:\s*:?\s*$|\s(?!\s*(?:[:<>=]|free\b)))",
    re.IGNORECASE,
)
_TOKEN = re.compile(
    rf"(?P<number>{DECIMAL})|(?P<relation><=|>=|=<|=>|[<>=])|(?P<sign>[-+])|(?P<colon>:)"
    r"|(?P<name>(?:[^\W\d]|[!\"#$%&(),?@`'{}|~](?=\w))(?:,?[\w!\"#$%&().?@`'{}|~\[\]])*)"
    r"|(?P<other>\S)"
)
_ADVICE = {
    "*": "write a product as '3 x'",
    "/": "the LP format has no fractions",
    "[": "quadratic terms are not supported",
    "^": "quadratic terms are not supported",
    ";": "the CPLEX LP format has no semicolons",
    ",": "the LP format has no lists and no decimal commas",
}


class Token(NamedTuple):
    kind: str
    text: str
    line: int


def read_lp(text: str, first: int = 1) -> Loaded:
    reader = _Reader(list(_tokens(text, first)))
    try:
        return reader.read()
    except InputError as error:
        raise InputError(error.cause, error.line or reader.model.line) from None


def _tokens(text: str, first: int) -> Iterator[Token]:
    last = first
    for place, whole in enumerate(text.split("\n"), first):
        line = whole.partition("\\")[0].strip()
        last = place if line else last
        if match := _SECTION.match(line):
            yield Token(match.lastgroup or "", match[0].strip(), place)
            line = line[match.end() :]
        for match in _TOKEN.finditer(line):
            if match.lastgroup == "other":
                advice = _ADVICE.get(match[0], "it has no meaning in the LP format")
                raise InputError(f"cannot read {quoted(match[0])}: {advice}", place)
            yield Token(match.lastgroup or "", match[0], place)
    yield Token("stop", "", last)


class _Reader:
    def __init__(self, tokens: list[Token]) -> None:
        self.tokens, self.model = tokens[::-1], Model(line=tokens[0].line)
        self.binaries: dict[str, int] = {}

    @property
    def next(self) -> Token:
        return self.tokens[-1]

    def take(self, kind: str, what: str = "") -> str:
        if self.next.kind != kind:
            raise self.expected(what)
        token = self.tokens.pop()
        self.model.line = token.line
        return token.text

    def expected(self, what: str) -> InputError:
        found = quoted(self.next.text) if self.next.text else "the end of the file"
        return InputError(f"expected {what}, but found {found}", self.next.line)

    def in_section(self) -> bool:
        return self.next.kind not in SECTIONS and self.next.kind != "stop"

    def at_label(self) -> bool:
        return self.next.kind in ("name", "number") and self.tokens[-2].kind == "colon"

    def label(self) -> str:
        if not self.at_label():
            return ""
        name = self.take(self.next.kind)
        self.take("colon")
        return name

    def read(self) -> Loaded:
        model = self.model
        self.objective()
        while (section := self.next.kind) not in ("end", "stop"):
            word = self.take(section)
            while self.in_section():
                if section == "rows":
                    self.row()
                elif section == "bounds":
                    self.bound()
                elif section == "unsupported":
                    raise InputError(f"the section {quoted(word)} is not supported")
                else:
                    name = self.take("name", "a variable")
                    if name not in model.columns:
                        model.warn("the integer {} appears in no row and no bound", name)
                    model.column(name).integer = True
                    if section == "binary":
                        self.binaries[name] = model.line
        if section == "stop":
            model.warn("the file ends without 'End'; it may be cut short")
        elif self.take("end") and self.next.kind != "stop":
            raise self.expected("nothing after 'End'")
        for name, line in self.binaries.items():
            column = model.columns[name]
            column.upper = ONE if column.upper is None else column.upper
            if (column.lower, column.upper) != (ZERO, ONE):
                cause = "the binary {} keeps its bounds, as in HiGHS; GLPK makes them 0 and 1"
                model.warn(cause, name, line)
        return model.loaded("lp")

    def objective(self) -> None:
        if not re.fullmatch(SENSE, self.next.text, re.IGNORECASE):
            raise self.expected("'Maximize' or 'Minimize'")
        self.model.sense = Sense(self.take("name")[:3].lower())
        if self.next.kind == "colon":
            self.take("colon")
        self.label()
        self.model.costs, self.model.constant = self.expression()
        if self.in_section():
            raise self.expected("+, - or 'Subject To'")
        if self.model.constant:
            self.model.warn("the objective's constant counts, as in HiGHS; GLPK refuses it")

    def sign(self) -> int:
        sign = 1
        while self.next.kind == "sign":
            sign *= -1 if self.take("sign") == "-" else 1
        return sign

    def expression(self) -> tuple[dict[str, Fraction], Fraction]:
        terms: dict[str, Fraction] = {}
        constant, more = ZERO, self.next.kind in ("sign", "number", "name")
        while more:
            value, bare = Fraction(self.sign()), self.next.kind != "number"
            if not bare:
                value *= number(self.take("number"))
            if bare or (self.next.kind == "name" and not self.at_label()):
                name = self.take("name", "a number or a variable")
                self.model.column(name)
                if name in terms:
                    self.model.warn("the terms in {} are added up; GLPK refuses a repeat", name)
                terms[name] = terms.get(name, ZERO) + value
            else:
                constant += value
            more = self.next.kind == "sign"
        return terms, constant

    def relation(self, what: str = "<=, >= or =") -> Relation:
        text = self.take("relation", what)
        if text in ("<", ">"):
            self.model.warn("{} allows equality, as in CPLEX and GLPK; HiGHS refuses it", text)
        return Relation.LE if "<" in text else Relation.GE if ">" in text else Relation.EQ

    def at_infinity(self) -> bool:
        return self.next.text.lower() in ("inf", "infinity")

    def value(self) -> Fraction:
        sign = self.sign()
        text = self.take("name" if self.at_infinity() else "number", "a number")
        return sign * self.model.limit_value(text)

    def row(self) -> None:
        model = self.model
        row = model.constraint(self.label())
        row.terms, constant = self.expression()
        relation, value = self.relation("+, -, <=, >= or ="), self.value()
        if self.next.line == model.line and self.in_section() and not self.at_label():
            raise self.expected("a new line after the number on the right")
        if constant:
            model.warn(
                "the constant {} on the left is dropped, as in HiGHS; move it to the right",
                str(constant),
            )
        if relation is not Relation.LE:
            row.lower = model.limit(value, -1)
        if relation is not Relation.GE:
            row.upper = model.limit(value, 1)

    def bound(self) -> None:
        model, limits = self.model, []
        if self.next.kind != "name" or self.at_infinity():
            value = self.value()
            limits.append((self.relation().reversed, value))
        name = self.take("name", "a variable")
        if name not in model.columns:
            model.warn("{} has a bound, but appears in no row", name)
        column = model.column(name)
        column.line = model.line
        if not limits and self.next.text.lower() == "free":
            self.take("name")
            column.lower = column.upper = None
        elif not limits or self.next.kind == "relation":
            limits.append((self.relation("<=, >=, = or 'free'"), self.value()))
        if len(limits) == 2 and {limits[0][0], limits[1][0]} != {Relation.LE, Relation.GE}:
            raise InputError("write two bounds as in '1 <= x <= 4'")
        for relation, value in limits:
            if relation is not Relation.LE:
                column.lower = model.limit(value, -1)
            if relation is not Relation.GE:
                column.upper = model.limit(value, 1)
