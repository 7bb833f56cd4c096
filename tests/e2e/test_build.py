"""Modules on the host: `build`, --imports, and `run` and `compile` of what it writes."""
import json
import os
import pty
import random
import re
import struct
import subprocess
import zlib

import pytest

import module_format
import module_writer
import optimiser_programs
from module_format import Module, assemble, sealed
from native_images import Image
from paths import BUILD, EXAMPLES, ROOT
from phases_support import outcome, quick
from prog_generator import Program, programs
from test_random_programs import SWEEP

FIXTURES = ROOT / "tests/fixtures"
LEVELS = ["-O0", "-O1", "-O2"]
ENGINES = ["direct", "interpreter"]
IMPORTS = """// The caller's own built-ins.
real function scale(real x, n).
function nap();
FUNCTION abs(real x). // hides the standard one
"""
FAILING = "prog integer z.\nfunction f(n) begin\nreturn n / z; end\nbegin write 1;\nf(2) end\n"


@pytest.fixture
def build(tmp_path):
    """Leaves the module in a.thm, and gives its bytes."""
    (tmp_path / "imports").write_text(IMPORTS)

    def run(text, *options):
        result = quick("build", "-o", "a.thm", *options, stdin=text, cwd=tmp_path)
        assert result.returncode == 0, result.stderr
        return (tmp_path / "a.thm").read_bytes()
    return run


@pytest.fixture(scope="module")
def caller(tmp_path_factory):
    """Gives commands to module_caller.c, and returns its answers."""
    program = tmp_path_factory.mktemp("caller") / "caller"
    subprocess.run(["cc", "-Wall", "-Werror", f"-I{ROOT}/core", ROOT / "tests/e2e/module_caller.c",
                    BUILD / "host/libthimble.a", "-o", program], check=True)

    def call(folder, commands):
        return subprocess.run([program, folder / "a.thm"], input="\n".join(commands) + "\n",
                              stdout=subprocess.PIPE, text=True, check=True).stdout.splitlines()
    return call


def facts_of(folder, *words):
    return json.loads(quick("compile", *words, "--format=json", cwd=folder).stdout)["module"]


def real_bits(number):
    return struct.unpack("<i", struct.pack("<f", number))[0]


# Running and listing

@pytest.mark.parametrize("level", LEVELS)
def test_random_programs_through_a_module_and_back(build, tmp_path, level):
    cases = [(program.text, evaluation.output) for program, evaluation in programs(900, 12 * SWEEP)]
    for text, wanted in cases + list(optimiser_programs.programs(900, 8 * SWEEP)):
        build(text, level)
        (tmp_path / "a.sm").write_text(quick("compile", "a.thm", cwd=tmp_path).stdout)
        for words in [["a.thm", "--engine", engine] for engine in ENGINES] + [["a.sm"]]:
            assert outcome(quick("run", *words, cwd=tmp_path)) == wanted, text
        build(text, level, "--strip")
        for engine in ENGINES:
            result = quick("run", "a.thm", "--engine", engine, cwd=tmp_path)
            printed = result.stdout + result.stderr.replace("thimble: error: a.thm", "error")
            assert printed.splitlines() == [re.sub(r"^\d+: ", "", line) for line in wanted], text


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("name", ["every-op-v1", "exports-v1", "every-op-v2", "exports-v2"])
def test_each_version_still_runs(thimble, name, engine):
    result = thimble("run", FIXTURES / f"{name}.thm", "--engine", engine, stdin="3 4 5 1.5")
    assert (result.stdout, result.stderr) == ((FIXTURES / f"{name}.out").read_text(), "")


def test_the_manual_and_the_fixture_have_every_form():
    printed = subprocess.run(
        ["cc", "-E", "-P", f"-I{ROOT}/core", "-"], text=True, capture_output=True, check=True,
        input='#include "module/bytecode.h"\n#define X(form, op, ...) @form:op\nTH_FORMS(X)')
    names = [form if opcode == "COUNT" else opcode.removesuffix("_LONG")
             for form, opcode in re.findall(r"@(\w+):(\w+)", printed.stdout)]
    documented = module_format.documented_ops()
    assert [documented[form][0].upper() for form in sorted(documented)] == names
    first, later = (set(Module((FIXTURES / f"every-op-v{version}.thm").read_bytes()).forms())
                    for version in (1, 2))
    assert first == set(range(module_format.LOAD_TEXT)) and first | later == set(documented)


