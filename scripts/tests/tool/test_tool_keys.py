# SPDX-License-Identifier: GPL-2.0-only
"""`player --keys` with Debian's players, and a stand-in for BlueZ. Its event devices are FIFOs."""

import os
import re
import shutil
import signal
import socket
import time
from pathlib import Path

import pytest

import feed_support as support
import tool_support as tool
from emu import airplay, bluez, mpris
from emu.events import Keys, event
from emu.kitchen import Kitchen, debian_policy, wave
from feed_support import read, shows, until
from player_support import set_up
from recipe_support import station

full = pytest.mark.full
SONGS = {f"{title}.wav": wave("", title) for title in "ABCDE"}
DOWN, UP, AGAIN = 1, 0, 2


class Radio(Kitchen):
    def start(self, commands, **variables):
        """A limit on the size of files then makes a write fail, as a full disk does."""
        return super().start(f"trap '' XFSZ; {commands}", **variables)

    def start_player(self, *options):
        self.text = self.work / "sys/class/lc758xx/lcd0/text"
        if not self.text.exists():
            support.dots(self.work)
        self.player = self.enter_context(
            support.running("player", "--root", self.work, "--clock=idle", *options))

    def device(self, name):
        keys = Keys(self.work / name)
        self.callback(keys.close)
        return keys

    def start_music(self, more=""):
        """MPD plays A, at volume 50."""
        self.lists = self.work / "lists"
        self.lists.mkdir()
        self.mpd = self.start_mpd(
            SONGS, f'playlist_directory "{self.lists}"\nlog_level "verbose"\n{more}')
        self.run("mpc -q volume 50; mpc -q play")

    def switch_on(self, *options, more=""):
        self.start_music(more)
        keys = self.device("keys")
        self.start_player("--input", keys.path, *options)
        self.shows("A")
        return keys

    def shows(self, text):
        shows(self.text, text)

    def refuses(self, keys, key):
        keys.press("INFO")
        until(lambda: read(self.text), lambda seen: seen != "NO")
        keys.press(key)
        self.shows("NO")

    def status(self):
        with socket.socket(socket.AF_UNIX) as mpd:
            mpd.connect(self.variables["MPD_HOST"])
            mpd.sendall(b"status\nclose\n")
            mpd.shutdown(socket.SHUT_WR)
            return dict(re.findall(r"(\w+): (.*)", mpd.makefile().read()))

    def mpd_has(self, **wanted):
        until(self.status, lambda seen: all(seen.get(key) == str(wanted[key]) for key in wanted))

    def commands(self, name):
        """The arguments of each such command that MPD has been sent."""
        return re.findall(rf'process command "{name}\b ?(.*)"', read(self.work / "mpd.log"))

    def stored(self):
        return {file.stem: file.read_text().split() for file in self.lists.iterdir()}

    def journal(self):
        self.player.send_signal(signal.SIGTERM)
        return [line.removeprefix("lc758xx: ")
                for line in self.player.stdout.read().decode().splitlines() if "key" in line]

    def wakes(self):
        return sum(int(re.search(r"^voluntary_ctxt_switches:\s*(\d+)", read(file), re.M)[1])
                   for file in Path(f"/proc/{self.player.pid}").glob("task/*/status"))


@pytest.fixture
def radio(tmp_path, monkeypatch, request):
    yield from set_up(Radio, tmp_path, monkeypatch, request)


def give_keys(radio, display, number):
    (display / f"device/input/input{number}/event{number}").mkdir(parents=True)
    return radio.device(f"dev/input/event{number}")


def test_each_key_works_mpd(radio):
    keys = radio.switch_on()
    for key, wanted in [
            ("PLAYPAUSE", "pause"), ("MODE", "play"), ("OK", "pause"), ("PLAY", "play"),
            ("PAUSE", "pause"), ("PLAYCD", "play"), ("PAUSECD", "pause"), ("STOP", "stop"),
            ("PLAYPAUSE", "play"), ("STOPCD", "stop"), ("PLAY", "play")]:
        keys.press(key)
        radio.mpd_has(state=wanted)
    for key, title in zip(["NEXTSONG", "NEXT", "CHANNELUP", "PREVIOUSSONG", "PREVIOUS",
                           "CHANNELDOWN"], "BCDCBA"):
        keys.press(key)
        radio.shows(title)
    keys.press("POWER", "RESERVED", "PLAY", "NEXT", "NEXT", "PLAYPAUSE", "PLAYPAUSE", "NEXT")
    radio.shows("D")
    for on in 1, 0:
        keys.press("SHUFFLE")
        radio.mpd_has(random=on, repeat=1 - on)
        keys.press("MEDIA_REPEAT")
        radio.mpd_has(random=on, repeat=on)
    keys.press("PAUSE", "PAUSE", "SHUFFLE")
    radio.mpd_has(state="pause", random=1)
    assert radio.journal() == []


