"""Generated inputs, for the rows on start-up, growth and limits."""

import json
import random

# Loops that each need another rule. Only the first can hang.
LOOPS = [
    "for (int i = 0; i < n + K; i += step) total += data[i];",
    "for (int i = 0; i < n - K; i++) total += data[i];",
    "for (unsigned x = data[K]; x; x >>= 1) total++;",
    "for (int i = K, j = n; i < j;) if (data[i] < data[j]) i++; else j--;",
    "for (int x = n, y = data[K]; x > 0; y--) x += y;",
]
COUNTED = "for (int i = K; i < n; i++) total += data[i];"


def function(number: int, statements: list[str]) -> str:
    body = "".join(f"  {statement}\n" for statement in statements)
    return (f"int f{number}(const int *data, int n, int step) {{\n"
            f"  int total = 0;\n{body}  return total;\n}}\n")


def loops(count: int) -> list[str]:
    return [LOOPS[i % len(LOOPS)].replace("K", str(i)) for i in range(count)]


def one_function_each(statements: list[str]) -> str:
    return "".join(function(i, [text]) for i, text in enumerate(statements))


def no_loops() -> str:
    return one_function_each([f"total = data[n] * {i};" for i in range(20)])


def counted_loops() -> str:
    return one_function_each([COUNTED.replace("K", str(i)) for i in range(20)])


def branches(count: int) -> str:
    return function(0, [
        "while (n > total) {",
        *(f"  if (data[{i}] > n) n -= {i % 3}; else total += step;"
          for i in range(count)), "}"])


def nest(depth: int) -> str:
    return function(0, [
        "int i0 = 0;",
        *(f"for (int i{i + 1} = i{i}; i{i + 1} < n; i{i + 1} += step)"
          for i in range(depth)), "total++;"])


def dense(size: int) -> str:
    generator = random.Random(size)

    def row() -> str:
        return " + ".join(f"{generator.randint(-3, 3)} * x{i}"
                          for i in range(size))

    return function(0, [
        *(f"long x{i} = data[{i}];" for i in range(size)),
        f"while ({row()} > 0) {{",
        *(f"  long y{i} = {row()};" for i in range(size)),
        *(f"  x{i} = y{i};" for i in range(size)), "}"])


def batch_line(number: int) -> str:
    """A loop of four variables for ant-loop."""
    generator = random.Random(number)
    rows = [[generator.randint(-3, 3) for _ in range(4)] for _ in range(6)]
    return json.dumps({"A": rows[:4], "c": rows[4], "F": rows[5:]}) + "\n"


def coupled(number: int) -> str:
    """An affine loop whose variables read each other. The guards hold far
    along one orbit, so it is likely to need a witness and a precondition."""
    generator = random.Random(number)
    size = generator.randint(3, 8)

    def row() -> list[int]:
        return [generator.randint(-3, 3) for _ in range(size)]

    def value(factors: list[int], point: list[int]) -> int:
        return sum(a * x for a, x in zip(factors, point))

    def text(factors: list[int]) -> str:
        return " + ".join(f"{a} * x{i}" for i, a in enumerate(factors))

    update = [[0] * i + [generator.randint(1, 4)] + row()[i + 1:]
              for i in range(size)]
    for _ in range(size):
        i, j = generator.sample(range(size), 2)
        update[i] = [a + b for a, b in zip(update[i], update[j])]
        for line in update:
            line[j] -= line[i]
    constants, point = row(), row()
    for _ in range(100):
        point = [value(line, point) + c for line, c in zip(update, constants)]
    guards = [line if value(line, point) > 0 else [-a for a in line]
              for line in (row() for _ in range(generator.randint(1, 3)))]
    parameters = ", ".join(f"long x{i}" for i in range(size))
    return "\n".join([
        f"void f{number}({parameters}) {{",
        f"  while ({' && '.join(f'{text(line)} > 0' for line in guards)}) {{",
        *(f"    long y{i} = {text(update[i])} + {constants[i]};"
          for i in range(size)),
        *(f"    x{i} = y{i};" for i in range(size)), "  }", "}", ""])


def stepping(callee: str) -> str:
    """A loop that gets its step from a call."""
    return function(0, [f"for (int i = 0; i < n; i += {callee}(data, step))",
                        "  total++;"])


def link(number: int, body: str) -> str:
    return f"int g{number}(const int *data, int x) {{ {body} }}\n"


def chain(length: int) -> str:
    """Each function calls the one before it."""
    return link(0, "return x;") + "".join(
        link(i + 1, f"return data[{i}] > x ? g{i}(data, x + 1) : 1;")
        for i in range(length)) + stepping(f"g{length}")


def cycle(length: int) -> str:
    """Each function calls the next, and the last calls the first."""
    return "".join(f"int g{i}(const int *, int);\n" for i in range(length)) + (
        "".join(link(i, f"return x <= 0 ? 1 : data[{i}] + "
                     f"g{(i + 1) % length}(data, x - 1);")
                for i in range(length)) + stepping("g0"))


def long_callee(lines: int) -> str:
    return link(0, "\n" + "".join(
        f"  if (data[{i % 64}] > x) x += {i % 5};\n"
        for i in range(lines)) + "  return x;") + stepping("g0")
