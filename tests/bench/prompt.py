"""What a line at the prompt costs with 600 lines loaded, against its cost with 1."""
from collections import defaultdict
from pathlib import Path
from statistics import mean, median

from device import run_image

FIRST_LINES = 50


def ratios(loaded_with_600: list[int], loaded_with_1: list[int]) -> dict[str, float]:
    # A small session outgrows its buffers often, so its mean or its worst would flatter.
    usual = median(loaded_with_1[:FIRST_LINES])
    first = loaded_with_600[:FIRST_LINES]
    return {"": mean(first) / usual,
            "_worst": max(first) / usual,
            f"_mean_of_{len(loaded_with_600)}": mean(loaded_with_600) / usual,
            f"_worst_of_{len(loaded_with_600)}": max(loaded_with_600) / usual}


def measure(build: Path) -> dict[str, float]:
    """A figure that names no kind of line is the highest among the kinds."""
    costs: dict[tuple[str, str], dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
    for key, instructions in run_image(build / "bench/mps2-an385/prompt.elf").items():
        engine, kind, loaded, _ = key.split(".")
        costs[engine, kind][loaded].append(instructions)
    results: dict[str, float] = {}
    for (engine, kind), lines in costs.items():
        figures = ratios(lines["600"], lines["1"])
        for suffix, ratio in figures.items():
            highest = f"prompt_{engine}{suffix}"
            results[highest] = max(results.get(highest, 0), ratio)
        results |= {f"prompt_{engine}_{kind}": figures[""],
                    f"prompt_{engine}_{kind}_worst": figures["_worst"],
                    f"prompt_{engine}_{kind}_instructions": round(mean(lines["600"][:FIRST_LINES]))}
    return results
