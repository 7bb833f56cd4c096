"""Random stack code with references: against a plain machine where it is sound, and against a plain
type checker where it has been changed. SWEEP=20 in the environment runs 20 times as many."""
import itertools
import random
from collections import Counter

from module_checker import fault_of
from module_runner import BAD_CODE, OK
from module_writer import FORMS, sealed
from phases_support import quick
from prog_model import TooLong
from reference_code import Assembly, Program
from reference_model import Machine, Unforeseen
from test_engines import SWEEP, Trials, built, first_seed


def output_of(program):
    """None if the plain machine cannot tell."""
    try:
        return Machine(program).output
    except (TooLong, Unforeseen, RecursionError):
        return None


def cases(first, count, longest=400):
    """Each is a seed, its program and the output."""
    programs = ((seed, Program(seed)) for seed in itertools.count(first))
    runs = ((seed, program, output_of(program)) for seed, program in programs
            if sum(len(routine.code) for routine in program.routines) <= longest)
    return itertools.islice((run for run in runs if run[2] is not None), count)


def test_every_engine_agrees_with_a_plain_machine(runner):
    trials = Trials(runner)
    longest = 170 if runner.name == "microbit" else 400
    for seed, program, output in cases(first_seed(runner), 12 * SWEEP, longest):
        image = built(program.text(), "sm") if seed % 3 == 0 else Assembly(program, seed).image
        assert trials.check(image, seed).printed == output, program.text()
    trials.check_that_enough_ran()


def test_a_listing_reads_back_and_lists_the_same(tmp_path):
    for seed, program, output in cases(0, 20 * SWEEP):
        (tmp_path / "a.thm").write_bytes(Assembly(program, seed).image)
        listing = quick("compile", "a.thm", "--show=code", cwd=tmp_path).stdout
        assert listing == quick("compile", stdin=program.text()).stdout, seed
        assert quick("build", "a.thm", "-o", "b.thm", cwd=tmp_path).returncode == 0
        for result in quick("run", stdin=listing), quick("run", "b.thm", cwd=tmp_path):
            errors = [line.partition(":")[2] for line in result.stderr.splitlines()[:1]]
            assert result.stdout.splitlines() + errors == output, seed


def test_the_console_assembles_it(console):
    for _, program, output in cases(100, 2 * SWEEP, 130):
        printed = console.paste(f":asm\n{program.text()}.")
        assert printed == output, program.text()


def check_verdict(runner, image, about):
    """Gives whether it is taken, and the checker's fault."""
    fault = fault_of(image)
    runner.take(image)
    reply = runner.load()
    assert reply.status != OK or fault is None, (fault, about)
    return reply, fault


def test_changed_code_is_refused_just_when_it_is_unsafe(host_runner):
    tally = Counter()
    for seed, original, _ in cases(0, 20 * SWEEP, 220):
        for number in range(16):
            program = original.mutated(random.Random(16 * seed + number))
            assembly = Assembly(program, seed)
            reply, fault = check_verdict(host_runner, assembly.image, (seed, number))
            assert reply.status in (OK, BAD_CODE)
            assert reply.status == OK or fault or not assembly.is_regular, (reply, seed, number)
            tally[fault or reply.status] += 1
            if reply.status == OK and (output := output_of(program)) is not None:
                for engine in host_runner.engines:
                    assert host_runner.load(engine).status == OK
                    assert host_runner.run().printed == output, (engine, seed, number)
    assert tally[OK] > 40 and tally[BAD_CODE] < tally[OK] / 4 and len(tally) > 12, tally


def test_changed_bytes_are_never_taken_when_they_are_unsafe(host_runner):
    """These also reach the rows, the signatures, the initial values and the stated depths."""
    tally = Counter()
    host_runner.give_up_after(300)
    for seed, program, _ in cases(0, 8 * SWEEP, 160):
        rng, assembly = random.Random(seed), Assembly(program, seed)
        module, image = assembly.module, assembly.image
        end = len(image) - len(module.imports)
        lines = end - len(module.initial)
        for _ in range(60):
            at = rng.choice([rng.randrange(24, 160), rng.randrange(24, lines // 2),
                             rng.randrange(lines, end)])
            changed = bytearray(image)
            changed[at] = rng.choice([image[at] ^ 1 << rng.randrange(8), rng.randrange(len(FORMS))])
            reply, fault = check_verdict(host_runner, sealed(changed[12:], version=2), (seed, at))
            tally[fault or reply.status] += 1
            if reply.status == OK and host_runner.load(budget=1).status == OK:
                host_runner.run()
    assert tally[OK] > 40 and len(tally) > 15, tally
