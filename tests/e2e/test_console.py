"""The prompt, its commands, pasting and Ctrl-C."""
import re
import time

import pytest

from paths import EXAMPLES
from terminal import BOARDS, Board, image

BASE = (EXAMPLES / "base.prog").read_text()


def memory(console):
    return [int(number) for number in re.findall(r"\d+", console.ask(":mem")[0])]


def test_the_banner_is_one_line_and_typing_is_echoed_as_it_is(console):
    assert re.fullmatch(r"Thimble [^\n]*\n> ", console.banner)
    console.send('write "é"\t, 1\r')
    assert console.expect() == 'write "é"\t, 1\né1\n> '
    assert b"\x1b" not in console.raw


def test_every_line_end_ends_one_line(console):
    console.send("1\r2\n3\r\n\r\n4\r")
    assert console.expect("4\n4\n> ") == "1\n1\n> 2\n2\n> 3\n3\n> \n> 4\n4\n> "


def test_what_works_alone_at_the_prompt(console):
    assert console.ask("integer a, b\na := 2; integer c. c := a * 3; const K = 4\nc + K") == ["10"]
    assert console.ask("function f(x)\ninteger y\nbegin") == [] and console.prompt == ". "
    assert console.ask("y := x + c\nwrite y\nreturn y\nend\nf(1)") == ["7", "7"]
    assert console.ask("f(1);") == ["7"]
    assert console.ask("f(1) + 1;") == ["7", "8"]
    assert console.ask("a := 1 +\n2\na") == ["3"]
    assert console.ask("// nothing\n\n;") == [] and console.prompt == "> "
    assert console.ask("putc('x');") == ["x"]


def test_a_program_replaces_the_names_and_leaves_its_own(console):
    console.ask("integer old")
    console.ask("prog integer a. function f() begin return a + 1 end begin a := 4 end")
    assert console.ask("f()") == ["5"]
    assert "undeclared" in console.ask("old")[0]


@pytest.mark.parametrize("fault", ["write nope;", "write 1 2;", "write @;", "functon f() begin;",
                                   "if 1 then\n    write 1;\n  end;", "if 1 then write 1; end if;",
                                   "integer start, end;", "x" * 5000, 'write "the end;',
                                   "if 1 then\nwrite 1;\nend;", "if 1 then begin write 1 end;",
                                   "end := 3;", "/* if it runs to the end */",
                                   "# this function is for the end"])
def test_after_an_error_the_rest_is_collected_and_none_of_it_runs(console, fault):
    console.ask("integer kept; kept := 7")
    printed = console.paste(f"prog\nbegin\n  write 111;\n  {fault}\n  write 222;\nend\nkept")
    assert len([line for line in printed if "error:" in line]) == 1
    assert printed[-1] == "7" and not {"111", "222"} & set(printed)


def test_an_error_in_a_function_or_a_loop_stops_all_of_it(console):
    for text in ("prog\nfunction f()\nbegin\nnope;\nend\nbegin\nwrite 222;\nend",
                 "function f()\nbegin\nnope;\nwrite 222;\nend",
                 "while nope do\nif 1 then\nwrite 222;\nendif;\nwrite 222;\nendwhile"):
        assert [line for line in console.paste(text + "\n1") if line.isdigit()] == ["1"]


@pytest.mark.parametrize("heading", ["functon", "procedure", "integer function"])
def test_a_misspelt_function_does_not_cut_the_program(console, heading):
    printed = console.paste(f"prog\n{heading} f(x)\nbegin\nend\nbegin\nwrite 222;\nend")
    assert len([line for line in printed if "error:" in line]) == 1
    assert console.ask(":edit 2 function f(x)\n:run") == ["222"]


def test_a_faulty_line_that_is_whole_brings_the_prompt_back(console):
    for line in ('write "wait for it', "prog begin write @ end", 'prog begin write "a; end'):
        assert "error" in console.ask(line)[0] and console.prompt == "> "


