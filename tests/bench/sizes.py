"""`make size`: flash and RAM by layer and by board, and the worst-case C stack."""
import os
import re
import sys
import zlib
from collections import Counter
from collections.abc import Callable
from pathlib import Path

import player_sizes
from device import require, type_at_console
from elf import CROSS, flash, sections, tool
from stack_bound import worst_case_stack

ROOT = Path(__file__).resolve().parents[2]
BOARDS = sorted(path.parent.name for path in ROOT.glob("board/*/board.mk"))
LAYERS = ["base", "scan", "parse", "module", "runtime", "library", "vm", "thumb", "lang",
          "tables", "console", "board", "startup", "merged", "toolchain"]
HEAP_AND_STDIO = re.compile(
    r"_*(malloc|calloc|realloc|free|sbrk|\w*printf|puts|putchar|fwrite)(_r)?")


def ram(image: Path) -> int:
    return sum(sections(image)[name] for name in (".kept", ".stack", ".data", ".bss", ".arena"))


def layer_of(path: str) -> str:
    if "/generated/" in path:
        return "tables"
    match = re.search(r"/full/(?:core/)?(\w+)/", path)
    return match[1] if match else "toolchain"


def origins(image: Path) -> dict[str, str]:
    """For each symbol, the object that it would lie in without link-time optimisation."""
    return {name: f"/full/{path}" for name, path in re.findall(
        r"(?m)^\w+ \w (\w+)\S*\t.*/((?:core|board)/\w+/[^/]+):\d+$", tool("nm", "-l", image))}


def by_layer(image: Path,
             layer_for: Callable[[str], str] = layer_of) -> tuple[Counter[str], Counter[str]]:
    """Flash and static RAM, from the input sections that the linker's map lists."""
    text = image.with_suffix(".map").read_text().split("Linker script and memory map")[1]
    origin = origins(image) if ".ltrans" in text else {}
    in_flash: Counter[str] = Counter()
    in_ram: Counter[str] = Counter()
    pattern = (r"^ \.(vectors|more_vectors|text|rodata|data|bss|kept)\.?(\w*)\S*"
               r"\s+0x(\w+)\s+0x(\w+) (\S+)")
    entries = [(int(address, 16), int(size, 16), kind,
                layer_for(origin.get(name, "/full/merged/") if ".ltrans" in path else path))
               for kind, name, address, size, path in re.findall(pattern, text, re.M)]
    for (address, size, kind, layer), following in zip(entries, entries[1:] + [(2**32, 0, "", "")]):
        if following[0] >= address:  # merged strings are listed at their size before merging
            size = min(size, following[0] - address)
        in_flash[layer] += size * (kind not in ("bss", "kept"))
        in_ram[layer] += size * (kind in ("data", "bss", "kept"))
    return in_flash, in_ram


def images(build: Path) -> dict[str, Path]:
    return {f"{board}{suffix}": build / board / f"thimble{suffix}.elf"
            for suffix in ("", "-min") for board in BOARDS}


def checked_stack(image: Path) -> int:
    names = [line.split()[-1] for line in tool("nm", image).splitlines()]
    require(not any(map(HEAP_AND_STDIO.fullmatch, names)), f"{image} links a heap or stdio")
    worst = worst_case_stack(image, CROSS)
    require(worst <= sections(image)[".stack"], f"{image} can need {worst} bytes of C stack")
    return worst


def ram_that_runs_crc(image: Path) -> int:
    line = "The quick brown fox"
    output = type_at_console(image, (ROOT / "tests/fixtures/crc-v1.prog").read_text() + line + "\n")
    require(f"{zlib.crc32(line.encode()):08X}" in output.split(),
            f"{image} does not run crc.prog:\n{output}")
    return ram(image)


def measure(build: Path) -> dict[str, float]:
    results: dict[str, float] = {}
    for name, image in images(build).items():
        results[f"flash_{name}"] = flash(image)
        results[f"stack_{name}"] = checked_stack(image)
    results["ram_min"] = ram_that_runs_crc(images(build)["mps2-an385-min"])
    return results


def print_row(label: str, cells: list[object]) -> None:
    print(f"{label:<18}" + "".join(f"{cell:>14}" for cell in cells))


def main(build: Path) -> None:
    print_row("bytes", ["flash", "static RAM", "C stack", "worst case", "arena"])
    for name, image in images(build).items():
        sizes = sections(image)
        print_row(name, [flash(image), sizes[".kept"] + sizes[".data"] + sizes[".bss"],
                         sizes[".stack"], checked_stack(image), sizes[".arena"]])
    print()
    print_row("flash + RAM", list(BOARDS))
    layers = [by_layer(images(build)[board]) for board in BOARDS]
    unlisted = {layer for code, _ in layers for layer in code} - set(LAYERS)
    require(not unlisted, f"LAYERS lacks {unlisted}")
    for layer in LAYERS:
        print_row(layer, [f"{code[layer]} + {data[layer]:>4}" for code, data in layers])
    print("\n'merged' is what link-time optimisation has left without a source: mostly messages.")
    print("No image links a heap or stdio. The arena also holds the console's line buffers.\n")
    figures = player_sizes.measure(build)
    print_row("player", ["flash", "RAM", "C stack"])
    for engine in player_sizes.ENGINES:
        print_row(engine, [figures[f"{size}_player_{engine}"]
                           for size in ("flash", "ram", "stack")])
    print("\nA player has no reals, and is built at -Os -flto. Its flash leaves out the module and "
          "the board.\nIts RAM is for 600 lines in 100 functions, beyond their variables.\n"
          f"A stripped module takes {figures['module_per_source_byte']:.2f} bytes for each byte "
          "of the kernels' source.")


if __name__ == "__main__":
    try:
        main(Path(sys.argv[1]))
        sys.stdout.flush()
    except BrokenPipeError:  # as under `make size | head`; Python flushes once more as it exits
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
