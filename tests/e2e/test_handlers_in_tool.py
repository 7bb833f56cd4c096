"""Handlers as arguments: in the compiler, each phase, and the verifier."""
import json

import pytest

PROGRAM = """prog
integer n, id, unread.
function late() forward.
function count() begin n := n + 1; return n end
function tick()
begin
  write count(), " ", unread;
  if n = 3 then cancel(id); after(0, late) endif;
end
function late() begin write "done" end
begin
  unread := 7;
  tick();
  id := every(1 + count() * 0, tick);
end
"""
OUTPUT = "1 7\n3 7\ndone\n"
LISTENER = """prog string line[8].
function heard() begin write line end
function moved(level) begin end
begin on_line(1, line, heard); on_pin(2, moved); on_pin(3, heard) end
"""


@pytest.mark.parametrize("level", ["-O0", "-O1", "-O2"])
def test_handlers_run_from_every_form(thimble, tmp_path, level):
    (tmp_path / "p.prog").write_text(PROGRAM)
    (tmp_path / "p.sm").write_text(thimble("compile", "p.prog", level).stdout)
    (tmp_path / "p.tac").write_text(thimble("compile", "p.prog", level, "--show",
                                            "tac" if level == "-O0" else "optimized").stdout)
    assert "param function tick" in (tmp_path / "p.tac").read_text()
    thimble("build", "p.prog", level)
    for arguments in (["p.prog", level], ["p.sm"], ["p.tac", level], ["p.thm", "--engine=direct"]):
        result = thimble("run", *arguments)
        assert (result.stdout, result.stderr, result.returncode) == (OUTPUT, "", 0), arguments


@pytest.mark.parametrize("text", [PROGRAM, LISTENER])
def test_three_address_code_reads_back(thimble, text):
    tac = thimble("compile", "--show", "tac", stdin=text).stdout
    assert thimble("compile", "--show", "tac", stdin=tac).stdout == tac
    assert thimble("compile", stdin=tac).returncode == 0


def test_the_phases_name_the_handler(thimble):
    def shown(phase, *more):
        return thimble("compile", "--show", phase, *more, stdin=LISTENER).stdout
    assert '"handler"' in json.dumps(json.loads(shown("tree", "--format", "json")))
    assert "function moved" in shown("quadruples") and "function moved" in shown("triples")
    assert "function on_line(integer, global string[], function)" in shown("module")


@pytest.mark.parametrize("command, error", [
    ("every(1, one)", "'one' has a parameter, and this handler takes none"),
    ("on_pin(1, two)", "'two' must take one integer or nothing, to be this handler"),
    ("on_pin(1, half)", "'half' must take one integer or nothing, to be this handler"),
    ("after(1, none())", "'after' needs a function's name, without ( ), as argument 2"),
    ("after(1, 0)", "'after' needs a function's name, without ( ), as argument 2"),
    ("after(1, s)", "'after' needs a function's name, without ( ), as argument 2"),
    ("after(1, millis)", "'millis' is a built-in, and a handler is a function of your own"),
    ("after(none, 1)", "'none' is a function, and needs ( ) after it"),
    ("after(1, none + 0)", "'none' is a function, and needs ( ) after it"),
    ("after(1, none, none)", "'none' is a function, and needs ( ) after it"),
    ("one(none)", "'none' is a function, and needs ( ) after it"),
    ("on_line(1, own, none)", "'own' ends with its function, and a handler needs a global string"),
    ("on_line(1, lent, none)", "'lent' ends with its function, and a handler needs a global"),
    ("on_line(1, s[0:1], none)", "'on_line' needs a string's name as argument 2"),
    ('on_line(1, "text", none)', "'on_line' needs a string's name as argument 2"),
])
def test_the_compiler_refuses(thimble, command, error):
    result = thimble("run", stdin="prog string s[4]. function none() begin end "
                     "function one(a) begin end function two(a, b) begin end "
                     "function half(real x) begin end "
                     f"function f(string lent[]) string own[4]. begin {command} end begin end")
    assert result.returncode == 1 and f"error: {error}" in result.stderr


@pytest.mark.parametrize("reference, is_sound", [
    ("load_ref 2", True), ("load_ref 3", False), ("load_ref 6", False),
    ("load_ref local 0", False), ('load_text "abcd"', False),
    ("load_int 0\nload_int 0\nslice 2", False)])
def test_the_verifier_wants_a_global_string(thimble, reference, is_sound):
    result = thimble("compile", stdin="version 2\nres 0\nres_string 4\nres_bytes 4\n"
                     f"function (nS)i\nres 0\nres_string 4\nload_int 1\n{reference}\nload_int 0\n"
                     "builtin on_line\npop\nend_function\nhalt\n")
    assert ("of the wrong kind" not in result.stderr) == is_sound == (result.returncode == 0)


@pytest.mark.parametrize("row", [-1, 0, 1, 2, 0x800000, 0x1000001])
def test_a_number_that_is_no_handler_is_an_error(thimble, row):
    result = thimble("run", stdin="res 0\nfunction 1\nres 0\nend_function\n"
                     "function 0\nres 0\nload_int 5\nwrite\nend_function\n"
                     f"load_int 0\nload_int {row}\nbuiltin after\npop\nhalt\n")
    assert (result.stdout, "no function that can handle this event" in result.stderr) == (
        ("5\n", False) if row == 1 else ("", True))


@pytest.mark.parametrize("lines, error", [
    ("param 1\nparam 0\ncall after, 2", "the call needs a handler here"),
    ("param 1\nparam function g\ncall after, 2", "'g' is no function of this text"),
    ("param 1\nparam function one\ncall after, 2", "that function's parameters do not fit"),
    ("param function f\ncall one, 1", "the call takes no handler here"),
    ("param function f\ncall print, 1", "the call takes no handler here"),
    ("param 1\nparam own\nparam function f\ncall on_line, 3", "the call needs a global string"),
])
def test_three_address_code_is_checked(thimble, lines, error):
    result = thimble("run", stdin="tac version 2\nfunction one(a)\nend\n"
                     f"function f()\nstring own[4]\n{lines}\nend\n")
    assert result.returncode == 2 and error in result.stderr


def test_a_handler_may_stand_apart_from_its_call(thimble):
    tac = ("tac version 2\ninteger x\nfunction as()\nwrite x\nend\n"
           "param 1\nparam function as\nx = 5\ncall after, 2\n")
    printed = thimble("compile", "--show", "tac", stdin=tac).stdout
    assert thimble("run", stdin=printed).stdout == "5\n"


def test_the_new_names_are_hidden_by_any_declaration(thimble):
    program = """prog integer every, INPUT. const PULL_UP = 9.
        function after(a, b) begin return a + b end function peek(a) begin return a end
        begin every := 1; INPUT := 2; write after(every, INPUT), PULL_UP, peek(4), OUTPUT end"""
    assert thimble("run", stdin=program).stdout == "3941\n"


def test_the_firmware_can_take_a_handler(thimble, tmp_path):
    (tmp_path / "board.imports").write_text("function on_can(id, function f).")
    result = thimble("compile", "--imports", "board.imports", "--show", "module",
                     stdin="prog function f(data) begin end begin on_can(5, f) end")
    assert "function on_can(integer, function)" in result.stdout
