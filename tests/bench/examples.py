"""Every grammar in every layout, as cliffs.py measures it. bench/examples.txt gets every case."""
import os
import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import groupby
from pathlib import Path

from cliffs import CHUNKS, Case, cases_of, worst
from parser_rig import LAYOUTS


def table(cases: list[Case]) -> str:
    lines = [f"{'instructions per byte':<44}{'input':<11}{'layout':<7}"
             + "".join(f"{chunk:>9}" for chunk in CHUNKS)]
    for (grammar, style, layout), row in groupby(cases, lambda case: case[:3]):
        lines.append(f"{str(grammar):<44}{style:<11}{layout:<7}"
                     + "".join(f"{case.per_byte:9.1f}" for case in row))
    return "\n".join(lines) + "\n"


def measure(build: Path) -> dict[str, float]:
    grammars = sorted([*Path("examples").rglob("*.grammar"),
                       *Path("tests/bench").glob("*/*.grammar")])
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        parts = pool.map(lambda grammar: list(cases_of(build, grammar, LAYOUTS)), grammars)
        cases = [case for part in parts for case in part]
    (build / "bench/examples.txt").write_text(table(cases))
    valid = [case for case in cases if case.style != "noise"]
    for layout in LAYOUTS:
        case = max((case for case in valid if (case.layout, case.chunk) == (layout, "64")),
                   key=lambda case: case.per_byte)
        sys.stderr.write(f"  worst_{layout}_64 is {case.grammar} on {case.style} input\n")
    return {**worst(valid, "worst_{layout}_{chunk}"),
            **worst([case for case in cases if case.style == "noise"], "noise_{layout}_{chunk}")}