@full
def test_the_volume(radio):
    keys = radio.switch_on()
    for key, volume in [("VOLUMEUP", 52), ("MUTE", 0), ("MUTE", 52), ("VOLUMEDOWN", 50)]:
        keys.press(key)
        radio.shows(f"VOL {volume}")
        radio.mpd_has(volume=volume)
    keys.send(event("REL_WHEEL_HI_RES", -120) + event("REL_WHEEL", -1) + event("REL_DIAL", -3))
    radio.mpd_has(volume=42)
    # A change by another client counts, also to a volume that a key has just passed.
    for start, key, volume in [(44, "UP", 46), (99, "UP", 100), (1, "DOWN", 0)]:
        radio.run(f"mpc -q volume {start}")
        radio.shows(f"VOL {start}")
        keys.press(f"VOLUME{key}")
        radio.mpd_has(volume=volume)
    # MUTE does not jump to the volume of an earlier MUTE.
    keys.press("MUTE")
    radio.mpd_has(volume=1)
    for step, volume in (-1, 0), (-1, 0), (2**31 - 1, 100), (1, 100):
        keys.press("INFO")
        until(lambda: read(radio.text), lambda seen: "VOL" not in seen)
        keys.send(event("REL_X", step))
        radio.shows(f"VOL {volume}")


@full
def test_a_spun_knob_loses_no_step_and_floods_nobody(radio):
    keys = radio.switch_on()
    start = time.monotonic()
    for step in ([1] * 20 + [-1] * 21) * 10:
        keys.send(event("REL_X", step))
        time.sleep(0.001)
    keys.press("SHUFFLE")
    radio.mpd_has(random=1)
    assert radio.status()["volume"] == "30"
    assert 2 < len(radio.commands("setvol")) <= 3 + 25 * (time.monotonic() - start)


@full
@pytest.mark.parametrize("end", ["released", "closed", "removed", "dropped"])
def test_a_held_key_goes_on_until_it_is(radio, end):
    keys = radio.switch_on()
    keys.send(event("KEY_VOLUMEDOWN", DOWN))
    until(radio.status, lambda seen: int(seen["volume"]) <= 44)
    {"released": lambda: keys.send(event("KEY_VOLUMEDOWN", UP)), "closed": keys.close,
     "removed": keys.path.unlink, "dropped": lambda: keys.send(event("SYN_DROPPED"))}[end]()
    time.sleep(0.3)
    volume = radio.status()["volume"]
    time.sleep(0.3)
    assert radio.status()["volume"] == volume != "0"


@full
def test_events_that_repeat_come_in_pieces_or_are_cut_by_a_loss(radio):
    keys = radio.switch_on()
    keys.send(event("KEY_NEXT", DOWN) + event("KEY_NEXT", AGAIN) * 2 + event("KEY_NEXT", UP))
    keys.send(event("KEY_1", DOWN) + event("SYN_DROPPED")[:24] + event("KEY_NEXT", DOWN)
              + event("KEY_1", UP))
    for byte in event("KEY_SHUFFLE", DOWN):
        keys.send(bytes([byte]))
        time.sleep(0.002)
    radio.mpd_has(random=1)
    assert (radio.status()["song"], radio.commands("listplaylist")) == ("1", [])
    # The next writer does not go on from the half of an event. The key counts as released.
    keys.send(event("KEY_1", DOWN) + event("KEY_NEXT", DOWN)[:7])
    keys.close()
    radio.shows("EMPTY")
    keys.press("STOP")
    radio.mpd_has(state="stop")


