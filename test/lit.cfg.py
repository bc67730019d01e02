"""The lit configuration. Run it as `build/bin/ant-lit test/DIRECTORY`."""

import os
import re
import shlex
import shutil
import sys
from pathlib import Path

sys.path.insert(0, os.path.dirname(__file__))
from lit_format import Format  # noqa: E402

if "site" not in lit_config.params:
    lit_config.fatal("run the tests through build/bin/ant-lit")
lit_config.load_config(config, lit_config.params["site"])

build = Path(config.ant_build)
llvm_bin = Path(config.llvm_root, "bin")

config.name = "ANT"
config.test_format = Format(execute_external=True)
config.suffixes = [".c", ".cpp", ".ll", ".test"]
config.excludes = ["Inputs", "bench"]
config.test_source_root = os.path.dirname(__file__)
config.test_exec_root = str(build / "test" / "lit")

# not, count and split-file lie beside FileCheck.
config.environment["PATH"] = os.pathsep.join(
    [str(llvm_bin), os.path.dirname(config.filecheck), os.environ["PATH"]])
config.environment["PYTHONDONTWRITEBYTECODE"] = "1"

substitutions = {
    "%ant-check": build / "bin/ant-check",
    "%ant-clangd": build / "bin/ant-clangd",
    "%ant-loop": build / "bin/ant-loop",
    "%ant-version": config.ant_version,
    "%build": build,
    "%clang": llvm_bin / "clang",
    "%clang-tidy": llvm_bin / "clang-tidy",
    "%clangd": llvm_bin / "clangd",
    "%clangxx": llvm_bin / "clang++",
    "%cmake": config.cmake,
    "%llvm-version": config.llvm_version,
    "%opt": llvm_bin / "opt",
    "%plugin": build / "lib/libANT.so",
    "%python": sys.executable,
    "%root": Path(config.test_source_root).parent,
    "%run-clang-tidy": llvm_bin / "run-clang-tidy",
    "%tidy-plugin": build / "lib/libANTTidy.so",
}
for name, value in substitutions.items():
    config.substitutions.append(
        (re.escape(name) + r"(?![\w-])", shlex.quote(str(value))))
# `%exits N COMMAND...` fails unless the command's exit code is N.
config.substitutions.append(("%exits", """sh -c '"$@"; test $? = $0'"""))

# Clang with the plugin, held to the `expected-warning` comments of the file.
config.substitutions.insert(0, (
    r"%verify\b", "%clang -fplugin=%plugin -fsyntax-only -Wno-everything "
    "-fplugin-arg-ant-warn "
    "-Xclang -verify-ignore-unexpected=note -Xclang -verify"))

# For REQUIRES: lines.
config.available_features.add(f"llvm-{config.llvm_version}")
if config.llvm_root == f"/usr/lib/llvm-{config.llvm_version}":
    config.available_features.add("debian-llvm")
for program in ["ccache", "chromium", "clang-19", "clang-22", "cvc5",
                "distccd", "dpkg-shlibdeps", "jq", "make", "meson", "ninja",
                "nvim", "z3"]:
    if shutil.which(program):
        config.available_features.add(program)
eglot = Path("/usr/share/emacs").glob("**/eglot.el*")
if shutil.which("emacs") and any(eglot):
    config.available_features.add("eglot")
