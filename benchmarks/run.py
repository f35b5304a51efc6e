"""Speed as ratios within one run. `make bench` prints the table in docs/speed.md.

Name modules for a shorter run: `python benchmarks/run.py solving drawing`.
"""

import argparse
from importlib import import_module

MODULES = ("solving", "drawing", "processes", "scale", "browser")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("modules", nargs="*", help=f"of {', '.join(MODULES)}; by default all")
    modules = parser.parse_args().modules or MODULES
    if unknown := [name for name in modules if name not in MODULES]:
        parser.error(f"there is no module '{unknown[0]}'; choose from {', '.join(MODULES)}")
    print("| work | against | target | measured | met |\n|---|---|---|---|---|")
    for name in modules:
        for *cells, met in import_module(name).rows():
            print(f"| {' | '.join(cells)} | {'yes' if met else 'no'} |", flush=True)


if __name__ == "__main__":
    main()
