# SPDX-License-Identifier: GPL-2.0-only
"""The chip model of tools/model, which shares nothing with the driver."""

import ctypes
import functools
from collections.abc import Iterable
from ctypes import c_bool, c_char_p, c_int, c_int64, c_size_t, c_uint, c_uint64, c_void_p

from .host import BUILD, TOP, Failure, run

# Each bit is a pin's electrical level. INH is RES on the chips that have that instead.
CE, CL, DI, INH = 1, 2, 4, 8
SETTINGS = """duty bias level fc cu dn oc kc sc bu port_count key_rows width dg m a ac ha va grids
              intensity blink""".split()
GLYPH_ROWS = 9
NO_TIME = -1

ON_FRAME = ctypes.CFUNCTYPE(None, c_void_p, c_void_p, c_char_p)
ON_FAULT = ctypes.CFUNCTYPE(None, c_void_p, c_int, c_char_p)


@functools.cache
def library() -> ctypes.CDLL:
    run("make", "-C", TOP / "tools", "model", f"O={BUILD / 'tools'}")
    model = ctypes.CDLL(str(BUILD / "tools" / "libmodel.so"))
    model.binding_size.restype = c_size_t
    model.binding_clocks.restype = c_uint64
    model.chip_pins.argtypes = [c_void_p, c_uint, c_int64]
    for function in model.binding_init, model.chip_pins, model.chip_defined, model.chip_visible:
        function.restype = c_bool
    return model


def fetch(function: str, *arguments: object) -> bytes:
    """What one of the library's functions writes to its last argument."""
    buffer = ctypes.create_string_buffer(1 << 12)
    count: int = getattr(library(), function)(*arguments, buffer)
    return buffer.raw[:count]


def rom(code: int) -> tuple[int, ...]:
    """The stand-in shape of an LC75810 ROM code: nine rows, top first, 0x10 leftmost."""
    rows = ctypes.create_string_buffer(GLYPH_ROWS)
    library().font_shape(code, rows)
    return tuple(rows.raw)


class Chip:
    """A chip that has just been given power. With `inh` False, that pin is tied high.

    `others` are the write addresses of other chips on its CE. Their frames and key reads are no
    fault, and are not among its `frames`.
    """

    rom = staticmethod(rom)

    def __init__(self, name: str, inh: bool = True, others: Iterable[int] = ()) -> None:
        self.name = name
        # Address first, and packed least significant bit first
        self.frames: list[bytes] = []
        self.faults: list[str] = []
        self._memory = ctypes.create_string_buffer(library().binding_size())
        self._pins = library().chip_pins
        self._listeners = ON_FRAME(self._on_frame), ON_FAULT(self._on_fault)
        self.handle = ctypes.cast(self._memory, c_void_p)
        if not library().binding_init(self.handle, name.encode(), inh, *self._listeners):
            raise Failure(f"there is no model of a chip named {name}")
        for address in others:
            library().chip_share(self.handle, address)

    def _on_frame(self, _context: int, frame: int, _meaning: bytes) -> None:
        self.frames.append(fetch("binding_frame", c_void_p(frame)))

    def _on_fault(self, _context: int, _kind: int, text: bytes) -> None:
        self.faults.append(text.decode())

    def pins(self, levels: int, ns: int | None = None) -> bool:
        """Returns True when a frame ended or INH moved. Timing is checked if `ns` is given."""
        moved: bool = self._pins(self.handle, levels, NO_TIME if ns is None else ns)
        return moved

    def send(self, frame: bytes) -> None:
        if not frame:
            raise Failure("a frame starts with its address")
        library().binding_send(self.handle, frame, len(frame))

    def scramble(self) -> None:
        """As after a glitch in the power: every latch is random, and undefined."""
        library().chip_scramble(self.handle)

    @property
    def clocks(self) -> int:
        return int(library().binding_clocks(self.handle))

    @property
    def defined(self) -> bool:
        """Whether every latch that shows has been written, and for the present duty."""
        return bool(library().chip_defined(self.handle))

    @property
    def visible(self) -> bool:
        return bool(library().chip_visible(self.handle))

    @property
    def control(self) -> dict[str, int]:
        values = {name: library().chip_setting(self.handle, name.encode()) for name in SETTINGS}
        return {name: value for name, value in values.items() if value >= 0}

    @property
    def ports(self) -> int:
        return int(library().chip_ports(self.handle))

    @property
    def segments(self) -> set[int]:
        """The D or AD numbers latched as 1, but for those of port and key pins."""
        return {number for number, lit in enumerate(fetch("binding_segments", self.handle)) if lit}

    @property
    def dots(self) -> set[tuple[int, int]]:
        """Each (S pin, COM) that is dark on the glass."""
        places = fetch("binding_dots", self.handle)
        return set(zip(places[::2], places[1::2]))

    @property
    def dcram(self) -> bytes:
        """The character codes by address, those whose shape is not known among them."""
        return fetch("binding_dcram", self.handle)

    @property
    def cgram(self) -> list[tuple[int, ...]]:
        rows = fetch("binding_cgram", self.handle)
        return [tuple(rows[at:at + GLYPH_ROWS]) for at in range(0, len(rows), GLYPH_ROWS)]
