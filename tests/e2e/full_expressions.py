"""Random expressions with references, texts and items. Few arrays of each kind are in reach, and
one that was just used is preferred, so that references often overlap."""
from full_model import MATHS
from prog_generator import COMPARISONS, Expressions, number

ESCAPES = {ord(byte): "\\" + letter for byte, letter in zip('\n\r\t\\"', 'nrt\\"')}
WORDS = [b"", b"a", b"b", b"ab", b"ba", b"abc", b"abab", b"aab", b"12", b"a,1", b"abcabd", b"OK",
         b"+CSQ: 7", b'a"\\', b"//", b"10 ab", b"abcdabcda"]
NUMERALS = [b"0", b" 42 ", b"-7", b"+5", b"0x1F", b"-0b11", b"2147483647", b"2147483648", b"007",
            b"-2147483648", b"0xFFFFFFFF", b"0x100000000", b"1.5", b".5", b"-2.5e3", b"1e99",
            b"inf", b"nan", b"1 2", b"-", b"12a", b"\t8\r\n", b" "]
THEMES = ["arrays", "strings", "strings", "case", "case", "items"]
RAW = [b"\0", b"a\0b", b"\xff", b"a\x80", b"\x7f\n"]


class Unavailable(Exception):
    """No name in reach can do that, or a declaration hides the built-in."""


def variable(name):
    return ("variable", name.name)


def binary(left, operator, right):
    left, right = (number(each) if isinstance(each, int) else each for each in (left, right))
    return ("binary", operator, left, right)


def literal_text(data):
    letters = (ESCAPES.get(byte, chr(byte) if 32 <= byte < 127 else f"\\x{byte:02x}")
               for byte in data)
    return ("text", data, f'"{"".join(letters)}"')


