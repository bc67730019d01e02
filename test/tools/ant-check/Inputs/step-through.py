"""step-through.py PAGE: works the steps of a history in Chromium.

It speaks the DevTools protocol over two pipes, so the clicks and keys take the
way that a user's do.
"""
import json
import os
import signal
import subprocess
import sys
from pathlib import Path

# A browser that stays silent fails the test instead of hanging it.
PATIENCE_SECONDS = 300
KEY_CODES = {"Tab": 9, "Enter": 13, "End": 35, "Home": 36, "ArrowUp": 38,
             "ArrowDown": 40}
SHOWN = """[".history [role=status]", ".history [aria-current=step]",
            ".history figcaption", ".history .here, .history .absent"]
  .flatMap((selector) => [...document.querySelectorAll(selector)])
  .filter((part) => part.offsetHeight > 0)
  .map((part) => part.textContent.trim()).join(" | ")"""


class Browser:
    def __init__(self, page):
        flags = ["--headless", "--disable-gpu", "--no-first-run",
                 "--disable-background-networking", "--disable-sync",
                 "--disable-component-update", "--window-size=1100,900",
                 f"--user-data-dir={page.parent / 'profile'}",
                 *["--no-sandbox"] * (os.getuid() == 0)]
        self.process = subprocess.Popen(
            ["sh", "-c", 'exec chromium "$@" 3<&0 4>&1 >&2 </dev/null', "sh",
             "--remote-debugging-pipe", *flags],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.requests, self.session = 0, {}
        target = self.ask("Target.createTarget", url="about:blank")
        self.session = self.ask("Target.attachToTarget", flatten=True,
                                **target)
        self.ask("Page.navigate", url=page.as_uri())
        while not self.value("location.protocol == 'file:' && "
                             "document.readyState == 'complete'"):
            pass

    def ask(self, method, **parameters):
        self.requests += 1
        self.process.stdin.write(json.dumps({
            "id": self.requests, "method": method, "params": parameters,
            **self.session}).encode() + b"\0")
        self.process.stdin.flush()
        while True:
            text = bytearray()
            while (byte := self.process.stdout.read(1)) != b"\0":
                assert byte, "the browser has gone"
                text += byte
            message = json.loads(text)
            if message.get("id") == self.requests:
                return message["result"]

    def value(self, expression):
        answer = self.ask("Runtime.evaluate", expression=expression,
                          returnByValue=True, awaitPromise=True)
        return answer["result"]["value"]

    def shown(self):
        # A loop is laid out only once it has been found on the screen.
        self.value("new Promise((done) => requestAnimationFrame("
                   "() => requestAnimationFrame(done)))")
        return self.value(SHOWN)

    def click(self, selector):
        box = self.value(f"document.querySelector('{selector}')"
                         ".getBoundingClientRect().toJSON()")
        for kind in "mousePressed", "mouseReleased":
            self.ask("Input.dispatchMouseEvent", type=kind, button="left",
                     clickCount=1, x=box["x"] + 5, y=box["y"] + 5)

    def press(self, *keys):
        for key in keys:
            for kind in "keyDown", "keyUp":
                self.ask("Input.dispatchKeyEvent", type=kind, key=key,
                         windowsVirtualKeyCode=KEY_CODES[key],
                         text="\r" if key == "Enter" else "")
            print(f"{key}:", self.shown())

    def close(self):
        self.session = {}
        self.ask("Browser.close")
        self.process.wait()


signal.alarm(PATIENCE_SECONDS)
browser = Browser(Path(sys.argv[1]).resolve())
print("images:", browser.value("document.images.length"))
print("at first:", browser.shown())
browser.click(".history li:last-child button")
print("click on the last:", browser.shown())
browser.press("ArrowDown", "ArrowUp", "Home", "End")
browser.click(".history nav button")
print("click on Previous:", browser.shown())
browser.press("Enter", "Tab", "Enter", "Tab", "ArrowDown")
browser.close()
