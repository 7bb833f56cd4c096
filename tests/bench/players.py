"""The speed of the very players that player_sizes.py weighs."""
from pathlib import Path
from statistics import geometric_mean

from device import require
from kernels import COMPARED, right_result
from player_sizes import ENGINES, run_player


def player(build: Path, engine: str) -> dict[str, float]:
    counts = run_player(build, engine, "speed")
    ratio = {}
    for kernel in COMPARED:
        require(counts[f"{kernel}.player.result"] == counts[f"{kernel}.twin.result"]
                == right_result(kernel), f"{kernel} gave a wrong result in the {engine} player")
        ratio[kernel] = counts[f"{kernel}.player.run"] / counts[f"{kernel}.twin.run"]
    return {f"player_{engine}": geometric_mean(ratio.values()),
            **{f"player_{engine}_ratio_{kernel}": value for kernel, value in ratio.items()},
            f"call_player_{engine}": counts["calls.run"] / counts["calls.count"],
            f"load_player_{engine}": counts["long.load"]}


def measure(build: Path) -> dict[str, float]:
    return {name: value for engine in ENGINES for name, value in player(build, engine).items()}
