#!/usr/bin/env python3
"""Holds the bounds of small counting loops against their runs.

The loops mix all integer types, relations, steps and forms. Each is run on the
values at the edges of its parameters' types, for up to 400 iterations.

The exit code is 1 if one goes round more often than it is claimed to.
"""

import argparse
import json
import random
import sys
import tempfile
from pathlib import Path

from differential import HERE, execute

TYPES = ["int"] * 4 + ["unsigned"] * 3 + [
    "long", "unsigned long", "short", "unsigned short", "signed char",
    "unsigned char"]
RUNNER = """
#include <setjmp.h>
#include <stdio.h>
static jmp_buf stop;
static long rounds;
static const long values[] = {0, 1, 2, 3, 7, 10, 64, 127, 128, 254, 255, 256,
  -1, -2, -9, -127, -128, 32767, 65535, 2147483646, 2147483647, -2147483648,
  -2147483647, 4294967294, 4294967295, 9223372036854775807};
#define OVERFLOW(name) \\
  void __ubsan_handle_##name##_overflow_minimal(void) { longjmp(stop, 1); }
OVERFLOW(add) OVERFLOW(sub) OVERFLOW(mul) OVERFLOW(negate) OVERFLOW(divrem)
static void tick(void) { if (++rounds == 400) longjmp(stop, 1); }
static double most;
static void check(int line, void (*loop)(long, long), double number) {
  enum { Count = sizeof values / sizeof *values };
  for (volatile int i = 0; i < Count * Count; i++) {
    rounds = 0;
    if (!setjmp(stop)) loop(values[i / Count], values[i % Count]);
    if (rounds > 0 && (rounds > most || rounds > number)) {
      printf("%d a = %ld, b = %ld: %ld iterations\\n", line, values[i / Count],
             values[i % Count], rounds);
      return;
    }
  }
}
"""


def generate(number: int) -> tuple[str, str, str]:
    """The parameters, the code before the loop, and the loop."""
    pick = random.Random(number).choice
    own = pick(TYPES)
    first, second = pick([own, pick(TYPES)]), pick([own, pick(TYPES)])
    up = pick([True, False])
    sign, order = ("+", "<") if up else ("-", ">")
    start = pick(["a", "a", "a", "0", "1", "-3", "10", "250", "a + 1"])
    limit = pick(["b", "b", "b", "0", "1", "9", "255", "-4", "b - 2", "b / 2"])
    relation = pick([order, order, order + "=", "!="])
    step = pick([*[f"i{sign}{sign}"] * 4, f"i {sign}= 2", f"i {sign}= 7", *(
        ["i *= 2", "i <<= 1", "i = i * 3 + 1"] if up else
        ["i /= 2", "i >>= 3", "i /= 10", "i &= i - 1"])])
    side = pick([*["i"] * 5, "i + 2", "i - 1", f"i{sign}{sign}",
                 f"{sign}{sign}i"])
    if sign * 2 in side and pick([True, True, False]):
        step = "(void)0"
    test = pick([*[f"{side} {relation} {limit}"] * 7, side])
    setting = f"{own} i = {start};"
    before, loop = pick([
        ("", f"for ({setting} {test}; {step}) tick();"),
        (setting, f"while ({test}) {{ tick(); {step}; }}"),
        (setting, f"do {{ tick(); {step}; }} while ({test});"),
        (setting, f"for (;; {step}) {{ tick(); if (!({test})) break; }}")])
    return f"{first} a, {second} b", before, loop


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--clang", default="clang-19")
    parser.add_argument("--plugin",
                        default=HERE.parents[3] / "build/lib/libANT.so")
    parser.add_argument("--first", type=int, default=0, metavar="N")
    parser.add_argument("--count", type=int, default=1000)
    parser.add_argument("--effort", choices=["build", "deep"], default="build")
    parser.add_argument("--wrap", action="store_true", help="use -fwrapv")
    parser.add_argument("--lie", action="store_true",
                        help="take 1 from each bound, to see the test fail")
    options = parser.parse_args()
    loops = [*map(generate, range(options.first,
                                  options.first + options.count))]
    with tempfile.TemporaryDirectory() as scratch:
        source, report = Path(scratch, "loops.c"), Path(scratch, "loops.json")
        source.write_text("static void tick(void) {} " + "".join(
            f"void f{n}({parameters}) {{ {before} {loop} }}\n"
            for n, (parameters, before, loop) in enumerate(loops)))
        clang = [options.clang, "-w", *["-fwrapv"] * options.wrap, str(source)]
        execute([*clang, f"-fplugin={options.plugin}", "-fsyntax-only",
                 f"-fplugin-arg-ant-effort={options.effort}",
                 f"-fplugin-arg-ant-report={report}"], "the plugin fails")
        records = {record["line"]: record for record in
                   map(json.loads, report.read_text().splitlines())
                   if "bound" in record or "max_iterations" in record}
        functions, calls = [], []
        for line, record in records.items():
            parameters, before, loop = loops[line - 1]
            # The counter of a `for` must be there for the bound.
            if not before:
                before = loop[len("for ("):loop.index(";") + 1]
                loop = loop.replace(before, ";", 1)
            functions.append(
                f"static void f{line}(long x, long y) {{ "
                + parameters.replace(" a,", " a = x;")
                + f" = y; {before} most = ({record.get('bound', '1e30')})"
                f" - {options.lie:d}.0; {loop} }}")
            calls.append(f"check({line}, f{line}, "
                         f"{record.get('max_iterations', 10 ** 30)}.0);")
        source.write_text("\n".join(
            [RUNNER, *functions, "int main(void) {", *calls, "}"]))
        execute([*clang, "-o", f"{scratch}/loops",
                 *["-fsanitize=signed-integer-overflow"] * (not options.wrap),
                 "-fsanitize-minimal-runtime", "-fno-sanitize-link-runtime"],
                "a bound does not compile")
        wrong = execute([f"{scratch}/loops"], "the run fails").splitlines()
    for text in wrong:
        line = int(text.split()[0])
        print(*loops[line - 1], "\n ", text, "against",
              records[line].get("bound"), records[line].get("max_iterations"))
    print(f"bounds: {sum('bound' in r for r in records.values())}\n"
          f"disagreements: {len(wrong)}")
    return 1 if wrong else 0


if __name__ == "__main__":
    sys.exit(main())
