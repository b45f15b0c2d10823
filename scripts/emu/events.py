# SPDX-License-Identifier: GPL-2.0-only
"""Input events, and a FIFO that stands in for an event device."""

import functools
import os
import re
import struct
from pathlib import Path

from .kitchen import await_true


@functools.cache
def codes() -> dict[str, int]:
    header = Path("/usr/include/linux/input-event-codes.h").read_text()
    return {name: int(value, 0) for name, value in re.findall(r"#define (\w+)\s+(\d\w*)", header)}


def event(name: str, value: int = 0) -> bytes:
    """With the SYN_REPORT that ends it. The name is the kernel's, such as KEY_OK or REL_X."""
    return (struct.pack("llHHi", 0, 0, codes()[f"EV_{name[:3]}"], codes()[name], value)
            + struct.pack("llHHi", 0, 0, 0, 0, 0))


class Keys:
    def __init__(self, path: Path) -> None:
        self.path, self.file = path, -1
        path.parent.mkdir(parents=True, exist_ok=True)
        os.mkfifo(path)

    def connect(self) -> bool:
        try:
            self.file = os.open(self.path, os.O_WRONLY | os.O_NONBLOCK)
        except OSError:
            return False
        os.set_blocking(self.file, True)
        return True

    def send(self, events: bytes) -> None:
        """Waits for a reader first."""
        if self.file < 0:
            await_true(f"a reader of {self.path}", self.connect)
        os.write(self.file, events)

    def press(self, *keys: str) -> None:
        self.send(b"".join(event(f"KEY_{key}", value) for key in keys for value in (1, 0)))

    def close(self) -> None:
        if self.file >= 0:
            os.close(self.file)
        self.file = -1
