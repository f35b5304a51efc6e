"""Tells a program as on paper from one in the LP or MPS format, and reads any of them."""

import re

from coursekit.notation.cplex import SENSE, read_lp
from coursekit.notation.lines import lines_of
from coursekit.notation.models import Loaded
from coursekit.notation.mps import read_mps
from coursekit.notation.programs import read_program

_READERS = {"lp": read_lp, "mps": read_mps}
_LP_ONLY = {"end", "bound", "bounds", "general", "generals", "binaries"}


def format_of(text: str, suffix: str = "") -> str:
    """By the extension, or else by lines that mean nothing on paper."""
    if (name := suffix.lower().lstrip(".")) in _READERS:
        return name
    lines = [bare for line in text.lower().split("\n") if (bare := line.strip())]
    if "rows" in lines or "endata" in lines:
        return "mps"
    code = [bare for line in lines if (bare := line.partition("\\")[0].strip())]
    if code and re.match(rf"{SENSE}\b", code[0]) and _LP_ONLY.intersection(code):
        return "lp"
    return "paper"


def load_program(text: str, suffix: str = "", first: int = 1) -> Loaded:
    """`first` is the number of the text's first line."""
    if reader := _READERS.get(format_of(text, suffix)):
        return reader(text.removeprefix("\ufeff"), first)
    return Loaded(read_program(lines_of(text, first)))
