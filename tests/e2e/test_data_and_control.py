"""Initial values, tables, strings, slices, parameters, case and forward: meaning and errors."""
import pytest

NAMES = """const T[] = {10, 20, 30}, S = "text"; const byte B[] = "ab"; const real R[] = {1, 2.5}
integer n := 7, a[] := {1, 2, 3, 4}; byte b[4] := "xy"; real r[2]; string s[8] := "abc"
function sum(const v[]) integer i, t. begin for i := 0 to len(v) - 1 do t := t + v[i] endfor; \
return t end
function poke(byte v[]) begin v[0] := 'Z' end
function set(string d[], string t) begin d := t end
function cut() begin s := "" end
function size(string t, x) begin return len(t) end
function live(string t[], x) begin return len(t) end"""

SHOWN = {
    "a": "{1, 2, 3, 4}", "T[1:]": "{20, 30}", "R": "{1, 2.5}", "b": "{120, 121, 0, 0}",
    "a[4:]": "{}", "s": "abc", "s[1:2]": "b", "S": "text", "S[:2]": "te", '"x"': "x",
    "sum(a) + sum(T[:2]) + sum(a[2:2])": "40", "len(a[1:]) + len(S) + len(s) + len(\"\")": "10",
    "len(R[1:])": "1", "true + true + false": "2", "below(1, -1) * 2 + below(-1, 1)": "2",
    'write s = "abc", s <> "abc", s < "abd", s > "ab", s >= s, "\\x80" > "a", b <= B': "1011110",
    'not s = "x" and B = s[:2]': "1", "hex(B)": "61 62", "hex(-1, 2)": "FFFFFFFF",
    "pad(hex(10, 2), 4)": "  0A", "pad(pad(s, 5), 4)": "  abc", "fixed(2, 2)": "2.00",
    "write print(1, s, 2.5), char(0x141)": "1abc2.50A", 'number(" -12 ", 0)': "-12",
    'number("2.5", 0.0)': "2.5", 'number("2.5", 9)': "9", 'find(S, "xt")': "2",
    "const K = T[1] + len(T) + len(S) + len(\"ab\") + len(a) + below(0, 1); K": "34",
    "const real P = 3; const byte Q = 300; write P / 2, Q": "1.544",
    "write size(s, cut()), live(s, 0); s := \"abc\"": "30",
    "write live(s, cut()); s := \"abc\"": "0",
    "append(s, s, len(s)); write s; s := s[4:]; s := \"abc\"": "abcabc3",
    "poke(s[1:]); write s; set(s, \"abc\");": "aZc",
    "copy(a[1:], a[:3]); write a[0], a[1], a[2], a[3]": "1123",
    "fill(r, 2); copy(r[1:], R[1:]); r": "{2, 2.5}",
}

