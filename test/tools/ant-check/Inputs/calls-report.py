"""calls-report.py NAME: prints a report with made-up calls of ./NAME."""
import json
import sys
from pathlib import Path

MADE = {"kind": "made"}


def record(line, objects, *calls, **fields):
    return {"version": 1, "file": sys.argv[1], "line": line, "column": 1,
            "verdict": "may-diverge", "witness": {},
            "approach": {"objects": objects, "calls": calls},
            "directory": str(Path.cwd()),
            "unit": str(Path(sys.argv[1]).resolve()), **fields}


def call(symbol, *arguments, **fields):
    return {"symbol": symbol, "arguments": [value for value, _ in arguments],
            "widths": [width for _, width in arguments], **fields}


def number(value, width):
    return {"number": str(value)}, width


def pointer(target, offset=0):
    return {"number": str(offset), "object": target}, 0


def memory(*cells):
    return {"kind": "memory", "size": 64, "cells": cells}


def cell(offset, size, value):
    return {"offset": offset, "size": size, **value[0]}


def in_c():
    made = [MADE, MADE, memory(), memory(cell(8, 8, pointer(0)))]
    local = {"name": "local", "parameters": [], "public": False}
    return [
        record(1, made, call("make", number(-2, 8), makes=0),
               call("make_into", number(1, 1), pointer(2, 8), makes=1,
                    through=1),
               call("spin", pointer(3), pointer(1), number(1 << 40, 64),
                    number(2**32 - 1, 32), number(0, 0))),
        record(2, [{**MADE, "cells": [cell(0, 4, number(9, 32))]}],
               call("make", number(1, 8), makes=0), call("local", pointer(0)),
               callee=local),
        record(3, [], call("main", number(3, 32), number(0, 0))),
        record(4, [{"kind": "global", "name": "mode",
                    "cells": [cell(0, 4, number(5, 32))]}], call("waits")),
        record(5, [], call('spin"); touch("owned')),
    ]


def in_cxx():
    return [record(1, [memory()],
                   call("_ZN3app5QueueC1Ei", pointer(0), number(4, 32)),
                   call("_ZN3app5Queue5drainEv", pointer(0)))]


for entry in in_c() if sys.argv[1].endswith(".c") else in_cxx():
    print(json.dumps(entry))
