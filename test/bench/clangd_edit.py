#!/usr/bin/env python3
"""Times an edit in ant-clangd beside the same edit in stock clangd.

Each file is opened in both. One line inside a loop is then changed again and
again, in turns, and the server's CPU time for each change is taken.
"""

import argparse
import re
import statistics
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tools/ant-clangd/Inputs"))
from lsp import Editor  # type: ignore[import]  # noqa: E402


def edits(text: str, count: int) -> list[str]:
    """Versions of the text, each with a statement added to one more loop."""
    ends = [found.end() for found in re.finditer(r"while \(.*\) \{\n", text)]
    versions: list[str] = []
    for end in ends[::-max(1, len(ends) // count)][:count]:
        text = f"{text[:end]}(void){len(versions)};\n{text[end:]}"
        versions.append(text)
    return versions


def cpu_milliseconds(editor: Editor) -> float:
    """Linux gives each process a clock that sums its threads."""
    return 1000 * time.clock_gettime(~editor.server.pid << 3 | 2)


def compare(source: Path, launcher: str, clangd: str, flags: list[str],
            count: int) -> None:
    text = source.read_text(errors="replace")
    with tempfile.TemporaryDirectory() as directory:
        Path(directory, "compile_flags.txt").write_text("\n".join(flags))
        path = Path(directory, source.name)
        with Editor([clangd], path) as stock, \
                Editor([launcher, "--ant-stats"], path) as ours:
            times: list[list[float]] = [[], []]
            for version in [text, *edits(text, count)]:
                for editor, taken in zip((stock, ours), times):
                    start = cpu_milliseconds(editor)
                    editor.show(version)
                    taken.append(cpu_milliseconds(editor) - start)
            if ours.logged().count("ANT: ") < len(times[1]):
                sys.exit(f"{source} has errors, so ANT did not run")
    before, after = (statistics.median(taken[1:]) for taken in times)
    print(f"{source.name}, {text.count(chr(10))} lines: "
          f"opening {times[0][0]:.0f} -> {times[1][0]:.0f} ms, "
          f"median edit {before:.1f} -> {after:.1f} ms, {after / before:.2f}x")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--ant-clangd", default="build/bin/ant-clangd")
    parser.add_argument("--clangd", default="clangd-19")
    parser.add_argument("--edits", type=int, default=20)
    options = parser.parse_args()
    stb = Path("/usr/include/stb")
    gtest = Path("/usr/src/googletest/googletest")
    for source, flags in [
        (stb / "stb_truetype.h", ["-xc", "-DSTB_TRUETYPE_IMPLEMENTATION"]),
        (stb / "stb_vorbis.h", ["-xc"]),
        (gtest / "src/gtest.cc", [f"-I{gtest}", f"-I{gtest}/include"]),
    ]:
        compare(source, options.ant_clangd, options.clangd, flags,
                options.edits)


if __name__ == "__main__":
    main()
