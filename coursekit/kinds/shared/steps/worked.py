"""The whole worked solution of a linear program, with its certificate explained."""

from dataclasses import replace

from coursekit.documents.model import Blocks, Heading, say
from coursekit.documents.programs import vector
from coursekit.kinds.shared.steps.display import Style, tableau_table
from coursekit.kinds.shared.steps.narrate import (
    draw_path,
    narrate_end,
    narrate_form,
    narrate_pivots,
    pivot_annotations,
)
from coursekit.lp.certificates import Certificate, Infeasibility, Optimality
from coursekit.lp.program import Program, Sense, dot
from coursekit.lp.simplex import Run
from coursekit.lp.solver import Solution
from coursekit.lp.standard import StandardForm
from coursekit.notation.expressions import write_expression


def _phase_one(run: Run, form: StandardForm, style: Style, rule: str) -> Blocks:
    width = len(form.columns)
    name = next(name for name in ("w", "f", "obj") if name not in (*form.columns, style.objective))
    style = replace(style, sense=Sense.MIN, objective=name)
    # The pivots after the optimum only drive artificials out.
    count = next(k for k, tableau in enumerate(run.tableaux) if tableau.is_dual_feasible())
    blocks: Blocks = [
        Heading(("Phase I",), 2),
        say(
            "There is no feasible basis of slacks, so we add artificial variables and minimise "
            "${w} = {sum}$, written in terms of the non-basic variables.",
            w=name,
            sum=" + ".join(run.start.variables[width:]),
        ),
        *narrate_pivots(Run(run.start, run.steps[:count]), style, rule),
    ]
    for tableau, step in zip(run.tableaux[count:], run.steps[count:], strict=False):
        sentence = "${name}$ is $0$ but still basic. Any non-zero entry in its row drives it out."
        blocks.append(say(sentence, name=tableau.variables[tableau.basis[step.pivot.row]]))
        notes = pivot_annotations(tableau, step.pivot, style, ratios=False)
        blocks.append(tableau_table(tableau, style, notes))
    blocks.append(say("Phase I ends with ${w} = {value}$.", w=name, value=-run.end.value))
    blocks.append(tableau_table(run.end, style))
    if run.end.value:
        return [*blocks, say("The artificials cannot all be $0$: the program is **infeasible**.")]
    if stuck := [run.end.variables[j] for j in run.end.basis if j >= width]:
        sentence = (
            "Apart from artificials, only zeros stand beside ${names}$: we drop what is redundant."
        )
        blocks.append(say(sentence, names=", ".join(stuck)))
    return [
        *blocks,
        Heading(("Phase II",), 2),
        say("We drop the artificials and write the objective in terms of the non-basic variables."),
    ]


def explain_certificate(program: Program, certificate: Certificate, z: str = "z") -> Blocks:
    if not isinstance(certificate, Optimality | Infeasibility) or not program.rows:
        return []
    y = certificate.y
    combined = [dot(program.column(j), y) for j in range(len(program.variables))]
    data = {
        "y": vector(y),
        "left": write_expression(zip(program.variables, combined, strict=True)),
        "right": dot([row.rhs for row in program.rows], y),
    }
    if isinstance(certificate, Infeasibility):
        sentence = (
            "**Certificate.** The rows, multiplied by $y = {y}$ and added, give "
            "${left} <= {right}$. Under the sign conditions the left side is never negative, so "
            "no point satisfies them all."
        )
        return [say(sentence, **data)]
    sentence = (
        "**Certificate.** The rows, multiplied by the dual solution $y = {y}$ and added, give "
        "${left} {relation} {right}$. Under the sign conditions it follows that "
        "${z} {relation} {bound}$ at every feasible point."
    )
    relation = "<=" if program.sense is Sense.MAX else ">="
    return [say(sentence, relation=relation, z=z, bound=program.value(certificate.x), **data)]


def worked_solution(solution: Solution, style: Style, rule: str) -> Blocks:
    form, first, second = solution.form, solution.phase_one, solution.phase_two
    blocks = narrate_form(form)
    if first:
        blocks += _phase_one(first, form, style, rule)
    if second:
        blocks += narrate_pivots(second, style, rule, first=1 + (len(first.steps) if first else 0))
        blocks += narrate_end(second.end, form, style)
    blocks += explain_certificate(form.program, solution.certificate, style.objective)
    if second:
        blocks += draw_path(
            form, second.tableaux, "The path of the simplex method on the feasible region."
        )
    return blocks
