""":break, :step, :next, :continue and :where. test_random_stepping.py has the random programs."""
import re
import time

import pytest

from module_format import name, sealed
from terminal import ALL_BOARDS, Board
from test_console_modules import SMALL_AND_HOST, build, image_in, lines_for  # noqa: F401
from test_console_room import SHAPES, answers, longest_within

PROGRAM = """prog
integer total, n := 99, row[] := {4, 5, 6}.
function twice(x)
begin
  return 2 * x;
end
function sum(const v[], n, string label)
const STEP_SIZE = 1, PRIMES[] = {2, 3, 5}.
integer i, parts[3]. real share. string note[8].
begin
  note := "sum";
  share := 0.5;
  for i := 0 to n - 1 do
    parts[i] := twice(v[i]);
  endfor;
  write label, parts[0] + parts[1] + parts[2];
  return parts[0];
end
begin
  total := sum(row, 3, "all ");
  // nothing
  write total;
end"""
PRINTED = ["all 30", "8"]
DROPPED = "the stopped run is dropped"
WAY_OUT = "at a stop: :continue goes on, and Ctrl-C drops the run"
NOT_STOPPED = "error: no run is stopped: set a breakpoint with :break LINE, then :run"
NO_CALLS = "error: there are no calls to list: no run is stopped, or has failed"
NO_ROOM = "error: out of memory: the stopped run leaves no room for a line"
HOST = pytest.mark.parametrize("console", ["host"], indirect=True)


def stop(line, function, text=PROGRAM):
    source = [f"{line:3}  {text.splitlines()[line - 1]}"] if text else []
    return [f"stopped at line {line}, in {function}", *source]


def stop_at(console, line, text=PROGRAM):
    printed = console.paste(f":break {line}\n{text}")
    assert printed[0] == f"breakpoint at line {line}"
    assert printed[-2].startswith(f"stopped at line {line},"), printed


def stopped_lines(printed):
    return [int(line) for line in re.findall(r"stopped at line (\d+)", "\n".join(printed))]


def engines(console):
    return ["interpreter", "direct"] + ["native"] * isinstance(console, Board)


@pytest.mark.parametrize("console", [*ALL_BOARDS, "host"], indirect=True)
def test_a_breakpoint_stops_under_any_engine_and_outlasts_run(console):
    assert console.paste(PROGRAM) == PRINTED
    assert console.ask(":break 16") == ["breakpoint at line 16"]
    for engine in engines(console):
        assert console.ask(f":engine {engine}\n:run") == stop(16, "sum")
        assert console.prompt == "> "
        assert console.ask(":where") == ["in sum, line 16", "in the main block, line 20"]
        assert console.ask(":continue\n:engine") == [*PRINTED, engine]
    assert console.ask(":break off\n:run") == PRINTED


def test_a_stop_sees_every_kind_of_local(console):
    stop_at(console, 16)
    assert console.ask("n; i; share; v; parts; note; label; total; STEP_SIZE; PRIMES") == [
        "3", "3", "0.5", "{4, 5, 6}", "{8, 10, 12}", "sum", "all ", "0", "1", "{2, 3, 5}"]
    assert console.ask('write len(v), " ", hex(label[:2]), " ", twice(parts[n - 1])') == [
        "3 61 6C 24"]
    assert "  n           integer, local 2 = 3" in console.ask(":symbols")
    assert "undeclared" in console.ask("x")[0]
    assert console.ask(":continue\nn") == [*PRINTED, "99"]
    assert "undeclared" in console.ask("parts")[0]


@SMALL_AND_HOST
def test_commands_at_a_stop_change_the_run(console):
    stop_at(console, 16)
    assert console.ask('for i := 0 to 2 do\nparts[i] := i + 1\nendfor\nappend(note, n)\nnote') == [
        "sum3"]
    assert "read-only" in console.ask("v[0] := 1")[0]
    assert console.ask('sum(parts, 2, note)') == ["sum36", "2"]  # and does not stop
    assert console.ask(":continue") == ["all 6", "1"]


