"""Seeded random Prog programs, as trees and as text with no more parentheses than they need."""
import itertools
import random

from prog_model import BINARY, HIGHEST, LOWEST, CloseCall, Evaluator, TooLong, single

LEVELS = ["or", "and", "not", "= <> < <= > >=", "|", "xor", "&", "<< >> >>>", "+ -", "* / %",
          "sign", "^"]
LEVEL = {name: level for level, names in enumerate(LEVELS) for name in names.split()}
EDGES = [0, 1, -1, 2, -2, 31, 32, 33, 255, 256, 1024, -4096, 2**23 - 1, 2**23, -2**23, 2**30,
         LOWEST, LOWEST + 1, HIGHEST, HIGHEST - 1]
REALS = "0.0 1.0 0.5 2.0 -1.0 1.5 2.5 -2.5 0.1 3.25 10.0 60.0 2.5e-3".split()
REAL_EDGES = "-0.0 1.0e-45 1.1754944e-38 3.4028235e38 16777217.0 -2147483648.0 999999.5".split()
COMPARISONS = "= <> < <= > >=".split()


def spelled(tree, least=0):
    level = len(LEVELS)
    match tree:
        case ("number", _, text):
            level = LEVEL["sign"] if text[0] == "-" else level
        case ("variable", text) | ("text", _, text):
            pass
        case ("item", name, index):
            text = f"{name}[{spelled(index)}]"
        case ("slice", name, *bounds):
            text = f"{name}[{':'.join(spelled(each) if each else '' for each in bounds)}]"
        case ("call", name, arguments):
            text = f"{name}({', '.join(map(spelled, arguments))})"
        case ("unary", operator, operand):
            level = LEVEL["not" if operator == "not" else "sign"]
            text = f"{operator} {spelled(operand, level)}"
        case ("binary", "^", left, right):
            level = LEVEL["^"]
            text = f"{beside_power(left, level + 1)} ^ {beside_power(right, LEVEL['sign'])}"
        case ("binary", operator, left, right):
            level = LEVEL[operator]
            text = f"{spelled(left, level)} {operator} {spelled(right, level + 1)}"
    return f"({text})" if level < least else text


def beside_power(tree, least):
    """A bare hex or binary literal there gets a warning."""
    text = spelled(tree, least)
    return f"({text})" if text.lstrip("+-~ ").startswith(("0x", "0b")) else text


def number(value):
    return ("number", value, str(value))


