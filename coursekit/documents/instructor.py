"""The instructor's own text: paragraphs with LaTeX formulas, and nothing else that is markup."""

import re
from collections.abc import Callable
from functools import lru_cache
from html import escape
from xml.etree import ElementTree

from coursekit.documents.escaping import latex_text, printable, typst_string
from coursekit.documents.latex_subset import checked
from coursekit.documents.model import Blocks, Formula, Inline, Paragraph
from coursekit.errors import InputError, quoted

_INSIDE = r"(?:\\.|(?!\n[ \t]*\n)[^$\\])"  # a formula ends within its paragraph
_PIECE = re.compile(
    rf"""(?P<dollar>\\\$) | \$\$(?P<display>{_INSIDE}*)\$\$ | \$(?P<inline>{_INSIDE}+)\$
    | (?P<open>\$) | (?P<gap>\n(?=[ \t]*(?:\n|-|\((?:[a-zA-Z]|[ivx]+|\d+)\))))
    | [^$\\\n]+ | .""",
    re.VERBOSE | re.DOTALL,
)
# The only code that the converter has reason to write: options of matrices, and a negative space.
_TYPST_OPTION = re.compile(
    r"#(?:none|left|right|center|\d+|\(vline: \([\d, ]+\)\)|h\(-math\.thin\.amount\))(?![\w(.\[])"
)


def instructor_blocks(text: str) -> Blocks:
    """Raises InputError, with the line within the text, for a formula that cannot be set."""
    text = text.replace("\r\n", "\n")
    paragraphs: list[list[Inline]] = [[]]
    for match in _PIECE.finditer(text):
        if match.lastgroup == "gap":
            paragraphs.append([])
        elif match.lastgroup in ("display", "inline", "open"):
            formula = _formula_at(match)
            if formula.display:
                paragraphs += [[formula], []]
            else:
                paragraphs[-1].append(formula)
        else:
            pieces, words = paragraphs[-1], "$" if match["dollar"] else match[0]
            before = pieces.pop() if pieces and isinstance(pieces[-1], str) else ""
            pieces.append(f"{before}{words}")
    return [paragraph for paragraph in map(_tidied, paragraphs) if paragraph.content]


def _tidied(pieces: list[Inline]) -> Paragraph:
    tidy = [re.sub(r"[ \t\n]+", " ", p) if isinstance(p, str) else p for p in pieces]
    for end, strip in ((0, str.lstrip), (-1, str.rstrip)):
        if tidy and isinstance(piece := tidy[end], str):
            tidy[end] = strip(piece)
    return Paragraph(tuple(filter(None, tidy)))


def _formula_at(match: re.Match[str]) -> Formula:
    text, start = match.string, match.start()
    try:
        if match["open"]:
            raise InputError(r"it has no closing $; write \$ for a dollar sign")
        return _formula(match["inline"] or match["display"], match["inline"] is None)
    except InputError as error:
        shown = quoted(text[start:].partition("\n")[0] if match["open"] else match[0])
        line = text.count("\n", 0, start) + 1
        raise InputError(f"the formula {shown} cannot be set: {error.cause}", line) from None


@lru_cache(maxsize=1024)
def _formula(source: str, display: bool) -> Formula:
    latex, words = checked(source)
    if not latex.strip():
        raise InputError("it is empty")

    def worded(code: str, pattern: str, spell: Callable[[str], str]) -> str:
        return re.sub(pattern, lambda match: spell(words[int(match[1])]), code)

    typst = worded(_typst(latex), r'"W(\d+)W"', lambda word: f"#{typst_string(word)};")
    _try_typst(typst)
    mathml = worded(
        _mathml(latex, display),
        r"(?<=>)W(\d+)W(?=<)",
        lambda word: escape(printable(word)).replace(" ", "&#160;"),
    )
    latex = worded(latex, r"(?<=\\text\{)W(\d+)W", latex_text)
    return Formula(" ".join(source.split()), latex, typst, mathml, display)


def _typst(latex: str) -> str:
    from tex2typst import tex2typst

    try:
        code = str(tex2typst(latex, frac_to_slash=False)).strip()
    except Exception:  # the converter has no error class of its own
        raise InputError("it cannot be converted for PDF") from None
    if re.search(r"[#$`]|//|/\*", _TYPST_OPTION.sub("", code).replace(r"\/", "")):
        raise InputError("it cannot be converted for PDF")
    # Typst takes a bar between spaces for a relation, as in \mid.
    return re.sub(r"(?<!\\) ?(\||bar\.v\.double) ?", lambda m: "|" if m[1] == "|" else "‖", code)


def _try_typst(code: str) -> None:
    from coursekit.documents.pdf import compile_typst

    try:
        compile_typst(f"$ {code} $")
    except InputError as error:
        raise InputError(f"it does not compile ({error.cause.partition(': ')[2]})") from None


def _mathml(latex: str, display: bool) -> str:
    from latex2mathml.converter import convert

    # latex2mathml does not know aligned, but sets this array alike.
    latex = latex.replace(r"\begin{aligned}", r"\begin{array}{" + "rl" * 15 + "}")
    latex = latex.replace(r"\end{aligned}", r"\end{array}")
    try:
        code = convert(latex, display="block" if display else "inline")
        ElementTree.fromstring(code)
    except Exception:  # its errors share no base class
        raise InputError("it cannot be converted for HTML") from None
    if re.search(r"\\[A-Za-z]", code):
        raise InputError("it cannot be converted for HTML")
    code = re.sub(r"<mi>(:|&#x0003A;)</mi>", "<mo>:</mo>", code)
    return re.sub(r' xmlns="[^"]*"', "", code, count=1)
