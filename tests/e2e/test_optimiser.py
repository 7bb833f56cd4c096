"""What each pass does, what it must not do, and random programs at every level."""
import json
import random
import re

import pytest

import tac_array_model
import tac_model
from optimiser_programs import programs
from paths import ROOT
from phases_support import check_sanitized, outcome, quick
from test_random_programs import SWEEP

PASSES = sorted({path.stem for path in ROOT.glob("tools/optimise/*.c")}
                - {"optimise", "pass", "loop_work"})


@pytest.mark.parametrize("passes, before, after", [
    ("constants", "x = 2; y = x * 3; if y > 5 goto L; y = 1 / 0; L:",
     "x = 2; y = 6; goto L1; y = 1 / 0; L1:"),
    ("constants", "x = 2; y = 2; if a goto L; x = 2; y = 3; L: z = x + y",
     "x = 2; y = 2; if a goto L1; x = 2; y = 3; L1:; z = 2 + y"),
    ("identities", "x = 0 + a; y = a - a; t1 = a + 1; z = t1 - 3; w = a / a; v = 0 / a",
     "x = a; y = 0; t1 = a + 1; z = a - 2; w = a / a; v = 0 / a"),
    ("identities", "real r; x = r * 1; y = r + 0; z = r * 0; w = r - r; v = r == r",
     "x = r; y = r + 0.0; z = r * 0.0; w = r - r; v = r == r"),
    ("strength", "x = a * 8; y = a ^ 2; z = a / 4; t1 = a % 4; w = t1 == 0; v = a % 4",
     "x = a << 3; y = a * a; z = a / 4; t1 = a & 3; w = t1 == 0; v = a % 4"),
    ("strength", "real r; x = r / 4; y = r / 3; z = r * 2", "x = r * 0.25; y = r / 3.0; z = r + r"),
    ("dag", "x = a + b; y = b + a; m[i] = y; z = m[i]; m[j] = 0; w = m[i]",
     "x = a + b; y = x; m[i] = y; z = x; m[j] = 0; w = m[i]"),
    ("expressions", "x = a / b; if c goto L; x = 0; L: y = a / b; a = 1; z = a / b",
     "t1 = a / b; x = t1; if c goto L1; x = 0; L1:; y = t1; a = 1; z = a / b"),
    ("coalescing", "t1 = a + b; x = t1", "x = a + b"),
    ("copies", "x = a; y = b; if c goto L; b = 0; L: z = x + y",
     "x = a; y = b; if c goto L1; b = 0; L1:; z = a + y"),
    ("dead", "x = a + b; t1 = a / b; t2 = a / 2; t3 = m[a]; t4 = call getc; x = 1",
     "t1 = a / b; t3 = m[a]; call getc, 0; x = 1"),
    ("jumps", "if a < b goto A; goto B; A: x = 1; B: goto C; x = 2; C:",
     "if a >= b goto L3; x = 1; goto L3; x = 2; L3:"),
    ("unreachable", "goto B; A: x = 1; goto A; B: x = 2", "goto L1; L1:; x = 2"),
    ("inversion", "A: if i >= n goto B; i = i + 1; goto A; B:",
     "if i >= n goto L2; L3:; i = i + 1; if i < n goto L3; L2:"),
    ("inlining", "function f(k); t1 = k + 1; return t1; end; param a; x = call f, 1",
     "t2 = a; t3 = t2 + 1; x = t3"),
    ("invariants", "A: t1 = a / b; write t1; t2 = a * b; t3 = a % b; i = t2 + t3; if i goto A",
     "t1 = a / b; t2 = a * b; L1:; write t1; t3 = a % b; i = t2 + t3; if i goto L1"),
    ("induction,constants,dead", "A: t1 = i * 20; t2 = t1 + j; write t2; i = i + 2; if i goto A",
     "t1 = i * 20; t3 = t1 + j; L1:; t2 = t3; write t2; t3 = t3 + 40; i = i + 2; if i goto L1"),
    ("constants", "tac version 2; const integer T[3] = {4, 5}; x = T[1]; y = T[2]; z = T[3]",
     "x = 5; y = 0; z = T[3]"),
    ("constants", "tac version 2; x = 2; switch x; case 1 goto A; case 2 goto B; A: y = 1; B:",
     "x = 2; goto L2; y = 1; L2:"),
    ("dag", "tac version 2; integer a[2], b[2]; string s[2]; x = a[0]; y = b[0]; z = len(s); "
     "param a; param 1; call fill.integers; x = a[0]; y = b[0]; z = len(s)",
     "x = a[0]; y = b[0]; z = len(s); param a; param 1; call fill.integers, 2; x = a[0]"),
    ("inlining", "tac version 2; integer a[3]; function f(v[], k); t1 = v[k]; t2 = t1 + len(v); "
     "return t2; end; param a; param 1; x = call f, 2; param a[1:]; param 1; y = call f, 2",
     "t3 = 1; t4 = a[t3]; t5 = t4 + 3; x = t5; param a[1:3]; param 1; y = call f, 2"),
], ids=lambda value: value[:12])
def test_a_pass(passes, before, after):
    result = quick("compile", "--from", "tac", "--passes", passes, "--show", "optimized",
                   "--format", "json", stdin=before)
    assert "; ".join(json.loads(result.stdout)["optimized"][-1]["code"]) == after


