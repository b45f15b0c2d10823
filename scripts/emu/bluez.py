# SPDX-License-Identifier: GPL-2.0-only
"""A stand-in for bluetoothd, with the objects that it has for phones. There is no radio here."""

import time

import jeepney

from .kitchen import Kitchen
from .mpris import Service, Variant

PLAYER, TRANSPORT = "org.bluez.MediaPlayer1", "org.bluez.MediaTransport1"
ADAPTER = "/org/bluez/hci0"


class BlueZ(Service):
    def __init__(self, kitchen: Kitchen) -> None:
        self.phones: list[Phone] = []
        super().__init__(kitchen, "system", "org.bluez")
        self.add(ADAPTER, "org.bluez.Adapter1", Powered=("b", True))

    def add(self, path: str, interface: str, **properties: Variant) -> None:
        with self.lock:
            self.objects[path] = {"org.freedesktop.DBus.Introspectable": {}, interface: properties}
            self.signal("/", "org.freedesktop.DBus.ObjectManager", "InterfacesAdded", "oa{sa{sv}}",
                        path, self.objects[path])

    def remove(self, path: str) -> None:
        with self.lock:
            self.signal("/", "org.freedesktop.DBus.ObjectManager", "InterfacesRemoved", "oas", path,
                        list(self.objects.pop(path)))

    def answer(self, call: jeepney.Message, path: str, member: str) -> jeepney.Message:
        for phone in self.phones:
            phone.advance()
        return super().answer(call, path, member)


class Phone:
    def __init__(self, bluez: BlueZ, number: int = 1, volume: int = 127) -> None:
        """It connects, and is stopped. Its volume is from 0 to 127."""
        device = f"{ADAPTER}/dev_00_00_00_00_00_{number:02X}"
        self.bluez, self.since = bluez, time.monotonic()
        self.player, self.transport = f"{device}/player0", f"{device}/sep1/fd0"
        bluez.add(device, "org.bluez.Device1", Alias=("s", f"Phone{number}"),
                  Address=("s", f"00:00:00:00:00:{number:02X}"))
        bluez.add(self.transport, TRANSPORT, Device=("o", device), State=("s", "idle"),
                  Volume=("q", volume))
        bluez.add(self.player, PLAYER, Device=("o", device), Status=("s", "stopped"),
                  Position=("u", 0), Repeat=("s", "off"), Shuffle=("s", "off"))
        bluez.phones.append(self)

    def advance(self) -> None:
        """bluetoothd counts the position on by itself, with no signal."""
        now, player = time.monotonic(), self.bluez.objects.get(self.player, {}).get(PLAYER, {})
        if player.get("Status") == ("s", "playing"):
            position = player["Position"][1]
            assert isinstance(position, int)
            player["Position"] = ("u", position + round(1000 * (now - self.since)))
        self.since = now

    def change(self, **properties: Variant) -> None:
        with self.bluez.lock:
            self.advance()
            self.bluez.set(self.player, PLAYER, **properties)

    def play(self, artist: str, title: str, track: int = 0, seconds: int = 0) -> None:
        self.change(Position=("u", 1000 * seconds), Track=("a{sv}", {
            "Title": ("s", title), "Artist": ("s", artist), "Album": ("s", "Album"),
            "TrackNumber": ("u", track), "Duration": ("u", 200_000)}))
        self.change(Status=("s", "playing"))

    def set_volume(self, volume: int) -> None:
        self.bluez.set(self.transport, TRANSPORT, Volume=("q", volume))

    def disconnect(self) -> None:
        self.bluez.remove(self.transport)
        self.bluez.remove(self.player)
