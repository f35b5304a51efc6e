"""The transportation problem: a first plan, then MODI steps."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from random import Random

from coursekit.documents.model import Blocks
from coursekit.errors import InputError
from coursekit.kinds.shared.kind import Blank, Claim, Draft, Entries, Kind, Mistake, Review
from coursekit.kinds.shared.options import Values
from coursekit.kinds.transportation import present
from coursekit.kinds.transportation.check import judge
from coursekit.kinds.transportation.generate import OPTIONS, tables
from coursekit.kinds.transportation.rounds import ASIDES
from coursekit.kinds.transportation.task import RULES, START, Task
from coursekit.lp import transportation as lp
from coursekit.lp.certificates import Optimality
from coursekit.lp.program import ZERO, Relation, Sense, program_from
from coursekit.lp.transportation import M
from coursekit.notation.answers import Answer, Field, Shape
from coursekit.notation.lines import Line
from coursekit.notation.numbers import spelt
from coursekit.notation.transportation import (
    grid_of,
    read_transportation,
    write_routes,
    write_sheet,
)


def _entries(problem: lp.Problem, run: Sequence[lp.Step], sign: int = 1) -> Entries:
    entries: Entries = []
    for plan, u, v, reduced, cycle in run:
        free = {route: sign * cost for route, cost in reduced.items() if route not in plan}
        entries += [
            ("plan", write_sheet(problem, plan)),
            ("u", ", ".join(map(spelt, u))),
            ("v", ", ".join(map(spelt, v))),
            ("reduced costs", write_sheet(problem, free)),
        ]
        if cycle:
            entries += [("entering", write_routes(cycle[0])), ("cycle", write_routes(*cycle))]
    return [*entries, ("cost", spelt(problem.cost(run[-1].plan)))]


class Transportation(Kind[Task]):
    name = "transportation"
    title = "The transportation problem"
    summary = "A first plan by a named rule, then MODI steps to the optimum."
    options = OPTIONS
    settings = (START,)
    fields = (
        Field("plan", Shape.MATRIX, argument=True),
        Field("u", Shape.VECTOR),
        Field("v", Shape.VECTOR),
        Field("reduced_costs", Shape.MATRIX),
        Field("entering", Shape.LINE),
        Field("cycle", Shape.LINE),
        Field("cost", Shape.NUMBER),
        *(Field(key, Shape.LINE) for key in ASIDES),
    )
    habits = ("sign-switched",)

    def generator(self, values: Values) -> Callable[[Random], Draft]:
        draw = tables(values)
        return lambda rng: Draft(draw(rng))

    def read(self, problem: Sequence[Line], values: Values) -> Task:
        task = Task(read_transportation(problem), values[START])
        if lp.uses_forbidden(task.problem, lp.shipped(task.run[-1].plan)):
            raise InputError("no plan avoids the forbidden routes")
        return task

    def fingerprint(self, task: Task) -> Hashable:
        problem = task.problem
        rows = (
            (a, *sorted((b, problem.costs[i, j]) for j, b in enumerate(problem.demand)))
            for i, a in enumerate(problem.supply)
        )
        return tuple(sorted(map(str, rows)))

    def claims(self, task: Task) -> list[Claim]:
        problem, last = task.problem, task.run[-1]
        routes = [route for route, cost in problem.costs.items() if cost != M]
        matrix = [
            [int(route[axis] == k) for route in routes]
            for axis, size in enumerate(problem.shape)
            for k in range(size)
        ]
        costs, rhs = [problem.costs[r] for r in routes], problem.supply + problem.demand
        program = program_from(costs, matrix, rhs, Sense.MIN, [Relation.EQ] * len(rhs))
        x = tuple(last.plan.get(route, ZERO) for route in routes)
        return [Claim(program, Optimality(x, last.u + last.v))]

    def statement(self, task: Task) -> Blocks:
        return present.statement(task)

    def solution(self, task: Task) -> Blocks:
        return present.solution(task)

    def blanks(self, task: Task) -> list[Blank]:
        grid = grid_of(task.problem)
        plan = (
            "Repeat the entries from 'plan' to 'cycle' for each plan. A plan has a line for each "
            "source, with '.' for an empty cell and 0 for a basic zero, such as\n  20  .  0"
        )
        reduced = "A line for each source, with '.' for basic and forbidden cells: c - u - v"
        return [
            Blank("plan", plan, "Leave empty cells empty; type 0 for a basic zero.", grid, True),
            Blank("u", "a potential for each row", repeats=True),
            Blank("v", "a potential for each column", repeats=True),
            Blank(
                "reduced costs",
                reduced + ", or its negative throughout.",
                "c - u - v, or its negative throughout. Basic and forbidden cells may stay empty.",
                grid,
                True,
            ),
            Blank("entering", "unless the plan is optimal: a cell, as (row, column)", repeats=True),
            Blank("cycle", "its corners, such as (1, 2) (1, 1) (2, 1) (2, 2)", repeats=True),
            Blank("cost", "the least total cost"),
        ]

    def model_answer(self, task: Task) -> Entries:
        return _entries(task.problem, task.run)

    def other_answer(self, task: Task, rng: Random) -> Entries:
        problem, step, run = task.problem, task.run[0], list[lp.Step]()
        while step.cycle and len(run) < 3:
            entering = rng.choice([route for route, cost in step.reduced.items() if cost < 0])
            run.append(step._replace(cycle=next(lp.cycles(entering, step.plan))))
            step = next(lp.steps(problem, lp.pivoted(step.plan, run[-1].cycle)))
        shift = rng.randint(-3, 3)
        run = [
            s._replace(u=tuple(a + shift for a in s.u), v=tuple(b - shift for b in s.v))
            for s in (*run, *lp.steps(problem, step.plan))
        ]
        return _entries(problem, run, rng.choice((1, -1)))

    def mistakes(self, task: Task, rng: Random) -> Iterator[Mistake]:
        problem, (first, *rest), model = task.problem, task.run, self.model_answer(task)

        def changed(code: str, step: lp.Step) -> Mistake:
            return Mistake(code, _entries(problem, [step, *rest]))

        free = [r for r, cost in problem.costs.items() if r not in first.plan and cost != M]
        if free:
            route = rng.choice(free)
            slip = {**first.reduced, route: abs(first.reduced[route]) + 1}
            yield changed("reduced-cost", first._replace(reduced=slip))
        route = rng.choice(list(lp.shipped(first.plan)))
        u = tuple(a + (i == route[0]) for i, a in enumerate(first.u))
        yield changed("potentials", first._replace(u=u))
        yield changed("amount", first._replace(plan={**first.plan, route: first.plan[route] + 1}))
        yield Mistake("cost", [*model[:-1], ("cost", problem.cost(task.run[-1].plan) + 1)])
        yield Mistake("no-plan", model[-1:])
        for rule in RULES:
            plan = next(lp.starts(problem, rule))
            if not next(lp.starts(problem, task.rule, plan), None):
                yield Mistake("other-rule", _entries(problem, list(lp.steps(problem, plan))))
                break
        if rest:
            yield Mistake("stopped-early", _entries(problem, [first._replace(cycle=())]))
            yield changed("cycle", first._replace(cycle=first.cycle[:-1]))

    def check(self, task: Task, answer: Answer) -> Review:
        return Review(judge(task, answer))


KIND = Transportation()
