"""No word became reserved. What these programs print is what the first release printed."""
import pytest

from full_generator import BUILT_INS, KEYWORDS
from paths import ROOT
from phases_support import outcome, quick
from terminal import BOARDS, Board, image

FIXTURE = ROOT / "tests/fixtures/new-words-v1.prog"
PRINTED = FIXTURE.with_suffix(".out").read_text().splitlines()
AFTERWARDS = {"case": "8", "case - 1": "7", "when[0]": "8", "endcase": "1", "string[1]": "44",
              "continue(2, 3)": "6", "forward (1)": "8", "len": "3", "true": "7", "hex(1)": "-1"}
WORDS = KEYWORDS + BUILT_INS + ["len", "hex", "CASE", "String", "length", "slice", "switch"]

# Each has @ in every place that a name of its kind can have, and prints 3 and then 4.
ROLES = [
    "integer @. function f() begin return @ end begin for @ := 3 to 3 do write @ endfor;\n"
    "while @ < 4 do @ := 0 endwhile; if @ then @ := f() else @ := 1 endif; write @ end",
    "byte a, @[2]. begin @[1] := 3; write @[1]; @[@[0]] := 4; write (@[0]) end",
    "const @ = 3. integer a[@]. begin write @; a[@ - 1] := 4; write a[2] end",
    "function @(n) begin if n < 4 then write n; return @(n + 1) endif; write n end begin @(3) end",
    "function f(@) begin write @ end function g(@, b) begin f(@ + b) end\n"
    "function h(a, @) begin @ := @ + a; g(@, 1) end begin f(3); h(1, 2) end",
    "function f() integer @. begin @ := 3; return @ end\n"
    "function g() const @ = 4. begin return @ end begin write f(); write g() end"]


def in_every_role(words):
    return [f"prog {role.replace('@', word)}" for word in words for role in ROLES]


def check_fixture(console):
    assert console.paste(FIXTURE.read_text()) == PRINTED
    assert console.ask("\n".join(AFTERWARDS)) == list(AFTERWARDS.values())


def test_the_fixture_runs_under_every_engine(console):
    for engine in ["direct", "interpreter"] + ["native"] * isinstance(console, Board):
        assert console.ask(f":new\n:engine {engine}") == []
        check_fixture(console)


@pytest.mark.parametrize("name", BOARDS)
def test_the_minimal_profile_takes_them_as_names(name):
    with Board(name, image(name, "thimble-min")) as board:
        board.expect()
        check_fixture(board)
        for text in ["prog begin write 3; write 4 end"] + in_every_role(KEYWORDS + ["len"]):
            assert board.paste(text) == ["3", "4"], text


@pytest.mark.parametrize("level", ["-O0", "-O1", "-O2"])
def test_the_fixture_runs_as_a_module_and_through_text(tmp_path, level):
    assert outcome(quick("run", level, FIXTURE)) == PRINTED
    quick("build", level, FIXTURE, "-o", tmp_path / "a.thm")
    assert outcome(quick("run", tmp_path / "a.thm")) == PRINTED
    for stage in ("tac", "optimized", "code"):
        saved = quick("compile", level, "--show", stage, FIXTURE).stdout
        assert outcome(quick("run", stdin=saved)) == PRINTED


@pytest.mark.parametrize("console", ["host"], indirect=True)
def test_every_new_word_is_a_name_in_every_role(console):
    for text in in_every_role(WORDS):
        assert console.paste(text) == ["3", "4"], text


def test_three_address_code_keeps_such_names():
    for text in in_every_role(WORDS):
        saved = quick("compile", "--show", "tac", stdin=text).stdout
        assert outcome(quick("run", stdin=saved)) == ["3", "4"], text


@pytest.mark.parametrize("console", ["host"], indirect=True)
def test_a_real_may_have_such_a_name(console):
    for word in KEYWORDS:
        assert console.paste(
            f"prog real function f(real {word}) begin return {word} / 2 end real {word}.\n"
            f"begin {word} := 3; write f({word}) end") == ["1.5"], word
