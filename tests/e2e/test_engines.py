"""Modules under every engine, with and without pauses, against plain evaluators. SWEEP=20 in the
environment runs 20 times as many."""
import os
import random
import re
import subprocess

import pytest

import stack_model
from call_generator import Tangle
from loop_generator import Loops
from module_runner import NO_MEMORY, OK, PAUSED, Buffer, summed_up
from module_writer import (BYTES, FIRST_FORMS, FORMS, OWN_BYTES, OWN_WORDS, WORDS, Function,
                           Module, sealed)
from native_generator import Source, StackCode
from paths import BUILD
from prog_generator import EDGES, REALS, programs
from prog_model import CloseCall, RunError, TooLong, single
from stack_model import word_of

SWEEP = int(os.environ.get("SWEEP", "1"))
LONGEST_INTERVAL = 900  # between two pauses by the timer, in instructions
MEMORY = 1 << 20


def first_seed(runner):
    return sum(runner.name.encode()) * 10**6


def built(text, form="prog", *options):
    return subprocess.run([BUILD / "thimble", "build", "--from", form, *options, "-o", "-"],
                          input=text.encode(), stdout=subprocess.PIPE, check=True).stdout


class Trials:
    """Runs each module in every way, and holds that all ways agree."""

    def __init__(self, runner, memory=MEMORY):
        self.runner, self.memory = runner, memory
        self.modules = 0
        self.ran = dict.fromkeys(runner.engines, 0)
        self.timed_pauses = dict.fromkeys(runner.engines, 0)

    def check(self, module, about, act=lambda runner: runner.run()):
        """Gives the reply to `act`, and leaves the runner after one."""
        self.runner.take(module)
        self.modules += 1
        plain = stepped = None
        for engine in self.runner.engines:
            replies = [self.attempt(engine, *way, act)
                       for way in ((0, 0), (0, LONGEST_INTERVAL), (1, 0))]
            self.ran[engine] += all(replies)
            self.timed_pauses[engine] += replies[1].pauses if replies[1] else 0
            plain, stepped = plain or replies[0], stepped or replies[2]
            assert replies[0] in (None, plain), (engine, about)
            if engine != "native":
                assert replies[2] in (None, stepped), (engine, about)
            elif replies[2]:  # it counts a loop's turns where they start, and not at the jump back
                assert replies[2].pauses >= stepped.pauses // 2, about
            for reply in filter(None, replies):
                assert reply.printed == plain.printed, (engine, about)
                assert (reply.result, reply.globals) == (plain.result, plain.globals), about
        assert self.attempt("direct", 0, 0, act) == plain
        return plain

    def attempt(self, engine, budget, longest_interval, act):
        """None if the engine's code has no room, which only the micro:bit may lack."""
        self.runner.pause_by_timer(longest_interval)
        status = self.runner.load(engine, budget, self.memory).status
        if status == NO_MEMORY and self.runner.name == "microbit" and engine != "direct":
            return None
        assert status == OK, engine
        return act(self.runner)

    def check_that_enough_ran(self):
        assert all(3 * count >= self.modules for count in self.ran.values()), self.ran
        assert self.runner.name == "host" or all(self.timed_pauses.values()), self.timed_pauses


@pytest.fixture
def trials(runner):
    return Trials(runner)


def check_globals(runner, evaluation, about):
    for name, variable in evaluation.globals.items():
        assert runner.get(name) == list(map(word_of, variable.items)), (name, about)


def test_programs_agree_with_the_evaluator(trials):
    for number, (program, evaluation) in enumerate(programs(first_seed(trials.runner), 16 * SWEEP)):
        reply = trials.check(built(program.text), program.text)
        assert reply.printed == evaluation.output, program.text
        check_globals(trials.runner, evaluation, program.text)
        if number % 4 == 0:  # the optimiser's loops have other shapes
            optimised = built(program.text, "prog", "-O2")
            assert trials.check(optimised, program.text).printed == reply.printed
    trials.check_that_enough_ran()


