#!/usr/bin/env python3
"""Holds the numbers of `entry=main` against runs of generated programs.

The programs keep their limits in arrays, records, unions and the heap, change
them through pointers and calls, and read input. They have no undefined
behaviour. Each is run on 40 sequences of input.

Program N is the same on every run, so `--first N --count 1` repeats a failure.
The exit code is 1 if a loop goes round more often than its number says.
"""

import argparse
import json
import random
import re
import sys
import tempfile
from collections import Counter
from pathlib import Path

from differential import common_options, execute

PRELUDE = """\
#include <stdlib.h>
#include <string.h>
@void count(int, long);@
unsigned input(void); void poke(unsigned *), call_back(void (*)(void));
struct Pair { unsigned x; unsigned short half; unsigned char byte; unsigned y;
              unsigned *link; unsigned bits : 5, more : 7; };
union Word { unsigned whole; unsigned char bytes[4];
             unsigned short halves[2]; };
unsigned g = 3, h, table[8] = {1, 2, 3, 5}, big[1500], *cursor = &h;
static const unsigned char fixed[8] = {9, 4, 0, 7, 30, 2, 2, 11};
struct Pair pair = {4, 5, 6, 7, &g, 3, 9}, pairs[3];
union Word word = {0x01020304};
static unsigned hidden = 6, called = 2, lent = 4;
static void bump(unsigned *place, unsigned by) { *place += by; }
static void callback(void) { called += 3; pair.y = 21; }
#define CLAMP(x) ((x) > 60 ? 60 : (x))"""
RUNNER = """
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <sys/mman.h>
#include <unistd.h>
static long *most, fuel = 300000;
static unsigned spread;
int program(void);
unsigned input(void) { return rand() % 4 ? rand() % spread : -(rand() % 3); }
void poke(unsigned *place) { *place = input(); }
void call_back(void (*function)(void)) { if (rand() % 2) function(); }
void count(int line, long rounds) {
  if (rounds > most[line]) most[line] = rounds;
  if (--fuel == 0) _exit(0);
}
int main(void) {
  most = mmap(0, 1 << 16, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS,
              -1, 0);
  for (int seed = 0, status; seed < 40; seed++) {
    if (fork() == 0) srand(seed), spread = 2 << seed % 8, _exit(program());
    if (wait(&status) < 0 || status != 0) return 1;
  }
  for (int line = 0; line < 8000; line++)
    if (most[line]) printf("%d %ld\\n", line, most[line]);
}
"""
TRACED = re.compile(r"@(.*?)@")


