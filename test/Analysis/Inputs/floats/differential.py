#!/usr/bin/env python3
"""Holds the verdicts on generated floating-point loops against native runs.

The native build counts each loop's iterations, gives up at a limit, and notes
a state that comes back. A loop that `terminates` must never repeat a state,
nor pass the count that its proof gives. A witness must never leave, and where
the loop `diverges` no input that enters it may.
"""

import argparse
import collections
import json
import random
import re
import subprocess
import sys
import tempfile
from pathlib import Path

SUFFIXES = {"float": "f", "double": "", "long double": "L"}
NUMBERS = ["0.0", "1.0", "2.0", "3.0", "0.1", "0.25", "0.3", "0.5", "0.9",
           "1.5", "10.0", "100.0", "1e-3", "1e-9", "1e-40", "4096.0", "1e5",
           "16777200.0", "16777216.0", "9007199254740990.0", "1e20", "3e38"]
INPUTS = ["0.0", "-0.0", "1.0", "-1.0", "0.1", "7.5", "1e-44", "5e-324",
          "16777216.0", "1e17", "-1e30", "1.7e308", "INFINITY", "-INFINITY",
          "NAN"]
LIMIT = 3000

PRELUDE = """#include <math.h>
#ifndef ROUND
#define ROUND(x, y)
#endif
"""
HARNESS = r"""#include <stdio.h>
static long rounds, limit;
static long double saved[2];
static const char *fate;
static int same(long double a, long double b) {
  return (a != a && b != b) || (a == b && !__builtin_signbit(a) ==
                                          !__builtin_signbit(b));
}
static int stops(long double x, long double y) {
  if (rounds && same(x, saved[0]) && same(y, saved[1])) fate = "repeats";
  else if (++rounds > limit) fate = "runs";
  else if (!(rounds & (rounds - 1))) saved[0] = x, saved[1] = y;
  return *fate != 'e';
}
#define ROUND(x, y) if (stops(x, y)) return;
#include "loops.c"
static void run(int loop, int witness, long double a, long double b) {
  rounds = 0, fate = "ends", limit = witness ? 100 * LIMIT : LIMIT;
  call(loop, a, b);
  printf("%d %d %s %ld %Lg %Lg\n", loop, witness, fate, rounds, a, b);
}
"""