def test_functions_that_c_calls_agree_with_the_evaluator(trials):
    rng = random.Random(1)
    calls = 0
    for program, evaluation in programs(first_seed(trials.runner) + 10**5, 10 * SWEEP):
        for name, (_, parameters) in list(program.signatures.items())[-1:]:
            arguments = [single(float(rng.choice(REALS))) if kind == "real" else
                         rng.randrange(4) if parameter == "depth" else rng.choice(EDGES)
                         for kind, parameter, _ in parameters]
            evaluation.output, evaluation.steps, result = [], 0, None
            try:
                result = word_of(evaluation.call(name, arguments))
            except RunError as error:
                evaluation.output.append(f"{evaluation.line}: error: {error}")
            except (TooLong, CloseCall):
                continue
            reply = trials.check(built(program.text), program.text,
                                 lambda runner: runner.run() and runner.call(name, *arguments))
            assert reply.printed == evaluation.output, (program.text, name, arguments)
            assert result in (None, reply.result), (program.text, name, arguments)
            check_globals(trials.runner, evaluation, program.text)
            calls += 1
    assert calls >= 3 * SWEEP


def test_stack_code_agrees_with_a_plain_machine(trials):
    for seed in range(first_seed(trials.runner), first_seed(trials.runner) + 12 * SWEEP):
        code = stack_model.generate(seed)
        text = "".join(f"{name} {operand}\n" for name, operand in code)
        assert trials.check(built(text, "sm"), text).printed == stack_model.run(code), text


def test_what_presses_on_the_back_end_agrees_under_every_engine(trials):
    """These have no evaluator. The direct engine, which translates nothing, stands in for one."""
    for seed in range(first_seed(trials.runner), first_seed(trials.runner) + 4 * SWEEP):
        for text, form in ((Source(seed, 4).text, "prog"), (Loops(seed, 2).program, "prog"),
                           (StackCode(seed).text, "sm")):
            trials.check(built(text, form), text)
    trials.check_that_enough_ran()


def test_functions_that_call_each_other_in_any_order(trials):
    for seed in range(first_seed(trials.runner), first_seed(trials.runner) + 12 * SWEEP):
        tangle = Tangle(seed)
        reply = trials.check(bytes(tangle.module), tangle.module)
        assert reply.printed == tangle.output, tangle.module
        engine = trials.runner.engines[seed % len(trials.runner.engines)]
        assert trials.runner.load(engine, session=True).status == OK
        assert trials.runner.run().printed[-len(tangle.output):] == tangle.output, tangle.module
    trials.check_that_enough_ran()


def damaged(module, rng, host_runner):
    """Makes many changes, and keeps each after which it still loads, and ends in little room."""
    host_runner.give_up_after(300)
    for _ in range(40):
        body = bytearray(module[12:])
        at = rng.randrange(len(body))
        body[at] = rng.choice([body[at] ^ 1 << rng.randrange(4), rng.randrange(len(FORMS))])
        host_runner.take(sealed(body, version=module[3]))
        if host_runner.load(budget=1, memory=3000).status == OK:
            reply = host_runner.run()
            if reply.status != PAUSED and reply.message != "stack overflow":
                module = sealed(body, version=module[3])
    return module


@pytest.mark.parametrize("runner", ["mps2-an385", "microbit"], indirect=True)
def test_damaged_code_that_the_verifier_takes_agrees_under_every_engine(trials, host_runner):
    """No fuzzer runs the engines that are written in Thumb, or the code of the back end."""
    for seed in range(first_seed(trials.runner), first_seed(trials.runner) + 2 * SWEEP):
        for module in (bytes(Tangle(seed).module), built(StackCode(seed).text, "sm", "--strip"),
                       built(Source(seed, 3).text, "prog", "--strip")):
            module = damaged(module, random.Random(seed), host_runner)
            trials.check(module, module.hex())


def test_endless_mutual_recursion_overflows_the_stack(runner):
    runner.take(bytes(Module("call 0; end_function", [
        Function("line 1; load_int_1; call 1; end_function"),
        Function("res_array 0; call 0; end_function", "i")], arrays=[(OWN_WORDS, 3)])))
    for engine in runner.engines:
        assert runner.load(engine).status == OK
        assert runner.run().printed == runner.run().printed == ["1: error: stack overflow"]