def test_version_1_keeps_its_names(caller, tmp_path):
    (tmp_path / "a.thm").write_bytes((FIXTURES / "exports-v1.thm").read_bytes())
    assert caller(tmp_path, ["set gain 2.0", "call mix 1.5 3", "get log", "get LIMIT"]) == [
        "= 0", f"= {real_bits(6)}", "B 0 0 0 3", "i -7"]


def test_version_2_keeps_its_names(tmp_path):
    exports = facts_of(tmp_path, FIXTURES / "exports-v2.thm")["exports"]
    assert exports == facts_of(tmp_path, FIXTURES / "exports-v2.prog", "--show=module")["exports"]
    assert len(exports) == 14


def test_a_module_written_by_hand(thimble, tmp_path):
    """It is the manual's example, and then one whose first function calls a later one."""
    [shown] = re.findall(r"```text\n(.*?)```", (ROOT / "docs/modules.md").read_text(), re.S)
    image = bytes.fromhex("".join(line[:36] for line in shown.splitlines()))
    assert thimble("run", stdin=image).stdout == b"42\n"
    code = b"ii\1" + bytes([16, 132, 1, 137, 139]) + b"ii\1" + bytes([16, 132, 0, 137, 139, 139])
    (tmp_path / "a.thm").write_bytes(assemble(code, [(3, 0, 1), (11, 0, 1), (16, 0, 0)]))
    circle = facts_of(tmp_path, "a.thm")["memory"]["recursive"]
    assert [each["name"] for each in circle] == ["function 0", "function 1"]


def test_a_module_is_told_by_its_content(thimble, build, tmp_path):
    image = build('prog begin write "\\r\\n\\x1A\\xFF", 13; write 26 end')
    (tmp_path / "a.prog").write_bytes(image)
    (tmp_path / "padded").write_bytes(image + b"\xFF" * 100)
    for words in [[], ["a.prog"], ["padded"], ["--from", "thm"]]:
        assert thimble("run", *words, stdin=image).stdout == b"\r\n\x1A\xFF13\n26\n"
    assert thimble("run", "--from", "tac", stdin="THM = 3; write THM").stdout == "3\n"
    assert thimble("run", stdin="THM\t= 3\nwrite THM").stdout == "3\n"
    assert "not a text file" in thimble("run", "--from", "prog", "a.thm").stderr


def test_an_error_names_the_line_unless_it_is_stripped(thimble, build):
    for options, message in [([], "a.thm:3: error:"), (["--strip"], "thimble: error: a.thm:")]:
        build(FAILING, *options)
        result = thimble("run", "a.thm")
        assert (result.returncode, result.stdout) == (1, "1\n")
        assert result.stderr == f"{message} division by zero\n"


@pytest.mark.parametrize("name", ["every-instruction-v1.sm", "reals-v1.sm",
                                  "every-instruction-v2.sm", "every-statement-v1.tac"])
def test_stack_code_and_three_address_code_are_built(thimble, name):
    assert thimble("build", FIXTURES / name, "-o", "a.thm").returncode == 0
    typed = "3 4 5 6 7"
    direct, built = (thimble("run", each, stdin=typed) for each in [FIXTURES / name, "a.thm"])
    assert (built.returncode, built.stdout) == (direct.returncode, direct.stdout) and built.stdout


def test_a_module_is_built_again(thimble, build, tmp_path):
    stripped = build(FAILING, "--strip")
    whole = build(FAILING)
    assert thimble("build", "-o-", stdin=whole).stdout == whole
    assert thimble("build", "-o-", "--strip", stdin=whole).stdout == stripped
    assert (Module(whole).locals, Module(stripped).locals) == ([("f", "n", "i")], [])
    assert Module(whole).lines and not Module(stripped).lines


