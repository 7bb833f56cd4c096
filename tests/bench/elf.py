"""What the cross tools say about an image."""
import os
import subprocess
from collections import Counter
from pathlib import Path

CROSS = os.environ.get("CROSS", "arm-none-eabi-")


def tool(name: str, *arguments: object) -> str:
    return subprocess.run([CROSS + name, *map(str, arguments)], check=True, text=True,
                          stdout=subprocess.PIPE).stdout


def sections(image: Path) -> dict[str, int]:
    rows = (line.split() for line in tool("size", "-A", image).splitlines()[1:])
    return Counter({row[0]: int(row[1]) for row in rows if row and row[0].startswith(".")})


def flash(image: Path) -> int:
    code_and_constants, data = tool("size", image).splitlines()[1].split()[:2]
    return int(code_and_constants) + int(data)
