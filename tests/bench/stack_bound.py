"""The worst-case C stack of an image, from the call graph in the code that the compiler emitted.

Reading the linked code covers the libraries, the assembly core and link-time optimisation alike.
"""
import bisect
import functools
import re
import subprocess
import sys
from dataclasses import dataclass, field
from pathlib import Path

from device import require

# What a call through a pointer can reach: a pattern for its source line, and one for the functions.
# A call that is not listed, or a function that nothing reaches, is an error.
POINTERS = {
    r"output->write": r"th_write_terminal|append",
    r"io[.>-]+read": r"th_read_for_program",
    r"config\.send": r"send",
    r"config\.(resume_input|measure_stack)": r"resume_input|measure_stack",
    r"hardware->(millis|micros|wait)": r"millis|micros|wait",
    r"set\(call->|hardware->read_pin": r"set_led|write_pin|read_pin",
    r"flash->(erase_page|write_word)": r"erase_flash_page|write_flash_word",
    r"board_get_store\(\)\.": r"erase_page|write_word",
    r"listener\(": r"receive",
    r"\brun\(self": r"th_command_\w+|command_\w+",
    r"watch\(": r"watch",
    r"blx scratch|th_service \*": r"th_serve_\w+",
    r"->function\(": r"call_\w+",
    r"engine->run\(": r"run_natively",
    r"engine->interrupt\(": r"interrupt_native_run",
    r"routine_address\(": r"routine_address",
    r"IN_REGISTER uint32_t \*stack": r"th_native_gate|th_native_leave",
    r"= service\(": r"th_serve_\w+",
    r"actions\[action\]": r"th_on_\w+",
    r"th_real_operators\[": r"th_real_\w+",
    r"on_token|on_error|tbh ": r"on_token|on_scan_error|(list|follow)_(token|error)|push_and_\w+",
    r"th_driver_handler|tables->push": r"th_\w+_push_\w+",
    r"on_action|FIRE\(": r"compile_action|trace_action|follow_action|th_ignore_action",
    r"loops->": r"feed\w*|take_byte|th_scan_generally",
    r"take_step\(": r"take_step\d+",
    r"step\(": r"th_dfa_step_\w+",
}

# Below the first function, the others never run, though a pointer could lead to them.
NEVER_BELOW = {
    "th_read_for_program": r"th_complete",
    "th_complete": r"on_token|on_scan_error|list_\w+|compile_action|trace_action|push_and_\w+",
    "th_command_parse": r"on_token|on_scan_error|(list|follow)_\w+|(compile|trace)_action",
    "th_command_scan": r"on_token|on_scan_error|follow_\w+|push_and_\w+",
    "push_and_remember": r"follow_action|compile_action|trace_action",
}

EXCEPTION_FRAME = 36  # eight words, and one for alignment
BRANCH = re.compile(r"(bl|b|b(?:eq|ne|cs|cc|mi|pl|vs|vc|hi|ls|ge|lt|gt|le))(\.[nw])?")


@dataclass
class Function:
    name: str
    frame: int = 0
    callees: set[int] = field(default_factory=set)
    pointer_calls: list[int] = field(default_factory=list)


def frame_growth(mnemonic: str, operands: str) -> int:
    if mnemonic.startswith("push") or (mnemonic.startswith("stmdb") and operands.startswith("sp!")):
        return 4 * len(operands.split("{")[1].split(","))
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
        is_return = operands == "lr" or two_before[1:] == ("pop", f"{{{operands}}}")
        if BRANCH.fullmatch(mnemonic):
            target = operands.split()[0]
            if owner(target) != owner(address) or (mnemonic == "bl" and "+" not in operands):
                function.callees.add(owner(target))
        elif mnemonic == "blx" or (mnemonic == "bx" and not is_return):
            function.pointer_calls.append(int(address, 16))
    return functions


def source_of(place: str) -> str:
    """The line at `FILE:LINE` with its neighbours, as a statement may be spread over them."""
    path, line = place.split()[0].rsplit(":", 1)
    return " ".join(Path(path).read_text().splitlines()[max(0, int(line) - 2):int(line) + 1])


def follow_pointers(functions: dict[int, Function], image: Path, cross: str) -> None:
    calls = [(function, hex(address))
             for function in functions.values() for address in function.pointer_calls]
    addresses = [address for _, address in calls]
    places = subprocess.check_output([cross + "addr2line", "-e", str(image), *addresses],
                                     text=True).splitlines()
    for (caller, _), place in zip(calls, places):
        targets = [names for line, names in POINTERS.items() if re.search(line, source_of(place))]
        require(bool(targets), f"stack_bound.py does not know what {place} can call")
        caller.callees |= {start for start, function in functions.items()
                           if re.fullmatch("|".join(targets), function.name)}


def worst_case_stack(image: Path, cross: str) -> int:
    """The deepest chain from the reset, and one interrupt on top: they do not nest."""
    functions = read_functions(image, cross)
    follow_pointers(functions, image, cross)
    reached: set[int] = set()
    chain: list[int] = []

    @functools.cache
    def depth(start: int, barred: frozenset[str]) -> int:
        function = functions[start]
        if any(re.fullmatch(names, function.name) for names in barred):
            return 0
        require(start not in chain,
                f"recursion: {[functions[each].name for each in chain + [start]]}")
        reached.add(start)
        chain.append(start)
        barred |= {NEVER_BELOW[function.name]} if function.name in NEVER_BELOW else set()
        below = max((depth(callee, barred) for callee in function.callees), default=0)
        chain.pop()
        return function.frame + below

    def depth_from(name: str) -> int:
        return max(depth(start, frozenset()) for start, function in functions.items()
                   if function.name == name)

    worst = depth_from("startup_reset") + EXCEPTION_FRAME + depth_from("on_interrupt")
    depth_from("startup_fault")  # it has a stack of its own
    unreached = [function.name for start, function in functions.items()
                 if start not in reached and not function.name.startswith("__")]
    require(not unreached, f"stack_bound.py does not know what calls {unreached} in {image}")
    return worst


if __name__ == "__main__":
    print(worst_case_stack(Path(sys.argv[1]), "arm-none-eabi-"))
