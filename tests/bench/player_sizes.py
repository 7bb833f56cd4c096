"""The flash and the RAM of a player for each engine, and the size of modules."""
import re
from pathlib import Path

import scripts
from device import require, run_image
from elf import flash, sections, tool
from kernels import COMPARED, KERNELS

# For each engine, its own source files.
ENGINES = {"direct": r"runtime/direct", "interpreter": r"vm/", "native": r"thumb/"}
NO_PART_OF_A_PLAYER = r"(lang|console|scan|parse)/|base/real|runtime/trace"
FLOAT_ROUTINE = r"\b__aeabi_(?:[fd]|u?[il]2[fd])\w*|\bth_real_\w+"


def weighed(build: Path, engine: str) -> Path:
    return build / f"bench/player/{engine}.elf"


def run_player(build: Path, engine: str, job: str) -> dict[str, int]:
    return run_image(build / f"bench/player/{engine}_{job}.elf",
                     options=["-device", f"loader,file={weighed(build, engine)}"])


def check_contents(image: Path, engine: str) -> None:
    """Inlining leaves no symbol, so this also asks which source each instruction came from."""
    sources = set(re.findall(r"(?m)^\S*\bcore/(\w+/\w+\.[chS]):\d+", tool("objdump", "-dl", image)))
    unwanted = "|".join([NO_PART_OF_A_PLAYER, *(ENGINES[other] for other in ENGINES
                                                if other != engine)])
    kept = ([source for source in sorted(sources) if re.match(unwanted, source)]
            + re.findall(FLOAT_ROUTINE, tool("nm", image)))
    require(not kept, f"{image} keeps {kept}")
    for wanted in (ENGINES[engine], "module/verify"):
        require(any(re.match(wanted, source) for source in sources), f"{image} lacks {wanted}")
    require(sections(image)[".data"] + sections(image)[".bss"] == 0, f"{image} has static RAM")


def player(build: Path, engine: str) -> dict[str, float]:
    check_contents(weighed(build, engine), engine)
    counts = run_player(build, engine, "memory")
    require(counts["plain.result"] == counts["budgeted.result"] == scripts.long_total(),
            f"the {engine} player gave a wrong result")
    beside_memory = counts["instance.bytes"] - scripts.VARIABLE_BYTES
    return {f"flash_player_{engine}": flash(weighed(build, engine)),
            f"ram_player_{engine}": counts["plain.memory"] + beside_memory,
            f"ram_player_{engine}_budgeted": counts["budgeted.memory"] + beside_memory,
            f"stack_player_{engine}": counts["stack.bytes"],
            "ram_instance": counts["instance.bytes"]}


def player_for_numbers(build: Path) -> dict[str, float]:
    """The direct player again, with a shorter library."""
    image = weighed(build, "numbers")
    check_contents(image, "direct")
    require(run_player(build, "numbers", "memory")["plain.result"] == scripts.long_total(),
            "the player for numbers gave a wrong result")
    return {"flash_player_numbers": flash(image)}


def measure(build: Path) -> dict[str, float]:
    def size(folder: Path, ending: str) -> int:
        return sum((folder / f"{kernel}{ending}").stat().st_size for kernel in COMPARED)

    return {**{name: value for engine in ENGINES for name, value in player(build, engine).items()},
            **player_for_numbers(build),
            "module_per_source_byte": size(build / "bench/scripts", ".thm")
            / size(KERNELS, ".prog")}
