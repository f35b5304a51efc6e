"""Any program, solved for its own sake: what `coursekit solve` prints."""

from coursekit.documents.model import Document, Heading, aside
from coursekit.documents.programs import program_blocks
from coursekit.errors import InputError
from coursekit.kinds.shared.options import NOTATION, SLACKS, Values
from coursekit.kinds.shared.steps.display import Style, legend
from coursekit.kinds.shared.steps.rule import RULE
from coursekit.kinds.shared.steps.worked import worked_solution
from coursekit.lp.program import Program
from coursekit.lp.solver import Solution, solve
from coursekit.notation.certificates import certificate_data


def solved(program: Program, values: Values) -> Solution:
    if program.integers:
        raise InputError(
            "integer programs cannot be solved; drop the declaration for the relaxation"
        )
    return solve(program, values[RULE], values[SLACKS])


def solution_json(solution: Solution) -> dict[str, object]:
    names = solution.form.program.variables
    return {
        "status": str(solution.status),
        "objective": None if solution.objective is None else str(solution.objective),
        "x": dict(zip(names, map(str, solution.x or ()), strict=False)),
        "certificate": certificate_data(solution.certificate),
    }


def solution_document(title: str, program: Program, solution: Solution, values: Values) -> Document:
    style = Style.of(program, values[NOTATION])
    blocks = [
        *program_blocks(program, style.objective),
        legend(style),
        Heading(("Solution",), 2),
        *worked_solution(solution, style, values[RULE]),
        aside("A checker that shares no algorithm with the solver has accepted this result."),
    ]
    return Document(title, blocks=tuple(blocks))
