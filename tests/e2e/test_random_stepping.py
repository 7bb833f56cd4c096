"""The debugger on random programs. SWEEP=20 in the environment runs 20 times as many."""
import itertools
import random
import re

from full_programs import programs, traps
from stepping_model import stepped_programs
from terminal import Board
from test_console_modules import build  # noqa: F401
from test_full_programs import answers
from test_random_programs import SWEEP

MOST_STOPS = 40
NATIVE_NOTE = "note: native code does not show its callers; the other engines do"


def first_seed(console):
    return sum(console.banner.encode()) * 10**5


def shown(value):
    return "{" + ", ".join(map(str, value)) + "}" if isinstance(value, list) else str(value)


def ending(program):
    """What follows the program's own output, and then what :where says."""
    if not program.failed_in:
        return [], ["error: there are no calls to list: no run is stopped, or has failed"]
    return [f"{program.failed_in[0].split()[-1]}: error: division by zero"], program.failed_in


def dialogue(program, chance, start, has_text):
    """What to type, and all that must be printed."""
    lines = sorted({point.line for point in program.points})
    breakpoints = {program.first_line, *chance.sample(lines, min(len(lines), chance.randint(0, 7)))}
    typed = [":new", *(f":break {line}" for line in sorted(breakpoints)), start]
    printed = [f"breakpoint at line {line}" for line in sorted(breakpoints)]
    index, written, command = 0, 0, None
    for count in itertools.count():
        if index == len(program.points):
            break
        point = program.points[index]
        printed += program.output[written:point.printed]
        printed.append(f"stopped at line {point.line}, {point.calls[0].split(',')[0]}")
        printed += [f"{point.line:3}  {program.lines[point.line - 1]}"] * has_text
        typed += [":where", "; ".join(point.values)]
        printed += point.calls + [shown(value) for value in point.values.values()]
        command = chance.choice([":step"] * 4 + [":next"] * 2 + [":continue"])
        if count == MOST_STOPS:
            typed.append(":break off")
            command, breakpoints = ":continue", set()
        typed.append(command)
        index, written = program.next_stop(index, command, breakpoints), point.printed
    error, calls = ending(program)
    printed += program.output[written:]
    printed += error or ["the run has ended"] * (command != ":continue")
    return "\n".join([*typed, ":where"]), printed + calls


def test_stops_values_and_calls_agree_with_the_model(console, build):  # noqa: F811
    count = (4 if isinstance(console, Board) else 40) * SWEEP
    largest = 2500 if "microbit" in console.banner else 10**4
    for number, program in enumerate(stepped_programs(first_seed(console), count, largest)):
        has_text = number % 4 != 3
        start = program.text if has_text else build(program.text).strip()
        typed, printed = dialogue(program, random.Random(number), start, has_text)
        assert answers(console.paste(typed)) == printed, typed


def test_where_after_an_error_agrees_with_the_model_under_each_engine(console):
    is_board = isinstance(console, Board)
    largest = 1200 if "microbit" in console.banner else 10**4
    for program in stepped_programs(first_seed(console), (8 if is_board else 60) * SWEEP, largest,
                                    must_fail=True):
        error, calls = ending(program)
        for engine in ["interpreter", "direct"] + ["native"] * is_board:
            printed = console.paste(f":new\n:engine {engine}\n{program.text}\n:where")
            if engine == "native" and printed == answers(printed) and len(calls) > 1:
                calls = [calls[0], NATIVE_NOTE]
            assert answers(printed) == program.output + error + calls, (engine, program.text)


def test_stepping_and_looking_change_no_output(thimble):
    """These have all of Prog, in any layout, so only their output is known."""
    stop_count = 0
    cases = [*programs(0, 25 * SWEEP), *traps(0, 15 * SWEEP)]
    for number, (program, evaluation) in enumerate(cases):
        chance = random.Random(number)
        breakpoints = chance.sample(range(1, len(program.lines) + 1), min(16, len(program.lines)))
        names = re.findall(r"\b[a-z]\b", program.text)
        typed = [*(f":break {line}" for line in breakpoints), program.text.strip()]
        for _ in range(60):
            typed += [f'write "looks ", hex({chance.choice(names)})',
                      chance.choice([":step", ":step", ":next", ":continue"])]
        result = thimble("repl", stdin="\n".join([*typed, ":break off", ":continue", ""]))
        printed = []
        for entry in result.stdout.split("\n> ")[len(breakpoints) + 1:]:
            if not entry.startswith("write \"looks"):
                # A stop may come in the middle of an output line, and then starts a new one.
                entry, stops = re.subn(r"^stopped at line .*\n.*", "", entry, flags=re.M)
                stop_count += stops
                printed += [line for line in entry.split("\n")[1:] if not re.match(
                    r"\. |note: line \d+ has no code|the run has ended|error: no run is", line)]
        assert "".join(printed) == "".join(evaluation.output), program.text
    assert stop_count > 500 * SWEEP
