"""The core's rules, checked on its sources and on its objects for a board."""
import graphlib
import re
import subprocess

import pytest

from paths import BUILD, ROOT
from terminal import BOARDS

RUNS = {"library", "runtime", "module", "base"}
BELOW = {"base": set(), "scan": {"base"}, "parse": {"scan", "base"}, "module": {"base"},
         "runtime": {"module", "base"}, "library": RUNS - {"library"}, "vm": RUNS,
         "thumb": RUNS | {"vm"}, "lang": RUNS | {"vm", "parse", "scan"},
         "console": RUNS | {"lang", "thumb", "vm", "parse", "scan"}}
FREESTANDING = {"stdarg.h", "stdbool.h", "stddef.h", "stdint.h", "limits.h", "string.h"}
LIBRARY = re.compile(r"mem(cpy|move|set|cmp|chr)|str(len|chr|cmp)"
                     r"|__aeabi_\w+|__gnu_thumb1_\w+|__clzsi2")


def objects(board):
    return {f"{path.parent.name}/{path.stem}":
            BUILD / board / "full" / path.relative_to(ROOT).with_suffix(".o")
            for path in ROOT.glob("core/*/*.[cS]")}


def output_of(tool, *arguments):
    return subprocess.check_output([f"arm-none-eabi-{tool}", *arguments], text=True)


def test_includes_point_one_way():
    for path in [*ROOT.glob("core/*/*.[chS]"), ROOT / "core/thimble.h"]:
        layer = path.parent.name
        allowed = BELOW["console"] if layer == "core" else BELOW[layer] | {layer}
        for system, own in re.findall(r'^#include (?:<(.+)>|"(.+)")', path.read_text(), re.M):
            folder = "lang" if own in ("th_lang.h", "th_words.h") else own.split("/")[0]
            assert system in FREESTANDING or folder in allowed, (path, system, own)
    for path in [*ROOT.glob("board/**/*.[ch]"), *ROOT.glob("tools/*/*.[ch]")]:
        barred = ["startup", *([*BELOW, "thimble"] if "board" in path.parts else
                               ["board", "cortex_m"])]
        text = path.read_text().replace('"runtime/devices.h"', "")  # what the drivers fill in
        assert not re.search(f'#include "({"|".join(barred)})[/.]', text), path


def test_only_its_folder_and_its_map_name_a_board():
    for folder in ("core", "tools", "startup", "board/cortex_m"):
        for path in (ROOT / folder).rglob("*.[chS]"):
            assert not any(board in path.read_text() for board in BOARDS), path


@pytest.mark.parametrize("board", BOARDS)
def test_each_layer_links_alone_with_no_mutable_global(board):
    # Naming the target makes nm read the code, and not its LTO form.
    symbols = {name: [line.split()[-2:] for line
                      in output_of("nm", "--target=elf32-littlearm", path).splitlines()]
               for name, path in objects(board).items()}
    home = {symbol: name.split("/")[0] for name in symbols for kind, symbol in symbols[name]
            if kind in "TR"}
    for name in symbols:
        layer = name.split("/")[0]
        for kind, symbol in symbols[name]:
            if kind == "W" and re.fullmatch(r"\w+\.c\.[0-9a-f]{8}", symbol):
                continue  # LTO's anchor for a file's debug information
            assert kind in "TtRrUa", f"{name}: {symbol} is mutable"
            assert kind not in "TR" or symbol.startswith("th_"), f"{name}: {symbol} lacks th_"
            if kind == "U" and not LIBRARY.fullmatch(symbol):
                owner = "lang" if symbol.startswith("th_lang_") else home.get(symbol)
                assert owner in BELOW[layer] | {layer}, f"{name} uses {symbol}"


def test_no_function_calls_itself(tmp_path):
    """At -O0, where no recursion has become a loop. `make size` follows pointers too."""
    sources = list(ROOT.glob("core/*/*.c"))
    calls = {}
    for source in sources:
        subprocess.run(["gcc", "-c", "-fcallgraph-info", f"-I{ROOT}/core", f"-I{BUILD}/generated",
                        source, "-o", tmp_path / "graph.o"], check=True)
        for caller, callee in re.findall(r'sourcename: "(.+?)" targetname: "(.+?)"',
                                         (tmp_path / "graph.ci").read_text()):
            calls.setdefault(caller, set()).add(callee)
    assert len(calls) > len(sources)
    graphlib.TopologicalSorter(calls).prepare()


STRICT = ["gcc", "-std=c11", "-Wall", "-Wextra", "-Wpedantic", "-Wundef", "-Werror",
          "-fsyntax-only", f"-I{ROOT}/core"]


def test_the_core_compiles_without_generated_tables():
    subprocess.run([*STRICT, *ROOT.glob("core/*/*.c")], check=True)


def test_the_api_is_also_cpp(tmp_path):
    """With C linkage: each name that it declares is the same in both languages."""
    source = tmp_path / "user.cpp"
    names = re.findall(r"^(?!static|typedef)[a-z].*?\b(th_\w+)\(", "".join(
        (ROOT / "core" / name).read_text() for name in
        re.findall(r'^#include "(.+?)"', (ROOT / "core/thimble.h").read_text(), re.M)), re.M)
    assert {"th_instance_call", "th_prog_run", "th_threaded_engine"} <= set(names)
    source.write_text('#include "thimble.h"\n' + "".join(
        f"auto *use_{name} = {name};\n" for name in names))
    assembly = subprocess.check_output(
        ["arm-none-eabi-g++", "-std=c++11", *STRICT[2:7], f"-I{ROOT}/core", "-S", "-o-", source],
        text=True)
    assert set(names) <= set(assembly.split())


@pytest.mark.parametrize("switches", [
    "REALS=0", "THREADING=0 MODULES=0 COMMANDS=0", "STACK_CODE=0 TRACING=0",
    "COMMANDS=0 KEPT_SOURCE=0 ARENA_PEAK=0", "LINE_EDITING=0 COMPLETION=0", "DEBUGGER=0",
    "FAST_LOOP=0 DENSE_OPS=0 ARENA_SLACK=0 PAUSING=0 SIGNATURES=0 SESSION_EXPORTS=0 NATIVE=0",
    "MINIMAL COMMANDS MODULES KEPT_SOURCE ARENA_PEAK FORMAT_WIDTHS"])
def test_features_can_be_chosen_apart(switches):
    sources = [path for layer in ("base", "module", "runtime", "lang", "console")
               for path in ROOT.glob(f"core/{layer}/*.c")]
    subprocess.run([*STRICT, f"-I{BUILD}/generated", *(f"-DTH_{each}" for each in switches.split()),
                    *sources], check=True)


def test_a_feature_without_one_that_it_needs_is_refused():
    result = subprocess.run([*STRICT, "-DTH_LINE_EDITING=0", ROOT / "core/base/arena.c"],
                            capture_output=True, text=True)
    assert "TH_COMPLETION needs TH_LINE_EDITING" in result.stderr
