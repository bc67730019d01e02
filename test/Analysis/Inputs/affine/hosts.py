"""Runs ant-loop, Clang and opt, and reads what they claim."""

import json
import re
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from functions import Function
from loops import Loop, Point

SECONDS = 600  # for one command


class Failure(Exception):
    """A program crashed, hung, or left a loop without an answer."""


@dataclass
class Claim:
    verdict: str
    witness: dict[str, str] | None = None
    precondition: str | None = None
    exact: bool = False
    reason: str | None = None
    # Clang's tag at the default level, in its report and in a run without one.
    reported: str | None = None
    warned: str | None = None


def run(*command: str | Path, text: str = "", worst: int = 0) -> str:
    try:
        done = subprocess.run(command, input=text, text=True, timeout=SECONDS,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    except subprocess.TimeoutExpired as error:
        raise Failure(f"{command[0]} does not finish") from error
    if not 0 <= done.returncode <= worst:
        raise Failure(f"{command[0]} fails\n{done.stdout[:2000]}")
    return done.stdout


def as_json(loop: Loop, points: Sequence[Point] = ()) -> str:
    rows = [([sign * x for x in g.row], sign * g.bound, g.relation == ">")
            for g in loop.guards
            for sign in ([1, -1] if g.relation == "==" else [1])]
    fields = dict(zip(["F", "b", "strict"], zip(*rows)))
    return json.dumps({"A": loop.a, "c": loop.c, **fields,
                       **({"at": points} if points else {})})


def from_record(record: dict[str, Any]) -> Claim:
    return Claim(record["verdict"], record["witness"], record["precondition"],
                 record["exact"], record["reason"] or record.get("argument"))


def from_printer(text: str) -> Claim:
    fields = dict(re.findall(r"^  ([a-z ]+)(?:,[^:\n]*)?: (.*)", text, re.M))
    claim = Claim(fields["verdict"],
                  reason=fields.get("reason") or fields.get("argument"))
    if "witness" in fields:
        claim.witness = dict(re.findall(r"([^ ,]+) = ([^,]+)",
                                        fields["witness"]))
    claim.exact = "exact precondition" in fields
    claim.precondition = (fields.get("exact precondition") or
                          fields.get("precondition"))
    return claim


def write_source(functions: list[Function], path: Path) -> list[str]:
    """The name of the function on each line."""
    path.write_text("".join(f"{x}\n" for f in functions for x in f.lines))
    return [f.name for f in functions for _ in f.lines]


def in_order(functions: list[Function],
             claims: list[tuple[str, Claim]]) -> list[Claim]:
    if sorted(name for name, _ in claims) != sorted(f.name for f in functions):
        raise Failure("there is not one answer for each loop")
    return [dict(claims)[f.name] for f in functions]


@dataclass
class Tools:
    ant_loop: str
    clang: str
    opt: str
    plugin: str

    def answers(self, lines: list[str]) -> list[dict[str, Any]]:
        output = run(self.ant_loop, "--format=json", "-",
                     text="\n".join(lines), worst=1)
        return [json.loads(line) for line in output.splitlines()]

    def ask_engine(self, functions: list[Function]) -> list[Claim]:
        return [from_record(record) for record in
                self.answers([as_json(f.loop) for f in functions])]

    def exits(self, loop: Loop, point: Point) -> bool:
        """Whether ant-loop finds that the loop exits, however late."""
        [answer] = self.answers([as_json(loop, [point])])
        return bool(answer["fate"][0]["outcome"] == "exits")

    def ask_clang(self, functions: list[Function],
                  scratch: Path) -> list[Claim]:
        source, report = scratch / "loops.c", scratch / "report.json"
        owners = write_source(functions, source)
        command = [self.clang, f"-fplugin={self.plugin}", "-fsyntax-only",
                   "-Wno-everything", "-fplugin-arg-ant-warn",
                   "-fno-caret-diagnostics", str(source)]
        run(*command, f"-fplugin-arg-ant-report={report}")
        warned = {owners[int(line) - 1]: tag for line, tag in re.findall(
            r":(\d+):\d+: warning: .*\[(ant-[\w-]+)\]", run(*command))}
        claims = []
        for record in map(json.loads, report.read_text().splitlines()):
            claim = from_record(record)
            claim.warned = warned.get(record["function"])
            if record["level"] in ("certain", "likely"):
                claim.reported = record["tag"]
            claims.append((record["function"], claim))
        return in_order(functions, claims)

    def ask_opt(self, functions: list[Function], scratch: Path) -> list[Claim]:
        source, module = scratch / "loops.c", scratch / "loops.ll"
        write_source(functions, source)
        run(self.clang, "-g", "-S", "-emit-llvm", "-w", source, "-o", module)
        output = run(self.opt, f"-load-pass-plugin={self.plugin}", module,
                     "-passes=print<ant-termination>", "-disable-output")
        return in_order(functions, [
            (name, from_printer(text)) for name, text in re.findall(
                r"^Loop in '(\w+)'.*\n((?:  .*\n)*)", output, re.M)])
