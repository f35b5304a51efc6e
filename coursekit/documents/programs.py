"""Programs and systems of equations, with their terms aligned."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction

from coursekit.documents.model import (
    Blocks,
    Cell,
    Mark,
    Math,
    Paragraph,
    Rich,
    Table,
    formula,
    words,
)
from coursekit.documents.plain import plain_text
from coursekit.lp.program import Program
from coursekit.notation.expressions import term
from coursekit.notation.programs import declarations

_PAGE = 100  # characters of a tight table that fit across a page without much shrinking


def term_cells(
    terms: Iterable[tuple[str, Fraction]], marks: Sequence[Mark] = (), lead: bool = True
) -> list[Cell]:
    """A sign cell and a term cell for each term. With `lead`, the first sign joins its term."""
    cells: list[Cell] = []
    for k, (name, value) in enumerate(terms):
        mark = marks[k] if marks else ""
        sign = "-" if value < 0 else "+"
        if not value and not mark:
            cells += [Cell(), Cell()]
        elif lead:
            cells += [Cell(), formula(sign.strip("+") + term(value, name), mark)]
            lead = False
        else:
            cells += [formula(sign), formula(term(value, name), mark)]
    if lead and cells:
        cells[-1] = formula(0)
    return cells


def aligned(rows: Sequence[Sequence[Cell]], aligns: str, margin: int = 0) -> Table:
    """A tight table without its empty columns."""
    used = [j for j in range(len(aligns)) if any(row[j].content for row in rows)]
    return Table(
        tuple(tuple(row[j] for j in used) for row in rows),
        "".join(aligns[j] for j in used),
        margin=sum(j >= len(aligns) - margin for j in used),
        tight=True,
    )


def program_table(program: Program, objective: str = "z", numbered: bool = False) -> Table:
    """`numbered` puts (1), (2), ... beside the rows that have no name."""
    names, rows = program.variables, []
    if program.has_objective:
        head = formula(f'{program.sense} " " {objective} =' if objective else program.sense)
        terms = term_cells(zip(names, program.costs, strict=True))
        constant = term_cells([("", program.constant)], lead=False)
        rows.append([head, *terms, *constant, Cell()])
    for i, row in enumerate(program.rows):
        head = words("subject to\xa0") if i == 0 and program.has_objective else Cell()
        name = row.name or (str(i + 1) if numbered else "")
        terms = term_cells(zip(names, row.coefficients, strict=True))
        note = Cell((f"({name})",) if name else (), "quiet")
        rows.append([head, *terms, formula(row.relation), formula(row.rhs), note])
    table = aligned(rows, "l" + "cr" * len(names) + "crl", margin=1)
    for across in range(min(len(names) - 1, 12), 0, -1):
        if table.characters <= _PAGE:
            break
        lines = [line for row in rows for line in _wrapped(row, across)]
        table = aligned(lines, "l" + "cr" * across + "crl", margin=1)
    signs = [Math(_declaration(*group)) for group in declarations(program)]
    return replace(table, footer=_listed(signs, ",\xa0"))


def _wrapped(row: Sequence[Cell], across: int) -> list[list[Cell]]:
    """A row on several lines of so many terms, with its relation on the last."""
    pairs = zip(row[1:-3:2], row[2:-3:2], strict=True)
    cells = [cell for pair in pairs if pair[1].content for cell in pair]
    cells += [Cell()] * (-len(cells) % (2 * across))
    starts = range(0, len(cells), 2 * across)
    lines = [[Cell(), *cells[k : k + 2 * across], Cell(), Cell(), Cell()] for k in starts]
    lines[0][0], lines[-1][-3:] = row[0], row[-3:]
    return lines


def _listed(formulas: Sequence[Math], comma: str) -> Rich:
    return tuple(piece for item in formulas for piece in (comma, item))[1:]


def _declaration(names: list[str], word: str) -> str:
    listed = ", ".join(names)
    if word == "binary":
        return f"{listed} ∈ {{0, 1}}"
    return f'{listed} " {word}"' if word.isalpha() else f"{listed} {word}"


def program_blocks(program: Program, objective: str = "z", numbered: bool = False) -> Blocks:
    """The program, and a word on any variable that is free only because nothing was declared."""
    table = program_table(program, objective, numbered)
    blocks: Blocks = [table]
    if len(plain_text(table.footer)) > _PAGE:  # a footer is one line, but a paragraph can break
        blocks = [replace(table, footer=())]
        for group, word in declarations(program):
            signs = [*map(Math, group[:-1]), Math(_declaration(group[-1:], word))]
            blocks.append(Paragraph(_listed(signs, ", ")))
    if program.undeclared:
        names = _listed([Math(name) for name in program.undeclared], ", ")
        verb = "it is" if len(program.undeclared) == 1 else "they are"
        blocks.append(Paragraph(("No sign is declared for ", *names, f", so {verb} free."), True))
    return blocks


def objective_name(program: Program) -> str:
    """z, unless a variable has that name."""
    return next((name for name in "zfwp" if name not in program.variables), "obj")


def vector(values: Iterable[object]) -> str:
    return "(" + ", ".join(map(str, values)) + ")"
