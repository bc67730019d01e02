"""Holds preconditions against the bounds that they come from.

A byte counts up to a random expression over integers of mixed types, so the
loop ends where that is at most 255. Clang evaluates both on edge values.
"""

import argparse
import json
import random
import subprocess
import sys
import tempfile
from pathlib import Path

TYPES = ["unsigned char", "unsigned short", "unsigned", "unsigned",
         "unsigned long long", "unsigned long long", "signed char", "short",
         "int", "long long"]
NUMBERS = ["1", "2", "3", "8", "255", "0x30", "1000", "4u", "7ull", "~7u",
           "0x80000000"]
# Overflow traps, and such inputs are passed over.
CHECK = """
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
static sigjmp_buf back;
static void trapped(int signal) { siglongjmp(back, 1); }
static const long long edges[] = {0, 1, 2, 7, 48, 255, 256, 300, 65535, 65536,
  2147483647, 2147483648, 4294967295, 4294967296, 9223372036854775807, -1, -2,
  -255, -256, -2147483648};
enum { Edges = sizeof edges / sizeof *edges };
typedef int Test(long long, long long, long long);
static void check(int number, Test *ends, Test *claim, int exact) {
  static int i, truth;
  for (i = 0; i < Edges * Edges * 4; i++) {
    long long a = edges[i % Edges], b = edges[i / Edges % Edges],
              c = edges[i * 7 / 3 % Edges];
    if (sigsetjmp(back, 0))
      continue;
    truth = ends(a, b, c);
    if (claim(a, b, c) ? !truth : truth && exact) {
      printf("f%d is wrong for %lld, %lld, %lld\\n", number, a, b, c);
      return;
    }
  }
}
int main(void) {
  struct sigaction action = {.sa_handler = trapped, .sa_flags = SA_NODEFER};
  sigaction(SIGILL, &action, 0);
  sigaction(SIGTRAP, &action, 0);
"""


def expression(dice: random.Random, names: list[str], depth: int) -> str:
    if depth == 0:
        return dice.choice(names)
    left = expression(dice, names, depth - 1)
    kind = dice.random()
    if kind < 0.15:
        return f"({dice.choice(TYPES)}){left}"
    if kind < 0.4:
        operator = dice.choice([">>", "<<", "/", "%"])
        return f"({left} {operator} {dice.choice([1, 3, 4, 8, 24])})"
    right = (dice.choice(NUMBERS) if dice.random() < 0.4
             else expression(dice, names, dice.randrange(depth)))
    return f"({left} {dice.choice('++--*&|^')} {right})"


class Case:
    def __init__(self, number: int) -> None:
        dice = random.Random(number)
        self.number = number
        self.types = [dice.choice(TYPES) for _ in "abc"]
        names = list("abc")
        self.start = ""
        if dice.random() < 0.3:
            self.start += f"  if (a < {dice.choice('b1')}) return 2;\n"
        if dice.random() < 0.4:
            self.start += (f"  {dice.choice(TYPES)} d = "
                           f"{expression(dice, names, dice.randint(1, 2))};\n")
            names += "ddd"
        self.bound = expression(dice, names, dice.randint(1, 3))

    def loop(self) -> str:
        parameters = ", ".join(f"{t} {n}" for t, n in zip(self.types, "abc"))
        return (f"int f{self.number}({parameters}) {{\n{self.start}"
                f"  for (unsigned char i = 0; i < {self.bound}; i++) {{}}\n"
                "  return 0;\n}\n")

    def test(self, name: str, condition: str) -> str:
        inputs = " ".join(f"{t} {n} = {n}0;"
                          for t, n in zip(self.types, "abc"))
        start = self.start.replace("return 2", "__builtin_trap()")
        return (f"static int {name}{self.number}(long long a0, long long b0, "
                f"long long c0) {{\n  {inputs}\n{start}"
                f"  return !!({condition});\n}}\n")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--clang", default="clang-19")
    parser.add_argument("--plugin", required=True)
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--count", type=int, default=100)
    parser.add_argument("--show", action="store_true",
                        help="print each loop with its precondition")
    parser.add_argument("--lie", action="store_true",
                        help="negate each precondition")
    options = parser.parse_args()
    cases = {f"f{n}": Case(n)
             for n in range(options.first, options.first + options.count)}
    with tempfile.TemporaryDirectory() as scratch:
        source, report, binary = (Path(scratch) / name
                                  for name in ("a.c", "a.json", "a.out"))
        source.write_text("".join(case.loop() for case in cases.values()))
        subprocess.run([options.clang, "-fsyntax-only", "-w", str(source),
                        f"-fplugin={options.plugin}",
                        "-fplugin-arg-ant-level=pedantic",
                        f"-fplugin-arg-ant-report={report}"],
                       check=True, stderr=subprocess.DEVNULL)
        tests, calls, exact = "", "", 0
        for record in map(json.loads, report.read_text().splitlines()):
            case, text = cases[record["function"]], record["precondition"]
            if text is None:
                continue
            if options.show:
                print(case.loop(), "//", text, record["exact"])
            exact += record["exact"] and text != "0"
            tests += case.test("ends", f"!(255 < {case.bound})")
            tests += case.test("claim", f"{'!' * options.lie}({text})")
            calls += (f"  check({case.number}, ends{case.number}, "
                      f"claim{case.number}, {record['exact']:d});\n")
        source.write_text(tests + CHECK + calls + "}\n")
        checks = "signed-integer-overflow,shift"
        subprocess.run([options.clang, "-w", f"-fsanitize={checks}",
                        f"-fsanitize-trap={checks}", str(source),
                        "-o", str(binary)], check=True)
        wrong = subprocess.run([str(binary)], check=True, text=True,
                               capture_output=True).stdout
    print(f"{wrong}exact: {exact}\nwrong: {len(wrong.splitlines())}")
    return 1 if wrong else 0


if __name__ == "__main__":
    sys.exit(main())
