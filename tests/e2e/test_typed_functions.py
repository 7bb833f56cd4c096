"""Functions that are typed at the prompt are part of the last program."""
import os
import random
import re

import pytest

ON_ONE_BOARD = pytest.mark.parametrize("console", ["host", "microbit"], indirect=True)
SWEEP = int(os.environ.get("SWEEP", "1"))
LACKING = "note: it lacks functions that were typed at the prompt, since "


def listing(console):
    return [line[5:] for line in console.ask(":list")]


def used(console):
    return int(console.ask(":mem")[0].split()[1])


@ON_ONE_BOARD
def test_they_are_listed_with_what_they_need_and_what_was_left_out(console):
    console.ask("integer unused, done, y; unused := 3\n"
                "const SIZE = (4); const LAST = SIZE - 1; byte row[LAST + 1] // of bytes")
    assert console.ask(":list")[0].startswith("error: there is no program")
    assert console.ask("function f(x) // doubles\ninteger y\nbegin\n  y := x * 2  // é\n\n"
                       "  row[0] := y\n  return y + done\n"
                       "end f(2); real function g() begin return f(1) end // last\n") == []
    text = ["prog", "integer done.", "const SIZE = (4);", "const LAST = SIZE - 1;",
            "byte row[LAST + 1]. // of bytes", "function f(x) // doubles", "integer y.", "begin",
            "  y := x * 2;  // é", "", "  row[0] := y;", "  return y + done", "end",
            "real function g() begin return f(1) end // last", "begin", "end"]
    assert listing(console) == text
    console.ask("function h() begin return unused end")
    assert listing(console) == text[:-2] + [
        "integer unused.", "function h() begin return unused end", "begin", "end"]
    assert console.ask("h()\n:run\nh()\ng()") == ["3", "0", "2"]
    assert "undeclared" in console.ask("y")[0]


@ON_ONE_BOARD
def test_they_go_before_the_main_block(console):
    console.ask("prog integer a.\n// main\n  begin a := 2 end\nfunction f() begin return a end")
    assert listing(console) == ["prog integer a.", "function f() begin return a end", "// main",
                                "  begin a := 2 end"]
    console.ask("prog integer a.begin a := 2 end\nfunction f() begin return a end")
    assert console.ask(":edit 3 begin a := 5; write f() end\n:run") == ["5"]
    assert console.ask("prog begin end\n:list") == ["  1  prog begin end"]


@ON_ONE_BOARD
def test_what_fails_or_is_dropped_leaves_no_text(console):
    before = used(console)
    console.ask("function f() begin return nope end\nfunction g()\nbegin\nwrite 1\nwrite 2")
    console.cancel()
    assert used(console) == before
    assert console.ask("function f() begin end; write 1 / 0") == ["1: error: division by zero"]
    assert listing(console) == ["prog", "function f() begin end", "begin", "end"]
    assert console.ask("integer a\n:new") == [] and used(console) == before


def test_they_come_back_after_a_reset(microbit):
    microbit.ask("integer count, spare, other\nfunction next()\nbegin\ncount := count + 1\n"
                 "return count\nend\nnext()")
    saved, note = microbit.ask(":save")
    assert saved == f"saved {sum(len(line) + 1 for line in listing(microbit))} bytes"
    assert note == "note: not saved, since no typed function uses them: spare, other"
    assert microbit.ask(":autorun on\n:reset\nnext()\nnext()")[2:] == ["1", "2"]
    microbit.ask("function skip() begin next(); return next() end\n:save")
    assert microbit.ask(":reset\nskip()")[1:] == ["2"]


def test_a_text_that_is_not_loaded_takes_them_too(microbit):
    microbit.ask("prog function f() begin return 1 end begin write f() end\n:save\n:new\n:load")
    assert microbit.ask("function f() begin return 2 end\n:run") == ["2"]
    microbit.ask("prog\nbegin\nwrite g()\nend")
    assert microbit.ask("function g() begin return 3 end\n:run") == ["3"]


def test_save_refuses_what_no_longer_compiles(microbit):
    microbit.ask("prog begin write max(1, 2) end\n:save")
    microbit.ask("integer max\nfunction f() begin max := 1 end")
    printed = microbit.ask(":save")
    assert printed[0] == "4:13: error: 'max' is not a function"
    assert printed[3].startswith("error: not saved: ")
    assert microbit.ask(":load\n:run")[2:] == ["2"]
    microbit.ask("integer max\nfunction f() begin max := 1 end")
    assert microbit.ask(":save force")[0].startswith("saved")


