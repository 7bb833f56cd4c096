"""Random declarations, functions and programs for all of Prog, as trees."""
import random

from full_commands import COUNTERS, SUM, FullCommands, command, only_if
from full_expressions import WORDS, Unavailable, binary, literal_text, variable
from full_model import MATHS, Function, Name
from prog_generator import EDGES, REALS, number
from prog_model import single

KEYWORDS = "case when endcase continue forward string".split()
BUILT_INS = ("true false fill copy find starts number print append readline fail below micros bin "
             "unsigned pad fixed char").split() + list(MATHS)
NEW_WORDS = (KEYWORDS * 6 + BUILT_INS + [each.capitalize() for each in KEYWORDS]
             + [each.upper() for each in KEYWORDS] + ["Len", "TRUE", "Print", "HEX"])
INPUT_LINES = ["12", "-3 4", " 0x10 ", "7"] * 2 + ["", "abc", "1 2 3 4 5 6 7", "1 2 3 " * 5]


class Definitions(FullCommands):
    """Keeps the global names, and writes functions that use them."""

    def __init__(self, seed):
        super().__init__(random.Random(seed), seed % 3 == 1)
        self.constants = {"K": self.pick(EDGES), "L": self.random.randrange(9)}
        self.new_word_share = self.pick([0, 0, 0.35])
        self.globals, self.global_names = [], set()

    def new_name(self, plain, taken, words=NEW_WORDS):
        word = self.pick(words)
        name = word if self.chance(self.new_word_share) and word not in taken else plain
        taken.add(name)
        return name

    def enter(self, function, callable):
        """A function's names count as declared from its first line on."""
        own = function.parameters + function.own if function else []
        hiding = {each.name for each in own}
        self.function, self.seen, self.hidden = function, [], self.global_names | hiding
        self.scope = [each for each in self.globals if each.name not in hiding] + own
        self.callable = [each for each in callable if each.name not in hiding]

    # Declarations

    def constant(self, kind):
        if kind == "real" and self.chance(0.7):
            text = self.pick(REALS)
            return ("number", single(float(text)), text)
        if kind == "byte" and self.chance(0.9):
            letter = self.pick("abc1")
            return self.pick([("number", ord(letter), f"'{letter}'"), number(ord(letter) + 256)])
        return self.one_of(
            12, self.literal,
            1, lambda: binary(self.literal(), self.pick("+-*&"), self.literal()),
            1, lambda: self.built_in("len", literal_text(self.pick(WORDS))))

    def shaped(self, name, kind, form):
        """With its size, and mostly with constant initial values."""
        size = self.pick([13, 16, 23, 24] if form == "string" else [1, 3, 4, 4, 5, 5, 6, 8, 9])
        count = self.pick([size, size, self.random.randint(1, size)])
        if form == "scalar":
            return Name(name, kind, initial=self.constant(kind) if self.chance(0.6) else None)
        if form == "string":
            initial = literal_text(self.pick(WORDS[5:] * 3 + [b"", b"abc" * 8])[:size])
        elif kind == "byte" and self.chance(0.6):
            initial = literal_text(bytes(self.pick(b"aabbc1 ") for _ in range(count)))
        else:
            initial = [self.constant(kind) for _ in range(count)]
        is_given = form == "table" or self.chance(0.9)
        return Name(name, kind, form, size, initial if is_given else None)

    def plan_globals(self, is_lean):
        plan = [("a", "integer", "scalar"), ("t", "integer", "array"), ("b", "byte", "array"),
                ("s", "byte", "string")]
        plan += [("r", "real", "scalar"), ("q", "real", "array")] * self.has_reals
        extras = [("p", "byte", "scalar"), ("u", "integer", "array"), ("e", "byte", "string"),
                  ("T", "integer", "table"), ("B", "byte", "table"), ("S", "byte", "table")]
        extras += [("Q", "real", "table")] * self.has_reals
        plan += self.random.sample(extras, 1 if is_lean else 4)
        self.random.shuffle(plan)
        return [(self.new_name(name, self.global_names), *rest) for name, *rest in plan]

    def declare_globals(self, plan):
        """Every global name must be known by now, since it may hide a built-in."""
        self.enter(None, [])
        self.globals = [Name(name) for name in ["sum", *COUNTERS]]
        self.globals += [self.shaped(*each) for each in plan]

    # Functions

    def signature(self, name, has_depth=False):
        """Its arrays are mostly of one kind, so that they can overlap."""
        focus, taken, parameters = self.array_kind(), set(), []
        for plain in "vw"[:self.pick([1, 2, 2])] + "z" * self.chance(0.15):
            kind = focus if self.chance(0.85) else self.array_kind()
            form = self.pick(["array", "array", "table"] + ["string", "table"] * (kind == "byte"))
            parameters.append(Name(self.new_name(plain, taken), kind, form))
        for plain in "xy"[:self.pick([0, 1, 1, 2])]:
            parameters.insert(self.pick([0, 1, 3, 3, 3]),
                              Name(self.new_name(plain, taken), self.any_kind()))
        result = "real" if self.has_reals and self.chance(0.25) else "integer"
        return Function(name, result, parameters + [Name("depth")] * has_depth)

    def declare_own(self, function, callable):
        """Without counters of its own, it changes those of the main block."""
        taken = {each.name for each in function.parameters}
        kinds = [each.kind for each in function.parameters if each.form != "scalar"] or ["byte"]
        plan = [("n", "integer", "scalar"), ("c", self.pick(["byte", self.any_kind()]), "scalar"),
                ("d", self.pick(kinds), "array"), ("o", "byte", "string"),
                ("D", self.pick(kinds), "table")]
        shares = [0.4, 0.2, 0.8 if function.has_depth else 0.3, 0.25, 0.15]
        plan = [(self.new_name(name, taken, NEW_WORDS + ["len", "hex"]), *rest)
                for (name, *rest), share in zip(plan, shares) if self.chance(share)]
        self.random.shuffle(plan)
        function.own = [Name(name) for name in COUNTERS[:self.pick([0, 2, 2, 3, 3])]]
        for at, each in enumerate(plan):
            later = {name for name, *_ in plan[at:]}
            self.enter(function, [callee for callee in callable
                                  if not callee.has_depth and callee.name not in later])
            self.hidden |= later
            self.scope = [name for name in self.scope if name.name not in later]
            own = self.shaped(*each)
            if own.form == "scalar" and self.chance(0.5):
                own.initial = self.one_of(9, lambda: self.value_for(own.kind, 1), 1, lambda: None)
            function.own.append(own)

    def define(self, function, callable, make_body):
        function.callees = set()
        self.declare_own(function, callable)
        self.enter(function, callable)
        body = make_body()
        if function.has_depth:
            body = only_if(binary(("variable", "depth"), "<=", 0), self.give_back_plainly()) + body
        function.body = body + self.one_of(4, self.give_back, 1, list)

    def give_back_plainly(self):
        return command("return", self.one_of(2, lambda: self.item(0), 1, self.literal))

    def if_possible(self, make):
        return self.one_of(100, make, 1, list)

    def meddler_body(self):
        return self.one_of(3, lambda: self.shortening(self.string()) + self.change(),
                           1, lambda: self.change() + self.change())

    def plain_body(self, most):
        return self.commands(0, most + 1) + self.if_possible(self.pick(
            [self.before_and_after, lambda: self.loop_over(self.array(), 1)]))

    def recursive_body(self, partner, most):
        """What it looks at after the call shows whether its frame has survived."""
        def call():
            self.recent = self.pick(self.function.own + [None])
            return command("write", [self.call_of(self.pick(
                [each for each in self.callable if each is partner]))])

        return (self.commands(1, most, 0) + self.if_possible(call)
                + self.if_possible(lambda: self.visit(self.array())))

    def dump(self):
        """Writes every global."""
        made = command("write", [part for each in self.globals if each.form == "scalar"
                                 for part in (literal_text(b" "), variable(each))][1:])
        for each in self.globals:
            if each.form in ("array", "string") and each.kind == "byte":
                made += command("write", [("call", "hex", [variable(each)])])
            elif each.form == "array":
                look = ("item", each.name, ("variable", "i"))
                made += command("for", "i", number(0), self.last(each), 1, command("write", [look]))
        return made


