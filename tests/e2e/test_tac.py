"""Reading three-address code."""
import pytest

from paths import EXAMPLES, ROOT
from phases_support import check_sanitized, quick


@pytest.fixture
def run(tmp_path):
    def run_text(text, *options, stdin=""):
        (tmp_path / "a.tac").write_text(text)
        return quick("run", "a.tac", *options, stdin=stdin, cwd=tmp_path)
    return run_text


@pytest.mark.parametrize("level", ["-O0", "-O2"])
def test_version_1_runs(thimble, level):
    fixture = ROOT / "tests/fixtures/every-statement-v1.tac"
    result = thimble("run", level, fixture, stdin="5 2.5")
    assert result.stdout == fixture.with_suffix(".out").read_text()
    assert result.stderr == f"{fixture}:99: error: index out of range\n"


@pytest.mark.parametrize("level", ["-O0", "-O2"])
def test_version_2_runs(thimble, level):
    fixture = ROOT / "tests/fixtures/every-statement-v2.tac"
    result = thimble("run", level, fixture)
    assert result.stdout == fixture.with_suffix(".out").read_text()
    assert result.stderr == f"{fixture}:99: error: index out of range\n"
    printed = quick("compile", "--show", "tac" if level == "-O0" else "optimized", fixture).stdout
    assert quick("run", stdin=printed).stdout == result.stdout


NEW_WORDS = "string const len switch case as hex digits width".split()


@pytest.mark.parametrize("version", [1, 2])
def test_the_words_of_version_2_are_names_too(run, version):
    lines = [f"function f({', '.join(NEW_WORDS)})", *(f"put {word}" for word in NEW_WORDS), "end"]
    for number, word in enumerate(NEW_WORDS):
        lines += [f"{word}: {word} = {number}", f"{word} = {word} + 1", f"param {word}"]
    assert run("\n".join([f"tac version {version}", *lines, "call f"])).stdout == "123456789"


@pytest.mark.parametrize("version, text", [
    (1, "integer a[2], i := 0. function find(n) begin return n end begin while i < len(a) do "
        "i := find(i + 1); continue; endwhile; case i when 2 then print(i) endcase end"),
    (1, "function f() forward. function f() begin print(2) end begin f() end"),
    (2, "integer i := 2. begin print(i) end"), (2, "const T[] = {2}. begin print(T[0]) end"),
    (2, "function f(v[]) begin print(unsigned(len(v))) end integer len[2]. begin f(len) end"),
    (2, "begin print(unsigned(2)) end"), (2, "function f(v[]) begin end begin print(2) end"),
    (2, "function f() forward. function g() forward. function g() begin print(2) end "
        "function f() begin g() end begin f() end"),
    (2, 'function find(n) begin return n end const S = "2". begin print(S[0:find(1)]) end'),
    (2, 'function f() begin return find("ab", "b") end function find(n) begin return n + 1 end '
        "begin print(find(f())) end"),
], ids=lambda value: str(value)[:24])
def test_the_version_is_the_oldest_that_will_do(version, text):
    printed = quick("compile", "--show", "tac", stdin=f"prog {text}").stdout
    assert printed.startswith(f"tac version {version}\n") and ("find.1" in printed) == (
        '"ab"' in text)
    assert quick("run", stdin=printed).stdout == "2"


def test_a_long_table_and_any_text_read_back():
    text = "".join(f"\\x{byte:02X}" for byte in range(256))
    printed = quick("compile", "--show", "tac", stdin=(
        f'prog const S = "{text}". const byte T[] = "{text}". string s[256] := "{text}". '
        "begin write S = T, T = s, len(s) end")).stdout
    assert quick("run", stdin=printed).stdout == "11256\n"
    assert quick("compile", "--show", "tac", stdin=printed).stdout == printed


def test_the_example_partitions(thimble):
    assert thimble("run", EXAMPLES / "partition.tac", stdin="5 9 2 7 1 5").stdout == "2\n1\n5\n"


