"""Made-up traffic for the grammars in protocols/, in the shape of the real thing. It is seeded."""
from functools import reduce
from operator import xor
from random import Random

BROWSER = ["Host: thermostat.local", "Connection: keep-alive",
           "User-Agent: Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) "
           "Chrome/120.0.0.0 Safari/537.36",
           "Accept-Encoding: gzip, deflate", "Accept-Language: en-GB,en;q=0.9,de;q=0.8"]
REFERER = "Referer: http://thermostat.local/index.html"


def http_request(line: str, headers: list[str]) -> str:
    return "".join(f"{text}\r\n" for text in [f"{line} HTTP/1.1", *headers, ""])


def http(visits: int) -> str:
    """A browser loads a page and what is on it, and then a script asks for the status."""
    random = Random(1)
    text = ""
    for _ in range(visits):
        cookie = f"Cookie: session={random.getrandbits(128):032x}; theme=dark"
        for line, headers in [
            ("GET /index.html", ["Upgrade-Insecure-Requests: 1", "Cache-Control: max-age=0",
                                 "Accept: text/html,application/xhtml+xml,application/xml;q=0.9,"
                                 "image/avif,image/webp,*/*;q=0.8"]),
            ("GET /static/style.css", ["Accept: text/css,*/*;q=0.1", REFERER,
                                       f'If-None-Match: "{random.getrandbits(32):x}"']),
            ("GET /favicon.ico", ["Accept: image/avif,image/webp,image/*,*/*;q=0.8", REFERER]),
            (f"POST /api/target?celsius={random.randint(16, 24)}",
             ["Accept: application/json", "Origin: http://thermostat.local", REFERER,
              "Content-Length: 0"]),
        ]:
            text += http_request(line, [*BROWSER, *headers, cookie])
        text += http_request("GET /api/status",
                             [BROWSER[0], "User-Agent: curl/7.88.1", "Accept: */*"])
    return text


def nmea_sentence(body: str) -> str:
    return f"${body}*{reduce(xor, body.encode()):02X}\r\n"


def nmea(seconds: int) -> str:
    """What a receiver with a fix sends each second."""
    random = Random(2)
    bodies = []
    for second in range(seconds):
        time = f"09{27 + second // 60}{second % 60:02}.00"
        place = f"5321.{random.randint(68000, 68999)},N,00630.{random.randint(33000, 33999)},W"
        knots = random.random()
        satellites = [f",{number:02},{random.randint(5, 85):02},{random.randint(0, 359):03},"
                      + (str(random.randint(15, 45)) if index < 8 else "")
                      for index, number in enumerate([2, 4, 5, 7, 8, 10, 13, 29, 16, 23, 30])]
        bodies += [f"GPRMC,{time},A,{place},{knots:.3f},,280524,,,A",
                   f"GPVTG,,T,,M,{knots:.3f},N,{knots * 1.852:.3f},K,A",
                   f"GPGGA,{time},{place},1,08,1.03,{random.uniform(58, 64):.1f},M,55.3,M,,",
                   "GPGSA,A,3,02,04,05,07,08,10,13,29,,,,,1.72,1.03,1.38",
                   *(f"GPGSV,3,{part + 1},11" + "".join(satellites[4 * part:4 * part + 4])
                     for part in range(3)),
                   f"GPGLL,{place},{time},A,A"]
    return "".join(map(nmea_sentence, bodies))


def gcode(layers: int) -> str:
    """A 3D printer's job: mostly short moves, with a few comments."""
    random = Random(3)
    lines = ["M140 S60", "M104 S205 ; heat the nozzle", "G21", "G90", "M83", "G28", "G92 E0"]
    for layer in range(layers):
        lines += [f";LAYER:{layer}", "G1 E-.8 F2100", f"G0 Z{0.2 * (layer + 1):.1f} F9000",
                  "G1 E.8", "M106 S255", "G1 F1800"]
        lines += [f"G1 X{random.uniform(80, 140):.3f} Y{random.uniform(80, 140):.3f} "
                  f"E{random.random():.5f}" for _ in range(20)]
    return "\n".join([*lines, "M107", "M104 S0", "M84", ""])
