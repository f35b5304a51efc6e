"""Running a week through the commands."""

from tests.support import run, run_json

SHEET = (
    "exercises:\n  - kind: simplex\n    points: 4\n  - use: simplex/first-steps\n    points: 6\n"
)


def generate(sheet, *flags, code=0):
    return run("generate", sheet, "--format", "text", *flags, code=code)


def out(sheet):
    return sheet.parent.parent / "out" / "week01"


def handouts(sheet):
    return {p.parent.name: p.read_text() for p in out(sheet).glob("handouts/*/answers.txt")}


def problems(text):
    return [part.split("\n\n")[0] for part in text.split("problem:")[1:]]


def submit(sheet, id, name=None, change=lambda text: text):
    folder = sheet.parent.parent / "in"
    folder.mkdir(exist_ok=True)
    model = (out(sheet) / "solutions" / id / "answers.txt").read_text()
    (folder / (name or f"{id}.txt")).write_text(change(model))
    return folder


def grade(sheet, folder, *flags):
    data = run_json("grade", sheet, folder, "--format", "text", *flags)
    return {s["id"]: (s["status"], s["total"]) for s in data["students"]}, data["review"]
