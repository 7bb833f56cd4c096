"""A program for each rule that keeps native code safe or right, which goes wrong without it."""

# `any` hides a value from the back end: a function with an array is never inlined.
PRELUDE = """prog integer i, j, k, x, y, s, before[8], t[8], after[8]. byte b[8].
function any(v) integer own[1]. begin return v end
"""


def numbered(pattern, count, separator=", "):
    return separator.join(pattern.replace("#", str(n)) for n in range(count))


def nested(pattern, count, innermost):
    """`pattern` within itself, in place of its @."""
    for n in range(count):
        innermost = pattern.replace("#", str(n)).replace("@", innermost)
    return innermost


MAIN_BLOCKS = {
    "an index one too high": "x := min(max(any(8), 0), 8); t[x] := 1",
    "an index one too low": "x := min(max(any(-1), -1), 7); t[x] := 1",
    "a constant index past the end": "x := 8; t[x] := 1",
    "a constant index below 0": "x := -1; t[x] := 1",
    "a byte can be 255": "b[1] := 255; t[b[any(1)] / 31] := 1",
    "a checked index is known no better than its array": "x := any(7); t[x] := 1; t[x + 1] := 2",
    "an index's register outlasts its item": "for i := 0 to 6 do s := s * 3 + b[i + 1] + t[i + 1] "
                                             "+ i endfor",
    "a truth value can be 1": "t[7 + (any(1) > 0)] := 1",
    "a divisor that may be 0": "x := any(0) & 3; write 6 / x",
    "a divisor that may be 0 from below": "x := min(any(0), 0); write 6 % x",
    "a negative dividend": "x := any(-7); write x / 2, x % 4, x / 8",
    "a long shift": "x := any(33); write 1 << x, -256 >> x, min(max(x, 0), 32) << (x & 32)",
    "a store replaces a fact": "x := 1; x := any(9); t[x] := 1",
    "a label forgets facts": "x := any(9); if any(0) then x := 1 endif; t[x] := 1",
    "a failed test teaches the opposite": "x := any(8) & 15; if x > 8 then x := 0 else t[x] := 1 "
                                          "endif",
    "a step forgets facts": "for j := 0 to 0 do for i := 0 to 7 do if s then i := 0 endif; "
                            "t[i] := 1 endfor; t[i] := 1 endfor",
    "an index that is kept in a variable": "for i := 0 to 6 do x := i + 1; s := t[x] + s * 3 + x "
                                           "endfor",
    "a counter reaches its limit": "for i := 0 to 8 do t[i] := 1 endfor",
    "a counter comes down to its limit": "for i := 7 to -1 step -1 do t[i] := 1 endfor",
    "a counter that is stored to": "for i := 0 to 7 do if s then i := 9 endif; s := 1; "
                                   "t[i] := 1 endfor",
    "a counter that an inner loop steps": "for i := 0 to 3 do for i := 0 to 7 do s := s + 1 "
                                          "endfor; t[i] := 1 endfor",
    "a counter that would wrap": "for i := any(2147483646) to any(2147483647) do s := s + 1; "
                                 "if s > 9 then break endif endfor",
    "a guard at the last turn": "k := any(1); for i := 0 to any(7) do t[i + k] := 1 endfor",
    "a guard at the first turn": "k := any(1); for i := 0 to any(7) do t[i - k] := 1 endfor",
    "a guard on a falling index": "k := any(8); for i := 0 to any(7) do t[k - i] := 1 endfor",
    "a guard whose factor wraps": "k := any(1073741824); for i := 0 to any(4) do "
                                  "t[i * k + 1] := 1 endfor",
    "a guard whose turns wrap": "k := any(16384); for i := 0 to any(262144) do "
                                "t[i * k + 1] := 1 endfor",
    "a guard whose shift wraps": "k := any(31) & 31; for i := 0 to any(2) do "
                                 "t[(i << k) + 1] := 1 endfor",
    "a guard with two factors": "k := any(16384); for i := 0 to any(16) do t[i * k * k + 1] := 1 "
                                "endfor",
    "a guard with a long factor": "k := any(1); y := any(1073741823); for i := 0 to any(4) do "
                                  f"{numbered('s := s xor (x + #)', 4, '; ')}; "
                                  "t[i * (k + y) + 1] := 1 endfor",
    "an index that is no line": "k := any(6); for i := 0 to k do t[(k - i) * i] := 1 endfor",
    "an index that is masked": "k := any(9); for i := 0 to any(16) do t[i & k] := 1 endfor",
    "a guard for two arrays": "for i := 0 to any(7) do t[i] := 1; short[i] := 1 endfor",
    "an offset that moves": "k := any(0); for i := 0 to 3 do t[i + k] := 1; k := k + 3 endfor",
    "an offset that a callee moves": "k := any(0); for i := 0 to 3 do t[i + k] := 1; bump() endfor",
    "a division that is never reached": "k := any(0); for i := 1 to 3 do if k then s := 6 / k "
                                        "endif endfor",
    "a value where paths meet": "k := any(0); y := any(5); for i := 0 to 3 do "
                                "s := s * 7 + ((i or k) + y) endfor",
    "a callee changes a counter": "for k := 0 to 7 do bump_far(); t[k] := 1 endfor",
    "a callee changes a fact": "k := 6; bump(); t[k] := 1",
    "a callee two calls down": "for i := 0 to 3 do k := 6; bump_far(); t[k] := 1 endfor",
    "a value waits while its variable changes": "k := any(1); write k + bump() + k",
    "a value waits while an inlined call changes it": "for i := 1 to 2 do write k + bump() endfor",
    "an argument that the callee changes": "for i := 1 to 2 do write bump_and_give(k) endfor",
    "an inlined result is an argument": "for i := 1 to 3 do s := s + mix(maybe(i), k) endfor",
    "a global that loses its place among the candidates":
        f"x := 5; {numbered('s := s + many# * many#', 30, '; ')}; "
        "for i := 0 to 9 do s := s + x endfor",
    "an argument waits while a far slot is filled":
        "x := any(3); write " + nested("x - (@)", 24, "x * 2 + (x * 3 + x * 5 / 7)")
        + f"; for i := 0 to 2 do {numbered('many# := many# + i', 9, '; ')} endfor",
    "a parameter that is changed": "for i := 1 to 3 do s := s + twice(i) + twice(4) endfor",
    "an inlined local starts at 0": "for i := 1 to 3 do s := s + maybe(i) endfor",
    "an error in an inlined function has its line": "for i := 3 to -3 step -1 do "
                                                    "s := s + share(i) endfor",
    "globals are written back at an error below": "for i := 0 to 99 do s := s + i; "
                                                  "x := x + far_share(9 - i) endfor",
    "a deep expression": "x := any(3); write " + nested("(x * # + 1) - (@)", 40, "x"),
    "a deep expression in a loop": "x := any(3); for i := 0 to 2 do j := j + i; k := k + j; "
                                   "y := y + k; s := s + "
                                   + nested("(j * # + k) xor (@)", 40, "y") + " endfor",
    "a comparison with 0 after a sum that wraps": "x := any(2147483647); y := any(1); "
                                                  "if x + y < 0 then write 1 endif; "
                                                  "if x + y >= 0 then write 2 endif",
    "a loop whose test has two ways in": "while i < 3 or j < 5 do i := i + 1; j := j + 1 endwhile",
    "a loop that starts with a loop": "k := any(2); while i < 3 do while j < k * 2 + i do "
                                      "j := j + 1 endwhile; i := i + 1; k := k + 1 endwhile",
}