BOOKS = [
    ("id3 = 2\nt1 = inttofloat(60)\nt2 = id3 * t1\nt3 = id2 + t2\nid1 = t3 / 16\nprint id1", "7.5"),
    ("c := 3; b := 2\nt₁ := uminus c\nt₂ := b × t₁\na ← t₂ − 1\nprint a", "-7"),
    ("100: i = i + 1\n101: if i ≤ 4 goto 100\n102: goto 104\n103: i = 0\n104: print i", "5"),
    ("1) x = 1\n2. If (x <> 1) then GOTO (4) else goto 3\n03 print(x);", "1"),
    ("label top\n_t0 = n < 3;\nIfZ _t0 Goto out;\nn = n + 1\ngo to top\nout: print n # done", "3"),
    ("t1 = 2 and 4\nt2 = not t1\nt3 = t1 || t2\nt4 = (float) t3\nt5 = t4 / 2\nprint t5", "0.5"),
    ("t1 = 8 * 99\na[t1] = 0.5 /* bytes */\nx = a[792]\nprint x", "0.5"),
    ("x = 9\nparam x\nx = 2\nparam x\nparam 1\nt1 = call f, 2\nparam t1\ny = call f, 2\nprint y\n"
     "func f(a, b):\nx = a - b\nreturn x\nendfunc", "8"),
    ("real r\nr = 7 / 2\nprint r\nr = 7 / 2.0\nprint r\nreturn\nprint r", "3 3.5"),
    ("x <- true\ny <- false\nif x - y goto A\nprint 0\nA: if x & y goto B\nprint 1\nB: print 2",
     "1 2"),
]


@pytest.mark.parametrize("text, printed", BOOKS, ids=lambda text: text[:16])
def test_as_books_write_it(run, text, printed):
    assert run(text).stdout.split() == printed.split()


def test_names_that_the_text_could_mistake(thimble):
    text = """prog integer t1, L1, goto, call, minus, param, halt, a. real inf.
    function early() begin a := 7; putc(65); end
    function putc(a) integer t2. begin early(); t2 := a + t1; return t2; end
    begin t1 := 1; call := 2; minus := -call; goto := call xor minus; inf := 1.0 / 0;
    halt := putc(goto); param := halt; if goto then write param, " ", a, " ", inf endif end"""
    for stage in ("tac", "optimized"):
        printed = thimble("compile", "--show", stage, stdin=text).stdout
        assert thimble("run", stdin=printed).stdout == "A-3 7 inf\n"
        assert thimble("compile", "--show", "tac", stdin=printed).stdout.count("\n") == (
            printed.count("\n"))


