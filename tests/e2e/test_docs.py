"""The manual shows what the product prints, and its links lead somewhere."""
import re
import subprocess

import pytest

from paths import BUILD, EXAMPLES, ROOT
from terminal import Board

PAGES = {path.name: path for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}


def blocks(page):
    return re.findall(r"^```\w*\n(.*?)^```", PAGES[page].read_text(), re.M | re.S)


def shell(command, folder):
    if not (folder / "examples").exists():
        (folder / "examples").symlink_to(EXAMPLES)
    return subprocess.run(command, shell=True, cwd=folder, capture_output=True, encoding="utf-8",
                          env={"PATH": f"{BUILD}/sanitized:/usr/bin"})


@pytest.mark.parametrize("page", [page for page in PAGES if "\n$ " in PAGES[page].read_text()])
def test_commands_print_what_is_shown(tmp_path, page):
    shown = [pair for block in blocks(page)
             for pair in re.findall(r"^\$ (.*?)\n(.*?)(?=^\$ |\Z)", block, re.M | re.S)]
    assert shown
    for command, printed in shown:
        assert shell(command, tmp_path).stdout == printed, command


def test_the_readmes_commands_work(tmp_path):
    (tmp_path / "build").mkdir()
    (tmp_path / "build/thimble").symlink_to(BUILD / "thimble")
    commands = re.findall(r"^(?!make).*build/thimble .*", "".join(blocks("README.md")), re.M)
    assert commands
    for command in commands:
        result = shell(command, tmp_path)
        assert result.returncode == 0 and result.stdout, command


@pytest.mark.parametrize("page", ["README.md", "console.md", "debugger.md"])
def test_the_console_answers_as_shown(page):
    sessions = [block.removesuffix("> :quit\n") for block in blocks(page) if "\n> " in block]
    assert sessions
    for shown in sessions:
        with Board("mps2-an385") as board:
            printed = board.expect()
            for line in re.findall(r"^[>.] (.*)", shown, re.M):
                board.send(line + "\r")
                printed += board.expect("\n") + board.expect()
        assert printed.endswith(shown + "> ")


def test_the_tutorial_answers_as_shown(console):
    shown = "".join(blocks("tutorial.md"))
    printed = "> "
    for line in re.findall(r"^[>.] (.*)", shown, re.M):
        console.send(line + "\r")
        printed += console.expect("\n") + console.expect()
    assert printed == shown + "> "
    assert console.ask(":run") == []


def test_the_languages_first_program_runs(thimble, tmp_path):
    (tmp_path / "gcd.prog").write_text(blocks("language.md")[0])
    assert thimble("run", "gcd.prog", stdin="84 36").stdout == "gcd: 12\n"


@pytest.mark.parametrize("page", PAGES)
def test_links(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", PAGES[page].read_text(), flags=re.S)
    for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        target = PAGES[page].parent / name if name else PAGES[page]
        assert target.exists(), name
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text().lower(), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", each).replace(" ", "-") for each in headings]
