"""Seeded random programs that use all of Prog, each with what the plain evaluator makes of it.

    for program, evaluation in programs(first_seed, count):
        program.text, evaluation.output, evaluation.error, evaluation.globals

The generator does not prove that its indexes are in range. A trial run finds the commands that
fail, and they are dropped. Only those of the finale stay, so that a program runs long before any
error. `python3 full_programs.py SEED [SIZE]` prints one, and what it should print.
"""
import itertools
import sys

from aimed_generator import LongCase, Overlap, ShrinkingLoop
from full_generator import FullProgram, generated
from full_model import FullEvaluator
from full_printer import Printer
from prog_model import CloseCall, RunError, TooLong
from text_model import Array, Unsuitable

MOST_TRIALS, MOST_OUTPUT = 8, 5000
PROMPTS = ("> ", ". ", "? ", "= ")  # the tests would take a line that starts so for a prompt
FAULTS = (RunError, Unsuitable, CloseCall)


class Trial(FullEvaluator):
    """Drops what fails, and goes on. A text that cannot be printed is first tried in hex."""

    def __init__(self, program):
        super().__init__()
        self.functions = {each.name: each for each in program.functions}
        self.input, self.repairs = program.input.encode(), 0
        self.execute(program.globals, program.main)

    def declared(self, name, names):
        try:
            return super().declared(name, names)
        except FAULTS:
            name.initial, self.repairs = None, self.repairs + 1
            return super().declared(name, names)

    def obey(self, command, names):
        try:
            super().obey(command, names)
        except FAULTS as fault:
            self.repairs += 1
            items = command[2] if command[1] == "write" and isinstance(fault, Unsuitable) else []
            in_hex = [self.in_hex(each, names) for each in items]
            command[1:] = ["write", in_hex] if in_hex != items else ["nothing"]

    def in_hex(self, item, names):
        is_text = item[0] in ("slice", "text") or item[0] == "variable" and isinstance(
            names[item[1]], Array)
        return ("call", "hex", [item]) if is_text and "hex" not in names else item


def printed(program):
    printer = Printer(program.seed)
    printer.program(program)
    program.lines, program.text = printer.lines, printer.text
    return program


def evaluated(program, largest, longest_line):
    """The pair that the tests take, or None."""
    try:
        if not program or all(Trial(program).repairs for _ in range(MOST_TRIALS)):
            return None
        if len(printed(program).text) > largest or max(map(len, program.lines)) > longest_line:
            return None
        evaluation = FullEvaluator(program)
    except (TooLong, Unsuitable, CloseCall):
        return None
    if sum(map(len, evaluation.output)) > MOST_OUTPUT or any(
            line.startswith(PROMPTS) for line in evaluation.output):
        return None
    return program, evaluation


def series(make, first_seed, count, largest=10**9, longest_line=250):
    found = (evaluated(generated(make, seed), largest, longest_line)
             for seed in itertools.count(first_seed))
    return itertools.islice(filter(None, found), count)


def programs(first_seed, count, largest=10**9, has_input=False):
    """With `has_input`, they read `program.input` and the clock. `largest` is 1,500 or more."""
    sizes = [1] if largest < 3000 else [1, 2] if largest < 6000 else [1, 2, 2, 3]
    return series(lambda seed: FullProgram(seed, sizes[seed % len(sizes)], has_input),
                  first_seed, count, largest)


def traps(first_seed, count):
    """Short ones that are all finale: most end in an error that a check must catch."""
    return series(lambda seed: FullProgram(seed, 0), first_seed, count)


def shrinking_loops(first_seed, count):
    return series(ShrinkingLoop, first_seed, count)


def overlaps(first_seed, count):
    return series(Overlap, first_seed, count)


def host_cases(sweep=1):
    """Those that test_full_generator.py finds every construct and every error in."""
    return [*programs(0, 90 * sweep), *traps(0, 90 * sweep), *overlaps(0, 20 * sweep),
            *shrinking_loops(0, 20 * sweep), *programs(10**5, 12 * sweep, has_input=True)]


def long_cases(first_seed, count, label_count, filler=b""):
    """Each arm writes the `filler`, which makes its code long."""
    return series(lambda seed: LongCase(seed, label_count, filler), first_seed, count)


if __name__ == "__main__":
    [(found, evaluation)] = series(lambda seed: FullProgram(seed, *map(int, sys.argv[2:])),
                                   int(sys.argv[1]), 1)
    print(found.text + "".join(f"// {line}\n" for line in evaluation.output), end="")