FAULTS = [
    ("tac version 3", "1:13: error: this release reads three-address code of versions 1 to 2 only"),
    ("x = a + b * c", "1:11: error: one operator too many"),
    ("x = (a + b)", "1:6: error: three-address code has no parentheses"),
    ("x = a +", "1:8: error: the statement ends, but needs a name or a number"),
    ("x = b + a[i]", "1:9: error: an item is no operand"),
    ("x = f(y)", "1:5: error: a call is written as"),
    ("x = 1|*p = x", "2:1: error: there are no pointers"),
    ("Figure 8.7", "1:1: error: found 'Figure', expected a statement"),
    ("x = 1 2", "1:7: error: found '2', expected the end of the statement"),
    ("x = 2147483648", "1:5: error: '2147483648' is too large"),
    ("x = 4i", "1:5: error: '4i' is not a number"),
    ("if x L1", "1:6: error: found 'L1', expected 'goto'"),
    ("x = 1|goto L9", "2:6: error: no statement is marked 'L9'"),
    ("L: x = 1|L: x = 2", "2:1: error: 'L' already marks another statement"),
    ("L: x = 1|function f()|goto L|end", "3:6: error: no statement of this function is marked"),
    ("function f()|x = 1", "2:6: error: 'f' has no `end`"),
    ("function f()|function g()", "2:1: error: 'f' needs its `end` first"),
    ("function f()|end|function f()|end", "3:10: error: 'f' is already a function"),
    ("function f()|call g|end|function g()|end", "2:1: error: 'g' must stand before"),
    ("function f()|x = 1|end|integer x", "4:9: error: 'x' is declared after its first use"),
    ("integer x, x", "1:12: error: 'x' is already declared"),
    ("integer a[0]", "1:11: error: found '0', expected a size"),
    ("x = 1|y = x[0]", "2:5: error: 'x' is not an array"),
    ("integer a[2]|x = a", "2:5: error: 'a' is an array, and needs an index"),
    ("call nope, 0", "1:1: error: 'nope' is no function and no built-in"),
    ("param 1|call putc, 2", "2:1: error: 'putc' takes 1 argument"),
    ("call putc, 1", "1:1: error: too few params"),
    ("x = 1|param x", "2:1: error: no call takes this param"),
    ("integer i|i = 1.5", "2:1: error: 'i' needs an integer, not a real"),
    ("x = 1.5|y = x % 2", "2:1: error: '%' needs an integer"),
    ("x = 1.5|L: if x goto L", "2:4: error: a condition needs an integer"),
    ('write "a', "1:7: error: this text is never closed"),
    (r'write "a\q"', "1:9: error: unknown escape"),
    ("read 1", "1:6: error: read needs a variable"),
    ("goto +", "1:6: error: found '+', expected a label or a statement's number"),
    ("call 1", "1:6: error: found '1', expected a function's name"),
    ("integer x = 1", "1:11: error: an initial value needs a first line `tac version 2`"),
    ("string s[2]", "1:1: error: a string needs a first line"),
    ("const integer T[1] = {1}", "1:1: error: const needs a first line"),
    ("function f(v[])", "1:12: error: an array parameter needs a first line"),
    ("integer a[2]|x = len(a)", "2:5: error: len needs a first line"),
    ("integer a[2]|param a", "2:7: error: passing an array needs a first line"),
    ('param "a"', "1:7: error: passing a text needs a first line"),
    ("call print, 0", "1:1: error: a call with arrays or items needs a first line"),
    ("switch x", "1:1: error: a switch needs a first line"),
]
# These follow the declarations below, on line 2.
FAULTS += [("tac version 2; integer a[2]; byte b[2]; string s[2]; const byte T[1] = {1}|" + text,
            message) for text, message in [
    ("integer c[1] = {1, 2}", "2:9: error: 'c' has more initial values than items"),
    ('string c[1] = "ab"', "2:8: error: 'c' has more initial values than items"),
    ("integer c[2] = {1,|x}", "3:1: error: found 'x', expected a number"),
    ("integer c[2] = {1|", "2:18: error: the statement ends, but needs '}'"),
    ("integer c = 1.5", "2:13: error: this needs an integer, not a real"),
    ('integer c[2] = "a"', "2:16: error: found '\"a\"', expected '{'"),
    ("const C = 1", "2:11: error: found '1', expected a text"),
    ("const byte C[1]", "2:16: error: the statement ends, but needs '=' and its value"),
    ("const string C[1]", "2:1: error: a string is never const"),
    ("string c", "2:9: error: the statement ends, but needs '[' and a size"),
    ("function f()|integer c = 1", "3:9: error: 'c' is a function's own"),
    ("function f(byte c)", "2:17: error: 'c' needs [] after it"),
    (f"function f({', '.join(f'v{n}[]' for n in range(128))})",
     "2:918: error: 'v127' passes the limit of 255 parameters"),
    ("T[0] = 1", "2:1: error: 'T' is read-only"),
    ("function f(string t)|t[0] = 1", "3:1: error: 't' is read-only"),
    ("x = a[0:1]", "2:5: error: a slice can only be passed"),
    ("x = 1|y = len(x)", "3:9: error: 'x' is not an array"),
    ("read len(s)", "2:6: error: read needs a variable"),
    ("function f(v[])|read len(v)", "3:6: error: read needs a variable"),
    ("x = len(1)", "2:9: error: found '1', expected an array's name"),
    ("param a[0]", "2:7: error: an item is no operand"),
    ("param b[0.5:]|call print, 1", "2:1: error: a slice needs an integer"),
    ("param a|call putc", "2:1: error: the call needs a number here"),
    ("param 1|call readline", "2:1: error: the call needs a whole string here"),
    ("param s[:]|call readline", "2:1: error: the call needs a whole string here"),
    ("param s|param 1|call fill", "2:1: error: the call needs a writable array of bytes"),
    ("param T|param 1|call fill", "2:1: error: the call needs a writable array of bytes"),
    ("param b|param 1|call fill.integers", "2:1: error: the call needs a writable array of int"),
    ("param a|call len", "2:1: error: the call needs a text here"),
    ("param b|param 0.5|call fill", "3:1: error: this param needs an integer"),
    ("param 1|call print", "3:1: error: 'print' takes 0 or more arguments, and its call says"),
    ("param a|call print, 1", "2:1: error: an item is a number or a text"),
    ("param 1 as octal", "2:12: error: found 'octal', expected hex, bin"),
    ("param 1 as hex|call putc", "2:1: error: only an item has a format"),
    ("param s as bin|call print, 1", "2:1: error: the only format of a text is hex"),
    ("param 1|param 2 as digits|call print, 2", "3:1: error: digits come directly after"),
    ("param 1 as width|call print, 1", "2:1: error: a width comes after the item"),
    ("param s|if x goto L|call print, 1|L:", "3:1: error: the params of a call with arrays"),
    ("goto L|param s|L: call print, 1", "2:1: error: the params of a call with arrays"),
    ("param s|L: if x goto L|call print, 1", "3:4: error: the params of a call with arrays"),
    ("param s|halt|call print, 1", "3:1: error: the params of a call with arrays"),
    ("param s|" * 127 + "call print, 127", "129:1: error: calls hold more than 255 values"),
    ("switch x", "2:1: error: a switch needs a case"),
    ("switch 0.5|case 1 goto L|L:", "2:1: error: a switch needs an integer"),
    ("switch x|L: case 1 goto L", "3:4: error: a case stands directly after its switch"),
    ("switch x|case y goto L", "3:6: error: found 'y', expected an integer"),
    ("switch x|case 1 goto L|case 1 goto L", "4:6: error: the cases of a switch are integers, and"),
    ("switch x|case 1 goto L|case 1041 goto L|L:", "2:1: error: a switch can span 1024"),
]]


