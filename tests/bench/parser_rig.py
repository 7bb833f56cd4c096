"""Builds a grammar's parser as an image of its own at -Os -flto, and runs it on the board.

Code for a Cortex-M0 runs on the same board: it takes the same instructions there.
"""
import struct
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from cycle_model import Step
from cycles import trace_work
from device import require, run_image
from elf import tool

LAYOUTS = ["code", "speed", "size"]
BYTEWISE = 0  # as a chunk's size: by feed_byte
COUNT_ACTIONS, HASH_ACTIONS, HASH_ACTIONS_AND_ERRORS = range(3)  # as in parser_alone.h
JOBS_ADDRESS = 0x300000
JOB = struct.Struct("<5I")  # as in parser_timer.c
ELF_ENTRY = struct.Struct("<24xI")


class Job(NamedTuple):
    text: bytes
    chunk: int
    task: int = COUNT_ACTIONS


class Outcome(NamedTuple):
    per_byte: float
    result: int  # see parser_alone.h


def link(image: Path, entry: str, cpu: str, *arguments: object) -> Path:
    image.parent.mkdir(parents=True, exist_ok=True)
    tool("gcc", "-std=c11", f"-mcpu=cortex-{cpu}", "-mthumb", "-Os", "-flto", "-ffunction-sections",
         "-fdata-sections", "-Icore", "-nostartfiles", "--specs=nano.specs",
         f"-Wl,--gc-sections,--entry={entry},-Ttext=0x200000,-Tdata=0x280000", *arguments,
         "-o", image)
    return image


def build_parser(build: Path, grammar: Path, layout: str, entry: str, cpu: str = "m3") -> Path:
    folder = build / "bench/alone" / "-".join([*grammar.with_suffix("").parts[-2:], layout, entry,
                                               cpu])
    folder.mkdir(parents=True, exist_ok=True)
    generated = subprocess.run([build / "thimble", "gen", grammar, "--optimize", layout, "-o",
                                folder / "subject"], capture_output=True, text=True)
    require(generated.returncode == 0, f"no {layout} layout for {grammar}:\n{generated.stderr}")
    return link(folder / "parser.elf", entry, cpu, f"-I{folder}", "tests/bench/parser_alone.c",
                folder / "subject.c", build / f"bench/alone/{cpu}/drivers.a")


def timer(build: Path) -> Path:
    return build / "bench/mps2-an385/parser_timer.elf"


@contextmanager
def loaded(image: Path, jobs: Sequence[Job]) -> Iterator[list[str]]:
    """QEMU's options that put the image and the jobs beside the timer. A NUL follows each text."""
    entry, = ELF_ENTRY.unpack_from(image.read_bytes())
    first_text = JOBS_ADDRESS + JOB.size * (len(jobs) + 1)
    texts = b""
    address = {}
    for text in dict.fromkeys(job.text for job in jobs):
        address[text] = first_text + len(texts)
        texts += text + b"\0"
    with tempfile.NamedTemporaryFile() as file:
        file.write(b"".join(JOB.pack(entry, address[job.text], len(job.text), job.chunk, job.task)
                            for job in jobs) + bytes(JOB.size) + texts)
        file.flush()
        yield ["-device", f"loader,file={image}",
               "-device", f"loader,file={file.name},addr={JOBS_ADDRESS},force-raw=on"]


def run(build: Path, image: Path, jobs: Sequence[Job]) -> list[Outcome]:
    """No error may stop the parser."""
    with loaded(image, jobs) as options:
        counts = run_image(timer(build), options=options)
    outcomes = [Outcome(counts[f"{number}.instructions"] / len(job.text),
                        counts[f"{number}.result"]) for number, job in enumerate(jobs)]
    for job, outcome in zip(jobs, outcomes):
        require(outcome.result < 2**31,
                f"{image} rejects line {2**32 - outcome.result} of {job.text[:40]!r}...")
    return outcomes


def trace(build: Path, image: Path, job: Job) -> list[Step]:
    """Each instruction that the job runs."""
    with loaded(image, [job]) as options:
        return trace_work(timer(build), lambda work: work, options)[1][0]
