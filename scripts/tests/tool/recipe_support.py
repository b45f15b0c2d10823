# SPDX-License-Identifier: GPL-2.0-only
"""The page of recipes, and what there is to play: files and a station."""

import contextlib
import http.server
import re
import threading
import time

from emu import host
from emu.kitchen import wave

PAGE = (host.TOP / "Documentation/recipes.md").read_text()
# After a block's language come the place in which it is followed, and its name.
BLOCKS = re.findall(r"^```\w+ ?(\S*) ?(.*)\n((?s:.*?))^```$", PAGE, re.M)
RECIPES = {name: text for _, name, text in BLOCKS}
SONGS = {"0.wav": wave("Хор Ёж", "ТНГ", "7"), "1.wav": wave("$(touch x) `id`", "100%s \\n é", "12")}
TITLES = ["Хор Ёж - ТНГ", "$(touch x) `id` - 100%s \\n é"]
# A tenth of a second of MP3, all silent: frames of 32 kbit/s at 48 kHz
SILENCE = (b"\xff\xfb\x14\xc0" + bytes(92)) * 4


class Recipes:
    """The recipes of one place. One counts as followed once the `with` that used it has ended."""

    def __init__(self, place):
        self.texts = {name: text for where, name, text in BLOCKS if where == place}
        self.left = set(self.texts)

    @contextlib.contextmanager
    def __call__(self, name):
        yield self.texts[name]
        self.left.discard(name)


class Broadcast(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        if "dead" in self.path:
            return self.send_error(404)
        self.send_response(200)
        for header in [("Content-Type", "audio/mpeg"), ("icy-metaint", len(SILENCE)),
                       *[("icy-name", self.server.name)] * bool(self.server.name)]:
            self.send_header(*header)
        self.end_headers()
        with contextlib.suppress(OSError):
            while self.server.on_air:
                tag = f"StreamTitle='{self.server.title}';".encode() * bool(self.server.title)
                tag += bytes(-len(tag) % 16)
                self.wfile.write(SILENCE + bytes([len(tag) // 16]) + tag)
                time.sleep(0.02)

    def log_message(self, *_):
        pass


@contextlib.contextmanager
def station(name="", title=""):
    """A stream on the loopback, whose address has a password and a token."""
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), Broadcast) as server:
        server.name, server.title, server.on_air = name, title, True
        server.url = f"http://me:secret@127.0.0.1:{server.server_port}/a.mp3?key=secret"
        threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
        try:
            yield server
        finally:
            server.on_air = False
            server.shutdown()
