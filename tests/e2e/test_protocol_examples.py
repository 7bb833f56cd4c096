"""The grammars of examples/protocols in every layout: good, split, damaged and hostile input."""
import random
import re
import subprocess

import pytest

from grammar_model import Grammar
from parser_model import Case
from paths import BUILD, EXAMPLES, FRESH
from random_parsers import Trial
from terminal import Board
from test_random_programs import SWEEP

FOLDER = EXAMPLES / "protocols"
GRAMMARS = {path.stem: Grammar(path.read_text()) for path in sorted(FOLDER.glob("*.grammar"))}
SAMPLES = {name: (FOLDER / f"{name}.sample").read_bytes() for name in GRAMMARS}

# The actions for each sample. Where it matters, `=` gives the value and `<>` the text.
ACTIONS = {
    "gcode": """tape command=210 command=900 block command=280 flag<X> flag<Y> block line=30
        command=10 word=-15000 word<y.25> word=331 word=18000000 checksum=87 block
        optional command=382 word=-100000 block message<M117 Layer 1 of 80> block""",
    "http": r"""method<GET> target</status?all> name<Host: > value<pump.local\r\n> done
        method<POST> target length=8 name value body<on\r\n\r\n{}> done method<GET> target</> done
        method<PUT> target body<hello world> body<!> done""",
    "modem": r"""line<AT+CSQ> name<+CSQ> number=17 number=99 reply ok ring connected<0,CONNECT>
        link=0 data<\r\nERROR\r\n> received=9 name word<STAIP> string<"10.0.0.7"> empty number=-71
        reply prompt sent peer<,"10.0.0.1",80> data<OK> received link=1 waiting=512 link=1
        data<a\nb> received error<+CME ERROR: 10> closed""",
    "nmea": """start rmc time=141502250 valid latitude=335140812 south longitude=1511291833
        speed=420 date=170326 comma comma comma field<A> check=77
        start gga time latitude south longitude quality=1 satellites=9 field altitude=-3500
        comma field comma field comma field comma comma check=76
        start address<GPGSV> comma field comma field comma field comma field comma field comma
        comma field<41> check=120
        start gga quality=0 satellites=0 comma comma comma comma comma check=102""",
    "scpi": r"""common<*RST> run common query run source<SOUR2> voltage level fixed=1500 unit<mV>
        run protection maximum run source current<current> real<2.5E-4> run root output on run
        measure voltage query list<(@1,2)> default run undefined<VOLTA> hex=31 string<'it''s'> run
        system undefined bytes<a;b\nc> block run""",
    "shell": """pin=13 on led pin=2 pwm=375 alarm=-1225 address=1073745920 poke=255 octet=10
        octet=0 octet=0 octet=7 ip word<reset> ssid string<"my home"> ssid reset""",
    "ubx": r"""start kind=1281 payload<\x06\x08> check=5695 start kind=2564 payload<> check
        start kind payload<antenna \xB5b shorted; power is off> payload< until reset> check""",
}

# A damaged message, its last action if it has one, and its one error. The sample follows it.
DAMAGE = [
    ("gcode", b"G1 X1.2.3 Y4\n", "word", "1:8: error: no token starts here, expected MESSAGE, "),
    ("gcode", b"G1 X300000\n", "command", "1:4: error: this value is not allowed"),
    ("http", b"GET / HTTP/2.0\r\nHost: a\r\n\r\n", "target", "1:6: error: no token starts here"),
    ("http", b"PUT / HTTP/1.1\r\nContent-Length: 4294967297\r\n\r\n", "target", "2:17: error: th"),
    ("http", b"PUT / HTTP/1.1\r\nContent-Length: -1\r\n\r\n", "target", "2:17: error: no token"),
    ("http", b"PUT / HTTP/1.1\r\nContent-Length : 1\r\n\r\n", "target", "2:1: error: no token"),
    ("http", b"PUT / HTTP/1.1\r\nContent-Length: 1\r\nTransfer-Encoding: chunked\r\n\r\n",
     "conflict", None),
    ("http", b"PUT / HTTP/1.1\r\nContent-Length: 1\r\nCONTENT-LENGTH: 2\r\n\r\n", "conflict", None),
    ("modem", b"+IPD,99999:x\r\n", None, "1:6: error: this value is not allowed"),
    ("modem", b"+IPD,40:cut short\r\n" + b"x" * 29, "received", None),
    ("modem", b"x" * 999 + b"\n", None, "1:1: error: this token is too long"),
    ("nmea", b"$GPGGA,1415", "gga", "1:8: error: no token starts here, expected TIME or ','"),
    ("nmea", b"$GPRMC,,V,9100.0,N,,,,,*00\r\n", "rmc", "1:11: error: this value is not allowed"),
    ("scpi", b"VOLT 1,,2\n", "fixed", "1:8: error: no token starts here, expected MINIMUM, "),
    ("scpi", b"DATA #15too long\n", "block", "1:14: error: no token starts here"),
    ("shell", b"led 32 on\n", None, "1:5: error: this value is not allowed"),
    ("shell", b"led 3 once\n", "on", "1:9: error: no token starts here, expected END"),
    ("shell", b"ssidhome\n", None, "1:5: error: no token starts here, expected SPACE"),
    ("ubx", b"\xB5\x62\x01\x07\xFF\xFF", "kind", "1:4: error: this value is not allowed"),
    ("ubx", b"\xB5\x62\x01\x07\x00\x10" + b"\xB5\x62" * 2049, "check", None),
    ("ubx", b"\x62\xB5\xB5", None, "1:1: error: no token starts here, expected SYNC"),
]

