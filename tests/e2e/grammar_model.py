"""A grammar file as parser_model.py needs it: plain rules, one to a line, and LL(1) as written."""
import re
from typing import NamedTuple

from scanner_model import SKIP, Scanner, literal_regex, read_regex, unescaped

END = "end of input"
WORD = r'"(?:\\.|[^"])*"|\S+'


class ValueRule(NamedTuple):
    form: str
    places: int
    least: int
    most: int

    def read(self, text):
        """The number, with a sign only if its form has one; or None."""
        if self.form in ("big", "little"):
            number = int.from_bytes(text, self.form)
        elif self.form == "hex":
            found = re.fullmatch(rb"(?is)[^\da-f]*(?:0x)?+([\da-f]+)[^\da-f]*", text)
            number = found and int(found[1], 16)
        else:
            found = re.fullmatch(rb"\D*?(-?)(?=\.?\d)(\d*)\.?(\d*)\D*", text)
            if not found or (found[3] and self.form == "decimal"):
                return None
            number = int(found[1] + b"0" + found[2] + (found[3] + b"0" * 9)[:self.places])
        return number if number is not None and self.least <= number <= self.most else None


def value_rule(form, *numbers):
    places = int(numbers[0]) if form == "fixed" else 0
    widest = (-2**31, 2**31 - 1) if form in ("decimal", "fixed") else (0, 2**32 - 1)
    return ValueRule(form, places,
                     *[int(each, 0) for each in numbers[form == "fixed":]] or widest)


def is_action(symbol):
    return symbol.startswith("@")


class Grammar:
    def __init__(self, text):
        self.text = text
        self.directives = {}  # the rest of each one's lines
        self.rules = {}
        self.forbidden = {}  # the token that cannot follow each `NAME -> ε %prec TOKEN`
        for line in re.sub(r"\n\s+\|", " |", text).split("\n"):
            if line.startswith("%"):
                name, _, rest = line.partition(" ")
                self.directives.setdefault(name[1:], []).append(rest)
            elif line and not line.startswith("//"):
                self.add_rule(*re.findall(WORD, line))
        self.start = next(iter(self.rules))
        self.values = {name: value_rule(*rest) for name, *rest in self.words_of("value")}
        self.counted = {name: (count, int(*more or [0]))
                        for name, count, *more in self.words_of("counted")}
        self.stream_text = b"".join(unescaped(rest[1:-1]) for rest in self.lines_of("stream"))
        self.add_tokens()
        self.first = {name: set() for name in self.rules}  # None stands for ε
        while any([self.widen_first(name) for name in self.rules]):
            pass

    def has(self, directive):
        return directive in self.directives

    def lines_of(self, directive):
        return self.directives.get(directive, [])

    def words_of(self, directive):
        return [line.split() for line in self.lines_of(directive)]

    def number_of(self, directive):
        return int(*self.lines_of(directive) or [0])

    def add_rule(self, name, _arrow, *words):
        alternatives = self.rules.setdefault(name, [])
        alternatives.append([])
        if "%prec" in words:
            *words, _, self.forbidden[name] = words
        for word in words:
            if word == "|":
                alternatives.append([])
            elif word != "ε":
                alternatives[-1].append(word)

    def add_tokens(self):
        folds = self.has("ignore-case")
        definitions = dict(line.split(None, 1) for line in self.lines_of("define"))
        literals = dict.fromkeys(symbol for alternatives in self.rules.values()
                                 for each in alternatives for symbol in each if symbol[0] == '"')
        named = [(name or SKIP, read_regex(regex, definitions, folds)) for name, regex
                 in re.findall(r"^%(?:token (\w+)|skip) +(.*)", self.text, re.M)]
        self.patterns = [(each, literal_regex(unescaped(each[1:-1]), folds))
                         for each in literals] + named
        self.scanner = Scanner(self.patterns)
        self.tokens = [*dict.fromkeys(name for name, _ in named if name != SKIP), *self.counted,
                       *literals, END]

    def first_of(self, symbols):
        found, barred = set(), {None}
        for symbol in symbols:
            if not is_action(symbol):
                barred.add(self.forbidden.get(symbol))
                found |= self.first.get(symbol, {symbol}) - barred
                if None not in self.first.get(symbol, ()):
                    return found
        return found | {None}

    def widen_first(self, name):
        before = self.first[name]
        self.first[name] = before.union(*map(self.first_of, self.rules[name]))
        return self.first[name] != before

    def choice(self, name, token):
        """Taking the token wins. Failing that it is the empty alternative, whatever comes next."""
        if self.forbidden.get(name) == token:
            return None
        return next((each for wanted in (token, None) for each in self.rules.get(name, [])
                     if wanted in self.first_of(each)), None)

    def nests(self, name, symbol):
        """Whether the symbol, in a rule of `name`, can lead back there."""
        return symbol in self.rules and name in self.reachable(symbol)

    def reachable(self, name):
        found = [name]
        for each in found:
            found += dict.fromkeys(symbol for alternative in self.rules[each]
                                   for symbol in alternative
                                   if symbol in self.rules and symbol not in found)
        return found
