"""Ports in `thimble run` and `thimble repl`, connected to terminals, sockets and files."""
import contextlib
import os
import re
import signal
import socket
import subprocess
import termios
import threading

import pytest

from conftest import SANITIZED
from paths import BUILD
from serial_lines import Line, read_until, start_tool
from terminal import PATIENCE, Terminal

EVERY_BYTE = bytes(range(256))
LONG = PATIENCE * 4000  # milliseconds: a test fails before such a wait ends


def program(commands, declarations="string s[80]. byte b[256]. integer n, i."):
    return f"prog {declarations}\nbegin\n{commands}\nend"


@pytest.fixture
def start(tmp_path):
    """Starts `thimble run` on a text."""
    with contextlib.ExitStack() as stack:
        def started(text, *options):
            (tmp_path / "p.prog").write_text(text)
            tool = stack.enter_context(start_tool(tmp_path, "run", "p.prog", *options))
            stack.callback(tool.kill)
            return tool
        yield started


@pytest.fixture
def run(thimble, tmp_path):
    def finished(text, *options, stdin=""):
        (tmp_path / "p.prog").write_text(text)
        return thimble("run", "p.prog", *options, stdin=stdin)
    return finished


@pytest.fixture
def line():
    """It has a terminal's settings, which would echo and translate."""
    with Line(raw=False) as opened:
        yield opened


def printed(tool, ending):
    return read_until(tool.stdout.fileno(), ending)


def ended(tool):
    output, errors = tool.communicate(timeout=PATIENCE)
    return tool.returncode, output.decode(), errors.decode()


def test_every_byte_passes_both_ways_at_the_rate_that_was_set(start, line):
    settings = termios.tcgetattr(line.near)
    tool = start(program(f"""uart_open(3, 19200); write "open";
        write uart_read(3, b, {LONG}); uart_write(3, b); read n"""), "--uart", f"3={line.path}")
    printed(tool, b"open\n")
    assert termios.tcgetattr(line.near)[4:6] == [termios.B19200] * 2
    os.write(line.far, EVERY_BYTE)
    assert read_until(line.far, b"\xff") == EVERY_BYTE
    tool.stdin.write(b"1")
    assert ended(tool) == (0, "256\n", "")
    assert termios.tcgetattr(line.near) == settings


def test_two_ports_and_a_timeout(start, line):
    with Line() as other:
        tool = start(program(f"""uart_open(1, 9600); uart_open(2, 9600); uart_write(1, "AT\\r");
            uart_line(1, s, {LONG}); uart_write(2, s, "!"); n := millis();
            write uart_line(1, s, 50), " ", millis() - n >= 50"""),
                     "--uart", f"1={line.path}", f"--uart=2={other.path}")
        assert read_until(line.far, b"\r") == b"AT\r"
        os.write(line.far, b"OK\r\npart")
        assert read_until(other.far, b"!") == b"OK!"
        assert ended(tool) == (0, "0 1\n", "")


def test_a_flood_is_held_back_and_not_lost(start, line):
    tool = start(program(f"""uart_open(1, 115200); write "open"; sleep(300);
        for i := 1 to 1000 do uart_read(1, b, {LONG}); n := n + (b[i % 256] = i % 256) endfor;
        write n, " ", uart_lost(1)"""), "--uart", f"1={line.path}")
    printed(tool, b"open\n")
    threading.Thread(target=os.write, args=(line.far, EVERY_BYTE * 1000), daemon=True).start()
    assert ended(tool) == (0, "1000 0\n", "")


def test_a_hang_up_leaves_the_processor_idle_and_fails_a_write(start, line):
    tool = start(program("""uart_open(1, 9600); write "open"; read n;
        write uart_read(1, b, 1000); read n;\nuart_write(1, "x")"""), "--uart", f"1={line.path}")
    printed(tool, b"open\n")
    line.hang_up()

    def ticks():
        with open(f"/proc/{tool.pid}/stat") as status:
            return sum(map(int, status.read().split()[13:15]))
    before = ticks()
    tool.stdin.write(b"1\n")
    printed(tool, b"0\n")
    assert ticks() - before < os.sysconf("SC_CLK_TCK") / 10
    tool.stdin.write(b"1\n")
    code, _, errors = ended(tool)
    assert code == 1 and errors.startswith("p.prog:5: error: port 1 has lost its connection")


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_restores_the_port(start, line, number):
    settings = termios.tcgetattr(line.near)
    tool = start(program(f'uart_open(1, 300); write "open"; uart_read(1, b, {LONG})'),
                 "--uart", f"1={line.path}")
    printed(tool, b"open\n")
    tool.send_signal(number)
    assert tool.wait(PATIENCE) == -number and termios.tcgetattr(line.near) == settings


