"""thimble pack, and the console commands that take its text."""
import zlib

import pytest

from grammar_support import CALC
from paths import EXAMPLES, ROOT

FIXTURES = ROOT / "tests/fixtures"


def errors(lines):
    return [line for line in lines if "error" in line]


def test_version_1_still_loads(console):
    assert console.ask(":parse 1")[0].startswith("error: no tables for that are loaded")
    assert console.paste((FIXTURES / "regex-v1.tables").read_text())[0].startswith("loaded")
    assert console.ask(":match babb\n:match abba\n:match") == ["accepted", "rejected", "rejected"]
    assert console.paste((FIXTURES / "calc-v1.tables").read_text())[0].startswith("loaded")
    assert console.ask("integer moved[99].\n:new\n:parse 2 ^ -(3*4)\n:parse 2 (") == [
        "accepted",
        "rejected: 1:3: error: found '(', expected '+', '-', '*', '/', '^' or end of input"]
    assert [line.split() for line in console.ask(":scan 12 ?+")] == [
        ["1:1", "NUMBER", "12"], "1:4: error: no token starts here".split(), ["1:5", "+", "+"]]


def test_version_2_still_loads(console, request):
    answer = console.paste((FIXTURES / "modem-v2.tables").read_text())
    if request.node.callspec.params["console"] == "microbit":
        assert "or one with TH_PROTOCOLS" in answer[0]
        return
    assert answer[0].startswith("loaded")
    assert console.ask(r":parse (OK\r\n)+IPD,8:OK\x0D\n\\\q\x411,,end2,end") == ["accepted"]
    assert console.ask(r":parse +IPD,9999:\n2abcdefghi\n" + "(" * 9) == [
        "1:6: error: this value is not allowed", "2:2: error: this token is too long",
        "3:5: error: the input nests too deep", "rejected"]
    assert [line.split() for line in console.ask(":scan +IPD,9:123456789")][-1] == [
        "1:8", "DATA", "123456789"]


def test_only_a_protocol_needs_version_2(thimble):
    for directive, version in [("", 1), ("%longest 9", 2), ("%levels 9", 2), ("%spans", 2)]:
        assert thimble("pack", "-", stdin=f"{directive}\nS -> a").stdout.startswith(
            f":tables v{version} ")


def test_what_pack_prints_now_loads(thimble, board):
    for arguments, question, answer in [
            ([EXAMPLES / "json/json.grammar"], ':parse {"a": [1, true]}', "accepted"),
            ([EXAMPLES / "c-tokens.grammar"], ":scan >>=", "1:1    OPERATOR     >>="),
            (["--regex", "é+x", "-i"], ":match ééX", "accepted")]:
        text = thimble("pack", *arguments).stdout
        assert max(map(len, text.splitlines())) <= 80
        assert not errors(board.paste(text))
        assert board.ask(question) == [answer]


def with_a_bad_index(lines):
    image = bytearray.fromhex("".join(line.split()[1] for line in lines[1:-1]))
    image[21] = 0x7F
    return [lines[0],
            *(":tables " + image[at:at + 32].hex().upper() for at in range(0, len(image), 32)),
            f":tables crc {zlib.crc32(image):08X}"]


DAMAGE = [
    (lambda lines: lines[:2] + [lines[2][:20] + "F" + lines[2][21:]] + lines[3:], "are damaged"),
    (lambda lines: lines[:2] + [lines[2][:20] + "?" + lines[2][21:]] + lines[3:], "are damaged"),
    (lambda lines: lines[:2] + [lines[2][1:]] + lines[3:], "were cut short, or are damaged"),
    (lambda lines: lines[:2] + [":tab" + lines[2][5:]] + lines[3:],
     "were cut short, or are damaged"),
    (lambda lines: lines[:2] + lines[3:], "are incomplete"),
    (lambda lines: lines[:3] + lines[2:], "are damaged"),
    (lambda lines: lines[:3] + [":parse 1"], "were cut short"),
    (lambda lines: [":tables v3 10"] + lines[1:], "need newer firmware"),
    (lambda lines: lines[1:], "lack their first line"),
    (lambda lines: [":tables v1 999999999"] + lines[1:], "are too large"),
    (with_a_bad_index, "are damaged"),
]


@pytest.mark.parametrize("console", ["microbit", "host"], indirect=True)
def test_a_bad_paste_gets_one_error_and_changes_nothing(thimble, console):
    console.paste(thimble("pack", CALC).stdout)
    used = console.ask(":mem")[0].split(" of ")[0]
    lines = thimble("pack", EXAMPLES / "json/json.grammar").stdout.splitlines()
    for damage, cause in DAMAGE:
        [error] = errors(console.paste("\n".join(damage(lines))))
        assert error.startswith(f"error: the pasted tables {cause}")
        assert console.ask(":parse 1+2") == ["accepted"]
    assert console.ask(":mem")[0].split(" of ")[0] == used
