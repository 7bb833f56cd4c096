"""Arrays, strings, and what the built-ins and the formatting items make of them. It shares nothing
with the library."""
import math
import re

from prog_model import HIGHEST, LOWEST, RunError, converted, shown, single, wrap

BLANKS = b" \t\r\n"
LONGEST_NUMBER = 40
PATTERN = re.compile(rb"([-+]?)(0x[0-9a-f]+|0b[01]+)", re.I)
DECIMAL = re.compile(rb"[-+]?[0-9]+")
FRACTION = re.compile(rb"[-+]?(([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?|inf|nan)")


class Unsuitable(Exception):
    """The language leaves the outcome open, or the tests could not see it."""


class Array:
    """Some of `cells`, which other arrays may share."""

    def __init__(self, kind, cells, start=0, length=None):
        self.kind, self.cells, self.start = kind, cells, start
        self.length = len(cells) if length is None else length

    @property
    def items(self):
        return self.cells[self.start:self.start + self.length]

    def place(self, index):
        if not 0 <= index < self.length:
            raise RunError("index out of range")
        return self.start + index

    def load(self, index):
        return self.cells[self.place(index)]

    def store(self, index, value):
        self.cells[self.place(index)] = converted(self.kind, value)

    def slice(self, first, end):
        if not 0 <= first <= end <= self.length:
            raise RunError("index out of range")
        return Array(self.kind, self.cells, self.start + first, end - first)

    def overlaps(self, other):
        return self.cells is other.cells and max(self.start, other.start) < min(
            self.start + self.length, other.start + other.length)


class String(Array):
    """The bytes past its end stay, since an earlier slice may still see them."""

    def __init__(self, capacity):
        super().__init__("byte", [0] * capacity, 0, 0)

    def put(self, at, data):
        if at + len(data) > len(self.cells):
            raise RunError("string too long")
        self.cells[at:at + len(data)] = data
        self.length = at + len(data)


def text_of(data):
    return Array("byte", list(data))


def number_in(word, is_real):
    """As `read` takes it, or None."""
    if len(word) > LONGEST_NUMBER:
        raise Unsuitable
    if match := PATTERN.fullmatch(word):
        bits = int(match[2], 0)
        value = wrap(-bits if match[1] == b"-" else bits)
        return None if bits >= 2**32 else single(value) if is_real else value
    if is_real and FRACTION.fullmatch(word):
        value = single(float(word))
        return None if math.isinf(value) and not word.endswith(b"inf") else value
    if DECIMAL.fullmatch(word) and LOWEST <= int(word) <= HIGHEST:
        return int(word)
    return None


def number(text, otherwise):
    value = number_in(bytes(text.items).strip(BLANKS), isinstance(otherwise, float))
    return otherwise if value is None else value


def fill(array, value):
    for index in range(array.length):
        array.store(index, value)
    return 0


def copy(target, source):
    target = target.slice(0, source.length)
    for index, value in enumerate(source.items):
        target.store(index, value)
    return 0


class Formatted:
    """A formatting item whose operands are evaluated. It has not read its text yet."""

    def __init__(self, name, operand, count=0):
        self.name, self.operand, self.count = name, operand, count

    @property
    def core(self):
        return self.operand.core if isinstance(self.operand, Formatted) else self.operand

    def __bytes__(self):
        operand, least = self.operand, max(self.count, 0)
        if least > 100:
            raise Unsuitable
        match self.name:
            case "pad":
                return bytes_of(operand).rjust(least)
            case "char":
                return bytes([operand % 256])
            case "hex" if isinstance(operand, Array):
                return bytes(operand.items).hex(" ").upper().encode()
            case "fixed":
                return b"%.*f" % (6 if self.count < 0 else self.count, single(operand))
        letter = {"hex": "X", "bin": "b", "unsigned": "d"}[self.name]
        return format(operand % 2**32, letter).zfill(least).encode()


def bytes_of(item):
    if isinstance(item, (int, float)):
        return shown(item).encode()
    return bytes(item.items if isinstance(item, Array) else item)


def append(string, *items):
    """A later item sees what an earlier one has written."""
    before = string.length
    if before + sum(len(bytes_of(item)) for item in items) > len(string.cells):
        raise RunError("string too long")
    for item in items:
        data = bytes_of(item)
        if isinstance(item, Formatted) and isinstance(item.core, Array) and item.core.overlaps(
                Array("byte", string.cells, string.length, len(data))):
            raise Unsuitable  # it would write what it has yet to read
        string.put(string.length, data)
    return 0


FORMATS = ["hex", "bin", "unsigned", "pad", "fixed", "char"]
FUNCTIONS = {
    "len": lambda array: array.length, "fill": fill, "copy": copy, "number": number,
    "find": lambda text, part: bytes(text.items).find(bytes(part.items)),
    "starts": lambda text, part: int(bytes(text.items).startswith(bytes(part.items))),
    "below": lambda x, y: int(x % 2**32 < y % 2**32),
}
