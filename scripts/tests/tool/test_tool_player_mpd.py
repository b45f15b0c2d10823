# SPDX-License-Identifier: GPL-2.0-only
"""`player` with MPD's odd answers: those of Debian's MPD, and of a stand-in that makes them up."""

import ctypes
import random
import socket
import struct
import time

import pytest

import feed_support as support
import player_support
import tool_support as tool
from emu.kitchen import wave
from feed_support import read, shows, until
from player_support import journal, on_dots, on_radio
from recipe_support import station

kitchen = player_support.kitchen
full = pytest.mark.full
SO_ATTACH_FILTER, BPF_RET = 26, 6
KEYS = """file directory playlist Title Artist AlbumArtist Name Track Time duration Range Format Pos
    Id Prio Last-Modified state volume repeat random elapsed time audio error song songid changed
    binary""".split()
VALUES = ["", "play", "pause", "stop", "0", "-1", "4294967295", "9" * 30, "nan", "1e308", "1:2",
          "1.5-", "44100:16:2", "dsd64:2", "4294967295:f:255", "2020-01-01T00:00:00Z",
          "99999999-01-01T00:00:00Z", "://", "http://", "http://[", "http://a:b@", "file:///%00%",
          "http://me:secret@host/a secret?secret", ' - text="', '- text="="', "- ", " -", "a/",
          "\udcff\udcc3", "Ã", "&#", "Ж" * 5000, "\0"]
EVERY_NAME = "".join(f"%{name}%" for name in """title artist albumartist name file track time mtime
    mdate position id prio audioformat samplerate bits""".split())


class Server:
    """Speaks for MPD to the one player that has connected."""

    def __init__(self, kitchen, listener):
        listener.settimeout(support.PATIENCE)
        self.socket = kitchen.enter_context(listener.accept()[0])
        self.socket.settimeout(support.PATIENCE)
        self.commands = kitchen.enter_context(self.socket.makefile("rb"))
        self.socket.sendall(b"OK MPD 0.23.0\n")
        self.idle = False

    def answer(self, lines):
        self.socket.sendall("".join(f"{line}\n" for line in [*lines, "OK"]).encode(
            errors="surrogateescape"))

    def tell(self, status, song):
        """Returns when the player has taken both in, and waits again."""
        if self.idle:
            self.answer(["changed: player"])
        for command, lines in (b"status\n", status), (b"currentsong\n", song):
            assert self.commands.readline() == command
            self.answer(lines)
        self.idle = self.commands.readline().startswith(b"idle")
        assert self.idle


def stand_in(kitchen):
    return Server(kitchen, kitchen.enter_context(
        socket.create_server(str(kitchen.work / "mpd"), family=socket.AF_UNIX)))


@tool.seeds(1, 5)
def test_no_answer_ends_the_player_or_logs_a_secret(kitchen, seed):
    def pairs(*usual):
        lines = [*usual, *(f"{chance.choice(KEYS)}: {chance.choice(VALUES)}"
                           for _ in range(chance.randrange(12)))]
        lines += chance.choices(lines, k=chance.randrange(3))
        return lines if chance.randrange(4) else chance.sample(lines, len(lines))

    chance = random.Random(seed)
    with socket.create_server(str(kitchen.work / "mpd"), family=socket.AF_UNIX) as listener:
        lcd = on_radio(kitchen, "--format", EVERY_NAME)
        mpd = Server(kitchen, listener)
    for _ in range(300):
        song = pairs(f"file: {chance.choice(VALUES)}")
        mpd.tell(pairs("state: play"), song)
    mpd.tell(["state: stop"], [])
    mpd.tell(["state: play"], ["file: a", "Title: Sound"])
    shows(lcd / "text", "SOUNDA100")
    assert "secret" not in "".join(journal(kitchen.player))


@pytest.mark.parametrize("audio, shown", [("96000:f:2", "96000:f:2 96000 f"),
                                          ("dsd64:2", "dsd64:2 2822400 1")])
