"""The native engine against the direct one and the plain evaluators, on every board."""
import math
import re

import pytest

import stack_model
from loop_generator import Loops
from native_generator import Source, StackCode
from prog_generator import programs
from prog_model import wrap
from terminal import Board
from test_random_programs import SWEEP, check_programs

NO_ROOM = "note: no room for native code, so this runs direct"
ARENA_IS_FULL = "error: out of memory: the arena is full"


@pytest.fixture
def native(board):
    assert board.ask(":engine native\n:engine") == ["native"]
    return board


def first_seed(board):
    return sum(board.name.encode()) * 10**6


def on_both_engines(board, text):
    """What the direct engine prints, which the native engine has printed too."""
    direct, translated = (board.paste(f":new\n:engine {engine}\n{text}")
                          for engine in ("direct", "native"))
    assert translated == direct, text
    return direct


def free_after_new(board):
    used, size = re.search(r"(\d+) of (\d+)", "".join(board.ask(":new\n:mem"))).groups()
    return int(size) - int(used)


def test_programs_give_the_evaluators_output_errors_and_variables(native):
    check_programs(native, programs(first_seed(native) + 1000, 15 * SWEEP, largest=1800))


def test_stack_code_agrees_with_a_plain_machine(native):
    for seed in range(first_seed(native), first_seed(native) + 10 * SWEEP):
        code = stack_model.generate(seed)
        text = "".join(f"{name} {operand}\n" for name, operand in code)
        assert native.paste(f":asm\n{text}.") == stack_model.run(code), text


def test_programs_that_press_on_registers_and_ranges(board):
    clean_runs = 0
    for seed in range(first_seed(board), first_seed(board) + 10 * SWEEP):
        source = Source(seed, 6 if board.name == "microbit" or seed % 5 else 16)
        if board.name != "microbit" or len(source.text) < 2200:
            printed = on_both_engines(board, "\n".join([source.text, *source.dump]))
            assert not any(re.match(r"\d+:\d+: error", line) for line in printed), source.text
            clean_runs += not any("error" in line for line in printed)
    assert clean_runs >= 2 * SWEEP


def test_loops_with_guards_hoisted_values_and_inlined_functions(board):
    errors = 0
    for seed in range(10 * SWEEP):
        text = Loops(seed).text
        printed = on_both_engines(board, text)
        assert all(line.endswith(("zero", "range")) for line in printed if "error" in line), text
        errors += sum("error" in line for line in printed)
    assert 6 * SWEEP < errors < 45 * SWEEP


def test_stack_code_with_any_flow(board):
    for seed in range(first_seed(board), first_seed(board) + 10 * SWEEP):
        text = StackCode(seed).text
        printed = on_both_engines(board, f":asm\n{text}.")
        assert all(line.endswith(("zero", "range")) for line in printed if "error" in line), text


@pytest.mark.parametrize("text, printed", [
    ("function f(n) begin\nreturn f(n + 1) + 1 end\nf(0)", ["2: error: stack overflow"]),
    ("integer i, n. function f(x) begin n := n + 1; return 9 / x end\n"
     "for i := 5 to -5 step -1 do f(i) endfor\ni; n", ["1: error: division by zero", "0", "6"]),
    ("integer i, n.\nfor i := 2147483646 to 2147483647 do n := n + 1 endfor; i; n\n"
     "for i := -2147483647 to -2147483648 step -1 do n := n + 1 endfor; i; n",
     ["2147483647", "2", "-2147483648", "4"]),
    ("integer a, b.\na := -2147483648; b := -1\na / b; a % b; a / 2; (a + 1) % 4; 2 ^ b",
     ["-2147483648", "0", "-1073741824", "-3", "1: error: negative exponent"]),
    ("integer i. real x.\nread i; read x; write i, \" \", x * 2; putc(65); write random(1)\n7 1.5",
     ["7 3", "A0"]),
    (":asm\nres_bytes 4\nload_int -1\nload_int 1\nstore_item 1\nhalt\n.",
     ["4: error: index out of range"])])
