"""What a C programmer or a hasty typist gets told, and where the faulty text is taken to end."""
import pytest

from terminal import Board, image

ON_ONE_BOARD = pytest.mark.parametrize("console", ["host", "microbit"], indirect=True)

# Each is refused in a program and at the prompt alike.
HABITS = {
    "if a == 1 then a := 2 endif": "Prog has no '==': write '=' to compare",
    "if a != 1 then a := 2 endif": "Prog has no '!=': write '<>'",
    "if a!=1 then a := 2 endif": "Prog has no '!=': write '<>'",
    "if !a then a := 2 endif": "Prog has no '!': write 'not'",
    "while a && a do a := 2 endwhile": "Prog has no '&&': write 'and'",
    "a := a || 1": "Prog has no '||': write 'or'",
    "a := a ** 2": "Prog has no '**': write '^' for a power",
    "if a then a = 2 endif": "'=' compares: write ':=' to assign",
    "if a then v[0] = 2 endif": "'=' compares: write ':=' to assign",
    "for a = 1 to 2 do endfor": "'=' compares: write ':=' to assign",
    "a := {1, 2}": "a list in { } only gives a new array its items, as in t[] := {1, 2}",
    "case a when 1 then a = 2 endcase": "'=' compares: write ':=' to assign",
    **{f"a {sign}= 2": f"Prog has no '{sign}=': write x := x {sign} y"
       for sign in "+ - * / % & | << >> >>>".split()},
    "v[1] ^= 2": "Prog has no '^=': write x := x xor y",
    "a++": "Prog has no '++': write x := x + 1",
    "v[0]--;": "Prog has no '--': write x := x - 1",
    "v[a++] := 1": "Prog has no '++': write x := x + 1",
    "if a then ++a endif": "Prog has no '++': write x := x + 1",
    "if (a) { a := 2; } else { a := 3; }":
        "Prog has no braces around commands: write if ... then ... endif",
    "while (a) { a := 2; }":
        "Prog has no braces around commands: write do ... endwhile, or endfor",
    "while a do { a := 2 } endwhile":
        "Prog has no braces around commands: write while ... do ... endwhile",
    "for (a = 0; a < 3; a++) { write a; }":
        "Prog's 'for' has no parentheses: write for i := 0 to 9 do ... endfor",
    "/* if so */": "Prog has no '/* */': write '//' before each line of a comment",
    "a := 2 /* it's at http://x */":
        "Prog has no '/* */': write '//' before each line of a comment",
    "a := 2 + /* two */ 1": "Prog has no '/* */': write '//' before each line of a comment",
}

SLIPS = {
    "a := conuter": "'conuter' is undeclared; did you mean 'counter'?",
    "a := count": "'count' is undeclared; did you mean 'counter'?",
    "A := 1": "'A' is undeclared; did you mean 'a'?",
    "a := twise(1)": "'twise' is undeclared; did you mean 'twice'?",
    "a := milis()": "'milis' is undeclared; did you mean 'millis'?",
    "wirte a": "'wirte' is undeclared; did you mean 'write'?",
    'printf("x")': "'printf' is undeclared; did you mean 'write'?",
    "if a then a := 1; elif a then a := 2 endif": "'elif' is undeclared; did you mean 'elsif'?",
    "if a + 1 thn a := 2 endif":
        "found 'thn', expected 'then' or an operator; did you mean 'then'?",
    "write hxe(a), True": "'hxe' is undeclared; did you mean 'hex'?",
    "a := True": "'True' is undeclared; did you mean 'true'?",
    "switch (a) { case 1: if (a) a = 2; break; }": "'switch' is undeclared; did you mean 'case'?",
    "when 1": "'when' is undeclared, and as a keyword it cannot stand here",
    "a := ;": "found ';', expected an expression",
    "a := b": "'b' is undeclared",
    "a := hidden": "'hidden' is undeclared",
    "a := zebra": "'zebra' is undeclared",
}

NAMES = "integer a, counter, v[2]. function twice(x) integer hiden. begin end"


def messages(lines):
    return [line.split("error: ")[1] for line in lines if "error: " in line]


@ON_ONE_BOARD
def test_at_the_prompt(console):
    console.ask(NAMES)
    for line, message in {**HABITS, **SLIPS}.items():
        assert messages(console.ask(line)) == [message] and console.prompt == "> ", line
    assert messages(console.ask("prog begin twice(1) end")) == [
        "'twice' is undeclared: a program starts without the earlier names"]
    assert console.ask("a") == ["0"]


def test_in_the_tool(thimble):
    for line, message in {**HABITS, **SLIPS}.items():
        result = thimble("run", stdin=f"prog {NAMES}\nbegin\n{line}\nend")
        assert result.returncode == 1 and messages(result.stderr.split("\n")) == [message], line
        assert ":3:" in result.stderr.split("error")[0]


@ON_ONE_BOARD
def test_what_only_looks_like_c_still_works(console):
    console.ask("integer a, b; a := 5; b := 2")
    assert console.ask("a++b\na--b\na = 5\n--a\na + +\nb\na - // --\n-b") == [
        "7", "7", "1", "5", "7", "7"]
    assert console.ask("prog integer a. begin a := 1; write a++\na, a--\na end") == ["22"]


