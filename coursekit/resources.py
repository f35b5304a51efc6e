"""Finds recipes, templates and grading files: a course's own first, then the shipped ones."""

from pathlib import Path

_PACKAGE = Path(__file__).parent
# A wheel carries the folders inside the package; a checkout has them beside it.
_SHIPPED = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parent


def folders(name: str, course: Path | None = None) -> list[Path]:
    """The folders called `name`, the one that takes precedence first."""
    own = [course / name] if course and (course / name).is_dir() else []
    return [*own, _SHIPPED / name]
