"""`thimble compile`, `run` and `repl`, and the stack code that they read."""
import json
import random
import struct
import subprocess

import pexpect
import pytest

from paths import BUILD, EXAMPLES, ROOT

BASE = EXAMPLES / "base.prog"


def test_the_classic_translation(thimble):
    assert thimble("compile", "-O0", BASE).stdout == (EXAMPLES / "base.sm").read_text()
    source = "prog integer a. begin if a = 1 then a := 2 - a / 3; endif; write a > 100000000 end"
    assert thimble("compile", stdin=source).stdout.split("\n")[:-1] == (
        "res 1,load_var 0,load_int 1,eq 0,jmp_false 12,load_int 2,load_var 0,load_int 3,div 0,"
        "sub 0,store 0,load_var 0,load_int 100000000,gt 0,write 0,halt 0").split(",")


@pytest.mark.parametrize("name", ["base.prog", "base.sm"])
def test_run(thimble, name):
    assert thimble("run", EXAMPLES / name, stdin="3\n").stdout == "10\n45\n"
    assert thimble("run", EXAMPLES / name, stdin="12").stdout == "12\n0\n"
    result = thimble("run", EXAMPLES / name)
    assert result.returncode == 1 and "error: end of input" in result.stderr


@pytest.mark.parametrize("source, code, message", [
    (BASE.read_text().replace("read a", "read n"), 1,
     "<stdin>:4:8: error: 'n' is undeclared\n      read n;\n           ^\n"),
    ("", 1, "<stdin>:1:1: error: found the end of the input, expected 'prog'"),
    ("write 1", 1, "<stdin>:1:1: error: found 'write', expected 'prog'"),
    ("prog begin end end", 1, "<stdin>:1:16: error: found 'end', expected '.', ';' or the end"),
    ("prog\nbegin\nwrite 1/0 end", 1, "<stdin>:3: error: division by zero\n    write 1/0 end\n"),
    ("prog function f() integer a[1000]. begin f() end begin f() end", 1, "stack overflow"),
    ("prog begin led(0, 1) end", 1, "this built-in needs a board"),
    ("prog begin write " + "(" * 10000 + "1" + ")" * 10000 + " end", 2, "nested too deeply"),
    ("prog begin write " + "1^" * 300 + "1 end", 2, "more than 255 values at once"),
    ("prog integer " + "x" * 5000 + ". begin end", 2, "the token is too long"),
    ("prog integer a[8000000], b[8000000], c[8000000]. begin end", 2, "'c' is too large"),
    ("prog begin\0 end", 2, "not a text file"),
], ids=lambda value: str(value)[:20])
def test_errors(thimble, source, code, message):
    result = thimble("run", stdin=source)
    assert (result.returncode, result.stdout) == (code, "") and message in result.stderr


def test_stack_code_on_standard_input(thimble):
    code = thimble("compile", stdin="prog begin write 6 * 7 end").stdout
    assert thimble("run", stdin=code).stdout == "42\n"


def test_a_long_program(thimble):
    names = [f"v{number}" for number in range(20000)]
    source = (f"prog integer {', '.join(names)}. begin // {'x' * 9000}\n"
              + "".join(f"{b} := {a} + 1;\n" for a, b in zip(names, names[1:]))
              + f"write {names[-1]}; write 1 / v0 end")
    result = thimble("run", stdin=source)
    assert result.stdout == "19999\n" and result.stderr.startswith("<stdin>:20001: error: division")


def test_a_program_past_the_limit_on_instructions():
    source = "prog begin " + ("write " + "1+" * 5000 + "1;") * 900 + "if 1 then endif end"
    result = subprocess.run([BUILD / "thimble", "run"], input=source, text=True,
                            capture_output=True)
    assert result.returncode == 2 and "the limit is 2097150 instructions" in result.stderr


@pytest.mark.parametrize("version", [1, 2])
def test_stack_code_of_each_version_runs(thimble, version):
    fixture = ROOT / f"tests/fixtures/every-instruction-v{version}.sm"
    assert thimble("run", fixture, stdin="5 6").stdout == fixture.with_suffix(".out").read_text()


