"""Seeded random stack code with references, strings, tables and switches, as text and as a module.
A reference may wait on the stack through any command, and any function may call any other."""
import copy
import random
import struct
from dataclasses import dataclass, field

import module_checker
from module_writer import (BYTES, CONST_BYTES, CONST_WORDS, OWN_BYTES, OWN_STRING, OWN_WORDS,
                           STRING, WORDS, Function, Module, assemble, initial_value, size_of)

FUEL, VARIABLES, LOCALS, COUNTERS = 0, 4, 2, 3  # variable 0 counts down the calls that do anything
LETTER_OF = module_checker.ROW_KINDS
DECLARATIONS = {WORDS: "res_array", BYTES: "res_bytes", STRING: "res_string",
                CONST_WORDS: "res_const", CONST_BYTES: "res_const_bytes"}
BUILTINS = {"len": "T", "len.integers": "J", "find": "TT", "starts": "TT", "text.compare": "TT",
            "text.equal": "TT", "below": "ii", "fill": "Bi", "fill.integers": "Ii", "copy": "BT",
            "copy.integers": "IJ", "text.set": "ST", "append": "S*", "print": "*"}
JUMPS = ("goto", "jmp_false", "and_then", "or_else", "for_up", "for_down")
ARRAY_USERS = ("load_item", "store_item", "load_ref", "length", "slice")
PRINTED_ITEMS = ["i", "u", "H", "x", "xw", "bw", "ip", "Hp", "xwpp"]
NUMBERS = [0, 1, 2, 3, 5, 7, -1, 97, 255, 256, 70000, -2**31, 2**31 - 1]


@dataclass
class Row:
    kind: int
    length: int
    items: list = field(default_factory=list)


@dataclass
class Routine:
    letters: str  # a parameter's, or "n" before an array's
    own: list  # rows
    code: list = field(default_factory=list)  # [name, operand]. A passed array is ("local", n)


