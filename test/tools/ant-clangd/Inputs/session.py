"""session.py ANT-CLANGD DIRECTORY: an editor's work against real clangd."""

import os
import re
import shutil
import sys
import unittest
from pathlib import Path

from lsp import Editor, apply

LAUNCHER, SCRATCH = sys.argv[1], Path(sys.argv[2])

SUM = """\
#include <stddef.h>

int sum(const int *a, int n, int step) {
  int total = 0;
  for (int i = 0; i < n; i += step)
    total += a[i];
  return total;
}
"""

NARROW = """\
#include <vector>

void clear(std::vector<int> &v) {
  for (unsigned char i = 0; i < v.size(); i++)
    v[i] = 0;
}
"""

COUNTDOWN = "void drain(int n) {\n  while (n--) {}\n}\n"


def work(editor):
    """The functions screened and analysed so far. clangd may parse one version
    of a file twice."""
    counts = re.findall(r"screened: (\d+), analysed: (\d+)", editor.logged())
    return tuple(sum(map(int, column)) for column in zip(*counts))


class Session(unittest.TestCase):
    def setUp(self):
        self.project = SCRATCH / self._testMethodName
        self.project.mkdir(parents=True)
        (self.project / "compile_flags.txt").write_text("-Wall\n")

    def editor(self, name, *options, launcher=LAUNCHER, environment=None):
        return Editor([launcher, "--clang-tidy=false", *options],
                      self.project / name, environment)

    def test_recursion_follows_an_edit_of_its_other_function(self):
        text = ("int pong(int n);\n"
                "int ping(int n) { return n <= 0 ? 0 : pong(n - 1); }\n"
                "int pong(int n) { return ping(n + 1); }\n")
        with self.editor("ping.c") as editor:
            first, second = editor.warnings(text)
            self.assertEqual(first["range"]["start"],
                             {"line": 1, "character": 4})
            self.assertIn("ecursion may never terminate", second["message"])
            self.assertEqual(editor.warnings(text.replace("n + 1", "n")), [])

    def test_warning_comes_once_and_goes_with_its_fix(self):
        with self.editor("sum.c") as editor:
            (warning,) = editor.warnings(SUM)
            self.assertEqual(warning["range"]["start"]["line"], 4)
            self.assertIn("may never terminate [ant-may-diverge]",
                          warning["message"])
            self.assertRegex(warning["message"], r"when n = \d+, step = ")
            self.assertIn("if and only if n <= 0 || step > 0",
                          warning["message"])
            (fix,) = warning["codeActions"]
            repaired = apply(SUM, fix)
            self.assertIn("  assert(n <= 0 || step > 0);\n  for", repaired)
            editor.show(repaired)
            # The new #include is seen for certain only by the next parse.
            self.assertEqual(editor.warnings(repaired + "\n"), [])
            self.assertEqual(len(editor.warnings(SUM)), 1)

    def test_steps_are_related_locations_and_follow_an_edit(self):
        text = ("static int step = 1;\nvoid walk(void) {\n"
                "  for (int i = 0; i < 9; i += step) {}\n}\n"
                "void configure(int bits) {\n  step = bits & 7;\n}\n")

        def line_of_store(text):
            (warning,) = editor.show(text)
            (place,) = [step["location"]
                        for step in warning["relatedInformation"]
                        if "stores 0" in step["message"]]
            self.assertEqual(place["uri"], editor.path.as_uri())
            return place["range"]["start"]["line"]

        with self.editor("a.c") as editor:
            self.assertEqual(line_of_store(text), 5)
            moved = text.replace("void configure", "\n\nvoid configure")
            self.assertEqual(line_of_store(moved), 7)
            self.assertEqual(editor.show(text.replace("bits & 7", "2")), [])
            self.assertEqual(line_of_store(text), 5)

    def test_a_history_is_sought_again_only_if_its_state_may_change(self):
        text = ("struct pace { int step; };\n"
                "static struct pace pace = {1};\n"
                "static void set(int step) { pace.step = step; }\n"
                "void walk(void) {\n"
                "  for (int i = 0; i < 9; i += pace.step) {}\n}\n"
                "void configure(int bits) { set(bits & 7 | 1); }\n"
                "struct box { int side; };\n"
                "void grow(struct box *box) { box->side += 1; }\n")
        with self.editor("a.c", "--ant-stats") as editor:
            self.assertEqual(editor.warnings(text), [])
            before = work(editor)
            self.assertEqual(editor.warnings(text.replace("+= 1", "+= 2")), [])
            self.assertEqual(work(editor), before)
            self.assertEqual(len(editor.warnings(text.replace(" | 1", ""))), 1)

    def test_library_accessors_are_seen_through_the_preamble(self):
        with self.editor("clear.cpp") as editor:
            self.assertEqual(len(editor.warnings(NARROW)), 1)
            repaired = NARROW.replace("unsigned char", "std::size_t")
            self.assertEqual(editor.warnings(repaired), [])

    def test_callers_in_the_templates_of_headers(self):
        (self.project / "call.h").write_text(
            "template <class F> void call(F f, int n) { f(n, n / 2); }\n")
        text = ('#include "call.h"\nvoid f(int n) {\n'
                "  auto down = [](int n, int k) { while (n > 0) n -= k; };\n"
                "  down(n, 1);\n}\n")
        with self.editor("a.cpp") as editor:
            self.assertEqual(editor.warnings(text), [])
            text = text.replace("1);", "1); call(down, n);")
            self.assertEqual(len(editor.warnings(text)), 1)

    def test_half_typed_code(self):
        for name, text in ("a.c", SUM), ("a.cpp", NARROW):
            with self.editor(name) as editor:
                for end in range(text.index("\n\n"), len(text), 7):
                    editor.show(text[:end])
                    editor.show(text[:end] + text[end + 3:])
                self.assertEqual(len(editor.warnings(text)), 1)
                self.assertNotIn("crashed", editor.logged())

    def test_header_that_does_not_compile(self):
        (self.project / "bad.h").write_text(
            "struct S { missing n; };\n"
            "static inline int get(struct S *s) { return s->n + nothing; }\n")
        text = ('#include "bad.h"\nvoid f(struct S *s) {\n'
                "  for (int i = 0; i != get(s); i += 2) {}\n}\n")
        with self.editor("a.c") as editor:
            messages = [d["message"] for d in editor.show(text)]
            self.assertRegex(messages[0], "In included file")
            self.assertNotIn("ANT", "".join(messages))

    def test_level(self):
        with self.editor("a.c") as editor:
            self.assertEqual(editor.warnings(COUNTDOWN), [])
        with self.editor("a.c", "--ant-level=pedantic") as editor:
            (warning,) = editor.warnings(COUNTDOWN)
            self.assertIn("[ant-contract]", warning["message"])
        (self.project / ".clangd").write_text(
            "CompileFlags:\n  Add: [-fplugin-arg-ant-level=pedantic]\n")
        with self.editor("a.c", "--ant-level=certain") as editor:
            self.assertEqual(len(editor.warnings(COUNTDOWN)), 1)

    def tags(self, editor, name):
        """What is said of a file that earns two tags."""
        editor.switch(self.project / name)
        editor.path.parent.mkdir(parents=True, exist_ok=True)
        found = editor.warnings(SUM + COUNTDOWN)
        return [re.search(r"\[ant-(.*?)]", d["message"])[1] for d in found]

    def test_suppress_holds_for_its_folder_and_its_paths(self):
        (self.project / "old").mkdir()
        (self.project / "old/.clangd").write_text(
            "Diagnostics:\n  Suppress: ant-may-diverge\n")
        (self.project / ".clangd").write_text(
            "Diagnostics: {Suppress: [unused-variable, 'ant-contract']}\n"
            "If:\n  PathMatch: [gen/.*, old/gen/.*]\n"
            "  PathExclude: .*/mine\\.c\n---\n"
            "If: {Weather: fine}\nDiagnostics: {Suppress: ant-may-diverge}\n")
        both = ["may-diverge", "contract"]
        with self.editor("a.c", "--ant-level=pedantic") as editor:
            for name, tags in [("a.c", both), ("old/deep/a.c", ["contract"]),
                               ("gen/a.c", ["may-diverge"]),
                               ("gen/mine.c", both), ("regen/a.c", both),
                               ("old/gen/a.c", [])]:
                self.assertEqual(self.tags(editor, name), tags, name)
        with self.editor("a.c", "--enable-config=false") as editor:
            self.assertEqual(self.tags(editor, "old/a.c"), ["may-diverge"])

    def test_suppress_in_the_users_own_configuration(self):
        (self.project / "clangd").mkdir()
        (self.project / "clangd/config.yaml").write_text(
            "If: {PathMatch: /.*/vendor/.*}\n"
            "Diagnostics: {Suppress: [ant-may-diverge]}\n")
        environment = {**os.environ, "XDG_CONFIG_HOME": str(self.project)}
        with self.editor("a.c", environment=environment) as editor:
            self.assertEqual(self.tags(editor, "vendor/a.c"), [])
            self.assertEqual(self.tags(editor, "a.c"), ["may-diverge"])

    def test_suppress_of_all_and_broken_configurations(self):
        shown = ["may-diverge"]
        with self.editor("a.c") as editor:
            for i, (text, tags) in enumerate([
                ("Diagnostics: {Suppress: '*'}", []),
                ("Diagnostics: {Suppress: [ant-may-diverge", shown),
                ("Diagnostics: {Suppress: {ant-may-diverge: 1}}", shown),
                ("- Diagnostics\n---\n? [a]\n: b\n---\n\t@", shown),
                ("", shown),
            ]):
                (self.project / str(i)).mkdir()
                (self.project / f"{i}/.clangd").write_text(text)
                self.assertEqual(self.tags(editor, f"{i}/a.c"), tags, text)

    def test_wrong_level_is_named(self):
        (self.project / "compile_flags.txt").write_text(
            "-fplugin-arg-ant-level=loud\n")
        with self.editor("a.c") as editor:
            (error,) = editor.show(COUNTDOWN)
            self.assertRegex(error["message"], "[Uu]nknown level .*loud")

    def test_the_builds_report_is_left_alone(self):
        report = self.project / "report.json"
        (self.project / "compile_flags.txt").write_text(
            f"-fplugin=libANT.so\n-fplugin-arg-ant-report={report}\n")
        with self.editor("sum.c") as editor:
            self.assertEqual(len(editor.warnings(SUM)), 1)
        self.assertFalse(report.exists())

    def test_unchanged_functions_are_not_analysed_again(self):
        text = SUM + SUM.split("\n", 1)[1].replace("sum", "other")
        with self.editor("a.c", "--ant-stats") as editor:
            self.assertEqual(len(editor.warnings(text)), 2)
            self.assertEqual(work(editor), (2, 2))
            moved = editor.warnings(text.replace("\n\n", "\n\nint g;\n", 1))
            self.assertEqual(moved[0]["range"]["start"]["line"], 5)
            self.assertEqual(work(editor), (2, 2))
            renamed = editor.warnings(text.replace("step", "stride", 2))
            self.assertIn("stride > 0", renamed[0]["message"])
            self.assertEqual(work(editor), (3, 3))

    def test_a_line_number_counts_only_where_a_loop_can_see_it(self):
        text = ("#include <assert.h>\nvoid note(int); int g;\n\n"
                "void f(int n, int k) { assert(k); note(__LINE__);"
                " note(__builtin_LINE()); while (n > 0) n -= k; }\n")
        with self.editor("a.c", "--ant-stats") as editor:
            for moved in text, text.replace("\n\n", "\n\n\n"):
                self.assertEqual(len(editor.warnings(moved)), 1)
                self.assertEqual(work(editor), (1, 1))
            odd = "int g;\n\nvoid f(unsigned n) { while (n) n -= __LINE__; }"
            self.assertEqual(editor.warnings(odd), [])
            even = odd.replace("\n\n", "\n\n\n")
            self.assertEqual(len(editor.warnings(even)), 1)

    def test_a_witness_that_names_a_line_follows_it(self):
        text = ("int get(void);\n\nvoid f(int n) { get();\n"
                "  int k = get() + 1 - get(); while (n > 0) n -= k; }\n")
        with self.editor("a.c") as editor:
            for line in 4, 5:
                (warning,) = editor.warnings(text)
                self.assertIn(f"at line {line}", warning["message"])
                text = text.replace("\n\n", "\n\n\n")

    def test_a_new_enumerator_is_noticed(self):
        text = ("int x; enum E { A, B };\n"
                "void f(enum E e) { for (int i = 0; i < 9; i += e != 2); }\n")
        with self.editor("a.c") as editor:
            self.assertEqual(editor.warnings(text), [])
            more = text.replace("B }", "B, C }")
            self.assertEqual(len(editor.warnings(more)), 1)

    def test_an_edit_that_clangs_hash_misses_is_noticed(self):
        loop = "for (int i = 0; i < n; i += %s) {} }"
        for text, old, new in [
            ("void f(int n, int s) { [[assume(s >= 0)]];" + loop % "s",
             ">=", ">"),
            ("struct S { int a, b; }; void f(int n) { auto [k, j] = S{0, 1};"
             + loop % "k", "k, j", "j, k"),
            ("struct A { virtual ~A(); int s() { return 0; } };"
             "void f(A &a, int n) {" + loop % "a.s()",
             "int s", "virtual int s"),
            ("template <class... T> void f(int n) {" + loop % "sizeof...(T)"
             + "void g(int n) { f<>(n); }", "<>", "<int>"),
            ("struct A { static int s() { return 0; } };"
             "struct B { static int s() { return 1; } }; using C = A;"
             "void f(int n) { A::s(); B::s();" + loop % "C::s()",
             "C = A", "C = B"),
        ]:
            with self.editor("a.cpp") as editor:
                self.assertEqual(len(editor.warnings(text)), 1, old)
                self.assertEqual(editor.warnings(text.replace(old, new)), [])

    def test_a_change_outside_the_function_is_noticed(self):
        loop = "void f(void) { for (T i = 0; i != N; i += step()) {} }\n"
        good = ("int x; typedef unsigned short T; enum { N = 300 };\n"
                "static int s = 2; static int step(void) { return s; }\n")
        with self.editor("a.c") as editor:
            for old, new in [("short", "char"), ("300", "301"),
                             ("s = 2", "s = 8"), ("return s", "return 0")]:
                self.assertEqual(editor.warnings(good + loop), [])
                bad = good.replace(old, new)
                self.assertEqual(len(editor.warnings(bad + loop)), 1, new)

    def test_preload_does_not_reach_children(self):
        driver = self.project / "cc"
        seen = self.project / "seen"
        driver.write_text(f'#!/bin/sh\necho "[$LD_PRELOAD]" > "{seen}"\n')
        driver.chmod(0o755)
        (self.project / ".clangd").write_text(
            f"CompileFlags:\n  Compiler: {driver}\n")
        for before in "", "libm.so.6":
            environment = {**os.environ, "LD_PRELOAD": before}
            with self.editor("sum.c", f"--query-driver={driver}",
                             environment=environment) as editor:
                self.assertEqual(len(editor.warnings(SUM)), 1)
            self.assertEqual(seen.read_text(), f"[{before}]\n")

    def test_directory_with_a_space(self):
        prefix = self.project / "my tools"
        (prefix / "bin").mkdir(parents=True)
        (prefix / "lib").mkdir()
        launcher = shutil.copy(LAUNCHER, prefix / "bin")
        for module in Path(LAUNCHER).parent.parent.glob("lib/libANT*.so"):
            (prefix / "lib" / module.name).symlink_to(module)
        with self.editor("sum.c", launcher=launcher) as editor:
            self.assertEqual(len(editor.warnings(SUM)), 1)


unittest.main(argv=sys.argv[:1] + sys.argv[3:])