@pytest.mark.parametrize("code, message", [
    ("version 3", "1:9: error: this release reads stack code of version 1 or 2, not: '3'"),
    ("res 0|002 : halt 0|002 : halt 0", "3:1: error: the number in front is wrong"),
    ("1 halt", "1:3: error: expected ':'"),
    ("load_int", "1:9: error: the operand is missing"),
    ("load_int x", "1:10: error: the operand is not a 32-bit number: 'x'"),
    ("add 1", "1:5: error: this instruction's operand must be 0"),
    ("res -1", "1:5: error: the operand must be from 0 to 8388607"),
    ("halt 0 0", "1:8: error: unexpected text after the operand"),
    ("builtin nope", "1:9: error: unknown built-in: 'nope'"),
    ('print_text "a', "1:12: error: expected text between double quotes"),
    (r'print_text "a\"', "1:14: error: unknown escape"),
    ("", "error: a.sm: the code runs past its end"),
    ("res 0", "1: error: the code runs past its end"),
    ("add 0|halt 0", "1: error: stack underflow"),
    ("builtin putc|halt 0", "1: error: stack underflow"),
    ("res 1|load_var 1|halt 0", "2: error: no such variable"),
    ("load_local 0|halt 0", "1: error: no such local"),
    ("goto 0", "1: error: the jump leads outside"),
    ("goto 2", "1: error: the jump leads outside"),
    ("load_int 1|goto 1", "2: error: two paths meet"),
    ("load_int 1|jmp_false 4|load_int 1|halt 0", "4: error: two paths meet"),
    ("res_array 1|goto 1", "2: error: the jump leads back to a declaration"),
    ("load_int 0|and_then 1|halt 0", "2: error: and_then and or_else jump forward only"),
    ("load_int 0|load_item 1|halt 0", "2: error: the operand is not an earlier array"),
    ("function 0|res 0|res_array 1|end_function|load_int 0|load_item 3|halt", "6: error: the op"),
    ("call 3|function 0|res 0|end_function|halt", "1: error: the operand is not a function"),
    ("function 1|res 0|end_function|call 1|halt", "4: error: stack underflow"),
    ("function 1|res 1|load_local 2|end_function|halt", "3: error: no such local"),
    ("function 0|res 0|goto 5|end_function|halt", "5: error: a jump leads into or out of"),
    ("goto 4|function 0|res 0|end_function|halt", "4: error: a jump leads into or out of"),
    ("function 0|res 0|end_function|goto 3", "4: error: a jump leads into or out of"),
    ("function 0|end_function|halt", "1: error: a function needs an empty stack"),
    ("function 0|res 0|newline|res_array 1|end_function|halt", "4: error: a function starts with"),
    ("function 0|res 0|function 0", "3: error: the function before this one has no end_function"),
    ("function 0|res 0", "2: error: the last function has no end_function"),
    ("load_int 1|return|halt", "2: error: the instruction stands outside a function"),
    ("load_int 1|load_int 1|for_up 1|halt", "3: error: for_up and for_down come right after"),
    ("res 1|load_int 1|load_int 1|goto 7|pop|load_var 0|for_up 3|halt", "the jump leads between"),
    ("data 1", "1:1: error: data comes right after the declaration that it fills"),
    ("res 1|newline|data 1", "3:1: error: data comes right after"),
    ("function 1|data 1", "2:1: error: data comes right after"),
    ("res 1|data", "2:5: error: the items are missing"),
    ("res 2|data 1|data 2 3", "3:8: error: the data passes the end of what is reserved: '3'"),
    ('res_string 2|data "abc"', "2:6: error: the data passes the end"),
    ("res_const 2|data 2: 1", "2:9: error: the data passes the end"),
    ("res 3|data 1 2|data 1: 5", "3:6: error: expected the index of an item after those that"),
    ("res 3|data -1: 5", "2:6: error: expected the index"),
    ("res_bytes 2|data 256", "2:6: error: a byte must be from 0 to 255"),
    ("res_bytes 2|data -1", "2:6: error: a byte must be from 0 to 255"),
    ("res_bytes 2|data 1.5", "2:6: error: the item is not a byte or a text"),
    ('res_array 2|data "a"', "2:6: error: the item is not a 32-bit number"),
    ("res 1|data 4294967295", "2:6: error: the item is not a 32-bit number"),
    ('res_bytes 2|data "a', "2:6: error: expected text between double quotes"),
    (r'res_bytes 2|data "a\q"', "2:8: error: unknown escape"),
    ("function 0|res 1|data 1|end_function|halt", "2: error: tables, and declarations with data,"),
    ("function 0|res 0|res_const 1|end_function|halt", "3: error: tables, and declarations with"),
    *((f"function {signature}", "1:10: error: expected a signature such as (inB)r") for signature in
      ["(", "()", "(i", "(i)", "()b", "()ii", "(B)i", "(n)i", "(n)B", "(ni)i", f"({'i' * 256})i"]),
    ("length local", "1:13: error: expected the number of a parameter, from 0 to 254"),
    ("length local 255", "1:14: error: expected the number of a parameter"),
    ("length local 0|halt", "1: error: no array parameter starts at that local"),
    ("function (nB)i|res 1|length local 1|end_function|halt", "3: error: no array parameter"),
    ("function (nB)i|res 1|length local 2|end_function|halt", "3: error: no array parameter"),
    ("function (nB)i|res 0|load_local 1|end_function|halt", "3: error: an instruction names what"),
    ("res 1|load_ref 1|halt", "2: error: the operand is not an earlier array"),
    ("load_ref 0|halt", "1: error: the operand is not an earlier array"),
    ("call 2|function 256|res 0|end_function|halt", "2: error: a function has at most 255 param"),
    ("res_const 1|load_int 0|dup|store_item 1|halt", "4: error: a value or a reference is of the"),
    ("load_int 1|load_int 1|builtin len|halt", "3: error: a value or a reference is of the wrong"),
    ("builtin print|halt", "1: error: the built-in takes items, and needs their shape from a"),
    ('res_bytes 1|load_text ""|load_ref 1|builtin print|halt', "4: error: the built-in takes"),
    (f'load_text "{"T" * 127}"|builtin print|halt', "2: error: the built-in would take more than"),
    ("load_int 1|switch 1|goto 4|halt", "4: error: a switch needs its gotos after it"),
    ("res 8388607|" * 9 + "halt", "out of memory"),
    ("function 8388607|res 8388607|end_function|halt", "out of memory"),
], ids=lambda value: value[:24])
def test_bad_stack_code_is_refused(thimble, tmp_path, code, message):
    (tmp_path / "a.sm").write_text(code.replace("|", "\n"))
    result = thimble("run", "a.sm")
    assert result.returncode != 0 and result.stdout == "" and message in result.stderr


