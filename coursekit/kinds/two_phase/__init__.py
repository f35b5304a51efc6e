"""A program without a feasible slack basis: by artificial variables, the single x0, or big M."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from random import Random

from coursekit.documents.model import Blocks
from coursekit.errors import InputError
from coursekit.kinds.shared.kind import Blank, Draft, Entries, Mistake, Review, Work
from coursekit.kinds.shared.options import NOTATION, SLACKS, Values
from coursekit.kinds.shared.steps.conclusion import (
    Conclusion,
    conclusion_entries,
    conclusion_item,
    read_conclusion,
    unfinished,
)
from coursekit.kinds.shared.steps.credit import progress, route_items
from coursekit.kinds.shared.steps.display import Style
from coursekit.kinds.shared.steps.narrate import draw_path
from coursekit.kinds.shared.steps.pivoting import (
    PivotKind,
    PivotTask,
    pivot_statement,
    read_linear,
    review_with_path,
)
from coursekit.kinds.shared.steps.reading import STEP_KEYS
from coursekit.kinds.shared.steps.route import Route, route_from
from coursekit.kinds.shared.steps.simulate import faulty_routes, step_entries, walk, with_row
from coursekit.kinds.shared.steps.worked import explain_certificate
from coursekit.kinds.two_phase.generate import METHOD, OPTIONS, generator
from coursekit.kinds.two_phase.phases import UNPRICED, follow_phases, second_route
from coursekit.kinds.two_phase.present import worked
from coursekit.kinds.two_phase.setups import METHOD_NAMES, Setup, setups
from coursekit.lp.program import Status
from coursekit.lp.simplex import Run
from coursekit.lp.standard import standard_form
from coursekit.lp.tableau import Tableau
from coursekit.marking.findings import Finding
from coursekit.notation.answers import Answer
from coursekit.notation.lines import Line

_METHODS = {
    "any": "the two-phase method",
    "artificial": "the two-phase method",
    "x0": "the two-phase method",
    "big-m": "the big-M method",
}
_ADVICE = {
    "any": "Add the artificial ${names}$ and minimise $w = {total}$; a single $x0$, or big "
    "$M$, is accepted too.",
    "artificial": "In phase I, add the artificial ${names}$ and minimise $w = {total}$.",
    "x0": "In phase I, write all rows with $<=$, subtract one artificial variable ${names}$ from "
    "each, and minimise $w = {names}$.",
    "big-m": "Add the artificial ${names}$, and keep $M$ as a symbol.",
}


@dataclass(frozen=True)
class Task(PivotTask):
    """`rule` is the method that the sheet asks for."""

    setup: Setup
    slacks: str

    @cached_property
    def setups(self) -> list[Setup]:
        """Every way that a student may begin, the model solution's first."""
        names = sorted(METHOD_NAMES, key=lambda name: name != self.setup.name)
        return [setup for name in names for setup in setups(self.form.program, self.slacks, name)]

    @cached_property
    def runs(self) -> list[Run]:
        # Should the first choices cycle, random ones do not for long.
        for rng in (None, *map(Random, range(20))):
            if runs := self.setup.runs(rng):
                return runs
        raise InputError("the problem takes too many pivots to be worked by hand")

    def written(
        self, setup: Setup, first: Sequence[Tableau], second: Sequence[Tableau] = ()
    ) -> Entries:
        end, method = (second[-1], setup.second) if second else (first[-1], setup.method)
        steps = step_entries(first, setup.style(self.style)) + step_entries(second, self.style)
        return steps + conclusion_entries(setup.form, end, method.ending(end) or Status.OPTIMAL)


def _other_method(task: Task, setup: Setup, items: list[Work], line: int) -> list[Work]:
    if task.rule in ("any", setup.name):
        return items
    finding = Finding("other-method", line, {"asked": task.rule}, step=0)
    return [replace(items[0], findings=(finding, *items[0].findings)), *items[1:]]


def _second_phase(
    task: Task, setup: Setup, first: Route, stated: Conclusion
) -> tuple[Route, Finding | None]:
    """The phase II that was not written, and what to say about that."""
    gave_up = stated.status is Status.INFEASIBLE
    if Status.OPTIMAL in first.endings() and not (gave_up and Status.INFEASIBLE in first.endings()):
        finding = None if gave_up else Finding("no-phase-two", stated.line)
        return second_route(setup, first), finding
    start = (setup.runs() or task.runs)[-1].start
    return replace(route_from(start, setup.second), slipped=True), None