@pytest.mark.parametrize("runner", ["mps2-an385", "microbit"], indirect=True)
def test_memory_of_any_size_runs_a_module_or_gives_an_error(runner):
    """As tests/unit/test_loading.c, for the code that no sanitizer sees."""
    runner.take(built("prog function sum(n) integer own[2]. begin own[1] := n;\n"
                      "if n then return random(1) + sum(n - 1) + own[1] endif end\n"
                      "begin write sum(150) end"))
    for engine in runner.engines:
        outcomes = {}
        for size in range(0, 12000, 4 if SWEEP > 1 else 68):
            status = runner.load(engine, memory=size).status
            reply = runner.run() if status != NO_MEMORY else None
            outcomes[reply and (reply.output or reply.message)] = size
            if reply and reply.status == OK:
                break
        assert list(outcomes) == [None, "stack overflow", "11325\n"], (engine, outcomes)


@pytest.mark.parametrize("own", ["", "integer own[9]."])
def test_a_deep_expression_has_its_room_in_the_last_call(runner, own):
    """The direct engine's values grow towards its activations, and a word too many harms one."""
    deep = "n + (" * 20 + "n" + ")" * 20
    runner.take(built(f"prog function f(n) {own} begin if n = 1 then return {deep} endif;\n"
                      "return f(n - 1) + 1 end begin write f(5) end"))
    for engine in {"direct", "small"} & set(runner.engines):
        outcomes = []
        for size in range(64, 640, 4):
            if runner.load(engine, memory=size).status == OK:
                reply = runner.run()
                outcomes.append(reply.output or reply.message)
        fitting = outcomes.count("25\n")
        assert 0 < fitting < len(outcomes), engine
        assert outcomes == ["stack overflow"] * (len(outcomes) - fitting) + ["25\n"] * fitting


@pytest.mark.parametrize("item", ["integer", "byte"])
@pytest.mark.parametrize("is_local", [False, True])
def test_each_kind_of_array_ends_where_it_should(trials, item, is_local):
    arrays = f"{item} before[1], row[5], after[1]."
    module = built(f"prog {arrays * (not is_local)}\n"
                   f"function load(i) {arrays * is_local} begin return row[i] end\n"
                   f"function store(i) {arrays * is_local} begin row[i] := 7; return row[4] end\n"
                   "begin end")
    for function, result in (("load", 0), ("store", 7)):
        for index in (-2**31, -1, 4, 5):
            reply = trials.check(module, (function, index),
                                 lambda runner: runner.call(function, index))
            assert (reply.message or reply.result) == (
                result if index == 4 else "index out of range")


def test_a_counter_stops_at_the_ends_of_the_integers(trials):
    loops = ("for i := 2147483646 to 2147483647 do write i endfor; write i;"
             "for i := -2147483647 to -2147483648 step -1 do write i endfor; write i;")
    text = f"prog integer i. function f() integer i. begin {loops} end begin {loops} f() end"
    ends = [2**31 - 2, 2**31 - 1, 2**31 - 1, 1 - 2**31, -2**31, -2**31]
    assert trials.check(built(text), text).printed == list(map(str, ends)) * 2


def test_a_built_in_pauses_with_values_waiting(trials):
    text = "load_int 40; load_int_2; builtin 0; add; store_0; load_var_0; write; end_function"
    reply = trials.check(bytes(Module(text, variables=1, imports=b"pause(i)i\0")), text)
    assert (reply.printed, reply.pauses) == (["42"], 1)


def test_a_jump_back_is_a_step_when_a_short_circuit_leads_to_it(trials):
    text = "load_var_0; and_then test; back: load_int_1; test: jmp_false back; end_function"
    trials.check(bytes(Module(text, variables=1)), text)


def test_a_loop_that_ends_at_a_goto_leaves_its_globals(trials):
    text = ("top: load_var_0; add_int 1; store_0; load_var_0; unless_lt_int 9 out; goto top;"
            "out: goto end; newline; end: load_var_0; write; end_function")
    assert trials.check(bytes(Module(text, variables=1)), text).printed == ["9"]


def test_a_pause_shows_the_globals_as_they_are(runner):
    """An engine may keep them in registers while it runs."""
    runner.take(built("prog integer i, n, row[1].\n"
                      "function add(x) begin n := n + x; row[0] := n end\n"
                      "begin for i := 1 to 4 do add(i); n := 2 * n endfor end"))
    trails = []
    for pauses_at_first_turn in (False, True):
        words, n, item = [], 0, 0
        for i in range(1, 5):
            words += [i, n, item] * (2 if i > 1 or pauses_at_first_turn else 1)
            n, item = 2 * (n + i), n + i
        trails.append(summed_up(words))
    for engine in runner.engines:
        assert runner.load(engine, budget=1).status == OK
        assert runner.run().trail == trails[engine == "native"], engine


