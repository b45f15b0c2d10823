# SPDX-License-Identifier: GPL-2.0-only
"""What `player` shows, with Debian's MPD and mpv."""

import contextlib
import re
import signal
import socket
import time

import pytest

import feed_support as support
import player_support
import tool_support as tool
from emu import host
from emu.kitchen import wave
from emu.mpris import Mute
from feed_support import read, shows, until
from player_support import journal, lights, on_dots, play, radio
from recipe_support import SONGS, TITLES, station

kitchen = player_support.kitchen
full = pytest.mark.full


@full
def test_mpd_comes_plays_and_goes_with_one_line_for_each_cause(kitchen):
    text = on_dots(kitchen)
    for _ in range(2):
        time.sleep(1)
        mpd = kitchen.start_mpd(SONGS)
        for command, shown in [("play", TITLES[0]), ("next", TITLES[1]), ("pause", "idle"),
                               ("play", TITLES[1]), ("stop", "idle"), ("play 1", TITLES[0])]:
            kitchen.run(f"mpc {command}")
            shows(text, shown)
        kitchen.stop(mpd)
        shows(text, "idle")
    time.sleep(1)
    lines = journal(kitchen.player)
    assert lines[0] == "lc758xx: MPD: No such file or directory" and len(lines) == 5


def test_files_with_few_tags_or_too_many(kitchen):
    songs = {"Tapes/1998/03 Intro.wav": (wave(), "03 Intro"),
             "Mr. Blue.wav": (wave("Low"), "Low - Mr. Blue"), "a.wav": (wave("", "Words"), "Words"),
             "b.wav": (wave("", "x" + "Ж" * 3000), "x" + "Ж" * 511)}
    text = on_dots(kitchen)
    kitchen.start_mpd({name: data for name, (data, _) in songs.items()})
    for number, (_, shown) in enumerate(songs.values(), 1):
        kitchen.run(f"mpc play {number} >/dev/null 2>&1 || true")
        shows(text, shown)


@full
def test_formats_are_read_as_mpc_reads_them(kitchen, monkeypatch):
    text = support.dots(kitchen.work) / "text"
    kitchen.start_mpd({"a/b.wav": wave("%title% [x]", "a|b & #c", "3")})
    kitchen.run("mpc play")
    for form in ["%title% (%artist%)", "[%album%: ]%track%/%position% %time%", "%album%|%file%",
                 "[[%album% - ]%title%]|none", "[%artist%&%album%]|[%track%&!%id%]",
                 "#[#%#]%title%", "%nothing% 100% %track",
                 "[%name%: &[%artist% - ]%title%]|%name%|[%artist% - ]x"]:
        monkeypatch.setitem(tool.ENV, "MPC_FORMAT", form)
        with support.running("player", "--root", kitchen.work):
            shows(text, kitchen.run(f"mpc current --format '{form}'").removesuffix("\n"))


@full
def test_a_station(kitchen):
    text = on_dots(kitchen)
    kitchen.start_mpd({})
    with station("Valley Radio - all the hits, all day", "Low - Words") as stream:
        kitchen.run(f"mpc add '{stream.url}'; mpc play")
        shows(text, "Low - Words")
        for stream.title, shown in [
                (" - ", stream.name), ("Low - ", "Low"), (" - Words", "Words"),
                (' - text="Spot Block End" length="00:00:00"', stream.name),
                ('Low - text="Words" song_spot="M" MediaBaseId="1" length="00:03:00"',
                 "Low - Words"), ('Low - text="A "B" C" length="1"', 'Low - A "B" C')]:
            kitchen.run("mpc stop; mpc play")
            shows(text, shown)
    with station("no name") as stream:
        kitchen.run(f"mpc clear; mpc add '{stream.url}'; mpc play")
        shows(text, "127.0.0.1")
        stream.title = "Sam &amp; Dave - I&#39;m Coming"
        shows(text, "Sam & Dave - I'm Coming")
        kitchen.run(f"mpc clear; mpc add '{stream.url}&dead \"; secret'; mpc play || true")
        shows(text, "NO SIGNAL")
        shows(text, "idle")
    assert journal(kitchen.player)[1:] == ["lc758xx: MPD: Failed to decode 127.0.0.1"]


