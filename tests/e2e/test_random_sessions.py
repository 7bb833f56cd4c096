"""Random sessions at the prompt against the plain evaluator. SWEEP=20 runs 20 times as many."""
import itertools
import re

from full_model import NO_BODY
from session_generator import Session
from terminal import Board
from test_full_programs import answers
from test_random_programs import SWEEP

KINDS = {"definition", "redefinition", "forward", "body after forward", "other signature",
         "other signature in use", "faulty definition", "declaration", "other size", "faulty line",
         "command", "call", "value", "array"}
REFUSAL = re.compile(r"\d+:\d+: error: (?!out of memory)")


def check(console, entry, history):
    history.append(entry.text)
    printed = answers(console.paste(entry.text))
    if entry.printed is None:
        assert printed and REFUSAL.match(printed[0]), "".join(history)
        assert sum("error: " in line for line in printed) == 1, "".join(history)
    elif entry.printed and entry.printed[-1].endswith(NO_BODY):
        assert printed[:-1] == entry.printed[:-1] and "no body" in printed[-1], "".join(history)
    else:
        assert printed == entry.printed, "".join(history)


def check_kept_functions(console, session, history):
    """`:run` compiles the text that the console has kept. Its errors have that text's lines."""
    for entry in session.missing_bodies():
        check(console, entry, history)
    printed = console.paste(f":run\n{session.restart().text}")
    assert answers(printed) == [], "".join(history + console.ask(":list"))
    for entry in session.entries(8, {session.use: 1}):
        history.append(entry.text)
        assert without_lines(answers(console.paste(entry.text))) == without_lines(entry.printed), (
            "".join(history))


def without_lines(printed):
    return [re.sub(r"^\d+: error", "error", line) for line in printed]


def test_sessions_agree_with_the_evaluator(console):
    first_seed, kinds = sum(console.banner.encode()) * 10**6, set()
    is_board = isinstance(console, Board)
    engines = itertools.cycle(["native"] * is_board + ["interpreter", "direct"])
    for seed in range(first_seed, first_seed + (2 if is_board else 8) * SWEEP):
        session, history = Session(seed, longest=600 if "microbit" in console.banner else 900), []
        assert console.ask(":new") == []
        check(console, session.opening, history)
        for count, entry in enumerate(session.entries(60)):
            if count % 30 == 0:  # so most changes meet code that the engine has already made
                history.append(f":engine {next(engines)}\n")
                assert console.ask(history[-1].strip()) == []
            check(console, entry, history)
            kinds.add(entry.kind)
        check_kept_functions(console, session, history)
    assert is_board or kinds == KINDS


def test_a_thousand_redefinitions_do_not_fill_a_small_arena():
    """The same entries come again and again, so a byte that is lost shows."""
    session = Session(2, function_count=3, longest=220)
    changes = {session.definition: 12, session.other_signature: 4, session.faulty_definition: 1,
               session.declaration: 1, session.use: 2}
    entries = [session.opening, *session.entries(200, changes), *session.emptied()]
    replacing = sum(entry.kind in ("redefinition", "other signature") for entry in entries)
    text = "".join(entry.text for entry in entries)
    errors = sum(entry.printed is None or "error: " in str(entry.printed) for entry in entries)
    with Board("microbit") as board:
        board.expect()
        board.ask(":echo off")
        used = set()
        for _ in range(0, 1000, replacing):
            board.send(text + ":mem\n")
            printed = board.expect(r"arena: \d+ of")
            assert printed.count("error: ") == errors and "out of memory" not in printed
            used.add(printed.split()[-2])
    assert 1000 // replacing > 2 and len(used) == 1, used
