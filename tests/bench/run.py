"""`make bench`: runs the benchmarks, prints one table and writes results.json.

With --budgets, runs only those whose counts repeat exactly, and fails if one passes its budget.
"""
import argparse
import importlib
import json
import os
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

HERE = Path(__file__).parent

# Each is a module here with `measure(build)`. The .mk files list its files in BENCH_NEEDS.NAME.
EXACT = ["kernels", "buffers", "reals", "calls", "prompt", "pausing", "sizes", "player_sizes",
         "players", "scanners", "parsers", "layouts", "cliffs", "optimised"]
OTHERS = ["minimal", "cycles", "scanner_peers", "automata", "grammars", "lex_yacc",
          "layout_cycles", "examples", "optimiser_growth", "console_room"]


def read_budgets() -> dict[str, float]:
    lines = (line.split("#")[0].split() for line in (HERE / "budgets.txt").read_text().splitlines())
    return {fields[0]: float(fields[1]) for fields in lines if fields}


def shown(value: float) -> str:
    return f"{value:,.{0 if isinstance(value, int) else 3 if value < 1 else 2}f}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path)
    parser.add_argument("--budgets", action="store_true")
    parser.add_argument("--only", nargs="+", choices=EXACT + OTHERS, metavar="MODULE")
    options = parser.parse_args()

    def measure(module: str) -> dict[str, float]:
        sys.stderr.write(f"  BENCH {module}\n")
        return dict(importlib.import_module(module).measure(options.build))

    chosen = options.only or EXACT + ([] if options.budgets else OTHERS)
    # Some of the others time the host, so only the exact ones run side by side.
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        parts = list(pool.map(measure, [module for module in chosen if module in EXACT]))
    parts += [measure(module) for module in chosen if module not in EXACT]
    results = {name: value for part in parts for name, value in part.items()}
    budgets = {name: budget for name, budget in read_budgets().items()
               if name in results or not options.only}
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
