"""Other names for a program's variables, where a notation cannot hold its own."""

import re
from collections.abc import Callable, Container, Sequence
from dataclasses import replace

from coursekit.errors import InputError, quoted
from coursekit.lp.program import ONE, Program
from coursekit.notation.programs import parse_program, write_program

_WORD = re.compile(r"[^\W\d_]\w{0,39}'?")


def fresh(name: str, taken: Container[str]) -> str:
    while name in taken:
        name += "a"
    return name


def replacements(
    names: Sequence[str], held: Callable[[str], str | None], stem: str = "x"
) -> tuple[str, ...]:
    """Each name as the notation holds it; or, failing that, numbered by its position."""
    kept = list(map(held, names))
    taken, result = set(filter(None, kept)), list[str]()
    for k, name in enumerate(kept, 1):
        result.append(name if name and name not in result else fresh(f"{stem}{k}", taken))
        taken.add(result[-1])
    return tuple(result)


def renaming_warnings(old: Sequence[str], new: Sequence[str], where: str) -> list[str]:
    changes = [f"{quoted(a)} is {b}" for a, b in zip(old, new, strict=True) if a != b]
    return [f"{where} cannot hold every name: {', '.join(changes)}"] if changes else []


def renamed(program: Program, names: Sequence[str]) -> Program:
    new = dict(zip(program.variables, names, strict=True))
    return replace(
        program,
        variables=tuple(names),
        integers=frozenset(new[v] for v in program.integers),
        binaries=frozenset(new[v] for v in program.binaries),
    )


def for_formulas(program: Program) -> tuple[Program, list[str]]:
    """In a formula, a name such as `x(1)` or `a*b` would be read as mathematics."""
    names = replacements(program.variables, lambda name: name if _WORD.fullmatch(name) else None)
    return renamed(program, names), renaming_warnings(program.variables, names, "a formula")


def plain_text(program: Program) -> tuple[str, list[str]]:
    """The program as on paper, where letter case means nothing and some words are taken."""
    bounds = {v + end for v in program.variables for end in ("_lower", "_upper", "_fixed")}
    labels = ["" if row.name in bounds else _row_name(row.name) for row in program.rows]
    pairs = list(zip(program.rows, labels, strict=True))
    lost = [quoted(row.name) for row, label in pairs if row.name not in (*bounds, "") and not label]
    warnings = [f"a sheet cannot hold the row names {', '.join(lost)}"] if lost else []
    program = replace(program, rows=tuple(replace(row, name=label) for row, label in pairs))
    names = replacements(program.variables, _variable_name)
    if not _reads_back(renamed(program, names)):
        names = replacements(program.variables, lambda name: None)
    text = write_program(renamed(program, names))
    return text, renaming_warnings(program.variables, names, "a sheet") + warnings


def _variable_name(name: str) -> str | None:
    if not _WORD.fullmatch(name):
        return None
    try:
        probe = parse_program(f"max 2 {name}\n{name} <= 1\n{name} >= 0")
    except InputError:
        return None
    sound = probe.costs == (2 * ONE,) and len(probe.rows) == 1 and not probe.undeclared
    return probe.variables[0] if sound else None


def _row_name(name: str) -> str:
    try:
        rows = parse_program(f"max x\n{name}: x <= 1").rows if _WORD.fullmatch(name) else ()
    except InputError:
        return ""
    return rows[0].name if len(rows) == 1 else ""


def _reads_back(program: Program) -> bool:
    def meaning(p: Program) -> object:
        lines = (p.costs, p.signs, *(row.coefficients for row in p.rows))
        columns = dict(zip(p.variables, zip(*lines, strict=True), strict=True))
        return columns, [(row.relation, row.rhs) for row in p.rows], p.integers, p.constant

    try:
        return meaning(parse_program(write_program(program))) == meaning(program)
    except InputError:
        return False
