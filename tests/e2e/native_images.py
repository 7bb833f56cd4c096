"""Builds and runs the images in native/, which hold the core of a board's firmware and no more."""
import re
import struct
import subprocess
import zlib

from paths import BUILD, ROOT
from terminal import ALL_BOARDS

HERE = ROOT / "tests/e2e/native"

# For each of QEMU's machines: the processor, its flash and its RAM. The last is no board's, and
# gets a core that is built here, with an FPU and the soft ABI.
MACHINES = {"microbit": ("cortex-m0", 0, 0x20000000, 16 * 1024),
            "mps2-an385": ("cortex-m3", 0, 0x20000000, 128 * 1024),
            "mps2-an386": ("cortex-m4 -mfloat-abi=hard", 0, 0x20000000, 128 * 1024),
            "mps2-an505": ("cortex-m33 -mfloat-abi=hard", 0x10000000, 0x38000000, 128 * 1024),
            "mps2-an500": ("cortex-m7 -mfloat-abi=softfp", 0, 0x20000000, 128 * 1024)}
PLAYER_LAYERS = ["base", "module", "runtime", "library", "vm", "thumb"]


class Image:
    """One of the mains in native/, for a machine."""

    def __init__(self, folder, machine, main):
        self.folder, self.machine = folder, machine
        cpu, flash, ram, size = MACHINES[machine]
        self.gcc = ["arm-none-eabi-gcc", *f"-mcpu={cpu}".split(), "-mthumb", "-fno-lto"]
        self.layout = [f"-Wl,--defsym=FLASH_START={flash},--defsym=RAM_START={ram}",
                       f"-Wl,--defsym=RAM_SIZE={size}", f"-T{HERE}/bare.ld"]
        objects = [BUILD / machine / "full" / path.relative_to(ROOT).with_suffix(".o")
                   for path in ROOT.glob("core/*/*.[cS]")]
        if machine not in ALL_BOARDS:
            objects = ["player.o"]
            self.call(*self.gcc, "-Og", "-ffunction-sections", "-DTH_THUMB2_CORE", f"-I{ROOT}/core",
                      "-r", "-nostdlib", "-o", *objects, *(
                          path for layer in PLAYER_LAYERS
                          for path in ROOT.glob(f"core/{layer}/*.[cS]")))
        self.call("arm-none-eabi-ar", "qcs", "core.a", *objects)
        self.call(*self.gcc, "-Os", "-Wall", "-Wextra", "-Werror", f"-I{ROOT}/core",
                  f"-I{ROOT}/board", f"-I{BUILD}/generated", "-r", "-nostdlib", HERE / "bare.c",
                  HERE / main, "-o", "main.o")

    def call(self, *command):
        subprocess.run(command, cwd=self.folder, check=True)

    def run(self, modules):
        """The lines that it prints, with these modules in its flash."""
        (self.folder / "modules.bin").write_bytes(b"".join(
            struct.pack("<I", len(each)) + each + bytes(-len(each) % 4)
            for each in [*modules, b""]))
        (self.folder / "modules.s").write_text(
            '.section .rodata\n.balign 4\n.global bare_modules\n'
            'bare_modules: .incbin "modules.bin"\n')
        self.call(*self.gcc, "-nostartfiles", "--specs=nano.specs", "-Wl,--gc-sections",
                  *self.layout, "main.o", "modules.s", "core.a", "-o", "image.elf")
        result = subprocess.run(
            ["qemu-system-arm", "-M", self.machine, "-kernel", self.folder / "image.elf",
             "-display", "none", "-monitor", "none", "-serial", "none", "-semihosting",
             "-icount", "shift=0,sleep=off"],
            stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=60)
        return result.stderr.splitlines()


def module_of(folder, text, *options):
    """What `thimble build` makes of Prog, or of stack code."""
    source = folder / ("a.prog" if text.startswith("prog") else "a.sm")
    source.write_text(text)
    subprocess.run([BUILD / "thimble", "build", source, "-o", folder / "a.thm", *options],
                   check=True)
    return (folder / "a.thm").read_bytes()


def module_with_calls_ahead(folder, text):
    """In this Prog, `ahead_f(...)` calls a later function f, which the compiler would refuse.

    So it calls one stand-in, and then another. Where the two modules differ, f's number goes."""
    headings = dict(re.findall(r"function (\w+)(\(.*?\))", text))
    names = sorted(set(re.findall(r"ahead_(\w+)", text)))
    stand_ins = "".join(f" function {copy}_{name}{headings[name]} begin end"
                        for copy in ("ahead", "other") for name in names)
    first, second = (module_of(folder, f"prog{stand_ins}{text[4:].replace('ahead_', copy)}")
                     for copy in ("ahead_", "other_"))
    checked = bytes(x if x == y else 2 * len(names) + list(headings).index(names[x])
                    for x, y in zip(first[8:], second[8:]))
    return first[:4] + struct.pack("<I", zlib.crc32(checked)) + checked
