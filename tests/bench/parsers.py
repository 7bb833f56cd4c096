"""Scanner and parser: instructions per byte with empty actions.

The actions are checked against the host's canonical LR(1) parser for the same grammar.
"""
import re
import subprocess
from pathlib import Path

from device import require, run_image
from scanners import input_text, per_byte

GRAMMARS = {"json": "examples/json/json.grammar", "prog": "core/lang/prog.grammar"}
CASES = {"json": ["", "_size_layout", "_lalr"], "prog": ["", "_deferred_text", "_size_layout"]}


def right_actions(build: Path, language: str) -> tuple[int, list[int]]:
    """How many texts the input is, and the numbers of the actions that they fire."""
    names = re.findall(r"_ACTION_\w+, // @(\w+)", (build / f"bench/scan/{language}.h").read_text())
    texts = re.findall(r"(?ms)^prog\n.*?(?=^prog\n|\Z)|\A\{.*", input_text(build, language))
    command = [str(build / "thimble"), "parse", GRAMMARS[language], "--method", "lr1", "--actions"]
    lines = "".join(subprocess.check_output(command, input=text, encoding="utf-8")
                    for text in texts)
    return len(texts), [names.index(line.split()[0]) for line in lines.splitlines()]


def hash_of(actions: list[int]) -> int:
    hashed = 0
    for action in actions:
        hashed = (hashed * 31 + action + 1) % 2**32
    return hashed


def measure(build: Path) -> dict[str, float]:
    counts = run_image(build / "bench/mps2-an385/parsers.elf")
    results: dict[str, float] = {}
    for language, cases in CASES.items():
        text_count, actions = right_actions(build, language)
        for case in cases + ["_tenfold"]:
            name, repeats = language + case, 10 if case == "_tenfold" else 1
            require((counts[f"{name}.accepted"], counts[f"{name}.hash"])
                    == (text_count * repeats, hash_of(actions * repeats)),
                    f"parse_{name} fired wrong actions")
            spent = counts[f"{name}.instructions"]
            results[f"parse_{name}"] = (spent / counts[f"{language}.instructions"] if repeats != 1
                                        else per_byte(build, language, spent))
    return results