@SMALL_AND_HOST
def test_lines_at_a_stop_leave_nothing_behind(console):
    console.paste(PROGRAM)
    used = console.ask(":mem")[0].split(",")[0]
    console.ask(":break 16\n:run\nwrite hex(n), sqrt(4.0), find(note, label); parts\n:continue")
    assert console.ask(":mem")[0].split(",")[0] == used
    assert console.ask("write hex(n), sqrt(4.0)") == ["632"]


@SMALL_AND_HOST
def test_an_error_at_a_stop_keeps_the_stop(console):
    stop_at(console, 5)
    calls = ["in twice, line 5", "in sum, line 14", "in the main block, line 20"]
    assert console.ask("x / 0") == ["1: error: division by zero"]
    assert console.ask('sum(row, 9, "")') == ["14: error: index out of range"]
    assert console.ask("x +* 1")[1:] == ["x +* 1", "   ^"]
    console.send("write 1; while 1 do x := x endwhile\r")
    console.expect("\n1\n")
    assert "interrupted" in console.cancel()
    console.ask("if x then")
    assert DROPPED not in console.cancel()
    assert console.ask(":where\nx") == [*calls, "4"]
    assert console.ask(":break off\n:continue") == PRINTED


@SMALL_AND_HOST
def test_nothing_is_declared_or_replaced_at_a_stop(console):
    stop_at(console, 5)
    symbols = console.ask(":symbols\n:list\n:mem")[:-1]
    for text in ["function twice(x)\nbegin\nreturn 0\nend", "integer total", "const K = 1",
                 "x := 0; string s[4]", "real r", "byte b[2]", "x := 0; prog begin end"]:
        printed = console.ask(text)
        assert printed[0].endswith(f"error: nothing can be declared {WAY_OUT}"), text
        assert (len(printed), console.prompt) == (3, "> ")
    for command in ["edit 2 x", "code", "tokens", "asm", "save", "load", "match a", "module"]:
        assert console.ask(f":{command}") == [
            f"error: :{command.split()[0]} does not work {WAY_OUT}"]
    assert console.ask(":symbols\n:list") == symbols[:len(symbols) - isinstance(console, Board)]
    assert console.ask(":break off\n:continue") == PRINTED


@SMALL_AND_HOST
def test_the_ways_out_of_a_stop(console, build):  # noqa: F811
    other = "prog integer x. begin write x + 1 end"
    for way, printed in [(":run", stop(5, "twice")), (":new", []), (other, ["1"]),
                         (build(other).strip(), ["1"])]:
        console.ask(":new")
        stop_at(console, 5)
        assert [line for line in console.paste(way) if not line.startswith("note: line 5")] == [
            DROPPED, *printed]
        assert console.ask(":break off\n:continue") == (PRINTED if way == ":run" else [NOT_STOPPED])
    console.ask(":new")
    stop_at(console, 5)
    assert DROPPED in console.cancel()
    assert console.ask("row\n:step\n:where") == ["{4, 5, 6}", NOT_STOPPED, NO_CALLS]
    assert "undeclared" in console.ask("x")[0]
    assert console.ask("twice(1)") == stop(5, "twice")
    console.send("if x then\r:reset\r")
    console.expect("Thimble.*\n> ")
    assert console.ask(":break\n:where") == ["no breakpoint is set", NO_CALLS]
    assert console.paste(PROGRAM) == PRINTED


