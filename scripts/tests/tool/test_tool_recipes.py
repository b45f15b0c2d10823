# SPDX-License-Identifier: GPL-2.0-only
"""Each recipe as its page has it, with Debian's own programs and the files that we install.

The services are in test_system.py, and the recipes that need the driver in test_tool_feed_pi.py.
"""

import math
import re
import socket
import struct
from collections import Counter

import pytest

import feed_support as support
import tool_support as tool
from emu import host, programs
from emu.kitchen import Kitchen, wave
from feed_support import read, shows, until
from recipe_support import RECIPES, SONGS, TITLES
from shapes import numbers

pytestmark = pytest.mark.full

UNITS = "lc758xx-clock.service", "lc758xx-mpd.service", "lc758xx-player.service"
KEY_CHANNELUP, KEY_CHANNELDOWN, KEY_MODE = 0x192, 0x193, 0x175
# thd takes only a file that says it has keys, and this makes a pipe say so.
PIPE_HAS_KEYS = """#include <string.h>
int ioctl(int file, unsigned long request, char *bits) { memcpy(bits, "\\3", 1); return 1; }"""


def install(action, destination, prefix):
    host.run(host.TOP / "scripts/install", action, destination, prefix)


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """The root of an install, and its prefix, which is awkward and is also a real path."""
    work = tmp_path_factory.mktemp("install")
    prefix = work / "a & b|100%"
    (work / "root/usr/lib").mkdir(parents=True)
    (work / "root/lib").symlink_to("usr/lib")
    install("install", work / "root", prefix)
    prefix.symlink_to(work / "root" / prefix.relative_to("/"))
    yield work / "root", prefix

    install("uninstall", work / "root", prefix)
    assert not [path for path in (work / "root").rglob("*")
                if path.is_file() and not path.is_symlink()]


@pytest.fixture
def kitchen(tmp_path, installed):
    with Kitchen(tmp_path) as kitchen:
        kitchen.lcd = support.dots(tmp_path / "machine")
        kitchen.text = kitchen.lcd / "text"
        kitchen.script("sudo", 'exec "$@"')
        kitchen.script("apt", "case $* in " + "|".join(
            f'"install {name}"' for name in programs.PACKAGES) + ") ;; *) exit 1 ;; esac")
        kitchen.script("lc758xx", f'command=$1; shift; '
                       f'exec {tool.program()} "$command" --root {tmp_path}/machine "$@"')
        (installed[1] / "bin/lc758xx").write_text((kitchen.bin / "lc758xx").read_text())
        yield kitchen


def press(keys, code):
    keys.write(b"".join(struct.pack("llHHi", 0, 0, *event)
                        for event in [(1, code, 1), (0, 0, 0), (1, code, 0), (0, 0, 0)]))


def test_the_units_are_sound_sandboxed_and_not_enabled(installed):
    root, _ = installed
    units = [root / "lib/systemd/system" / name for name in UNITS]
    assert host.run(programs.root() / "path/systemd-analyze", "verify", "--man=no",
                    "--recursive-errors=no", *units) == ""
    assert not list(root.glob("**/*.wants/*"))
    for unit in units:
        report = host.run(programs.root() / "path/systemd-analyze", "security", "--offline=yes",
                          unit)
        assert float(re.search(r"exposure level for \S+ ([\d.]+)", report)[1]) <= 3


def test_messages(kitchen):
    kitchen.start(RECIPES["say"])
    shows(kitchen.text, "DOOR")
    kitchen.start(RECIPES["raspotify"], PLAYER_EVENT="track_changed", ARTISTS="--a\nb", NAME="`c`")
    shows(kitchen.text, "--a - `c`")
    shows(kitchen.text, "banner")


def test_the_meter_stands_where_the_tone_is(kitchen):
    def highest_column():
        heights = Counter((n - 1) // 8 for n in numbers(read(kitchen.lcd / "segments").replace(
            "none", "")))
        return [column for column, height in heights.items() if height == 8] or [-1]

    def here(recipe):
        return RECIPES[recipe].replace("/run/mpd", str(kitchen.work))

    kitchen.start_mpd({f"{hertz}.wav": wave(rate=44100, samples=struct.pack("<441h", *(
        int(9000 * math.sin(2 * math.pi * hertz * n / 44100)) for n in range(441))) * 1000)
        for hertz in (100, 5000)}, here("meter-output"))
    kitchen.run("mpc repeat on; mpc single on; mpc play")
    kitchen.start(here("meter"))
    until(highest_column, lambda columns: 0 <= min(columns) <= max(columns) < 30)
    kitchen.run("mpc play 2")
    until(highest_column, lambda columns: min(columns) > 65)