class TwoPhase(PivotKind[Task]):
    name = "two-phase"
    title = "The two-phase method"
    summary = "Find a feasible basis first, by artificial variables, the single x0 or big M."
    options = OPTIONS
    settings = (METHOD, NOTATION, SLACKS)
    outcomes = (Status.OPTIMAL, Status.INFEASIBLE, Status.UNBOUNDED)

    def generator(self, values: Values) -> Callable[[Random], Draft]:
        return generator(values)

    def read(self, problem: Sequence[Line], values: Values) -> Task:
        program, asked, slacks = read_linear(problem), values[METHOD], values[SLACKS]
        if standard_form(program).tableau():
            raise InputError(
                "the slack basis is feasible, so there is no phase I; use kind simplex"
            )
        if not (ways := setups(program, slacks, "artificial" if asked == "any" else asked)):
            raise InputError("the single x0 needs inequalities; use another method for equations")
        if ways[0].name == "big-m" and "m" in program.variables:
            raise InputError("a variable called m would be mistaken for big M")
        setup, style = ways[0], Style.of(program, values[NOTATION])
        return Task(setup.form, setup.start, style, setup.method, asked, setup, slacks)

    def runs(self, task: Task) -> list[Run]:
        return task.runs

    def statement(self, task: Task) -> Blocks:
        return pivot_statement(
            task,
            _METHODS[task.rule],
            _ADVICE[task.rule]
            + " Write down every {noun}. Give an optimal solution and its value, "
            "or show that the program is infeasible, or by a ray that it is unbounded.",
            names=", ".join(task.start.variables[task.setup.width :]),
            total=" + ".join(task.start.variables[task.setup.width :]),
        )

    def solution(self, task: Task) -> Blocks:
        path = [tableau for run in task.runs for tableau in run.tableaux]
        return [
            *worked(task.setup, task.runs, task.style),
            *explain_certificate(task.form.program, task.truth.certificate, task.style.objective),
            *draw_path(task.form, path, "The basic solutions in turn."),
        ]

    def blanks(self, task: Task) -> list[Blank]:
        first, *rest = super().blanks(replace(task, style=task.setup.style(task.style)))
        more = "Go on in the same way in phase II, with the problem's own objective."
        if task.rule == "big-m":
            more = "Write entries with M without spaces, as in 3M-2 or 1/2M+1."
        return [first._replace(help=f"{first.help}\n{more}"), *rest]

    def model_answer(self, task: Task) -> Entries:
        return task.written(task.setup, *(run.tableaux for run in task.runs))

    def other_answer(self, task: Task, rng: Random) -> Entries:
        usable = [s for s in task.setups if s.name != "big-m" or "m" not in task.form.columns]
        setup = rng.choice([s for s in usable if task.rule in ("any", s.name)])
        runs = setup.runs(rng)
        return (
            task.written(setup, *(run.tableaux for run in runs))
            if runs
            else self.model_answer(task)
        )

    def mistakes(self, task: Task, rng: Random) -> Iterator[Mistake]:
        setup, (first, *later) = task.setup, task.runs
        for code, begun in faulty_routes(first, setup.method, rng):
            runs = None if code == "past-optimum" else setup.runs(begun=begun)
            if runs and len(runs) == len(task.runs):
                rest = (run.tableaux for run in runs[1:])
                yield Mistake(code, task.written(setup, [*begun, *runs[0].tableaux[1:]], *rest))
        for second in later:
            costs, constant = setup.form.costs()
            unpriced = with_row(second.start, len(second.start.basis), (*costs, -constant))
            if unpriced != second.start and (run := walk(unpriced, setup.second)):
                yield Mistake(UNPRICED, task.written(setup, first.tableaux, run.tableaux))
            if second.steps:
                yield Mistake(
                    "stopped-early", task.written(setup, first.tableaux, second.tableaux[:-1])
                )

    def check(self, task: Task, answer: Answer) -> Review:
        stated, truth = read_conclusion(answer, task.form), task.truth
        setup, first, second = follow_phases(
            answer.all(*STEP_KEYS), task.setups, task.style.notation
        )
        short = unfinished(
            replace(stated, status=Status.OPTIMAL) if second else stated, first, truth.status
        )
        items = route_items(first, setup.style(task.style), short)
        if first.stages:
            items = _other_method(task, setup, items, first.stages[0].reading.written.line)
        routes, last = [first], second or first
        if second:
            routes.append(second)
            items += route_items(
                second,
                task.style,
                unfinished(stated, second, truth.status),
                "hand-over",
                title="hand-over",
            )
        elif setup.name != "big-m" and truth.status is not Status.INFEASIBLE:
            unwritten, finding = _second_phase(task, setup, first, stated)
            routes.append(unwritten)
            last = unwritten if unwritten.next_step else first
            items += route_items(unwritten, task.style, finding, "hand-over", title="hand-over")
        items.append(conclusion_item(stated, setup.form, truth, last, progress(*routes)))
        return review_with_path(items, task.form, *routes)


KIND = TwoPhase()