class Generator:
    """What stands between two `@` is only for the run."""

    def __init__(self, number: int) -> None:
        self.random = random.Random(number)
        self.lines = PRELUDE.splitlines()
        self.callees: list[str] = []
        self.counters: list[str] = []
        self.inputs = self.pick(0, 3, 10)
        for name in "f0", "f1", "f2", "main":
            self.function(name)

    def pick(self, *choices):  # type: ignore[no-untyped-def]
        return self.random.choice(choices)

    def index(self, size: int) -> str:
        return self.pick(str(self.random.randrange(size)),
                         f"{self.pick('a', 'b', *self.counters)} % {size}u")

    def address(self) -> str:
        return self.pick("&g", "&h", f"&table[{self.index(8)}]", "&pair.x",
                         "&own.y", f"&pairs[{self.index(3)}].y", "p", "&cell",
                         "cursor", f"&big[{self.index(1500)}]")

    def place(self) -> str:
        return self.pick(
            "a", "a", "b", "b", "g", "h", "hidden", "*p", "*cursor", "cell",
            "*pair.link", f"table[{self.index(8)}]",
            f"big[{self.index(1500)}]",
            f"local[{self.index(4)}]", f"heap[{self.index(4)}]", "word.whole",
            f"word.bytes[{self.index(4)}]", f"word.halves[{self.index(2)}]",
            self.pick("pair", "own", f"pairs[{self.index(3)}]") + "."
            + self.pick("x", "y", "half", "byte", "bits", "more"))

    def value(self, depth: int = 0) -> str:
        if self.random.randrange(100) < self.inputs:
            return self.pick("input()", "(input() & 7)", "(input() % 20)")
        if depth > 1 or self.random.random() < 0.55:
            return "(unsigned)" + self.pick(
                self.place(), self.place(), self.place(), "called", "lent",
                f"fixed[{self.index(8)}]", str(self.random.randrange(20)),
                self.pick("a", *self.counters))
        a, b = self.value(depth + 1), self.value(depth + 1)
        small = self.random.randint(1, 5)
        return self.pick(
            f"({a} {self.pick(*'++-*&|^')} {b})", f"({a} + {small})",
            f"({a} {self.pick('/', '%', '>>', '<<', '-')} {small})",
            f"(unsigned)({self.pick('signed char', 'unsigned char')}){a}",
            f"(unsigned)((int){a} {self.pick('/', '%', '>>')} {small})",
            f"({self.test()} ? {a} : {b})", f"(unsigned)({a} % 99 * 1.5f)")

    def test(self) -> str:
        a, b = self.value(1), self.pick(self.value(2), "5u", "0u", "17u")
        sign = self.pick("", "", "(int)")
        plain = f"{sign}{a} {self.pick('<', '<=', '>', '==', '!=')} {sign}{b}"
        return self.pick(*[plain] * 4, f"p == {self.address()}",
                         f"({plain} {self.pick('&&', '||')} {self.place()})")

    def loop(self, nest: int, is_probe: bool) -> None:
        line = len(self.lines) + 1
        k, limit = f"k{line}", f"n{line}"
        most = self.pick(*["CLAMP(%s)"] * 5, "%s % 9 + 700", "(%s & 15)")
        start, test, step = self.pick(
            *[("0", f"{k} < {limit}", f"{k}++")] * 3,
            (limit, f"{k} < 61", f"{k}++"), (limit, f"{k}--", "0"),
            (limit, f"(int){k} >= 0", f"{k} -= 2"), ("0", f"{k} != {limit}",
                                                     f"{k}++"),
            (limit, k, f"{k} >>= 1"), ("1", f"{k} < {limit}", f"{k} *= 3"),
            ("0", f"{k} + 2 < {limit} && {self.test()}", f"{k} += 3"),
            ("0", f"{k} < {self.place()} && {k} < 90", f"{k} += 1 + (a & 1)"),
            ("0", f"hidden < {limit}", "hidden++"))
        head, tail = self.pick(
            *[(f"for (; {test}; {step}) {{", "}")] * 3,
            ("do {", f"}} while ({step}, {test});"),
            (f"for (;; {step}) {{", f"if (!({test})) break; }}"))
        self.lines.append(
            f"{{ unsigned {limit} = {self.value()}; {limit} = "
            f"{most.replace('%s', limit)}; unsigned {k} = {start}; "
            f"@long c{k} = 0;@ {head} @count({line}, ++c{k});@")
        self.counters.append(k)
        if not is_probe:
            self.block(nest - 1)
        self.counters.pop()
        self.lines.append(tail + " }")

    def block(self, nest: int, least: int = 1) -> None:
        for _ in range(self.random.randint(least, least + 2)):
            kind = self.random.randrange(20 if nest > 0 else 15)
            if kind < 4 or kind > 16:
                self.loop(nest, is_probe=kind < 4)
            elif kind > 14:
                self.lines.append(f"if ({self.test()}) {{")
                self.block(nest - 1)
                self.lines.append("} else {")
                self.block(nest - 1, 0)
                self.lines.append("}")
            else:
                self.lines.append(self.statement(kind))

    def statement(self, kind: int) -> str:
        if kind < 10:
            return (f"{{ unsigned v = {self.value()}; {self.place()} "
                    f"{self.pick('=', '=', '+=', '^=')} v; }}")
        if kind < 12 and self.callees:
            return (f"{{ unsigned v = {self.pick(*self.callees)}("
                    f"{self.value()}, {self.address()}, own); "
                    f"{self.place()} = v; }}")
        lasting = self.pick("&g", "&pair.y", f"&table[{self.index(8)}]")
        return self.pick(
            f"p = {self.address()};", f"cursor = {lasting};",
            f"pair.link = {lasting};", f"own = pairs[{self.index(3)}];",
            f"pairs[{self.index(3)}] = own;", f"poke({self.address()});",
            f"memset(table + 1, {self.pick(0, 1)}, "
            f"{self.pick(4, 6, 'a % 9')});",
            f"memmove((char *)local + {self.pick(0, 1, 4)}, table, 8);",
            f"bump({self.pick('&lent', '&lent', 'local', 'p')}, a & 3);",
            "call_back(callback);", f"if ({self.test()}) goto out;",
            f"switch (a % 4) {{ case 0: b = {self.value()}; case 2: b++; }}",
            *[f"if ({self.test()}) {jump};" for jump in ("break", "continue")
              if self.counters])

    def function(self, name: str) -> None:
        line = len(self.lines) + 1
        self.lines += [
            "int main(void) { unsigned a = 2, *p = &h; struct Pair own = pair;"
            if name == "main" else f"@static long d{name};@ unsigned {name}("
            f"unsigned a, unsigned *p, struct Pair own) {{ "
            f"@count({line}, ++d{name});@",
            "unsigned b = 1, cell = 8, local[4] = {0, 6}, *heap = malloc(16);",
            "if (!heap) abort();",
            "heap[0] = heap[1] = 5; heap[2] = heap[3] = a;"]
        if name != "main" and self.random.random() < 0.3:
            self.lines.append(f"if (a > 1 && a < 9) b = {name}(a - "
                              f"{self.pick(1, 2)}, &cell, own);")
        self.block(self.pick(1, 2, 3), 8 if name == "main" else 2)
        self.lines.append("out: free(heap); " + (
            "return 0; }" if name == "main" else f"@d{name}--;@ return b; }}"))
        self.callees.append(name)


