"""The make targets that users type."""
import os
import re
import shutil
import socket
import subprocess

import pexpect
import pytest

from paths import BUILD, EXAMPLES, FRESH, ROOT
from terminal import ALL_BOARDS, Terminal, image

MAKE = ["make", "-C", str(ROOT), f"BUILD={os.environ.get('BUILD', 'build')}"]


def make(*arguments, stdin=""):
    return subprocess.run(MAKE + ["--no-print-directory", *arguments], input=stdin, text=True,
                          capture_output=True, env=FRESH, timeout=120)


@pytest.mark.parametrize("board", ALL_BOARDS)
def test_run_a_program(board):
    result = make("run", f"BOARD={board}", f"PROGRAM={EXAMPLES}/base.prog", stdin="3\n")
    assert (result.returncode, result.stdout) == (0, "10\n45\n")


@pytest.mark.parametrize("source, printed", [
    ("prog begin write 1 / 0 end", "1: error: division by zero\n"),
    ("prog\r\nbegin\r\nx end", "3:1: error: 'x' is undeclared\n"),
    ("prog integer a. begin read a; read a end", "1: error: end of input\n"),
    ("prog begin", "1:11: error: found the end of the input, expected 'end' or a command\n")])
def test_run_fails_with_the_program(tmp_path, source, printed):
    path = tmp_path / "it's a $(file).prog"
    path.write_text(source)
    result = make("run", f"PROGRAM={path}", stdin="1")
    assert result.returncode != 0 and result.stdout == printed


def test_a_program_cannot_pass_for_an_error(tmp_path):
    (tmp_path / "a.prog").write_text('prog begin write "1: error: > ", getc(), getc(), getc() end')
    result = make("run", f"PROGRAM={tmp_path}/a.prog", stdin="A")
    assert (result.returncode, result.stdout) == (0, "1: error: > 65-1-1\n")
    assert "cannot open" in make("run", f"PROGRAM={tmp_path}/none").stderr


def test_run_with_piped_lines_ends_with_them():
    result = make("run", stdin="prog begin write 6 * 7 end\n:save\n:reset\n:load\n:run\n"
                               "write getc(), getc(), getc()\n")
    assert result.returncode == 0 and result.stdout.count("\n42\n") == 2
    assert "\n-1-1-1\n" in result.stdout


def test_a_program_gets_and_prints_every_byte(tmp_path):
    (tmp_path / "a.prog").write_text("prog integer c. begin c := getc(); "
                                     "while c >= 0 do putc(c); c := getc(); endwhile end")
    every_byte = bytes(range(256)) * 8 + b"\r\n\r\0"
    result = subprocess.run(MAKE + ["--no-print-directory", "run", f"PROGRAM={tmp_path}/a.prog"],
                            input=every_byte, capture_output=True, env=FRESH, timeout=120)
    assert (result.returncode, result.stdout) == (0, every_byte)


@pytest.mark.parametrize("leave", [":quit\r", "while 1 do endwhile\r" + "x" * 3000 + "\x1d"],
                         ids=["quit", "behind a full buffer"])
def test_run_on_a_terminal(leave):
    terminal = pexpect.spawn(MAKE[0], MAKE[1:] + ["-j2", "setup", "run"], env=FRESH, timeout=60)
    terminal.expect_exact("> ")
    terminal.send("write 6 * 7; while 1 do endwhile\r")
    terminal.expect_exact("42")
    terminal.sendintr()
    terminal.expect_exact("interrupted")
    terminal.send("+ 1\x015\r:reset\r")
    terminal.expect("6\r\n(?s:.*)Thimble .*> ")
    terminal.send(leave)
    terminal.expect(pexpect.EOF)
    assert terminal.wait() == 0


def test_debug_waits_for_gdb():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    with Terminal(MAKE + ["debug", f"GDB_PORT={port}"], env=FRESH,
                  stderr=subprocess.STDOUT) as debug:
        debug.expect("Waiting for: gdb")
        gdb = subprocess.run(["gdb-multiarch", "-batch", image("mps2-an385"),
                              "-ex", f"target remote 127.0.0.1:{port}", "-ex", "break main",
                              "-ex", "continue", "-ex", "kill"], capture_output=True, text=True)
        assert "Breakpoint 1, main" in gdb.stdout
        debug.process.wait(30)


def test_help_lists_the_targets():
    listed = {line.split()[1] for line in make("help").stdout.splitlines()}
    assert listed >= {"setup", "all", "run", "test", "lint", "bench", "size", "debug", "help"}
    assert "BOARD is one of" in make("run", "BOARD=none").stderr


@pytest.mark.parametrize("board", ALL_BOARDS)
def test_the_image_runs_under_plain_qemu(board):
    assert board.encode() in (BUILD / board / "thimble.bin").read_bytes()
    assert (BUILD / board / "thimble.hex").read_text().endswith(":00000001FF\n")
    with Terminal(["qemu-system-arm", "-M", board, "-nographic", "-no-reboot", "-kernel",
                   image(board)], stderr=subprocess.DEVNULL) as qemu:
        qemu.expect()
        assert qemu.paste((EXAMPLES / "base.prog").read_text() + "3") == ["10", "45"]
        qemu.send(":quit\r")
        assert qemu.process.wait(30) == 0


