#!/usr/bin/env python3
"""Holds the plugin's report on generated C functions against all their runs.

Program N is the same on every run, so `--first N --count 1` repeats a failure.
The exit code is 1 if there is a disagreement.
"""

import argparse
import difflib
import json
import re
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path
from typing import Any

from programs import Program, generate

Record = dict[str, Any]

HERE = Path(__file__).resolve().parent
BATCH = 50
READINGS = 2  # of `enum Reading` in trace.h
# Each batch has the next language flags and the next level.
LANGUAGES: list[list[str]] = [[], ["-fwrapv"], [], ["-funsigned-char"], []]
LEVELS = ["likely", "pedantic"]
PRELUDE = ["#include <stdint.h>", "void observe(int), disturb(void *);"]
VERDICTS = ["terminates", "may-diverge", "diverges", "unknown"]

# What --lie puts in place of the plugin's claims.
SILENT: Record = {"verdict": "unknown", "precondition": None, "exact": False,
                  "witness": None, "overflows": False}
LIES: list[Record] = [
    {"verdict": "terminates"}, {"verdict": "diverges"}, {"witness": {}},
    {"precondition": "1"}, {"precondition": "0", "exact": True}]


class BatchFailure(Exception):
    """A failure that is not yet traced to one program."""


def execute(command: list[str], failure: str) -> str:
    done = subprocess.run(command, stdout=subprocess.PIPE, text=True,
                          stderr=subprocess.STDOUT)
    if done.returncode != 0:
        raise BatchFailure(f"{failure}\n{done.stdout[:2000]}")
    return done.stdout


def notes_at(diagnostics: str, lines: range) -> list[str]:
    """The diagnostics for these lines, with the first counted as line 1."""
    found = re.findall(r"plain\.c:(\d+):(.*)", diagnostics)
    return [f"{int(line) - lines.start + 1}:{rest}" for line, rest in found
            if int(line) in lines]


def claim(program: Program, record: Record) -> str:
    """The record as a `struct Claim` of trace.h."""
    witness = dict(record["witness"] or {})
    values = [witness.pop(v.name, None) or
              witness.pop(v.name.replace("*p", "p[0]"), "Any")
              for v in program.inputs] + ["Any"]
    if witness:
        raise BatchFailure(f"the witness names what is no input: {witness}")
    flags = [record["verdict"] == "terminates",
             record["verdict"] == "diverges", record["exact"],
             record["witness"] is not None]
    return (f"{{{', '.join(str(int(flag)) for flag in flags)}, "
            f"{{{values[0]}, {values[1]}}}}}")


