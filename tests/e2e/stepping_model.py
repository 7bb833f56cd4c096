"""Random programs with a command a line, and where docs/debugger.md says that each can stop.

Every command is made as its text and as a Python function, so no compiler's lines are involved.
"""
import random
from collections import ChainMap, namedtuple

# `lowest` is the least depth of calls since the point before. `calls` is what :where prints.
Point = namedtuple("Point", "line depth lowest calls values printed")
MOST_POINTS = 400


class Jump(Exception):
    """break, continue, return, a division by zero, or a run that is too long."""


class SteppedProgram:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.lines, self.points, self.output, self.functions = ["prog"], [], [], {}
        self.stack, self.lowest, self.failed_in = [], 1, None
        fuse = self.random.randint(1, 12)
        self.globals = {"g": 0, "a": 0, "i": 0, "j": 0, "fuse": fuse, "w": [0] * 3}
        self.add(f"integer g, a, i, j, fuse := {fuse}, w[3].")
        names = [f"f{number}" for number in range(self.random.randint(1, 4))]
        are_mutual = self.random.random() < 0.4
        self.extras = {name: self.random.randint(0, 5) for name in names}
        for name in names if are_mutual else []:
            self.add(self.heading(name) + " forward.")
        for number, name in enumerate(names):
            self.callable = names if are_mutual else names[:number + 1]
            self.function(name)
        self.scalars, self.arrays, self.callable, self.is_main = ["g", "a"], ["w"], names, True
        self.add("begin")
        self.first_line = len(self.lines) + 1
        main = self.sequence([self.assignment(), self.call(), self.block(0, False), self.call()])
        self.add("end")
        self.text = "\n".join(self.lines)
        self.stack.append(["the main block", 0])
        try:
            main(self.globals)
        except Jump as jump:
            self.failed_in = self.calls() if jump.args[0] == "failure" else None

    def add(self, text):
        self.lines.append(text)
        return len(self.lines)

    def calls(self):
        return [f"in {name}, line {line}" for name, line in reversed(self.stack)]

    def reach(self, line, names):
        self.stack[-1][1] = line
        values = {name: list(value) if isinstance(value, list) else value
                  for name, value in names.items()}
        self.points.append(Point(line, len(self.stack), self.lowest, self.calls(), values,
                                 len(self.output)))
        self.lowest = len(self.stack)
        if len(self.points) > MOST_POINTS:
            raise Jump("too long")

    def store(self, names, name, value):
        next(scope for scope in getattr(names, "maps", [names]) if name in scope)[name] = value

    def heading(self, name):
        return f"function {name}(n, v[]{''.join(f', p{k}' for k in range(self.extras[name]))})"

    def function(self, name):
        own = self.random.sample(["a", "b", "c", "d", "e"], self.random.randint(0, 5))
        arrays = {each: self.random.randint(3, 9) for each in "tu"[:self.random.randint(0, 2)]}
        extras = [f"p{k}" for k in range(self.extras[name])]
        self.scalars, self.arrays = ["g", "a", *own, *extras], ["w", "v", *arrays]
        self.is_main = False
        self.add(self.heading(name))
        sized = [f"{each}[{size}]" for each, size in arrays.items()]
        self.add(f"integer {', '.join(['i', 'j', *own, *sized])}.")
        self.add("begin")
        body = self.sequence([self.block(0, False), self.guarded_call(), self.command(0, False)])
        self.add("end")

        def run(n, v):
            fresh = {"n": n, "v": v, **dict.fromkeys(["i", "j", *own], 0),
                     **{each: k for k, each in enumerate(extras)},
                     **{each: [0] * size for each, size in arrays.items()}}
            self.stack.append([name, 0])
            result = 0
            try:
                body(ChainMap(fresh, self.globals))
            except Jump as jump:
                if jump.args[0] != "return":
                    raise
                result = jump.args[1]
            self.stack.pop()
            self.lowest = min(self.lowest, len(self.stack))
            return result
        self.functions[name] = run

    def value(self):
        name, array = self.random.choice(self.scalars), self.random.choice(self.arrays)
        index, more = self.random.randrange(3), self.random.randint(1, 50)
        return (f"({name} * 3 + {array}[{index}] + {more}) % 97",
                lambda names: (names[name] * 3 + names[array][index] + more) % 97)

    def at_line(self, text, act):
        line = self.add(text)

        def run(names):
            self.reach(line, names)
            act(names)
        return run

    def sequence(self, commands):
        return lambda names: [command(names) for command in commands]

    def block(self, depth, in_loop):
        count = self.random.randint(1, 3)
        return self.sequence([self.command(depth, in_loop) for _ in range(count)])

    def command(self, depth, in_loop):
        simple = [self.assignment, self.item, self.write, self.burn, self.guarded_call]
        nested = [self.branch, self.case, self.jump, self.loop, self.loop_on_a_line]
        if depth < 2 and self.random.random() < 0.5:
            return self.random.choice(nested)(depth, in_loop)
        if self.random.random() < 0.1:
            return self.jump(depth, in_loop)
        return self.random.choice(simple)()

    def assignment(self):
        name, (text, value) = self.random.choice(self.scalars), self.value()
        return self.at_line(f"{name} := {text};",
                            lambda names: self.store(names, name, value(names)))

    def item(self):
        array, index, (text, value) = (self.random.choice(self.arrays), self.random.randrange(3),
                                       self.value())
        return self.at_line(f"{array}[{index}] := {text};",
                            lambda names: names[array].__setitem__(index, value(names)))

    def write(self):
        text, value = self.value() if self.random.random() < 0.8 else ("'A'", lambda names: 65)
        return self.at_line(f"write {text};", lambda names: self.output.append(str(value(names))))

    def burn(self):
        def act(names):
            self.globals["fuse"] -= 1
            if self.globals["fuse"] == 0:
                raise Jump("failure")
            self.globals["g"] = 90 // self.globals["fuse"]
        return self.at_line("fuse := fuse - 1; g := 90 / fuse;", act)

    def call(self):
        target, is_main = self.random.choice(self.scalars), self.is_main
        calls = [(self.random.choice(self.callable), self.random.choice(self.arrays))
                 for _ in range(self.random.randint(1, 2))]
        texts = [f"{name}({2 if is_main else 'n - 1'}, {array}"
                 f"{''.join(f', {k}' for k in range(self.extras[name]))})" for name, array in calls]

        def act(names):
            total = sum(self.functions[name](2 if is_main else names["n"] - 1, names[array])
                        for name, array in calls)
            self.store(names, target, total % 97)
        return self.at_line(f"{target} := ({' + '.join(texts)}) % 97;", act)

    def choice(self, head, choose, arms, ending):
        """Each arm is a line of its own, or None, and what makes its commands."""
        made = []
        run = self.at_line(head, lambda names: [arm(names) for arm in made[choose(names):][:1]])
        for label, make in arms:
            if label:
                self.add(label)
            made.append(make())
        self.add(ending)
        return run

    def guarded_call(self):
        if self.is_main:
            return self.call()
        return self.choice("if n > 0 then", lambda names: names["n"] <= 0, [(None, self.call)],
                           "endif;")

    def branch(self, depth, in_loop, make=None):
        text, value = self.value()
        make = make or (lambda: self.block(depth + 1, in_loop))
        return self.choice(f"if {text} < 50 then", lambda names: value(names) >= 50,
                           [(None, make), ("else", make)][:self.random.randint(1, 2)], "endif;")

    def case(self, depth, in_loop):
        text, value = self.value()
        labels = ["when 0 then", "when 1 then", "else"][:self.random.randint(2, 3)]
        return self.choice(f"case {text} % 3", lambda names: value(names) % 3,
                           [(each, lambda: self.block(depth + 1, in_loop)) for each in labels],
                           "endcase;")

    def jump(self, depth, in_loop):
        def make():
            word = self.random.choice(["return", "return 7"] + ["break", "continue"] * 2 * in_loop)

            def act(names):
                raise Jump(word.split()[0], 7 if " " in word else 0)
            return self.at_line(word, act)
        return self.branch(depth, in_loop, make)

    def turn(self, body, names):
        """False after a break."""
        try:
            body(names)
        except Jump as jump:
            if jump.args[0] not in ("break", "continue"):
                raise
            return jump.args[0] == "continue"
        return True

    def loop(self, depth, in_loop, is_on_a_line=False):
        counter, step = "ij"[depth], self.random.choice([1, 1, 2])
        is_for = self.random.random() < 0.5

        def count(names, by):
            self.store(names, counter, names[counter] + by)
        start = None if is_for else self.at_line(
            f"{counter} := 0;", lambda names: self.store(names, counter, 0))
        head = f"for {counter} := 1 to 3 step {step} do" if is_for else f"while {counter} < 2 do"
        counting = "" if is_for else f"{counter} := {counter} + 1;"
        ending = "endfor;" if is_for else "endwhile;"
        if is_on_a_line:
            line = self.add(f"{head} {counting} write {counter} {ending}")
            body = self.sequence([lambda names: count(names, not is_for),
                                  lambda names: self.output.append(str(names[counter]))])
        else:
            line = self.add(head)
            first = [] if is_for else [self.at_line(counting, lambda names: count(names, 1))]
            body = self.sequence([*first, self.block(depth + 1, True)])
            self.add(ending)

        def run_for(names):
            self.reach(line, names)
            self.store(names, counter, 1)
            while self.turn(body, names):
                count(names, step)
                if names[counter] > 3:
                    break
                if is_on_a_line:
                    self.reach(line, names)

        def run_while(names):
            start(names)
            while self.reach(line, names) or (names[counter] < 2 and self.turn(body, names)):
                pass
        return run_for if is_for else run_while

    def loop_on_a_line(self, depth, in_loop):
        return self.loop(depth, in_loop, True)

    def next_stop(self, index, command, breakpoints):
        """The index of the point at which a command stops, or their count."""
        deepest = self.points[index].depth
        for index, point in list(enumerate(self.points))[index + 1:]:
            deepest = min(deepest, point.lowest)
            if (command == ":step" or point.line in breakpoints
                    or (command == ":next" and point.depth <= deepest)):
                return index
        return len(self.points)


def stepped_programs(first_seed, count, largest=10**9, must_fail=False):
    seed = first_seed
    while count:
        program, seed = SteppedProgram(seed), seed + 1
        if (len(program.points) <= MOST_POINTS and len(program.text) <= largest
                and (program.failed_in or not must_fail)):
            count -= 1
            yield program
