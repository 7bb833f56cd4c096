"""Declaring a name again at the prompt."""
import re


def first_line(console, text):
    return console.ask(text)[0]


def test_callers_get_the_new_function_and_a_failed_one_changes_nothing(console):
    console.ask("function f(n) integer v[2]. const T[] = {1, 2}. begin return n + T[1] end\n"
                "function g() integer w[2]. const U[] = {7}. begin w[1] := U[0]; "
                "return f(1) + w[1] end")
    assert console.ask("g()") == ["10"]
    assert "undeclared" in first_line(console, "function f(n) begin return 5 end; nothing")
    assert console.ask("g()") == ["10"]
    assert console.ask("function f(n) begin return 100 end\ng()") == ["107"]


def test_another_signature_needs_a_function_that_nothing_calls(console):
    console.ask("function f(n) begin return f(n) end\nfunction g() begin return f(1) end")
    for heading in ["function f()", "function f(real n)", "real function f(n)", "function f(n[])"]:
        assert first_line(console, heading + " begin end").endswith(
            "error: 'f' must keep its signature, since 'g' calls it")
    assert "other code calls it" in first_line(console, "g(); function g(x) begin end")
    assert console.ask("function g() begin end\nfunction f(a, b) begin return a - b end\n"
                       "f(5, 2)") == ["3"]


def test_a_redefined_function_may_call_a_later_one_in_a_circle(console):
    console.ask("function odd(n) forward")
    assert console.ask("odd(1)") == ["1: error: 'odd' is declared forward, and has no body yet"]
    for _ in range(2):  # as when the same text is pasted twice
        assert console.ask(
            "function odd(n) forward\n"
            "function even(n) integer k := n. begin return n = 0 or odd(n - 1) and k = n end\n"
            "function odd(n) begin return n <> 0 and even(n - 1) end\n"
            "write even(10), odd(10), odd(7)") == ["101"]


def test_errors_keep_their_lines_when_code_before_them_goes(console):
    console.ask("function f()\nbegin\nwrite 1\nwrite 2\nend\n"
                "function g(n)\nbegin\nn := n + 1\n\nreturn 1 / n\nend")
    assert console.ask("function f() begin end\ng(-1)") == ["5: error: division by zero"]


def test_a_variable_starts_afresh_and_a_constant_stays(console):
    names = 'integer n := 1, a[2] := {5, 6}; string s[4] := "ab"; const K = 3, T[] = {1}, S = "x"'
    console.ask(names + "\nfunction f() begin write n, a[1], s end")
    assert console.ask("integer n, a[2]; string s[4]; f();") == ["00"]
    assert console.ask(names + "; f();") == ["16ab"]
    assert console.ask("integer n := n + 1, a[] := {0, n}; f();") == ["22ab"]
    for line, reason in {
            "byte n": "with another type or size", "integer a[3]": "with another type or size",
            "integer a[] := {1}": "with another type or size",
            "byte s[4]": "with another type or size", "const n = 1": "with another type or size",
            "function n() begin end": "with another type or size", "integer f": "as a function",
            "const K = 4": "as a constant that cannot change",
            "const T[] = {2}": "as a constant that cannot change",
            'const S = "y"': "as a constant that cannot change"}.items():
        assert first_line(console, line).endswith("is already declared, " + reason), line
    assert console.ask("f();") == ["22ab"]


def test_the_memory_of_a_replaced_function_comes_back(console):
    def used():
        return int(re.search(r"\d+", first_line(console, ":mem"))[0])

    function = "function f(n) integer v[9]. const T[] = {1, 2, 3, 4}. begin return T[n] end"
    console.ask(f"{function}\nfunction g() byte w[3]. begin return f(2) end\n{function}")
    before = used()
    assert console.paste("\r".join([function] * 60 + ["g()"])) == ["3"]
    assert used() <= before + 8
