"""Where a generated parser spends its instructions. `make bench ONLY=layouts` builds what it needs.

Run it from the project's folder. It prints the build's speed and size, and with --listing its
machine code, with how often each instruction runs per byte.
"""
import argparse
import re
from collections import Counter
from pathlib import Path

from cycle_model import MODELS, estimate
from elf import flash, tool
from layouts import Row, rows
from parser_rig import LAYOUTS, Job, run, trace

TRACED_BYTES = 3000


def print_listing(build: Path, image: Path, job: Job) -> None:
    job = job._replace(text=job.text[:TRACED_BYTES])
    work = trace(build, image, job)
    runs = Counter(step.instruction.address for step in work)
    for line in tool("objdump", "-d", "--no-show-raw-insn", image).splitlines():
        address = re.match(r" +([0-9a-f]+):", line)
        count = runs[int(address[1], 16)] if address else 0
        print(f"{count / len(job.text):6.3f}" if count else " " * 6, line)
    cost = estimate(work)
    print(f"In the first {len(job.text)} bytes, estimated cycles per byte:",
          ", ".join(f"{cost[model] / len(job.text):.1f} {model}" for model in MODELS))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path)
    parser.add_argument("grammars", nargs="+", help="json, http, nmea, gcode, or a grammar's file")
    parser.add_argument("--input", type=Path, help="needed for a grammar's file")
    parser.add_argument("--layout", choices=LAYOUTS, default=LAYOUTS[0])
    parser.add_argument("--chunk", type=int, help="the bytes in a feed, or 0 for feed_byte")
    parser.add_argument("--cpu", choices=["m3", "m0"], default="m3")
    parser.add_argument("--listing", action="store_true")
    options = parser.parse_args()
    for name in options.grammars:
        grammar, job = rows(options.build).get(name, Row(Path(name), Job(b"", 64)))
        job = Job(options.input.read_bytes() if options.input else job.text,
                  job.chunk if options.chunk is None else options.chunk)
        if not job.text:
            parser.error(f"{name} needs an --input that is not empty")
        image = Row(grammar, job).build(options.build, options.layout, options.cpu)
        outcome, = run(options.build, image, [job])
        if options.listing:
            print_listing(options.build, image, job)
        print(f"{name}: {outcome.per_byte:.2f} instructions per byte, {flash(image)} bytes of "
              f"flash, {outcome.result} actions, in {image}")


if __name__ == "__main__":
    main()
