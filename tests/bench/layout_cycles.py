"""Estimated cycles per byte for the builds of layouts.py, and for re2c with lemon built alike.

Tracing is slow, so the cycles per instruction are those of the input's first part.
"""
from pathlib import Path

from cycle_model import MODELS, estimate
from device import require
from elf import flash
from layouts import rows
from parser_rig import LAYOUTS, Job, link, run, trace

TRACED_INSTRUCTIONS = 100_000


def cycles(build: Path, name: str, image: Path, job: Job, per_byte: float) -> dict[str, float]:
    first_part = job._replace(text=job.text[:int(TRACED_INSTRUCTIONS / per_byte)])
    cost = estimate(trace(build, image, first_part))
    return {f"cycles_{name}_{model}": per_byte * cost[model] / cost["instructions"]
            for model in MODELS}


def peer(build: Path, job: Job) -> dict[str, float]:
    """It has the whole text at once, and no actions."""
    folder = build / "bench/scan"
    image = link(build / "bench/alone/json_lemon.elf", "json_lemon", "m3", "-w",
                 "-Itests/bench/peers", f"-I{folder}", "-DPEER=json_lemon", '-DTOKENS="json.h"',
                 '-DSCANNER="json_re2c_whole.c"', folder / "json_lemon.c")
    outcome, = run(build, image, [job])
    require(outcome.result == 1, f"{image} rejects the text")
    return {"parse_json_re2c_lemon_alone": outcome.per_byte,
            "flash_json_re2c_lemon_alone": flash(image),
            **cycles(build, "json_re2c_lemon", image, job, outcome.per_byte)}


def measure(build: Path) -> dict[str, float]:
    results = peer(build, rows(build)["json"].job)
    for name, row in rows(build).items():
        for layout in LAYOUTS:
            image = row.build(build, layout)
            outcome, = run(build, image, [row.job])
            results |= cycles(build, f"{name}_{layout}", image, row.job, outcome.per_byte)
    return results
