"""An assembler for modules, which shares nothing with the core. So it pins the format, and can
write what no compiler would.

Code is ops by the names of their forms, with `;` or line ends between them. `name:` is a label,
`wide` and `far` stand before an op, `line N` starts a source line, and `bytes` are taken as they
are. A target is a label, to which `+N` or `-N` may be added.
"""
import re
import struct
import zlib
from dataclasses import dataclass, field


def forms(names, operands="", endings=("",)):
    return [(name + ending, operands) for name in names.split() for ending in endings]


def with_leads(names, jump=""):
    return [each for name in names.split() for each in
            forms(name, jump) + forms(name, "B" + jump, ("_int", "_var", "_local"))]


# In the order of their numbers. B, H and I are numbers of 1, 2 and 4 bytes, A is a B that `wide`
# makes an I, and J is a target.
FIRST_FORMS = dict(
    forms("load_int load_var load_local store store_local", "", [f"_{n}" for n in range(8)])
    + with_leads("add sub mul div mod and or xor shl shr ushr")
    + with_leads("unless_eq unless_ne unless_lt unless_ge unless_gt unless_le", "J")
    + forms("load_item store_item", "A", ("", "_byte", "_local", "_local_byte"))
    + forms("for_up for_down", "AJ", ("_var", "_local"))
    + forms("load_int", "B") + forms("load_half", "H") + forms("load_word load_real", "I")
    + forms("load_var load_local store store_local", "A")
    + forms("goto jmp_false and_then or_else", "J")
    + forms("call builtin res_array read print_text", "A")
    + forms("return halt end_function dup swap pop neg invert abs not bool min max eq ne lt ge gt"
            " le pow input write print newline input_real write_real print_real fadd fsub fmul fdiv"
            " fmin fmax fpow feq fne flt fge fgt fle fneg fabs float trunc round")
    + forms("depth", "B") + forms("wide far"))
FORMS = FIRST_FORMS | dict(
    forms("load_text switch", "A") + forms("builtin_long", "AB")
    + forms("load_item store_item load_ref length slice", "A",
            ("_row", "_passed", "_passed_bytes", "_passed_string")))
NUMBERS = {name: number for number, name in enumerate(FORMS)}
WORDS, BYTES, OWN_WORDS, OWN_BYTES, CONST_WORDS, CONST_BYTES = range(6)  # kinds of arrays
STRING, OWN_STRING = 9, 11
VARIABLE, FUNCTION, CONSTANT, LOCAL = 0, 1, 2, 4  # kinds of names; the last is added to another


def varint(number):
    return bytes([number]) if number < 128 else bytes([number % 128 + 128]) + varint(number >> 7)


def assemble(text):
    """Gives the bytes, and the offset at which each line starts."""
    code, labels, jumps, lines = bytearray(), {}, [], []
    for words in map(str.split, re.split("[;\n]", text)):
        while words and words[0].endswith(":"):
            labels[words.pop(0)[:-1]] = len(code)
        is_wide, is_far = "wide" in words, "far" in words
        name, *operands = words[is_wide + is_far:] or ["bytes"]
        if name == "line":
            lines.append((len(code), int(operands[0])))
            continue
        if name == "bytes":
            code += bytes(int(each, 0) for each in operands)
            continue
        code += bytes([NUMBERS["wide"]] * is_wide + [NUMBERS[name]])
        for layout, operand in zip(FORMS[name], operands, strict=True):
            if layout == "J":
                jumps.append((len(code), is_far, operand))
                code += bytes([0, 0] + [NUMBERS["far"], 0, 0, 0, 0] * is_far)
            else:
                is_word = is_wide and layout == FORMS[name][0]
                layout = "I" if is_word else "B" if layout == "A" else layout
                code += struct.pack("<" + layout, int(operand, 0) % 2**32)
    for site, is_far, target in jumps:
        label, beyond = re.fullmatch(r"(\w+)(.*)", target).groups()
        struct.pack_into("<i" if is_far else "<h", code, site + 3 * is_far,
                         labels[label] + int(beyond or 0) - site)
    return bytes(code), lines


@dataclass
class Function:
    code: str
    parameters: str = ""
    result: str = "i"
    locals: int = 0
    depth: int = 8
    moved: int = 0  # is added to the address in its row, which is 4 * its offset


def size_of(kind, length):
    return ((length + 3) // 4 * 4 if kind & 1 else 4 * length) + 4 * (kind >= 8)


def rows_of(arrays):
    """Takes (kind, length), or (kind, length, offset). A function's arrays need their offsets, and
    tables 4 times theirs in the code."""
    rows, end = b"", 0
    for kind, length, *offset in arrays:
        rows += struct.pack("<II", kind << 28 | (offset or [0 if kind & 6 else end])[0], length)
        end += 0 if kind & 6 else size_of(kind, length)
    return rows


def initial_value(number, data, is_array=True):
    return varint(2 * number + is_array) + varint(len(data)) + data


def sealed(body, mark=b"THM", version=1, size=None):
    checked = struct.pack("<I", len(body) + 12 if size is None else size) + body
    return mark + struct.pack("<BI", version, zlib.crc32(checked)) + checked


@dataclass
class Module:
    main: Function | str = "end_function"
    functions: list = field(default_factory=list)
    variables: int = 0
    arrays: list = field(default_factory=list)
    imports: bytes = b""
    names: list = field(default_factory=list)  # (text, kind, type, value), or bytes
    counts: dict = field(default_factory=dict)  # false ones, for the start of the image
    version: int = 1
    initial: bytes = b""
    tables: bytes = b""  # they start the code
    is_reversed: bool = False  # the code, so that the main block comes first

    def body(self):
        main = Function(self.main) if isinstance(self.main, str) else self.main
        rows, code, lines = [], self.tables, b""
        step_through = -1 if self.is_reversed else 1
        last_offset = last_line = 0
        for each in [*self.functions, main][::step_through]:
            if each is not main:
                code += (each.parameters + each.result).encode() + bytes([len(each.parameters)])
            rows += [struct.pack("<II", 4 * len(code) + each.moved, each.locals << 8 | each.depth)]
            ops, starts = assemble(each.code)
            for offset, line in starts:
                step = line - last_line
                lines += varint(len(code) + offset - last_offset)
                lines += varint(2 * step if step >= 0 else -2 * step - 1)
                last_offset, last_line = len(code) + offset, line
            code += ops
        counts = dict(variables=self.variables, functions=len(self.functions),
                      arrays=len(self.arrays), code=len(code), lines=len(lines),
                      imports=len(self.imports))
        counts |= ({"initial": len(self.initial)} if self.version > 1 else {}) | self.counts
        start = b"".join(each if isinstance(each, bytes) else varint(each)
                         for each in counts.values())
        names = b"".join(each if isinstance(each, bytes) else name_entry(*each)
                         for each in self.names)
        return (start + bytes(-len(start) % 4) + b"".join(rows[::step_through])
                + rows_of(self.arrays) + code + lines + self.initial + self.imports + names)

    def __bytes__(self):
        return sealed(self.body(), version=self.version)


def name_entry(text, kind, letter, value):
    return varint(len(text) << 3 | kind) + varint(ord(letter)) + varint(value) + text.encode()
