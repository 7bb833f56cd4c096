"""`thimble send`, to the images in QEMU."""
import fcntl
import os
import re
import signal
import subprocess
import termios

import pytest

from paths import EXAMPLES
from serial_lines import Bridge, Cut, Line, Noise, OlderFirmware, Relay, read_until, start_tool
from terminal import PATIENCE, Board, image

PATIENT = ("--timeout", str(PATIENCE))
FORMATS = pytest.mark.parametrize("form", ["text", "module"])
HELLO = '// Greets.\n\nprog\ninteger n.\nbegin\n\tn := 6 * 7;\t// tabs\n\twrite "n\tis ", n\nend\n'
GREETING = "n\tis 42\n"
ENDLESS = 'prog integer n.\nbegin\nwrite "going";\nwhile 1 do n := n + 1 endwhile\nend'
OLD = 'prog begin write "old" end'


def long_program(lines):
    return "prog\ninteger n.\nbegin\n" + f"n := n + 1; // {'.' * 20}\n" * lines + "write n\nend"


@pytest.fixture
def send(thimble, tmp_path):
    """Sends a text as p.prog, through a relay or else straight to the board."""
    def run(way, text, *options, stdin="", name="p.prog"):
        if text is not None:
            (tmp_path / name).write_text(text)
        with way if isinstance(way, Line) else Relay(way) as line:
            return thimble("send", line.path, name, *PATIENT, *options, stdin=stdin)
    return run


@pytest.fixture
def minimal():
    with Board("mps2-an385", image("mps2-an385", "thimble-min")) as board:
        board.expect()
        yield board


@pytest.fixture(params=["current", "older", "minimal"])
def any_firmware(request):
    """Makes a relay to each kind of firmware."""
    board = request.getfixturevalue("minimal" if request.param == "minimal" else "microbit")
    return lambda: (OlderFirmware if request.param == "older" else Relay)(board)


def settle(board):
    """Passes over whatever the tool has left unread."""
    board.send("\x03")
    board.expect(r"\n> ")
    board.send("write 1234 + 1\r")
    board.expect(r"\n1235\n> ")


def saved_output(board):
    settle(board)
    assert board.ask(":new\n:load")[0].startswith("loaded")
    return board.ask(":run")


def outcome(result):
    return result.returncode, result.stdout


