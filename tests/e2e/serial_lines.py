"""Pseudo-terminals that stand for serial ports, and a relay between one and a board."""
import os
import select
import subprocess
import threading
import tty

from conftest import SANITIZED
from paths import BUILD
from terminal import PATIENCE


def start_tool(folder, *arguments):
    return subprocess.Popen([BUILD / "sanitized/thimble", *arguments], cwd=folder, env=SANITIZED,
                            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                            bufsize=0)


def read_until(descriptor, ending):
    """Reads no further than that."""
    data = b""
    while not data.endswith(ending):
        assert select.select([descriptor], [], [], PATIENCE)[0], data[-500:]
        byte = os.read(descriptor, 1)
        assert byte, data[-500:]
        data += byte
    return data


class Line:
    """The tool opens `path`, and the test has the far end."""

    def __init__(self, raw=True):
        self.far, self.near = os.openpty()
        self.path = os.ttyname(self.near)
        if raw:
            tty.setraw(self.near)

    def hang_up(self):
        if self.far is not None:
            os.close(self.far)
            self.far = None

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.hang_up()
        os.close(self.near)


class Relay(Line):
    """Joins a line to a Terminal's process. A subclass changes what passes."""

    def __init__(self, board, raw=True):
        super().__init__(raw)
        self.board = board
        self.sent = b""  # by the tool
        self.answered = b""  # by the board
        self.is_wanted = True
        self.thread = threading.Thread(target=self.serve, daemon=True)

    def __enter__(self):
        if self.board.sender:
            self.board.sender.join()
        os.set_blocking(self.far, False)
        self.thread.start()
        return self

    def __exit__(self, *exception):
        self.is_wanted = False
        self.thread.join()
        super().__exit__()

    def to_board(self, data):
        return data

    def from_board(self, data):
        return data

    def serve(self):
        output, queue = self.board.process.stdout.fileno(), b""
        while self.is_wanted and self.far is not None:
            readable, writable, _ = select.select([self.far] + [output] * (not queue),
                                                  [self.far] * bool(queue), [], 0.02)
            if writable:
                queue = queue[os.write(self.far, queue):]
            if self.far in readable:
                data = os.read(self.far, 4096)
                self.sent += data
                os.write(self.board.process.stdin.fileno(), self.to_board(data))
            if output in readable:
                data = os.read(output, 4096)
                self.answered += data
                queue = self.from_board(data)


class Bridge(Relay):
    """Takes any amount, ignores XOFF, and is faster than the board. What finds `room` bytes that
    the board has not yet echoed is dropped."""

    def __init__(self, board, room):
        super().__init__(board)
        self.room = room
        self.waiting = 0
        self.dropped = 0

    def to_board(self, data):
        kept = data[:self.room - self.waiting]
        self.waiting += len(kept)
        self.dropped += len(data) - len(kept)
        return kept

    def from_board(self, data):
        at_prompt = self.answered.endswith((b"\n> ", b"\n. "))
        self.waiting = 0 if at_prompt else max(0, self.waiting - len(data))
        return data


class Noise(Relay):
    """Replaces some bytes on their way to the board, that many times."""

    def __init__(self, board, right, wrong, times=1):
        super().__init__(board)
        self.right, self.wrong, self.times = right, wrong, times

    def to_board(self, data):
        if self.times and self.right in data:
            self.times -= 1
            return data.replace(self.right, self.wrong, 1)
        return data


class Cut(Relay):
    """Hangs up, or only falls silent, when the tool has sent those bytes. The last piece of them
    does not arrive."""

    def __init__(self, board, last, hangs_up):
        super().__init__(board)
        self.last, self.hangs_up = last, hangs_up

    def to_board(self, data):
        if self.last not in self.sent:
            return data
        if self.hangs_up:
            self.hang_up()
        return b""


class OlderFirmware(Relay):
    """Makes :upload an unknown command, in the echo too."""

    def to_board(self, data):
        return data.replace(b":upload", b":uplo~d")

    def from_board(self, data):
        return data.replace(b"~", b"a")
