"""`coursekit check`."""

from pathlib import Path
from typing import Annotated

import typer

from coursekit.cli.common import JsonOption


def check(
    file: Annotated[Path, typer.Argument(help="An answer file, such as answers.txt.")],
    json: JsonOption = False,
) -> None:
    """Check your own answers, step by step. Needs only the file.

    Exit code 0 if all are correct, 1 if not all, 2 if the file cannot be read.
    """
    from coursekit.cli.checking import run_check

    raise typer.Exit(run_check(file, json))
