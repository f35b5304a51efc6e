"""What `coursekit grade` prints."""

from collections import Counter

from rich.table import Table

from coursekit.cli.common import console, visible
from coursekit.course.grading import Graded
from coursekit.notation.numbers import short_decimal

_MAX_ROWS = 40  # a longer table would push the review list off the screen


def grades_json(graded: Graded) -> dict[str, object]:
    students = [
        {
            "id": grade.student.id,
            "name": grade.student.name,
            "status": grade.status,
            "total": short_decimal(grade.total),
            "max": short_decimal(graded.maximum),
            "exercises": [
                {**result.as_json(), "marks": None if marks is None else short_decimal(marks)}
                for result, marks in zip(grade.results, grade.marks, strict=False)
            ],
        }
        for grade in graded.grades
    ]
    return {"students": students, "review": [vars(case) for case in graded.review]}


def _table(graded: Graded) -> Table:
    table = Table("id", "name", box=None)
    for heading in (*map(str, range(1, len(graded.slots) + 1)), "total"):
        table.add_column(heading, justify="right", no_wrap=True)
    table.add_column("")
    for grade in graded.grades:
        marks = ["?" if value is None else short_decimal(value) for value in grade.marks]
        codes = dict.fromkeys(f.code for result in grade.results for f in result.findings)
        remark = ", ".join(list(codes)[:2]) if grade.status == "graded" else grade.status
        names = visible(grade.student.id), visible(grade.student.name)
        style = {"review": "yellow", "missing": "dim"}.get(grade.status)
        table.add_row(*names, *marks, short_decimal(grade.total), remark, style=style)
    return table


def print_grades(graded: Graded) -> None:
    terminal = console()
    if len(graded.grades) <= _MAX_ROWS:
        terminal.print(_table(graded))
    counts = Counter(grade.status for grade in graded.grades)
    summary = (
        f"\n{counts['graded']} graded, {counts['review']} to review, {counts['missing']} missing."
    )
    if totals := [grade.total for grade in graded.grades if grade.status == "graded"]:
        mean = short_decimal(sum(totals[1:], totals[0]) / len(totals), 1)
        summary += f" Mean of those graded: {mean} of {short_decimal(graded.maximum)}."
    terminal.print(summary, soft_wrap=True)
    if graded.review:
        terminal.print("\nFor a person to look at:", style="bold yellow")
        for case in graded.review:
            terminal.print(visible(f"  {case.file}: {case.reason}"), soft_wrap=True)
    out = graded.sheet.out
    terminal.print(f"\nWrote {out / 'grades.csv'} and {out / 'feedback'}", soft_wrap=True)