@SMALL_AND_HOST
def test_setting_listing_and_removing(console):
    console.paste(PROGRAM)
    assert console.ask(":break 22\n:break 5\n:break 5\n:break  14 ")[-1] == "breakpoint at line 14"
    assert console.ask(":break 14 off\n:break") == ["breakpoint at line 5", "breakpoint at line 22"]
    for argument, cause in [("21", "line 21 has no code; the next that has is line 22"),
                            ("9", "line 9 has no code; the next that has is line 11"),
                            ("23", "line 23 has no code, nor has any after it"),
                            ("24", "the program has no line 24"),
                            ("0", "a breakpoint's line is from 1 to 65535"),
                            ("65541", "a breakpoint's line is from 1 to 65535"),
                            ("14 off", "line 14 has no breakpoint"),
                            *((bad, "expected :break LINE, :break LINE off or :break off")
                              for bad in ["x", "-5", "5 on", "5off", "99999999999"])]:
        assert console.ask(f":break {argument}") == [f"error: {cause}"]
    assert console.ask("total\n:run") == ["8", *stop(5, "twice")]
    assert console.ask(":break 21")[0].startswith("error: line 21 has no code")
    assert console.ask(":break 5 off\n:break 17\n:continue")[1:] == ["all 30", *stop(17, "sum")]
    assert console.ask(":new\n:break")[1:] == ["no breakpoint is set"]
    assert console.paste("\n".join(f":break {line}" for line in range(17, 0, -1)))[-1] == (
        "error: too many breakpoints: the limit is 16")
    assert console.paste(PROGRAM)[:2] == [f"note: line {n} has no code to stop at" for n in (2, 3)]


@HOST
@pytest.mark.parametrize("commands, stops", [
    ("for i := 1 to 3 do x := x + i endfor", [3, 3, 3]),
    ("for i := 1 to 3 do endfor;\nx := 1", [3, 3, 3, 4]),
    ("while x < 2 do x := x + 1 endwhile", [3, 3, 3]),
    ("for i := 1 to 3 do\nif i = 2 then\nx := 1\nendif\nendfor", [3, 4, 4, 5, 4]),
    ("t[0] := max(1,\n2) /\n3;\nx := 1", [3, 4, 5, 6]),
    ("x := 1; x := 2;\nwrite 'a';\nreturn\n", [3, 4, 5]),
])
def test_where_a_run_stops(console, commands, stops):
    text = f"prog integer i, x, t[1].\nbegin\n{commands}\nend"
    assert stopped_lines(console.paste(f":break 3\n{text}" + "\n:step" * len(stops))) == stops
    for line in set(stops):
        typed = f":break off\n:break {line}\n:run" + "\n:continue" * len(stops)
        assert stopped_lines(console.ask(typed)) == [line] * stops.count(line)


FIBONACCI = """prog
function fib(n)
begin
  if n < 2 then return n endif;
  return fib(n - 1) + fib(n - 2);
end
begin
  write fib(4);
  write 0;
end"""


@SMALL_AND_HOST
def test_next_passes_over_recursion_and_later_calls_of_the_caller(console):
    stop_at(console, 8, FIBONACCI)
    assert stopped_lines(console.ask(":step\n:next\n:step\n:next")) == [4, 5, 4, 5]
    assert console.ask("n\n:next") == ["3", "3", *stop(9, "the main block", FIBONACCI)]
    assert console.ask(":next\n:next") == ["0", "the run has ended", NOT_STOPPED]


@SMALL_AND_HOST
def test_typed_functions_have_the_lines_of_the_listing(console):
    console.ask("function one()\nbegin\nreturn 1\nend")
    console.ask("function part(x)\nbegin\nreturn one() / x\nend")
    assert console.ask("part(0)\n:where") == [
        "3: error: division by zero", "in part, line 8 (3 as typed)", "at the prompt"]
    assert console.ask(":list")[3] == "  4  return 1"
    assert console.ask(":break 4\npart(1)\n:where\n:continue")[1:] == [
        "stopped at line 4, in one", "  4  return 1", "in one, line 4", "in part, line 8",
        "at the prompt", "1"]
    console.ask("function one()\ninteger y := 6\nbegin\nreturn y\nend\n:break off\n:break 9")
    assert console.ask("integer kept := part(2)\nx\n:continue\nkept") == [
        "stopped at line 9, in part", "  9  return one() / x", "2", "3"]
    console.ask("function uses() begin return kept end")
    assert " 11  integer kept := 3." in console.ask(":list")
    assert console.ask(":run\npart(3)\n:continue") == [
        "stopped at line 9, in part", "  9  return one() / x", "2"]


