"""A plain machine for the programs of reference_code.py. A reference is a Python object, so no
index or length can reach past it."""
from dataclasses import dataclass

from module_writer import STRING
from prog_model import RunError, TooLong, wrap
from reference_code import ARRAY_USERS, BUILTINS, COUNTERS, JUMPS, LOCALS, line_of
from stack_model import EVERY_OPERATOR

MOST_STEPS = 4000
OUT_OF_RANGE = "index out of range"


class Unforeseen(Exception):
    """A shape that the manual gives no meaning, or output that a terminal would change."""


@dataclass
class View:
    items: list
    is_bytes: bool
    start: int
    length: int  # a string's changes

    def read(self):
        return self.items[self.start:self.start + self.length]

    def write(self, index, values):
        for at, value in enumerate(values, self.start + index):
            self.items[at] = value & 255 if self.is_bytes else value

    def set(self, text):
        if len(text) > len(self.items):
            raise RunError("string too long")
        self.write(0, text)
        self.length = len(text)


def view_of(row):
    return View(row.items + [0] * (row.length - len(row.items)), row.kind & 1 != 0, 0,
                len(row.items) if row.kind >= STRING else row.length)


def formatted(shape, values):
    pieces = []
    for letter, value in zip(shape, values):
        if letter == "p" and pieces:
            pieces[-1][1] = max(pieces[-1][1], value)
        elif letter == "w" and pieces and pieces[-1][2] in "xb" and not pieces[-1][1]:
            pieces[-1][0], pieces[-1][2] = pieces[-1][0].zfill(min(value, 999)), letter
        elif letter in "TH":
            text = bytes(value.read())
            pieces.append([text if letter == "T" else text.hex(" ").upper().encode(), 0, letter])
        elif letter in "iuxbc":
            form = {"i": "d", "u": "d", "x": "X", "b": "b", "c": "c"}[letter]
            value %= {"i": 2**64, "c": 256}.get(letter, 2**32)
            pieces.append([format(wrap(value) if letter == "i" else value, form).encode("latin-1"),
                           0, letter])
        else:
            raise Unforeseen
    if any(width > 99 or len(text) > 99 for text, width, _ in pieces):
        raise Unforeseen
    return b"".join(text.rjust(width) for text, width, _ in pieces)


class Machine:
    """Leaves the `output`, as lines with any error last, and the count of `steps`. A reference is
    one entry of its stack."""

    def __init__(self, program):
        self.program, self.variables = program, list(program.variables)
        self.globals = {row: view_of(program.rows[row]) for row in program.globals}
        self.printed, self.steps = "", 0
        try:
            self.run(len(program.routines) - 1, [])
            self.output = self.printed.splitlines()
        except RunError as error:
            self.output = self.printed.splitlines() + [f"{self.line}: error: {error}"]

    def run(self, number, arguments):
        routine = self.program.routines[number]
        taken = iter(arguments)
        local_values = [None if letter == "n" else next(taken) for letter in routine.letters]
        local_values += [0] * (LOCALS + COUNTERS)
        arrays = self.globals | {row: view_of(self.program.rows[row]) for row in routine.own}
        arrays |= {("local", at - 1): each for at, each in enumerate(local_values)}
        places = {"load_var": self.variables, "store": self.variables,
                  "load_local": local_values, "store_local": local_values}
        labels = {operand: at for at, (name, operand) in enumerate(routine.code) if name == "label"}
        stack, at = [], 0
        while at < len(routine.code):
            name, operand = routine.code[at]
            self.line, self.steps, at = line_of(number, at), self.steps + 1, at + 1
            if self.steps > MOST_STEPS:
                raise TooLong
            if name == "return":
                return stack.pop()
            if name.startswith("for_"):
                load, counter = routine.code[at - 2]
                value = stack.pop()
                places[load][counter] = min(value + 1, 2**31 - 1)
                at = labels[operand] if value < stack[-1] else at
            elif name in JUMPS:
                at = labels[operand] if self.jumps(name, stack) else at
            elif name == "switch":
                gotos = [each for each in range(at, len(routine.code))
                         if routine.code[each][0] != "label"]
                at = gotos[min(stack.pop() % 2**32, operand)]
            elif name in ARRAY_USERS:
                self.use_array(name, arrays[operand], stack)
            elif name in places and name.startswith("load"):
                stack.append(places[name][operand])
            elif name in places:
                places[name][operand] = stack.pop()
            else:
                self.do_other(name, operand, stack)
        return 0

    def jumps(self, name, stack):
        if name in ("and_then", "or_else") and bool(stack[-1]) == (name == "or_else"):
            return True
        return name == "goto" or (stack.pop() == 0 and name == "jmp_false")

    def use_array(self, name, array, stack):
        if name in ("length", "load_ref"):
            stack.append(array.length if name == "length" else array)
        elif name == "slice":
            first, end = pop(stack, 2)
            if not 0 <= first <= end <= array.length:
                raise RunError(OUT_OF_RANGE)
            stack.append(View(array.items, array.is_bytes, array.start + first, end - first))
        else:
            index, *value = pop(stack, 1 if name == "load_item" else 2)
            if not 0 <= index < array.length:
                raise RunError(OUT_OF_RANGE)
            array.write(index, value)
            stack += [] if value else [array.read()[index]]

    def do_other(self, name, operand, stack):
        if name in EVERY_OPERATOR:
            count, function = EVERY_OPERATOR[name]
            stack.append(wrap(function(*pop(stack, count))))
        elif name == "load_int":
            stack.append(operand)
        elif name == "load_text":
            stack.append(View(list(operand), True, 0, len(operand)))
        elif name in ("dup", "swap"):
            stack += 2 * pop(stack, 1) if name == "dup" else pop(stack, 2)[::-1]
        elif name in ("write", "pop"):
            self.printed += f"{stack.pop()}\n" * (name == "write")
        elif name == "call":
            count = len(self.program.routines[operand].letters.replace("n", ""))
            stack.append(self.run(operand, pop(stack, count)))
        elif name == "builtin":
            letters = BUILTINS[operand]
            if letters.endswith("*"):
                shape = bytes(stack.pop().read()).decode("latin-1")
                stack.append(formatted(shape, pop(stack, len(shape))))
            stack.append(int(self.builtin(operand.removesuffix(".integers"),
                                          *pop(stack, len(letters))) or 0))

    def builtin(self, name, x, y=None):
        if name == "print":
            if not all(32 <= byte < 127 for byte in x):
                raise Unforeseen
            self.printed += x.decode()
        elif name == "append":
            x.set(x.read() + list(y))
        elif name == "text.set":
            x.set(y.read())
        elif name == "fill":
            x.write(0, [y] * x.length)
        elif name == "copy":
            if y.length > x.length:
                raise RunError(OUT_OF_RANGE)
            x.write(0, y.read())
        elif name in ("len", "below"):
            return x.length if name == "len" else x % 2**32 < y % 2**32
        else:
            x, y = bytes(x.read()), bytes(y.read())
            return {"find": x.find(y), "starts": x.startswith(y), "text.equal": x == y,
                    "text.compare": (x > y) - (x < y)}[name]


def pop(stack, count):
    values = stack[len(stack) - count:]
    del stack[len(stack) - count:]
    return values
