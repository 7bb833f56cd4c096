"""Random three-address code of version 2, whose arrays overlap, and a plain interpreter of it.

Few indexes and few arrays make the same load come again, with a store or a call in between that
may or may not change it. A statement is a tuple that starts with its kind."""
import dataclasses
import itertools
import random
from collections.abc import Iterator
from typing import Any

from prog_model import BINARY, HIGHEST, RunError, wrap

Statement = tuple[Any, ...]

HEAD = """tac version 2
integer g = 3, fuel = 9, m[6] = {1, 2, 3, 4, 5}, k[6]
const integer T[6] = {7, 8, 9}
byte b[6] = "uvwxyz"
string s[6] = "abcde"
"""
PARAMETERS = {"v": "integer v[]", "w": "const integer w[]", "p": "byte p[]", "q": "string q",
              "z": "string z[]", "n": "n"}
GLOBALS = ["m", "k", "T", "b", "s"]
TAKES = {"v": "m k v own", "w": "m k T v w own", "p": "b p s z", "q": "b p q s z", "z": "s z"}
BUILTINS = {"fill.integers": "vn", "copy.integers": "vw", "fill": "pn", "text.set": "zq"}
FORMS = {"set": "{0} = {2} {1} {3}", "load": "{0} = {1}[{2}]", "store": "{0}[{1}] = {2}",
         "len": "{0} = len({1})", "write": "write {0}", "label": "L{0}:",
         "if": "if {1} {0} {2} goto L{3}", "switch": "switch {0}", "case": "case {0} goto L{1}",
         "param": "param {0}", "slice": "param {0}[{1}:{2}]", "call": "{0} = call {1}, {2}",
         "return": "return {0}"}


class Generator:
    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.numbers = itertools.count(1)
        self.signatures = {f"f{number}": self.random.sample("vwpqzn", self.random.randint(0, 4))
                           for number in range(3)}
        self.has_own = {name: self.random.random() < 0.3 for name in self.signatures}
        self.bodies = {name: self.body(name) for name in [*self.signatures, "main"]}

    def body(self, name: str) -> list[Statement]:
        passed = [each for each in self.signatures.get(name, "") if each != "n"]
        self.visible = GLOBALS + passed * 3 + ["own"] * self.has_own.get(name, False)
        self.favourites = self.random.sample(self.visible, 3)
        if name == "main":
            return [*self.statements(5, True), *self.counted(self.call(1) + self.call(1)),
                    *(each for array in "mkb" for index in range(6)
                      for each in [("load", "x", array, index), ("write", "x")])]
        if self.random.random() < 0.4:  # small enough to be inlined
            return [*self.statements(3, False), ("return", "x")]
        return [("set", "fuel", "-", "fuel", 1), ("if", "<", "fuel", 0, end := next(self.numbers)),
                *self.statements(12, True), ("label", end), ("return", "y")]

    def number(self) -> str | int:
        return self.random.choice(["x", "y", "g", "n", 1, 70, 300])

    def statements(self, count: int, nests: bool) -> list[Statement]:
        return [each for _ in range(count) for each in self.statement(nests)]

    def statement(self, nests: bool) -> list[Statement]:
        pick = self.random.choice
        array, index, name = pick(self.favourites), pick([0, 0, 1]), pick("xyg")
        kind = pick(["load"] * 4 + ["store"] * 3 + ["len", "set"]
                    + ["call", "call", "if", "switch", "loop"] * nests)
        if kind == "store" and array not in "Twq":
            return [("set", "g", "+", "g", 1), ("store", array, index, pick(["g", self.number()]))]
        if kind in ("load", "store"):
            return [("load", name, array, index), ("write", name)]
        if kind == "len":
            return [("len", name, array), ("write", name)]
        if kind == "set":
            return [("set", name, pick("+-*"), self.number(), self.number())]
        if kind == "call":
            return self.call(1)
        if kind == "loop":
            return self.counted(self.statements(3, False) + self.call(0) * pick([0, 1]))
        first, second = next(self.numbers), next(self.numbers)
        cases = [("case", value, pick([first, second]))
                 for value in sorted(self.random.sample(range(-1, 9), 4))]
        test = [("if", "<", self.number(), self.number(), pick([first, second]))]
        switch = [("set", "t1", "&", name, 7), ("switch", "t1"), *cases]
        return [*(test if kind == "if" else switch),
                *self.statements(2, False), ("label", first), *self.statements(1, False),
                ("label", second)]

    def counted(self, body: list[Statement]) -> list[Statement]:
        start, end = next(self.numbers), next(self.numbers)
        length, limit = f"t{start + 1}", f"t{end + 1}"
        array = self.random.choice(self.favourites)
        return [("len", length, array), ("set", limit, "-", length, 1),
                *self.call(0) * (self.random.random() < 0.3), ("set", "i", "+", 0, 0),
                ("if", ">", "i", limit, end), ("label", start), *body,
                ("if", "=", "i", HIGHEST, end), ("set", "i", "+", "i", 1),
                ("if", "<=", "i", limit, start), ("label", end), ("write", "i")]

    def call(self, depth: int) -> list[Statement]:
        callee = self.random.choice([*self.signatures] * 2 + [*BUILTINS])
        letters = BUILTINS.get(callee) or self.signatures[callee]
        code: list[Statement] = []
        for letter in letters:
            if self.random.random() < 0.3:
                code += self.call(0) if depth else self.statements(1, False)
            code.append(self.argument(letter, callee == "copy.integers" and letter == "w"))
        return code + [("call", self.random.choice("xy"), callee, len(letters))]

    def argument(self, letter: str, is_short: bool) -> Statement:
        if letter == "n":
            return ("param", self.number())
        array = self.random.choice([each for each in self.visible + self.favourites * 3
                                    if each in TAKES[letter].split()])
        if letter != "z" and (is_short or self.random.random() < 0.3
                              or letter == "p" and array in "sz"):
            start = self.random.choice([0, 1]) if array in GLOBALS else 0
            return ("slice", array, start, start + 2)
        return ("param", array)

    def text(self) -> tuple[str, dict[str, int]]:
        """And the line on which each body starts."""
        lines, starts = HEAD.splitlines(), {}
        for name, body in self.bodies.items():
            if name != "main":
                heading = ", ".join(PARAMETERS[each] for each in self.signatures[name])
                lines += [f"function {name}({heading})"] + ["integer own[6]"] * self.has_own[name]
            starts[name] = len(lines) + 1
            lines += [FORMS[kind].format(*parts) for kind, *parts in body]
            lines += ["end"] * (name != "main")
        return "\n".join(lines) + "\n", starts


