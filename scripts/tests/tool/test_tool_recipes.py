# SPDX-License-Identifier: GPL-2.0-only
"""The recipes that need no Pi, with Debian's own programs and the files that we install.

The others are in test_system.py.
"""

import math
import os
import re
import socket
import struct
from collections import Counter

import pytest

import feed_support as support
import tool_support as tool
from emu import host, programs
from emu.kitchen import AS_NOBODY, Kitchen, debian_policy, wave
from feed_support import read, shows, until
from recipe_support import BLOCKS, PAGE, SONGS, TITLES, Recipes
from shapes import numbers

pytestmark = pytest.mark.full

recipe = Recipes("host")
UNITS = "lc758xx-clock.service", "lc758xx-mpd.service", "lc758xx-player.service"
KEY_CHANNELUP, KEY_CHANNELDOWN, KEY_MODE, KEY_VOLUMEDOWN = 0x192, 0x193, 0x175, 0x72
SOUND_CARD = 'pcm.default { type file; file "%s"; slave.pcm { type null } }'
# All that spotifyd's policy allowed in version 0.3.0
RELEASED_LIMIT = ' send_interface="org.freedesktop.DBus.Properties" send_member="GetAll"'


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
        kitchen.script("apt", "case $* in " + "".join(
            f'"install {package}") for name in {" ".join(names)}; do '
            f'ln -s {programs.root()}/path/$name {kitchen.bin}; done ;; '
            for package, names in programs.PACKAGES.items()) + "*) exit 1 ;; esac")
        kitchen.script("lc758xx", f'command=$1; shift; '
                       f'exec {tool.program()} "$command" --root {tmp_path}/machine "$@"')
        (installed[1] / "bin/lc758xx").write_text((kitchen.bin / "lc758xx").read_text())
        yield kitchen


def follow(kitchen, commands, **variables):
    """Of Debian's programs, a recipe has only those that it installs."""
    kitchen.start(commands, PATH=f"{kitchen.bin}:/usr/bin:/bin", **variables)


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


def test_the_settings_are_root_s_and_set_nothing(installed):
    settings = installed[0] / "etc/default/lc758xx-player"
    assert settings.stat().st_mode & 0o777 == 0o600
    assert re.fullmatch(r"(#.*\n|\n)+", settings.read_text())


@pytest.mark.parametrize("event, text", [({"ARTISTS": "--a\nb", "NAME": "`c`"}, "--a - `c`"),
                                         ({"SHOW_NAME": "Show", "NAME": "One"}, "Show - One")])
def test_raspotify(kitchen, event, text):
    with recipe("raspotify") as script:
        follow(kitchen, script, PLAYER_EVENT="track_changed", **event)
        shows(kitchen.text, text)


@pytest.mark.parametrize("limit", ["", RELEASED_LIMIT], ids=["today's", "released"])
def test_spotifyd_s_policy_lets_titles_through_and_today_s_the_keys(kitchen, limit):
    """On a bus with Debian's rules. mpv takes spotifyd's place, and the tests' user that of pi."""
    (kitchen.work / "song.wav").write_bytes(SONGS["0.wav"])
    with recipe("spotifyd") as policy, support.pipe(kitchen.work / "keys") as keys:
        policy = re.sub(r'send_destination_prefix="[^"]*"', rf"\g<0>{limit}", policy)
        kitchen.start_dbus("system", debian_policy() + re.sub("</?busconfig>", "", policy).replace(
            "spotifyd", "mpv").replace('"pi"', f'"{os.getuid()}"'))
        kitchen.start_mpv("song.wav", "system")
        # BlueZ's policy lets root command any MPRIS player.
        follow(kitchen, f"{AS_NOBODY} lc758xx player --clock=idle --input keys")
        shows(kitchen.text, TITLES[0])
        press(keys, KEY_VOLUMEDOWN)
        shows(kitchen.text, "NO" if limit else "VOL 98")
        press(keys, KEY_MODE)
        shows(kitchen.text, TITLES[0] if limit else "idle")


