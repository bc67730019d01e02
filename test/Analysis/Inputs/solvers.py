#!/usr/bin/env python3
"""Compiles a corpus with the plugin's own search and with Z3 alone.

Each loop must get the same verdict and tag both times. The exit code is 1 if
one does not, or if a file fails.
"""

import argparse
import json
import re
import shlex
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

TESTS = next(directory for directory in Path(__file__).resolve().parents
             if (directory / "lit.cfg.py").exists())
sys.path.insert(0, str(TESTS / "bench"))
from corpus import Source, stb  # type: ignore[import] # noqa: E402

SUFFIXES = {".c", ".cc", ".cpp"}
LANGUAGE_FLAG = re.compile(
    r"-std=|--target=|-[DUx].|-f(?!plugin|pass-plugin|$)")
SECONDS = 1800  # for one compilation

# A loop's file, line, column, index within a macro, and function.
Place = tuple[str, int, int, int, str]


class Failure(Exception):
    """The compiler or the plugin did not do its work."""


@dataclass
class Outcome:
    counts: Counter[str] = field(default_factory=Counter)
    lines: list[str] = field(default_factory=list)

    def note(self, kind: str, line: str) -> "Outcome":
        self.counts[kind] += 1
        self.lines.append(line)
        return self


def language_flags(text: str) -> list[str]:
    """Those of the first command of the first RUN line."""
    joined = re.sub(r"\\\n.*?RUN:", " ", text)
    found = re.search(r"RUN:([^|\n]*)", joined)
    words = re.sub(r"\s-([DUx])\s+", r" -\1", found[1] if found else "")
    return [word for word in words.split() if LANGUAGE_FLAG.match(word)]


def suite(root: Path) -> tuple[list[Source], int]:
    """The lit tests and their inputs, and the number of other sources."""
    sources, others = [], 0
    for path in sorted(root.rglob("*")) if root.is_dir() else [root]:
        if path.suffix not in SUFFIXES:
            continue
        text = path.read_text(errors="replace")
        if "RUN:" in text or "Inputs" in path.parts or path == root:
            sources.append(Source(path, language_flags(text)))
        else:
            others += 1
    return sources, others


def compile_file(clang: str, source: Source, arguments: list[str]) -> None:
    try:
        done = subprocess.run(
            [clang, "-fsyntax-only", "-Wno-everything",
             "-fplugin-arg-ant-warn", *source.flags, *arguments, source.path],
            stdout=subprocess.PIPE, timeout=SECONDS,
            stderr=subprocess.STDOUT, text=True, errors="replace")
    except subprocess.TimeoutExpired as error:
        raise Failure("it does not finish") from error
    if done.returncode != 0:
        raise Failure(done.stdout[-2000:])


def compiles_alone(clang: str, source: Source) -> bool:
    try:
        compile_file(clang, source, [])
    except Failure:
        return False
    return True


def answers(options: argparse.Namespace, source: Source,
            arguments: list[str]) -> dict[Place, list[str]]:
    with tempfile.TemporaryDirectory() as scratch:
        report = Path(scratch, "report.json")
        compile_file(options.clang, source, [
            f"-fplugin={options.plugin}", f"-fplugin-arg-ant-report={report}",
            *arguments])
        if not report.exists():
            raise Failure("there is no report")
        records = [json.loads(x) for x in report.read_bytes().splitlines()]
    result: dict[Place, list[str]] = {}
    for r in records:
        if r.get("reason_id") == "failure":
            raise Failure(f"the analysis fails at {r['file']}:{r['line']}")
        place = (r["file"], r["line"], r["column"], r.get("index", 0),
                 r["function"])
        result.setdefault(place, []).append(
            r["verdict"] + (f" [{r['tag']}]" if "tag" in r else ""))
    return result


def compare(options: argparse.Namespace, source: Source) -> Outcome:
    outcome, sides = Outcome(), []
    for arguments in options.left, options.right:
        try:
            sides.append(answers(options, source, arguments))
        except Failure as failure:
            if options.corpus == "suite" and not compiles_alone(options.clang,
                                                                source):
                return outcome.note(
                    "dependent", f"{source.path}: does not compile on its own")
            return outcome.note("failures", f"{source.path}: fails with "
                                f"{arguments}\n{failure}")
    places = sorted({*sides[0], *sides[1]})
    outcome.counts["files" if places else "loopless"] += 1
    for place in places:
        left, right = (sorted(side.get(place, ["nothing"])) for side in sides)
        outcome.counts["loops"] += max(len(left), len(right))
        if left != right:
            file, line, column, _, function = place
            outcome.note("differences",
                         f"{file}:{line}:{column}: in '{function}': "
                         f"{', '.join(left)} against {', '.join(right)}")
    return outcome


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", choices=["suite", "stb"])
    parser.add_argument("--clang", default="clang-19")
    parser.add_argument("--plugin",
                        default=TESTS.parent / "build/lib/libANT.so")
    parser.add_argument("--root", type=Path, default=TESTS, metavar="PATH",
                        help="the directory or file to take as the suite")
    parser.add_argument("--left", type=shlex.split, default="",
                        metavar="ARGUMENTS",
                        help="for the first compilation, as in --left=-fwrapv")
    parser.add_argument("--right", type=shlex.split, metavar="ARGUMENTS",
                        default="-fplugin-arg-ant-solver=z3",
                        help="for the second; by default %(default)s")
    parser.add_argument("--skip", nargs="+", default=[], metavar="NAME",
                        help="files to leave out, such as stb.c")
    parser.add_argument("--jobs", type=int, default=1)
    options = parser.parse_args()

    counts: Counter[str] = Counter()
    with (tempfile.TemporaryDirectory() as scratch,
          ThreadPoolExecutor(options.jobs) as pool):
        sources, others = (suite(options.root) if options.corpus == "suite"
                           else (stb(Path(scratch)), 0))
        sources = [s for s in sources if s.path.name not in options.skip]
        for outcome in pool.map(partial(compare, options), sources):
            counts += outcome.counts
            for line in outcome.lines:
                print(line, flush=True)
    print(f"compared: {counts['files']} files, {counts['loops']} loops\n"
          f"skipped: {others} unit tests, {counts['dependent']} that do not "
          f"compile on their own, {counts['loopless']} without loops\n"
          f"failures: {counts['failures']}\n"
          f"differences: {counts['differences']}")
    return 1 if counts["failures"] or counts["differences"] else 0


if __name__ == "__main__":
    sys.exit(main())
