"""The encoder and the listings against the GNU assembler."""
import ctypes
import graphlib
import itertools
import json
import re
import struct
import subprocess

import pytest

from buffer_generator import Buffers
from loop_generator import Loops
from native_generator import Source, StackCode
from paths import BUILD, ROOT
from real_generator import Reals, mixed_stack_code
from test_random_programs import SWEEP

CPUS = ["cortex-m0", "cortex-m3"]
AND, BIC, ORR, ORN, EOR, ADD, SUB, RSB = 0, 1, 2, 3, 4, 8, 13, 14
LSL, LSR, ASR, MUL, SDIV, MOV, MVN, CMP, ADDW = range(16, 25)
NAMES = {AND: "and", BIC: "bic", ORR: "orr", EOR: "eor", ADD: "add", SUB: "sub", RSB: "rsb",
         LSL: "lsl", LSR: "lsr", ASR: "asr", MUL: "mul"}
CONDITIONS = "eq ne hs lo mi pl vs vc hi ls ge lt gt le".split() + [""]
SP, PC, S0 = 13, 15, 16
FPU = "cortex-m4; .fpu fpv4-sp-d16"
REGISTERS = [0, 7, 8, 12]
IMMEDIATES = sorted({sign * (edge + step) % 2**32 for sign in (1, -1) for step in (-1, 0, 1)
                     for edge in [1, 7, 255, 508, 1020, 4095, 65535, 0xFF << 9, 0x81 << 24,
                                  0x00AB00AB, 0xAB00AB00, 0xABABABAB, 2**20, 2**31]})


@pytest.fixture(scope="module")
def encoder(tmp_path_factory):
    library = tmp_path_factory.mktemp("encoder") / "encode.so"
    subprocess.run(["gcc", "-shared", "-fPIC", f"-I{ROOT}/core", *ROOT.glob("core/thumb/encode*.c"),
                    "-o", library], check=True)
    functions = ctypes.CDLL(library)

    def encode(name, *arguments):
        return functions[f"th_encode_{name}"](*map(ctypes.c_uint32, arguments)) % 2**32
    return encode


def assembled(folder, text):
    subprocess.run(["arm-none-eabi-as", "--fatal-warnings", "-o", folder / "a.o"], input=text,
                   text=True, check=True)
    subprocess.run(["arm-none-eabi-objcopy", "-O", "binary", folder / "a.o", folder / "a.bin"],
                   check=True)
    return (folder / "a.bin").read_bytes()


def gnu_encodings(folder, cpu, lines):
    """What the assembler makes of each line that it accepts. Each starts a word of its own."""
    def source(chosen):
        return f".syntax unified; .cpu {cpu}; .thumb; .balign 4\n" + "".join(
            f".org {4 * place}; {line}\n" for place, line in enumerate(chosen)) + ".space 4\n"

    for _ in ("what it can tell at once", "what it can tell after laying out"):
        errors = subprocess.run(["arm-none-eabi-as", "-o", folder / "a.o"], input=source(lines),
                                text=True, capture_output=True).stderr
        refused = {int(number) - 2 for number in re.findall(r":(\d+): (?:Error|Warning)", errors)}
        lines = [line for place, line in enumerate(lines) if place not in refused]
    halves = memoryview(assembled(folder, source(lines))).cast("H")
    return {line: halves[2 * place] << 16 | halves[2 * place + 1] if halves[2 * place] >= 0xE800
            else halves[2 * place] for place, line in enumerate(lines)}


def check(folder, cpu, cases):
    """A case is an encoding and its spellings. It must be the first of the shortest, or 0."""
    cases = list(cases)
    known = gnu_encodings(folder, cpu, list({line for _, lines in cases for line in lines}))
    for encoding, lines in cases:
        accepted = sorted(filter(None, map(known.get, lines)), key=lambda bits: bits > 0xFFFF)
        assert hex(encoding) == hex((accepted + [0])[0]), lines
    assert sum(encoding != 0 for encoding, _ in cases) >= 10


