"""`make install`, from the build at hand. check_packages.py has the slow ways."""
import os
import re
import shlex
import shutil
import subprocess

import pytest

from installed import Installed, files_in, shell
from paths import ROOT
from terminal import ALL_BOARDS

MAKE = f"make -s BUILD={shlex.quote(os.environ.get('BUILD', 'build'))}"


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """Staged under DESTDIR, and then moved as a packager would."""
    folder = tmp_path_factory.mktemp("install")
    shell(f"{MAKE} install DESTDIR='{folder}/a stage' PREFIX='/opt/my tools'", ROOT)
    (folder / "a stage/opt/my tools").rename(folder / "my tools")
    assert files_in(folder / "a stage") == []
    return Installed(folder / "my tools", folder / "work")


def test_what_is_installed_works(installed):
    installed.check_the_tool()
    installed.check_the_images()
    installed.check_the_public_api()
    installed.check_lex_and_yacc()
    installed.check_firmware_by_make("calculator", "microbit", "6*7\n", "\n42\n")
    installed.run("for file in examples/*/Makefile; do make -n -C ${file%/*}; done")
    assert {f"share/thimble/images/{board}/thimble.{kind}" for board in ALL_BOARDS
            for kind in ("elf", "bin", "hex")} <= set(files_in(installed.prefix))
    helps = {name: installed.run(f"thimble {name} --help")
             for name in re.findall(r"^  (\w+) ", installed.run("thimble --help"), re.M)}
    check_the_man_page(installed, helps)
    check_completion(installed, helps)


def test_cmake_builds_cxx_with_the_boards_fpu(installed):
    (installed.folder / "examples/cxx").mkdir()
    shutil.copy(ROOT / "tests/e2e/constructors.cpp", installed.folder / "examples/cxx")
    (installed.folder / "examples/cxx/CMakeLists.txt").write_text("""
        cmake_minimum_required(VERSION 3.18)
        project(cxx C CXX)
        find_package(Thimble REQUIRED)
        thimble_add_firmware(cxx constructors.cpp)""")
    installed.check_firmware_by_cmake("cxx", "mps2-an386", "", "abcded\n")
    assert "VFP registers" in installed.run("arm-none-eabi-readelf -A cmake-cxx-*/cxx.elf")


PLAYER = """#include <stdio.h>
#include "thimble.h"
#include "script.c"
static th_instance script;
static char memory[256];
int main(void) {
    th_instance_init(&script, &(th_instance_config){.module = script_module,
        .module_size = script_module_size, .memory = memory, .memory_size = sizeof memory});
    th_instance_call(&script, th_instance_find(&script, "f"), (th_argument[]){th_integer(6)}, 1);
    return (int)th_instance_result(&script);
}
"""


def test_a_player_by_pkg_config_and_by_cmake(installed):
    """Each program's exit code is what the script gave."""
    (installed.folder / "player").mkdir()
    (installed.folder / "player/main.c").write_text(PLAYER)
    (installed.folder / "player/CMakeLists.txt").write_text("""cmake_minimum_required(VERSION 3.18)
        project(player C)
        find_package(Thimble REQUIRED)
        add_executable(player main.c)
        target_link_libraries(player PRIVATE Thimble::player)""")
    assert installed.run("""cd player
        echo 'prog function f(n) begin return n * 7; end begin end' |
            thimble build --format c -o script.c
        eval "cc -Wall -Werror main.c $(pkg-config --cflags --libs thimble)"
        cmake -S . -B out -DCMAKE_PREFIX_PATH="$PREFIX" >&2; cmake --build out -j2 >&2
        ./a.out || echo $?; out/player || echo $?""") == "42\n42\n"
    built = " ".join(files_in(installed.folder / "player/out"))
    assert "verify.c.o" in built and "th_lang" not in built and "compiler.c.o" not in built


CHECKER = """#include "json.h"
static char memory[JSON_MEMORY_SIZE(8, 2)];
int main(int count, char **words) {
    json_parser parser;
    json_init(&parser, &(th_parser_config){.memory = memory, .memory_size = sizeof memory,
                                           .longest_token = 8});
    for (const char *next = words[count - 1]; *next != 0; next++) json_feed_byte(&parser, *next);
    return json_finish(&parser) == TH_OK ? 0 : (int)json_place(&parser).column;
}
"""