class Program:
    """The last routine is the main block."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        pick = self.random.choice
        self.variables = [12] + [pick(NUMBERS) for _ in range(VARIABLES - 1)] + [0] * COUNTERS
        self.rows = [self.row(kind, is_filled=True) for kind in
                     self.random.sample([*DECLARATIONS, pick([WORDS, BYTES, STRING])], 6)]
        self.globals = list(range(len(self.rows)))
        self.routines = []
        for _ in range(pick([1, 2, 3])):
            kinds = self.random.sample([OWN_WORDS, OWN_BYTES, OWN_STRING], pick([0, 0, 1, 3]))
            letters = [pick("i nI nB nJ nT nS nS nB".split()) for _ in range(pick([1, 2, 2, 4]))]
            self.routines.append(Routine("".join(letters), [
                len(self.rows) + each for each in range(len(kinds))]))
            self.rows += map(self.row, kinds)
        self.routines.append(Routine("", []))
        for routine in self.routines:
            Writer(self, routine)

    def row(self, kind, is_filled=False):
        length = self.random.choice([23, 40] if kind >= STRING else [1, 3, 4, 9])
        values = NUMBERS if not kind & 1 else [0, 97, 97, 98, 200]
        return Row(kind, length, self.random.choices(
            values, k=self.random.randint(0, min(length, 9) * is_filled)))

    def text(self):
        """Each instruction has the line that the module gives it."""
        lines = [(None, f"res {len(self.variables)}")]
        places = {}
        data = {0: f"data 0: {' '.join(map(str, self.variables))}"}

        def declare(number):
            row = self.rows[number]
            places["row", number] = len(lines) + 1
            data[len(lines)] = f"data {' '.join(map(str, row.items))}" if row.items else ""
            lines.append((None, f"{DECLARATIONS[row.kind & ~2]} {row.length} // line 1"))
        for number in self.globals:
            declare(number)
        for number, routine in enumerate(self.routines):
            places["call", number] = len(lines) + 1
            if routine is not self.routines[-1]:
                lines += [(None, f"function ({routine.letters})i"),
                          (None, f"res {LOCALS + COUNTERS}")]
            for row in routine.own:
                declare(row)
            for index, (name, operand) in enumerate(routine.code):
                if name == "label":
                    places[number, operand] = len(lines) + 1
                else:
                    lines.append(((number, index), (name, operand)))
            lines.append((None, "halt" if routine is self.routines[-1] else "end_function"))
        return "version 2\n" + "".join(
            f"{spell(*line, place[0], places)} // line {line_of(*place)}\n" if place else
            "".join(f"{each}\n" for each in (line, data.get(index)) if each)
            for index, (place, line) in enumerate(lines))

    def mutated(self, rng):
        """With one slip, which may or may not be harmless."""
        twin = copy.copy(self)
        twin.routines = [Routine(each.letters, each.own, list(map(list, each.code)))
                         for each in self.routines]
        routine = rng.choice(twin.routines)
        code = routine.code
        wanted = rng.choice([ARRAY_USERS, JUMPS + ("switch",), ("load_text", "builtin", "call"),
                             ("load_local", "store_local", "load_ref", "slice", "load_int")])
        at = rng.choice([at for at, (name, _) in enumerate(code) if name in wanted] or [0])
        name, operand = code[at]
        movable = [each for each in code if each[0] != "label"]
        slip = rng.randrange(8)
        if slip == 0:
            code.insert(at + 1, rng.choice([["dup", 0], ["swap", 0], ["neg", 0], ["pop", 0],
                                            list(rng.choice(movable))]))
        elif slip == 1:
            code[at:at + 2] = code[at:at + 2][::-1]
        elif slip == 2 and routine.letters.replace("i", ""):
            at = rng.choice([at for at, letter in enumerate(routine.letters) if letter.isupper()])
            routine.letters = (routine.letters[:at] + rng.choice("IRBJQTKS")
                               + routine.letters[at + 1:])
        elif slip == 3 and name != "label":
            code[at] = ([rng.choice(ARRAY_USERS), operand] if name in ARRAY_USERS
                        else list(rng.choice(movable)))
        elif name != "label":
            code[at][1] = twin.other_operand(routine, name, operand, rng)
        return twin

    def other_operand(self, routine, name, operand, rng):
        if name in JUMPS:
            return rng.choice([each for kind, each in routine.code if kind == "label"])
        if name in ARRAY_USERS:
            return rng.choice([*range(len(self.rows)),
                               *(("local", each) for each in range(len(routine.letters)))])
        if name == "load_text":
            at = rng.randint(0, len(operand))
            return operand[:at] + rng.choice([b"", b"i", b"H", b"S", b"I"]) + operand[at + 1:]
        if name == "builtin":
            return rng.choice(list(BUILTINS))
        return rng.randrange(len(self.routines) - 1 if name == "call" else len(routine.letters) + 3)


def line_of(routine, index):
    return 1000 * routine + index + 1


def spell(name, operand, routine, places):
    if name == "load_text":
        operand = '"' + "".join(f"\\x{byte:02X}" for byte in operand) + '"'
    elif isinstance(operand, tuple):
        operand = f"local {operand[1]}"
    elif name in JUMPS + ARRAY_USERS + ("call",):
        operand = places[routine if name in JUMPS else name if name == "call" else "row", operand]
    return f"{name} {operand}"


class Writer:
    """Fills a routine's code."""

    def __init__(self, program, routine):
        self.program, self.random, self.code = program, program.random, routine.code
        self.is_main = routine is program.routines[-1]
        self.labels = self.loops = self.references = 0
        self.first_counter = VARIABLES if self.is_main else len(routine.letters) + LOCALS
        self.arrays = [(row, LETTER_OF[program.rows[row].kind])
                       for row in program.globals + 2 * routine.own]
        self.arrays += 4 * [(("local", at - 1), letter)
                            for at, letter in enumerate(routine.letters) if letter.isupper()]
        self.places = [("load_var", "store", each) for each in range(1, VARIABLES)]
        self.places += [("load_local", "store_local", at) for at, letter in
                        enumerate(routine.letters + "i" * LOCALS * (not self.is_main))
                        if letter == "i"]
        if self.is_main:
            self.main_block()
        else:
            end = self.label()
            self.emit("load_var", FUEL, "jmp_false", end, "load_var", FUEL, "load_int", 1,
                      "sub", 0, "store", FUEL)
            self.command(2)
            self.command(1)
            self.number(1)
            self.emit("return", 0, "label", end)

    def main_block(self):
        for callee in range(len(self.program.routines) - 1):
            self.command(2)
            self.call(callee, 1)
            self.emit("write", 0)
        for row, letter in self.arrays:
            if letter == "I":
                for index in {0, self.program.rows[row].length - 1}:
                    self.emit("load_int", index, "load_item", row, "write", 0)
            elif letter in "BS":
                self.emit("load_int", 0, "length", row, "slice", row, "load_text", b"H",
                          "builtin", "print", "write", 0)

    def emit(self, *words):
        self.code += map(list, zip(words[::2], words[1::2]))

    def label(self):
        self.labels += 1
        return self.labels

    def chance(self, share):
        return self.random.random() < share

    def array(self, letters):
        return self.random.choice([each for each in self.arrays if each[1] in letters])

    def index(self, array, level):
        if self.chance(0.02):
            self.emit("length", array, "load_int", self.random.choice([0, 1, -300]), "add", 0)
        elif self.chance(0.4):
            self.emit(*self.random.choice([("load_int", 0),
                                           ("length", array, "load_int", 1, "sub", 0)]))
        else:
            self.number(level - 1)
            self.emit("load_int", 127, "and", 0, "length", array, "load_int", 1, "max", 0, "mod", 0)

    def reference(self, wanted, level, longest=9):
        array, letter = self.array({"J": "IJ", "B": "BS", "T": "BST"}.get(wanted, wanted))
        if wanted == "T" and self.chance(0.3):
            self.emit("load_text", bytes(self.random.choices(b"aab\0\xC8", k=min(longest, 3)))
                      [:self.random.randint(0, 3)])
        elif wanted == "S" or (letter != "S" and longest == 9 and self.chance(0.5)):
            self.emit("load_ref", array)
        else:
            first = self.random.choice([0, 0, 1, 2])
            for bound in (first, first + self.random.randint(min(longest, 1), longest)):
                self.emit("load_int", bound - 2 * self.chance(0.005))
                if self.chance(0.99):
                    self.emit("length", array, "min", 0)
            self.emit("slice", array)
        self.references += 1
        if level > 0 and self.chance(0.25):
            self.command(level - 1)

    def arguments(self, letters, level, longest=9):
        """The last is a slice of at most so many items."""
        for at, letter in enumerate(letters):
            if letter.isupper():
                self.reference(letter, level, longest if at == len(letters) - 1 else 9)
            elif letter in "wp":
                self.emit("load_int", self.random.choice([-1, 0, 3, 9]))
            elif letter != "n":
                self.number(level - 1)

    def call(self, callee, level):
        held = self.references
        self.arguments(self.program.routines[callee].letters, level)
        self.emit("call", callee)
        self.references = held

    def builtin(self, name, level):
        held = self.references
        self.arguments(BUILTINS[name].rstrip("*"), level, 1 if name.startswith("copy") else 9)
        if name in ("print", "append"):
            items = PRINTED_ITEMS if name == "print" else ["T", "T", "c", "Tp", "H", "x"]
            shape = "".join(self.random.choices(items, k=self.random.choice([0, 1, 1, 2])))
            self.arguments(shape.replace("H", "T"), level, 2)
            self.emit("load_text", shape.encode())
        if level > 0 and self.chance(0.1):
            self.emit("load_int", 1, "store", 1)
        self.emit("builtin", name)
        self.references = held

    def number(self, level):
        way = self.random.randrange(3 if level <= 0 else 10)
        array, _ = self.random.choice(self.arrays)
        end, other = self.label(), self.label()
        if way == 0:
            self.emit("load_int", self.random.choice(NUMBERS))
        elif way == 1:
            self.emit(*self.random.choice(self.places)[::2])
        elif way == 2:
            self.emit("length", array)
        elif way in (3, 4):
            self.emit("length", array, "and_then", end)
            self.index(array, level)
            self.emit("load_item", array, "label", end)
        elif way == 5:
            self.number(level - 1)
            self.number(level - 1)
            self.emit(self.random.choice(["add", "sub", "xor", "mul", "lt"]), 0)
        elif way == 6:
            self.call(self.random.randrange(len(self.program.routines) - 1), level - 1)
        elif way == 7 and self.references == 0:  # a stated depth holds only numbers
            self.number(level - 1)
            self.emit("jmp_false", other)
            self.number(level - 1)
            self.emit("goto", end, "label", other)
            self.number(level - 1)
            self.emit("label", end)
        elif way == 8:
            self.number(level - 1)
            self.emit("or_else", end)
            self.command(level - 1)
            self.emit("length", array, "label", end)
        else:
            self.builtin(self.random.choice(list(BUILTINS)[:7]), level - 1)

    def command(self, level):
        way = self.random.randrange(6 if level <= 0 else 11)
        end = self.label()
        if way == 0:
            self.number(level)
            self.emit(*self.random.choice(self.places)[1:])
        elif way in (1, 2):
            array, _ = self.array("IBS")
            self.emit("length", array, "jmp_false", end)
            self.index(array, level)
            self.number(level - 1)
            self.emit("store_item", array, "label", end)
        elif way == 3:
            self.number(level + (level <= 0 and self.chance(0.5)))
            self.emit("write", 0)
        elif way in (4, 5, 6):
            name = self.random.choice(list(BUILTINS)[7:] + ["text.set"])
            self.builtin(name, level)
            self.emit("write" if name == "print" else "pop", 0)
        elif way == 7 and not self.is_main:
            self.number(level - 1)
            self.emit("jmp_false", end)
            self.number(0)
            self.emit("return", 0, "label", end)
        elif way in (8, 9) and self.loops < COUNTERS:
            self.loop(level)
        else:
            self.switch(level, end)

    def loop(self, level):
        """Over the items of an array, whose length may change meanwhile, or through a switch."""
        counter, top, end = self.first_counter + self.loops, self.label(), self.label()
        load, store = ("load_var", "store") if self.is_main else ("load_local", "store_local")
        array, _ = self.random.choice(self.arrays)
        self.loops += 1
        if self.chance(0.3):
            self.emit("load_int", 0, store, counter, "label", top)
            self.command(level - 1)
            self.emit(load, counter, "load_int", 1, "add", 0, "dup", 0, store, counter,
                      "switch", 3, "goto", end, "goto", top, "goto", top, "goto", end)
        else:
            self.emit("length", array, "jmp_false", end, "load_int", 0, store, counter,
                      "length", array, "load_int", 1, "sub", 0, "label", top,
                      load, counter, "load_item", array, "write", 0)
            self.command(level - 1)
            self.emit(load, counter, "for_up", top, "pop", 0)
        self.emit("label", end)
        self.loops -= 1

    def switch(self, level, end):
        arms = [self.label() for _ in range(self.random.choice([1, 2, 3]))]
        table = arms + self.random.choices(arms + [end], k=self.random.choice([0, 2]))
        self.random.shuffle(table)
        self.number(level - 1)
        if self.chance(0.7):
            self.emit("load_int", len(table), "mod", 0)
        self.emit("switch", len(table) - 1)
        for target in table:
            self.emit("goto", target)
        for arm in arms:
            self.emit("label", arm)
            self.command(level - 1)
            if self.chance(0.8):
                self.emit("goto", end)
        self.emit("label", end)


