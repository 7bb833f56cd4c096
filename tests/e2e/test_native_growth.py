"""Ten times the code takes about ten times as long to translate, whatever its shape."""
import os
import subprocess

import pytest

from native_rules import numbered
from paths import BUILD

SIZE = 2000
WORST_RATIO = 25  # a quadratic step gives 50 and more


def nested_back_jumps(count, under=""):
    first = 2 + under.count("\n")
    return (f"res 1\n{under}" + "load_var 0\nstore 0\n" * count
            + "".join(f"load_var 0\njmp_false {first + 2 * n}\n" for n in reversed(range(count)))
            + "halt\n")


SHAPES = {
    "nested back-jumps": nested_back_jumps,
    "nested back-jumps over a value": lambda n: nested_back_jumps(n, "load_int 9\n"),
    "overlapping back-jumps": lambda n: (
        "res 1\nload_int 9\n" + "load_var 0\nstore 0\n" * n
        + "".join(f"load_var 0\njmp_false {3 + 2 * k}\n" for k in range(n)) + "halt\n"),
    "jumps to one place": lambda n: "prog integer a. begin while 1 do "
                                    + "if a = 1 then break endif;\n" * n + "endwhile end",
    "a chain of tests": lambda n: "prog integer a. begin if " + numbered("a = #", n, " or\n")
                                  + " then a := 1 endif end",
    "loops in a row": lambda n: "prog integer i, t[9]. begin "
                                + numbered("for i := 0 to t[1] do t[i] := # endfor", n, ";\n")
                                + " end",
    "a long loop": lambda n: "prog integer i, s. begin for i := 0 to 9 do "
                             + numbered("s := s * i + #", n, ";\n") + " endfor end",
    "functions": lambda n: (
        "prog function f0() begin end\n"
        + "".join(f"function f{k + 1}() integer a[2]. begin return f{k}() end\n" for k in range(n))
        + "begin end"),
    "inlined calls": lambda n: "prog integer s. function f(x) begin return x + 1 end "
                               "function g(x) begin return x * s end function h() begin "
                               + "s := f(g(s));\n" * n + "end begin end",
    "functions that call later ones": lambda n: (
        "prog " + numbered("function f#() forward.", n + 1, "\n")
        + "".join(f"function f{k - 1}() begin return f{k}() + f0() end\n" for k in range(n, 0, -1))
        + f"function f{n}() begin end begin end"),
    "cases": lambda n: (
        "prog integer a. begin "
        + numbered("case a when 0 then a := # when 1 then a := 2 when 2, 3 then endcase", n, ";\n")
        + " end"),
    "locals": lambda n: "prog function f() " + numbered("integer v#.", n, "\n") + " begin "
                        + numbered("v# := v# + 1", n, ";\n") + " end begin end",
    "local arrays": lambda n: "prog function f() " + numbered("byte v#[1].", n, "\n") + " begin "
                              + numbered("v#[0] := 1", n, ";\n") + " end begin end",
}


def seconds_for(folder, text, cpu):
    """Of the processor's time, at best."""
    source = folder / ("a.prog" if text.startswith("prog") else "a.sm")
    source.write_text(text)
    times = []
    for _ in range(2):
        process = subprocess.Popen([BUILD / "thimble", "compile", source, "--show=thumb", "--cpu",
                                    cpu], stdout=subprocess.DEVNULL)
        _, process.returncode, usage = os.wait4(process.pid, 0)
        assert process.returncode == 0
        times.append(usage.ru_utime + usage.ru_stime)
    return min(times)


@pytest.mark.parametrize("shape", SHAPES)
def test_translation_takes_linear_time(tmp_path, shape):
    small, large = (seconds_for(tmp_path, SHAPES[shape](count), "cortex-m3")
                    for count in (SIZE, 10 * SIZE))
    assert large < WORST_RATIO * small