@full
def test_presets_are_recalled(radio):
    keys = radio.switch_on()
    (radio.lists / "preset2.m3u").write_text("")
    for key in "1", "2":
        keys.press(key)
        radio.shows("EMPTY")
        radio.mpd_has(state="play", playlistlength=5)
        keys.press("NEXT")
        until(lambda: read(radio.text), lambda seen: seen != "EMPTY")
    for number in range(1, 10):
        (radio.lists / f"preset{number}.m3u").write_text("E.wav\n" * (number + 5))
    for key in [f"{row}{number}" for row in ("", "NUMERIC_") for number in range(1, 10)]:
        keys.press(key)
        radio.mpd_has(state="play", song=0, playlistlength=int(key[-1]) + 5)
    with station("Valley Radio", "Low - Words") as stream:
        (radio.lists / "preset1.m3u").write_text(f"{stream.url}\n")
        keys.press("1")
        radio.shows("Valley Radio")
        radio.shows("Low - Words")
        (radio.lists / "preset1.m3u").write_text(f"{stream.url}&dead\n")
        keys.press("1")
        radio.shows("NO SIGNAL")
    assert radio.journal() == []


def hold(radio, keys, numbers, word):
    """Holds those presets' keys together, for the sake of time."""
    start = time.monotonic()
    keys.send(b"".join(event(f"KEY_{number}", DOWN) for number in numbers))
    radio.shows(word)
    assert time.monotonic() - start > 1.99
    keys.send(b"".join(event(f"KEY_{number}", UP) for number in numbers))
    repeat = int(radio.status()["repeat"])
    keys.press("MEDIA_REPEAT", "INFO")
    radio.mpd_has(repeat=1 - repeat)
    until(lambda: read(radio.text), lambda seen: seen != word)


@full
def test_presets_are_stored(radio):
    keys = radio.switch_on()
    others = {name: ["B.wav"] for name in ("preset", "preset10", "preset1-new", "preset1-old")}
    for name in *others, "preset1":
        (radio.lists / f"{name}.m3u").write_text("B.wav\n")
    hold(radio, keys, [1, 2, 3], "SAVED")
    assert radio.stored() == others | {f"preset{n}": list(SONGS) for n in (1, 2, 3)}
    with station("Valley Radio") as stream:
        radio.run(f"mpc add '{stream.url}' A.wav B.wav; mpc -q play 6")
        hold(radio, keys, [1, 4], "SAVED")
        assert radio.stored() == others | {"preset1": [stream.url], "preset2": list(SONGS),
                                           "preset3": list(SONGS), "preset4": [stream.url]}
        assert (radio.status()["song"], radio.commands("load")) == ("5", [])


@full
@pytest.mark.parametrize("cause", ["an empty queue", "a full disk"])
def test_a_store_that_fails_keeps_the_old_list(radio, cause):
    keys = radio.switch_on()
    (radio.lists / "preset1.m3u").write_text("B.wav\n")
    radio.run("mpc -q clear" if "queue" in cause else f"prlimit --pid {radio.mpd.pid} --fsize=9")
    hold(radio, keys, [1], "NO")
    assert radio.stored() == {"preset1": ["B.wav"]}


@full
def test_info_shows_the_station_the_time_played_and_the_clock(radio):
    keys = radio.switch_on()
    with station("Valley Radio", "Low - Words") as stream:
        radio.run(f"mpc add '{stream.url}'; mpc -q play 6")
        radio.shows("Low - Words")
        # First each press goes on to the next, and then time does.
        for presses in ["INFO", "TITLE", "INFO", "INFO"], ["INFO", None, None, None]:
            for key, text in zip(presses, ["Valley Radio", r"0:\d\d", "idle", "Low - Words"]):
                start = time.monotonic()
                keys.press(*[key] * bool(key))
                until(lambda: read(radio.text), lambda seen: re.fullmatch(text, seen))
                assert (time.monotonic() - start > 1.5) == (not key)


@full
def test_info_in_a_pause_puts_the_time_played_on_the_colon(radio):
    support.digits(radio.work, "888:88")
    keys = radio.switch_on()
    radio.run("mpc -q pause; mpc -q seek 2:05")
    radio.shows("idle")
    # The song has no album.
    until(lambda: keys.press("PAUSE", "INFO") or time.sleep(0.1) or read(radio.text) == "  2:05")


@full
def test_what_mpd_cannot_obey(radio):
    keys = radio.device("keys")
    radio.start_player("--input", keys.path)
    radio.refuses(keys, "PLAY")
    radio.refuses(keys, "1")
    radio.start_mpd(SONGS)
    radio.run("mpc -q play")
    radio.shows("A")
    radio.run("mpc -q clear")
    for key in "PLAY", "PLAYPAUSE", "NEXT":
        radio.refuses(keys, key)
    keys.press("VOLUMEDOWN")
    radio.shows("VOL 98")
    assert radio.journal() == ["MPD refuses a key: Not playing"]


