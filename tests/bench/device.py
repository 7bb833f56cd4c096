"""Runs a benchmark image under QEMU's instruction counter."""
import subprocess
from collections.abc import Sequence
from pathlib import Path


def qemu_command(image: Path, board: str = "mps2-an385", shift: int = 0) -> list[str]:
    """An instruction takes 2**shift nanoseconds of the board's time."""
    return ["qemu-system-arm", "-M", board, "-kernel", str(image), "-display", "none", "-monitor",
            "none", "-serial", "stdio", "-no-reboot", "-icount", f"shift={shift},sleep=off"]


def read_reports(image: Path, output: str) -> dict[str, int]:
    """The values that the image printed with bench_report, by NAME.DETAIL, in their order."""
    if "error" in output:
        raise SystemExit(f"{image} failed:\n{output}")
    return {name: int(value) for name, value in map(str.split, output.splitlines())}


def run_image(image: Path, board: str = "mps2-an385",
              options: Sequence[str] = ()) -> dict[str, int]:
    return read_reports(image, subprocess.check_output(
        [*qemu_command(image, board), *options], stdin=subprocess.DEVNULL, text=True, timeout=300))


def type_at_console(image: Path, text: str, shift: int = 0) -> str:
    """What a console's image prints until it quits, without XON and XOFF."""
    output = subprocess.check_output(qemu_command(image, shift=shift), input=text + ":quit\n",
                                     text=True, timeout=300)
    return output.replace("\x11", "").replace("\x13", "")


def require(condition: bool, failure: str) -> None:
    if not condition:
        raise SystemExit(f"bench: {failure}")
