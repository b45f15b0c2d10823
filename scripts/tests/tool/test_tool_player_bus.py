# SPDX-License-Identifier: GPL-2.0-only
"""`player` with what is on a bus: Debian's shairport-sync, VLC and mpv, and stand-ins."""

import time

import pytest

import feed_support as support
import player_support
import tool_support as tool
from emu import airplay, bluez, mpris
from emu.kitchen import AS_NOBODY, debian_policy, wave
from feed_support import read, shows, until
from player_support import Stopwatch, journal, lights, on_dots, on_radio, time_played
from recipe_support import station

pytestmark = pytest.mark.full
kitchen = player_support.kitchen


def reaches(lcd, seconds):
    return until(lambda: time_played(lcd), lambda seen: seen >= seconds)


def test_shairport_sync_s_time_outlasts_a_cover_and_a_pause(kitchen):
    kitchen.start_dbus("system", debian_policy())
    lcd = on_radio(kitchen)
    port, watch = airplay.start_shairport(kitchen), Stopwatch()
    sender = airplay.Sender(kitchen, port)
    with watch:
        sender.song("Low", "Words")
        shows(lcd / "text", "LOW - WORDS")
        reaches(lcd, 2)
        sender.set("image/jpeg", b"\xff\xd8\xff" + bytes(100))
        until(lambda: list(kitchen.work.glob("covers/*")))
        time.sleep(0.3)
        assert time_played(lcd) >= 2
        sender.pause()
        shows(lcd / "text", "idle")
        lights(lcd, pause=1, volume=2)
    time.sleep(1)
    sender.close()
    time.sleep(1)
    with watch:
        sender = airplay.Sender(kitchen, port)
        shows(lcd / "text", "LOW - WORDS")
        assert 2 <= time_played(lcd) <= watch.seconds()
    with (watch := Stopwatch()):
        sender.song("Low", "Lullaby")
        shows(lcd / "text", "LOW - LULLABY")
        assert until(lambda: time_played(lcd), lambda seen: seen < 2) <= watch.seconds()
    # Version 3.3.8 now and then loses a volume that is set early in a session.
    until(lambda: sender.set("text/parameters", b"volume: -15.0\r\n") or read(lcd / "text"),
          lambda text: text == "VOL 50")


def test_vlc_s_track_and_station(kitchen):
    kitchen.start_dbus("session")
    lcd = on_radio(kitchen)
    (kitchen.work / "a.wav").write_bytes(wave("Low", "Lullaby", "7"))
    with station("Valley Radio") as stream:
        kitchen.start_vlc(f"a.wav '{stream.url}'")
        shows(lcd / "text", "LOW - LULLABY")
        shows(lcd / "text2", "7")
        kitchen.run("playerctl next")
        shows(lcd / "text", "VALLEY RADIO")
        for stream.title, shown in [("Low - Words", "LOW - WORDS"), (" - ", "VALLEY RADIO")]:
            shows(lcd / "text", shown)


def test_mpv_at_another_speed_and_with_a_token_that_is_not_utf8(kitchen):
    kitchen.start_dbus("session")
    lcd = on_radio(kitchen)
    (kitchen.work / "a.wav").write_bytes(wave(title="Words"))
    with station() as stream:
        kitchen.start_mpv(f"--speed=4 a.wav '{stream.url}%FFsecret'")
        reaches(lcd, 8)
        before = time_played(lcd)
        position = float(kitchen.run("playerctl position"))
        assert before - 2 <= position <= time_played(lcd) + 3
        kitchen.run("playerctl next")
        shows(lcd / "text", "127.0.0.1")


def test_a_player_with_no_position(kitchen):
    kitchen.start_dbus("session")
    lcd = on_radio(kitchen)
    player = mpris.Player(kitchen)
    player.change(Rate=("d", 20), **mpris.song(title="One"))
    reaches(lcd, 20)
    player.change(Rate=("d", 1))
    with (watch := Stopwatch()):
        player.play(title="Two")
        until(lambda: time_played(lcd), lambda seen: seen < 20)
        assert 1 <= reaches(lcd, 1) <= watch.seconds()


def test_a_song_that_begins_again_and_is_shuffled(kitchen):
    """The player says 0 at both beginnings, as one with no position would."""
    kitchen.start_dbus("session")
    lcd = on_radio(kitchen)
    player = mpris.Player(kitchen)
    player.change(Position=("x", 0), Shuffle=("b", False), **mpris.song(title="One"))
    until(lambda: player.calls)
    lights(lcd, play=1)
    player.objects[mpris.PATH][mpris.PLAYER]["Position"] = ("x", 600_000_000)
    reaches(lcd, 600)
    player.objects[mpris.PATH][mpris.PLAYER]["Position"] = ("x", 0)
    player.signal(mpris.PATH, mpris.PLAYER, "Seeked", "x", 0)
    until(lambda: time_played(lcd), lambda seen: seen < 600)
    player.change(Shuffle=("b", True))
    lights(lcd, play=1, shuf=1)