def test_a_socket(start, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with socket.socket(socket.AF_UNIX) as server:
        server.settimeout(PATIENCE)
        server.bind("modem")
        server.listen()
        tool = start(program(f"""uart_open(1, 1); uart_write(1, "AT\\n"); uart_line(1, s, {LONG});
            write s; while 1 do uart_write(1, s) endwhile"""), "--uart", "1=modem")
        with server.accept()[0] as modem:
            assert read_until(modem.fileno(), b"\n") == b"AT\n"
            modem.sendall(b"OK\n")
            printed(tool, b"OK\n")
    code, _, errors = ended(tool)
    assert code == 1 and "port 1 has lost its connection" in errors
    assert "cannot connect to modem" in ended(start(program(""), "--uart", "1=modem"))[2]


def test_a_file_or_a_fifo_is_only_read(start, tmp_path):
    text = program(f"""uart_open(1, 9600); write "open"; uart_line(1, s, {LONG}); write s;
        uart_open(1, 300); uart_line(1, s, {LONG}); write s; uart_write(1, s)""")
    (tmp_path / "file").write_text("one\ntwo\n")
    os.mkfifo(tmp_path / "fifo")
    for name in ("file", "fifo"):
        tool = start(text, "--uart", f"1={name}")
        printed(tool, b"open\n")
        if name == "fifo":
            (tmp_path / name).write_text("one\ntwo\n")
        code, output, errors = ended(tool)
        assert (code, output) == (1, "one\ntwo\n") and "is a file, which is only read" in errors
    assert (tmp_path / "file").read_text() == "one\ntwo\n"


@pytest.mark.parametrize("command, cause", [
    ("uart_open(2, 9600)", "port 2 needs --uart 2=PATH"), ('uart_write(9, "")', "--uart 9=PATH"),
    ("uart_lost(256)", "no such port"), ("uart_open(-1, 300)", "no such port"),
    ("uart_read(1, b, 0)", "has not opened"), ("uart_open(1, 9601)", "no such baud rate"),
    ("i2c_read(72, b)", "I2C"), ("spi_transfer(s, b)", "SPI"), ("adc(0)", "ADC"),
    ("pin_mode(1, INPUT)", "pin"), ("peek(4096)", "")])
def test_what_the_host_lacks_is_a_run_time_error(run, line, command, cause):
    result = run(program(command), "--uart", f"1={line.path}")
    message = result.stderr.splitlines()[0]
    assert result.returncode == 1 and message.startswith("p.prog:3: error: ")
    assert cause in message and "the host" in message


@pytest.mark.parametrize("value, cause", [
    ("1", "takes N=PATH"), ("=x", "takes N=PATH"), ("1=", "takes N=PATH"), ("-1=x", "takes N=PATH"),
    ("0=x", "which is the console"), ("256=x", "from 1 to 255"), ("9" * 30 + "=x", "from 1 to 255"),
    ("2=x", "there is no port x"), ("2=.", "not a serial port"), ("1=p.prog", "port 1 twice"),
    ("2=LINE", "is busy")])
def test_a_bad_connection_runs_nothing(run, line, value, cause):
    settings = termios.tcgetattr(line.near)
    result = run(program("write 1"), "--uart", f"1={line.path}",
                 "--uart", value.replace("LINE", line.path))
    assert (result.returncode, result.stdout) == (2, "") and cause in result.stderr
    assert termios.tcgetattr(line.near) == settings


def test_port_0_shares_standard_input_and_output(run):
    result = run(program(f"""uart_open(0, 9600); read n; readline(s); uart_line(0, s, {LONG});
        uart_write(0, n, s); readline(s); print(s); putc(getc());
        uart_read(0, b, {LONG}); uart_write(0, b); write getc()"""),
                 stdin=b"12 \nab\r\ncd\ne" + EVERY_BYTE)
    assert (result.returncode, result.stdout) == (0, b"12abcde" + EVERY_BYTE + b"-1\n")


def test_input_that_was_not_used_stays_for_the_next_reader(tmp_path):
    (tmp_path / "input").write_text("one\ntwo\n")
    (tmp_path / "p.prog").write_text(program("readline(s)"))
    with open(tmp_path / "input", "rb", buffering=0) as file:
        subprocess.run([BUILD / "sanitized/thimble", "run", tmp_path / "p.prog"], stdin=file,
                       check=True)
        assert file.read() == b"two\n"


def test_the_repl_has_ports(line):
    command = [BUILD / "sanitized/thimble", "repl", "--uart", f"1={line.path}"]
    with Terminal(command, env=SANITIZED) as repl:
        repl.expect()
        repl.ask('string s[20]\nuart_open(1, 9600); uart_write(1, "AT\\r");')
        assert read_until(line.far, b"\r") == b"AT\r"
        os.write(line.far, b"OK\r\n")
        assert repl.ask(f"uart_line(1, s, {LONG})\ns") == ["1", "OK"]
        repl.send(f'uart_write(0, "say "); uart_line(0, s, {LONG}); write s, "!"\r')
        repl.expect("\nsay ")
        repl.send("this\r")
        assert repl.expect() == "this!\n> "
        repl.send(f'write "waits"; uart_line(1, s, {LONG})\r')
        repl.expect("\nwaits\n")
        assert "interrupted" in repl.cancel()
        assert "needs --uart 2=PATH" in repl.ask("uart_open(2, 300)")[0]


TIMERS = """prog integer n, id. string s[20].
function tick() begin n := n + 1; write "tick ", n; if n = 3 then cancel(id) endif end
function fault() begin
  write 1 / (n - n)
end
function echo() begin write "<", s, ">" end
begin MAIN; write "main" end"""
TICKS = "main\ntick 1\ntick 2\ntick 3\n"


def with_main(commands):
    return TIMERS.replace("MAIN", commands)


@pytest.mark.parametrize("engine", ["interpreter", "direct"])
def test_handlers_run_from_every_form_and_a_fault_cancels_one(run, thimble, tmp_path, engine):
    text = with_main("every(1, fault); id := every(5, tick)")
    results = [run(text, "--engine", engine, f"-O{level}") for level in range(3)]
    for result in results:
        assert result.stderr == ("p.prog:4: error: division by zero\n      write 1 / (n - n)\n"
                                 "thimble: note: handler 1 is cancelled\n")
    thimble("build", "p.prog")
    (tmp_path / "p.sm").write_text(thimble("compile", "p.prog").stdout)
    (tmp_path / "p.tac").write_text(thimble("compile", "p.prog", "--show", "tac").stdout)
    results += [thimble("run", f"p.{form}", "--engine", engine) for form in ("thm", "sm", "tac")]
    for result in results:
        assert (result.returncode, result.stdout) == (1, TICKS)
        assert re.match(r"p\.\w+:\d+: error: division by zero\n", result.stderr)


def test_the_run_ends_well_when_no_handler_is_left(run):
    result = run(with_main("id := every(5, tick)"))
    assert (result.returncode, result.stdout, result.stderr) == (0, TICKS, "")


def test_no_handler_runs_after_an_error_in_the_main_block(run):
    result = run(with_main("after(0, tick); fault()"))
    assert (result.returncode, result.stdout) == (1, "")


def test_output_comes_before_each_wait_and_control_c_ends_the_run(start):
    tool = start(with_main(f"after(1, tick); after({LONG}, tick)"))
    printed(tool, b"tick 1\n")
    tool.send_signal(signal.SIGINT)
    assert tool.wait(PATIENCE) == -signal.SIGINT


def test_a_handler_does_not_outlast_its_output(tmp_path):
    (tmp_path / "p.prog").write_text(with_main("every(1, echo)"))
    with open("/dev/full", "w") as full:
        result = subprocess.run([BUILD / "sanitized/thimble", "run", tmp_path / "p.prog"],
                                stdout=full, stderr=subprocess.PIPE, timeout=PATIENCE)
    assert result.returncode == 2 and b"No space left" in result.stderr


@pytest.mark.parametrize("data, lines", [
    ("", []), ("a\r\nb\r\n", ["a", "b"]), ("a\n\nlast", ["a", "", "last"]),
    ("a\n" + "x" * 99, ["a"]), ("line\n" * 20000, ["line"] * 20000)], ids=range(5))
def test_on_line_ends_with_its_input(run, data, lines):
    result = run(with_main("on_line(0, s, echo)"), stdin=data)
    assert (result.returncode, result.stderr) == (0, "")
    assert result.stdout.splitlines() == ["main"] + [f"<{line}>" for line in lines]


def test_on_line_serves_a_port_until_it_hangs_up(start, line):
    tool = start(with_main("uart_open(1, 9600); on_line(1, s, echo)"), "--uart", f"1={line.path}")
    printed(tool, b"main\n")
    os.write(line.far, b"RING\r\n")
    assert printed(tool, b"\n") == b"<RING>\n"
    line.hang_up()
    assert ended(tool) == (0, "", "")
