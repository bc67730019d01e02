"""The test format of lit.cfg.py. lit pickles it, so it must be importable."""

import shlex
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import lit.formats  # type: ignore[import]
import lit.TestRunner  # type: ignore[import]


class Format(lit.formats.ShTest):
    def getTestsInDirectory(self, *args: Any) -> Iterator[Any]:
        """Leaves out the sources of compiled tests, which have no RUN line."""
        for test in super().getTestsInDirectory(*args):
            path = Path(test.getSourcePath())
            if path.suffix != ".cpp" or b"RUN:" in path.read_bytes():
                yield test

    def execute(self, test: Any, lit_config: Any) -> Any:
        """Quotes %s, %S and %t, for a checkout with spaces in its path."""
        source = Path(test.getSourcePath())
        scratch = lit.TestRunner.getTempPaths(test)[1] + ".tmp"
        paths = {"%s": source, "%S": source.parent, "%t": scratch}
        self.extra_substitutions = [
            (name + r"(?![A-Za-z])", shlex.quote(str(path)))
            for name, path in paths.items()]
        return super().execute(test, lit_config)
