"""Fails unless all hosts agree on each warning and its evidence."""

import re
import subprocess
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[2] / "ant-clangd" / "Inputs"))
from lsp import Editor  # type: ignore[import]  # noqa: E402

CLANG, PLUGIN, TIDY, CHECKS, CLANGD, ANT_CHECK, REPORT, *FILES = sys.argv[1:]
TAGS = {"likely": "ant-diverges,ant-may-diverge,ant-overflow",
        "unproved": "ant-*"}
WARNING = re.compile(r":(\d+):(\d+): warning: (.*) \[(ant-[a-z-]+)\]")
EVIDENCE = re.compile(r"(?:^|note: )(it .*)")


def parse(text):
    findings = []
    for line in text.splitlines():
        if found := WARNING.search(line):
            findings.append([int(found[1]), int(found[2]), found[4],
                             found[3].lower()])
        elif found := EVIDENCE.search(line):
            findings[-1].append(found[1])
    return sorted(findings)


def run(*command):
    return parse(subprocess.run(command, stdout=subprocess.PIPE, text=True,
                                stderr=subprocess.STDOUT).stdout)


def edit(path, level):
    # clangd would find ANT's own build, and index all of it.
    with Editor([CLANGD, f"--ant-level={level}", "--background-index=false"],
                path) as editor:
        warnings = editor.warnings(Path(path).read_text())
    return parse("".join(
        f":{w['range']['start']['line'] + 1}"
        f":{w['range']['start']['character'] + 1}: warning: {w['message']}\n"
        for w in warnings))


for path in FILES:
    for level, tags in TAGS.items():
        clang = [CLANG, "-fsyntax-only", f"-fplugin={PLUGIN}",
                 f"-fplugin-arg-ant-level={level}", path]
        expected = run(*clang)
        others = {
            "report": run(*clang, f"-fplugin-arg-ant-report={REPORT}"),
            "clang-tidy": run(TIDY, "-load", CHECKS, "-config={}",
                              f"-checks=-*,{tags}", path, "--"),
            "clangd": edit(path, level),
            "ant-check": run(ANT_CHECK, f"--level={level}", path, "--"),
        }
        for host, found in others.items():
            assert found == expected, (host, level, found, expected)
        print(f"{Path(path).name} {level}:",
              ", ".join(f"{finding[0]} {finding[2]}" for finding in expected))
