"""Seeded programs that press on the back end: many variables and parameters, indexes near their
bounds, long bodies, and stack code with any flow. Each ends, but only a run tells how."""
import random

from prog_generator import COMPARISONS, EDGES
from stack_model import EVERY_OPERATOR

CONSTANTS = [*range(-2, 10), 7, 8, 15, 16, 17, 100, 255, 256, 257, 4095, 4096, 65535, 65536,
             0xA001, 0x00FF00FF, -256, 1103515245]
OPERATORS = "+ + + - - * * & & | xor << >> >>> / %".split()


class Source:
    """`scale` is the length of the main block, in commands."""

    def __init__(self, seed, scale):
        self.random = random.Random(seed)
        pick = self.random.choice
        self.lines, self.functions = ["prog", "integer fuel."], {}
        self.globals = self.declare("g", pick([2, 4, 7, 12, 36]))
        self.global_arrays = self.declare_arrays("a", 2)
        for name in range(pick([0, 1, 2, 3])):
            self.function(f"f{name}")
        self.variables, self.arrays, self.counters = self.globals, self.global_arrays, []
        self.lines.append("begin")
        self.lines += [f"{name} := {pick(CONSTANTS)};" for name in self.globals[:4]]
        self.commands(0, scale)
        self.text = "\n".join(self.lines + ["end"])
        self.dump = [f"write {', '.join(self.globals[at:at + 12])}".replace(",", ', " ",')
                     for at in range(0, len(self.globals), 12)]
        self.dump += [f"for fuel := 0 to {size - 1} do g0 := g0 * 31 + {name}[fuel] endfor; g0"
                      for name, size in self.global_arrays]

    def declare(self, letter, count):
        names = [f"{letter}{number}" for number in range(count)]
        self.lines += [f"integer {', '.join(names[at:at + 20])}." for at in range(0, count, 20)]
        return names

    def declare_arrays(self, letter, count):
        arrays = [(f"{letter}{number}", self.random.choice([1, 8, 9, 16, 40, 140]))
                  for number in range(count)]
        self.lines += [f"{self.random.choice(['integer', 'byte'])} {name}[{size}]."
                       for name, size in arrays]
        return arrays

    def function(self, name):
        pick = self.random.choice
        parameters = [f"p{number}" for number in range(pick([0, 1, 2, 2, 3, 4, 6, 10]))]
        self.lines.append(f"function {name}({', '.join(parameters)})")
        own = parameters + self.declare("v", pick([0, 1, 3, 9]))
        self.variables, self.counters = own * 3 + self.globals[:pick([1, 3, 36])], []
        self.arrays = self.declare_arrays("b", pick([0, 0, 1])) * 2 + self.global_arrays
        self.lines.append("begin")
        if pick([False, False, True]):
            self.lines.append("fuel := fuel + 1; if fuel % 4 = 0 or fuel > 40 then return 1 endif;")
            self.functions[name] = len(parameters)
        self.commands(1, 3)
        self.lines += [f"return {self.expression(2)}", "end"]
        self.functions[name] = len(parameters)

    def constant(self):
        return f"({self.random.choice(CONSTANTS * 4 + EDGES)})"

    def variable(self):
        return self.random.choice(self.variables + self.counters * 4)

    def item(self):
        name, size = self.random.choice(self.arrays)
        base, slip = self.variable(), self.random.random() < 0.01
        choices = [f"({base} >>> 1) % {size + slip}", f"min(max({base}, {-slip}), {size - 1})",
                   f"{base} & {(1 << size.bit_length() - 1) - 1 + slip}",
                   str(self.random.randrange(size + slip))]
        if self.counters and size > 7:
            near = self.random.choice(self.counters)
            choices += [near, f"{near} + {size - 8 + slip}", f"7 - {near}",
                        f"{near} * {(size - 1) // 7 + slip}", f"{near} >> 1 | 3"]
        return f"{name}[{self.random.choice(choices)}]"

    def expression(self, depth):
        roll, pick = self.random.random(), self.random.choice
        if depth <= 0 or roll < 0.15:
            return self.constant() if self.random.random() < 0.3 else self.variable()
        if roll < 0.27:
            return self.item()
        if roll < 0.37 and self.functions:
            name, count = pick(list(self.functions.items()))
            arguments = (self.expression(depth - 1 if count < 4 else 0) for _ in range(count))
            return f"{name}({','.join(arguments)})"
        left, right = self.expression(depth - 1 - pick([0, 2])), self.expression(depth - 1)
        if roll < 0.45:
            return pick([f"min({left},{right})", f"max({left},{right})", f"abs({right})",
                         f"(-{right})", f"(~{right})", f"({self.condition(depth - 1)})",
                         f"({left}^({right}&3))", f"trunc(({left}&255)*0.75+({right}&7))"])
        operator = pick(OPERATORS)
        if operator in "/%" and self.random.random() < 0.98:
            right = pick([f"({right}|1)", "2", "2", "8", "256", "1024", "3", "1000", "(-4)"])
        return f"({left} {operator} {right})"

    def condition(self, depth):
        pick = self.random.choice
        test = pick([f"{self.variable()} {pick(COMPARISONS)} {self.constant()}",
                     f"{self.expression(depth)} {pick(COMPARISONS)} {self.expression(0)}",
                     f"{self.expression(depth)} {pick(COMPARISONS)} 0",
                     f"{self.variable()} % {pick([2, 4, 512])} {pick(['= 0', '<> 0', '= 1', ''])}"])
        if depth > 0 and self.random.random() < 0.35:
            return f"{pick(['', 'not '])}{test} {pick(['and', 'or'])} {self.condition(depth - 1)}"
        return test

    def line(self, make):
        while len(text := make()) > 150:
            pass
        self.lines.append(text)

    def commands(self, nesting, most, in_loop=False):
        for _ in range(self.random.randint((most + 1) // 2, most)):
            roll = self.random.random() * (1 if nesting < 3 else 0.6)
            writable = [name for name in self.variables if name not in self.counters]
            if roll < 0.35 and writable:
                depth = self.random.choice([0, 1, 2, 3, 6])
                self.line(lambda: f"{self.random.choice(writable)} := {self.expression(depth)};")
            elif roll < 0.47:
                self.line(lambda: f"{self.item()} := {self.expression(2)};")
            elif roll < 0.53 and nesting < 3:
                self.line(lambda: f"write {self.expression(3)};")
            elif roll < 0.6 or not writable:
                leave = "break" if in_loop else "write 0"
                self.line(lambda: f"if {self.condition(1)} then {leave} endif;")
            elif roll < 0.75:
                self.line(lambda: f"if {self.condition(2)} then")
                self.commands(nesting + 1, 2, in_loop)
                self.lines.append("else")
                self.commands(nesting + 1, self.random.choice([0, 2]), in_loop)
                self.lines.append("endif;")
            else:
                self.loop(nesting + 1, self.random.choice(writable), max(2, most // 2))

    def loop(self, nesting, name, most):
        """The counter stays within 0 to 7, unless a callee changes it. Then the fuel ends it."""
        pick = self.random.choice
        low, high = pick(["0", "0", "1", f"{self.variable()} & 3"]), pick(
            ["7", "7", "3", f"{self.variable()} & 7"])
        head, tail = pick([
            (f"for {name} := {low} to {high} do", "endfor;"),
            (f"for {name} := {high} to {low} step {pick([-1, -1, -2])} do", "endfor;"),
            (f"{name} := {low}; while {name} < 8 do", f"{name} := {name} + 1 endwhile;"),
            (f"{name} := 7; while {name} >= 0 and {self.variable()} <> 5 do",
             f"{name} := {name} - 2 endwhile;")])
        self.lines.append(head)
        if self.functions:
            self.lines.append("fuel := fuel + 1; if fuel > 400 then break endif;")
        self.counters.append(name)
        self.commands(nesting, most, True)
        self.counters.pop()
        self.lines.append(tail)


FUEL = 0
SAFE_OPERATORS = [name for name in EVERY_OPERATOR
                  if name not in ("div", "mod", "trunc", "round") and name[0] != "f"]
# Divides by the fuel that is left, so every loop ends in an error at worst.
TICK = [("load_int", 1), ("load_var", FUEL), ("load_int", 1), ("sub", 0), ("dup", 0),
        ("store", FUEL), ("div", 0), ("pop", 0)]
TICK_DEPTHS = [0, 1, 2, 3, 2, 3, 2, 1]


class StackCode:
    """Counted loops, with jumps into, out of and around them wherever the depth allows."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.code, self.depths, self.ticks, self.functions = [], [], [], []
        for instruction in [("res", 5), ("res_array", 5), ("load_int", 25), ("store", FUEL)]:
            self.put(*instruction, 0)
        for parameters in self.random.sample([0, 1, 3], self.random.randrange(3)):
            self.functions.append((len(self.code) + 1, parameters))
            self.put("function", parameters, 0)
            self.put("res", 2, 0)
            self.body(parameters + 2, 25, [("return", 0), ("end_function", 0)],
                      is_leaf=self.random.random() < 0.5)
        self.body(0, 60, [*(each for n in range(5) for each in [("load_var", n), ("write", 0)]),
                          ("halt", 0)])
        self.text = "".join(f"{name} {operand}\n" for name, operand in self.code)

    def put(self, name, operand, depth):
        self.code.append([name, operand])
        self.depths.append(depth)

    def tick(self, depth):
        self.ticks.append(len(self.code))
        for instruction, above in zip(TICK, TICK_DEPTHS):
            self.put(*instruction, depth + above)

    def is_in_tick(self, index):
        return any(tick <= index < tick + len(TICK) for tick in self.ticks)

    def body(self, local_count, length, ending, is_leaf=False):
        """A leaf has nothing that would keep it from being inlined."""
        pick, start, depth, loops = self.random.choice, len(self.code), 0, []
        places = [("load_var", "store", n) for n in range(1, 5)]
        places += [("load_local", "store_local", n) for n in range(local_count)]
        if not is_leaf:
            self.tick(0)
        for _ in range(length):
            load, store, number = pick(places)
            operator = pick(SAFE_OPERATORS)
            choices = [[("load_int", pick(CONSTANTS), 0, 1)], [(load, number, 0, 1)]] * 3
            choices += [[(operator, 0, EVERY_OPERATOR[operator][0], 1)],
                        [(store, number, 1, 0)]] * 3
            choices += [[("dup", 0, 1, 2)], [("swap", 0, 2, 2)],
                        [("load_int", 3, 0, 1), ("and", 0, 2, 1), ("load_item", 2, 1, 1)],
                        [("jmp_false", None, 1, 0)], [(pick(["and_then", "or_else"]), None, 1, 0)],
                        [("goto", None, 0, 0)]]
            if not is_leaf:
                choices += [[("write", 0, 1, 0)], "tick", "loop", "loop", "loop",
                            *([("call", at, count, 1)] for at, count in self.functions)]
            if loops:
                index = [(*loops[-1][2], 0, 1), ("load_int", pick([0, 1, 1, 2]), 0, 1),
                         (pick(["add", "add", "sub", "mul"]), 0, 2, 1)]
                choices += [index + [("load_item", 2, 1, 1)],
                            index + pick([[("dup", 0, 1, 2)], [(load, number, 0, 1)]])
                            + [("store_item", 2, 2, 0)]]
            choice = pick(choices)
            floor = loops[-1][1] * (self.random.random() < 0.95) if loops else 0
            if choice == "tick":
                self.tick(depth)
            elif choice == "loop" and loops and loops[-1][1] == depth:
                head, _, counter = loops.pop()
                self.put(*counter, depth)
                self.put(pick(["for_up", "for_up", "for_down"]), head + 1, depth + 1)
                self.put("pop", 0, depth)
                depth -= 1
            elif choice == "loop":
                for instruction, above in [(("load_int", pick([0, 1, 2**31 - 2])), 0),
                                           ((store, number), 1), (("load_int", pick([2, 3])), 0)]:
                    self.put(*instruction, depth + above)
                depth += 1
                loops.append((len(self.code), depth, (load, number)))
                self.tick(depth)
            elif floor + (choice[0][2] if len(choice) == 1 else 1) <= depth < 9:
                for name, operand, pops, pushes in choice:
                    self.put(name, operand, depth)
                    depth += pushes - pops
        folded = [("load_int", 1)] + [("add", 0)] * depth
        written = [("write", 0)] * depth + [("load_int", 1)] * bool(local_count)
        for name, operand in folded if is_leaf else written:
            self.put(name, operand, depth)
            depth += 1 if name == "load_int" else -1
        self.aim_jumps(start)
        for name, operand in ending:
            self.put(name, operand, None)

    def aim_jumps(self, start):
        for index in range(start, len(self.code)):
            name, operand = self.code[index]
            if operand is None:
                wanted = self.depths[index] - (name == "jmp_false")
                ahead = [n for n in range(index + 1, len(self.code))
                         if not self.code[n][0].startswith("for_")
                         and not any(tick < n < tick + len(TICK) for tick in self.ticks)]
                behind = [n for n in self.ticks
                          if start <= n < index and name in ("goto", "jmp_false")]
                targets = [n + 1 for n in ahead if self.depths[n] == wanted][:4] * 2
                targets += [n + 1 for n in behind if self.depths[n] == wanted][-2:]
                self.code[index] = ([name, self.random.choice(targets)] if targets else
                                    ["newline" if name == "goto" else "write", 0])
