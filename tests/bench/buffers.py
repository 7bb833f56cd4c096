"""Kernels with buffers and texts beside C, and loops over parameters beside loops over globals."""
from pathlib import Path
from statistics import geometric_mean

from device import require, run_image
from kernels import engines

FOLDER = Path(__file__).parent / "buffers"

KERNELS = ["modbus", "quicksort", "cobs", "frames", "lines"]
BLOCKS = ["copy", "fill", "find", "compare"]
LOOPS = ["sum", "add", "shift", "count", "scan", "string"]


def ratio(counts: dict[str, int], run: str, other: str) -> float:
    require(counts[f"{run}.result"] == counts[f"{other}.result"],
            f"{run} and {other} gave different results")
    return counts[f"{run}.run"] / counts[f"{other}.run"]


def ratios(counts: dict[str, int], engine: str) -> dict[str, float]:
    to_c = {name: ratio(counts, f"{name}.{engine}", f"{name}.twin") for name in KERNELS + BLOCKS}
    passed = {name: ratio(counts, f"{name}_passed.{engine}", f"{name}_global.{engine}")
              for name in LOOPS}
    return {"buffers": geometric_mean(to_c[name] for name in KERNELS),
            "blocks": max(to_c[name] for name in BLOCKS),
            "passed": max(passed.values()),
            **{f"ratio_{name}": value for name, value in to_c.items()},
            **{f"passed_{name}": value for name, value in passed.items()}}


def measure(build: Path) -> dict[str, float]:
    figures: dict[str, float] = {}
    for board, suffix in ("mps2-an385", ""), ("microbit", "_m0"):
        counts = run_image(build / f"bench/{board}/buffers.elf", board)
        for name in KERNELS:
            require(counts[f"{name}.twin.result"] == int((FOLDER / f"{name}.out").read_text()),
                    f"{name}{suffix} gave a wrong result in C")
        figures |= {f"{engine}_{name}{suffix}": value for engine in engines(counts)
                    for name, value in ratios(counts, engine).items()}
        figures |= {f"c_{name}{suffix}": counts[f"{name}.twin.run"] for name in KERNELS + BLOCKS}
    return figures
