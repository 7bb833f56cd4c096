"""Random programs that press on how native code keeps reals in an FPU's registers."""
import random
import re

from native_generator import StackCode

PLAIN = ["0.0", "1.0", "2.0", "0.5", "3", "0.1", "1.7", "(-0.75)", "31.0", "0.125", "100.25", "4"]
RARE = ["(-0.0)", "1.0e-40", "3.0e38", "(1 / 0.0)", "(0 / 0.0)", "1.0e-20", "2147483648.0"]
COMPARISONS = ["=", "<>", "<", "<=", ">", ">="]
LENGTH = 14  # of each array


class Scope:
    def __init__(self, reals, integers, arrays, counters, depth):
        self.reals, self.integers, self.arrays = reals, integers, arrays
        self.free_counters, self.counters, self.depth = counters, [], depth
        self.calls = self.loops = True


class Reals:
    """Few or many variables, near or far, with calls of every kind and loops over arrays."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        pick = self.pick = self.random.choice
        self.functions, self.small = [], set()
        self.globals = [f"g{n}" for n in range(pick([3, 6, 12, 40]))]
        far = "".join(f"integer {', '.join(f'u{n}_{k}' for k in range(30))}.\n"
                      for n in range(pick([0, 0, 0, 9, 35])))
        values = ", ".join(f"{self.random.uniform(-4, 4):.3f}" for _ in range(LENGTH))
        parts = [f"prog\ninteger m, n, i, j, at.\n{far}",
                 f"real {', '.join(f'{name} := {pick(PLAIN)}' for name in self.globals)}.\n",
                 f"real a[] := {{{values}}}, gap[{pick([1, 230, 300])}], b[{LENGTH}], seen[128].\n",
                 f"const real T[] = {{{values}}}.\n"]
        parts += [self.function(f"h{n}") for n in range(self.random.randrange(7))]
        scope = Scope(self.globals, ["m", "n"], ["a", "b"], ["i", "j"], 3)
        self.text = "".join([*parts, f"begin\ncopy(b, T); m := 2;\n{self.commands(scope, 7)}end"])

    def chance(self, probability):
        return self.random.random() < probability

    def function(self, name):
        kind = self.pick(["small", "small", "small", "leaf", "caller", "recursive"])
        types = [self.pick("rrri" if kind == "small" else "rrrrriA")
                 for _ in range(self.pick([1, 2, 3] if kind == "small" else [0, 2, 4, 10]))]
        types = ["i"] * (kind == "recursive") + types
        names = {letter: [f"p{n}" for n, each in enumerate(types) if each == letter]
                 for letter in "riA"}
        own = [f"v{n}" for n in range(self.pick([1, 2, 9] if kind == "small" else [1, 5, 34]))]
        has_array = kind != "small" and self.chance(0.3)
        scope = Scope(names["r"] * 2 + own + self.random.sample(self.globals, 2),
                      ["m", *names["i"][kind == "recursive":]],
                      names["A"] * 2 + ["own"] * has_array + ["a"], ["k", "l"], 2)
        scope.calls, scope.loops = kind != "leaf", kind != "small"
        is_real = self.chance(0.8)
        result = self.real if is_real else self.integer
        body = "".join(f"{each} := {self.pick(PLAIN)};" for each in own[1:])
        body += self.commands(scope, 1 if kind == "small" else 3)
        if kind == "recursive":
            rest = [self.argument(scope, letter, 1) for letter in types[1:]]
            body += (f"if p0 > 0 then v0 := {self.real(scope, 1)} * "
                     f"{name}({', '.join(['(p0 & 3) - 1', *rest])}) + v0 endif;\n")
        if self.chance(0.4):
            body += f"if {self.condition(scope, 1)} then return {result(scope, 1)} endif;\n"
        spellings = {"r": "real p{}", "i": "p{}", "A": "real p{}[]"}
        heading = ", ".join(spellings[letter].format(n) for n, letter in enumerate(types))
        text = (f"{'real ' * is_real}function {name}({heading})\n"
                f"{'integer k, l. ' * scope.loops}real {', '.join(own)}"
                f"{f', own[{LENGTH}]' * has_array}.\nbegin\n{body}return {result(scope, 2)}\nend\n")
        self.functions.append((name, types))
        self.small |= {name} if kind == "small" else set()
        return text

    def argument(self, scope, letter, depth):
        if letter == "A":
            return self.pick(scope.arrays) + "[0:13]" * self.chance(0.1)
        return (self.real if letter == "r" else self.integer)(scope, depth)

    def index(self, scope):
        if not scope.counters or self.chance(0.15):
            return self.pick([str(self.random.randrange(LENGTH)), "m & 7", "(n & 3) + 2"])
        k, other = scope.counters[-1], self.pick(scope.counters)
        return self.pick([k, k, k, f"{k} + 1", f"{k} - 1", f"{k} + {other}", f"9 - {k}", other,
                          f"{k} * 2", f"{k} * 2 + 1", f"12 - 2 * {k}", f"{k} << 1", f"{other} + 2",
                          f"{k} * m" if self.chance(0.3) else f"{k} + 3"])

    def integer(self, scope, depth):
        choice = self.random.randrange(6 if depth > 0 else 2)
        if choice < 2:
            return self.pick([*scope.integers, *scope.counters * 2, "1", "7", "16777217"])
        if choice == 2:
            return f"({self.condition(scope, depth - 1)})"
        if choice == 3:
            return f"({self.integer(scope, depth - 1)} {self.pick('+-*')} {self.integer(scope, 0)})"
        value = self.real(scope, depth - 1)
        if self.chance(0.95):  # so that it seldom fails
            return self.pick(["trunc", "round"]) + f"({self.pick(PLAIN)} * ({value} < 1) - 2.5)"
        return f"{self.pick(['trunc', 'round'])}({value})"

    def real(self, scope, depth):
        if depth <= 0 or self.chance(0.1):
            return self.pick([self.pick(scope.reals)] * 5
                             + [f"{self.pick([*scope.arrays, 'T'])}[{self.index(scope)}]"] * 2
                             + [self.pick(RARE if self.chance(0.03) else PLAIN)] * 2)
        x, y = self.real(scope, depth - 1), self.real(scope, self.random.randrange(depth))
        x, y = self.random.sample([x, y], 2)
        choice = self.random.randrange(20)
        if choice < 4 - scope.loops and scope.calls and self.functions:
            small = [each for each in self.functions if each[0] in self.small]
            name, types = self.pick(self.functions if scope.loops else small or self.functions)
            arguments = [self.argument(scope, letter, self.pick([0, 0, 1])) for letter in types]
            return f"({x} + {name}({', '.join(arguments)}))"
        if choice == 3:
            return self.pick([f"({self.integer(scope, depth - 1)} * {x})",
                              f"({x} - {self.integer(scope, depth - 1)})"])
        if choice == 4:
            return self.pick([f"(-{x})", f"abs({x})", f"sqrt(abs({x}))"])
        if choice == 5:
            return f"{self.pick(['min', 'max'])}({x}, {y})"
        if choice == 6 and scope.loops:
            return self.pick([f"({x} ^ 2)", f"({x} ^ 3.0)", f"sin({x})"] + 2 * ["".join(
                f"({self.real(scope, 0)} * 0.5 - " for _ in range(7)) + x + ")" * 7])
        if choice == 7 and scope.counters:  # an item that is loaded again
            item = f"{self.pick(scope.arrays)}[{scope.counters[-1]}]"
            return f"({item} * 0.5 + {x} * {item})"
        if choice < 11:
            product = f"{self.real(scope, 0)} * {y}"
            return self.pick([f"({x} + {product})", f"({x} - {product})", f"({product} - {x})"])
        return f"({x} {self.pick('++--*')} {y})" if choice < 18 else f"({x} / ({y} + 0.3))"

    def condition(self, scope, depth):
        test = f"{self.real(scope, depth)} {self.pick(COMPARISONS)} {self.real(scope, 0)}"
        if depth > 0 and self.chance(0.3):
            return self.pick([f"not ({test})", *(f"{test} {word} {self.condition(scope, 0)}"
                                                 for word in ("and", "or"))])
        return test

    def loop(self, scope):
        counter = scope.free_counters.pop()
        scope.counters.append(counter)
        body = self.commands(scope, self.pick([1, 2, 4]))
        if self.chance(0.3):  # makes every variable worth a register
            body += "".join(f"{name} := {name} * 0.5 + {self.real(scope, 0)};\n"
                            for name in dict.fromkeys(scope.reals))
        scope.free_counters.append(scope.counters.pop())
        last = self.pick(["5", "3", "(m & 3) + 2"])
        if self.chance(0.1):
            return (f"{counter} := 0; while {counter} * 0.5 < 2.0 do {counter} := {counter} + 1;\n"
                    f"{body}endwhile")
        bounds = f"1 to {last}" if self.chance(0.7) else f"{last} to 1 step -1"
        return f"for {counter} := {bounds} do\n{body}endfor"

    def command(self, scope):
        choice, name = self.random.randrange(16), self.pick(scope.reals)
        value = self.real(scope, self.random.randrange(scope.depth + 1))
        if choice < 4 and scope.loops and scope.free_counters:
            return self.loop(scope)
        if choice == 4:
            otherwise = f"else {self.command(scope)} " * self.chance(0.5)
            return f"if {self.condition(scope, 1)} then {self.command(scope)} {otherwise}endif"
        if choice == 5 and scope.counters:
            return f"if {self.condition(scope, 0)} then {self.pick(['break', 'continue'])} endif"
        if choice == 6:
            return f"{self.pick(scope.integers)} := {self.integer(scope, 2)} & 1"
        if choice == 7 and scope.loops:
            return f"write {value}"
        if choice == 8:
            return f"seen[at & 127] := {value}; at := at + 1"
        if choice < 12:
            item = f"{self.pick(scope.arrays)}[{self.index(scope)}]"
            return f"{item} := {self.pick(['', f'{item} * 0.5 + '])}{value}"
        return f"{name} := {self.pick(['', '', f'{name} * 0.25 - '])}{value}"

    def commands(self, scope, count):
        return "".join(f"{self.command(scope)};\n" for _ in range(count))


REAL_FORMS = {**{name: [f"f{name}"] for name in "add sub mul eq ne lt ge gt le min max".split()},
              "xor": ["fdiv", "fmul"], "neg": ["fneg", "float"], "abs": ["fabs", "float"],
              "invert": ["float", "float", "trunc", "round"]}


def mixed_stack_code(seed):
    """The same words serve as integers and as reals. The fuel's own arithmetic is left alone."""
    code, rng = StackCode(seed), random.Random(seed)
    lines = code.text.splitlines()
    for number, line in enumerate(lines):
        name = re.match(r"\w+", line)[0]
        if name in REAL_FORMS and rng.random() < 0.6 and not code.is_in_tick(number):
            lines[number] = f"{rng.choice(REAL_FORMS[name])} 0"
    return "\n".join(lines) + "\n"
