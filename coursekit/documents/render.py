"""Renders a document through the Jinja templates of its format."""

import re
import textwrap
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

import jinja2
from markupsafe import Markup, escape

from coursekit import resources
from coursekit.documents import formulas
from coursekit.documents.escaping import latex_text, printable, typst_string
from coursekit.documents.model import PALETTE, Code, Document, Formula, Math, Rich, Strong
from coursekit.documents.plain import plain_table, plain_text
from coursekit.errors import InputError

EXTENSIONS = {"pdf": "pdf", "tex": "tex", "html": "html", "text": "txt"}


class _Language(NamedTuple):
    template: str
    text: Callable[[str], str]
    math: Callable[[str], str]
    formula: Callable[[Formula], str]
    strong: str
    code: str
    braces: bool = False  # the language itself is full of { and #, so Jinja uses << and <%


def _typst_text(text: str) -> str:
    """The font would join the hyphens of --json into a dash."""
    string = typst_string(text)
    return f"#text(ligatures: false, {string});" if "--" in text else f"#{string};"


def _typst_formula(formula: Formula) -> str:
    if formula.display:
        return f"#fitted($ {formula.typst} $);"
    return f"#box(${formula.typst}$);" if len(formula.source) < 45 else f"${formula.typst}$"


def _latex_formula(formula: Formula) -> str:
    if formula.display:
        return rf"\begin{{ckfitted}}\(\displaystyle {formula.latex}\)\end{{ckfitted}}"
    return rf"\({formula.latex}\)"


def _typst_math(source: str) -> str:
    """Typst breaks lines in formulas as readily as between words, so short ones are boxed."""
    formula = f"${formulas.typst(source)}$"
    return f"#box({formula});" if " " in source and len(source) < 45 else formula


_LANGUAGES = {
    "pdf": _Language(
        "typst/document.typ",
        _typst_text,
        _typst_math,
        _typst_formula,
        "#strong[%s];",
        "#typed[%s];",
        braces=True,
    ),
    "tex": _Language(
        "latex/document.tex",
        latex_text,
        lambda source: f"\\({formulas.latex(source)}\\)",
        _latex_formula,
        "\\textbf{%s}",
        "\\texttt{%s}",
        braces=True,
    ),
    "html": _Language(
        "html/document.html",
        lambda text: str(escape(printable(text))),
        lambda source: f"<math>{formulas.mathml(source)}</math>",
        lambda formula: formula.mathml,
        "<strong>%s</strong>",
        "<code>%s</code>",
    ),
    "text": _Language(
        "text/document.txt", printable, formulas.plain, lambda formula: formula.text, "%s", "%s"
    ),
}


def _rich(language: _Language, content: Rich) -> Markup:
    pieces = []
    for piece in content:
        match piece:
            case Math(source):
                pieces.append(language.math(source))
            case Formula():
                pieces.append(language.formula(piece))
            case Strong(text):
                pieces.append(language.strong % language.text(text))
            case Code(text):
                pieces.append(language.code % language.text(text))
            case _:
                pieces.append(language.text(piece))
    return Markup("".join(pieces))


def _finalize(language: _Language, value: object) -> object:
    """Every string that a template prints is escaped for its format, unless marked `| safe`."""
    if isinstance(value, float):
        return f"{value:.3f}"
    if isinstance(value, str) and not isinstance(value, Markup):
        return Markup(language.text(value))
    return value


def _wrap(text: str, first: str = "", rest: str = "") -> Markup:
    wrapper = textwrap.TextWrapper(88, first, rest, break_long_words=False, break_on_hyphens=False)
    return Markup(wrapper.fill(text))


@cache
def environment(format: str, course: Path | None = None) -> jinja2.Environment:
    language = _LANGUAGES[format]
    marks = (
        ("<%", "%>", "<<", ">>", "<#", "#>")
        if language.braces
        else ("{%", "%}", "{{", "}}", "{#", "#}")
    )
    block_start, block_end, start, end, comment_start, comment_end = marks
    env = jinja2.Environment(
        block_start,
        block_end,
        start,
        end,
        comment_start,
        comment_end,
        loader=jinja2.FileSystemLoader(resources.folders("templates", course)),
        undefined=jinja2.StrictUndefined,
        autoescape=True,
        finalize=partial(_finalize, language),
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        auto_reload=False,
    )
    env.filters["rich"] = partial(_rich, language)
    env.filters["string_literal"] = lambda text: Markup(typst_string(text))
    env.filters |= {"plain": plain_text, "plain_table": plain_table, "wrap": _wrap}
    env.tests["a"] = lambda value, *names: type(value).__name__ in names
    env.globals["palette"] = PALETTE
    return env


def source(document: Document, format: str, course: Path | None = None) -> str:
    """The document in its format's own language; for PDF that is Typst."""
    return fill_template(format, _LANGUAGES[format].template, course, document=document)


def fill_template(format: str, name: str, course: Path | None, /, **values: object) -> str:
    try:
        text = environment(format, course).get_template(name).render(values)
    except jinja2.TemplateSyntaxError as error:
        raise InputError(error.message or "bad template", error.lineno, error.filename) from None
    except jinja2.UndefinedError as error:
        raise InputError(f"the template fails: {error.message}", file=f"templates/{name}") from None
    return re.sub(r"\n{3,}", "\n\n", text)


def render(document: Document, format: str, course: Path | None = None) -> bytes:
    text = source(document, format, course)
    if format == "pdf":
        from coursekit.documents.pdf import compile_typst

        return compile_typst(text)
    return text.encode()