def test_the_result_is_that_of_the_last_call_that_ended_well(runner):
    runner.take(built("prog function f(n) begin while n < 0 do n := n + 1 endwhile;\n"
                      "return 60 / n end begin end"))
    for engine in runner.engines:
        for budget in (0, 1):
            assert runner.load(engine, budget).status == OK
            assert [runner.call("f", n).result for n in (5, 0, -2)] == [12] * 3, engine
            assert runner.run().result == 0


def test_wide_numbers_and_far_jumps(trials):
    """Every form of version 1 that `wide` can stand before, most with a number past a byte."""
    own = [(OWN_WORDS, 2), (OWN_BYTES, 2, 8)]
    items = "".join(f"load_int_1; load_half {300 + row}; wide store_item{kind} {row}; load_int_1;"
                    f"wide load_item{kind} {row}; write;" for row, kind in
                    ((256, ""), (257, "_byte"), (258, "_local"), (259, "_local_byte")))
    loops = "".join(
        f"load_int_2; wide {store} 260; load_int {last}; {way}{place}: wide load_{place} 260;"
        f"write; wide far for_{way}_{place} 260 {way}{place}; pop;"
        for store, place in (("store", "var"), ("store_local", "local"))
        for way, last in (("up", 3), ("down", 1)))
    callee = (f"wide res_array 258; wide res_array 259; {items} {loops}"
              "load_int 9; return; end_function")
    code = f"""load_int_0; far jmp_false a; halt; a: load_int_1; far jmp_false y; load_int_0
        far and_then b; load_int_5; b: far or_else c; load_int_6; c: dup; far unless_lt_int 7 z
        write; wide call 0; wide builtin 0; write; wide print_text 258; bytes {"120 " * 257} 10
        far goto y; depth 1; z: halt; depth 0; y: line 4; wide read 260; end_function"""
    assert all(f" {name} " in callee + code for name in FIRST_FORMS if "A" in FORMS[name])
    module = Module(code, [Function(callee, locals=261)], 261, imports=b"abs(i)i\0",
                    arrays=[(BYTES, 0)] * 256 + [(WORDS, 2), (BYTES, 2)] + own)
    assert trials.check(bytes(module), code).printed == [
        "6", "556", "45", "558", "47", *"23212321", "9", "x" * 257, "4: error: end of input"]


@pytest.mark.parametrize("runner", ["host", "mps2-an385"], indirect=True)
def test_a_loop_of_more_bytes_than_a_near_jump_spans(trials):
    text = "wide print_text 32770; bytes " + "0 " * 32770
    code = (f"load_int_2; a: load_var_0; write; far goto b; {text}; b: far for_up_var 0 a; pop;"
            "end_function")
    assert trials.check(bytes(Module(code, variables=1)), "").printed == ["0", "1", "2"]


def test_c_passes_buffers_of_each_kind(trials):
    module = built("""prog
        function mix(n, string t, byte b[], const w[], v[], real r[], string s[]) integer i. begin
          for i := 0 to n do b[i] := t[i] + 1; v[i] := w[i] * 2 endfor;
          r[1] := r[0] / 4; s[0] := 'S'; append(s, t[1:], len(w));
          return len(t) * 100 + len(s)
        end
        begin end""")

    def mix(n, letter="B", capacity=5):
        buffers = (Buffer("T", b"abc"), Buffer(letter, b"....."), Buffer("J", [7, -8, 9, 10]),
                   Buffer("I", [0] * 4), Buffer("R", [1.0, 0.0]), Buffer("S", b"xy", capacity))
        return trials.check(module, n, lambda runner: runner.call("mix", n, *buffers))

    reply = mix(2)
    assert (reply.status, reply.result) == (OK, 305)
    assert [list(map(int, line.split())) for line in reply.printed] == [
        list(b"abc"), list(b"bcd.."), [7, -8, 9, 10], [14, -16, 18, 0],
        [word_of(1.0), word_of(0.25)], list(b"Sybc4")]
    assert mix(3).printed[-1] == "3: error: index out of range"
    assert mix(0, capacity=4).printed[-2:] == [" 83 121", "4: error: string too long"]
    assert mix(0, letter="T").message == "argument 3 is read-only"