@HOST
def test_no_source_is_shown_that_may_not_be_what_runs(console):
    console.paste(PROGRAM)
    assert console.ask(":break 5\n:edit 5 return 0\ntwice(1)\n:continue")[1:] == [
        *stop(5, "twice", None), "2"]
    console.ask(":break off\n:run\nfunction twice(x) begin return 1 end")
    assert console.ask(":break 13")[1] == (
        "note: until :run, the program's own functions keep their old lines")
    assert console.ask('sum(row, 1, "")') == stop(13, "sum", None)
    assert console.ask(":run")[1:] == [
        "stopped at line 13, in sum", " 13  " + PROGRAM.split("\n")[15]]


@SMALL_AND_HOST
def test_modules(console, build):  # noqa: F811
    assert console.paste(build(PROGRAM)) == PRINTED
    assert "the next that has is line 22" in console.ask(":break 21")[0]
    assert console.ask(":break 16\n:run\nnote; parts\n:next\n:next")[1:] == [
        *stop(16, "sum", None), "sum", "{8, 10, 12}", "all 30", *stop(17, "sum", None),
        *stop(22, "the main block", None)]
    no_lines = "the module has no lines to stop at: build it without --strip"
    assert console.paste(build(PROGRAM, "--strip")) == [DROPPED, f"note: {no_lines}", *PRINTED]
    assert console.ask(":break 5") == [f"error: {no_lines}"]
    assert console.ask(':break off\nsum(row, 4, "")\n:where') == [
        "error: index out of range", "in sum", "at the prompt"]


@HOST
def test_a_modules_local_names_are_not_trusted(console, build):  # noqa: F811
    def passed(local, kind=0):
        return ~(local << 4 | kind) & 0xFFFFFFFF
    image = image_in(build("prog\nfunction g() integer own[2]. begin end\n"
                           "function f(n, const v[]) begin\nwrite n\nend begin f(1, \"\") end"
                           .replace("const v", "const byte v")))
    forged = {"far": (b"i", 3), "length": (b"i", 1), "address": (b"i", 2), "other": (b"I", 0),
              "made": (b"B", passed(0, 1)), "writable": (b"B", passed(1, 1)),
              "words": (b"T", passed(1)), "beyond": (b"T", passed(2, 1))}
    image += b"".join(name(text.encode(), 4, *rest) for text, rest in forged.items())
    assert console.paste(f":break 4\n{lines_for(sealed(image))}")[1:] == stop(4, "f", None)
    assert console.ask("n; len(v)") == ["1", "0"]
    for text in forged:
        assert f"'{text}' is undeclared" in console.ask(text)[0]


@SMALL_AND_HOST
def test_input_that_is_half_read_outlasts_a_stop(console):
    text = ("prog integer a, b, c. string s[20].\nbegin\nread a;\nread b;\nreadline(s);\n"
            "write a, b, s\nend")
    console.ask(f":break 4\n:break 5\n{text}")
    assert console.prompt == "? "
    assert console.ask("1 2 three") == stop(4, "the main block", text)
    assert console.ask("read c\n7 8\nwrite a, c") == ["17"]
    assert console.ask(":continue\n:continue")[2:] == console.ask(":break off\n:run\n1 2 three")


@HOST
def test_the_rest_of_a_very_long_input_line_is_no_command(console):
    console.ask(":break 4\nprog integer a.\nbegin read a;\nwrite a;\nwrite 0 end")
    console.send("1" + " 2" * 3000 + "\r")
    assert "stopped at line 4" in console.expect("note: there was no room to keep the rest.*\n> ")
    assert console.ask(":continue") == ["0"]


