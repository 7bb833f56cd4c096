"""Seeded programs for the checks that the back end drops by a length that only the run knows.

Loops run up to a length, or one past it, over arrays that overlap and strings that shrink. Each
function f0, f1 and so on is one trial, which is called from C, so an error ends only that one."""
import random

from prog_generator import COMPARISONS

PRELUDE = """prog integer g, sum, ints[7], more[5]. byte bytes[9], few[3].
string first[8], second[6]. const TABLE[] = {3, 1, 4, 1, 5, 9}. const byte KEY[] = {2, 0, 7, 1}.
function reset() integer i. begin first := "abcdef"; second := "wxy";
for i := 0 to 6 do ints[i] := i * 5 % 7; bytes[i] := i * 3 % 5 endfor end
function cut(string s[]) begin if len(s) then s := s[1:] endif end
function cut_far(string s[]) begin cut(s) end
function cut_first() begin cut(first) end
function at(const byte a[], n) begin return a[n] end
function last(const a[]) begin return a[len(a) - 1] end
function put(a[], n, x) begin a[n] := x; return len(a) end
function peek(string s[], n) begin if n < len(s) then return s[n] endif; return len(s) end
function total(const byte a[]) integer i, t. begin
for i := 0 to len(a) - 1 do t := t * 3 + a[i] endfor; return t end
function kind(n) begin case n when 0 then return 5 when 1, 3 then return 7 when 2 then g := g + 1
when 4 then return 2 endcase end
"""

# For each type: its parameter, and the globals that have it.
TYPES = {"B": ("byte {}[]", ["bytes", "few"]), "I": ("{}[]", ["ints", "more"]),
         "J": ("const {}[]", ["TABLE"]), "T": ("string {}", ["KEY"]),
         "S": ("string {}[]", ["first", "second"])}
TAKES = {"B": "B", "I": "I", "J": "IJ", "T": "BTS", "S": "S"}
GLOBALS = {name: kind for kind, (_, names) in TYPES.items() for name in names}


