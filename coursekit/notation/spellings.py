"""The ways in which books and students spell a program, rewritten into the one that is parsed."""

import re
from collections.abc import Sequence

from coursekit.notation.expressions import NAME
from coursekit.notation.lines import Line

_STEM = r"[^\W\d_]\w*"
_PART = {"+": "p", "-": "n"}
_LIST = rf"{NAME}(?:, ?(?:{NAME}|\.\.\.))+"
_NOTATION = (
    (r"^\((?:d|p|lp|dual|primal)\):?\s*(?=-?\s*(?:max|min)|$)", ""),
    (r"^(.*?)\s*->\s*(max|min)\w*!?$", r"\2 \1"),
    (r"^(max|min)_(?:[a-z]|\{[a-z]\})\s(?!\s*[-+]\s|.*[<>]=)", r"\1 "),
    (r"^((?:max|min)\w*:?\s+[a-z])\^?\*\s*=", r"\1 ="),
    (r"^(max|min)\s*\{([^{}:|<>=]*)\}$", r"\1 \2"),
    (rf"^(?:with|where)\s+(?={NAME})", ""),
    (rf"-\s?inf\w*\s?<=?\s?({NAME})\s?<=?\s?\+?inf\w*", r"\1 free"),
    (r"(?<=\d)\s?(?::\s?free|\(free\))(?=\s*(?:[,;]|$))", " free"),
    (r"(?<=\w) (?:unconstrained|arbitrary|real|frei|u\.r\.s\.?)(?=\s*(?:[,;]|$))", " free"),
    (r"(?<=\w) (?:is |are )?non-?negative(?=\s*(?:[,;]|$))", " >= 0"),
    (r"(?<=\w) (?:is |are )?non-?positive(?=\s*(?:[,;]|$))", " <= 0"),
    # Both bounds hold for the whole list, though a comma elsewhere ends a statement.
    (rf"^(-?\d+) ?<= ?({_LIST}) ?<= ?(\d+)(?=$|;|,? (?:and )?int)", r"\2 >= \1; \2 <= \3"),
    (rf"^0 ?<= ?({_LIST})$", r"\1 >= 0"),
    # Sign conditions side by side: in y1 >= 0 y2 <= 0 the first 0 is no coefficient.
    (rf"(?<=[<>]=)\s*0\s+(?:and\s+)?(?={NAME}(?:\s*[<>]=|\s*,|\s+(?:free|urs|unre)))", " 0, "),
)
_PAIRS = (
    (r"\^(?:\+|\{\+\})", "p"),
    (r"\^(?:-|\{-\})", "n"),
    (r"(?<=[^\W\d_])('+)_?(\d+)", r"\2\1"),
    (r"(?<=\w)(?:''|\")", "b'"),
)
_TERMS = r"-?(?:[\d/]+ )?x\d+(?: [-+] (?:[\d/]+ )?x\d+)*"
_AS_WE_WRITE = re.compile(
    rf"(?:max|min) {_TERMS}|{_TERMS} [<>]?= -?[\d/]+"
    r"|x\d+(?:, x\d+)* (?:[<>]= 0|free|integer|binary)"
)
_TAG = re.compile(r"(?<=\d)\s+[(\[](?:for )?([a-z]\d+)[)\]]$")


def rewritten(lines: Sequence[Line], rules: Sequence[tuple[str, str]]) -> list[Line]:
    """The lines with each pattern replaced, in order."""
    for pattern, replacement in rules:
        compiled = re.compile(pattern)
        lines = [Line(number, compiled.sub(replacement, text)) for number, text in lines]
    return list(lines)


def _untagged(lines: Sequence[Line]) -> list[Line]:
    """In `y1 + y2 >= 3 (x1)` the bracket labels the row, unless x1 is a variable elsewhere."""
    bare = [Line(n, _TAG.sub("", text) if "=" in text else text) for n, text in lines]
    used = set(re.findall(NAME, " ".join(line.text for line in bare)))
    tags = (_TAG.search(line.text) for line in lines)
    return [
        line if tag and tag[1] in used else short
        for line, short, tag in zip(lines, bare, tags, strict=True)
    ]


def respelt(lines: Sequence[Line]) -> list[Line]:
    if all(_AS_WE_WRITE.fullmatch(line.text) for line in lines):
        return list(lines)  # and none of the patterns need be compiled
    if any(re.search(r"(?<![\w.])e\d", line.text) for line in lines):  # so 2e1 is 2 e1, not 20
        lines = rewritten(lines, [(r"(?<=\d)(?=e\d)", " ")])
    return rewritten(_untagged(lines), _NOTATION)


def with_pairs_named(lines: Sequence[Line]) -> list[Line]:
    """y3^+ is y3p. So is y3+, if y3+ or y3- stands somewhere with no term after it."""
    whole = "\n".join(line.text for line in lines)
    split = set(re.findall(rf"(?<![^\W\d])({_STEM})[+-] ?(?:,|[<>]?=)", whole))
    signed = re.compile(rf"(?<![^\W\d])({_STEM})([+-])")

    def named(match: re.Match[str]) -> str:
        return match[1] + _PART[match[2]] if match[1] in split else match[0]

    return rewritten([Line(number, signed.sub(named, text)) for number, text in lines], _PAIRS)