@pytest.mark.parametrize("text, message", FAULTS, ids=lambda value: value[-20:])
def test_a_fault_has_a_place_and_a_cause(run, text, message):
    result = run(text.replace("|", "\n"))
    assert (result.returncode, result.stdout) == (2, "") and f"a.tac:{message}" in result.stderr


def test_all_of_those_under_the_sanitizers(tmp_path):
    faulty = [text.replace("|", "\n") for text, _ in FAULTS]
    check_sanitized("tac", [text for text, _ in BOOKS] + faulty, tmp_path)


def test_an_error_names_the_files_own_line_unless_a_comment_gives_another(run):
    assert run("x = 1\ny = x / z").stderr == "a.tac:2: error: division by zero\n    y = x / z\n"
    assert run("x = 1\ny = x / z // line 70").stderr == "a.tac:70: error: division by zero\n"


def test_the_verifier_names_the_line_of_the_stack_code(thimble):
    result = thimble("run", stdin="res 0\ndiv 0 // line 70\nhalt 0\n")
    assert result.stderr.startswith("<stdin>:2: error: stack underflow")


def test_chains_and_nests_deeper_than_the_stack(run):
    chain = "".join(f"t{n + 1} = x - t{n}\n" for n in range(1, 1000))
    assert run(f"read x\nt1 = x\n{chain}print t1000", stdin="5").stdout == "0\n"
    starts = "".join(f"i{n} = 1\nS{n}:\n" for n in range(300))
    ends = "".join(f"if i{n} == 2147483647 goto E{n}\ni{n} = i{n} + 1\nif i{n} <= 1 goto S{n}\n"
                   f"E{n}:\n" for n in reversed(range(300)))
    assert run(f"{starts}print 7\n{ends}print i299", "-O2").stdout == "7\n2\n"
