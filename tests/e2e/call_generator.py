"""Seeded modules whose functions call each other in any order, which no compiler writes yet. Each
keeps parameters, locals, items of its own arrays and waiting values across its calls."""
import random

from module_writer import OWN_BYTES, OWN_WORDS, Function, Module
from prog_model import wrap

FUEL = 25  # calls that do more than return. Variable 0 counts them down


class Tangle:
    """Leaves `module`, and the `output` that a plain evaluation of it gives."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        pick = self.random.choice
        self.shapes = [(pick([0, 1, 2, 5]), pick([0, 1, 3, 6]),
                        pick([[], [OWN_WORDS], [OWN_BYTES, OWN_WORDS]]))
                       for _ in range(pick([2, 3, 5]))]
        self.bodies = [self.body(*shape) for shape in self.shapes]
        starts = [("call", number, [("number", 3 + each) for each in range(shape[0])])
                  for number, shape in enumerate(self.shapes)]
        self.rows = []
        functions = [self.function(number) for number in range(len(self.shapes))]
        main = "".join(f"load_int {FUEL}; store_0; {self.code(start)}; write;" for start in starts)
        self.module = Module(main + "end_function", functions, 1, self.rows)
        self.output = []
        for start in starts:
            self.fuel = FUEL
            self.output.append(str(self.value(start, {})))

    def body(self, parameters, local_count, arrays):
        """Assignments, then the result, which reads every place."""
        places = [("local", n) for n in range(parameters + local_count)]
        places += [("item", row, index) for row in range(len(arrays)) for index in (0, 2)]
        assignments = [(place, self.tree(2, places))
                       for place in self.random.sample(places, min(len(places), 2))]
        result = self.tree(2, places)
        for place in places:
            result = ("mix", result, place)
        return assignments, result

    def tree(self, depth, places):
        roll = self.random.random()
        if depth == 0 or roll < 0.15:
            return self.random.choice([("number", self.random.randrange(256)), ("fuel",), *places])
        if roll < 0.6:
            return ("mix", self.tree(depth - 1, places), self.tree(depth - 1, places))
        callee = self.random.randrange(len(self.shapes))
        return ("call", callee, [self.tree(depth - 1 if each == 0 else 0, places)
                                 for each in range(self.shapes[callee][0])][::-1])

    def function(self, number):
        parameters, local_count, self.arrays = self.shapes[number]
        self.first_row = len(self.rows)
        self.rows += [(kind, 3, 4 * row) for row, kind in enumerate(self.arrays)]
        code = [f"res_array {row}" for row in range(self.first_row, len(self.rows))]
        code.append(f"load_var_0; unless_eq_int 0 go; load_int {number}; return;"
                    "go: load_var_0; sub_int 1; store_0")
        assignments, result = self.bodies[number]
        for place, tree in assignments:
            code.append(f"{self.code(tree)}; store_local {place[1]}" if place[0] == "local" else
                        f"load_int {place[2]}; {self.code(tree)}; store_{self.item(place[1])}")
        return Function("; ".join([*code, self.code(result), "return; end_function"]),
                        "i" * parameters, locals=local_count, depth=12)

    def item(self, row):
        return f"item_local{'_byte' * (self.arrays[row] == OWN_BYTES)} {self.first_row + row}"

    def code(self, tree):
        match tree:
            case ("number", value):
                return f"load_int {value}"
            case ("fuel",):
                return "load_var_0"
            case ("local", number):
                return f"load_local {number}"
            case ("item", row, index):
                return f"load_int {index}; load_{self.item(row)}"
            case ("mix", left, right):
                return f"{self.code(left)}; {self.code(right)}; swap; mul_int 31; add"
            case ("call", callee, arguments):
                return "; ".join([*map(self.code, arguments), f"call {callee}"])

    def value(self, tree, frame):
        match tree:
            case ("number", value):
                return value
            case ("fuel",):
                return self.fuel
            case ("mix", left, right):
                return wrap(self.value(left, frame) * 31 + self.value(right, frame))
            case ("call", callee, arguments):
                return self.call(callee, [self.value(each, frame) for each in arguments])
        return frame.get(tree, 0)

    def call(self, number, arguments):
        if self.fuel == 0:
            return number
        self.fuel -= 1
        frame = {("local", n): value for n, value in enumerate(arguments)}
        assignments, result = self.bodies[number]
        for place, tree in assignments:
            is_byte = place[0] == "item" and self.shapes[number][2][place[1]] == OWN_BYTES
            frame[place] = self.value(tree, frame) % 256 if is_byte else self.value(tree, frame)
        return self.value(result, frame)
