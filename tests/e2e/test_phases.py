"""`thimble compile --show`: each phase, in each format."""
import json
import xml.dom.minidom

import pytest

import tac_model
from paths import EXAMPLES
from phases_support import quick
from test_random_programs import SWEEP

ALL = "tokens,tree,symbols,tac,quadruples,triples,blocks,passes,optimized,code"
PROGRAM = r"""prog const N = 0x3, HALF = 0.5.
integer g, a[N]. byte p, octets[5].
real function f(n, real x) integer own[2], g. begin
  return g + x * n;
end
begin
  read a[g];
  if g < 2 and not p then p := g; elsif g or p then write "<b>&amp;\"`|", HALF; else f(1, 2) endif;
end
"""
BUFFERS = r"""prog const byte T[] = {1, 2}. const S = "<i>&lt;\"|\n". string s[9] := "\\N".
real x := 2. function odd(n) forward.
function f(v[], string t, string u[]) const L[] = {7}. integer k := 3, own[2] := {0, 4}. begin
  while k do
    case v[0] when 1, 3 to 4 then continue when 2, 5 then u := t[1:] else k := len(t) endcase;
  endwhile;
end
function odd(n) begin print(pad(hex(s), n), "<b>\\l") end
begin append(s, S, fixed(1, 2)) end
"""


@pytest.fixture
def shown(thimble):
    def show(stage, text, *options):
        result = thimble("compile", "--show", stage, "--format", "json", *options, stdin=text)
        assert result.returncode == 0, result.stderr
        return json.loads(result.stdout)[stage]
    return show


def brackets(node):
    return node["label"] + (f"({' '.join(map(brackets, node['children']))})"
                            if node["children"] else "")


def test_the_worked_examples(shown):
    text = (EXAMPLES / "position.prog").read_text()
    assert brackets(shown("tree", text)) == (
        "prog(begin(:=(position +(initial *(rate inttoreal(60))))))")
    assert shown("tac", text)[0]["code"] == [
        "t1 = inttoreal(60)", "t2 = rate * t1", "t3 = initial + t2", "position = t3"]
    assert shown("optimized", text)[0]["code"] == ["t2 = rate * 60.0", "position = initial + t2"]
    text = "prog integer a, b, c. begin a := (b + c) * (b + c) * 2 end"
    assert shown("optimized", text, "-O1")[0]["code"] == [
        "t1 = b + c", "t3 = t1 * t1", "a = t3 << 1"]


def test_tokens(shown):
    tokens = shown("tokens", "PROG begin\n write 0x10, 'a', 1.50, \"s\" END")
    assert [(token["name"], token["attribute"]) for token in tokens if token["name"] != ","] == [
        ("prog", None), ("begin", None), ("write", None), ("number", "16"), ("character", "'a'"),
        ("fraction", "1.5"), ("string", '"s"'), ("end", None)]
    assert (tokens[3]["line"], tokens[3]["column"], tokens[3]["text"]) == (2, 8, "0x10")


def test_a_new_word_is_a_name_where_it_is_used_as_one(shown):
    text = ("prog string s[1]. function f(string when, string) begin string := when[0] end "
            "integer continue. begin case continue when 1 then endcase end")
    words = [token["name"] for token in shown("tokens", text)
             if token["text"] in ("string", "when", "continue", "case", "endcase")]
    assert words == "string string id id id id id case id when endcase".split()


def test_the_tree_of_arrays_items_and_case(shown):
    assert brackets(shown("tree", BUFFERS)) == (
        "prog(function odd(forward) function f(:=(k 3) :=(own[ ](1) 4) while(k do(case(v[ ](0) "
        "when 1 when 3 to 4 then(continue) when 2 when 5 then(text.set( )(u t[ : ](1 len(t)))) "
        "else(:=(k len(t))))))) "
        r'function odd(print( )(pad( )(hex( )(s) n) "<b>\\l")) '
        "begin(append( )(s S fixed( )(inttoreal(1) 2))))")


