# SPDX-License-Identifier: GPL-2.0-only
"""A glass as terminal text, drawn by the code that `lc758xx show` draws with."""

import ctypes
from pathlib import Path

from .chip import Chip, library
from .host import Failure

PICTURE_BYTES = 1 << 18


def draw(dtb: Path, node: str, chip: Chip) -> str:
    """The glass that a node, such as "/lcd", describes, as the chip drives it now."""
    picture = ctypes.create_string_buffer(PICTURE_BYTES)
    if library().binding_draw(chip.handle, f"{dtb}{node}".encode(), PICTURE_BYTES, picture) < 0:
        raise Failure(f"{node} in {dtb} is not a display that can be drawn")
    return picture.value.decode()
