"""Pin modes and pin events, seen and driven from outside QEMU; and sleep between events."""
import re

import pytest

from terminal import ALL_BOARDS
from wired_board import PIN_BOARDS, PORT_COUNTS, WiredBoard, wait_until

QUEUE_SIZE = 16

# On the lm3s6965evb, one in each GPIO port.
FREE_PINS = {"lm3s6965evb": [6, 9, 21, 28, 34, 42, 49], "microbit": [0, 3, 17, 30]}


@pytest.fixture(params=PIN_BOARDS)
def wired(request):
    with WiredBoard(request.param) as board:
        board.ask('function show(level) begin write "level ", level end')
        yield board


def test_the_microbit_pulls_a_pin_up_and_down():
    with WiredBoard("microbit") as board:
        for mode, config, level in (("PULL_UP", 0xC, 1), ("PULL_DOWN", 0x4, 0), ("OUTPUT", 1, 0)):
            assert board.ask(f"pin_mode(3, {mode}); pin_read(3)") == [str(level)]
            assert board.read_word(0x5000070C) == config
        board.ask("pin_write(3, 0); pin_mode(3, INPUT);")
        board.drive_pin(3, 1)
        assert board.ask("pin_read(3)") == ["1"] and board.read_word(0x5000070C) == 0


def test_the_stellaris_keeps_the_mode_that_it_is_given():
    with WiredBoard("lm3s6965evb") as board:
        def settings():
            """Of PB2: direction, pull-up, pull-down, and whether a device has it."""
            return [board.read_word(0x40005000 + offset) >> 2 & 1
                    for offset in (0x400, 0x510, 0x514, 0x420)]
        board.ask('i2c_write(9, "");')
        assert settings() == [0, 1, 0, 1]
        for mode, wanted in (("PULL_DOWN", [0, 0, 1, 0]), ("OUTPUT", [1, 0, 0, 0]),
                             ("PULL_UP", [0, 1, 0, 0]), ("INPUT", [0, 0, 0, 0])):
            board.ask(f"pin_mode(10, {mode}); pin_read(10);")
            assert settings() == wanted


def test_mps2_pin_modes_reach_the_gpio_block_that_qemu_only_logs(tmp_path):
    with WiredBoard("mps2-an385", ["-d", "unimp", "-D", tmp_path / "log"]) as board:
        board.ask("pin_mode(19, OUTPUT); pin_mode(19, INPUT); function f() begin end")
        assert board.refusal("pin_mode(19, PULL_UP)") == "pins have no pull resistors"
        assert board.refusal("pin_mode(52, INPUT)") == "no such pin"
        assert board.refusal("on_pin(19, f)") == "no pin events"
    writes = re.findall(r"gpio.*write.*offset 0x0*(\w+), value 0x0*(\w+)",
                        (tmp_path / "log").read_text())
    assert writes == [("10", "8"), ("1c", "8"), ("14", "8"), ("1c", "8")]


def test_pins_that_are_missing_or_taken_are_refused(wired):
    console_pin = {"microbit": 25, "lm3s6965evb": 1}[wired.name]
    for call in ("pin_mode({}, INPUT)", "on_pin({}, show)"):
        assert wired.refusal(call.format(console_pin)) == "the console uses this pin"
        for pin in (-1, 36, 64, 2**31 - 1):
            assert wired.refusal(call.format(pin)) == "no such pin"


def test_both_edges_of_a_pin_reach_its_handler_until_it_is_cancelled(wired):
    wired.ask("integer id")
    for pin in FREE_PINS[wired.name]:
        wired.ask(f"pin_mode({pin}, INPUT); id := on_pin({pin}, show);")
        for level in (1, 0):
            wired.drive_pin(pin, level)
            assert wired.expect(r"level \d\n").endswith(f"level {level}\n")
            wired.expect("> ")
        wired.ask("cancel(id);")
        wired.drive_pin(pin, 1)
    assert wired.ask("sleep(20); 1") == ["1"]
    assert wired.raw.count(b"level 1") == len(FREE_PINS[wired.name])


def test_a_pin_that_the_script_writes_has_events_too(wired):
    pin = FREE_PINS[wired.name][1]
    wired.send(f"pin_write({pin}, 0); on_pin({pin}, show); pin_write({pin}, 1);\r")
    wired.expect("level 1\n")


@pytest.mark.parametrize("changes", [5, QUEUE_SIZE + 5, QUEUE_SIZE + 6])
def test_changes_wait_their_turn_and_the_last_level_outlasts_an_overflow(wired, changes):
    pin = FREE_PINS[wired.name][1]
    wired.ask(f"string seen[40]; pin_mode({pin}, INPUT);\n"
              f"function note(level) begin append(seen, level) end\non_pin({pin}, note);")
    wired.start('while getc() = 46 do sleep(9); write "slept" endwhile')
    for change in range(changes):
        wired.drive_pin(pin, 1 - change % 2)
        wired.send(".")
        wired.expect("slept\n")
    wired.send("q")
    wired.expect("> ")
    wanted = ("10" * QUEUE_SIZE)[:min(changes, QUEUE_SIZE + changes % 2)]
    wait_until(lambda: len(wired.ask('write "=", seen')[0]) > len(wanted))
    assert wired.ask("write seen") == [wanted]


@pytest.mark.parametrize("name", ALL_BOARDS)
def test_the_processor_sleeps_between_events(name):
    """An instruction takes a nanosecond here, and sleep none of the host's time. So a processor
    that stayed awake for these 20 seconds would run 20 billion instructions."""
    with WiredBoard(name, ["-icount", "shift=0,sleep=off"]) as board:
        board.ask('string s[8]; function f() begin write "at ", "last" end')
        others = "uart_open(1, 9600); on_line(1, s, f);" * bool(PORT_COUNTS[name])
        others += "on_pin(3, f);" * (name in PIN_BOARDS)
        before = board.monitor("query-replay")["icount"]
        board.send(f"{others} after(20000, f);\r")
        board.expect("at last\n")
        assert 0 < board.monitor("query-replay")["icount"] - before < 200_000_000
