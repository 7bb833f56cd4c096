"""What Prog means, and what its errors say, on every board and on the host."""
import re

import pytest

from paths import EXAMPLES, ROOT
from terminal import Board, image

VALUES = {
    "-2^2": -4, "2^3^2": 512, "0^0": 1, "2^+3*4": 32, "7/-2": -3, "-7%3": -1, "7%-3": 1,
    "-2147483648": -2147483648, "-2147483648/-1": -2147483648, "-2147483648%-1": 0,
    "2147483647+1": -2147483648, "0xFFFFFFFF": -1, "0b1111011": 123, "'{'": 123, r"'\x41'": 65,
    r"'\''": 39, r"'\xff'": 255, "1<<33": 2, "-8>>1": -4, "-8>>>28": 15, "1<2<3": 1, "3>2>1": 0,
    "not 1 = 2": 1, "not 0 and 0": 0, "5 or 0": 1, "0 and 1/0": 0, "1 or 1/0": 1, "1|2 xor 3&4": 3,
    "~5": -6, "abs(-2147483648)": -2147483648, "min(3,-4)+max(3,-4)": -1, "NOT 0 Or 0": 1,
    "007": 7, "random(1)": 0,
}

ERRORS = {
    "write 1 @ 2": "1:9: error: unexpected character '@'",
    'write "é", ¿': "1:12: error: unexpected character '¿'",
    "write\xa01": "1:6: error: unexpected character '\xa0', a no-break space",
    'write "abc': '1:7: error: unterminated string: its line has no closing "',
    r'write "a\qb"': r"1:9: error: unknown escape: there are \n \r \t \\ \" \' and \xHH",
    "'ab'": "1:1: error: a character is one byte between single quotes",
    "''": "1:1: error: a character is one byte between single quotes",
    "2147483648": "1:1: error: '2147483648' is too large for a 32-bit integer",
    "1-2147483648": "1:3: error: '2147483648' is too large for a 32-bit integer",
    "-2147483648^1": "1:12: error: '^' binds tighter than '-', and 2147483648 is too large "
                     "for 32 bits",
    "0x100000000": "1:1: error: '0x100000000' is too large for a 32-bit integer",
    "write 1 +;": "1:10: error: found ';', expected an expression",
    "write (1;": "1:9: error: found ';', expected ')' or an operator",
    "write ;": "1:7: error: found ';', expected an expression",
    "1 + not 2": "1:5: error: found 'not', expected an expression",
    "integer end.": "1:9: error: found 'end', expected a name",
    "prog begin x = 1; end": "1:12: error: 'x' is undeclared",
    "prog integer x. begin x = 1; end": "1:25: error: '=' compares: write ':=' to assign",
    "prog begin if 1 then write 1; end": "1:31: error: found 'end', expected 'elsif', 'else', "
                                         "'endif' or a command",
    "Kept": "1:1: error: 'Kept' is undeclared; did you mean 'kept'?",
    "real kept": "1:6: error: 'kept' is already declared, with another type or size",
    "prog integer fresh, fresh. begin end": "1:21: error: 'fresh' is already declared",
    "function g(x) integer x. begin end": "1:23: error: 'x' is already declared",
    "C := 1": "1:1: error: 'C' is a constant, and cannot be changed",
    "read C": "1:6: error: 'C' is a constant, and cannot be changed",
    "f := 1": "1:1: error: 'f' is a function, and cannot be assigned to",
    "f + 1": "1:1: error: 'f' is a function, and needs ( ) after it",
    "write millis": "1:7: error: 'millis' is a function, and needs ( ) after it",
    "row := 1": "1:1: error: 'row' is an array, and needs an index",
    "for row := 1 to 2 do endfor": "1:5: error: 'row' is an array, and needs an index",
    "kept[0]": "1:1: error: 'kept' is not an array",
    "kept(0)": "1:1: error: 'kept' is not a function",
    "f(1, 2)": "1:1: error: 'f' takes 1 argument, not 2",
    "min(1)": "1:1: error: 'min' takes 2 arguments, not 1",
    "break": "1:1: error: 'break' is not inside a loop",
    "integer z[kept]": "1:11: error: 'kept' is not a constant",
    "const D = random(3)": "1:11: error: 'random' is not a constant",
    "const D = D": "1:11: error: 'D' is undeclared",
    "const D = 1/0": "1:7: error: division by zero in a constant",
    "integer z[0]": "1:9: error: 'z' needs a size of at least 1",
    "for kept := 1 to 2 step C - 3 do endfor": "1:5: error: 'kept' cannot have a step of 0",
    "1/0": "1: error: division by zero",
    "kept % (kept - 7)": "1: error: division by zero",
    "row[3]": "1: error: index out of range",
    "row[-1] := 1": "1: error: index out of range",
    "2^-1": "1: error: negative exponent",
    "f(1)": "1: error: stack overflow",
    "random(0)": "1: error: random needs a limit above 0",
}


def test_values(console):
    assert dict(zip(VALUES, map(int, console.paste("\r".join(VALUES))))) == VALUES


def test_each_error_names_its_place_and_cause_and_loses_nothing(console):
    console.ask("const C = 3; integer kept, row[C]; kept := 7; row[2] := 8")
    console.ask("function f(n) begin return f(n + 1); end")
    before = console.ask(":symbols")
    for line, message in ERRORS.items():
        column = message.split(":")[1]
        caret = [line, " " * (int(column) - 1) + "^"] if column.isdigit() else []
        assert console.ask(line) == [message] + caret
        assert console.prompt == "> "
    assert console.ask(":symbols") == before
    assert console.ask("kept; row[2]") == ["7", "8"]


