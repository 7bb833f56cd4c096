"""Reals on an FPU, under every engine, against the software reals of a Cortex-M3."""
import pytest

import native_buffer_rules
from native_generator import Source
from native_images import Image, module_of
from native_rules import PROGRAMS, numbered
from real_generator import COMPARISONS, Reals, mixed_stack_code
from terminal import FPU_BOARDS, Board
from test_native_pauses import pauses_of
from test_random_programs import SWEEP
from test_reals import VALUES

SOFTWARE = "mps2-an385"
SOFT_ABI = "mps2-an500"

# Each operator, in each of the ways that native code has for it.
OF_TWO = ["x + y", "x - y", "x * y", "x / y", "min(x, y)", "max(x, y)", "x + y * y", "x - x * y",
          "x * y - y", "x * 3.0 + y / 1.0", "abs(x - y)", "-x * y", "abs(-x) + y",
          "min(-x, abs(y))", "x * 0.5 + meddle(y) * (x - meddle(x + y))", "x ^ y + x"]
OF_ONE = ["x", "-x", "abs(x)", "abs(-x)", "-abs(x)", "sqrt(x)", "min(x, 0.0)", "max(-0.0, x)",
          "min(1.5, x)", "x / 4.0", "x / 1.7014118e38", "x / -8.507059e37", "x / 1.1754944e-38",
          "x / 5.877472e-39", "x / 0.0", "x * 0.1 + 0.2", "exp(x)", "x ^ 2", "(x - 1) ^ 2.0 + x"]
TESTS = [*(f"x {sign} y" for sign in COMPARISONS), "not (x < y)", "x <= y or x > y"]
BODIES = [
    *(("real", "real x, real y", f"return {value}") for value in OF_TWO),
    *(("real", "real x", f"return {value}") for value in OF_ONE),
    *(("", "real x, real y", f"if {test} then return 5 endif; return {test}") for test in TESTS),
    *(("", "real x", f"return (x {sign} 0.0) + 2 * (-0.0 {sign} x) + 4 * (1.5 {sign} x)")
      for sign in COMPARISONS),
    ("", "real x", "return trunc(x)"), ("", "real x", "return round(x)"), ("real", "n", "return n"),
    ("real", "real x, real y", "y := max(x, y); x := min(x, x) - y; return y * x")]


@pytest.fixture(scope="module")
def images(tmp_path_factory):
    made = {}

    def image(machine, main):
        if (machine, main) not in made:
            made[machine, main] = Image(tmp_path_factory.mktemp("image"), machine, main)
        return made[machine, main]
    return image


@pytest.fixture(scope="module")
def operators(images):
    """The module, and what software makes of each of its functions."""
    image = images(SOFTWARE, "reals.c")
    (image.folder / "imports").write_text("real function meddle(real x).\n")
    module = module_of(image.folder, "prog\n" + "".join(
        f"{result} function f{number}({parameters}) begin {body} end\n"
        for number, (result, parameters, body) in enumerate(BODIES)) + "begin end",
        "--imports", image.folder / "imports")
    *digests, verdict = image.run([module])
    assert verdict == "ok" and len(digests) == len(BODIES)
    return module, [line.split() for line in digests]


@pytest.mark.parametrize("machine", [*FPU_BOARDS, SOFT_ABI])
def test_each_operator_has_the_bits_of_software_in_any_mode(images, operators, machine):
    module, wanted = operators
    *digests, verdict = images(machine, "reals.c").run([module])
    assert verdict == "ok" and len(digests) == len(BODIES)
    assert [body for body, line, right in zip(BODIES, digests, wanted)
            if line.split() != 3 * right] == []


def check_against_software(images, machine, programs, may_optimise=False):
    """Gives the pauses of those that ran."""
    def build(folder, text):
        return module_of(folder, text, *["-O2"] * (may_optimise and len(text) % 3 == 0))

    return pauses_of(images(machine, "pauses.c"), programs, build, is_random=True,
                     reference=images(SOFTWARE, "pauses.c"))


@pytest.mark.parametrize("machine", FPU_BOARDS)
@pytest.mark.parametrize("generate", [lambda seed: Reals(seed).text, mixed_stack_code],
                         ids=["programs", "stack code"])
def test_random_programs_with_pauses(images, machine, generate):
    start = FPU_BOARDS.index(machine) * 10**6
    for first in range(start, start + 40 * SWEEP, 40):
        programs = {seed: generate(seed) for seed in range(first, first + 40)}
        pauses = check_against_software(images, machine, programs, "prog" in programs[first])
        pauses = pauses.values()
        assert len(pauses) >= 30
        assert all(sum(each[way] for each in pauses) >= 10
                   for way in ("steps", "timer", "output", "threaded"))


def test_integers_are_as_without_an_fpu(images):
    programs = {**PROGRAMS, **native_buffer_rules.PROGRAMS,
                **{seed: Source(seed, 6).text for seed in range(10 * SWEEP)}}
    assert len(check_against_software(images, FPU_BOARDS[0], programs)) > len(PROGRAMS)


