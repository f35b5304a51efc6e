"""Numbered lines of typed mathematics, with every spelling of a symbol made the same."""

import re
import unicodedata
from fractions import Fraction
from typing import NamedTuple

from coursekit.errors import InputError

MAX_LINE_LENGTH = 20_000

_SYMBOLS = str.maketrans(
    {
        **dict.fromkeys("−–—‐‑‒―─━═", "-"),
        **dict.fromkeys("≤⩽≦", "<="),
        **dict.fromkeys("≥⩾≧", ">="),
        **dict.fromkeys("·⋅×∙∗•", "*"),
        **dict.fromkeys("⁄∕÷", "/"),
        **dict.fromkeys("│┃║¦∣", "|"),
        **dict.fromkeys("┼┌┐└┘├┤┬┴╋╬", "+"),
        **dict.fromkeys("‘’′´", "'"),
        **dict.fromkeys("“”„", '"'),
        **dict.fromkeys("\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\xad", ""),
        **{"∞": "inf", "∈": " in ", "⁺": "p", "⁻": "n", "ᵀ": "^t", "⊤": "t", "→": "->", "←": "<-"},
        **{"²": "^2", "³": "^3"},  # NFKC would turn x² into the variable x2
    }
)
_VULGAR = re.compile(r"(?:(?<![\w/.,])(\d{1,9}))?([¼-¾⅐-⅞])")
_LATEX_FRACTION = re.compile(r"\\[dt]?frac\{(-?\d+)\}\{(\d+)\}")
_SUBSCRIPT = re.compile(r"(?<=[a-z])_(?:\{(\d+)\}|(\d+))")
_GAP = re.compile(r"\s{11,}")  # longer gaps say no more, and make patterns backtrack
_RELATIONS = {"=<": "<=", "=>": ">=", "==": "=", "< =": "<=", "> =": ">="}
_RELATION = re.compile(r"=<|=>|==|[<>] =|\\([lg])eq?\b")
_PLAIN = re.compile(r"[-a-z0-9 |/+:,.()]*")  # most lines need nothing done


class Line(NamedTuple):
    number: int
    text: str


def _vulgar(match: re.Match[str]) -> str:
    part = Fraction(unicodedata.normalize("NFKC", match[2]).replace("⁄", "/"))
    return str(int(match[1] or 0) + part)


def normalise(text: str) -> str:
    """Lower-case ASCII mathematics.

    >>> normalise("½ X₁ − x_2 ≤ 1½")
    '1/2 x1 - x2 <= 3/2'
    """
    if _PLAIN.fullmatch(text) and " " * 10 not in text:
        return text
    if not text.isascii():
        text = _VULGAR.sub(_vulgar, text).translate(_SYMBOLS)
        text = unicodedata.normalize("NFKC", text).translate(_SYMBOLS)
    text = _GAP.sub(lambda gap: "\t" if "\t" in gap[0] else " " * 10, text.lower())
    if "\\" in text:
        text = _LATEX_FRACTION.sub(r"\1/\2", text)
    if "_" in text:
        text = _SUBSCRIPT.sub(lambda match: match[1] or match[2], text)
    return _RELATION.sub(lambda m: _RELATIONS.get(m[0]) or ("<=" if m[1] == "l" else ">="), text)


def split_lines(text: str) -> list[str]:
    if text.isascii() and "\r" not in text:
        return text.split("\n")
    return re.split("\r\n|[\n\r\x85\u2028\u2029]", text)


def raw_lines(text: str, first: int = 1) -> list[Line]:
    """The lines that say something, as typed, without comments and indentation."""
    lines = []
    for number, line in enumerate(split_lines(text), first):
        if content := line.replace("＃", "#").partition("#")[0].strip():
            lines.append(Line(number, content))
    return lines


def normalised(lines: list[Line] | tuple[Line, ...]) -> list[Line]:
    for number, text in lines:
        if len(text) > MAX_LINE_LENGTH:
            raise InputError(f"the line is longer than {MAX_LINE_LENGTH} characters", number)
    return [Line(number, clean) for number, text in lines if (clean := normalise(text).strip())]


def lines_of(text: str, first: int = 1) -> list[Line]:
    return normalised(raw_lines(text, first))
