"""Modules at the console. tests/unit/test_console_firmware.c follows them around the store."""
import re
import struct
import zlib

import pytest

from terminal import Board

PROGRAM = """prog
const LIMIT = 3.
integer total, row[LIMIT].
function twice(value)
begin
  write "twice";
  return 2 * value;
end
function share(parts)
begin
  return total / parts;
end
begin
  total := total + twice(21);
  write total;
end
"""
PRINTED = ["twice", "42"]
OLD = "prog integer old. begin old := 7 end"
SMALL_AND_HOST = pytest.mark.parametrize("console", ["microbit", "host"], indirect=True)


@pytest.fixture
def build(thimble, tmp_path):
    """The lines to paste for a program."""
    def lines(text, *options):
        (tmp_path / "script.prog").write_text(text)
        result = thimble("build", "script.prog", "--format", "console", *options)
        assert result.returncode == 0, result.stderr
        return result.stdout
    return lines


def image_in(lines):
    return bytes.fromhex("".join(re.findall(r"^:module (\w+)$", lines, re.M)))


def lines_for(image):
    return "\n".join([f":module v1 {len(image)}",
                      *(":module " + image[at:at + 32].hex().upper()
                        for at in range(0, len(image), 32)),
                      f":module crc {zlib.crc32(image):08X}"])


def used(console):
    return int(console.ask(":mem")[0].split()[1])


def test_a_module_is_the_last_program(console, build):
    at_first = used(console)
    console.ask(OLD)
    assert console.paste(build(PROGRAM)) == PRINTED
    assert "undeclared" in console.ask("old")[0]
    size = len(image_in(build(PROGRAM)))
    assert console.ask(":module") == [f"{size} bytes of a module are loaded"]
    assert console.ask("function more() begin return share(2) + LIMIT end\nmore()") == ["24"]
    assert console.ask("share(0)") == ["11: error: division by zero"]
    for engine in ["direct", "interpreter"] + ["native"] * isinstance(console, Board):
        assert console.ask(f":engine {engine}\n:run\ntwice(total)") == PRINTED + ["twice", "84"]
    assert re.fullmatch(r"\d+\.\d{3} ms", console.ask(":time")[0])
    assert [" ".join(line.split()) for line in console.ask(":symbols")] == [
        "LIMIT const = 3", "total integer, variable 0 = 42", "row integer[3]",
        "twice function of 1 parameter", "value integer, local 0",
        "share function of 1 parameter", "parts integer, local 0"]
    for command in (":list", ":edit 1 x", ":tokens"):
        assert console.ask(command) == ["error: the last program is a module, which has no text"]
    console.send("write sha\t")
    console.expect("share")
    console.ask("\x15")
    assert re.search(r"\[42\] +\d+ : write 0", "".join(console.ask(":trace on\n:run\n:trace off")))
    console.ask(":new")
    assert used(console) == at_first and console.ask(":run")[0].startswith("error: there is no")


@SMALL_AND_HOST
def test_its_code_is_that_of_its_text(console, build):
    console.paste(PROGRAM)
    code = console.ask(":code")
    console.paste(build(PROGRAM, "-O0", "--strip"))
    assert console.ask(":code") == code and console.ask("total") == ["42"]
    assert console.ask(OLD + "\n:list") == ["  1  " + OLD]


@SMALL_AND_HOST
def test_blank_lines_do_not_break_a_paste(console, build):
    assert console.paste(build(PROGRAM).replace("\n", "\n\n \n")) == PRINTED


def resealed(image):
    return image[:4] + struct.pack("<I", zlib.crc32(image[8:])) + image[8:]


def bad_pastes(build, tmp_path):
    lines = build(PROGRAM).splitlines()
    image = image_in(build(PROGRAM))
    for spoiled, cause in [
            (lines[:2] + [lines[2][:20] + "?" + lines[2][21:]] + lines[3:], "is damaged"),
            (lines[:1] + [lines[2], lines[1]] + lines[3:], "is damaged"),
            (lines[:3] + lines[2:], "is damaged"),
            (lines[:2] + lines[3:], "is incomplete"),
            (lines[:2] + [lines[2][1:]] + lines[3:], "was cut short, or is damaged"),
            (lines[:2] + [":mem"] + lines[2:], "was cut short, or is damaged"),
            (lines[:2] + [":tables v1 0", ":tables crc 00000000"], "was cut short;"),
            (lines[:2] + [" " * 5000] + lines[2:], "was cut short, or is damaged"),
            (lines[1:], "lacks its first line"),
            ([":module v3 10"] + lines[1:], "needs newer firmware"),
            ([":module v1 999999999"] + lines[1:],
             "is too large for the free memory beside the old program, which :new forgets")]:
        yield "\n".join(spoiled), "the pasted module " + cause
    yield lines_for(image[:-1]), "the module is cut short"
    yield lines_for(b""), "the module is cut short"
    yield lines_for(image[:-1] + b"?"), "the module is damaged"
    yield lines_for(image[:3] + b"\3" + image[4:]), "the module is of a newer version"
    yield lines_for(resealed(image[:-1] + b"\a")), "the module's names are damaged"
    for declaration, cause in [("dac(channel)", "'dac', which is missing"),
                               ("sleep(real time)", "which has another signature")]:
        (tmp_path / "imports").write_text(f"function {declaration}.\n")
        yield build(f"prog begin {declaration.split('(')[0]}(1) end", "--imports", "imports"), cause


@SMALL_AND_HOST
def test_a_bad_module_gets_a_named_error_and_changes_nothing(console, build, tmp_path):
    pastes = list(bad_pastes(build, tmp_path))
    for old in (OLD, build(OLD)):
        console.paste(old)
        before = used(console), console.ask(":list")
        for text, cause in pastes:
            errors = [line for line in console.paste(text) if "error: " in line]
            assert cause in errors[0] and len(errors) == 1 + (":tables" in text or "  " in text)
            assert console.ask("old") == ["7"]
            assert (used(console), console.ask(":list")) == before
        assert console.ask("old := 0\n:run\nold") == ["7"]


@SMALL_AND_HOST
def test_ctrl_c_ends_a_paste(console, build):
    console.ask("\n".join(build(PROGRAM).splitlines()[:2]))
    assert "the pasted module was cut short" in console.cancel()
    assert console.ask("6 * 7") == ["42"] and used(console) == 0


def test_a_module_without_room_loses_nothing(build):
    with Board("microbit") as board:
        board.expect()
        large = build("prog integer row[9000]. begin row[1] := 1; write row[1] end")
        assert board.paste(large) == ["error: out of memory: the arena is full"]
        board.ask(OLD)
        [error] = board.paste(large)
        assert error.startswith("error: out of memory") and ":new" in error
        assert board.ask("old\n:list") == ["7", "  1  " + OLD]


def test_a_large_module_runs_again_and_from_flash_takes_no_arena_for_its_code(build):
    text = ("prog\n" + "".join(f'function step{n}(x) begin if x < 0 then write "{"." * 16}" endif; '
                               f"return x + {n} end\n" for n in range(120))
            + "begin write step119(1) end")
    lines = build(text, "--strip")
    with Board("microbit") as board:
        board.expect()
        board.ask(":engine direct")
        assert board.paste(lines) == board.ask(":run") == ["120"]
        in_arena = used(board)
        assert board.ask(":save") == [f"saved {len(image_in(lines))} bytes"]
        assert in_arena - used(board) >= len(image_in(lines))
        assert board.ask("step7(-1)") == ["." * 16, "6"]
