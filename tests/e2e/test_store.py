"""Programs that survive a reset. tests/unit/test_store.c cuts the power."""
import struct

import pytest

from paths import ROOT
from terminal import Board, image

STORES = {"mps2-an385": 0x21000000, "microbit": 0x3C000}
VERSION_1 = (ROOT / "tests/fixtures/store-v1.bin").read_bytes()
VERSION_2 = (ROOT / "tests/fixtures/store-v2.bin").read_bytes()
PROGRAM = "prog\ninteger a.\nbegin\n\ta := 6; write a * 7; // é\nend"


@pytest.fixture(params=STORES)
def boot(request, tmp_path):
    """Starts a board that has a store, with these bytes in it."""
    boards = []

    def start(contents=b""):
        (tmp_path / "store").write_bytes(contents)
        loader = f"loader,file={tmp_path}/store,addr={STORES[request.param]},force-raw=on"
        board = Board(request.param, image(request.param, "faulty"),
                      ["-device", loader] if contents else [])
        boards.append(board)
        board.at_start = board.expect().split("\n")[1:-1]
        return board
    yield start
    for board in boards:
        board.__exit__()


def test_save_load_and_autorun(boot):
    board = boot()
    assert board.at_start == []
    assert board.ask(":load\n:autorun on") == ["error: the store is blank: nothing is saved"] * 2
    listing = board.ask(PROGRAM + "\n:list")[1:]
    assert board.ask(":save") == [f"saved {len(PROGRAM.encode()) + 1} bytes"]
    assert board.ask(":reset")[1:] == []
    assert board.ask(":load\n:list")[1:] == listing and "undeclared" in board.ask("a")[0]
    assert board.ask(":run\n:autorun on\n:reset\na")[1::2] == ["autorun is on", "42"]
    for number in range(3):
        board.ask(f"prog begin write {number} end\n:save")
        board.monitor("system_reset")
        assert board.expect().endswith(f"\n{number}\n> ")
    board.ask(":autorun off")
    assert board.ask(":reset")[1:] == []


def test_a_store_of_version_1_opens(boot):
    board = boot(VERSION_1)
    assert board.at_start == ["42"]
    assert [line[5:] for line in board.ask(":list")] == PROGRAM.split("\n")


def test_a_store_of_version_2_runs_its_module_where_it_lies(boot):
    board = boot(VERSION_2)
    assert board.at_start == ["is 42"]
    for engine in ("direct", "interpreter", "native"):
        assert board.ask(f":engine {engine}\n:run") == ["is 42"]
        for command in (":save", ":save", ":autorun off", ":autorun on"):
            assert board.ask(f"{command}\ntwice(a)")[1:] == ["42"]
    assert board.ask("prog begin x end\n:save\n:save\ntwice(a)")[-1] == "42"
    assert board.ask(":load\n:list")[1] == "  1  prog begin x end"


def test_a_saved_module_comes_back_after_a_reset(boot, thimble, tmp_path):
    (tmp_path / "script.prog").write_text(PROGRAM)
    board = boot()
    assert board.paste(thimble("build", "script.prog", "--format", "console").stdout) == ["42"]
    assert board.ask(":save")[0].startswith("saved") and board.ask(":reset")[1:] == []
    assert board.ask(":load")[0].startswith("loaded") and "undeclared" in board.ask("a")[0]
    assert board.ask(":list") == ["error: the last program is a module, which has no text"]
    assert board.ask(":autorun on\n:save\n:run\na")[2:] == ["42", "6"]
    assert board.ask(":reset")[1:] == ["42"]


def test_damage_is_named_and_never_run(boot):
    board = boot(VERSION_1.replace(b"* 7", b"* 8"))
    message = ["error: the store is damaged; :save overwrites it"]
    assert board.at_start == board.ask(":load") == board.ask(":autorun on") == message
    assert board.ask("prog begin end\n:save\n:load")[-1].startswith("loaded 15 bytes")


def test_a_newer_version_is_kept_unless_forced(boot):
    board = boot(VERSION_1[:4] + struct.pack("<I", 3) + VERSION_1[8:])
    assert "version 3, newer" in board.at_start[0]
    assert board.ask(":load") == board.ask("prog begin end\n:save") == board.at_start
    assert board.ask(":save force\n:load")[-1].startswith("loaded 15 bytes")


@pytest.mark.parametrize("command", ["while 1 do endwhile", "while 1 do getc() endwhile"])
def test_ctrl_c_reaches_the_prompt_from_a_saved_loop(boot, command):
    board = boot()
    board.ask(f"prog begin end\n:edit 1 prog begin write 1; {command} end\n:save\n:autorun on")
    board.send(":reset\r")
    board.expect("\n1\n")
    assert "interrupted" in board.cancel()
    assert board.ask(":autorun off") == ["autorun is off"]


def test_autorun_is_skipped_after_a_fault(boot):
    board = boot()
    board.ask("prog begin end\n:edit 1 prog begin crash(0) end\n:save\n:autorun on")
    printed = board.ask(":reset")
    assert printed.count("error: CPU fault") == 1
    assert printed[-1] == "note: autorun is skipped after a fault"


def test_a_program_larger_than_the_store_is_refused():
    with Board("microbit") as board:
        board.expect()
        board.paste("prog begin\n" + f"// {'x' * 96}\n" * 85 + "end")
        assert board.ask(":save") == ["error: the program has 8515 bytes, and the store holds 8168"]


def test_a_board_without_a_store_says_so():
    with Board("lm3s6965evb") as board:
        board.expect()
        for line in board.ask("prog begin end\n:save\n:load\n:autorun on"):
            assert line.startswith("error: there is no store here")
        assert board.raw.count(b"no store") == 3
