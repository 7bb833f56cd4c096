"""Just past each limit of the host tool, the refusal comes within a cap on memory and time.

The cases that take more than a moment run only with SWEEP."""
import os
import re
import subprocess

import pytest

from paths import BUILD, EXAMPLES, ROOT

CAPS = ["prlimit", f"--as={1 << 30}", "--cpu=15"]
CALC = f"{EXAMPLES}/calc.grammar"
JSON = f"{EXAMPLES}/json/json.grammar"
GEN = ["gen", "FILE", "-o", "out"]
CODE = GEN + ["--optimize=code"]
RUN = ["run", "FILE"]
GRAMMAR = ["grammar", "FILE"]


def each(count, form, between=""):
    """The form for 0 to count - 1. # stands for the number, and & for the next."""
    return between.join(form.replace("#", str(n)).replace("&", str(n + 1)) for n in range(count))


def from_the_end(count):
    """Its DFA has 2 ** count states."""
    return f"(a|b)*a(a|b){{{count - 1}}}"


# The message, with the command line and the text of its FILE.
QUICK = {
    "16 MB": (["plain", "/dev/zero"], str),
    "'a' is too large": (RUN, lambda: "prog byte a[8388608]. begin end"),
    "the token is too long": (RUN, lambda: "prog integer " + "a" * 4098),
    "nested too deeply": (RUN, lambda: "prog begin write " + "(" * 100000),
    "255 values": (RUN, lambda: "prog begin write " + "1^" * 255 + "1 end"),
    "32767 repeats": (["regex", "a{32768}"], str),
    "deeper than the limit of 1000": (["regex", "(" * 1001], str),
    "1000000 symbols and operators": (["match", "((a{999}){999}){999}", "FILE"], str),
    "200 for the marking table": (["regex", "a{200}", "--show=marking"], str),
    "1000 for turning it": (["regex", "a{1000}", "--show=regex"], str),
    "1500 for SVG": (["regex", "a{750}", "--format=svg"], str),
    "10000 terminals": (GRAMMAR, lambda: "S -> " + each(10001, "'t#'", " | ")),
    "10000 actions": (GRAMMAR, lambda: "S -> " + each(10001, "a @t#", " | ")),
    "20000 alternatives": (GRAMMAR, lambda: "S -> a" + " | a" * 20000),
    "2000 symbols in an alternative": (GRAMMAR, lambda: "S ->" + " a" * 2001),
    "200000 symbols": (GRAMMAR, lambda: "S -> " + "aS" * 100001),
    "1000 nested parentheses": (GRAMMAR, lambda: "%ebnf\nS -> " + "(" * 1001),
    "1000 actions here": (GEN, lambda: "S -> N0 x\n" + each(10, "N# -> N& N&\n") + "N10 -> @a"),
    "20000 symbols in its tree": (["parse", CALC, "FILE", "--derivation=leftmost"],
                                  lambda: "1+" * 5000 + "1"),
    "32 nonterminals": (GEN + ["--method=precedence"],
                        lambda: each(32, "N# -> N# 'o#' N& | N&\n") + "N32 -> x"),
    "4000 states in the scanner": (CODE, lambda: f"%token A {from_the_end(12)}\nS -> A"),
    "4000 states in the parser": (CODE, lambda: "S -> N0 N1 N2\n"
                                  + each(3, "N# ->" + " a" * 1400 + " @a#", "\n")),
    "8000 different moves": (CODE, lambda: "S -> " + each(90, "N#", " ") + "\n" + "".join(
        f"N{row} -> " + each(90, f"a# @t{row}_#", " | ") + "\n" for row in range(90))),
    "254 symbols": (["pack", "FILE"], lambda: "S -> " + each(254, "'t#'", " | ")),
    "65535 for packed": (["pack", "--regex", from_the_end(13)], str),
}
SLOW = {
    "256 MB": (["scan", CALC, "/dev/zero"], str),
    "the arena is full": (RUN, lambda: "res 8000000\n" + "res_array 8000000\n" * 2
                          + "halt 0"),
    "2097150 instructions": (RUN, lambda: "prog begin " + "write 1;" * 1048576 + "end"),
    "tokens pass the limit of 2000000": (GRAMMAR, lambda: each(999, "%token A# (a{600}){600}\n")
                                         + "S -> A0"),
    "250000 states": (["regex", from_the_end(40)], str),
    "work and memory": (["regex", "(a|b)*a(a|b){30}|((a|b)*){3000}"], str),
    "closures pass the limit of 2000000": (["regex", "(a?){30000}", "--show=closure"], str),
    "followpos pass the limit of 2000000": (["regex", "(a?){30000}", "--show=positions"], str),
    "path passes the limit of 2000000": (["fa", "FILE", "--test", "a" * 1000],
                                         lambda: "start p\np a p " + each(3000, "q# ")),
    "2000000 edges, or of 40000000": (["regex", "(a?){300}", "--show=epsilon-free"], str),
    "20000000 members": (["regex", "(a?){4000}", "--show=dfa"], str),
    "10000000 symbols": (["regex", from_the_end(9), "--show=regex"], str),
    "32000000 cells": (GRAMMAR, lambda: each(6000, "N# -> 't#' N&\n") + "N6000 -> x"),
    "30000 states or 5000000 items": (GRAMMAR + ["--method=lr1"], lambda: "S -> a S | b S | a N0\n"
                                      + each(20, "N# -> a N& | b N&\n") + "N20 -> x"),
    "1000000 steps, or of 20000000": (["parse", JSON, "FILE", "--trace"], lambda: "[" * 300000),
    "5000000 steps": (["parse", "FILE", "TEXT", "--tree"],
                      lambda: "%expect 9\nS -> S S | S | a"),
    "50000000 bytes and 8 times": (["scan", JSON, "FILE"], lambda: '\\"' * 1000000),
    "fewer than 65535 states": (["gen", "--regex", from_the_end(16)], str),
    "as many edges": (["gen", "--regex", "[a-d]*a[a-d]{14}|[a-d]*c", "--optimize=size"], str),
    "4000000 pairs": (CODE, lambda: "S ->" + each(1990, " 't#'") + " A\nA ->" + " a" * 500),
    "32767 steps": (GEN, lambda: each(200, "N# -> A N&\n") + "N200 -> x\nA -> "
                    + each(200, "'t#'", " | ")),
    "65534 cells": (GEN + ["--method=lalr"], lambda: each(9000, "N# -> x N& | y\n") + "N9000 -> y"),
    "1000000 cells": (GEN + ["--method=slr"], lambda: "S -> " + each(1500, "S 'o#' S", " | ")
                      + " | x\n" + each(1500, "%left 'o#'\n")),
}
CASES = {**QUICK, **SLOW} if int(os.environ.get("SWEEP", "1")) > 1 else QUICK


@pytest.mark.parametrize("message", CASES)
def test_refusal(tmp_path, message):
    words, text = CASES[message]
    (tmp_path / "FILE").write_text(text())
    (tmp_path / "TEXT").write_text("a" * 2000)
    result = subprocess.run([*CAPS, BUILD / "thimble", *words], cwd=tmp_path, text=True,
                            stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
    assert result.returncode == 2 and message in result.stderr, result.stderr[-300:]


def test_the_page_has_each_figure():
    page = (ROOT / "docs/limits.md").read_text().replace(",", "")
    figures = set(re.findall(r"\d+", " ".join({**QUICK, **SLOW})))
    assert figures <= set(re.findall(r"\d+", page))


def test_running_out_of_memory_is_said():
    result = subprocess.run(["prlimit", f"--as={20 << 20}", BUILD / "thimble", "regex",
                             from_the_end(40)], capture_output=True, text=True)
    assert (result.returncode, result.stderr) == (2, "thimble: error: out of memory\n")
