"""The example scripts do what their comments say."""
import zlib

import pytest

from paths import EXAMPLES

DIALOGUES = {
    "crc": ("Thimble\n", ["Type a line:", f"{zlib.crc32(b'Thimble'):08X}"]),
    "modbus": ("", ["11 03 00 6B 00 03 76 87", "register 0 = 0xAE41", "register 1 = 0x5652",
                    "register 2 = 0x4340"]),
    "modem": ("OK\n\n+CSQ: 23,99\nOK\n", ["AT", "AT+CSQ", "signal: -67 dBm"]),
    "thermostat": ("0\n470\n500\nwarm\n\n",
                   [" -40.0 C  heater on", "  21.2 C  heater on", "  23.9 C  heater off",
                    "'warm' is no reading from 0 to 1023"]),
    "menu": ("n probe\ng 250\ng x\nz\ns\nq\n",
             ["s show, n NAME, g GAIN, q quit", "unknown: z", f"name {'probe':>16}",
              f"gain {250:16}"]),
    "production-test": ("3300\n1800\n", ["3V3 in mV?", "         3V3  pass", "1V8 in mV?",
                                         "         1V8  pass", "      memory  pass",
                                         "board passed"]),
}


@pytest.mark.parametrize("name", DIALOGUES)
@pytest.mark.parametrize("level", ["-O0", "-O2"])
def test_on_the_host(thimble, name, level):
    typed, printed = DIALOGUES[name]
    result = thimble("run", level, EXAMPLES / f"{name}.prog", stdin=typed)
    assert (result.stdout.splitlines(), result.stderr) == (printed, "")


def test_on_the_boards(board):
    for name, (typed, printed) in DIALOGUES.items():
        board.ask(":new")
        text = (EXAMPLES / f"{name}.prog").read_text() + typed
        assert board.paste(text.removesuffix("\n")) == printed, name


def test_a_failure_names_its_cause(thimble):
    result = thimble("run", EXAMPLES / "production-test.prog", stdin="3000\n1800\n")
    assert result.returncode == 1 and "error: 1 of 3 tests failed" in result.stderr
    assert "error: no answer to AT+CSQ" in thimble("run", EXAMPLES / "modem.prog",
                                                   stdin="OK\n").stderr
