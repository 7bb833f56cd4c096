"""A module is untrusted input. Each of these has a right CRC, and breaks one rule."""
import random
import subprocess

from module_runner import BAD_CODE, BAD_IMPORT, BAD_MODULE, NO_MEMORY, OK
from module_writer import (BYTES, CONST_BYTES, CONST_WORDS, CONSTANT, FORMS, FUNCTION, LOCAL,
                           NUMBERS, OWN_BYTES, OWN_STRING, OWN_WORDS, STRING, VARIABLE, WORDS,
                           Function, Module, initial_value, sealed)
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
    "is of a newer version than this release reads": [sealed(EMPTY, version=3)],
    "is cut short": [sealed(EMPTY, size=len(EMPTY) + 13), sealed(b"")[:11]],
    "is damaged": [
        sealed(EMPTY, version=0), sealed(b"", size=7) + EMPTY, sealed(b""), sealed(EMPTY[:7]),
        sealed(EMPTY[:12]), sealed(EMPTY)[:-1] + bytes([NUMBERS["halt"]]),
        Module(variables=MOST + 2), Module(counts={"variables": b"\x80" * 5 + b"\0"}),
        Module(counts={"functions": 1}), Module(counts={"arrays": 1}),
        Module(counts={"functions": 2**29}), Module(counts={"arrays": 2**29}),  # times 8 is 0
        Module(counts={"code": 2}), Module(counts={"code": 2**32 - 1}),
        Module(counts={"lines": 1}), Module(counts={"imports": 1}), Module(imports=b"getc()i"),
        Module(imports=b"getc()i\0g"), Module(version=2, counts={"initial": 1}),
        Module(version=2, counts={"initial": 2**32 - 1}),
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
        Module(Function("", moved=-4 * 41), [Function("newline; " * 40 + "end_function")]),
        Module(arrays=[(WORDS, MOST + 1)]), Module(arrays=[(OWN_WORDS, 2**30)]),
        Module(arrays=[(WORDS, 1, 4)]),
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
    "an instruction names what its function lacks": [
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
    "stack underflow: more is popped than was pushed": [
        main("pop"), main("load_int_1; add"), main("add_int 1"), function("return"),
        main("a: for_up_var 0 a", variables=1), main("halt; pop"),
        main("load_int_1; call 0", functions=[Function("end_function", "ii")]),
        main("builtin 0", imports=b"putc(i)i\0")],
    "two paths meet with different stack depths": [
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

# Version 2. The rows of these arrays are their places here, and so are those of the built-ins.
ARRAYS = [(WORDS, 4), (BYTES, 4), (STRING, 4), (CONST_WORDS, 1), (CONST_BYTES, 4), (OWN_STRING, 4)]
SOME_WORDS, SOME_BYTES, A_STRING, A_TABLE, A_TEXT = (f"load_ref_row {row}; " for row in range(5))
BUILTINS = ["len(T)i", "fill(Bi)i", "fill.integers(Ii)i", "readline(S)i", "print(*)i",
            "append(S*)i", "putc(i)i"]
LEN, FILL, FILL_WORDS, READLINE, PRINT, APPEND, PUTC = (f"builtin_long {n}" for n in range(7))
BOUNDS = "load_int_0; load_int_0; "


def text(letters):
    return f"load_text {len(letters)}; bytes {' '.join(map(str, letters.encode()))}; "


def later(code, parameters=None, callee="", **rest):
    """The code is a function's, if it has parameters. Function 0 takes what `callee` says."""
    functions = [Function("end_function", callee)]
    functions += [Function(code + END, parameters)] * (parameters is not None)
    return Module(**dict(
        main="end_function" if parameters is not None else code + END, functions=functions,
        variables=1, arrays=ARRAYS, tables=bytes(4), version=2,
        imports="".join(each + "\0" for each in BUILTINS if "builtin" in code).encode()) | rest)


def starting_with(*records):
    return later("halt", initial=b"".join(records))


LATER_CODE = {
    "the module's tables do not fit its code": [
        *(later("halt", arrays=[(kind, 1, 0)]) for kind in (6, 7, 8, 10, 12, 13, 14, 15)),
        *(later("halt", arrays=[(kind, length, offset)]) for kind, length, offset in [
            (CONST_WORDS, 3, 0), (CONST_BYTES, 9, 0), (CONST_WORDS, 1, 32), (CONST_WORDS, 0, 48),
            (CONST_WORDS, 1, 4), (CONST_WORDS, 1, 8), (CONST_BYTES, 1, 1), (CONST_BYTES, 1, 2),
            (CONST_BYTES, 0, 3), (CONST_WORDS, MOST, 2**28 - 16), (CONST_WORDS, 2**30, 0),
            (CONST_BYTES, 2**32 - 1, 0)]),
        later("halt", arrays=[(STRING, 4), (WORDS, 1, 4)]),
        later("halt", arrays=[(STRING, MOST + 1)]),
        *(later("halt", callee=letters) for letters in
          ("n", "ni", "nn", "nnB", "nX", "nH", "n*", "*", "B", "nBB", "iT", "n\2")),
        Module(functions=[Function("end_function", "n", "B")], version=2),
        starting_with(initial_value(1, b"1", False)),
        starting_with(initial_value(0, bytes(5), False)),
        *(starting_with(initial_value(row, bytes(size))) for row, size in
          [(0, 17), (1, 5), (2, 5), (3, 1), (4, 1), (5, 1), (6, 0), (2**30, 0)]),
        starting_with(initial_value(0, b"1"), initial_value(2, b"12345")),
        starting_with(initial_value(0, b"12")[:-1]), starting_with(b"\1"), starting_with(b"\x80"),
        Module(Function(text("") + "halt" + END, depth=1), version=2),
        Module(functions=[Function("newline; " * 40 + "end_function")]
               + [Function("", moved=-4 * (41 + 2 * n)) for n in (1, 2)], version=2)],
    "the code holds something that is no instruction": [
        Module(f"bytes {NUMBERS['load_text']}"), main("load_text 2"), main("wide load_text -6"),
        Module(f"bytes {NUMBERS['builtin_long']} 0"), later(f"wide builtin_long {2**15} 0"),
        later("load_int_0; wide switch -1")],
    "an instruction names what its function lacks": [
        *(later(f"{BOUNDS}{name}_row {row}", parameters)
          for row in (5, 6) for parameters in (None, "")
          for name in ("load_item", "store_item", "load_ref", "length", "slice")),
        *(later(f"{BOUNDS}{name} {row}") for name, row in [
            ("load_item_byte", 2), ("store_item_byte", 2), ("store_item", 3), ("load_item", 3),
            ("store_item_byte", 4)]),
        *(later(f"{BOUNDS}{op}", "inBnInS") for op in [
            "load_item_passed 0", "load_item_passed 1", "load_item_passed_bytes 2",
            "load_item_passed_string 1", "store_item_passed_bytes 3", "store_item_passed_bytes 5",
            "load_ref_passed_string 3", "length_passed 5", "slice_passed_bytes 5",
            "load_ref_passed 7", "wide load_ref_passed 259", f"wide length_passed {2**20 + 3}",
            "load_local_1", "load_local_2", "store_local_1", "store_local 2", "store_local_6",
            "add_local 2", "a: unless_lt_local 1 a", "a: for_up_local 1 a",
            "a: for_down_local 2 a"]),
        later("load_ref_passed 0"), later("load_ref_passed_bytes 0", callee="nB"),
        later("builtin_long 7 0"), later("res_array 3", ""), later("res_array 2", ""),
        later("res_array 0; res_array 1", "", arrays=[(OWN_STRING, 4), (OWN_WORDS, 1, 4)])],
    "stack underflow: more is popped than was pushed": [
        later("load_int_0; slice_row 0"), later("a: switch 0; goto a"), later(f"{LEN} 2"),
        later(SOME_BYTES + "call 0", callee="inB")],
    "a value or a reference is of the wrong kind": [
        # Forging one.
        later(f"{BOUNDS}{LEN} 2"), later(BOUNDS + "call 0", callee="nT"),
        later(f"{SOME_BYTES}load_int_0; {LEN} 2"), later(f"{SOME_BYTES}halt; depth 2; {LEN} 2"),
        later(f"{BOUNDS}{text('T')}{PRINT} 4"), later(f"{BOUNDS}{text('')}{APPEND} 4"),
        # Keeping one, or changing a half of it.
        *(later(SOME_BYTES + op, "i") for op in [
            "store_0", "store_local_0", "return", "pop", "dup", "swap", "neg", "add", "add_int 1",
            "write", "load_item 0", "store_item 0", "slice_row 0", f"{PUTC} 1", "builtin 6",
            "load_int_0; swap", "load_int_0; store_item 0", "load_int_0; slice_row 0",
            "jmp_false a; a:", "and_then a; a:", "unless_lt_int 0 a; a:", "for_up_var 0 a; a:",
            "switch 0; goto a; a:"]),
        later(SOME_BYTES + "call 0", callee="ii"),
        # Widening one, or writing what is read-only.
        *(later(f"{given}load_int_0; {FILL} 3") for given in
          (SOME_WORDS, A_STRING, A_TEXT, text("a"), BOUNDS + "slice_row 4; ")),
        *(later(f"{given}load_int_0; {FILL_WORDS} 3") for given in
          (SOME_BYTES, A_TABLE, BOUNDS + "slice_row 3; ")),
        *(later(f"{given}{READLINE} 2") for given in
          (SOME_BYTES, A_TEXT, BOUNDS + "slice_row 2; ")),
        later(f"{A_STRING}{LEN} 2"), later(f"{SOME_WORDS}{LEN} 2"),
        *(later(given + "call 0", callee="n" + letter) for given, letters in [
            (SOME_WORDS, "BTKS"), (SOME_BYTES, "IRJQS"), (A_STRING, "BTKI"), (A_TABLE, "IRT"),
            (A_TEXT, "BSJ")] for letter in letters),
        *(later(f"{BOUNDS}store_item_row {row}") for row in (3, 4)),
        *(later(f"{BOUNDS}store_item_passed{way} 0", "n" + letter) for letter, way in
          [("J", ""), ("Q", ""), ("T", "_bytes"), ("K", "_bytes")]),
        later(f"load_ref_passed_bytes 0; load_int_0; {FILL} 3", "nT"),
        later(f"{BOUNDS}slice_passed 0; load_int_0; {FILL_WORDS} 3", "nJ"),
        later(f"{BOUNDS}slice_passed_string 0; {READLINE} 2", "nS"),
        # Two paths with different references, or with one and none.
        later(f"load_int_0; jmp_false b; {A_TEXT}a: {LEN} 2; pop; b: {SOME_BYTES}goto a"),
        later(f"{BOUNDS}dup; jmp_false a; pop; pop; {SOME_BYTES}a: {LEN} 2"),
        later(f"{SOME_BYTES}a: {LEN} 2; dup; goto a"),
        later(f"{SOME_BYTES}goto a; depth 2; a: pop"),
        # A count or a shape that is not true.
        *(later(f"{BOUNDS}{SOME_BYTES}{LEN} {count}") for count in (0, 1, 3)),
        later(SOME_BYTES + "builtin 0"), later(f"{BOUNDS}{PUTC} 2"), later(text("") + "builtin 4"),
        later(f"{BOUNDS}{text('i')}{PRINT} 4"), later(f"{BOUNDS}{text('ii')}{PRINT} 3"),
        later(f"{text('i')}{PRINT} 2"), later(f"{SOME_BYTES}{text('ii')}{PRINT} 4"),
        later(f"{A_STRING}{text('T')}{PRINT} 4"), later(f"{A_STRING}{text('S')}{PRINT} 4"),
        later(f"{SOME_WORDS}{text('I')}{PRINT} 4"), later(f"{BOUNDS}{text(chr(1))}{PRINT} 4"),
        later(f"{A_TEXT}{PRINT} 2"), later(f"{text('')}{LEN} 2; pop; {SOME_BYTES}{PRINT} 2"),
        later(f"{SOME_BYTES}{text('')}{LEN} 2; pop; {PRINT} 2"),
        later(f"{text('T')}{text('')}{LEN} 2; pop; {PRINT} 2"),
        later(f"{text('')}{LEN} 2; pop; {A_TEXT}{PRINT} 2"), later(f"{text('iii')}{PRINT} 2"),
        *(later(f"{text('')}load_int_0; {PRINT} {count}") for count in (2, 3))],
    "a switch needs its gotos after it": [
        later("load_int_0; switch 0"), later("load_int_0; switch 1; goto a; a:"),
        later("load_int_0; dup; switch 0; jmp_false a; a:"),
        later("load_int_0; switch 1; goto a; far goto a; a:"),
        later("load_int_0; switch 2; far goto a; far goto a; goto a; a:"),
        later("load_int_0; switch 1; goto a; depth 0; goto a; a:"),
        later(f"load_int_0; wide switch {MOST}; goto a; a:")],
    "the jump leads outside the code": [
        later("load_int_0; switch 1; goto a; goto a+9; a:"), later(f"goto a+2; a: {text('z')}")],
    "two paths meet with different stack depths": [
        later("a: load_int_0; load_int_0; switch 1; goto b; goto a; b:")],
}

IMPORTS = {
    "'open', which is missing here": b"getc()i\0open(i)i\0",
    "'', which is missing here": b"\0",
    **{f"'{text}', which has another signature here": text.encode() + b"\0" for text in
       ("putc", "putc(", "putc()i", "putc(ii)i", "putc(r)i", "putc(B)i", "putc(i)r", "putc(i]i",
        "putc(i)ii", "len(B)i", "len(ii)i", "fill(Ti)i", "readline(B)i", "print(T)i")},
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
    for message, modules in [*CODE.items(), *LATER_CODE.items()]:
        for module in modules:
            check_refused(runner, module, BAD_CODE, message)
    for cause, imports in IMPORTS.items():
        check_refused(runner, Module(imports=imports), BAD_IMPORT,
                      f"the module needs the built-in {cause}")


def test_what_lies_just_within_the_rules_is_taken(runner):
    """So the modules above are refused for the one rule that each breaks."""
    full = [initial_value(0, b"\1\2\3\4", False), initial_value(0, bytes(16)),
            initial_value(1, b"abcd"), initial_value(2, b"longer"[:4]), initial_value(2, b"ef")]
    shown = f"{SOME_BYTES}load_int_0; length_row 2; slice_row 2; load_var_0; {text('TTx')}"
    for module, output in [
            (later(f"{shown}load_int_0; pop; {PRINT} 7", initial=b"".join(full)), "abcdef4030201"),
            (later("length_row 0; print; halt", arrays=[(CONST_BYTES, 8, 0)]), "8"),
            (later(f"load_int 65; {PUTC} 1; switch 1; far goto a; b: far goto b; a:"), "A"),
            (later(f"{SOME_BYTES}a: load_int_0; jmp_false b; goto a; b: call 0", callee="nK"), ""),
            (later(f"{BOUNDS}{BOUNDS}{text('w?pp')}{PRINT} 6"), "00")]:
        runner.take(bytes(module))
        for engine in runner.engines:
            assert runner.load(engine).status == OK, module
            reply = runner.run()
            assert (reply.status, reply.output) == (OK, output), (engine, module)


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
               (FUNCTION, "i", 0), (VARIABLE, "S", 3), (VARIABLE, "K", 4), (VARIABLE, "Q", 5)]
UNSOUND_NAMES = [
    (FUNCTION, "i", 1), (FUNCTION, "i", 2**28), (FUNCTION, "r", 0), (FUNCTION + LOCAL, "i", 0),
    (3, "i", 0), (CONSTANT, "I", 0), (CONSTANT, "b", 0), (VARIABLE, "x", 0), (VARIABLE, "X", 0),
    (VARIABLE, "i", 2), (VARIABLE, "i", 2**32 - 1), (VARIABLE, "I", 6), (VARIABLE, "I", 2**28),
    (VARIABLE, "I", 1), (VARIABLE, "B", 0), (VARIABLE, "I", 2), (VARIABLE + LOCAL, "I", 0),
    (VARIABLE, "S", 1), (VARIABLE, "B", 3), (VARIABLE, "T", 3), (VARIABLE, "B", 4),
    (VARIABLE, "T", 1), (VARIABLE, "I", 5), (VARIABLE, "T", 5), (VARIABLE, "X", 4),
    (VARIABLE, "I", 2**32 - 1), (VARIABLE, "n", 0), (CONSTANT, "K", 4)]


def with_names(*names):
    return bytes(Module(functions=[Function("res_array 2" + END)], variables=2, names=list(names),
                        arrays=[(WORDS, 1), (BYTES, 9), (OWN_WORDS, 50), (STRING, 4),
                                (CONST_BYTES, 4), (CONST_WORDS, 1)], version=2))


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


def room_for(depth, marks):
    return 4 * (depth + 1 + marks)


def test_the_verdict_is_the_same_in_any_room(host_runner):
    rng = random.Random(1)
    for _ in range(60):
        module, is_sound = tangle(rng)
        host_runner.take(bytes(module))
        for marks in (4, 5, 6, 7, 16, 23, 50, 75, 500):
            reply = host_runner.verify(room_for(50, marks))
            assert reply.status == (OK if is_sound else BAD_CODE), module
    assert host_runner.verify(room_for(50, 4) - 1).status == NO_MEMORY


def test_a_jump_is_checked_at_each_edge_of_the_verifiers_window(host_runner):
    for before in range(36):
        padding = "newline; " * before
        for code in (f"load_int_1; goto a; depth 0; {padding} a:",
                     f"goto a+1; {padding} a: load_int 9",
                     f"{padding} a: load_int_1; {padding} goto a",
                     f"{text('')}goto a; depth 2; {padding} a:",
                     f"{BOUNDS}{padding} a: pop; pop; {padding}{text('')}goto a"):
            host_runner.take(bytes(main(code)))
            assert host_runner.verify(room_for(8, 16)).status == BAD_CODE, code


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
