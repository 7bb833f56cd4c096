"""Small random programs that each press on one thing, which those of full_generator.py meet too
seldom."""
from full_commands import SUM, assign, command
from full_expressions import binary, literal_text, variable
from full_generator import Definitions
from full_model import Function, Name
from prog_generator import number


class LongCase(Definitions):
    """A function with one `case` of many labels, and a main block that tries values around them."""

    def __init__(self, seed, label_count, filler=b""):
        super().__init__(seed)
        self.seed, self.input, self.finale, self.filler = seed, "", [], filler
        self.declare_globals([])
        spans = []
        while len(spans) < label_count:
            spans = self.spans(label_count)
        ends = [end + off for span in self.random.sample(spans, 8) + [spans[0], spans[-1]]
                for end in span for off in (-1, 0, 1)]
        tried = [binary(end // 2, "+", end - end // 2) if abs(end) >= 2**31 - 1 else number(end)
                 for end in self.random.sample(ends, 12)]
        table = Name("v", "integer", "table", len(tried), tried)
        self.globals.append(table)
        function = Function("f", parameters=[Name("v", form="table")], own=[Name("i"), Name("j")])
        self.enter(function, [])
        function.body = self.counting(
            number(0), self.last(function.parameters[0]), 1, None, lambda: command(
                "case", ("item", "v", ("variable", "i")), self.arms(spans, self.arm))
            + command("write", [SUM]))
        self.functions = [function]
        self.main = [each for first in range(0, len(tried), 3) for each in command(
            "write", [("call", "f", [("slice", "v", number(first), number(first + 3))])])]
        if self.chance(0.5):  # the main block is packed by other rules than a function
            self.functions, self.main = [], function.body

    def arm(self):
        mark = self.random.randrange(1000)
        made = assign("sum", binary(SUM, "+", mark))
        made += command("write", [literal_text(self.filler), number(mark)]) * bool(self.filler)
        inner = [([(number(turn), number(turn))], assign("sum", number(turn))) for turn in range(4)]
        return made + self.one_of(
            30, list, 4, lambda: command("continue"), 1, lambda: command("break"),
            1, lambda: command("return", number(mark)),
            1, lambda: command("case", ("variable", "i"), inner))


class ShrinkingLoop(Definitions):
    """A loop over a string that gets shorter, under any of its names and up to two calls away."""

    def __init__(self, seed):
        super().__init__(seed)
        self.seed, self.input, self.main = seed, "", []
        self.declare_globals([])
        self.globals += [Name(name, "byte", "string", 9, literal_text(b"abcdefgh"))
                         for name in "se"[:self.pick([1, 1, 2])]]
        self.functions = []
        for name in "fg"[:self.pick([0, 1, 1, 2])]:
            self.add(name, self.shrinking)
        if self.chance(0.75):
            self.add("h", self.loop)
            self.finale = self.shrinking()
        else:
            self.enter(None, self.functions)
            self.finale = self.loop()
        self.finale += command("write", [SUM])

    def add(self, name, make_body):
        parameters = [Name(each, "byte", "string") for each in "vw"[:self.pick([0, 1, 1, 2])]]
        function = Function(name, parameters=parameters, own=[Name("i")])
        self.enter(function, self.functions)
        function.body = make_body()
        self.functions.append(function)
        self.enter(None, self.functions)

    def shrinking(self):
        if self.callable:
            return command("call", self.call_of(self.callable[-1]))
        return self.shortening(self.string())

    def loop(self):
        def body():
            look = ("item", string.name, ("variable", "i"))
            parts = [assign("sum", binary(SUM, "+", look)), self.shrinking()]
            return sum(self.random.sample(parts, 2), [])

        string = self.string()
        return self.counting(number(0), self.last(string), 1, string, body)


class Overlap(Definitions):
    """Loads and stores of a few items under three names. Each store has a new value, so a load
    that is kept across one shows."""

    def __init__(self, seed):
        super().__init__(seed)
        self.seed, self.input, self.finale = seed, "", []
        self.declare_globals([])
        kind = self.pick(["integer", "byte"])
        array = Name("t", kind, "array", 4, [number(each) for each in (3, 5, 7, 11)])
        self.globals.append(array)
        function = Function("f", own=[Name("i"), Name("n")], parameters=[
            Name("v", kind, self.pick(["array", "array", "table"])), Name("w", kind, "array")])
        self.enter(function, [])
        function.body = (self.accesses() + self.counting(
            number(1), number(3), 1, None, self.accesses) + command("return", ("variable", "n")))
        self.functions = [function]
        parts = [variable(array)] * 2 + [("slice", "t", number(1), None)]
        self.main = [each for _ in range(3) for each in command(
            "write", [("call", "f", [self.pick(parts), self.pick(parts)])])] + self.dump()

    def accesses(self):
        total, made = ("variable", "n"), []
        for _ in range(self.random.randint(3, 7)):
            array, index = self.array(), number(self.pick([0, 1, 1]))
            if array.form == "array" and self.chance(0.35):
                made += assign(array.name, binary(total, "+", 1), index)
            else:
                made += assign("n", binary(binary(total, "*", 3), "+", ("item", array.name, index)))
        return made

    def array(self):
        return self.pick([each for each in self.scope if each.form != "scalar"])
