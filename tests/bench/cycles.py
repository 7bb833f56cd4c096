"""Each engine beside C in estimated cycles, with the instructions of the same short runs."""
import re
import subprocess
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from statistics import geometric_mean
from typing import TypeVar

from cycle_model import MODELS, Step, estimate, steps
from device import qemu_command, read_reports, require
from elf import tool
from kernels import engines

COUNTER_ERROR = 80  # a tick of SysTick at each end

Summary = TypeVar("Summary")


def pieces_of_work(trace: Iterable[Step], start: int, end: int) -> Iterator[list[Step]]:
    work: list[Step] = []
    for step in trace:
        if step.instruction.address == start:
            work = [step]
        elif work and step.instruction.address == end:
            yield work
            work = []
        elif work:
            work.append(step)


def trace_work(image: Path, summarise: Callable[[list[Step]], Summary],
               options: Sequence[str] = ()) -> tuple[dict[str, int], list[Summary]]:
    """What the image reports, and a summary of each piece of work that it marks."""
    address = {name: int(value, 16) for value, name in
               re.findall(r"(\w+) T bench_work_(\w+)", tool("nm", image))}
    command = [*qemu_command(image), *options, "-singlestep", "-d", "in_asm,cpu,nochain",
               "-D", "/dev/stderr"]
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          stderr=subprocess.PIPE, text=True) as qemu:
        assert qemu.stdout and qemu.stderr
        try:
            summaries = list(map(summarise, pieces_of_work(steps(qemu.stderr), address["starts"],
                                                           address["ends"])))
            return read_reports(image, qemu.stdout.read()), summaries
        finally:
            qemu.kill()


def measure(build: Path) -> dict[str, float]:
    counts, costs = trace_work(build / "bench/mps2-an385/cycles.elf", estimate)
    runs = [key.removesuffix(".run") for key in counts if key.endswith(".run")]
    require(len(runs) == len(costs), f"the trace has {len(costs)} of {len(runs)} runs")
    cost = dict(zip(runs, costs))
    kernels = {run.split(".")[0] for run in runs}
    for run in runs:
        require(counts[f"{run}.result"] == counts[f"{run.split('.')[0]}.twin.result"],
                f"{run} gave a wrong result")
        require(abs(cost[run]["instructions"] - counts[f"{run}.run"]) <= COUNTER_ERROR,
                f"the trace of {run} disagrees with the instruction counter")
    units = {"instructions": "instructions",
             **{model: f"estimated_cycles_{model}" for model in MODELS}}
    return {f"short_{engine}_{label}": geometric_mean(
                cost[f"{kernel}.{engine}"][unit] / cost[f"{kernel}.twin"][unit]
                for kernel in kernels)
            for engine in engines(counts) for unit, label in units.items()}