ERRORS = {
    "T[0] := 1": "1:1: error: 'T' is read-only, and cannot be changed",
    'S := "x"': "1:1: error: 'S' is read-only, and cannot be changed",
    "read B[0]": "1:6: error: 'B' is read-only, and cannot be changed",
    "function g(string t) begin t[0] := 1 end": "1:28: error: 't' is read-only, and cannot be "
                                                "changed",
    "poke(B)": "1:1: error: 'poke' may write to argument 1, which is read-only",
    'poke("x")': "1:1: error: 'poke' may write to argument 1, which is read-only",
    "fill(T[1:], 0)": "1:1: error: 'fill' may write to argument 1, which is read-only",
    "poke(s)": "1:1: error: 'poke' may write to argument 1, which is a whole string: pass a "
               "slice of it",
    "poke(a)": "1:1: error: 'poke' needs a byte array as argument 1, not an integer array",
    "sum(r)": "1:1: error: 'sum' needs an integer array as argument 1, not a real array",
    "sum(1)": "1:1: error: 'sum' needs an integer array as argument 1, not an integer",
    "copy(a, b)": "1:1: error: 'copy' needs an integer array as argument 2, not a byte array",
    "copy(b, a)": "1:1: error: 'copy' needs a text as argument 2, not an integer array",
    "fill(a, 1.5)": "1:1: error: 'fill' needs an integer argument, not a real: use trunc or round",
    "set(b, s)": "1:1: error: 'set' needs a string's name as argument 1, not a byte array",
    "append(s[:], 1)": "1:1: error: 'append' needs a string's name as argument 1, not a byte array",
    "append()": "1:1: error: 'append' takes at least 1 argument, not 0",
    "sum(a, a)": "1:1: error: 'sum' takes 1 argument, not 2",
    "hex(1, 2, 3)": "1:1: error: 'hex' takes at most 2 arguments, not 3",
    "hex(s, 2)": "1:1: error: 'hex' of a text takes no number of digits",
    "len(n)": "1:1: error: 'len' needs an array or a text",
    "n := hex(1)": "1:6: error: 'hex' stands only as an item of write, print, append or fail",
    "n := a": "1:6: error: 'a' is an array, and needs an index",
    "write a": "1:7: error: 'a' is an array, and needs an index",
    "abs(a[1:])": "1:5: error: a slice is no number: take an item of the array",
    'if "x" then endif': "1:4: error: a text is no number: take a byte of it, or use "
                         "number(text, 0)",
    "-s": "1:2: error: a text is no number: take a byte of it, or use number(text, 0)",
    's += "a"': "1:3: error: '+' adds numbers: join texts with append(s, ...)",
    "1 + S": "1:3: error: '+' adds numbers: join texts with append(s, ...)",
    "s = 1": "1:3: error: a text is compared with a text, not with an integer",
    "a = a": "1:1: error: 'a' is an array, and needs an index",
    "s := 1": "1:1: error: 's' takes a text, not an integer: use append",
    'b := "x"': "1:1: error: 'b' is an array, and needs an index",
    "a[1:] := 1": "1:1: error: 'a' has a slice here, which cannot be assigned to: use copy",
    "a[1.5:]": "1:1: error: 'a' needs an integer index, not a real: use trunc or round",
    "read s": "1:6: error: 's' is a string, and needs an index",
    "true := 0": "1:1: error: 'true' is a constant, and cannot be changed",
    "string z": "1:8: error: 'z' needs the most bytes that it will hold, as in [32]",
    'string z[2] := "abc"': "1:8: error: 'z' has room for 2 bytes, not 3",
    "string z[2] := {1}": "1:8: error: 'z' is a string, and starts as a text, not a list",
    "integer z[1] := {1, 2}": "1:9: error: 'z' has room for 1 item, not 2",
    "integer z[] := {}": "1:9: error: 'z' needs a size of at least 1",
    'integer z[] := "a"': "1:9: error: 'z' needs its items between { and }",
    "const Z[] = {n}": "1:14: error: 'n' is not a constant",
    "const Z[] = {1.5}": "1:7: error: 'Z' needs an integer, not a real: use trunc or round",
    "const Z = T[3]": "1:7: error: index out of range in a constant",
    "const Z = len(s)": "1:15: error: 's' is not a constant",
    "const Z = S[1:]": "1:7: error: 'Z' needs a whole constant text, not a slice",
    'const Z = S = "a"': "1:7: error: something that only a run can work out in a constant",
    "prog integer x, y := x. begin end": "1:22: error: 'x' is not a constant",
    "function g(x) integer z[] := {x}. begin end": "1:31: error: 'x' is not a constant",
    "function g(byte x) begin end": "1:17: error: 'x' needs [] after it: a parameter that is no "
                                    "array is no byte",
    "continue": "1:1: error: 'continue' is not inside a loop",
    "case s when 1 then endcase": "1:8: error: 'case' takes integers: compare texts with 'if'",
    "case n when 1.5 then endcase": "1:17: error: 'case' takes integers",
    "case n when n then endcase": "1:13: error: 'n' is not a constant",
    "case n when 1 to 5, 3 then endcase": "1:23: error: the label overlaps an earlier one, at 3",
    "case n when 5 then when 1 to 9 then endcase": "1:32: error: the label overlaps an earlier "
                                                   "one, at 5",
    "case n when 2 to 1 then endcase": "1:20: error: the label's range is empty: its first value "
                                       "is above its last",
    "case n endcase": "1:8: error: 'case' needs a 'when' or an 'else'",
    "prog function g() forward. begin end": "1:28: error: 'g' is declared forward, but has no body",
    "prog function g() forward. function g(x) begin end begin end":
        "1:40: error: 'g' has another signature than it was declared forward with",
    "prog function g() forward. function g() forward. begin end":
        "1:41: error: 'g' is already declared",
    "prog integer x. integer x. begin end": "1:25: error: 'x' is already declared",
    "s[3]": "1: error: index out of range",
    "s[0:4]": "1: error: index out of range",
    "a[3:2]": "1: error: index out of range",
    "a[-1:]": "1: error: index out of range",
    "poke(b[4:])": "1: error: index out of range",
    "copy(a[2:], T)": "1: error: index out of range",
    'append(s, "1234", 56)': "1: error: string too long",
    'set(s, "123456789")': "1: error: string too long",
    'fail("at ", hex(n, 2), " ", s)': "1: error: at 07 abc",
}