def test_the_listing(thimble, build, tmp_path):
    build((FIXTURES / "exports-v1.prog").read_text())
    listing = thimble("compile", "a.thm").stdout
    code, comments = listing.split("\n\n")
    assert code + "\n" == thimble("compile", "--lines", FIXTURES / "exports-v1.prog").stdout
    assert comments == thimble("compile", "--show=module", FIXTURES / "exports-v1.prog").stdout
    assert thimble("run", stdin=listing).stdout == (FIXTURES / "exports-v1.out").read_text()
    for line in ["function putc(integer)", "const LIMIT = -7", "const HALF = 0.5", "byte log[4]",
                 "real function mix(real, integer)", "deepest calls: the main block -> mix"]:
        assert f"//   {line}\n" in comments
    facts = facts_of(tmp_path, "a.thm")
    assert facts["size"] == (tmp_path / "a.thm").stat().st_size
    assert {"name": "mix", "kind": "function", "type": "real",
            "parameters": ["real", "integer"]} in facts["exports"]
    assert "mix" in thimble("compile", "a.thm", "--show=thumb").stdout
    refusal = thimble("compile", "a.thm", "--show=tree")
    assert refusal.returncode == 2 and "holds a module, which comes after" in refusal.stderr


DECLARED = """prog const byte CRC[] = {1, 2}. const NAME = "abc". const real GAINS[] = {1.5}.
string line[64]. real levels[3].
function f(n, byte out[], const v[], string t, string s[], const real w[]) begin end
real function g(real v[]) begin append(line, 1); return g(v) end
begin end"""


def test_the_report_shows_arrays_as_prog_declares_them(thimble, build, tmp_path):
    size = len(build(DECLARED))
    parameters = ["integer", "byte[]", "const integer[]", "const byte[]", "string[]",
                  "const real[]"]
    comments = thimble("compile", "a.thm", "--show=module").stdout
    lines = [line.lstrip("/ ") for line in comments.splitlines()]
    assert lines[:11] == [
        f"module: version 2, {size} bytes", "imports:", "function append(string[], ...)",
        "exports:", "const byte CRC[2]", "const byte NAME[3]", "const real GAINS[1]",
        "string line[64]", "real levels[3]", f"function f({', '.join(parameters)})",
        "real function g(real[])"]
    assert lines[12].startswith("imports 4, variables 0, arrays 80, stack ")  # no table is there
    assert lines[14:] == ["g is recursive: add 24 bytes for each call of it within another"]
    assert comments in thimble("compile", "a.thm", "--format=markdown").stdout
    facts = facts_of(tmp_path, "a.thm")
    assert facts["version"] == 2 and facts["imports"] == [
        {"name": "append", "type": "integer", "parameters": ["string[]", "..."]}]
    assert [tuple(each.values()) for each in facts["exports"]] == [
        ("CRC", "table", "byte", 2), ("NAME", "table", "byte", 3), ("GAINS", "table", "real", 1),
        ("line", "string", "byte", 64), ("levels", "array", "real", 3),
        ("f", "function", "integer", parameters), ("g", "function", "real", ["real[]"])]


def test_the_report_of_constants_and_of_nothing(thimble, build, tmp_path):
    build("prog const A = -1, B = 0.1. byte c. begin end")
    assert [tuple(each.values()) for each in facts_of(tmp_path, "a.thm")["exports"]] == [
        ("A", "constant", "integer", "-1"), ("B", "constant", "real", "0.1"),
        ("c", "variable", "byte")]
    assert "// module: version 1, 29 bytes\n// imports: none\n// exports: none\n" in thimble(
        "compile", stdin=build("prog begin end", "--strip")).stdout.decode()


@pytest.mark.parametrize("text, version", [
    ("integer a := 0. function f(n) integer x := 5. begin write sqrt(2.0) end begin", 1),
    ("integer a := 1. begin", 2), ("const T[] = {1}. begin", 2), ("string s[1]. begin", 2),
    ("function f(v[]) begin end begin", 2), ("byte b[2]. begin fill(b, 1)", 2),
    (f"integer n. begin case n {''.join(f'when {n} then n := 0 ' for n in range(9))} endcase", 2),
    ("function f() forward. function g() begin f() end function f() begin end begin", 2)])
def test_a_module_has_the_lowest_version_that_holds_it(thimble, build, text, version):
    image = build(f"prog {text} end")
    assert Module(image).version == version and thimble("build", "-o-", stdin=image).stdout == image
    assert thimble("build", "a.thm", "--format=console").stdout.startswith(f":module v{version} ")


