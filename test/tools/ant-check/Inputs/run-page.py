"""Does what a page of the docs says, in the current directory.

A block of C is written to the file that the line before it names. In a console
block, each command must print the lines that follow it, among others and in
order; a line that starts with `...` may be the end of one. The `run` step of a
CI job must succeed.
"""

import re
import subprocess
import sys
from pathlib import Path


def run(command):
    return subprocess.run(["bash", "-c", command], text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT)


def check(command, expected):
    output = run(command).stdout
    lines = iter(output.splitlines())
    for wanted in expected:
        if not any(line == wanted or (wanted.startswith("...")
                                      and line.endswith(wanted[3:]))
                   for line in lines):
            sys.exit(f"{command}\nlacks: {wanted}\nin:\n{output}")
    print("ran", command)


page = Path(sys.argv[1]).read_text()
for name, kind, text in re.findall(r"(?:`(\S+)`:\n\n)?```(\w+)\n(.*?)```",
                                   page, re.S):
    if kind == "c":
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).write_text(text)
    elif kind == "console":
        for part in re.split(r"^\$ ", text, flags=re.M)[1:]:
            command, *expected = part.splitlines()
            check(command, expected)
    elif kind == "yaml":
        (step,) = re.findall(r"run: >\n(.*?)\n +- ", text, re.S)
        job = " ".join(step.split())
        Path("job.sh").write_text(job)
        done = run(job)
        if done.returncode != 0:
            sys.exit(f"{job}\nfails:\n{done.stdout}")
        print("ran the job")
