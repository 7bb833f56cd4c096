"""Valid input for every example grammar, and for those in awkward/, in several styles.

NAME.sample, if it lies beside NAME.grammar, is repeated to make one more.
"""
from pathlib import Path
from random import Random

import protocol_inputs
from device import require
from protocol_inputs import http_request, nmea_sentence

LENGTH = 2000  # of a text, at least
WORDS = "Привет-мир-温度计-Ångström"


def repeated(unit: str, head: str = "", tail: str = "") -> str:
    return head + unit * (LENGTH // len(unit.encode()) + 1) + tail


def tight_and_spaced(unit: str, head: str = "", tail: str = "") -> dict[str, str]:
    """`unit` has a space wherever one may be."""
    return {"tight": repeated(unit.replace(" ", ""), head, tail),
            "spaced": repeated(f"{unit}\r\n    ", head, tail)}


def nmea(*bodies: str) -> str:
    return repeated("".join(map(nmea_sentence, bodies)))


def http(target: str, *headers: str) -> str:
    return repeated(http_request(f"GET {target}", list(headers)))


def each_repeated(**units: str) -> dict[str, str]:
    return {style: repeated(unit) for style, unit in units.items()}


HTTP = {"usual": protocol_inputs.http(1), "tight": http("/", "A:1", "B:2"),
        "non-ASCII": http(f"/{WORDS}", f"Title: {WORDS} {WORDS}")}
NMEA = {"usual": protocol_inputs.nmea(4), "tight": nmea("GPGSA,A,1,,,,,,,,,,,,,,,")}
GCODE = {"usual": protocol_inputs.gcode(3), **tight_and_spaced("G1 X5 Y-2.5 F900\n"),
         "non-ASCII": repeated(f"G0 X1 ; {WORDS}\r\n")}
LICENCE = "Permission is granted to use this file for any purpose.\n" * 12
DIGEST = "9e107d9d372bb6826bd81d3542a419d6"

TEXTS = {
    "examples/assignments": tight_and_spaced("id = id + ( integer - id ) * id ^ integer ; ",
                                             tail="id=id"),
    "examples/c-tokens": {
        **tight_and_spaced("for ( i = 0 ; i < n ; i ++ ) { sum += p -> a [ i ] * 0.5f ; } "),
        "non-ASCII": repeated(f'puts("{WORDS}"); // {WORDS}\n'),
        "comments": repeated(f"/*{LICENCE}*/\n#define N \\\n  4\nint x;\n")},
    "examples/calc": tight_and_spaced("12 + 3 * ( 45 - 6 ) / - 7 ^ 2 - ", tail="1"),
    "examples/expression": tight_and_spaced("i + i * ( i + i ) * ", tail="i"),
    "examples/left-recursive": {"tight": repeated("b", "a", "c") + repeated("d", tail="ef"),
                                "spaced": repeated("b ", "a", "c") + repeated("d\n", tail="e f")},
    "examples/numbers": each_repeated(tight="-12-0.5-7", spaced="12 -0.5  7\r\n"),
    "examples/operators": tight_and_spaced("i + i * ( i - i ) / i ^ i - ", tail="i"),
    "examples/json/json": {
        **tight_and_spaced('{ "id" : 7 , "on" : true , "t" : [ 1 , 2.5 , -30 ] } , ', "[", "0]"),
        "non-ASCII": repeated(f'"{WORDS}",\n', "[", "0]")},
    "examples/nmea/nmea": {"usual": repeated(",092751.000,5321.6802,N,1,8,61.7,M", "$GPGGA", "*75"),
                           "tight": repeated(",", "$GPGSA", "*75")},
    "examples/protocols/gcode": GCODE,
    "examples/protocols/http": HTTP,
    "examples/protocols/modem": each_repeated(
        tight="+CSQ:9,0\r\nOK\r\n+IPD,1:x", spaced='\r\n+CREG: 1, "00C3", -71\r\n\r\nOK\r\n',
        **{"non-ASCII": f'+CWLAP: "{WORDS}"\r\n{WORDS}\r\n'}),
    "examples/protocols/nmea": NMEA,
    "examples/protocols/scpi": {**tight_and_spaced("VOLT : LEV ? ; : CURR\t1 , 2.5 V\n"),
                                "non-ASCII": repeated(f'SYST "{WORDS}"\n')},
    "examples/protocols/shell": each_repeated(
        tight="ip 1.2.3.4\nled 1 on\n", spaced="   pwm    12    50.5  \r\n",
        **{"non-ASCII": f"ssid {WORDS}\n"}),
    "tests/bench/protocols/gcode": GCODE,
    "tests/bench/protocols/http": HTTP,
    "tests/bench/protocols/nmea": NMEA,
    "tests/bench/awkward/adjacent": {"tight": repeated(",7777777"),
                                     "spaced": repeated(",7777777", " ")},
    "tests/bench/awkward/comments": each_repeated(
        long=f"/*{LICENCE}*/\nname\n", lines=f"// {LICENCE.replace(chr(10), ' ')}\r\nname\r\n",
        short="name /* one\n two */ / name // three\n", **{"non-ASCII": f"name /* {WORDS} */\n"}),
    "tests/bench/awkward/ranges": tight_and_spaced("1200 .. 3400 , 56.25 , 78 .. 90 , "),
    "tests/bench/awkward/wide": each_repeated(
        spaced=f"{DIGEST}  /usr/share/doc/README\n", **{"non-ASCII": f"{DIGEST}/{WORDS}\r\n"}),
}


def texts_for(grammar: Path) -> dict[str, bytes]:
    texts = {style: text.encode()
             for style, text in TEXTS.get(str(grammar.with_suffix("")), {}).items()}
    sample = grammar.with_suffix(".sample")
    if sample.exists():
        texts["sample"] = sample.read_bytes() * (LENGTH // sample.stat().st_size + 1)
    require(bool(texts), f"{grammar} has no input: add {sample}, or a row in {__file__}")
    return texts


def noise() -> bytes:
    return Random(4).randbytes(LENGTH)
