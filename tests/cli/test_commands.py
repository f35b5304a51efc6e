import csv
import subprocess
import sys

import pytest

from tests.pencil import NOTATIONS
from tests.support import DATA, ROOT, pdf_text, run, run_json


def test_demo(tmp_path):
    output = run("demo", tmp_path / "demo", "--format", "text").stdout
    out = tmp_path / "demo" / "out" / "week01"
    with (out / "grades.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert sorted(row["status"] for row in rows) == ["graded"] * 10 + ["missing", "review"]
    assert [row["total"] for row in rows].count(rows[0]["total"]) == 4
    assert len(list(out.glob("feedback/*/feedback.txt"))) == 11
    assert "see my photo" in output
    assert not any("not-secret" in path.read_text() for path in out.glob("handouts/*/*"))


def test_demo_and_init_never_overwrite_a_course(course):
    before = (course / "course.yaml").read_text()
    assert "empty folder" in run("demo", course, code=2).stderr
    assert "already" in run("init", course, code=2).stderr
    assert (course / "course.yaml").read_text() == before


def test_a_new_course_issues_pdfs(tmp_path):
    run("init", tmp_path)
    run("generate", tmp_path / "sheets" / "week01.yaml")
    handout = pdf_text((tmp_path / "out/week01/handouts/1001/sheet.pdf").read_bytes())
    solution = pdf_text((tmp_path / "out/week01/solutions/1001/solution.pdf").read_bytes())
    assert "Ada Example" in handout and "Pivot 1" not in handout and "Pivot 1" in solution


def test_check_exit_codes_and_json(tmp_path):
    assert "Exercise 4 (simplex): correct" in run("check", DATA / "simplex-valid.txt").stdout
    finding = run_json("check", DATA / "simplex-slips.txt", code=1)["exercises"][0]["findings"][0]
    assert (finding["line"], finding["step"], finding["row"], finding["column"]) == (
        21,
        1,
        "z",
        "x3",
    )
    assert "no such file" in run("check", tmp_path / "none", code=2).stderr
    (tmp_path / "scan").write_bytes(b"\x89PNG")
    assert "a picture" in run("check", tmp_path / "scan", code=2).stderr


@pytest.fixture
def program(tmp_path):
    (tmp_path / "p.txt").write_text(
        "min 4x1 + x2\n3x1 + x2 = 3\n4x1 + 3x2 >= 6\nx1 + 2x2 <= 4\nx1 >= 0"
    )
    return tmp_path / "p.txt"


def test_solve_json(program):
    data = run_json("solve", program)
    assert (data["status"], data["objective"], data["x"]) == (
        "optimal",
        "17/5",
        {"x1": "2/5", "x2": "9/5"},
    )
    assert data["certificate"]["y"] == ["7/5", "0", "-1/5"]


@pytest.mark.parametrize("notation", NOTATIONS)
def test_solve_shows_the_steps(program, notation):
    text = " ".join(run("solve", program, "--notation", notation).stdout.split())
    assert "Phase II" in text and "z = 17/5" in text and "x2, so it is free" in text


def test_solve_writes_a_pdf(program):
    run("solve", program, "-o", program.with_suffix(".pdf"))
    assert "Certificate" in pdf_text(program.with_suffix(".pdf").read_bytes())


def test_kinds():
    (simplex,) = [kind for kind in run_json("kinds")["kinds"] if kind["name"] == "simplex"]
    assert len(simplex["recipes"]) >= 12
    assert "max_denominator" in run("kinds", "simplex").stdout


@pytest.mark.parametrize("flags", [[], ["--json"]])
def test_check_says_the_same_without_loading_typer(flags):
    arguments = ["check", str(DATA / "simplex-slips.txt"), *flags]
    # -S hides every installed package.
    done = subprocess.run(
        [sys.executable, "-S", "-m", "coursekit", *arguments],
        cwd=ROOT,
        capture_output=True,
        text=True,
    )
    assert (done.returncode, done.stdout) == (1, run(*arguments, code=1).stdout)
