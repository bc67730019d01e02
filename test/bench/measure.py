"""Runs the compiler and the tools of one build, and measures them."""

import argparse
import json
import os
import re
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from corpus import Source


@dataclass
class Cost:
    seconds: float  # user and system time
    megabytes: float  # peak resident memory

    def __sub__(self, other: "Cost") -> "Cost":
        return Cost(self.seconds - other.seconds,
                    self.megabytes - other.megabytes)


def measure(command: list[str], accepted: tuple[int, ...] = (0,)) -> Cost:
    """Ends the benchmark if the command fails, since its time is no result."""
    with tempfile.TemporaryFile("w+", errors="replace") as errors:
        child = subprocess.Popen(command, stdout=subprocess.DEVNULL,
                                 stderr=errors)
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        errors.seek(0)
        text = errors.read()
    # Without -fplugin-arg-ant-remarks, a remark says that the analysis failed.
    if child.returncode not in accepted or "remark: " in text:
        sys.exit(f"{' '.join(command)} failed:\n{text}")
    return Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def side_by_side(commands: list[list[str]], rounds: int,
                 accepted: tuple[int, ...] = (0,)) -> list[Cost]:
    """The least cost of each command. They take turns, so that a change in the
    machine's load touches all of them."""
    runs = [[measure(command, accepted) for command in commands]
            for _ in range(rounds)]
    return [Cost(min(cost.seconds for cost in costs),
                 min(cost.megabytes for cost in costs))
            for costs in zip(*runs)]


def add_build_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--build", type=Path, metavar="DIRECTORY",
                        default=Path(__file__).resolve().parents[2] / "build")


class Build:
    """A build directory, and the Clang that it was built for."""

    def __init__(self, directory: Path, scratch: Path) -> None:
        self.directory = directory.resolve()
        self.scratch = scratch
        self.report = scratch / "report.json"
        self.plugin = self.directory / "lib/libANT.so"
        if not self.plugin.exists():
            sys.exit(f"{self.plugin} is missing: run tools/test.sh first")
        site = self.directory / "test/lit.site.cfg.py"
        if not site.exists():
            sys.exit(f"{site} is missing: run tools/test.sh first")
        (root,) = re.findall(r'llvm_root = r"(.*)"', site.read_text())
        self.llvm_bin = Path(root, "bin")

    def tool(self, name: str) -> str:
        return str(self.directory / "bin" / name)

    def commands(self, source: Source, flags: list[str]) -> list[list[str]]:
        """Clang alone, with the plugin, and with a full report too."""
        plain = [str(self.llvm_bin / "clang"), "-Wno-everything", *flags,
                 *source.flags, str(source.path),
                 "-o", str(self.scratch / "output")]
        default = [*plain, f"-fplugin={self.plugin}", "-fplugin-arg-ant-warn"]
        return [plain, default,
                [*default, f"-fplugin-arg-ant-report={self.report}"]]

    def compare(self, source: Source, flags: list[str],
                rounds: int) -> list[Cost]:
        """The costs of `commands`."""
        self.report.unlink(missing_ok=True)
        costs = side_by_side(self.commands(source, flags), rounds)
        if not self.report.exists():
            sys.exit(f"the plugin did not analyse {source.path}")
        return costs

    def records(self) -> list[dict[str, Any]]:
        """The loops of the last report."""
        lines = self.report.read_text("utf-8").splitlines()
        return [r for r in map(json.loads, lines) if "kind" not in r]
