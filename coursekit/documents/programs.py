"""Programs and systems of equations, with their terms aligned."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from coursekit.documents.model import (
    Block,
    Blocks,
    Cell,
    Mark,
    Math,
    Paragraph,
    Table,
    formula,
    words,
)
from coursekit.lp.program import Program
from coursekit.notation.expressions import term
from coursekit.notation.programs import declarations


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


def program_table(program: Program, objective: str = "z", numbered: bool = False) -> Block:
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
    signs = '", \xa0"'.join(_declaration(*group) for group in declarations(program))
    table = aligned(rows, "l" + "cr" * len(names) + "crl", margin=1)
    return Table(table.rows, table.aligns, margin=table.margin, tight=True, footer=(Math(signs),))


def _declaration(names: list[str], word: str) -> str:
    listed = ", ".join(names)
    if word == "binary":
        return f"{listed} ∈ {{0, 1}}"
    return f'{listed} " {word}"' if word.isalpha() else f"{listed} {word}"


def program_blocks(program: Program, objective: str = "z", numbered: bool = False) -> Blocks:
    """The program, and a word on any variable that is free only because nothing was declared."""
    blocks = [program_table(program, objective, numbered)]
    if program.undeclared:
        names = Math(", ".join(program.undeclared))
        verb = "it is" if len(program.undeclared) == 1 else "they are"
        blocks.append(Paragraph(("No sign is declared for ", names, f", so {verb} free."), True))
    return blocks


def objective_name(program: Program) -> str:
    """z, unless a variable has that name."""
    return next((name for name in "zfwp" if name not in program.variables), "obj")


def vector(values: Iterable[object]) -> str:
    return "(" + ", ".join(map(str, values)) + ")"
