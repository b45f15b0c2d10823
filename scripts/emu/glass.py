# SPDX-License-Identifier: GPL-2.0-only
"""A glass as terminal text, drawn by the code that `lc758xx show` draws with."""

import ctypes
import functools
import struct
import tempfile
from pathlib import Path

from .chip import Chip, library
from .host import Failure

BEGIN_NODE, END_NODE, PROPERTY, END = 1, 2, 3, 9
PICTURE_BYTES = 1 << 18


def unpack(blob: bytes, into: Path, below: str = "/") -> None:
    """Write a flattened device tree out as sysfs has it: all of it, or one node."""
    def name_at(start: int) -> str:
        return blob[start:blob.index(0, start)].decode()

    at, strings = struct.unpack_from(">II", blob, 8)
    node, wanted = into, into / below.lstrip("/")
    while (token := struct.unpack_from(">I", blob, at)[0]) != END:
        at += 4
        if token == BEGIN_NODE:
            node /= name_at(at)
            at += len(name_at(at)) + 1
            if node.is_relative_to(wanted):
                node.mkdir(parents=True, exist_ok=True)
        elif token == END_NODE:
            node = node.parent
        elif token == PROPERTY:
            size, name = struct.unpack_from(">II", blob, at)
            if node.is_relative_to(wanted):
                (node / name_at(strings + name)).write_bytes(blob[at + 8:at + 8 + size])
            at += 8 + size
        at += -at % 4


@functools.lru_cache(maxsize=4)
def unpacked(blob: bytes, node: str) -> "tempfile.TemporaryDirectory[str]":
    directory = tempfile.TemporaryDirectory()
    unpack(blob, Path(directory.name), node)
    return directory


def draw(dtb: Path, node: str, chip: Chip) -> str:
    """The glass that a node, such as "/lcd", describes, as the chip drives it now."""
    directory = f"{unpacked(dtb.read_bytes(), node).name}/{node}"
    picture = ctypes.create_string_buffer(PICTURE_BYTES)
    if library().binding_draw(chip.handle, directory.encode(), PICTURE_BYTES, picture) < 0:
        raise Failure(f"{node} in {dtb} is not a display that can be drawn")
    return picture.value.decode()
