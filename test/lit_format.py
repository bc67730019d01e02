"""The test format of lit.cfg.py. lit pickles it, so it must be importable."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import lit.formats  # type: ignore[import]


class Format(lit.formats.ShTest):
    """Leaves out the C++ sources of compiled tests, which have no RUN line."""

    def getTestsInDirectory(self, *args: Any) -> Iterator[Any]:
        for test in super().getTestsInDirectory(*args):
            path = Path(test.getSourcePath())
            if path.suffix != ".cpp" or b"RUN:" in path.read_bytes():
                yield test
