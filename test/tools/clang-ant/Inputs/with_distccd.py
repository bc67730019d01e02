"""with_distccd.py BUILD COMMAND...

Runs the command against a distcc server of its own on loopback, which offers
one compiler: the build's clang-ant.
"""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from pathlib import Path

LOOPBACK = "127.0.0.1"


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind((LOOPBACK, 0))
        return int(probe.getsockname()[1])


def install(build: Path, prefix: Path) -> None:
    """The server drops root's rights, and may then not read the build."""
    for directory, pattern in [("bin", "clang-ant"), ("lib", "libANT*.so")]:
        (prefix / directory).mkdir()
        for file in (build / directory).glob(pattern):
            shutil.copy(file, prefix / directory)
    (prefix / "compilers").write_text(f"{prefix}/bin/clang-ant\n")
    for path in [prefix, *prefix.rglob("*")]:
        path.chmod(0o755)


def wait_for(log: Path, text: str) -> None:
    deadline = time.monotonic() + 30
    while text not in log.read_text():
        if time.monotonic() > deadline:
            sys.exit(f"distccd never said '{text}':\n{log.read_text()}")
        time.sleep(0.05)


def main() -> None:
    port = free_port()
    log = Path("distccd.log")
    with tempfile.TemporaryDirectory(dir="/tmp") as name:
        prefix = Path(name)
        install(Path(sys.argv[1]), prefix)
        path = f"{prefix}/bin{os.pathsep}{os.environ['PATH']}"
        with log.open("w") as output:
            server = subprocess.Popen(
                ["distccd", "--daemon", "--no-detach", "--jobs=1",
                 f"--listen={LOOPBACK}", f"--allow={LOOPBACK}",
                 f"--port={port}", "--log-stderr", "--log-level=info"],
                env={"PATH": path, "DISTCC_CMDLIST": f"{prefix}/compilers"},
                stderr=output, start_new_session=True)
        try:
            wait_for(log, "listening on")
            subprocess.run(sys.argv[2:], check=True, env={
                "PATH": path, "DISTCC_HOSTS": f"{LOOPBACK}:{port}",
                "DISTCC_DIR": os.getcwd(), "DISTCC_FALLBACK": "0"})
        finally:
            server.terminate()
            server.wait()


if __name__ == "__main__":
    main()
