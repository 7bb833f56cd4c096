"""I2C, SPI and the ADC, against QEMU's models of real chips."""
import random
import subprocess
import time

import pytest

from paths import ROOT
from terminal import ALL_BOARDS
from wired_board import BUS_BOARDS, EEPROM, TMP105, WiredBoard, wait_until

CLOCK = ["-device", "ds1338,bus=i2c,address=0x68", "-rtc", "base=2031-07-19T21:45:00,clock=vm"]
CLOCK_STUCK, DATA_STUCK = (f"the I2C bus is stuck: {line} is held low" for line in ("SCL", "SDA"))
I2C_LINES = {"mps2-an385": 0x4002A000, "mps2-an505": 0x5020D000}
SPI = {"lm3s6965evb": 0x40008000, "mps2-an385": 0x40027000, "mps2-an505": 0x5020B000}


def spelled(data):
    return data.hex(" ").upper()


@pytest.fixture(params=BUS_BOARDS)
def wired(request):
    with WiredBoard(request.param, TMP105 + EEPROM + CLOCK) as board:
        board.ask("byte b[258], two[2], big[40000]; integer i")
        yield board


@pytest.mark.parametrize("name", [name for name in ALL_BOARDS if name != "microbit"])
def test_a_tmp105_gives_the_temperature_that_was_set(name):
    with WiredBoard(name, TMP105) as board:
        assert board.ask('byte b[2]; i2c_write(0x48, "\\x01\\x60")') == ["1"]  # all 12 bits
        for degrees in (21.5, -40, 124.875, 0):
            board.set_temperature(degrees)
            word = spelled(int(degrees * 256).to_bytes(2, "big", signed=True))
            assert board.ask('write i2c_transfer(0x48, "\\x00", b), hex(b); fill(b, 1); '
                             "write i2c_read(0x48, b), hex(b)") == ["1" + word] * 2


def test_an_eeprom_keeps_every_byte(wired):
    assert wired.ask("for i := 0 to 255 do b[i + 2] := i * 7 endfor; b[0] := 3; "
                     "i2c_write(0x50, b)") == ["1"]
    stored = bytes(7 * i % 256 for i in range(256))
    assert wired.ask('fill(b, 0); write i2c_transfer(0x50, "\\x03\\x00", b[:256]), hex(b)') == [
        "1" + spelled(stored + b"\0\0")]
    assert wired.ask("two[0] := 3; two[1] := 9; write i2c_transfer(0x50, two, two), hex(two)") == [
        "1" + spelled(stored[9:11])]


def test_a_ds1338_tells_and_takes_the_date(wired):
    read = 'write i2c_transfer(0x68, "\\x02", b[:5]), " ", hex(b[:1]), " ", hex(b[2:5])'
    assert wired.ask(read) == ["1 21 19 07 31"]
    assert wired.ask(f'i2c_write(0x68, "\\x04\\x28\\x02\\x44"); {read}') == ["1 21 28 02 44"]


def test_only_the_chips_that_are_there_answer(wired):
    for call in ('i2c_write(i, "")', "i2c_read(i, two)", 'i2c_transfer(i, "\\x00", two)',
                 "i2c_read(i, two[:0])"):
        assert wired.ask(f"for i := 8 to 127 do if {call} then write hex(i) endif endfor") == [
            "48", "50", "68"]
    assert wired.ask("fill(two, 7); write i2c_read(0x49, two), hex(two)") == ["007 07"]


def test_long_transfers_can_be_interrupted(wired):
    def ends_halfway(call):
        wired.start(f"while 1 do fill(big, 7); {call} endwhile")
        time.sleep(0.01)
        wired.interrupt()
        assert wired.ask("write i2c_read(0x48, two), hex(two)") == ["119 00"]
        return wired.ask("big[0] <> 7 and big[len(big) - 1] = 7") == ["1"]
    wired.set_temperature(25)
    for call in ("i2c_read(0x50, big)", 'spi_transfer("", big)'):
        wait_until(lambda: ends_halfway(call))
    ends_halfway("i2c_write(0x50, big)")


@pytest.mark.parametrize("name", I2C_LINES)
def test_a_chip_that_holds_the_data_line_is_clocked_free(name):
    """Pokes start a read of the sensor, and leave it in the middle of a byte of zeros."""
    with WiredBoard(name, TMP105) as board:
        board.ask(f"const RISE = {I2C_LINES[name]}, FALL = RISE + 4.\n"
                  "function clock(bit) begin poke(FALL, 1); poke(RISE + 4 * (bit = 0), 2); "
                  "poke(RISE, 1); end\nbyte b[2]; integer i")
        for further_bits in (0, 1, 5):
            board.set_temperature(0)
            assert board.ask("poke(RISE, 3); poke(FALL, 2); "
                             "for i := 0 to 7 do clock(0x91 >> (7 - i) & 1) endfor; "
                             f"for i := 0 to {further_bits} do clock(1) endfor") == []
            assert board.ask("peek(RISE)") == ["1"]  # the clock is high, and the data low
            board.set_temperature(25)
            assert board.ask("write i2c_read(0x48, b), hex(b)") == ["119 00"]