def test_symbols_of_tables_strings_and_array_parameters(shown):
    symbols = shown("symbols", BUFFERS)
    assert [(*tuple(each.values())[:5], each.get("value")) for each in symbols] == [
        ("T", "table", "const byte[2]", "global", 4, "{1, 2}"),
        ("S", "table", "const byte[10]", "global", 12, r'"<i>&lt;\"|\n"'),
        ("s", "string", "string[9]", "global", 16, r'"\\N"'),
        ("x", "variable", "real", "global", 4, "2.0"),
        ("odd", "forward", "(integer) → integer", "global", 0, None),
        ("n", "parameter", "integer", "odd", 4, None),
        ("f", "function", "(integer[], const byte[], string[]) → integer", "global", 40, None),
        ("v", "parameter", "integer[]", "f", 8, None),
        ("t", "parameter", "const byte[]", "f", 8, None),
        ("u", "parameter", "string[]", "f", 8, None),
        ("L", "table", "const integer[1]", "f", 4, "{7}"),
        ("k", "variable", "integer", "f", 4, None), ("own", "array", "integer[2]", "f", 8, None),
        ("odd", "function", "(integer) → integer", "global", 8, None),
        ("n", "parameter", "integer", "odd", 4, None)]
    code = [line for line in shown("code", BUFFERS) if not line.startswith(("data", "version"))]
    places = [each["place"].split() for each in symbols[:3] + symbols[6:13]]
    assert [code[int(number) - 1].split()[0] if kind == "instruction" else number
            for kind, number in places] == (
        "res_const_bytes res_const_bytes res_string function 0 2 4 res_const 6 res_array".split())


def test_quadruples_triples_and_dags_of_version_2(shown):
    text = ('tac version 2; string s[4]; t1 = len(s); param s[1:t1] as hex; param "a"; param x; '
            "call print, 3; L: switch x; case 7 goto L")
    quadruples, triples = ([" ".join(cell or "_" for cell in row.values())
                            for row in shown(stage, text)[0]["rows"]]
                           for stage in ("quadruples", "triples"))
    assert quadruples == ["len s _ t1", "param [:] as hex 1 t1 s", 'param "a" _ _', "param x _ _",
                          "call print 3 _", "switch x _ _", "case 7 _ (5)"]
    assert triples == ["len s _", "[:] 1 (0)", "param as hex s (1)", 'param "a" _', "param x _",
                       "call print 3", "switch x _", "case 7 (6)"]
    assert [(node["label"], node["children"])
            for node in shown("dags", text)[0]["blocks"][0]["dag"]] == [
        ("len s", []), ("1", []), ("param s[:] as hex", [2, 1]), ('param "a"', []), ("x₀", []),
        ("param", [5]), ("call print", [3, 4, 6])]


def test_a_switch_ends_one_block_and_a_store_spoils_what_may_overlap(shown):
    blocks = shown("flow", "tac version 2; function f(v[], w[], byte b[]); x = v[0]; y = b[0]; "
                   "switch x; case 1 goto A; case 2 goto B; case 3 goto A; return; "
                   "A: w[1] = 0; B: return len(w); end")[0]["blocks"]
    assert [block["successors"] for block in blocks] == [
        ["B2", "B3", "B4"], ["exit"], ["B4"], ["exit"]]
    assert [block["available"]["in"] for block in blocks[2:]] == [["v[0]", "b[0]"], ["b[0]"]]
    assert blocks[0]["live"]["in"] == ["len(w)"]


def test_the_tree_has_the_compilers_precedence_and_conversions(shown):
    assert brackets(shown("tree", PROGRAM)) == (
        "prog(function f(return(+(inttoreal(g) *(x inttoreal(n))))) begin(read(a[ ](g)) "
        "if(and(<(g 2) not(p)) then(:=(p &(g 255))) "
        r'or(g p) then(write("<b>&amp;\"`|" HALF = 0.5)) else(f( )(1 inttoreal(2))))))')


def test_symbols_and_frames(shown):
    symbols = shown("symbols", PROGRAM)
    assert [tuple(each.values())[:6] for each in symbols] == [
        ("N", "constant", "integer", "global", 0, "= 3"),
        ("HALF", "constant", "real", "global", 0, "= 0.5"),
        ("g", "variable", "integer", "global", 4, "variable 0"),
        ("a", "array", "integer[3]", "global", 12, "instruction 2"),
        ("p", "variable", "byte", "global", 4, "variable 1"),
        ("octets", "array", "byte[5]", "global", 8, "instruction 3"),
        ("f", "function", "(integer, real) → real", "global", 24, "instruction 4"),
        ("n", "parameter", "integer", "f", 4, "local 0"),
        ("x", "parameter", "real", "f", 4, "local 1"),
        ("own", "array", "integer[2]", "f", 8, "instruction 6"),
        ("g", "variable", "integer", "f", 4, "local 2")]
    assert [(part["offset"], part["holds"]) for part in symbols[6]["frame"]] == [
        (0, "parameter n"), (4, "parameter x"), (8, "return address"), (12, "local g"),
        (16, "length and address of own")]


def test_quadruples_and_triples(shown):
    text = "L: t1 = minus c; t2 = b * t1; x = a[t2]; a[x] = b; if x < t2 goto L; param x; call putc"

    def rows(stage):
        return [" ".join(cell or "_" for cell in row.values())
                for row in shown(stage, text)[0]["rows"]]
    assert rows("quadruples") == ["minus c _ t1", "* b t1 t2", "=[] a t2 x", "[]= b x a",
                                  "if < x t2 (0)", "param x _ _", "call putc 1 _"]
    assert rows("triples") == ["minus c _", "* b (0)", "=[] a (1)", "= x (2)", "[]= a x", "= (4) b",
                               "< x (1)", "if (6) (0)", "param x _", "call putc 1"]


