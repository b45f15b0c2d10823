# SPDX-License-Identifier: GPL-2.0-only
"""`player` among players on sockets of the test's, with plain files for sysfs."""

import re
import signal
import time

import pytest

import feed_support as support
import tool_support as tool
from emu.kitchen import Kitchen
from feed_support import read, shows, until

ICONS = {"rpt": "", "shuf": "", "play": "", "pause": "", "mute": "", "att": "",
         "bluetooth": "", "st": "", "volume": "onnn,bar;"}


def set_up(kind, tmp_path, monkeypatch, request):
    """For a fixture: a Kitchen of that class, whose players the command follows."""
    with kind(tmp_path, quick=not request.node.get_closest_marker("full")) as kitchen:
        for name in "MPD_HOST", "DBUS_SESSION_BUS_ADDRESS", "DBUS_SYSTEM_BUS_ADDRESS":
            monkeypatch.setitem(tool.ENV, name, kitchen.variables[name])
        yield kitchen


@pytest.fixture
def kitchen(tmp_path, monkeypatch, request):
    yield from set_up(Kitchen, tmp_path, monkeypatch, request)


def play(kitchen, *options):
    """Runs the player until the test ends. Its time reads "idle"."""
    return kitchen.enter_context(
        support.running("player", "--root", kitchen.work, "--clock=idle", *options))


def on_dots(kitchen, *options):
    text = support.dots(kitchen.work) / "text"
    kitchen.player = play(kitchen, *options)
    shows(text, "idle")
    return text


def journal(player):
    player.send_signal(signal.SIGTERM)
    return player.stdout.read().decode().splitlines()


def radio(root):
    """A glass with a line for titles, one with a colon, two digits and a player's icons."""
    leds = "".join(f'led-{n} {{ function = "{name}"; segments = <11 12 13 14>; {more} }};'
                   for n, (name, more) in enumerate(ICONS.items()))
    return tool.display(
        root, "lc75847", 4, support.lines("88888888", "18:88", "88") + f"leds {{ {leds} }};",
        text="", text1="", text2="", align="left",
        **{f"device/leds/lcd0::{name}/brightness": int(name == "st") for name in ICONS})


def lights(lcd, **wanted):
    """The player's other icons must be dark. One that is None may be either."""
    wanted = {name: str(value) for name, value in (dict.fromkeys(ICONS, 0) | wanted).items()
              if value is not None} | {"st": "1"}
    until(lambda: {name: read(lcd / f"device/leds/lcd0::{name}/brightness") for name in wanted},
          lambda seen: seen == wanted)


def on_radio(kitchen, *options):
    lcd = radio(kitchen.work)
    kitchen.player = play(kitchen, *options)
    shows(lcd / "text", "idle")
    return lcd


def time_played(lcd):
    """The seconds that show, as soon as any do."""
    minutes, seconds = until(lambda: re.search(r"(\d+):(\d\d)", read(lcd / "text1"))).groups()
    return 60 * int(minutes) + int(seconds)


class Stopwatch:
    """An upper bound on the time played: the time spent in its `with` blocks."""

    def __init__(self):
        self.before = 0

    def __enter__(self):
        self.start = time.monotonic()

    def __exit__(self, *_):
        self.before = self.seconds()

    def seconds(self):
        return self.before + time.monotonic() - self.start