def test_it_says_when_the_last_program_cannot_have_them(microbit, thimble):
    microbit.ask("function f() begin return 7 end\nprog begin nope end")
    note = LACKING + "its text took the place of theirs"
    assert microbit.ask(":list\n:save\nf()")[1::2] == [note, note]
    assert microbit.ask("prog begin end\n:list\n:save")[2:] == []
    assert microbit.ask("function f() begin end\n:load")[1:] == [note]
    microbit.paste(thimble("build", "-", "--format", "console", stdin="prog begin end").stdout)
    assert microbit.ask(":save")[1:] == []
    assert microbit.ask("function f() begin end\n:save")[1:] == [
        LACKING + "a module has no text to hold them"]


def test_without_room_for_its_text_a_function_is_refused(microbit):
    microbit.ask(":engine direct")
    most = int(re.search(r"array of (\d+)", microbit.ask("byte rest[99999]")[0])[1])
    microbit.ask(f"byte rest[{most - 1500}]")
    kept = []
    for number in range(30):
        line = f"function f{number}() begin return {number} end // {'x' * 100}"
        printed = microbit.ask(line)
        kept += [] if printed else [line]
        assert not printed or "out of memory" in printed[0]
        assert (microbit.ask(f"f{number}()") == [str(number)]) == (not printed)
    assert 5 < len(kept) < 15 and listing(microbit)[1:-2] == kept
    assert microbit.ask(":save")[0].startswith("note: there is no room to check")
    assert microbit.ask(f":reset\n:load\n:run\nf{len(kept) - 1}()")[2:] == [str(len(kept) - 1)]


@ON_ONE_BOARD
def test_a_function_is_kept_as_last_defined(console):
    console.ask("prog\nfunction f(x) begin return 1 end // old\n"
                "function g() begin return f(0) end\nbegin\nend")
    console.ask("integer x, i\nfunction f(x) integer i. begin return 2 + x + i end")
    text = ["prog", "function f(x) integer i. begin return 2 + x + i end",
            "function g() begin return f(0) end", "begin", "end"]
    assert listing(console) == text
    console.ask("const K = 3\nfunction f(y) begin return K end\nfunction f(z) forward")
    assert listing(console) == ["prog", "function f(y) forward.", text[2], "const K = 3.",
                                "function f(y) begin return K end", "begin", "end"]
    console.ask("function f(x) begin return 4 end\nfunction g(string s) begin return K end")
    assert listing(console) == ["prog", "function f(x) begin return 4 end", "const K = 3.",
                                "function g(string s) begin return K end", "begin", "end"]
    assert console.ask(':run\nf(0) + g("")') == ["7"]


@ON_ONE_BOARD
def test_no_name_hides_the_forward_that_is_left(console):
    console.ask("integer forward, Forward\nfunction f(x) begin return forward + Forward end\n"
                "function g() begin return f(0) end\n:list\nconst K = 3\n"
                "function f(fOrward) begin return K end")
    assert "function f(fOrward) FOrward." in listing(console)
    assert console.ask(":run\ng()") == ["3"]


@ON_ONE_BOARD
def test_typing_it_again_takes_no_more_memory(console):
    console.ask("prog function f() begin end function g() begin f() end begin end\ninteger a")
    sizes = set()
    for turn in range(20):
        console.ask(f"integer a := {turn % 5}\nfunction f() begin return a + {turn % 5} end")
        sizes.add(used(console))
    assert max(sizes) - min(sizes) <= 8  # of padding


@ON_ONE_BOARD
def test_an_initial_value_is_kept_as_a_constant(console):
    console.ask("prog integer a, b := 1, c. begin c := 6 end\nconst K = 2")
    console.ask('integer b := K * 2; integer d := c + 1, t[] := {c, -c, 0}, u[3] := {K, true}\n'
                'real r := c / 7.0, far[] := {c / 0.0, -c / 0.0}\n'
                'string s[8] := "\\"a\\n\\xFF"; string w[K * 4] := s[0:]\n'
                "function f() begin write b, d, t[1], u[0], r = 6 / 7.0, far[1], w = s end")
    assert listing(console)[:-2] == [
        "prog integer a, b := 4, c. ", "const K = 2.", "integer d := 7.",
        "integer t[3] := {6, -6}.", "integer u[3] := {K, true}.", "real r := 0.85714287.",
        "real far[2] := {1.0 / 0, -1.0 / 0}.", 'string s[8] := "\\"a\\n\\xFF";',
        'string w[8] := "\\"a\\n\\xFF".']
    assert console.ask("f();") == console.ask(":run\nf();") == ["47-621-inf1"]


