"""Seeded random sessions at the prompt, with what the plain evaluator says that each entry prints.

The evaluator finds a function by its name at each call, so to it a redefinition is an assignment.
"""
import pickle
from dataclasses import dataclass, replace

from full_commands import command
from full_expressions import Unavailable, variable
from full_generator import Definitions
from full_model import FullEvaluator, Function
from full_printer import Printer
from full_programs import PROMPTS
from prog_generator import spelled
from prog_model import CloseCall, TooLong, shown
from text_model import Unsuitable

LONGEST_LINE, MOST_OUTPUT = 250, 1500


@dataclass
class Entry:
    kind: str
    text: str
    printed: list | None  # None if it must be refused, and change nothing


def types_of(function):
    return function.result, [(each.kind, each.form) for each in function.parameters]


def calls(function, name):
    return f"('call', '{name}', " in str((function.own, function.body))


class Session(Definitions):
    """`longest` bounds the text of a function, and so the memory that the session needs."""

    def __init__(self, seed, function_count=4, longest=900):
        super().__init__(seed)
        self.longest, self.evaluator = longest, FullEvaluator()
        self.functions = self.evaluator.functions
        plan = self.plan_globals(False)
        # To keep recursions finite, one without a depth calls only those before it here.
        self.order = [self.new_name(name, self.global_names)
                      for name in "f g h ff gg".split()[:function_count]]
        self.declare_globals(plan)
        self.first_globals = list(self.globals)
        self.opening = self.restart()

    def restart(self):
        """Declares every constant and variable as at first."""
        self.globals, printer = list(self.first_globals), self.printer()
        printer.constants(self.constants, self.has_reals)
        printer.declarations(self.globals)
        return self.run("opening", printer.text, [], self.globals)

    def attempt(self, make):
        """What is unsuitable gives None, and leaves no trace."""
        before = pickle.dumps(self.evaluator.globals), dict(self.functions), list(self.globals)
        self.enter(None, self.functions.values())
        try:
            entry = make()
            if max(map(len, entry.text.split("\n"))) <= LONGEST_LINE:
                return entry
        except (Unavailable, Unsuitable, TooLong, CloseCall):
            pass
        values, functions, self.globals = before
        self.evaluator.globals = pickle.loads(values)
        self.functions.clear()
        self.functions.update(functions)
        return None

    def entries(self, count, weights=None):
        """`weights` has one for each method that makes an entry."""
        weights = weights or {
            self.definition: 7, self.other_signature: 3, self.forward: 1, self.faulty_definition: 1,
            self.declaration: 2, self.other_size: 1, self.faulty_line: 1, self.use: 12,
            self.top_command: 3, self.showing: 3}
        while count > 0:
            [make] = self.random.choices(list(weights), list(weights.values()))
            if entry := next(filter(None, (self.attempt(make) for _ in range(8))), None):
                count -= 1
                yield entry

    def printer(self):
        return Printer(self.random.random(),
                       [each.name for each in self.globals] + list(self.functions))

    def run(self, kind, text, commands, declarations=()):
        self.evaluator.output, self.evaluator.unended = [], b""
        self.evaluator.execute(declarations, commands)
        printed = self.evaluator.output
        if len(str(printed)) > MOST_OUTPUT or any(line.startswith(PROMPTS) for line in printed):
            raise Unsuitable
        return Entry(kind, text, printed)

    # Functions

    def any_signature(self, name):
        return Function(name) if self.chance(0.2) else self.signature(name, self.chance(0.4))

    def written(self, function):
        """Gives it a new body, and gives its text."""
        known = {**self.functions, function.name: function}.values()
        earlier = self.order[:self.order.index(function.name)]
        callable = [each for each in known if (
            function.has_depth if each.has_depth else function.has_depth or each.name in earlier)]
        ring = [each for each in callable if each.has_depth]
        self.define(function, callable, lambda: (
            self.recursive_body(self.pick(ring), 1) if ring else self.commands(1, 2)
            + self.if_possible(self.call_command) + self.if_possible(self.own_array)))
        printer = self.printer()
        printer.function(function)
        if len(printer.text) > self.longest:
            raise Unsuitable
        return printer.text

    def own_array(self):
        return self.visit(self.pick([each for each in self.function.own if each.form != "scalar"]))

    def like_the_last(self, name):
        old = self.functions.get(name)
        return Function(name, old.result, old.parameters) if old else self.any_signature(name)

    def waiting(self):
        return [name for name, each in self.functions.items() if each.body is None]

    def missing_bodies(self):
        return self.entries(len(self.waiting()), {lambda: self.definition(self.waiting()[0]): 1})

    def definition(self, name=None):
        name = name or self.pick(self.order + self.waiting() * 5)
        old, function = self.functions.get(name), self.like_the_last(name)
        kind = "definition" if not old else (
            "body after forward" if old.body is None else "redefinition")
        entry = Entry(kind, self.written(function), [])
        self.functions[name] = function
        return entry

    def other_signature(self):
        old = self.pick(list(self.functions.values()))
        function = self.any_signature(old.name)
        if types_of(function) == types_of(old):
            raise Unsuitable
        text = self.written(function)
        if any(calls(each, old.name) for each in self.functions.values() if each is not old):
            return Entry("other signature in use", text, None)
        self.functions[old.name] = function
        return Entry("other signature", text, [])

    def forward(self):
        function = self.any_signature(self.pick(
            [name for name in self.order if name not in self.functions]))
        printer = self.printer()
        printer.forward(function)
        self.functions[function.name] = function
        return Entry("forward", printer.text, [])

    def faulty_definition(self):
        name = self.pick(self.order)
        text = self.written(self.like_the_last(name) if self.chance(0.7)
                            else self.any_signature(name))
        return Entry("faulty definition", text.removesuffix("end\n") + "; unknown\nend\n", None)

    def emptied(self):
        """Entries that leave every function with no body to speak of, and then no parameter."""
        for keeps_signature in (True, False):
            for name in self.order:
                function = self.like_the_last(name) if keeps_signature else Function(name)
                function.body, printer = [], self.printer()
                printer.function(function)
                self.functions[name] = function
                yield Entry("redefinition", printer.text, [])

    # Variables

    def declared_again(self, size_change=0):
        at = self.random.randrange(len(self.globals))
        old = self.globals[at]
        new = replace(old) if old.form == "table" else self.shaped(old.name, old.kind, old.form)
        if new.size != old.size or size_change and old.form == "scalar":
            raise Unsuitable
        if old.form == "scalar" and self.chance(0.5):
            self.scope.remove(old)
            self.callable = []  # they could look at it meanwhile
            new.initial = self.value_for(old.kind, 1)
        new.size = new.size and new.size + size_change
        printer = self.printer()
        printer.declarations([new])
        return at, new, printer.text

    def declaration(self):
        at, new, text = self.declared_again()
        entry = self.run("declaration", text, [], [new])
        if self.evaluator.error:
            raise Unsuitable
        self.globals[at] = new
        return entry

    def other_size(self):
        return Entry("other size", self.declared_again(1)[2], None)

    def faulty_line(self):
        """Each starts well, with something that must not take effect."""
        start = self.pick([self.declared_again()[2].strip(), "sum := 12345;",
                           'const FRESH[] = {1, 2, 3}. string fresh[9] := "abc".'])
        return Entry("faulty line", f"{start} {self.pick(['unknown', 'byte z[0]', '1 +* 2'])}\n",
                     None)

    # Commands

    def typed(self, kind, commands):
        printer = self.printer()
        printer.commands(commands)
        return self.run(kind, printer.text.rstrip(";\n") + ";\n", commands)

    def top_command(self):
        return self.typed("command", self.any_command(0)[:1])

    def use(self):
        tree = self.call_of(self.pick(self.callable + [each for each in self.callable
                                                       if each.body] * 5))
        return self.run("call", spelled(tree) + "\n", [[1, "write", [tree]]])

    def showing(self):
        name = self.pick(self.globals)
        tree = self.slice_of(name) if name.form != "scalar" and self.chance(0.3) else variable(name)
        if name.form in ("scalar", "string"):
            return self.run("value", spelled(tree) + "\n", [[1, "write", [tree]]])
        if name.form == "table" and name.kind == "byte":  # it may be a text, or an array
            return self.typed("command", command("write", [("call", "hex", [tree])]))
        entry = self.run("array", spelled(tree) + "\n", [[1, "call", ("call", "len", [tree])]])
        if self.evaluator.error or "'call'" in str(tree):
            raise Unsuitable  # since it is evaluated again
        items = self.evaluator.value(tree, self.evaluator.globals).items
        entry.printed = ["{" + ", ".join(map(shown, items)) + "}"]
        return entry
