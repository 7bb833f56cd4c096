"""A long run of good and bad inputs on one board. SWEEP=250 sends 10,000 to each."""
import os
import random
import re
import subprocess
import sys
import time

import pexpect
import pytest

from paths import ROOT
from prog_generator import programs
from terminal import BOARDS, FLOW_CONTROL, PROMPT, Board, image
from test_console_modules import lines_for

sys.path.append(str(ROOT / "tests/bench"))
from stack_bound import worst_case_stack  # noqa: E402

COUNT = 40 * int(os.environ.get("SWEEP", "1"))
ENGINES = ["direct", "interpreter", "native"]
TABLES = (ROOT / "tests/fixtures/calc-v1.tables").read_text()
MODULE = lines_for((ROOT / "tests/fixtures/store-v2.bin").read_bytes()[24:])
STACK_PAINT = 0x5AC3A53C

COMMANDS = [":help", ":mem", ":time", ":list", ":run", ":new", ":tokens", ":symbols", ":code",
            ":save", ":load", ":edit 1 prog", ":edit 99 x", ":scan 1+?", ":parse (((1", ":match a",
            ":trace on\n1.5 * 2\n:trace off", ":asm\nload_real 1e-40\nwrite_real 0\nhalt 0\n.",
            TABLES.rstrip(), MODULE, MODULE + "\n:save\n:save\n:run"]
# Each with its error. These also go as deep into the C stack as anything does.
FAILING = {
    "function down(n) begin return down(n + 1) end; down(0)": "stack overflow|memory|already",
    "prog integer a[2]. begin a[2] := 1 end": "index out of range|memory",
    "prog integer a[8000000]. begin end": "too large",
    "1 / 0": "division by zero",
    "2 ^ -1": "negative exponent",
    "write never_declared": "undeclared",
    "if 1 then else else endif": "found 'else'",
    "1" + "+1" * 600: "too long",
    "led(-1, 1)": "no such LED",
    "prog integer a. begin read a end\nx": "not a number|memory",
}
PIECES = ["(", ")", "[", '"', "'", "end", "begin", "while 1 do", "1e99", "0.1e-44", "\t", "\x7f",
          "\x1b[A", "\x1b[D", "\x1b[200~", "é", "\0", "\x04", ":", "\n", "(" * 140, "prog",
          "getc()"]


def without_notes(lines):
    """Under any engine, what has no room there runs direct."""
    return [line for line in lines if not re.fullmatch("note: no room .* runs direct", line)]


def damaged(dice, text):
    for _ in range(dice.randint(1, 3)):
        at = dice.randrange(len(text) + 1)
        piece = dice.choice([dice.choice(PIECES), chr(dice.randrange(256)), ""])
        text = text[:at] + piece + text[at + dice.choice([0, 1, 1, 10]):]
    return text


