"""gen --optimize code, and gen's advice. test_random_parsers.py checks what the code does."""
import re

import pytest

from built_parsers import BuiltParsers
from grammar_support import CALC, saved
from parser_model import Case
from paths import EXAMPLES, ROOT
from test_gen import run

JSON = EXAMPLES / "json/json.grammar"
PROTOCOLS = sorted((EXAMPLES / "protocols").glob("*.grammar"))
STRICT = ["-Wall", "-Wextra", "-Wpedantic", "-Wshadow", "-Werror"]
M3 = ["arm-none-eabi-gcc", "-mcpu=cortex-m3", "-mthumb", "-Os", "-flto", "-ffunction-sections",
      "-fdata-sections", "-nostartfiles", "--specs=nano.specs", "-Wl,--gc-sections"]


@pytest.fixture
def alone(thimble, tmp_path):
    """One file that includes each example's parser. No header of the core's is in reach."""
    grammars = [JSON, CALC, *PROTOCOLS]
    for grammar in grammars:
        assert thimble("gen", grammar, "--optimize", "code", "--standalone").returncode == 0
    return saved(tmp_path, "".join(f'#include "{each.stem}.c"\n' for each in grammars), "all.c")


def test_it_is_portable_and_needs_nothing(alone, tmp_path):
    for compiler in (["gcc", "-std=c99", "-Wconversion"], ["g++", "-std=c++20"],
                     ["clang", "-std=c11", "--target=avr", "-mmcu=atmega2560", "-ffreestanding",
                      "-Wno-avr-rtlib-linking-quirks"],
                     ["clang", "-std=c11", "--target=riscv32", "-ffreestanding"],
                     ["clang++", "-xc++", "-std=c++20"]):
        run(tmp_path, *compiler, *STRICT, "-fsyntax-only", alone)
    run(tmp_path, "arm-none-eabi-gcc", "-mcpu=cortex-m0", "-mthumb", "-Os", "-ffreestanding",
        *STRICT, "-c", alone)
    needed = run(tmp_path, "arm-none-eabi-nm", "--undefined-only", "-j", "all.o").split()
    assert [name for name in needed if not name.startswith(("__gnu_", "__aeabi_"))] == []
    assert run(tmp_path, "arm-none-eabi-size", "all.o").split()[7:9] == ["0", "0"]
    assert not any(re.search(r"\basm\b|__asm", each.read_text()) for each in tmp_path.glob("*.c"))


def linked(thimble, folder, grammar, layout):
    """The least firmware with that parser, as `make bench` weighs it."""
    assert thimble("gen", grammar, "--optimize", layout, "-o", "subject").returncode == 0
    drivers = [] if layout == "code" else [
        each for part in ("scan", "parse") for each in (ROOT / "core" / part).glob("*.c")]
    run(folder, *M3, "-Wl,--entry=parse_chunks", "-I.", f"-I{ROOT}/core", "subject.c", *drivers,
        ROOT / "tests/bench/parser_alone.c", "-o", "subject.elf")
    return folder / "subject.elf"


def test_what_is_not_used_is_not_linked(thimble, tmp_path):
    image = linked(thimble, tmp_path, JSON, "code")
    run(tmp_path, "arm-none-eabi-objcopy", "-Obinary", image, "flash")
    assert not re.search(b"expected|too long|NUMBER|object", (tmp_path / "flash").read_bytes())
    assert b"NUMBER" in (tmp_path / "subject.c").read_bytes()


@pytest.mark.parametrize("grammar", [JSON, EXAMPLES / "protocols/nmea.grammar"],
                         ids=["json", "nmea"])
def test_the_advice_is_near_what_the_linker_makes(thimble, tmp_path, grammar):
    advice = thimble("gen", grammar, "-o", "out").stdout
    assert "'code' suits this grammar: it is the fastest and the smallest" in advice
    for layout in ("code", "speed", "size"):
        image = linked(thimble, tmp_path, grammar, layout)
        flash = int(run(tmp_path, "arm-none-eabi-size", image).split()[6])
        assert int(re.search(rf"{layout} (\d+)", advice)[1]) == pytest.approx(flash, rel=0.15)