def test_lcdproc(kitchen, installed):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    settings = (installed[1] / "share/lc758xx/LCDd.conf").read_text()
    for theirs, ours in [("/usr/", f"{programs.root()}/usr/"), ("13666", str(port)),
                         ("/dev/input/lc758xx", str(kitchen.work / "keys"))]:
        assert theirs in settings
        settings = settings.replace(theirs, ours)
    (kitchen.work / "LCDd.conf").write_text(settings)
    kitchen.script("systemctl", f'[ -f {programs.root()}/lib/systemd/system/"$3".service ] || '
                   f'[ -f {programs.root()}/usr/lib/systemd/system/"$3".service ]')
    kitchen.script("lcdproc", f'exec {programs.root()}/path/lcdproc -s 127.0.0.1 -p {port} '
                   f'-c {programs.root()}/etc/lcdproc.conf "$@"')

    with support.pipe(kitchen.work / "keys") as keys, support.pipe(kitchen.text) as text:
        def await_frame(pattern):
            until(lambda: support.next_line(text), lambda frame: re.fullmatch(pattern, frame))

        kitchen.start(RECIPES["lcdproc"].replace("/usr/local/share/lc758xx", str(kitchen.work)))
        await_frame("\ue008\ue008 .*")
        with socket.create_connection(("127.0.0.1", port)) as client:
            client.sendall(b"hello\nscreen_add s\nwidget_add s t string\nwidget_add s b hbar\n"
                           b"widget_set s t 1 1 {21\xb0C}\nwidget_set s b 6 1 13\n")
            await_frame("21°C \ue008\ue008\ue003")
            assert read(kitchen.lcd / "glyphs/3") == "1c 1c 1c 1c 1c 1c 1c 1c"
            for key, word in (KEY_CHANNELUP, "Next"), (KEY_CHANNELDOWN, "Prev"):
                press(keys, key)
                await_frame(f".* {word}")
        kitchen.start(RECIPES["client"])
        await_frame(r"CPU \[.*")
        press(keys, KEY_CHANNELUP)
        await_frame(".* Next")
        after = until(lambda: support.next_line(text), lambda frame: "Next" not in frame)
        assert after.startswith("CPU")


def test_keys(kitchen):
    def playing(song, state):
        until(lambda: kitchen.run("mpc status"),
              lambda status: status.startswith(f"{TITLES[song]}\n[{state}]"))

    kitchen.start_mpd(SONGS)
    kitchen.script("systemctl", '[ "$*" = "restart triggerhappy" ]')
    triggers = kitchen.work / "triggerhappy/triggers.d"
    triggers.mkdir(parents=True)
    kitchen.run(RECIPES["keys"].replace("/etc", str(kitchen.work)))
    host.run("gcc", "-shared", "-fPIC", "-o", kitchen.work / "keys.so", "-xc", "-",
             stdin=PIPE_HAS_KEYS)
    with support.pipe(kitchen.work / "keys") as keys:
        # The commands that it runs get a real ioctl().
        kitchen.script("mpc", f'exec env -u LD_PRELOAD {programs.root()}/path/mpc "$@"')
        kitchen.start(f"LD_PRELOAD=$PWD/keys.so thd --triggers {triggers} keys")
        for key, song, state in [(KEY_MODE, 0, "playing"), (KEY_CHANNELUP, 1, "playing"),
                                 (KEY_CHANNELDOWN, 0, "playing"), (KEY_MODE, 0, "paused")]:
            press(keys, key)
            playing(song, state)


def test_no_recipe_escapes_these_tests():
    run = {"player", "player-options", "raspotify", "clock", "options", "say", "meter-output",
           "meter", "boot", "lcdproc", "client", "keys", "network"}
    assert set(RECIPES) - run == {"airplay", "spotifyd", "raspotify-options", "bluetooth"}
