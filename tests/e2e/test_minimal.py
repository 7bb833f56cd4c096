"""The minimal profile runs plain Prog, and names what it leaves out."""
import re
import subprocess

import pytest

from paths import BUILD, ROOT
from terminal import BOARDS, Board, image

LACKS = "the minimal profile has no "
NAMES = "integer a, v[2]"
WORDS = ("true false len fill copy find starts number print append readline fail below micros "
         "sqrt exp log sin cos atan2 hex bin unsigned pad fixed char").split()
LEFT_OUT = {
    "string s[4]": "'?string",
    "prog string s[4]. begin end": "'?string",
    "function f(string t) begin end": "strings",
    'const S = "a"': "strings|texts",
    'a := "a"': "strings|texts",
    "integer b := 1": "initial values",
    "prog byte t[2] := {1}. begin end": "initial values",
    "function f() integer t[] := {1}. begin end": "initial values",
    "const T[] = {1}": "tables",
    "const byte T[] = {1}": "tables",
    "function f(w[]) begin end": "arrays as parameters",
    "function f(x, byte w[]) begin end": "arrays as parameters",
    "function f(const w[]) begin end": "arrays as parameters",
    "function f(integer w[]) begin end": "arrays as parameters",
    "a := v[0:1]": "slices",
    "a := v[:1]": "slices",
    "case a when 1 then endcase": "'case'",
    "while a do continue endwhile": "'continue'",
    "prog function f() forward. function f() begin end begin end": "'forward'",
    "integer a": "redefining",
    **{f"write {word}(1)": f"'{word}'" for word in WORDS},
}
PLAIN = ["function f(string) integer case, len. begin case := 2; return string * case end",
         'Write "f: ", f(21) <= 42, f(~-22)']


def check(ask):
    ask(NAMES)
    for line, feature in LEFT_OUT.items():
        [error] = ask(line)
        assert re.search(f"error: .*{LACKS}({feature})", error), line
    for line in ["write 1 2", "a := v[0][1]", "write nope", "prog integer b, b. begin end"]:
        assert LACKS not in ask(line)[0], line
    assert [ask(line) for line in PLAIN] == [[], ["f: 142"]]


def test_it_names_what_it_leaves_out():
    with Board("microbit", image("microbit", "thimble-min")) as board:
        board.expect()
        check(board.ask)


def test_so_it_does_with_the_whole_grammar(tmp_path):
    """As firmware builds it that defines TH_MINIMAL, and makes its tables from prog.grammar."""
    layers = "base scan parse module runtime library lang".split()
    subprocess.run(["gcc", "-DTH_MINIMAL", "-ffunction-sections", "-fdata-sections",
                    "-Wl,--gc-sections", f"-I{ROOT}/core", f"-I{BUILD}/generated",
                    *(path for layer in layers for path in ROOT.glob(f"core/{layer}/*.c")),
                    BUILD / "generated/size/th_lang.c", ROOT / "tests/e2e/minimal_main.c",
                    "-o", tmp_path / "minimal"], check=True)
    typed = []

    def ask(line):
        before = subprocess.check_output([tmp_path / "minimal", *typed], text=True)
        typed.append(line)
        output = subprocess.check_output([tmp_path / "minimal", *typed], text=True)
        return output[len(before):].splitlines()
    check(ask)


@pytest.mark.parametrize("name", BOARDS)
def test_the_first_release_s_crc_fits(name):
    with Board(name, image(name, "thimble-min")) as board:
        board.expect()
        board.send((ROOT / "tests/fixtures/crc-v1.prog").read_text())
        board.expect("\nType a line:\n")
        board.send("123456789\n")
        assert "CBF43926\n" in board.expect("\n> ")