def test_initial_values_out_of_order_run_but_are_not_listed(thimble):
    for is_array in (False, True):
        values = [module_writer.initial_value(0, bytes([each]), is_array) for each in (1, 2)]
        image = bytes(module_writer.Module(
            "load_int_0; load_item 0; add_var 0; write; end_function", variables=1,
            arrays=[(module_writer.WORDS, 1)], version=2, initial=b"".join(values)))
        assert thimble("run", stdin=image).stdout == b"2\n"
        result = thimble("compile", stdin=image)
        assert result.returncode == 2 and b"initial values are out of order" in result.stderr


def test_the_memory_of_functions_that_call_each_other(build, tmp_path):
    """It is exact if the deepest call is of the one that needs most, and otherwise enough."""
    modules, figures = [], []
    for turns in (1, 2, 6, 7):
        modules.append(build(f"""prog string s[9].
            function leaf(const byte v[]) integer big[30]. begin end
            function odd(n) forward.
            function even(n, string t[]) string own[3]. begin
              if n > 0 then return 1 + (2 + odd(n - 1)) endif; leaf(t) end
            function odd(n) integer a, b. begin if n > 0 then even(n - 1, s) endif end
            begin odd({turns}) end"""))
        memory = facts_of(tmp_path, "a.thm")["memory"]
        assert memory["deepest_calls"] == ["the main block", "odd", "even", "leaf"]
        further = {"odd": turns // 2, "even": (turns - 1) // 2}
        figures.append(memory["total"] + sum(each["bytes_per_call"] * further[each["name"]]
                                             for each in memory["recursive"]))
    printed = Image(tmp_path, "mps2-an385", ROOT / "tests/e2e/least_memory.c").run(modules)
    spare = [figure - int(line.split()[0]) for figure, line in zip(figures, printed, strict=True)]
    assert spare[0] == spare[3] == 0 < spare[1] == spare[2]


def test_the_memory_is_what_a_board_needs_to_the_byte(build, tmp_path):
    texts = [f"prog {each} end" for each in [
        "begin",
        "integer a, b[5]. byte c[5]. begin a := random(1) + (b[0] + (c[0] + 1)); putc(1)",
        "function f(x, y) integer z. begin return x + (y + z); end begin write 1 + f(2, f(3, 4))",
        "function f() integer a[9]. byte b[3]. begin end begin f(); write 1+(1+(1+(1+(1+1))))",
        "function f(x) integer a, b, c, d. begin end function g(x) byte b[30]. integer i. begin "
        "for i := 1 to 2 do f(i) endfor end function h() begin f(1); return 2 * g(1) end begin h()",
        'const T[] = {1, 2, 3}. string s[5] := "a". function f(const v[], string t) string own[9]. '
        'begin append(own, t, pad(v[1], 3)) end begin write f(T[1:], s), find("ab", s)',
        "function f() begin end function deep() integer a[40]. begin f() end begin f()"]]
    texts += ["prog function f(n) integer a[2]. begin if n > 0 then return 1 + f(n - 1) endif end "
              f"begin f({turns}) end" for turns in (0, 5)]
    modules, wanted = [], []
    for text in texts:
        modules.append(build(text))
        memory = facts_of(tmp_path, "a.thm")["memory"]
        assert len(memory["recursive"]) == ("n - 1" in text)
        wanted.append(memory["total"] + sum(each["bytes_per_call"] * 5 * ("f(5)" in text)
                                            for each in memory["recursive"]))
    printed = Image(tmp_path, "mps2-an385", ROOT / "tests/e2e/least_memory.c").run(modules)
    assert [int(line.split()[1]) for line in printed] == wanted
    assert [len(set(line.split())) for line in printed] == [1 + ("deep" in each) for each in texts]


# Modules that do not load

GOOD = assemble([7, 158, 139])


@pytest.mark.parametrize("image, cause", [
    (b"", "is cut short"), (GOOD[:7], "is cut short"), (GOOD[:-1], "is cut short"),
    (b"prog begin end", "does not start as a module does"),
    (GOOD[:-3] + b"\6" + GOOD[-2:], "is damaged"),
    (b"THM\3" + GOOD[4:], "of a newer version"), (b"THM\0" + GOOD[4:], "is damaged"),
    (sealed(GOOD[:-1]), "is damaged"),
    (assemble([158, 139]), "stack underflow"), (assemble([250, 139]), "no instruction"),
    (assemble([139], imports=b"putc\0"), "import 'putc' is damaged"),
    (assemble([139], imports=b"putc(q)i\0"), "import 'putc(q)i' is damaged"),
    (assemble([139], imports=b"f(*i)i\0"), "import 'f(*i)i' is damaged"),
    (assemble([139], imports=b"f(nB)i\0"), "import 'f(nB)i' is damaged"),
    (assemble([139], imports=b"\x1B[2J()i\0"), "import '\\x1B[2J()i' is damaged"),
    (assemble([139], imports=b"f()i\0" * 4097), "limit of 4096 built-ins"),
    (assemble([139], names=module_format.name(b"x", 0, b"i", 0)), "names are damaged"),
    (assemble([139], names=module_format.name(b"x\nhalt", 2, b"i", 0)), "names are damaged"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_a_bad_module_is_refused_by_every_command(thimble, tmp_path, image, cause):
    (tmp_path / "a.thm").write_bytes(image)
    for words in [["run"], ["compile"], ["build", "-o", "b.thm"]]:
        result = thimble(*words, "a.thm")
        assert (result.returncode, result.stdout) == (2, "") and cause in result.stderr
        assert result.stderr.startswith("thimble: error: a.thm: ")
    assert not (tmp_path / "b.thm").exists()


def test_strange_names_are_printed_safely(thimble, tmp_path):
    strange = b'\xC2\x9B2J\xFF"`'
    (tmp_path / "a.thm").write_bytes(assemble(
        b"i\0" + bytes([139, 132, 0, 158, 139]), [(2, 0, 0), (3, 0, 1)],
        names=module_format.name(strange, 1, b"i", 0)))
    for stage in ["module", "thumb"]:
        printed = thimble("compile", "a.thm", "--show", stage).stdout
        assert printed.isascii() and r"\xC2\x9B2J\xFF" in printed
    assert facts_of(tmp_path, "a.thm")["exports"][0]["name"] == '\x9B2J\xFF"`'


def test_changed_bytes_with_a_right_crc_never_crash_the_listing(thimble, tmp_path):
    chance, image = random.Random(1), (FIXTURES / "exports-v1.thm").read_bytes()
    codes = set()
    for _ in range(20 * SWEEP):
        changed = bytearray(image)
        changed[chance.randrange(12, len(image))] ^= 1 << chance.randrange(8)
        codes.add(thimble("compile", "--show=code,module", stdin=sealed(bytes(changed))).returncode)
    assert codes == {0, 2}


# Where the output goes

def test_output_files(thimble, tmp_path):
    base = EXAMPLES / "base.prog"
    for _ in range(2):
        assert thimble("build", base).returncode == 0
    assert thimble("run", "base.thm", stdin="3").stdout == "10\n45\n"
    assert thimble("build", stdin="prog begin end").returncode == 0
    assert sorted(path.name for path in tmp_path.iterdir()) == ["base.thm", "script.thm"]
    (tmp_path / "base.thm").write_text("mine")
    (tmp_path / "a.prog").write_text("prog begin end")
    (tmp_path / "imports").write_text(IMPORTS)
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    for words, code, cause in [
            ([base], 2, "base.thm is there already"), (["script.thm"], 2, "file that was read"),
            (["a.prog", "-o", "a.prog"], 2, "file that was read"),
            (["a.prog", "--imports", "imports", "-o", "imports"], 2, "file that was read"),
            (["a.prog", "-o", "no/a.thm"], 2, "No such file"),
            (["a.prog", "-o", "/dev/full"], 2, "No space left"),
            (["--imports", "-"], 2, "cannot both come from standard input"),
            (["-o", "script.thm"], 1, "'x' is undeclared")]:
        result = thimble("build", *words, stdin="prog begin write x end")
        assert result.returncode == code and cause in result.stderr
    with (tmp_path / "a.prog").open() as program:
        assert subprocess.run([BUILD / "thimble", "build", "-o", program.name], stdin=program,
                              capture_output=True).returncode == 2
    assert before == {path: path.read_bytes() for path in tmp_path.iterdir()}


def test_a_module_is_not_written_to_a_terminal():
    ends = pty.openpty()
    result = subprocess.run([BUILD / "thimble", "build", EXAMPLES / "base.prog", "-o-"],
                            stdout=ends[1], stderr=subprocess.PIPE, text=True)
    for end in ends:
        os.close(end)
    assert result.returncode == 2 and "no text for a terminal" in result.stderr


@pytest.mark.parametrize("name, array", [
    ("blink", "blink_module"), ("2 a-b.v1", "m2_a_b_v1_module"), ("th", "mth_module"),
    ('x"*\n#error é??\\', "x____error_" + "_" * 5 + "_module")])
def test_the_array_compiles_as_c_and_as_cpp(thimble, build, tmp_path, name, array):
    (tmp_path / f"{name}.prog").write_text(FAILING)
    assert thimble("build", f"{name}.prog", "--format=c", "-o", "a.c").returncode == 0
    (tmp_path / "main.c").write_text(f"""#include <stdio.h>\n#include "thimble.h"\n#include "a.c"
        int main(void) {{ fwrite({array}, 1, {array}_size, stdout);
                          return __alignof__({array}) % 4; }}\n""")
    for compiler in [["cc", "-std=c11", "-Wpedantic"], ["c++", "-xc++"]]:
        subprocess.run([*compiler, "-Wall", "-Werror", f"-I{ROOT}/core", "main.c"], cwd=tmp_path,
                       check=True)
        assert subprocess.check_output(tmp_path / "a.out") == build(FAILING)


def test_console_text(thimble, build):
    image = build((EXAMPLES / "crc.prog").read_text())
    lines = thimble("build", EXAMPLES / "crc.prog", "--format=console").stdout.splitlines()
    assert lines[0] == f":module v{image[3]} {len(image)}"
    assert bytes.fromhex("".join(line.removeprefix(":module") for line in lines[1:-1])) == image
    assert lines[-1] == f":module crc {zlib.crc32(image):08X}" and max(map(len, lines)) < 160


# Imports

CALLS = """prog real r. integer n.
real function twice(real x) begin return scale(x, 2); end
begin n := 3; r := scale(n, n) + twice(0.25); write r, " ", abs(n), " ", scale(1, 7) / 2 end
"""


@pytest.mark.parametrize("level", LEVELS)
def test_built_ins_with_reals_at_every_level_and_through_text(build, caller, tmp_path, level):
    def shown(stage):
        return quick("compile", level, "--imports=imports", "--show", stage, stdin=CALLS,
                     cwd=tmp_path).stdout
    assert re.search(r"scale\( \) : real\n.*inttoreal", shown("tree"))
    for text in [CALLS, shown("tac"), shown("optimized"), shown("code")]:
        assert sorted(Module(build(text, level, "--imports=imports")).imports) == [
            "abs(r)i", "scale(ri)r"]
        assert caller(tmp_path, ["run"]) == ["9.5 42 3.5 = 0"]


def test_three_address_code_takes_its_types_from_the_imports(build, caller, tmp_path):
    build("n = 3; param n; param n; x = call scale, 2; y = x / 2; write y", "--imports=imports")
    assert caller(tmp_path, ["run"]) == ["4.5 = 0"]
    result = quick("compile", "--imports=imports", "--from=tac", cwd=tmp_path,
                   stdin="param 1; param 1.5; call scale, 2")
    assert "needs an integer, not a real" in result.stderr


def test_only_a_run_needs_the_imports(thimble, build, tmp_path):
    build(CALLS, "--imports=imports")
    assert "//   real function scale(real, integer)\n" in thimble("compile", "a.thm").stdout
    assert thimble("compile", "a.thm", "--imports=imports").returncode == 0
    (tmp_path / "other").write_text("function scale(real x, n).")
    for words, cause in [(["run"], "'scale', which is missing here"),
                         (["compile", "--imports=other"], "'scale(ri)r', which has another sig")]:
        result = thimble(*words, "a.thm")
        assert (result.returncode, result.stdout) == (2, "") and cause in result.stderr
    assert "'scale' is undeclared" in thimble("build", stdin=CALLS).stderr


def parameters(count):
    return ", ".join(f"p{number}" for number in range(count))


@pytest.mark.parametrize("text, message", [
    ("integer x.", "1:1: error: found 'integer', expected a declaration such as"),
    ("// a\nfunction f(a b).", "2:14: error: found 'b', expected ',' or ')'"),
    ("function f(a)\n", "1:14: error: the file ends, but needs '.'"),
    ("function f(a) begin end", "1:15: error: found 'begin', expected '.'"),
    ("function end().", "1:10: error: found 'end', expected the function's name"),
    ("function f(a,).", "1:14: error: found ')', expected a parameter's name"),
    ("function f().\n  # no", "2:3: error: no token starts here"),
    ('"\x1B[2J"', "1:1: error: found '\"\\x1B[2J\"'"),
    ("function f().\nreal function f(x).", "2:15: error: 'f' is already declared"),
    ("function f(a, real a).", "1:20: error: 'a' is already declared"),
    (f"function f({parameters(255)},\nq).", "2:1: error: 'q' passes the limit of 255 parameters"),
    ("function f(byte b).", "1:18: error: found ')', expected '[': only an array is passed as"),
    ("function f(const real x, y).", "1:24: error: found ',', expected '['"),
    ("function f(v[3]).", "1:14: error: found '3', expected ']'"),
    ("function f(const string s).", "1:25: error: found 's', expected '['"),
    ("function f(..., a).", "1:15: error: found ',', expected ')', since '...' comes last"),
    ("function f(a, ..).", "1:17: error: found ')', expected '...'"),
    ("function f(string", "1:18: error: the file ends, but needs ',' or ')'"),
    (f"function f({parameters(254)},\nv[]).", "2:1: error: 'v' passes the limit of 255 parameters, "
     "where an array counts twice"),
    ("function " + "f" * 5000, "1:10: error: this token passes the limit of 4096 bytes"),
    ("".join(f"function f{number}().\n" for number in range(4097)),
     "4097:10: error: 'f4096' passes the limit of 4096 built-ins"),
], ids=lambda value: value[:24])
def test_errors_in_the_imports_have_their_place(thimble, tmp_path, text, message):
    (tmp_path / "board.imports").write_text(text)
    result = thimble("build", "--imports", "board.imports", stdin="prog begin end")
    assert result.returncode == 2 and result.stderr.startswith(f"board.imports:{message}")


@pytest.mark.parametrize("level", LEVELS)
def test_imports_take_arrays_texts_and_items(thimble, build, tmp_path, level):
    (tmp_path / "imports").write_text("""
        function words(integer n, v[], integer w[], real r[], const c[], const real q[]).
        function texts(byte b[], const byte c[], STRING t, string s[]).
        function log(level, ...).
        function case(string, real when).  // as it could be written before these were words
        function rows(string[], string forward).""")
    image = build("""prog integer a[2]. real r[2]. byte b[2]. string s[2]. begin
        words(1, a, a[1:], r, a, r); texts(b, "x", s, s); log(1, "t=", hex(2)); case(1, 2);
        rows(a, b) end""", level, "--imports=imports")
    assert Module(image).imports == [
        "words(iIIRJQ)i", "texts(BTTS)i", "log(i*)i", "case(ir)i", "rows(IT)i"]
    listing = thimble("compile", "a.thm").stdout
    assert "//   function texts(byte[], const byte[], const byte[], string[])\n" in listing
    assert Module(build(listing, "--imports=imports")).code == Module(image).code


def test_the_imports_may_be_empty_or_as_wide_as_a_call(build, tmp_path):
    for text, call, wanted in [("// none yet", "", []), (
            f"function f({parameters(255)}).", f"f({'1, ' * 254}1)", [f"f({'i' * 255})i"])]:
        (tmp_path / "imports").write_text(text, encoding="utf-16")
        for level in LEVELS:
            image = build(f"prog begin {call} end", "--imports=imports", level)
            assert Module(image).imports == wanted


# What C sees of an optimised module

@pytest.mark.parametrize("level", LEVELS)
def test_exports_keep_their_names_and_types(build, level):
    """Three-address code has other names for `inf`, `call` and `random`, and t1 is a trap."""
    module = Module(build("""prog const K = 3, H = 0.5. integer inf, t1. byte call, b[2].
        real function random(n, real call) const L = 2. real w[2]. begin return call * L; end
        real r, v[3]. function spent() begin return 1; end integer a[2].
        begin for t1 := 1 to inf do r := random(spent(), r) * (inf * inf) + inf * inf endfor
        end""", level))
    assert module.exports == {
        "K": ("i", 3), "H": ("r", real_bits(0.5)), "inf": "i", "t1": "i", "call": "b", "b": "B",
        "random": "(ir)r", "r": "r", "v": "R", "spent": "()i", "a": "I"}
    assert sorted(module.locals) == [("random", "L", "i"), ("random", "call", "r"),
                                     ("random", "n", "i"), ("random", "w", "R")]


def test_the_exports_of_three_address_code(thimble, build):
    text = "byte b; real function f(real x); return x; end; t1 = 2; y = t1 + t1; b = y"
    assert Module(build(text, "--from=tac")).exports == {"b": "b", "f": "(r)r", "y": "i"}
    for text, cause in [("function f(); end; f = 1", "'f' names both a function and a global"),
                        ("x" * 65536 + " = 1", "limit of 65535 bytes")]:
        result = thimble("build", "--from=tac", stdin=text)
        assert result.returncode == 1 and cause in result.stderr


@pytest.mark.parametrize("level", LEVELS)
@pytest.mark.parametrize("body, stop", [
    ("g := 1; x := 1 / z; g := 2", "1: division by zero"),
    ("g := 1; g := 1 / z", "1: division by zero"),
    ("g := 1; if x = 0 then a[z - 1] := 0 endif; g := 2", "1: index out of range"),
    ("while 1 do g := 1; x := x + 7 / z endwhile", "1: division by zero"),
    ("g := 1; nap(); g := 2", "paused"),
    ("g := 1; while x >= 0 do x := x + 1 endwhile; g := 2", "paused")])
def test_globals_are_up_to_date_wherever_a_call_stops(build, caller, tmp_path, level, body, stop):
    build(f"prog integer g, z, a[2]. function f(x) begin {body} end begin end", level,
          "--imports=imports")
    assert caller(tmp_path, ["call f 0", "get g"]) == [stop, "i 1"]


def calls_from_c(program, chance):
    def value(kind):
        return chance.choice(["0.0", "1.5", "-2.25"] if kind == "real" else "0 1 2 3 -1".split())
    commands = []
    for _ in range(12):
        kind, name, _ = chance.choice([each for each in program.globals if not each[2]])
        calls = [" ".join(["call", function, *(value(each[0]) for each in taken)])
                 for function, (_, taken) in program.signatures.items()]
        commands += [f"set {name} {value(kind)}", chance.choice(calls + ["run"])]
        commands += [f"get {name}" for _, name, _ in program.globals]
    return commands


def test_c_sees_the_same_at_every_level_in_any_order_of_calls(build, caller, tmp_path):
    compared = 0
    for seed in range(60 * SWEEP):
        program = (optimiser_programs.Repetitive if seed % 3 else Program)(seed)
        commands = calls_from_c(program, random.Random(seed))
        answers = []
        for level in LEVELS:
            build(program.text, level)
            answers.append(caller(tmp_path, commands))
        # Where a budget or the stack runs out differs between the levels.
        count = min([len(commands)] + [at for each in answers for at, line in enumerate(each)
                                       if line.endswith(("paused", "stack overflow"))])
        assert answers[0][:count] == answers[1][:count] == answers[2][:count], program.text
        compared += count
    assert compared > 3000


@pytest.mark.parametrize("engine", ENGINES)
def test_stack_code_may_import_the_operators(thimble, tmp_path, engine):
    """The compiler uses instructions for these, so nothing else reaches their rows."""
    calls = [("abs", [-5], 5), ("abs", [5], 5), ("abs", [-2**31], -2**31), ("min", [3, -4], -4),
             ("min", [-4, 3], -4), ("max", [3, -4], 3), ("max", [-4, 3], 3)]
    lines = ["res 0"]
    for name, arguments, _ in calls:
        lines += [*(f"load_int {each}" for each in arguments), f"builtin {name}", "write 0"]
    (tmp_path / "a.sm").write_text("\n".join([*lines, "halt 0\n"]))
    printed = thimble("run", "a.sm", "--engine", engine).stdout
    assert printed.split() == [str(result) for _, _, result in calls]