def test_listings(console):
    console.ask(BASE + "3")
    assert console.ask(":list") == [f"{n:3}  {line}" for n, line in enumerate(BASE.splitlines(), 1)]
    assert console.ask(":code") == [f"{n:03} : {line}" for n, line in
                                    enumerate((EXAMPLES / "base.sm").read_text().splitlines(), 1)]
    tokens = [line.split() for line in console.ask(":tokens")]
    assert tokens[:4] == [["1:1", "keyword", "prog"], ["2:1", "keyword", "integer"],
                          ["2:9", "name", "a"], ["2:10", "symbol", ","]]
    assert "".join(token[2] for token in tokens) == "".join(BASE.split())
    console.ask("const K = 3; byte row[K]; function f(x) byte y. begin end")
    assert [" ".join(line.split()) for line in console.ask(":symbols")] == [
        "a integer, variable 0 = 10", "b integer, variable 1 = 45", "K const = 3", "row byte[3]",
        "f function of 1 parameter", "x integer, local 0", "y byte, local 1"]
    assert console.ask(":run\n12") == ["12", "0"]
    assert re.fullmatch(r"\d+\.\d{3} ms", console.ask(":time")[0])


def test_listings_of_strings_tables_and_signatures(console):
    console.ask('prog string s[8] := "a\\n". const S = "b". const real T[] = {1, 2}.\n'
                "function f(n, byte v[], string t, string u[]) string own[2]. begin end\n"
                "function g(case) begin case := 1 end\nbegin case 1 else endcase end\n"
                "function later() forward")
    assert [" ".join(line.split()) for line in console.ask(":symbols")] == [
        's string[8] = "a\\n"', 'S const byte[1] = "b"', "T const real[2]",
        "f function of 4 parameters: integer, byte[], const byte[], string[]", "n integer, local 0",
        "v byte[], parameter", "t const byte[], parameter", "u string[], parameter",
        "own string[2]", "g function of 1 parameter", "case integer, local 0",
        "later function of 0 parameters, with no body yet"]
    tokens = [line.split()[1:] for line in console.ask(":tokens")]
    assert [kind for kind, text in tokens if text == "case"] == ["name", "name", "keyword"]
    assert ["keyword", "string"] in tokens and ["symbol", "{"] in tokens
    assert console.ask("s[0]") == ["97"]


def test_the_new_constructs_take_several_lines(console):
    console.ask("integer i, t[] := {1,\n2,\n}\nfunction odd(n)\nforward")
    assert console.prompt == "> " and console.ask("t") == ["{1, 2}"]
    console.ask("function f()\ninteger n\nstring s[4]\nbegin\nfor i := 1 to 3 do\ncase i\n"
                "when 1 then\nwrite 10\ncontinue\nwhen 2 then\nn := 1\ncase n\nelse\nendcase\n"
                "else\nreturn\ncontinue\nendcase\nwrite i\nendfor\nend")
    assert console.ask("f();") == ["10", "2"]
    assert console.ask("function odd(n) begin end\n:run\nf();") == ["10", "2"]
    assert console.ask("integer when, case\nif 1 then\nwhen := 1\ncase := 2\n"
                       "write when + case\nendif") == ["3"]


def test_new_gives_all_the_memory_back(console):
    used = memory(console)[0]
    console.ask(BASE + "3\ninteger row[100]")
    assert memory(console)[0] > used + 400
    console.ask(":new")
    assert memory(console)[0] == used and memory(console)[2] > used + 400
    for command in (":list", ":run", ":code", ":tokens", ":edit 1 x"):
        assert console.ask(command)[0].startswith("error: there is no program")


