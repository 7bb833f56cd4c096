"""The plain evaluator for all of Prog: prog_model.py, with references, texts and `case`.

A command is a list of its line, its kind and its parts. A name of an array is ("variable", name).
"""
import math
import re
from dataclasses import dataclass, field

from prog_model import (BINARY, REAL_BINARY, Break, CloseCall, Evaluator, Return, RunError, TooLong,
                        Variable, apply, converted)
from text_model import (BLANKS, FORMATS, FUNCTIONS, Array, Formatted, String, Unsuitable, append,
                        bytes_of, number_in, text_of)

MOST_BLOCKS, MOST_TURNS, DEEPEST_CALL, LONGEST_MESSAGE = 2000, 70, 12, 100
MATHS = {name: getattr(math, name) for name in "sqrt exp log sin cos atan2".split()}
PRINTABLE = re.compile(rb"[ -~]*")
NO_BODY = "no body yet"


@dataclass
class Name:
    """`form` is scalar, array, table (read-only) or string. A parameter has no size."""
    name: str
    kind: str = "integer"
    form: str = "scalar"
    size: int | None = None
    initial: tuple | list | None = None  # a tree, or a list of them
    line: int = 0


@dataclass
class Function:
    name: str
    result: str = "integer"
    parameters: list = field(default_factory=list)
    own: list = field(default_factory=list)
    body: list | None = None
    callees: set = field(default_factory=set)

    @property
    def has_depth(self):
        """Then it may be part of a recursion, which its last parameter ends."""
        return bool(self.parameters) and self.parameters[-1].name == "depth"


class Continue(Exception):
    pass


