"""As native_rules.py, for references, strings, tables and `case`."""
from native_rules import assembled, numbered

# f0 is called from C. It gives `work` a slice with items on both sides, a shorter one and a string.
PRELUDE = """prog integer g, sum, t[12]. byte bytes[8]. string text[8], other[8].
function any(v) integer own[1]. begin return v end
function cut(string s[]) begin s := s[1:] end
function cut_far(string s[]) begin cut(s) end
function cut_text() begin cut(text) end
function cut_text_far() begin cut_text() end
function at(const a[], n) begin return a[n] end
function letter(string s[], n) begin return s[n] end
function bump() begin g := g + 1 end
function size(const a[]) integer own[1]. begin return len(a) * 100 + a[0] end
"""
AROUND = """function work(a[], b[], string s[]) integer i, j, n. string own[4] := "own". begin
{}
end
function f0() begin for g := 0 to 11 do t[g] := g endfor; text := "abcdef"; other := "uvw";
work(t[2:8], t[3:6], text) end begin end"""
ALL_OF_S = "for i := 0 to len(s) - 1 do sum := sum * 3 + s[i]; {} endfor"

BODIES = {
    "a counter reaches the length": "for i := 0 to len(a) do a[i] := 1 endfor",
    "a counter starts at the length": "for i := len(a) to 0 step -1 do a[i] := 1 endfor",
    "a counter starts below 0": "for i := -1 to len(a) - 1 do a[i] := 1 endfor",
    "an index passes its counter": "for i := 0 to len(a) - 1 do a[i + 1] := 1 endfor",
    "an index passes it by a negative step": "n := any(1) & 1; for i := 0 to len(a) - 1 do "
                                             "a[i - (0 - n)] := 1 endfor",
    "a sum that may be one more":
        "n := any(1) & 1; for i := 0 to len(a) - 1 do a[n + i] := 1 endfor",
    "the length of another array": "for i := 0 to len(a) - 1 do b[i] := 1 endfor",
    "the greater of two lengths": "for i := 0 to max(len(b) - 1, len(a) - 1) do b[i] := 1 endfor",
    "a first value under one length, and a limit under another":
        "n := any(0); if n >= 0 and n < len(b) then for i := n to len(a) - 1 do b[i] := 1 endfor "
        "endif",
    "a first value under the length, and a limit at it":
        "n := any(0); if n >= 0 and n < len(b) then for i := n to len(b) do b[i] := 1 endfor endif",
    "a guard for each length": "for i := 0 to any(5) do a[i] := 1; b[i] := 2; t[i] := 3 endfor",
    "a guard for a constant index": "for i := 0 to any(5) do sum := sum + a[3] + b[3] endfor",
    "a table that is one too short for its mask":
        "for i := 0 to any(9) do n := i * 5 & 3; sum := sum + a[n] + b[n] endfor",
    "a table with two masks":
        "for i := 0 to any(9) do sum := sum + a[i * 5 & 3] + a[i * 5 & 7] endfor",
    "a masked index of a string that is cut":
        "for i := 0 to any(9) do sum := sum + s[i * 3 & 3]; cut(s) endfor",
    "an index that is under a mask, but may be negative":
        "for i := 0 to any(9) do sum := sum + a[min(2 - i, 3)] endfor",
    "a constant index at the length": "b[2] := 1; b[3] := 1",
    "a tested length": "if len(b) >= 3 then b[2] := 1; b[3] := 1 endif",
    "a length that is tested through a difference": "if len(b) - 1 >= 2 then b[3] := 1 endif",
    "an index up to the length": "n := any(3); if n >= 0 and n <= len(b) then b[n] := 1 endif",
    "a negative index under the length": "n := any(-1); if n < len(b) then b[n] := 1 endif",
    "a checked index is known no better than its length": "n := any(2); b[n] := 1; b[n + 1] := 1",
    "the last item of nothing": "sum := at(a[:any(0)], len(a[:any(0)]) - 1)",
    "an inlined function's slice is shorter than its array":
        "for i := 0 to len(a) - 1 do sum := sum + at(a[:len(a) - 1], i) endfor",
    "an inlined function's slice ends at a variable":
        "n := any(4); if n <= len(a) then for i := 0 to len(a) - 1 do sum := sum + at(a[:n], i); "
        "n := n endfor endif",
    "an inlined function's slice ends under the length":
        "n := any(2); i := any(4); if n <= len(a) and i >= 0 and i < len(a) then "
        "sum := at(a[:n], i) endif",
    "an inlined function's slice has any length":
        "for i := 0 to 2 do sum := sum + at(a[i:i + 2], i) endfor",
    "an inlined function has another array":
        "for i := 0 to len(a) - 1 do sum := sum + at(b, i) endfor",
    "an inlined function has another string":
        "for i := 0 to len(s) - 1 do sum := sum + letter(own, i) endfor",
    "a slice that ends past the length": "sum := size(a[1:any(6)]); sum := size(a[1:any(7)])",
    "a slice from 0 that ends past it": "sum := size(a[:any(6)]); sum := size(a[:any(7)])",
    "a constant slice that ends past it": "sum := size(a[:6]); sum := size(a[:7])",
    "a slice that ends below 0": "sum := size(a[:any(-1)])",
    "a slice that starts below 0": "sum := size(a[min(any(-1), 0):2])",
    "a slice that starts after its end": "write len(a[any(2):2]); write len(a[any(3) & 3:2])",
    "a slice's end changes before the call": "g := 2; write at(a[:g], any(1) + cut_text() + 1)",
    "arrays that overlap": "for i := 0 to len(b) - 1 do b[i] := a[i] + a[i + 1]; "
                           "sum := sum * 7 + a[i + 1] + t[i + 3] endfor",
    "a string's room is not its length": "s[5] := 1; text[6] := 1",
    "a string's room does not bound a slice": "write text[:6]; write text[:7]",
    "a string is set in its loop": ALL_OF_S.format('s := "ab"'),
    "a string is set by its global name": ALL_OF_S.format('text := "ab"'),
    "a global string is set by its passed name":
        'for i := 0 to len(text) - 1 do sum := sum + text[i]; s := "ab" endfor',
    "a string is cut by a callee": ALL_OF_S.format("cut_far(s)"),
    "a string is cut by a callee that names it": ALL_OF_S.format("cut_text_far()"),
    "a local string is cut": "for i := 0 to len(own) - 1 do sum := sum + own[i]; cut(own) endfor",
    "a string is cut in a loop that goes down":
        "for i := len(s) - 1 to 0 step -1 do sum := sum + s[i]; cut(s); cut(s) endfor",
    "a string is cut under a guard": "for i := 0 to any(5) do sum := sum + s[i]; cut(s) endfor",
    "a string is cut after its index was checked": "n := any(5); s[n] := 1; cut(s); s[n] := 2",
    "a string is set after its length was tested": 'if len(s) > 5 then s := "a"; s[5] := 1 endif',
    "a string is cut while its index waits": "if len(s) > 0 then s[len(s) - 1] := cut(s) endif",
    "a string is cut after a loop has started from its length":
        "n := len(s) - 1; if n >= 0 then for i := 0 to 1 do sum := sum + s[n]; cut(s) endfor endif",
    "a string is cut while an inner loop's limit waits":
        "for j := 0 to len(s) - 1 do for i := 0 to j do sum := sum + s[i] endfor; cut(s) endfor",
    "a length waits while its string is cut": "write len(s) + cut(s) * 0, len(s)",
    "a case at each side of its table": "for i := -2 to 6 do case i when 0 then g := 1 when 1 then "
                                        "g := 2 when 2 then g := 3 when 3 then g := 5 else g := 7 "
                                        "endcase; sum := sum * 9 + g endfor",
    "a case whose value may be one too high":
        "for i := 0 to 4 do case i when 0 then g := 1 when 1 then g := 2 when 2 then g := 3 "
        "when 3 then g := 5 endcase; sum := sum * 9 + g endfor",
    "a case whose value may be one too low":
        "for i := -1 to 3 do case i when 0 then g := 1 when 1 then g := 2 when 2 then g := 3 "
        "when 3 then g := 5 endcase; sum := sum * 9 + g endfor",
    "a case with more arms than an island serves":
        f"for i := -1 to 61 do case i {numbered('when # then sum := sum * 100003 + #', 60, ' ')} "
        "endcase endfor",
    "a check just before a long table":
        f"for i := 0 to 9 do case b[i] when {numbered('#', 150)} then sum := sum + 1 endcase "
        "endfor",
    "a counter that counts down is read afterwards":
        "for i := 3 to 9 do sum := sum + 1 endfor; write i",
    "a counter is read after a break":
        "for i := 3 to 9 do sum := sum + 1; if sum = 2 then break endif endfor; write i",
    "a counter that is only an argument": "for i := 3 to 9 do sum := sum * 3 + any(i) endfor",
    "a counter that is not read, in a loop with a guard":
        "n := any(9); for i := 3 to 9 do if sum < 0 then b[n] := 1 endif; sum := sum + 1 endfor",
    "a global counter that is not read": "n := any(3); for g := 1 to 9 do n := n - 1; "
                                         "sum := 6 / n endfor",
    "a step that would wrap, in an arm":
        "for i := any(2147483646) to any(2147483647) do if sum < 9 then sum := sum + 1 else break "
        "endif endfor; write i",
    "a shift waits while its variable changes":
        "for i := 1 to 3 do sum := sum + ((g << 2) + (bump() - i)) endfor",
    "a shift is subtracted from": "for i := 1 to 3 do n := (n << 3) - (a[i] + i); "
                                  "j := (n >> 1) xor (5 & -(n & 1)) endfor; write n, j",
    "a test for 0 over long code":
        f"n := 9; for i := 0 to any(0) do if i <> 0 then n := i{' % len(s)' * 10} endif endfor; "
        "write n",
    "a test for 0 over nothing": "for i := 0 to 1 do if i <> 0 then endif; sum := sum + i endfor",
}

