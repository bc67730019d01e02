#!/usr/bin/env python3
"""Holds a source tree to the tables of its docs/architecture.md."""

import re
import sys
from collections import Counter
from pathlib import Path
from typing import Iterator

MOST_FILES = 20
# Where the headers of another project may be included.
OUTSIDE = {
    "z3": ("Logic",),
    "clang/": ("Frontend",),
    "llvm/": ("Project", "Analysis", "Report", "Frontend"),
}
WITHOUT_IR = ("Analysis/Support", "Analysis/Rules")
DECIDERS = ("Analysis/Driver/LoopDecider.cpp",
            "Analysis/Driver/RecursionDecider.cpp",
            "Frontend/Matching/SourceVerdicts.cpp")


def table(docs: str, heading: str) -> list[str]:
    """The first column of the table that has this heading."""
    found = re.search(rf"^\| {re.escape(heading)} \|.*\n.*\n((?:\|.*\n)+)",
                      docs, re.M)
    return re.findall(r"^\| `([^`]+)`", found[1], re.M) if found else []


def check_includes(docs: str, name: str, text: str,
                   public: bool) -> Iterator[str]:
    layer, folder = name.split("/")[:2]
    layers, folders = table(docs, "`lib/`"), table(docs, f"`lib/{layer}/`")
    if layer not in layers or (folders and not public
                               and folder not in folders):
        yield "its folder is not in the tables"
        return
    for header in re.findall(r'^#include ["<](.*)[">]', text, re.M):
        parts = header.split("/")
        if parts[0] == "ant" and parts[1] in layers[layers.index(layer) + 1:]:
            yield f"includes {header}, from a later layer"
        if parts[0] in (folders if public or not folders
                        else folders[folders.index(folder) + 1:]):
            yield f"includes {header}, from a later folder"
        if (".." in parts
                or any(header.startswith(prefix) and layer not in users
                       for prefix, users in OUTSIDE.items())
                or (name.startswith(WITHOUT_IR)
                    and re.match("llvm/(?!ADT|Support)", header))):
            yield f"includes {header}, which it may not know"


def check_file(docs: str, name: str, text: str, public: bool) -> Iterator[str]:
    yield from check_includes(docs, name, text, public)
    if name.endswith(".h") and not re.match(
            rf"//===- {re.escape(Path(name).name)} - \S", text):
        yield "does not open with what it is for"
    if (name.startswith(("Analysis", "Frontend")) and not public
            and name not in DECIDERS
            and re.search(r"(\.|->)Outcome\s*=[^=]", text)):
        yield "sets a verdict"


def check_tree(root: Path) -> Iterator[str]:
    docs = (root / "docs/architecture.md").read_text()
    for base, public in ((root / "lib", False), (root / "include/ant", True)):
        for path in sorted(base.glob("*/**/*")):
            if path.suffix in (".h", ".cpp"):
                name = path.relative_to(base).as_posix()
                for fault in check_file(docs, name, path.read_text(), public):
                    yield f"{path}: {fault}"

    sizes = Counter(path.parent for top in ("lib", "tools", "test")
                    for path in (root / top).rglob("*.cpp"))
    for folder, size in sizes.items():
        if size > MOST_FILES:
            yield f"{folder}: more than {MOST_FILES} .cpp files"

    order = root / "lib/Analysis/Driver/RuleOrder.def"
    rules = re.findall(r'^[A-Z]+ *\("([^"]+)"', order.read_text(), re.M)
    for rule in table(docs, "Rule") or ["any rule"]:
        if rule in rules:
            rules = rules[rules.index(rule) + 1:]
        else:
            yield f"{order}: has no '{rule}' where the docs have it"


def main() -> int:
    faults = list(check_tree(Path(sys.argv[1])))
    for fault in faults:
        print(fault)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
