"""Firmware and boards that others write: C++, their own folder, and what they need not link."""
import re
import subprocess

import pytest

from installed import shell
from paths import BUILD, EXAMPLES, ROOT
from terminal import image
from test_make import symbols_of
from wired_board import WiredBoard

CONSTRUCTORS = ROOT / "tests/e2e/constructors.cpp"


def make_firmware(folder, settings, goal=""):
    (folder / "Makefile").write_text(f"NAME := own\nREGEX := a\nTOOL := {BUILD}/thimble\n"
                                     f"{settings}\ninclude $(THIMBLE)/startup/application.mk\n")
    return shell(f"make -s OUT=. {goal}", folder)


@pytest.mark.parametrize("board, optimize", [("microbit", "-Os -flto"), ("mps2-an505", "-O2"),
                                             ("lm3s6965evb", "-Os")])
def test_constructors_run_in_order_and_no_driver_is_linked_unasked(board, optimize, tmp_path):
    printed = make_firmware(tmp_path, f"THIMBLE := {ROOT}\nBOARD := {board}\n"
                                      f"OPTIMIZE := {optimize}\nSOURCES := {CONSTRUCTORS}", "run")
    assert printed.endswith("\nabcded\n")
    symbols = symbols_of(tmp_path / "own.elf")
    assert not [name for name in symbols if name.startswith(("driver_", "chip_port", "board_dev"))]
    assert ("startup_more_vectors" in symbols) == (board == "mps2-an505")


@pytest.mark.parametrize("cpu, features", [("cortex-m0plus", ""), ("cortex-m23", ""),
                                           ("cortex-m33", "TH_THUMB2_CORE"),
                                           ("cortex-m7", "TH_THUMB2_CORE")])
def test_a_board_that_names_only_its_processor(cpu, features, tmp_path):
    (tmp_path / "board/own").mkdir(parents=True)
    (tmp_path / "board/own/board.mk").write_text(f"CPU.own := {cpu}\n")
    (tmp_path / "Makefile").write_text(f"include {ROOT}/startup/device.mk\n"
                                       "all: ; @echo $(FEATURES.own)\n")
    assert shell("make -s", tmp_path).strip() == features
    if cpu == "cortex-m23":
        shell(f"arm-none-eabi-gcc -mcpu={cpu} -mthumb -Os -Wall -Werror -I{ROOT}/core "
              f"-I{ROOT}/board -c {ROOT}/startup/*.c {ROOT}/board/cortex_m/*.c", tmp_path)


def test_a_folder_with_no_devices_still_has_a_console(tmp_path):
    """The fixture is a whole board, written for the first board.h and chip.h."""
    name = "mps2-an385"
    linked = re.findall(r"^LOAD (\S+/full/\S+)", image(name).with_suffix(".map").read_text(), re.M)
    objects = [path for path in linked if f"/board/{name}/" not in path]
    subprocess.run(["arm-none-eabi-gcc", "-mcpu=cortex-m3", "-mthumb", "-Os", "-Wall", "-Werror",
                    "-Iboard", "tests/fixtures/board-v1.c", *objects, "-nostartfiles",
                    "--specs=nano.specs", "-Wl,--gc-sections", "-Llinker", f"-T{name}.ld", "-o",
                    tmp_path / "own.elf"], cwd=ROOT, check=True)
    with WiredBoard(name, elf=tmp_path / "own.elf") as board:
        board.name = "my-board"
        board.expect()
        assert board.paste((EXAMPLES / "base.prog").read_text() + "3") == ["10", "45"]
        assert board.ask('sleep(300); uart_write(0, "raw\\r\\n");') == ["raw"]
        assert board.refusal("uart_open(1, 9600)") == "no such port"
        assert board.refusal('i2c_write(9, "")') == "no I2C bus"
        assert "outside the ranges" in board.refusal("peek(0x40001000)")
        board.send('function f() begin write "ri", "ng" end after(1, f);\r')
        board.expect("ring\n")
