"""Every command, when its files cannot be read or its output cannot be written."""
import os
import re
import resource
import signal
import subprocess

import pytest

from paths import BUILD, EXAMPLES

TOOL = BUILD / "thimble"
CALC, BASE = f"{EXAMPLES}/calc.grammar", f"{EXAMPLES}/base.prog"
FIVE = f"{EXAMPLES}/five-states.fa"

# A use of each command that prints something, with 1 as its standard input.
USES = {
    "regex": ["a"], "fa": [FIVE], "equiv": [FIVE, FIVE], "match": ["a", BASE], "grammar": [CALC],
    "scan": [CALC, "one"], "parse": [CALC, "one", "--trace"], "gen": [CALC], "pack": [CALC],
    "build": [BASE, "-o/dev/stdout"],
    "compile": [BASE], "run": [BASE], "repl": [], "plain": [BASE],
    "lex": ["-t", f"{EXAMPLES}/lex-yacc/calc.l"], "home": [],
    "yacc": [f"{EXAMPLES}/lex-yacc/calc.y", "-o/dev/stdout"],
}
TEXTS_THAT_KEEP_THEIR_BYTES = {("match", 1), ("scan", 1), ("parse", 1)}


@pytest.fixture
def run(tmp_path):
    (tmp_path / "one").write_text("1")
    (tmp_path / "binary").write_bytes(bytes(range(256)))
    (tmp_path / "folder.fa").mkdir()

    def run(*words, stdout=subprocess.PIPE, **options):
        return subprocess.run([TOOL, *words], input="1\n", stdout=stdout, stderr=subprocess.PIPE,
                              errors="replace", cwd=tmp_path, timeout=60, **options)
    return run


def test_every_command_is_tried(run):
    """But for `boot`, which hands over to the launcher, as `make run` does, and `send`,
    which needs a board."""
    assert set(re.findall(r"^  (\w+) ", run("--help").stdout, re.M)) == {*USES, "boot", "send"}


@pytest.mark.parametrize("name", USES)
def test_files_that_cannot_be_read(run, name):
    words = USES[name]
    for index in [index for index, word in enumerate(words) if word[0] == "/" or word == "one"]:
        keeps_bytes = (name, index) in TEXTS_THAT_KEEP_THEIR_BYTES
        for path, cause in [("missing.fa", "No such file|no file"),
                            ("folder.fa", "directory|no file"),
                            ("binary", "not a text file"), ("/dev/zero", "limit of 16 MB")]:
            if keeps_bytes and path == "/dev/zero":
                continue
            result = run(name, *words[:index], path, *words[index + 1:])
            if keeps_bytes and path == "binary":
                assert result.returncode in (0, 1) and "\0" not in result.stderr
            else:
                assert (result.returncode, result.stdout) == (2, ""), (index, path)
                assert re.fullmatch(f"thimble: error: (?=.*{path}).*({cause}).*\n", result.stderr)


@pytest.mark.parametrize("words", [[name, *words] for name, words in USES.items()] + [
    ["--help"], ["--version"], ["regex", "--help"], ["regex", "a", "--format=svg"]], ids=str)
def test_output_that_cannot_be_written(run, words):
    with open("/dev/full", "w") as full:
        result = run(*words, stdout=full)
    assert result.returncode == 2
    assert re.search("error: cannot write .*: No space left on device\n$", result.stderr)

    reader, writer = os.pipe()
    os.close(reader)
    result = run(*words, stdout=writer)
    assert result.returncode == -signal.SIGPIPE and "error" not in result.stderr
    result = run(*words, stdout=writer, restore_signals=False)  # Python ignores SIGPIPE
    assert result.returncode == 2 and result.stderr.endswith(": Broken pipe\n")
    os.close(writer)


def test_output_files_are_replaced_whole_or_not_at_all(run, tmp_path):
    def fill_the_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))
    folder = tmp_path / "folder.fa"
    for name in ("calc.c", "calc.h"):
        (folder / name).write_text("old")
    result = run("gen", CALC, "-o", folder / "calc", preexec_fn=fill_the_disk)
    assert result.returncode == 2 and "calc.c: File too large" in result.stderr
    assert {path.name: path.read_text() for path in folder.iterdir()} == {
        "calc.c": "old", "calc.h": "old"}

    (folder / "calc.h").unlink()
    (folder / "calc.h").mkdir()
    assert "calc.h: it is a folder" in run("gen", CALC, "-o", folder / "calc").stderr
    assert (folder / "calc.c").read_text() == "old" and len(list(folder.iterdir())) == 2
    assert "No such file" in run("gen", CALC, "-o", "missing/calc").stderr


def test_links_permissions_and_the_input_survive(run, tmp_path):
    (tmp_path / "one").chmod(0o640)
    (tmp_path / "calc.c").symlink_to("one")
    (tmp_path / "calc.h").symlink_to("/dev/null")
    assert run("gen", CALC, "-o", "calc").returncode == 0
    assert "calc.h" in (tmp_path / "one").read_text()
    assert (tmp_path / "calc.c").is_symlink() and (tmp_path / "one").stat().st_mode & 0o777 == 0o640

    (tmp_path / "rules.h").write_text("S -> a")
    assert "it is the file that was read" in run("gen", "rules.h", "-o", "rules").stderr
    assert (tmp_path / "rules.h").read_text() == "S -> a"

    with open(tmp_path / "rules.h", "a") as log:
        assert run("yacc", *USES["yacc"], stdout=log).returncode == 0
    assert re.match("(?s)S -> a.*yyparse", (tmp_path / "rules.h").read_text())
