"""Opens and closes files in clangd, and prints how its memory grows."""

import argparse
import re
import sys
from pathlib import Path

from lsp import Editor

# Its bounds do not fit in a word, so FLINT allocates.
LOOP = ("void f%d(unsigned long n, unsigned long k) {\n"
        "  for (unsigned long i = %d; i < n; i += k) {}\n}\n")


def resident(editor):
    status = Path(f"/proc/{editor.server.pid}/status").read_text()
    return int(re.search(r"RssAnon:\s*(\d+)", status)[1])


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("clangd")
    parser.add_argument("scratch", type=Path)
    parser.add_argument("--files", type=int, default=1000)
    parser.add_argument("--limit", type=int, help="in KB for each file")
    options = parser.parse_args()
    options.scratch.mkdir(parents=True, exist_ok=True)
    (options.scratch / "compile_flags.txt").touch()

    sizes, warned = [], 0
    with Editor([options.clangd, "--clang-tidy=false", "--pch-storage=memory"],
                options.scratch / "a.c") as editor:
        for i in range(options.files):
            editor.switch(options.scratch / f"{i}.c")
            warned += len(editor.warnings(LOOP % (i, i)))
            sizes.append(resident(editor))

    # The least of a stretch leaves out files that are still being closed.
    fifth = len(sizes) // 5
    early, late = min(sizes[fifth:2 * fifth]), min(sizes[-fifth:])
    growth = (late - early) / (3 * fifth)
    print(f"{warned} warnings; {sizes[-1] / 1024:.1f} MB at the end; "
          f"{growth:.1f} KB for each file")
    return options.limit is not None and growth > options.limit


sys.exit(main())
