"""A console under test: an image in QEMU, or `thimble repl`."""
import json
import re
import socket
import subprocess
import threading

import pexpect
from pexpect.fdpexpect import fdspawn

from paths import BUILD, ROOT

ALL_BOARDS = sorted(path.parent.name for path in ROOT.glob("board/*/board.mk"))
# These two have the mps2-an385's drivers and most of its code, so they run only chosen tests.
FPU_BOARDS = ["mps2-an386", "mps2-an505"]
BOARDS = [name for name in ALL_BOARDS if name not in FPU_BOARDS]
PROMPT = re.compile(rb"(?:^|\n)[>.?] \Z")
FLOW_CONTROL = b"\x11\x13"
PATIENCE = 30


def image(board, name="thimble"):
    return BUILD / board / f"{name}.elf"


class Terminal:
    """Types at a process, and reads what it prints with line feeds alone as line ends."""

    def __init__(self, command, **options):
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                        **options)
        self.reader = fdspawn(self.process.stdout.fileno())
        self.raw = b""  # everything, as it came
        self.unread = b""
        self.sender = None

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.process.kill()
        self.process.communicate()

    def send(self, text):
        """Returns at once, however much there is to send."""
        def write(earlier, data):
            if earlier:
                earlier.join()
            self.process.stdin.write(data)
            self.process.stdin.flush()
        data = text.encode() if isinstance(text, str) else text
        self.sender = threading.Thread(target=write, args=(self.sender, data), daemon=True)
        self.sender.start()

    def read_more(self, wanted):
        try:
            data = self.reader.read_nonblocking(65536, PATIENCE)
        except (pexpect.TIMEOUT, pexpect.EOF):
            raise AssertionError(f"no {wanted} in {self.unread[-2000:]}") from None
        self.raw += data
        self.unread += data.translate(None, FLOW_CONTROL + b"\r")

    def expect_flow(self, byte):
        while byte not in self.raw:
            self.read_more(byte)

    def expect(self, pattern=PROMPT):
        """What is printed up to the end of a match, by default a prompt with nothing after it."""
        if isinstance(pattern, str):
            pattern = re.compile(pattern.encode())
        searched = 0
        while not (match := pattern.search(self.unread, searched)):
            searched = max(0, len(self.unread) - 4096)
            self.read_more(pattern.pattern)
        text, self.unread = self.unread[:match.end()], self.unread[match.end():]
        return text.decode(errors="replace")

    def ask(self, text):
        """Types each line at a prompt. Returns the lines printed, without echoes or prompts."""
        printed = []
        for line in text.split("\n"):
            self.send(line + "\r")
            self.expect("\n")
            *lines, self.prompt = self.expect().split("\n")
            printed += lines
        return printed

    def paste(self, text):
        """Sends everything at once. Returns the lines printed that do not start with a prompt."""
        self.send(text + '\rwrite "pasted", 1\r')
        lines = self.expect("\npasted1\n> ").split("\n")[1:-2]
        self.prompt = "> "
        return [line for line in lines if line[:2] not in ("> ", ". ", "? ")]

    def cancel(self):
        self.send("\x03")
        return self.expect("\n> ")


class Board(Terminal):
    """An image in plain QEMU, with a monitor connection to look at it from outside."""

    def __init__(self, board, elf=None, options=(), pass_fds=()):
        self.name = board
        ours, theirs = socket.socketpair()
        super().__init__(["qemu-system-arm", "-M", board, "-kernel", elf or image(board),
                          "-display", "none", "-serial", "stdio", *options,
                          "-chardev", f"socket,id=qmp,fd={theirs.fileno()}",
                          "-mon", "chardev=qmp,mode=control"],
                         pass_fds=[theirs.fileno(), *pass_fds], stderr=subprocess.DEVNULL)
        theirs.close()
        ours.settimeout(PATIENCE)
        self.qmp = ours.makefile("rw")
        ours.close()
        self.qmp.readline()
        self.monitor("qmp_capabilities")

    def monitor(self, command, **arguments):
        print(json.dumps({"execute": command, "arguments": arguments}), file=self.qmp, flush=True)
        while "event" in (reply := json.loads(self.qmp.readline())):
            pass
        return reply["return"]

    def read_word(self, address):
        reply = self.monitor("human-monitor-command", **{"command-line": f"x /1wx {address}"})
        return int(reply.split(":")[1], 16)
