"""`make test-packages`: the last commit, cloned, built, installed, and used with the clone deleted.

It takes minutes, so pytest does not find it by itself.
"""
import shutil
from pathlib import Path

import pytest

from installed import FIXTURES, Installed, files_in, shell
from paths import FRESH, ROOT
from terminal import ALL_BOARDS

JSON = ("[1]\n", "valid: depth 1")
BUILTIN = ("popcount(255) / 16.0\n", "\n0.5\n")
HOST_PROJECT = """cmake_minimum_required(VERSION 3.18)
project(user C)
find_package(Thimble 0.1 REQUIRED)
thimble_add_grammar(calc examples/calc.grammar METHOD ll1 OPTIMIZE size)
add_executable(user api-v1.c digits.c)
target_link_libraries(user PRIVATE calc Thimble::prog)
"""


def clone(folder):
    shell(f"git clone -q {ROOT.as_uri()} clone", folder)
    return folder / "clone"


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("packages")
    shell(f"""make -s -j2 install PREFIX='{folder}/my tools'
        cp "$(make -s deb)" ../thimble.deb
        test -z "$(git status --porcelain)" """, clone(folder))
    shutil.rmtree(folder / "clone")
    return folder


def check_on_the_host(installed):
    installed.check_the_tool()
    installed.check_the_public_api()
    installed.check_lex_and_yacc()
    (installed.folder / "CMakeLists.txt").write_text(HOST_PROJECT)
    printed = installed.run("""rm calc.[ch]
        cmake -S . -B host -DCMAKE_PREFIX_PATH="$PREFIX" >&2
        cmake --build host -j2 >&2; host/user""")
    assert printed == (FIXTURES / "api-v1.out").read_text()
    printed = installed.run("""sed -i 's/@push/@operand/' examples/calc.grammar
        cmake --build host -j2 >&2; host/user; sed -i 's/@operand/@push/' examples/calc.grammar""")
    assert printed.startswith("operand(12) ")


def check_everything(installed):
    check_on_the_host(installed)
    installed.check_the_images()
    for board in ALL_BOARDS:
        installed.check_firmware_by_make("json", board, *JSON)
        installed.check_firmware_by_cmake("json", board, *JSON)
    for board in ("microbit", "mps2-an385"):
        installed.check_firmware_by_make("builtin", board, *BUILTIN)
        installed.check_firmware_by_cmake("builtin", board, *BUILTIN)
    installed.run("for folder in examples/*/Makefile; do make -s -C ${folder%/*}; done")


def test_installed_from_a_clone(built):
    check_everything(Installed(built / "my tools", built / "work"))


def test_installed_from_the_deb(built):
    root = built / "root"
    (root / "var/lib/dpkg").mkdir(parents=True)
    dpkg = f"dpkg --root={root} --log={built}/dpkg.log --force-not-root --force-depends"
    shell(f"{dpkg} --install thimble.deb", built)
    assert shell(f"{dpkg} --verify thimble", built) == ""
    check_everything(Installed(root / "usr", built / "deb-work"))
    shell(f"{dpkg} --remove thimble", built)
    assert not (root / "usr").exists()


@pytest.mark.parametrize("compiler", ["gcc", "clang"])
def test_the_tool_builds_alone(tmp_path, compiler):
    (tmp_path / "bin").mkdir()
    for name in f"{compiler} ar as ld make bash sh sed find mkdir rm cp cmp cat chmod tar".split():
        (tmp_path / "bin" / name).symlink_to(Path("/usr/bin") / name)
    bare = {**FRESH, "PATH": str(tmp_path / "bin")}
    folder = clone(tmp_path)
    assert shell(f"make -s -j2 tool CC={compiler} 2>&1", folder, bare) == ""
    assert "the images need arm-none-eabi-gcc" in shell("! make 2>&1", folder, bare)
    shell(f"make install-tool PREFIX={tmp_path}/tools", folder, bare)
    shutil.rmtree(folder)
    assert not any("images" in name for name in files_in(tmp_path / "tools"))
    check_on_the_host(Installed(tmp_path / "tools", tmp_path / "work"))
