"""Handlers at the console. tests/unit/test_events.c has their timing, on a clock of its own."""
import re
import time

import pytest

from screen import rows_of
from terminal import Board

COUNTER = "integer n\nfunction tick() begin n := n + 1 end"
NONE = ["no handlers are waiting"]


@pytest.fixture
def mps2():
    with Board("mps2-an385") as board:
        board.expect()
        yield board


def wait_until(console, condition):
    deadline = time.monotonic() + 30
    while console.ask(condition) != ["1"]:
        assert time.monotonic() < deadline, condition


def test_handlers_run_at_the_prompt_under_each_engine(console):
    console.ask(COUNTER + "\nfunction once() begin n := -1000000 end")
    for engine in ["direct", "interpreter"] + ["native"] * isinstance(console, Board):
        console.ask(f":engine {engine}\nn := 0")
        [handler] = console.ask("every(2, tick)")
        wait_until(console, "n > 5")
        assert console.ask(f"cancel({handler})\ncancel({handler})\ncancel(0)") == ["1", "0", "0"]
        console.ask("after(5, once);")
        wait_until(console, "n = -1000000")
        assert console.ask(":events") == NONE


def test_handlers_wait_for_the_main_block_and_come_in_the_order_of_their_times(console):
    assert console.ask("prog function a() begin write 1 end function b() begin write 2 end "
                       "begin after(400, b); after(1, a); sleep(450); write 0; end") == list("012")


def test_events_lists_what_waits(console):
    console.ask(COUNTER + "\nevery(100000, tick); after(200000, tick);")
    listed = "\n".join(console.ask(":events"))
    assert re.fullmatch(r"  1  every\(100000, tick\), due in (9\d{4}|100000) ms\n"
                        r"  2  after\(200000, tick\), due in (19\d{4}|200000) ms", listed)


def test_an_error_cancels_its_handler_alone(console):
    console.ask(COUNTER + "\nfunction bad()\nbegin\n  write 1 / (n - n)\nend\nevery(1, tick);")
    assert console.ask("every(1, bad); sleep(3);") == [
        "3: error: division by zero", "note: handler 2, 'bad', is cancelled"]
    console.ask("n := 0")
    wait_until(console, "n > 3")
    assert len(console.ask(":events")) == 1


@pytest.mark.parametrize("how", ["\x03", ":new\r", "prog begin end\r", ":run\r"])
def test_what_cancels_all(console, how):
    console.ask(COUNTER + "\nevery(1, tick); after(90000, tick);")
    console.send(how)
    assert ("note: 2 handlers are cancelled" in console.expect(r"\n> \Z")) == (how == "\x03")
    assert console.ask(":events") == NONE


def test_what_fails_to_compile_or_to_run_cancels_none(console):
    console.ask(COUNTER + "\nevery(1, tick);\nprog begin oops end\nwrite 1 / 0\nn := 0")
    wait_until(console, "n > 3")


@pytest.mark.parametrize("body", ["while 1 do endwhile", "sleep(1000000)"])
def test_control_c_stops_an_endless_handler(console, body):
    console.ask(f'function f() begin write "in"; {body} end\nfunction g() begin end')
    for engine in ["direct", "interpreter"] + ["native"] * isinstance(console, Board):
        console.ask(f":engine {engine}\nevery(5, g);")
        console.send("every(20, f);\r")
        console.expect("in\n")
        assert console.cancel() == "1: error: interrupted\n^C\nnote: 1 handler is cancelled\n> "
        assert console.ask(":events") == NONE


def test_a_handler_that_is_always_due_leaves_the_prompt_working(console):
    console.ask("integer n\nfunction again() begin n := n + 1; after(0, again); end\nagain();")
    wait_until(console, "n > 1000")
    assert console.paste("write 1\r" * 50) == ["1"] * 50


def test_a_full_table_is_a_named_error(console):
    size = 8 if getattr(console, "name", "") == "microbit" else 32
    console.ask(COUNTER)
    assert console.ask("for n := 0 to 99 do after(99999, tick) endfor\nn") == [
        f"1: error: too many handlers: the table holds {size}", str(size)]
    assert console.ask("cancel(3)\nafter(99999, tick)") == ["1", str(size + 1)]