def listed(thimble, code, *options):
    result = thimble("compile", "--from=sm", *options, stdin=code.replace("|", "\n"))
    return "|".join(result.stdout.splitlines()) + result.stderr


@pytest.mark.parametrize("code, listing", [
    ("res 2|res 3|data 1: 7 0|res 1|data -1", "version 2|res 6|data 3: 7|data 5: -1"),
    ("res 2|data 0 0|res_array 2|data 0", "res 2|res_array 2"),
    ("res_string 3|data 0", r'version 2|res 0|res_string 3|data "\x00"'),
    ('res_bytes 5|data "a" 0x62|data "\\n"', r'version 2|res 0|res_bytes 5|data "ab\n"'),
    ('res_const_bytes 9|DATA 2: "a"', "version 2|res 0|res_const_bytes 9|data 0 0 97"),
    ("res_const 2|data 1.5", "version 2|res 0|res_const 2|data 1069547520"),
    ("res 3|data 0.1 1000000000 nan|res_const 3|data 0 -2.5e-3 1|res_const 3|data 0 -2.5e-3|"
     "input_real", "version 2|res 3|data 0: 0.1|data 1: 1000000000|data 2: 2143289344|res_const 3|"
     "data 0 -1155279094 1|res_const 3|data 0.0 -0.0025|input_real 0"),
    ("version 2|function (ir)r|res 0|end_function", "res 0|function 2|res 0|end_function 0"),
    ("call 3|pop|function 0|res 0|end_function",
     "res 0|function 0|res 0|end_function 0|call 2|pop 0"),
    ("function 0|res 0|call 5|end_function|function 0|res 0|end_function",
     "version 2|res 0|function 0|res 0|call 6|end_function 0|function 0|res 0|end_function 0"),
    ("function (nT)r|res 0|end_function", "version 2|res 0|function (nT)r|res 0|end_function 0"),
], ids=lambda value: value[:24])
def test_a_listing_has_one_form_and_names_its_version_if_it_must(thimble, code, listing):
    assert listed(thimble, code + "|halt") == listing + "|halt 0"
    assert listed(thimble, listing + "|halt") == listing + "|halt 0"


