"""The random programs really do what they are meant to try, and the evaluator knows the answers
that the manual gives."""
import itertools
import re

import pytest

from full_expressions import binary, literal_text
from full_generator import KEYWORDS, FullProgram
from full_model import MATHS, FullEvaluator
from full_programs import host_cases
from prog_generator import COMPARISONS, number
from prog_model import HIGHEST, LOWEST, RunError
from text_model import FORMATS, FUNCTIONS, Array, String


class Census(FullEvaluator):
    """Notes what runs. An error is noted with the innermost construct that it came from."""

    def __init__(self, program):
        self.seen, self.callers, self.blocks = set(), [], []
        self.loops = []  # for each open loop over an array: its counter, it, and its first length
        super().__init__(program)

    def noting_errors(self, construct, action, *arguments):
        try:
            return action(*arguments)
        except RunError as error:
            if not hasattr(error, "is_noted"):
                error.is_noted = True
                self.seen.add(construct if construct == "fail" else f"{error} in {construct}")
                if any(array.length < length for _, array, length in self.loops):
                    self.seen.add(f"{error} in a loop over a string that has shrunk")
            raise

    def value(self, tree, names):
        if tree[0] in ("item", "slice"):
            array = names[tree[1]]
            self.seen.add(f"{tree[0]} of {'string' if isinstance(array, String) else array.kind}")
        if tree[0] == "binary" and tree[2][0] in ("text", "slice"):
            self.seen.add(f"text {tree[1]} text")
        construct = tree[1] if tree[0] in ("call", "binary") else tree[0]
        if tree[0] == "call" and tree[1] in self.functions:
            self.note_arguments(self.functions[tree[1]].parameters, tree[2])
        elif tree[0] == "call":
            self.seen.add(f"{tree[1]}/{len(tree[2])}")
            self.seen.update([tree[1], *re.findall(r"'call', '(\w+)'", str(tree[2]))
                              * (tree[1] == "round")])
        return self.noting_errors(construct, super().value, tree, names)

    def note_arguments(self, parameters, arguments):
        for (earlier, _), (_, later) in itertools.combinations(zip(parameters, arguments), 2):
            if earlier.form != "scalar" and later[:2] in (("binary", "and"), ("binary", "or")):
                self.seen.add("a reference waits across a jump")
            if earlier.form != "scalar" and later[0] == "call" and later[1] in self.functions:
                self.seen.add("a reference waits across a call")

    def call_function(self, function, arguments):
        passed = [each for each in arguments if isinstance(each, Array)]
        self.seen |= {f"{each.kind} {each.form} parameter" for each in function.parameters}
        self.seen |= {f"local {each.form}" for each in function.own if each.initial}
        for one, other in itertools.combinations(passed, 2):
            if one.overlaps(other):
                self.seen.add("f(a, a)" if one.start == other.start else "f(a[1:], a)")
        shared = [each for each in self.globals.values() if isinstance(each, Array)
                  and any(each.cells is array.cells for array in passed)]
        if function.name in self.callers:
            self.seen.add("recursion" if function.name == self.callers[-1] else "mutual recursion")
            if not shared and any(each.form == "array" for each in function.parameters):
                self.seen.add("a local array goes down a recursion")
        before = [(each.items, each.length) for each in shared]
        self.callers.append(function.name)
        try:
            return super().call_function(function, arguments)
        finally:
            self.callers.pop()
            for array, (items, length) in zip(shared, before):
                if array.items != items:
                    self.seen.add("a passed global is " + (
                        "shortened" if array.length < length else "written"))

    def obey(self, command, names):
        self.seen.add(command[1])
        self.seen |= {f"{command[1]} in {each}" for each in self.blocks[-2:]}
        self.blocks.append(command[1])
        loops = self.loops
        match command[1:]:
            case ["for", name, _, ("binary", "-", ("call", "len", [(_, array)]), _), *_]:
                self.loops = loops + [(names[name], names[array], names[array].length)]
            case ["assign", name, *_] if any(names[name] is counter for counter, *_ in loops):
                self.seen.add("a counter changes in a loop over an array")
        try:
            self.noting_errors(command[1], super().obey, command, names)
        finally:
            self.blocks.pop()
            self.loops = loops
        if any(array.length != length for _, array, length in loops):
            self.seen.add("a string changes its length in a loop over it")

    def chosen(self, value, arms):
        spans = sorted((low[1], high[1]) for labels, _ in arms for low, high in labels or [])
        hit = [span for span in spans if span[0] <= value <= span[1]]
        if len(spans) >= 5:
            self.seen.add("dense" if spans[-1][1] - spans[0][0] < 2 * len(spans) else "sparse")
        self.seen |= {"a range" if low < high else "a label" for low, high in hit}
        self.seen |= {f"label {end}" for span in hit for end in span if end in (LOWEST, HIGHEST)}
        if not hit:
            self.seen.add("else" if arms[-1][0] is None else "no match")
        return super().chosen(value, arms)