class Expressions:
    """Numbers, from the names that a subclass keeps in `scope`, `constants` and `functions`."""

    def pick_name(self, is_array, wanted="integer"):
        return self.random.choice([name for kind, name, size in self.scope
                                   if bool(size) == is_array and name != "depth"
                                   and (kind == "real") == (wanted == "real")])

    def index(self, depth):
        tree = self.expression(depth)
        return tree if self.random.random() < 0.02 else ("binary", "&", tree, number(3))

    def item(self, depth, wanted="integer"):
        return ("item", self.pick_name(True, wanted), self.index(depth))

    def literal(self):
        value = self.random.choice(EDGES + list(range(9)) * 3)
        spellings = [str(value)] * 5 + [hex(value % 2**32), bin(value % 256) if 0 <= value < 256
                                        else str(value)]
        return self.random.choice([("number", value, self.random.choice(spellings))] * 8
                                  + [("number", 123, "'{'"), ("number", 10, r"'\n'")]
                                  + [("number", value, name) for name, value
                                     in self.constants.items()])

    def call(self, depth, result="integer"):
        names = list(self.functions) * 2 + [self.recursion] * 4 * bool(self.recursion)
        name = self.random.choice([name for name in names if self.signatures[name][0] == result]
                                  + ["abs", "min", "max"])
        if name not in self.signatures:
            count = 1 if name == "abs" else 2
            return ("call", name, self.real_operands(depth - 1, count) if result == "real" else
                    [self.expression(depth - 1) for _ in range(count)])
        parameters = self.signatures[name][1]
        arguments = [self.value_for(kind, depth - 1) for kind, _, _ in parameters]
        if name == self.recursion:
            arguments[-1] = ("binary", "-", ("variable", "depth"), number(1))
        elif ("integer", "depth", 0) in parameters:
            arguments[-1] = number(self.random.randrange(4))
        return ("call", name, arguments)

    def any_kind(self):
        return self.random.choice(["integer", "real"]) if self.has_reals else "integer"

    def value_for(self, kind, depth=3):
        """An integer may stand where a real is wanted."""
        is_real = kind == "real" and self.random.random() < 0.8
        return self.real_expression(depth) if is_real else self.expression(depth)

    def real_operands(self, depth, count):
        operands = [self.real_expression(depth)] + [self.value_for("real", depth)] * (count - 1)
        self.random.shuffle(operands)
        return operands

    def real_expression(self, depth):
        roll = self.random.random()
        if depth <= 0 or roll < 0.2:
            text = self.random.choice(REALS * 3 + REAL_EDGES)
            return self.random.choice([("number", single(float(text)), text)] * 4
                                      + [("number", 0.25 + self.constants["L"], "R")]
                                      + [("variable", self.pick_name(False, "real"))] * 5)
        if roll < 0.3:
            return self.item(depth - 2, "real")
        if roll < 0.45:
            return self.call(depth, "real")
        if roll < 0.52:
            return ("unary", self.random.choice("--+"), self.real_expression(depth - 1))
        return ("binary", self.random.choice("++--**//^"), *self.real_operands(depth - 1, 2))

    def integer_from_reals(self, depth):
        if self.random.random() < 0.7:
            return ("binary", self.random.choice(COMPARISONS), *self.real_operands(depth - 1, 2))
        return ("call", self.random.choice(["trunc", "round"]), [self.value_for("real", depth - 2)])

    def expression(self, depth=3):
        roll = self.random.random()
        if depth <= 0 or roll < 0.2:
            return self.literal() if self.random.random() < 0.35 else (
                "variable", self.pick_name(False))
        if self.has_reals and self.random.random() < 0.2:
            return self.integer_from_reals(depth)
        if roll < 0.3:
            return self.item(depth - 2)
        if roll < 0.42:
            return self.call(depth)
        if roll < 0.52:
            return ("unary", self.random.choice(["not", "not", "-", "+", "~"]),
                    self.expression(depth - 1))
        operator = self.random.choice(list(BINARY) + ["and", "or", "+", "-"] * 3)
        left, right = self.expression(depth - 1), self.expression(depth - 1)
        if operator in "/%^" and self.random.random() < 0.95:
            right = self.random.choice(
                [("binary", "&", right, number(7))] if operator == "^" else
                [("binary", "|", right, number(1)), number(self.random.choice(EDGES[1:]))])
        return ("binary", operator, left, right)


