"""Functions that are typed at the prompt are part of the last program."""
import re

import pytest

from terminal import Board

ON_ONE_BOARD = pytest.mark.parametrize("console", ["host", "microbit"], indirect=True)
LACKING = "note: it lacks functions that were typed at the prompt, since "


@pytest.fixture
def microbit():
    with Board("microbit") as board:
        board.expect()
        yield board


def listing(console):
    return [line[5:] for line in console.ask(":list")]


def used(console):
    return int(console.ask(":mem")[0].split()[1])


@ON_ONE_BOARD
def test_they_are_listed_with_what_they_need_and_what_was_left_out(console):
    console.ask("integer unused, done, y; unused := 3\n"
                "const SIZE = (4); const LAST = SIZE - 1; byte row[LAST + 1] // of bytes")
    assert console.ask(":list")[0].startswith("error: there is no program")
    assert console.ask("function f(x) // doubles\ninteger y\nbegin\n  y := x * 2  // é\n\n"
                       "  row[0] := y\n  return y + done\n"
                       "end f(2); real function g() begin return f(1) end // last\n") == []
    text = ["prog", "integer done.", "const SIZE = (4);", "const LAST = SIZE - 1;",
            "byte row[LAST + 1]. // of bytes", "function f(x) // doubles", "integer y.", "begin",
            "  y := x * 2;  // é", "", "  row[0] := y;", "  return y + done", "end",
            "real function g() begin return f(1) end // last", "begin", "end"]
    assert listing(console) == text
    console.ask("function h() begin return unused end")
    assert listing(console) == text[:-2] + [
        "integer unused.", "function h() begin return unused end", "begin", "end"]
    assert console.ask("h()\n:run\nh()\ng()") == ["3", "0", "2"]
    assert "undeclared" in console.ask("y")[0]


@ON_ONE_BOARD
def test_they_go_before_the_main_block(console):
    console.ask("prog integer a.\n// main\n  begin a := 2 end\nfunction f() begin return a end")
    assert listing(console) == ["prog integer a.", "function f() begin return a end", "// main",
                                "  begin a := 2 end"]
    console.ask("prog integer a.begin a := 2 end\nfunction f() begin return a end")
    assert console.ask(":edit 3 begin a := 5; write f() end\n:run") == ["5"]
    assert console.ask("prog begin end\n:list") == ["  1  prog begin end"]


@ON_ONE_BOARD
def test_what_fails_or_is_dropped_leaves_no_text(console):
    before = used(console)
    console.ask("function f() begin return nope end\nfunction g()\nbegin\nwrite 1\nwrite 2")
    console.cancel()
    assert used(console) == before
    assert console.ask("function f() begin end; write 1 / 0") == ["1: error: division by zero"]
    assert listing(console) == ["prog", "function f() begin end", "begin", "end"]
    assert console.ask("integer a\n:new") == [] and used(console) == before


def test_they_come_back_after_a_reset(microbit):
    microbit.ask("integer count, spare, other\nfunction next()\nbegin\ncount := count + 1\n"
                 "return count\nend\nnext()")
    saved, note = microbit.ask(":save")
    assert saved == f"saved {sum(len(line) + 1 for line in listing(microbit))} bytes"
    assert note == "note: not saved, since no typed function uses them: spare, other"
    assert microbit.ask(":autorun on\n:reset\nnext()\nnext()")[2:] == ["1", "2"]
    microbit.ask("function skip() begin next(); return next() end\n:save")
    assert microbit.ask(":reset\nskip()")[1:] == ["2"]


def test_a_text_that_is_not_loaded_takes_them_too(microbit):
    microbit.ask("prog function f() begin return 1 end begin write f() end\n:save\n:new\n:load")
    assert microbit.ask("function f() begin return 2 end\n:run") == ["2"]
    microbit.ask("prog\nbegin\nwrite g()\nend")
    assert microbit.ask("function g() begin return 3 end\n:run") == ["3"]


def test_save_refuses_what_no_longer_compiles(microbit):
    microbit.ask("prog begin write max(1, 2) end\n:save")
    microbit.ask("integer max\nfunction f() begin max := 1 end")
    printed = microbit.ask(":save")
    assert printed[0] == "4:13: error: 'max' is not a function"
    assert printed[3].startswith("error: not saved: ")
    assert microbit.ask(":load\n:run")[2:] == ["2"]
    microbit.ask("integer max\nfunction f() begin max := 1 end")
    assert microbit.ask(":save force")[0].startswith("saved")


def test_it_says_when_the_last_program_cannot_have_them(microbit, thimble):
    microbit.ask("function f() begin return 7 end\nprog begin nope end")
    note = LACKING + "its text took the place of theirs"
    assert microbit.ask(":list\n:save\nf()")[1::2] == [note, note]
    assert microbit.ask("prog begin end\n:list\n:save")[2:] == []
    assert microbit.ask("function f() begin end\n:load")[1:] == [note]
    microbit.paste(thimble("build", "-", "--format", "console", stdin="prog begin end").stdout)
    assert microbit.ask(":save")[1:] == []
    assert microbit.ask("function f() begin end\n:save")[1:] == [
        LACKING + "a module has no text to hold them"]


def test_without_room_for_its_text_a_function_is_refused(microbit):
    microbit.ask(":engine direct")
    most = int(re.search(r"array of (\d+)", microbit.ask("byte rest[99999]")[0])[1])
    microbit.ask(f"byte rest[{most - 1500}]")
    kept = []
    for number in range(30):
        line = f"function f{number}() begin return {number} end // {'x' * 100}"
        printed = microbit.ask(line)
        kept += [] if printed else [line]
        assert not printed or "out of memory" in printed[0]
        assert (microbit.ask(f"f{number}()") == [str(number)]) == (not printed)
    assert 5 < len(kept) < 15 and listing(microbit)[1:-2] == kept
    assert microbit.ask(":save")[0].startswith("note: there is no room to check")
    assert microbit.ask(f":reset\n:load\n:run\nf{len(kept) - 1}()")[2:] == [str(len(kept) - 1)]