HELPERS = f"""integer short[4], {numbered("many#", 30)}.
function mix(p, q) integer v. begin v := q + 100; return v + p end
function bump() begin k := k + 3 end
function bump_far() begin bump(); any(0) end
function bump_and_give(p) begin k := k + 1; return p end
function twice(p) begin p := p * 2; return p end
function maybe(p) integer v. begin if p = 1 then v := 5 endif; return v end
function share(p) begin
return 60 / p end
function far_share(p) integer own[1]. begin return 60 / p end
"""

# Each function f0, f1 and so on is also called from C, with 3, 4 and so on.
FUNCTIONS = {
    "recursion that never ends": "function f0(n) begin return f0(n + 1) + 1 end",
    "recursion with wide frames": f"function wide({numbered('p#', 30)}) begin "
                                  f"return any(p0) + {numbered('p#', 30, '+')} end\n"
                                  "function f0(n) begin return "
                                  f"wide({numbered('n', 30)}) + f0(n + 1) end",
    "recursion above a chain of frames":
        "".join(f"function g{n + 1}() integer {numbered('v#', 50)}. begin "
                f"return {f'g{n}()' if n else 0} + {numbered('v#', 12, '+')} end "
                for n in range(4))
        + "function f0() begin return g4() + f0() end",
    "recursion with many arguments": f"function f0({numbered('p#', 40)}) begin "
                                     f"return f0({numbered('p#', 40)}) + 1 end",
    "recursion on the second path": "function f0(n) begin if n < 0 then f0(n) endif; "
                                    "return f0(n + 1) + 1 end",
    "a local array that does not fit": "function f0() integer a[2],\nhuge[100000]. begin "
                                       "huge[0] := 1 end",
    "local arrays and variables start at 0":
        f"function f0(n) integer {numbered('v#', 14)}, a[3]. begin "
        f"s := s + a[2] + {numbered('v#', 14, '+')}; a[2] := n; {numbered('v# := n', 14, ';')} end",
    "a local that is read before it is set": "function f0(n) integer v. begin for i := 1 to n do "
                                             "s := s + v; v := v + i endfor end",
    "many parameters": f"function f0({numbered('p#', 40)}) begin for i := 1 to 2 do "
                       f"p39 := p39 + p9 * p0 endfor; return {numbered('p# * (# + 1)', 40, '+')} "
                       "end",
    "arguments that change places": "function f0(p, q, r) begin if p > 90 then return p - q * r "
                                    "endif; return f0(q + 9, r, p) + f0(r + 40, p, q) end",
    "a parameter is read after a call": "function f0(n) begin if n = 0 then return 0 endif; "
                                        "return f0(n - 1) + n * n end",
    "a parameter is read on one way out": "function f0(n) begin if n = 0 then return 0 endif; "
                                          "if f0(n - 1) < 99 then return n + 2 endif; return 1 end",
    "a leaf with more variables than registers":
        f"function f0(p, q, r, u, w) integer {numbered('v#', 6)}. begin for i := 1 to 9 do "
        "p := p + q; q := q + r; r := r + u; u := u + w; w := w + p; "
        f"{numbered('v# := v# + p', 6, ';')} endfor; return w + {numbered('v#', 6, '+')} end\n"
        "function f1(p, q) integer a, c, d, e, g. begin for j := 1 to 3 do a := a + p; "
        "c := c + a; d := d + c; e := e + d; g := g + e + f0(a, c, d, e, q) endfor; return g end",
    "reals in a function": "function f0(n) real r. begin for i := 1 to n do r := r + i / 2.0; "
                           "s := s + n * 7 / i endfor; return trunc(r) end",
}