def test_edit_mends_a_program_that_did_not_compile(console):
    assert console.ask(BASE.replace("read a", "read n").rstrip()) == [
        "4:8: error: 'n' is undeclared", "  read n;", "       ^"]
    assert console.ask(":run")[0] == "4:8: error: 'n' is undeclared"
    assert console.ask(":edit 4   a := 1 + 1 + 1;\n:edit 7 ;\n:run") == ["45"]
    assert console.ask(":list")[3] == "  4    a := 1 + 1 + 1;"
    assert console.ask(":edit 10 x") == ["error: the program has no line 10"]
    assert console.ask(":edit 0 x") == ["error: the program has no line 0"]
    assert console.ask(":edit x")[0].startswith("error: expected :edit N TEXT")


def test_the_caret_finds_its_place_far_along_a_line(console):
    line = 'prog begin\twrite "' + "é漢 := " * 12 + '", 1 + nope end'
    assert console.ask(line)[1:] == [line, " " * 10 + "\t" + " " * (7 + 7 * 12 + 7) + "^"]


def test_commands_that_are_wrong(console):
    assert console.ask(":nope")[0].startswith("error: unknown command :nope")
    assert console.ask(":list all") == ["error: :list takes nothing after it"]
    assert console.ask(":trace") == ["error: expected 'on' or 'off'"]
    assert console.ask("if 1 then\n:new\nwrite 5; endif") == [
        "error: finish this construct first, or drop it with Ctrl-C", "5"]
    listed = {line.split()[0] for line in console.ask(":help") if line.startswith(":")}
    assert listed >= set(":help :mem :time :list :edit :run :new :tokens :symbols :code :trace "
                         ":module :asm :save :load :autorun :echo :reset :quit".split())


def test_trace_shows_parser_and_machine_steps(console):
    console.ask("integer i\n:trace on")
    lines = console.ask("for i := 1 to 2 do write i * 7 endfor")
    assert lines[0].split()[:3] == ["parse", "1:1", "for"] and "action @endfor" in lines
    products = [line.split("  ")[2] for line in lines if line.endswith("mul 0")]
    assert products == ["[2 1 7]", "[2 2 7]"] and {"7", "14"} <= set(lines)
    assert console.ask(":trace off\ni") == ["3"]


def test_echo_off(console):
    console.ask(":echo off")
    console.send("6 * 7\r")
    assert console.expect() == "\n42\n> "


def test_asm_runs_apart_from_the_variables(console):
    console.ask("integer a; a := 7")
    assert console.ask(":asm\n" + (EXAMPLES / "base.sm").read_text() + ".\n3") == ["10", "45"]
    assert console.ask(":asm\nres 1\nstore 0\nhalt 0\n.") == [
        "2: error: stack underflow: more is popped than was pushed"]
    assert console.ask(":asm\nload_int 1\n  writ 0\nwrite 0\nhalt 0\n.") == [
        "2:3: error: unknown instruction: 'writ'", "  writ 0", "  ^"]
    assert console.ask("a") == ["7"]


def test_600_commands_lose_no_byte_and_keep_no_memory(console):
    console.ask("integer a\n\ta := a + 1;\t// one")
    after_one = memory(console)
    commands = "\ta := a + 1;\t// one\r\n" * 600
    console.send(commands + "a\r")
    assert console.expect("601\n> ") == commands.replace("\r\n", "\n> ") + "a\n601\n> "
    assert memory(console) == after_one