def bytes_of(row):
    return bytes(row.items) if row.kind & 1 else struct.pack(f"<{len(row.items)}i", *row.items)


class Assembly:
    """Leaves the `image`, in forms that the seed picks. If the checker finds no fault and
    `is_regular`, the verifier must take it: it has no dead code, and needs no stated depth under a
    reference."""

    def __init__(self, program, seed):
        self.program, self.random = program, random.Random(seed)
        self.module = module = Module(
            variables=len(program.variables), version=2, is_reversed=seed % 2 == 1,
            imports="".join(f"{name}({each})i\0" for name, each in BUILTINS.items()).encode())
        self.add_data()
        ops = [self.ops_of(number) for number in range(len(program.routines))]
        *module.functions, module.main = functions = [
            Function("; ".join(each), routine.letters, depth=255,
                     locals=(LOCALS + COUNTERS) * (routine is not program.routines[-1]))
            for routine, each in zip(program.routines, ops)]
        self.is_regular = True
        for function, each, paths in zip(functions, ops, module_checker.paths_of(bytes(module))):
            self.state_depths(function, each, paths)
        self.image = bytes(module)

    def add_data(self):
        program, module = self.program, self.module
        for number, value in enumerate(program.variables):
            data = struct.pack("<i", value).rstrip(b"\0" * (number % 2))
            module.initial += initial_value(number, data, is_array=False)
        for number, row in enumerate(program.rows):
            before = next((each.own[:each.own.index(number)] for each in program.routines
                           if number in each.own), None)
            if row.kind & 4:
                module.arrays.append((row.kind, row.length, 4 * len(module.tables)))
                module.tables += bytes_of(row).ljust(size_of(row.kind, row.length), b"\0")
            elif before is None:
                module.arrays.append((row.kind, row.length))
                module.initial += initial_value(number, bytes_of(row))
            else:
                offset = sum(size_of(*module.arrays[each][:2]) for each in before)
                module.arrays.append((row.kind, row.length, offset))

    def ops_of(self, number):
        """Each starts with its line."""
        routine = self.program.routines[number]
        ops, labels, shape, is_far = [f"line 1; res_array {row}" for row in routine.own], "", b"", 0
        for index, (name, operand) in enumerate(routine.code):
            if name == "label":
                labels += f"a{operand}: "
                continue
            shape = operand if name == "load_text" else shape
            is_far = is_far if name == "goto" else self.random.random() < 0.1
            if name.startswith("for_"):  # one op with the load before it
                load, counter = routine.code[index - 1]
                fused = f"{name}_{load[5:]} {counter} a{operand}"
                if load in ("load_var", "load_local") and not labels:
                    ops[-1] = ops[-1].rpartition(";")[0] + "; " + fused
                    continue
                op = "bytes 255"
            elif name in JUMPS:
                op = f"{'far ' * is_far}{name} a{operand}"
            else:
                op = self.op_of(routine, name, operand, shape)
            ops.append(f"{labels}line {line_of(number, index)}; {op}")
            labels = ""
        return ops + [f"{labels}line 1; end_function"]

    def op_of(self, routine, name, operand, shape):
        wide = "wide " * (self.random.random() < 0.1)
        if name == "load_text":
            return f"{wide}load_text {len(operand)}; bytes {' '.join(map(str, operand))}"
        if name == "builtin":
            letters = BUILTINS[operand].replace("*", shape.decode("latin-1") + "T")
            values = sum(1 if ord(letter) & 32 else 2 for letter in letters)
            row = list(BUILTINS).index(operand)
            return (f"builtin {row}" if operand == "below" and not wide
                    else f"{wide}builtin_long {row} {values}")
        if isinstance(operand, tuple):
            letter = (routine.letters + "i")[operand[1] + 1]
            way = "_string" if letter == "S" else "_bytes" if letter in "BTK" else ""
            return f"{wide}{name}_passed{way} {operand[1]}"
        if name in ARRAY_USERS:
            kind = self.program.rows[operand].kind
            has_own_form = name.endswith("item") and kind < 4 and self.random.random() < 0.5
            way = ["", "_byte", "_local", "_local_byte"][kind] if has_own_form else "_row"
            return f"{wide}{name}{way} {operand}"
        if name == "load_int":
            return f"load_{'int' if 0 <= operand < 256 else 'word'} {operand}"
        has_number = name.startswith(("load", "store", "call", "switch"))
        return f"{wide}{name} {operand}" if has_number else name

    def state_depths(self, function, ops, paths):
        offsets = [paths.start + offset for offset, _ in assemble(function.code)[1]]
        stacks = [*paths.before.values(), *paths.after.values()]
        function.depth = min(255, max(map(len, stacks)) + any("; for_" in op for op in ops))
        self.is_regular &= all(offset in paths.before for offset in offsets[:-1])
        for at in range(1, len(ops)):
            carried, stack = paths.after.get(offsets[at - 1]), paths.before.get(offsets[at])
            if stack not in (None, carried) and ("goto" in ops[at - 1] or "return" in ops[at - 1]):
                ops[at] = f"depth {len(stack)}; {ops[at]}"
                self.is_regular &= set(stack) <= {module_checker.NUMBER}
        function.code = "; ".join(ops)