@SMALL_AND_HOST
def test_tracing_goes_on_across_stops(console):
    console.paste(PROGRAM)
    whole = [line for line in console.ask(":trace on\n:run") if line.startswith("run ")]
    traced = console.ask(":break 14\n:run")
    assert console.ask("v[1] + parts[0]")[-2] == "5"
    for command in [":step", ":next", ":continue", ":break off", ":continue"]:
        traced += console.ask(command)
    assert [line for line in traced if line.startswith("run ")] == whole


@SMALL_AND_HOST
def test_tab_and_help_know_the_commands_and_the_locals(console):
    stop_at(console, 16)
    listed = {line.split()[0] for line in console.ask(":help")}
    assert {":break", ":step", ":next", ":continue", ":where"} <= {word[:9] for word in listed}
    for typed, completed in [(":whe", ":where"), ("sha", "share"), (":conti", ":continue")]:
        console.send(typed + "\t")
        console.expect(completed)
        assert not console.ask("")[0].startswith("error")


@HOST
@pytest.mark.parametrize("word", ["break", "continue"])
def test_a_keyword_without_its_colon_is_still_a_keyword(console, word):
    error = f"1:1: error: '{word}' is not inside a loop"
    assert console.ask(word)[0] == error
    stop_at(console, 5)
    assert console.ask(word)[0] == f"{error}; did you mean :{word}?"
    assert console.ask("next")[0].endswith("'next' is undeclared; did you mean :next?")


HANDLERS = """prog
integer ticks, others.
function tick()
integer before.
begin
  before := ticks;
  ticks := 6 / (2 - before);
end
function other() begin others := others + 1 end
begin
  every(1, other);
  every(200, tick);
end"""


@SMALL_AND_HOST
def test_a_handler_stops_and_holds_the_others_up(console):
    console.send(f":break 7\n{HANDLERS}\nbef")
    console.expect("stopped at line 7, in tick\n.*\n")
    console.send("ore\r")
    console.expect("> before\n0\n> ")
    assert console.ask(":where\n:events")[0] == "in tick, line 7"
    assert console.ask("others") == console.ask("if 1 then\nsleep(30)\nendif\nothers")
    assert console.ask("before := 2\n:step")[:2] == [
        "7: error: division by zero", "note: handler 2, 'tick', is cancelled"]
    assert console.ask(":where") == ["in tick, line 7"]
    assert len(console.ask(":events")) == 1
    console.send("after(1, tick);\r")
    console.expect("stopped at line 7, in tick\n.*\n> ")
    assert console.ask(":continue\nticks") == ["3"]
    console.send("every(1, tick);\r")
    console.expect("stopped at line 7, in tick\n.*\n> ")
    assert DROPPED in console.cancel()
    assert console.ask(":events") == ["no handlers are waiting"]


@HOST
def test_a_handler_does_not_stop_in_the_middle_of_a_construct(console):
    console.paste(HANDLERS.replace("every", "// every") + "\n:break 7")
    console.send("after(1000, tick);\rif 1 then\r")
    if "stopped" not in console.expect("if 1 then\n"):  # unless this machine is very busy
        time.sleep(1.3)
        console.send("write 6 * 7 endif\r")
        console.expect("endif\n42\nstopped at line 7")


# :where after an error

DEEP = """prog
function down(n)
integer t[{size}].
begin
  return down(n + 1);
end
function start() begin return down(0) end
begin
  write start();
end"""


@pytest.mark.parametrize("size", [1, 300])
def test_a_stack_overflow_has_a_short_list(console, size):
    for engine in ["interpreter", "direct"]:
        error, *calls = console.paste(f":engine {engine}\n{DEEP.format(size=size)}\n:where")
        assert error.endswith("error: stack overflow")
        assert calls[0] == f"in down, line {error[0]}" and calls[-1] == "in the main block, line 9"
        if len(calls) > 16:
            assert calls[1:15] == ["in down, line 5"] * 14
            assert re.fullmatch(r"\.\.\. \d+ more", calls[15]) and len(calls) == 17
        else:
            assert calls[1:-1] == ["in down, line 5"] * (len(calls) - 3) + ["in start, line 7"]