@pytest.mark.parametrize("answer, printed", [("3", ["10", "45"]), ("12", ["12", "0"])])
def test_the_base_program(console, answer, printed):
    console.ask((EXAMPLES / "base.prog").read_text().rstrip())
    assert console.prompt == "? "
    assert console.ask(answer) == printed


def test_scopes_and_the_order_of_effects(console):
    assert console.paste("""PROG
        const N = 2, M = N * 3 + (N > 1 and N < 5) + abs(-1).
        integer g, a[M], min.
        byte b.
        function bump() begin g := g + 10; return g end
        function hide(g) const N = N + 1; integer a[N], b.
        begin write a[2], b, N; a[2] := 5; b := 300; g := b; return g; end
        function nothing() begin end
        function swap(x, y, n) begin if n then return swap(y, x, n - 1); endif; write x, y; end
        Begin
            write g + bump(), " ", bump() + g, " ", M;
            g := 1; a[g] := bump(); write a[1];
            write hide(1), g; write hide(1), nothing();
            b := -1; min := b; write min;
            swap(1, 2, 3);
            for g := 2147483646 to 2147483647 do write g; endfor; write g;
            for b := 254 to 300 do write b; endfor;
            for g := 1 to g * 0 + 2 do endfor; write g;
            write "a\\tb\\x21\\"é"; // é
            return; write 1
        END.""") == ["10 40 8", "11", "003", "30011", "003", "3000", "255", "21", "2147483646",
                     "2147483647", "2147483647", "254", "255", "3", 'a\tb!"é']


def test_a_run_time_error_names_the_line_of_its_operator(console):
    assert console.paste("prog\rinteger a.\rfunction f() begin\rreturn 1\r/\ra\r+ 2;\rend\r"
                         "begin\rf();\rend\rf()") == ["5: error: division by zero"] * 2


def test_read(console):
    console.ask("integer a, row[2]; byte b")
    assert console.ask("read a; read row[1]; read b; write a, ' ' * 0, row[1], b\n -5  +6\n\n257"
                       ) == ["-5061"]
    assert console.ask("read a\n12x") == ["1: error: the input is not a number"]
    assert console.ask("read a\n2147483648") == [
        "1: error: the input is not a number that fits 32 bits"]
    assert console.ask("read a\n1 2") == [] and console.ask("a") == ["1"]
    console.ask("read a")
    console.send("\x04")
    assert console.expect("\n> ") == "\n1: error: end of input\n> "


def test_limits_have_their_own_messages(console):
    console.ask("integer kept; kept := 7")
    assert "'huge' is too large: the arena has room" in console.ask("integer huge[100000000]")[0]
    assert "too large" in console.ask("function f() integer huge[2000000000]. begin end")[0]
    nested = console.paste("prog begin write\r" + ("(" * 100 + "\r") * 100 + "1\r"
                           + (")" * 100 + "\r") * 100 + "end")
    assert [line.split(": ", 1)[1] for line in nested if "error" in line] == [
        "error: nested too deeply: the parser's stack is full"]
    assert console.ask("kept") == ["7"]


def test_a_full_arena_loses_nothing(board):
    board.ask("integer kept; kept := 7")
    room = int(board.ask("byte all[8000000]")[0].split()[-1])
    board.ask(f"byte most[{room - 3000}]")
    full = "error: out of memory: the arena is full"
    too_long_to_compile = (400, 2000, rf"\d+:\d+: {full}; the old and new programs do not fit "
                                      "together, and :new forgets the old")
    too_long_to_load = (40, 200, full)
    for lines, spare, message in (too_long_to_compile, too_long_to_load):
        printed = board.paste(f"prog byte a, b[{room - spare}].\rbegin\r"
                              + "a:=a*a-a/2;\r" * lines + "end")
        [error] = [line for line in printed if "error" in line]
        assert re.fullmatch(message, error)
        assert board.ask("kept") == ["7"]
    assert board.ask(":new\ninteger a[600]; a[599]") == ["0"]


def test_declarations_leave_room_to_read_the_variables():
    for name in ("thimble", "thimble-min"):
        with Board("microbit", image("microbit", name)) as board:
            board.expect()
            board.ask("integer kept; kept := 7")
            room = int(board.ask("byte all[8000000]")[0].split()[-1])
            assert board.ask(f"byte most[{room - 600}]") == []
            printed = board.paste("".join(f"integer v{n}\r" for n in range(60)))
            assert any("the arena is full" in line for line in printed)
            assert board.ask("write kept + 1") == ["8"]


def test_a_text_that_does_not_fit_is_not_the_last_program():
    with Board("microbit") as board:
        board.expect()
        board.ask("prog begin write 1 end")
        printed = board.paste("prog\r" + f"//{'x' * 99}\r" * 150 + "begin end")
        assert "still the one before" in printed[-1]
        assert board.ask(":run") == ["1"]


def test_the_kernels(console):
    for source in sorted((ROOT / "tests/bench/kernels").glob("*.prog")):
        typed = source.read_text() + source.with_suffix(".in").read_text()
        printed = console.paste(":new\r" + typed)
        assert printed == source.with_suffix(".out").read_text().split()
