"""What each fuzz target starts from: the project's own examples, and its kept inputs."""
import re
import subprocess
from pathlib import Path

from parser_list import GRAMMARS

ROOT = Path(__file__).resolve().parents[2]
FOLDER = ROOT / "tests/fuzz"
TARGETS = sorted(name for path in FOLDER.glob("targets/*.c")
                 for name in re.findall(r"^FUZZ_TARGET\((\w+)\)", path.read_text(), re.M))

# The endings of the files, under examples/ and tests/, that are seeds as they are.
ENDINGS = {
    "automaton": [".fa"],
    "console": [".prog", ".tables"],
    "grammar": [".grammar"],
    "imports": [".imports"],
    "lex": [".l"],
    "optimiser": [".prog"],
    "prog": [".prog"],
    "source": [".prog", ".fa"],
    "stack_code": [".sm"],
    "store": [".bin"],
    "tac": [".tac"],
    "yacc": [".y"],
}


def examples(*endings: str) -> list[Path]:
    return sorted(path for folder in ("examples", "tests") for path in (ROOT / folder).rglob("*")
                  if path.suffix in endings and "build" not in path.relative_to(ROOT).parts
                  and FOLDER not in path.parents)


def kept(target: str) -> list[Path]:
    return sorted(FOLDER.glob(f"inputs/{target}/*"))


def derived(target: str, tool: Path) -> list[bytes]:
    """The examples in the forms that the tool turns them into."""
    def outputs(ending: str, *words: str) -> list[bytes]:
        runs = [subprocess.run([str(tool), *words, str(path)], capture_output=True)
                for path in examples(ending)]
        return [run.stdout for run in runs if run.returncode == 0]
    if target.startswith("regex"):
        text = b"".join(path.read_bytes()
                        for path in examples(".grammar") + sorted(ROOT.glob("docs/*.md")))
        found = re.findall(rb"^%(?:token|define) \w+ (.*)|thimble (?:regex|match|equiv) .*?'(.*?)'",
                           text, re.M)
        return [pattern + b"\n" for pattern in sorted(set(map(b"".join, found)))]
    if target == "automaton":
        return outputs(".fa", "fa", "--show=dfa") + outputs(".fa", "fa", "--format=markdown")
    if target == "console":
        keys = b":symbols\r:code\r:save\r:run\rprog x\r\003:autorun on\r:reset\r:load\r:save\r"
        breaks = b"".join(b":break %d\r" % line for line in range(3, 30, 3))
        steps = b"i\r:step\r:where\rwrite hex(n)\r:next\r:symbols\r:continue\r:list\r:step\r"
        modules = outputs(".prog", "build", "-o", "/dev/stdout")
        return [*(keys + b"\f" + module + b"\0" for module in modules),
                *(breaks + b":run\r" + steps + b"\f" + module + b"\0" for module in modules),
                *(breaks + path.read_bytes() + steps + b"\0" for path in examples(".prog"))]
    if target == "generated":
        return [knobs + b"\f" + text + bytes([choice ^ ord("\n")])
                for knobs in (b"", b"\5\0\0\6\0\0\0\10\372\0\1\2\3\1\0\7\377\10\10\0\2\2\370")
                for choice, text in enumerate(2 * list(GRAMMARS.values()))]
    if target == "jflap":
        return outputs(".fa", "fa", "--show=input", "--format=jff")
    if target == "module":
        modules = [*outputs(".prog", "build", "-o-"), *outputs(".sm", "build", "-o-"),
                   *outputs(".prog", "build", "-o-", "-O2", "--strip")]
        return [module + b"\n" for module in modules]
    if target == "stack_code":
        return outputs(".prog", "compile")
    if target == "tac":
        return outputs(".prog", "compile", "--show=tac")
    if target == "packed":
        texts = outputs(".grammar", "pack") + [path.read_bytes() for path in examples(".tables")]
        return [bytes.fromhex("".join(re.findall(r"^:tables (\w+)$", text.decode(), re.M))) + b"\n"
                for text in texts]
    return []


def seeds(target: str, tool: Path) -> list[bytes]:
    files = examples(*ENDINGS.get(target, [])) + kept(target)
    return [path.read_bytes() for path in files] + derived(target, tool)
