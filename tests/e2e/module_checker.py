"""Says whether a module is safe to run, the plain way: a worklist that carries a whole stack of
types along every path. It shares no code or method with the verifier, and sees no dead code."""
import struct
from typing import NamedTuple

from module_format import Module
from module_writer import FORMS, size_of
from stack_model import EVERY_OPERATOR

NAMES = list(FORMS)
LONGEST_ARRAY = 2**23 - 1
NUMBER, LENGTH = "number", "length"  # the second lies under each Reference
# What a letter holds, and whether that may be written.
LETTERS = {"I": ("words", True), "R": ("words", True), "B": ("bytes", True),
           "J": ("words", False), "Q": ("words", False), "T": ("bytes", False),
           "K": ("bytes", False), "S": ("string", True)}
ROW_KINDS = {0: "I", 1: "B", 2: "I", 3: "B", 4: "J", 5: "T", 9: "S", 11: "S"}
# Pops and pushes, of numbers.
PLAIN = {**{name: (count, 1) for name, (count, _) in EVERY_OPERATOR.items()},
         **dict.fromkeys(["pow", "fpow"], (2, 1)), "dup": (1, 2), "swap": (2, 2), "newline": (0, 0),
         **dict.fromkeys("pop write print write_real print_real".split(), (1, 0)),
         **dict.fromkeys("input input_real load_int load_half load_word load_real".split(), (0, 1))}


class Unsafe(Exception):
    pass


class Reference(NamedTuple):
    holds: str
    is_writable: bool
    origin: int  # the offset of the op that pushed it
    text: bytes | None = None  # of a literal


def require(condition, what):
    if not condition:
        raise Unsafe(what)


class Paths:
    """Follows one function. Leaves the first `fault` or None, and the first stack that it saw
    before and after each op."""

    def __init__(self, module, row):
        self.module = module
        self.is_main = row == len(module.functions) - 1
        address, frame = module.functions[row]
        self.start, self.most = address >> 2, frame & 255
        self.letters = "" if self.is_main else parameters_of(module, row)
        self.locals = len(self.letters) + (frame >> 8)
        self.own, self.before, self.after, self.fault = [], {}, {}, None
        self.waiting = [(self.start, ())]
        while self.waiting:
            self.origin, stack = self.waiting.pop()
            try:
                if self.origin in self.before:
                    require(self.before[self.origin] == stack, "paths meet with different stacks")
                else:
                    self.before[self.origin], self.stack = stack, list(stack)
                    self.do_op()
            except Unsafe as fault:
                self.fault = self.fault or str(fault)

    def take(self, size):
        require(0 <= self.at <= len(self.module.code) - size, "the code is cut")
        self.at += size
        return self.module.code[self.at - size:self.at]

    def decode(self, at):
        self.at, operands = at, []
        [form] = self.take(1)
        is_wide = form == NAMES.index("wide")
        [form] = self.take(1) if is_wide else [form]
        require(form < len(NAMES) and (not is_wide or "A" in FORMS[NAMES[form]]), "no op")
        for layout in FORMS[NAMES[form]]:
            site = self.at
            if layout == "J":
                [distance] = struct.unpack("<h", self.take(2))
                operands.append(site + (distance or struct.unpack("<xi", self.take(5))[0]))
            else:
                size = {"B": 1, "H": 2, "I": 4, "A": 4 if is_wide else 1}[layout]
                operands.append(int.from_bytes(self.take(size), "little"))
        return NAMES[form], operands

    def pop(self, count=1):
        for _ in range(count):
            require(self.stack and self.stack.pop() == NUMBER, "a number is wanted")

    def push(self, *types):
        self.stack += types
        require(len(self.stack) <= self.most, "the stack is too deep")

    def pop_as(self, letter):
        if letter not in LETTERS:
            return self.pop()
        holds, writes = LETTERS[letter]
        require(self.stack and isinstance(self.stack[-1], Reference), "a reference is wanted")
        *self.stack, _, given = self.stack
        require(given.holds == holds, "a reference holds something else")
        require(given.is_writable or not writes, "a read-only reference is passed as writable")
        return given

    def go(self, target, *kept):
        self.waiting.append((target, (*self.stack, *kept)))

    def check_place(self, place, number):
        if place == "var":
            require(number < self.module.variables, "no such variable")
        elif place == "local":
            require(number < self.locals, "no such local")
            require(self.letters[number:number + 1] in "ir", "a local is a part of a reference")

    def array(self, way, number):
        """What it holds, and whether that may be written."""
        if way.startswith("passed"):
            require(self.letters[number:number + 1] == "n", "no such array parameter")
            holds, is_writable = LETTERS[self.letters[number + 1]]
            require(holds == (way[len("passed_"):] or "words"), "a parameter holds something else")
            return holds, is_writable
        require(number < len(self.module.arrays), "no such row")
        kind = self.module.arrays[number][0] >> 28
        require(way == "row" or kind == ["", "byte", "local", "local_byte"].index(way), "its kind")
        require(not kind & 2 or number in self.own, "the array is another function's")
        return LETTERS[ROW_KINDS[kind]]

    def use_array(self, name, way, number):
        holds, is_writable = self.array(way, number)
        require(is_writable or name != "store_item", "a read-only array is written")
        self.pop({"load_item": 1, "store_item": 2, "slice": 2}.get(name, 0))
        if name in ("load_ref", "slice"):
            holds = "bytes" if (name, holds) == ("slice", "string") else holds
            self.push(LENGTH, Reference(holds, is_writable, self.origin))
        elif name != "store_item":
            self.push(NUMBER)

    def reserve(self, number):
        """Only first, so that no path can come by it twice, or not at all."""
        rows = self.module.arrays
        require(not self.is_main and len(self.before) == len(self.own) + 1, "a late array")
        require(number < len(rows) and rows[number][0] >> 28 & 2, "no such array of its own")
        used = sum(size_of(rows[each][0] >> 28, rows[each][1]) for each in self.own)
        require(rows[number][0] % 2**28 == used, "the array lies elsewhere")
        self.own.append(number)

    def call_builtin(self, row, stated=None):
        require(row < len(self.module.imports), "no such import")
        letters, depth = self.module.imports[row].partition("(")[2][:-2], len(self.stack)
        for letter in reversed(letters):
            if letter == "*":
                shape = self.pop_as("T").text
                require(shape is not None, "the shape is no literal")
                for item in reversed(shape):
                    self.pop_as("i" if item & 32 else "T")
            else:
                self.pop_as(letter)
        require(depth - len(self.stack) == (len(letters) if stated is None else stated),
                "the op pops another count than the built-in takes")
        self.push(NUMBER)

    def switch(self, count):
        self.pop()
        first, sizes = self.at, set()
        for _ in range(count + 1):
            at = self.at
            require(self.decode(at)[0] == "goto", "a switch lacks a goto")
            sizes.add(self.at - at)
            self.go(at)
        require(len(sizes) == 1, "the gotos differ in size")
        self.at = first

    def jump(self, name, target):
        if name in ("and_then", "or_else"):
            require(target > self.origin, "a short circuit leads back")
            self.pop()
            self.go(target, NUMBER)
        else:
            self.pop(2 if name.startswith(("unless", "for")) else name == "jmp_false")
            self.push(*[NUMBER] * name.startswith("for"))
            self.go(target)

    def do_op(self):
        name, operands = self.decode(self.origin)
        if name[-1].isdecimal():
            name, operands = name[:-2], [int(name[-1])]
        stem, _, place = name.rpartition("_")
        user = next((each for each in ("load_item", "store_item", "load_ref", "length", "slice")
                     if name.startswith(each)), None)
        if user:
            self.use_array(user, name[len(user) + 1:], *operands)
        elif name in ("store", "store_local", "read"):
            self.check_place(place if stem else "var", *operands)
            self.pop(name != "read")
        elif place in ("int", "var", "local"):  # a load, alone or first in its op
            self.check_place(place, operands.pop(0))
            self.push(NUMBER)
            if stem != "load":
                self.do_simple(stem, operands)
        else:
            self.do_simple(name, operands)
        self.after[self.origin] = tuple(self.stack)
        if name not in ("goto", "return", "halt", "end_function"):
            self.go(self.at)

    def do_simple(self, name, operands):
        if name in PLAIN:
            self.pop(PLAIN[name][0])
            self.push(*[NUMBER] * PLAIN[name][1])
        elif name.startswith(("unless", "for_", "goto", "jmp_false", "and_then", "or_else")):
            self.jump(name, *operands)
        elif name == "load_text":
            self.push(LENGTH, Reference("bytes", False, self.origin, self.take(*operands)))
        elif name == "call":
            require(operands[0] < len(self.module.functions) - 1, "no such function")
            for letter in reversed(parameters_of(self.module, *operands).replace("n", "")):
                self.pop_as(letter)
            self.push(NUMBER)
        elif name == "return":
            require(not self.is_main, "the main block returns")
            self.pop()
        elif name not in ("halt", "end_function"):
            actions = {"print_text": self.take, "res_array": self.reserve, "switch": self.switch,
                       "builtin": self.call_builtin, "builtin_long": self.call_builtin}
            require(name in actions, f"{name} would run")
            actions[name](*operands)


