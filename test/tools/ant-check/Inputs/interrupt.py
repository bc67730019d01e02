#!/usr/bin/env python3
"""Runs ant-check on a terminal, and ends it while Clang waits for a header."""

import os
import pty
import signal
import subprocess
import sys
from pathlib import Path

command = [sys.argv[1], "waits.c", "other.c", "--cache", "cache", "--"]
Path("scratch").mkdir()
environment = dict(os.environ, TMPDIR=str(Path("scratch").resolve()),
                   TERM="xterm")

os.mkfifo("slow.h")
for number in (signal.SIGINT, signal.SIGTERM, signal.SIGKILL):
    run = subprocess.Popen(command, env=environment)
    # This returns once Clang has opened the other end.
    header = os.open("slow.h", os.O_WRONLY)
    run.send_signal(number)
    assert run.wait() == -number
    if number != signal.SIGKILL:
        try:
            os.write(header, b"\n")
            sys.exit(f"Clang has outlived {number.name}")
        except BrokenPipeError:
            pass
    os.close(header)
    assert not os.listdir("scratch")

os.remove("slow.h")
Path("slow.h").touch()
terminal, device = pty.openpty()
subprocess.run(command, env=environment, stderr=device, check=True)
os.close(device)
try:
    while shown := os.read(terminal, 4096):
        print(shown.decode().replace("\r\033[K", "\n"), end="")
except OSError:
    pass