def test_the_meter_stands_where_the_tone_is_and_the_tone_is_heard(kitchen, monkeypatch):
    """With Debian's mpd.conf. A file stands in for the sound card."""
    def highest_column():
        lit = read(kitchen.lcd / "segments").partition("in")[0].replace("none", "")
        heights = Counter((n - 1) // 8 for n in numbers(lit))
        return [column for column, height in heights.items() if height == 8] or [-1]

    def here(text):
        return re.sub("/run/mpd|/var/lib/mpd", str(kitchen.work), text)

    settings = re.sub(r"(?m)^(user|bind_to_address)\s.*", "",
                      (programs.root() / "etc/mpd.conf").read_text())
    monkeypatch.setattr("emu.kitchen.MPD", 'bind_to_address "{0}/mpd"\nzeroconf_enabled "no"\n')
    (kitchen.work / "alsa.conf").write_text(SOUND_CARD % (kitchen.work / "sound"))
    kitchen.variables["ALSA_CONFIG_PATH"] = str(kitchen.work / "alsa.conf")
    tones = [struct.pack("<441h", *(int(9000 * math.sin(2 * math.pi * hertz * n / 44100))
                                    for n in range(441))) for hertz in (100, 5000)]
    with recipe("meter-output") as outputs, recipe("meter") as commands:
        kitchen.start_mpd({f"{n}.wav": wave(rate=44100, samples=tone * 1000)
                           for n, tone in enumerate(tones)}, here(settings + outputs))
        kitchen.run("mpc repeat on; mpc single on; mpc play")
        follow(kitchen, here(commands))
        until(highest_column, lambda columns: 0 <= min(columns) <= max(columns) < 30)
        until(lambda: any(tones[0] in path.read_bytes() for path in kitchen.work.glob("sound")))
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

    with support.pipe(kitchen.work / "keys") as keys, support.pipe(kitchen.text) as text:
        def await_frame(pattern):
            """Blanks at its end make a frame stand left, whatever `align` is."""
            until(lambda: support.next_line(text),
                  lambda frame: re.fullmatch(f"{pattern} *", frame))

        with recipe("lcdproc") as commands:
            follow(kitchen, commands.replace("/usr/local/share/lc758xx", str(kitchen.work)))
        await_frame("\ue008\ue008 .*")
        with socket.create_connection(("127.0.0.1", port)) as client:
            client.sendall(b"hello\nscreen_add s\nwidget_add s t string\nwidget_add s b hbar\n"
                           b"widget_set s t 1 1 {21\xb0C}\nwidget_set s b 6 1 13\n")
            await_frame("21°C \ue008\ue008\ue003")
            assert read(kitchen.lcd / "glyphs/3") == "1c 1c 1c 1c 1c 1c 1c 1c"
            for key, word in (KEY_CHANNELUP, "Next"), (KEY_CHANNELDOWN, "Prev"):
                press(keys, key)
                await_frame(f".* {word}")
        with recipe("client") as command:
            follow(kitchen, command.replace("lcdproc", f"lcdproc -s 127.0.0.1 -p {port} "
                                            f"-c {programs.root()}/etc/lcdproc.conf"))
        await_frame(r"CPU \[.*")
        press(keys, KEY_CHANNELUP)
        await_frame(".* Next")
        after = until(lambda: support.next_line(text), lambda frame: "Next" not in frame)
        assert after.startswith("CPU")


def test_every_recipe_was_followed_or_says_that_it_was_only_read():
    """This comes last, and needs the whole file to have run."""
    assert not recipe.left
    assert len({name for _, name, _ in BLOCKS}) == len(BLOCKS)
    for place, _, text in BLOCKS:
        introduction = PAGE[:PAGE.index(text)].split("\n\n")[-2]
        assert place in ("debian", "host") or "only read" in introduction, text
