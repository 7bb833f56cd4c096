"""Trees of full_generator.py as text, in any of the spellings that mean the same."""
import random

from prog_generator import spelled


class Printer:
    """Gives each command and declaration its line."""

    def __init__(self, seed, visible=()):
        self.random = random.Random(seed)
        self.visible = set(visible)
        self.lines = []

    @property
    def text(self):
        return "\n".join(self.lines) + "\n"

    def pick(self, *choices):
        return self.random.choice(choices)

    def line(self, text):
        self.lines.append(text)
        return len(self.lines)

    def keyword(self, word):
        """A spelling that no visible name has."""
        spellings = [word] * 12 + [word.upper(), word.capitalize(), word.capitalize().swapcase()]
        return self.pick(*[each for each in spellings if each not in self.visible])

    def constants(self, constants, has_reals):
        self.line(f"const K = {constants['K']}, L = {constants['L']}"
                  + ", R = 1 / 4.0 + L" * has_reals + ".")

    def program(self, program):
        self.line("prog")
        self.constants(program.constants, program.has_reals)
        self.declarations(program.globals)
        by_name = {each.name: each for each in program.functions}
        for function in program.functions:
            wanted = sorted(function.callees - {function.name})
            for name in wanted + [function.name] * (self.random.random() < 0.1):
                if name not in self.visible:
                    self.forward(by_name[name])
            self.function(function)
        self.line("begin")
        self.commands(program.main + program.finale)
        self.line("end")

    # Declarations

    def type_of(self, name):
        if name.form == "string":
            return self.keyword("string")
        if name.form != "table":
            return name.kind
        is_plain = name.kind == "integer" or is_named_text(name)
        return "const" if is_plain else f"const {name.kind}"

    def declarator(self, name):
        if is_named_text(name):
            return f"{name.name} = {spelled(name.initial)}"
        text = name.name
        if name.form != "scalar":
            is_implied = name.form != "string" and count_of(name.initial) == name.size
            text += self.pick(f"[{name.size}]", *["[]"] * 3 * is_implied)
        if isinstance(name.initial, list):
            initial = "{" + ", ".join(map(spelled, name.initial)) + self.pick("", "", ",") + "}"
        else:
            initial = name.initial and spelled(name.initial)
        return f"{text} {'=' if name.form == 'table' else ':='} {initial}" if initial else text

    def declarations(self, names):
        last_type = None
        for name in names:
            type_words, declarator = self.type_of(name), self.declarator(name)
            if type_words == last_type and len(self.lines[-1] + declarator) < 100:
                self.lines[-1] = f"{self.lines[-1][:-1]}, {declarator}."
            else:
                self.line(f"{type_words} {declarator}{self.pick('.', '.', ';')}")
            name.line, last_type = len(self.lines), type_words
            self.visible.add(name.name)

    def parameter(self, name):
        type_words = self.pick("", "integer ") if name.kind == "integer" else name.kind + " "
        if name.form == "string":
            text = f"{self.keyword('string')} {name.name}[]"
        elif (name.form, name.kind) == ("table", "byte") and self.pick(0, 1):
            text = f"{self.keyword('string')} {name.name}"
        else:
            text = ("const " * (name.form == "table") + type_words + name.name
                    + "[]" * (name.form != "scalar"))
        self.visible.add(name.name)
        return text

    def heading(self, function):
        """Leaves its parameters visible, and gives the names that are so outside it."""
        self.visible.add(function.name)
        outside = set(self.visible)
        listed = ", ".join(map(self.parameter, function.parameters))
        self.line("real " * (function.result == "real") + f"function {function.name}({listed})")
        return outside

    def forward(self, function):
        outside = self.heading(function)
        self.lines[-1] += f" {self.keyword('forward')}{self.pick('.', ';')}"
        self.visible = outside

    def function(self, function):
        outside = self.heading(function)
        self.declarations(function.own)
        self.line("begin")
        self.commands(function.body)
        self.line("end")
        self.visible = outside

    # Commands

    def commands(self, commands):
        """The last one may lack its semicolon, so that a word such as `when` follows it at once."""
        commands = [each for each in commands if each[1] != "nothing"]
        for each in commands:
            each[0] = len(self.lines) + 1
            self.command(each[1:])
            self.lines[-1] += self.pick(";", "") if each is commands[-1] else ";"

    def command(self, command):
        match command:
            case ["assign", name, index, tree]:
                self.line(f"{target(name, index)} := {spelled(tree)}")
            case ["set", name, tree]:
                self.line(f"{name} := {spelled(tree)}")
            case ["read", name, index]:
                self.line(f"read {target(name, index)}")
            case ["call", tree]:
                self.line(spelled(tree))
            case ["write", items]:
                self.line("write " + ", ".join(map(spelled, items)))
            case ["return", tree]:
                self.line(f"return {spelled(tree)}" if tree else "return")
            case ["break" | "continue" as word]:
                self.line(self.keyword(word))
            case ["if", branches]:
                self.choice(branches)
            case ["case", tree, arms]:
                self.case(tree, arms)
            case ["while", test, body]:
                self.block(f"while {spelled(test)} do", body)
                self.line("endwhile")
            case ["for", name, first, last, step, body]:
                stride = f" step {step}" * (step != 1)
                self.block(f"for {name} := {spelled(first)} to {spelled(last)}{stride} do", body)
                self.line("endfor")

    def block(self, opening, body):
        self.line(opening)
        self.commands(body)

    def choice(self, branches):
        for branch in branches:
            branch[0], test, body = len(self.lines) + 1, *branch[1:]
            word = "if" if branch is branches[0] else "elsif"
            self.block(f"{word} {spelled(test)} then" if test else "else", body)
        self.line("endif")

    def case(self, tree, arms):
        self.line(f"{self.keyword('case')} {spelled(tree)}")
        for labels, body in arms:
            listed = ", ".join(low[2] if low[1] == high[1] and self.pick(0, 1, 1, 1, 1)
                               else f"{low[2]} to {high[2]}" for low, high in labels or [])
            self.block(f"{self.keyword('when')} {listed} then" if labels else "else", body)
        self.line(self.keyword("endcase"))


def target(name, index):
    return spelled(("item", name, index)) if index else name


def count_of(initial):
    return len(initial if isinstance(initial, list) else initial[1]) if initial else 0


def is_named_text(name):
    """As in `const S = "text"`. Tables with an odd size take the other spelling."""
    return (name.form == "table" and isinstance(name.initial, tuple)
            and count_of(name.initial) == name.size and name.size % 2 == 0)
