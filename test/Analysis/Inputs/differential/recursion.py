#!/usr/bin/env python3
"""Holds the plugin's report on generated recursions against their runs.

Each function is run on a sample of its inputs, and on its witness.
Program N is the same on every run, so `--first N --count 1` repeats a failure.
The exit code is 1 if there is a disagreement.
"""

import argparse
import json
import random
import re
import sys
import tempfile
from collections import Counter
from pathlib import Path

from claims import Record
from differential import BATCH, HERE, VERDICTS, common_options, execute

TYPES = ["signed char", "unsigned char", "int", "int"]
FEATURES = ["mutual", "static", "global", "local by address", "two calls",
            "nested", "in a loop", "through a table"]
INPUTS = {"a": "a", "b": "b", "g": "g", "*p": "cell", "p[0]": "cell"}
TRACE = re.compile(r"ENTER\([^)]*\)")


class Recursion:
    """Functions of `a`, `b` and `p` that call each other."""

    def __init__(self, number: int) -> None:
        self.number = number
        self.dice = random.Random(number)
        self.features = {name for name in FEATURES
                         if self.dice.random() < 0.25}
        self.type = self.dice.choice(TYPES)
        count = self.dice.choice([2, 2, 3]) if self.has("mutual") else 1
        self.names = [f"f{number}_{i}" for i in range(count)]
        self.variables = ["a", "a", "b", *["g"] * self.has("global"),
                          *["*p"] * self.has("local by address")]
        self.guard = self.dice.choice(["a >= 0 && b >= 0", "a > b", "a == 4",
                                       "b > 0", "a % 2 == 0"])
        self.parameters = f"{self.type} a, {self.type} b, int *p"
        storage = "static " * self.has("static")
        self.lines = [f"{storage}int {name}({self.parameters});"
                      for name in self.names]
        self.lines.append(f"static int (*const t{number}[])({self.parameters})"
                          f" = {{{self.names[0]}, {self.names[-1]}}};"
                          * self.has("through a table"))
        self.places = []
        for i, name in enumerate(self.names):
            self.places.append(len(self.lines))
            self.lines += [f"{storage}int {name}({self.parameters}) {{ "
                           f"ENTER({i}, *p)", *self.body(i), "}"]
        if self.has("static"):
            self.lines.append(
                f"int run{number}({self.parameters}) {{ return {self.guard} ? "
                f"{self.names[0]}(a, b, p) : 0; }}")

    def has(self, feature: str) -> bool:
        return feature in self.features

    def test(self) -> str:
        left = self.dice.choice(self.variables)
        right = self.dice.choice(["0", "0", "1", "3", "b"])
        order = self.dice.choice(["<=", "<=", "<", "==", "==", ">"])
        return f"{left} {order} {'0' if left == right else right}"

    def value(self, own: str) -> str:
        other = self.dice.choice(self.variables)
        return self.dice.choice([
            own, own, f"{own} - 1", f"{own} - 1", f"{own} - 1", f"{own} - 2",
            f"{own} + 1", f"{own} / 2", f"{own} - {other}", other,
            f"({own} + {other}) / 2", f"{own} % 3", "1"])

    def call(self, caller: int, second: str = "") -> str:
        callee = self.names[(caller + 1) % len(self.names)]
        if self.dice.random() < 0.15:
            callee = self.dice.choice(self.names)
        elif self.has("through a table") and self.dice.random() < 0.4:
            callee = f"(b ? {callee}(a - 1, 0, p) : 0) + t{self.number}[a & 1]"
        cell = self.dice.choice(["&x", "&x", "p"])
        return (f"{callee}({self.value('a')}, {second or self.value('b')}, "
                f"{cell if self.has('local by address') else 'p'})")

    def body(self, own: int) -> list[str]:
        lines = ["int r = 0, x = 0;"]
        if self.has("local by address"):
            lines += [f"x = {self.value('*p')};"]
            lines += ["if (b == 2) *p = 1;"] * (self.dice.random() < 0.3)
        lines += [f"if ({self.test()}) return {self.value('b')};"
                  for _ in range(self.dice.choice([1, 1, 1, 2, own == 0]))]
        if self.has("global"):
            lines.append(f"g = {self.value('g')};")
        if self.dice.random() < 0.3:
            lines.append(f"if ({self.test()}) return {self.call(own)};")
        if self.has("two calls"):
            lines.append(f"r = {self.call(own)};")
            lines += [f"if (r {self.dice.choice(['>', '=='])} b) return r;"
                      ] * (self.dice.random() < 0.4)
        if self.has("nested"):
            lines.append(f"r = {self.call(own)};")
        last = self.call(own, "r" * self.has("nested"))
        if self.has("in a loop"):
            lines.append(f"for (int i = 0; i < b % 3; i++) r = {last};")
        return ["  " + line for line in [
            *lines, f"return {'r' if self.has('in a loop') else last};"]]

    def claim(self, function: int, record: Record) -> tuple[list[str], str]:
        """Some definitions, and the initialiser of a `struct Claim`."""
        name = self.names[function]
        start = (f"{self.type} a = in.a, b = in.b; int cell = in.cell, "
                 "*p = &cell; g = in.g;")
        # The program calls its other static functions only by way of this one.
        inner = self.has("static") and function != 0
        callee = self.names[0] if inner and not record["witness"] else name
        possible = self.guard if self.has("static") else "1"
        condition = None if inner else record["precondition"]
        witness = record["witness"]
        values = ", ".join(f".{INPUTS[key]} = {value}"
                           for key, value in (witness or {}).items()
                           if key != "p")
        fields = [self.number, function, f"call_{name}", f"can_{name}",
                  f"holds_{name}" if condition else "0",
                  int(record["verdict"] == "terminates"),
                  int(record["verdict"] == "diverges" and not inner),
                  int(bool(condition) and record["exact"]),
                  int(witness is not None and "diverge" in record["verdict"]
                      and callee == name), f"{{{values}}}", f"most_{name}"]
        number = f"{record.get('max_iterations', 10 ** 30)}.0"
        bound = number if inner else record.get("bound", number)
        return [f"static {result} {helper}_{name}(struct Input in) "
                f"{{ {start} {code}; }}" for result, helper, code in [
                    ("void", "call", f"{callee}(a, b, p)"),
                    ("int", "can", f"return {possible}"),
                    ("double", "most", f"double bound = {bound}; "
                     f"return bound < {number} ? bound : {number}"),
                    ("int", "holds", f"return !!({condition or 0})")]
                ], "{" + ", ".join(map(str, fields)) + "}"


