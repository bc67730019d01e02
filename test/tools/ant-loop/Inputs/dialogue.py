"""Asks about one loop at a time, and waits for each answer."""

import json
import subprocess
import sys

with subprocess.Popen([sys.argv[1], "--format=json", "-"], text=True,
                      stdin=subprocess.PIPE, stdout=subprocess.PIPE) as tool:
    assert tool.stdin and tool.stdout
    for step in [-1, 0, 1]:
        loop = {"A": [[1]], "c": [step], "F": [[1]]}
        print(json.dumps(loop), file=tool.stdin, flush=True)
        print(step, json.loads(tool.stdout.readline())["verdict"])
