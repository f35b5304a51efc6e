"""What the students' page calls. Arguments and results are plain data."""

from coursekit.kinds import kind_named, kind_names
from coursekit.kinds.shared.assess import grading_of
from coursekit.kinds.shared.selfcheck import self_check


def report(text: str) -> dict[str, object]:
    """What `coursekit check --json` prints."""
    return {"exercises": [result.as_json() for result in self_check(text)]}


def warm() -> None:
    """Load now what the first check would otherwise wait for."""
    for name in kind_names():
        grading_of(kind_named(name))