GROUPS = {
    "even and odd": "function f0(n) begin if n = 0 then return 1 endif; s := s + n; "
                    "return ahead_f1(n - 1, s) end\n"
                    "function f1(n, m) begin if n = 0 then return m endif; "
                    "for i := 1 to 2 do s := s * 2 + m endfor; return f0(n - 1) + n end",
    "mutual recursion that never ends": "function f0(n) begin return ahead_f1(n) + 1 end "
                                        "function f1(n) begin return f0(n) + 1 end",
    "a later function changes a counter": "function f0() begin for k := 0 to 7 do ahead_f1(); "
                                          "t[k] := 1 endfor end\n"
                                          "function f1() begin k := k + 8 end",
    **{f"saved registers above a wide frame, {shift} bytes on":
       f"byte shift[{shift}]. function f0() integer {numbered('v#', 8)}. begin "
       f"{numbered('v# := v# + v# * v# + v#', 8, '; ')}; ahead_f1(); "
       f"return {numbered('v#', 8, '+')} end "
       f"function f1() integer {numbered('v#', 24)}. begin f0(); "
       f"return {numbered('v#', 24, '+')} end" for shift in range(4, 164, 16)},
    "a caller of a group": "function f0(n) integer v. begin for v := 1 to n do "
                           "s := s + ahead_f1(v, n) endfor; return v end\n"
                           "function f1(p, q) begin if p > 1 then return f1(p - 1, q + 1) endif; "
                           "return 60 / (q - 7) end\n"
                           "function f2(n) begin for j := 1 to n do x := x + f0(j) + j endfor; "
                           "for j := 1 to 9 do x := x + f0(j) endfor end",
}

