#!/usr/bin/env python3
"""Holds claims about loops that relink lists against runs of those loops.

`write N` prints N functions, each a usual loop with a few random slips.
`check N REPORT` runs each that has a proof on small lists without a cycle.
"""

import itertools
import json
import random
import sys
from pathlib import Path

# The test, and the body. `?C:S` is `if (C) S`, and `!C:S` is `if (!C) S`.
USUAL = [
    ("p", ["n=p->next", "p->next=r", "r=p", "p=n"]),
    ("p", ["n=p->next", "?k:r=p", "!k:r->next=n", "p=n"]),
    ("*a", ["n=*a", "?k:*a=n->next", "!k:a=&n->next"]),
    ("p->next", ["n=p->next", "?k:p->next=n->next", "!k:p=n"]),
    ("p", ["n=new", "n->next=p->next", "r=p->next", "p->next=n", "p=r"]),
    ("p", ["n=new", "*b=n", "b=&n->next", "p=p->next"]),
    ("p", ["n=p->next", "free p", "p=n"]),
    ("p", ["n=p->next", "?k:p->prev->next=n", "?k:n->prev=p->prev", "p=n"]),
    ("p&&q", ["?k:*b=p", "?k:b=&p->next", "?k:p=p->next",
              "!k:*b=q", "!k:b=&q->next", "!k:q=q->next"]),
    ("p", ["n=p->next", "p->next=q", "q=p", "p=n"]),
]
PLACES = ["p", "q", "r", "n", "*a", "*b", "p->next", "n->next", "r->next",
          "q->next", "p->next->next", "p->prev"]
VALUES = PLACES + ["0", "new", "h"]


def make(number):
    dice = random.Random(number)
    test, body = USUAL[number % len(USUAL)]
    body = list(body)
    for _ in range(min(number // len(USUAL), dice.choice([1, 1, 2]))):
        at, slip = dice.randrange(len(body)), dice.randrange(4)
        place, _, value = body[at].partition("=")
        guard = dice.choice(["", "", "?k:", "!k:"])
        if slip == 0:
            body.insert(dice.randrange(len(body)), body.pop(at))
        elif slip == 1 and value and "&" not in value:
            body[at] = f"{place}={dice.choice(VALUES)}"
        else:
            body.insert(at + slip % 2, f"{guard}{dice.choice(PLACES)}="
                        f"{dice.choice(VALUES)}")
    return test, body, dice.choice(["0", "0", "h"])


def text(number):
    test, body, first = make(number)
    steps = "".join(
        step.replace("?k:", "if (k) ").replace("!k:", "if (!k) ")
        .replace("free p", "free(p)").replace("new", "calloc(1, sizeof *p)")
        .replace("=", " = ") + "; " for step in body)
    start = "h->next" if first == "h" else "h"
    return (f"void f{number}(N *h, N *q, N **a, unsigned bits) {{ "
            f"N *p = {start}, *r = {first}, *n = 0, *o = 0, **b = &o; "
            f"while ({test}) {{ int k = bits & 1; "
            f"bits = bits >> 1 | k << 2; {steps}}} }}")


class Undefined(Exception):
    pass


def node():
    return {"next": [None], "prev": [None]}


def chain(length):
    nodes = [node() for _ in range(length)]
    for first, second in zip(nodes, nodes[1:]):
        first["next"][0], second["prev"][0] = second, first
    return nodes[0] if nodes else None


def hangs(number, length, bits):
    test, body, first = make(number)
    head = chain(length)
    cells = {"h": [head], "q": [chain(2)], "a": [[chain(length)]],
             "p": [head["next"][0] if first == "h" else head],
             "r": [head if first == "h" else None], "n": [None], "b": [[None]]}

    def cell(place):
        name, *fields = place.split("->")
        found = cells[name[1:]][0] if name[0] == "*" else cells[name]
        for field in fields:
            if not found[0]:
                raise Undefined
            found = found[0][field]
        return found

    def value(source):
        return (None if source == "0" else node() if source == "new" else
                cell(source[1:]) if source[0] == "&" else cell(source)[0])

    try:
        for _ in range(60):
            if any(value(part) is None for part in test.split("&&")):
                return False
            k = bits & 1
            bits = bits >> 1 | k << 2
            for step in body:
                guard, _, action = step.rpartition(":")
                if guard and (guard == "?k") != bool(k):
                    continue
                if action == "free p":
                    if cells["p"][0] == {}:
                        raise Undefined
                    (cells["p"][0] or {}).clear()
                    continue
                place, source = action.split("=")
                cell(place)[0] = value(source)
    except Undefined:
        return False
    return True


def main():
    count = int(sys.argv[2])
    if sys.argv[1] == "write":
        print("#include <stdlib.h>")
        print("typedef struct N { struct N *next, *prev; } N;")
        print(*map(text, range(count)), sep="\n")
        return 0
    claims = {int(r["function"][1:]): r.get("assumes", [])
              for r in map(json.loads,
                           Path(sys.argv[3]).read_text().splitlines())
              if r["verdict"] == "terminates" or "assumes" in r}
    hanging = {number for number in range(count)
               if any(itertools.starmap(hangs, itertools.product(
                   [number], [1, 2, 3, 5], range(8))))}
    wrong = sorted(hanging & claims.keys())
    for number in wrong:
        print(f"it hangs despite {claims[number]}: {text(number)}")
    print(f"{len(claims)} claims, {len(hanging)} hang, {len(wrong)} wrong")
    return 1 if wrong else 0


if __name__ == "__main__":
    sys.exit(main())