RUN = [
    *FUNCTIONS, *FORMATS, *MATHS, *"print append fail readline micros read set".split(),
    "hex/1", "hex/2", "bin/1", "bin/2", *(f"text {each} text" for each in COMPARISONS),
    *(f"{use} of {kind}" for use in ("item", "slice")
      for kind in ("integer", "byte", "real", "string")),
    *(f"{kind} {form} parameter" for kind in ("integer", "byte", "real")
      for form in ("array", "table")), "byte string parameter",
    *(f"local {form}" for form in ("scalar", "array", "table", "string")),
    "dense", "sparse", "a label", "a range", "else", "no match", f"label {LOWEST}",
    f"label {HIGHEST}", "case in case", "break in case", "continue in case", "return in case",
    "continue in for", "continue in while", "recursion", "mutual recursion",
    "f(a, a)", "f(a[1:], a)", "a passed global is written", "a passed global is shortened",
    "a reference waits across a jump", "a reference waits across a call",
    "a local array goes down a recursion", "a counter changes in a loop over an array",
    "a string changes its length in a loop over it",
    *(f"index out of range in {each}" for each in ("item", "assign", "slice", "copy")),
    "index out of range in a loop over a string that has shrunk",
    *(f"string too long in {each}" for each in ("set", "append", "readline")),
    "division by zero in /"]
SPELLED = [
    r"\[\] := \{", r"\[\d+\] := \{", r",\}", r'^byte \w+\[\] := "', r'^byte \w+\[\d+\] := "',
    r"^const \w+\[\] = \{", r"^const byte \w+\[\] = ", r"^const real \w+\[", r'^const \w+ = "',
    r"^string \w+\[\d+\][.;]", r'^string \w+\[\d+\] := "', r"\[:\]", r"\btrue\b", r"\bfalse\b",
    r"\(string \w+[,)]", r"\(string \w+\[\]", r"\(const \w+\[\]", r"\(const integer \w+\[\]",
    r"\(\w+\[\]", r"[(,] ?integer \w+[,)]", r"\) forward[.;]", r"^return\nwhen ",
    *(rf"(function|integer|byte) {word}\b" for word in KEYWORDS),
    *(rf"(^|\) )({word.upper()}|{word.capitalize()})\b" for word in KEYWORDS)]


@pytest.fixture(scope="module")
def cases():
    return host_cases()


def test_each_construct_overlap_and_error_comes_up_in_a_run(cases):
    seen = set().union(*(Census(program).seen for program, _ in cases))
    assert [each for each in RUN if each not in seen] == []


def test_each_spelling_comes_up(cases):
    text = "".join(program.text for program, _ in cases)
    assert [each for each in SPELLED if not re.search(each, text, re.M)] == []


def test_programs_run_long_before_an_error(cases):
    long_ones = [(program, evaluation) for program, evaluation in cases
                 if isinstance(program, FullProgram) and program.main]
    assert sum(evaluation.steps > 50 for _, evaluation in long_ones) > len(long_ones) * 0.7
    assert sum(not evaluation.error for _, evaluation in long_ones) > len(long_ones) * 0.4


def call(name, *operands):
    return ("call", name, [literal_text(each) if isinstance(each, bytes) else
                           each if isinstance(each, tuple) else number(each) for each in operands])


@pytest.mark.parametrize("item, printed", [
    (call("hex", b"\x01\x03\x00\x6b"), "01 03 00 6B"), (call("hex", 0x1774, 6), "001774"),
    (call("hex", -1), "FFFFFFFF"), (call("bin", 5, -1), "101"), (call("char", 321), "A"),
    (call("unsigned", -2), "4294967294"), (call("pad", call("fixed", 2.5, 0), 3), "  2"),
    (call("fixed", 3, -1), "3.000000"), (call("find", b"ab", b""), "0"),
    (call("number", b" -0x10 ", 7), "-16"), (call("number", b"1.5", 7), "7"),
    (call("number", b"1.5", 7.0), "1.5"), (call("number", b"2147483648", 7), "7"),
    (call("below", 1, -1), "1"), (binary(literal_text(b"\x80"), ">", literal_text(b"ab")), "1")])
def test_the_evaluator_gives_the_manuals_answers(item, printed):
    evaluator = FullEvaluator()
    evaluator.execute([], [[1, "write", [item]]])
    assert evaluator.output == [printed]