@pytest.mark.parametrize("cpu", CPUS)
def test_operations_on_registers(encoder, tmp_path, cpu):
    def cases():
        thumb2 = cpu == "cortex-m3"
        for d, n, m in itertools.product(REGISTERS, repeat=3):
            for operation, name in NAMES.items():
                in_place = [f"{name}s r{d}, r{m}"] * (d == n)
                lines = {ADD: [f"adds r{d}, r{n}, r{m}"] + [f"add r{d}, r{m}"] * (d == n),
                         SUB: [f"subs r{d}, r{n}, r{m}"],
                         MUL: in_place + [f"mul.w r{d}, r{n}, r{m}"]}.get(
                    operation, in_place + [f"{name}s.w r{d}, r{n}, r{m}"])
                yield encoder("registers", thumb2, operation, d, n, m), lines
            yield encoder("registers", thumb2, SDIV, d, n, m), [f"sdiv r{d}, r{n}, r{m}"]
            yield encoder("registers", thumb2, MVN, d, n, m), [f"mvns r{d}, r{m}"]
            yield encoder("registers", thumb2, CMP, d, n, m), [f"cmp r{n}, r{m}"]
    check(tmp_path, cpu, cases())


def immediate_spellings(operation, d, n, value):
    if operation in (ADD, SUB, ADDW):
        subtracts = (operation == SUB) != (value >= 2**31)
        name, size = "sub" if subtracts else "add", min(value, 2**32 - value)
        operands = f"r{d}, r{n}, #{size}"
        quiet = [f"{name}w {operands}"]
        return quiet if operation == ADDW else [f"{name}s {operands}"] + quiet
    if operation == MOV:
        return [f"movs r{d}, #{value}", f"movw r{d}, #{value}"]
    if operation == CMP:
        return [f"cmp r{n}, #{value}"]
    masks = {0xFF: [f"uxtb.n r{d}, r{n}"], 0xFFFF: [f"uxth.n r{d}, r{n}"]}.get(value, [])
    masks += [f"ubfx r{d}, r{n}, #0, #{value.bit_length()}"] * (value & value + 1 == 0)
    return [f"{NAMES[operation]}s r{d}, r{n}, #{value}"] + masks * (operation == AND)


@pytest.mark.parametrize("cpu", CPUS)
def test_immediates(encoder, tmp_path, cpu):
    pairs = [(0, 0), (7, 7), (0, 7), (7, 8), (8, 0), (12, 12)]
    operations = [AND, ORR, EOR, ADD, SUB, RSB, MOV, CMP, ADDW]
    operands = [*itertools.product(operations, pairs, IMMEDIATES),
                *itertools.product([LSL, LSR, ASR], pairs, [1, 3, 4, 31])]
    check(tmp_path, cpu, ((encoder("immediate", cpu == "cortex-m3", operation, d, n, value),
                           immediate_spellings(operation, d, n, value))
                          for operation, (d, n), value in operands))


def test_shifted_operands_and_accumulation(encoder, tmp_path):
    def cases():
        for d, n, m in itertools.product([0, 12], [1, 11], [2, 10]):
            for operation, shift, amount in itertools.product(
                    [AND, ORR, EOR, ADD, SUB, RSB], [LSL, LSR, ASR], [1, 3, 4, 31]):
                yield (encoder("shifted", operation, d, n, m, shift, amount),
                       [f"{NAMES[operation]}s r{d}, r{n}, r{m}, {NAMES[shift]} #{amount}"])
            for subtracts, name in enumerate(["mla", "mls"]):
                yield (encoder("accumulate", subtracts, d, n, m, 12 - d),
                       [f"{name} r{d}, r{n}, r{m}, r{12 - d}"])
    check(tmp_path, "cortex-m3", cases())