@full
def test_a_radio_s_glass(kitchen):
    lcd = radio(kitchen.work)
    player = play(kitchen)
    kitchen.start_mpd(SONGS | {"long.wav": wave("Straße", "é", "123", rate=600)})
    kitchen.run("mpc play; mpc repeat on; mpc seek 2:05")
    shows(lcd / "text", "ХОР ЁЖ - ТНГ")
    seconds = until(lambda: re.fullmatch(r" 2:(\d\d)", read(lcd / "text1")))[1]
    shows(lcd / "text1", f" 2:{int(seconds) + 1:02}")
    assert (read(lcd / "text2"), read(lcd / "align")) == ("7", "left")
    lights(lcd, play=1, rpt=1, volume=4)

    kitchen.run("mpc volume 35")
    shows(lcd / "text", "VOL 35")
    shows(lcd / "text", "ХОР ЁЖ - ТНГ")
    kitchen.run("mpc pause; mpc repeat off; mpc random on")
    lights(lcd, pause=1, shuf=1, volume=1)
    kitchen.run("mpc volume 0")
    lights(lcd, pause=1, shuf=1, mute=1, att=1)

    # Its first digit cannot be a 2.
    kitchen.run("mpc play 3; mpc seek 20:30")
    shows(lcd / "text1", " 0:20")
    assert (read(lcd / "text"), read(lcd / "text2")) == ("STRASSE - É", "")
    journal(player)
    lights(lcd)
    assert [read(lcd / file) for file in ("text", "text1", "align")] == ["", "", "left"]


@full
def test_sleep(kitchen):
    text = on_dots(kitchen, "--sleep", "1")
    asleep = text.with_name("power_save")
    shows(asleep, "1")
    with support.running("say", "--root", kitchen.work, "--for", "999", "DOOR"):
        shows(asleep, "0")
    assert read(asleep) == "1"
    kitchen.start_mpd(SONGS)
    kitchen.run("mpc play")
    shows(asleep, "0")
    time.sleep(1.5)
    assert (read(text), read(asleep)) == (TITLES[0], "0")
    kitchen.run("mpc pause")
    shows(asleep, "1")
    kitchen.run("mpc volume 35")
    until(lambda: (read(text), read(asleep)), lambda seen: seen == ("VOL 35", "0"))
    shows(asleep, "1")
    journal(kitchen.player)
    assert read(asleep) == "0"


@full
def test_a_song_that_changes_under_a_message(kitchen):
    text = on_dots(kitchen)
    kitchen.start_mpd(SONGS)
    kitchen.run("mpc play")
    shows(text, TITLES[0])
    with support.running("say", "--root", kitchen.work, "--for", "999", "DOOR"):
        shows(text, "DOOR")
        kitchen.run("mpc next; sleep 0.5")
        assert read(text) == "DOOR"
    shows(text, TITLES[1])


@full
@pytest.mark.parametrize("bus", ["session", "system"])
def test_mpv_and_its_bus_come_and_go(kitchen, bus):
    lcd = radio(kitchen.work)
    play(kitchen)
    for name, data in (SONGS | {"no tags.wav": wave()}).items():
        (kitchen.work / name).write_bytes(data)
    control = f"DBUS_SESSION_BUS_ADDRESS=unix:path={kitchen.work / bus} playerctl"
    daemon = kitchen.start_dbus(bus)
    mpv = kitchen.start_mpv("0.wav 'no tags.wav'", bus)
    shows(lcd / "text", "ХОР ЁЖ - ТНГ")
    kitchen.run(f"{control} position 125; {control} loop playlist; {control} volume 0.5")
    shows(lcd / "text", "VOL 50")
    until(lambda: read(lcd / "text1").startswith(" 2:"))
    # Debian 12's mpv-mpris always says that it shuffles, so a stand-in tests that icon.
    lights(lcd, play=1, rpt=1, shuf=None, volume=2)
    for command, shown in [("next", "NO TAGS"), ("pause", "idle"), ("play", "NO TAGS")]:
        kitchen.run(f"{control} {command}")
        shows(lcd / "text", shown)
    kitchen.stop(mpv)
    shows(lcd / "text", "idle")

    kitchen.stop(daemon)
    kitchen.start_dbus(bus)
    with station() as stream:
        kitchen.start_mpv(f"'{stream.url}'", bus)
        shows(lcd / "text", "127.0.0.1")