FUNCTIONS = {
    "a case after the last call":
        "function busy(n) integer a, b, c, d, e, h, k, m. begin for a := 1 to n do b := b + a; "
        "c := c + b; d := d + c; e := e + d; h := h + e; k := k + h; m := m + k endfor; "
        "return n + (m < 0) end function f0(p, q) begin for g := 1 to 2 do p := p + q; q := q + p "
        "endfor; case busy(2) when 0 then return 0 when 1 then return p when 2 then return q "
        "when 3 then return 3 endcase end",
    "an array after the last call":
        "function down(a[], n) begin if n = 0 then return 0 endif; "
        "return down(a[1:], n - 1) + a[n] end function f0() begin t[4] := 5; return down(t, 4) end",
    "local arrays that are passed down a recursion":
        "function deep(a[], n) integer own[3]. begin own[1] := a[0] + n; "
        "if n then deep(own[1:], n - 1) endif; a[0] := own[1] * 2 end "
        "function f0() begin deep(t, 4) end",
    "more references than registers":
        f"function many({numbered('p#[]', 7)}) begin for g := 0 to 1 do "
        f"{numbered('p#[g] := p#[g] + len(p#)', 7, '; ')} endfor end "
        f"function f0() begin many({numbered('t[#:]', 7)}) end",
    "buffers from C": "function f0(n, byte a[], const v[], m, string name) integer i. begin "
                      "for i := 0 to len(a) - 1 do a[i] := a[i] + v[i % len(v)] + name[n] endfor; "
                      "return a[m] + len(name) + a[len(a)] end",
    "tables and texts": 'const T[] = {5, -6, 70000}. const byte B[] = "xyz". function f0(n) '
                        'const L[] = {8, 9}. begin write T[2], B[1], L[1], size(T[1:]), B, '
                        'find("hello", "l"); return T[n] end',
    "a function that is declared before its helpers":
        "function f0(n) forward. function twice(n) begin g := g + 1; return n * 2 end "
        "function f1(n) begin return f0(n) + 1 end "
        "function f0(n) begin for sum := 1 to n do n := n + twice(g) endfor; "
        "return 6 / (g - 7) end",
    "two circles of calls":
        "function f1(n, a) forward. function f2(n, a) forward. "
        "function f0(n, a) begin g := g + a; if n then return f1(n - 1, a + 1) + a endif end "
        "function f2(n, a) begin if n then return f1(n - 1, g) + f0(n - 1, a) endif; return a end "
        "function f1(n, a) begin sum := sum * 3 + a; return f2(n, a * 2) + n end",
    "a string is cut on the way round a circle":
        "function f0() forward. function back() integer i. begin for i := 0 to len(text) - 1 do "
        "sum := sum + text[i]; f0() endfor end function f0() begin if g = 0 then g := 1; "
        'text := "abcd"; back() else cut(text) endif end',
}

