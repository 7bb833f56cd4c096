"""The worst-case C stack of an image, from the call graph in the code that the compiler emitted.

Reading the linked code covers the libraries, the assembly core and link-time optimisation alike.
What it cannot show is said in comments, where `*` in a name stands for any letters:

    // reaches: NAME...         on or just above a statement that calls through a pointer
    // never reaches: NAME...   just above a function, for what cannot run while it does

A call without one, a name that no source has, and a function that nothing reaches are errors.
"""
import bisect
import functools
import re
import subprocess
import sys
from dataclasses import dataclass, field
from pathlib import Path

from device import require

ROOT = Path(__file__).resolve().parents[2]
SOURCES = [path for folder in ("core", "startup", "board")
           for path in (ROOT / folder).rglob("*.[chS]")]

EXCEPTION_FRAME = 36  # eight words, and one for alignment
FPU_EXCEPTION_FRAME = 72  # s0 to s15, the status and a spare word, once the FPU has been used
BRANCH = re.compile(r"(bl|b|b(?:eq|ne|cs|cc|mi|pl|vs|vc|hi|ls|ge|lt|gt|le))(\.[nw])?")

Frames = list[tuple[str, int]]  # each function's name and bytes


@dataclass
class Function:
    name: str
    frame: int = 0
    uses_fpu: bool = False
    callees: set[int] = field(default_factory=set)
    pointer_calls: list[int] = field(default_factory=list)


def frame_growth(mnemonic: str, operands: str) -> int:
    if mnemonic.startswith("push") or (mnemonic.startswith("stmdb") and operands.startswith("sp!")):
        return 4 * len(operands.split("{")[1].split(","))
    if mnemonic.startswith("vpush"):
        numbers = [int(number) for number in re.findall(r"\d+", operands)]
        return (8 if "d" in operands else 4) * (numbers[-1] - numbers[0] + 1)
    require(not re.match(r"(add|sub)\S* sp, (sp, )?r", f"{mnemonic} {operands}"),
            "a frame's size is in a register")
    match = (re.match(r"sp, (?:sp, )?#(\d+)", operands) if mnemonic.startswith("sub")
             else re.search(r"\[sp, #-(\d+)\]!", operands))
    return int(match[1]) if match else 0


def read_functions(image: Path, cross: str) -> dict[int, Function]:
    listing = subprocess.check_output([cross + "objdump", "-td", "--no-show-raw-insn", image],
                                      text=True)
    symbols = re.findall(r"^(\w+) .{6}F \S+\t(\w+) .*?(\S+)$", listing, re.M)
    functions = {int(start, 16): Function(name.split(".")[0]) for start, _, name in symbols}
    starts = sorted(functions)
    end = max(int(start, 16) + int(size, 16) for start, size, _ in symbols)

    def owner(address: str) -> int:
        return starts[bisect.bisect(starts, int(address, 16)) - 1]

    rows = re.findall(r"^ *(\w+):\t([a-z]\S*)\t?(.*)", listing, re.M)
    for (address, mnemonic, operands), two_before in zip(rows, [("", "", "")] * 2 + rows):
        if not starts[0] <= int(address, 16) < end:
            continue
        function = functions[owner(address)]
        function.frame += frame_growth(mnemonic, operands)
        function.uses_fpu |= mnemonic.startswith("v")
        is_return = operands == "lr" or two_before[1:] == ("pop", f"{{{operands}}}")
        if BRANCH.fullmatch(mnemonic):
            target = operands.split()[0]
            if owner(target) != owner(address) or (mnemonic == "bl" and "+" not in operands):
                function.callees.add(owner(target))
        elif mnemonic == "blx" or (mnemonic == "bx" and not is_return):
            function.pointer_calls.append(int(address, 16))
    return functions


@functools.cache
def words_of_sources() -> set[str]:
    code = re.sub(r"//.*", "", "".join(path.read_text() for path in SOURCES))
    return set(re.findall(r"\w+", code))


def annotated(label: str, text: str, place: object) -> list[str]:
    """A regex for each name in the text's `// LABEL:` comments."""
    names = " ".join(re.findall(rf"// {label}:(.*)", text)).split()
    for name in names:
        require(bool(re.fullmatch(r"[\w*]+", name)) and ("*" in name or name in words_of_sources()),
                f"{place}: `{label}:` names {name}, which no source has")
    return [name.replace("*", r"\w*") for name in names]


