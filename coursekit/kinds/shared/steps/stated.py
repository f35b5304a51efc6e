"""Reads what a student concludes: `status:`, `x:`, `z:` and `ray:`."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from coursekit.errors import InputError, located, quoted, unknown
from coursekit.lp.program import Relation, Status, Vector, dot
from coursekit.lp.standard import StandardForm
from coursekit.notation.answers import Answer, Field, Shape
from coursekit.notation.expressions import CONSTANT, NAME, read_expression
from coursekit.notation.numbers import Written
from coursekit.notation.vectors import read_value, read_vector
from coursekit.notation.written import frame_of

CONCLUSION_FIELDS = (
    Field("status", Shape.WORD),
    Field("x", Shape.VECTOR),
    Field("z", Shape.NUMBER),
    Field("ray", Shape.VECTOR),
)
_STATUS_WORDS = {
    Status.OPTIMAL: r"(?<!not )(?<!no )(?<!non-)(?<!no finite )\bopt|\bsolved\b",
    Status.UNBOUNDED: r"(?<!not )unbounded|not bounded|unbeschr",
    Status.INFEASIBLE: r"(?<!not )[iu]nfeasible|not feasible|no feasible|unzul|\bempty\b",
}
_NOTHING = re.compile(r"[-+]? ?inf(?:inity|ty)?|-+|none|n/?a|no|unbounded|undefined")
_NOT_YET = re.compile(r"(?:not (?:yet )?|non-?|sub-?)optimal(?: yet)?\.?|unfinished|not finished")
_WITH_M = re.compile(r"[-+*/.()\d\s]*m[-+*/.()\d\s]*")

Values = Mapping[str, Written]


@dataclass(frozen=True)
class Conclusion:
    """What the student states."""

    status: Status | None
    x: Values | None
    z: Written | None
    ray: Values | None
    lines: Mapping[str, int]
    line: int  # where it starts, or should


@dataclass(frozen=True)
class Extras:
    """What the student's own method adds to the things that a conclusion may mention."""

    artificials: tuple[str, ...] = ()
    aliases: Mapping[str, str] = field(default_factory=dict)
    orders: tuple[tuple[str, ...], ...] = ()  # of all the columns, the likeliest first
    big_m: bool = False


def completed(form: StandardForm, x: Vector, homogeneous: bool = False) -> dict[str, Fraction]:
    """x with the slacks that belong to it."""
    values = dict(zip(form.program.variables, x, strict=True))
    for row, column in zip(form.program.rows, form.slacks, strict=True):
        if column is not None:
            gap = (0 if homogeneous else row.rhs) - dot(row.coefficients, x)
            values[form.columns[column]] = gap if row.relation is Relation.LE else -gap
    return values


def _read_z(text: str, big_m: bool) -> Written:
    value = text.rpartition("=")[2]
    if big_m and _WITH_M.fullmatch(value):
        return Written(read_expression(value.replace("m", " m "), big_m=True)[CONSTANT])
    return read_value(text)


def _read_values(text: str, form: StandardForm, extras: Extras, is_ray: bool) -> Values:
    # A ray may be written as the half-line x + t d.
    text = re.sub(r"^(?:.*\+)?\s*[tλ]\s*\*?\s*([(\[].*[)\]]).*", r"\1", text)
    names, slacks = form.program.variables, form.columns[len(form.parts) :]
    aliases = {**frame_of(form).aliases, **extras.aliases}
    try:
        return read_vector(text, names, slacks, aliases)
    except InputError:
        if not extras.artificials:
            raise
    given = read_vector(text, names, (*slacks, *extras.artificials), aliases)
    if given.keys() & set(re.findall(NAME, text)):
        return given
    # A bare list is in the first order in which its slacks belong to its x.
    for order in (o for o in extras.orders if set(o) == set(given)):
        values = dict(zip(order, given.values(), strict=True))
        whole = completed(form, tuple(values[name].value for name in names), is_ray)
        if all(v.value == whole.get(name, 0) for name, v in values.items()):
            return {name: values[name] for name in given}
    return given


def read_status(text: str) -> Status:
    found = [status for status, words in _STATUS_WORDS.items() if re.search(words, text)]
    if len(found) > 1:
        raise InputError(f"the status {quoted(text)} says two things")
    if not found and "opt" in text:
        raise InputError(f"the status {quoted(text)} is no outcome; give {', '.join(Status)}")
    if not found:
        raise unknown("status", text, Status)
    return found[0]


def read_conclusion(answer: Answer, form: StandardForm, extras: Extras | None = None) -> Conclusion:
    extras = extras or Extras()
    entries = {f.key: e for f in CONCLUSION_FIELDS if (e := answer.one(f.key))}
    entries = {k: e for k, e in entries.items() if k == "status" or not _NOTHING.fullmatch(e.text)}
    if (said := entries.get("status")) and _NOT_YET.fullmatch(said.text):
        # This describes the last step, and claims nothing about the program.
        return Conclusion(None, None, None, None, {}, said.line)
    status, z, vectors = None, None, dict[str, Values]()
    for key, entry in entries.items():
        with located(entry.line):
            if key == "status":
                status = read_status(entry.text)
            elif key == "z":
                z = _read_z(entry.text, extras.big_m)
            else:
                vectors[key] = _read_values(entry.text, form, extras, key == "ray")
    if status is None and entries:  # values say what kind of answer it is
        status = Status.UNBOUNDED if "ray" in entries else Status.OPTIMAL
    lines = {key: entry.line for key, entry in entries.items()}
    first = min(lines.values(), default=answer.last_line)
    return Conclusion(status, vectors.get("x"), z, vectors.get("ray"), lines, first)
