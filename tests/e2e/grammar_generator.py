"""Random LL(1) grammars with the protocol directives, and inputs for them. All follows from a seed.

`python3 grammar_generator.py SEED` prints a grammar.
"""
import random
import sys

from grammar_model import END, Grammar, is_action
from parser_model import Case
from scanner_model import SKIP

DIRECTIVES = ["contextual", "value", "counted", "stream", "spans", "limits"]

# Few letters, so that tokens overlap, and noise looks like the real thing.
LITERALS = ["a", "b", "c", "ab", "abc", "abab", "ba", "(", ")", "[", "]", ",", ";", ":", "=", "==",
            "=>", "-", ".", "...", "/", "*", "0", "é", "€", r"\n", r"\r\n", r"a\n", r";\n;", "a b"]
PATTERNS = ["[a-c]+", "[a-cA][a-c0-9]*", "[0-9]+", r"[0-9]+(\.[0-9]+)?(c-?[0-9]+)?", "(ab)+", "a*b",
            "a(bc)*", r"'[^']*'", r"'([^'\\\n]|\\.)*'", r"<[^>]*>", r",[^,;\n]*", r":.*\n", "é+",
            "(é|€|a)+", r"[\x80-\xFF]+", r"\n+", r"\r?\n", r"a(\n\n;)?", r"b(é\né)?", "[^ab]", ".",
            r"\x20+;", r"\0\xFF?", "a{2,4}", "/[ab]+/", r"[^\n]+", r"\xC3", r"\x20[ab]+\x20"]
SKIPS = [r"[ \t\r\n]+", r"\x20+", r"\x20", r"[ \n]", r"//.*", r"#.*\n", r"\x20(--)?", r"(\r\n)+",
         r"é", r"\x20+(\n\x20)*", r"(\x20|#[^\n]*\n)+"]
BLOCK_COMMENT = r"/\*([^*]|\*+[^*/])*\*+/"
ATOMS = ["a", "b", "c", "A", "[ab]", "[a-c]", "[^a]", "[0-9]", r"\n", r"\x20", "é", "€", ";", "-"]
VALUES = [("[0-9]+", "decimal"), ("[-+]?[0-9]+", "decimal"), ("=-?[0-9]+;", "decimal"),
          (r"[0-9]+(\.[0-9])?", "decimal"), (r"X-?[0-9]*\.?[0-9]*", "fixed"),
          (r"-?[0-9]+(\.[0-9]*)?", "fixed"), (r"#[0-9]*(:[0-9])?", "decimal"),
          (r"[-+]?[0-9]?\.[0-9]+", "fixed"), (r"[0-9]{1,6}\.[0-9]{2};", "fixed"),
          ("0x[0-9a-fA-F]+", "hex"), (r"\*[0-9A-F]{2}\n", "hex"), ("[0-9a-c]+", "hex"),
          (r"[\x00-\xFF]", "big"), (r"[\x00-\xFF]{2}", "little"), (r"[\x00-\x09\xFF]{2}", "big"),
          (r"[\x00-\x05\xFF]{1,5}", "little"), (r"[\x00\x01\x80\xFF]{4,5}", "big")]
COUNTS = [("[0-9]+", "decimal"), ("-?[0-9]", "decimal"), ("[0-9]{1,2}:", "decimal"),
          ("[0-9a-c]", "hex"), (r"[\x00-\x0F]", "big"), (r"[\x00-\x0A]\x00", "little"),
          (r"\x00[\x00-\x0A]|\xFF{4}", "big"), (r"[0-9]|7F{7}|80{7}", "hex"),
          (r"[0-9]|214748364[5-7]", "decimal")]
STREAM_TEXTS = [r"\n", r"\r\n", ";", "a", "aab", "abab", "é", r";\n;", "aaaaaaaaaaaaaaab"]
NOISE = [*(bytes([byte]) for byte in b"aaabbcA0019 \n\n\r;,:=-./*#'()\0\xff\xc3\xa9\xe2\xf0"),
         "é".encode(), "€".encode(), "😀".encode(), b"/*", b"*/", b"aab", b"\r\n"]
EDGE_NUMBERS = [b"2147483647", b"2147483648", b"-2147483648", b"-2147483649", b"4294967296",
                b"0xFFFFFFFF", b"0x100000000", b"214748.3647", b"214748.3648", b"00000000007"]


