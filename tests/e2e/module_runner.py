"""Speaks to the program in runner/, which loads and runs modules through thimble.h."""
import re
from dataclasses import dataclass

from paths import BUILD
from stack_model import word_of
from terminal import Board, Terminal, image

OK, NO_MEMORY, BAD_CODE, PAUSED, BAD_MODULE, BAD_IMPORT = 0, 7, 9, 12, 14, 15
COUNTED = ["-icount", "shift=6"]  # so that a timer can fire between any two instructions
REPLY = re.compile(r"(.*)\n= (\d+) (\d+) (-?\d+) (\d+) (\d+) (\d+) (.*)\n", re.S)


def summed_up(words):
    """As the runner sums up globals."""
    total = 0
    for word in words:
        total = ((total << 5 | total >> 27) * 9 + word) % 2**32
    return total


@dataclass
class Reply:
    output: str
    status: int
    line: int
    result: int
    pauses: int
    trail: int  # sums up the globals at each pause
    globals: int  # ... and at the end
    message: str

    @property
    def printed(self):
        """As the console would have it, and the plain evaluators do."""
        error = f"{self.line}: error: {self.message}"
        return self.output.splitlines() + [error] * (self.status != OK)


@dataclass
class Buffer:
    """An array or a string that C owns. `letter` is its type in a signature."""
    letter: str
    items: bytes | list
    capacity: int = 0

    def __str__(self):
        return " ".join(map(str, [self.letter, self.capacity or len(self.items), len(self.items),
                                  *(word_of(item) % 2**32 for item in self.items)]))


class Runner:
    def __init__(self, name, environment):
        self.name = name
        self.engines = (["direct", "threaded"] + ["small"] * (name == "mps2-an385")
                        + ["native"] * (name != "host"))
        self.terminal = (Terminal([BUILD / "sanitized/runner"], env=environment)
                         if name == "host" else Board(name, image(name, "runner"), COUNTED))

    def __enter__(self):
        self.terminal.expect("ready\n")
        return self

    def __exit__(self, *exception):
        self.terminal.__exit__()

    def ask(self, letter, *words, data=b""):
        self.terminal.send((letter + "".join(f"{word} " for word in words)).encode() + data)
        output, *numbers, message = REPLY.fullmatch(self.terminal.expect(r"\n= .*\n")).groups()
        assert not output.endswith("overrun\n")
        return Reply(output, *map(int, numbers), message)

    def take(self, module):
        self.ask("m", len(module), data=module)

    def load(self, engine="direct", budget=0, memory=1 << 16, session=False):
        return self.ask("s" if session else "l", engine, budget, memory)

    def verify(self, room):
        return self.ask("v", room)

    def pause_by_timer(self, longest_interval):
        self.ask("t", longest_interval)

    def give_up_after(self, pauses):
        self.ask("p", pauses)

    def run(self):
        return self.ask("r")

    def call(self, name, *arguments):
        return self.ask("c", name, len(arguments), *(
            each if isinstance(each, Buffer)
            else f"{'r' if isinstance(each, float) else 'i'} {word_of(each) % 2**32}"
            for each in arguments))

    def get(self, name):
        """A global's items as words, or None."""
        reply = self.ask("g", name)
        return list(map(int, reply.output.split())) if reply.status == OK else None
