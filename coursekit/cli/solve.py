"""`coursekit solve`."""

from pathlib import Path
from typing import Annotated

import typer

from coursekit.cli.common import Format, JsonOption, print_json, reported, visible, warn
from coursekit.errors import InputError, located

STOPPED = 3  # the exit code at a limit; 2 is for bad input


def solve(
    file: Annotated[Path, typer.Argument(help="A program, written as on paper.")],
    notation: Annotated[
        str, typer.Option(help="bottom-row, top-row, row-zero or dictionary.")
    ] = "bottom-row",
    rule: Annotated[
        str,
        typer.Option(
            help="largest-coefficient, bland, largest-increase, steepest-edge or lexicographic."
        ),
    ] = "largest-coefficient",
    slacks: Annotated[
        str, typer.Option(help="A letter for the slacks, such as s; or continue the numbering.")
    ] = "continue",
    sensitivity: Annotated[
        bool, typer.Option("--sensitivity", help="Add shadow prices, reduced costs and ranges.")
    ] = False,
    node_limit: Annotated[
        int | None, typer.Option(min=1, help="Nodes for an integer program; by default 20000.")
    ] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="Write a .pdf, .tex, .html or .txt file.")
    ] = None,
    format: Annotated[
        Format | None, typer.Option(help="By default text, or what the output's name says.")
    ] = None,
    json: JsonOption = False,
) -> None:
    """Solve a linear or integer program exactly, with the steps and a checked certificate."""
    from coursekit.kinds.shared.options import NOTATION, SLACKS, Values
    from coursekit.kinds.shared.solving import (
        solution_document,
        solution_json,
        solved,
        why_no_report,
        why_stopped,
    )
    from coursekit.kinds.shared.steps.rule import RULE
    from coursekit.notation.decoding import read_text
    from coursekit.notation.programs import parse_program

    with reported():
        values = Values.of({"notation": notation, "rule": rule, "slacks": slacks})
        values.validate((NOTATION, RULE, SLACKS))
        with located(file=file):
            program = parse_program(read_text(file))
            solution = solved(program, values, node_limit)
        if json:
            if program.undeclared:
                warn(f"no sign is declared for {', '.join(program.undeclared)}, which means free")
            if sensitivity and (reason := why_no_report(solution)):
                warn(reason)
            print_json(solution_json(program, solution, sensitivity))
        if output or not json:
            from coursekit.course.storage import write_file
            from coursekit.documents.render import EXTENSIONS, render

            by_suffix = {f".{extension}": name for name, extension in EXTENSIONS.items()}
            chosen = format or (by_suffix.get(output.suffix.lower()) if output else None) or "text"
            if chosen == "pdf" and not output:
                raise InputError("a PDF needs a file; add --output solution.pdf")
            document = solution_document(file.name, program, solution, values, sensitivity)
            content = render(document, chosen)
            if output:
                write_file(output, content)
                typer.echo(f"Wrote {output}", err=json)
            else:
                typer.echo(content.decode().rstrip())
    if message := why_stopped(solution):
        if json or output or format not in (None, Format.TEXT):  # the text ends with it already
            typer.secho(visible(message), err=True, fg="yellow")
        raise typer.Exit(STOPPED)
