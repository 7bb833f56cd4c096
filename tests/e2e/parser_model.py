"""The parser of docs/parser-api.md, plain and slow. It shares nothing with the C.

It has all the input at hand, keeps whole rules on its stack, and knows of no splits. It says
what a program sees through the API, as parser_log.c prints it.
"""
import re
from collections import Counter
from typing import NamedTuple

from grammar_model import END, is_action
from scanner_model import SKIP

CAUSES = {"BAD_CHARACTER": "no token starts here", "TOKEN_TOO_LONG": "this token is too long",
          "TOO_DEEP": "the input nests too deep", "BAD_VALUE": "this value is not allowed",
          "STOPPED": "an action stopped the parser"}
RESULTS = {"s": "STOPPED", "v": "BAD_VALUE", "y": "SYNTAX_ERROR", "c": "BAD_CHARACTER",
           "l": "TOKEN_TOO_LONG"}
MOST_EXPECTED = 12
CONTINUATION_BYTES = bytes(range(0x80, 0xC0))

# On the stack, besides the grammar's symbols.
STREAM, OPEN_LEVEL, CLOSE_LEVEL = "%stream", "%open", "%close"


class Case(NamedTuple):
    """An input, and what the program does with it."""
    data: bytes
    longest: int = 64  # 0 leaves it to %longest
    levels: int = 200
    # What the actions do in turn, round and round. `b` and `e` begin and end a span before the
    # token, `B` and `E` after it, and the letters of RESULTS are returned.
    script: str = "-"
    stop_at_error: int = 0  # on_error gives TH_STOPPED at this error, counted from 1
    # `d` is ignores_deferred_text; `a`, `e` and `s` leave on_action, on_error and on_span null.
    options: str = "-"


class Event(NamedTuple):
    """None stands for what the manual leaves open."""
    kind: str  # "action", "error", "span" or "end"
    name: str = None  # of the action or the status
    text: bytes = None
    place: str = None
    offset: int = None
    value: int = None
    fed: int = None  # it comes in the feed that brings this many bytes; the finish is one more
    words: str = None  # from NAME_explain


class Token(NamedTuple):
    name: str
    start: int
    end: int


class Failure(Exception):
    def __init__(self, status, token, cause=None, is_actions=False):
        self.status, self.token, self.is_actions = status, token, is_actions
        self.cause = cause or CAUSES.get(status)
        self.resume = None  # if it is not within the token


def phrase(token):
    return f"'{token[1:-1]}'" if re.fullmatch(r'"[^\\ ]+"', token) else token


