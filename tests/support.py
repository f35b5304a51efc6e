"""Helpers for tests: running the command, marking text, and HiGHS as the outside oracle."""

import json
import shutil
import subprocess
from io import BytesIO
from pathlib import Path

import highspy
import pytest
from pypdf import PdfReader
from typer.testing import CliRunner

import coursekit
from coursekit.cli.app import app
from coursekit.lp.program import Relation, Sense, Sign, program_from

ROOT = Path(__file__).parent.parent
DATA = ROOT / "tests" / "data"
needs_tex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")


def run(*arguments, code=0):
    result = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == code, result.output
    return result


def run_json(*arguments, code=0):
    return json.loads(run(*arguments, "--json", code=code).stdout)


def mark(problem, answer, kind="simplex", **settings):
    """The result of one exercise, with nothing withheld."""
    lines = "".join(f"{key}: {value}\n" for key, value in settings.items())
    text = f"self_check: full\nexercise 1\nkind: {kind}\n{lines}problem:\n{problem}\n{answer}"
    (result,) = coursekit.check(text)
    assert "our-fault" not in codes(result), result
    return result


def codes(result):
    return [finding.code for finding in result.findings]


def pdf_text(content):
    return "\n".join(page.extract_text() for page in PdfReader(BytesIO(content)).pages)


def pdflatex(source, folder):
    (folder / "document.tex").write_bytes(source)
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "document.tex"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout[-2000:]
    return (folder / "document.pdf").read_bytes()


def highs(program):
    """Status and optimal value by HiGHS, integrality included."""

    def attempt(with_costs):
        solver, inf = highspy.Highs(), highspy.kHighsInf
        solver.setOptionValue("output_flag", False)
        solver.setOptionValue("presolve", "off")
        solver.setOptionValue("threads", 1)
        solver.setOptionValue("mip_rel_gap", 0)
        bounds = {Sign.NONNEGATIVE: (0, inf), Sign.NONPOSITIVE: (-inf, 0), Sign.FREE: (-inf, inf)}
        for j, name in enumerate(program.variables):
            solver.addVar(*((0, 1) if name in program.binaries else bounds[program.signs[j]]))
            solver.changeColCost(j, -program.sense.sign * float(program.costs[j]) * with_costs)
            if name in program.integers:
                solver.changeColIntegrality(j, highspy.HighsVarType.kInteger)
        for row in program.rows:
            low = -inf if row.relation is Relation.LE else float(row.rhs)
            high = inf if row.relation is Relation.GE else float(row.rhs)
            used = [j for j, a in enumerate(row.coefficients) if a]
            solver.addRow(low, high, len(used), used, [float(row.coefficients[j]) for j in used])
        solver.run()
        solved = solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
        return solver.getObjectiveValue() if solved else None

    # HiGHS may say "unbounded or infeasible", so feasibility is asked on its own.
    if attempt(False) is None:
        return "infeasible", None
    if (value := attempt(True)) is None:
        return "unbounded", None
    return "optimal", pytest.approx(-program.sense.sign * value + float(program.constant), abs=1e-6)


def random_program(rng, most=4):
    """Any mix of rows and signs; small numbers make degenerate and redundant cases common."""
    n, m = rng.randint(1, most), rng.randint(0, most)
    return program_from(
        [rng.randint(-3, 3) for _ in range(n)],
        [[rng.randint(-2, 3) for _ in range(n)] for _ in range(m)],
        [rng.choice([0, 0, 1, 2, 3, 6, -1, -2]) for _ in range(m)],
        rng.choice(list(Sense)),
        rng.choices(list(Relation), [3, 1, 1], k=m),
        rng.choices(list(Sign), [5, 1, 1], k=n),
    )
