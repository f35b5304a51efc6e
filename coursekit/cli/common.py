"""Options and output that several commands share."""

import json
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated, Any

import typer

from coursekit.errors import InputError

if TYPE_CHECKING:
    from rich.console import Console


class Format(StrEnum):
    PDF = "pdf"
    TEX = "tex"
    HTML = "html"
    TEXT = "text"


FormatOption = Annotated[
    Format, typer.Option(help="Format of the documents.", case_sensitive=False)
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print JSON alone on standard output.")]
JobsOption = Annotated[
    int | None,
    typer.Option(min=1, max=256, help="Processes to use. By default all cores, where that pays."),
]
SchedulerOption = Annotated[
    str | None,
    typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler's workers instead of here."),
]


def visible(text: object) -> str:
    """Users' text must not be able to steer the terminal."""
    return "".join(c if c.isprintable() or c == "\n" else " " for c in str(text))


def warn(text: object) -> None:
    typer.secho(f"Warning: {visible(text)}", err=True, fg="yellow")


@contextmanager
def reported() -> Iterator[None]:
    """Bad input ends the command with one message and exit code 2."""
    try:
        yield
    except (InputError, OSError) as error:
        typer.secho(f"Error: {visible(error)}", err=True, fg="red")
        raise typer.Exit(2) from None


def print_json(data: object) -> None:
    typer.echo(json.dumps(data, indent=2))


def console(stderr: bool = False) -> "Console":
    from rich.console import Console

    return Console(stderr=stderr, markup=False, emoji=False, highlight=False)


def progress_bar(results: Iterable[Any], total: int, caption: str) -> Iterable[Any]:
    from rich.progress import track

    terminal = console(stderr=True)
    return track(
        results, caption, total, console=terminal, transient=True, disable=not terminal.is_terminal
    )
