"""`make bench`: runs the benchmarks, prints one table and writes results.json.

With --budgets, runs only those whose counts repeat exactly, and fails if one passes its budget.
"""
import argparse
import importlib
import json
import sys
from pathlib import Path

HERE = Path(__file__).parent

# Each is a module here with `measure(build)`.
EXACT = ["kernels", "sizes", "scanners", "parsers", "optimised"]
OTHERS = ["minimal", "cycles", "scanner_peers", "automata", "grammars", "lex_yacc",
          "optimiser_growth"]


def read_budgets() -> dict[str, float]:
    lines = (line.split("#")[0].split() for line in (HERE / "budgets.txt").read_text().splitlines())
    return {fields[0]: float(fields[1]) for fields in lines if fields}


def shown(value: float) -> str:
    return f"{value:,.{0 if isinstance(value, int) else 3 if value < 1 else 2}f}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path)
    parser.add_argument("--budgets", action="store_true")
    parser.add_argument("--only", nargs="+", metavar="MODULE", help="just these, with no budgets")
    options = parser.parse_args()

    results: dict[str, float] = {}
    for module in options.only or EXACT + ([] if options.budgets else OTHERS):
        print(f"  BENCH {module}", file=sys.stderr)
        results.update(importlib.import_module(module).measure(options.build))
    budgets = {} if options.only else read_budgets()
    over = [name for name, budget in budgets.items() if results[name] > budget]

    print(f"{'measure':<48}{'result':>14}{'budget':>10}")
    for name, value in results.items():
        if name in budgets or not options.budgets:
            budget = f"{budgets[name]:,g}" if name in budgets else ""
            print(f"{name:<48}{shown(value):>14}{budget:>10}{'  OVER' * (name in over)}".rstrip())
    print("Board figures are instructions under QEMU, and bytes. Cycles are estimates from a "
          "model, not from a chip.\ndocs/performance.md explains each.")
    if not options.budgets and not options.only:
        (options.build / "bench/results.json").write_text(json.dumps(results, indent=2) + "\n")
    return 1 if over else 0


if __name__ == "__main__":
    sys.exit(main())
