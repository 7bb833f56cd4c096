"""Reads and writes modules as docs/modules.md describes them, with none of the project's C."""
import re
import struct
import zlib

from paths import ROOT

WIDE, FAR, PRINT_TEXT, LOAD_TEXT, END_FUNCTION = 183, 184, 136, 185, 139
SIZES = {"byte": 1, "half": 2, "jump": 2, "word": 4}


def documented_ops():
    """For each form's byte: its name, and the letters of its operands."""
    ops = {}
    rows = re.findall(r"^\| (\d+)(?:–(\d+))? \| (.*?) \|(.*?)\|", (ROOT / "docs/modules.md")
                      .read_text().split("### Ops")[1], re.M)
    for first, last, names, operands in rows:
        forms = range(int(first), int(last or first) + 1)
        names = re.findall(r"`(\w+)`", names)
        layouts = [each.replace("none", "").split() for each in operands.split(",")]
        for index, form in enumerate(forms):
            ops[form] = (names[index * len(names) // len(forms)], layouts[index % len(layouts)])
    return ops


def varint(number):
    return bytes([number]) if number < 128 else bytes([number & 127 | 128]) + varint(number >> 7)


def sealed(module):
    """With the size and the CRC that fit its bytes."""
    rest = struct.pack("<I", len(module)) + module[12:]
    return module[:4] + struct.pack("<I", zlib.crc32(rest)) + rest


def name(text, kind, type_letter, value):
    return varint(len(text) << 3 | kind) + type_letter + varint(value) + text


def assemble(code, functions=((0, 0, 2),), variables=0, imports=b"", names=b""):
    """Each function is its offset, its locals and its depth. The last is the main block."""
    counts = b"".join(map(varint, [variables, len(functions) - 1, 0, len(code), 0, len(imports)]))
    rows = b"".join(struct.pack("<II", offset << 2, count << 8 | depth)
                    for offset, count, depth in functions)
    return sealed(b"THM\1" + bytes(8) + counts + bytes(-len(counts) % 4) + rows + bytes(code)
                  + imports + names)


class Module:
    def __init__(self, image):
        assert image[:4] in (b"THM\1", b"THM\2") and sealed(image) == image
        self.image, self.at, self.version = image, 12, image[3]
        self.variables, functions, arrays, *sizes = (self.number() for _ in range(6))
        sizes.insert(2, self.number() if self.version > 1 else 0)
        self.take(-self.at % 4)
        self.functions = list(struct.iter_unpack("<II", self.take(8 * functions + 8)))
        self.arrays = list(struct.iter_unpack("<II", self.take(8 * arrays)))
        self.code, self.lines, self.initial, imports = map(self.take, sizes)
        self.imports = imports.decode("latin-1").split("\0")[:-1]
        self.exports, self.locals, function = {}, [], None
        while self.at < len(image):
            start, letter, value = self.number(), chr(self.number()), self.number()
            text = self.take(start >> 3).decode()
            if start & 4:
                self.locals.append((function, text, letter))
            elif start & 3 == 1:
                function, self.exports[text] = text, self.signature(value)
            else:
                self.exports[text] = (letter, value) if start & 3 == 2 else letter

    def take(self, size):
        self.at += size
        return self.image[self.at - size:self.at]

    def number(self):
        [byte] = self.take(1)
        return byte if byte < 128 else byte - 128 + (self.number() << 7)

    def signature(self, row):
        start = self.functions[row][0] >> 2
        letters = self.code[start - 2 - self.code[start - 1]:start - 1].decode()
        return f"({letters[:-1]}){letters[-1]}"

    def forms(self):
        """Those of all its ops."""
        ops, found = documented_ops(), []
        for start, _ in self.functions:
            at, form = start >> 2, None
            while form != END_FUNCTION:
                is_wide, form, at = form == WIDE, self.code[at], at + 1
                found.append(form)
                for operand in ops[form][1]:
                    size = SIZES.get(operand, 4 if is_wide else 1)
                    number, at = int.from_bytes(self.code[at:at + size], "little"), at + size
                    at += number * (form in (PRINT_TEXT, LOAD_TEXT))
        return found
