"""Tableaux and dictionaries as tables, in a course's notation."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from coursekit.documents.model import Blocks, Cell, Mark, Paragraph, Table, aside, formula
from coursekit.documents.programs import aligned, objective_name, term_cells
from coursekit.kinds.shared.steps.route import Role, Stage
from coursekit.lp.program import Program, Sense
from coursekit.lp.tableau import Pivot, Tableau
from coursekit.notation.conventions import Notation
from coursekit.notation.expressions import write_expression
from coursekit.notation.numbers import Written
from coursekit.notation.tableaux import column_order, row_order


@dataclass(frozen=True)
class Style:
    """A notation, applied to one objective."""

    notation: Notation
    sense: Sense = Sense.MAX
    objective: str = "z"

    @staticmethod
    def of(program: Program, notation: Notation) -> "Style":
        return Style(notation, program.sense, objective_name(program))

    def of_phase_one(self, columns: Sequence[str]) -> "Style":
        name = next(name for name in ("w", "f", "obj") if name not in (*columns, self.objective))
        return replace(self, sense=Sense.MIN, objective=name)

    @property
    def corner(self) -> str:
        """What the corner holds in the problem's own terms. It labels the objective row."""
        is_negated = self.notation.sign(True, True) * self.sense.sign > 0
        return "-" * is_negated + self.objective

    @property
    def noun(self) -> str:
        return self.notation.form

    @property
    def improving(self) -> str:
        """The sign of an objective entry that lets a variable enter."""
        return "positive" if self.notation.cost_sign > 0 else "negative"


@dataclass(frozen=True)
class Annotations:
    """What is marked in a tableau and written beside it. Rows and columns are the internal ones."""

    pivot: Pivot | None = None
    faults: frozenset[tuple[int, int]] = frozenset()
    margins: Mapping[str, Mapping[int, str]] = field(default_factory=dict)  # formulas by heading
    below: tuple[str, Mapping[int, str]] | None = None  # a heading, and a formula for some columns
    order: Sequence[int] | None = None  # of the constraint rows
    places: Sequence[Sequence[int]] | None = None  # decimal places of each cell

    def mark(self, i: int, j: int) -> Mark:
        if (i, j) in self.faults:
            return "faulty-pivot" if (i, j) == self.pivot else "fault"
        return "pivot" if (i, j) == self.pivot else ""

    def beside(self, i: int) -> list[Cell]:
        return [formula(texts.get(i, ""), "quiet") for texts in self.margins.values()]


def tableau_table(tableau: Tableau, style: Style, notes: Annotations | None = None) -> Table:
    notes, m = notes or Annotations(), len(tableau.basis)
    rows = [notes.order[i] if notes.order and i < m else i for i in row_order(m, style.notation)]
    build = _dictionary if style.notation.is_dictionary else _tableau
    return build(tableau, style, notes, rows)


def _tableau(tableau: Tableau, style: Style, notes: Annotations, order: list[int]) -> Table:
    m, width, notation = len(tableau.basis), len(tableau.variables), style.notation
    columns = column_order(width, notation)
    names = [*tableau.variables, '"rhs"' if "b" in tableau.variables else "b"]
    headings = [Cell((heading,), "quiet") for heading in notes.margins]
    rows = [(Cell(), *(formula(names[j]) for j in columns), *headings)]
    for i in order:
        cells = [formula(tableau.variables[tableau.basis[i]] if i < m else style.corner)]
        for j in columns:
            value = notation.sign(i == m, j == width) * tableau.cells[i][j]
            text = Written(value, notes.places[i][j]) if notes.places else value
            cells.append(formula(text, notes.mark(i, j)))
        rows.append((*cells, *notes.beside(i)))
    if notes.below:
        heading, texts = notes.below
        under = [formula(texts.get(j, ""), "quiet") for j in columns]
        rows.append((Cell((heading,), "quiet"), *under, *[Cell()] * len(headings)))
    return Table(
        tuple(rows),
        "r" * (width + 2) + "l" * len(headings),
        bars=(1, 2 if notation.rhs == "first" else width + 1),
        rules=(1, 2 if notation.objective_row == "first" else m + 1),
        margin=len(headings),
    )


def _dictionary(tableau: Tableau, style: Style, notes: Annotations, order: list[int]) -> Table:
    m, width, rows = len(tableau.basis), len(tableau.variables), []
    for i in order:
        cells, basic = tableau.cells[i], tableau.basis[i] if i < m else None
        left = formula(style.corner)
        if basic is not None:
            text = write_expression([(tableau.variables[basic], cells[basic])], zeros=True)
            left = formula(text, notes.mark(i, basic))
        constant = style.notation.sign(i == m, True) * cells[width]
        terms = [
            (name, style.notation.sign(i == m, False) * cells[j] * (j != basic))
            for j, name in enumerate(tableau.variables)
        ]
        marks = [notes.mark(i, j) if j != basic else "" for j in range(width)]
        rest = term_cells(terms, marks, lead=False)
        rows.append(
            [left, formula("="), formula(constant, notes.mark(i, width)), *rest, *notes.beside(i)]
        )
    if notes.below:
        heading, texts = notes.below
        under = [c for j in range(width) for c in (Cell(), formula(texts.get(j, ""), "quiet"))]
        rows.append(
            [Cell((heading,), "quiet"), Cell(), Cell(), *under, *[Cell()] * len(notes.margins)]
        )
    table = aligned(rows, "rcr" + "cr" * width + "l" * len(notes.margins), len(notes.margins))
    return replace(table, rules=(1 if style.notation.objective_row == "first" else m,) if m else ())


def legend(style: Style) -> Paragraph:
    """The notation, explained in a line."""
    notation, z = style.notation, style.objective
    solved = ("-" if notation.sense is not style.sense else "") + z
    goal = f"we {notation.solves}imise ${solved}$; " if solved != z else ""
    if notation.is_dictionary:
        return aside(
            f"Notation: {goal}each basic variable and ${solved}$ are written in terms of the "
            f"non-basic variables. A dictionary is optimal when no coefficient of ${solved}$ is "
            f"{style.improving}."
        )
    entries = (
        "the reduced costs" if notation.entries == "reduced-costs" else "the negated reduced costs"
    )
    return aside(
        f"Notation: {goal}the right-hand sides come {notation.rhs}. The "
        f"{notation.objective_row} row holds {entries}, with the value of ${style.corner}$ in its "
        f"corner; the tableau is optimal when none of them is {style.improving}."
    )


def own_tableau(stage: Stage, following: Stage | None, style: Style) -> Blocks:
    """A student's tableau with its faults marked, and the pivot that they chose in it boxed."""
    reading = stage.reading
    slips = reading.slips if stage.role is not Role.VOID else ()
    faults = {(slip.row, j) for slip in slips for j in slip.columns}
    pivot = following.reading.pivot if following and following.is_sound else None
    order = sorted(range(len(reading.rows) - 1), key=lambda i: reading.rows[i].line)
    places = [row.places for row in reading.rows]
    notes = Annotations(pivot, frozenset(faults), order=order, places=places)
    return [tableau_table(reading.own, replace(style, notation=reading.written.notation), notes)]
