"""Reads the tableaux of an answer, in the course's notation or, if they are, in another book's."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from coursekit.errors import InputError
from coursekit.kinds.shared.steps.route import (
    MAX_MISCOPIED,
    Route,
    best,
    follow,
    miscopied,
    read_start,
    route_from,
)
from coursekit.lp.tableau import Tableau
from coursekit.marking.findings import Finding
from coursekit.notation.answers import Entry, Field, Shape
from coursekit.notation.conventions import Notation
from coursekit.notation.dictionaries import read_dictionaries
from coursekit.notation.tableaux import TableauReader
from coursekit.notation.written import MAX_STEPS, Frame, WrittenTableau

STEP_KEYS = ("tableau", "dictionary")
STEP_FIELDS = (Field("tableau", Shape.TABLEAU, True), Field("dictionary", Shape.DICTIONARY, True))


def read_steps(entries: Sequence[Entry], frame: Frame, notation: Notation) -> list[WrittenTableau]:
    reader, steps = TableauReader(frame, replace(notation, form="tableau")), []
    for entry in entries:
        if entry.key == "dictionary":
            steps += read_dictionaries(
                entry.lines, entry.line, frame, replace(notation, form=entry.key)
            )
        else:
            steps += reader.read(entry.lines, entry.line)
        if len(steps) > MAX_STEPS:
            raise InputError(f"the exercise is beyond the limit of {MAX_STEPS} steps", entry.line)
    return steps


def _rescaled(start: Tableau, written: WrittenTableau) -> Tableau:
    """The start, with any row that the student scaled before adding its slack scaled alike."""
    cells = list(start.cells)
    for i, slack in enumerate(start.basis):
        given = [j for j, value in enumerate(cells[i]) if value and j != slack]
        for row in written.constraints:
            factor = row.cells[given[0]] / cells[i][given[0]] if len(given) > 1 else Fraction(0)
            scaled = tuple(a if j == slack else factor * a for j, a in enumerate(cells[i]))
            if factor > 0 and row.cells == scaled:
                cells[i] = scaled
    return Tableau.of(start.variables, start.basis, cells)


def with_note(route: Route, code: str) -> Route:
    first = route.stages[0]
    note = Finding(code, first.reading.written.line, step=first.step)
    return replace(route, stages=(replace(first, notes=(note, *first.notes)), *route.stages[1:]))


def follow_answer(
    entries: Sequence[Entry],
    frame: Frame,
    notation: Notation,
    empty: Route,
    given: bool = False,
    may_scale: bool = True,
) -> Route:
    """The route through these entries. A first tableau that is `given` may be left out.

    With `may_scale`, a row of the problem may have been multiplied through before it got its slack.
    """
    steps = read_steps(entries, frame, notation)
    routes = [follow(empty, steps, given)]
    if not steps or not (misfit := read_start(empty, steps[0]).distance):
        return routes[0]
    if misfit == len(steps) == 1:  # one number, and nothing after it to show a convention
        return routes[0]
    for other in (notation, *notation.relatives()):
        with suppress(InputError):
            steps = read_steps(entries, frame, other)
            start = _rescaled(empty.start, steps[0]) if may_scale else empty.start
            begun = empty if start == empty.start else route_from(start, empty.method)
            first = read_start(begun, steps[0])
            if first.distance < misfit and miscopied(first) <= MAX_MISCOPIED:
                route = follow(begun, steps, given)
                route = route if begun is empty else with_note(route, "row-scaled")
                routes.append(route if other == notation else with_note(route, "other-notation"))
    return best(routes)
