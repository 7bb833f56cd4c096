"""Every interpreter against plain evaluators. SWEEP=20 in the environment runs 20 times as many."""
import os

import pytest

import stack_model
from prog_generator import programs
from prog_model import shown
from terminal import BOARDS, Board, image

SWEEP = int(os.environ.get("SWEEP", "1"))
NO_ROOM = "note: no room for threaded code, so this runs direct"


def check_programs(console, cases, separator=";"):
    """Gives how many ran direct for want of room."""
    crowded = 0
    for program, evaluation in cases:
        names = [f"{name}[{index}]" if size else name
                 for _, name, size in program.globals for index in range(size or 1)]
        values = [shown(item) for each in evaluation.globals.values() for item in each.items]
        printed = console.paste(program.text + separator.join(names))
        crowded += NO_ROOM in printed
        assert [line for line in printed if line != NO_ROOM] == evaluation.output + values, (
            program.text)
    return crowded


@pytest.mark.parametrize("engine, count", [("interpreter", 40), ("direct", 20)])
def test_programs_give_the_evaluators_output_errors_and_variables(console, engine, count):
    first_seed = sum((console.banner + engine).encode()) * 10**6
    assert not any("error" in line for line in console.ask(f":engine {engine}"))
    crowded = check_programs(console, programs(first_seed, count * SWEEP, largest=1800))
    assert crowded <= (4 * SWEEP if "microbit" in console.banner else 0)


@pytest.mark.parametrize("name", BOARDS)
def test_the_minimal_profile_agrees(name):
    with Board(name, image(name, "thimble-min")) as board:
        board.expect()
        assert check_programs(board, programs(0, 10 * SWEEP, largest=300, reals=False), "\r") == 0


def test_printed_stack_code_runs_like_its_source(thimble, tmp_path):
    for program, evaluation in programs(500, 15 * SWEEP, longest_line=4000):
        (tmp_path / "a.sm").write_text(thimble("compile", stdin=program.text).stdout)
        result = thimble("run", "a.sm")
        failed = bool(evaluation.output) and "error" in evaluation.output[-1]
        assert result.stdout.split() == evaluation.output[:len(evaluation.output) - failed]
        assert result.returncode == failed
        assert thimble("compile", "a.sm").stdout == (tmp_path / "a.sm").read_text()


@pytest.mark.parametrize("engine", ["interpreter", "direct"])
def test_stack_code_agrees_with_a_plain_machine(console, engine):
    assert not any("error" in line for line in console.ask(f":engine {engine}"))
    for seed in range(40 * SWEEP):
        code = stack_model.generate(seed)
        text = "".join(f"{name} {operand}\n" for name, operand in code)
        assert console.paste(f":asm\n{text}.") == stack_model.run(code), text
