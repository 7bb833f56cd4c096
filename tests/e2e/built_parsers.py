"""Generated parsers, built into one program with parser_log.c under ASan and UBSan."""
import re
import subprocess

from conftest import SANITIZED
from parser_model import Event
from paths import BUILD, ROOT

LAYOUTS = {"speed": ["--optimize", "speed"], "size": ["--optimize", "size"],
           "code": ["--optimize", "code"], "standalone": ["--optimize", "code", "--standalone"],
           "lalr": ["--method", "lalr"]}
COMPILE = ["gcc", "-std=c11", "-Wall", "-Wextra", "-Wpedantic", "-Wshadow", "-Werror",
           "-fsanitize=address,undefined", "-fno-sanitize-recover=all", f"-I{ROOT}/tests/e2e"]


def adapter(name, text):
    """The C that puts a generated parser behind an any_parser."""
    directives = set(re.findall(r"^%(\w+)", text, re.M))
    parts = {"value": (f"ANY_VALUE({name})\n", f".value = {name}_any_value,"),
             "spans": (f"ANY_SPANS({name})\n", f".mark_span = {name}_any_mark_span,"),
             "longest": ("", f".longest_token = {name.upper()}_LONGEST_TOKEN,"),
             "levels": ("", f".levels = {name.upper()}_LEVELS,")}
    chosen = [parts[each] for each in parts if each in directives]
    return (f'#include "{name}.c"\n#include "any_parser.h"\n{"".join(each[0] for each in chosen)}'
            f'ANY_PARSER({name}, {name.upper()}, {" ".join(each[1] for each in chosen)})\n')


def read_event(line):
    kind, name, text, *rest = line.split("\t")
    if rest:
        rest[1:4] = map(int, rest[1:4])
    return Event(kind, name, bytes.fromhex(text), *rest)


class Crash(Exception):
    def __init__(self, number, report):
        super().__init__(report)
        self.number = number  # of the run


class BuiltParsers:
    def __init__(self, folder, layout, grammars):
        """Takes each grammar's text by a name for C. Those that gen refuses go into `refused`."""
        self.program = folder / "log"
        self.names, self.refused = [], {}
        for name, text in grammars.items():
            (folder / f"{name}.grammar").write_text(text)
            result = subprocess.run([BUILD / "sanitized/thimble", "gen", f"{name}.grammar", "-o",
                                     name, *LAYOUTS[layout]], cwd=folder, env=SANITIZED,
                                    capture_output=True, errors="replace")
            assert result.returncode in (0, 2), text + result.stderr
            if result.returncode == 0:
                self.names.append(name)
            else:
                self.refused[name] = result.stderr
        (folder / "all.c").write_text(
            "".join(adapter(name, grammars[name]) for name in self.names)
            + "const any_parser *const all_parsers[] = {"
            + "".join(f"&{name}_any, " for name in self.names) + "NULL};\n")
        core = [] if layout == "standalone" else [f"-I{ROOT}/core"]
        subprocess.run([*COMPILE, *core, "all.c", "-o", self.program,
                        *(BUILD / f"sanitized/tests/e2e/{each}.o"
                          for each in ("parser_log", "parser_log_main")),
                        *[BUILD / "sanitized/libthimble.a"] * len(core)], cwd=folder, check=True)

    def logs(self, runs):
        """The events of each (name, case, splits)."""
        request = b"".join(
            " ".join(map(str, [self.names.index(name), *case[1:], len(case.data), len(splits),
                               *splits])).encode() + b"\n" + case.data
            for name, case, splits in runs)
        result = subprocess.run([self.program], input=request, capture_output=True, env=SANITIZED)
        logs = [[]]
        for line in result.stdout.decode(errors="replace").split("\n")[:-1]:
            logs[-1].append(read_event(line))
            if logs[-1][-1].kind == "end":
                logs.append([])
        if result.returncode != 0:
            raise Crash(len(logs) - 1, f"exit {result.returncode}\n"
                        + result.stderr.decode(errors="replace")[:3000])
        return logs[:-1]