@full
def test_the_last_to_begin_shows_and_one_that_hangs_delays_nobody(kitchen):
    kitchen.start_dbus("session")
    mpd = kitchen.start_mpd(SONGS)
    text = on_dots(kitchen)
    mute = Mute(kitchen)
    kitchen.run("mpc play")
    shows(text, TITLES[0])
    mute.play(title="One")
    shows(text, "One")
    kitchen.run("mpc next; sleep 0.3")
    assert read(text) == "One"
    mute.change(PlaybackStatus=("s", "Paused"))
    shows(text, TITLES[1])

    # MPD tells of a change, and hangs before the player can ask what it was.
    kitchen.player.send_signal(signal.SIGSTOP)
    kitchen.run("mpc prev")
    mpd.send_signal(signal.SIGSTOP)
    kitchen.player.send_signal(signal.SIGCONT)
    mute.play(title="Two")
    shows(text, "Two")
    mute.change(PlaybackStatus=("s", "Paused"))
    # The old song shows that the question is still open.
    shows(text, TITLES[1])
    shows(text, "idle")
    mpd.send_signal(signal.SIGCONT)
    shows(text, TITLES[0])
    assert journal(kitchen.player) == ["lc758xx: MPD: Timeout"]


@full
def test_a_player_that_was_there_first_and_answers_nothing(kitchen):
    kitchen.start_dbus("session")
    on_dots(kitchen)
    mute = Mute(kitchen)
    journal(kitchen.player)
    play(kitchen)
    until(lambda: mute.play(title="One") or read(kitchen.work / "sys/class/lc758xx/lcd0/text"),
          lambda text: text == "One")


def test_titles_are_tidied_and_stay_text(kitchen):
    kitchen.start_dbus("session")
    text = on_dots(kitchen)
    mute = Mute(kitchen)
    for title, shown in [
            ("CafÃ© del Mar", "Café del Mar"), ("MAÇÃ", "MAÇÃ"), ("CAFÉ…", "CAFÉ…"),
            *((right, right) for right in ["HYVÄ…", "PÅ…", "IRMÃ…", "Å…", "CAFFÈ…", "“PÅ” tur",
                                           "IRMÃ’S", "HYVÄ–PAHA", "está…”", "PÅ®"]),
            *((right.encode().decode("cp1252"), right) for right in [
                "HYVÄ…", "KÖLN", "CANCIÓN", "Åland", "są", "Béla", "100°", "Жук", "Việt"]),
            ("Itâ€™s", "It’s"), ("Focus 🎧 Mix", "Focus Mix"), ("🎧 ♥ you 👍🏽", "♥ you"),
            ("&eacute;&#x416;&hellip; R&B &no; &#xd800;", "éЖ… R&B &no; &#xd800;"),
            ("a\tb\nc&#10;d\x1b[2J\ue000", "a b c d [2J"),
            ("%artist% %n [|]", "%artist% %n [|]"),
            ("x" + "Ж" * 100_000, "x" + "Ж" * 511)]:
        mute.play(title=title)
        shows(text, shown)
    for tags, shown in [
            ({"artist": ("as", ["A", "B"]), "title": "C"}, "A, B - C"), ({"artist": "A"}, "A"),
            ({"url": "file:///a/03%20Intro.ogg"}, "03 Intro"),
            ({"url": "https://me:pw@[::1]:80/a?b@c", "title": "a?b@c"}, "[::1]"),
            ({"url": "http://a.example/x", "title": "See http://b.example/?key=1"},
             "See b.example"),
            ({"url": "http://c.example/a.mp3?t=SEC%FFRET", "title": "a.mp3?t=SEC?RET"},
             "c.example"),
            ({"url": "http://d.example/SEC%FFRET", "title": "SECÿRET"}, "d.example"),
            ({"title": "http://me:secret@e.example/my live?token=secret"}, "e.example"),
            ({"title": "On http://me:sec/ret@f.example/"}, "On"),
            ({"title": "At http://me:se@c.ret/ret@f.example/"}, "At"),
            ({"title": "By http://me:12?cret@f.example/"}, "By"),
            ({"title": "To HTTP://secret secret/secret@f.example/?secret"}, "To"),
            ({"url": "http://f.example/@dj"}, "f.example"),
            ({"url": "http:///me:secret@f.example/a?secret", "title": "a?secret"}, "idle"),
            ({"url": "cdda:///3"}, "3"),
            ({"url": "http://f.example/%D0%A0%D0%BE%D0%BA", "title": "Кино"}, "Кино"),
            ({"url": "http://f.example/café", "title": "cafè"}, "cafè"),
            ({"title": "http://g.example - Words"}, "g.example - Words"),
            ({"url": "/a.ogg", "title": "http://h.example/ mix"}, "http://h.example/ mix"),
            ({"url": "https://open.spotify.com/track/1", "artist": "Low", "title": "?"},
             "Low - ?")]:
        mute.play(**tags)
        shows(text, shown)