@pytest.mark.parametrize("cpu", CPUS)
def test_loads_and_stores(encoder, tmp_path, cpu):
    def cases():
        thumb2 = cpu == "cortex-m3"
        for (access, name), t, n in itertools.product(enumerate(["str", "ldr", "strb", "ldrb"]),
                                                      REGISTERS, REGISTERS + [SP]):
            odd = [31, 4095] * (access > 1)
            for offset in [0, 4, 28, 32, 124, 128, 1020, 1024, 4092, 4096, *odd]:
                yield (encoder("access", thumb2, access, t, n, offset),
                       [f"{name} r{t}, [r{n}, #{offset}]"])
            for m, shift in itertools.product(REGISTERS, [0, 2]):
                yield (encoder("indexed", thumb2, access, t, n, m, shift),
                       [f"{name} r{t}, [r{n}, r{m}{', lsl #2' * (shift != 0)}]"])
        for n, registers in itertools.product([7, 11], [[0], [6], [8], [12], range(7), [6, 8]]):
            bits, names = sum(1 << each for each in registers), [f"r{each}" for each in registers]
            listed, is_single = f"r{n}!, {{{', '.join(names)}}}", len(names) == 1
            yield (encoder("pop", thumb2, n, bits),
                   [f"ldmia.n {listed}",
                    f"ldr.w {names[0]}, [r{n}], #4" if is_single else f"ldmia.w {listed}"])
            if thumb2:
                yield (encoder("push", n, bits),
                       [f"str.w {names[0]}, [r{n}, #-4]!" if is_single else f"stmdb {listed}"])
    check(tmp_path, cpu, cases())


def test_branches_and_literals(encoder, tmp_path):
    def cases():
        edges = [sign * 2**bits + step + 4 for sign in (1, -1) for step in (-2, 0, 2)
                 for bits in (2, 8, 11, 12, 17, 18, 19, 20, 22, 23)]
        for distance in edges + [2**24 + 2, 4 - 2**24]:
            yield encoder("call", distance), [f"bl .+({distance})"]
            for (condition, name), (size, suffix) in itertools.product(enumerate(CONDITIONS),
                                                                       [(2, "n"), (4, "w")]):
                yield (encoder("branch", size, condition, distance),
                       [f"b{name}.{suffix} .+({distance})"])
        for t, offset in itertools.product(REGISTERS, [0, 4, 1020, 1024, 4092, 4096]):
            yield encoder("literal", 2, t, offset + 4), [f"ldr.n r{t}, .+{offset + 4}"]
            yield encoder("literal", 4, t, offset + 4), [f"ldr.w r{t}, .+{offset + 4}"]
    check(tmp_path, "cortex-m3", cases())


def test_the_operations_of_the_fpu(encoder, tmp_path):
    of_two = "vadd vsub vmul vdiv vmla vmls vnmls".split()
    of_one = "vmov.f32 vabs.f32 vneg.f32 vsqrt.f32 vcvt.f32.s32 vcvt.s32.f32 vcmp.f32".split()

    def cases():
        for d, n, m in itertools.product([0, 1, 14, 31], repeat=3):
            lines = [*(f"{name}.f32 s{d}, s{n}, s{m}" for name in of_two),
                     *(f"{name} s{d}, s{m}" for name in of_one), f"vcmp.f32 s{d}, #0"]
            for operation, line in enumerate(lines):
                yield encoder("real", operation, S0 + d, S0 + n, S0 + m), [line]
        for s, r in itertools.product([0, 1, 14, 31], REGISTERS):
            yield encoder("real_move", S0 + s, r), [f"vmov s{s}, r{r}"]
            yield encoder("real_move", r, S0 + s), [f"vmov r{r}, s{s}"]
        for top, rest in itertools.product([*range(0x790, 0x860), 0, 0xFF0], [0, 1 << 18]):
            for bits in (top << 19 | rest, 1 << 31 | top << 19 | rest):
                [value] = struct.unpack("<f", struct.pack("<I", bits))
                yield (encoder("real_immediate", S0 + top % 32, bits),
                       [f"vmov.f32 s{top % 32}, #{value:.12e}"] * (0 < abs(value) < 99))
    check(tmp_path, FPU, cases())


def test_the_loads_and_stores_of_the_fpu(encoder, tmp_path):
    def cases():
        for loads, s, n in itertools.product([0, 1], [0, 1, 14, 31], [0, 7, 11, 12]):
            for offset in [-1024, -1020, -4, 0, 4, 1020, 1024]:
                yield (encoder("real_access", loads, S0 + s, n, offset),
                       [f"{'vldr' if loads else 'vstr'} s{s}, [r{n}, #{offset}]"])
            for goes_down, last in itertools.product([0, 1], {s, 31}):
                name = ("vldm" if loads else "vstm") + ("db" if goes_down else "ia")
                listed = f"s{s}" + f"-s{last}" * (last != s)
                yield (encoder("real_block", loads, goes_down, n, S0 + s, last - s + 1),
                       [f"{name} r{n}!, {{{listed}}}"])
        for offset in [0, 4, 1020]:
            yield encoder("real_access", 1, S0 + 5, PC, offset), [f"vldr s5, .+{offset + 4}"]
    check(tmp_path, FPU, cases())


