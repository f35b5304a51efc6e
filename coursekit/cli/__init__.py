"""The `coursekit` command."""

import gc
import io
import sys


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a name must not crash a legacy console
            stream.reconfigure(errors="replace")
    match [word for word in sys.argv[1:] if word != "--json"]:
        case ["check", file] if not file.startswith("-") and sys.argv[1] == "check":
            # Students run this again and again, and Typer takes longer to load than it does.
            gc.disable()  # loading makes many objects and no garbage
            from coursekit.cli.checking import run_check

            sys.exit(run_check(file, as_json="--json" in sys.argv))
    from coursekit.cli.app import app

    app(prog_name="coursekit")