def test_errors_and_what_they_leave(board, text, printed):
    assert on_both_engines(board, text) == printed


@pytest.mark.parametrize("text, printed", [
    *((f"prog integer x, y, t[8]. begin {commands} end", "1: error: index out of range")
      for commands in ["x := random(1) + 1; write t[min(max(x, 0), 4) * 1073741824]",
                       "x := random(1) - 3; write t[min(x, 3) << 1]",
                       "x := random(1) + 8; write t[(x & 255) % 9]",
                       "x := random(1) + 15; y := random(1); write t[(x & 15) / ((y & 1) + 1)]"]),
    ("prog integer i, t[8]. function f() begin i := i + 100 end "
     "begin for i := 0 to 7 do f(); t[i] := 1 endfor; write i end", "1: error: index out of range"),
    ("prog integer g, i. function f(p) begin g := g + 1; return p end "
     "begin for i := 1 to 1 do write f(g) endfor end", "0")],
    ids=["a product wraps", "a negative value is shifted", "a remainder", "a quotient",
         "a callee changes the counter", "a callee changes its argument's variable"])
def test_what_is_known_before_the_run_is_never_too_much(native, text, printed):
    assert native.paste(text) == [printed]


def test_functions_typed_one_by_one_call_each_other(native):
    """More than the engine has left room for, so it makes all its code again on the way."""
    assert native.ask("integer n. function f0(x) begin n := n + 1; return x end") == []
    for n in range(1, 40):
        assert native.ask(f"function f{n}(x) begin return f{n - 1}(x) + 1 end\nf{n}(5)") == [
            str(n + 5)]
    assert native.ask("n; f0(1)") == ["39", "1"]


@pytest.mark.parametrize("definitions, endless", [
    ("", "while 1 do endwhile"),
    ("", "for n := 1 to 2 do n := 1 endfor"),
    ("function f(k) begin if k then f(k - 1); f(k - 1) endif end", "f(40)"),
    ("function f0() begin end\n" + "\n".join(
        f"function f{n + 1}() begin {f'f{n}(); ' * 8}end" for n in range(14)), "f14()")])
def test_ctrl_c_stops_any_run(native, definitions, endless):
    assert native.paste("integer i, n.\n" + definitions) == []
    native.send(f'for i := 1 to 9 do if i = 7 then write "go"; {endless} endif endfor\r')
    native.expect("\ngo\n")
    assert re.fullmatch(r"(\^C\n)?\d+: error: interrupted\n> ", native.cancel())
    assert native.ask("i") == ["7"]


@pytest.mark.parametrize("setting, loop, printed", [
    ("lo := 0; hi := 7; k := 2", "for i := lo to hi do s := s + t[i + k] endfor", ["44", "8"]),
    ("lo := 0; hi := 7; k := 3", "for i := lo to hi do s := s + t[i + k] endfor",
     ["1: error: index out of range", "42", "7"]),
    ("lo := 0; hi := 7; k := 1", "for i := hi to lo step -1 do s := s + t[i - k] endfor",
     ["1: error: index out of range", "21", "0"]),
    ("lo := 0; hi := 99", "for i := lo to hi do if i > 9 then break endif; s := s + t[i] endfor",
     ["45", "10"]),
    ("lo := 0; hi := 4; k := 1073741824", "for i := lo to hi do s := s + t[i * k + 1] endfor",
     ["1: error: index out of range", "1", "1"]),
    ("lo := 0; hi := 262144; k := 16384", "for i := lo to hi do s := s + t[i * k + 1] endfor",
     ["1: error: index out of range", "1", "1"]),
    ("lo := 0; hi := 262144", "for i := lo to hi do s := s + t[(i << 14) + 1] endfor",
     ["1: error: index out of range", "1", "1"]),
    ("lo := 0; hi := 2; k := 31", "for i := lo to hi do s := s + t[(i << k) + 1] endfor",
     ["1: error: index out of range", "1", "1"]),
    ("lo := 0; hi := 3; k := 0", "for i := lo to hi do s := s + t[i + k]; k := k + 3 endfor",
     ["1: error: index out of range", "12", "3"]),
    ("lo := 1; hi := 3; k := 0", "for i := lo to hi do if k then s := 6 / k endif endfor",
     ["0", "4"]),
    ("lo := 0; hi := 7", "for i := lo to hi do s := s + t[i] + u[i] endfor",
     ["1: error: index out of range", "6", "4"])],
    ids=["to the last item", "one past it", "one before the first", "a break comes first",
         "a factor wraps", "many turns wrap", "a shift wraps", "a long shift", "a moving offset",
         "a division that is never reached", "the shorter of two arrays"])
