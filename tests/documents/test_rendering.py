from html.parser import HTMLParser

import pytest

from coursekit.documents import formulas
from coursekit.documents.canvas import label_box, overlap
from coursekit.documents.model import Cell, Document, Heading, Label, Paragraph, say, table
from coursekit.documents.plane import path_figure
from coursekit.documents.render import render
from coursekit.lp.geometry import vertices
from coursekit.notation.programs import parse_program
from tests.support import needs_tex, pdf_text, pdflatex

NAMES = [
    "Zoë O'Neil & #1_$x$ <b>",
    r'\input{x} "q" ~^ 100% [a] *b* `c` -- // @d',
    '#read("x"); {{7*7}} <% x %> <<y>>',
]


def document(name):
    blocks = (
        Heading((name,)),
        Paragraph((name,)),
        say("{v}", v=name),
        table([Cell((name,))], [[Cell((name,))]]),
    )
    return Document(name, "", "", blocks)


def squeezed(text):
    return "".join(text.split())


@pytest.mark.parametrize("name", NAMES)
def test_names_print_as_typed(name):
    texts = []
    parser = HTMLParser()
    parser.handle_data = texts.append
    parser.feed(render(document(name), "html").decode())
    assert texts.count(name) == 7
    assert render(document(name), "text").decode().count(name) == 6
    assert squeezed(pdf_text(render(document(name), "pdf"))).count(squeezed(name)) == 7


@needs_tex
@pytest.mark.parametrize("name", NAMES)
def test_names_print_as_typed_in_latex(name, tmp_path):
    text = pdf_text(pdflatex(render(document(name), "tex"), tmp_path))
    assert squeezed(text).count(squeezed(name)) == 6


@needs_tex
def test_latex_compiles_whatever_the_script(tmp_path):
    name = "Nguyễn Đức Łukasz Ștefan Ħal İı Ωμέγα Иван 李明 \x07 " + "".join(
        map(chr, range(0xA0, 0x180))
    )
    assert "U+674E" in pdf_text(pdflatex(render(document(name), "tex"), tmp_path))


def test_formulas():
    assert formulas.latex("-3/4 x12 <= y^T b") == r"- \frac{3}{4} x_{12} \le y^{T} b"
    assert formulas.typst("x1p - 1/2") == "x_(1)^(\\+) - frac(1, 2)"
    assert "<mfrac><mn>3</mn><mn>4</mn></mfrac>" in formulas.mathml("3/4")


def test_labels_of_a_figure_keep_clear_of_each_other():
    program = parse_program("max x1; 5x1 + 10x2 <= 60; 4x1 + 4x2 <= 40; x1 <= 9; x2 <= 5; x >= 0")
    figure = path_figure(program, vertices(program), ("path",))
    boxes = [label_box(s.at, s.content) for s in figure.shapes if isinstance(s, Label)]
    assert len(boxes) > 20
    assert not any(overlap(a, b) for k, a in enumerate(boxes) for b in boxes[:k])


def test_a_course_overrides_a_template(tmp_path):
    (tmp_path / "templates" / "text").mkdir(parents=True)
    (tmp_path / "templates" / "text" / "document.txt").write_text("Ours: {{ document.title }}")
    assert render(Document("T"), "text", tmp_path) == b"Ours: T"
