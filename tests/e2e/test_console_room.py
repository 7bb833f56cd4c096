"""The console where memory is short."""
import re
import sys

import pytest

from paths import ROOT
from terminal import Board, image

sys.path.append(str(ROOT / "tests/bench"))
from console_room import SHAPES, longest_within  # noqa: E402

STORE_CAPACITY = 8168
DIRECT = "note: no room for threaded code, so this runs direct"
TOGETHER = "; the old and new programs do not fit together, and :new forgets the old"


def largest_saved(shape):
    return SHAPES[shape](longest_within(SHAPES[shape], STORE_CAPACITY))


def answers(lines):
    return [line for line in lines if line != DIRECT]


def fill(board):
    """Leaves only the room that is kept for a short command."""
    board.ask("integer kept; kept := 7")
    most = re.search(r"array of (\d+)", board.ask("byte rest[99999]")[0])[1]
    assert answers(board.ask(f"byte rest[{most}]")) == []


def takes_a_short_command(board):
    return answers(board.ask("kept := kept + 1; write kept - 1; kept := 7")) == ["7"]


@pytest.mark.parametrize("shape", SHAPES)
def test_the_microbit_takes_as_much_as_its_store_holds(microbit, shape):
    text, result = largest_saved(shape)
    assert len(text) > 7900
    assert answers(microbit.paste(text)) == answers(microbit.ask(":run")) == [str(result)]
    assert microbit.ask(":save") == [f"saved {len(text)} bytes"]
    microbit.ask(":reset")
    assert answers(microbit.ask(":load\n:run\n:run"))[1:] == [str(result)] * 2
    assert [line[5:] for line in microbit.ask(":list")] == text.splitlines()


def test_code_that_has_no_room_twice_is_listed_as_it_is_loaded(microbit):
    text, result = largest_saved("functions")
    microbit.paste(text)
    note, *code = microbit.ask(":code")
    assert note.startswith("note: no room for it twice")
    assert sum(": function " in line for line in code) == text.count("function")
    assert answers(microbit.ask("total")) == [str(result)]


def test_run_forgets_the_names_only_to_make_room(microbit):
    text, result = largest_saved("functions")
    microbit.paste(text)
    assert "too large" in microbit.ask(":edit 2 integer total, row[99999].\n:run")[0]
    assert answers(microbit.ask("total")) == [str(result)]
    last_line = len(text.splitlines())
    assert microbit.ask(f":edit 2 integer total.\n:edit {last_line} x end\n:run")[:2] == [
        "note: the earlier names were forgotten, to make room",
        f"{last_line}:1: error: 'x' is undeclared"]
    assert answers(microbit.ask(f":edit {last_line} end\n:run")) == [str(result)]


def test_programs_that_do_not_fit_together_name_new(microbit):
    text, result = largest_saved("functions")
    microbit.paste(text)
    [error] = [line for line in microbit.paste(text) if "error" in line]
    assert error.endswith("error: out of memory: the arena is full" + TOGETHER)
    assert answers(microbit.ask("total\n:new")) == answers(microbit.paste(text)) == [str(result)]
    microbit.ask(":new")
    [error] = [line for line in microbit.paste(SHAPES["functions"](300).text) if "error" in line]
    assert error.endswith("error: out of memory: the arena is full")


def test_a_program_that_compiles_and_cannot_load_replaces_nothing(microbit):
    microbit.ask("prog integer old. begin old := 7 end")
    most = int(re.search(r"array of (\d+)", microbit.ask("byte rest[99999]")[0])[1])
    text = f"prog byte rest[{most - 400}].\nbegin\n" + "write 1;\n" * 150 + "end"
    assert microbit.paste(text)[0] == "error: out of memory: the arena is full"
    assert microbit.ask("old") == ["7"]
    microbit.ask(":new")  # which would have been no help
    assert microbit.paste(text)[0] == "error: out of memory: the arena is full"


def test_the_minimal_profile_says_what_makes_room():
    with Board("microbit", image("microbit", "thimble-min")) as board:
        board.expect()
        text = "prog\n" + "".join(f"function f{n}() begin return {n} end\n" for n in range(999))
        [error] = board.paste(text + "begin end")
        assert error.endswith("error: out of memory: the arena is full")
        lines = int(error.split(":")[0])
        text = "".join(text.splitlines(True)[:lines * 6 // 10]) + "begin write f1() end"
        assert board.paste(text) == ["1"]
        assert board.paste(text)[0].endswith("is full; 'prog begin end' empties it")
        assert board.ask("prog begin end") == [] and board.paste(text) == ["1"]


def test_edit_leaves_room_for_a_short_command(microbit):
    microbit.paste("prog begin\n" + ";\n" * 40 + "end")
    fill(microbit)
    printed = microbit.ask("\n".join(f":edit {line} // a longer line" for line in range(2, 42)))
    assert set(printed) == {"error: out of memory: the arena is full"}
    assert takes_a_short_command(microbit)


def test_load_and_failed_text_leave_room_for_a_short_command(microbit):
    for size in range(100, 260, 20):
        comment = "//" + "x" * (size - 30)
        microbit.ask(f":new\nprog {comment}\nbegin end\n:save\n:new")
        fill(microbit)
        assert microbit.ask(":load") == ["error: out of memory: the arena has no room for the "
                                         "saved program beside the old one, which :new forgets"]
        assert "error" in microbit.paste(f"prog begin\nx; {comment}\nend")[0]
        assert microbit.ask(":list")[0].startswith("error: there is no program")
        assert takes_a_short_command(microbit)


def test_tables_leave_room_for_a_short_command(microbit, thimble):
    fill(microbit)
    lines = thimble("pack", "--regex", "(a|b)*abb[c-f]x(one|two|three|four)").stdout
    [error] = answers(microbit.paste(lines))
    assert "too large for the free memory" in error
    assert takes_a_short_command(microbit)


@pytest.mark.parametrize("engine, code", [("interpreter", "threaded"), ("native", "native")])
def test_what_does_not_fit_its_engine_runs_direct_with_a_note(microbit, engine, code):
    text, result = SHAPES["main"](55)
    microbit.ask(":engine direct")
    assert microbit.paste(text) == [str(result)]
    assert microbit.ask(f":engine {engine}\n:run\n:engine") == [
        f"note: no room for {code} code, so this runs direct", str(result), engine]
    assert microbit.ask("prog begin write 1 end") == ["1"]
