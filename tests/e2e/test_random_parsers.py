"""Random grammars and inputs: every layout, in every split, does what parser_model.py does."""
import itertools
from collections import Counter

import pytest

from built_parsers import LAYOUTS
from grammar_model import Grammar
from random_parsers import BATCH, Trial, models_of, random_grammars
from test_random_programs import SWEEP

# What parser_model.py and scanner_model.py count as they go.
RULES = """backing up, backing up over a line, a token that just fits, long skipped text,
    a line feed in a token, UTF-8 in a token, a deferred action, a deferred action before an error,
    a token that %nonassoc forbids, too many tokens to list, a last BAD_CHARACTER,
    a last TOKEN_TOO_LONG, a last SYNTAX_ERROR, a last BAD_VALUE, an action gives STOPPED,
    an action gives BAD_VALUE, a decimal value, a fixed value, a hex value, a big value,
    a little value, a bad value that is not expected, a length of 0, a negative length,
    a huge length, a length before any count, several pieces, only whole pieces, a further action,
    an action deferred until counted bytes, counted bytes with no action, a cut payload,
    rejected counted bytes, a told BAD_CHARACTER, a told TOKEN_TOO_LONG, a told SYNTAX_ERROR,
    a told BAD_VALUE, a quiet BAD_CHARACTER, a quiet TOKEN_TOO_LONG, a quiet SYNTAX_ERROR,
    a quiet BAD_VALUE, TEXT inside the failing token, the end while dropping,
    an error with no on_error, an on_error that stops, a span, a span begun in a span,
    an end with no span, an end before the start, a span closed by an error"""


# Direct code is slow to compile with sanitizers, so these are few, and picked to reach every rule.
SEEDS = [37, 43, 50, 91, 105, 126, 140, 159, 0, 1, 4, 8]
SWEPT = [range(first, first + BATCH) for first in range(200, 200 + (SWEEP - 1) * BATCH, BATCH)]


@pytest.mark.parametrize("layout, seeds", [
    *((layout, SEEDS) for layout in ("speed", "size", "code", "lalr")),
    ("standalone", range(9, 13)), *itertools.product(LAYOUTS, SWEPT)])
def test_a_layout_agrees_with_the_model(tmp_path, layout, seeds):
    trial = Trial(tmp_path, layout, random_grammars(seeds))
    assert next(trial.faults(), "") == ""
    assert trial.reached["runs"] > 0
    assert seeds != SEEDS or layout == "lalr" or trial.reached["error TOO_DEEP"] > 0


def test_those_seeds_reach_every_rule():
    grammars = random_grammars(SEEDS)
    reached = sum((model.reached for name, grammar in grammars.items()
                   for model, _ in models_of("code", name, grammar)), Counter())
    assert [rule for rule in map(str.strip, RULES.split(",")) if not reached[rule]] == []
    assert {name for grammar in grammars.values() for name in grammar.directives} >= {
        "contextual", "longest", "levels", "ignore-case", "expect"}


def test_direct_code_for_levels_of_precedence(tmp_path):
    """There it shares states and pushes early. Few random grammars are so large."""
    levels = "".join(f'e{n} -> e{n + 1} more{n}\n'
                     f'more{n} -> "{sign}" e{n + 1} @x{n} more{n} | ε\n'
                     for n, sign in enumerate("+-*/"))
    grammar = Grammar(f"""%contextual
%stream
%token N [0-9]
%value N decimal
%counted DATA N
line -> e0 ";" @line
{levels}e4 -> "(" e0 ")" @group | "#" N DATA @data | "[" e0 "," e0 "]" | "x" @x
""")
    assert list(Trial(tmp_path, "code", {"levels": grammar}).faults()) == []
