"""The commands. Each imports what they need late, so that all start quickly."""

from typing import Annotated

import typer

from coursekit.cli import check, course, export, gradebook, kinds, page, solve, verify

app = typer.Typer(
    help="Individual exercises in linear and integer programming, marked step by step.",
    epilog="New here? Run 'coursekit demo'.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for _command in (
    course.demo,
    course.init,
    course.generate,
    verify.verify,
    export.export,
    course.grade,
    gradebook.gradebook,
    check.check,
    solve.solve,
    page.page,
    kinds.kinds,
):
    app.command()(_command)


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        typer.echo(f"coursekit {version('coursekit-lp')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option(
            "--version", callback=_print_version, is_eager=True, help="Print the version."
        ),
    ] = False,
) -> None:
    pass
