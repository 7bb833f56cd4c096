"""The worst instructions per byte over grammars, styles of input and sizes of feed.

Every layout and every size of feed must fire the same actions, with the same texts, places
and offsets. This module takes the awkward grammars and the slowest examples; examples.py takes all.
"""
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from cliff_inputs import noise, texts_for
from device import require
from parser_rig import (BYTEWISE, COUNT_ACTIONS, HASH_ACTIONS, HASH_ACTIONS_AND_ERRORS, Job,
                        build_parser, run)

CHUNKS = {"bytewise": BYTEWISE, "1": 1, "7": 7, "64": 64}
AWKWARD = sorted(Path("tests/bench/awkward").glob("*.grammar"))
# These set the worst figures of examples.py for the speed and code layouts.
SLOWEST_EXAMPLES = [Path("examples/calc.grammar"), Path("examples/protocols/shell.grammar")]


class Case(NamedTuple):
    grammar: Path
    style: str
    layout: str
    chunk: str
    per_byte: float


def with_rules(build: Path, grammar: Path) -> Path:
    """A file that has only tokens gets a rule that takes any of them."""
    text = grammar.read_text(encoding="utf-8")
    if re.search(r"(?m)^(?!%|//|\s*$)", text):
        return grammar
    names = dict.fromkeys(re.findall(r"(?m)^%token (\w+)", text))
    whole = build / "bench/alone/ruled" / grammar.name
    whole.parent.mkdir(parents=True, exist_ok=True)
    whole.write_text(f"{text}all -> {''.join(f'{name} @token all | ' for name in names)}ε\n",
                     encoding="utf-8")
    return whole


def cases_of(build: Path, grammar: Path, layouts: Iterable[str], cpu: str = "m3") -> Iterator[Case]:
    texts = texts_for(grammar)
    source = with_rules(build, grammar)
    if re.search(r"(?m)^%stream", source.read_text(encoding="utf-8")):
        texts["noise"] = noise()
    keys = [(style, chunk) for style in texts for chunk in CHUNKS]
    jobs = [Job(texts[style], CHUNKS[chunk], task) for style, chunk in keys for task in
            (COUNT_ACTIONS, HASH_ACTIONS_AND_ERRORS if style == "noise" else HASH_ACTIONS)]
    hashes: dict[str, int] = {}
    for layout in layouts:
        outcomes = run(build, build_parser(build, source, layout, "parse_as_asked", cpu), jobs)
        for (style, chunk), timed, hashed in zip(keys, outcomes[::2], outcomes[1::2]):
            require(hashes.setdefault(style, hashed.result) == hashed.result,
                    f"{grammar}, {style}: the {layout} layout fires other actions, fed {chunk}")
            yield Case(grammar, style, layout, chunk, timed.per_byte)


def worst(cases: Iterable[Case], key: str) -> dict[str, float]:
    """The worst of the cases that have the same key, in which {} names a field of Case."""
    results: dict[str, float] = {}
    for case in cases:
        name = key.format(**case._asdict())
        results[name] = max(results.get(name, 0), case.per_byte)
    return results


def measure(build: Path) -> dict[str, float]:
    def cases(grammars: list[Path], layouts: list[str], cpu: str = "m3") -> list[Case]:
        return [case for grammar in grammars for case in cases_of(build, grammar, layouts, cpu)
                if case.style != "noise"]

    awkward = [case for case in cases(AWKWARD, ["speed", "code"])
               if case.chunk in ("bytewise", "64")]
    return {**worst(awkward, "awkward_{grammar.stem}_{layout}_{chunk}"),
            **worst(cases(AWKWARD, ["speed"], "m0"), "awkward_{layout}_{chunk}_m0"),
            **worst(cases(SLOWEST_EXAMPLES, ["speed", "code"]), "slowest_{layout}_{chunk}")}
