"""Answers in words: feasible or not, optimal or not, and lists of rows."""

import re
from enum import StrEnum

from coursekit.errors import InputError, quoted
from coursekit.lp.program import ZERO, Program
from coursekit.notation.expressions import CONSTANT, difference, read_expression

_NOT = r"(?:\bnot|\bnon|n't|\bcannot|\bnicht|\bno)[- _]?(?:(?:an?|the|be) ){0,2}"
_INFEASIBLE = re.compile(
    rf"(?<!not )[iu]nfeasible|{_NOT}(?:feasible|solvable|consistent|solution|zul)"
    r"|unsolvable|inconsistent|unzul|(?<!not )(?<!non-)\bempty"
)
_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth")
_NUMERALS = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii")
_CHAIN = re.compile(r"\b((?:[a-z]\d+ ?= ?){2,})0(?![\d./])")  # s1 = s2 = 0
_FILLERS = r"\b(?:rows?|constraints?|equations?|and|the|only|are|is|tight|active|binding|no\.)"


class Verdict(StrEnum):
    OPTIMAL = "optimal"
    NOT_OPTIMAL = "not optimal"
    INFEASIBLE = "infeasible"  # and so not optimal


def read_feasible(text: str) -> bool:
    """Whether a system is said to have a solution. A reason may follow."""
    text = re.split(r"(?<=\w),? (?:since|because)\b", text)[0]
    denied = bool(_INFEASIBLE.search(text) or re.match(r"(?:no|false)\b", text))
    affirmed = r"feasible|solvable|consistent|has a solution|zul|^yes\b|^true\b|no[nt][- ]?empty"
    if denied == bool(re.search(affirmed, _INFEASIBLE.sub("", text))):
        raise InputError(f"cannot tell what {quoted(text)} says; write feasible or infeasible")
    return not denied


def read_verdict(text: str) -> Verdict:
    """What is said of a point. A reason may follow, as in 'not optimal, y is infeasible'."""
    denial = rf"{_NOT}optim|sub-?optim|^no\b(?! (?!since|because)\w)|^false\b"
    denied = re.search(denial, text)
    affirmed = re.search(r"optim|^opt\b|^yes\b|^true\b", re.sub(denial, "", text))
    # Once the dual is mentioned, it is the dual that is called infeasible.
    broken = _INFEASIBLE.search(text) and not re.search(r"dual|\by\d*\b|solution", text)
    if affirmed and (denied or broken):
        is_reason = denied and not re.search(r"\bor\b|/|^optim|^yes", text)
        if not is_reason:
            raise InputError(f"the verdict {quoted(text)} says two things")
    if not (affirmed or denied or broken):
        raise InputError(f"cannot tell what {quoted(text)} says; write optimal or not optimal")
    return Verdict.INFEASIBLE if broken else Verdict.NOT_OPTIMAL if denied else Verdict.OPTIMAL


def mentioned_rows(text: str, program: Program) -> set[int]:
    """The rows that a sentence speaks of, as in 'it breaks row 2'."""
    lists = re.findall(r"(?:rows?|constraints?|\(|feasible\W) ?(\d{1,4}(?:(?:, ?| and )\d)*)", text)
    found = {int(number) - 1 for listed in lists for number in re.findall(r"\d+", listed)}
    words = re.findall(r"\w+", text)
    found |= {i for i, word in enumerate(_ORDINALS) if word in words}
    return found | {i for i, row in enumerate(program.rows) if row.name in words}


def read_rows(text: str, program: Program) -> frozenset[int]:
    """Rows by number, name or slack, or written out. Sign conditions among them are passed over."""
    m, n = len(program.rows), len(program.variables)
    if re.fullmatch(r"(?:none|no rows?|-+|∅|\{ ?\}|\[ ?\]|empty|0)\.?", text):
        return frozenset()
    if re.fullmatch(r"(?:all|both)(?: rows| of them)?\.?", text):
        return frozenset(range(m))
    flags = re.findall(r"\w+", text)
    yes, no = {"yes", "true", "tight", "1"}, {"no", "false", "slack", "0"}
    if len(flags) == m > 1 and set(flags) <= yes | no:
        return frozenset(i for i, flag in enumerate(flags) if flag in yes)
    labels: dict[str, int | None] = dict(zip(_ORDINALS[:m], range(m), strict=False))
    labels |= zip(_NUMERALS, range(m), strict=False)
    labels |= {f"{stem}{i + 1}": i for stem in ("", "r", "c", "s", "w", "y") for i in range(m)}
    if all(re.fullmatch(r"x\d+", name) for name in program.variables):
        labels |= {f"x{n + i + 1}": i for i in range(m)}
    labels |= dict.fromkeys(program.variables)
    labels |= {row.name: i for i, row in enumerate(program.rows) if row.name}
    found: list[int | None] = []
    text = re.sub(r"(?<=\d)(?:st|nd|rd|th)\b", "", text)
    text = _CHAIN.sub(lambda chain: chain[1].replace("=", ","), text)
    for piece in re.split(r"[,;]|\band\b", text):
        piece = re.sub(r"^(\w+) ?[<>]?= ?0$", r"\1", piece.strip(" .{}[]"))
        if piece in labels:
            found.append(labels[piece])
        elif "=" in piece:
            found += _written_out(piece, program)
        else:
            piece = re.sub(r"\b(\d\d?) ?(?:-|to|\.\.+) ?(\d\d?)\b", _spelt_out, piece)
            for word in re.findall(r"[^\s()&.]+", re.sub(_FILLERS + r"(?![a-z])", " ", piece)):
                if word not in labels:
                    raise InputError(f"{quoted(word)} is no row; give numbers from 1 to {m}")
                found.append(labels[word])
    return frozenset(i for i in found if i is not None)


def _spelt_out(span: re.Match[str]) -> str:
    low, high = sorted(map(int, span.groups()))
    return " ".join(map(str, range(low, high + 1)))


def _written_out(text: str, program: Program) -> list[int]:
    left, right = map(read_expression, re.split("[<>]?=", text, maxsplit=1))
    terms = difference(left, right)
    written = (tuple(terms.get(v, ZERO) for v in program.variables), -terms.get(CONSTANT, ZERO))
    found = [i for i, row in enumerate(program.rows) if (row.coefficients, row.rhs) == written]
    if not found:
        raise InputError(f"{quoted(text)} is no row of the problem; give the rows by number")
    return found
