"""What a budget of steps costs each engine, against an instance that never had one."""
from pathlib import Path
from statistics import geometric_mean

from device import require, run_image
from kernels import COMPARED, engines

TRIALS = ["lifted", "counting", "pausing"]


def measure(build: Path) -> dict[str, float]:
    counts = run_image(build / "bench/mps2-an385/pausing.elf")
    for key, result in counts.items():
        require(not key.endswith(".result") or result == counts[f"{key.split('.')[0]}.twin.result"],
                f"{key} is wrong")
    return {f"budget_{trial}_{engine}": geometric_mean(
                counts[f"{kernel}.{engine}.{trial}.run"] / counts[f"{kernel}.{engine}.none.run"]
                for kernel in COMPARED)
            for engine in engines(counts) for trial in TRIALS}