def test_the_peephole_pass_lists_what_it_changed():
    result = quick("compile", "--from", "tac", "--passes", "peephole", "--show", "passes",
                   stdin="L: read x; if x < 3 goto L")
    assert result.stdout.split("\n  ") == [
        "peephole:", "- input", "- store 0", "+ read 0", "- lt", "- not", "+ ge\n"]


def test_the_listed_changes_lead_from_the_code_to_the_optimized_code():
    for text, _ in programs(100, 4):
        shown = json.loads(quick("compile", "--show", "tac,passes,optimized", "--format", "json",
                                 stdin=text).stdout)
        lines = [line for function in shown["tac"] for line in function["code"]]
        for record in shown["passes"]:
            for change in record["changes"] * (record["pass"] != "peephole"):
                (lines.append if change[0] == "+" else lines.remove)(change[2:])
        assert sorted(lines) == sorted(line for each in shown["optimized"] for line in each["code"])


@pytest.mark.parametrize("text, printed", [
    ("integer g. function f() begin g := g + 1; return 10; end begin|write g + f() + g, g + 0 end",
     ["111"]),
    ("integer i, a[2]. function f() begin i := 5; return 3; end begin a[i] := f(); write a[0] end",
     ["3"]),
    ("integer a[2], z. begin write 1;|a[2] :=|1 / z end", ["1", "3: error: division by zero"]),
    ("integer i, z, a[2]. begin for i := 1 to z do write 1 / z endfor;|for i := 2 to 3 do|"
     "a[i] := 0;|write 1 / z; endfor end", ["3: error: index out of range"]),
    ("function f() begin|f(); end begin f() end", ["2: error: stack overflow"]),
    ("function f(n)|integer a[900]. begin return f(n) + 1; end begin f(1) end",
     ["2: error: stack overflow"]),
    ("integer a[2]. begin read a[0|+ 1] end", ["2: error: end of input"]),
    ("integer i. function f() integer n. begin n := n + 1; return n; end begin "
     "for i := 2147483646 to 2147483647 do write f(), i endfor; write i end",
     ["12147483646", "12147483647", "2147483647"]),
    ("real x. begin x := 0.0 / 0.0; while not (x < 1) do write x; x := -0.0; endwhile; "
     "write x + 0, x * 1 end", ["nan", "0-0"]),
], ids=lambda value: str(value)[:24])
def test_effects_and_errors_keep_their_order_and_lines(text, printed):
    check_every_way(text, printed)


def check_every_way(text, printed):
    text = "prog " + text.replace("|", "\n")
    for level in ("-O0", "-O1", "-O2"):
        assert outcome(quick("run", level, stdin=text)) == printed, level
    for stage in ("tac", "optimized", "code"):
        saved = quick("compile", "-O2", "--show", stage, stdin=text).stdout
        assert outcome(quick("run", stdin=saved)) == printed, stage


