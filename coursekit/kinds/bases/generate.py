"""Programs that have a basis or point of every class that is asked for."""

from collections.abc import Callable, Mapping
from math import gcd
from operator import mul
from random import Random
from typing import Any

from coursekit.kinds.bases.ask import ASK, CLASSES, Stock, Wish, in_order, subject, write_question
from coursekit.kinds.bases.task import Basis, Point, Question, System
from coursekit.kinds.shared.kind import Draft
from coursekit.kinds.shared.options import (
    MAX_DENOMINATOR,
    MAX_ENTRY,
    SENSE,
    SLACKS,
    Option,
    Values,
    constraints_option,
    variables_option,
)
from coursekit.kinds.shared.sampling import are_pleasant, is_pleasant, sampler
from coursekit.lp.program import program_from
from coursekit.lp.standard import standard_form
from coursekit.notation.programs import write_program

VARIABLES, CONSTRAINTS = variables_option(3, 2, 4), constraints_option(3, 2, 4)
OPTIONS = (VARIABLES, CONSTRAINTS, SENSE, MAX_DENOMINATOR, MAX_ENTRY)


def _sorts(wish: Wish) -> tuple[str, ...]:
    if wish.sort == "non-vertex":
        return "boundary", "infeasible"
    if wish.sort:
        return (wish.sort,)
    return ("non-optimal",) if wish.topic == "tableau" else CLASSES[wish.topic]


def _proposer(values: Values) -> Callable[[Random], Draft | None]:
    n, m, sense, slacks = values[VARIABLES], values[CONSTRAINTS], values[SENSE], values[SLACKS]
    limits = values[MAX_DENOMINATOR], values[MAX_ENTRY]
    # The scarcest classes choose first.
    wishes = sorted(values[ASK], key=lambda w: (w.sort != "optimal", w.topic != "basis"))
    is_open = any(wish.sort == "unbounded" for wish in wishes)
    is_crowded = any(wish.sort == "degenerate" for wish in wishes)
    is_small = min(n, m) == 2  # then there are too few vertices to be choosy
    entries = (-2, -1, 0, 1, 2, 3) if is_open else (-1, 0, 1, 1, 1, 2, 2, 3, 4)

    def suits(question: Question, sort: str) -> bool:
        if isinstance(question, Point):
            is_plain = min(question.x) >= 0 and sum(map(bool, question.x)) > 1 - is_small
            return is_plain and bool(question.tight) and are_pleasant(question.x, *limits)
        if not isinstance(question, Basis):
            return (is_small or min(question.basis) < n) and is_pleasant(question, *limits)
        # Two equations in two unknowns for everyone; the other basic variables are slacks.
        if sum(j < n for j in question.columns) not in ((1, 2) if is_small else (2,)):
            return False
        if not (tableau := question.tableau):
            return True
        if sort == "optimal" and tableau.is_degenerate():
            return False
        return is_pleasant(tableau, *limits)

    def propose(rng: Random) -> Draft | None:
        matrix = [rng.choices(entries, k=n) for _ in range(m)]
        x = rng.choices(range(4), k=n)
        room = rng.choices((0, 0, 0, 1, 2, 3), k=m)
        if is_crowded:  # plant a vertex with one tight row too many
            size = rng.randint(1, 2) if m > 2 else 1
            x = rng.sample([*rng.choices(range(1, 5), k=size), *[0] * (n - size)], n)
            room = rng.sample([*[0] * (size + 1), *rng.choices(range(1, 7), k=m - size - 1)], m)
        rhs = [sum(map(mul, row, x)) + s for row, s in zip(matrix, room, strict=True)]
        if (
            min(rhs) < 1
            or max(rhs) > limits[1]
            or len(set(map(tuple, matrix))) < m
            or any(gcd(*row, b) > 1 or max(row) < 1 for row, b in zip(matrix, rhs, strict=True))
            or not all(map(any, zip(*matrix, strict=True)))
        ):
            return None
        costs = [sense.sign * rng.randint(1, 6) for _ in range(n)]
        program = program_from(costs, matrix, rhs, sense)
        system = System(standard_form(program, slacks))
        stock, questions, taken = Stock(system), list[Question](), set[object]()
        for wish in wishes:
            sort = rng.choice(_sorts(wish))
            offers = [q for q in stock.of(wish.topic, sort) if suits(q, sort)]
            if not (offers := [q for q in offers if subject(q, system) not in taken]):
                return None
            questions.append(rng.choice(offers))
            taken.add(subject(questions[-1], system))
        asked = ", ".join(write_question(q, system) for q in in_order(questions, rng))
        return Draft(write_program(program), {"ask": asked})

    return propose


def generator(values: Values) -> Callable[[Random], Draft]:
    if any(wish.given for wish in values[ASK]):
        cause = "a concrete basis or point needs a fixed 'problem'; ask by class instead"
        raise values.refuse(ASK, cause)
    relaxations: Mapping[Option[Any], object] = {
        MAX_DENOMINATOR: 30,
        MAX_ENTRY: 999,
        VARIABLES: 3,
        CONSTRAINTS: 3,
        ASK: "basis, point",
    }
    return sampler(values, _proposer, relaxations, attempts=2500)