@full
def test_presses_do_not_wait_for_an_mpd_that_hangs(radio):
    keys = radio.switch_on()
    radio.mpd.send_signal(signal.SIGSTOP)
    start = time.monotonic()
    keys.press("NEXT", "VOLUMEUP", "NEXT", "INFO")
    until(lambda: read(radio.text).startswith("0:"))
    radio.shows("NO")
    assert time.monotonic() - start < 5
    radio.mpd.send_signal(signal.SIGCONT)
    keys.press("VOLUMEDOWN")
    radio.shows("VOL 48")
    assert radio.commands("next") == []


@full
def test_mpv_is_worked_and_presses_do_not_wait_while_it_hangs(radio):
    def mpv_has(what, value):
        until(lambda: radio.run(f"playerctl {what}").strip(), lambda seen: seen == value)

    radio.start_dbus("session")
    keys = radio.switch_on()
    mpv = radio.start_mpv("--volume=20 music/C.wav music/D.wav music/E.wav")
    radio.shows("C")
    for key, text in [("NEXT", "D"), ("PREVIOUS", "C"), ("VOLUMEUP", "VOL 22"), ("MUTE", "VOL 0"),
                      ("MUTE", "VOL 22")]:
        keys.press(key)
        radio.shows(text)
    for step in [1] * 30 + [-1] * 16:
        keys.send(event("REL_X", step))
        time.sleep(0.005)
    for value in "Playlist", "None":
        keys.press("MEDIA_REPEAT")
        mpv_has("loop", value)
    mpv_has("volume", "0.500000")
    radio.mpd_has(state="play", song=0, volume=50, random=0)

    radio.run("mpc -q pause")
    for key, status in [("PLAYPAUSE", "Paused"), ("PLAYPAUSE", "Playing"), ("PAUSE", "Paused"),
                        ("PLAY", "Playing")]:
        keys.press(key)
        mpv_has("status", status)
    title = radio.run("playerctl metadata title")
    mpv.send_signal(signal.SIGSTOP)
    keys.press("NEXT", "VOLUMEUP", "PAUSE")
    radio.shows("NO")
    mpv.send_signal(signal.SIGCONT)
    keys.press("VOLUMEDOWN")
    mpv_has("volume", "0.480000")
    assert radio.run("playerctl metadata title; playerctl status") == f"{title}Playing\n"

    keys.press("1")
    radio.shows("EMPTY")
    assert radio.run("playerctl status") == "Playing\n"
    (radio.lists / "preset1.m3u").write_text("B.wav\n")
    keys.press("1")
    radio.shows("B")
    mpv_has("status", "Paused")


def calls(service):
    return [member for _, member, _ in service.calls if not member.startswith("Get")]


@full
def test_a_key_goes_to_the_player_on_the_glass_or_the_last_to_play_or_mpd(radio):
    def goes_to(player):
        before = len(calls(player))
        keys.press("STOP")
        until(lambda: calls(player)[before:] == ["Stop"])

    radio.start_dbus("session")
    radio.start_music()
    radio.run("mpc -q stop")
    keys = radio.device("keys")
    radio.start_player("--input", keys.path)
    until(lambda: radio.commands("idle"))
    one, two = mpris.Player(radio, "one"), mpris.Player(radio, "two")
    one.change(PlaybackStatus=("s", "Paused"), Volume=("d", 0.1))
    one.change(Volume=("d", 0.2))
    radio.shows("VOL 20")
    keys.press("PLAYPAUSE")
    radio.shows("A")
    radio.run("mpc -q stop")
    for player, title in (one, "One"), (two, "Two"):
        player.play(title=title)
        radio.shows(title)
        goes_to(player)
    for player, text in (two, "One"), (one, "idle"):
        player.change(PlaybackStatus=("s", "Paused"))
        radio.shows(text)
        goes_to(one)