@full
def test_nonsense_from_an_mpris_player(kitchen):
    kitchen.start_dbus("session")
    lcd = radio(kitchen.work)
    play(kitchen)
    mute = Mute(kitchen)
    for value in [("s", ""), ("i", -1), ("t", 2 ** 64 - 1), ("d", float("nan")), ("d", 1e300),
                  ("as", []), ("aas", [["a"]]), ("v", ("s", "a")), ("(is)", (1, "a")),
                  ("a{sv}", {"a": ("i", 1)})]:
        mute.change(**dict.fromkeys(["Metadata", "PlaybackStatus", "LoopStatus", "Shuffle",
                                     "Volume", "Position"], value))
        mute.change(Metadata=("a{sv}", dict.fromkeys(
            ["mpris:length", "xesam:url", "xesam:title", "xesam:trackNumber"], value)))
        mute.signal(value[0], value[1])
    mute.play(album=("aas", [["a"]]), title="Sound")
    shows(lcd / "text", "SOUND")


@full
@pytest.mark.parametrize("words, why", [
    (b"220 mail\n", "Malformed"), (b"OK MPD 0.23.0\n\xff\0\n", "not understood"),
    (b"OK MPD 0.23.0\nACK [4@0] {status} no permission\n", "no permission"), (b"", "Timeout"),
], ids=["greeting", "answer", "refusal", "silence"])
def test_nonsense_in_mpd_s_place_is_told_once(kitchen, words, why):
    kitchen.start_dbus("session")
    with socket.create_server(str(kitchen.work / "mpd"), family=socket.AF_UNIX) as server:
        server.settimeout(support.PATIENCE)
        text = on_dots(kitchen)
        mute = Mute(kitchen)
        for title in "abc"[:3 if words else 2]:
            with contextlib.suppress(BrokenPipeError):
                kitchen.enter_context(server.accept()[0]).sendall(words)
            mute.play(title=title)
            shows(text, title)
        line, = journal(kitchen.player)
    assert why in line


@full
def test_the_command_compiles_for_32_bit_arm_with_no_warning(tmp_path):
    """There wchar_t has no sign. The libraries' headers are the same on every machine."""
    host.run("make", host.JOBS, "-C", host.TOP / "tools", f"O={tmp_path}", "AR=true",
             "CC=arm-linux-gnueabihf-gcc", "CFLAGS=-Werror -fsyntax-only",
             tmp_path / "library.a", tmp_path / "objects/main.o")