def test_a_paste_behind_a_slow_command_waits_with_xoff(board):
    board.ask("integer a")
    assert board.paste("sleep(300);\r" + "a := a + 1;\r" * 300 + "a") == ["300"]
    flow = bytes(byte for byte in board.raw if byte in b"\x11\x13")
    assert flow and flow == b"\x13\x11" * (len(flow) // 2)


def test_a_reset_is_the_way_out_from_behind_a_full_buffer(board):
    board.send("write 1; while 1 do endwhile\r")
    board.expect("\n1\n")
    board.send(" " * 1100)
    board.expect_flow(b"\x13")
    board.monitor("system_reset")
    board.expect("Thimble")
    assert b"\x13\x11" in board.raw[:board.raw.rindex(b"Thimble")]


def test_a_reset_in_a_paste_loses_nothing(console):
    console.ask("integer old")
    printed = console.paste(":reset\rprog begin if 0 then\r" + "write 1234567;\r" * 90
                            + "endif; write 5 end\rold")
    assert "1234567" not in printed and printed[-4:-2] == ["5", "1:1: error: 'old' is undeclared"]


def test_a_reset_in_a_paste_goes_back_to_the_first_engine(console):
    for engine in ["direct"] + ["native"] * isinstance(console, Board):
        assert console.ask(f":engine {engine}\n:engine\n6 * 7") == [engine, "42"]
        assert console.paste(":reset\r:engine")[-1] == "interpreter"


def test_a_bracketed_paste(console):
    console.send("\x1b[200~integer\t")
    time.sleep(0.2)
    console.send("a\r\ta := 5; a\r\x1b[201~")
    assert console.expect("\n5\n> ") == "integer\ta\n> \ta := 5; a\n5\n> "


def test_an_overlong_line_gets_one_error_and_no_part_runs(console):
    assert console.ask("write 1" + " " * 152 + ";") == ["1"]
    printed = console.ask("write 1; " * 1000)
    assert len(printed) == 1 and "error: the line is too long" in printed[0]
    assert console.prompt == "> "


def test_a_long_line_of_input_is_read_whole(console):
    console.ask("integer i, n, sum")
    console.ask("for i := 1 to 1500 do read n; sum := sum + n; endfor")
    assert console.ask(" ".join(map(str, range(3000))) + "\nsum") == [str(sum(range(1500)))]


@pytest.mark.parametrize("endless", ["while 1 do endwhile", "sleep(100000)", "read a", "getc()",
                                     "for a := 1 to 2 do a := 0; endfor", "f(60)"])
def test_ctrl_c_stops_a_run_and_drops_what_was_typed_ahead(console, endless):
    console.ask("integer a, b; function f(n) begin if n then f(n-1); f(n-1); endif; end")
    console.send(f"b := 7; write 1; {endless}\r")
    console.expect("\n1\n")
    waits_for_input = endless in ("read a", "getc()")
    console.send("b := 8;\r" * (0 if waits_for_input else 30))
    assert console.cancel().endswith("1: error: interrupted\n> ")
    assert console.ask("b") == ["7"]


def test_ctrl_c_drops_unfinished_input(console):
    console.ask("prog integer a. begin a := 7 end\nprog\ninteger b.")
    console.send("half")
    console.expect("half")
    assert console.cancel() == "^C\n> "
    console.ask(":asm\nres 1")
    console.cancel()
    assert console.ask("a\n:list") == ["7", "  1  prog integer a. begin a := 7 end"]


def test_getc_takes_keys_without_echo(console):
    console.send("write getc(), ' ' * 0, getc(), getc()\r\nA\r\nB")
    assert console.expect("\n> ").endswith("\n6501066\n> ")


def test_reset_forgets(console):
    console.ask("integer a")
    assert console.ask(":reset") == [console.banner.split("\n")[0]]
    assert "undeclared" in console.ask("a")[0]


@pytest.mark.parametrize("name", BOARDS)
def test_the_minimal_profile(name):
    with Board(name, image(name, "thimble-min"), ["-no-reboot"]) as board:
        board.expect()
        assert board.paste((EXAMPLES / "../tests/bench/kernels/fib.prog").read_text() + "24") == [
            "46368"]
        assert board.ask("fib(1é\x7f0)\x1b[A") == ["55"]
        assert board.ask("n := ;") == ["1:6: error: found ';', expected an expression"]
        assert "nested too deeply" in board.paste("prog begin write\r" + "(" * 150 + "\rend")[0]
        assert board.ask(":help") == ["error: the only command is :quit"]
        board.send("write 1; while 1 do endwhile\r")
        board.expect("\n1\n")
        assert "interrupted" in board.cancel()
        board.send(":quit\r")
        assert board.process.wait(30) == 0