class Test:
    def __init__(self, options: argparse.Namespace, scratch: Path) -> None:
        self.options = options
        self.scratch = scratch
        self.counts: Counter[str] = Counter()
        self.reasons: Counter[str] = Counter()

    def analyse(self, programs: list[Program],
                flags: list[str]) -> dict[int, list[Record]]:
        """The record of each loop, by program."""
        lines, starts = list(PRELUDE), []
        for program in programs:
            starts.append(len(lines) + 1)
            lines += program.plain
        source, report = self.scratch / "plain.c", self.scratch / "report.json"
        source.write_text("\n".join(lines) + "\n")
        level = LEVELS[programs[0].number // BATCH % len(LEVELS)]
        command = [self.options.clang, f"-fplugin={self.options.plugin}",
                   f"-fplugin-arg-ant-level={level}", "-fsyntax-only",
                   "-Wno-everything", "-fno-caret-diagnostics", *flags,
                   str(source)]
        full = execute([*command, f"-fplugin-arg-ant-report={report}"],
                       "the plugin fails")
        if "remark:" in full:
            raise BatchFailure(f"the analysis fails\n{full[:2000]}")
        screened = execute(command, "the plugin fails without a report")
        for program, start in zip(programs, starts):
            self.compare(program, flags, level, [
                notes_at(text, range(start, start + len(program.plain)))
                for text in (full, screened)])
        by_line = {record["line"]: record for record in
                   map(json.loads, report.read_text().splitlines())}
        if self.options.lie:
            by_line = {line: SILENT | LIES[i % len(LIES)]
                       for i, line in enumerate(by_line)}
        # A jump back that is dead code makes no loop.
        by_line = {i + 1: SILENT | {"verdict": "terminates"}
                   for i, line in enumerate(lines) if "goto" in line} | by_line
        try:
            return {program.number: [by_line[start + i] for i in program.loops]
                    for program, start in zip(programs, starts)}
        except KeyError as line:
            raise BatchFailure(f"the loop at line {line} has no verdict")

    def compare(self, program: Program, flags: list[str], level: str,
                diagnostics: list[list[str]]) -> None:
        full, screened = diagnostics
        if self.options.lie:
            screened = screened[1:]
        if full != screened:
            self.disagree(program, flags, "\n".join([
                f"the warnings of level {level} differ without a report",
                *(line for line in difflib.ndiff(full, screened)
                  if line[0] in "+-")]))

    def run(self, programs: list[Program], flags: list[str],
            records: dict[int, list[Record]]) -> list[str]:
        """What trace.h prints about these claims."""
        lines, calls = ['#include "trace.h"'], []
        for program in programs:
            n = program.number
            for i, record in enumerate(records[n]):
                text = record["precondition"]
                lines.append(f"#define PRECONDITION_{n}_{i} "
                             + (f"!!({text})" if text else "-1"))
            claims = ", ".join(claim(program, r) for r in records[n])
            lines += program.traced
            lines.append(f"static const struct Claim c{n}[] = {{{claims}}};")
            calls.append(f"run_all({n}, call{n}, {len(program.inputs)}, "
                         f"{program.may_alias:d}, c{n}, {len(records[n])});")
        source, binary = self.scratch / "traced.c", self.scratch / "traced"
        source.write_text("\n".join([*lines, "int main(void) {", *calls, "}"]))
        checks = "shift,integer-divide-by-zero" + (
            "" if "-fwrapv" in flags else ",signed-integer-overflow")
        execute([self.options.clang, "-O1", "-fno-inline", "-Wno-everything",
                 "-Werror=implicit-function-declaration", f"-I{HERE}", *flags,
                 f"-fsanitize={checks}", "-fsanitize-minimal-runtime",
                 "-fno-sanitize-link-runtime", str(source), "-o", str(binary)],
                "a precondition or a witness does not compile")
        return execute([str(binary)], "the run fails").splitlines()

    def check(self, programs: list[Program]) -> None:
        flags = LANGUAGES[programs[0].number // BATCH % len(LANGUAGES)]
        try:
            records = self.analyse(programs, flags)
            output = self.run(programs, flags, records)
        except BatchFailure as failure:
            before = self.counts["disagreements"]
            if len(programs) > 1:
                self.check(programs[:len(programs) // 2])
                self.check(programs[len(programs) // 2:])
            if self.counts["disagreements"] == before:
                self.disagree(programs[0], flags, str(failure))
            return
        for record in sum(records.values(), []):
            self.counts.update(["loops", record["verdict"]])
            self.counts["witnesses"] += record["witness"] is not None
            self.counts["preconditions"] += record["precondition"] is not None
            self.counts["exact"] += record["exact"]
            if record["verdict"] == "unknown":
                self.reasons[record.get("reason_id", "none")] += 1
        by_number = {program.number: program for program in programs}
        readings: Counter[tuple[str, str]] = Counter()
        for line in output:
            kind, number, *words = line.split()
            program = by_number[int(number)]
            if kind == "ran":
                self.counts.update(dict(zip(
                    ["returned", "hung", "undefined", "cut"],
                    map(int, words))))
                continue
            record = records[program.number][int(words[0])]
            if kind == "hangs":
                self.counts["hanging"] += 1
                self.counts["found"] += record["witness"] is not None
                continue
            readings[number, words[0]] += 1
            if readings[number, words[0]] == READINGS:
                self.refuted(program, flags, record, words)

    def refuted(self, program: Program, flags: list[str], record: Record,
                words: list[str]) -> None:
        loop, _, first, second, aliased = map(int, words[:5])
        inputs = [f"{v.name} = ({v.type}){value}"
                  for v, value in zip(program.inputs, [first, second])]
        claims = {key: record[key] for key in [*SILENT, "argument"]
                  if record.get(key) not in (None, False)}
        self.disagree(program, flags,
                      f"{' '.join(words[5:])}\n"
                      f"with {', '.join(inputs + ['q = p'] * aliased)}\n"
                      f"claimed {json.dumps(claims)}", program.loops[loop])

    def disagree(self, program: Program, flags: list[str], text: str,
                 marked: int = -1) -> None:
        self.counts["disagreements"] += 1
        print(" ".join([f"program {program.number}", *flags]) + f": {text}")
        for i, line in enumerate(program.plain):
            print(f"    {line}" + "  // <--" * (i == marked))
        print(flush=True)

    def summarise(self) -> None:
        c = self.counts
        print(f"programs: {self.options.count}, with {c['loops']} loops")
        for verdict in VERDICTS:
            print(f"{verdict}: {c[verdict]} "
                  f"({c[verdict] / max(c['loops'], 1):.1%})")
        print("reasons:", ", ".join(
            f"{name} {n}" for name, n in self.reasons.most_common()))
        print(f"witnesses: {c['witnesses']}\n"
              f"preconditions: {c['preconditions']}, {c['exact']} exact\n"
              f"loops seen to hang: {c['hanging']}, "
              f"{c['found']} with a witness\n"
              f"runs: {c['returned']} return, {c['hung']} hang, "
              f"{c['undefined']} are undefined, {c['cut']} are cut off\n"
              f"disagreements: {c['disagreements']}")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--clang", default="clang-19")
    parser.add_argument("--plugin",
                        default=HERE.parents[3] / "build/lib/libANT.so")
    parser.add_argument("--first", type=int, default=0, metavar="N",
                        help="the number of the first program")
    parser.add_argument("--count", type=int, default=5000)
    parser.add_argument("--lie", action="store_true",
                        help="replace the report with made-up claims, to see "
                        "the test fail")
    options = parser.parse_args()

    batches: dict[int, list[Program]] = {}
    for number in range(options.first, options.first + options.count):
        batches.setdefault(number // BATCH, []).append(generate(number))
    with tempfile.TemporaryDirectory() as scratch:
        test = Test(options, Path(scratch))
        for batch in batches.values():
            test.check(batch)
    test.summarise()
    return 1 if test.counts["disagreements"] else 0


if __name__ == "__main__":
    sys.exit(main())
