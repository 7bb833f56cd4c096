"""Random commands for all of Prog. Each maker gives a list of them, with no lines yet."""
from full_expressions import WORDS, FullExpressions, Unavailable, binary, literal_text, variable
from prog_generator import number
from prog_model import HIGHEST, LOWEST

SUM = ("variable", "sum")
COUNTERS = "ijk"
FLAWS = ["first", "last", "index", "array"] + ["upset"] * 3  # of a loop over an array


def command(*parts):
    return [[0, *parts]]


def assign(name, tree, index=None):
    return command("assign", name, index, tree)


def only_if(test, body):
    return command("if", [[0, test, body]])


class FullCommands(FullExpressions):
    def commands(self, nesting, most, least=1):
        return [each for _ in range(self.random.randint(least, most))
                for each in self.any_command(nesting)]

    def any_command(self, nesting):
        is_shallow = nesting < 2
        return self.one_of(
            6, self.change,
            3, self.assignment,
            3, lambda: self.observe(self.expression()),
            3 * self.favour("items"), lambda: command("write", self.items()),
            1, lambda: command("call", self.built_in("print", *self.items())),
            2 * self.favour("arrays"), self.before_and_after,
            3, self.call_command,
            5 * self.has_input, self.reading,
            5 * bool(self.loops), self.leave_turn,
            0.5 * bool(self.function and nesting), self.give_back,
            1.5 * is_shallow, lambda: self.choice(nesting + 1),
            2 * self.favour("case") * is_shallow, lambda: self.case(nesting + 1),
            4 * is_shallow, lambda: self.loop_over(self.array(), nesting + 1),
            1.5 * is_shallow, lambda: self.repetition(nesting + 1))

    def observe(self, tree):
        """A sum leaves a loop free of calls, which is when the back end does the most with it."""
        if self.chance(0.8 if self.loops else 0.3):
            return assign("sum", binary(binary(SUM, "*", 3), "+", tree))
        return command("write", [tree])

    def assignment(self):
        kind = self.any_kind()
        name = self.pick_name(False, kind)
        if name in COUNTERS:
            raise Unavailable
        return assign(name, self.value_for(kind, 2))

    def call_command(self):
        callee = self.pick(self.callable)
        tree = self.call_of(callee)
        if callee.result == "real":
            return command("write", [tree])
        return command("call", tree) if self.chance(0.4) else self.observe(tree)

    def give_back(self):
        result = None if self.chance(0.3) else self.value_for(self.function.result, 2)
        return command("return", result)

    def reading(self):
        array, string = self.array(forms=["array", "string"]), self.string()
        if self.chance(0.5):
            return command("read", array.name, self.index_of(array))
        return self.observe(self.built_in("readline", variable(string)))

    # What changes arrays and strings

    def item_for(self, array):
        if array.kind == "byte" and self.chance(0.8):  # so that it can still be printed
            return self.one_of(1, lambda: binary(self.small(1), "+", ord("a")),
                               1, lambda: self.item_of(self.array(["byte"])))
        return self.value_for(array.kind, 2)

    def change(self, kinds=("integer", "byte", "real")):
        array = self.array(kinds, ["array", "string"])
        is_string = array.form == "string"
        whole = self.slice_of(array) if is_string or self.chance(0.5) else variable(array)
        return self.one_of(
            6, lambda: assign(array.name, self.item_for(array), self.index_of(array)),
            1, lambda: command("call", self.built_in("fill", whole, self.item_for(array))),
            2, lambda: self.copying(array, whole),
            3 * is_string, lambda: command("set", array.name, self.text()),
            3 * is_string, lambda: self.shortening(array),
            6 * is_string, lambda: self.appending(array))

    def copying(self, array, whole):
        source = self.one_of(1, lambda: ("slice", array.name, None, self.small(1)),
                             1, lambda: self.slice_of(self.array([array.kind])),
                             1, lambda: self.reference(array.kind))
        return command("call", self.built_in("copy", whole, source))

    def shortening(self, string):
        bounds = self.pick([(number(1), None), (None, self.last(string)), (number(1), number(4))])
        return only_if(binary(self.length(string), ">", 3),
                       command("set", string.name, ("slice", string.name, *bounds)))

    def appending(self, string):
        call = self.built_in("append", variable(string), *self.items(is_short=True))
        room = only_if(binary(self.length(string), ">", 8),
                       command("set", string.name, ("slice", string.name, number(5), number(9))))
        return room * self.chance(0.6) + command("call", call)

    def before_and_after(self):
        """Looks at the same thing twice, around what may change it under another name."""
        array = self.array()
        look = self.one_of(
            4, lambda: self.item_of(array, 0),
            3 * (array.form == "string"), lambda: self.length(array),
            1 * (array.kind == "byte"), lambda: binary(variable(array), "<", self.text(0)))
        if array.kind == "real":
            return command("write", [look]) + self.change(["real"]) + command("write", [look])
        if self.chance(0.3):
            return self.observe(binary(binary(look, "+", self.call(2)), "-", look))
        between = self.one_of(3, lambda: self.change([array.kind]), 1, self.call_command)
        return self.observe(look) + between + self.observe(look)

    # Choices

    def choice(self, nesting):
        tests = [self.expression()] + self.pick([[], [None], [self.expression(1), None]])
        return command("if", [[0, test, self.commands(nesting, 2)] for test in tests])

    def label(self, value):
        spellings = [str(value)] * 6 + [hex(value % 2**32)]
        spellings += [name for name, known in self.constants.items() if known == value] * 9
        spellings += [f"'{chr(value)}'"] * 20 if ord("a") <= value <= ord("z") else []
        spellings += [f"L + {value - self.constants['L']}"] * (abs(value) < 100)
        spellings += [f"len({each.name})" for each in self.scope if "len" not in self.hidden
                      and each.form in ("array", "table") and each.size == value]
        return ("number", value, self.pick(spellings))

    def spans(self, count):
        """Pairs of ends that do not overlap, in order: close together, far apart, or both."""
        gaps = self.pick([[0], [0], [0, 0, 1, 2], [0, 1, 9, 1000], [0, 0, 0, 2**29], [7, 2**30]])
        widths = self.pick([[0], [0], [0, 0, 1, 3], [0, 0, 200, 2**30]])
        at = self.pick([0, 0, 1, -2, ord("a"), 254, -70000, LOWEST, LOWEST, HIGHEST - count + 1])
        spans = []
        while len(spans) < count and at <= HIGHEST:
            spans.append((at, min(at + self.pick(widths), HIGHEST)))
            at = spans[-1][1] + 1 + self.pick(gaps)
        if self.chance(0.1) and spans[-1][1] < HIGHEST:
            spans.append((HIGHEST, HIGHEST))
        return spans

    def selector(self, spans):
        """Lands on the labels, and just beside them."""
        turn = ("variable", self.loops[-1][0]) if self.loops else self.small(1)
        low, high = self.pick(spans)
        return self.one_of(3, lambda: binary(turn, "+", max(spans[0][0] - 1, LOWEST)),
                           2, lambda: binary(turn, "+", max(high - 1, LOWEST)),
                           2, lambda: binary(min(low + 1, HIGHEST), "-", turn),
                           1, lambda: self.expression(1))

    def arms(self, spans, make_body):
        spans = self.random.sample(spans, len(spans)) if self.chance(0.5) else list(spans)
        arms = []
        while spans:
            taken = self.pick([1, 1, 2, 3])
            labels = [(self.label(low), self.label(high)) for low, high in spans[:taken]]
            arms.append((labels, make_body()))
            del spans[:taken]
        return arms + [(None, make_body())] * self.chance(0.6)

    def case(self, nesting):
        def body():
            return self.one_of(
                4, lambda: self.observe(number(self.random.randrange(100))),
                3, lambda: self.commands(nesting, 1),
                1 * (nesting < 3), lambda: self.case(nesting + 1),
                2 * bool(self.loops), lambda: command(self.pick(["break", "continue", "continue"])),
                2 * bool(self.function), self.give_back,
                0.5, list)

        if not self.loops and self.chance(0.6):
            return self.counting(number(0), number(self.random.randint(2, 7)), 1, None, lambda: (
                self.case(nesting) + self.observe(("variable", self.loops[-1][0]))))
        spans = self.spans(self.pick([1, 3, 4, 5, 6, 8, 11] if nesting < 2 else [1, 2, 4]))
        return command("case", self.selector(spans), self.arms(spans, body))

    # Loops

    def leave_turn(self):
        test = self.one_of(1, lambda: binary(("variable", self.loops[-1][0]), "&", 1),
                           1, lambda: self.expression(1))
        return only_if(test, command(self.pick(["continue", "continue", "break"])))

    def inside_loop(self, array, make_body):
        counter = self.pick([each for each in COUNTERS if each not in dict(self.loops)][:1])
        self.loops.append((counter, array))
        try:
            return counter, make_body()
        finally:
            self.loops.pop()

    def counting(self, first, last, step, array, make_body):
        counter, body = self.inside_loop(array, make_body)
        return command("for", counter, first, last, step, body)

    def visit(self, array):
        look = self.item_of(array, 0)
        return self.one_of(
            2, lambda: command("write", [look]) if array.kind == "real" else self.observe(look),
            1 * (array.form != "table"),
            lambda: assign(array.name, self.item_for(array), self.index_of(array, 0)))

    def upset(self, array):
        """What may make the loop's bounds say nothing about its indexes."""
        counter = self.loops[-1][0]
        moved = binary(("variable", counter), *self.pick([("+", 1), ("+", 2), ("*", 2), ("|", 1)]))
        return self.one_of(
            2, lambda: assign(counter, moved),
            2, lambda: command("call", self.call_of(self.pick(self.callable), 0)),
            4 * (array.form == "string"), lambda: self.shortening(array),
            4 * (array.kind == "byte"), lambda: self.shortening(self.string()),
            1 * (array.kind == "byte"), lambda: self.appending(self.string()),
            1 * (array.kind == "byte"),
            lambda: command("set", self.string().name, literal_text(self.pick(WORDS))))

    def loop_over(self, array, nesting):
        def body():
            made = self.visit(array) + self.one_of(
                2, list, 2, lambda: self.change([array.kind]), 3, lambda: self.commands(nesting, 2))
            if self.chance(0.6 if array.form == "string" else 0.25):
                within = binary(("variable", self.loops[-1][0]), "<", self.length(array))
                made = only_if(within, made) + self.upset(array)
            return made

        first, step = self.pick([0, 0, 0, 1]), self.pick([1, 1, 1, 1, 2, -1])
        bounds = [number(first), self.last(array)][::min(step, 1)]
        return self.counting(*bounds, step, array, body)

    def repetition(self, nesting):
        """The step comes first, since a `continue` may follow."""
        array = self.array()
        counter, body = self.inside_loop(array, lambda: (
            self.leave_turn() * self.chance(0.5) + self.visit(array) + self.commands(nesting, 2)))
        step = assign(counter, binary(("variable", counter), "+", 1))
        test = binary(("variable", counter), "<", self.last(array))
        return assign(counter, number(-1)) + command("while", test, step + body)

    # What is likely to be a run-time error

    def risk(self):
        array = self.array()
        return self.one_of(
            8, lambda: self.risky_loop(array, self.pick(FLAWS)),
            3, lambda: self.risky_loop(self.string(), "upset"),
            2, lambda: command("write", [("item", array.name, self.edge(array))]),
            3, lambda: self.observe(self.built_in("len", self.risky_slice(array))),
            1, lambda: self.risky_copy(self.array(forms=["array", "string"])),
            2, lambda: self.overfilling(self.string()),
            30 * self.has_input, lambda: command(
                "while", self.built_in("readline", variable(self.string())), self.observe(SUM)),
            1, lambda: self.shortened_meanwhile(self.string()),
            1, lambda: command("call", self.built_in("fail", literal_text(b"no "), *self.items())),
            0.5, lambda: self.observe(binary(1, self.pick("/%"), self.built_in(
                "len", ("slice", array.name, self.length(array), None)))))

    def edge(self, array):
        return self.pick([self.length(array)] * 4 + [number(each) for each in (
            -1, LOWEST, HIGHEST, 2**30, array.size or 2**16)])

    def risky_slice(self, array):
        past = binary(self.length(array), "+", 1)
        return ("slice", array.name, *self.pick([
            (past, None), (None, past), (past, past), (number(2), number(1)), (number(-1), None),
            (None, number(-1)), (self.length(array), self.last(array)), (None, self.edge(array)),
            (number(LOWEST), number(1)), (number(1), number(HIGHEST))]))

    def risky_copy(self, array):
        return command("call", self.built_in(
            "copy", ("slice", array.name, number(1), None), variable(array)))

    def overfilling(self, string):
        items = self.pick([[literal_text(b"x")], [variable(string), number(1)], self.items(True)])
        return self.one_of(
            3, lambda: self.counting(number(0), number(40), 1, None, lambda: command(
                "call", self.built_in("append", variable(string), *items))),
            1, lambda: command("set", string.name, literal_text(b"x" * ((string.size or 24) + 1))))

    def shortened_meanwhile(self, string):
        """The index is in range when it is evaluated, but perhaps not when it is checked."""
        return assign(string.name, self.meddling(), self.last(string))

    def risky_loop(self, array, flaw):
        def body():
            counter = ("variable", self.loops[-1][0])
            index = binary(counter, self.pick("+-"), 1) if flaw == "index" else counter
            target = self.array([array.kind]) if flaw == "array" else array
            access = command("write", [("item", target.name, index)])
            if target.form != "table" and self.chance(0.4):
                access = assign(target.name, self.item_for(target), index)
            elif target.kind != "real":
                access = self.observe(("item", target.name, index))
            upset = self.upset(array) if flaw == "upset" else []
            return self.pick([upset + access, upset + access, access + upset])

        step = self.pick([1, 1, 1, -1])
        bounds = [number(-(flaw == "first")),
                  self.length(array) if flaw == "last" else self.last(array)]
        return self.counting(*bounds[::step], step, array, body)
