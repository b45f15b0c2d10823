# SPDX-License-Identifier: GPL-2.0-only
"""Debian's shairport-sync, and a sender that has an AirPlay session with it but sends no sound."""

import ctypes
import fcntl
import socket
import struct
import zlib
from pathlib import Path

from .host import Failure
from .kitchen import PATIENCE, Kitchen, await_true

SETTINGS = """general = {{ port = {port}; output_backend = "dummy"; udp_port_base = {port}; }};
metadata = {{ enabled = "yes"; include_cover_art = "yes"; pipe_name = "{work}/metadata";
    cover_art_cache_directory = "{work}/covers"; }};
"""
SDP = b"v=0\r\nm=audio 0 RTP/AVP 96\r\na=rtpmap:96 L16/44100/2\r\n"
CLONE_NEWNET, SIOCSIFFLAGS, IFF_UP = 0x40000000, 0x8914, 1


def keep_to_loopback(kitchen: Kitchen) -> None:
    """Gives this thread, and what it starts, a network namespace until the kitchen is left.

    Without the right to make one, nothing changes.
    """
    libc = ctypes.CDLL(None)
    before = kitchen.enter_context(open("/proc/thread-self/ns/net", "rb"))
    if libc.unshare(CLONE_NEWNET) == 0:
        kitchen.callback(libc.setns, before.fileno(), CLONE_NEWNET)
        with socket.socket() as control:
            fcntl.ioctl(control, SIOCSIFFLAGS, struct.pack("16sH22x", b"lo", IFF_UP))


def start_shairport(kitchen: Kitchen) -> int:
    """On the kitchen's system bus, where no Avahi makes it known. Returns its port."""
    # It has no setting for the address that it listens on.
    keep_to_loopback(kitchen)
    with socket.create_server(("127.0.0.1", 0)) as free:
        port: int = free.getsockname()[1]
    (kitchen.work / "shairport.conf").write_text(SETTINGS.format(port=port, work=kitchen.work))
    kitchen.start("exec shairport-sync -c shairport.conf")
    # A connection that only tries the port would be a session of its own.
    await_true("shairport-sync", lambda: f":{port:04X} 00000000:0000 0A" in Path(
        "/proc/thread-self/net/tcp").read_text() and "ShairportSync" in kitchen.run(
            "DBUS_SESSION_BUS_ADDRESS=$DBUS_SYSTEM_BUS_ADDRESS playerctl --list-all 2>&1"))
    return port


class Sender:
    def __init__(self, kitchen: Kitchen, port: int) -> None:
        """Returns when shairport-sync has begun to play."""
        self.socket = kitchen.enter_context(socket.create_connection(("127.0.0.1", port), PATIENCE))
        self.answers = kitchen.enter_context(self.socket.makefile("rb"))
        # The receiver asks for the time here, and can do without an answer.
        timing = kitchen.enter_context(socket.socket(type=socket.SOCK_DGRAM))
        timing.bind(("127.0.0.1", 0))
        own = timing.getsockname()[1]
        self.request("ANNOUNCE", "Content-Type: application/sdp", SDP)
        self.request("SETUP", f"Transport: RTP/AVP/UDP;control_port={own};timing_port={own}")
        self.request("RECORD", "Session: 1")

    def request(self, method: str, header: str, body: bytes = b"") -> None:
        # Version 3.3.8 crashes with no User-Agent.
        self.socket.sendall(f"{method} rtsp://127.0.0.1/1 RTSP/1.0\r\nCSeq: 1\r\n"
                            f"User-Agent: lc758xx\r\n{header}\r\n"
                            f"Content-Length: {len(body)}\r\n\r\n".encode() + body)
        status = self.answers.readline()
        if b" 200 " not in status:
            raise Failure(f"shairport-sync answered {method} with {status!r}")
        while self.answers.readline().strip():
            pass

    def set(self, kind: str, body: bytes) -> None:
        self.request("SET_PARAMETER", f"Content-Type: {kind}\r\nRTP-Info: rtptime=1", body)

    def song(self, artist: str, title: str) -> None:
        def item(code: bytes, data: bytes) -> bytes:
            return code + struct.pack(">I", len(data)) + data

        self.set("application/x-dmap-tagged",
                 item(b"mlit", item(b"asar", artist.encode()) + item(b"minm", title.encode())))
        # Version 3.3.8 passes the tags on only when something else changes too.
        self.set("text/parameters", f"progress: 1/1/{zlib.crc32(title.encode())}\r\n".encode())

    def pause(self) -> None:
        self.request("FLUSH", "RTP-Info: seq=2;rtptime=2")

    def close(self) -> None:
        self.request("TEARDOWN", "Session: 1")
        self.socket.shutdown(socket.SHUT_WR)
        self.answers.read()