def check_listing(thimble, folder, cpu, name, text, *options):
    (folder / name).write_text(text)
    result = thimble("compile", name, "--show=thumb", "--format=json", "--cpu", cpu, *options)
    listing = json.loads(result.stdout)["thumb"]
    assert ".inst" not in listing["assembly"], text
    code = bytes.fromhex(listing["bytes"])
    assert assembled(folder, listing["assembly"])[:len(code)] == code, text
    return listing["assembly"]


@pytest.mark.parametrize("cpu", CPUS)
def test_listings_assemble_to_the_bytes_that_a_board_runs(thimble, tmp_path, cpu):
    for seed in range(2 * SWEEP):
        check_listing(thimble, tmp_path, cpu, "a.prog", Source(seed, 14).text, f"-O{seed % 2 * 2}")
        check_listing(thimble, tmp_path, cpu, "a.sm", StackCode(seed).text)
        check_listing(thimble, tmp_path, cpu, "a.prog", Loops(seed).program)
        check_listing(thimble, tmp_path, cpu, "a.prog", Buffers(seed, 8).text, f"-O{seed % 2 * 2}")


def test_listings_for_an_fpu_assemble_too_and_fuse_nothing(thimble, tmp_path):
    mnemonics = set()
    for seed in range(8 * SWEEP):
        for name, text in ("a.prog", Reals(seed).text), ("a.sm", mixed_stack_code(seed)):
            assembly = check_listing(thimble, tmp_path, "cortex-m4f", name, text)
            mnemonics |= set(re.findall(r"(?m)^ +(v\w+)", assembly))
    assert mnemonics == set("vadd vsub vmul vdiv vmla vmls vnmls vmov vabs vneg vsqrt vcvt vcmp "
                            "vmrs vldr vstr vldmia vldmdb vstmia vstmdb".split())


def test_reals_live_in_the_registers_of_the_fpu(thimble, tmp_path):
    code = code_of_f(thimble, tmp_path, "cortex-m4f",
                     "real function f(const real a[], real gain) integer i. real sum. begin "
                     "for i := 0 to len(a) - 1 do sum := sum + a[i] * (gain * 0.1) endfor; "
                     "return sqrt(sum) end")
    assert re.search(r"@   s\d +sum\n", code) and "@ 0.1\n" in code and "blx" not in code
    assert re.search(r":\n +vldmia .*\n +vmla.f32 .*\n +adds .*\n +cmp .*\n +ble", code), code


def test_a_firmwares_own_sqrt_is_called(thimble, tmp_path):
    (tmp_path / "imports").write_text("real function sqrt(real x).\n")
    code = code_of_f(thimble, tmp_path, "cortex-m4f", "real function f(real x) begin "
                     "return sqrt(x) end", "--imports", "imports")
    assert "the built-in sqrt" in code and "vsqrt" not in code


@pytest.mark.parametrize("name, text, wanted", [
    ("a.prog", "prog integer r0, t[9]. function pc(x) begin return x * x end\nbegin\n"
     "  while r0 < 9 do t[r0] := pc(r0); r0 := r0 + 1 endwhile // \\ @ */ é\nend",
     [r"@ function pc\n@   r3  x\n", r"@   r\d  r0\n", r"@   r\d  the address of t\n",
      r"@ line 3: while r0 < 9 .* é\n", "index out of range, line 3"]),
    ("a.prog", 'prog const K[] = {1, 2}. string s[4]. function later(v[]) forward.\n'
     'function early(t[]) begin return later(t) end\n'
     'function later(v[]) integer i. string own[2]. begin for i := 0 to len(v) - 1 do\n'
     'v[i] := K[v[i]] + s[i] + own[i] endfor end begin end',
     [r"@ function later\n(@   .*\n)+(.*\n)*@ function early\n", r"@   r\d+ +the address of v\n",
      r"@   r\d+ +the length of v\n", "the address of K", "the address of s", "the address of own",
      "index out of range, line 4"]),
    ("a.tac", "i = 0\nL1: i = i + 1\nif i < 10 goto L1\n",
     [r"@   r3  i\n", r"@ line 2: L1: i = i"]),
    ("a.sm", "res 1\nload_var 0\nload_int 1\nadd\nstore 0\ngoto 2\n",
     [r"@   r3  variable 0\n", r"@ line 4: add\n\.L\d:\n +adds +r3, #1"])])
