# SPDX-License-Identifier: GPL-2.0-only
"""What `lc758xx player` costs, on the build machine, with a real MPD and with files for sysfs."""

import contextlib
import os
import re
import select
import socket
import statistics
import struct
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

from . import host
from .events import Keys, event
from .kitchen import PATIENCE, Kitchen, wave
from .mpris import Mute

SONGS = {f"{title}.wav": wave("Artist", title) for title in ("One", "Two")}
MOST_SONGS, MOST_SECONDS = 10_000, 60
MOST_KEYS = 200
# Seconds between two keys. Faster steps of the volume are put together.
KEY_GAP = 0.05
Row = tuple[str, str, str, str]


def lay_out(root: Path, lines: int) -> Path:
    """A display with so many lines of dots. Returns its directory."""
    lcd = root / "sys/class/lc758xx/lcd0"
    files = {"device/of_node/compatible": b"onnn,lc75848\0"}
    for line in range(lines):
        for name, cells in [("reg", [line]), ("onnn,rows", [1, 8]),
                            ("onnn,columns", [48 * line + 1, 48 * line + 48])]:
            files[f"device/of_node/line@{line}/{name}"] = struct.pack(f">{len(cells)}I", *cells)
    for name, data in files.items():
        (lcd / name).parent.mkdir(parents=True, exist_ok=True)
        (lcd / name).write_bytes(data)
    os.mkfifo(lcd / "text")
    # A write to a disk could sleep, and be counted as a wake-up.
    (lcd / "text1").symlink_to(os.devnull)
    return lcd


class Radio:
    """The command beside MPD and both buses. Its first line is a pipe, and so are its keys."""

    def __init__(self, kitchen: Kitchen, lines: int) -> None:
        self.kitchen = kitchen
        kitchen.start_mpd(SONGS)
        kitchen.start_dbus("session")
        kitchen.start_dbus("system")
        self.text = kitchen.enter_context(
            open(lay_out(kitchen.work, lines) / "text", "r+b", buffering=0))
        (kitchen.work / "sys/class/lc758xx/lcd0/device/input/input0/event0").mkdir(parents=True)
        self.keys = Keys(kitchen.work / "dev/input/event0")
        kitchen.callback(self.keys.close)
        player = kitchen.start('exec "$PROGRAM" player --root . --clock=idle --keys',
                               PROGRAM=f"{host.BUILD}/tools/lc758xx")
        self.process = Path(f"/proc/{player.pid}")
        self.await_text("idle")

    def await_text(self, end: str) -> None:
        while select.select([self.text], [], [], PATIENCE)[0]:
            if self.text.read(1 << 16).endswith(f"{end}\n".encode()):
                return
        raise host.Failure(f"the player did not show {end}")

    def total(self, files: str, field: str) -> int:
        return sum(int(value) for file in self.process.glob(files)
                   for value in re.findall(rf"^{field}:\s*(\d+)", file.read_text(), re.M))

    def wakes(self, seconds: int) -> int:
        self.kitchen.run("mpc repeat on; mpc play")
        self.await_text("One")
        time.sleep(0.5)
        before = self.total("task/*/status", "voluntary_ctxt_switches")
        time.sleep(seconds)
        return self.total("task/*/status", "voluntary_ctxt_switches") - before

    def songs_row(self, name: str, play: Callable[[str], object], count: int) -> Row:
        """`play` is given the next title, and returns when the player has gone on to it."""
        delays, sizes = [], []
        for song in range(count):
            title = "One" if song % 2 else "Two"
            play(title)
            start = time.monotonic()
            self.await_text(title)
            delays.append(1000 * (time.monotonic() - start))
            if song in (9, count - 1):
                sizes.append(self.total("smaps_rollup", "Rss"))
        return (f"`lc758xx player`, {count} songs from {name}",
                f"shown after {statistics.median(delays):.1f} ms, at most {max(delays):.0f} ms; "
                f"{sizes[0]} kB resident after 10, {sizes[-1]} kB after all", "", "")

    def delays(self, send: Callable[[int], object], texts: list[str], count: int) -> str:
        """`send` is given 0 and 1 in turn, and the text of that index answers it."""
        delays = []
        for turn in range(count):
            time.sleep(KEY_GAP)
            start = time.monotonic()
            send(turn % 2)
            self.await_text(texts[turn % 2])
            delays.append(1000 * (time.monotonic() - start))
        return f"{statistics.median(delays):.1f} ms, at most {max(delays):.0f} ms"

    def keys_rows(self, mpd: socket.socket, count: int) -> Iterator[Row]:
        """The floor is the same command from a client of MPD's that is ready for it."""
        for name, texts, events, commands in [
                ("presses of next", ["Two", "One"],
                 [event("KEY_NEXT", 1) + event("KEY_NEXT", 0)] * 2, [b"next\n"] * 2),
                ("steps of a knob", ["VOL 98", "VOL 100"],
                 [event("REL_X", -1), event("REL_X", 1)], [b"setvol 98\n", b"setvol 100\n"])]:
            floor = self.delays(lambda turn: (mpd.send(commands[turn]), mpd.recv(64)), texts, count)
            ours = self.delays(lambda turn: self.keys.send(events[turn]), texts, count)
            yield f"`lc758xx player --keys`, {count} {name}", f"shown after {ours}", floor, ""


@contextlib.contextmanager
def radio(lines: int) -> Iterator[Radio]:
    with tempfile.TemporaryDirectory() as work, Kitchen(Path(work)) as kitchen:
        yield Radio(kitchen, lines)


def player_rows(seconds: int) -> Iterator[Row]:
    """A short benchmark has fewer songs too."""
    count, seconds = min(10 * seconds, MOST_SONGS), min(seconds, MOST_SECONDS)
    host.run("make", host.JOBS, "-C", host.TOP / "tools")
    with radio(2) as player:
        yield (f"`lc758xx player` for {seconds} s, with the time played",
               f"{player.wakes(seconds)} wake-ups", f"{seconds} wake-ups", "")
    with radio(1) as player:
        yield "The same with no line for it", f"{player.wakes(seconds)} wake-ups", "0", ""
        with socket.socket(socket.AF_UNIX) as mpd:
            mpd.connect(player.kitchen.variables["MPD_HOST"])
            mpd.recv(64)
            yield player.songs_row("MPD", lambda _: (mpd.send(b"next\n"), mpd.recv(64)), count)
            yield from player.keys_rows(mpd, min(count, MOST_KEYS))
        mute = Mute(player.kitchen)
        yield player.songs_row("MPRIS", lambda title: mute.play(title=title), count)
