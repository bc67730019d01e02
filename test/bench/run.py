#!/usr/bin/env python3
"""Runs the benchmarks, and prints the tables of docs/performance.md."""

import argparse
import statistics
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path

import corpus
import synthetic
from corpus import Source
from measure import Build, Cost, add_build_option, measure, side_by_side

HERE = Path(__file__).resolve().parent
SYNTAX = ["-fsyntax-only"]
# The columns of a comparison: the default level, and a full report.
COLUMNS = (1, 2)


def row(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


class Benchmarks:
    def __init__(self, build: Build, options: argparse.Namespace) -> None:
        self.build = build
        self.quick = options.quick
        self.verbose = options.verbose
        self.rounds = options.rounds or (1 if self.quick else 3)
        self.corpora = {name: sources[2::7] if self.quick else sources
                        for name, sources
                        in corpus.corpora(build.scratch).items()}
        self.measured: dict[tuple[str, ...], list[list[Cost]]] = {}

    def costs(self, name: str, flags: list[str]) -> list[list[Cost]]:
        """The comparison for each file of a corpus, made once for all rows."""
        key = (name, *flags)
        if key not in self.measured:
            self.measured[key] = []
            for source in self.corpora[name]:
                costs = self.build.compare(source, flags, self.rounds)
                self.measured[key].append(costs)
                if self.verbose:
                    print(source.path.name, *flags, *(
                        f"{c.seconds:.3f} s {c.megabytes:.0f} MB,"
                        for c in costs), file=sys.stderr)
        return self.measured[key]

    def totals(self, name: str, flags: list[str]) -> list[float]:
        return [sum(cost.seconds for cost in column)
                for column in zip(*self.costs(name, flags))]

    def generated(self, text: str, rounds: int) -> list[Cost]:
        path = self.build.scratch / "generated.c"
        path.write_text(text)
        return self.build.compare(Source(path, []), SYNTAX, rounds)

    def compilation(self, level: str, target: str) -> None:
        for name in self.corpora:
            totals = self.totals(name, [level, "-c"])
            row(f"`{level} -c`, {name}",
                f"without the plugin, {totals[0]:.1f} s",
                *(f"{totals[i] / totals[0]:.3f}×" for i in COLUMNS), target)

    def optimised(self) -> None:
        self.compilation("-O2", "1.03×")
        for name, sources in self.corpora.items():
            files = list(zip(self.costs(name, ["-O2", "-c"]), sources))
            worst = [max((costs[i].seconds / costs[0].seconds, s.path.stem)
                         for costs, s in files) for i in COLUMNS]
            row(f"`-O2 -c`, the worst file of {name}", "without the plugin",
                *(f"{ratio:.2f}× ({file})" for ratio, file in worst), "1.2×")

    def unoptimised(self) -> None:
        self.compilation("-O0", "1.15×")

    def startup(self) -> None:
        for work, text in [("no loops", synthetic.no_loops()),
                           ("only counted loops", synthetic.counted_loops())]:
            costs = self.generated(text, 10 * self.rounds)
            row(f"A file with {work}",
                f"without the plugin, {costs[0].seconds * 1e3:.0f} ms",
                *(f"{(costs[i] - costs[0]).seconds * 1e3:+.1f} ms"
                  for i in COLUMNS), "+10 ms")

    def analyzer(self) -> None:
        for name, sources in self.corpora.items():
            totals = self.totals(name, SYNTAX)
            # The analyzer skips headers, and stb has all its code in them.
            flags = ["--analyze"]
            if name == "stb":
                flags += ["-Xclang", "-analyzer-opt-analyze-headers"]
            added = sum(
                measure(self.build.commands(source, flags)[0]).seconds
                for source in sources) - totals[0]
            row(f"Time added to `-fsyntax-only`, {name}",
                f"what `--analyze` adds, {added:.1f} s",
                *(f"{(totals[i] - totals[0]) / added:.4f}×" for i in COLUMNS),
                "0.05×")

    def clangd(self) -> None:
        sys.path.append(str(HERE.parent / "tools/ant-clangd/Inputs"))
        from lsp import Editor  # type: ignore[import]

        library = (corpus.STB / "stb_truetype.h").read_text("latin-1")
        # The declaration ends the preamble, so an edit parses all below it.
        head = "".join(f"#include <{name}.h>\n" for name in
                       ["assert", "math", "stdlib", "string"])
        head += "#define STB_TRUETYPE_IMPLEMENTATION\nint first;\n"
        path = self.build.scratch / "edited.c"
        path.write_text("")
        launcher = self.build.tool("ant-clangd")
        servers = [[str(self.build.llvm_bin / "clangd")], [launcher],
                   [launcher, "--ant-level=unproved"]]
        seconds: list[list[float]] = [[] for _ in servers]
        with ExitStack() as stack:
            editors = [stack.enter_context(Editor(
                [*server, "--background-index=false"], path))
                for server in servers]
            for edit in range(1 + 10 * self.rounds):
                # Each edit changes a loop that hangs, and moves the library.
                loop = synthetic.LOOPS[0].replace("K", str(edit))
                text = head + synthetic.function(0, [loop] + [""] * edit)
                for i, editor in enumerate(editors):
                    start = time.perf_counter()
                    warnings = editor.warnings(text + library)
                    seconds[i].append(time.perf_counter() - start)
                    if bool(warnings) != (i in COLUMNS):
                        sys.exit(f"{servers[i][0]} gave {warnings}")
        edits = [statistics.median(column[1:]) for column in seconds]
        row("clangd, from an edit to its diagnostics",
            f"stock clangd, {edits[0] * 1e3:.0f} ms",
            *(f"{edits[i] / edits[0]:.2f}×" for i in COLUMNS), "1.15×")

    def memory(self) -> None:
        files = [costs for name in self.corpora
                 for costs in self.costs(name, ["-O2", "-c"])]
        added = [[(costs[i] - costs[0]).megabytes for costs in files]
                 for i in COLUMNS]
        row("Peak memory at `-O2`, the median and the worst file",
            "without the plugin",
            *(f"{statistics.median(column):+.0f} MB, {max(column):+.0f} MB"
              for column in added), "+64 MB")

    def growth(self) -> None:
        count = 20 if self.quick else 100
        layouts: dict[str, Callable[[list[str]], str]] = {
            "a file": synthetic.one_function_each,
            "one function": lambda loops: synthetic.function(0, loops)}
        for place, layout in layouts.items():
            few, many = (
                self.generated(layout(synthetic.loops(n)), self.rounds)
                for n in (count, 10 * count))
            added = [((few[i] - few[0]).seconds, (many[i] - many[0]).seconds)
                     for i in COLUMNS]
            row(f"Time added for {10 * count} loops in {place}",
                f"for {count} loops",
                *(f"{b / a:.1f}× ({b:.2f} s)" for a, b in added), "12×")

    def hard(self) -> None:
        count = 20 if self.quick else 200
        costs = self.generated("".join(map(synthetic.coupled, range(count))),
                               self.rounds)
        hanging = sum(bool(r.get("witness")) for r in self.build.records())
        row(f"{count} coupled affine loops in a file ({hanging} with a "
            "witness)", "", *(f"{costs[i].seconds:.2f} s" for i in COLUMNS),
            "5 s")

    def batch(self) -> None:
        count = 100 if self.quick else 1000
        commands = []
        for lines in (count, 10 * count):
            path = self.build.scratch / f"{lines}.jsonl"
            with path.open("w") as file:
                file.writelines(map(synthetic.batch_line, range(lines)))
            commands.append([self.build.tool("ant-loop"), "--format=json",
                             str(path)])
        few, many = side_by_side(commands, self.rounds, accepted=(0, 1))
        row(f"`ant-loop` on {10 * count} lines",
            f"on {count} lines, {few.seconds:.2f} s",
            f"{many.seconds / few.seconds:.1f}×, "
            f"{(many - few).megabytes:+.1f} MB", "", "12×, flat memory")

    def limits(self) -> None:
        for work, text in [("40 `if`s in a row", synthetic.branches(40)),
                           ("A nest 30 deep", synthetic.nest(30)),
                           ("64 dense variables", synthetic.dense(64)),
                           ("A chain of 1000 calls", synthetic.chain(1000)),
                           ("A cycle of 100 functions", synthetic.cycle(100)),
                           ("A callee of 10000 lines",
                            synthetic.long_callee(10000))]:
            costs = self.generated(text, self.rounds)
            verdicts = Counter(r["verdict"] for r in self.build.records())
            counts = ", ".join(f"{n} `{v}`" for v, n in verdicts.items())
            row(f"{work} ({counts})", "",
                *(f"{costs[i].seconds:.2f} s, {costs[i].megabytes:.0f} MB"
                  for i in COLUMNS), "2 s, 512 MB")

    def cores(self) -> None:
        delegate([sys.executable, str(HERE / "ant_check_cores.py"), "--build",
                  str(self.build.directory), f"--rounds={self.rounds}"])

    def engine(self) -> None:
        name = "ant-engine-bench"
        measure(["cmake", "--build", str(self.build.directory), "-t", name])
        (program,) = (path for path in self.build.directory.glob(f"**/{name}")
                      if path.is_file())
        delegate([str(program), *["520"] * self.quick])


def delegate(command: list[str]) -> None:
    """Runs a benchmark that prints its own results."""
    print(flush=True)
    if subprocess.run(command).returncode != 0:
        sys.exit(f"{' '.join(command)} failed")


TABLE = {"O2": Benchmarks.optimised, "O0": Benchmarks.unoptimised,
         "startup": Benchmarks.startup, "analyzer": Benchmarks.analyzer,
         "clangd": Benchmarks.clangd, "memory": Benchmarks.memory,
         "growth": Benchmarks.growth, "hard": Benchmarks.hard,
         "batch": Benchmarks.batch, "limits": Benchmarks.limits}
ROWS = {**TABLE, "cores": Benchmarks.cores, "engine": Benchmarks.engine}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", nargs="*", metavar="ROW",
                        help=f"any of {', '.join(ROWS)}; all by default")
    add_build_option(parser)
    parser.add_argument("--quick", action="store_true",
                        help="one round, a seventh of the files, small sizes")
    parser.add_argument("--rounds", type=int, metavar="N",
                        help="how often to run each command (3)")
    parser.add_argument("--verbose", action="store_true",
                        help="print each file's costs too")
    options = parser.parse_args()
    for name in set(options.rows) - set(ROWS):
        parser.error(f"no row is named '{name}': choose from "
                     + ", ".join(ROWS))
    if options.rounds is not None and options.rounds < 1:
        parser.error("--rounds must be at least 1")

    chosen = [name for name in ROWS if name in (options.rows or ROWS)]
    with tempfile.TemporaryDirectory() as scratch:
        benchmarks = Benchmarks(Build(options.build, Path(scratch)), options)
        if chosen[0] in TABLE:
            row("Work", "Beside", "Default level", "Full report", "Target")
            print("|---|---|--:|--:|--:|")
        for name in chosen:
            ROWS[name](benchmarks)


if __name__ == "__main__":
    main()