def test_formats_of_sound_that_are_not_whole_numbers(kitchen, audio, shown):
    text = on_dots(kitchen, "--format", "%audioformat% %samplerate% %bits%")
    stand_in(kitchen).tell(["state: play", f"audio: {audio}"], ["file: a"])
    shows(text, shown)


def flac(*comments):
    """A file with those tags and one silent block, which at its 100 Hz lasts 200 seconds."""
    def crc(data, bits, polynomial):
        value = 0
        for bit in "".join(f"{byte:08b}" for byte in data):
            value = (value << 1 ^ polynomial * (value >> bits - 1 ^ int(bit))) % (1 << bits)
        return data + value.to_bytes(bits // 8, "big")

    info = struct.pack(">HH6xQ16x", 20000, 20000, 100 << 44 | 23 << 36 | 20000)
    tags = struct.pack("<II", 0, len(comments)) + b"".join(
        struct.pack("<I", len(comment)) + comment.encode() for comment in comments)
    frame = crc(crc(b"\xff\xf8\x70\x00\x00" + struct.pack(">H", 19999), 8, 7) + bytes(4), 16,
                0x8005)
    return (b"fLaC" + struct.pack(">I", len(info)) + info
            + struct.pack(">I", 0x84 << 24 | len(tags)) + tags + frame)


@full
def test_a_duet_its_format_and_a_file_that_has_gone(kitchen):
    kitchen.start_mpd({"a.flac": flac("ARTIST=Sam", "ARTIST=Dave", "TITLE=Hold On"),
                       "b.wav": wave()})
    text = on_dots(kitchen, "--format", "%artist% - %title% %audioformat% %samplerate% %bits%")
    kitchen.run("mpc play")
    shows(text, "Sam, Dave - Hold On 100:24:1 100 24")
    kitchen.run("rm music/b.wav; mpc stop; mpc play 2 || true")
    shows(text, "CANNOT PLAY")
    line, = journal(kitchen.player)
    assert "b.wav" in line and "No such file" in line


@full
def test_a_wrong_password_is_not_logged(kitchen, monkeypatch):
    kitchen.start_mpd({})
    monkeypatch.setitem(tool.ENV, "MPD_HOST", f"secret@{kitchen.work}/mpd")
    on_dots(kitchen)
    assert support.next_line(kitchen.player.stdout) == "lc758xx: MPD: incorrect password"


@full
def test_a_playlist_with_a_newline_in_an_address(kitchen):
    kitchen.start_mpd({"a.wav": wave("Low", "Words")})
    text = on_dots(kitchen)
    with station() as stream:
        (kitchen.work / "music/list.xspf").write_text(
            f"<playlist><trackList><track><location>{stream.url}&amp;dead&#10;file: b</location>"
            "</track></trackList></playlist>")
        kitchen.run("mpc clear; mpc load list.xspf")
        client = kitchen.enter_context(socket.socket(socket.AF_UNIX))
        client.connect(str(kitchen.work / "mpd"))
        client.sendall(b"play\n")
        shows(text, "NO SIGNAL")
    client.sendall(b"clear\nadd a.wav\nplay\n")
    shows(text, "Low - Words")
    said = "".join(journal(kitchen.player))
    assert said.count("newline") == 1 and "secret" not in said


@full
def test_a_remote_mpd_loses_power(kitchen, monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as listener:
        monkeypatch.setitem(tool.ENV, "MPD_HOST", "127.0.0.1")
        monkeypatch.setitem(tool.ENV, "MPD_PORT", str(listener.getsockname()[1]))
        text = on_dots(kitchen)
        mpd = Server(kitchen, listener)
    mpd.tell(["state: play"], ["file: Words"])
    shows(text, "Words")
    # This socket filter drops every packet, so that not even the kernel answers.
    drop = ctypes.create_string_buffer(struct.pack("HBBI", BPF_RET, 0, 0, 0))
    mpd.socket.setsockopt(socket.SOL_SOCKET, SO_ATTACH_FILTER,
                          struct.pack("HP", 1, ctypes.addressof(drop)))
    start = time.monotonic()
    until(lambda: read(text) == "idle" or time.monotonic() - start > 60)
    assert read(text) == "idle"