def test_an_index_fails_in_its_own_turn(board, setting, loop, printed):
    text = ("integer i, s, lo, hi, k, t[10], u[4].\n"
            f"for i := 0 to 9 do t[i] := i endfor; {setting}\n{loop}\ns; i")
    assert on_both_engines(board, text) == printed


@pytest.mark.parametrize("functions, value, total", [
    ("function g() begin k := k + 1 end function f() begin g() end", "f() + k * 10", 60),
    ("function f(x) integer v. begin if x = 1 then v := 5 endif; return v end", "f(i)", 5),
    ("function f(x) integer v. begin v := x * 2; return v end\n"
     "function g(x, y) integer v. begin v := y + 100; return v + x end", "g(f(i), k)", 312),
    ("function f(x) begin x := x + 1; return x end", "f(i) * f(i + 1) + i", 44),
    ("function f(n) begin if n = 0 then return 0 endif; return f(n - 1) + n * n end", "f(i)", 20)],
    ids=["a global changes two calls down", "a local starts at 0", "a result is an argument",
         "two results wait", "a parameter is read after a call"])
def test_small_functions_in_a_loop(board, functions, value, total):
    text = f"integer i, s, k.\n{functions}\nfor i := 1 to 3 do s := s + {value} endfor; s"
    assert on_both_engines(board, text) == [str(total)]


@pytest.mark.parametrize("array", ["fits", "short"])
def test_ctrl_c_stops_both_copies_of_a_loop(board, array):
    assert board.paste(":engine native\ninteger i, n, k, fits[9], short[2].\n"
                       "n := 2147483647; k := 5") == []
    board.send(f'write "go"; for i := 0 to n do if i < 0 then {array}[k] := 1 endif endfor\r')
    board.expect("\ngo\n")
    assert re.fullmatch(r"(\^C\n)?1: error: interrupted\n> ", board.cancel())


def test_values_that_wait_across_a_functions_last_call(board):
    text = ("integer k. function f(x) integer a, b, c, d, e, g, h, j. begin\n"
            "if x > 9 then return f(x - 1) endif;\n"
            "for a := 1 to 2 do b := b + x; c := c + b; d := d + c; e := e + d;\n"
            "g := g + e; h := h + g; j := j + h endfor; return j end\n"
            "function last(x, y) begin\n"
            "return x + (x or k) + (y or k) + (x or y) - (x * y - f(y)) end\nlast(5, 1)")
    assert on_both_engines(board, text) == ["11"]


def test_copies_are_given_up_before_native_code_is():
    text = ("integer i, s.\nfunction f(x) begin return x"
            + "".join(f" * {100003 + 2 * n} + x" for n in range(9))
            + " end\nfor i := 1 to 3 do\n" + "s := f(s + i); s := f(s);\n" * 30 + "endfor; s")
    with Board("lm3s6965evb") as board:
        board.expect()
        [total] = on_both_engines(board, text)
        free = free_after_new(board)
        assert board.paste(f"byte filler[{free - 7000}].\n{text}") == [total]


