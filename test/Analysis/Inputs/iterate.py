"""Runs the paper's loop in big integers, from the witness on stdin."""

import re
import sys

STEPS = 2000

witness = re.search(r"x = (-?\d+), y = (-?\d+), z = (-?\d+)", sys.stdin.read())
if not witness:
    sys.exit("no witness")
x, y, z = map(int, witness.groups())
for step in range(STEPS):
    if not 2 * x - y - 4 * z > 0:
        sys.exit(f"it exits at step {step}")
    x, y, z = (-20 * x - 9 * y + 75 * z, 7 * x + 8 * y - 21 * z,
               -7 * x - 3 * y + 26 * z)
print(f"it survives {STEPS} steps")
