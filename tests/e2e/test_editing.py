"""Line editing, history and completion, judged by what a terminal would show."""
import time
import unicodedata

LEFT, RIGHT, UP, DOWN = "\x1b[D", "\x1b[C", "\x1b[A", "\x1b[B"
HOME, END, DELETE = "\x1b[H", "\x1b[F", "\x1b[3~"


def shown(text):
    """What a terminal shows of one line."""
    cells, column = {}, 0
    for character in text:
        if character in "\b\t":
            column = column - 1 if character == "\b" else column // 8 * 8 + 8
            continue
        cells[column] = character
        column += 1
        if unicodedata.east_asian_width(character) == "W":
            cells[column] = ""
            column += 1
    return "".join(cells.get(each, " ") for each in range(max(cells) + 1)).rstrip()


def check(console, keys, line, printed):
    console.send(keys + "\r")
    echo, *rest = ("> " + console.expect("\n> ")).split("\n")
    assert (shown(echo), rest[:-1]) == ("> " + line, [printed]), repr(keys)


def test_keys(console):
    for keys, line in [
        ("13" + LEFT + "2", "123"), ("23" + HOME + "1" + END + "4", "1234"),
        ("23\x011\x054", "1234"), ("23\x1b[1~1\x1b[4~4", "1234"), ("23\x1bOH1\x1bOF4", "1234"),
        ("129\x7f3", "123"), ("129\b3", "123"), ("\x7f\b" + LEFT + DELETE + RIGHT + "1", "1"),
        ("1923" + HOME + RIGHT + DELETE, "123"), ("12999" + LEFT * 3 + "\x0b", "12"),
        ("99912" + LEFT * 2 + "\x15", "12"), ("1 + 99 \x172", "1 + 2"),
        ("1\x1b[15~\x1b[1;5P\x1bOP\x1b[[A\x1bx\x1b(B\x1b]0;title\x07\x1b[?1;2c2", "12"),
        ("1\x00\x07\x11\x132", "12"), ("1\t+ 2" + HOME + "1", "11    + 2"),
    ]:
        check(console, keys, line, str(eval(line)))


def test_a_character_is_edited_as_one(console):
    check(console, 'write "aé漢b"' + LEFT * 2 + "\x7f" + LEFT + "ü語" + DELETE,
          'write "aü語b"', "aü語b")
    check(console, 'write "€😀\x7f\x7fx"', 'write "x"', "x")


def test_a_lone_escape_takes_no_later_key(console):
    console.send("\x1b")
    time.sleep(1.5)
    check(console, "1\x1bXtext\x1b\\2", "12", "12")


def test_history(console):
    console.ask("1\n22\n22\n333")
    check(console, UP, "333", "333")
    check(console, UP * 2, "22", "22")
    check(console, UP * 9 + "+1", "1+1", "2")
    check(console, "45" + UP * 2 + DOWN * 2, "45", "45")
    check(console, UP + DOWN * 3 + "6", "6", "6")
    console.paste("".join(f"{number} + 0\r" for number in range(2500)))
    check(console, UP * 3, "2498 + 0", "2498")


def completion(console, text):
    """What Tab adds, or the words that it lists."""
    console.send(text + "\t")
    answer = console.expect(f"(?s).{{{len(text) + 1}}}")
    console.send("#")
    answer += console.expect("#")
    console.ask("\x15")
    return set(" ".join(answer.split("\n")[1:-1]).split()) or answer[len(text):-1]


def test_tab_offers_only_what_can_come_next(console):
    console.ask("integer count, counter, total, table[2]; const TOP = 1")
    console.ask("function twice(x) begin end")
    assert completion(console, "whi") == "le"
    assert completion(console, "rea") == {"read", "readline", "real"}
    assert completion(console, "write cou") == "nt"
    assert completion(console, "write t") == {"total", "table", "twice", "trunc", "true"}
    assert completion(console, "if total t") == "hen"
    assert completion(console, "for t") == "otal"
    assert completion(console, "read t") == {"total", "table"}
    assert completion(console, "integer x[") == {
        "TOP", "not", "true", "false", "INPUT", "OUTPUT", "PULL_UP", "PULL_DOWN"}
    assert completion(console, "if 1 then e") == {"else", "elsif", "endif", "every", "exp"}
    assert completion(console, "pin_") == {"pin_mode", "pin_read", "pin_write"}
    assert completion(console, ":sy") == "mbols"
    assert completion(console, "  ") == completion(console, "1 // wh") == "\t"
    assert completion(console, "function f(value) begin return va") == "lue"
    assert completion(console, "prog integer tally. begin read t") == "ally"
    assert completion(console, "prog integer row[2]. const ROOF = 1. begin write RO") == "OF"
    assert completion(console, "prog integer row[2]. const roof = 1. begin read ro") == "w"
    assert completion(console, "prog function f(value) begin end begin write va") == "\t"
    assert completion(console, 'write "a\\"// ", cou') == "nt"
    console.ask("if 1 then\nwrite 1")
    assert completion(console, "wr") == "ite"
    console.cancel()
    console.ask("prog\nfunction f(local)\nbegin\nwhile 1 do")
    assert completion(console, "en") == "dwhile"
    assert completion(console, "write l") == {"local", "led", "len", "log"}


def test_tab_knows_the_words_that_are_not_reserved(console):
    assert completion(console, "stri") == "ng"
    assert completion(console, "while 1 do con") == "tinue"
    assert completion(console, "write con") == "\t"
    assert completion(console, "function f() f") == "orward"
    assert completion(console, "case 1 when 1 then en") == "dcase"
    assert completion(console, "write uns") == "igned"
    assert completion(console, "write 1 + uns") == completion(console, "write tex") == "\t"
    assert completion(console, "write fi") == {"fill", "find", "fixed"}
    assert completion(console, "function f(string reply, byte v[]) begin write rep") == "ly"
    assert completion(console, "function f(string) begin stri") == "ng"
    assert completion(console, "const ROWS[] = {1, 2}; integer x[RO") == "WS"
    assert completion(console, "integer case := 1; case := cas") == "e"
    console.ask("integer when, unsigned")
    assert completion(console, "case 1 wh") == "\t"
    assert completion(console, "write uns") == "igned"


def test_a_pasted_tab_is_text(console):
    console.ask("integer count")
    assert console.ask("integer co\t; co := 4;\twrite\tco\t// whi\t!") == ["4"]
