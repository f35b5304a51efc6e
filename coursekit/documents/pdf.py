"""Typst source to PDF, with the compiler and fonts that the `typst` package carries."""

import re
from functools import cache

import typst

from coursekit.errors import InputError

# Beyond Latin, Greek, Cyrillic and the symbols: the embedded fonts end here.
_OTHER_SCRIPT = re.compile("[^\x00-\u052f\u1e00-\u23ff]")


@cache
def _compiler(system_fonts: bool) -> typst.Compiler:
    return typst.Compiler(ignore_system_fonts=not system_fonts)


def compile_typst(source: str) -> bytes:
    # Scanning the system's fonts is slow and differs between machines, so only when needed.
    compiler = _compiler(_OTHER_SCRIPT.search(source) is not None)
    try:
        pdf = compiler.compile(source.encode(), format="pdf")
    except typst.TypstError as error:
        raise InputError(f"Typst cannot set the document: {error}") from None
    assert isinstance(pdf, bytes)
    return pdf
