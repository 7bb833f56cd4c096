"""Writes the script of one line, or that of 600 lines in 100 functions, and says what they give.

Both have `total` and the one-line function `add`. The long one's main block calls every function.
"""
import sys

FUNCTIONS = 100
GLOBALS = 20
CHAIN = 4  # each function calls the one before, to this depth
VARIABLE_BYTES = 4 * (GLOBALS + 1)
ADD = "function add(a, b) begin return a + b; end"


def function(n: int) -> str:
    below = f"step{n - 1}(sum, limit)" if n % CHAIN else "sum"
    return f"""function step{n}(value, limit) integer sum, i. begin
  sum := value * {n + 3} + level{n % GLOBALS};
  for i := 1 to 3 do sum := (sum * 7 + i) % {1009 + n}; endfor;
  if sum > limit then level{n % GLOBALS} := sum - limit; else sum := sum + {n}; endif;
  return {below} + 1;
end
"""


def long_script() -> str:
    calls = "".join(f"  total := total + step{n}(total, 500);\n"
                    for n in range(CHAIN - 1, FUNCTIONS, CHAIN))
    return (f"prog integer total, {', '.join(f'level{n}' for n in range(GLOBALS))}.\n"
            f"{''.join(map(function, range(FUNCTIONS)))}{ADD}\n"
            f"begin\n{calls}  write total;\nend\n")


def long_total() -> int:
    """What the long script writes."""
    level = [0] * GLOBALS

    def step(n: int, value: int, limit: int) -> int:
        result = value * (n + 3) + level[n % GLOBALS]
        for i in (1, 2, 3):
            result = (result * 7 + i) % (1009 + n)
        if result > limit:
            level[n % GLOBALS] = result - limit
        else:
            result += n
        return (step(n - 1, result, limit) if n % CHAIN else result) + 1

    total = 0
    for n in range(CHAIN - 1, FUNCTIONS, CHAIN):
        total += step(n, total, 500)
    return total


if __name__ == "__main__":
    print({"1": f"prog integer total. {ADD} begin end\n", "600": long_script()}[sys.argv[1]],
          end="")