@full
def test_an_mpris_player_that_cannot_refuses_or_is_slow_to_tell_its_volume(radio, monkeypatch):
    radio.start_dbus("session")
    keys = radio.switch_on()
    player = mpris.Player(radio)
    player.change(CanGoNext=("b", False), Volume=("d", 0.5), **mpris.song(title="One", album="LP"))
    radio.shows("One")
    radio.refuses(keys, "NEXT")
    keys.press("INFO")
    radio.shows("LP")
    assert calls(player) == []
    # Debian 12's mpv-mpris always says that it shuffles, so this is not tried on mpv.
    keys.press("SHUFFLE", "SHUFFLE")
    until(lambda: [body[1:] for _, member, body in player.calls if member == "Set"],
          lambda seen: seen == [("Shuffle", ("b", True)), ("Shuffle", ("b", False))])

    monkeypatch.setattr(player, "set", lambda *_, **__: None)
    for told, volume in (None, 52), (None, 54), (None, 56), (0.52, 58), (0.3, 32):
        if told:
            mpris.Service.set(player, mpris.PATH, mpris.PLAYER, Volume=("d", told))
            radio.shows(f"VOL {100 * told:.0f}")
        keys.press("VOLUMEUP")
        radio.shows(f"VOL {volume}")
    keys.press("1")
    radio.shows("EMPTY")
    mpris.Service.set(player, mpris.PATH, mpris.PLAYER, Volume=("d", 0.32))
    time.sleep(0.2)
    assert read(radio.text) != "VOL 32"
    player.objects.clear()
    radio.refuses(keys, "PREVIOUS")


@full
def test_a_phone(radio):
    radio.start_dbus("system", debian_policy())
    keys = radio.switch_on()
    daemon = bluez.BlueZ(radio)
    phone = bluez.Phone(daemon, volume=64)
    phone.play("Low", "Words")
    radio.shows("Low - Words")
    keys.press("PLAYPAUSE", "PLAY", "PAUSE", "STOP", "NEXT", "PREVIOUS")
    until(lambda: calls(daemon) == ["Pause", "Play", "Pause", "Stop", "Next", "Previous"])
    for key, path, name, value in [
            ("VOLUMEUP", phone.transport, "Volume", ("q", 66)),
            ("MUTE", phone.transport, "Volume", ("q", 0)),
            *((key, phone.player, name, ("s", value)) for value in ("alltracks", "off")
              for key, name in [("SHUFFLE", "Shuffle"), ("MEDIA_REPEAT", "Repeat")])]:
        keys.press(key)
        interface = bluez.PLAYER if path == phone.player else bluez.TRANSPORT
        until(lambda: (path, "Set", (interface, name, value)) in daemon.calls)
    daemon.remove(phone.transport)
    until(lambda: keys.press("VOLUMEUP") or time.sleep(0.05) or read(radio.text) == "NO")
    radio.run("mpc -q stop")
    time.sleep(0.2)
    phone.change(Status=("s", "paused"))
    radio.shows("idle")
    keys.press("PLAYPAUSE")
    until(lambda: calls(daemon)[-1] == "Play")


@full
def test_shairport_sync_takes_a_volume(radio):
    radio.start_dbus("system", debian_policy())
    keys = radio.device("keys")
    radio.start_player("--input", keys.path)
    airplay.start_shairport(radio)
    # With no sender its volume is 0, which it does not let a property change.
    until(lambda: keys.press("VOLUMEDOWN") or time.sleep(0.05) or read(radio.text) == "VOL 0")


@full
def test_any_key_lights_a_sleeping_display(radio):
    keys = radio.device("keys")
    radio.start_player("--input", keys.path, "--sleep", "0")
    for sent in event("KEY_EJECTCD", DOWN), event("MSC_SCAN", 7):
        shows(radio.text.with_name("power_save"), "1")
        keys.send(sent)
        shows(radio.text.with_name("power_save"), "0")
        radio.shows("idle")


@full
def test_a_display_s_keys_come_late_and_are_replaced(radio):
    radio.start_music()
    lcd = tool.display(radio.work, "lc75808", 8, f"do-gpios = <&gpio 23 0>; {support.MATRIX}",
                       text="")
    radio.start_player("--keys", "--input", radio.work / "sys/link")
    radio.shows("A")
    for number, title in enumerate("BC"):
        keys, start = give_keys(radio, lcd, number), time.monotonic()
        keys.press("NEXT")
        radio.shows(title)
        assert time.monotonic() - start < 2
        # A device that is also named is still read once.
        (radio.work / "sys/link").symlink_to(keys.path)
        time.sleep(0.2)
        assert [os.readlink(file) for file in Path(f"/proc/{radio.player.pid}/fd").iterdir()
                ].count(str(keys.path)) == 1
        (radio.work / "sys/link").unlink()
        shutil.rmtree(lcd / "device/input")
        shutil.rmtree(keys.path.parent)
    assert not [line for line in radio.journal() if "/link: No such file" not in line]


