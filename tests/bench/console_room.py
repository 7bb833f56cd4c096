"""The most source that the micro:bit's console takes, runs and runs again, by the program's shape.

Each program comes with the number that it must print, worked out here.
"""
import bisect
import itertools
import subprocess
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from device import require

MOST_SOURCE = 20 * 1024  # more than the board's RAM
PATIENCE = 120


class Program(NamedTuple):
    text: str
    result: int


def many_functions(count: int) -> Program:
    """Six lines to a function. The main block calls each tenth, and those the nine before them."""
    text, total, value = "prog\ninteger total.\n", 0, 1
    for number in range(count):
        first = "x * 3" if number % 10 == 0 else f"step{number - 1}(x)"
        text += (f"function step{number}(x)\nbegin\n  x := {first};\n"
                 f"  return x + {number};\nend\n\n")
        value = (3 if number % 10 == 0 else value) + number
        total += value * (number % 10 == 9)
    calls = "".join(f"  total := total + step{number}(1);\n" for number in range(9, count, 10))
    return Program(f"{text}begin\n{calls}  write total;\nend\n", total)


def commands(count: int, indentation: str, turns: int) -> Program:
    """Groups of assignments, tests and array items, and the total after that many turns."""
    total, level, samples = 0, 0, [0] * 8
    for _, number in itertools.product(range(turns), range(count)):
        level = (level * 5 + number) % 251
        samples[number % 8] = level
        total += samples[(number + 3) % 8] if level > 100 else -1
    return Program("".join(f"{indentation}{line}\n" for number in range(count) for line in [
        f"level := (level * 5 + {number}) % 251;",
        f"samples[{number % 8}] := level;",
        "if level > 100 then",
        f"  total := total + samples[{(number + 3) % 8}];",
        "else",
        "  total := total - 1;",
        "endif;"]), total)


HEADING = "prog\ninteger turn, total, level, samples[8].\nbegin\n"


def long_main(count: int) -> Program:
    body = commands(count, "  ", 1)
    return Program(f"{HEADING}{body.text}  write total;\nend\n", body.result)


def long_loop(count: int) -> Program:
    body = commands(count, "    ", 3)
    return Program(f"{HEADING}  for turn := 1 to 3 do\n{body.text}  endfor;\n  write total;\nend\n",
                   body.result)


SHAPES = {"functions": many_functions, "main": long_main, "loop": long_loop}


def longest_within(shape: Callable[[int], Program], size: int) -> int:
    """The largest count that gives at most that many bytes."""
    return bisect.bisect(range(size // 50), size, key=lambda count: len(shape(count).text)) - 1


def runs_twice(image: Path, program: Program) -> bool:
    output = subprocess.check_output(
        ["qemu-system-arm", "-M", "microbit", "-kernel", str(image), "-display", "none",
         "-monitor", "none", "-serial", "stdio", "-no-reboot"],
        input=f":echo off\n{program.text}:run\n:quit\n", text=True, timeout=PATIENCE)
    output = output.replace("\x11", "").replace("\x13", "")  # XON and XOFF come at any moment
    has_run = output.splitlines().count(str(program.result)) == 2
    require(has_run or "out of memory" in output or "stack overflow" in output,
            f"a program of {len(program.text)} bytes went wrong:\n{output[-500:]}")
    return has_run


def most_source(image: Path, shape: Callable[[int], Program]) -> int:
    too_many = bisect.bisect(range(longest_within(shape, MOST_SOURCE)), False,
                             key=lambda count: not runs_twice(image, shape(count)))
    return len(shape(too_many - 1).text)


def measure(build: Path) -> dict[str, float]:
    sizes = {f"source_microbit_{name}": most_source(build / "microbit/thimble.elf", shape)
             for name, shape in SHAPES.items()}
    return {"source_microbit": min(sizes.values()), **sizes}
