"""The records of the plugin's report, in the terms of trace.h."""

import re
from collections.abc import Iterator
from typing import Any

from programs import Program

Record = dict[str, Any]

SILENT: Record = {"verdict": "unknown", "precondition": None, "exact": False,
                  "witness": None, "overflows": False}
WRITTEN = "(what disturb writes"
POINTERS = ["p", "q", "s", "text", "notify"]


class NoInput(Exception):
    """A witness gives a value to something that is not an input."""


class OutOfReach(Exception):
    """A witness may be right, but no run can be set up for it."""


def written(record: Record) -> set[str]:
    """The values that the witness has `disturb` write."""
    return {value for name, value in (record["witness"] or {}).items()
            if name.startswith(WRITTEN)}


def one_by_one(witness: dict[str, str]) -> Iterator[tuple[str, str]]:
    """Its names and values, with `x[0..1] = {3, 4}` taken apart."""
    for name, value in witness.items():
        if cells := re.fullmatch(r"(.*)\[(-?\d+)\.\.-?\d+\]", name):
            for i, cell in enumerate(value.strip("{}").split(", "),
                                     int(cells[2])):
                yield f"{cells[1]}[{i}]", cell
        else:
            yield name, value


def has_value(program: Program, name: str, value: str) -> str | None:
    """A C test of one value on entry, or None if it cannot be tested."""
    plain = re.sub(r"( at line \d+)?'*( #\d+)?$", "", name)
    plain = re.sub(r"^([pq])\[0\]$", r"*\1", plain)
    plain = "text[0]" if plain == "*text" else plain
    names = program.names | {v.name: v.name for v in program.inputs}
    if name.startswith(WRITTEN):
        if not name.endswith(")"):
            raise OutOfReach
        return "1"
    if plain in POINTERS:
        return f"(const void *){plain} == (const void *)({value})"
    if not re.fullmatch(r"-?\d+", value):
        raise NoInput(name)
    if cell := re.fullmatch(r"(\w+)\[(-?\d+|\.\.\.)\]", plain):
        array, index = cell.groups()
        if array != "text" and array not in program.tables:
            raise NoInput(name)
        if index == "...":
            return None
        if array == "text":
            return f"has_byte(text, {index}, {value})"
        if not 0 <= int(index) < program.tables[array]:
            return "0"
        names[plain] = plain
    if plain not in names:
        raise NoInput(name)
    if names[plain] is None:
        return None
    return (f"(__int128)({names[plain]}) == "
            f"{'-' * (int(value) < 0)}(__int128){abs(int(value))}u")


def matcher(program: Program, record: Record) -> tuple[str, bool]:
    """A C test of the witness on entry, and whether it tests all of it."""
    tests = [has_value(program, name, value)
             for name, value in one_by_one(record["witness"])]
    return " && ".join(filter(None, tests)) or "1", None not in tests


def claim(program: Program, loop: int, record: Record, wraps: bool) -> str:
    """The record as a `struct Claim`."""
    witness = "NoWitness"
    if record["witness"] is not None:
        every = program.worlds or (not program.is_static
                                   and matcher(program, record)[1])
        witness = "EveryRun" if every else "SomeRun"
    flags = [record["verdict"] == "terminates", record["overflows"],
             record["verdict"] == "diverges", record["exact"],
             loop in program.climbing and not wraps]
    return (f"{{{', '.join(str(int(flag)) for flag in flags)}, {witness}, "
            f"{record.get('max_iterations', 10 ** 30)}.0}}")


def lie(program: Program, line: int) -> Record:
    """What --lie puts in place of the record for this line."""
    if line not in program.loops:
        return SILENT | {"verdict": "diverges"}
    loop = program.loops.index(line)
    if loop in program.climbing:
        return SILENT | {"verdict": "terminates"}
    if "exit" in program.features:
        return SILENT | {"witness": {}}
    lies: list[Record] = [
        {"verdict": "terminates"}, {"verdict": "diverges"}, {"witness": {}},
        {"precondition": "1"}, {"precondition": "0", "exact": True},
        {"witness": {v.name: "77" for v in program.inputs
                     if v.name not in ("at", "end", "text")}},
        {"witness": {"nothing": "0"}}]
    lie = lies[(program.number + loop) % len(lies)]
    if lie is lies[-1]:
        lie |= {["bound", "max_iterations"][program.number % 2]: "2"}
    return SILENT | lie