def statement_at(lines: list[str], index: int, is_assembly: bool) -> str:
    """The statement from its start to this line, with the comment lines just above it."""
    def is_comment(line: str) -> bool:
        return line.lstrip().startswith("//")

    def goes_on(line: str) -> bool:
        code = line.split("//")[0].strip()
        return bool(code) and not is_assembly and not code.endswith((";", "{", "}"))

    first = index
    while first > 0 and goes_on(lines[first - 1]):
        first -= 1
    while first > 0 and is_comment(lines[first - 1]):
        first -= 1
    return "\n".join(lines[first:index + 1])


def targets_of(place: str) -> list[str]:
    """Regexes for the functions that the call at `FILE:LINE` can reach."""
    path, number = place.split()[0].rsplit(":", 1)
    # A compiler cache may have recorded the same file in another checkout.
    moved = ROOT / re.sub(r".*/(?=(core|startup|board)/)", "", path)
    lines = (moved if moved.exists() else Path(path)).read_text().splitlines()
    return annotated("reaches", statement_at(lines, int(number) - 1, path.endswith(".S")), place)


@functools.cache
def never_reached() -> dict[str, str]:
    """For a function's name, a regex for those that cannot run while it does."""
    barred: dict[str, str] = {}
    for path in SOURCES:
        for comments, heading in re.findall(r"(?m)((?:^//.*\n)+)(?=([^;{]*))", path.read_text()):
            if names := annotated("never reaches", comments, path):
                functions = re.findall(r"\b([a-z]\w*)\(", heading)
                require(bool(functions), f"{path}: `never reaches:` is not above a function")
                barred[functions[0]] = "|".join(names)
    return barred


@functools.cache
def named_in_comments() -> set[str]:
    """A table may keep such a function in an image that has dropped the call through it."""
    return {name for path in SOURCES for name in annotated("reaches", path.read_text(), path)}


def follow_pointers(functions: dict[int, Function], image: Path, cross: str) -> None:
    calls = [(function, hex(address))
             for function in functions.values() for address in function.pointer_calls]
    addresses = [address for _, address in calls]
    places = subprocess.check_output([cross + "addr2line", "-e", str(image), *addresses],
                                     text=True).splitlines()
    for (caller, _), place in zip(calls, places):
        targets = targets_of(place)
        require(bool(targets), f"{place}: a call through a pointer needs a `// reaches:` comment")
        caller.callees |= {start for start, function in functions.items()
                           if re.fullmatch("|".join(targets), function.name)}


def bytes_of(frames: Frames) -> int:
    return sum(size for _, size in frames)


def deepest_frames(image: Path, cross: str) -> Frames:
    """The deepest chain from the reset, and one interrupt on top: they do not nest."""
    functions = read_functions(image, cross)
    follow_pointers(functions, image, cross)
    reached: set[int] = set()
    chain: list[int] = []

    @functools.cache
    def depth(start: int, barred: frozenset[str]) -> Frames:
        function = functions[start]
        if any(re.fullmatch(names, function.name) for names in barred):
            return []
        require(start not in chain,
                f"recursion: {[functions[each].name for each in chain + [start]]}")
        reached.add(start)
        chain.append(start)
        if function.name in never_reached():
            barred |= {never_reached()[function.name]}
        below: Frames = max((depth(callee, barred) for callee in function.callees),
                            key=bytes_of, default=[])
        chain.pop()
        return [(function.name, function.frame), *below]

    def depth_from(name: str) -> Frames:
        return max((depth(start, frozenset()) for start, function in functions.items()
                    if function.name == name), key=bytes_of)

    uses_fpu = any(function.uses_fpu for function in functions.values())
    entry = ("(an interrupt)", EXCEPTION_FRAME + FPU_EXCEPTION_FRAME * uses_fpu)
    worst = [*depth_from("startup_reset"), entry, *depth_from("on_interrupt")]
    depth_from("startup_fault")  # it has a stack of its own
    unreached = [function.name for start, function in functions.items()
                 if start not in reached and not function.name.startswith("__")
                 and function.name not in named_in_comments()]
    require(not unreached, f"{image}: no call or `// reaches:` comment leads to {unreached}")
    return worst


def worst_case_stack(image: Path, cross: str) -> int:
    return bytes_of(deepest_frames(image, cross))


if __name__ == "__main__":  # IMAGE [--chain]
    deepest = deepest_frames(Path(sys.argv[1]), "arm-none-eabi-")
    if "--chain" in sys.argv[2:]:
        print("\n".join(f"{size:5} {name}" for name, size in deepest))
    print(bytes_of(deepest))