def test_loops_in_an_arena_that_is_nearly_full():
    """The first translation runs out of room at any point, and the second must not notice."""
    translated = 0
    with Board("lm3s6965evb") as board:
        board.expect()
        free = free_after_new(board)
        for seed in range(4 * SWEEP):
            text = Loops(seed + 10**6, 2).program
            expected = board.paste(f":new\n:engine direct\n{text}")
            filler = f"byte filler[{free - 8000 - seed * 1237 % 3000}]."
            printed = board.paste(":new\n:engine native\n"
                                  + text.replace("begin\nlo :=", f"{filler} begin\nlo :="))
            assert printed in (expected, [NO_ROOM, *expected], [ARENA_IS_FULL]), text
            translated += printed == expected
    assert translated >= SWEEP


def test_far_locals_globals_and_arguments(board):
    names = [f"v{n}" for n in range(280 if board.name != "microbit" else 36)]
    declare = "".join(f"integer {', '.join(names[at:at + 20])}.\n"
                      for at in range(0, len(names), 20))
    parameters = ",".join("abcdefghijkl")
    text = (f"{declare}function z({parameters})\ninteger t[300], u[2], n, m.\nbegin\n"
            f"for n := 0 to 299 do t[n] := n + l; u[1] := u[1] + t[n] * k endfor;\n"
            f"{names[-1]} := u[1] + m + a - j;\n"
            f"if a then z(0,c,b,{parameters[6:]}) endif; return b end\n"
            f"z(1,2,3,4,5,6,7,8,9,10,11,12); {names[-1]}")
    assert on_both_engines(board, text) == [str(11 * (299 * 150 + 300 * 12) - 10)]


def test_branches_and_literals_reach_across_a_long_loop(board):
    """Thumb-1 reaches 2 KB at most, and Thumb-2's literals 4 KB."""
    count = 12 if board.name == "microbit" else 60
    body = "".join(f"if i = {n} then s := s * {100003 + 2 * n}{'/t[k]' * 5} endif;\n"
                   for n in range(count))
    text = (f"prog integer i, k, s, t[1]. begin s := 1; t[0] := 1; while i < {count} do\n"
            f"if i % 3 <> 1 then\n{body}endif; i := i + 1 endwhile; write s end")
    total = wrap(math.prod(100003 + 2 * n for n in range(count) if n % 3 != 1))
    assert on_both_engines(board, text) == [str(total)]


def test_the_first_local_array_that_does_not_fit_is_named():
    with Board("microbit") as board:
        board.expect()
        text = ("prog function f()\ninteger a[2],\nb[1800],\nc[2]. begin end\n"
                "function g() integer d[1800]. begin f() end begin g() end")
        assert on_both_engines(board, text) == ["3: error: stack overflow"]


def test_the_microbit_translates_2_kb_and_runs_direct_what_does_not_fit():
    function = "function {0}(x, y)\ninteger i.\nbegin\n{1}return x\nend\n"
    step = "  for i := 0 to 7 do x := x + table[(i + y) % 8] * {0} / (i + 1); endfor;\n"
    text = ("prog\ninteger table[8].\n"
            + "".join(function.format(name, "".join(map(step.format, range(13)))) for name in "fg")
            + "begin\n  table[3] := 5; table[4] := 6;\nwrite f(1, 2) + g(3, 4)\nend")
    assert len(text) > 2048
    with Board("microbit") as board:
        board.expect()
        assert len(on_both_engines(board, text)) == 1
        free = free_after_new(board)
        assert board.ask(f"byte filler[{free - 900}].\n6 * 7") == [NO_ROOM, "42"]


def test_mem_counts_the_native_stack(native):
    def peak():
        return int(re.search(r"high-water mark (\d+)", native.ask(":mem")[0])[1])

    assert native.ask("function f(n) integer a[100]. begin if n then f(n - 1) endif end") == []
    assert native.ask("f(14);") == []
    assert 15 * 400 < peak() < 15 * 400 * 9 / 8 + 1500


def test_the_host_has_no_native_engine(thimble):
    printed = thimble("repl", stdin=":engine native\n:engine\n:engine fast\n").stdout
    assert re.search(r"error: the native engine needs a board\n.*\binterpreter\n"
                     r".*error: expected 'direct', 'interpreter' or 'native'", printed,
                     re.S), printed
