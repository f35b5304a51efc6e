"""The instructor's commands: `init`, `generate`, `grade`, and `demo`, which runs all three."""

import shlex
from pathlib import Path
from typing import Annotated

import typer

from coursekit.cli.common import (
    Format,
    FormatOption,
    JobsOption,
    JsonOption,
    print_json,
    progress_bar,
    reported,
    warn,
)

SheetArgument = Annotated[Path, typer.Argument(help="The sheet, such as sheets/week01.yaml.")]


def init(folder: Annotated[Path, typer.Argument(help="Where the course is to live.")]) -> None:
    """Start a course: course.yaml with a new secret, a roster and a first sheet."""
    from coursekit.course.folder import create_course

    with reported():
        for path in create_course(folder):
            typer.echo(f"Wrote {path}")
    sheet = shlex.quote(str(folder / "sheets" / "week01.yaml"))
    typer.echo(f"\nPut your students into roster.csv, then run:  coursekit generate {sheet}")


def generate(
    sheet: SheetArgument,
    format: FormatOption = Format.PDF,
    jobs: JobsOption = None,
    reissue: Annotated[
        bool, typer.Option("--reissue", help="Replace issued exercises that have changed.")
    ] = False,
) -> None:
    """Issue a sheet to the roster, and write each student's handout and solution.

    It is safe to run again: what was issued stays, and only new students get new exercises.
    """
    from coursekit.course import generating
    from coursekit.course.runner import Runner

    with reported(), Runner(jobs, progress_bar) as runner:
        result = generating.generate(sheet, format.value, runner, reissue)
    kept, out = result.students - result.newly_issued, result.sheet.out
    students = f"{result.newly_issued} student{'s' * (result.newly_issued != 1)}"
    others = f"; {kept} keep what they had" if kept else ""
    typer.echo(f"Issued {result.sheet.name} to {students}{others}.")
    typer.echo(f"  To hand out:  {out / 'handouts'}")
    typer.echo(f"  Solutions:    {out / 'solutions'}")
    typer.echo(f"  Keep safe:    {result.sheet.course.record_path(result.sheet.name)}")


def grade(
    sheet: SheetArgument,
    path: Annotated[Path, typer.Argument(help="A folder of answer files, or one file.")],
    format: FormatOption = Format.PDF,
    jobs: JobsOption = None,
    json: JsonOption = False,
    add: Annotated[
        bool,
        typer.Option("--add", help="Add these to the last run's files, as one file always is."),
    ] = False,
) -> None:
    """Mark submissions against what was issued, and write grades.csv and feedback.

    Whatever cannot be marked safely is listed for a person to look at.
    """
    from coursekit.cli.report import grades_json, print_grades
    from coursekit.course import grading
    from coursekit.course.runner import Runner

    with reported(), Runner(jobs, progress_bar) as runner:
        graded = grading.grade(sheet, path, format.value, runner, add)
    for warning in graded.warnings:
        warn(warning)
    if json:
        print_json(grades_json(graded))
    else:
        print_grades(graded)


def demo(
    folder: Annotated[Path, typer.Argument(help="A new or empty folder.")] = Path("coursekit-demo"),
    format: FormatOption = Format.PDF,
) -> None:
    """Run a whole week for an invented class of 12, and say what to open."""
    from coursekit.course.demo import create_demo, simulate_submissions
    from coursekit.course.sheet import load_sheet
    from coursekit.documents.render import EXTENSIONS

    def show(*words: object) -> None:
        typer.secho(f"\n$ coursekit {shlex.join(map(str, words))}", bold=True)

    with reported():
        sheet = create_demo(folder)
        typer.echo(f"Made a course for 12 invented students in {folder}.")
        show("generate", sheet)
        generate(sheet, format)
        loaded = load_sheet(sheet)
        submissions = simulate_submissions(loaded)
    typer.echo(
        "\nSimulated their work: other routes, typical mistakes, one unreadable, one missing."
    )
    show("grade", sheet, submissions)
    grade(sheet, submissions, format)
    extension = EXTENSIONS[format]
    typer.secho("\nOpen these:", bold=True)
    for name in ("handouts/1003/sheet", "solutions/1003/solution", "feedback/1003/feedback"):
        typer.echo(f"  {loaded.out / name}.{extension}")
    typer.echo(f"  {loaded.out / 'grades.csv'}")
    typer.echo(f"To check a file as a student:  coursekit check {submissions / '1003.txt'}")
