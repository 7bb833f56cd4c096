"""Random programs with buffers, texts and `case` against the plain evaluator, in every place and
form that a program can run in. SWEEP=20 in the environment runs 20 times as many."""
import random
from itertools import islice

import pytest

from full_programs import host_cases, long_cases, overlaps, programs, shrinking_loops, traps
from module_runner import OK
from phases_support import check_sanitized, outcome, quick
from prog_model import shown
from stack_model import word_of
from terminal import BOARDS, Board
from test_engines import Trials, built, first_seed
from test_optimiser import PASSES
from test_random_programs import SWEEP

LEVELS = ["-O0", "-O1", "-O2"]
FILLER = b"so that jumps must go far " * 3
NEAR_JUMP = 2**15


@pytest.fixture(scope="module")
def cases():
    return host_cases(SWEEP)


# On the host

def check_run(folder, program, evaluation, *words):
    result = quick("run", *words, stdin=program.input, cwd=folder)
    assert outcome(result) == evaluation.output, (words, result.stderr, program.text)
    assert result.returncode == bool(evaluation.error)


def save(folder, name, *words):
    result = quick("compile", *words, cwd=folder)
    assert result.returncode == 0, (words, result.stderr)
    (folder / name).write_text(result.stdout)
    return result.stdout


def test_both_engines_and_every_level(cases, tmp_path):
    for number, (program, evaluation) in enumerate(cases):
        (tmp_path / "a.prog").write_text(program.text)
        some = ",".join(random.Random(number).sample(PASSES, 6))
        for options in (["--engine", "direct"], ["--engine", "interpreter"], ["-O2"],
                        ["-O1"] if number % 2 else ["--passes", some]):
            check_run(tmp_path, program, evaluation, "a.prog", *options)


def test_through_a_module_and_its_stack_code(cases, tmp_path):
    for number, (program, evaluation) in enumerate(cases[::4]):
        (tmp_path / "a.thm").write_bytes(built(program.text, "prog", LEVELS[number % 3]))
        check_run(tmp_path, program, evaluation, "a.thm", "--engine", "direct")
        save(tmp_path, "a.sm", "a.thm")
        check_run(tmp_path, program, evaluation, "a.sm")
        code = save(tmp_path, "b.sm", "a.sm")
        check_run(tmp_path, program, evaluation, "b.sm", "--engine", "direct")
        assert save(tmp_path, "c.sm", "b.sm") == code, program.text


def test_through_three_address_code(cases, tmp_path):
    for number, (program, evaluation) in enumerate(cases[1::2]):
        (tmp_path / "a.prog").write_text(program.text)
        save(tmp_path, "a.tac", "a.prog", "--show", ["tac", "optimized"][number % 2])
        check_run(tmp_path, program, evaluation, "a.tac", LEVELS[number % 3])


def test_the_phases_under_the_sanitizers(cases, tmp_path):
    check_sanitized("optimiser", [program.text for program, _ in cases[::4]], tmp_path)


def test_a_case_that_needs_far_jumps(tmp_path):
    for program, evaluation in long_cases(0, 2 * SWEEP, 900, FILLER):
        (tmp_path / "a.prog").write_text(program.text)
        assert len(built(program.text)) > NEAR_JUMP
        save(tmp_path, "a.sm", "a.prog")
        save(tmp_path, "a.tac", "a.prog", "--show", "tac")
        for words in (["a.prog", "--engine", "direct"], ["a.prog"], ["a.prog", "-O2"], ["a.sm"],
                      ["a.tac"]):
            check_run(tmp_path, program, evaluation, *words)


# At a console

def answers(printed):
    return [line for line in printed if not line.startswith("note: no room")]


def check_pasted(console, cases):
    """Gives how many ran direct for want of room."""
    crowded = 0
    for program, evaluation in cases:
        looks, values = [], []
        for each in program.globals:
            items = evaluation.globals[each.name].items
            is_text = each.kind == "byte" and each.form != "scalar"
            looks.append(f"write hex({each.name})" if is_text else each.name)
            listed = ", ".join(map(shown, items))
            values.append(bytes(items).hex(" ").upper() if is_text else
                          listed if each.form == "scalar" else f"{{{listed}}}")
        printed = console.paste(f":new\n{program.text}{'; '.join(looks)}")
        crowded += answers(printed) != printed
        assert answers(printed) == evaluation.output + values, program.text
    return crowded


@pytest.mark.parametrize("console, engine", [
    (name, engine) for name in BOARDS + ["host"]
    for engine in ["direct", "interpreter"] + ["native"] * (name != "host")], indirect=["console"])
def test_output_errors_and_variables_at_a_console(console, engine):
    seed, is_small = sum((console.banner + engine).encode()) * 10**6, "microbit" in console.banner
    assert console.ask(f":engine {engine}") == []
    chosen = [*programs(seed, 4 * SWEEP, 1800 if is_small else 4000), *traps(seed, 8 * SWEEP),
              *overlaps(seed, 3 * SWEEP),
              *shrinking_loops(seed, (16 if engine == "native" else 3) * SWEEP)]
    assert check_pasted(console, chosen) <= len(chosen) // 4 * is_small


def test_cases_in_an_arena_that_is_nearly_full():
    """Short of room, the compiler packs a case's first arms before it has seen the last label.
    The old program takes more and more room, until the new one no longer fits beside it."""
    nested = (each for each in programs(0, 10**6, 2500) if each[0].text.count("endcase") > 1)
    with Board("microbit") as board:
        board.expect()
        assert board.ask(":engine direct") == []
        for program, evaluation in [*long_cases(0, SWEEP, 50), *islice(nested, 2 * SWEEP)]:
            outcomes = []
            for size in range(4000 + program.seed % 9 * 100, 13000, 900):
                printed = board.paste(f":new\nbyte old[{size}]\n{program.text}")
                outcomes.append(printed == evaluation.output)
                if not outcomes[-1]:
                    assert "out of memory" in printed[0], (size, program.text)
                    break
            assert len(outcomes) > 2 and not outcomes[-1], program.text


# As modules, with pauses by a timer and with a budget

def test_modules_under_every_engine(runner):
    trials, seed = Trials(runner, 1 << 15), first_seed(runner)
    largest = 2000 if runner.name == "microbit" else 3500
    chosen = [*programs(seed, 5 * SWEEP, largest), *traps(seed, 12 * SWEEP),
              *long_cases(seed, SWEEP, 40)]
    for number, (program, evaluation) in enumerate(chosen):
        reply = trials.check(built(program.text, "prog", LEVELS[number % 3]), program.text)
        assert reply.printed == evaluation.output, program.text
        assert (reply.status == OK) == (not evaluation.error)
        for name, variable in evaluation.globals.items():
            assert runner.get(name) == list(map(word_of, variable.items)), (name, program.text)
    trials.check_that_enough_ran()


@pytest.mark.parametrize("runner", ["mps2-an385"], indirect=True)
def test_far_jumps_on_a_board(runner):
    for program, evaluation in long_cases(100, SWEEP, 700, FILLER):
        module = built(program.text)
        assert len(module) > NEAR_JUMP
        runner.take(module)
        for engine in runner.engines:
            assert runner.load(engine, memory=1 << 19).status == OK
            assert runner.run().printed == evaluation.output, (engine, program.text)
