"""As much of an editor as it takes to talk to clangd."""

import json
import signal
import subprocess
import tempfile
from pathlib import Path

# A server that stays silent fails the test instead of hanging it.
PATIENCE_SECONDS = 120


class Editor:
    """One session, with one open file at a time."""

    def __init__(self, command, path, environment=None):
        self.path = Path(path).resolve()
        self.log = tempfile.TemporaryFile()
        self.server = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
            stderr=self.log, env=environment)
        self.requests = 0
        self.version = 0
        self.text = None
        self.request("initialize", {
            "rootUri": self.path.parent.as_uri(),
            "capabilities": {"textDocument": {
                "publishDiagnostics": {"codeActionsInline": True,
                                       "relatedInformation": True}}}})
        self.send({"method": "initialized", "params": {}})

    def __enter__(self):
        return self

    def __exit__(self, failure, *_):
        with self.server, self.log:
            if failure:
                self.server.kill()
                return
            self.request("shutdown", None)
            self.send({"method": "exit"})
            assert self.server.wait() == 0

    def send(self, message):
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.server.stdin.write(b"Content-Length: %d\r\n\r\n" % len(body))
        self.server.stdin.write(body)
        self.server.stdin.flush()

    def receive(self):
        signal.alarm(PATIENCE_SECONDS)
        header = self.server.stdout.readline()
        signal.alarm(0)
        assert header, "the server has gone:\n" + self.logged()
        self.server.stdout.readline()
        return json.loads(self.server.stdout.read(int(header.split(b":")[1])))

    def request(self, method, parameters):
        self.requests += 1
        self.send({"id": self.requests, "method": method,
                   "params": parameters})
        while True:
            message = self.receive()
            if message.get("id") == self.requests and "method" not in message:
                return message.get("result")

    def show(self, text):
        """Puts the text into the buffer, and returns its diagnostics."""
        # clangd does not answer an edit that changes nothing.
        if text != self.text:
            self.text = text
            self.diagnostics = self.edit(text)
        return self.diagnostics

    def edit(self, text):
        self.version += 1
        document = {"uri": self.path.as_uri(), "version": self.version}
        if self.version == 1:
            self.send({"method": "textDocument/didOpen", "params": {
                "textDocument": {**document, "languageId": "", "text": text}}})
        else:
            self.send({"method": "textDocument/didChange", "params": {
                "textDocument": document, "wantDiagnostics": True,
                "contentChanges": [{"text": text}]}})
        while True:
            message = self.receive()
            if (message.get("method") == "textDocument/publishDiagnostics"
                    and message["params"]["uri"] == document["uri"]
                    and message["params"].get("version") == self.version):
                return message["params"]["diagnostics"]

    def switch(self, path):
        """Closes the file, for the next text to open this one."""
        if self.version:
            self.send({"method": "textDocument/didClose", "params": {
                "textDocument": {"uri": self.path.as_uri()}}})
        self.path = Path(path).resolve()
        self.version = 0
        self.text = None

    def warnings(self, text):
        """The same, but only ANT's warnings."""
        return [d for d in self.show(text) if "[ant-" in d["message"]]

    def logged(self):
        with open(f"/proc/self/fd/{self.log.fileno()}") as log:
            return log.read()


def apply(text, action):
    """The text after a code action."""
    lines = text.splitlines(keepends=True)

    def offset(place):
        return sum(map(len, lines[:place["line"]])) + place["character"]

    (edits,) = action["edit"]["changes"].values()
    for edit in sorted(edits, key=lambda e: -offset(e["range"]["start"])):
        text = (text[:offset(edit["range"]["start"])] + edit["newText"]
                + text[offset(edit["range"]["end"]):])
    return text
