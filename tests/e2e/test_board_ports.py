"""The boards' serial ports, with the test at the far end."""
import contextlib
import random
import threading

import pytest

from terminal import ALL_BOARDS
from wired_board import BUS_BOARDS, PORT_COUNTS, WiredBoard, wait_until

RING_SIZE = 1024
EVERY_BYTE = bytes(range(256))


@pytest.fixture(params=BUS_BOARDS)
def wired(request):
    with WiredBoard(request.param, ports=2) as board:
        board.ask("byte b[2000]; string s[40]; uart_open(1, 115200); uart_open(2, 9600);")
        yield board


@contextlib.contextmanager
def flood(*far_ends):
    def pour(connection):
        with contextlib.suppress(OSError):
            while not is_over.is_set():
                with contextlib.suppress(TimeoutError):
                    connection.send(b"x" * 4096)
    is_over = threading.Event()
    for far_end in far_ends:
        far_end.connection.settimeout(0.1)
    threads = [threading.Thread(target=pour, args=[each.connection]) for each in far_ends]
    for thread in threads:
        thread.start()
    try:
        yield
    finally:
        is_over.set()
        for thread in threads:
            thread.join()


@pytest.mark.parametrize("name", ALL_BOARDS)
def test_every_byte_passes_both_ways_on_every_port(name):
    count = PORT_COUNTS[name]
    with WiredBoard(name, ports=count) as board:
        board.ask("byte b[256]; integer i")
        for number, far_end in board.ports.items():
            for use in ('uart_write({}, "")', "uart_read({}, b, 0)", "uart_lost({})"):
                assert board.refusal(use.format(number)) == "uart_open has not opened this port"
            assert board.ask(f"uart_open({number}, 115200);") == []
            sent = bytes(random.Random(number).sample(EVERY_BYTE, 256))
            far_end.send(sent)
            assert board.ask(f"write uart_read({number}, b, 30000); write hex(b); "
                             f"uart_lost({number})") == ["256", sent.hex(" ").upper(), "0"]
            board.ask(f"for i := 0 to 255 do b[i] := i endfor; uart_write({number}, b, {number});")
            assert far_end.read(257) == EVERY_BYTE + b"%d" % number
        for number in (-1, count + 1, 2**31 - 1, -2**31 + 1):
            for use in ("uart_open({}, 9600)", 'uart_write({}, "a")', "uart_read({}, b, 0)"):
                assert board.refusal(use.format(number)) == "no such port"


def test_port_0_is_the_console_without_its_line_ends(every_board):
    every_board.ask('byte b[3]; uart_open(0, 9600); uart_write(0, "<", "\\n", char(200), ">\\n");')
    assert b"<\n\xc8>\n" in every_board.raw
    every_board.send('write "go", 1; write uart_read(0, b, 30000), " ", hex(b)\r')
    every_board.expect("go1\n")
    every_board.send(b"a\r\xff")
    every_board.expect("3 61 0D FF\n> ")


def test_a_modem_is_heard_line_by_line(wired):
    modem = wired.ports[1]
    wired.start('uart_write(1, "AT+CSQ\\r\\n"); '
                'while uart_line(1, s, 30000) and s <> "OK" do write "<", s, ">" endwhile')
    assert modem.read_line() == b"AT+CSQ\r\n"
    modem.send(b"\r\n+CSQ: 21,")
    wired.expect("<>\n")
    modem.send(b"99\r\nOK\r\n")
    assert wired.finish() == ["<+CSQ: 21,99>"]


def test_a_silent_device_times_out_or_is_interrupted(wired):
    got, line, waited = wired.ask("integer t := millis(); write uart_read(1, b, 40); "
                                  "write uart_line(2, s, 40); millis() - t")
    assert (got, line) == ("0", "0") and int(waited) >= 80
    for call in ("uart_read(1, b, 2147483647)", "uart_line(1, s, 2147483647)"):
        wired.start(call)
        wired.interrupt()


def test_a_full_ring_keeps_the_oldest_bytes_and_counts_the_rest(wired):
    sent = random.Random(1).randbytes(3000)
    wired.ports[1].send(sent)
    wait_until(lambda: wired.ask("uart_lost(1)") == [str(len(sent) - RING_SIZE)])
    assert wired.ask(f"write uart_read(1, b, 0); write hex(b[:{RING_SIZE}]); uart_lost(2)") == [
        str(RING_SIZE), sent[:RING_SIZE].hex(" ").upper(), "0"]
    wired.ports[1].send(sent[:RING_SIZE + 1])
    wait_until(lambda: wired.ask("uart_lost(1)") == [str(len(sent) - RING_SIZE + 1)])
    assert wired.ask("uart_open(1, 9600); write uart_lost(1), uart_read(1, b, 0)") == ["00"]


def test_a_flood_leaves_the_console_and_the_other_port_alone(wired):
    with flood(wired.ports[1]):
        wait_until(lambda: wired.ask("uart_lost(1) > 0") == ["1"])
        wired.ports[2].send(b"still here\n")
        assert wired.ask("write uart_line(2, s, 30000), s, uart_lost(2)") == ["1still here0"]
        for line in ("while 1 do endwhile", "uart_line(1, s, 2147483647)",
                     "while 1 do uart_read(1, b, 9999) endwhile"):
            wired.start(line)
            wired.interrupt()


# QEMU's model of the Stellaris UART halts the whole machine instead.
def test_a_far_end_that_stops_reading_can_be_interrupted():
    with WiredBoard("mps2-an385", ports=1) as board:
        board.ask("byte b[2000]; uart_open(1, 115200);")
        board.start("while 1 do uart_write(1, b) endwhile")
        wait_until(lambda: board.read_word(0x40005004) & 1)
        board.interrupt()


@pytest.mark.parametrize("name, address, dividers", [
    ("mps2-an385", 0x40005010, {9600: 2604, 115200: 217, 24: 1041667, 1562500: 16}),
    ("mps2-an505", 0x50201010, {9600: 2083, 115200: 174}),
    ("lm3s6965evb", 0x4000D024, {9600: 325, 115200: 27, 48: 65104, 3125000: 1})])
def test_a_rate_sets_the_divider_or_is_refused(name, address, dividers):
    with WiredBoard(name) as board:
        for baud, divider in dividers.items():
            assert board.ask(f"uart_open(1, {baud});") == []
            for bad in (1, 19, 3200000, 2**31 - 1):
                assert board.refusal(f"uart_open(1, {bad})") == "no such baud rate"
            assert board.read_word(address) == divider
