"""What the empty problem box shows, so that a student sees how each kind's problem is typed."""

_PROGRAM = "max 3 x1 + 2 x2\n2 x1 + x2 <= 5\nx1 + 3 x2 <= 9\nx1, x2 >= 0"
_INTEGER = f"{_PROGRAM}\nx1, x2 integer"
_COVERING = "min 3 x1 + 2 x2\n2 x1 + x2 >= 5\nx1 + 3 x2 >= 9\nx1, x2 >= 0"
_SYSTEM = "x1 + x2 <= 2\n2 x1 + x2 >= 5\nx1, x2 >= 0"
_ARCS = "s -> a: 4\ns -> b: 2\na -> b: 1\na -> t: 2\nb -> t: 5"

_SAMPLES = {
    "branch-and-bound": _INTEGER,
    "dual-simplex": _COVERING,
    "farkas": _SYSTEM,
    "gomory": _INTEGER,
    "max-flow": _ARCS,
    "shortest-path": _ARCS,
    "spanning-tree": "a - b: 4\na - c: 2\nb - c: 1\nb - d: 3\nc - d: 5",
    "transportation": "8 6 4\n5 3 8\nsupply 20 50\ndemand 25 10 35",
    "two-phase": _COVERING,
    "unimodularity": "1 1 0\n0 1 1\n1 0 1",
    "valid-inequality": "2 x1 + x2 <= 5\nx1 + 3 x2 <= 9\nx1, x2 >= 0\nx1, x2 integer",
}


def sample_problem(kind: str) -> str:
    return _SAMPLES.get(kind, _PROGRAM)
