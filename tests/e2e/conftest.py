import contextlib
import os
import subprocess

import pytest

from module_runner import Runner
from paths import BUILD
from terminal import ALL_BOARDS, BOARDS, Board, Terminal

SANITIZER_EXIT = 99
SANITIZED = {**os.environ, "ASAN_OPTIONS": f"exitcode={SANITIZER_EXIT}",
             "UBSAN_OPTIONS": f"exitcode={SANITIZER_EXIT}"}


@pytest.fixture
def thimble(tmp_path):
    """Runs the sanitized host tool in a scratch folder. Bytes in give bytes out."""
    def run(*arguments, stdin="", env=None):
        encoding = None if isinstance(stdin, bytes) else "utf-8"
        result = subprocess.run([BUILD / "sanitized/thimble", *arguments], input=stdin,
                                capture_output=True, encoding=encoding, cwd=tmp_path,
                                env={**SANITIZED, **(env or {})}, timeout=120)
        assert result.returncode in (0, 1, 2), result.stderr
        return result
    return run


def started(name):
    terminal = (Terminal([BUILD / "sanitized/thimble", "repl"], env=SANITIZED) if name == "host"
                else Board(name))
    with terminal:
        terminal.banner = terminal.expect()
        yield terminal
        if name == "host":  # a clean end reports leaks, and writes the counts for `make coverage`
            terminal.send("\x03\x03\x04")
            with contextlib.suppress(subprocess.TimeoutExpired):
                assert terminal.process.wait(2) != SANITIZER_EXIT


@pytest.fixture(params=BOARDS)
def board(request):
    """Each board's console, at its first prompt."""
    yield from started(request.param)


@pytest.fixture(params=ALL_BOARDS)
def every_board(request):
    """The same, with the boards that do not repeat every test."""
    yield from started(request.param)


@pytest.fixture
def microbit():
    """The console of the board with the least memory."""
    yield from started("microbit")


@pytest.fixture(params=BOARDS + ["host"])
def console(request):
    """The same, and `thimble repl`."""
    yield from started(request.param)


@pytest.fixture(params=["host", "mps2-an385", "microbit"])
def runner(request):
    """What runs modules through thimble.h: under the sanitizers, on a Cortex-M3 and on an M0."""
    with Runner(request.param, SANITIZED) as started_runner:
        yield started_runner


@pytest.fixture
def host_runner():
    with Runner("host", SANITIZED) as started_runner:
        yield started_runner