@SMALL_AND_HOST
def test_the_calls_that_are_left_out_are_counted(console):
    console.ask("function down(n) begin if n then down(n - 1) else fail(n) endif end")
    for engine in ["interpreter", "direct"]:
        assert len(console.ask(f":engine {engine}\ndown(14)\n:where")) == 1 + 16
        assert console.ask("down(40)\n:where")[-2:] == ["... 26 more", "at the prompt"]


def test_where_after_ctrl_c(console):
    console.paste("prog\nfunction spin(n) byte b[9]. begin\nif n then spin(n - 1) endif;\n"
                  'write "spins";\nwhile 1 do endwhile\nend\nbegin end')
    for engine in ["interpreter", "direct"]:
        console.ask(f":engine {engine}")
        console.send("spin(2)\r")
        console.expect("\nspins\n")
        line = re.search(r"(\d+): error: interrupted", console.cancel())[1]
        assert console.ask(":where") == [
            f"in spin, line {line}", *["in spin, line 3"] * 2, "at the prompt"]


@SMALL_AND_HOST
def test_the_list_lasts_until_the_code_goes(console):
    failing = PROGRAM.replace("row, 3", "row, 4")
    calls = ["in sum, line 14", "in the main block, line 20"]
    assert console.paste(f"{failing}\n:where\nn\ninteger more[9]\nnone")[1:4] == [*calls, "99"]
    assert console.ask(":where") == calls
    for forgetting in [":new", PROGRAM, "function twice(x) begin end", ":asm\nhalt 0\n."]:
        assert console.paste(f"{failing}\n{forgetting}\n:where")[-1] == NO_CALLS


# Where memory is short

@pytest.mark.parametrize("shape", SHAPES)
def test_large_programs_can_be_debugged_on_the_microbit(microbit, shape):
    text, result = SHAPES[shape](longest_within(SHAPES[shape], 7600))
    lines = text.splitlines()
    last = max(number for number, line in enumerate(lines, 1) if "write" in line)
    assert answers(microbit.paste(text)) == [str(result)]
    assert stopped_lines(microbit.ask(f":break {last}\n:run")) == [last]
    assert microbit.ask("total\n:continue") == [str(result)] * 2
    assert stopped_lines(microbit.paste(f":new\n:break {last}\n{text}\n:continue")) == [last]


def test_names_that_gave_way_come_back_with_run(microbit):
    text = PROGRAM.replace("integer total,", "byte ballast[5000]. integer total,")
    text = text.replace("prog", "prog" + "".join(f" const C{n} = {n}." for n in range(8)))
    microbit.paste("byte before[6000]\n" + text.replace("5000", "1") + "\n:break 5")
    assert microbit.ask("twice(3)")[2:] == [
        "note: its own names were not kept, so only the globals can be seen"]
    assert microbit.ask(":run\nx")[-1] == "4"


def test_a_stop_with_no_memory_left(microbit):
    """Each call takes a little more, so a line finds too little at every stage of its work."""
    microbit.paste(DEEP.format(size=2).replace("prog", "prog byte ballast[8500]."))
    assert stopped_lines(microbit.ask(":break 5\nfunction later() begin end start()")) == [5]
    seen, depth = set(), 0
    while "stack overflow" not in (printed := microbit.ask(":continue"))[0]:
        depth += 1
        assert stopped_lines(printed) == [5] and depth < 1000
        answer = microbit.ask('write n, " ", hex(t[0], 2)')[0]
        seen.add("right" if answer == f"{depth} 00" else re.sub(r"^[\d:]+ ", "", answer))
    assert seen - {"error: stack overflow"} == {
        "right", "error: out of memory: the arena is full", NO_ROOM}
    assert printed[0].endswith("error: stack overflow") and depth > 30
    assert microbit.ask(":where")[-2:] == [f"... {depth - 13 + (printed[0][0] == '3')} more",
                                           "at the prompt"]
    assert "function later()" in "".join(microbit.ask(":list"))
