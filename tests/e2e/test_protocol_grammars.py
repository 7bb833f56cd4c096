"""The directives for protocols, through thimble grammar, parse, scan and gen."""
import json
import re
import subprocess

import pytest

from grammar_support import leaves, saved
from paths import EXAMPLES, ROOT

MODEM = r"""%contextual
%stream "\n"
%longest 5
%token LENGTH [0-9]+
%value LENGTH decimal 0 2048
%counted DATA LENGTH
reply -> "OK\r\n" @ok | "ERROR" @error | "+IPD," LENGTH ":" DATA @data @done
"""
COUNTED = "%token N [0-9]+\n%value N decimal\n%counted D N\n"
SHELL = ('%token INT -?[0-9]+\n%token WORD [A-Za-z0-9_.-]+\n%skip [ ]+\n'
         'cmd -> "led" INT @n "on" @on | "ssid" WORD @ssid | "reset" @reset\n')
HTTP = r"""%ebnf
%token NAME [A-Za-z-]+
%token TARGET [^ \r\n]+
%token VALUE [^\r\n]*
%token NL \r\n
request -> NAME @method " " TARGET @target " " "HTTP/1.1" NL ( NAME @name ":" VALUE @value NL )* NL
"""
WAYS = [["--optimize", "speed"], ["--optimize", "size"], ["--optimize", "code"],
        ["--method", "slr"], ["--method", "lalr"], ["--method", "lr1"]]


@pytest.fixture
def parse(thimble, tmp_path):
    def run(grammar, text, *options, command="parse"):
        result = thimble(command, saved(tmp_path, grammar), *options, stdin=text.encode("latin-1"))
        result.lines = result.stdout.decode().splitlines()
        result.errors = re.findall(r"^<stdin>:(\d+:\d+): error: (.*)",
                                   result.stderr.decode(errors="replace"), re.M)
        return result
    return run


@pytest.mark.parametrize("text, message", [
    ("%value", "1:7: error: expected a name"),
    ("%value N", "1:9: error: expected the value's form"),
    ("%value N octal", "1:10: error: expected the value's form"),
    ("%value N fixed 10", "1:16: error: expected the places after the point"),
    ("%value N hex -1 5", "1:14: error: expected the least value, a whole number from 0 to 42949"),
    ("%value N decimal 5", "1:19: error: expected the greatest value"),
    ("%value N decimal 5 4", "1:20: error: expected the greatest value, a whole number from 5 to"),
    ("%value N decimal 0 0x80000000", "1:20: error: expected the greatest value"),
    ("%value N fixed 1 0 1.5", "1:20: error: expected the greatest value after scaling"),
    ("%value N decimal 0 99999999999999999999", "1:20: error: expected the greatest value"),
    ("%value N big", "1:8: error: N has no %token rule"),
    (COUNTED + "%value N hex", "4:8: error: N already has a %value"),
    (COUNTED + "%value D hex", "4:8: error: D is %counted, so it cannot have a %value"),
    (COUNTED + "%counted D N", "4:10: error: D is already %counted"),
    (COUNTED + "%counted N N", "4:10: error: N has a %token rule"),
    (COUNTED + "%counted E N 2", "4:14: error: expected +N or -N"),
    ("%counted D", "1:11: error: expected the name of the token that gives the length"),
    ("%token N 1\n%counted D N", "2:12: error: N needs a %token rule and a %value"),
    ("%stream x", "1:9: error: expected the text that ends a sentence"),
    ('%stream ""', "1:9: error: expected the text that ends a sentence"),
    (f'%stream "{"x" * 17}"', "1:9: error: expected the text that ends a sentence: 1 to 16 bytes"),
    ("%stream\n%stream", "error: the grammar already has a %stream"),
    ("%longest 0", "1:10: error: expected the bytes of the longest token"),
    ("%levels 65536", "1:9: error: expected the levels of nesting"),
    ("%levels 1\n%levels 1", "error: the grammar already has a %levels"),
    ("%contextual yes", "1:13: error: unexpected text after %contextual"),
])
def test_each_misuse_has_its_place(thimble, text, message):
    result = thimble("grammar", "-", stdin=text + '\nS -> "a"\n')
    assert result.returncode == 2 and message in result.stderr