STACK_CODE = {
    "a switch that leads back":
        "res 2; TOP: load_var 0; load_int 1; add; dup; store 0; load_int 3; mod; switch 2; "
        "goto END; goto TOP; goto TOP; END: load_var 0; write; load_var 0; load_int 9; gt; "
        "jmp_false TOP; halt",
    "a switch over a value that waits":
        "res 1; TOP: load_var 0; load_int 7; mul; load_var 0; switch 1; goto A; goto B; A: neg; "
        "B: write; load_var 0; load_int 1; add; dup; store 0; load_int 2; gt; jmp_false TOP; halt",
    "a switch with no table": "res 1; load_var 0; switch 0; goto END; END: load_int 1; write; halt",
    "a switch whose loop ends among its gotos":
        "res 2; TOP: load_var 0; load_int 1; add; dup; store 0; load_int 4; div; switch 2; "
        "goto TOP; goto A; goto B; A: load_int 5; store 1; B: load_var 0; write; halt",
    "a slice's end waits in a slot that has no register":
        "res 12; res_bytes 8; load_int 0; load_var 0; load_int 3; add; dup; pop; slice 2; "
        f"builtin len; write; TOP: {numbered('load_var #; load_int 1; add; store #', 12, '; ')}; "
        "load_var 0; jmp_false TOP; halt",
    "a counted loop that starts past the length":
        "res 0; res_array 8; function (nI)i; res 1; load_int 8; store_local 2; length local 0; "
        "load_int 1; sub; TOP: load_local 2; load_int 1; store_item local 0; load_local 2; "
        "for_up TOP; pop; end_function; load_ref 2; call 3; halt",
}

PROGRAMS = {
    **{name: PRELUDE + AROUND.format(body) for name, body in BODIES.items()},
    **{name: f"{PRELUDE}{text}\nbegin end" for name, text in FUNCTIONS.items()},
    **{name: assembled(code) for name, code in STACK_CODE.items()}}