@dataclasses.dataclass
class View:
    """All who hold a string share its view, and so see its length change."""
    items: list[int]
    length: int
    start: int = 0
    mask: int = -1

    def place(self, index: int) -> int:
        if not 0 <= index < self.length:
            raise RunError("index out of range")
        return self.start + index

    def sliced(self, first: int, end: int) -> "View":
        if not 0 <= first <= end <= self.length:
            raise RunError("index out of range")
        return View(self.items, end - first, self.start + first, self.mask)

    def contents(self) -> list[int]:
        return self.items[self.start:self.start + self.length]

    def overwrite(self, values: list[int]) -> None:
        self.sliced(0, len(values))
        self.items[self.start:self.start + len(values)] = [each & self.mask for each in values]


class Interpreter:
    def __init__(self, program: Generator, starts: dict[str, int]) -> None:
        self.program, self.starts, self.line = program, starts, 0
        self.output: list[str] = []
        self.globals: dict[str, Any] = {
            "g": 3, "fuel": 9, "m": View([1, 2, 3, 4, 5, 0], 6), "k": View([0] * 6, 6),
            "T": View([7, 8, 9, 0, 0, 0], 6), "b": View(list(b"uvwxyz"), 6, mask=255),
            "s": View(list(b"abcde\0"), 5, mask=255)}
        try:
            self.run("main", {})
        except RunError as error:
            self.output.append(f"{self.line}: error: {error}")

    def call(self, callee: str, pushed: list[tuple[Any, Any]]) -> int:
        letters = BUILTINS.get(callee) or self.program.signatures[callee]
        arguments = [live if letter == "z" else then
                     for letter, (live, then) in zip(letters, pushed)]
        if callee not in BUILTINS:
            return self.run(callee, {**dict(zip(letters, arguments)), "own": View([0] * 6, 6)})
        target, source = arguments
        values = [source] * target.length if callee.startswith("fill") else source.contents()
        if callee == "text.set":
            target.length = len(values)
        target.overwrite(values)
        return 0

    def run(self, function: str, own: dict[str, Any]) -> int:
        def value(operand: str | int) -> Any:
            return self.globals.get(operand, own.get(operand, 0)) if isinstance(operand, str) \
                else operand

        def assign(name: str, result: int) -> None:
            (self.globals if name in self.globals else own)[name] = result

        body, position, selector = self.program.bodies[function], 0, 0
        pushed: list[tuple[Any, Any]] = []  # each as it is now, and as it was when it was pushed
        while position < len(body):
            kind, *parts = body[position]
            self.line, position = self.starts[function] + position, position + 1
            if kind == "set":
                assign(parts[0], wrap(BINARY[parts[1]](value(parts[2]), value(parts[3]))))
            elif kind == "load":
                assign(parts[0], value(parts[1]).items[value(parts[1]).place(parts[2])])
            elif kind == "store":
                view = value(parts[0])
                view.items[view.place(parts[1])] = value(parts[2]) & view.mask
            elif kind == "len":
                assign(parts[0], value(parts[1]).length)
            elif kind == "write":
                self.output.append(str(value(parts[0])))
            elif kind in ("param", "slice"):
                live = value(parts[0]).sliced(*parts[1:]) if kind == "slice" else value(parts[0])
                pushed.append((live, dataclasses.replace(live) if isinstance(live, View) else live))
            elif kind == "call":
                assign(parts[0], self.call(parts[1], [pushed.pop() for _ in range(parts[2])][::-1]))
            elif kind == "return":
                return int(value(parts[0]))
            elif kind == "switch":
                selector = value(parts[0])
            elif kind == "case" and selector == parts[0] or kind == "if" and BINARY[parts[0]](
                    value(parts[1]), value(parts[2])):
                position = body.index(("label", parts[-1]))
        return 0


def cases(first_seed: int, count: int) -> Iterator[tuple[str, list[str]]]:
    """Texts, each with the lines that it prints."""
    for seed in range(first_seed, first_seed + count):
        program = Generator(seed)
        text, starts = program.text()
        yield text, Interpreter(program, starts).output
