"""A module is untrusted input. Each of these has a right CRC, and breaks one rule."""
import random
import subprocess

from module_runner import BAD_CODE, BAD_IMPORT, BAD_MODULE, NO_MEMORY, OK
from module_writer import (BYTES, CONSTANT, FORMS, FUNCTION, LOCAL, NUMBERS, OWN_BYTES, OWN_WORDS,
                           VARIABLE, WORDS, Function, Module, sealed)
from paths import BUILD, ROOT

END = "; end_function"
MOST = 2**23 - 1
NOTHING = Function("end_function")
EMPTY = Module().body()


def main(code, **rest):
    return Module(code + END, **rest)


def function(code, arrays=(), **rest):
    return Module(functions=[Function(code + END, **rest)], arrays=list(arrays))


HEADERS = {
    "does not start as a module does": [sealed(EMPTY, mark=b"THm")],
    "is of a newer version than this release reads": [sealed(EMPTY, version=2)],
    "is cut short": [sealed(EMPTY, size=len(EMPTY) + 13), sealed(b"")[:11]],
    "is damaged": [
        sealed(EMPTY, version=0), sealed(b"", size=7) + EMPTY, sealed(b""), sealed(EMPTY[:7]),
        sealed(EMPTY[:12]), sealed(EMPTY)[:-1] + bytes([NUMBERS["halt"]]),
        Module(variables=MOST + 2), Module(counts={"variables": b"\x80" * 5 + b"\0"}),
        Module(counts={"functions": 1}), Module(counts={"arrays": 1}),
        Module(counts={"functions": 2**29}), Module(counts={"arrays": 2**29}),  # times 8 is 0
        Module(counts={"code": 2}), Module(counts={"code": 2**32 - 1}),
        Module(counts={"lines": 1}), Module(counts={"imports": 1}), Module(imports=b"getc()i"),
        Module(imports=b"getc()i\0g"),
        *(Module(Function("end_function", moved=part)) for part in (1, 2, 3))],
}