class Run:
    def __init__(self, grammar, case, too_deep=()):
        """Stack use differs among the layouts. So `too_deep` has the (count of calls, offset) at
        which one ran out, and the model believes it wherever more than `levels` are open."""
        self.grammar, self.case, self.data, self.too_deep = grammar, case, case.data, too_deep
        self.longest = case.longest or grammar.number_of("longest")
        self.script = case.script.split(",")
        self.is_stream = grammar.has("stream")
        self.events = []
        self.reached = Counter()
        self.at = self.seen = self.value = self.actions = self.errors = self.most_levels = 0
        self.counts = Counter()
        self.span_start = None
        self.is_quiet = False
        self.start_anew()
        while not self.events or self.events[-1].kind != "end":
            try:
                self.step()
            except Failure as failure:
                self.fail(failure)

    def start_anew(self):
        self.stack = [END, STREAM if self.is_stream else self.grammar.start]
        self.last_text = b""
        self.levels = 0

    def place(self, offset):
        before = self.data[:offset]
        characters = before.rpartition(b"\n")[2].translate(None, CONTINUATION_BYTES)
        return f"{1 + before.count(10)}:{1 + len(characters)}"

    def text(self, token):
        return self.data[token.start:token.end]

    def expected(self):
        rest = [symbol for symbol in reversed(self.stack) if symbol[0] != "%"]
        found = self.grammar.first_of(rest)
        if self.is_stream:
            found |= self.grammar.first_of([*rest[:-1], self.grammar.start, END])
        return frozenset(found)

    def expectation(self, expected):
        names = [phrase(token) for token in self.grammar.tokens if token in expected]
        if len(names) > MOST_EXPECTED:
            self.reached["too many tokens to list"] += 1
            names[MOST_EXPECTED:] = [f"{len(names) - MOST_EXPECTED} more"]
        listed = " or ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))
        return listed and f", expected {listed}"

    def step(self):
        expected = self.expected()
        self.most_levels_now = self.levels
        if counted := expected & self.grammar.counted.keys():
            self.take_counted(*counted)
        elif self.at >= len(self.data):
            self.seen = len(self.data) + 1
            self.take(Token(END, len(self.data), len(self.data)), expected)
            self.close_span(len(self.data))
            self.events.append(Event("end", "OK", offset=len(self.data), value=self.value,
                                     words=""))
        else:
            self.scan(expected)

    def scan(self, expected):
        wanted = expected if self.grammar.has("contextual") else None
        name, start, end, seen = self.grammar.scanner.match(self.data, self.at, wanted,
                                                            self.longest, self.is_stream,
                                                            self.reached)
        self.seen, self.at = max(self.seen, seen), end
        token = Token(name, start, end)
        if name in CAUSES:
            explains = wanted and name == "BAD_CHARACTER"
            raise Failure(name, token, explains and CAUSES[name] + self.expectation(expected))
        if name != SKIP:
            self.take(token, expected)

    def take(self, token, expected):
        rule = self.grammar.values.get(token.name)
        number = rule and rule.read(self.text(token))
        if rule and number is None:
            self.reached["a bad value that is not expected"] += token.name not in expected
            raise Failure("BAD_VALUE", token)
        self.is_quiet &= token.name not in expected
        self.expand(token, expected)
        if rule:
            self.reached[f"a {rule.form} value"] += 1
            self.counts[token.name] = number
            self.value = (number + 2**31) % 2**32 - 2**31
        self.reached["a line feed in a token"] += b"\n" in self.text(token)
        self.reached["UTF-8 in a token"] += "é".encode() in self.text(token)
        self.finish_token(token)

    def check_depth(self, token):
        """A layout may push at any point of its work on a token."""
        if self.most_levels_now > self.case.levels \
                and (self.actions + self.errors, token.start) in self.too_deep:
            raise Failure("TOO_DEEP", token)

    def expand(self, token, expected):
        """Takes off the stack all that stands before the token, and the token."""
        while True:
            if token.name in expected:
                self.check_depth(token)
            symbol = self.stack.pop()
            if symbol == token.name:
                return
            if is_action(symbol):
                self.reached["a deferred action"] += 1
                self.reached["a deferred action before an error"] += token.name not in expected
                self.fire(symbol, token, b"" if "d" in self.case.options else self.last_text)
            elif symbol in (OPEN_LEVEL, CLOSE_LEVEL):
                self.levels += 1 if symbol == OPEN_LEVEL else -1
                self.most_levels_now = max(self.most_levels_now, self.levels)
                self.most_levels = max(self.most_levels, self.levels)
            elif symbol == STREAM:
                if token.name in self.grammar.first[self.grammar.start]:
                    self.stack += [STREAM, self.grammar.start]
            elif (alternative := self.grammar.choice(symbol, token.name)) is not None:
                self.push(symbol, alternative)
            else:
                self.reached["a token that %nonassoc forbids"] += symbol in self.grammar.forbidden
                raise Failure("SYNTAX_ERROR", token,
                              f"found {phrase(token.name)}{self.expectation(expected)}")

    def push(self, name, alternative):
        opened_now = []  # where no token need come first, the level is open from the start
        for distance, symbol in enumerate(reversed(alternative)):
            nests = distance and self.grammar.nests(name, symbol)
            self.stack += [CLOSE_LEVEL, symbol] if nests else [symbol]
            if nests:
                is_first = None in self.grammar.first_of(alternative[:-distance - 1])
                (opened_now if is_first else self.stack).append(OPEN_LEVEL)
            if symbol in self.grammar.counted:  # beneath it, the action for its pieces
                has_action = distance and is_action(self.stack[-2])
                self.stack[-1:] = [symbol] if has_action else ["@", symbol]
        self.stack += opened_now

    def finish_token(self, token):
        self.last_text = self.text(token)
        while self.stack and (is_action(self.stack[-1]) or self.stack[-1] == CLOSE_LEVEL):
            symbol = self.stack.pop()
            if symbol == CLOSE_LEVEL:
                self.levels -= 1
            else:
                self.reached["a further action"] += token.name in self.grammar.counted
                self.fire(symbol, token, self.last_text)
                self.check_depth(token)

    def take_counted(self, name):
        count, more = self.grammar.counted[name]
        length, start = self.counts[count] + more, self.at
        end = start + length
        if not 0 <= length < 2**31:
            self.reached["a negative length" if length < 0 else "a huge length"] += 1
            raise Failure("BAD_VALUE", Token(name, start, start))
        self.reached["a length before any count"] += count not in self.counts
        self.reached["a length of 0"] += length == 0
        self.reached["several pieces"] += length > self.longest and end <= len(self.data)
        self.reached["only whole pieces"] += length > 0 and length % self.longest == 0
        try:
            calls = self.actions
            self.expand(Token(name, start, start), {name})
            self.reached["an action deferred until counted bytes"] += self.actions > calls
            action = self.stack.pop()
            self.reached["counted bytes with no action"] += action == "@"
            for first in range(start, max(end, start + 1), self.longest):
                piece = Token(name, first, min(first + self.longest, end))
                self.at = piece.end
                self.seen = max(self.seen, min(piece.end, len(self.data) + 1))
                if piece.end > len(self.data):
                    self.reached["a cut payload"] += 1
                    raise Failure("SYNTAX_ERROR", Token(END, len(self.data), len(self.data)),
                                  f"found {END}, expected {name}")
                self.check_depth(piece)
                if action != "@":
                    self.fire(action, piece, self.text(piece))
                    self.check_depth(piece)
            self.finish_token(piece)
        except Failure as failure:
            self.reached["rejected counted bytes"] += failure.is_actions and self.is_stream
            failure.resume = end
            raise

    def fire(self, action, token, text):
        if "a" in self.case.options:
            return
        self.events.append(Event("action", action[1:], text, self.place(token.start), token.end,
                                 self.value, self.seen or None))
        deeds = self.script[self.actions % len(self.script)]
        self.actions += 1
        for deed in deeds:
            if deed in RESULTS:
                raise Failure(RESULTS[deed], token, is_actions=True)
            if deed in "bBeE" and self.grammar.has("spans"):
                edge = token.start if deed.islower() else token.end
                self.reached["a span begun in a span"] += deed in "bB" and self.has_span()
                self.reached["an end with no span"] += deed in "eE" and not self.has_span()
                self.reached["an end before the start"] += edge < (self.span_start or 0)
                self.close_span(edge)
                self.span_start = edge if deed in "bB" else None

    def has_span(self):
        return self.span_start is not None

    def close_span(self, edge, is_specified=True):
        if self.grammar.has("spans"):
            text = self.data[self.span_start:edge] if self.has_span() else b""
            self.reached["a span"] += text != b""
            self.events.append(Event("span", text=b"" if "s" in self.case.options
                                     else text if is_specified else None))
        self.span_start = None

    def explanation(self, status, failure):
        """An action's own syntax error has no token to blame."""
        is_open = failure.is_actions and status in ("SYNTAX_ERROR", "BAD_CHARACTER")
        cause = failure.cause if status == failure.status else CAUSES[status]
        return None if is_open else f"{self.place(failure.token.start)}: error: {cause}"

    def fail(self, failure):
        status, token = failure.status, failure.token
        if not self.is_stream or status == "STOPPED":
            self.stop(failure)
            return
        self.reached[f"{'a quiet' if self.is_quiet else 'a told'} {status}"] += 1
        if not self.is_quiet and "e" in self.case.options:
            self.span_start = None
            self.reached["an error with no on_error"] += 1
        elif not self.is_quiet:
            self.reached["a span closed by an error"] += self.has_span()
            self.close_span(token.start)
            self.errors += 1
            where = self.place(token.start), token.start, self.value, self.seen or None
            self.events.append(Event("error", status, self.text(token), *where,
                                     self.explanation(status, failure)))
            if self.errors == self.case.stop_at_error:
                self.reached["an on_error that stops"] += 1
                self.close_span(token.start)
                self.events.append(Event("end", "STOPPED", None, *where,
                                         self.explanation("STOPPED", failure)))
                return
        self.resynchronise(failure)

    def resynchronise(self, failure):
        token, text = failure.token, self.grammar.stream_text
        self.at = token.start if failure.resume is None else failure.resume
        if text:
            found = self.data.find(text, self.at)
            self.reached["TEXT inside the failing token"] += self.at <= found < token.end
            self.reached["the end while dropping"] += found < 0
            self.at = found + len(text) if found >= 0 else len(self.data)
        else:
            goes_past = self.is_quiet or failure.is_actions or failure.status == "TOO_DEEP"
            self.at += goes_past and failure.resume is None
            self.is_quiet = True
        self.start_anew()

    def stop(self, failure):
        status, token = failure.status, failure.token
        self.reached[f"{'an action gives' if failure.is_actions else 'a last'} {status}"] += 1
        is_scanners = status in ("BAD_CHARACTER", "TOKEN_TOO_LONG") and not failure.is_actions
        # What is too long to hold may have gone to the span before it failed.
        self.close_span(token.start, not failure.is_actions and status != "TOKEN_TOO_LONG")
        words = self.explanation(status, failure)
        if is_scanners and self.longest < 4 and self.data[token.start] >= 0xC2:
            status = words = None  # a bad character, which may not fit
        self.events.append(Event("end", status, None, self.place(token.start),
                                 token.end if failure.is_actions else token.start, self.value,
                                 None if is_scanners else self.seen or None, words))