def generate(seed: int) -> str:
    """One function on one line."""
    rng = random.Random(seed)
    kind = rng.choice(["float", "float", "double", "double", "long double"])

    def number() -> str:
        sign = "-" if rng.random() < 0.12 else ""
        text = rng.choice(NUMBERS)
        suffix = SUFFIXES[kind] if rng.random() < 0.7 else ""
        return f"({sign}{text}{suffix})"

    def operand() -> str:
        return rng.choice(["a", "b"]) if rng.random() < 0.3 else number()

    def relation() -> str:
        return rng.choice(["<", "<", "<=", ">", ">", ">=", "!=", "!="])

    def update() -> str:
        if rng.random() < 0.55:
            return f"x {rng.choice('+++--*/')}= {operand()};"
        return rng.choice([
            f"x += {operand()} * {number()};",
            f"x = x * {number()} + {operand()};",
            f"x = (x + {operand()} / x) / 2;",
            f"x += y; y *= {number()};",
            f"x = {rng.choice(['sqrt', 'floor', 'ceil'])}(x * {number()});",
            f"x = fmin(x + {number()}, {operand()});",
            f"x = (float)(x + {number()});",
            f"if (x {relation()} {operand()}) {{ {update()} }}"
            f" else x += {number()};",
            f"x += {number()}; x -= {number()};"])

    def test() -> str:
        tested = rng.choice(["x"] * 8 + [
            "-x", "x - y", f"fabs(x - {operand()})", f"x * x - {operand()}"])
        plain = f"{tested} {relation()} {operand()}"
        return rng.choice([plain] * 6 + [
            f"!({plain})", f"{plain} && x {relation()} {number()}",
            f"{plain} || x {relation()} {number()}"])

    guards = ""
    for _ in range(rng.choice([0, 1, 2, 3])):
        name = rng.choice("ab")
        guards += "if (" + rng.choice([
            f"{name} {relation()} {number()}", f"!isfinite({name})",
            f"!({name} {relation()} {number()})", f"isnan({name})",
            f"isinf({name})", f"fabs({name}) > {number()}"]) + ") return; "
    body = f"{{ ROUND(x, y) {update()} }}"
    loop = (f"while ({test()}) {body}" if rng.random() < 0.8
            else f"do {body} while ({test()});")
    return (f"void f{seed}({kind} a, {kind} b) {{ {guards}"
            f"{kind} x = {operand()}, y = {number()}; {loop} }}\n")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--clang", required=True)
    parser.add_argument("--plugin", required=True)
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--count", type=int, default=1000)
    parser.add_argument("--flags", default="", help="for both compilations")
    parser.add_argument("--lie", action="store_true",
                        help="swap the verdicts, to see the check fail")
    args = parser.parse_args()
    seeds = range(args.first, args.first + args.count)
    loops = {seed: generate(seed) for seed in seeds}
    clang = [args.clang, "-w", *args.flags.split()]

    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "loops.c").write_text(PRELUDE + "".join(loops.values()))
        subprocess.run([*clang, "-fsyntax-only", f"-fplugin={args.plugin}",
                        "-fplugin-arg-ant-report=report.json", "loops.c"],
                       cwd=folder, check=True, stderr=subprocess.DEVNULL)
        text = (folder / "report.json").read_text()
        records = {int(r["function"][1:]): r
                   for r in map(json.loads, text.splitlines())}
        source = f"#define LIMIT {LIMIT}\n"
        source += "static void call(int, long double, long double);\n"
        source += HARNESS
        source += "static void call(int n, long double a, long double b) {\n"
        source += "".join(f"if (n == {n}) f{n}(a, b);\n" for n in seeds)
        source += f"}}\nlong double in[] = {{{', '.join(INPUTS)}}};\n"
        source += "int main(void) {\n"
        for seed, record in records.items():
            if record["witness"] is not None:
                given = [record["witness"].get(p, "1") for p in "ab"]
                source += f"run({seed}, 1, {', '.join(given)});\n"
            if record["verdict"] in ("terminates", "diverges"):
                size = len(INPUTS)
                source += (f"for (int i = 0; i < {size * size}; i += 4)"
                           f" run({seed}, 0, in[i / {size}],"
                           f" in[i % {size}]);\n")
        (folder / "main.c").write_text(source + "}\n")
        subprocess.run([*clang, "main.c", "-o", "main", "-lm"], cwd=folder,
                       check=True)
        lines = subprocess.run([folder / "main"], check=True, text=True,
                               stdout=subprocess.PIPE).stdout.splitlines()

    wrong = {seed: record["reason"] for seed, record in records.items()
             if record.get("reason_id") == "failure"}
    for line in lines:
        loop, is_witness, fate, rounds = line.split()[:4]
        record = records[int(loop)]
        most = re.search(r"at most (\d+)", record.get("argument") or "")
        if (record["verdict"] == "terminates") != args.lie:
            # The last pass through the body of a `do` does not go round.
            is_wrong = fate == "repeats" or (
                most is not None and int(rounds) > int(most[1]) + 1)
        else:
            is_wrong = fate == "ends" and (is_witness == "1"
                                           or int(rounds) > 0)
        if is_wrong:
            wrong[int(loop)] = f"{record['verdict']}, but: {line}"
    for seed, fault in wrong.items():
        print(f"WRONG: {fault}\n  {loops[seed]}", end="")
    counts = collections.Counter(r["verdict"] for r in records.values())
    for verdict, count in sorted(counts.items()):
        print(f"{verdict}: {count}")
    print(f"wrong: {len(wrong)}")
    return 1 if wrong else 0


if __name__ == "__main__":
    sys.exit(main())
