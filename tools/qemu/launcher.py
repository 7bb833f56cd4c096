"""Boots an image in QEMU, with its UART on this terminal or fed from a program file."""
import argparse
import contextlib
import os
import re
import select
import shlex
import signal
import struct
import subprocess
import sys
import termios
import tty
from pathlib import Path
from typing import Iterator, NoReturn, Optional

HOME = Path(__file__).resolve().parents[2]
ELF_MARK = b"\x7fELF"

# startup/reset.c looks for the mark, plus one of the three ways, in the first word of RAM.
USUAL_RAM_START = 0x20000000
LAUNCH_MARK = 0x54484D30
AT_TERMINAL, ON_PIPE, FOR_BATCH = range(3)

END_OF_INPUT = b"\x04"
LEAVE_KEY = b"\x1d"
FLOW_CONTROL = b"\x11\x13"
BATCH_SEPARATOR = b"\x1c"
BATCH_ESCAPE = b"\x10"
STDIN, STDOUT = 0, 1


def fail(cause: str) -> NoReturn:
    print(f"error: {cause}", file=sys.stderr)
    sys.exit(2)


def ram_start(image: str) -> int:
    """Where the image has its section `.kept`, which the linker puts first in RAM."""
    elf = Path(image).read_bytes()
    with contextlib.suppress(struct.error, IndexError):
        table, size, count, names_index = struct.unpack_from("<I10xHHH", elf, 32)
        sections = [struct.unpack_from("<I8xII", elf, table + size * each) for each in range(count)]
        for name, address, _ in sections:
            if elf.startswith(b".kept\0", sections[names_index][2] + name):
                return int(address)
    return USUAL_RAM_START


def qemu_command(board: str, image: str, way: int) -> list[str]:
    mark = LAUNCH_MARK + way
    return ["qemu-system-arm", "-M", board, "-kernel", image, "-display", "none",
            "-monitor", "none", "-chardev", "stdio,id=uart,signal=off", "-serial", "chardev:uart",
            "-semihosting", "-device", f"loader,addr={ram_start(image)},data={mark},data-len=4"]


def added_options(ports: list[str], texts: list[str]) -> list[str]:
    words = [word for port in ports for word in ("-serial", port)]
    for text in texts:
        try:
            words += shlex.split(text)
        except ValueError as error:
            fail(f"cannot split QEMU's options into words: {str(error).lower()}")
    return words


def find_image(board: str, image: Optional[str], images: str) -> str:
    boards = sorted(path.parent.name for path in HOME.glob("board/*/board.mk"))
    if board not in boards:
        fail(f"there is no board '{board}'; there are {', '.join(boards)}")
    path = Path(image or f"{images}/{board}/thimble.elf")
    try:
        with path.open("rb") as file:
            if file.read(len(ELF_MARK)) != ELF_MARK:
                fail(f"{path} is not an ELF file")
    except OSError as error:
        fail(f"cannot open {path}: {error.strerror}"
             + ("" if image else "; 'make' builds the images, and 'make install' installs them"))
    return str(path)


def read_program(tool: str, path: str) -> bytes:
    try:
        plain = subprocess.run([tool, "plain", "--", path], stdout=subprocess.PIPE)
    except OSError as error:
        fail(f"cannot start {tool}: {error.strerror}")
    if plain.returncode != 0:
        sys.exit(2)
    text = plain.stdout
    if re.search(rb"[\x00-\x08\x0e-\x1f]", text):
        fail(f"{path} is not a text file: it holds a control byte")
    if not text.strip():
        fail(f"{path} is empty")
    if path.endswith(".sm"):
        fail(f"{path} is stack code: paste it after :asm, or give it to 'thimble run'")
    return text


@contextlib.contextmanager
def raw_terminal() -> Iterator[None]:
    saved = termios.tcgetattr(STDIN)
    tty.setraw(STDIN, termios.TCSANOW)
    try:
        yield
    finally:
        termios.tcsetattr(STDIN, termios.TCSADRAIN, saved)


def read_input() -> bytes:
    try:
        return os.read(STDIN, 65536)
    except OSError:  # it is not open for reading
        return b""


def escaped(data: bytes) -> bytes:
    """So that a program gets every byte of its input as it is, and none acts as a key."""
    return re.sub(rb"[\x00-\x09\x0b-\x1f]", lambda byte: BATCH_ESCAPE + bytes([byte[0][0] | 0x40]),
                  data)