@full
def test_keys_are_off_unless_asked_for_and_may_be_on_another_chip_of_the_faceplate(radio):
    radio.start_music()
    machine = tool.Machine(radio.work, f"""ccb {{ compatible = "onnn,ccb"; {tool.WIRING}
        lcd@41 {{ compatible = "onnn,lc75824"; {support.lines("8888")} }};
        lcd@42 {{ compatible = "onnn,lc75854"; }}; }};""")
    machine.bind("lcd0", "ccb/lcd@41", text="")
    keys = give_keys(radio, machine.bind("lcd1", "ccb/lcd@42"), 0)
    radio.start_player()
    radio.shows("A")
    assert not keys.connect()
    radio.journal()
    radio.start_player("--keys")
    keys.press("NEXT")
    radio.shows("B")


@full
def test_named_devices_that_cannot_be_read_are_told_once_and_taken_when_they_come(radio):
    radio.start_music()
    (radio.work / "plain").write_bytes(event("KEY_NEXT", DOWN))
    (radio.work / "link").symlink_to("real/knob")
    (radio.work / "loop").symlink_to("loop")
    names = ["by/path/knob", "link", "plain", "loop"]
    radio.start_player("--keys", *(f"--input={radio.work}/{name}" for name in names))
    radio.shows("A")
    (radio.work / "plain").unlink()
    for name, title in zip(["by/path/knob", "real/knob", "plain"], "BCD"):
        radio.device(name).press("NEXT")
        radio.shows(title)
    assert radio.journal() == ["lcd0 has no keys"] + [
        f"cannot read keys from {radio.work}/{name}: {cause}" for name, cause in zip(names, [
            "No such file or directory", "No such file or directory",
            "it is neither an event device nor a FIFO", "Too many levels of symbolic links"])]


@full
def test_devices_are_taken_when_udev_has_given_them_their_group(radio):
    radio.start_music()
    radio.text = support.dots(radio.work) / "text"
    devices = [radio.device("named/knob"), give_keys(radio, radio.text.parent, 0)]
    (radio.work / "link").symlink_to("named/knob")
    for device in devices:
        device.path.chmod(0)
    unprivileged = "setpriv --bounding-set=-dac_override,-dac_read_search" * (os.getuid() == 0)
    radio.start(f"exec {unprivileged} {tool.program()} player --root . --keys --input link 2>log")
    radio.shows("A")
    until(lambda: "keys" in read(radio.work / "log"))
    for device, title in zip(devices, "BC"):
        device.path.chmod(0o600)
        device.press("NEXT")
        radio.shows(title)
    # The display's own keys are always root's for a moment, which is not worth a word.
    assert re.findall(".*keys.*", read(radio.work / "log")) == [
        "lc758xx: cannot read keys from link: Permission denied"]


@full
def test_inputs_that_have_ended_take_no_time(radio):
    def ticks():
        return sum(map(int, read(Path(f"/proc/{player.pid}/stat")).split()[13:15]))

    radio.start_music()
    radio.text = support.dots(radio.work) / "text"
    (radio.work / "plain").write_bytes(event("KEY_NEXT", DOWN))
    keys = radio.device("keys")
    player = radio.start(f"exec {tool.program()} player --root . --input /dev/null --input plain "
                         "--input /dev/stdin < <(cat keys)")
    radio.shows("A")
    keys.press("NEXT")
    keys.close()
    radio.shows("B")
    before = ticks()
    time.sleep(0.5)
    assert ticks() - before < 3
    assert radio.status()["song"] == "1"


@full
def test_keys_add_no_wake_up_at_rest(radio):
    for bus in "session", "system":
        radio.start_dbus(bus)
    own = give_keys(radio, support.dots(radio.work), 0)
    keys = radio.switch_on("--keys", "--input", radio.work / "sys/absent",
                           more='connection_timeout "1"')
    keys.press("NEXT")
    keys.close()
    own.press("NEXT")
    radio.shows("C")
    time.sleep(2.2)
    before = radio.wakes()
    (radio.work / "unrelated").touch()
    time.sleep(1.5)
    assert radio.wakes() == before
    own.press("NEXT")
    radio.shows("D")
