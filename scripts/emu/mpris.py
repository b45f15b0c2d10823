# SPDX-License-Identifier: GPL-2.0-only
"""Stand-ins on a private bus: MPRIS players, and what they share with one for BlueZ."""

import contextlib
import socket
import threading
from typing import Any

import jeepney
from jeepney.io.blocking import open_dbus_connection

from .kitchen import PATIENCE, Kitchen

Variant = tuple[str, object]
PROPERTIES = "org.freedesktop.DBus.Properties"
MPRIS, PATH = "org.mpris.MediaPlayer2", "/org/mpris/MediaPlayer2"
PLAYER = f"{MPRIS}.Player"


def song(**tags: str | Variant) -> dict[str, Variant]:
    return {"PlaybackStatus": ("s", "Playing"), "Metadata": ("a{sv}", {
        f"xesam:{name}": ("s", value) if isinstance(value, str) else value
        for name, value in tags.items()})}


class Service:
    """Objects with properties. Any other call succeeds, and is noted in `calls`."""

    def __init__(self, kitchen: Kitchen, bus: str, name: str) -> None:
        self.objects: dict[str, dict[str, dict[str, Variant]]] = {}
        self.calls: list[tuple[str, str, Any]] = []
        self.lock = threading.RLock()
        self.bus = open_dbus_connection(f"unix:path={kitchen.work / bus}")
        self.thread = threading.Thread(target=self.serve, daemon=True)
        self.thread.start()
        kitchen.callback(self.close)
        self.send(jeepney.message_bus.RequestName(name))

    def close(self) -> None:
        with contextlib.suppress(OSError):
            self.bus.sock.shutdown(socket.SHUT_RDWR)
        self.thread.join()
        self.bus.sock.close()

    def send(self, message: jeepney.Message) -> None:
        with self.lock:
            self.bus.send(message)

    def signal(self, path: str, interface: str, member: str, signature: str, *body: object) -> None:
        self.send(jeepney.new_signal(jeepney.DBusAddress(path, interface=interface), member,
                                     signature, body))

    def set(self, path: str, interface: str, **properties: Variant) -> None:
        with self.lock:
            self.objects.setdefault(path, {}).setdefault(interface, {}).update(properties)
            self.signal(path, PROPERTIES, "PropertiesChanged", "sa{sv}as", interface, properties,
                        [])

    def answer(self, call: jeepney.Message, path: str, member: str) -> jeepney.Message:
        if member == "GetManagedObjects":
            return jeepney.new_method_return(call, "a{oa{sa{sv}}}", (self.objects,))
        if path not in self.objects:
            return jeepney.new_error(call, "org.freedesktop.DBus.Error.UnknownObject")
        if member == "GetAll":
            return jeepney.new_method_return(call, "a{sv}", (self.objects[path][call.body[0]],))
        if member == "Set":
            self.set(path, call.body[0], **{call.body[1]: call.body[2]})
        return jeepney.new_method_return(call)

    def serve(self) -> None:
        with contextlib.suppress(OSError):
            while True:
                call = self.bus.receive()
                if call.header.message_type.name == "method_call":
                    path, member = (call.header.fields[field] for field in (
                        jeepney.HeaderFields.path, jeepney.HeaderFields.member))
                    with self.lock:
                        self.send(self.answer(call, path, member))
                        self.calls.append((path, member, call.body))


class Player(Service):
    """An MPRIS player on the session bus. It has no object until its first change."""

    def __init__(self, kitchen: Kitchen, name: str = "player") -> None:
        super().__init__(kitchen, "session", f"{MPRIS}.{name}")

    def change(self, **properties: Variant) -> None:
        self.set(PATH, PLAYER, **properties)

    def play(self, **tags: str | Variant) -> None:
        self.change(**song(**tags))


class Mute:
    """An MPRIS player that sends what it is told to at once, and answers no call."""

    def __init__(self, kitchen: Kitchen) -> None:
        """On the session bus. Returns when somebody has noticed it."""
        self.bus = kitchen.enter_context(
            open_dbus_connection(kitchen.variables["DBUS_SESSION_BUS_ADDRESS"]))
        self.bus.send(jeepney.message_bus.RequestName(f"{MPRIS}.mute"))
        while self.bus.receive(timeout=PATIENCE).header.message_type.name != "method_call":
            pass

    def signal(self, signature: str, *body: object) -> None:
        self.bus.send(jeepney.new_signal(jeepney.DBusAddress(PATH, interface=PROPERTIES),
                                         "PropertiesChanged", signature, body))

    def change(self, **properties: Variant) -> None:
        self.signal("sa{sv}as", PLAYER, properties, [])

    def play(self, **tags: str | Variant) -> None:
        self.change(**song(**tags))
