"""Kernels with reals beside hard-float C, on the boards that have an FPU."""
from pathlib import Path
from statistics import geometric_mean

from buffers import ratio
from device import require, run_image
from kernels import engines

HERE = Path(__file__).parent

KERNELS = ["orbit", "fir", "biquad", "pid", "servo", "bodies", "area", "levels", "solve"]


def right_result(kernel: str) -> int:
    """What the host gives, whose reals are in software."""
    folder = HERE / ("kernels" if kernel == "orbit" else "reals")
    return int((folder / f"{kernel}.out").read_text()) % 2**32


def measure(build: Path) -> dict[str, float]:
    figures: dict[str, float] = {}
    for board, suffix in ("mps2-an386", "_m4f"), ("mps2-an505", "_m33"):
        counts = run_image(build / f"bench/{board}/reals.elf", board)
        for name in KERNELS:
            require(counts[f"{name}.twin.result"] == right_result(name),
                    f"{name}{suffix} gave a wrong result in C")
        for engine in engines(counts):
            to_c = {name: ratio(counts, f"{name}.{engine}", f"{name}.twin") for name in KERNELS}
            figures |= {f"{engine}_reals{suffix}": geometric_mean(to_c.values()),
                        f"{engine}_reals_worst{suffix}": max(to_c.values()),
                        **{f"{engine}_ratio_{name}{suffix}": to_c[name] for name in KERNELS}}
        figures |= {f"c_{name}{suffix}": counts[f"{name}.twin.run"] for name in KERNELS}
    return figures
