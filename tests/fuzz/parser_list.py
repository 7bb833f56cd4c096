"""Writes the examples' parsers in each layout, listed in all.c: parser_list.py TOOL FOLDER."""
import re
import subprocess
import sys
from pathlib import Path

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
LAYOUTS = ["code", "speed", "size"]
# Each with a text to start from.
GRAMMARS = {EXAMPLES / "calc.grammar": b"-2^3 * (10 + 4/2)\n- 1",
            EXAMPLES / "json/json.grammar": '{"é": [1.5e3, true, {}],\n "b": null}'.encode(),
            **{path: path.with_suffix(".sample").read_bytes()
               for path in sorted(EXAMPLES.glob("protocols/*.grammar"))}}


def adapter(name: str, grammar: str) -> str:
    directives = re.findall(r"^%(\w+)", grammar, re.M)
    parts = {"value": (f"ANY_VALUE({name})\n", f".value = {name}_any_value,"),
             "spans": (f"ANY_SPANS({name})\n", f".mark_span = {name}_any_mark_span,"),
             "longest": ("", f".longest_token = {name.upper()}_LONGEST_TOKEN,"),
             "levels": ("", f".levels = {name.upper()}_LEVELS,")}
    chosen = [parts[each] for each in parts if each in directives]
    return (f'#include "{name}.c"\n#include "any_parser.h"\n{"".join(each[0] for each in chosen)}'
            f'ANY_PARSER({name}, {name.upper()}, {" ".join(each[1] for each in chosen)})\n')


def write_list(folder: Path, grammars: dict[str, str]) -> None:
    """Takes each grammar's text by the name of its generated files. See any_parser.h."""
    (folder / "all.c").write_text("".join(adapter(*each) for each in grammars.items())
                                  + "const any_parser *const all_parsers[] = {"
                                  + "".join(f"&{name}_any, " for name in grammars) + "NULL};\n")


def main(tool: str, folder: str) -> None:
    grammars = {}
    for path in GRAMMARS:
        for layout in LAYOUTS:
            name = f"{path.stem}_{layout}"
            subprocess.run([tool, "gen", path, "--optimize", layout, "-o", f"{folder}/{name}"],
                           check=True, stdout=subprocess.DEVNULL)
            grammars[name] = path.read_text()
    write_list(Path(folder), grammars)


if __name__ == "__main__":
    main(*sys.argv[1:])