def test_a_dag_shares_values_until_they_change(shown):
    [block] = shown("dags", "a = b + c; b = a - d; c = b + c; d = a - d")[0]["blocks"]
    assert [(node["label"], node["children"], node["names"]) for node in block["dag"]] == [
        ("b₀", [], []), ("c₀", [], []), ("+", [1, 2], ["a"]), ("d₀", [], []),
        ("-", [3, 4], ["b", "d"]), ("+", [5, 2], ["c"])]


def test_data_flow_agrees_with_following_every_path():
    for seed in range(25 * SWEEP):
        code = tac_model.generate(seed)
        reachable = tac_model.reached(code, [1], lambda each: False)
        # Books differ on code that nothing leads to, so such a case loses its gotos.
        if not reachable >= set(range(1, len(code) + 1)):
            code = [(None, "write", 0, None) if each[1] == "goto" else each for each in code]
        number = 1
        printed = quick("compile", "--from", "tac", "--show", "flow", "--format", "json",
                        stdin=tac_model.spelled(code)).stdout
        for block in json.loads(printed)["flow"][0]["blocks"]:
            assert set(block["reaching"]["in"]) == tac_model.reaching(code, number)
            assert set(block["live"]["in"]) == tac_model.live(code, number)
            for _, operator, left, right in code:
                if operator == "-":
                    assert (f"{left} - {right}" in block["available"]["in"]) == (
                        tac_model.is_available(code, number, left, right))
            number += sum(not line.endswith(":") for line in block["code"])
        assert number == len(code) + 1


@pytest.mark.parametrize("program, quoted", [
    (PROGRAM, {r'"<b>&amp;\"`|"'}), (BUFFERS, {r'"<b>\\l"', r'put "<b>\\l"', "param t[:]"})],
    ids=["numbers", "buffers"])
def test_every_stage_in_every_format(thimble, program, quoted):
    def printed(stages, form):
        return thimble("compile", "--show", stages, "--format", form, stdin=program).stdout
    assert list(json.loads(printed(ALL, "json"))) == ALL.split(",")
    assert printed(ALL, "text").count("\n== ") == printed(ALL, "markdown").count("\n## ") == 9
    picture = xml.dom.minidom.parseString(printed("tree,blocks", "svg"))
    texts = [node.firstChild.data for node in picture.getElementsByTagName("text")]
    assert {"Syntax tree", "Flow graph of function f", "DAG of B2" + " in f" * (program == BUFFERS),
            *quoted} <= set(texts)


@pytest.mark.parametrize("text", [
    "prog begin n := 1 end", "prog integer i. begin i := 1.5 end", "prog begin break end",
    "prog real x. begin write x & 1 end", "prog const N = 1 / 0. begin end", "prog begin ( end",
    "prog begin write " + "1^" * 300 + "1 end", "prog begin if 0 then write $ endif end",
], ids=lambda text: text[5:30])
def test_every_phase_finds_the_compilers_error(thimble, text):
    plain = quick("compile", stdin=text)
    phased = thimble("compile", "--show", ALL, stdin=text)
    assert plain.returncode != 0
    assert (phased.returncode, phased.stderr) == (plain.returncode, plain.stderr)
    assert phased.stdout.startswith("Line  Tokens\n1     ⟨prog⟩")


@pytest.mark.parametrize("words, text, message", [
    (["--show", "tree"], "x = 1", "holds three-address code, which comes after the stage tree"),
    (["--show", "tac"], "res 0\nhalt 0", "holds stack code, which comes after the stage tac"),
    (["--show", "tac", "--format", "svg"], "x = 1", "tac cannot be drawn"),
    (["--show", "flow"], "if x goto L\n" * 2001 + "L:", "only up to 4000000 blocks times"),
    (["--passes", "magic"], "x = 1", "--passes takes constants|"),
    (["-O3"], "x = 1", "-O takes 0|1|2"),
], ids=lambda value: str(value)[:20])
def test_what_cannot_be_shown(words, text, message):
    result = quick("compile", *words, stdin=text)
    assert (result.returncode, result.stdout) == (2, "") and message in result.stderr


def test_a_tree_as_deep_as_its_text_is_long(thimble):
    text = f"prog integer x. begin x := {'- ' * 20000} x{' + 1' * 20000}; write x end"
    assert thimble("run", "-O2", stdin=text).stdout == "20000\n"
    assert thimble("compile", "--show", "tree", "--format", "json", stdin=text).returncode == 0
