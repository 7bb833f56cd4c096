"""The scanner's loops as the boards run them."""
import re
import subprocess

import pytest

from paths import BUILD, ROOT
from terminal import Board


@pytest.mark.parametrize("name", ["mps2-an385", "microbit"])
def test_any_split_gives_the_same_in_both_layouts(name):
    with Board(name, BUILD / "bench" / name / "scan_splits.elf") as board:
        differences, events = map(int, re.findall(r"\d+", board.expect(r"events\n"))[:2])
    assert differences == 0 and events > 100000


@pytest.mark.parametrize("flags", ["-O2 -ffixed-r9 -fno-omit-frame-pointer",
                                   "-Os -fPIC -msingle-pic-base -mpic-register=r10"])
def test_the_assembly_compiles_with_registers_reserved(flags, tmp_path):
    subprocess.run(["arm-none-eabi-gcc", "-mcpu=cortex-m33", "-mthumb", *flags.split(), "-Icore",
                    "-c", "core/scan/scanner_speed.c", "-o", tmp_path / "scanner.o"], cwd=ROOT,
                   check=True)