FUNCTIONS = ["f()", "g()", "h()", "len2()", "send()"]


class Typist:
    """Types random definitions of few names, and knows what each function then gives."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.values = {}  # by how an expression reads them
        self.functions = {}  # their terms. Each calls only those before it in FUNCTIONS

    def value(self, term):
        return (sum(map(self.value, self.functions[term])) if term in self.functions
                else self.values.get(term, term))

    def terms(self, choices):
        return [self.random.randrange(9), *self.random.sample(choices, min(2, len(choices)))]

    def declaration(self):
        name = self.random.choice(["a", "done", "motif", "K", "forward", "t", "s"])
        readable = [*self.values, *self.functions]
        terms = self.terms(readable)
        text, value = " + ".join(map(str, terms)), sum(map(self.value, terms))
        if value > 10000 or self.random.random() < 0.3:
            text, value = f"({terms[0]})", terms[0]
        if name == "K":
            self.values[name] = 5
            return self.random.choice(["const K = 5", "CONST integer K = (2 + 3)"])
        if name == "t":
            self.values["t[1]"] = value
            return f"integer t[] := {{1,\n{text}}}"
        if name == "s":
            self.values["len(s)"] = terms[0]
            return f'string s[9] := "{"end;,.//"[:terms[0]]}"'
        self.values[name] = value
        return self.random.choice(["integer {}", "integer spare, {}", "integer {}, spare"]).format(
            f"{name} := {text}")

    def function(self):
        call = self.random.choice(FUNCTIONS)
        earlier = [each for each in FUNCTIONS[:FUNCTIONS.index(call)] if each in self.functions]
        terms = self.functions[call] = self.terms([*self.values, *earlier * 2])
        lines = [f"function {call}", "integer y", "begin",
                 *(f"y := y + {term}" for term in terms), "return y", "end"]
        if self.random.random() < 0.5:
            return self.random.choice(["\n", " // end\n", "\n\n  "]).join(lines)
        return f"{lines[0]} integer y; begin {'; '.join(lines[3:])}"

    def line(self):
        """A declaration comes last, since a line is compiled whole before any of it runs."""
        makers = self.random.choice([[self.declaration], [self.function],
                                     [self.function, self.declaration], [self.function] * 2])
        return "; ".join(make() for make in makers)


def type_and_check(console, seed, start_again):
    """The functions give what the typist expects, also when their text has been compiled anew."""
    typist = Typist(seed)
    console.ask(":new")
    if seed % 2:
        console.ask("prog integer spare, a := 1,\ndone; function f() begin return a end begin end")
        typist.values, typist.functions = {"a": 1, "done": 0}, {"f()": ["a"]}
    for turn in range(4):
        typed = [typist.line() for _ in range(8)] + [typist.function()]
        for line in typed:
            assert console.ask(line) == [], (seed, line)
            if typist.random.random() < 0.1:
                console.ask(":list")
        calls = "\n".join(typist.functions)
        expected = [str(typist.value(call)) for call in typist.functions]
        assert console.ask(calls) == expected, (seed, typed)
        text = listing(console)
        assert start_again() == [] and console.ask(calls) == expected, (seed, typed, text)
        assert sum("begin" in line for line in text) <= len(typist.functions) + 1
        names = {line.split()[0] for line in console.ask(":symbols")}
        typist.values = {term: value for term, value in typist.values.items()
                         if re.sub(r"len\(|\)|\[1]", "", term) in names}


@pytest.mark.parametrize("console", ["host"], indirect=True)
def test_random_definitions_run_again_as_they_were_typed(console):
    for seed in range(12 * SWEEP):
        type_and_check(console, seed, lambda: console.ask(":run"))


def test_random_definitions_come_back_from_the_store(microbit):
    def save_and_reset():
        assert microbit.ask(":save")[0].startswith("saved")
        return microbit.ask(":autorun on\n:reset")[2:]
    for seed in range(100, 100 + 2 * SWEEP):
        type_and_check(microbit, seed, save_and_reset)
