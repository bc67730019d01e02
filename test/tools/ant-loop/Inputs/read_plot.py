"""Prints a plot's cells as letters, and then its texts."""

import re
import sys
from xml.etree import ElementTree

LETTERS = {"non-terminating (in ANT)": "N", "in ANT, yet terminates": "a",
           "terminates (outside ANT)": ".", "not decided": "?"}

picture = ElementTree.parse(sys.argv[1])
cells = {}
for path in picture.findall("{*}g/{*}path"):
    for run in re.findall(r"M(\d+) (\d+)H(\d+)", path.attrib["d"]):
        start, row, end = map(int, run)
        for column in range(start, end):
            cells[row, column] = LETTERS[path.findtext("{*}title", "")]
side = range(max(cells)[0] + 1)
for row in side:
    print("".join(cells[row, column] for column in side))
for text in picture.findall("{*}text"):
    print(text.text)