@pytest.mark.parametrize("before", [0, 300])
def test_each_way_to_an_array_ends_where_it_should(trials, before):
    """With 300 arrays, cases and bytes of text, the ops are wide."""
    ways = [("", "", "integer a[5].", ""), ("", "", "byte a[5].", ""), ("", "", "string a[9].", ""),
            ("", "", "", "integer a[5]."), ("", "", "", "byte a[5]."), ("", "", "", "string a[9]."),
            ("a[]", "g", "integer g[5].", ""), ("byte a[]", "g", "byte g[5].", ""),
            ("string a[]", "g", "string g[9].", ""),
            ("", "", "const a[] = {0, 1, 2, 3, 4}.", ""),
            ("", "", "const byte a[] = {0, 1, 2, 3, 4}.", "")]
    others = "".join(f"byte other{n}[1]. " for n in range(before))
    cases = "".join(f"when {n} then return {n % 7} " for n in range(before + 6))
    for parameter, argument, declared, own in ways:
        way = parameter + declared + own
        item = "byte" if re.search("byte|string", way) else "integer"
        setting = ('a := "....."; ' * ("string" in way)
                   + "for k := 0 to 4 do a[k] := k endfor;" * ("const" not in way))
        store = "" if "const" in way else "a[i] := 200;"
        module = built(f"""prog {others} {declared}
            function pick(n) begin case n {cases} endcase; return -1 end
            function sum(const {item} v[]) integer k, total. begin
              for k := 0 to len(v) - 1 do total := total * 10 + v[k] endfor; return total end
            function use(what, i, j {"," * bool(parameter)} {parameter}) integer k. {own} begin
              {setting}
              if what = 0 then write len(a), " ", sum(a), " ", sum(a[i:j]), " ", a[j - 1]
              else {store} write a[i], " ", pick({before} + i), " ", pick({before} + j), " ",
                find("{"-" * before}text", "x") endif
            end
            function try(what, i, j) begin use(what, i, j {"," * bool(argument)} {argument}) end
            begin end""")
        trials.runner.take(module)
        for engine in trials.runner.engines:
            if not trials.attempt(engine, 0, 0, lambda runner: True):
                continue
            printed = [trials.runner.call("try", *each).printed[-1].split("error: ")[-1]
                       for each in [(0, 2, 5), (0, 5, 5), (1, 4, 6), (0, 2, 6), (0, 3, 2),
                                    (0, -1, 2), (1, 5, 0), (1, -1, 0)]]
            assert printed == ["5 1234 234 4", "5 1234 0 4",
                               f"{200 if store else 4} {(before + 4) % 7} -1 {before + 2}",
                               *["index out of range"] * 5], (way, engine)


def test_copy_and_fill_at_each_alignment_and_overlap(runner):
    """A Cortex-M has code of its own for them. Plain loops say what they should do."""
    runner.take(built("""prog byte b[96], wanted[96]. integer v[24].
        function start() integer i. begin
          for i := 0 to 95 do b[i] := i; wanted[i] := i endfor end
        function try(count) integer here, there, i, wrong. begin
          for here := 0 to 21 do
            for there := 8 to 12 do
              start(); copy(b[here:], b[there:there + count]);
              for i := 0 to count - 1 do wanted[here + i] := there + i endfor;
              wrong := wrong + (b <> wanted)
            endfor;
            start(); fill(b[here:here + count], 0x1F0);
            for i := 0 to count - 1 do wanted[here + i] := 0xF0 endfor;
            wrong := wrong + (b <> wanted)
          endfor;
          fill(v, 0); fill(v[1:1 + count / 4], -2);
          for i := 0 to 23 do wrong := wrong + (v[i] <> -2 * (i >= 1 and i <= count / 4)) endfor;
          return wrong
        end
        begin end"""))
    assert runner.load("threaded").status == OK
    for count in [*range(20), 31, 32, 33, 35, 36, 47, 48, 63, 64, 68, 74]:
        reply = runner.call("try", count)
        assert (reply.status, reply.result) == (OK, 0), count