# Stack code can do what no compiled program does.
STACK_CODE = {
    "a jump into a counted loop":
        "res 2; res_array 8; load_int 99; store 0; load_int 7; load_var 1; "
        "jmp_false IN; load_int 0; store 0; TOP: load_int 0; pop; IN: load_var 0; load_int 1; "
        "store_item 2; load_var 0; for_up TOP; pop; halt",
    "a loop that changes its limit":
        "res 1; res_array 8; load_int 0; store 0; load_int 3; TOP: pop; load_int 20; load_var 0; "
        "load_int 1; store_item 2; load_var 0; for_up TOP; pop; halt",
    "a second way back to a counted loop":
        "res 2; res_array 8; load_int 0; store 0; load_int 3; TOP: load_var 0; load_int 1; "
        "store_item 2; load_var 0; for_up TOP; load_var 1; load_int 1; add; dup; store 1; "
        "load_int 9; gt; jmp_false TOP; pop; halt",
    "a value where paths meet in a loop":
        "res 3; function 0; res 0; load_int 3; TOP: load_var 0; or_else MET; load_var 1; "
        "MET: load_var 2; add; write; load_var 0; for_up TOP; return; end_function; call 2; halt",
    "a jump past the work before a loop":
        "res 3; load_var 2; load_int 7; add; store 1; load_var 2; jmp_false IN; TOP: newline; "
        "IN: load_var 1; load_var 1; mul; write; load_var 0; load_int 1; add; dup; store 0; "
        "load_int 2; gt; jmp_false TOP; halt",
    "a test that jumps back":
        "res 1; TOP: load_var 0; load_int 1; add; dup; store 0; load_int 3; mul; load_int 60; gt; "
        "jmp_false TOP; halt",
    "a value waits while its variable is stored":
        "res 1; load_var 0; load_var 0; load_int 5; add; store 0; write; load_var 0; write; halt",
}


def assembled(code):
    """Lines, with the number of an instruction in place of each label."""
    lines = code.split("; ")
    labels = {line.split(":")[0]: str(n) for n, line in enumerate(lines, 1) if ":" in line}
    return "".join(" ".join(labels.get(word, word) for word in line.split(": ")[-1].split()) + "\n"
                   for line in lines)


PROGRAMS = {
    **{name: f"{PRELUDE}{HELPERS}begin\n{text}\nend" for name, text in MAIN_BLOCKS.items()},
    **{name: f"{PRELUDE}{text}\nbegin end" for name, text in FUNCTIONS.items()},
    "an error after the main block has ended":
        f"{PRELUDE}function f0(n) begin s := 99; return 1 / (n - 3) end\n"
        "begin for i := 1 to 3 do s := s + any(i) endfor end",
    **{name: assembled(code) for name, code in STACK_CODE.items()}}
CALLS_AHEAD = {name: f"{PRELUDE}{text}\nbegin end" for name, text in GROUPS.items()}