class Visitor:
    def __init__(self, board, is_full):
        self.board, self.is_full = board, is_full
        self.dice = random.Random(board.name)
        self.programs = programs(7000, COUNT, largest=500 if is_full else 300, reals=is_full)
        self.program = "prog begin end"
        self.syncs = 0

    def prompt_comes(self):
        deadline = time.monotonic() + 0.1
        while not PROMPT.search(self.board.unread[-8:]) and time.monotonic() < deadline:
            try:
                data = self.board.reader.read_nonblocking(65536, 0.02)
            except pexpect.TIMEOUT:
                continue
            self.board.raw += data
            self.board.unread += data.translate(None, FLOW_CONTROL + b"\r")
        return time.monotonic() < deadline

    def try_out(self, text):
        """Types lines for as long as a prompt follows, then Ctrl-C, as a person would."""
        for line in re.split("[\r\n]", text):
            self.board.unread = b""
            self.board.send(line + "\r")
            if not self.prompt_comes():
                break
        self.syncs += 1
        self.board.send("\x03" + ":trace off\r" * self.is_full + f'write "sync", {self.syncs}\r')
        self.board.expect(f"\nsync{self.syncs}\n> ")

    def good_program(self):
        program, evaluation = next(self.programs)
        self.program = program.text
        printed = without_notes(self.board.paste(program.text))
        if printed != evaluation.output:  # what earlier inputs left may be in the way
            assert re.search("out of memory|too large|stack overflow", "".join(printed)), printed
            if self.is_full:  # the minimal image may be too small for it in any case
                self.board.ask(":new")
                printed = without_notes(self.board.paste(program.text))
                assert printed == evaluation.output, program.text

    def good_sum(self):
        x, y = self.dice.randrange(-999, 999), self.dice.randrange(1, 999)
        assert without_notes(self.board.ask(f"{x} * {y} + {y}")) == [str(x * y + y)]

    def known_error(self):
        text = self.dice.choice(list(FAILING))
        printed = "".join(self.board.ask(text))
        assert re.search(f"error: .*({FAILING[text]})", printed), text

    def command(self):
        if self.is_full:
            assert self.board.ask(":parse 1+2*3") == ["accepted"]
        self.try_out(self.dice.choice(COMMANDS))

    def damaged_program(self):
        self.try_out(damaged(self.dice, self.program))

    def damaged_line(self):
        self.try_out(damaged(self.dice, self.dice.choice(COMMANDS + list(FAILING))))

    def noise(self):
        self.try_out("".join(self.dice.choices(PIECES + list(map(chr, range(256))), k=20)))

    def visit(self):
        self.board.raw = b""
        self.dice.choice([self.good_program, self.good_sum, self.good_sum, self.known_error,
                          self.command, self.damaged_program, self.damaged_line, self.noise])()
        assert not re.search(rb"CPU fault|Thimble \S+ on", self.board.raw), self.board.raw


def memory_after_forgetting(board, is_full):
    """The minimal console has no :mem, but tells its room when an array does not fit."""
    if is_full:
        board.ask(":new")
        return re.match(r"arena: (\d+) of", board.ask(":mem")[0])[1]
    assert board.ask("prog begin end") == []
    return re.search(r"room for .* (\d+)", board.ask("byte a[8000000]")[0])[1]


def deepest_stack(board, elf):
    """From the paint that the reset code leaves, which `:mem` reads too."""
    symbols = subprocess.check_output(["arm-none-eabi-nm", elf], text=True)
    bottom, top = (int(re.search(rf"(\w+) \w linker_stack_{end}", symbols)[1], 16)
                   for end in ("bottom", "top"))
    dump = board.monitor("human-monitor-command",
                         **{"command-line": f"x /{(top - bottom) // 4}wx {bottom}"})
    words = [int(word, 16) for word in re.findall(r" 0x(\w{8})", dump)]
    return top - bottom - 4 * next(n for n, word in enumerate(words) if word != STACK_PAINT)


@pytest.mark.parametrize("engine", ENGINES + ["min"])
@pytest.mark.parametrize("name", BOARDS)
def test_no_fault_no_reset_no_leak_and_the_stack_in_bounds(name, engine):
    is_full = engine != "min"
    elf = image(name, "thimble" if is_full else "thimble-min")
    with Board(name, elf) as board:
        board.expect()
        if is_full:
            board.paste(f":engine {engine}\n{TABLES}")
        at_first = memory_after_forgetting(board, is_full)
        visitor = Visitor(board, is_full)
        for _ in range(COUNT if is_full else COUNT // 4):
            visitor.visit()
        assert memory_after_forgetting(board, is_full) == at_first
        assert not is_full or board.ask(":engine") == [engine]
        reported = int(board.ask(":mem")[1].split()[-1]) if is_full else 0
        deepest = deepest_stack(board, elf)
    bound = worst_case_stack(elf, "arm-none-eabi-")
    print(f"{name}, {engine}: {deepest} bytes of C stack, of at most {bound}")
    assert max(reported, bound / 3) <= deepest <= bound
