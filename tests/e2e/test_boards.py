"""Time, LEDs, pins and faults, seen from outside QEMU."""
import re
import subprocess
import time

import pytest

from paths import BUILD, EXAMPLES, ROOT
from terminal import ALL_BOARDS, FPU_BOARDS, PATIENCE, Board, image

# Where LED 0 and a free pin show: an address, a mask, and the value when it is on.
LEDS = {"mps2-an385": (0x40028000, 0x3, 0x1), "microbit": (0x50000504, 0xFFF0, 0x3FE0),
        "lm3s6965evb": (0x400253FC, 0x1, 0x1), "mps2-an386": (0x40028000, 0x3, 0x1),
        "mps2-an505": (0x50302000, 0x3, 0x1)}
PINS = {"microbit": (3, 0x50000504, 0x8), "lm3s6965evb": (10, 0x400053FC, 0x4)}
CONSOLE_PINS = {"microbit": [24, 25], "lm3s6965evb": [0, 1], "mps2-an385": []}


def test_sleep_and_millis_follow_the_clock(console):
    console.ask("integer t")
    start = time.monotonic()
    slept = int(console.ask("t := millis(); sleep(3); sleep(600); sleep(-5); millis() - t")[0])
    assert 603 <= slept <= (time.monotonic() - start) * 1000 + 2


@pytest.mark.parametrize("name", ALL_BOARDS)
def test_sleep_wakes_on_time_and_time_never_goes_back(name):
    with Board(name, options=["-icount", "shift=4,sleep=off"]) as board:
        board.expect()
        board.ask("integer t, u, n")
        for millis in (1, 7, 249, 251, 1234):
            slept = board.ask(f"t := millis(); sleep({millis}); millis() - t")
            assert int(slept[0]) in (millis, millis + 1, millis + 2)
            assert float(board.ask(":time")[0].split()[0]) >= millis
        assert board.ask("n := millis() + 600; while t < n do u := t; t := millis(); "
                         "if t < u then write t; endif; endwhile") == []


def test_leds(every_board):
    board = every_board
    address, mask, lit = LEDS[board.name]
    board.ask("led(0, 5);")
    assert board.read_word(address) & mask == lit
    board.ask("led(0, 0);")
    assert board.read_word(address) & mask != lit
    for led in (-1, 25):
        assert board.ask(f"led({led}, 1)")[0].startswith("1: error: no such LED")


def test_the_microbit_display_shows_each_row_in_turn():
    with Board("microbit") as board:
        board.expect()
        board.ask("led(0, 1); led(24, 1);")
        seen, deadline = set(), time.monotonic() + 20
        while not seen >= {0x3FE0, 0x9FD0} and time.monotonic() < deadline:
            seen.add(board.read_word(0x50000504) & 0xFFF0)
        assert seen >= {0x3FE0, 0x9FD0}


def test_pins(board):
    if board.name in PINS:
        pin, address, mask = PINS[board.name]
        for level in (1, 0):
            assert board.ask(f"pin_write({pin}, {level * 9}); pin_read({pin})") == [str(level)]
            assert board.read_word(address) & mask == mask * level
    for pin in (-1, 52, 2147483647):
        assert board.ask(f"pin_write({pin}, 1)")[0].startswith("1: error: no such pin")
        assert board.ask(f"pin_read({pin})")[0].startswith("1: error: no such pin")
    for pin in CONSOLE_PINS[board.name]:
        assert board.ask(f"pin_write({pin}, 0)") == ["1: error: the console uses this pin"]


def test_the_microbit_pulls_its_receive_pin_up():
    with Board("microbit") as board:
        board.expect()
        assert board.read_word(0x50000700 + 4 * 25) == 0xC


def test_mps2_pins_reach_the_gpio_block_that_qemu_only_logs(tmp_path):
    with Board("mps2-an385", options=["-d", "unimp", "-D", tmp_path / "log"]) as board:
        board.expect()
        board.ask("pin_write(19, 1);")
    writes = re.findall(r"gpio.*write.*offset 0x0*(\w+), value 0x0*(\w+)",
                        (tmp_path / "log").read_text())
    assert writes == [("4", "8"), ("10", "8")]


def test_the_debounced_button_counts_presses_made_from_outside():
    with Board("lm3s6965evb") as board:
        def select_key(down):
            board.monitor("input-send-event", events=[
                {"type": "key", "data": {"down": down, "key": {"type": "qcode", "data": "ctrl"}}}])
        board.expect()
        select_key(True)
        select_key(False)
        board.ask((EXAMPLES / "button.prog").read_text().rstrip())
        board.send("41\r")
        for count in (1, 2):
            for down, wanted in ((True, 1), (False, 0)):
                select_key(down)
                deadline = time.monotonic() + 20
                while board.read_word(LEDS[board.name][0]) & 1 != wanted:
                    assert time.monotonic() < deadline
            board.expect(f"press {count}\n")


def test_example_programs(every_board):
    board = every_board
    assert board.paste((EXAMPLES / "blink.prog").read_text() + "2") == ["blinked 2 times"]
    assert board.paste((EXAMPLES / "crc.prog").read_text() + "123456789") == [
        "Type a line:", "CBF43926"]


@pytest.mark.parametrize("name", FPU_BOARDS)
def test_a_board_with_an_fpu_has_a_store_and_a_minimal_profile(name):
    with Board(name) as board:
        board.expect()
        assert board.paste("prog begin write 1.5 * 3 end") == ["4.5"]
        board.ask(":save\n:autorun on")
        board.monitor("system_reset")
        board.expect("Thimble(?s:.*)\n4.5\n")
    with Board(name, image(name, "thimble-min")) as board:
        board.expect()
        assert board.paste((EXAMPLES / "base.prog").read_text() + "3") == ["10", "45"]