def test_any_data_reads_back_from_lines_that_every_console_takes(thimble):
    chance = random.Random(1)
    reals = [chance.getrandbits(23) | chance.randint(87, 167) << 23 | 1 << 31 for _ in range(99)]
    tables = [("res_const", reals), ("res_array", [chance.getrandbits(32) for _ in range(99)]),
              *((each, chance.sample(range(256), 256)) for each in ("res_bytes", "res_string"))]
    code = "".join(f"{name} {len(items)}\ndata {' '.join(map(hex, items))}\n"
                   for name, items in tables) + "load_real 1.0\nhalt\n"
    listing = thimble("compile", "--from=sm", stdin=code).stdout
    assert listing.count(".") > 99 and max(map(len, listing.splitlines())) < 160
    first, again = (thimble("build", "--from=sm", "--strip", "-o-", stdin=each.encode()).stdout
                    for each in (code, listing))
    assert first == again and struct.pack("<99I", *reals) in first
    lines = json.loads(thimble("compile", "--format=json", stdin=listing).stdout)["code"]
    assert lines == listing.splitlines()


def test_the_console_lists_data_and_traces_references(thimble):
    typed = ('prog string s[4] := "ab". function f(n, string t) begin end begin f(7, s) end\n'
             ":code\n:trace on\n:run\n")
    printed = thimble("repl", stdin=typed).stdout
    assert 'version 2\n001 : res 0\n002 : res_string 4\ndata "ab"\n003 : function (inT)i' in printed
    assert "run    [7 0 2]  009 : slice 2\nrun    [7 2 &]  010 : call 3\n" in printed
    assert "run    [0]  011 : pop 0\n" in printed


@pytest.mark.parametrize("command", ["run", "repl"])
def test_output_that_fails_ends_an_endless_program(command):
    with open("/dev/full", "w") as full:
        result = subprocess.run([BUILD / "thimble", command], stdout=full, stderr=subprocess.PIPE,
                                input="prog begin while 1 do write 1 endwhile end\n", text=True,
                                timeout=60)
    assert result.returncode == 2 and "cannot write the output" in result.stderr


def test_repl_ends_with_its_input(thimble):
    assert thimble("repl", stdin="6 * 7").stdout.endswith("> 6 * 7\n42\n> \n")
    assert "found the end of the input" in thimble("repl", stdin="prog begin\n").stdout


def test_repl_on_a_terminal_takes_ctrl_c_and_gives_the_terminal_back():
    shell = pexpect.spawn("sh", ["-c", f"'{BUILD}/thimble' repl; stty -a"], timeout=30)
    shell.expect_exact("> ")
    shell.send("write 6 * 7; while 1 do endwhile\r")
    shell.expect_exact("42")
    shell.sendintr()
    shell.expect_exact("interrupted\r\n> ")
    shell.sendeof()
    shell.expect_exact(" icanon")
