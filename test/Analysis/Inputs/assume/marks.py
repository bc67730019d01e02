#!/usr/bin/env python3
"""marks.py SOURCE REPORT [GRANTED]: holds a report against `// ends:` marks.

A mark is `always`, a list of assumptions, `unknown` for no claim of any kind,
or `never` for a hang with no claim beside it.
"""

import json
import re
import sys
from pathlib import Path

source, report = map(Path, sys.argv[1:3])
granted = set(sys.argv[3].split(",")) if sys.argv[3:] else set()


def mark_of(record):
    assumes = record.get("assumes", [])
    proved = record["verdict"] == "terminates"
    if not assumes:
        return ("always" if proved else
                "unknown" if record["verdict"] == "unknown" else "never")
    if proved != (set(assumes) <= granted):
        return f"{record['verdict']} under {assumes}"
    return ",".join(assumes)


found = {r["line"]: mark_of(r)
         for r in map(json.loads, report.read_text().splitlines())
         if Path(r["file"]).name == source.name}
wanted = {number: mark[1]
          for number, line in enumerate(source.read_text().splitlines(), 1)
          if (mark := re.search(r"// ends: (\S+)", line))}
wrong = [line for line in wanted if found.get(line) != wanted[line]]
for line in wrong:
    print(f"{source}:{line}: {found.get(line)}, not {wanted[line]}")
sys.exit(1 if wrong or not wanted else 0)