CODE = {
    "the module's tables do not fit its code": [
        Module(""), Module(Function("end_function", moved=4)),
        Module(Function("end_function", moved=2**31)),
        Module(Function("end_function", locals=1)),
        Module(Function("load_int_1; pop" + END, depth=0)),
        Module(Function("load_int_1; add_int 1; pop" + END, depth=1)),
        *(function("halt", moved=moved) for moved in (1, 2, 3, -4, -8, 2**20)),
        Module(functions=[Function("bytes 105 255; end_function", moved=8)]),
        function("halt", parameters="ib"), function("halt", parameters="I"),
        function("halt", result="b"), function("halt", result="R"),
        Module(Function("end_function", moved=-4), [NOTHING]),
        Module(functions=[NOTHING, Function("end_function", moved=-12)]),
        Module(arrays=[(WORDS, MOST + 1)]), Module(arrays=[(OWN_WORDS, 2**30)]),
        Module(arrays=[(4, 1)]), Module(arrays=[(6, 1)]), Module(arrays=[(WORDS, 1, 4)]),
        Module(arrays=[(WORDS, 2), (BYTES, 1, 4)]), Module(arrays=[(BYTES, 1), (BYTES, 1, 1)]),
        Module(arrays=[(WORDS, MOST)] * 8 + [(WORDS, 8)])],
    "the code holds something that is no instruction": [
        Module("halt"), main(f"bytes {len(FORMS)}"), main("bytes 255"),
        *(Module(f"bytes {NUMBERS[name]}") for name in ("wide", "load_int", "print_text")),
        Module(f"bytes {NUMBERS['load_word']} 0 0 0"), Module(f"bytes {NUMBERS['goto']} 1"),
        Module(f"bytes {NUMBERS['goto']} 0 0"), main(f"bytes {NUMBERS['goto']} 0 0 0 7 0 0 0"),
        Module(f"bytes {NUMBERS['goto']} 0 0 {NUMBERS['far']} 7 0 0"),
        main(f"bytes {NUMBERS['far']}"), main(f"bytes {NUMBERS['wide']} {NUMBERS['wide']} 0 0 0 0"),
        main("wide load_int 1"), main("halt; wide depth 0"), main("print_text 2"),
        main("wide print_text -6"), main(f"wide load_var {MOST + 1}", variables=MOST + 1)],
    "an instruction names what its function does not have": [
        *(main("load_int_1; " + op, variables=2) for op in
          ("load_var_2", "store 2", "wide store 258", "add_var 2", "read 2", "a: for_up_var 2 a")),
        *(function("load_int_1; " + op, parameters="i", locals=1) for op in
          ("load_local_2", "store_local 2", "mul_local 2", "a: for_down_local 2 a")),
        main("load_local_0"), main("builtin 1", imports=b"getc()i\0"), main("call 0"),
        main("call 1", functions=[NOTHING]), main("load_int_1; return"),
        main("load_int_0; load_item 0"), main("load_int_0; load_item 0", arrays=[(BYTES, 4)]),
        main("load_int_0; dup; store_item_byte 0", arrays=[(WORDS, 4)]),
        main("load_int_0; load_item 0", arrays=[(OWN_WORDS, 4)]),
        function("load_int_0; load_item_local 0", [(WORDS, 4)]),
        function("load_int_0; load_item_local 0", [(OWN_WORDS, 4)]),
        function("res_array 0; load_int_0; load_item_local 1", [(OWN_WORDS, 1), (OWN_WORDS, 9)]),
        function("res_array 1; load_int_0; load_item_local 0", [(OWN_WORDS, 9), (OWN_WORDS, 1)]),
        Module(functions=[Function("res_array 0" + END),
                          Function("load_int_0; load_item_local 0" + END)],
               arrays=[(OWN_WORDS, 1)]),
        function("wide res_array 100000"), function("res_array 0", [(WORDS, 1)]),
        main("res_array 0", arrays=[(OWN_WORDS, 1)]),
        function("newline; res_array 0", [(OWN_WORDS, 1)]),
        function("res_array 0", [(OWN_WORDS, 1, 4)]),
        function("res_array 0; res_array 1", [(OWN_BYTES, 5), (OWN_WORDS, 1, 4)]),
        function("res_array 0; res_array 2", [(OWN_WORDS, 1), (OWN_WORDS, 99), (OWN_WORDS, 1, 4)]),
        function("; ".join(f"res_array {n}" for n in range(9)),
                 [(OWN_WORDS, MOST, 4 * MOST * n) for n in range(9)])],
    "stack underflow: the instruction pops more than was pushed": [
        main("pop"), main("load_int_1; add"), main("add_int 1"), function("return"),
        main("a: for_up_var 0 a", variables=1), main("halt; pop"),
        main("load_int_1; call 0", functions=[Function("end_function", "ii")]),
        main("builtin 0", imports=b"putc(i)i\0")],
    "two paths meet with stacks of different depths": [
        main("a: load_int_1; goto a"), main("load_int_1; a: jmp_false a"),
        main("load_int_1; jmp_false a; load_int_1; a: halt"),
        main("load_int_1; and_then a; a: halt"),
        main("load_int_1; dup; jmp_false a; jmp_false a; halt; a: halt"),
        main("goto a; depth 1; a: pop"), main("depth 1; pop"), main("newline; depth 1; pop"),
        main("halt; depth 9; pop"),
        Module("depth 1; pop" + END, [NOTHING])],
    "the jump leads outside the code": [
        main("a: goto a-1"), main("goto a+1; a:"), main("a: far goto a+2000000000"),
        main("a: far goto a-2000000000"), main("a: goto a+2"), main("a: far goto a+3"),
        main("a: load_int 9; pop; goto a+1"), main("goto a+1; a: load_int 9"),
        main("goto a+2; a: print_text 1; bytes 0"), main("goto a; a: depth 0"),
        main("halt; a: depth 0; goto a"), main("goto a+1; a: wide load_var 0", variables=1),
        function("goto a+1; a:"), Module("a: goto a-1" + END, [NOTHING]),
        function("a: res_array 0; goto a", [(OWN_WORDS, 1)])],
    "and_then and or_else jump forward only": [
        main("load_int_1; a: and_then a"), main("load_int_1; a: neg; or_else a")],
}

