# SPDX-License-Identifier: GPL-2.0-only
"""An MPRIS player that sends what it is told to at once, and answers no question."""

import jeepney
from jeepney.io.blocking import open_dbus_connection

from .kitchen import PATIENCE, Kitchen

Variant = tuple[str, object]


class Mute:
    def __init__(self, kitchen: Kitchen) -> None:
        """On the session bus. Returns when somebody has noticed it."""
        self.bus = kitchen.enter_context(
            open_dbus_connection(kitchen.variables["DBUS_SESSION_BUS_ADDRESS"]))
        self.bus.send(jeepney.message_bus.RequestName("org.mpris.MediaPlayer2.mute"))
        while self.bus.receive(timeout=PATIENCE).header.message_type.name != "method_call":
            pass

    def signal(self, signature: str, *body: object) -> None:
        self.bus.send(jeepney.new_signal(
            jeepney.DBusAddress("/org/mpris/MediaPlayer2",
                                interface="org.freedesktop.DBus.Properties"),
            "PropertiesChanged", signature, body))

    def change(self, **properties: Variant) -> None:
        self.signal("sa{sv}as", "org.mpris.MediaPlayer2.Player", properties, [])

    def play(self, **tags: str | Variant) -> None:
        self.change(PlaybackStatus=("s", "Playing"), Metadata=("a{sv}", {
            f"xesam:{name}": ("s", value) if isinstance(value, str) else value
            for name, value in tags.items()}))
