# SPDX-License-Identifier: GPL-2.0-only
"""A shell in which every player and daemon is Debian's, on a socket in the caller's directory."""

import contextlib
import os
import signal
import socket
import struct
import subprocess
import time
from collections.abc import Callable, Mapping
from pathlib import Path
from xml.etree import ElementTree

from . import programs
from .host import Failure

PATIENCE = 120
MPD = """music_directory "{0}/music"
db_file "{0}/database"
bind_to_address "{0}/mpd"
log_file "{0}/mpd.log"
zeroconf_enabled "no"
# These would pass over the track's number, and long tags. FFmpeg reads them.
decoder {{
    plugin "sndfile"
    enabled "no"
}}
decoder {{
    plugin "audiofile"
    enabled "no"
}}
audio_output {{
    type "null"
    name "null"
    mixer_type "software"
}}
"""
DBUS = "<busconfig><type>session</type><listen>unix:path={}</listen>{}</busconfig>"
OPEN_POLICY = """<policy context="default"><allow send_destination="*"/><allow receive_sender="*"/>
<allow own="*"/><allow user="*"/></policy>"""
# Runs a command as a user who is not root, but may still use the test's files.
AS_NOBODY = ("setpriv --reuid=65534 --regid=65534 --clear-groups --inh-caps=+dac_override "
             "--ambient-caps=+dac_override --securebits=+no_setuid_fixup ") * (os.getuid() == 0)


def wave(artist: str = "", title: str = "", track: str = "", rate: int = 4000,
         samples: bytes = bytes(1_600_000)) -> bytes:
    """A file with tags, and by default 200 seconds of silence."""
    def chunk(name: bytes, data: bytes) -> bytes:
        return name + struct.pack("<I", len(data)) + data + bytes(len(data) % 2)

    tags = b"".join(chunk(name, f"{text}\0".encode()) for name, text in [
        (b"IART", artist), (b"INAM", title), (b"IPRT", track)] if text)
    form = struct.pack("<HHIIHH", 1, 1, rate, 2 * rate, 2, 16)
    return chunk(b"RIFF", b"WAVE" + chunk(b"fmt ", form) + chunk(b"LIST", b"INFO" + tags)
                 + chunk(b"data", samples))


def debian_policy() -> str:
    """The rules of Debian's system bus, with those that BlueZ and shairport-sync add."""
    files = [programs.root() / "usr/share/dbus-1/system.conf",
             *(file for top in ("etc", "usr/share") for name in ("bluetooth", "shairport-sync-*")
               for file in programs.root().glob(f"{top}/dbus-1/system.d/{name}.conf"))]
    return "".join(ElementTree.tostring(policy, encoding="unicode")
                   for file in files for policy in ElementTree.parse(file).iter("policy"))


def await_true(what: str, look: Callable[[], object]) -> None:
    deadline = time.monotonic() + PATIENCE
    while not look():
        if time.monotonic() > deadline:
            raise Failure(f"{what} did not come")
        time.sleep(0.02)


class Kitchen(contextlib.ExitStack):
    """Whatever is started in it is stopped as it is left. Its locale is a service's: C."""

    def __init__(self, work: Path, quick: bool = False) -> None:
        """With `quick` it has only MPD, mpc and D-Bus."""
        super().__init__()
        self.work, self.bin = work, work / "bin"
        self.bin.mkdir()
        self.variables = {
            "PATH": f"{self.bin}:{programs.root(quick)}/path:/usr/bin:/bin", "HOME": str(work),
            "MPD_HOST": f"{work}/mpd", "DBUS_SESSION_BUS_ADDRESS": f"unix:path={work}/session",
            "DBUS_SYSTEM_BUS_ADDRESS": f"unix:path={work}/system"}

    def script(self, name: str, text: str) -> None:
        (self.bin / name).write_text(f"#!/bin/sh\n{text}\n")
        (self.bin / name).chmod(0o755)

    def run(self, commands: str) -> str:
        return subprocess.run(["bash", "-ec", commands], cwd=self.work, check=True, text=True,
                              env=self.variables | {"LC_ALL": "C.UTF-8"}, encoding="utf-8",
                              stdout=subprocess.PIPE, timeout=PATIENCE).stdout

    def start(self, commands: str, **variables: str) -> "subprocess.Popen[bytes]":
        process = subprocess.Popen(["bash", "-ec", commands], cwd=self.work,
                                   env=self.variables | variables, stdin=subprocess.DEVNULL,
                                   start_new_session=True)
        self.callback(self.stop, process)
        return process

    def stop(self, process: "subprocess.Popen[bytes]") -> None:
        if process.returncode is None:
            os.killpg(process.pid, signal.SIGKILL)
            process.wait()

    def listens(self, name: str) -> bool:
        with socket.socket(socket.AF_UNIX) as client:
            return not client.connect_ex(str(self.work / name))

    def start_mpd(self, songs: Mapping[str, bytes], more: str = "") -> "subprocess.Popen[bytes]":
        """With those files in its queue and more settings, and stopped."""
        (self.work / "music").mkdir(exist_ok=True)
        for name, data in songs.items():
            (self.work / "music" / name).parent.mkdir(parents=True, exist_ok=True)
            (self.work / "music" / name).write_bytes(data)
        (self.work / "mpd.conf").write_text(MPD.format(self.work) + more)
        (self.work / "queue").write_text("".join(f"{name}\n" for name in songs))
        process = self.start("exec mpd --no-daemon mpd.conf")
        await_true("MPD", lambda: self.listens("mpd"))
        await_true("MPD's database",
                   lambda: len(self.run("mpc listall").splitlines()) == len(songs))
        self.run("mpc add <queue")
        return process

    def start_dbus(self, bus: str, policy: str = OPEN_POLICY) -> "subprocess.Popen[bytes]":
        """What the programs here take for the "session" or the "system" bus."""
        (self.work / f"{bus}.conf").write_text(DBUS.format(self.work / bus, policy))
        process = self.start(f"exec dbus-daemon --nofork --config-file {bus}.conf")
        await_true("D-Bus", lambda: self.listens(bus))
        return process

    def start_mpv(self, arguments: str, bus: str = "session") -> "subprocess.Popen[bytes]":
        return self.start("exec mpv --no-config --really-quiet --ao=null --vo=null --ytdl=no "
                          f"--script={programs.root()}/usr/lib/mpv-mpris/mpris.so {arguments}",
                          DBUS_SESSION_BUS_ADDRESS=f"unix:path={self.work / bus}")

    def start_vlc(self, arguments: str) -> "subprocess.Popen[bytes]":
        """VLC refuses to run as root."""
        plugins = programs.root() / "usr/lib/x86_64-linux-gnu/vlc/plugins"
        return self.start(f"exec {AS_NOBODY} vlc --quiet --intf=dummy --aout=dummy --no-video "
                          f"--no-metadata-network-access {arguments}",
                          VLC_PLUGIN_PATH=str(plugins))
