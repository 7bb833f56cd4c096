"""Estimates Cortex-M3 cycles from a single-stepped QEMU 7.2 trace. It is a model, not a chip.

Timings follow the Cortex-M3 TRM (ARM DDI 0337I, 3.3.1 and 3.3.2), at zero wait states:

    most instructions, and any that is skipped   1      LDRD, STRD             3
    a single load or store                       2      LDM, STM, PUSH, POP    1 + N
    MLA, MLS                                     2      anything that jumps    + P

The TRM leaves some things open, so there are two models:

    plain       The table alone, with P = 2.
    pipelined   P is 1 for an immediate target, 2 for a register and 3 for a loaded one, and one
                more, up to 3, for an unaligned 32-bit target. A load or store saves a cycle after
                a load that its address does not need, and loses one after arithmetic that it
                does. A store with an immediate offset takes 1. IT is free after a 16-bit
                instruction.

Both assume the middle of the range for long multiplies, and that a division goes from 2 to 12 in
line with its quotient's bits. Neither has flash wait states, or the slower fetches of code in SRAM.
"""
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

MODELS = ["plain", "pipelined"]

CONDITIONS = "eq ne hs lo mi pl vs vc hi ls ge lt gt le".split()
ALIASES = {"sb": 9, "sl": 10, "fp": 11, "ip": 12, "sp": 13, "lr": 14, "pc": 15}
PC = ALIASES["pc"]
REGISTER = re.compile(r"\b(?:r\d+|sb|sl|fp|ip|sp|lr|pc)\b")
LISTING = re.compile(r"0x([0-9a-f]{8}): +[0-9a-f]{4}( [0-9a-f]{4})? +(\S+) *(.*)")

# The first pattern that matches a mnemonic gives its kind and its cycles, before N and P.
KINDS = [(re.compile(pattern), kind, cycles) for pattern, kind, cycles in [
    (r"ldm|pop|stm|push", "multiple", 1),
    (r"ldrd|strd", "double", 3),
    (r"ldr", "load", 2),
    (r"str", "store", 2),
    (r"tb[bh]", "table", 3),
    (r"bl?x", "indirect", 1),
    (rf"cbn?z|bl?({'|'.join(CONDITIONS)})?(\.w)?$", "branch", 1),
    (r"it[te]*$", "it", 1),
    (r"[su]div", "divide", 2),
    (r"[su]mull", "arithmetic", 4),
    (r"[su]mlal", "arithmetic", 5),
    (r"ml[as]", "arithmetic", 2),
    (r"cmp|cmn|tst|teq", "compare", 1),
    (r"", "arithmetic", 1),
]]
REFILL = {"branch": 1, "indirect": 2, "arithmetic": 2, "load": 3, "multiple": 3, "table": 3}


class Instruction(NamedTuple):
    address: int
    size: int
    mnemonic: str
    kind: str
    cycles: int
    registers: list[int]  # in the order written, so a destination comes first
    address_registers: list[int]


class Step(NamedTuple):
    instruction: Instruction
    is_skipped: bool
    cycles: int  # by the table, before P


def registers_in(text: str) -> list[int]:
    return [ALIASES.get(name) or int(name[1:]) for name in REGISTER.findall(text)]


def decode(address: str, second_half: str | None, mnemonic: str, operands: str) -> Instruction:
    kind, cycles = next(entry[1:] for entry in KINDS if entry[0].match(mnemonic))
    if kind == "multiple":
        cycles += len(registers_in(operands.partition("{")[2]))
    return Instruction(int(address, 16), 4 if second_half else 2, mnemonic, kind, cycles,
                       registers_in(operands), registers_in(operands.partition("[")[2]))


def is_skipped(xpsr: int) -> bool:
    """Whether the instruction is in an IT block, and its condition fails."""
    if not xpsr & 0x06000C00:
        return False
    n, z, c, v = (bool(xpsr >> bit & 1) for bit in (31, 30, 29, 28))
    condition = xpsr >> 12 & 15
    holds = [z, c, n, v, c and not z, n == v, n == v and not z, True][condition >> 1]
    return holds == bool(condition & 1)


def division_cycles(instruction: Instruction, dump: str) -> int:
    values = [int(word[4:], 16) for word in dump.split()]
    dividend, divisor = (values[number] for number in instruction.registers[-2:])
    if instruction.mnemonic.startswith("s"):
        dividend, divisor = (min(value, 2**32 - value) for value in (dividend, divisor))
    bits = (dividend // divisor).bit_length() if divisor else 0
    return 2 + (10 * bits + 31) // 32


def steps(log: Iterable[str]) -> Iterator[Step]:
    """Reads a log made with `-singlestep -d in_asm,cpu,nochain`."""
    code: dict[int, Instruction] = {}
    dump = ""
    for line in log:
        if line[0] == "R":
            dump += line
        elif line.startswith("XPSR="):
            instruction = code[int(dump[-9:], 16)]
            if is_skipped(int(line[5:13], 16)):
                yield Step(instruction, True, 1)
            elif instruction.kind == "divide":
                yield Step(instruction, False, division_cycles(instruction, dump))
            else:
                yield Step(instruction, False, instruction.cycles)
            dump = ""
        elif listed := LISTING.match(line):
            instruction = decode(*listed.groups())
            code[instruction.address] = instruction


def overlap(before: Step, this: Instruction) -> int:
    """What the pipeline adds to an instruction's cycles, or takes off, given the one before it."""
    last = before.instruction
    if this.kind == "it":
        return -(last.size == 2)
    if this.kind not in ("load", "store"):
        return 0
    wrote = not before.is_skipped and last.kind in ("load", "arithmetic")
    waits = wrote and any(number in this.address_registers for number in last.registers[:1])
    follows_load = wrote and last.kind == "load" \
        and PC not in (last.registers[0], this.registers[0])
    is_buffered = this.kind == "store" and len(this.address_registers) == 1
    return (waits and last.kind == "arithmetic") - (is_buffered or follows_load and not waits)


def cycles_of(before: Step, step: Step, target: Instruction) -> tuple[int, int]:
    """By each of the models, given the instruction that runs next."""
    if step.is_skipped:
        return step.cycles, step.cycles
    this = step.instruction
    plain, pipelined = step.cycles, step.cycles + overlap(before, this)
    loads_pc = this.kind in ("load", "multiple") and PC in this.registers \
        and PC not in this.address_registers
    if loads_pc or target.address != this.address + this.size:
        is_unaligned = target.size == 4 and target.address % 4 != 0
        plain += 2
        pipelined += min(3, REFILL.get(this.kind, 3) + is_unaligned)
    return plain, pipelined


def estimate(work: list[Step]) -> Counter[str]:
    """The instructions and each model's cycles, without the first and the last step."""
    total: Counter[str] = Counter()
    for before, step, after in zip(work, work[1:], work[2:]):
        total["instructions"] += 1
        for model, cycles in zip(MODELS, cycles_of(before, step, after.instruction)):
            total[model] += cycles
    return total