def test_output_goes_above_the_line(console):
    console.ask('function hello() begin write "hello"; print("no end") end')
    console.ask("after(1500, hello);")
    console.send("write 12 + 30\x02\x02")
    console.expect("no end\n> write 12 \\+ 30\b\b")
    rows, column = rows_of(console.raw)
    assert (rows[-4:], column) == (
        ["> after(1500, hello);", "hello", "no end", "> write 12 + 30"], 13)
    assert console.ask("1") == ["142"]


def test_a_line_of_several_rows_is_wiped_whole(mps2):
    line = "write " + "1 + " * 45 + "1"
    mps2.ask('function hello() begin write "hello" end\nafter(1500, hello);')
    mps2.send(line)
    mps2.expect("hello\n> " + re.escape(line))
    shown = "> " + line
    assert rows_of(mps2.raw)[0][-5:] == ["> after(1500, hello);", "hello"] + [
        shown[start:start + 80].rstrip() for start in (0, 80, 160)]


def test_a_handler_finds_no_input_at_the_prompt(console):
    console.ask("integer key\nfunction f() begin key := getc() end\nafter(0, f);")
    assert console.ask("key") == ["-1"]


@pytest.mark.parametrize("lines, printed", [
    (["integer total", "function sum(a, b)", "integer t", "begin", "t := a + b", "total := t",
      "return t", "end", "sum(40, 2) + total"], ["84"]),
    (["if 1 then", "write 0x10 ^ 1", "write 2", "endif"], ["16", "2"]),
    (["function bad()", "begin", "oops", "write 1", "end", "write 3"], ["3"]),
    (["prog integer a[3].", "begin", "a[1] := 7;", "write a[1];", "end"], ["7"]),
], ids=["function", "warning", "error", "program"])
def test_handlers_go_on_while_a_construct_is_half_typed(console, lines, printed):
    console.ask('function beat() begin write "beat" end')
    console.send("every(30, beat);\r")
    for line in lines:
        console.expect("beat\n[>.] ")
        console.expect("beat\n[>.] ")
        console.send(line + "\r")
        console.expect(re.escape(line[-1]) + "\n")
    console.send('write "done"\r')
    console.expect("\ndone\n")
    rows = rows_of(console.raw)[0]
    assert [row for row in rows if row.isdigit()] == printed
    assert sum("warning" in row for row in rows) == ("^" in lines[1])
    assert sum("error" in row for row in rows) == ("oops" in lines)


def test_tab_completes_in_a_construct_that_has_waited_for_handlers(console):
    console.ask('function beat() begin write "beat" end\nfunction f(quantity) begin end')
    console.send("every(30, beat);\rfunction g(quality)\rbegin\rwrite qual")
    console.expect("beat\n. write qual")
    console.send("\t")
    console.expect(r"beat\n. write quality")


def test_a_handler_keeps_its_signature(console):
    console.ask(COUNTER + "\nevery(1, tick);")
    other = "function tick(a) begin end"
    assert "since it is a handler that is waiting" in console.ask(other)[0]
    console.ask("function tick() begin n := -5 end")
    wait_until(console, "n = -5")
    console.ask("cancel(1);\nfunction start() begin after(1, tick) end")
    assert "since 'start' makes it a handler" in console.ask(other)[0]
    assert console.ask("function start() begin return max(1, 0) end\n" + other) == []


def test_a_saved_program_starts_its_handlers_after_a_reset(microbit):
    microbit.ask("prog integer n. function tick() begin n := n + 1 end begin every(1, tick) end")
    microbit.ask(":save\n:autorun on")
    microbit.send(":reset\r")
    microbit.expect("Thimble")
    microbit.expect()
    wait_until(microbit, "n > 3")


def test_stack_code_leaves_no_handler_behind(console):
    console.ask(COUNTER + "\nevery(1, tick);")
    printed = console.ask(":asm\nfunction 0\nres 0\nend_function\nload_int 1\nload_int 0\n"
                          "builtin every\npop\nhalt\n.")
    assert printed == [
        "6: error: stack code is gone once it has run, so it can have no handler here"]
    console.ask("n := 0")
    wait_until(console, "n > 3")