IMPORTS = {
    "'open', which is missing here": b"getc()i\0open(i)i\0",
    "'', which is missing here": b"\0",
    **{f"'{text}', which has another signature here": text.encode() + b"\0" for text in
       ("putc", "putc(", "putc()i", "putc(ii)i", "putc(r)i", "putc(B)i", "putc(i)r", "putc(i]i",
        "putc(i)ii")},
}


def check_refused(runner, module, status, message):
    runner.take(bytes(module))
    for session in (False, True):
        reply = runner.load(session=session)
        assert (reply.status, reply.message) == (status, message), module


def test_each_is_refused_by_name(runner):
    for cause, modules in HEADERS.items():
        for module in modules:
            check_refused(runner, module, BAD_MODULE, f"the module {cause}")
    for message, modules in CODE.items():
        for module in modules:
            check_refused(runner, module, BAD_CODE, message)
    for cause, imports in IMPORTS.items():
        check_refused(runner, Module(imports=imports), BAD_IMPORT,
                      f"the module needs the built-in {cause}")


def test_imports_have_a_limit(host_runner):
    check_refused(host_runner, Module(imports=bytes(MOST + 1)), BAD_MODULE, "the module is damaged")


def test_a_refusal_has_its_line(host_runner):
    host_runner.take(bytes(main("line 300; newline; line 7; pop; line 9")))
    assert host_runner.load().line == 7


def test_the_largest_needs_do_not_wrap_around(runner):
    own = [(OWN_WORDS, MOST, 4 * MOST * n) for n in range(8)]
    frames = [Function(f"load_int_1; wide store_local {MOST}; call 0" + END, locals=2**24 - 1),
              Function("; ".join(f"res_array {n}" for n in range(8))
                       + "; load_word 8000000; dup; store_item_local 7" + END)]
    for module in (Module(variables=MOST + 1), Module(arrays=[(WORDS, MOST)] * 8 + [(WORDS, 7)]),
                   *(main("call 0", functions=[each], arrays=own) for each in frames)):
        runner.take(bytes(module))
        for engine in runner.engines:
            assert (runner.load(engine).status == NO_MEMORY
                    or runner.run().message == "stack overflow"), (engine, module)


SOUND_NAMES = [(VARIABLE, "b", 1), (VARIABLE, "R", 0), (VARIABLE, "B", 1), (CONSTANT, "r", 99),
               (FUNCTION, "i", 0)]
UNSOUND_NAMES = [
    (FUNCTION, "i", 1), (FUNCTION, "i", 2**28), (FUNCTION, "r", 0), (FUNCTION + LOCAL, "i", 0),
    (3, "i", 0), (CONSTANT, "I", 0), (CONSTANT, "b", 0), (VARIABLE, "x", 0), (VARIABLE, "X", 0),
    (VARIABLE, "i", 2), (VARIABLE, "i", 2**32 - 1), (VARIABLE, "I", 3), (VARIABLE, "I", 2**28),
    (VARIABLE, "I", 1), (VARIABLE, "B", 0), (VARIABLE, "I", 2), (VARIABLE + LOCAL, "I", 0)]


def with_names(*names):
    return bytes(Module(functions=[Function("res_array 2" + END)], variables=2, names=list(names),
                        arrays=[(WORDS, 1), (BYTES, 9), (OWN_WORDS, 50)]))


def test_a_name_leads_only_to_what_the_module_has(host_runner):
    """A player looks at a name when it is asked for, and a session when it loads."""
    entries = [("x", *each) for each in SOUND_NAMES + UNSOUND_NAMES] + [b"\x10i\0x", b"\x08i"]
    for number, entry in enumerate(entries):
        is_sound = number < len(SOUND_NAMES)
        host_runner.take(with_names(entry))
        assert host_runner.load().status == OK
        is_found = host_runner.get("x") is not None or host_runner.call("x").status == OK
        assert is_found == is_sound, entry
        assert host_runner.load(session=True).message == (
            "" if is_sound else "the module's names are damaged"), entry
    for text in ("", "a b", "\x1b[2J", "\x7f", "x" * 65536):
        host_runner.take(with_names((text, VARIABLE, "i", 0)))
        assert host_runner.load(session=True, memory=1 << 20).status == BAD_MODULE


