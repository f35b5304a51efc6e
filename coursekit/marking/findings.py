"""What a checker reports: pieces of work, and what is wrong with each. No prices, no prose."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction


@dataclass(frozen=True)
class Finding:
    """A fault, or in an item's `notes` a remark that costs nothing."""

    code: str
    line: int
    data: Mapping[str, object] = field(default_factory=dict)  # fills the wording's {names}
    step: int | None = None
    row: str | None = None
    column: str | None = None
    variant: str = ""  # picks one of several wordings of the code


@dataclass(frozen=True)
class Item:
    """One piece of work that earns marks: a pivot, a range, a node, the final answer."""

    part: str  # the rubric's weight that it draws on
    title: str  # a key of the wording's [titles]
    findings: tuple[Finding, ...] = ()
    notes: tuple[Finding, ...] = ()
    size: Fraction | int = 1  # items of one part share its weight in proportion to their sizes
    done: Fraction | int = 1  # the most it can earn: 0 for missing or invented work
    data: Mapping[str, object] = field(default_factory=dict)  # fills the title's {names}
