import pytest

from coursekit.documents import latex_subset
from coursekit.documents.instructor import instructor_blocks
from coursekit.documents.model import Document
from coursekit.documents.plain import plain_text
from coursekit.documents.programs import program_blocks
from coursekit.documents.render import render
from coursekit.errors import InputError
from coursekit.notation.programs import parse_program
from tests.support import needs_tex, pdf_text, pdflatex

WORDS = '"+read("x")+" <b>bold</b> #x ^^5c'
TEXT = rf"""Let $x \in \mathbb{{R}}^n$, $x ≤ \frac12$, $\text{{{WORDS}}}$, and <i> \input{{x}}.
""" + (
    r"""$$\begin{pmatrix}1&2\\ [3]&4\end{pmatrix} \begin{cases}1,&\text{if } x\\0\end{cases}$$
$$\begin{aligned}\arg\max_{x\in P}\ & c^\top x\\[2pt] & \lvert x\rvert \le \|y\|_1\end{aligned}$$
$\left\lfloor x_\max \right\rfloor \begin{array}{c|c}1&2\end{array} \sum\limits_j x_j'^2$"""
)


def rendered(text, format):
    return render(Document("T", blocks=tuple(instructor_blocks(text))), format)


def test_paragraphs_lists_and_dollars():
    text = "One\n$x$ \\$5 *a*\n\n\nTwo:\n- a\n  more\n(b) c $$y\n- z$$ after"
    lines = [plain_text(block.content) for block in instructor_blocks(text)]
    assert lines == ["One $x$ $5 *a*", "Two:", "- a more", "(b) c", "$$y - z$$", "after"]


def test_words_stay_words():
    html = rendered(TEXT, "html").decode()
    assert "<b>" not in html and "<i>" not in html
    assert "&lt;b&gt;bold" in html and "<mfrac>" in html and html.count("<mtable") == 4
    text = "".join(pdf_text(rendered(TEXT, "pdf")).split())
    assert WORDS.replace(" ", "") in text and "ℝ" in text and "≤" in text


@needs_tex
def test_every_listed_command_is_set(tmp_path):
    signs = latex_subset.SIGNS | latex_subset.OPERATORS | latex_subset.DELIMITERS
    commands = latex_subset.ONE_ARGUMENT | latex_subset.TWO_ARGUMENTS
    text = TEXT + f" $a {' a '.join(sorted(signs))} a$ ${' A B '.join(sorted(commands))} A B$"
    assert "<b>bold</b>" in pdf_text(pdflatex(rendered(text, "tex"), tmp_path))


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("$x + 1", "no closing $"),
        (r"$\frac{1}{2$", "closing }"),
        (r"$\frac{1}$", "missing after"),
        (r"$\alpah$", r"did you mean \alpha"),
        (r"$\input{notes}$", "does not know"),
        (r"$\text{\input{notes}}$", "plain words"),
        ('$#read("notes")$', "only inside"),
        ("$^^5cinput$", "missing after"),
        ("$x_1_2$", "double subscript"),
        ("$a & b$", "environment"),
        (r"$\left( x$", r"\right"),
        (r"$\begin{cases}1&2&3\end{cases}$", "more than 2"),
        (r"$\begin{matrix}1\end{cases}$", "missing"),
        ("$" + "{" * 50 + "$", "too deeply"),
        (r"$\bm{\begin{cases}a&b\end{cases}}$", "cannot hold"),
        ("$$ $$", "empty"),
    ],
)
def test_a_bad_formula_is_quoted_with_its_line(formula, cause):
    with pytest.raises(InputError) as caught:
        instructor_blocks(f"Fine.\n\nNow {formula}")
    assert caught.value.line == 3
    assert formula in caught.value.cause and cause in caught.value.cause


def test_a_wide_program_wraps_and_loses_no_term():
    terms = [f"{k + 1} x{k}" for k in range(1, 41)]
    names = ", ".join(f"x{k}" for k in range(1, 41))
    program = parse_program(f"max {' + '.join(terms)}\n{' - '.join(terms)} <= 7\n{names} >= 0")
    table, signs = program_blocks(program)
    assert table.characters <= 100
    cells = "".join(plain_text(cell.content) for row in table.rows for cell in row)
    expected = f"max z = {'+'.join(terms)} subject to {'-'.join(terms)} <= 7"
    assert cells.replace(" ", "") == expected.replace(" ", "")
    assert plain_text(signs.content) == f"{names} >= 0"
