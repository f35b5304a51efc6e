"""`coursekit check`."""

from pathlib import Path
from textwrap import fill
from typing import TYPE_CHECKING, Annotated

import typer

from coursekit.cli.common import JsonOption, print_json, reported, visible
from coursekit.errors import located

if TYPE_CHECKING:
    from coursekit.kinds.shared.selfcheck import Result

_VERDICTS = {
    "correct": ("correct", "green"),
    "partial": ("partly correct", "yellow"),
    "wrong": ("wrong", "red"),
    "blank": ("not answered yet", "yellow"),
    "unreadable": ("cannot be read", "red"),
    "unchecked": ("can be read; this sheet has the self-check switched off", "blue"),
}


def _print(result: "Result") -> None:
    verdict, colour = _VERDICTS[result.status]
    if result.kind == "manual":
        verdict = "will be marked by a person"
    if result.status == "partial" and result.score:
        verdict += f" ({int(100 * result.score)} %)"
    kind = f" ({visible(result.kind)})" if result.kind else ""
    typer.echo(f"Exercise {result.id}{kind}: " + typer.style(verdict, fg=colour, bold=True))
    for comment in sorted((*result.findings, *result.notes), key=lambda comment: comment.line):
        place = f"line {comment.line}" + ("" if comment.step is None else f", step {comment.step}")
        label = place if comment in result.findings else f"note, {place}"
        text = f"{label}: {visible(comment.message)}"
        typer.echo(
            fill(text, 100, initial_indent="  ", subsequent_indent="    ", break_on_hyphens=False)
        )


def check(
    file: Annotated[Path, typer.Argument(help="An answer file, such as answers.txt.")],
    json: JsonOption = False,
) -> None:
    """Check your own answers, step by step. Needs only the file.

    Exit code 0 if all are correct, 1 if not all, 2 if the file cannot be read.
    """
    from coursekit.kinds.shared.selfcheck import self_check
    from coursekit.notation.decoding import read_text

    with reported(), located(file=file):
        results = self_check(read_text(file))
    if json:
        print_json({"exercises": [result.as_json() for result in results]})
    else:
        for result in results:
            _print(result)
    raise typer.Exit(0 if all(r.status == "correct" or r.kind == "manual" for r in results) else 1)
