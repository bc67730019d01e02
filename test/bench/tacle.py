#!/usr/bin/env python3
"""Holds the bounds of `ant-check --entry=main` against runs of TACLeBench.

Each program of bench/kernel and bench/sequential is copied twice. ANT gets the
copy without the `loopbound` pragmas. In the other, each loop that had one
counts its iterations, and that copy is compiled and run.

The exit code is 1 if a bound is below a count.
"""

import argparse
import json
import re
import subprocess
import sys
import tempfile
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from measure import add_build_option, measure

PRAGMA = re.compile(r'_Pragma\s*\(\s*"loopbound min \d+ max (\d+)"\s*\)')
KEYWORD = re.compile(r"//[^\n]*|/\*.*?\*/|\b(for|while|do)\b", re.S)
# From here on a number mostly restates a type.
TELLING = 2 ** 24
COUNTER = """
#include <stdio.h>
static long most[1000];
int iteration(int loop, long count, const char *file, int line) {
  if (count > most[loop]) most[loop] = count;
  return 0;
}
__attribute__((destructor)) static void report(void) {
  for (int i = 0; i < 1000; i++) printf("loop %d %ld\\n", i, most[i]);
}
"""


@dataclass
class Loop:
    name: str
    annotated: int
    # One for each expansion, if it stands in a macro.
    places: set[tuple[str, int]] = field(default_factory=set)
    counted: int = 0
    bound: int | None = None
    why: str = "it is not compiled"


def end_of_head(text: str, at: int) -> int:
    depth = 0
    for at in range(at, len(text)):
        depth += {"(": 1, ")": -1}.get(text[at], 0)
        if depth == 0 and text[at] == ")":
            break
    return at + 1


def instrument(text: str, name: str, loops: list[Loop]) -> str:
    """Keeps each line where it is."""
    for pragma in reversed(list(PRAGMA.finditer(text))):
        word = next(m for m in KEYWORD.finditer(text, pragma.end()) if m[1])
        body = word.end() if word[1] == "do" else end_of_head(text, word.end())
        count = f"count{len(loops)}"
        text = (f"{text[:word.start()]}for (long {count} = 0 * sizeof "
                f"iteration({len(loops)}, 0, __FILE__, __LINE__), once = 1; "
                "once; "
                f"once = {count} = 0) {text[word.start():body]} if (iteration("
                f"{len(loops)}, ++{count}, 0, 0)); else {text[body:]}")
        line = text.count("\n", 0, word.start()) + 1
        loops.append(Loop(f"{name}:{line}", int(pragma[1])))
    return PRAGMA.sub("", text)


def count(directory: Path, clang: str, loops: list[Loop]) -> None:
    (directory / "counter.h").write_text(
        "int iteration(int, long, const char *, int);\n")
    (directory / "counter.c").write_text(COUNTER)
    command = [clang, "-w", "-include", "counter.h",
               *(path.name for path in directory.glob("*.c"))]

    def output(words: list[str]) -> str:
        return subprocess.run(words, cwd=directory, stdout=subprocess.PIPE,
                              encoding="latin-1", timeout=300).stdout

    for number, file, line in re.findall(
            r'sizeof iteration\((\d+), 0, "(.*?)", (\d+)\)',
            output([*command, "-E"])):
        loops[int(number)].places.add((Path(file).name, int(line)))
    output([*command, "-o", "counting"])
    counts = re.findall(r"loop \d+ (\d+)", output(["./counting"]))
    if not counts:
        sys.exit(f"the run of {loops[0].name} fails")
    for loop, counted in zip(loops, counts):
        loop.counted = int(counted)


def check(program: Path, options: argparse.Namespace) -> tuple[list[Loop],
                                                               float]:
    loops: list[Loop] = []
    with tempfile.TemporaryDirectory() as scratch:
        plain, counting = Path(scratch, "plain"), Path(scratch, "counting")
        plain.mkdir()
        counting.mkdir()
        for path in sorted(program.glob("*.[ch]")):
            text = path.read_text("latin-1")
            (plain / path.name).write_text(PRAGMA.sub("", text), "latin-1")
            (counting / path.name).write_text(
                instrument(text, f"{program.name}/{path.name}", loops),
                "latin-1")
        count(counting, options.clang, loops)
        report = plain / "report.json"
        cost = measure([str(options.build / "bin/ant-check"), "-j1",
                        "--level=certain", "--format=json", "-o", str(report),
                        *options.flags.split(),
                        *map(str, sorted(plain.glob("*.c"))), "--", "-w"])
        records = [*map(json.loads, report.read_text().splitlines())]
    for loop in loops:
        own = [record for record in records if "kind" not in record and
               (Path(record["file"]).name, record["line"]) in loop.places]
        if own and all("max_iterations" in record for record in own):
            loop.bound = max(int(record["max_iterations"]) for record in own)
        if own:
            loop.why = own[0].get("reason_id") or own[0].get("bound", "")
    return loops[::-1], cost.seconds


def grade(loop: Loop) -> str:
    if loop.bound is None:
        return "no number"
    if loop.bound < loop.counted:
        return "BELOW THE RUN"
    if loop.bound == loop.counted:
        return "exact" if loop.counted else "exact, never entered"
    if loop.bound >= TELLING:
        return "2^24 or more"
    return "up to twice the run" if loop.bound <= 2 * loop.counted else "above"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("checkout", type=Path, help="of tacle/tacle-bench")
    parser.add_argument("programs", nargs="*", help="by default, all")
    parser.add_argument("--clang", default="clang-19")
    parser.add_argument("--flags", default="--entry=main",
                        help="for ant-check")
    parser.add_argument("--list", action="store_true",
                        help="name each loop whose bound is not exact")
    add_build_option(parser)
    options = parser.parse_args()
    grades: Counter[str] = Counter()
    seconds, as_annotated = 0.0, 0
    for group in "kernel", "sequential":
        for program in sorted((options.checkout / "bench" / group).glob("*/")):
            if not program.is_dir() or (options.programs and
                                        program.name not in options.programs):
                continue
            loops, cost = check(program, options)
            seconds += cost
            grades.update(map(grade, loops))
            as_annotated += sum(loop.bound == loop.annotated for loop in loops)
            print(f"{program.name}: {len(loops)} loops, {cost:.1f} s",
                  flush=True)
            for loop in loops:
                if "BELOW" in grade(loop) or (options.list and
                                              "exact" not in grade(loop)):
                    print(f"  {loop.name}: {grade(loop)}: {loop.bound} for "
                          f"{loop.counted}; {loop.why}")
    total = sum(grades.values())
    print(f"{total} loops, {seconds:.0f} s; {as_annotated} equal their pragma")
    for name, number in grades.most_common():
        print(f"{name}: {number} ({number / total:.1%})")
    return 1 if grades["BELOW THE RUN"] else 0


if __name__ == "__main__":
    sys.exit(main())
