"""Holds generated parsers against parser_model.py, and makes a difference small.

    python3 random_parsers.py LAYOUT FIRST_SEED COUNT [--directives a,b] [--keep FOLDER]
"""
import argparse
import itertools
import re
import sys
import tempfile
from collections import Counter
from pathlib import Path

from built_parsers import LAYOUTS, BuiltParsers, Crash
from grammar_generator import Inputs, random_grammar
from parser_model import Event, Run

CASES = 40  # for each grammar
BATCH = 25  # grammars in one program


def feed_end(needed, length, splits):
    """How many bytes have come with the feed that brings the needed one."""
    if needed is None or needed > length:
        return needed
    ends = itertools.accumulate(abs(each) for each in itertools.cycle(splits))
    return min(next(end for end in ends if end >= needed), length)


def model_for(model, log):
    """The same run, but that the stack runs out where the log says, if it may."""
    calls = [event for event in log if event.kind != "span"]
    too_deep = {(number, event.offset) for number, event in enumerate(calls)
                if event.name == "TOO_DEEP"}
    if not too_deep:
        return model
    model = Run(model.grammar, model.case, too_deep)
    if model.grammar.counted:  # it may run out at their start or with their first piece
        model.events = [event._replace(text=None, fed=None) if event.name == "TOO_DEEP" else event
                        for event in model.events]
    return model


def what_lr_shares(events):
    """An LR parser fires its actions later, and fewer of them before an error."""
    is_clean = events[-1].name == "OK" and all(event.kind != "error" for event in events)
    return [Event("action", event.name, event.text, value=event.value) if event.kind == "action"
            else event._replace(fed=None, words=None) for event in events
            if event.kind != "span" and (is_clean or event.kind != "action")]


def difference(layout, model, splits, log):
    wanted = [event._replace(fed=feed_end(event.fed, len(model.data), splits))
              for event in model_for(model, log).events]
    if layout == "lalr":
        wanted, log = what_lr_shares(wanted), what_lr_shares(log)
    for number, (one, other) in enumerate(zip(wanted, log)):
        if any(field is not None and field != got for field, got in zip(one, other)):
            return "".join(f"{label:>7} {tuple(event)}\n" for label, event in [
                ("", Event._fields), *(("both", each) for each in log[:number][-6:]),
                ("model", one), (layout, other)])
    return None


def model_of(layout, grammar, case, spare_levels):
    """Its case has just the levels that the input needs, or with a negative spare, too few."""
    if layout == "lalr":
        return Run(grammar, case._replace(script="-", options="-", levels=len(case.data) + 9))
    model = Run(grammar, case._replace(levels=10**6))
    levels = grammar.number_of("levels") or max(model.most_levels + spare_levels, 0)
    options = case.options
    if levels < model.most_levels:  # then the log must show where the stack ran out
        options = options.replace("a", "-").replace("e", "-")
    model.case = case._replace(levels=levels, options=options)
    if options != case.options:
        return model_of(layout, grammar, model.case, spare_levels)
    return model


def random_grammars(seeds, directives=None):
    return {f"g{seed}": random_grammar(seed, directives) for seed in seeds}


def models_of(layout, name, grammar):
    """Each comes with the splits to try."""
    inputs = Inputs(grammar, name)
    return [(model_of(layout, grammar, inputs.case(), inputs.chance.choice([0, 0, -1, -2, -99])),
             inputs.splits()) for _ in range(CASES)]


def suits_lr(grammar):
    """It has its own levels and ways with conflicts, and its streams have no empty sentence."""
    return not (any(map(grammar.has, ["levels", "expect", "nonassoc"]))
                or grammar.has("stream") and None in grammar.first[grammar.start])


class Trial:
    def __init__(self, folder, layout, grammars, counts_steps=False):
        self.layout = layout
        self.grammars = {name: grammar for name, grammar in grammars.items()
                         if layout != "lalr" or suits_lr(grammar)}
        self.parsers = BuiltParsers(folder, layout,
                                    {name: each.text for name, each in self.grammars.items()},
                                    counts_steps)
        self.reached = Counter()

    def fault(self, name, model, splits):
        try:
            return difference(self.layout, model, splits,
                              *self.parsers.logs([(name, model.case, splits)]))
        except Crash as crash:
            return str(crash)

    def shrunk(self, name, model, splits):
        def smaller(case):
            plain = case._replace(script="-"), case._replace(options="-")
            yield from (each for each in plain if each != case)
            for size in (32, 8, 3, 1):
                for at in range(0, len(case.data), size):
                    yield case._replace(data=case.data[:at] + case.data[at + size:])

        tries = iter(range(400))
        spare = min(model.case.levels - model.most_levels, 0)
        while found := next((each for case, _ in zip(smaller(model.case), tries)
                             for each in [model_of(self.layout, model.grammar, case, spare)]
                             if self.fault(name, each, splits)), None):
            model = found
        return (f"{name}.grammar:\n{model.grammar.text}{model.case}\nsplits {splits}\n"
                f"{self.fault(name, model, splits)}")

    def faults(self):
        """A report for each grammar that is refused, or whose parser differs from the model."""
        for name, message in self.parsers.refused.items():
            if self.layout != "lalr" or not re.search("conflict|cannot tell where", message):
                yield f"{name}.grammar is refused:\n{self.grammars[name].text}{message}"
        for name in self.parsers.names:
            runs = [(model, splits) for model, all_splits
                    in models_of(self.layout, name, self.grammars[name]) for splits in all_splits]
            try:
                logs = self.parsers.logs([(name, model.case, splits) for model, splits in runs])
            except Crash as crash:
                yield self.shrunk(name, *runs[min(crash.number, len(runs) - 1)])
                continue
            self.reached["runs"] += len(runs)
            self.reached += Counter(f"{event.kind} {event.name}" for log in logs for event in log
                                    if event.kind in ("error", "end"))
            yield from itertools.islice((self.shrunk(name, *run) for run, log in zip(runs, logs)
                                         if difference(self.layout, *run, log)), 1)


def main():
    reader = argparse.ArgumentParser(description=__doc__.split("\n")[0])
    reader.add_argument("layout", choices=LAYOUTS)
    reader.add_argument("first_seed", type=int)
    reader.add_argument("count", type=int)
    reader.add_argument("--directives", type=lambda text: set(text.split(",")),
                        help="those that every grammar has; `none` gives plain grammars")
    reader.add_argument("--keep", type=Path, help="a folder for the grammars and their C")
    reader.add_argument("--most", type=int, default=3, help="stop after this many faults")
    options = reader.parse_args()
    seeds = range(options.first_seed, options.first_seed + options.count)
    reached, found = Counter(), 0
    with tempfile.TemporaryDirectory() as scratch:
        folder = (options.keep or Path(scratch)).resolve()
        folder.mkdir(exist_ok=True)
        for first in range(0, len(seeds), BATCH):
            trial = Trial(folder, options.layout,
                          random_grammars(seeds[first:first + BATCH], options.directives))
            for report in trial.faults():
                print(report, flush=True)
                found += 1
                if found == options.most:
                    return 1
            reached += trial.reached
    print(f"{found} faults;", ", ".join(f"{name}: {count}" for name, count in reached.items()))
    return found != 0


if __name__ == "__main__":
    sys.exit(main())