def test_run_reads_a_program_as_the_tool_does(tmp_path):
    path = tmp_path / "a.prog"
    path.write_bytes("prog\rbegin\xa0write “é–”, 3 – 1 end".encode("cp1252"))
    assert make("run", f"PROGRAM={path}").stdout == "é–2\n"
    assert "Is a directory" in make("run", f"PROGRAM={tmp_path}").stderr
    with open("/dev/full", "w") as full:
        result = subprocess.run(MAKE + ["-s", "run", f"PROGRAM={path}"], input="", stdout=full,
                                stderr=subprocess.PIPE, env=FRESH, text=True, timeout=120)
    assert result.returncode != 0 and "error: cannot write the output: No space" in result.stderr


def make_example(folder, out, *arguments, stdin=""):
    return subprocess.run(["make", "-s", "-C", folder, f"THIMBLE={ROOT}", f"OUT={out}",
                           f"TOOL={BUILD}/thimble", *arguments], input=stdin, text=True,
                          capture_output=True, env=FRESH, timeout=300)


def symbols_of(elf):
    return set(subprocess.check_output(["arm-none-eabi-nm", "-j", elf], text=True).split())


def test_the_player_example(tmp_path):
    result = make_example(EXAMPLES / "player", tmp_path, "run", stdin="1p7w x2gb")
    assert (result.returncode, result.stderr) == (0, "")
    script = (EXAMPLES / "player/handlers.prog").read_text().splitlines()
    line = script.index("  level := adc_read(channel);") + 1
    primes = sum(all(n % divisor for divisor in range(2, n)) for n in range(2, 501))
    first, counted, failed, abandoned, last, good, bad = result.stdout.splitlines()[-7:]
    assert first == f"on_sample(1): gave {(100 + 300) // 2} in turn 1"
    pauses = counted.count(".")
    assert pauses and counted == (f"count_primes(500): {'.' * pauses}"
                                  f"gave {primes} in turn {pauses + 1}")
    assert failed == (f"on_sample(7): handlers.prog:{line}: "
                      "error: no such channel: the ADC has 0 to 3")
    assert abandoned == f"wait_for(4000): {'.' * 19}abandoned after 20 turns"
    assert last == f"on_sample(2): gave {(100 + 300 + 800) // 3} in turn 1"
    assert good == f'on_packet: replied "ADC {300:03X} {800:03X} {1000:03X}", and gave 15 in turn 1'
    assert re.fullmatch(r"on_packet: handlers.prog:\d+: error: bad packet: 01 03 FF", bad)
    symbols = symbols_of(tmp_path / "player.elf")
    assert "th_verify" in symbols
    assert not [name for name in symbols if re.match(
        r"th_(prog|compiler|console|real|threaded|native)_|__aeabi_f", name)]


def test_the_instances_example(tmp_path):
    samples = [7 * n * n % 101 for n in range(12)]
    typed = "".join(f"{line}\n" for line in [*samples[:5], "five", "", "9" * 40, *samples[5:]])
    result = make_example(EXAMPLES / "instances", tmp_path, "BOARD=microbit", "run", stdin=typed)
    assert (result.returncode, result.stderr) == (0, "")
    assert result.stdout.count("error: that is no 32-bit integer") == 3
    for window, engine in (8, "direct"), (2, "native"):
        kept = [samples[max(0, end - window):end] for end in range(1, len(samples) + 1)]
        assert re.findall(rf"mean of {window}, {engine}: (.*)", result.stdout) == [
            str(sum(part) // len(part)) for part in kept]


def test_a_script_is_built_again_when_its_imports_change(tmp_path):
    folder = shutil.copytree(EXAMPLES / "player", tmp_path / "player",
                             ignore=shutil.ignore_patterns("build"))
    module = tmp_path / "player.module.c"
    assert make_example(folder, tmp_path, "generate").returncode == 0
    os.utime(module, ns=(0, max(path.stat().st_mtime_ns
                                for path in (BUILD / "thimble", *folder.iterdir()))))
    (folder / "firmware.imports").write_text("function dac_write(level).\n")
    result = make_example(folder, tmp_path, "generate")
    assert result.returncode != 0
    assert re.search(r"handlers.prog:\d+:\d+: error: 'adc_read' is undeclared", result.stderr)
    assert "names one file" in make_example(folder, tmp_path, "SCRIPT_FILE=a.prog b.prog").stderr


def test_a_script_may_stand_beside_a_grammar(tmp_path):
    result = make_example(EXAMPLES / "instances", tmp_path, "generate", "SCRIPT_FLAGS=--strip",
                          f"GRAMMAR={EXAMPLES}/calc.grammar")
    assert result.returncode == 0
    assert {path.name for path in tmp_path.iterdir()} == {
        "instances.c", "instances.h", "instances.module.c"}
    stripped = subprocess.check_output([BUILD / "thimble", "build", "filter.prog", "--strip",
                                        "--format=c"], cwd=EXAMPLES / "instances", text=True)
    assert (tmp_path / "instances.module.c").read_text() == stripped


def test_one_benchmark_needs_only_its_own_images():
    planned = make("-nB", "bench", "ONLY=calls").stdout
    assert set(re.findall(r"-o (\S+\.elf)", planned)) == {
        f"{os.environ.get('BUILD', 'build')}/bench/mps2-an385/calls.elf"}


def test_size_weighs_the_layers_and_the_players():
    result = make("size")
    assert result.returncode == 0, result.stderr
    rows = {cells[0]: cells[1:] for cells in map(str.split, result.stdout.splitlines()) if cells}
    assert all(int(rows[folder.name][0]) > 0 for folder in ROOT.glob("core/*") if folder.is_dir())
    for engine in "direct", "interpreter", "native":
        player = BUILD / f"bench/player/{engine}.elf"
        sizes = subprocess.check_output(["arm-none-eabi-size", player])
        assert int(rows[engine][0]) == int(sizes.splitlines()[1].split()[0])