def test_direct_code_by_cmake_needs_no_core(installed):
    (installed.folder / "direct").mkdir()
    (installed.folder / "direct/main.c").write_text(CHECKER)
    (installed.folder / "direct/CMakeLists.txt").write_text("""cmake_minimum_required(VERSION 3.18)
        project(checker C)
        find_package(Thimble REQUIRED)
        thimble_add_grammar(json ../examples/json/json.grammar OPTIMIZE code STANDALONE)
        add_executable(checker main.c)
        target_link_libraries(checker PRIVATE json)""")
    assert installed.run("""cd direct
        cmake -S . -B out -DCMAKE_PREFIX_PATH="$PREFIX" >&2; cmake --build out >&2
        out/checker '[1, 2]'; out/checker '[1, 2 3]' || echo $?""") == "7\n"
    assert not any(name.endswith("core.a") for name in files_in(installed.folder / "direct/out"))


def check_the_man_page(installed, helps):
    page = installed.run('groff -ww -man -Tascii -P-cbou -rLL=999n "$PREFIX"/share/man/man1/* 2>&1')
    assert "warning:" not in page
    words = " ".join(page.split()).lower()
    for text in helps.values():
        for line in text.replace("Usage:", "").splitlines():
            assert line.endswith(":") or " ".join(line.split()).lower() in words


def completions(installed, lines):
    script = '. "$PREFIX/share/bash-completion/completions/thimble"\n' + "".join(
        f"COMP_WORDS=(thimble {shlex.join(line.split(' '))}); COMP_CWORD={line.count(' ') + 1}\n"
        '_thimble || true; echo "${COMPREPLY[*]} "\n' for line in lines)
    return dict(zip(lines, map(str.split, installed.run(script).splitlines()), strict=True))


def check_completion(installed, helps):
    wanted = {"re": ["regex", "repl"], "boot ": ALL_BOARDS, "regex --show nfa,mi": ["nfa,min"],
              "build --format c": ["c", "console"], "run --engine d": ["direct"],
              "parse --method = la": ["lalr"], "run ": [], "regex --test ": []}
    options = {name: re.findall(r"^  (-\S+)", text, re.M) for name, text in helps.items()}
    wanted |= {f"{name} -": ["--help"] + options[name] for name in options}
    assert completions(installed, wanted) == wanted

    # Where the tool lists the values that it takes, those that are offered are among them.
    lines = [f"{name} {option} " for name in options for option in options[name]
             if option.startswith("--") and name != "boot"]
    refusals = installed.run("".join(
        f"echo $(thimble {line.rstrip()}=? examples/calc.grammar 2>&1 >/dev/null)\n"
        for line in lines))
    checked = 0
    for (line, offered), refusal in zip(completions(installed, lines).items(),
                                        refusals.splitlines()):
        if taken := re.search(r"takes ([\w|-]+), not", refusal):
            assert offered and set(offered) <= set(taken[1].split("|")), line
            checked += 1
    assert checked > 10


def test_uninstall_removes_just_what_was_installed(tmp_path):
    prefix = tmp_path / "it's $(a) \"prefix\""
    places = f"PREFIX={shlex.quote(str(prefix))}"
    shell(f"{MAKE} install-tool {places}", ROOT)
    own = ["bin/other", "share/thimble/examples/mine.prog"]
    for name in own + ["share/thimble/core/vm/old.c"]:
        (prefix / name).touch()
    with (prefix / "share/thimble/installed-files").open("a") as listed:
        print("share/thimble/core/vm/old.c", file=listed)  # as an earlier release would have
    shell(f"{MAKE} install-tool {places}", ROOT)
    assert not (prefix / "share/thimble/core/vm/old.c").exists()
    boot = subprocess.run([prefix / "bin/thimble", "boot"], capture_output=True, text=True)
    assert boot.returncode == 2 and "'make install' installs them" in boot.stderr
    shell(f"{MAKE} uninstall {places}", ROOT)
    assert files_in(prefix) == own and not (prefix / "include/thimble").exists()
    assert "is not installed in" in shell(f"! {MAKE} uninstall {places} 2>&1", ROOT)


@pytest.mark.parametrize("words, cause", [
    (["nano"], "there is no board 'nano'; there are " + ", ".join(ALL_BOARDS)),
    (["--image", ROOT / "README.md"], "README.md is not an ELF file"),
    (["--gdb", "x"], "--gdb takes a number")])
def test_boot_refuses(thimble, words, cause):
    result = thimble("boot", *words)
    assert result.returncode == 2 and cause in result.stderr