def seen_thrice(load, change):
    """The same load in a block, across blocks, and in a loop, with a change before each."""
    return (f"x := {load}; {change}; y := {load}; if y then {change} endif; write x, y, {load}; "
            f"for i := 1 to 2 do x := {load}; print(x); {change} endfor; write \"\"")


COUNT = "n := n + 1; "
OVERLAPS = {
    "two parameters": ("integer a[2]", "v[], const w[]", "a, a", "w[0]", COUNT + "v[0] := n"),
    "two of bytes": ("byte a[2]", "byte v[], string w", "a, a", "w[0]", COUNT + "v[0] := n"),
    "a slice": ("integer a[2]", "v[], w[]", "a[1:], a", "w[1]", COUNT + "v[0] := n"),
    "a global is written": ("integer a[2]", "const w[]", "a", "w[0]", COUNT + "a[0] := n"),
    "one of bytes is": ("byte a[2]", "const byte w[]", "a", "w[0]", COUNT + "a[0] := n"),
    "a global is read": ("integer a[2]", "v[]", "a", "a[0]", COUNT + "v[0] := n"),
    "a string is read": ('string a[2] := "\\x00"', "string v[]", "a", "a[0]",
                         COUNT + "v[0] := n"),
    "a built-in fills": ("integer a[2]", "", "", "a[1]", COUNT + "fill(a, n)"),
    "it fills a local": ("integer a", "", "", "own[1]", COUNT + "fill(own[1:], n)"),
    "it fills a parameter": ("integer a[2]", "v[]", "a", "a[1]", COUNT + "fill(v, n)"),
    "a callee fills": ("integer a[2]. function g() begin n := n + 1; fill(a, n) end byte unused",
                       "", "", "a[1]", "g()"),
    "a callee writes the global": (
        "integer a[2]. function g() begin n := n + 1; a[1] := n end byte unused", "const w[]", "a",
        "w[1]", "g()"),
    "a callee writes a local": (
        "function g(v[]) begin n := n + 1; v[0] := n end byte unused", "", "", "own[0]", "g(own)"),
    "a string grows": ("string a[9]", "", "", "len(a)", 'append(a, "x")'),
    "it grows under its parameter": ("string a[9]", "string v[]", "a", "len(v)", 'append(a, "x")'),
    "it grows through it": ("string a[9]", "string v[]", "a", "len(a)", 'append(v, "x")'),
    "a circle of calls": (
        "function g(k) forward. function h(k) forward. function e(k) forward. "
        "function g(k) begin h(k) end function h(k) begin e(k) end "
        "function e(k) begin if k then g(0) else n := n + 1 endif end byte unused", "", "", "n",
        "g(1)"),
}


@pytest.mark.parametrize("case", OVERLAPS)
def test_a_change_under_another_name_is_seen(case):
    declarations, parameters, arguments, load, change = OVERLAPS[case]
    check_every_way(f"integer n. {declarations}. function f({parameters}) integer x, y, i, own[2]. "
                    f"begin {seen_thrice(load, change)} end begin f({arguments}) end",
                    ["012", "23"])


CUT = 'string s[9] := "abc". function cut() begin s := "x"; return 0 end '