def test_the_microbit_takes_2_kb_twice_with_room_to_spare():
    body = "".join(f"  if x % {n + 2} = 1 then y := y + x * {n} - a[{n % 8}]; endif;\n"
                   for n in range(19))
    function = "function {}(x)\ninteger y.\nbegin\n" + body + "  return y;\nend\n"
    text = (f"prog\ninteger a[8].\n{function.format('f')}{function.format('g')}"
            "begin write f(7) + g(1); end")
    result = sum(x * n for x in (7, 1) for n in range(19) if x % (n + 2) == 1)
    assert len(text) >= 2048
    with Board("microbit") as board:
        board.expect()
        assert board.paste(text) == board.paste(text) == [str(result)]
        used, size, peak = map(int, re.findall(r"\d+", board.ask(":mem")[0]))
        assert used < size / 2 and peak < size
        assert board.ask(":engine direct\nbyte spare[8000]; spare[7999] := 7") == []
        assert board.ask("f(spare[7999])") == ["35"]


def test_the_measured_stack_stays_under_the_worked_out_one(every_board):
    board = every_board
    board.paste((EXAMPLES / "crc.prog").read_text()
                + "1\r:code\r:save\r:trace on\rwrite 1 +;\r1\r:trace off")
    board.send("write crc3\t")
    board.expect("crc32")
    board.ask("\x15")
    size, peak = map(int, re.findall(r"\d+", board.ask(":mem")[1]))
    bound = subprocess.check_output(["python3", "-B", ROOT / "tests/bench/stack_bound.py",
                                     image(board.name)])
    assert 400 < peak <= int(bound) <= size


@pytest.mark.parametrize("name", ALL_BOARDS)
def test_a_fault_prints_the_registers_and_restarts(name):
    with Board(name, image(name, "faulty")) as board:
        banner = board.expect()
        report = "\n".join(board.ask("crash(0x1234ABCD)"))
        assert report.endswith("restarting\n" + banner[:-3])
        assert "error: CPU fault" in report and "r2=1234ABCD" in report
        place = subprocess.check_output(["arm-none-eabi-addr2line", "-fe", image(name, "faulty"),
                                         re.search(r"pc=(\w+)", report)[1]], text=True)
        assert place.startswith("crash\n")
        assert board.ask("6 * 7") == ["42"]
        assert "error: CPU fault: the C stack overflowed" in board.ask("dive(1000)")
        assert board.ask("dive(2)") == ["3"]
        board.send("crash(0);\r" + "write 1234567;\r" * 200)
        assert "1234567\n" not in board.expect("the rest of it was dropped\n> ")


@pytest.mark.parametrize("name", ALL_BOARDS)
def test_a_fault_in_native_code_prints_its_registers(name):
    symbols = subprocess.check_output(["arm-none-eabi-nm", image(name, "faulty")], text=True)
    start, end = (int(re.search(rf"(\w+) . linker_arena_{edge}", symbols)[1], 16)
                  for edge in ("start", "end"))
    with Board(name, image(name, "faulty")) as board:
        board.expect()
        report = "\n".join(board.ask(":engine native\nsabotage(0x1234ABCD)"))
        assert "error: CPU fault\n" in report and "r3=1234ABCD" in report
        pc, sp = (int(re.search(rf"\b{each}=(\w+)", report)[1], 16) for each in ("pc", "sp"))
        assert sp < start <= pc < end
        assert "r2=00000007" in "\n".join(board.ask(":engine native\ncrash(7)"))


@pytest.mark.parametrize("name", ALL_BOARDS)
def test_a_stack_overflow_does_not_leave_the_terminal_held(name):
    with Board(name, image(name, "faulty")) as board:
        board.expect()
        board.send("sleep(1000); dive(1000);\r" + "write 1234567;\r" * 200)
        board.expect("overflowed")
        board.expect("Thimble")
        before, after = board.raw.split(b"overflowed")
        is_held = before.rfind(b"\x13") > before.rfind(b"\x11")  # unless the host was very slow
        assert not is_held or b"\x11" in after[:after.index(b"Thimble")]


@pytest.mark.parametrize("name", ALL_BOARDS)
def test_a_stack_overflow_fails_a_batch_run(name, tmp_path):
    (tmp_path / "dive.prog").write_text("prog begin write dive(1000) end\n")
    done = subprocess.run(["python3", "-B", ROOT / "tools/qemu/launcher.py", name,
                           image(name, "faulty"), f"--tool={BUILD}/thimble",
                           f"--program={tmp_path}/dive.prog"],
                          stdin=subprocess.DEVNULL, capture_output=True, timeout=PATIENCE)
    assert b"the C stack overflowed" in done.stdout and done.returncode == 1


def test_the_example_image_adds_built_ins(tmp_path):
    subprocess.run(["make", "-s", "-C", EXAMPLES / "builtin", f"OUT={tmp_path}", "BOARD=microbit",
                    f"TOOL={BUILD}/thimble"], check=True, capture_output=True)
    with Board("microbit", tmp_path / "th_lang.elf") as board:
        board.expect()
        assert board.ask("popcount(-1); isqrt(2147483647) + 0; popcount(7)") == ["46340", "3"]
        assert board.ask("isqrt(-1)") == ["1: error: isqrt needs a number that is not negative"]
