"""Native runs against the direct engine's, called from C and paused in every way."""
import pytest

import native_buffer_rules
from buffer_generator import Buffers
from loop_generator import Loops
from native_generator import Source, StackCode
from native_images import Image, module_of, module_with_calls_ahead
from native_rules import CALLS_AHEAD, PROGRAMS, numbered
from test_random_programs import SWEEP

WAYS = ["direct", "native", "steps", "timer", "output"]
FPU_WAYS = [*WAYS, "threaded"]


@pytest.fixture(scope="module", params=["microbit", "mps2-an385"])
def image(request, tmp_path_factory):
    return Image(tmp_path_factory.mktemp("image"), request.param, "pauses.c")


def pauses_of(image, programs, build=module_of, is_random=False, reference=None):
    """How often each way paused each program that fits. All ways must have had the same outcome,
    which is also that of the direct engine on the reference image.

    The moment of a stack overflow differs, and a random program's outcome shows it."""
    modules = [build(image.folder, text) for text in programs.values()]
    lines = image.run(modules)
    ways = FPU_WAYS if reference else WAYS
    pauses = {}
    for (name, text), line, right in zip(programs.items(), lines,
                                         reference.run(modules) if reference else lines):
        if is_random and "overflow" in line + right:
            continue
        runs = dict(zip(ways, (each.split(":") for each in line.split())))
        outcomes = {right.split(":")[0], *(run[0] for run in runs.values())} - {"full"}
        assert len(runs) == len(ways) and len(outcomes) == 1, f"{name}: {line}\n{text}"
        assert outcomes.pop().isdigit(), f"{name}: {line}\n{text}"
        if "full" not in line:
            pauses[name] = {way: int(run[1]) for way, run in runs.items()}
    assert len(lines) == len(programs), lines[-1:]
    return pauses


def batches(generate):
    """Of as many programs as a micro:bit's flash holds."""
    return ({seed: generate(seed) for seed in range(first, first + 40)}
            for first in range(0, 40 * SWEEP, 40))


def test_each_rule_of_the_back_end(image):
    assert pauses_of(image, PROGRAMS).keys() == PROGRAMS.keys()


def test_each_rule_for_buffers(image):
    programs = list(native_buffer_rules.PROGRAMS.items())
    for batch in map(dict, (programs[::2], programs[1::2])):
        assert pauses_of(image, batch).keys() == batch.keys()


def test_functions_that_call_each_other(image):
    assert pauses_of(image, CALLS_AHEAD, module_with_calls_ahead).keys() == CALLS_AHEAD.keys()


def test_random_functions_in_one_group(image):
    """A first function that may call the last makes a group of them all."""
    def grouped(seed):
        text = Source(seed, 4).text.replace("prog", "prog function first() begin ahead_last() end")
        head, main = text.rsplit("\nbegin\n", 1)
        return f"{head}\nfunction last() begin end\nbegin\n{main}"

    for programs in batches(grouped):
        assert len(pauses_of(image, programs, module_with_calls_ahead, is_random=True)) >= 10


@pytest.mark.parametrize("generate", [lambda seed: Source(seed, 6).text,
                                      lambda seed: Loops(seed, 2).program,
                                      lambda seed: StackCode(seed).text,
                                      lambda seed: Buffers(seed).text],
                         ids=["registers", "loops", "stack code", "buffers"])
def test_random_programs_go_on_after_any_pause(image, generate):
    for programs in batches(generate):
        pauses = pauses_of(image, programs, is_random=True).values()
        assert len(pauses) >= 10
        assert all(each["direct"] == each["native"] == 0 for each in pauses)
        assert all(sum(each[way] for each in pauses) >= 10 for way in WAYS[2:])


@pytest.mark.parametrize("text, steps", [
    ("begin for i := 1 to 500 do endfor end", 500),
    ("begin while i < 500 do i := i + 1 endwhile end", 500),
    ("begin while 1 do i := i + 1; if i = 500 then break endif endwhile end", 500),
    ("function f(n) begin if n then f(n - 1) endif end begin f(199) end", 200),
    ("function f() begin end begin for i := 1 to 250 do f() endfor end", 500),
    ("function f0() begin end begin end", 0)])
def test_a_budget_counts_turns_and_calls(image, text, steps):
    assert pauses_of(image, {text: f"prog integer i. {text}"})[text]["steps"] == steps


def test_a_timer_pauses_recursion_that_has_no_loop(image):
    text = "prog function f(n) begin if n then f(n - 1); f(n - 1) endif end begin f(12) end"
    assert pauses_of(image, {text: text})[text]["timer"] >= 10


@pytest.mark.parametrize("machine", ["microbit", "mps2-an385", "mps2-an386"])
def test_memory_of_any_size_is_enough_or_refused(tmp_path, machine):
    programs = ["function f(x) begin return x * 3 + 1 end begin for i := 0 to t[0] + 7 do "
                "t[i] := f(i); s := f(s) + t[i] endfor; t[0] := 0 end",
                f"function f() integer {numbered('v#', 900)}. begin "
                f"return {numbered('v#', 14, '+')} + 1 end begin s := s + f() end",
                "real x, r[8]. real function f(real y) begin return y * 0.5 + x end begin x := 1; "
                "for i := 1 to 7 do r[i] := f(r[i - 1]) - x * 0.3 endfor; "
                "s := trunc(r[7] * 999) end"]
    lines = Image(tmp_path, machine, "tight.c").run(
        [module_of(tmp_path, f"prog integer s, i, t[8]. {text}") for text in programs])
    assert len(lines) == len(programs), lines
    for too_small, right, wrong in (map(int, line.split()) for line in lines):
        assert too_small > 100 and right > 100 and wrong == 0


@pytest.mark.parametrize("machine", ["microbit", "mps2-an386"])
def test_the_firmware_hears_of_all_code_before_it_runs(tmp_path, machine):
    text = ("prog integer i, s. function f(n) begin if n then f(n - 1) endif; return millis() end "
            "begin while 1 do for i := 1 to 30 do s := s * 3 + i endfor; f(2) endwhile end")
    [line] = Image(tmp_path, machine, "caches.c").run([module_of(tmp_path, text)])
    has_run, stale, checks, syncs = map(int, line.split())
    assert has_run and stale == 0 and checks > 100 and syncs > 100
