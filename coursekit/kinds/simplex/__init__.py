"""The simplex method from the slack basis, tableau by tableau."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from random import Random

from coursekit.documents.model import Blocks, aside, say
from coursekit.documents.programs import program_blocks
from coursekit.errors import InputError
from coursekit.kinds.shared.kind import (
    Blank,
    Claim,
    Draft,
    Entries,
    Kind,
    Mistake,
    Review,
    program_fingerprint,
)
from coursekit.kinds.shared.options import NOTATION, SLACKS, Values
from coursekit.kinds.shared.steps.conclusion import (
    CONCLUSION_FIELDS,
    conclusion_blanks,
    conclusion_entries,
    conclusion_item,
    read_conclusion,
    unfinished,
)
from coursekit.kinds.shared.steps.credit import progress, route_items
from coursekit.kinds.shared.steps.display import Style, legend
from coursekit.kinds.shared.steps.method import Primal
from coursekit.kinds.shared.steps.narrate import draw_path, narrate_form
from coursekit.kinds.shared.steps.reading import STEP_FIELDS, STEP_KEYS, follow_answer
from coursekit.kinds.shared.steps.route import route_from
from coursekit.kinds.shared.steps.rule import RULE, RULE_TEXTS
from coursekit.kinds.shared.steps.simulate import faulty_routes, step_blank, step_entries, walk
from coursekit.kinds.shared.steps.worked import worked_solution
from coursekit.kinds.simplex.order import OPTIONS, read_order
from coursekit.lp.program import Status
from coursekit.lp.rules import rule_named
from coursekit.lp.simplex import Run, simplex
from coursekit.lp.solver import Solution, two_phase
from coursekit.lp.standard import StandardForm, standard_form
from coursekit.lp.tableau import Tableau
from coursekit.notation.answers import Answer
from coursekit.notation.lines import Line
from coursekit.notation.programs import read_program, write_program
from coursekit.notation.written import frame_of


@dataclass(frozen=True)
class Task:
    form: StandardForm
    start: Tableau
    style: Style
    rule: str

    @cached_property
    def method(self) -> Primal:
        return Primal(rule_named(self.rule, self.start))

    @cached_property
    def solution(self) -> Solution:
        return two_phase(self.form, self.rule)

    @cached_property
    def run(self) -> Run:
        return self.solution.phase_two or simplex(self.start, self.method.rule)

    def entries(self, tableaux: Sequence[Tableau]) -> Entries:
        """These tableaux, and the conclusion that a student would draw from the last."""
        status = self.method.ending(tableaux[-1]) or Status.OPTIMAL
        return step_entries(tableaux, self.style) + conclusion_entries(
            self.form, tableaux[-1], status
        )


class Simplex(Kind[Task]):
    name = "simplex"
    title = "The simplex method"
    summary = "Solve a linear program from its slack basis, tableau by tableau."
    options = OPTIONS
    settings = (RULE, NOTATION, SLACKS)
    fields = (*STEP_FIELDS, *CONCLUSION_FIELDS)
    grading = ("tableaux",)

    def generator(self, values: Values) -> Callable[[Random], Draft]:
        from coursekit.kinds.simplex.generate import plan  # NumPy, which marking must not need

        planned = plan(read_order(values), values)
        return lambda rng: Draft(write_program(planned.draw(rng)))

    def read(self, problem: Sequence[Line], values: Values) -> Task:
        program = read_program(problem)
        if program.integers:
            raise InputError("the simplex method solves no integer programs; drop the declaration")
        form = standard_form(program, values[SLACKS])
        if (start := form.tableau()) is None:
            row = form.basis.index(None) + 1
            raise InputError(
                f"row {row} has no slack that gives a feasible start; it needs two phases"
            )
        return Task(form, start, Style.of(program, values[NOTATION]), values[RULE])

    def fingerprint(self, task: Task) -> Hashable:
        return program_fingerprint(task.form.program)

    def claims(self, task: Task) -> list[Claim]:
        return [Claim(task.form.program, task.solution.certificate)]

    def runs(self, task: Task) -> list[Run]:
        return [task.run]

    def statement(self, task: Task) -> Blocks:
        style, form = task.style, task.form
        slacks = form.columns[len(form.parts) :]
        blocks: Blocks = [
            say("Solve this linear program by the simplex method."),
            *program_blocks(form.program, style.objective),
            say(
                "Start from the basis ${basis}$"
                + (
                    " of slack variables"
                    if set(task.start.basis) == set(form.slacks) and slacks
                    else ""
                )
                + " and write down every {noun}. "
                + RULE_TEXTS[task.rule]
                + " Give an optimal solution and its value, or show by a ray that the program "
                "is unbounded.",
                basis=", ".join(form.columns[j] for j in task.start.basis) or "∅",
                noun=style.noun,
            ),
        ]
        if (parts := form.columns[: len(form.parts)]) != form.program.variables:
            typed = aside("In your file, call the columns `{names}`.", names=" ".join(parts))
            blocks += [*narrate_form(form), typed]
        return [*blocks, legend(style)]

    def solution(self, task: Task) -> Blocks:
        return worked_solution(task.solution, task.style, task.rule)

    def blanks(self, task: Task) -> list[Blank]:
        outcomes = (Status.OPTIMAL, Status.UNBOUNDED)
        return [step_blank(task.start, task.style), *conclusion_blanks(task.form.program, outcomes)]

    def model_answer(self, task: Task) -> Entries:
        return task.entries(task.run.tableaux)

    def other_answer(self, task: Task, rng: Random) -> Entries:
        return task.entries((walk(task.start, task.method, rng) or task.run).tableaux)

    def mistakes(self, task: Task, rng: Random) -> Iterator[Mistake]:
        for code, tableaux in faulty_routes(task.run, task.method, rng):
            yield Mistake(code, task.entries(tableaux))
        tableaux = task.run.tableaux
        if len(tableaux) > 1 and not task.method.ending(tableaux[-2]):
            yield Mistake("stopped-early", task.entries(tableaux[:-1]))
        if len(set(task.run.end.basis) - set(task.start.basis)) > 1:
            yield Mistake("skipped-steps", task.entries([task.start, task.run.end]))

    def check(self, task: Task, answer: Answer) -> Review:
        stated = read_conclusion(answer, task.form)
        entries, frame = answer.all(*STEP_KEYS), frame_of(task.form)
        route = follow_answer(
            entries, frame, task.style.notation, route_from(task.start, task.method)
        )
        items = route_items(route, task.style, unfinished(stated, route, task.solution.status))
        items.append(conclusion_item(stated, task.form, task.solution, route, progress(route)))
        path = [stage.reading.own for stage in route.stages if stage.is_sound]
        return Review(items, partial(draw_path, task.form, path, "The path that your steps take."))


KIND = Simplex()
