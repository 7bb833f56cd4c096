"""The instructions that C takes to call a script's one-line function."""
from pathlib import Path

from device import run_image


def measure(build: Path) -> dict[str, float]:
    """call_ENGINE is the worst of its four cases."""
    counts = run_image(build / "bench/mps2-an385/calls.elf")
    calls = counts.pop("calls.count")
    results: dict[str, float] = {}
    for key, instructions in counts.items():
        worst = f"call_{key.split('.')[0]}"
        results[worst] = max(results.get(worst, 0), instructions / calls)
        results[f"call_{key.replace('.', '_')}"] = instructions / calls
    return results