def test_the_stellaris_ends_a_transfer_that_was_left_open():
    with WiredBoard("lm3s6965evb", TMP105 + EEPROM) as board:
        board.set_temperature(25)
        assert board.ask("poke(0x40020020, 16); poke(0x40020000, 0xA0); poke(0x40020004, 3); "
                         "peek(0x40020004) & 0x40") == ["64"]
        assert board.ask('byte b[2]; write i2c_transfer(0x48, "\\x00", b), hex(b)') == ["119 00"]


def simulated(folder, *sources):
    """What a program on the host says of each case."""
    subprocess.run(["cc", "-std=c11", "-fsanitize=address,undefined", "-Wno-int-to-pointer-cast",
                    "-Icore", "-Iboard", "board/cortex_m/i2c_lines.c", *sources, "-o",
                    folder / "simulated"], cwd=ROOT, check=True)
    printed = subprocess.check_output([folder / "simulated"], text=True, timeout=60)
    return dict(line.split(": ", 1) for line in printed.splitlines())


def test_the_i2c_controller_in_software_against_faulty_lines(tmp_path):
    assert simulated(tmp_path, "tests/e2e/i2c_faults.c") == {
        "healthy": "answered", "stretched briefly": "answered", "stretched too long": CLOCK_STUCK,
        "data held for 9 clocks": "answered", "clock held from the start": CLOCK_STUCK,
        "clock held at any edge": CLOCK_STUCK, "data held from the start": DATA_STUCK,
        "data held at any edge": DATA_STUCK}


def test_the_stellaris_driver_against_a_faulty_controller(tmp_path):
    whole = "start send send start read last stop answered"
    assert simulated(tmp_path, "tests/e2e/stellaris_i2c.c", "board/lm3s6965evb/i2c.c",
                     "board/cortex_m/waiting.c") == {
        "healthy": whole, "absent": "start stop unanswered", "clock held before": CLOCK_STUCK,
        "clock held midway": CLOCK_STUCK, "data held before": DATA_STUCK,
        "data held midway": DATA_STUCK, "freed before": whole,
        "freed midway": "a stuck I2C bus was freed in mid-transfer"}


@pytest.mark.parametrize("name", BUS_BOARDS)
def test_spi_reads_a_max1111(name):
    with WiredBoard(name, ["-device", "max1111,bus=ssi,input0=173,input2=94"]) as board:
        board.ask("byte b[3]")
        for command, level in ((0x8F, 173), (0xAF, 94)):
            assert board.ask(f'spi_transfer("\\x{command:X}\\x00\\x00", b); '
                             "(b[1] << 8 | b[2]) >> 6") == [str(level)]


@pytest.mark.parametrize("name", BUS_BOARDS)
def test_spi_in_loopback_returns_what_was_sent(name):
    with WiredBoard(name) as board:
        board.ask(f"poke({SPI[name] + 4}, 1); byte a[256], b[258]; integer i\n"
                  "for i := 0 to 255 do a[i] := i endfor")
        every_byte = bytes(range(256))
        assert board.ask("spi_transfer(a, b); write hex(b)") == [spelled(every_byte + b"\xff\xff")]
        assert board.ask(f"fill(b, 9); poke({SPI[name] + 8}, 77); spi_transfer(a[5:], b[:2]); "
                         "spi_transfer(a, b[:0]); write hex(b[:3])") == ["05 06 09"]
        assert board.ask("spi_transfer(a, a); spi_transfer(a[2:6], a[:4]); "
                         "spi_transfer(a[:2], a[2:4]); write hex(a[:6])") == ["02 03 02 03 04 05"]
        assert "would overwrite" in board.refusal("spi_transfer(a[:4], a[3:])")
        assert board.read_word(SPI[name]) == 7
        board.ask(f"poke({SPI[name]}, 0xC7); spi_transfer(a, b);")
        assert board.read_word(SPI[name]) == 0xC7


def test_the_adc_samples_the_channel_that_is_asked_for():
    with WiredBoard("lm3s6965evb") as board:
        samples = set()
        for channel in random.Random(1).choices(range(4), k=40):
            samples.add(int(board.ask(f"adc({channel})")[0]))
            assert board.read_word(0x400380A0) == channel
        assert len(samples) > 4 and samples <= set(range(512, 520))  # QEMU's noise: it has no input
        for channel in (-1, 4):
            assert board.refusal(f"adc({channel})") == "the ADC has channels 0 to 3"


@pytest.mark.parametrize("name, call, cause", [
    ("microbit", 'i2c_write(0x48, "a")', "no I2C bus"), ("microbit", "adc(0)", "no ADC"),
    ("microbit", 'byte b[1]; spi_transfer("a", b)', "no SPI bus"),
    ("mps2-an385", "adc(0)", "no ADC")])
def test_what_a_board_lacks_is_an_error_with_its_name(name, call, cause):
    with WiredBoard(name) as board:
        assert board.refusal(call) == cause
