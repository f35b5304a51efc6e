"""The statement, the tables and the worked solution."""

from collections.abc import Container, Sequence
from fractions import Fraction
from itertools import product

from coursekit.documents.model import Blocks, Cell, Mark, Table, aside, formula, say, words
from coursekit.kinds.transportation.task import RULES, Task
from coursekit.lp.transportation import Cycle, M, Plan, Problem, Route, theta
from coursekit.notation.numbers import bracketed, spelt
from coursekit.notation.transportation import grid_of, write_routes

_HOW = {
    "north-west": "Fill the top left cell that is still open",
    "least-cost": "Fill the cheapest open cell",
    "vogel": "A row's or column's penalty is the gap between its two cheapest open cells. "
    "Where the penalty is largest, fill the cheapest cell",
}


def drawn(
    cells: Plan,
    right: Sequence[Fraction | str],
    below: Sequence[Fraction | str],
    names: tuple[str, str] = ("supply", "demand"),
    faults: Container[Route] = (),
    boxed: Container[Route] = (),
) -> Table:
    """A table with its two margins."""
    m, n = len(right), len(below)

    def cell(route: Route) -> Cell:
        mark: Mark = "fault" if route in faults else "pivot" if route in boxed else ""
        return formula(cells[route], mark) if route in cells else formula("*", mark or "quiet")

    rows = [(Cell(), *(formula(f"D{j + 1}") for j in range(n)), words(names[0]))]
    for i, margin in enumerate(right):
        rows.append((formula(f"S{i + 1}"), *(cell((i, j)) for j in range(n)), formula(margin)))
    rows.append((words(names[1]), *map(formula, below), Cell()))
    return Table(tuple(rows), "l" + "r" * (n + 1), bars=(1, n + 1), rules=(1, m + 1))


def plan_table(problem: Problem, plan: Plan, faults: Container[Route] = ()) -> Table:
    return drawn(plan, problem.supply, problem.demand, faults=faults)


def signed(cycle: Cycle) -> str:
    return ", ".join(write_routes(route) + "^" + "+-"[k % 2] for k, route in enumerate(cycle))


def _penalties(problem: Problem, plan: Plan) -> Table:
    """Vogel's rule line by line, for as long as it has a choice."""
    rows, columns = dict(enumerate(problem.supply)), dict(enumerate(problem.demand))
    m, n = problem.shape

    def gap(routes: list[Route]) -> Cell:
        costs = sorted(problem.costs[route] for route in routes)
        return formula(costs[1] - costs[0]) if costs else Cell()

    body = [[*(formula(name.upper()) for names in grid_of(problem)[:2] for name in names)]]
    body[0].append(words("fill"))
    for (i, j), amount in plan.items():
        if len(rows) < 2 or len(columns) < 2:
            break
        left = list(product(rows, columns))
        lines = [[r for r in left if r[axis] == k] for axis in (0, 1) for k in range((m, n)[axis])]
        body.append([*map(gap, lines), formula(f"x_{{{i + 1}{j + 1}}} = {amount}")])
        rows[i], columns[j] = rows[i] - amount, columns[j] - amount
        if rows[i]:
            del columns[j]
        else:
            del rows[i]
    return Table(tuple(map(tuple, body)), "r" * (m + n) + "l", bars=(m, m + n), rules=(1,))


def statement(task: Task) -> Blocks:
    problem = task.problem
    supply = problem.supply[: -1 if problem.dummy == "row" else None]
    demand = problem.demand[: -1 if problem.dummy == "column" else None]
    opening = "Ship from the sources $S_i$ to the destinations $D_j$ at the least total cost."
    if {*supply, *demand} == {1}:
        opening = "Assign workers $S_i$ to jobs $D_j$, one to one, at the least total cost."
    opening += " The table gives the unit costs $c_{ij}$."
    if M in problem.costs.values():
        opening += " A route marked $M$ is forbidden."
    if problem.dummy:
        opening += " Balance the table by a dummy with costs $0$, as its last row or column."
    return [
        say(opening),
        drawn(problem.costs, supply, demand),
        say(
            "Find a first plan by {rule}, and improve it by the MODI method. For each plan give "
            "the potentials $u$ and $v$ and the reduced costs; unless it is optimal, also the "
            "entering cell and its cycle. End with the least cost. Break ties as you like; any "
            "improving cell may enter.",
            rule=RULES[task.rule],
        ),
    ]


def solution(task: Task) -> Blocks:
    problem, first, blocks = task.problem, task.run[0].plan, Blocks()
    if problem.dummy:
        amount = (problem.supply if problem.dummy == "row" else problem.demand)[-1]
        text = "Supply and demand differ by ${amount}$, which a dummy {line} makes up."
        blocks.append(say(text, amount=amount, line=problem.dummy))
    zeros = (
        " Where a row and a column run out together only one is crossed out, so a basic $0$ "
        "keeps the number of basic cells at ${size}$."
    )
    blocks.append(
        say(
            f"**The start.** {_HOW[task.rule]} as far as supply and demand allow, cross out what "
            "is used up, and repeat. In order: ${order}$." + zeros * (not all(first.values())),
            order=", ".join(f"x_{{{i + 1}{j + 1}}} = {a}" for (i, j), a in first.items()),
            size=len(first),
        )
    )
    if task.rule == "vogel":
        blocks += [say("The penalties, until one line is left:"), _penalties(problem, first)]
    for k, (plan, u, v, reduced, cycle) in enumerate(task.run, 1):
        text = "**Plan {k}** costs ${cost}$."
        if k == 1:
            text += " Its basic cells are those with a number."
        free = {route: cost for route, cost in reduced.items() if route not in plan}
        blocks += [
            say(text, k=k, cost=problem.cost(plan)),
            plan_table(problem, plan),
            say(
                "Set $u1 = 0$ and solve $u_i + v_j = c_{ij}$ on the basic cells. The other cells "
                "have the reduced costs $c_{ij} - u_i - v_j$:"
                if k == 1
                else "Its potentials and reduced costs are:"
            ),
            drawn(free, u, v, ("$u$", "$v$"), boxed=cycle[:1]),
        ]
        if cycle:
            text = (
                "Cell ${cell}$ enters, as its reduced cost ${cost}$ is negative. Its cycle through "
                "basic cells is ${cycle}$. The smallest amount in a minus cell, ${theta}$, moves "
                "round it, and one cell that runs empty leaves the basis."
            )
            cell, amount = write_routes(cycle[0]), theta(plan, cycle)
            blocks.append(
                say(text, cell=cell, cost=reduced[cycle[0]], cycle=signed(cycle), theta=amount)
            )
    terms = (f"{bracketed(problem.costs[r])} * {spelt(a)}" for r, a in sorted(plan.items()) if a)
    return [
        *blocks,
        say(
            "No reduced cost is negative, so this plan is **optimal**. It costs ${sum} = {cost}$.",
            sum=" + ".join(terms),
            cost=problem.cost(plan),
        ),
        aside("Other tie-breaks, entering cells and normalisations of the potentials count too."),
    ]
