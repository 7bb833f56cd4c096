"""peek and poke on the boards: the ranges, bus faults, and interrupts that a poke lets loose."""
import re
import subprocess

import pytest

from paths import ROOT
from terminal import ALL_BOARDS, image
from wired_board import WiredBoard, wait_until

OUTSIDE = "is outside the ranges for peek and poke"

# What must stay out of reach, by the chips' manuals: the console's UART and timer, flash
# controllers, DMA, their aliases, and memory.
MPS2 = [0x40000000, 0x40004000, 0x42000000, 0x42080000, 0x21000000]
BARRED = {
    "mps2-an385": MPS2, "mps2-an386": MPS2,
    "mps2-an505": [base + offset for base in (0x40000000, 0x50000000) for offset in (
        0, 0x200000, 0x110000, 0x111000, 0x112000, 0x113000, 0x80000, 0x83000, 0x8007000)] + [
        0x10000000, 0x38000000, 0x80000000],
    "lm3s6965evb": [0x4000C000, 0x40030000, 0x400FD000, 0x42180000, 0x42600000, 0x43FA0000],
    "microbit": [0x40001000, 0x40002000, 0x40004000, 0x40008000, 0x4000E000, 0x4000F000, 0x4001E000,
                 0x4001F000, 0x10001000]}

# A register that holds 16 bits or more, and an address in a range at which nothing answers.
# QEMU's lm3s6965evb ignores bus faults.
SCRATCH = {"mps2-an385": 0x40001008, "mps2-an386": 0x40001008, "mps2-an505": 0x50001008,
           "lm3s6965evb": 0x40031028, "microbit": 0x4000A540}
HOLES = {"mps2-an385": 0x40300000, "mps2-an386": 0x40300000, "mps2-an505": 0x50400000}


def documented_ranges(name):
    table = (ROOT / "docs/boards.md").read_text().split("## Registers")[1].split("\n## ")[0]
    row, = [line for line in table.splitlines() if f"`{name}`" in line and line.startswith("|")]
    return [(int(first, 16), int(last, 16)) for first, last in re.findall(r"(0x\w+)–(0x\w+)", row)]


@pytest.mark.parametrize("name", ALL_BOARDS)
def test_the_ranges_are_those_of_the_manual(name):
    with WiredBoard(name) as board:
        assert board.ask(f"poke({SCRATCH[name]}, 0xA55A); peek({SCRATCH[name]})") == [str(0xA55A)]
        assert board.read_word(SCRATCH[name]) == 0xA55A
        assert documented_ranges(name)
        for first, last in documented_ranges(name):
            for call in (f"peek({first})", f"peek({last - 3})"):
                assert OUTSIDE not in board.ask(call)[0]
            for call in (f"peek8({first - 1})", f"poke8({last + 1}, 0)"):
                assert OUTSIDE in board.refusal(call)
        for address in BARRED[name] + [0, 0x20000000, 0xE000E000]:
            for call in (f"poke({address:#x}, 0)", f"peek({address + 0xFFC:#x})"):
                assert OUTSIDE in board.refusal(call)
        assert "unaligned" in board.refusal(f"peek({SCRATCH[name] + 2})")


def test_each_width_reaches_the_bus_as_it_is(tmp_path):
    with WiredBoard("mps2-an385", ["-d", "unimp", "-D", tmp_path / "log"]) as board:
        board.ask("const G = 0x40010000. poke8(G + 1, 0x1234); poke16(G + 2, -2); poke(G + 4, -3); "
                  "peek8(G + 3); peek16(G + 6); peek(G + 8);")
    assert re.findall(r"(read|write) +\(size (\d), offset 0x00(\w)(?:, value 0x(\w+))?",
                      (tmp_path / "log").read_text()) == [
        ("write", "1", "1", "34"), ("write", "2", "2", "fffe"), ("write", "4", "4", "fffffffd"),
        ("read", "1", "3", ""), ("read", "2", "6", ""), ("read", "4", "8", "")]


@pytest.mark.parametrize("name", HOLES)
def test_a_bus_fault_is_an_error_under_every_engine(name):
    with WiredBoard(name) as board:
        board.ask("real kept := 1.5")
        for engine in ("direct", "interpreter", "native"):
            board.ask(f":engine {engine}")
            for call in ("peek({})", "peek8({})", "peek16({})", "poke({}, 1)", "poke8({}, 1)",
                         "poke16({}, 1)"):
                assert board.refusal("kept := kept * 1; " + call.format(HOLES[name])) == (
                    f"address 0x{HOLES[name]:08X} gives a bus fault")
        assert board.ask(f"poke({SCRATCH[name]}, 5); peek({SCRATCH[name]}) + kept") == ["6.5"]


@pytest.mark.parametrize("name", ["microbit", "mps2-an385"])
def test_a_caught_fault_hides_no_later_one(name):
    """Nothing in the micro:bit's ranges faults under QEMU, so this image can reach further."""
    with WiredBoard(name, elf=image(name, "faulty")) as board:
        board.expect()
        assert board.ask("write answers(0x30000000), answers(0x20000000), answers(0x30000000)") == [
            "010"]
        report = "\n".join(board.ask("answers(0x20000000); crash(0x1234ABCD)"))
        place = subprocess.check_output(["arm-none-eabi-addr2line", "-fe", image(name, "faulty"),
                                         re.search(r"pc=(\w+)", report)[1]], text=True)
        assert place.startswith("crash\n") and ("cfsr=00010000" in report or name == "microbit")


@pytest.mark.parametrize("name, pokes", [
    # Port 1 interrupts while it has room to send.
    ("lm3s6965evb", 'uart_open(1, 9600); poke(0x4000D038, 0x7FF); uart_write(1, "a")'),
    ("mps2-an385", 'uart_open(1, 9600); poke(0x40005008, 0x3F); uart_write(1, "a")'),
    # A GPIO port interrupts while its pins are low.
    ("lm3s6965evb", "on_pin(9, f); poke(0x40005410, 255); poke(0x40005404, 255)"),
    # Timers interrupt at once, and nothing clears them.
    ("mps2-an505", "poke(0x50001008, 5000); poke(0x50001000, 9)"),
    ("microbit", "poke(0x40009544, 9); poke(0x40009304, 0xF0000); poke(0x40009000, 1)")])
def test_a_poke_cannot_bury_the_board_in_interrupts(name, pokes):
    """An interrupt that never ended would take all of the ration, which is most of the time."""
    with WiredBoard(name, ["-icount", "shift=5"]) as board:
        board.ask("function f() begin end\ninteger i, t")
        timed = "t := micros(); {}; for i := 1 to 100000 do endfor; micros() - t"
        calm, = board.ask(timed.format("i := 0"))
        assert int(board.ask(timed.format(pokes))[0]) < 1.1 * int(calm)


@pytest.mark.parametrize("name", ["lm3s6965evb", "mps2-an505"])
def test_an_endless_interrupt_is_rationed(name):
    with WiredBoard(name, ["-icount", "shift=4"], elf=image(name, "faulty")) as board:
        board.expect()
        board.start("storm(); while 1 do endwhile")
        board.interrupt()
        wait_until(lambda: int(board.ask("storm()")[0]) > 2 * 24000)