@pytest.mark.parametrize("rules, method, message", [
    ('S -> N D @x | N "a"', "ll1", "is %counted, so nothing else may come where it can; here 'a'"),
    ('S -> N D @x | N "a"', "lalr", "here 'a' can"),
    ("S -> N T\nT -> D @x | ε", "ll1", "here end of input can"),
    ('S -> N T D @x\nT -> "a" | ε', "ll1", "here 'a' can"),
    ("%stream\nS -> D @x N", "ll1", "here end of input can"),
    ('S -> N P @x "a" | N D @x "b"\nP -> D', "ll1", "change which action gets the bytes of D"),
    ('S -> N D @x "a" | N D "b"', "lalr", "cannot tell at once that this action gets the bytes"),
    ("%stream\nS -> N | ε", "lalr", "S can be empty, so under %stream an LR parser would loop"),
    ('%stream\nS -> "a" T | "b"\nT -> U "b" | ε\nU -> ε', "lr1", "where one S ends and the next"),
    ("S -> N", "descent", "'--method descent' cannot take %counted"),
    ("S -> N", "precedence", "'--method precedence' cannot take %counted"),
])
def test_what_is_refused(parse, rules, method, message):
    result = parse(COUNTED + rules, "", "--method", method)
    assert result.returncode == 2 and message in result.stderr.decode()


def test_a_counted_token_that_ends_its_rule_gets_a_warning(parse):
    for layout in "speed", "size":
        result = parse(COUNTED + '%longest 2\nS -> N ":" P @x\nP -> D', "5:abcde", "--actions",
                       "--optimize", layout)
        assert result.lines == ["x e"]
        assert b"6:6: warning: D ends this rule, so no action gets its bytes" in result.stderr


def test_fix_keeps_every_directive(thimble):
    directives = ("%value N fixed 2 -5 255\n%value H hex\n%counted D H -2\n%contextual\n%spans\n"
                  '%stream "\\x00\\""\n%longest 9\n%levels 3\n')
    fixed = thimble("grammar", "-", "--fix", stdin="%token N 1\n%token H 2\n" +
                    directives.replace("255", "0xFF") + "S -> S N | H D @x\n").stdout
    assert set(directives.splitlines()) <= set(fixed.splitlines())
    assert thimble("grammar", "-", "--fix", stdin=fixed).stdout == fixed


@pytest.mark.parametrize("way", WAYS)
def test_a_stream_goes_on_after_each_error(parse, way):
    result = parse(MODEM, "+IPD,7:ERROR\r\nOK\r\n+IPD,9999:\n\xFFOK\r\n+IPD,0:+IPD,9:abcdefg",
                   "--actions", *way)
    assert result.lines == ["data ERROR", r"data \r\n", r"done \r\n", r"ok OK\r\n", "data", "done",
                            "data abcde"]
    assert result.errors == [
        ("3:6", "this value is not allowed: LENGTH is a number from 0 to 2048"),
        ("4:1", r'''no token starts with "\xFF", expected "OK\r\n", 'ERROR', '+IPD,' or end of'''
         " input"),
        ("5:22", "found end of input, expected DATA")]
    assert result.returncode == 1


def test_a_stream_shows_all_its_errors(parse):
    assert len(parse(MODEM, "?\n" * 300).errors) == 300


@pytest.mark.parametrize("way", WAYS)
def test_contextual_tokens(parse, way):
    for word in "reset", "1234":
        assert parse("%contextual\n" + SHELL, f"ssid {word}", "--actions", *way).lines == [
            f"ssid {word}"]
    assert parse("%contextual\n" + HTTP, "GET /a HTTP/1.1\r\nHost: b:80\r\n\r\n", "--actions",
                 *way).lines == ["method GET", "target /a", "name Host", "value  b:80"]


@pytest.mark.parametrize("way", WAYS)
def test_the_stack_decides_what_is_looked_for(parse, way):
    grammar = ('%contextual\n%token WORD [a-z]+\nS -> "1" L "end" @end | "2" L WORD @word\n'
               'L -> "," L @item | ε\n')
    assert parse(grammar, "1,,end", "--actions", *way).lines == ["item ,", "item ,", "end end"]
    assert parse(grammar, "2,end", "--actions", *way).lines == ["item ,", "word end"]


