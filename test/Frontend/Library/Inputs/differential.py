"""Holds the verdicts on generated loops over containers and streams.

A loop that terminates must do so natively on each sampled input, also where
its two containers are one. A witness is built from the names that it gives,
and must keep the loop running.
"""

import argparse
import ast
import json
import random
import re
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

KINDS = {
    "vector": "std::vector<int>", "deque": "std::deque<int>",
    "list": "std::list<int>", "set": "std::set<int>",
    "multiset": "std::multiset<int>", "string": "std::string",
}
HEAD = """#include <deque>
#include <list>
#include <set>
#include <sstream>
#include <string>
#include <vector>
#ifndef TICK
#define TICK
#endif
"""
HARNESS = """#include <cstdio>
#include <initializer_list>
static int Fuel;
#define TICK if (--Fuel < 0) throw 0;
#include "loops.cpp"
using Values = std::initializer_list<int>;
template <typename C> using Loop = void(C &, C &, int);
template <typename C> bool hangs(Loop<C> *F, C A, C B, int K, bool Same) {
  Fuel = 400;
  try { F(A, Same ? A : B, K); } catch (int) { return true; }
  return false;
}
template <typename C> void ends(Loop<C> *F, const char *Name) {
  const Values All[] = {{}, {0}, {1}, {1, 0}, {2, 1, 1}, {0, 1, 2, 3, 1}};
  for (Values A : All)
    for (Values B : All)
      for (int K = 0; K < 6; ++K)
        if (hangs(F, C(A.begin(), A.end()), C(B.begin(), B.end()), K / 2,
                  K % 2)) {
          std::printf("false proof: %s\\n", Name);
          return;
        }
}
template <typename C>
void runsOn(Loop<C> *F, const char *Name, Values A, Values B, int K) {
  if (!hangs(F, C(A.begin(), A.end()), C(B.begin(), B.end()), K, false))
    std::printf("false witness: %s\\n", Name);
}
using Reader = void(std::istream &, int);
bool hangs(Reader *F, std::string Text, int K) {
  std::istringstream In(Text);
  Fuel = 400;
  try { F(In, K); } catch (int) { return true; }
  return false;
}
void ends(Reader *F, const char *Name) {
  for (const char *Text : {"", "1", " 1 ", "z", "1z\\n\\n2", "\\n#\\n", "-"})
    for (int K = 0; K < 3; ++K)
      if (hangs(F, Text, K)) {
        std::printf("false proof: %s\\n", Name);
        return;
      }
}
void runsOn(Reader *F, const char *Name, Values Text, int K) {
  if (!hangs(F, std::string(Text.begin(), Text.end()), K))
    std::printf("false witness: %s\\n", Name);
}
"""


def changes(kind, name):
    """Statements that are defined for any state of the container."""
    found = [f"{name}.clear();",
             f"if (!{name}.empty()) {name}.erase({name}.begin());"]
    if kind.endswith("set"):
        return found + [f"{name}.insert(k);", f"{name}.erase(k);",
                        f"{name}.insert(k + 9 + (int){name}.size());"]
    found += [f"{name}.push_back(k);", f"{name}.insert({name}.begin(), k);",
              f"{name}.resize(2);", f"{name}.assign(2, 1);"]
    found += 3 * [f"if (!{name}.empty()) {name}.pop_back();"]
    if kind in ("deque", "list"):
        found += [f"{name}.push_front(1);",
                  f"if (!{name}.empty()) {name}.pop_front();"]
    return found


def draining(rng, kind):
    test = rng.choice(["!a.empty()", "a.size() > 1", "a.size() < 3",
                       "a.size() > b.size()", "!a.empty() && *a.begin() != k"]
                      + ["a.count(k)", "a.find(1) == a.end()",
                         "b.insert(k).second || a.erase(1)"] * (kind == "set"))
    guards = ["", "", "if (k > 0) ", "if (!a.empty() && *a.begin() == 1) "]
    body = [rng.choice(guards) + "{ " + rng.choice(
        2 * changes(kind, "a") + changes(kind, "b") + ["a.swap(b);", "a = b;"])
        + " }" for _ in range(rng.randint(1, 2))]
    return f"while ({test}) {{ TICK {' '.join(body)} }}"


def walking(rng, kind):
    steps = 3 * ["++it;", "it = a.erase(it);"] + [
        "", "it = std::next(it);", "it = a.begin();",
        "it = a.erase(it); it = a.begin();"]
    if kind.endswith("set"):
        steps += ["a.erase(it++);", "b.insert(*it + 1); ++it;",
                  "it = a.find(k);"]
    else:
        steps += ["it = a.insert(it, k); ++it;", "*it = k;",
                  "it = a.insert(it, k); ++it; ++it;"]
    if kind == "list":
        steps += ["a.erase(it++);", "b.push_back(*it); ++it;",
                  "a.splice(a.end(), a, it++);", "a.reverse(); ++it;"]
    test = rng.choice(["*it == k", "*it > 0", "k > 0", "a.size() > 2"])
    return (f"for (auto it = a.begin(); it != a.end();) {{ TICK if ({test}) "
            f"{{ {rng.choice(steps)} }} else {{ {rng.choice(steps)} }} }}")


