"""Four protocols in each layout: instructions per byte and bytes of flash, of one build.

The action counts. Its count is checked against the host's canonical LR(1) parser.
"""
import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import protocol_inputs
from device import require
from elf import flash
from parser_rig import BYTEWISE, LAYOUTS, Job, build_parser, run

PROTOCOLS = Path("tests/bench/protocols")


class Row(NamedTuple):
    grammar: Path
    job: Job

    def build(self, build: Path, layout: str, cpu: str = "m3") -> Path:
        entry = "parse_bytes" if self.job.chunk == BYTEWISE else "parse_chunks"
        return build_parser(build, self.grammar, layout, entry, cpu)


def rows(build: Path) -> dict[str, Row]:
    return {"json": Row(Path("examples/json/json.grammar"),
                        Job((build / "bench/scan/json.txt").read_bytes(), 64)),
            "http": Row(PROTOCOLS / "http.grammar", Job(protocol_inputs.http(8).encode(), 64)),
            "nmea": Row(PROTOCOLS / "nmea.grammar",
                        Job(protocol_inputs.nmea(30).encode(), BYTEWISE)),
            "gcode": Row(PROTOCOLS / "gcode.grammar", Job(protocol_inputs.gcode(20).encode(), 64))}


def measure_row(build: Path, name: str, row: Row) -> Iterator[tuple[str, float]]:
    actions = subprocess.check_output([build / "thimble", "parse", row.grammar, "--method", "lr1",
                                       "--actions"], input=row.job.text).count(b"\n")
    for layout in LAYOUTS:
        image = row.build(build, layout)
        outcome, = run(build, image, [row.job])
        require(outcome.result == actions, f"{image} fired {outcome.result} of {actions} actions")
        yield f"parse_{name}_{layout}", outcome.per_byte
        yield f"flash_{name}_{layout}", flash(image)


def measure(build: Path) -> dict[str, float]:
    return {key: value for name, row in rows(build).items()
            for key, value in measure_row(build, name, row)}