def engines_of(console):
    return ["direct", "interpreter"] + ["native"] * hasattr(console, "qmp")


def test_what_the_prompt_shows(console):
    for engine in engines_of(console):
        console.ask(f":new\n:engine {engine}\n{NAMES}")
        assert dict(zip(SHOWN, console.paste("\r".join(SHOWN)))) == SHOWN, engine


def test_each_error_names_its_place_and_cause_and_loses_nothing(console):
    assert console.ask(NAMES) == []
    before = console.ask(":symbols")
    got = {line: (console.ask(line)[:1], console.prompt) for line in ERRORS}
    assert got == {line: ([message], "> ") for line, message in ERRORS.items()}
    assert console.ask(":symbols") == before
    assert console.ask("s; a") == ["abc", "{1, 2, 3, 4}"]


def run(thimble, program, *options):
    result = thimble("run", *options, stdin=program)
    assert result.stderr == ""
    return result.stdout.splitlines()


def test_a_functions_values_start_afresh_at_each_call(thimble):
    assert run(thimble, """prog integer x := 3.
        function f(n)
        integer x := x + n and 1, v[3] := {7, 0, 9}. const L[] = {4, 5}.
        byte w[] := "x\\"". const M = "m". string z[5] := M. real q[] := {1, 0.5}.
        begin
          write x, v[0], v[1], v[2], L[1], w, z, q[1];
          v[1] := 1; append(z, "!"); w[0] := 0;
          if n then f(n - 1) endif;
        end
        begin f(1) end""") == ['17095x"m0.5'] * 2


def test_the_new_words_are_keywords_in_any_letter_case_beside_such_names(thimble):
    assert run(thimble, """prog integer case := 2, when := 5. String string[4] := "s".
        function f(String, forward) begin return String + forward end
        begin CASE case When 2 then when := f(when, 1) EndCase; write when, string end""") == ["6s"]


@pytest.mark.parametrize("labels, has_table", [
    ("0, 1, 2, 3", True), ("-9, -7, -2, 1, 4", True), ("1, 2, 3", False),
    ("1, 10, 100, 1000", False),
    ("2147483644, 2147483645, 2147483646, 2147483647", True),
    (", ".join(f"{10 * n} to {10 * n + 8}" for n in range(20)), True),
    ("-2147483648 to -1, 0, 1, 2 to 2147483647", False)])
def test_a_dense_case_is_a_table(thimble, labels, has_table):
    code = thimble("compile", stdin=f"prog integer x. begin case x when {labels} then x := 1 "
                                    "endcase end").stdout
    assert ("\nswitch " in code) == has_table and "halt" in code


def test_the_most_parameters_and_items(thimble):
    def heading(count):
        return "prog function f(" + ", ".join(f"p{n}[]" for n in range(count)) + ") begin end "

    def items(count):
        return f"prog string s[300]. begin append(s, {', '.join('1' * count)}); write len(s) end"

    assert run(thimble, heading(127) + "begin end") == []
    assert "'p127' passes the limit of 255" in thimble("run", stdin=heading(128)).stderr
    assert run(thimble, items(251)) == ["251"]
    assert "the call has too many items" in thimble("run", stdin=items(252)).stderr


@pytest.mark.parametrize("expression, warnings", [
    ("0xA5 ^ 0xFF", 1), ("0b11 ^ 2", 1), ("2 ^ 0X3", 1), ("2 ^ -0x0", 1), ("-0x2 ^ 2", 1),
    ("0x2 ^ 0x1 ^ 0x1", 2), ("(0xA5) ^ (0xFF)", 0), ("0x2 * 2 ^ 2 + 0x1", 0), ("10 ^ 2", 0),
    ("abs(0x2) ^ 2", 0)])
def test_a_power_of_a_bit_pattern_gets_a_warning(thimble, expression, warnings):
    result = thimble("run", stdin=f"prog begin write {expression} end")
    assert result.returncode == 0 and result.stderr.count("'xor'") == warnings
