"""The whole core compiles and links for other processors, and takes the code that each can run."""
import re
import subprocess
from pathlib import Path

import pytest

from paths import BUILD, ROOT
from test_core_rules import LIBRARY

FLAGS = ["-std=c11", "-Wall", "-Wextra", "-Wpedantic", "-Wundef", "-Werror", "-DTH_THUMB2_CORE",
         f"-I{ROOT}/core", f"-I{BUILD}/generated"]
GCC = "arm-none-eabi-gcc -mthumb"

# The only code that depends on the processor, besides what the compiler makes of plain C.
CHOOSING = sorted(ROOT.glob("core/*/*.S")) + [ROOT / "core" / name for name in [
    "base/blocks.c", "base/real_functions.c", "scan/scanner_speed.c", "runtime/direct.c",
    "vm/interpret.c", "vm/thread_operators.c", "thumb/engine.c", "thumb/gate.c"]]
WHOLE = sorted(ROOT.glob("core/*/*.[cS]"))

# What each should get: the assembly interpreter, the native engine, and the FPU.
PROCESSORS = {
    "Cortex-M23": (f"{GCC} -mcpu=cortex-m23", WHOLE, {"native"}),
    "Cortex-M7, double": (f"{GCC} -mcpu=cortex-m7 -mfpu=fpv5-d16 -mfloat-abi=hard", WHOLE,
                          {"assembly", "native", "fpu"}),
    "Cortex-M7, single": (f"{GCC} -mcpu=cortex-m7 -mfpu=fpv5-sp-d16 -mfloat-abi=hard", CHOOSING,
                          {"assembly", "native", "fpu"}),
    "RISC-V": ("clang --target=riscv32-unknown-elf -march=rv32imafc", WHOLE, set()),
    "Arm Linux": ("clang --target=armv7a-linux-gnueabihf -marm", CHOOSING, set()),
    "Arm Linux, Thumb": ("clang --target=armv7a-linux-gnueabihf -mcpu=cortex-a7 -mthumb",
                         CHOOSING, set()),
    "Cortex-M23, clang": ("clang --target=thumbv8m.base-none-eabi", CHOOSING, {"native"}),
    "Cortex-M7, clang": ("clang --target=thumbv7em-none-eabihf -mcpu=cortex-m7", CHOOSING,
                         {"assembly", "native", "fpu"}),
    "Cortex-M7, no FPU": (f"{GCC} -mcpu=cortex-m7", CHOOSING, {"assembly", "native"}),
    "Cortex-M55": (f"{GCC} -mcpu=cortex-m55 -mfloat-abi=hard", CHOOSING,
                   {"assembly", "native", "fpu"}),
    "Cortex-M4F, told not to": (f"{GCC} -mcpu=cortex-m4 -mfloat-abi=hard -DTH_FPU=0", CHOOSING,
                                {"assembly", "native"}),
    "Cortex-M3, told to": (f"{GCC} -mcpu=cortex-m3 -DTH_FPU=1", CHOOSING, {"assembly", "native"}),
    "Cortex-R5": (f"{GCC} -mcpu=cortex-r5 -mfloat-abi=hard", CHOOSING, set())}


def output_of(*command, **options):
    return subprocess.check_output(command, text=True, **options)


def c_library():
    """Of newlib the core needs only <string.h>, which will do for any 32-bit processor."""
    listed = output_of("arm-none-eabi-gcc", "-M", "-xc", "-", input="#include <string.h>")
    return Path(re.search(r"\S+/string\.h", listed)[0]).parent


@pytest.mark.parametrize("name", PROCESSORS)
def test_the_core_builds_with_the_code_that_the_processor_can_run(tmp_path, name):
    command, sources, wanted = PROCESSORS[name]
    headers = ["-ffreestanding", "-nostdlibinc", f"-idirafter{c_library()}",
               "-Wno-overlength-strings"] * ("clang" in command)
    for folder in {path.parent for path in sources}:  # some files share a name
        (tmp_path / folder.name).mkdir()
        for files, level in ((CHOOSING, "-Os"), (set(sources) - set(CHOOSING), "-O0")):
            if chosen := [path for path in files if path.parent == folder]:
                subprocess.run([*command.split(), *FLAGS, *headers, level, "-c", *chosen],
                               cwd=tmp_path / folder.name, check=True)
    linked = tmp_path / "core.elf"
    subprocess.run(["ld.lld", "-r", *tmp_path.glob("*/*.o"), "-o", linked], check=True)
    symbols = [line.split()[-2:] for line in output_of("nm", linked).splitlines()]
    defined = {symbol for kind, symbol in symbols if kind != "U"}
    found = {feature for feature, symbol in [("assembly", "th_handler_offsets"),
                                             ("native", "th_native_enter")] if symbol in defined}
    if "riscv" not in command and "fpscr" in output_of("arm-none-eabi-objdump", "-d", linked):
        found.add("fpu")
    assert found == wanted and "th_interpret" in defined
    if sources is WHOLE:
        missing = {symbol for kind, symbol in symbols if kind == "U"}
        assert {each for each in missing if not LIBRARY.fullmatch(each)
                and not re.fullmatch(r"th_lang_\w+|__\w+di3|_GLOBAL_OFFSET_TABLE_", each)} == set()


def test_one_header_asks_the_compiler_about_the_processor():
    asking = [path.name for path in ROOT.glob("core/**/*.[chS]")
              if re.search(r"__(ARM|arm|thumb|riscv)", path.read_text())]
    assert asking == ["cpu.h"]