def analyse(options: argparse.Namespace, programs: list[Recursion],
            scratch: Path) -> list[tuple[Recursion, int, Record]]:
    lines, places = ["signed char g;"], []
    for program in programs:
        places += [(program, i, len(lines) + place + 1)
                   for i, place in enumerate(program.places)]
        lines += [TRACE.sub("", line) for line in program.lines]
    source, report = scratch / "plain.c", scratch / "report.json"
    source.write_text("\n".join(lines) + "\n")
    command = [options.clang, f"-fplugin={options.plugin}", "-fsyntax-only",
               f"-fplugin-arg-ant-effort={options.effort}", "-Wno-everything",
               "-fplugin-arg-ant-warn", "-fno-caret-diagnostics", str(source)]
    full = execute([*command, f"-fplugin-arg-ant-report={report}"],
                   "the plugin fails")
    screened = execute(command, "the plugin fails without a report")
    if "remark:" in full or full != screened:
        sys.exit("the warnings differ without a report:\n" + "\n".join(
            set(full.splitlines()) ^ set(screened.splitlines())))
    records = {record["line"]: record for record in
               map(json.loads, report.read_text().splitlines())}
    return [(program, i, records[line]) for program, i, line in places
            if line in records]


def check(options: argparse.Namespace, numbers: range,
          counts: Counter[str]) -> None:
    programs = {number: Recursion(number) for number in numbers}
    lines = ["signed char g;", '#include "recursion.h"']
    for program in programs.values():
        lines += program.lines
        counts.update(program.features)
    claims, records = [], {}
    with tempfile.TemporaryDirectory() as scratch:
        for program, function, record in analyse(options, [*programs.values()],
                                                 Path(scratch)):
            counts[record["verdict"]] += 1
            counts["bounds"] += "bound" in record
            if options.lie and record["verdict"] == "terminates" and (
                    program.number % 2):
                record["bound"] = "1"
            elif options.lie:
                record["verdict"] = ("diverges" if record["witness"] is None
                                     else "terminates")
            definitions, claim = program.claim(function, record)
            lines += definitions
            claims.append(f"check(&(struct Claim){claim});")
            records[program.number, function] = record
        source, binary = Path(scratch, "traced.c"), Path(scratch, "traced")
        lines += ["int main(void) {", *claims, "}"]
        source.write_text("\n".join(lines))
        execute([options.clang, "-Wno-everything", f"-I{HERE}",
                 "-fsanitize=signed-integer-overflow",
                 "-fsanitize-minimal-runtime", "-fno-sanitize-link-runtime",
                 str(source), "-o", str(binary)],
                "a precondition or a witness does not compile")
        output = execute([str(binary)], "the run fails")
    for line in output.splitlines():
        kind, *words = line.split()
        counts[kind] += 1
        if kind == "refuted":
            number, function = int(words[0]), int(words[1])
            print(f"program {number}, function {function}:", *words[2:])
            print(json.dumps(records[number, function]),
                  *programs[number].lines, "", sep="\n")


def main() -> int:
    parser = common_options(__doc__, count=1000)
    parser.add_argument("--lie", action="store_true",
                        help="change each verdict, to see the test fail")
    options = parser.parse_args()
    counts: Counter[str] = Counter()
    end = options.first + options.count
    for first in range(options.first, end, BATCH // 2):
        check(options, range(first, min(first + BATCH // 2, end)), counts)
    for title, names in [("features", FEATURES), ("verdicts", VERDICTS),
                         ("witnesses", ["confirmed", "undecided"]),
                         ("hangs", ["found", "missed"]),
                         ("depths", ["bounds"])]:
        print(f"{title}:", ", ".join(f"{n} {counts[n]}" for n in names))
    print(f"disagreements: {counts['refuted']}")
    return 1 if counts["refuted"] else 0


if __name__ == "__main__":
    sys.exit(main())
