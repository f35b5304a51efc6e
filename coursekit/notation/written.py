"""A tableau or dictionary as a student wrote it, turned into internal signs and column order."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from coursekit.lp.program import Vector
from coursekit.lp.standard import StandardForm, slack_names
from coursekit.notation.conventions import Notation
from coursekit.notation.numbers import Written

OBJECTIVE = "*"  # the label of a row that is named as the objective
MAX_STEPS = 200

_OBJECTIVE_NAME = re.compile(r"-?(?:[zwfpζξ]'?|z0|obj\w*|cost|zeta|[cz]j-[cz]j|max|min)")


@dataclass(frozen=True)
class Frame:
    """What a reader must know about the tableaux to expect."""

    variables: tuple[str, ...]
    constraints: int
    aliases: Mapping[str, str] = field(default_factory=dict)  # other usual names of the columns
    advice: str = ""  # added when a row has the wrong length
    big_m: bool = False  # the objective may have the symbol M

    def column(self, name: str) -> int | None:
        name = name if name in self.variables else self.aliases.get(name, name)
        return self.variables.index(name) if name in self.variables else None

    def is_objective(self, label: str) -> bool:
        return self.column(label) is None and _OBJECTIVE_NAME.fullmatch(label) is not None


@lru_cache(maxsize=64)
def _aliases(
    variables: tuple[str, ...], rows: tuple[int, ...], own: tuple[str, ...]
) -> Mapping[str, str]:
    namings = (slack_names(variables, rows, stem) for stem in ("", *"swuyte"))
    return {alias: name for names in namings for alias, name in zip(names, own, strict=True)}


def frame_of(form: StandardForm) -> Frame:
    """Slacks may go by their other usual names: s1 or w1 for x3, and the reverse."""
    program, rows = form.program, tuple(i for i, j in enumerate(form.slacks) if j is not None)
    aliases = _aliases(program.variables, rows, form.columns[len(form.parts) :])
    advice = ""
    if program.undeclared:
        advice = f" (no sign is declared for {', '.join(program.undeclared)}, which means free)"
    return Frame(form.columns, len(program.rows), aliases, advice)


class WrittenRow(NamedTuple):
    line: int
    label: str | None  # a variable or OBJECTIVE
    cells: Vector  # b last
    places: tuple[int, ...]  # each cell's decimal places
    z_entry: Fraction | None = None  # in the optional z column

    def written(self, column: int) -> Written:
        return Written(self.cells[column], self.places[column])


class WrittenTableau(NamedTuple):
    line: int
    notation: Notation
    constraints: tuple[WrittenRow, ...]  # in the order written
    objective: WrittenRow
