"""The examples that drive devices, against QEMU's chips and the test at the far end of a port."""
import socket
import struct
import time

import pytest

from paths import EXAMPLES
from terminal import PATIENCE
from test_boards import LEDS
from test_make import make, make_example, symbols_of
from wired_board import BUS_BOARDS, EEPROM, TMP105, WiredBoard, wait_until


def source(name):
    return (EXAMPLES / f"{name}.prog").read_text()


def is_lit(board):
    address, mask, lit = LEDS[board.name]
    return board.read_word(address) & mask == lit


@pytest.mark.parametrize("name", BUS_BOARDS)
def test_the_thermostat_follows_its_sensor(name):
    with WiredBoard(name, TMP105) as board:
        board.set_temperature(21)
        assert board.paste(source("tmp105-thermostat")) == []
        for degrees, state in ((20.25, "on"), (21.75, "off"), (-5.5, "on"), (23, "off")):
            board.set_temperature(degrees)
            board.expect(f"{degrees:.2f} C: heater {state}\n")
            assert is_lit(board) == (state == "on")
        board.send("target := 25;\r")
        board.expect("23.00 C: heater on\n")
        board.set_temperature(30)
        board.expect("30.00 C: heater off\n")


def test_the_logger_adds_to_what_an_earlier_run_left(tmp_path):
    kept = tmp_path / "eeprom"
    kept.write_bytes(b"\xff" * 4096)
    chips = [*TMP105, "-drive", f"if=none,id=chip,format=raw,file={kept}", EEPROM[0],
             EEPROM[1] + ",drive=chip"]
    logged = []
    for name, degrees in zip(BUS_BOARDS, (19.5, -3, 100)):
        with WiredBoard(name, chips) as board:
            board.set_temperature(degrees)
            board.send(source("eeprom-logger"))
            logged += [degrees] * 5
            for index, each in enumerate(logged):
                board.expect(f"{index:4}{each:7.1f} C\n")
    assert [word / 256 for word, in struct.iter_unpack(">xhx", kept.read_bytes()[:60])] == logged
    assert kept.read_bytes()[60:] == b"\xff" * (4096 - 60)


def test_make_run_attaches_chips():
    program = f"PROGRAM={EXAMPLES}/eeprom-logger.prog"
    result = make("run", program, "QEMU_FLAGS=" + " ".join(TMP105 + EEPROM))
    assert (result.returncode, result.stdout) == (0, "".join(f"{n:4}    0.0 C\n" for n in range(5)))
    result = make("run", program)
    assert result.returncode != 0 and "error: no EEPROM" in result.stdout
    assert "no closing quotation" in make("run", program, "QEMU_FLAGS=-name 'a").stderr


def test_make_run_connects_a_port_whatever_its_name(tmp_path):
    (tmp_path / "a.prog").write_text('prog begin uart_open(1, 9600); uart_write(1, "hi\\n") end')
    far_end = tmp_path / "it's $(shell false) `a`"
    result = make("run", f"PROGRAM={tmp_path}/a.prog", f"PORT1=file:{far_end}")
    assert (result.returncode, far_end.read_bytes()) == (0, b"hi\n")
    result = make("run", f"PROGRAM={tmp_path}/a.prog", "PORT1=pty", "QEMU_FLAGS=-serial pty")
    assert (result.returncode, result.stdout, result.stderr.count("/dev/pts/")) == (0, "", 2)


def answer(modem, command, reply):
    assert modem.read(len(command) + 1) == command + b"\r"
    modem.send(reply)


@pytest.mark.parametrize("name", BUS_BOARDS)
def test_the_at_dialogue(name):
    with WiredBoard(name, ports=1) as board:
        modem = board.ports[1]
        board.send(source("at-dialogue"))
        answer(modem, b"AT", b"AT\r\r\nOK\r\n")
        answer(modem, b"AT+CGMM", b"\r\nSIM800\r\n\r\nRING\r\n\r\nOK\r\n")
        answer(modem, b"AT+CSQ", b"\r\n+CSQ: 23,99\r\n\r\nOK\r\n\r\nRING\r\n")
        board.expect("model: SIM800\nsignal: 23 of 31\n")
        board.expect("a call is coming in\n")
        board.send(":run\r")
        answer(modem, b"AT", b"\r\n+CME ERROR: 10\r\n")
        board.expect(r"error: AT gives \+CME ERROR: 10\n")


