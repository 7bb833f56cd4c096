"""Each engine beside C, and the cost of compiling and of translating."""
from pathlib import Path
from statistics import geometric_mean

from device import require, run_image

KERNELS = Path(__file__).parent / "kernels"

# The peers were measured on the first eight.
COMPARED = ["collatz", "crc16", "fib", "gcd", "mandel", "matmul", "sieve", "sort"]
FURTHER = ["filter", "queue", "search", "machine"]
REAL = ["orbit"]


def engines(counts: dict[str, int]) -> list[str]:
    """Those that engines.c lists."""
    runners = dict.fromkeys(key.split(".")[1] for key in counts if key.endswith(".run"))
    return [runner for runner in runners if runner != "twin"]


def right_result(kernel: str) -> int:
    return int((KERNELS / f"{kernel}.out").read_text()) % 2**32


def ratios(counts: dict[str, int], suffix: str) -> dict[str, float]:
    figures: dict[str, float] = {}
    for engine in engines(counts):
        ratio = {}
        for kernel in COMPARED + FURTHER + REAL:
            require(counts[f"{kernel}.{engine}.result"] == counts[f"{kernel}.twin.result"]
                    == right_result(kernel),
                    f"{kernel}{suffix} gave a wrong result under the {engine} engine")
            ratio[kernel] = counts[f"{kernel}.{engine}.run"] / counts[f"{kernel}.twin.run"]
        figures |= {
            f"{engine}{suffix}": geometric_mean(ratio[kernel] for kernel in COMPARED),
            f"{engine}_further{suffix}": geometric_mean(ratio[kernel] for kernel in FURTHER),
            **{f"{engine}_ratio_{kernel}{suffix}": value for kernel, value in ratio.items()}}
    return figures


def costs(counts: dict[str, int], suffix: str) -> dict[str, float]:
    def per_byte(figure: str) -> float:
        return (sum(counts[f"{kernel}.{figure}"] for kernel in COMPARED)
                / sum(counts[f"{kernel}.bytes"] for kernel in COMPARED))

    return {f"compile_prog{suffix}": per_byte("interpreter.compile"),
            f"compile_direct{suffix}": per_byte("direct.compile"),
            f"interpreter_size{suffix}": per_byte("interpreter.code_size"),
            f"native_translate{suffix}": per_byte("native.compile")
            - per_byte("interpreter.compile"),
            f"native_size{suffix}": per_byte("native.code_size")}


def measure(build: Path) -> dict[str, float]:
    counts = run_image(build / "bench/mps2-an385/kernels.elf")
    m0_counts = run_image(build / "bench/microbit/kernels.elf", "microbit")
    require(all(counts[f"{program}.{engine}.result"] == count for engine in engines(counts)
                for program, count in (("small", 200), ("large", 2000))),
            "a generated program gave a wrong result")
    return {
        **ratios(counts, ""),
        **{f"c_{kernel}": counts[f"{kernel}.twin.run"] for kernel in COMPARED + FURTHER},
        **ratios(m0_counts, "_m0"),
        **costs(counts, ""),
        **costs(m0_counts, "_m0"),
        "native_tenfold": counts["large.native.compile"] / counts["small.native.compile"],
        "compile_tenfold": counts["large.interpreter.compile"]
        / counts["small.interpreter.compile"],
    }