@pytest.mark.parametrize("grammar, text, is_suggested", [
    (SHELL, "ssid reset", True), (SHELL, "ssid 1234\n", True), (SHELL, "led on", False),
    (HTTP, "GET / HTTP/1.1\r\n\r\n", True), ('%skip [ ]\nS -> "<" | "<=" "a" "<"', "<=a<=", False)])
def test_contextual_is_suggested_where_it_helps(parse, grammar, text, is_suggested):
    result = parse(grammar, text)
    assert result.returncode == 1 and (b"with %contextual" in result.stderr) == is_suggested


def test_values_are_shown(parse):
    grammar = ("%token F -?[0-9.]+\n%value F fixed 2\n%token H x[0-9A-F]+\n%value H hex\n"
               "%token D #[0-9]\n%value D decimal\n%skip [ ]\n"
               'S -> F @now T @deferred H @hex "!" @plain\nT -> D | ε\n')
    assert parse(grammar, "-1.239 xFFFFFFFF!", "--actions").lines == [
        "now -1.239 = -123", "deferred -1.239 = -123", "hex xFFFFFFFF = 4294967295", "plain !"]
    found = json.loads(parse(grammar, "-1 #7 x1!", "--actions", "--format=json").stdout)
    assert [each.get("value") for each in found["actions"]] == [-100, 7, 1, None]
    assert parse(grammar, "21474836.48").errors[0][1].endswith("once it is multiplied by 100")


def test_a_streams_tree_and_trace(parse):
    tree = json.loads(parse(MODEM, "OK\r\n+IPD,6:abcdef", "--tree", "--format=json").stdout)["tree"]
    assert [child["symbol"] for child in tree["children"]] == ["reply", "reply"]
    assert leaves(tree)[-1] == "DATA"
    trace = json.loads(parse(MODEM, "OK\r\n?\nERROR", "--trace", "--format=json").stdout)["trace"]
    assert (trace[0]["input"], trace[-1]["action"]) == (r'"OK\r\n" $', "error")


def test_scan_follows_the_parser(parse):
    assert parse(MODEM, "+IPD,7:ERROR\r\nERROR", command="scan").lines[-2:] == [
        "1:8\tDATA\tERROR\\r\\n", "2:1\tERROR\tERROR"]
    assert parse(MODEM, "+IPD,0:", command="scan").lines[-1] == "1:8\tDATA\t"


@pytest.mark.parametrize("more", ["", "%contextual\n"])
def test_longest_and_levels_apply(parse, more):
    grammar = more + '%longest 3\n%levels 2\n%token N [0-9]+\nS -> "(" S ")" | N\n'
    assert parse(grammar, "((123))").returncode == 0
    assert parse(grammar, "(1234)").errors[0] == (
        "1:2", "this token is too long: the limit, which %longest sets, is 3 bytes")
    deep = parse(grammar, "(" * 9 + "1" + ")" * 9)
    assert deep.returncode == 1 and deep.errors[0][1].startswith("the input nests too deep")


def test_wide_tables(parse):
    words = [f"w{number}x" for number in range(300)]
    grammar = "%contextual\n%stream\n%token N [0-9]\n%value N decimal\n%counted D N\nS -> " + \
        " | ".join(f'"{word}" N "{word}" D @data' for word in words)
    for way in WAYS[0], WAYS[4]:
        assert parse(grammar, "w299x2w299xab??w7x1w7xc", "--actions", *way).lines == [
            "data ab", "data c"]


@pytest.mark.parametrize("layout", ["speed", "size"])
@pytest.mark.parametrize("name", ["modem", "scpi"])
def test_the_flash_figure_is_true(thimble, tmp_path, name, layout):
    printed = thimble("gen", EXAMPLES / f"protocols/{name}.grammar", "--optimize", layout).stdout
    subprocess.run(["arm-none-eabi-gcc", "-mcpu=cortex-m3", "-mthumb", f"-I{ROOT}/core",
                    "-c", f"{name}.c"], cwd=tmp_path, check=True)
    symbols = subprocess.check_output(["arm-none-eabi-nm", "-S", f"{name}.o"], cwd=tmp_path,
                                      text=True)
    sizes = re.findall(r"^\w+ (\w+) \w \w+_tables\w*$", symbols, re.M)
    assert f"flash: {sum(int(size, 16) for size in sizes)} bytes of tables" in printed