@ON_ONE_BOARD
def test_a_command_without_its_colon(console):
    for typed, meant in [("help", "help"), ("help()", "help"), ("exit", "quit"),
                         ("engine direct", "engine")]:
        assert messages(console.ask(typed))[0].endswith(f"is undeclared; did you mean :{meant}?")
    assert messages(console.ask("time := 1")) == ["'time' is undeclared"]
    assert messages(console.ask(":lsit")) == ["unknown command :lsit; did you mean :list?"]
    assert console.ask("integer help\nhelp") == ["0"]


FAULTS = ["nope", "1 2", "a != 1", "a == 1", "a @ 1", "a ? 1 : 2", "é", '"a', "a # 1", "a +", "("]
BLOCKS = ["if {} then write 1 endif", "if a then a := {} endif", "while {} do write 1 endwhile",
          "if a then write {} else if a then write 1 endif endif",
          "if {} then if a then write 1 endif endif",
          "for a := 1 to {} do write 1 endfor", "function f() begin a := {} end"]
CASES = ["case {} when 1 then write 1 endcase", "case a when 1 then a := {} else a := 1 endcase"]


def check_that_each_ends_where_it_closes(console, faults, blocks):
    """What is whole gives the prompt back, and closes no block that was open before it."""
    console.ask("integer a")
    for line in (block.format(fault) for block in blocks for fault in faults):
        assert len(messages(console.ask(line))) == 1 and console.prompt == "> ", line
        if "function" not in line:
            console.ask(f"if 1 then\n{line}")
            assert console.ask("write 222") == [] and console.prompt == ". ", line
            assert console.ask("endif") == [] and console.prompt == "> ", line


@pytest.mark.parametrize("console", ["host"], indirect=True)
def test_a_whole_faulty_line_brings_the_prompt_back(console):
    check_that_each_ends_where_it_closes(console, FAULTS + ["", "while", "for + 1"], BLOCKS + CASES)
    for line in ["if := 3", "write if", "# if so", "for := 1 to 2 do endfor", "integer while",
                 "function f() begin a := end", "function f(x) { return x; }",
                 "function f() begin nope end function", "if a then write 1 end if",
                 "a := if a then 1 else 2 endif", "integer t[2] := {1, nope.",
                 "function f(1) forward", "const T[] = {{1}, {2}}", "integer x = 5",
                 "case a when 1 then nope end case", "string case[2] := nope"]:
        assert len(messages(console.ask(line))) == 1 and console.prompt == "> ", line


def test_so_it_does_in_the_minimal_profile():
    with Board("microbit", image("microbit", "thimble-min")) as board:
        board.expect()
        check_that_each_ends_where_it_closes(board, ["a != 1", '"a', "a +"], BLOCKS)


@ON_ONE_BOARD
@pytest.mark.parametrize("lines", [
    ["if (a) {", "write 222;", "} else if (a) {", "write 222;", "}"],
    ["int f(int x) {", "while (x) { x--; }", "write 222;", "}"],
    ["/* the end", "write 222;", "endif */"],
    ["whlie a do", "write 222;", "endwhile"],
    ["if nope then", 'write "up to endif', "write 222;", "endif"],
    ["if a != 1 then", "write 222;", "endif"],
    ["case nope", "when 1 then", "write 222", "case a else endcase", "write 222", "endcase"],
    ["prog function f(1) forward.", "begin", "write 222", "end"],
    ["integer t[nope] := {1,", "222", "}"]])
def test_what_is_really_open_is_collected(console, lines):
    assert len(messages(console.ask(f"integer a\n{lines[0]}"))) == 1
    for line in lines[1:]:
        assert console.prompt == ". " and console.ask(line) == []
    assert console.prompt == "> "


@ON_ONE_BOARD
def test_a_new_word_that_is_a_name_is_said_to_be_one(console):
    console.ask("integer a, case, string, forward")
    for line, found, word in [("case a", "a", "case"), ("string s[4]", "s", "string"),
                              ("function f() forward end", "forward", "forward")]:
        assert messages(console.ask(line)) == [
            f"found '{found}', but '{word}' is a declared name here, and so no keyword"]
        assert console.prompt == "> "
    assert messages(console.ask("function f(a,) begin end")) == ["found ')', expected a parameter"]


WARNING = "warning: '^' is a power: write 'xor' for exclusive or, or put the literal in ( )"


@ON_ONE_BOARD
def test_a_power_of_a_bit_pattern_gets_one_warning(console):
    assert console.ask("0x2 ^ 0x3") == ["1:5: " + WARNING, "0x2 ^ 0x3", "    ^", "8"]
    assert console.ask("(0x2) ^ 3") == ["8"]
    assert console.ask("prog begin\nwrite 2 ^ 0b11\nend")[:2] == [
        "2:9: " + WARNING, "write 2 ^ 0b11"]
    assert console.ask(":run") == ["8"]
    assert console.ask(":edit 2 write 0x3 ^ 2\n:run") == [
        "2:11: " + WARNING, "write 0x3 ^ 2", " " * 10 + "^", "9"]


@pytest.mark.parametrize("command", [["run"], ["run", "-O2"], ["compile", "--show", "tac"],
                                     ["build", "-o", "power.thm"]])
def test_so_it_does_in_the_tool(thimble, tmp_path, command):
    (tmp_path / "power.prog").write_text("prog begin\n  write 0x2 ^ 0x3\nend\n")
    result = thimble(command[0], "power.prog", *command[1:])
    assert result.returncode == 0 and "warning" not in result.stdout
    assert [line for line in result.stderr.split("\n") if "warning" in line] == [
        "power.prog:2:13: " + WARNING]
