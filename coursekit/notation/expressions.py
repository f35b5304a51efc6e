"""Linear expressions: `3 x1 - x2/4 + 2(x3 + 1)`. Input is data, so nothing is evaluated."""

import re
from collections.abc import Iterable
from fractions import Fraction

from coursekit.errors import InputError, quoted
from coursekit.lp.big_m import M
from coursekit.lp.program import ONE
from coursekit.lp.tableau import fraction
from coursekit.notation.numbers import UNSIGNED, bracketed, unsigned

Terms = dict[str, Fraction]  # coefficients by variable, in the order written
CONSTANT = ""  # the key of the constant term
NAME = r"[^\W\d_]\w{0,39}'?"

_TOKEN = re.compile(rf"\s*(?:({UNSIGNED})|({NAME})|(\S))")
_TERM = r"(?:(?:\d{1,9} )?[w-y]\d{1,9}|\d{1,9})"
_SUM = re.compile(rf"-?{_TERM}(?: [-+] {_TERM}){{0,40}}")
_PLAIN_TERM = re.compile(r"(-?) ?(\d*) ?([a-z]\d+|)(?<=\d)")
_MAX_DEPTH = 20
_MAX_BITS = 4000


class _Reader:
    """Recursive descent. Writing two factors side by side multiplies them, from left to right."""

    def __init__(self, text: str, large: bool, big_m: bool) -> None:
        self.text, self.large, self.big_m = text, large, big_m
        self.tokens: list[tuple[str, str, str]] = _TOKEN.findall(text)[::-1]

    def fail(self, problem: str) -> InputError:
        return InputError(f"{problem} in {quoted(self.text.strip())}")

    def take(self, symbols: str) -> str:
        if self.tokens and (symbol := self.tokens[-1][2]) and symbol in symbols:
            return self.tokens.pop()[2]
        return ""

    def sum(self, depth: int) -> Terms:
        total: Terms = {}
        while True:
            for name, value in self.product(depth).items():
                total[name] = self.bounded(total[name] + value) if name in total else value
            if not self.tokens or self.tokens[-1][2] not in ("+", "-"):
                return total

    def product(self, depth: int) -> Terms:
        terms = self.factor(depth)
        while self.tokens:
            number, name, symbol = self.tokens[-1]
            if number:
                raise self.fail(f"a sign or operator is missing before {number}")
            if not name and symbol not in ("*", "/", "("):
                break
            divides = self.take("*/") == "/"
            other = self.factor(depth)
            if not divides and set(terms) == {CONSTANT}:
                terms, other = other, terms
            if set(other) != {CONSTANT}:
                raise self.fail("a sign is missing, or a term is not linear,")
            if divides and not other[CONSTANT]:
                raise self.fail("a term divides by zero")
            scale = 1 / other[CONSTANT] if divides else other[CONSTANT]
            terms = {key: self.bounded(value * scale) for key, value in terms.items()}
        return terms

    def factor(self, depth: int) -> Terms:
        negative = False
        while sign := self.take("+-"):
            negative ^= sign == "-"
        if not self.tokens:
            raise self.fail("a term is missing")
        number, name, symbol = self.tokens.pop()
        if number:
            terms = {CONSTANT: unsigned(number, self.large)}
        elif name:
            terms = {CONSTANT: Fraction(M)} if self.big_m and name == "m" else {name: ONE}
        elif symbol != "(":
            raise self.fail(f"unexpected {quoted(symbol)}")
        elif depth == _MAX_DEPTH:
            raise self.fail("brackets are nested too deeply")
        else:
            terms = self.sum(depth + 1)
            if not self.take(")"):
                raise self.fail("a bracket is not closed")
        return {key: -value for key, value in terms.items()} if negative else terms

    def bounded(self, value: Fraction) -> Fraction:
        if value.numerator.bit_length() + value.denominator.bit_length() > _MAX_BITS:
            raise self.fail("a number grows too long")
        return value


def _plain_sum(text: str) -> Terms:
    """The commonest form, without the general reader's cost."""
    terms: Terms = {}
    for sign, digits, name in _PLAIN_TERM.findall(text):
        if digits or name:
            value = fraction(int(sign + (digits or "1")), 1)
            terms[name] = terms[name] + value if name in terms else value
    return terms


def read_expression(text: str, large: bool = False, big_m: bool = False) -> Terms:
    """
    >>> read_expression("3x1/4 - 2(x2 - 1)")
    {'x1': Fraction(3, 4), 'x2': Fraction(-2, 1), '': Fraction(2, 1)}
    """
    if not text.strip():
        raise InputError("an expression is missing")
    if _SUM.fullmatch(text):
        return _plain_sum(text)
    if big_m:
        text = re.sub(r"(?<![a-z])m(?=[a-z]\d)", "m ", text)  # Ma1 is M times a1
    reader = _Reader(text, large, big_m)
    terms = reader.sum(0)
    if reader.tokens:
        raise reader.fail(f"unexpected {quoted(''.join(reader.tokens[-1]))}")
    return terms


def difference(left: Terms, right: Terms) -> Terms:
    result = dict(left)
    for name, value in right.items():
        result[name] = result[name] - value if name in result else -value
    return result


def term(value: Fraction, name: str) -> str:
    """A term without its sign."""
    return name if name and abs(value) == 1 else f"{bracketed(abs(value))} {name}".strip()


def write_expression(terms: Iterable[tuple[str, Fraction]], zeros: bool = False) -> str:
    """
    >>> write_expression([("x1", Fraction(-1)), ("x2", Fraction(3, 4)), ("", Fraction(0))])
    '-x1 + 3/4 x2'
    """
    text = ""
    for name, value in terms:
        if value or (zeros and name):
            sign = (" - " if value < 0 else " + ") if text else ("-" if value < 0 else "")
            text += sign + term(value, name)
    return text or "0"