@pytest.mark.parametrize("text, printed", [
    (CUT + "function f(string t, n) begin write t, n end begin f(s, cut()) end", ["xbc0"]),
    (CUT + "function f(string t, n) begin write t end begin f(s[1:], len(s) and cut()) end",
     ["bc"]),
    (CUT + "function f(string t) begin cut(); return len(t) end begin write f(s) end", ["3"]),
    (CUT + "begin write len(s) + cut(), len(s) end", ["31"]),
    (CUT + "integer i. begin for i := 0 to len(s) - 1 do print(s[i]); cut() endfor end",
     ["97", "1: error: index out of range"]),
    (CUT + "function f() integer i, n. begin n := len(s) - 1; cut(); for i := 0 to n do print(i) "
     'endfor; write "" end begin f() end', ["012"]),
    ("string s[4]. integer k. function f() integer i. begin for i := 1 to 2 do k := k + i endfor; "
     "return k end begin while k < 4 do append(s, f()) endwhile; write s end", ["36"]),
    ("integer a[2], z. function f(v[], n) begin end begin f(a[3:],|1 / z) end",
     ["1: error: index out of range"]),
    ("integer a[2], z. function f(n, v[]) begin end begin f(1 / z|, a[3:]) end",
     ["1: error: division by zero"]),
    ("integer a[2], i, z. function f(v[], n) begin end begin for i := 3 to 4 do f(a[i:],|1 / z) "
     "endfor end", ["1: error: index out of range"]),
    ("function f(const v[]) integer x. begin|x := v[0] end integer a[1]. begin f(a[1:]) end",
     ["2: error: index out of range"]),
    ("string s[4]. function f() integer x. begin|x := s[0] end begin f() end",
     ["2: error: index out of range"]),
    ("integer g := 5, a[] := {6}. const T[2] = {7}. begin write g, a[0], T[0], T[1];|"
     "write T[2] end", ["5670", "2: error: index out of range"]),
    ("function g() forward. function f() begin g() end function g() begin f() end begin f() end",
     ["1: error: stack overflow"]),
], ids=lambda value: str(value)[-28:])
def test_lengths_are_taken_and_checked_in_their_turn(text, printed):
    check_every_way(text, printed)


def optimized(text, stages="optimized"):
    """The first function."""
    shown = quick("compile", "--show", stages, "--format", "json", stdin=f"prog {text}").stdout
    return json.loads(shown)["optimized"][0]["code"]


@pytest.mark.parametrize("load, change", [
    ("T[n]", "v[0] := 1; fill(v, 2)"), ("own[n]", "v[0] := 1"), ("a[n]", "v[0] := 1"),
    ("v[n]", "own[0] := 1"), ("v[n]", "b[0] := 1; p[0] := 1"), ("len(v) - 1", "fill(v, 1)"),
])
def test_what_cannot_overlap_is_loaded_once(load, change):
    code = optimized(f"const T[] = {{1, 2}}. integer a[2]. byte b[2]. function f(v[], byte p[], n) "
                     f"integer own[2]. begin write {load}; {change}; write {load} end begin end")
    assert sum(line.endswith(f"= {load}") for line in code) == 1, code


def test_c_may_pass_a_module_its_own_array():
    text = "integer a[2]. function f(v[]) begin write a[0]; v[0] := 1; write a[0] end begin end"
    assert sum("= a[0]" in line for line in optimized(text, "optimized,module")) == 2


@pytest.mark.parametrize("level", ["-O0", "-O1", "-O2"])
def test_a_dense_case_stays_a_switch(level):
    text = ("prog function f(n) integer i. begin for i := 1 to 9 do case n + i when 10 then break "
            "when 11, 13 to 14 then continue when 12 then return 5 when 15 then n := 0 "
            "when 16 then endcase; print(i) endfor end begin f(10); f(9); f(11); f(12); "
            "write f(16) end")
    saved = quick("compile", "--show", "tac", stdin=text).stdout
    for source in (text, saved):
        code = quick("compile", level, stdin=source).stdout
        assert code.count("\nswitch ") == 1 and not re.search(r"\n(eq|ne)\b", code)
        assert quick("run", stdin=code).stdout == "34567891234567890\n"


@pytest.mark.parametrize("parameter", ["const byte v[]", "string v[]"])
def test_the_back_end_sees_a_limit_that_is_a_length(parameter):
    text = (f"prog function f({parameter}) integer i, k, sum. begin for k := 0 to len(v) - 1 do "
            "for i := 0 to len(v) - 1 do sum := sum + v[i] endfor endfor; return sum end begin end")
    code = quick("compile", "-O2", "--no-lines", stdin=text).stdout.splitlines()
    heads = [int(line.split()[1]) for line in code if line.startswith("for_up")]
    numbered = [line for line in code if not line.startswith("version")]
    assert [numbered[head - 4:head - 1] for head in heads] == [
        ["length local 0", "load_int 1", "sub 0"]] * 2


