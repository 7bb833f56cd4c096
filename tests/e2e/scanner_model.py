"""The scanner of docs/scanner.md, plain and slow. It shares nothing with the C.

A regex is a tree: a frozenset of bytes, ("all", parts), ("any", parts) or ("star", part).
There is no DFA: a lexeme keeps what is left to match of each rule, and crosses off its bytes.
"""
import functools
import re
from typing import NamedTuple

SKIP = "%skip"
EVERY_BYTE = frozenset(range(256))
ESCAPES = {"n": 10, "r": 13, "t": 9, "f": 12, "v": 11, "0": 0}
CHARACTER = r"\\x[0-9A-Fa-f]{2}|\\.|."
REGEX_WORD = r'\[(?:\\.|[^\]])+\]|"(?:\\.|[^"])*"|\{[\w,]+\}|\(\?i:[^()]*\)|' + CHARACTER


def unescaped(text):
    return b"".join(each.encode() if each[0] != "\\"
                    else bytes([int(each[2:], 16) if each[1] == "x"
                                else ESCAPES.get(each[1], ord(each[1]))])
                    for each in re.findall(CHARACTER, text))


def one_of(members, ignores_case):
    return frozenset(members) | frozenset(bytes(members).swapcase() if ignores_case else b"")


def literal_regex(text, ignores_case):
    return "all", tuple(one_of([byte], ignores_case) for byte in text)


def class_regex(inside, ignores_case):
    members = [byte for first, last in re.findall(f"({CHARACTER})(?:-({CHARACTER}))?",
                                                  inside.removeprefix("^"))
               for byte in range(ord(unescaped(first)), ord(unescaped(last or first)) + 1)]
    chosen = one_of(members, ignores_case)
    return EVERY_BYTE - chosen if inside.startswith("^") else chosen


def repeated(part, sign):
    counts = {"*": "0,", "+": "1,", "?": "0,1"}.get(sign, sign[1:-1]).split(",")
    least = int(counts[0])
    more = ((("any", (part, ("all", ()))),) * (int(counts[-1]) - least) if counts[-1]
            else (("star", part),))
    return "all", (part,) * least + more


def read_regex(text, definitions, ignores_case):
    """Takes the lex syntax, but for named classes, and classes that hold more than ASCII."""
    groups = [[[]]]
    for word in re.findall(REGEX_WORD, text):
        branch = groups[-1][-1]
        if word == "(":
            groups.append([[]])
        elif word == ")":
            closed = groups.pop()
            groups[-1][-1].append(("any", tuple(("all", tuple(each)) for each in closed)))
        elif word == "|":
            groups[-1].append([])
        elif re.fullmatch(r"[*+?]|\{\d.*", word):
            branch[-1] = repeated(branch[-1], word)
        elif word.startswith("(?i:"):
            branch.append(read_regex(word[4:-1], definitions, True))
        elif word[0] == "{":
            branch.append(read_regex(definitions[word[1:-1]], definitions, ignores_case))
        elif word[0] in "[.":
            branch.append(class_regex(word[1:-1] or r"^\n", ignores_case))
        else:
            branch.append(literal_regex(unescaped(word[1:-1] if word[0] == '"' else word),
                                        ignores_case))
    return "any", tuple(("all", tuple(each)) for each in groups[0])


def unfolded(rests):
    """The same (rule, what is left of it), but that each rest is empty or starts with a byte."""
    waiting, seen = list(rests), set()
    while waiting:
        rule, rest = entry = waiting.pop()
        if entry not in seen:
            seen.add(entry)
            if rest and not isinstance(rest[0], frozenset):
                kind, inside = rest[0]
                heads = ([inside] if kind == "all" else [(), (inside, rest[0])] if kind == "star"
                         else [(each,) for each in inside])
                waiting += [(rule, head + rest[1:]) for head in heads]
    return frozenset((rule, rest) for rule, rest in seen
                     if not rest or isinstance(rest[0], frozenset))


class Match(NamedTuple):
    name: str  # a token's, SKIP, "BAD_CHARACTER" or "TOKEN_TOO_LONG"
    start: int
    end: int
    seen: int  # how many bytes it took to know; the end of the input counts as one


class Scanner:
    def __init__(self, rules):
        """Takes (name, regex) pairs. The earliest wins a tie."""
        self.rules = rules
        for method in ("start", "step", "winner", "goes_on", "is_sure_skip"):
            setattr(self, method, functools.cache(getattr(self, method)))

    def start(self, wanted):
        return unfolded((number, (regex,)) for number, (name, regex) in enumerate(self.rules)
                        if wanted is None or name == SKIP or name in wanted)

    def step(self, rests, byte):
        return unfolded((rule, rest[1:]) for rule, rest in rests if rest and byte in rest[0])

    def winner(self, rests):
        matched = [rule for rule, rest in rests if not rest]
        return self.rules[min(matched)][0] if matched else None

    def goes_on(self, rests):
        return any(rest for _, rest in rests)

    def is_sure_skip(self, rests):
        """Whether it is skipped text that no further bytes can turn into a token."""
        waiting, seen = [rests] if self.winner(rests) == SKIP else [], {rests}
        for each in waiting:
            if self.winner(each) not in (None, SKIP):
                return False
            if any(self.rules[rule][0] != SKIP for rule, _ in each):
                further = {self.step(each, byte) for byte in EVERY_BYTE} - seen
                waiting += further
                seen |= further
        return bool(waiting)

    def match(self, data, start, wanted, longest, is_stream, reached):
        """The lexeme at `start`, among the wanted tokens, or among all."""
        rests = self.start(wanted)
        name, end, at, seen = "BAD_CHARACTER", start + 1, start, start + 1
        while self.goes_on(rests):
            seen = at + 1
            if at == len(data) or not self.step(rests, data[at]):
                break
            rests = self.step(rests, data[at])
            at += 1
            if at - start > longest and is_stream:
                return Match("TOKEN_TOO_LONG", start, start + longest, seen)
            if self.winner(rests):
                name, end = self.winner(rests), at
            if self.is_sure_skip(rests):
                reached["long skipped text"] += at - start > longest
                start = at
        if at - start > longest:  # those bytes are gone, so there is no backing up
            return Match(SKIP if self.winner(rests) == SKIP else "TOKEN_TOO_LONG", start, at, seen)
        reached["backing up"] += end < at and name != "BAD_CHARACTER"
        reached["backing up over a line"] += name != "BAD_CHARACTER" and b"\n" in data[end:at]
        reached["a token that just fits"] += at - start == longest and name != "BAD_CHARACTER"
        return Match(name, start, end, seen)
