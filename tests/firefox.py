"""Drives an ordinary Firefox through Marionette, its own remote control. Playwright needs a patched
one.
"""

import base64
import json
import socket
import subprocess
import time
from contextlib import contextmanager


class Firefox:
    """It has those few methods of a Playwright page that the tests of layout need."""

    def __init__(self, stream):
        self._stream = stream
        self._receive()
        self._ask("NewSession")
        self._ask("SetWindowRect", width=1280, height=900)

    def _receive(self):
        length = b"".join(iter(lambda: self._stream.read(1), b":"))
        return json.loads(self._stream.read(int(length)))

    def _ask(self, command, **parameters):
        message = json.dumps([0, 0, f"WebDriver:{command}", parameters]).encode()
        self._stream.write(b"%d:%s" % (len(message), message))
        self._stream.flush()
        *_, error, result = self._receive()
        assert not error, error
        return result

    def goto(self, url):
        self._ask("Navigate", url=url)

    def evaluate(self, function):
        return self._ask("ExecuteScript", script=f"return ({function})();", args=[])["value"]

    def pdf(self, path, format):
        assert format == "A4"
        path.write_bytes(
            base64.b64decode(self._ask("Print", page={"width": 21, "height": 29.7})["value"])
        )


@contextmanager
def running(program, profile):
    (profile / "user.js").write_text('user_pref("marionette.port", 0);')  # any free one
    command = [program, "--headless", "--marionette", "--offline", "--profile", profile]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    try:
        port, deadline = profile / "MarionetteActivePort", time.monotonic() + 120
        while not (port.exists() and port.read_text()):
            assert process.poll() is None and time.monotonic() < deadline, "Firefox did not start"
            time.sleep(0.1)
        with socket.create_connection(("127.0.0.1", int(port.read_text())), 120) as connection:
            yield Firefox(connection.makefile("rwb"))
    finally:
        process.kill()
        process.wait()
