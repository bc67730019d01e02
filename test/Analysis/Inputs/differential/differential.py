#!/usr/bin/env python3
"""Holds the plugin's report on generated C functions against their runs.

Two programs in three are run on all their inputs. The others, of readers.py,
call the library and are run on a sample and on their witnesses.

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
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

import callers
import readers
from claims import (SILENT, NoInput, OutOfReach, Record, claim, lie, matcher,
                    written)
from programs import Program
from settings import settings

HERE = Path(__file__).resolve().parent
BATCH = 50
TIMEOUT = 90  # seconds, for a command that should take a few
READINGS = 2  # of `enum Reading` in trace.h
# Each batch has the next language flags and the next level.
LANGUAGES: list[list[str]] = [[], ["-fwrapv"], [], ["-funsigned-char"], []]
LEVELS = ["likely", "pedantic"]
# Of each nine batches, these are of readers.py.
READERS = [3, 4, 6]
# One batch in so many is also analysed with the other effort.
BOTH_EFFORTS = 4
# CHURN makes a function large. It rotates an int fully, so the run omits it.
PRELUDE = [*(f"#include <{name}.h>" for name in [
               "arpa/inet", "ctype", "stdint", "stdio", "stdlib", "string"]),
           "void observe(int), disturb(void *);",
           "#define FOUR(s) s s s s",
           "#define TURN(x) x = (unsigned)x << 1 | (unsigned)x >> 31;",
           "#define CHURN(x) FOUR(FOUR(FOUR(TURN(x)))) "
           "FOUR(FOUR(TURN(x) TURN(x)))"]
VERDICTS = ["terminates", "may-diverge", "diverges", "unknown"]


class BatchFailure(Exception):
    """A failure that is not yet traced to one program."""


def generate(number: int) -> Program:
    if number // BATCH % 9 in READERS:
        return readers.ReaderGenerator(number).function()
    return callers.generate(number)


def execute(command: list[str], failure: str) -> str:
    try:
        done = subprocess.run(command, stdout=subprocess.PIPE, text=True,
                              stderr=subprocess.STDOUT, timeout=TIMEOUT)
    except subprocess.TimeoutExpired:
        raise BatchFailure(f"{failure}\nit takes over {TIMEOUT} s")
    if done.returncode != 0:
        raise BatchFailure(f"{failure}\n{done.stdout[:2000]}")
    return done.stdout


def notes_at(diagnostics: str, lines: range) -> list[str]:
    """The diagnostics for these lines, with the first counted as line 1."""
    found = re.findall(r"plain\.c:(\d+):(.*)", diagnostics)
    return [f"{int(line) - lines.start + 1}:{rest}" for line, rest in found
            if int(line) in lines]


@dataclass
class Outcome:
    counts: Counter[str] = field(default_factory=Counter)
    reasons: Counter[str] = field(default_factory=Counter)
    disagreements: list[str] = field(default_factory=list)


class Test:
    def __init__(self, options: argparse.Namespace, scratch: Path) -> None:
        self.options = options
        self.scratch = scratch
        self.outcome = Outcome()
        self.counts = self.outcome.counts

    def analyse(self, programs: list[Program],
                flags: list[str]) -> dict[int, list[Record]]:
        """The record of each loop, by program."""
        lines, starts = list(PRELUDE), []
        for program in programs:
            starts.append(len(lines) + 1)
            lines += program.plain
        source, report = self.scratch / "plain.c", self.scratch / "report.json"
        source.write_text("\n".join(lines) + "\n")
        batch, effort = programs[0].number // BATCH, self.options.effort
        level = LEVELS[batch % len(LEVELS)]

        def command(effort: str) -> list[str]:
            return [self.options.clang, f"-fplugin={self.options.plugin}",
                    f"-fplugin-arg-ant-level={level}",
                    f"-fplugin-arg-ant-effort={effort}", "-fsyntax-only",
                    "-Wno-everything", "-fplugin-arg-ant-warn",
                    "-fno-caret-diagnostics", *flags, str(source)]

        def reported(effort: str) -> tuple[str, dict[int, Record]]:
            report.unlink(missing_ok=True)
            text = execute(
                [*command(effort), f"-fplugin-arg-ant-report={report}"],
                f"the plugin fails with effort={effort}")
            if "remark:" in text:
                raise BatchFailure(f"the analysis fails\n{text[:2000]}")
            return text, {record["line"]: record for record in
                          map(json.loads, report.read_text().splitlines())
                          if "kind" not in record}

        full, by_line = reported(effort)
        screened = execute(command(effort),
                           "the plugin fails without a report")
        for program, start in zip(programs, starts):
            self.compare(program, flags, level, [
                notes_at(text, range(start, start + len(program.plain)))
                for text in (full, screened)])
        if self.options.lie:
            by_line = {start + at: lie(program, at)
                       for program, start in zip(programs, starts)
                       for at in range(len(program.plain))
                       if start + at in by_line}
        if effort == "deep" or batch % BOTH_EFFORTS == BOTH_EFFORTS - 1:
            build, deep = (by_line if other == effort else reported(other)[1]
                           for other in ["build", "deep"])
            for program, start in zip(programs, starts):
                for at in range(len(program.plain)):
                    self.compare_efforts(program, flags, at, *(
                        records.get(start + at, SILENT)["verdict"]
                        for records in (build, deep)))
        for program, start in zip(programs, starts):
            for at in range(len(program.plain)):
                record = by_line.get(start + at, SILENT)
                if at not in program.loops and "diverge" in record["verdict"]:
                    self.disagree(program, flags,
                                  "a counted loop is said to hang", at)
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

    def compare_efforts(self, program: Program, flags: list[str], line: int,
                        build: str, deep: str) -> None:
        self.counts["both efforts"] += build != "unknown"
        self.counts["only deep"] += build == "unknown" and deep != "unknown"
        if build not in ("unknown", deep):
            self.disagree(program, flags, f"'{build}' becomes '{deep}' with "
                          "effort=deep", line)

    def witnesses(self, program: Program, flags: list[str],
                  records: list[Record]) -> str:
        """The macros that tell a run about the witnesses.

        WITNESSES is the set of loops whose witnesses a call passes. SETTINGS
        lays one of them over a world. `disturb` may write anything, so in all
        runs it writes the one value that the witnesses ask of it, if any.
        """
        bits, steps = ["applied" if program.worlds else "0"], []
        values: set[str] = set()
        for i, record in enumerate(records):
            if record["witness"] is None:
                continue
            try:
                if len(values | written(record)) > 1:
                    raise OutOfReach
                if program.worlds:
                    steps.append(f"if (tries({i})) "
                                 f"{{ {settings(record['witness'])} }}")
                else:
                    bits.append(f"({matcher(program, record)[0]}) << {i}")
                values |= written(record)
            except OutOfReach:
                self.counts["out of reach"] += 1
                record["witness"] = None
            except NoInput as name:
                self.disagree(program, flags,
                              f"the witness names what is no input: {name}\n"
                              f"claimed {json.dumps(record['witness'])}",
                              program.loops[i])
                record["witness"] = None
        return "\n".join([
            f"#define WITNESSES_{program.number} {' | '.join(bits)}",
            f"#define SETTINGS_{program.number} {' '.join(steps)}",
            "#undef disturb",
            *(f"#define disturb(x) (*(x) = {value}ull)" for value in values)])

    def run(self, programs: list[Program], flags: list[str],
            records: dict[int, list[Record]]) -> list[str]:
        """What trace.h prints about these claims."""
        lines, calls = ['#include "trace.h"'], []
        if programs[0].worlds:
            lines.append('#include "worlds.h"')
        for program in programs:
            n = program.number
            for i, record in enumerate(records[n]):
                text = record["precondition"]
                lines.append(f"#define PRECONDITION_{n}_{i} "
                             + (f"!!({text})" if text else "-1"))
                text = record.get("bound")
                is_new = text not in (None, record.get("max_iterations"))
                lines.append(f"#define BOUND_{n}_{i} "
                             + f"BOUND(({text}))" * is_new)
            lines.append(self.witnesses(program, flags, records[n]))
            claims = ", ".join(claim(program, i, record, "-fwrapv" in flags)
                               for i, record in enumerate(records[n]))
            lines += program.traced
            lines.append(f"static const struct Claim c{n}[] = {{{claims}}};")
            inputs = program.worlds or 256 ** len(program.chosen)
            calls.append(f"run_all({n}, call{n}, {len(program.entries)}, "
                         f"{inputs}, {len(program.aliasings)}, "
                         f"{program.repeats:d}, c{n}, {len(records[n])});")
        source, binary = self.scratch / "traced.c", self.scratch / "traced"
        source.write_text("\n".join([*lines, "int main(void) {", *calls, "}"]))
        checks = "shift-exponent,integer-divide-by-zero" + (
            "" if "-fwrapv" in flags else ",signed-integer-overflow")
        execute([self.options.clang, "-O1", "-fno-inline", "-Wno-everything",
                 "-Werror=implicit-function-declaration", f"-I{HERE}", *flags,
                 f"-fsanitize={checks}", "-fno-sanitize-recover=all",
                 "-fno-sanitize-link-runtime", str(source), "-o", str(binary)],
                "a claim does not compile")
        return execute([str(binary)], "the run fails").splitlines()

    def check(self, programs: list[Program]) -> None:
        flags = LANGUAGES[programs[0].number // BATCH % len(LANGUAGES)]
        found = self.outcome.disagreements
        before = len(found)
        try:
            records = self.analyse(programs, flags)
            output = self.run(programs, flags, records)
        except BatchFailure as failure:
            del found[before:]
            failures = self.counts["failures"]
            if len(programs) > 1:
                self.check(programs[:len(programs) // 2])
                self.check(programs[len(programs) // 2:])
            if self.counts["failures"] == failures:
                self.counts["failures"] += 1
                self.disagree(programs[0], flags, str(failure))
            return
        for program in programs:
            self.counts.update(program.features)
        for record in sum(records.values(), []):
            self.counts.update(["loops", record["verdict"]])
            self.counts["witnesses"] += record["witness"] is not None
            self.counts["preconditions"] += record["precondition"] is not None
            self.counts["exact"] += record["exact"]
            self.counts["numbers"] += "max_iterations" in record
            self.counts["bounds"] += not record.get("bound", "0").isdigit()
            if record["verdict"] == "unknown":
                self.outcome.reasons[record.get("reason_id", "none")] += 1
        by_number = {program.number: program for program in programs}
        readings: Counter[tuple[str, str]] = Counter()
        for line in output:
            kind, number, *words = line.split()
            program = by_number[int(number)]
            if kind == "ran":
                self.counts.update(dict(zip(
                    ["returned", "exited", "hung", "undefined", "cut"],
                    map(int, words))))
                continue
            record = records[program.number][int(words[0])]
            if kind == "hangs":
                self.counts["hanging"] += 1
                self.counts["found"] += record["witness"] is not None
                continue
            if kind in ("confirmed", "undecided"):
                self.counts[kind] += 1
                self.counts[f"{kind} through callers"] += program.is_static
                continue
            readings[number, words[0]] += 1
            if readings[number, words[0]] == READINGS:
                self.refuted(program, flags, record, words)

    def refuted(self, program: Program, flags: list[str], record: Record,
                words: list[str]) -> None:
        loop, _, entry, first, second, aliased = map(int, words[:6])
        inputs = [f"{v.name} = ({v.type}){value}"
                  for v, value in zip(program.chosen, [first, second])]
        call = ""
        if entry >= 0:
            inputs += [program.aliasings[aliased - 1]] if aliased else []
            call = (f"in {program.entries[entry]} with "
                    f"{', '.join(inputs) or 'these inputs'}\n")
        claims = {key: record[key] for key in [
            *SILENT, "argument", "bound", "max_iterations"]
                  if record.get(key) not in (None, False)}
        self.disagree(program, flags,
                      f"{' '.join(words[6:])}\n{call}"
                      f"claimed {json.dumps(claims)}", program.loops[loop])

    def disagree(self, program: Program, flags: list[str], text: str,
                 marked: int = -1) -> None:
        self.outcome.disagreements.append("\n".join([
            " ".join([f"program {program.number}", *flags]) + f": {text}",
            *(f"    {line}" + "  // <--" * (i == marked)
              for i, line in enumerate(program.plain))]))


def check_batch(options: argparse.Namespace, numbers: list[int]) -> Outcome:
    with tempfile.TemporaryDirectory() as scratch:
        test = Test(options, Path(scratch))
        test.check([generate(number) for number in numbers])
    return test.outcome


def summarise(programs: int, total: Outcome) -> None:
    c = total.counts
    print(f"programs: {programs}, with {c['loops']} loops")
    for group, features in (callers.FEATURES | readers.FEATURES).items():
        print(f"{group}:", ", ".join(f"{name} {c[name]}" for name in features))
    for verdict in VERDICTS:
        print(f"{verdict}: {c[verdict]} "
              f"({c[verdict] / max(c['loops'], 1):.1%})")
    print("reasons:", ", ".join(
        f"{name} {n}" for name, n in total.reasons.most_common()))
    print(f"witnesses: {c['witnesses']}, {c['confirmed']} confirmed, "
          f"{c['undecided']} undecided, {c['out of reach']} out of reach\n"
          f"witnesses run through callers: "
          f"{c['confirmed through callers']} confirmed, "
          f"{c['undecided through callers']} undecided\n"
          f"preconditions: {c['preconditions']}, {c['exact']} exact\n"
          f"bounds: {c['bounds']} expressions, {c['numbers']} numbers\n"
          f"verdicts held against effort=deep: {c['both efforts']}, "
          f"which adds {c['only deep']}\n"
          f"loops seen to hang: {c['hanging']}, {c['found']} with a witness\n"
          f"runs: {c['returned']} return, {c['exited']} exit, "
          f"{c['hung']} hang, {c['undefined']} are undefined, "
          f"{c['cut']} are cut off\n"
          f"disagreements: {len(total.disagreements)}")


def common_options(description: str | None,
                   count: int) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--clang", default="clang-19")
    parser.add_argument("--plugin",
                        default=HERE.parents[3] / "build/lib/libANT.so")
    parser.add_argument("--first", type=int, default=0, metavar="N",
                        help="the number of the first program")
    parser.add_argument("--count", type=int, default=count)
    parser.add_argument("--effort", choices=["build", "deep"], default="build",
                        help="the effort whose claims are run")
    return parser


def main() -> int:
    parser = common_options(__doc__, count=5000)
    parser.add_argument("--jobs", type=int, default=1, metavar="N",
                        help=f"how many batches of {BATCH} to check at once")
    parser.add_argument("--lie", action="store_true",
                        help="replace the report with made-up claims, to see "
                        "the test fail")
    options = parser.parse_args()
    if options.jobs < 1:
        parser.error("--jobs must be at least 1")

    batches: dict[int, list[int]] = {}
    for number in range(options.first, options.first + options.count):
        batches.setdefault(number // BATCH, []).append(number)
    total = Outcome()
    with ProcessPoolExecutor(options.jobs) as pool:
        for outcome in pool.map(partial(check_batch, options),
                                batches.values()):
            total.counts += outcome.counts
            total.reasons += outcome.reasons
            total.disagreements += outcome.disagreements
            for text in outcome.disagreements:
                print(text, end="\n\n", flush=True)
    summarise(options.count, total)
    return 1 if total.disagreements else 0


if __name__ == "__main__":
    sys.exit(main())