def tangle(rng):
    """Jumps every way, among ops of several sizes. Some have one wrong target."""
    ops, depths, depth = [], [], 0
    for _ in range(50):
        op, change = rng.choice([("load_int_1", 1), ("load_word 5", 1), ("neg", 0), ("pop", -1),
                                 ("jmp_false", -1), ("far jmp_false", -1)][:6 if depth else 2])
        ops.append(op)
        depths.append(depth)
        depth += change
    jumps = [index for index, op in enumerate(ops) if op.endswith("jmp_false")]
    wrong = rng.choice(jumps) if rng.random() < 0.5 else None
    for index in jumps:
        target = rng.choice([n for n in range(len(ops)) if depths[n] == depths[index] - 1])
        ops[index] += f" a{target}"
        if index == wrong:
            ops[index] = rng.choice([
                ops[index].rsplit(" ", 1)[0] + f" a{depths.index(depths[index])}",
                ops[index].rsplit(" ", 1)[0] + f" a{rng.choice(jumps)}+{rng.choice([1, 2])}"])
    code = "; ".join(f"a{index}: {op}" for index, op in enumerate(ops))
    return Module(Function(code + END, depth=50)), wrong is None


def test_the_verdict_is_the_same_in_any_room(host_runner):
    rng = random.Random(1)
    for _ in range(60):
        module, is_sound = tangle(rng)
        host_runner.take(bytes(module))
        for room in (32, 34, 36, 38, 46, 64, 100, 150, 1000):
            assert host_runner.verify(room).status == (OK if is_sound else BAD_CODE), module
    assert host_runner.verify(31).status == NO_MEMORY


def test_a_jump_is_checked_at_each_edge_of_the_verifiers_window(host_runner):
    for before in range(36):
        padding = "newline; " * before
        for code in (f"load_int_1; goto a; depth 0; {padding} a:",
                     f"goto a+1; {padding} a: load_int 9",
                     f"{padding} a: load_int_1; {padding} goto a"):
            host_runner.take(bytes(main(code)))
            assert host_runner.verify(32).status == BAD_CODE, code


PLAYER = """#include <stdio.h>
#include "thimble.h"
#include "script.c"
int main(void) {
    static th_instance script;
    static char memory[512];
    th_instance_init(&script, &(th_instance_config){script_module, script_module_size,
                                                    memory, sizeof memory});
    return printf("%d %s", th_instance_run(&script), script.error.message) < 0;
}"""


def test_a_player_without_reals_refuses_them_by_name(thimble, tmp_path):
    sources = [path for layer in ("base", "module", "runtime", "library")
               for path in ROOT.glob(f"core/{layer}/*.c")]
    compile_c = ["gcc", "-DTH_REALS=0", "-ffunction-sections", "-fdata-sections", f"-I{ROOT}/core",
                 f"-I{BUILD}/generated"]
    subprocess.run([*compile_c, "-c", *sources], cwd=tmp_path, check=True)
    (tmp_path / "player.c").write_text(PLAYER)
    refusal = f"{BAD_CODE} the module needs reals, and this build has none"
    for command, printed in (("write 1 / 2", "0 "), ("write 1.5", refusal), ("read r", refusal),
                             ("write trunc(r)", refusal)):
        (tmp_path / "script.prog").write_text(f"prog real r. begin {command} end")
        assert thimble("build", "script.prog", "--format=c", "-o", "script.c").returncode == 0
        subprocess.run([*compile_c, "player.c", *tmp_path.glob("*.o"), "-Wl,--gc-sections"],
                       cwd=tmp_path, check=True)
        assert subprocess.check_output([tmp_path / "a.out"], text=True) == printed