class Program(Expressions):
    """Numbers and plain arrays only. With `reals`, the programs of odd seeds have them."""

    def __init__(self, seed, reals=True):
        self.random = random.Random(seed)
        self.has_reals = reals and seed % 2 == 1
        self.lines = ["prog"]
        self.functions, self.signatures = {}, {}
        self.constants = {"K": self.random.choice(EDGES), "L": self.random.randrange(9)}
        self.lines.append(f"const K = {self.constants['K']}, L = 3 + {self.constants['L'] - 3}.")
        if self.has_reals:
            self.line("const R = 1 / 4.0 + L.")
        self.globals = self.declarations("a b c", "p", "t u", "r s v")
        for name in ["f", "g", "h"][:self.random.randrange(4)]:
            self.function(name)
        self.scope, self.recursion, self.result = self.globals, None, "integer"
        self.lines.append("begin")
        self.main = self.commands(0, False, 8)
        self.lines.append("end")
        self.text = "\n".join(self.lines) + "\n"

    def line(self, text):
        self.lines.append(text)
        return len(self.lines)

    def declarations(self, integers, octets, arrays, reals):
        found = [("integer", name, 0) for name in integers.split()]
        found += [("byte", name, 0) for name in octets.split()]
        found += [(self.random.choice(["integer", "byte"]), name, self.random.choice([4, 5, 7]))
                  for name in arrays.split()]
        found += [("real", name, 4 * (name == "v")) for name in reals.split() if self.has_reals]
        self.random.shuffle(found)
        for kind, name, size in found:
            self.line(f"{kind} {name}{f'[{size}]' if size else ''}.")
        return found

    def function(self, name):
        pick = self.random.choice
        parameters = pick([[], ["x"], ["x", "y"], ["x", "a", "y"]])
        parameters = [("integer", each, 0) for each in parameters]
        self.result = "integer"
        if self.has_reals:
            self.result = pick(["integer", "real"])
            parameters.insert(pick([0, 1, 3]), ("real", "m", 0))
        self.recursion = name if pick([0, 1]) else None
        parameters += [("integer", "depth", 0)] * bool(self.recursion)
        self.signatures[name] = (self.result, parameters)
        listed = ", ".join("real " * (kind == "real") + each for kind, each, _ in parameters)
        self.line("real " * (self.result == "real") + f"function {name}({listed})")
        own = self.declarations(pick(["", "i", "i b j k l"]), pick(["", "q"]),
                                pick(["", "", "t w"]), self.has_reals and pick(["z", "s v"]) or "")
        self.scope = self.globals + own + parameters
        self.line("begin")
        body = []
        if self.recursion:
            test = ("binary", "<=", ("variable", "depth"), number(0))
            line = self.line(f"if {spelled(test)} then return 7; endif;")
            body = [(line, "if", [(line, test, [(line, "return", number(7))])])]
        body += self.commands(1, False, 4)
        if pick([0, 1, 1]):
            body.append(self.give_back())
        self.line("end")
        self.functions[name] = (self.result, parameters, own, body)

    def give_back(self):
        tree = self.value_for(self.result)
        return (self.line(f"return {spelled(tree)};"), "return", tree)

    def commands(self, nesting, in_loop, most):
        return [self.command(nesting, in_loop) for _ in range(self.random.randint(1, most))]

    def command(self, nesting, in_loop):
        roll = self.random.random() * (1 if nesting < 3 else 0.7)
        if roll < 0.42:
            is_array, kind = roll < 0.12, self.any_kind()
            name, index = self.pick_name(is_array, kind), self.index(1) if is_array else None
            target = spelled(("item", name, index)) if is_array else name
            tree = self.value_for(kind)
            return (self.line(f"{target} := {spelled(tree)};"), "assign", name, index, tree)
        if roll < 0.46:
            tree = self.call(2, self.any_kind())
            return (self.line(f"{spelled(tree)};"), "call", tree)
        if roll < 0.48 and nesting > 1:
            return self.give_back()
        if roll < 0.52 and in_loop:
            return (self.line("break;"), "break")
        if roll < 0.7:
            tree = self.value_for(self.any_kind())
            return (self.line(f"write {spelled(tree)};"), "write", tree)
        if roll < 0.85:
            return self.choice(nesting + 1, in_loop)
        return self.repetition(nesting + 1) if roll < 0.9 else self.counting(nesting + 1)

    def choice(self, nesting, in_loop):
        branches = []
        for word in ["if"] + self.random.choice([[], ["else"], ["elsif"], ["elsif", "else"]]):
            test = None if word == "else" else self.expression()
            line = self.line(f"{word} {spelled(test)} then" if test else word)
            branches.append((line, test, self.commands(nesting, in_loop, 2)))
        self.line("endif;")
        return (branches[0][0], "if", branches)

    def repetition(self, nesting):
        name = self.pick_name(False)
        test = ("binary", "&", ("variable", name), number(3))
        test = self.random.choice([test, ("binary", "<>", test, number(3)),
                                   ("binary", "and", test, self.expression(2)),
                                   ("binary", "or", test, self.expression(1))])
        line = self.line(f"while {spelled(test)} do")
        step = ("binary", "+", ("variable", name), number(1))
        body = self.commands(nesting, True, 2)
        body.append((self.line(f"{name} := {spelled(step)}"), "assign", name, None, step))
        self.line("endwhile;")
        return (line, "while", test, body)

    def counting(self, nesting):
        name = self.pick_name(False)
        step = self.random.choice([1, 1, 1, -1, -1, 2, -3, 200, HIGHEST, LOWEST])
        base = self.random.choice([0, 0, 0, 250, HIGHEST - 3, LOWEST])
        first, last = (self.random.choice([number(base + self.random.randrange(4)),
                                           ("binary", "+", number(base), self.index(2)),
                                           ("variable", self.pick_name(False))]) for _ in "ab")
        line = self.line(f"for {name} := {spelled(first)} to {spelled(last)}"
                         f"{f' step {step}' * (step != 1)} do")
        body = self.commands(nesting, True, 2)
        self.line("endfor;")
        return (line, "for", name, first, last, step, body)


def programs(first_seed, count, longest_line=160, largest=10**9, reals=True):
    """Programs that end soon, each with its evaluation."""
    def each():
        for seed in itertools.count(first_seed):
            program = Program(seed, reals)
            if max(map(len, program.lines)) <= longest_line and len(program.text) <= largest:
                try:
                    yield program, Evaluator(program)
                except (TooLong, CloseCall):
                    pass
    return itertools.islice(each(), count)