@pytest.mark.parametrize("before, printed", [
    ('t1 = len(s); param s; param ""; call text.set', "012"),
    ("if x == 0 goto M; t1 = len(s); M:", "0"),
    ("goto N; t1 = len(s); M: goto O; N: goto M; O:", "0"),
])
def test_a_limit_is_not_taken_from_a_length_that_may_differ(before, printed):
    text = (f'tac version 2; string s[2] = "ab"; {before}; i = 0; L: put i; '
            "if i == 2147483647 goto E; i = i + 1; if i <= t1 goto L; E:")
    assert quick("run", stdin=text).stdout == printed


def test_a_module_keeps_its_names_tables_and_initial_values(tmp_path):
    text = ('prog const T[] = {1, 2}. string s[4] := "ab". integer g := 7. '
            "function f(v[]) forward. function e(string t) const K = 1. begin end "
            'function f(v[]) const M = 2, OWN = "x". begin write OWN end '
            "begin write s, T[g - 6] end")
    listings = []
    for level in ("-O0", "-O2"):
        quick("build", level, "-o", tmp_path / "a.thm", stdin=text)
        assert quick("run", tmp_path / "a.thm").stdout == "ab2\n"
        shown = json.loads(quick("compile", "--show", "module", "--format", "json",
                                 tmp_path / "a.thm").stdout)["module"]
        listings.append(sorted(map(json.dumps, shown["exports"])))
        image = (tmp_path / "a.thm").read_bytes()
        assert re.search(b"(?s)f.{1,12}M", image) and re.search(b"(?s)e.{1,12}K", image)
    assert listings[0] == listings[1] and len(listings[0]) == 5


def test_calls_nest_as_deeply_as_without_the_optimiser():
    calls = "f(a, 1 + " * 82 + "0" + ")" * 82
    check_every_way("integer a[1], i. function f(v[], n) begin print(\"\"); v[0] := n; "
                    f"return v[0] + len(v) end begin for i := 1 to 1 do write {calls} endfor end",
                    ["164"])


def test_random_programs_at_every_level_and_through_text(tmp_path):
    cases = list(programs(0, 40 * SWEEP))
    check_sanitized("optimiser", [text for text, _ in cases], tmp_path)
    for number, (text, printed) in enumerate(cases):
        some = ",".join(random.Random(number).sample(PASSES, 6))
        for options in (["-O1"], ["-O2"], ["--passes", some]):
            assert outcome(quick("run", *options, stdin=text)) == printed, (options, text)
        saved = quick("compile", "--show", ["tac", "optimized"][number % 2], stdin=text).stdout
        assert outcome(quick("run", f"-O{number % 3}", stdin=saved)) == printed, text


def test_random_three_address_code(tmp_path):
    cases = list(tac_model.cases(0, 60 * SWEEP))
    check_sanitized("tac", [text for text, _, _ in cases], tmp_path)
    for number, (text, inputs, printed) in enumerate(cases):
        (tmp_path / "a.tac").write_text(text)
        for level in (f"-O{number % 2}", "-O2"):
            assert outcome(quick("run", level, tmp_path / "a.tac", stdin=inputs)) == printed, text


def test_random_three_address_code_whose_arrays_overlap(tmp_path):
    cases = list(tac_array_model.cases(0, 60 * SWEEP))
    check_sanitized("tac", [text for text, _ in cases], tmp_path)
    for number, (text, printed) in enumerate(cases):
        for level in (f"-O{number % 2}", "-O2"):
            assert outcome(quick("run", level, stdin=text)) == printed, (level, text)


def test_optimised_code_on_the_board(board):
    for text, printed in programs(sum(board.banner.encode()) * 10**6, 6 * SWEEP, largest=1500):
        code = quick("compile", "-O2", stdin=text).stdout
        assert board.paste(f":asm\n{code}.") == printed, text
