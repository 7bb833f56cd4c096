"""An installed Thimble, used as someone outside the project would."""
import shutil
import subprocess

from paths import FRESH, ROOT
from terminal import ALL_BOARDS

FIXTURES = ROOT / "tests/fixtures"


def shell(command, folder, env=FRESH, stdin=""):
    result = subprocess.run(["bash", "-ec", command], cwd=folder, env=env, input=stdin, text=True,
                            capture_output=True, timeout=900)
    assert result.returncode == 0, f"{command}\n{result.stdout}{result.stderr}"
    return result.stdout


def files_in(folder):
    return sorted(str(path.relative_to(folder)) for path in folder.rglob("*") if not path.is_dir())


class Installed:
    """Works in an empty folder, with a copy of the examples."""

    def __init__(self, prefix, folder):
        self.prefix, self.folder = prefix, folder
        self.env = {**FRESH, "PREFIX": str(prefix), "PATH": f"{prefix}/bin:{FRESH['PATH']}",
                    "PKG_CONFIG_PATH": f"{prefix}/lib/pkgconfig"}
        folder.mkdir()
        self.run('cp -r "$(thimble home)/examples" .')
        for name in ("api-v1.c", "api-v2.c", "api-v2.prog"):
            shutil.copy(FIXTURES / name, folder)

    def run(self, command, stdin=""):
        return shell(command, self.folder, self.env, stdin)

    def check_the_tool(self):
        assert self.run("thimble home") == f"{self.prefix}/share/thimble\n"
        assert self.run("thimble run examples/base.prog", "3") == "10\n45\n"
        assert self.run("thimble --version") == "thimble " + self.run(
            "pkg-config --modversion thimble")
        assert "EXIT STATUS" in self.run('man -M "$PREFIX/share/man" thimble')

    def check_the_images(self):
        for board in ALL_BOARDS:
            assert self.run(f"thimble boot {board} --program examples/base.prog", "3") == "10\n45\n"
        assert "on mps2-an385" in self.run("thimble boot", ":quit\n")

    def check_the_public_api(self):
        printed = self.run("""thimble gen examples/calc.grammar >&2
            thimble gen --regex '[0-9]+' -o digits >&2
            eval "cc -Wall -Werror api-v1.c calc.c digits.c $(pkg-config --cflags --libs thimble)"
            ./a.out""")
        assert printed == (FIXTURES / "api-v1.out").read_text()
        printed = self.run("""thimble build api-v2.prog --format c -o module.c
            eval "cc -Wall -Werror api-v2.c module.c $(pkg-config --cflags --libs thimble)"
            ./a.out""")
        assert printed == (FIXTURES / "api-v2.out").read_text()

    def check_lex_and_yacc(self):
        (self.folder / "a.l").write_text("%%\n. return *yytext;\n")
        (self.folder / "a.y").write_text("%{\nint yylex(void);\nint yyerror(const char *);\n%}\n"
                                         "%%\nstart: 'a';\n")
        printed = self.run("""thimble lex a.l; thimble yacc a.y
            eval "cc y.tab.c lex.yy.c -Wl,--trace $(pkg-config --libs thimble) -ly -ll"
            printf a | ./a.out; ! printf b | ./a.out 2>&1""")
        assert "thimble/liby.a" in printed and "thimble/libl.a" in printed
        assert printed.endswith("syntax error\n")

    def check_firmware_by_make(self, example, board, typed, answer):
        assert answer in self.run(f"make -s -C examples/{example} BOARD={board} run", typed)

    def check_firmware_by_cmake(self, example, board, typed, answer):
        built = f"cmake-{example}-{board}"
        self.run(f"""cmake -S examples/{example} -B {built} -DTHIMBLE_BOARD={board} \
                --toolchain "$PREFIX/lib/cmake/thimble/thimble-toolchain.cmake"
            cmake --build {built} -j2""")
        assert answer in self.run(f"thimble boot {board} --image {built}/*.elf", typed)
