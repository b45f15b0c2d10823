# SPDX-License-Identifier: GPL-2.0-only
"""A chip's key matrix, and its DO pin."""

from .chip import CE, CL, DI, Chip

READ_ADDRESS = 0x43
ROWS, COLUMNS = 6, 5
# The guest ticks every 4 ms.
SCAN_TICKS = 4


class Keypad:
    """`pressed` holds KD numbers. Rows whose pins drive the glass are not scanned."""

    def __init__(self, chip: Chip) -> None:
        self.chip = chip
        self.pressed: set[int] = set()
        self._levels = self._address = self._ticks = 0
        # Bit n is KDn, and SA comes last. Not 0 while the chip asks for a read.
        self._bits = self._shifting = 0

    @property
    def _reading(self) -> bool:
        return bool(self._levels & CE) and self._address == READ_ADDRESS

    def pins(self, levels: int) -> None:
        rose, fell = levels & ~self._levels, self._levels & ~levels
        if fell & CE and self._reading:
            self._bits = self._ticks = 0
        self._levels = levels
        if rose & CL and not levels & CE:
            self._address = self._address >> 1 | bool(levels & DI) << 7
        self._shifting = self._bits if rose & CE else self._shifting >> bool(fell & CL)

    def answer(self, question: bytes) -> bool:
        """To "?", DO's level. To a tick, whether DO fell."""
        if question == b"?":
            return bool(self._shifting & 1) if self._reading else not self._bits

        self._ticks += 1
        if self._bits or self._ticks < SCAN_TICKS or self._levels & CE or not self.chip.defined:
            return False
        control = self.chip.control
        first = (ROWS - control.get("key_rows", ROWS)) * COLUMNS + 1
        if keys := sum(1 << kd for kd in self.pressed if kd >= first):
            self._bits = keys | bool(control["bu"]) << 31
        return bool(keys)