def without_notices(output: bytes) -> bytes:
    """Before the board starts, QEMU names its new terminals. That belongs on standard error."""
    while notice := re.match(rb"(char device redirected to .*)\n", output):
        print(notice[1].decode(errors="replace"), end="\r\n", file=sys.stderr, flush=True)
        output = output[notice.end():]
    return output


def relay(qemu: subprocess.Popen[bytes], waiting: bytes, way: int) -> int:
    """Passes bytes both ways until QEMU ends. Neither side can block the other."""
    assert qemu.stdin and qemu.stdout
    to_board, from_board = qemu.stdin.fileno(), qemu.stdout.fileno()
    os.set_blocking(to_board, False)
    input_open, has_started = True, False
    while True:
        # A keyboard is always read, so that the leave key works behind any paste.
        reads_input = input_open and (way == AT_TERMINAL or not waiting)
        readable, writable, _ = select.select([from_board] + [STDIN] * reads_input,
                                              [to_board] if waiting else [], [], 0.5)
        if from_board in readable:
            output = os.read(from_board, 65536)
            if not output:
                if qemu.wait() < 0:
                    fail(f"QEMU was ended by a signal: {signal.strsignal(-qemu.returncode)}")
                return qemu.returncode
            output = output if has_started else without_notices(output)
            has_started |= bool(output)
            sys.stdout.buffer.write(output.translate(None, FLOW_CONTROL * (way != FOR_BATCH)))
            sys.stdout.buffer.flush()
        if writable:
            with contextlib.suppress(BrokenPipeError, BlockingIOError):
                waiting = waiting[os.write(to_board, waiting):]
        if STDIN in readable:
            typed = read_input()
            if way == AT_TERMINAL and (LEAVE_KEY in typed or not typed):
                os.write(STDOUT, b"\r\n")
                return 0
            input_open = bool(typed)
            waiting += (escaped(typed) if way == FOR_BATCH else typed) or END_OF_INPUT
        elif not (input_open or readable or waiting):
            waiting = END_OF_INPUT  # again, as a board that restarts forgets it


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("board", nargs="?", default="mps2-an385")
    parser.add_argument("image", nargs="?")
    parser.add_argument("--image", dest="chosen_image", help="the same, as an option")
    parser.add_argument("--images", default="build", help="or else BOARD/thimble.elf from here")
    parser.add_argument("--program", help="run this Prog file, and exit 0 if it ran cleanly")
    parser.add_argument("--tool", default="thimble", help="the command that reads that file")
    parser.add_argument("--gdb", type=int, metavar="PORT", help="wait for gdb on this local port")
    parser.add_argument("--serial", action="append", default=[], metavar="DEVICE",
                        help="connect the next port, from 1 on, as QEMU's -serial does")
    parser.add_argument("--qemu", action="append", default=[], metavar="OPTIONS",
                        help="more options for QEMU, split into words as by a shell")
    options = parser.parse_args()
    options.image = find_image(options.board, options.image or options.chosen_image, options.images)

    try:
        os.fstat(STDIN)
    except OSError:  # it is closed, and a pipe must not take its number
        os.open(os.devnull, os.O_RDONLY)
    batch = options.program is not None
    program = read_program(options.tool, options.program) + BATCH_SEPARATOR if batch else b""
    way = FOR_BATCH if batch else AT_TERMINAL if os.isatty(STDIN) else ON_PIPE
    command = qemu_command(options.board, options.image, way)
    command += added_options(options.serial, options.qemu)
    if options.gdb:
        command += ["-S", "-gdb", f"tcp:127.0.0.1:{options.gdb}"]
        print(f"Waiting for: gdb-multiarch {options.image} "
              f"-ex 'target remote 127.0.0.1:{options.gdb}'", file=sys.stderr)
    if way == AT_TERMINAL:
        print("Ctrl-] leaves QEMU at any time.", file=sys.stderr)

    for number in (signal.SIGTERM, signal.SIGHUP, signal.SIGINT):
        signal.signal(number, lambda caught, frame: sys.exit(128 + caught))
    try:
        qemu = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    except FileNotFoundError:
        fail("qemu-system-arm is not installed: on Debian, apt install qemu-system-arm")
    try:
        with raw_terminal() if way == AT_TERMINAL else contextlib.nullcontext():
            return relay(qemu, program, way)
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), STDOUT)
        if isinstance(error, BrokenPipeError):
            return 128 + signal.SIGPIPE
        fail(f"cannot write the output: {error.strerror}")
    finally:
        qemu.kill()
        qemu.wait()


if __name__ == "__main__":
    sys.exit(main())
