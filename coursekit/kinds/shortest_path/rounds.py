"""Which labels one round of Bellman-Ford can give, whatever the order of the arcs."""

from fractions import Fraction

from coursekit.errors import InputError
from coursekit.lp.shortest_paths import Labels, Lengths, Step, below, relax

_MAX_STATES = 5000


def _attained(before: Labels, floor: Labels, lengths: Lengths) -> set[tuple[str, Fraction]]:
    """The values that nodes can hold during the round.

    A value is handed on along arcs, each used once, and must improve every node on its way
    without undercutting the label that the node ends with.
    """
    # For each value, the arcs that every way to it uses.
    needs = {(v, d): frozenset[tuple[str, str]]() for v, d in before.items() if d is not None}
    fresh = set(needs)
    for _ in lengths:
        states, fresh = sorted(fresh), set()
        for u, value in states:
            for v in before:
                if (u, v) not in lengths or (u, v) in needs[u, value]:
                    continue
                offer, used = value + lengths[u, v], needs[u, value] | {(u, v)}
                if not below(offer, before[v]) or (v in floor and below(offer, floor[v])):
                    continue
                if (common := used & needs.get((v, offer), used)) != needs.get((v, offer)):
                    needs[v, offer] = common
                    fresh.add((v, offer))
            if len(needs) > _MAX_STATES:
                raise InputError("there are too many orders of the arcs to follow this round")
    return set(needs)


def impossible(before: Labels, after: Labels, lengths: Lengths) -> list[str]:
    """The nodes whose new label is above the simultaneous one, or comes from no chain of arcs."""
    most = relax(Step(None, before, {}), lengths).labels
    if not any(below(after[v], most[v]) for v in after):
        return [v for v in after if after[v] != most[v]]
    floor = {v: d for v, d in after.items() if not below(most[v], d)}
    attained = _attained(before, floor, lengths)
    return [
        v for v, d in after.items() if d != most[v] and (v not in floor or (v, d) not in attained)
    ]
