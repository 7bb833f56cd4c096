"""Generated parsers, built into one program with parser_log.c under ASan and UBSan."""
import subprocess
import sys

from conftest import SANITIZED
from parser_model import Event
from paths import BUILD, ROOT

sys.path.append(str(ROOT / "tests/fuzz"))
from parser_list import write_list  # noqa: E402

LAYOUTS = {"speed": ["--optimize", "speed"], "size": ["--optimize", "size"],
           "code": ["--optimize", "code"], "standalone": ["--optimize", "code", "--standalone"],
           "lalr": ["--method", "lalr"]}
COMPILE = ["gcc", "-std=c11", "-Wall", "-Wextra", "-Wpedantic", "-Wshadow", "-Werror",
           "-fsanitize=address,undefined", "-fno-sanitize-recover=all", f"-I{ROOT}/tests/e2e"]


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
    def __init__(self, folder, layout, grammars, counts_steps=False):
        """Takes each grammar's text by a name for C. Those that gen refuses go into `refused`.
        With `counts_steps`, `steps` is how many basic blocks the parsers ran for the last logs."""
        self.program = folder / "log"
        self.names, self.refused, self.steps = [], {}, 0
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
        write_list(folder, {name: grammars[name] for name in self.names})
        core = [] if layout == "standalone" else [f"-I{ROOT}/core"]
        drivers = BUILD / "sanitized" / ("counted/libdrivers.a" if counts_steps else "libthimble.a")
        subprocess.run([*COMPILE, *core, *["-fsanitize-coverage=trace-pc"] * counts_steps, "all.c",
                        *(BUILD / f"sanitized/tests/e2e/{each}.o"
                          for each in ("parser_log", "parser_log_main")),
                        *[drivers] * len(core), "-o", self.program], cwd=folder, check=True)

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
        self.steps = int(result.stderr)
        return logs[:-1]