def test_on_qemus_own_pty(thimble, tmp_path):
    qemu = subprocess.Popen(["qemu-system-arm", "-M", "microbit", "-kernel", image("microbit"),
                             "-display", "none", "-monitor", "none", "-serial", "pty"],
                            stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    try:
        port = re.search(r"/dev/\S+", read_until(qemu.stdout.fileno(), b"(label").decode())[0]
        assert thimble("build", EXAMPLES / "crc.prog").returncode == 0
        expected = thimble("run", "crc.thm").stdout
        for file in (EXAMPLES / "crc.prog", "crc.thm"):
            assert outcome(thimble("send", port, file, "--save", *PATIENT)) == (0, expected)
    finally:
        qemu.kill()
        qemu.communicate()


@FORMATS
def test_a_program_runs_on_each_board(send, board, form):
    result = send(board, HELLO, "--format", form)
    assert outcome(result) == (0, GREETING)
    assert re.fullmatch(r"thimble: note: sent p.prog, (8 lines|\d+ bytes as a module)\n",
                        result.stderr)
    settle(board)
    assert board.ask("n") == ["42"]


def test_text_is_listed_with_the_files_line_numbers(send, microbit):
    assert outcome(send(microbit, HELLO + ".\n// the end\n")) == (0, GREETING)
    settle(microbit)
    lines = [line[5:] for line in microbit.ask(":list")]
    assert lines == ["prog // Greets.", "", "", *HELLO.splitlines()[3:]]


def test_a_compile_error_has_its_place_and_sends_nothing(send, microbit):
    relay = Relay(microbit)
    result = send(relay, "prog\nbegin\n  write b\nend")
    assert result.returncode == 1
    assert result.stderr.startswith("p.prog:3:9: error: 'b' is undeclared")
    assert relay.sent == b""


def test_a_run_time_error_is_placed_in_the_file(send, any_firmware):
    result = send(any_firmware(), "// one\nprog integer n.\nbegin write 1;\n  write 1 / n\nend")
    assert outcome(result) == (1, "1\n")
    assert result.stderr.endswith("p.prog:4: error: division by zero\n      write 1 / n\n")


@pytest.mark.parametrize("build, place", [([], "p.thm:3: "), (["--strip"], "thimble: ")])
def test_an_error_in_a_module_has_its_line(send, thimble, tmp_path, microbit, build, place):
    (tmp_path / "p.prog").write_text("prog integer n.\nbegin\nwrite 1 / n\nend")
    thimble("build", "p.prog", *build)
    result = send(microbit, None, name="p.thm")
    assert result.returncode == 1
    assert re.search(f"\n{place}error: .*division by zero\n$", result.stderr)


def test_output_that_looks_like_the_console_is_output(send, any_firmware):
    result = send(any_firmware(), """prog begin write "1: error: no"; putc(62); putc(32);
        sleep(700); write ""; putc(63); putc(32); sleep(50);
        write "> "; write "error: no"; write 7 end""", stdin=":new\n")
    assert outcome(result) == (0, "1: error: no\n> \n? > \nerror: no\n7\n")


def test_a_last_line_that_looks_like_an_error_is_output(send, microbit):
    assert outcome(send(microbit, 'prog begin print("2: error: no\\n> ") end')) == (
        0, "2: error: no\n> ")


def test_numbers_are_read_from_standard_input(send, any_firmware):
    text = "prog integer a, b, c. begin read a; read b; write a + b; read c; write c; read c end"
    result = send(any_firmware(), text, stdin="1\t2\n\n30")
    assert outcome(result) == (1, "3\n30\n") and "p.prog:1: error: " in result.stderr


def test_every_byte_passes_both_ways(send, microbit):
    data = bytes(range(256)) + b"\r\n\r\r\n\n\x10\x10" * 40
    text = "prog integer c. begin c := getc(); while c >= 0 do putc(c); c := getc() endwhile end"
    assert outcome(send(microbit, text, stdin=data)) == (0, data)


def test_input_that_is_left_never_reaches_the_prompt(send, any_firmware):
    for reader in ("read n", "n := getc()"):
        relay = any_firmware()
        result = send(relay, f"prog integer n. begin {reader}; sleep(100) end",
                      stdin="1\nwrite 40 + 2\n" * 9)
        assert outcome(result) == (0, "") and b"\n42\r" not in relay.answered


def test_lines_are_read_as_on_the_host(send, thimble, microbit):
    text = """prog string s[99]. integer n.
        begin print("name? "); while readline(s) do write len(s), s endwhile end"""
    data = "a\tb\r\n\n" + "é" * 40 + "\nlast"
    result = send(microbit, text, stdin=data)
    assert outcome(result) == outcome(thimble("run", "p.prog", stdin=data))


@pytest.mark.parametrize("typed, shown", [
    ("while 1 do endwhile\r", "endwhile\n"), ('while 1 do print("\\n> ") endwhile\r', "\n> \n> "),
    ("integer k\rread k\r", r"\? "), ("prog begin\rif 1 th", "1 th"), (":asm\r", r"\n\. "),
    (":module v1 100\r:module 00\r", "00\n> "), (":echo off\r", "off\n> "),
    (":trace on\r", "on\n> "), ("\x1b[", ""), (":upload\r", "run\n> "),
    ("x" * 300, "x" * 300),
    ("prog\r\r\r\rbegin\rwrite 1\rend\r:break 6\r:run\r", "stopped at line 6"),
    ('function f() begin print("> \\n. ") end\revery(1, f)\r', r"> \n\. "),
    ('function f() begin write 5 * 5; while 1 do endwhile end\rafter(1, f)\r', "25\n")])
def test_it_gets_the_board_back(send, microbit, typed, shown):
    microbit.send(typed)
    microbit.expect(shown)
    assert outcome(send(microbit, HELLO)) == (0, GREETING)


@pytest.mark.parametrize("reader", ["while 1 do uart_read(0, b, 999) endwhile", "on_line(0, s, f)"])
def test_it_stops_a_program_that_reads_port_0(send, microbit, reader):
    microbit.ask("byte b[9]\nstring s[9]\nfunction f() begin end")
    microbit.send(f"write 5 * 5; {reader};\r")
    microbit.expect("25\n")
    assert outcome(send(microbit, HELLO)) == (0, GREETING)


def test_port_0_gets_no_input_and_a_note_says_so(send, microbit):
    text = 'prog byte b[9]. begin uart_write(0, "\\n> "); write uart_read(0, b, 900) end'
    result = send(microbit, text, stdin="typed\n")
    assert outcome(result) == (0, "\n> 0\n") and result.stderr.count("port 0 gets no input") == 1


@FORMATS
def test_an_endless_program_is_saved_and_runs_at_the_start(send, microbit, form):
    result = send(microbit, ENDLESS, "--autorun", "--detach", "--format", form)
    assert result.returncode == 0 and "and saved it; autorun is on" in result.stderr
    microbit.monitor("system_reset")
    microbit.expect("Thimble .*\ngoing\n")
    result = send(microbit, HELLO, "--save")
    assert outcome(result) == (0, GREETING) and "autorun is on" in result.stderr
    assert saved_output(microbit) == [GREETING[:-1]]


@pytest.mark.parametrize("text", [ENDLESS, ENDLESS.replace("\n", " ")])
def test_older_firmware_saves_before_it_runs(send, microbit, text):
    relay = OlderFirmware(microbit)
    assert send(relay, text, "--autorun", "--detach").returncode == 0
    assert b"\ngoing" not in relay.answered.split(b"saved ")[0]
    microbit.monitor("system_reset")
    microbit.expect("Thimble .*\ngoing\n")


TICKING = """prog integer n, id.
function tick() begin n := n + 1; write "tick ", n; if n = LAST then cancel(id) endif end
function fault() begin
  write 1 / 0
end
begin id := every(20, tick); write "main" end"""


@FORMATS
def test_handlers_go_on_after_the_tool_has_left(send, microbit, form):
    result = send(microbit, TICKING.replace("LAST", "0"), "--format", form)
    assert outcome(result) == (0, "main\n") and "handlers go on running" in result.stderr
    microbit.expect(r"tick \d+\n(?s:.*)tick \d+\n")


def test_follow_stays_until_no_handler_is_left(send, microbit):
    text = TICKING.replace("LAST", "3")
    printed = "main\ntick 1\ntick 2\ntick 3\n"
    assert outcome(send(microbit, text, "--follow")) == (0, printed)
    result = send(microbit, text.replace("begin id", "begin every(1, fault); id"), "--follow")
    assert outcome(result) == (1, printed)
    assert re.search(r"p.prog:4: error: division by zero\n.*\n"
                     r"thimble: note: handler \d+, 'fault', is cancelled\n$", result.stderr)


def test_nothing_is_saved_unless_that_is_asked(send, microbit):
    microbit.ask(OLD + "\n:save")
    assert outcome(send(microbit, HELLO)) == (0, GREETING)
    assert saved_output(microbit) == ["old"]


def test_a_program_that_fails_was_saved_first(send, microbit):
    result = send(microbit, 'prog begin fail("no") end', "--save")
    assert result.returncode == 1 and result.stderr.endswith("was saved before it failed\n")


def test_a_board_without_a_store_says_so(send, minimal):
    with Board("lm3s6965evb") as board:
        for each in (board, minimal):
            result = send(each, HELLO, "--save")
            assert outcome(result) == (2, "") and "no store" in result.stderr


def test_firmware_without_modules_says_so(send, minimal, microbit):
    for way, cause in ((minimal, "takes no modules"), (OlderFirmware(microbit), "too old")):
        result = send(way, HELLO, "-O1")
        assert outcome(result) == (2, "") and cause in result.stderr


def test_what_the_minimal_profile_lacks_is_placed_in_the_file(send, minimal):
    for text, place in (("prog\nreal r.\nbegin end", "2:1"), ("prog\nbegin print(1) end", "2:7")):
        result = send(minimal, text)
        assert outcome(result) == (1, "") and f"p.prog:{place}: error: " in result.stderr


def test_a_built_in_that_the_board_lacks_saves_nothing(send, tmp_path, microbit):
    microbit.ask(OLD + "\n:save")
    (tmp_path / "imports").write_text("function buzz(pitch).")
    result = send(microbit, "prog\nbegin\nbuzz(1)\nend", "--imports", "imports", "--save")
    assert result.returncode == 1 and "line 3: 'buzz' is undeclared" in result.stderr
    assert "buzz" in result.stderr.splitlines()[-1]
    assert saved_output(microbit) == ["old"]


def test_the_old_program_gives_way(send, microbit):
    used, size = map(int, re.findall(r"\d+", microbit.ask(":mem")[0])[:2])
    assert microbit.ask(f"byte big[{size - used - 1500}]") == []
    result = send(microbit, long_program(100))
    assert outcome(result) == (0, "100\n")
    assert "forgets the old one" in result.stderr and "105 lines" in result.stderr


@pytest.mark.parametrize("text, options, why", [
    (long_program(3).replace(".." * 10, "." * 300), [], "too long"),
    (long_program(3).replace(".." * 10, "\f"), [], "control character"),
    ("prog byte a[9].\nbegin write len(a[0\n:3]) end", [], "starts with ':'"),
    (long_program(3).replace("end", f"// {'#' * 200}\n" * 70 + "end"), [], "out of memory"),
    (long_program(3).replace("end", f"{' ' * 200}\n" * 42 + "end"), ["--save"], "store holds")],
    ids=["line", "control", "colon", "arena", "store"])
def test_what_cannot_go_as_text_goes_as_a_module(send, microbit, text, options, why):
    result = send(microbit, text, *options)
    assert outcome(result) == (0, "3\n") and why in result.stderr and "as a module" in result.stderr
    result = send(microbit, text, "--format", "text", *options)
    assert result.returncode != 0 and result.stdout == "" and why in result.stderr


@FORMATS
def test_a_bridge_that_ignores_xoff_loses_nothing(send, microbit, form):
    bridge = Bridge(microbit, room=32)
    text = long_program(60).replace("." * 20, "." * 70)
    assert outcome(send(bridge, text, "--save", "--format", form)) == (0, "60\n")
    assert bridge.dropped == 0


def test_a_plain_paste_fails_through_that_bridge(microbit):
    with Bridge(microbit, room=256) as bridge:
        os.write(bridge.near, long_program(60).encode() + b"\r")
        read_until(bridge.near, b"\n. n := n + 1;")
    assert bridge.dropped > 1000


@pytest.mark.parametrize("form, right, wrong", [
    ("text", b"6 * 7", b"6 * 8"), ("text", b"6 * 7", b"6 *7"), ("text", b"6 * 7", b"6 \r 7"),
    ("text", b"6 * 7", b"6 \x03 7"), ("text", b":save", b":new\r"), ("module", b"e 54", b"e 55")])
def test_a_damaged_line_is_sent_again(send, microbit, form, right, wrong):
    result = send(Noise(microbit, right, wrong), HELLO, "--save", "--format", form)
    assert outcome(result) == (0, GREETING) and "starting again" in result.stderr
    assert saved_output(microbit) == [GREETING[:-1]]


def test_a_failure_counts_though_its_mark_is_damaged(send, microbit):
    relay = Relay(microbit)
    relay.from_board = lambda data: data.replace(b"e", b"#") if b"\x10" in relay.answered else data
    result = send(relay, "prog begin write 1 / 0 end")
    assert result.returncode == 1 and "message was lost" in result.stderr


def test_a_line_that_is_always_damaged_never_runs(send, microbit):
    microbit.ask(OLD + "\n:save")
    result = send(Noise(microbit, b"6 * 7", b"6 * 8", times=9), HELLO, "--save")
    assert outcome(result) == (2, "")
    assert result.stderr.endswith("keep arriving damaged; the saved program is as it was\n")
    assert saved_output(microbit) == ["old"]


@pytest.mark.parametrize("form, last, is_saved", [
    ("text", b"\x03", False), ("text", b":upload\r", False), ("text", b"integer", False),
    ("text", b"end\r", False), ("text", b":save\r", False), ("text", b":autorun on\r", True),
    ("text", b"on\r:upload", True), ("module", b":module 54", False), ("module", b"crc", False)])
def test_a_cut_at_any_stage_leaves_a_whole_program_saved(send, microbit, form, last, is_saved):
    microbit.ask(OLD + "\n:save")
    result = send(Cut(microbit, last, hangs_up=True), HELLO, "--autorun", "--format", form)
    assert outcome(result) == (2, "")
    assert re.match("thimble: error: the connection to .* was lost", result.stderr)
    assert saved_output(microbit) == [GREETING[:-1] if is_saved else "old"]


def test_a_board_that_falls_silent(send, microbit):
    microbit.ask(OLD + "\n:save")
    result = send(Cut(microbit, b"integer", hangs_up=False), HELLO, "--save", "--timeout", "3")
    assert outcome(result) == (2, "")
    assert result.stderr.endswith("has stopped answering; the saved program is as it was\n")
    assert saved_output(microbit) == ["old"]


def test_a_silent_port_gets_only_control_c(thimble):
    with Line() as line:
        result = thimble("send", line.path, EXAMPLES / "crc.prog", "--timeout", "1")
        assert result.returncode == 2 and "no answer from a board" in result.stderr
        assert set(os.read(line.far, 99)) == {3}


def test_ports_that_will_not_do(thimble, tmp_path):
    def error(port, *options):
        result = thimble("send", port, EXAMPLES / "crc.prog", *options)
        assert outcome(result) == (2, "")
        return result.stderr.removeprefix("thimble: error: ")
    (tmp_path / "file").write_text("mine")
    os.mkfifo(tmp_path / "fifo")
    assert error("ttyNONE").startswith("there is no port ttyNONE; ")
    for port in ("file", "fifo", ".", "/dev/null"):
        assert error(port) == f"{port} is not a serial port or a terminal\n"
    assert (tmp_path / "file").read_text() == "mine"
    with Line() as line:
        assert re.match(r"--baud takes one of .*9600, .*not 9601", error(line.path, "--baud=9601"))
        assert error(line.path, "--baud=fast").startswith("--baud takes a number")
        fcntl.flock(line.near, fcntl.LOCK_EX)
        assert error(line.path).startswith(f"{line.path} is busy")


@pytest.fixture
def running(tmp_path, microbit):
    """The tool and its relay, once an endless program has started. The port had a terminal's
    settings, and was stopped."""
    (tmp_path / "p.prog").write_text(ENDLESS)
    relay = Relay(microbit, raw=False)
    relay.settings = termios.tcgetattr(relay.near)
    termios.tcflow(relay.near, termios.TCOOFF)
    with relay, start_tool(tmp_path, "send", relay.path, "p.prog", "--baud=9600", *PATIENT) as tool:
        try:
            read_until(tool.stdout.fileno(), b"going\n")
            assert termios.tcgetattr(relay.near)[5] == termios.B9600
            yield tool, relay
        finally:
            tool.kill()


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_only_control_c_stops_the_program_and_the_port_is_restored(running, number):
    tool, relay = running
    tool.send_signal(number)
    assert tool.wait(PATIENCE) == -number
    assert (b"error: interrupted" in relay.answered) == (number == signal.SIGINT)
    assert termios.tcgetattr(relay.near) == relay.settings


def test_a_restart_during_the_run_is_an_error(running, microbit):
    tool, relay = running
    microbit.monitor("system_reset")
    assert tool.wait(PATIENCE) == 2 and b"it has restarted" in tool.stderr.read()
    assert termios.tcgetattr(relay.near) == relay.settings


def test_a_lost_connection_during_the_run_is_an_error(running):
    tool, relay = running
    relay.is_wanted = False
    relay.thread.join()
    relay.hang_up()
    assert tool.wait(PATIENCE) == 2 and b"was lost; the program had started" in tool.stderr.read()