def test_the_at_dialogue_gives_up_on_a_silent_modem():
    with WiredBoard("mps2-an385", ["-icount", "shift=4,sleep=off"], ports=1) as board:
        *silences, error = board.paste(source("at-dialogue"))[:4]
        assert silences == ["no answer to AT"] * 3 and error.endswith("error: the modem is silent")
        assert board.ports[1].read(9) == b"AT\r" * 3


def framed(text):
    """With the CRC by long division, as the standard defines it."""
    data = bytes.fromhex(text)
    bits = int("".join(f"{byte:08b}"[::-1] for byte in data), 2)
    rest = (bits ^ 0xFFFF << 8 * len(data) - 16) << 16
    while rest >> 16:
        rest ^= 0x18005 << rest.bit_length() - 17
    return data + int(f"{rest:016b}"[::-1], 2).to_bytes(2, "little")


def exchange(client, request):
    """Asks again after a silence, as a client does: a busy host can split a frame."""
    deadline = time.monotonic() + PATIENCE
    client.settimeout(2)
    while time.monotonic() < deadline:
        client.sendall(framed(request))
        reply = b""
        try:
            while len(reply) < 5 or len(reply) < (
                    5 if reply[1] > 127 else 5 + reply[2] if reply[1] == 3 else 8):
                reply += client.recv(1)
            return reply
        except socket.timeout:
            assert reply == b""
    raise AssertionError(f"no reply to {request}")


@pytest.mark.parametrize("name", BUS_BOARDS)
def test_the_modbus_server(name):
    assert framed("11 03 00 6B 00 03").hex()[-4:] == "7687"
    with WiredBoard(name, ports=1) as board:
        client = board.ports[1].connection
        assert board.paste(source("modbus-server")) == []
        for request, reply in [
                ("11 10 0001 0003 06 0D0A 1113 FF03", "11 10 0001 0003"),
                ("11 06 0000 0001", "11 06 0000 0001"),
                ("11 03 0000 0005", "11 03 0A 0001 0D0A 1113 FF03 0000"),
                ("11 03 000F 0002", "11 83 02"), ("11 06 0010 0001", "11 86 02"),
                ("11 03 0000 0000", "11 83 03"), ("11 10 0000 0002 02 0001", "11 90 03"),
                ("11 2B", "11 AB 01")]:
            assert exchange(client, request) == framed(reply)
        assert is_lit(board) and board.ask("registers[3]") == [str(0xFF03)]
        for ignored in (framed("12 06 0003 0009"), framed("11 06 0003 0009")[:-1] + b"?", b"\x11"):
            client.sendall(ignored)
            time.sleep(0.1)
        assert exchange(client, "11 03 0003 0001") == framed("11 03 02 FF03")

        def broadcast_arrives():
            client.sendall(framed("00 06 0000 0000"))
            time.sleep(0.1)
            return not is_lit(board)
        wait_until(broadcast_arrives)
        assert exchange(client, "11 03 0000 0001") == framed("11 03 02 0000")


@pytest.mark.parametrize("name, base", [("mps2-an385", 0x40000000), ("mps2-an505", 0x50000000)])
def test_the_register_test(name, base):
    with WiredBoard(name) as board:
        assert board.paste(source("register-test") + hex(base + 0x1000))[1:] == [
            f"{test:>14}  pass" for test in ("walking bits", "stands still", "counts")]
        assert "error: there is no CMSDK timer" in board.paste(f":run\r{base + 0x2000}")[1]
        assert "outside the ranges" in board.paste(f":run\r{base}")[1]


def test_the_firmware_with_events(tmp_path):
    name = "mps2-an505"
    result = make_example(EXAMPLES / "events", tmp_path, f"BOARD={name}", "run", stdin="xb")
    assert (result.returncode, result.stderr) == (0, "")
    assert "error: interrupted\n" in result.stdout
    symbols = symbols_of(tmp_path / "events.elf")
    assert "board_devices" in symbols and "th_bus_builtins" not in symbols
    with WiredBoard(name, elf=tmp_path / "events.elf", ports=1) as board:
        board.expect("Keys: .*\n")
        for wanted in (True, False):
            wait_until(lambda: is_lit(board) == wanted)
        board.send("ap")
        assert board.ports[1].read_line() == b"hello\r\n"
        board.ports[1].send(b"how do you do\r\n")
        board.expect("port 1 says: how do you do\n")
        board.send("b")
        board.expect("the LED stops blinking\n")
        if b"the alarm rings" not in board.raw:
            board.expect("the alarm rings\n")