def directives_of(seed):
    """Plain grammars, each directive alone, and mixtures, in turn."""
    chance = random.Random(seed)
    if seed % 4 == 0:
        return set()
    if seed % 4 == 1:
        return {DIRECTIVES[seed // 4 % len(DIRECTIVES)]}
    return {each for each in DIRECTIVES if chance.random() < (0.7 if each == "stream" else 0.5)}


def random_regex(chance, depth):
    kind = chance.random()
    if depth == 0 or kind < 0.15:
        return chance.choice(ATOMS)
    parts = [random_regex(chance, depth - 1) for _ in range(chance.randint(2, 3))]
    return ("".join(parts) if kind < 0.55 else f"({'|'.join(parts)})" if kind < 0.7
            else f"({parts[0]}){chance.choice('*+?')}{parts[1]}" if kind < 0.85
            else f"{parts[0]}({parts[1]}){chance.choice('*+?')}")


class Draft:
    """A grammar that may have conflicts."""

    def __init__(self, chance, directives):
        self.chance = chance
        self.lines = []
        literals = chance.sample(LITERALS, chance.choice([2, 4, 6, 16]))
        if chance.random() < 0.03:  # more states than a byte can number
            literals[:1] = ["".join(chance.choices("abc", k=150)) for _ in range(2)]
        self.tokens = [f'"{each}"' for each in literals]
        self.nonassoc = self.tokens[-1] if chance.random() < 0.15 else None
        self.payloads = []
        self.helpers = []
        self.names = [f"n{number}" for number in range(chance.randint(1, 6))]
        self.nests = chance.random() < 0.5
        self.dangles = self.nests and chance.random() < 0.25
        self.action_rate = chance.choice([0.25, 0.5, 0.8])
        self.add_lexicon()
        self.add_directives(directives)

    def add_lexicon(self):
        chance = self.chance
        for number in range(chance.randint(1, 4)):
            self.tokens.append(f"T{number}")
            self.lines += [f"%token T{number} " + (chance.choice(PATTERNS) if chance.random() < 0.7
                                                   else random_regex(chance, 2))
                           for _ in range(chance.choice([1, 1, 1, 2]))]
        skips = chance.sample(SKIPS, chance.choice([0, 1, 1, 2]))
        skips += [BLOCK_COMMENT] * (chance.random() < 0.2)
        self.lines += [f"%skip {each}" for each in skips]
        self.lines += ["%ignore-case"] * (chance.random() < 0.2)
        self.lines += ["%expect 99"] * self.dangles

    def add_value(self, name, regex, form):
        chance = self.chance
        signed = ["", "", " 0 99", " -5 5", " 1 0x7FFFFFFF", " -2147483648 +7"]
        limits = chance.choice(signed if form in ("decimal", "fixed")
                               else ["", "", " 1 0x80", " 2 0xFFFFFFFE", " 0 9"])
        places = f" {chance.choice([0, 1, 2, 4, 9])}" if form == "fixed" else ""
        self.lines.insert(chance.choice([0, len(self.lines)]), f"%token {name} {regex}")
        self.lines.append(f"%value {name} {form}{places}{limits}")

    def add_directives(self, directives):
        chance = self.chance
        for number in range(chance.randint(1, 3) if "value" in directives else 0):
            self.add_value(f"V{number}", *chance.choice(VALUES))
            self.tokens += [f"V{number}"] * 2
        for number in range(chance.choice([1, 1, 2]) if "counted" in directives else 0):
            if number == 0 or chance.random() < 0.6:
                count = f"L{number}"
                self.add_value(count, *chance.choice(COUNTS))
            more = chance.choice(["", "", "", " +1", " +3", " -1", " -2"])
            self.lines.append(f"%counted D{number} {count}{more}")
            self.payloads.append((count, f"D{number}"))
        self.lines += [f"%{each}" for each in ("contextual", "spans") if each in directives]
        if "stream" in directives:
            text = chance.choice(STREAM_TEXTS)
            self.lines.append(chance.choice(["%stream", f'%stream "{text}"']))
        if "limits" in directives:
            self.lines.append(f"%longest {chance.choice([3, 5, 16])}")
            self.lines.append(f"%levels {chance.randint(1, 9)}")

    def actions(self):
        count = (self.chance.random() < self.action_rate) * self.chance.choice([1, 1, 1, 2, 3])
        return [f"@x{self.chance.randrange(12)}" for _ in range(count)]

    def helper(self, symbols):
        self.helpers.append(f"h{len(self.helpers)} -> {' '.join(symbols) or 'ε'}")
        return [f"h{len(self.helpers) - 1}"]

    def payload(self):
        """Nothing else may come where counted bytes can, so a token stands before them."""
        chance = self.chance
        count, name = chance.choice(self.payloads)
        before = chance.choice([[count], [count], [count, chance.choice(self.tokens)],
                                [chance.choice(self.tokens)]])
        body = chance.choice([[name, *self.actions()], [name, "@piece", *self.actions()]])
        if chance.random() < 0.3:
            body = self.helper(self.actions() + body)
        elif chance.random() < 0.2:
            body = self.helper(self.actions()) + body
        return before + self.actions() + body

    def alternative(self, number):
        chance = self.chance
        later = self.names[number + 1:]
        symbols = self.actions() if chance.random() < 0.2 else []
        for position in range(chance.randint(1, 4)):
            callable_names = self.names if self.nests and position else later
            if callable_names and chance.random() < (0.5 if position else 0.25):
                symbols.append(chance.choice(callable_names))
            elif self.payloads and chance.random() < 0.35:
                symbols += self.payload()
            else:
                symbols.append(chance.choice(self.tokens))
                if self.nonassoc and chance.random() < 0.3:
                    symbols += self.helper(["ε %prec", self.nonassoc]) + [self.names[-1]]
            symbols += self.actions()
        if self.nests and chance.random() < 0.25:
            return [chance.choice(self.tokens), *self.actions(), chance.choice(self.names),
                    *chance.choice([["@x0"], [chance.choice(self.tokens), *self.actions()]])]
        return symbols + [self.names[number]] * (chance.random() < 0.25)

    def text(self):
        chance = self.chance
        rules = []
        self.helpers = []
        for number, name in enumerate(self.names):
            alternatives = [self.alternative(number) for _ in range(chance.randint(1, 3))]
            if self.dangles and number == 0:
                alternatives.append(['"if"', *self.actions(), name,
                                     *self.helper(['"else"', name, "@x1 |", *self.actions()])])
            if len(self.tokens) > 16 and number == 0:
                alternatives += [[each, *self.actions()] for each in self.tokens[:14]]
            if chance.random() < 0.45:
                alternatives.insert(chance.randint(0, len(alternatives)), self.actions())
            starts = {next((symbol for symbol in each if not is_action(symbol)), ""): each
                      for each in alternatives}
            rules.append(f"{name} -> " + " | ".join(" ".join(each) or "ε"
                                                    for each in starts.values()))
        levels = [f"%nonassoc {self.nonassoc}"] if self.nonassoc else []
        helpers = [each for each in self.helpers if each.split()[0] in " ".join(rules).split()]
        return "\n".join(self.lines + levels + rules + helpers) + "\n"


def heights(grammar):
    """Of the lowest tree of each nonterminal that has one."""
    found = {}
    for height in range(len(grammar.rules)):
        found |= {name: height for name, alternatives in grammar.rules.items() if name not in found
                  and any(all(symbol in found or symbol not in grammar.rules for symbol in each)
                          for each in alternatives)}
    return found


def follow_sets(grammar):
    follow = {name: {END} if name == grammar.start else set() for name in grammar.rules}
    for _ in grammar.rules:
        for name, alternatives in grammar.rules.items():
            for each in alternatives:
                for position, symbol in enumerate(each):
                    if symbol in follow:
                        rest = grammar.first_of(each[position + 1:])
                        follow[symbol] |= rest - {None} | (follow[name] if None in rest else set())
    return follow


def is_sound(grammar):
    """Whether it is LL(1), and every rule and counted token is of use. An `else` may dangle."""
    used = {symbol for alternatives in grammar.rules.values() for each in alternatives
            for symbol in each}
    if not (len(grammar.reachable(grammar.start)) == len(heights(grammar)) == len(grammar.rules)
            and used >= {*grammar.counted, *(count for count, _ in grammar.counted.values())}
            and used >= {*grammar.forbidden.values()} and any(map(is_action, used))):
        return False
    for name, follow in follow_sets(grammar).items():
        firsts = [grammar.first_of(each) for each in grammar.rules[name]]
        follow = follow - {'"else"'}
        picks = [token for each in firsts for token in (each | follow if None in each else each)]
        if len(picks) != len(set(picks)) or not all(firsts):
            return False
    return True


def random_grammar(seed, directives=None):
    chance = random.Random(f"grammar {seed}")
    while True:
        draft = Draft(chance, directives_of(seed) if directives is None else directives)
        for _ in range(40):  # or else small grammars would win too often
            grammar = Grammar(draft.text())
            if is_sound(grammar):
                return grammar


class Inputs:
    def __init__(self, grammar, seed):
        self.grammar = grammar
        self.chance = random.Random(f"inputs {seed}")
        self.heights = heights(grammar)
        self.counts = {}

    def sample(self, regex):
        chance = self.chance
        if isinstance(regex, frozenset):
            usual = [each for each in NOISE if regex.issuperset(each)]
            return (chance.choice(usual) if len(regex) > 30 and usual
                    else bytes([chance.choice(sorted(regex))]))
        kind, inside = regex
        parts = (inside if kind == "all" else [chance.choice(inside)] if kind == "any"
                 else [inside] * chance.choice([0, 0, 1, 1, 2, 3, 9]))
        return b"".join(map(self.sample, parts))

    def noise(self, count):
        return b"".join(self.chance.choices(NOISE, k=count))

    def spelling(self, name):
        patterns = [regex for each, regex in self.grammar.patterns if each == name]
        return self.sample(self.chance.choice(patterns)) if patterns else b""

    def token(self, name):
        if name in self.grammar.counted:
            count, more = self.grammar.counted[name]
            length = min(max(self.counts.get(count, 0) + more, 0), 40)
            return self.noise(length)[:length]
        text = self.spelling(name)
        if rule := self.grammar.values.get(name):
            for _ in range(4):
                text = text if rule.read(text) is not None else self.spelling(name)
            text = self.chance.choice(EDGE_NUMBERS) if self.chance.random() < 0.04 else text
            self.counts[name] = rule.read(text) or 0
        return self.spelling(SKIP) * (self.chance.random() < 0.5) + text

    def sentence(self):
        rules, waiting, data = self.grammar.rules, [self.grammar.start], b""
        budget, dive = self.chance.choice([(2, 0), (6, 0), (16, 0), (16, 20)])
        while waiting:
            symbol = waiting.pop()
            if symbol in rules:
                budget -= 1
                weights = [1 + dive * any(self.grammar.nests(symbol, part) for part in each[:-1])
                           if budget > 0
                           else all(self.heights.get(part, -1) < self.heights[symbol]
                                    for part in each) for each in rules[symbol]]
                waiting += reversed(*self.chance.choices(rules[symbol], weights))
            elif not is_action(symbol):
                data += self.token(symbol)
        return data

    def damaged(self, data):
        chance = self.chance
        at = chance.randint(0, len(data))
        stray = self.token(chance.choice(self.grammar.tokens))
        if chance.random() < 0.4:  # the start of a token or a comment, which may need backing up
            stray = self.spelling(chance.choice(self.grammar.patterns)[0])[:-1]
        return chance.choice([data[:at], data[at:], data[:at] + data[at + 1:],
                              data[:at] + stray + data[at:], data[:at] + stray,
                              data[:at] + self.noise(1) + data[at + 1:],
                              data[:at] + self.noise(chance.randint(1, 12)) + data[at:]])

    def data(self):
        chance, data = self.chance, b""
        self.counts = {}
        for _ in range(chance.randint(1, 5) if self.grammar.has("stream") else 1):
            sentence = self.sentence()
            if chance.random() < 0.4:
                sentence = self.damaged(sentence) + self.grammar.stream_text * chance.randint(0, 1)
            data += sentence
        return data + self.spelling(SKIP) * (chance.random() < 0.3)

    def script(self):
        chance = self.chance
        marks = ["-", "-", "-", "b", "B", "e", "E", "bE", "Be", "Eb", "eB", "Bb"]
        deeds = chance.choices(marks if self.grammar.has("spans") else "-", k=chance.randint(1, 14))
        if chance.random() < 0.3:
            deeds[chance.randrange(len(deeds))] += chance.choice("ssvvvycl")
        return ",".join(deeds)

    def case(self):
        chance = self.chance
        longest = chance.choice([1, 2, 3, 4, 5, 8, 8, 16, 16, 16, 64, 64, 300, 300])
        options = "".join(letter for letter, rate in zip("daes", [0.2, 0.03, 0.03, 0.03])
                          if chance.random() < rate)
        if "e" in options and self.grammar.has("spans"):
            options += "s"  # the log could not tell where the error closed a span
        return Case(self.data(),
                    0 if self.grammar.has("longest") and chance.random() < 0.7 else longest,
                    script=self.script(), stop_at_error=chance.choice([0] * 12 + [1, 2, 3]),
                    options=options or "-")

    def splits(self):
        """All at once, byte by byte in both ways, and two mixtures. -1 is NAME_feed_byte."""
        sizes = [-1, -1, 0, 1, 2, 3, 5, 17]
        return [(10**6,), (-1,), (1,),
                *((*self.chance.choices(sizes, k=5), self.chance.randint(1, 9)) for _ in range(2))]


if __name__ == "__main__":
    print(random_grammar(int(sys.argv[1])).text, end="")