def test_listings_show_lines_and_registers(thimble, tmp_path, name, text, wanted):
    assembly = check_listing(thimble, tmp_path, "cortex-m3", name, text)
    assert thimble("compile", name, "--show", "thumb").stdout == assembly
    assert all(re.search(pattern, assembly) for pattern in wanted), assembly


def code_of_f(thimble, folder, cpu, text, *options):
    """The listing of the function f, up to its last instruction."""
    assembly = check_listing(thimble, folder, cpu, "a.prog", f"prog {text} begin end", *options)
    return re.search(r"(?s)@ function f\n.*?\n\n", assembly)[0]


UNCHECKED_LOOPS = [
    ("a[]", "for i := 0 to len(a) - 1 do a[i] := a[i] + i endfor"),
    ("const byte a[]", "for i := len(a) - 1 to 0 step -1 do sum := sum + a[i] endfor"),
    ("string a",
     "for i := 1 to len(a) - 1 do if a[i - 1] = 0 then continue endif; write a[i] endfor"),
    ("string a[]", "for i := 0 to len(a) - 1 do a[i] := far(a[i]); append(own, char(i)) endfor"),
    ("", "for i := 0 to len(line) - 1 do append(copy, char(line[i])); cut(copy) endfor"),
    ("", "for g := 0 to len(own) - 1 do cut(line); sum := sum + own[g] endfor"),
    ("byte a[]", "for i := 0 to len(a) - 1 do for j := 1 to 8 do sum := sum * a[i] endfor; "
                 "case a[i] when 0 then break when 1, 3 then when 2 then return endcase endfor"),
    ("a[]",
     "for i := 0 to len(a) - 2 do for j := i + 1 to len(a) - 1 do a[j] := a[i] endfor endfor"),
    ("const a[]", "for i := 0 to len(a) - 1 do sum := sum + at(a, i) endfor")]


@pytest.mark.parametrize("level", ["-O0", "-O2"])
@pytest.mark.parametrize("cpu", CPUS)
def test_a_loop_up_to_a_length_has_no_check(thimble, tmp_path, cpu, level):
    """Nor a guard or a second copy. One turn more needs a check, which shows that one is seen."""
    helpers = ("integer g, sum. string line[9], copy[9]. function far(n) integer own[1]. begin end "
               'function cut(string s[]) begin s := "" end '
               "function at(const a[], n) begin return a[n] end ")
    for parameter, loop in UNCHECKED_LOOPS:
        text = f"{helpers}function f({parameter}) integer i, j. string own[9]. begin {loop} end"
        code = code_of_f(thimble, tmp_path, cpu, text, level)
        assert "index out of range" not in code, code
        assert not re.search(r"\bb(hs|hi|ls|lo)\b.*\n(?!.*(tbh|lsls))", code), code
        longer = re.sub(r"(len\(\w+\)) - 1", r"\1", text)
        assert "index out of range" in code_of_f(thimble, tmp_path, cpu, longer, level)


@pytest.mark.parametrize("cpu", CPUS)
def test_a_dense_case_is_one_table(thimble, tmp_path, cpu):
    arms = " ".join(f"when {n} then return {n * n}" for n in range(3, 303))
    code = code_of_f(thimble, tmp_path, cpu, f"function f(n) begin case n {arms} endcase end")
    assert (code.count(".hword"), code.count("cmp")) == (300, 1)


def test_the_files_of_the_back_end_call_one_way():
    symbols = {path.stem: [line.split()[-2:] for line in subprocess.check_output(
        ["nm", BUILD / f"host/core/thumb/{path.stem}.o"], text=True).splitlines()]
        for path in ROOT.glob("core/thumb/*.c")}
    homes = {name: file for file in symbols for kind, name in symbols[file] if kind == "T"}
    uses = {file: {homes[name] for kind, name in symbols[file] if kind == "U" and name in homes}
            for file in symbols}
    assert "select" in uses["regions"]
    graphlib.TopologicalSorter(uses).prepare()
