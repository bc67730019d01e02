#!/usr/bin/env python3
"""Counts the plugin's verdicts, warnings and reasons for `unknown`."""

import argparse
import json
import shlex
import tempfile
from collections import Counter
from pathlib import Path
from typing import Any

import corpus
from corpus import Source
from measure import Build, add_build_option, measure

Record = dict[str, Any]

# From the least serious to the most.
VERDICTS = ["terminates", "unknown", "may-diverge", "diverges"]
TAGS = ["ant-diverges", "ant-may-diverge", "ant-overflow", "ant-contract"]
DEFAULT_LEVELS = ["certain", "likely"]
TITLES = {"loops": "All loops", "default": "All of the default level",
          "outright": "Outright", "assumed": "Under named assumptions"}


def analyse(build: Build, sources: list[Source]) -> list[Record]:
    """One record for each loop. A header's loop keeps its worst verdict."""
    records = []
    for source in sources:
        build.report.unlink(missing_ok=True)
        measure(build.commands(source, ["-fsyntax-only"])[-1])
        records += build.records()
    records.sort(key=lambda record: VERDICTS.index(record["verdict"]))
    loops = {(Path(r["file"]).resolve(), r["line"], r["column"],
              r.get("index", 0)): r for r in records}
    return [loops[place] for place in sorted(loops)]


def labels(record: Record) -> list[str]:
    """The rows that count this loop."""
    found = ["loops", record["verdict"]]
    if record.get("assumes"):
        found += ["assumed", ",".join(record["assumes"])]
    elif record["verdict"] == "terminates":
        found.append("outright")
    elif "reason_id" in record and record["verdict"] == "unknown":
        found.append(record["reason_id"])
    if "tag" in record and not record.get("suppressed"):
        found.append(record["tag"])
        found += ["default"] * (record["level"] in DEFAULT_LEVELS)
    return found


def print_table(title: str, names: list[str],
                counts: dict[str, Counter[str]]) -> None:
    print(f"| {title} | {' | '.join(counts)} |\n|---|{'--:|' * len(counts)}")
    for name in names:
        cells = [f"{c[name]} ({c[name] / max(c['loops'], 1):.1%})"
                 if name != "loops" else str(c[name]) for c in counts.values()]
        print(f"| {TITLES.get(name, f'`{name}`')} | {' | '.join(cells)} |")
    print()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE",
                        help="a further source, with a column of its own")
    add_build_option(parser)
    parser.add_argument("--flags", default="",
                        help="compiler flags for the files: --flags='-DX -I.'")
    parser.add_argument("--only-files", action="store_true",
                        help="leave out stb and googletest")
    parser.add_argument("--list", action="append", default=[], metavar="ROW",
                        help="list the loops of a verdict, a tag or a reason; "
                        "'default' lists the warnings of the default level")
    parser.add_argument("--save", type=Path, metavar="FILE",
                        help="write the records that were counted")
    options = parser.parse_args()
    if options.only_files and not options.files:
        parser.error("--only-files needs a file")

    with tempfile.TemporaryDirectory() as scratch:
        build = Build(options.build, Path(scratch))
        sets = {} if options.only_files else corpus.corpora(build.scratch)
        for path in options.files:
            sets.setdefault(path.name, []).append(
                Source(path, shlex.split(options.flags)))
        loops = {name: analyse(build, files) for name, files in sets.items()}
    everything = [r for records in loops.values() for r in records]
    if options.save:
        options.save.write_text(
            "".join(json.dumps(r) + "\n" for r in everything))
    if len(loops) > 1:
        loops["All"] = everything
    counts = {name: Counter(label for r in records for label in labels(r))
              for name, records in loops.items()}
    reasons = Counter(r["reason_id"] for r in everything
                      if r.get("reason_id") in labels(r))
    print_table("Verdict", ["loops", *VERDICTS], counts)
    needs = Counter(",".join(r["assumes"]) for r in everything
                    if r.get("assumes"))
    print_table("Proved", ["outright", "assumed",
                           *(name for name, _ in needs.most_common())], counts)
    print_table("Warnings", [*TAGS, "default"], counts)
    print_table("Reason for `unknown`, if no assumption helps",
                [name for name, _ in reasons.most_common()], counts)
    for r in everything:
        if set(options.list) & set(labels(r)):
            evidence = [r.get(key) for key in
                        ["argument", "reason", "witness", "cause"]]
            print(f"{r['file']}:{r['line']}:{r['column']}: {r['function']}: "
                  + "; ".join(map(str, filter(None, [r["verdict"],
                                                     *evidence]))))


if __name__ == "__main__":
    main()