def test_the_last_of_fifty_players(kitchen):
    kitchen.start_dbus("session")
    text = on_dots(kitchen)
    *others, last = [mpris.Player(kitchen, f"p{number}") for number in range(50)]
    until(lambda: last.calls)
    for player in others:
        player.close()
    last.play(title="Words")
    shows(text, "Words")


def test_a_player_that_has_its_name_before_its_object(kitchen):
    kitchen.start_dbus("session")
    text = on_dots(kitchen)
    late = mpris.Player(kitchen, "late")
    until(lambda: late.calls)
    late.objects[mpris.PATH] = {mpris.PLAYER: mpris.song(title="Words")}
    shows(text, "Words")
    assert not [line for line in journal(kitchen.player) if "MPD" not in line]


def test_phones_and_bluetoothd_come_and_go(kitchen):
    """As the service does, the player runs as a user whom the policy does not name."""
    kitchen.start_dbus("system", debian_policy())
    lcd = player_support.radio(kitchen.work)
    daemon = bluez.BlueZ(kitchen)
    first = bluez.Phone(daemon)
    first.play("Low", "Words", track=7, seconds=125)
    player = kitchen.start(f"exec {AS_NOBODY} {tool.program()} player --root . --clock=idle")
    shows(lcd / "text", "LOW - WORDS")
    shows(lcd / "text2", "7")
    assert 125 <= time_played(lcd) < reaches(lcd, time_played(lcd) + 1) < 200
    lights(lcd, play=1, bluetooth=1, volume=4)

    first.set_volume(64)
    shows(lcd / "text", "VOL 50")
    first.change(Repeat=("s", "alltracks"), Shuffle=("s", "alltracks"), Status=("s", "paused"))
    lights(lcd, pause=1, bluetooth=1, rpt=1, shuf=1, volume=2)
    shows(lcd / "text", "idle")
    first.change(Status=("s", "forward-seek"), Position=("u", 600_000))
    shows(lcd / "text", "LOW - WORDS")
    reaches(lcd, 600)

    second = bluez.Phone(daemon, 2, volume=32)
    second.play("Other", "Phone")
    lights(lcd, play=1, bluetooth=1, volume=1)
    shows(lcd / "text", "OTHER - PHONE")
    daemon.remove(second.transport)
    lights(lcd, play=1, bluetooth=1)
    daemon.remove(second.player)
    shows(lcd / "text", "LOW - WORDS")

    daemon.close()
    shows(lcd / "text", "idle")
    lights(lcd)
    bluez.Phone(bluez.BlueZ(kitchen)).play("Low", "Lullaby")
    shows(lcd / "text", "LOW - LULLABY")
    player.terminate()
    assert player.wait() == tool.OK


def test_mpris_proxy_agrees_with_the_stand_in_and_makes_no_flicker(kitchen):
    kitchen.start_dbus("system", debian_policy())
    kitchen.start_dbus("session")
    phone = bluez.Phone(bluez.BlueZ(kitchen), volume=127)
    kitchen.start("exec mpris-proxy >/dev/null")
    form = "{{status}} {{artist}} - {{title}} {{album}} {{mpris:length}} {{volume}}"

    def proxy_says(words):
        until(lambda: kitchen.run(f"playerctl metadata --format '{form}' 2>&1 || true"),
              lambda seen: seen == f"{words} Album 200000000 1.0\n")

    lcd = player_support.radio(kitchen.work)
    with (support.pipe(lcd / "text") as text,
          support.pipe(lcd / "device/leds/lcd0::bluetooth/brightness") as icon):
        player = player_support.play(kitchen, "--format", "%title% %album% %time%")
        assert (support.next_line(text), support.next_line(icon)) == ("idle", "0")
        for title in "One", "Two":
            phone.play("Low", title, seconds=125)
            proxy_says(f"Playing Low - {title}")
            assert 125 <= float(kitchen.run("playerctl position"))
            phone.change(Status=("s", "paused"))
            proxy_says(f"Paused Low - {title}")
        assert support.next_piece(icon) == "1\n"
        journal(player)
        assert support.next_piece(text).split("\n") == [
            "ONE ALBUM 3:20", "idle", "TWO ALBUM 3:20", "idle", "", ""]