class FullExpressions(Expressions):
    def __init__(self, random, has_reals):
        self.random, self.has_reals = random, has_reals
        self.has_input = False  # nor a clock, which a player may lack too
        self.theme = random.choice(THEMES)
        self.constants = {}
        self.scope, self.hidden, self.callable = [], set(), []
        self.function = None  # the one that is being written
        self.loops = []  # for each open loop, its counter and the array that it goes over
        self.recent = None
        self.seen = []

    def chance(self, share):
        return self.random.random() < share

    def favour(self, theme):
        """A program has much of one thing, so that its rarer forms meet each other."""
        return 5 if theme == self.theme else 1

    def pick(self, choices):
        if not choices:
            raise Unavailable
        return self.random.choice(choices)

    def one_of(self, *weighted):
        """Takes weights and makers in turn, and gives what one of them makes."""
        for _ in range(20):
            try:
                return self.random.choices(weighted[1::2], weighted[::2])[0]()
            except Unavailable:
                pass
        raise Unavailable

    def built_in(self, name, *arguments):
        if name in self.hidden:
            raise Unavailable
        return ("call", name, list(arguments))

    # Names

    def pick_name(self, is_array, wanted="integer"):
        return self.pick([each.name for each in self.scope if each.form == "scalar"
                          and each.name != "depth" and (each.kind == "real") == (wanted == "real")])

    def array(self, kinds=("integer", "byte", "real"), forms=("array", "table", "string")):
        fitting = [each for each in self.scope if each.form in forms and each.kind in kinds]
        own = self.function.parameters * 4 + self.function.own * 3 if self.function else []
        if self.theme == "strings" and self.chance(0.5):
            fitting = [each for each in fitting if each.form == "string"] or fitting
        if self.recent not in fitting or self.chance(0.65):
            self.recent = self.pick(fitting + [each for each in own if each in fitting])
        return self.recent

    def string(self):
        return self.array(forms=["string"])

    def length(self, array):
        return self.built_in("len", variable(array))

    # Indexes and slices, which are mostly in range

    def small(self, depth, mask=3):
        return binary(self.expression(depth), "&", mask)

    def last(self, array):
        return binary(self.length(array), "-", 1)

    def index_of(self, array, depth=1):
        own = [("variable", counter) for counter, over in self.loops if over is array]
        any_counter = [("variable", counter) for counter, _ in self.loops]
        size = array.size if array.form != "string" else None
        return self.one_of(
            30, lambda: self.pick(own),
            3, lambda: binary(self.last(array), "-", self.pick(own)),
            3, lambda: self.pick(any_counter),
            6, lambda: number(self.random.randrange(size or 2)),
            2, lambda: self.last(array),
            3 * ((size or 0) >= 4), lambda: self.small(depth),
            2, lambda: ("call", "min", [self.small(depth, 7), self.last(array)]),
            1, lambda: binary(self.small(depth, 63), "%", self.length(array)))

    def item_of(self, array, depth=1):
        return ("item", array.name, self.index_of(array, depth))

    def item(self, depth, wanted="integer"):
        return self.item_of(self.array([wanted] + ["byte"] * (wanted == "integer")), depth)

    def slice_of(self, array, depth=1):
        size = (array.size if array.form != "string" else None) or 2
        first = self.random.randrange(size // 2 + 1)
        counters = [("variable", counter) for counter, over in self.loops if over is array]
        return ("slice", array.name, *self.one_of(
            4, lambda: (number(1), None),
            2, lambda: (None, None),
            4, lambda: (number(first), number(self.random.randint(first, size))),
            2, lambda: (None, self.last(array)),
            1, lambda: (binary(self.length(array), "/", 2), self.length(array)),
            0.3, lambda: (self.length(array), None),
            3, lambda: (self.small(depth, 1), None),
            2, lambda: (self.small(depth, 1), binary(self.small(depth, 1), "+", 2)),
            1, lambda: (None, ("call", "min", [self.small(depth, 7), self.length(array)])),
            5, lambda: (self.pick(counters), None),
            5, lambda: (None, binary(self.pick(counters), "+", 1))))

    def reference(self, kind, is_written=False, depth=1):
        if kind == "byte" and not is_written and self.chance(0.2):
            return literal_text(self.pick(WORDS * 4 + RAW))
        array = self.array([kind], ["array", "string"] + ["table"] * (not is_written))
        if self.chance(0.4) or is_written and array.form == "string":
            return self.slice_of(array, depth)
        return variable(array)

    def text(self, depth=1):
        return self.reference("byte", depth=depth)

    def array_kind(self):
        return self.pick(["integer", "byte", "byte"] + ["real"] * self.has_reals)

    # Calls

    def argument(self, parameter, depth):
        if parameter.name == "depth":
            is_inside = self.function and self.function.has_depth
            return binary(variable(parameter), "-", 1) if is_inside else number(
                self.random.randint(1, 3))
        if parameter.form == "string":
            return variable(self.string())
        if parameter.form != "scalar":
            return self.reference(parameter.kind, parameter.form == "array", depth)
        if self.chance(0.3):  # a jump, while the earlier arguments wait
            return binary(self.expression(0), self.pick(["and", "or"]), self.meddling(depth))
        return self.meddling(depth) if self.chance(0.3) else self.value_for(parameter.kind, depth)

    def call_of(self, callee, depth=1):
        arguments = [self.argument(each, depth) for each in callee.parameters]
        if self.function:
            self.function.callees.add(callee.name)
        return ("call", callee.name, arguments)

    def meddling(self, depth=1):
        """Often a call that changes the global arrays and strings."""
        return self.one_of(
            2, lambda: self.call_of(self.pick([each for each in self.callable
                                               if not each.parameters and each.result != "real"])),
            1, lambda: self.expression(depth))

    def call(self, depth, result="integer"):
        fitting = [each for each in self.callable if each.result == result]
        if fitting and self.chance(0.7):
            return self.call_of(self.pick(fitting), depth - 2)
        if result == "real":
            return self.one_of(
                1, lambda: self.built_in("number", self.numeral(), self.real_expression(0)),
                1, lambda: ("call", self.pick(["min", "max"]), self.real_operands(depth - 1, 2)))
        return ("call", self.pick(["min", "max"]), [self.expression(depth - 1) for _ in "xy"])

    # Numbers

    def numeral(self):
        return literal_text(self.pick(NUMERALS)) if self.chance(0.7) else self.text()

    def literal(self):
        if self.chance(0.1) and (truths := sorted({"false", "true"} - self.hidden)):
            word = self.pick(truths)
            return ("number", int(word == "true"), word)
        return super().literal()

    def maths(self):
        name = self.pick(list(MATHS))
        operands = [binary(self.small(0, 7), *self.pick([("+", 1), ("-", 4)][:1 + (
            name not in ("sqrt", "log"))])) for _ in range(1 + (name == "atan2"))]
        return ("call", "round", [binary(100, "*", self.built_in(name, *operands))])

    def expression(self, depth=2):
        """The same ones come again, with other commands between, for the optimisers to find."""
        if depth <= 0:
            return super().expression(0)
        if self.seen and self.chance(0.12):
            return self.pick(self.seen[-5:])
        plain = super().expression
        tree = self.one_of(
            20, lambda: plain(depth),
            8, lambda: self.item(depth - 1),
            2, lambda: self.length(self.array()),
            1, lambda: self.built_in("len", self.reference(self.array_kind(), depth=depth - 1)),
            3, lambda: binary(self.text(depth - 1), self.pick(COMPARISONS), self.text(depth)),
            2, lambda: self.built_in(self.pick(["find", "starts"]), self.text(depth - 1),
                                     self.text(depth)),
            1, lambda: self.built_in("number", self.numeral(), self.meddling(depth - 1)),
            0.7, lambda: self.built_in("below", self.expression(depth - 1), self.expression(0)),
            self.favour("items") * self.has_reals * 2, self.maths,
            1 * self.has_input, lambda: binary(self.built_in("micros"), "&", 0))
        if tree[0] not in ("number", "variable") and len(str(tree)) < 150:
            self.seen.append(tree)
        return tree

    # Items of write, print, append and fail

    def count(self, most):
        return self.one_of(4, lambda: number(self.random.randint(-1, most)),
                           1, lambda: binary(binary(self.meddling(0), "&", 7), "-", 1))

    def formatted(self, is_short=False):
        """With `is_short`, it mostly has room in a string."""
        def integer():
            return self.small(1, 63) if is_short else self.expression(1)

        def counts(most):
            return [self.count(most // (1 + 3 * is_short))] * self.chance(0.7)

        def character():
            return binary(self.small(1, 15), "+", self.pick([ord("a"), ord("A") + 256, -200]))

        return self.one_of(
            4, lambda: integer() if is_short else self.value_for(self.any_kind(), 2),
            6, self.text,
            2, lambda: binary(self.meddling(), "&", 7),
            1, lambda: self.built_in("hex", integer(), *counts(10)),
            2, lambda: self.built_in("hex", self.text()),
            1, lambda: self.built_in("bin", integer(), *counts(34)),
            0.7, lambda: self.built_in("unsigned", integer()),
            1, lambda: self.built_in("char", character()),
            2, lambda: self.built_in("pad", self.formatted(is_short), self.count(9)),
            4 * self.has_reals,
            lambda: self.built_in("fixed", self.value_for("real", 1), self.count(9)))

    def items(self, is_short=False):
        return [self.formatted(is_short) for _ in range(self.pick([1, 1, 2, 2, 3]))]
