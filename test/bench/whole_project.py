#!/usr/bin/env python3
"""Measures ant-check on a project, beside that project's own -O2 build.

The project must be configured, with a compilation database. One of its files
gets a line at its top while the script runs.
"""

import argparse
import contextlib
import json
import os
import shlex
import subprocess
import tempfile
from pathlib import Path
from typing import Any, Iterator

from measure import Cost, add_build_option, measure

# It moves every function of the file, and adds one.
EDIT = b"int added_by_the_benchmark(void) { return 1; }\n"


def build(entries: list[dict[str, Any]], scratch: Path) -> tuple[Cost, int]:
    """The cost of compiling all files, and the lines of the project in them
    and their headers."""
    costs: list[Cost] = []
    read: set[Path] = set()
    for entry in entries:
        os.chdir(entry["directory"])
        words = entry.get("arguments") or shlex.split(entry["command"])
        costs.append(measure([*words, "-O2", "-g0", "-w", "-MMD",
                              "-MF", str(scratch / "used"),
                              "-o", str(scratch / "object.o")]))
        used = (scratch / "used").read_text().replace("\\\n", " ")
        read |= {Path(name).resolve() for name in shlex.split(used)
                 if not name.endswith(":")}
    return (Cost(sum(cost.seconds for cost in costs),
                 max(cost.megabytes for cost in costs)),
            sum(path.read_bytes().count(b"\n") for path in read))


@contextlib.contextmanager
def edited(path: Path) -> Iterator[None]:
    before, times = path.read_bytes(), path.stat()
    try:
        path.write_bytes(EDIT + before)
        yield
    finally:
        path.write_bytes(before)
        os.utime(path, ns=(times.st_atime_ns, times.st_mtime_ns))


def show(row: str, cost: Cost, remark: str) -> None:
    print(f"{row}: {cost.seconds:.1f} s, {cost.megabytes:.0f} MB; {remark}",
          flush=True)


def check(row: str, command: list[str]) -> None:
    with subprocess.Popen(command, stdout=subprocess.DEVNULL,
                          stderr=subprocess.PIPE, text=True) as child:
        assert child.stderr
        said = child.stderr.read().strip()
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode not in (0, 1):
        raise SystemExit(said)
    show(row, Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024),
         said)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_build_option(parser)
    parser.add_argument("database", type=Path)
    parser.add_argument("edit", type=Path, help="the file to change")
    parser.add_argument("options", nargs=argparse.REMAINDER,
                        help="passed to ant-check")
    given = parser.parse_args()
    database, edit = given.database.resolve(), given.edit.resolve()

    with tempfile.TemporaryDirectory() as scratch:
        command = [str(given.build.resolve() / "bin/ant-check"),
                   "-p", str(database), "--cache", f"{scratch}/cache",
                   *given.options]
        check("cold", command)
        size = sum(entry.stat().st_size
                   for entry in Path(scratch, "cache").iterdir())
        print(f"the cache has {size >> 20} MB")
        check("unchanged", command)
        with edited(edit):
            check("after one edit", command)
        entries = json.loads(database.read_text())
        cost, lines = build(entries, Path(scratch))
        show("-O2 build", cost, f"{len(entries)} files, {lines} lines")


if __name__ == "__main__":
    main()
