"""Stored certificates go to the checker, and so do spoilt ones, which test the checker itself."""

from collections.abc import Iterator

from coursekit.lp import certificates
from coursekit.lp.certificates import Certificate, Infeasibility, Optimality, Tree, Unboundedness
from coursekit.lp.program import Program, Vector


def objection(program: Program, certificate: Certificate) -> str:
    """The conditions that the certificate fails; empty if it is a proof."""
    failed = certificates.violations(program, certificate)
    return ", ".join(dict.fromkeys(violation.condition for violation in failed))


def _moved(values: Vector, weights: Vector, sense: int) -> Iterator[Vector]:
    """With one entry changed so that sense * weights · values falls, if any entry counts."""
    for j in [j for j, weight in enumerate(weights) if weight][:1]:
        step = sense if weights[j] > 0 else -sense
        yield (*values[:j], values[j] - step, *values[j + 1 :])


def spoilt(program: Program, proof: Certificate) -> Iterator[tuple[str, Certificate]]:
    """Changes to a valid certificate, each of which is certain to prove nothing."""
    sense = program.sense.sign
    match proof:
        case Optimality(x, y):
            for worse in _moved(x, program.costs, sense):
                yield "a worse point", Optimality(worse, y)
            for prices in _moved(y, tuple(row.rhs for row in program.rows), -sense):
                yield "a weaker bound", Optimality(x, prices)
            yield "a claim of infeasibility", Infeasibility(y)
        case Infeasibility(y):
            yield "multipliers of 0", Infeasibility(tuple(0 * a for a in y))
            yield "negated multipliers", Infeasibility(tuple(-a for a in y))
        case Unboundedness(x, ray):
            yield "a ray of 0", Unboundedness(x, tuple(0 * a for a in ray))
            yield "a reversed ray", Unboundedness(x, tuple(-a for a in ray))
        case Tree(best, roundings, nodes):
            yield "a missing leaf", Tree(best, roundings, nodes[:-1])
            if best is not None:
                yield "a claim of infeasibility", Tree(None, roundings, nodes)
                for worse in _moved(best, program.costs, sense):
                    yield "a worse point", Tree(worse, roundings, nodes)
