#!/usr/bin/env python3
"""Holds the JSON report on standard input against marks in the sources.

The line of each loop has `// PREFIX: VERDICT`, where PREFIX is the argument.
Every loop in the report needs a mark, and every mark in these files a loop.
"""

import json
import re
import sys
from pathlib import Path

MARK = re.compile(rf"\b{sys.argv[1]}: ([a-z-]+)")
records = [json.loads(line) for line in sys.stdin]
found = {(r["file"], r["line"]): r["verdict"] for r in records}
wanted = {(file, number): mark[1]
          for file in {r["file"] for r in records}
          for number, line in enumerate(Path(file).read_text().splitlines(), 1)
          if (mark := MARK.search(line))}
for place in sorted(found.keys() | wanted.keys()):
    if found.get(place) != wanted.get(place):
        print(f"{place}: {found.get(place)}, not {wanted.get(place)}",
              file=sys.stderr)
sys.exit(0 if found and found == wanted else 1)