class FullEvaluator(Evaluator):
    """Leaves `output`, with a run-time error as its last line, `error` and `globals`."""

    def __init__(self, program=None):
        self.functions, self.globals, self.output = {}, {}, []
        self.unended, self.input, self.error = b"", b"", None
        self.steps = self.line = self.depth = 0
        if program:
            self.functions = {each.name: each for each in program.functions}
            self.input = program.input.encode()
            self.execute(program.globals, program.main + program.finale)

    def execute(self, declarations, commands):
        self.steps, self.error = 0, None
        try:
            for each in declarations:
                self.globals[each.name] = self.declared(each, self.globals)
            self.run(commands, self.globals)
        except Return:
            pass
        except RunError as error:
            self.error = str(error)
        if self.unended:
            self.end_line()
        if self.error:
            self.output.append(f"{self.line}: error: {self.error}")

    def declared(self, name, names):
        self.line = name.line
        if name.form == "scalar":
            variable = Variable(name.kind, 0)
            variable.store(0, self.value(name.initial, names) if name.initial else 0)
            return variable
        items = ([self.value(each, names) for each in name.initial]
                 if isinstance(name.initial, list) else name.initial[1] if name.initial else [])
        if name.form == "string":
            string = String(name.size)
            string.put(0, items)
            return string
        items = list(items) + [0] * (name.size - len(items))
        return Array(name.kind, [converted(name.kind, each) for each in items])

    # Input and output

    def put(self, item):
        data = bytes_of(item)
        if not PRINTABLE.fullmatch(data):
            raise Unsuitable
        self.unended += data

    def end_line(self):
        self.output.append(self.unended.decode())
        self.unended = b""

    def read_line(self, string):
        has_line = bool(self.input)
        line, _, self.input = self.input.partition(b"\n")
        string.put(0, line)
        return int(has_line)

    def read_number(self, kind):
        word, self.input = re.fullmatch(rb"(\S*)\s?(.*)", self.input.lstrip(BLANKS), re.S).groups()
        value = number_in(word, kind == "real")
        if value is None:
            raise Unsuitable  # test_language.py has the messages
        return value

    # Expressions

    def value(self, tree, names):
        match tree:
            case ("number", value, _):
                return value
            case ("variable", name):
                found = names[name]
                return found.slice(0, found.length) if isinstance(found, Array) else found.items[0]
            case ("item", name, index):
                return names[name].load(self.value(index, names))
            case ("text", data, _):
                return text_of(data)
            case ("slice", name, first, end):
                first = self.value(first, names) if first else 0
                end = self.value(end, names) if end else names[name].length
                return names[name].slice(first, end)
            case ("binary", operator, left, right) if operator not in ("and", "or"):
                return self.operate(operator, self.value(left, names), self.value(right, names))
            case ("call", name, arguments) if name in self.functions:
                return self.call_function(self.functions[name], [
                    names[each[1]] if parameter.form == "string" else self.value(each, names)
                    for parameter, each in zip(self.functions[name].parameters, arguments)])
            case ("call", name, arguments):
                return self.built_in(name, arguments, names)
        return super().value(tree, names)

    @staticmethod
    def operate(operator, left, right):
        if isinstance(left, Array):
            return int(BINARY[operator](bytes(left.items), bytes(right.items)))
        return apply(operator, BINARY, REAL_BINARY, left, right)

    def built_in(self, name, arguments, names):
        values = (self.value(each, names) for each in arguments)
        match name, arguments:
            case "print", _:
                for item in values:
                    self.put(item)
                return 0
            case "append", [(_, string), *items]:
                return append(names[string], *[self.value(each, names) for each in items])
            case "readline", [(_, string)]:
                return self.read_line(names[string])
            case "fail", _:
                message = b"".join(map(bytes_of, list(values)))
                if len(message) > LONGEST_MESSAGE or not PRINTABLE.fullmatch(message):
                    raise Unsuitable
                raise RunError(message.decode())
            case "micros", _:
                return 0  # programs mask it away
            case "round", [("binary", "*", (_, scale, _), ("call", inner, operands))] if (
                    inner in MATHS and inner not in self.functions):
                return rounded(scale * MATHS[inner](*[self.value(x, names) for x in operands]))
        if name in FORMATS:
            return Formatted(name, *values)
        return FUNCTIONS[name](*values) if name in FUNCTIONS else self.call(name, list(values))

    def call_function(self, function, arguments):
        if function.body is None:
            raise RunError(NO_BODY)
        if self.depth >= DEEPEST_CALL:
            raise Unsuitable
        names, line, result = dict(self.globals), self.line, 0
        for parameter, argument in zip(function.parameters, arguments):
            if parameter.form == "scalar":
                names[parameter.name] = Variable(parameter.kind, 0)
                names[parameter.name].store(0, argument)
            else:
                names[parameter.name] = argument
        self.depth += 1
        try:
            for each in function.own:
                names[each.name] = self.declared(each, names)
            self.run(function.body, names)
        except Return as returned:
            result = returned.args[0]
        finally:
            self.depth -= 1
        self.line = line
        return converted(function.result, result)

    # Commands

    def run(self, commands, names):
        self.steps += 1
        if self.steps > MOST_BLOCKS:
            raise TooLong
        for command in commands:
            self.obey(command, names)

    def obey(self, command, names):
        self.line = line = command[0]
        match command[1:]:
            case ["write", items]:
                for each in items:
                    self.put(self.value(each, names))
                self.end_line()
            case ["set", name, text]:
                names[name].put(0, self.value(text, names).items)
            case ["read", name, index]:
                index = self.value(index, names) if index else 0
                names[name].store(index, self.read_number(names[name].kind))
            case ["continue"]:
                raise Continue
            case ["return", None]:
                raise Return(0)
            case ["case", tree, arms]:
                self.run(self.chosen(self.value(tree, names), arms), names)
            case ["while", test, body]:
                turn = self.turns(body, names)
                while self.value(test, names) and turn():
                    self.line = line
            case ["for", name, first, last, step, body]:
                self.count(names[name], self.value(first, names), self.value(last, names), step,
                           self.turns(body, names))
            case other:
                self.run_command(other, names)

    @staticmethod
    def chosen(value, arms):
        """An arm is its labels, each a pair of ends, or None for `else`; then its commands."""
        return next((body for labels, body in arms if labels is None
                     or any(low[1] <= value <= high[1] for low, high in labels)), [])

    def turns(self, body, names):
        """Gives what runs a loop's next turn, and tells whether the loop goes on."""
        left = iter(range(MOST_TURNS))

        def turn():
            if next(left, None) is None:
                raise Unsuitable
            try:
                self.run(body, names)
            except Break:
                return False
            except Continue:
                pass
            return True
        return turn


def rounded(value):
    """The maths may be 2 ulp off, which shows in no integer unless the value is near a half."""
    if abs(abs(value) % 1 - 0.5) <= abs(value) * 2**-20:
        raise CloseCall
    return round(value)
