"""Port 0: the console's own stream, raw."""
import subprocess
import sys
import time

import pytest

from paths import BUILD, ROOT
from terminal import image

ALL_BYTES = bytes(range(256))
PAUSE = 0.4  # well over the silence that sets Ctrl-C apart from data


def test_every_byte_passes_both_ways(board):
    board.ask("byte b[256]. integer n")
    board.send('sleep(300); '  # the line feed has come by then, and is no data
               'write "go"; n := uart_read(0, b, 30000); uart_write(0, "<", b, ">")\r\n')
    board.expect("\ngo\n")
    time.sleep(PAUSE)
    start = len(board.raw)
    board.send(ALL_BYTES)
    board.expect()
    assert board.raw[start:] == b"<" + ALL_BYTES + b">\r\n> "
    assert board.ask("n\nuart_lost(0)") == ["256", "0"]


@pytest.mark.parametrize("command", ["uart_read(0, b, 900000)", "uart_line(0, s, 900000)",
                                     "while 1 do uart_read(0, b[:1], 0) endwhile",
                                     "uart_read(0, b, 1); while 1 do endwhile"])
def test_control_c_alone_stops_a_reader(board, command):
    board.ask("byte b[9]. string s[9]")
    board.send(f'write "go"; {command}\r')
    board.expect("\ngo\n")
    time.sleep(PAUSE)
    assert board.cancel() == "1: error: interrupted\n> "
    assert board.ask("6 * 7") == ["42"]


def test_a_frame_may_start_with_control_c_and_its_rest_is_no_command(board):
    board.ask("byte b[2]")
    board.send('write "go"; uart_read(0, b, 30000); sleep(50); write hex(b)\r')
    board.expect("\ngo\n")
    time.sleep(PAUSE)
    board.send(b"\x03\x01oops\x03")
    assert board.expect() == "03 01\n> "
    assert board.ask("6 * 7") == ["42"]


def test_what_a_reader_leaves_goes_to_the_prompt(board):
    board.ask("string s[9]")
    assert board.paste('uart_line(0, s, 30000);\r\nabc\r\nwrite s, len(s)') == ["abc3"]


def test_a_handler_takes_the_consoles_lines_until_it_is_cancelled(board):
    board.ask('string s[9]. integer id\n'
              'function f() begin write "<", s, ">"; if s = "bye" then cancel(id) endif end')
    assert board.paste("id := on_line(0, s, f)\rone\rbye\rwrite 5") == ["<one>", "<bye>", "5"]
    board.send("on_line(0, s, f);\rtwo\r")
    board.expect("<two>\n")
    time.sleep(PAUSE)
    assert "note: 1 handler is cancelled" in board.cancel()


def run_batch(tmp_path, text, stdin=b""):
    (tmp_path / "p.prog").write_text(text)
    return subprocess.run([sys.executable, ROOT / "tools/qemu/launcher.py", "microbit",
                           image("microbit"), "--tool", BUILD / "thimble", "--program",
                           tmp_path / "p.prog"], input=stdin, capture_output=True, timeout=60)


def test_a_batch_gets_every_byte(tmp_path):
    result = run_batch(tmp_path,
                       "prog byte b[768]. begin uart_write(0, b[:uart_read(0, b, 30000)]) end",
                       ALL_BYTES * 3)
    assert (result.stdout, result.returncode) == (ALL_BYTES * 3, 0)


def test_a_batch_ends_when_no_handler_is_left(tmp_path):
    result = run_batch(tmp_path, """prog string s[9].
        function line() begin print("<", s, ">") end
        function late() begin write "late" end
        begin on_line(0, s, line); after(1500, late) end""", b"a\r\nb\n")
    assert (result.stdout, result.returncode) == (b"<a><b>late\n", 0)


def test_a_batch_fails_if_a_handler_did(tmp_path):
    result = run_batch(tmp_path, """prog integer n.
        function bad() begin fail("no") end
        function good() begin read n; write n end
        begin after(1, bad); after(2, good) end""", b"12\n")
    assert (result.stdout, result.returncode) == (b"2: error: no\n12\n", 1)