def check(options: argparse.Namespace, number: int, scratch: Path,
          counts: Counter[str]) -> None:
    text = "\n".join(Generator(number).lines) + "\n"
    plain, traced = scratch / "plain.c", scratch / "traced.c"
    report, binary = scratch / "report.json", scratch / "traced"
    plain.write_text(TRACED.sub("", text))
    traced.write_text(TRACED.sub(r"\1", text))
    report.unlink(missing_ok=True)
    if "remark:" in execute([
            options.clang, f"-fplugin={options.plugin}", "-fsyntax-only", "-w",
            *(f"-fplugin-arg-ant-{word}" for word in [
                "entry=main", f"effort={options.effort}", f"report={report}"]),
            str(plain)], "the plugin fails"):
        sys.exit(f"the analysis of program {number} fails")
    execute([options.clang, "-w", "-Dmain=program", str(traced),
             str(scratch / "runner.o"), "-o", str(binary)],
            "it does not compile")
    output = execute([str(binary)], f"program {number} fails")
    seen = dict(re.findall(r"(\d+) (\d+)", output))
    for record in map(json.loads, report.read_text().splitlines()):
        counts["loops"] += 1
        if "max_iterations" not in record:
            continue
        most = int(record["max_iterations"]) - options.lie
        rounds = int(seen.get(str(record["line"]), 0))
        counts.update(numbers=1, exact=most == rounds and most > 0,
                      disagreements=rounds > most)
        if rounds > most:
            print(f"program {number}, line {record['line']}: {rounds} "
                  f"iterations, but at most {most} are claimed")


def main() -> int:
    parser = common_options(__doc__, count=200)
    parser.add_argument("--lie", action="store_true",
                        help="take 1 from each number, to see the test fail")
    parser.add_argument("--show", action="store_true",
                        help="only print the first program")
    options = parser.parse_args()
    if options.show:
        print(TRACED.sub("", "\n".join(Generator(options.first).lines)))
        return 0
    counts: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "runner.c").write_text(RUNNER)
        execute([options.clang, "-c", f"{scratch}/runner.c", "-o",
                 f"{scratch}/runner.o"], "the runner does not compile")
        for number in range(options.first, options.first + options.count):
            check(options, number, Path(scratch), counts)
    for name in "loops", "numbers", "exact", "disagreements":
        print(f"{name}: {counts[name]}")
    return 1 if counts["disagreements"] else 0


if __name__ == "__main__":
    sys.exit(main())