def parameters_of(module, row):
    start = module.functions[row][0] >> 2
    require(2 <= start < len(module.code) and module.code[start - 1] <= start - 2, "no signature")
    letters = module.code[start - 2 - module.code[start - 1]:start - 2].decode("latin-1")
    plain = letters
    for letter in LETTERS:
        plain = plain.replace("n" + letter, "i")
    require(set(plain) <= set("ir"), "a signature has a strange letter")
    return letters


def check_rows(module):
    end = 0
    for position, length in module.arrays:
        kind, offset = divmod(position, 2**28)
        require(kind in ROW_KINDS and length <= LONGEST_ARRAY, "a strange row")
        if kind & 4:
            require(offset % 16 == 0 and offset // 4 + size_of(kind, length) <= len(module.code),
                    "a table lies outside the code, or is not aligned")
        elif not kind & 2:
            require(offset == end, "global arrays do not lie end to end")
            end += size_of(kind, length)


def check_initial_values(module):
    module.image, module.at = module.initial, 0
    while module.at < len(module.image):
        (number, is_array), size = divmod(module.number(), 2), module.number()
        require(len(module.take(size)) == size, "an initial value is cut")
        require(number < (len(module.arrays) if is_array else module.variables), "no such global")
        position, length = module.arrays[number] if is_array else (0, 1)
        require(not position >> 28 & 6, "an initial value is for no global array")
        require(size <= length * (1 if position >> 28 & 1 else 4), "an initial value is too long")


def paths_of(image):
    module = Module(image)
    return [Paths(module, row) for row in range(len(module.functions))]


def fault_of(image):
    """Why the module is not safe, or None. Its header and its names must be sound."""
    try:
        module = Module(image)
        require(all(address % 4 == 0 for address, _ in module.functions), "code lies elsewhere")
        check_rows(module)
        check_initial_values(module)
        return next(filter(None, (each.fault for each in paths_of(image))), None)
    except Unsafe as fault:
        return str(fault)
    except ValueError:
        return "a varint is cut"
