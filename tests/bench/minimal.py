"""The kernels' speed in the minimal image itself, typed at its console and timed by its clock."""
import re
from pathlib import Path
from statistics import geometric_mean

from device import require, run_image, type_at_console
from elf import flash
from kernels import COMPARED, KERNELS, right_result
from sizes import images

# Prog counts milliseconds, so the processor is slowed to about a thousand instructions in each.
SHIFT = 10


def instructions(image: Path, kernel: str) -> int:
    source = (KERNELS / f"{kernel}.prog").read_text()
    timed = re.sub(r"(?s)(read n;)(.*)(end\s*)\Z", r"\1 write millis();\2write millis(); \3",
                   source)
    output = type_at_console(image, timed + (KERNELS / f"{kernel}.in").read_text(), SHIFT)
    numbers = [int(line) for line in re.findall(r"(?m)^-?\d+$", output)]
    require(len(numbers) == 3 and numbers[1] == right_result(kernel),
            f"{kernel} went wrong in the minimal image:\n{output}")
    return (numbers[2] - numbers[0]) % 2**32 * 10**6 >> SHIFT


def measure(build: Path) -> dict[str, float]:
    image = build / "bench/mps2-an385/minimal.elf"
    require(flash(image) == flash(images(build)["mps2-an385-min"]),
            f"{image} is not the size of the minimal image")
    counts = run_image(build / "bench/mps2-an385/kernels.elf")
    ratios = {f"minimal_ratio_{kernel}": instructions(image, kernel) / counts[f"{kernel}.twin.run"]
              for kernel in COMPARED}
    return {"minimal": geometric_mean(ratios.values()), **ratios}