class FullProgram(Definitions):
    """`size` is from 0 to 3. Errors are likely in its `finale`, which follows `main`."""

    def __init__(self, seed, size=2, has_input=False):
        super().__init__(seed)
        self.seed, self.has_input = seed, has_input
        line_count = self.pick([9, 60]) * has_input
        self.input = "".join(self.pick(INPUT_LINES) + "\n" for _ in range(line_count))
        self.input = self.input[:len(self.input) - self.chance(0.5)]
        plan = self.plan_globals(size < 2)
        names = [self.new_name(name, self.global_names) for name in "m f g h ff trap".split()]
        self.declare_globals(plan)
        self.functions = []
        self.add(Function(names[0]), self.meddler_body)
        self.add_workers(names[1:5], size)
        self.enter(None, self.functions)
        self.main = self.main_block(size)
        self.finale = self.risky_end(names[5]) if size == 0 or self.chance(0.5) else []
        if self.chance(0.4):  # the printer adds the `forward` that this needs
            self.random.shuffle(self.functions)

    def add(self, function, make_body):
        self.define(function, self.functions, make_body)
        self.functions.append(function)

    def add_workers(self, names, size):
        ring_size = self.pick([[0], [0, 1], [0, 1, 2, 2], [0, 1, 2, 3]][size])
        plain_count = min([0, 1, 2, 3][size], size + 1 - ring_size)
        for name in names[ring_size:][:plain_count]:
            self.add(self.signature(name), lambda: self.plain_body(size))
        ring = [self.signature(name, True) for name in names[:ring_size]]
        for function, partner in zip(ring, ring[1:] + ring[:1]):
            self.define(function, self.functions + ring,
                        lambda: self.recursive_body(partner, (size + 1) // 2))
        self.functions += ring

    def main_block(self, size):
        parts = [self.commands(0, 1) for _ in range(3 * size)]
        for callee in self.functions[1:] * (1 + size):
            parts.append(command("write", [self.call_of(callee)]))
        self.random.shuffle(parts)
        main = sum(parts, [])
        if size and self.chance(0.7):  # again, with what the first lap has left
            self.globals.append(Name("lap"))
            main = command("for", "lap", number(1), number(self.pick([2, 3, 4])), 1, main)
        return main + (self.dump() if size else [])

    def risky_end(self, name):
        if self.chance(0.3):
            return self.risk() + self.risk() + command("write", [SUM])
        trap = self.signature(name)
        self.add(trap, lambda: self.risk() + self.risk() * self.chance(0.5))
        self.enter(None, self.functions)
        return command("write", [self.call_of(trap)]) + command("write", [SUM])


def generated(make, *arguments):
    """None where its names left no way to go on."""
    try:
        return make(*arguments)
    except Unavailable:
        return None
