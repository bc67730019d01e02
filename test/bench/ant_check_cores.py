#!/usr/bin/env python3
"""Measures how much faster ant-check is on two cores than on one.

It checks GoogleTest's libraries and samples. Run it on an idle machine.
"""

import argparse
import os
import statistics
import subprocess
import sys
import time
from pathlib import Path

TARGET = 1.8


def command(build: Path, googletest: Path) -> list[str]:
    """The run of ant-check, with each library file on its own."""
    files = [path for pattern in ["*/src/*.cc", "*/samples/*.cc"]
             for path in sorted(googletest.glob(pattern))
             if not path.name.endswith("-all.cc")]
    if not files:
        sys.exit(f"{googletest} holds no sources of GoogleTest")
    flags = [f"-I{googletest / library / below}"
             for library in ["googletest", "googlemock"]
             for below in [".", "include"]]
    return [str(build / "bin/ant-check"), "--format=json",
            *map(str, files), "--", *flags]


def measure(arguments: list[str], cores: list[int]) -> tuple[float, bytes]:
    """The seconds that a run takes on these cores, and its report."""
    os.sched_setaffinity(0, cores)
    start = time.perf_counter()
    done = subprocess.run(arguments, capture_output=True)
    seconds = time.perf_counter() - start
    if done.returncode not in (0, 1):
        sys.exit(done.stderr.decode(errors="replace"))
    return seconds, done.stdout


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path,
                        default=Path(__file__).parents[2] / "build")
    parser.add_argument("--googletest", type=Path,
                        default=Path("/usr/src/googletest"))
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()

    cores = sorted(os.sched_getaffinity(0))
    if len(cores) < 2:
        sys.exit("this benchmark needs two cores")
    arguments = command(options.build, options.googletest)
    ratios = []
    for _ in range(options.rounds):
        one, first = measure(arguments, cores[:1])
        two, second = measure(arguments, cores[:2])
        if first != second:
            sys.exit("the reports on one core and on two differ")
        ratios.append(one / two)
        print(f"one core {one:.1f} s, two cores {two:.1f} s", flush=True)
    print(f"ant-check on two cores: {statistics.median(ratios):.2f}x as fast "
          f"as on one (median; the target is {TARGET}x)")


if __name__ == "__main__":
    main()
