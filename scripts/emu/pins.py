# SPDX-License-Identifier: GPL-2.0-only
"""The Pi's GPIO header, as QEMU's trace of register writes shows it, and the chips wired to it."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from .chip import CE, CL, DI, INH, Chip
from .keypad import Keypad

# Of the GPIO block and of SPI0
WRITE = re.compile(rb"addr 0x3f20([04]0[0-9a-f]{2}) value 0x([0-9a-f]+) size 4 ")
FUNCTION_SELECT = (0x00, 0x04, 0x08)
SET, CLEAR = 0x1c, 0x28
PINS_PER_SELECT = 10
OUTPUT, ALT0 = 1, 4
SPI_CONTROL, SPI_FIFO = 0x4000, 0x4004
CPHA, CPOL = 1 << 2, 1 << 3
MOSI, SCLK = 1 << 10, 1 << 11


@dataclass
class Wiring:
    chip: Chip
    # The chip's pin for each GPIO
    pins: dict[int, int]
    tied_high: int
    levels: int = -1


class Header:
    """A pin that nothing drives reads low, as GPIO 9 to 27 are pulled down.

    QEMU's SPI0 has no pins. They are worked out from its mode and from the bytes that it is given.
    """

    def __init__(self) -> None:
        self.wirings: list[Wiring] = []
        self.watchers: list[Callable[[Chip], None]] = []
        # On the DO pin that scripts/guest/kernel/keywire.c gives the guest
        self.keypad: Keypad | None = None
        # Writes that set or clear pins, whether or not one moved
        self.writes = 0
        self.levels = 0
        # Each (GPIO, level) that the GPIOs in `logged` move to
        self.logged: tuple[int, ...] = ()
        self.edges: list[tuple[int, bool]] = []
        self._latch = 0
        self._outputs = 0
        self._alt0 = 0
        self._spi = 0
        self._mode = 0
        # Of each byte that SPI0 has sent
        self.spi_modes: list[int] = []
        self._rest = b""

    def attach(self, name: str, ce: int = 25, cl: int = 11, di: int = 10,
               inh: int | None = 24, others: Iterable[int] = ()) -> Chip:
        pins = {ce: CE, cl: CL, di: DI} | ({} if inh is None else {inh: INH})
        wiring = Wiring(Chip(name, inh is not None, others), pins, INH if inh is None else 0)
        self.wirings.append(wiring)
        self._drive(wiring)
        return wiring.chip

    def high(self, gpio: int) -> bool:
        return bool(self.levels >> gpio & 1)

    def answer(self, question: bytes) -> bytes:
        """With no keypad, DO is pulled up."""
        return bytes([self.keypad.answer(question) if self.keypad else question == b"?"])

    def feed(self, trace: bytes) -> None:
        lines, _, self._rest = (self._rest + trace).rpartition(b"\n")
        for register, value in WRITE.findall(lines):
            self._write(int(register, 16), int(value, 16))

    def _write(self, register: int, value: int) -> None:
        if register in (SET, CLEAR):
            self._latch = self._latch | value if register == SET else self._latch & ~value
            self.writes += 1
        elif register in FUNCTION_SELECT:
            for field in range(PINS_PER_SELECT):
                bit = 1 << (FUNCTION_SELECT.index(register) * PINS_PER_SELECT + field)
                function = value >> 3 * field & 7
                self._outputs = self._outputs & ~bit | bit * (function == OUTPUT)
                self._alt0 = self._alt0 & ~bit | bit * (function == ALT0)
        elif register == SPI_CONTROL:
            self._mode = value & (CPOL | CPHA)
            self._spi = self._spi & MOSI | SCLK * bool(value & CPOL)
        elif register == SPI_FIFO:
            self._shift(value)
        self._settle()

    def _shift(self, byte: int) -> None:
        self.spi_modes.append(self._mode >> 2)
        rest = self._spi & SCLK
        before = rest ^ SCLK * bool(self._mode & CPHA)
        for bit in range(7, -1, -1):
            for clock in before, before ^ SCLK:
                self._spi = clock | MOSI * (byte >> bit & 1)
                self._settle()
        self._spi = self._spi & MOSI | rest

    def _settle(self) -> None:
        moved = self.levels ^ (self._latch & self._outputs | self._spi & self._alt0)
        if not moved:
            return
        self.levels ^= moved
        self.edges += [(gpio, self.high(gpio)) for gpio in self.logged if moved >> gpio & 1]
        for wiring in self.wirings:
            self._drive(wiring)

    def _drive(self, wiring: Wiring) -> None:
        levels = wiring.tied_high
        for gpio, pin in wiring.pins.items():
            if self.levels >> gpio & 1:
                levels |= pin
        if levels != wiring.levels:
            wiring.levels = levels
            if self.keypad and self.keypad.chip is wiring.chip:
                self.keypad.pins(levels)
            if wiring.chip.pins(levels):
                for watcher in self.watchers:
                    watcher(wiring.chip)