MANY = numbered("v#", 40)
STIR = f"{numbered('v# := v# * 0.5 + #', 40, ';')};"
RULES = {
    "an error leaves the variable that an expression was for":
        "real x := 3.0, y := 2.0. begin for i := 0 to 9 do x := x * 2.5 + y * t[i * i] endfor end",
    "a conversion fails with every global in its place":
        "real x := 3.0. begin for i := 0 to 99 do x := x * x; n := n + round(x) endfor end",
    "far globals at a break":
        f"integer {numbered('u#', 300)}. real x, y. integer {numbered('w#', 800)}. real z. "
        "function f() integer k. begin for k := 1 to 9 do y := y + z * 0.5; write k endfor end "
        "begin for i := 1 to 9 do x := x + 0.1; z := z + x; n := n * 3 + i; f() endfor end",
    "a deep expression with no register to spare":
        f"real {MANY}. begin for i := 1 to 3 do {STIR} "
        f"v0 := {'v1 * v2 - (' * 250}v3{')' * 250} endfor end",
    "a deep expression around a call":
        "real x := 0.3. real function f(real p) begin write p; return p end "
        f"begin x := {'x * x - (' * 240}(n + 1) * ((n + 2) * ((n + 3) * f(x))){')' * 240} end",
    "arguments change places":
        "real function f(real x, real y, real z, k) begin if k = 0 then return x - y * z endif; "
        "return x * y + f(y, z, x, k - 1) * z - y end begin t[0] := f(1.5, 2.25, -3, 5) end",
    "a value that a loop does not change is a NaN":
        "real x, y. begin y := 0 / x; for i := 0 to 3 do x := -y * i; t[i] := -y endfor end",
    "an item is passed over in some turns":
        "real x. begin for i := 0 to 7 do t[i] := i * 0.5 endfor; "
        "for i := 0 to 7 do if i & 2 then x := x * 3 + t[i] endif endfor end",
    "an item changes between two loads, or is not loaded first":
        "real x. real function g(k) begin t[k] := t[k] + 1; return 1 end "
        "function f(real a[], real b[]) integer k. begin "
        "for k := 0 to 7 do x := a[k] * 0.5; b[k] := x + k; x := x + a[k] * 3; write x endfor; "
        "for k := 0 to 7 do x := x + a[k] * 0.5 + g(k) * a[k] endfor; "
        "for k := 0 to 7 do x := x + a[k] * 0.5; fill(b, x); x := x * 0.1 - a[k] endfor; "
        "for k := 0 to 7 do a[k] := k * 1.5 endfor; "
        "for k := 0 to 7 do if k & 1 then x := x + a[k] endif; x := x * 0.5 + a[k] endfor end "
        "begin f(t, t) end",
    "an inlined function calls others":
        "real g. real function inner(real x, k) real own. begin own := x * k; g := g + own; "
        "if own > 9 then return x endif; x := x - 1; return x + t[k] end "
        "real function same(real x) begin return x end "
        "real function outer(real x, real y, k) integer j. real own. begin own := x * 0.5; "
        "j := k + 1; y := y + inner(own, j) * inner(inner(g, k), k) + same(same(y + 1)); "
        "return own * j + y + same(x) end "
        "real function third(real x) begin return outer(x, x, 1) * 0.5 end "
        "begin for i := 0 to 9 do t[1] := outer(g * 0.01, i, i) + third(i); write g endfor end",
    "a callee reads one global, and changes another":
        "real x, y. function f() begin write x; y := y + x end "
        "begin for i := 1 to 9 do x := x * 0.5 + y + 1; f(); y := y * x - x * y * 0.9 endfor end",
    "more arrays than pointers":
        f"real x, {numbered('r#[300]', 9)}. begin for i := 1 to 5 do "
        f"{numbered('r#[i] := r#[i - 1] + # * 0.5', 9, ';')} endfor end"}


def test_each_rule_for_reals(images):
    programs = {name: f"prog integer i, n. real t[8]. {text}" for name, text in RULES.items()}
    assert check_against_software(images, FPU_BOARDS[0], programs).keys() == RULES.keys()


@pytest.mark.parametrize("name", FPU_BOARDS)
def test_values_at_the_console(name):
    """Through a variable, so that no engine can work them out beforehand."""
    with Board(name) as board:
        board.expect()
        assert board.ask("real one := 1") == []
        lines = [text.replace("0.0", "(one-1)").replace("2.0", "(one+1)")
                 if "0.0000" not in text else text for text in VALUES]
        for engine in ("direct", "interpreter", "native"):
            printed = board.paste(f":engine {engine}\r" + "\r".join(lines))
            assert dict(zip(VALUES, printed)) == VALUES
            assert board.ask("trunc(one * 3.0e9)") == ["1: error: the real does not fit an integer"]