@pytest.mark.parametrize("grammar, options, advice", [
    (ROOT / "core/lang/prog.grammar", [], "it is the fastest; 'size' is smaller"),
    ("%token A [acegikmoqsuwy]{3}([bdfhjlnprtvxz][acegikmoqsuwy02468]){1,60}\nS -> A", [],
     "'speed' suits this grammar"),
    ("%token A (a|b)*a(a|b){11}\nS -> A", [], None),
    (JSON, ["--optimize", "size"], None),
    (JSON, ["--method", "lalr"], None),
], ids=["large", "many ranges", "past the trial", "chosen", "lalr"])
def test_advice(thimble, tmp_path, grammar, options, advice):
    path = saved(tmp_path, grammar) if isinstance(grammar, str) else grammar
    result = thimble("gen", path, "-o", "out", *options)
    assert (result.returncode, result.stderr) == (0, "")
    assert advice in result.stdout if advice else "suits" not in result.stdout


def test_a_warning_is_not_repeated_for_each_trial(thimble):
    result = thimble("gen", "-o", "out", stdin="%token A a\n%token B a\nS -> A | B")
    assert result.stderr.count("warning") == 1 and "suits" in result.stdout


def test_only_nesting_takes_a_stack(thimble, tmp_path):
    flat = "S -> A A\nA -> B , B\nB -> x L y @b\nL -> L z | ε"
    assert "stack: none\n" in thimble("gen", "--optimize=code", stdin=flat).stdout
    assert "top" not in (tmp_path / "syntax.h").read_text().replace("stop", "")
    assert "per level" in thimble("gen", "--optimize=code", JSON).stdout


def test_more_states_than_a_byte_can_number(tmp_path):
    """Both in the scanner, and on the parser's stack."""
    word = "abc" * 90
    parsers = BuiltParsers(tmp_path, "standalone", {
        "wide": f'S -> "{word}" @word |{" y" * 270} "(" S ")" @close'})
    assert "*top -= 2" in (tmp_path / "wide.c").read_text()
    text = (("y" * 270 + "(") * 3 + word + ")" * 3).encode()
    for log in parsers.logs([("wide", Case(text, 270), [split]) for split in (9999, -1, 7)]):
        assert [event.name for event in log] == ["word", "close", "close", "close", "OK"]
    log, = parsers.logs([("wide", Case(text, 270, levels=1), [9999])])
    assert [event.name for event in log] == ["TOO_DEEP"]


def test_a_return_that_is_pushed_early_has_room(tmp_path):
    """With many brackets, it is pushed before the level that it belongs to has opened."""
    brackets = " | ".join(f'"a{number}" S "b{number}" T "c"' for number in range(12))
    grammar = f'S -> "." @dot T "." | x\nT -> y | {brackets}'
    parsers = BuiltParsers(tmp_path, "code", {"early": grammar})
    log, = parsers.logs([("early", Case(b".", levels=0), [1])])
    assert [event.name for event in log] == ["dot", "SYNTAX_ERROR"]


def test_no_helper_is_left_unused(thimble, tmp_path):
    """Its skipped text is held, but is never long enough to be cut."""
    assert thimble("gen", "--optimize=code", stdin='%skip //.*\nS -> "ab"').returncode == 0
    run(tmp_path, "gcc", *STRICT, f"-I{ROOT}/core", "-c", "syntax.c")


@pytest.mark.parametrize("words, cause", [
    (["gen", JSON, "--standalone"], "--standalone needs '--optimize code'"),
    (["gen", JSON, "--optimize=code", "--method=lalr"], "is for '--method ll1'"),
    (["gen", EXAMPLES / "c-tokens.grammar", "--optimize=code"], "needs a grammar with rules"),
    (["gen", "--regex", "a", "--optimize=code"], "takes speed|size, not 'code'"),
    (["gen", "--regex", "a", "--standalone"], "--standalone needs"),
])
def test_refusals(thimble, tmp_path, words, cause):
    result = thimble(*words)
    assert result.returncode == 2 and cause in result.stderr
    assert not list(tmp_path.iterdir())