def searching(rng, _):
    member = rng.choice(["find", "find", "find_first_of", "find_first_not_of"])
    needle = rng.choice(["b", "'\\1'", '"\\1"', '"\\1\\1"'])
    change = rng.choice(["", "", "a.erase(at, 1);", 'a.insert(at, "\\2");',
                         'a.replace(at, 1, "\\1\\1");', "a.replace(at, 1, b);",
                         "a = a.substr(at + (at < a.size()));"])
    step = rng.choice(["", "++at", "++at", "at += 2", "at += b.size()"])
    return (f"for (size_t at = 0; (at = a.{member}({needle}, at)) != a.npos; "
            f"{step}) {{ TICK {change} }}")


def reading(rng, _):
    reads = ["in >> n", "in >> c", "in >> w", "getline(in, w)", "in.get(c)",
             "getline(in, w, '#')", "in.read(two, 2)", "in.ignore()",
             "in.ignore(9, '#')"]
    tests = ["!in.eof()", "in.good()", "!in.fail()", "in.peek() != EOF",
             "in.peek() != '#'", "in.get() != '#'", "n != 1", "c != '#'",
             'w != "#"', "w.empty()", "in.gcount() != 1"]
    others = ["in.clear()", "in.unget()", "in.putback(c)", "in.peek()"]
    guards = ["", "", "", "if (k > 0) ", "if (!in) ", "if (c == '#') ",
              "if (!w.empty()) ", "if (in.eof()) break; "]
    body = [rng.choice(guards) + rng.choice(reads + others) + ";"
            for _ in range(rng.randint(1, 3))]
    first = rng.choice(["", rng.choice(reads) + ";"])
    return (f"int n = 0; char c = 0, two[2]; std::string w; {first} "
            f"while ({rng.choice(tests + reads)}) {{ TICK {' '.join(body)} }}")


def text_of(witness):
    text = []
    for name, value in witness.items():
        if name == "in.peek()":
            text = [int(value)] * (int(value) >= 0)
        elif name == "(the rest of in)":
            text = list(ast.literal_eval("b" + value))
        elif name != "k":
            sys.exit(f"no name of the programmer's: {name}")
    return f"{{{', '.join(map(str, text))}}}, {witness.get('k', 0)}"


def inputs_of(witness):
    """What a witness leaves open is a value that no code tests for."""
    sizes, cells, k = {}, {"a": {}, "b": {}}, 0
    for name, value in witness.items():
        cell = re.fullmatch(
            r"\*?([ab])(?:\.begin\(\))?(?:\[(\d+)[.\d]*\])?", name)
        if name == "k":
            k = int(value)
        elif name in ("a.size()", "b.size()"):
            sizes[name[0]] = int(value)
        elif name in ("a.empty()", "b.empty()"):
            sizes.setdefault(name[0], 1)
        elif cell:
            for at, part in enumerate(str(value).strip("{}").split(",")):
                cells[cell[1]][int(cell[2] or 0) + at] = int(part)
        else:
            sys.exit(f"no name of the programmer's: {name}")
    lists = []
    for name, known in cells.items():
        size = sizes.get(name, max(known, default=-1) + 1)
        first = max([50, *known.values()]) + 1
        lists.append("{" + ", ".join(str(known.get(at, first + at))
                                     for at in range(size)) + "}")
    return f"{lists[0]}, {lists[1]}, {k}"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--clang", required=True)
    parser.add_argument("--plugin", required=True)
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--count", type=int, default=60)
    options, flags = parser.parse_known_args()
    loops = {}
    for seed in range(options.first, options.first + options.count):
        rng = random.Random(seed)
        form = rng.choice([draining, draining, walking, walking, searching,
                           reading, reading])
        kind = "string" if form is searching else rng.choice(list(KINDS))
        taken = ("std::istream &in" if form is reading
                 else f"{KINDS[kind]} &a, {KINDS[kind]} &b")
        loops[f"f{seed}"] = (f"void f{seed}({taken}, int k) "
                             f"{{ {form(rng, kind)} }}\n")
    with tempfile.TemporaryDirectory() as scratch:
        def clang(*words):
            subprocess.run([options.clang, "-w", *flags, *words], check=True,
                           cwd=scratch)
        Path(scratch, "loops.cpp").write_text(HEAD + "".join(loops.values()))
        clang("-fsyntax-only", f"-fplugin={options.plugin}",
              "-fplugin-arg-ant-report=report", "loops.cpp")
        calls, counts, claims = [], Counter(), {}
        for line in Path(scratch, "report").read_text().splitlines():
            record = json.loads(line)
            name = record["function"]
            claims[name] = record["witness"]
            if (record["verdict"] == "terminates"
                    or record.get("assumes") == ["finite-input"]):
                counts["proofs"] += 1
                calls.append(f'ends({name}, "{name}");')
            elif record["level"] in ("certain", "likely"):
                counts["witnesses"] += 1
                given = text_of if "istream" in loops[name] else inputs_of
                calls.append(f'runsOn({name}, "{name}", '
                             f'{given(record["witness"] or {})});')
        Path(scratch, "main.cpp").write_text(
            HARNESS + "int main() {\n" + "\n".join(calls) + "\n}\n")
        clang("main.cpp", "-o", "main")
        faults = subprocess.run([f"{scratch}/main"], check=True, text=True,
                                stdout=subprocess.PIPE).stdout.splitlines()
    for fault in faults:
        name = fault.split()[-1]
        print(fault, claims[name], loops[name], end="")
    print(f"{counts['proofs']} proofs, {counts['witnesses']} witnesses, "
          f"{len(faults)} wrong")
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main())
