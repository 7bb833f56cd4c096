"""Draws the chart of docs/performance.md: chart.py RESULTS.json > CHART.svg"""
import json
import sys
from pathlib import Path

# A figure is a key of the results, or a number that is quoted.
Figure = str | float
# A bar is a label, and the speed and the flash, in thousands of bytes, of one build.
Bar = tuple[str, Figure, Figure]
FULL, MINIMAL, PLAYER = "flash_mps2-an385", "flash_mps2-an385-min", "flash_player_direct"
PANELS: dict[str, list[Bar]] = {
    "Running the kernels, in times the instructions of C": [
        ("Thimble, native", "native", FULL), ("Thimble, interpreter", "interpreter", FULL),
        ("Thimble, without a compiler", "player_direct", PLAYER),
        ("Pawn, without a compiler", 12.6, 6.7),
        ("wasm3, without a compiler", 17.4, 41), ("Thimble, PROFILE=min", "minimal", MINIMAL),
        ("Lua", 29.8, 82), ("MicroPython", 73.1, 69)],
    "Four of them, in times the estimated cycles of C (the higher of two models)": [
        ("Thimble, native", "short_native_estimated_cycles_pipelined", FULL),
        ("Mecrisp, native, no checks", 2.0, 19.8),
        ("Thimble, interpreter", "short_interpreter_estimated_cycles_pipelined", FULL),
        ("Thimble, direct", "short_direct_estimated_cycles_pipelined", FULL),
        ("Pawn, without a compiler", 21, 6.7)],
    "Compiling, in instructions per source byte": [
        ("Thimble", "compile_prog", FULL), ("Lua", 219, 82), ("Berry", 280, 81),
        ("MicroPython", 1594, 69)],
    "Parsing JSON at -Os -flto, in instructions per byte": [
        ("Thimble, --optimize code", "parse_json_code", "flash_json_code"),
        ("Thimble, --optimize speed", "parse_json_speed", "flash_json_speed"),
        ("re2c and lemon, one buffer", 16.4, 1.368), ("jsmn, one buffer", 21.7, 0.824),
        ("lwjson", 38.3, 1.644),
        ("Thimble, --optimize size", "parse_json_size", "flash_json_size")],
}
OURS, QUOTED = "#1f6fb5", "#cccccc"
WIDTH, LABEL_WIDTH, BAR_WIDTH, ROW = 700, 200, 320, 20


def text(x: float, y: float, words: str, style: str = "") -> str:
    return f'<text x="{x:.0f}" y="{y}" {style}>{words}</text>'


def rounded(value: float) -> str:
    return f"{value:,.{0 if value >= 100 else 1}f}".removesuffix(".0")


def draw(results: dict[str, float]) -> str:
    shapes = []
    y = 4
    for title, bars in PANELS.items():
        y += ROW
        shapes.append(text(10, y, title, 'font-weight="bold"'))
        values = [results[speed] if isinstance(speed, str) else speed for _, speed, _ in bars]
        for (label, speed, size), value in zip(bars, values):
            y += ROW
            is_quoted = not isinstance(speed, str)
            colour = QUOTED if is_quoted else OURS
            length = BAR_WIDTH * value / max(values)
            flash = results[size] / 1000 if isinstance(size, str) else size
            shown = f"{rounded(value)}, in {rounded(flash)} KB{' (quoted)' * is_quoted}"
            shapes += [text(LABEL_WIDTH - 8, y, label, 'text-anchor="end"'),
                       f'<rect x="{LABEL_WIDTH}" y="{y - 12}" width="{length:.1f}" height="15" '
                       f'fill="{colour}"/>',
                       text(LABEL_WIDTH + length + 6, y, shown)]
        y += ROW // 2
    shapes.append(text(10, y + ROW, "Shorter is better. A Cortex-M3 under QEMU. Each bar "
                                    "gives the speed and the flash of one build.",
                       'fill="#555555"'))
    return "\n".join([f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" '
                      f'height="{y + ROW + 12}" font-family="sans-serif" font-size="13">',
                      '<rect width="100%" height="100%" fill="white"/>', *shapes, "</svg>"])


if __name__ == "__main__":
    print(draw(json.loads(Path(sys.argv[1]).read_text())))