class Buffers:
    """Leaves the program's `text`."""

    def __init__(self, seed: int, trials: int = 4) -> None:
        self.random = random.Random(seed)
        self.pick = self.random.choice
        self.arrays: dict[str, str] = {}
        self.counters: list[tuple[str, str]] = []  # each with the array whose length it follows
        self.text = PRELUDE + "".join(map(self.trial, range(trials))) + "begin end"

    def chance(self, share: float) -> bool:
        return self.random.random() < share

    def array(self, types: str = "BIJTS") -> str:
        """Mostly the one that the innermost loop runs over."""
        names = [name for name, kind in self.arrays.items() if kind in types]
        if self.counters and self.counters[-1][1] in names and self.chance(0.75):
            return self.counters[-1][1]
        return self.pick(names + [name for name in names if name not in GLOBALS] * 4)

    def index(self, array: str) -> str:
        usual = ["0", "1", "2", "k", "m", f"len({array}) - 1", f"len({array}) - 1 - k"]
        if self.counters and self.chance(0.85):
            at = self.pick([self.counters[-1]] * 3 + self.counters)[0]
            usual = [at] * 12 + [f"{at} + 1", f"{at} - 1", f"len({array}) - 1 - {at}", f"{at} + k",
                                 f"min({at} + 1, len({array}) - {self.pick('011')})", f"{at} / 2",
                                 f"sum & {self.pick('137')}"]
        return self.pick(usual)

    def item(self, types: str = "BIJTS") -> str:
        array = self.array(types)
        return f"{array}[{self.index(array)}]"

    def argument(self, kind: str) -> str:
        array = self.array(TAKES[kind])
        if kind == "S" or self.chance(0.4):
            return '"text"' if kind == "T" and self.chance(0.1) else array
        start, end = self.index(array), self.index(array)
        return array + self.pick([f"[{start}:]", f"[:{end}]", f"[:{end} + 1]", "[1:]", "[:2]",
                                  f"[{start}:{start} + 1]", f"[k:{end} + 1]", "[:(k or m) + 1]"])

    def value(self) -> str:
        string, counter = self.array("S"), self.counters[-1][0] if self.counters else "k"
        return self.pick([
            *[self.item] * 8,
            lambda: f"at({self.argument('T')}, {self.pick([counter, '0'])})",
            lambda: f"last({self.argument('J')})",
            lambda: f"put({self.argument('I')}, {self.pick([counter, '0'])}, sum & 3)",
            lambda: f"peek({string}, {counter}) + len({string})",
            lambda: f"total({self.argument('T')})",
            lambda: f"find({self.argument('T')}, {self.argument('T')})",
            lambda: f"kind({counter} - k)",
            lambda: f"(sum {self.pick(['<<', '>>', '>>>'])} 3) {self.pick('+-&|')} "
                    f"({self.item()} + -({self.pick(['sum', self.item()])} & 1))"])()

    def change_of_length(self) -> str:
        string = self.array("S")
        return self.pick([f"cut({string})", f"cut_far({string})", "cut_first()", f'{string} := "q"',
                          f"if len({string}) < 5 then append({string}, 7) endif",
                          f"{self.item('S')} := cut({string})"])

    def commands(self, depth: int) -> str:
        return ";\n".join(self.command(depth) for _ in range(self.pick([1, 1, 2, 3])))

    def command(self, depth: int) -> str:
        array, roll = self.array(), self.random.random() * (1 if depth else 0.7)
        if roll < 0.4:
            return f"sum := sum * 3 + ({self.value()})"
        if roll < 0.52:
            return f"{self.item('BIS')} := {self.value()}"
        if roll < 0.61:
            return self.change_of_length()
        if roll < 0.66:
            return self.pick([f"m := len({array}) - {self.pick('012')}", "k := k + 1", "write sum"])
        if roll < 0.7:
            leave = self.pick(["break", "continue"]) if self.counters else "return"
            return f"if {self.item()} {self.pick(['= 0', '<> 0', '& 1'])} then {leave} endif"
        if roll < 0.83:
            sides = [self.index(array), f"len({array}){self.pick(['', '', ' - 1', ' + 1'])}"]
            test = f" {self.pick(COMPARISONS)} ".join(self.random.sample(sides, 2))
            otherwise = f" else {self.command(0)}" * self.chance(0.5)
            return f"if {test} then {self.commands(depth - 1)}{otherwise} endif"
        if roll < 0.89:
            labels = self.pick([["0", "1", "2", "3, 4"], ["-1", "1 to 2", "3", "5"], ["1", "90"]])
            arms = "".join(f"when {label} then {self.command(0)}\n" for label in labels)
            otherwise = f"else {self.command(0)} " * self.chance(0.5)
            return f"case {self.pick([self.index(array), 'sum & 3'])}\n{arms}{otherwise}endcase"
        return self.loop(depth - 1)

    def loop(self, depth: int) -> str:
        at, array = "ijn"[len(self.counters)], self.array()
        outer = self.counters[-1][0] if self.counters else "k"
        low = self.pick(["0"] * 8 + ["1", "1", "-1", "k", f"{outer} + 1"])
        high = self.pick([f"len({array}) - 1"] * 8 + [
            f"len({array})", f"len({array}) - 2", f"len({array}) - 1 - {outer}", "m", "2",
            f"min(len({array}), len({self.array()})) - 1"])
        self.counters.append((at, array))
        body = self.commands(depth)
        self.counters.pop()
        return self.pick([
            *[f"for {at} := {low} to {high} do\n{body} endfor"] * 5,
            *[f"for {at} := {high} to {low} step -1 do\n{body} endfor"] * 2,
            f"for {at} := {low} to {high} step 2 do\n{body} endfor",
            f"{at} := {low} - 1; while {at} < {high} do {at} := {at} + 1;\n{body} endwhile",
            f"for {at} := 1 to 3 do sum := sum + k; if sum & 4 then "
            f"{self.pick(['break', 'g := 1'])} endif endfor; sum := sum + {at}"])

    def trial(self, number: int) -> str:
        types = self.random.choices("BIJTSS", k=self.pick([1, 2, 2, 3, 5]))
        self.arrays = GLOBALS
        arguments = ", ".join(map(self.argument, types))
        parameters = ", ".join(TYPES[kind][0].format(name) for name, kind in zip("abcde", types))
        self.arrays = GLOBALS | dict(zip("abcde", types))
        own = ""
        if self.chance(0.3):
            own = 'string o[6] := "own". integer p[4] := {2, 1}. '
            self.arrays |= {"o": "S", "p": "I"}
        body = ";\n".join([self.command(1)] * self.chance(0.5) + [self.loop(2)]
                          + [self.command(1)] * self.chance(0.5))
        return (f"function g{number}({parameters}, k, m) integer i, j, n. {own}begin\n{body}\nend\n"
                f"function f{number}() integer k := {self.pick('00112')}, "
                f"m := {self.pick('1225')}. begin reset(); g{number}({arguments}, k, m); "
                "write sum end\n")
