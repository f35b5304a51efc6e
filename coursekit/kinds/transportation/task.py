"""A transportation problem with its starting rule, and the model run."""

from dataclasses import dataclass
from functools import cached_property

from coursekit.kinds.shared.options import choice
from coursekit.lp.transportation import Problem, Step, starts, steps

RULES = {
    "north-west": "the north-west corner rule",
    "least-cost": "the least-cost rule",
    "vogel": "Vogel's rule",
}
START = choice(
    "start",
    RULES,
    "the rule for the first plan",
    {"north-west-corner": "north-west", "northwest": "north-west", "minimum-cost": "least-cost"},
)


@dataclass(frozen=True)
class Task:
    problem: Problem
    rule: str

    @cached_property
    def run(self) -> tuple[Step, ...]:
        return tuple(steps(self.problem, next(starts(self.problem, self.rule))))