# A length that promises more than ever comes.
CUT = {"http": b"PUT / HTTP/1.1\r\nContent-Length: 16777216\r\n\r\n", "modem": b"+IPD,8192:",
       "scpi": b"DATA #49999", "ubx": b"\xB5\x62\x01\x07\x00\x10"}

# Repeated, these make the scanner read far ahead, fail, and start again near where it began.
TEASERS = {"gcode": [b"(", b"X" + b" " * 120], "http": [b"a", b"\r\n\r"],
           "modem": [b"+IPD,", b'+A:"'], "nmea": [b"$", b"$A," + b"9" * 90],
           "scpi": [b"'", b"A 1" + b"1" * 120 + b"E"], "shell": [b" ", b'ssid "'],
           "ubx": [b"\xB5", b"\xB5\x62\xFF"]}


@pytest.fixture(scope="module", params=["speed", "size", "code"])
def trial(request, tmp_path_factory):
    return Trial(tmp_path_factory.mktemp("examples"), request.param, GRAMMARS, counts_steps=True)


def log_of(trial, name, data, splits=(64,), options="-"):
    """The memory is just what the grammar's own %longest asks for, with no levels."""
    log, = trial.parsers.logs([(name, Case(data, 0, 0, options=options), splits)])
    assert log[-1].name == "OK"
    return [event for event in log if event.kind in ("action", "error")]


def assert_ends_with_sample(name, log):
    wanted = re.findall(r"(\w+)(?:=(\S+)|(<.*?>))?", ACTIONS[name])
    assert len(log) >= len(wanted)
    for event, (action, value, text) in zip(log[-len(wanted):], wanted):
        assert event.name == action
        assert not value or event.value == int(value)
        assert not text or f"<{event.text.decode('latin-1')}>" == text.encode().decode(
            "unicode_escape")
    return log[:-len(wanted)]


def test_good_and_damaged_input(trial):
    for splits in [(10**6,), (-1,), (1,), (7,), (2, -1, 0, 13)]:
        for name, sample in SAMPLES.items():
            assert assert_ends_with_sample(name, log_of(trial, name, sample, splits)) == []
    for name, damage, last_action, error in DAMAGE:
        log = assert_ends_with_sample(name, log_of(trial, name, damage + SAMPLES[name], (5, -1)))
        errors = [event.words[:len(error or "")] for event in log if event.kind == "error"]
        actions = [None] + [event.name for event in log if event.kind == "action"]
        assert (actions[-1], errors) == (last_action, [error] if error else []), damage
    assert not list(trial.faults())


def test_hostile_input_costs_fixed_memory_and_linear_work(trial):
    for name, head in CUT.items():
        body = random.Random(name).randbytes(2**21 if name == "http" else 4000)
        *actions, error = log_of(trial, name, head + body)
        longest = GRAMMARS[name].number_of("longest")
        assert b"".join(event.text for event in actions if event.offset > len(head)) \
            == body[:len(body) // longest * longest]
        assert (error.offset, error.name) == (len(head + body), "SYNTAX_ERROR")
    for name, grammar in GRAMMARS.items():
        noise = random.Random(name).randbytes(SWEEP * 2**(21 if name in ("nmea", "ubx") else 17))
        assert_ends_with_sample(name, log_of(trial, name,
                                             noise + grammar.stream_text + SAMPLES[name]))
        for pattern in [noise[:4096], *TEASERS[name]]:
            steps = []
            for size in (2**13, 2**15):
                log_of(trial, name, (pattern * size)[:size], options="ae")
                steps.append(trial.parsers.steps)
            assert 0 < steps[1] < 4.2 * steps[0], (name, pattern[:20])


def test_the_gps_firmware(tmp_path):
    subprocess.run(["make", "-s", "-C", EXAMPLES / "gps", "BOARD=microbit", f"OUT={tmp_path}",
                    f"TOOL={BUILD}/thimble"], env=FRESH, check=True)
    rmc, gga, other, no_fix = SAMPLES["nmea"].decode().split()
    sydney = "at 141502: -33.8568020 151.2153055"  # 51.40812 / 60, and 12.91833 / 60
    dialogue = [
        (rmc, [sydney]), (gga, [sydney]), (other, []), (no_fix, []),
        ("$GPGGA,092751.000,5321.6802,N,00630.3371,W,1,8,1.03,61.7,M,55.3,M,,*75",
         ["at 092751: 53.3613366 -6.5056183"]),
        (gga.replace("3351", "3352"), ["6:69: error: this value is not allowed"]),
        ("noise $GNRMC,1415" + gga, ["7:14: error: no token starts here, expected TIME or ','",
                                     gga[1:], sydney])]  # the echo goes on after the error
    with Board("microbit", tmp_path / "gps.elf") as board:
        board.expect()
        assert [(line, board.ask(line)) for line, _ in dialogue] == dialogue
