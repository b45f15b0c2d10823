# SPDX-License-Identifier: GPL-2.0-only
"""Usage: bench [SECONDS]. What the driver costs, beside the floor and a baseline, as Markdown.

Clocks and pin writes are counted outside the guest. Times are the guest's, whose clock advances
1 ns for each instruction. SECONDS is how long the ticking clock runs, by default an hour.
"""

import re
import sys
from dataclasses import dataclass

from . import host, kernels, modules
from .bench_clock import clock_row
from .bench_latency import search
from .bench_player import player_rows
from .pi import Pi

LCD = "/sys/class/lc758xx/lcd0"
TRACING = "/sys/kernel/debug/tracing"
CLOCK_US = 2
WHOLE_CLOCKS = 872
LONG = 3600


@dataclass(frozen=True)
class Cost:
    clocks: int
    writes: int
    frames: list[bytes]
    us: float
    cpu_us: float

    @property
    def least_writes(self) -> int:
        """Two for each clock and for each frame's CE, and one wherever DI changes."""
        bits = "".join(f"{byte:08b}"[::-1] for frame in self.frames for byte in frame)
        return 2 * len(bits) + 2 * len(self.frames) + len(re.findall("0(?=1)|1(?=0)", bits))


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


class Bench:
    """A booted display."""

    def __init__(self, pi: Pi, name: str) -> None:
        self.pi, self.name = pi, name[:7].upper()
        self.chip = pi.attach(name[:7])
        bus, device = ("spi", "spi0.0") if name.endswith("-spi") else ("platform", "lcd@19")
        pi.batch()
        pi.sh(f"echo 0 >{TRACING}/options/hash-ptr; echo 0 >/sys/bus/{bus}/drivers_autoprobe; "
              "insmod /lc758xx.ko")
        self.memory = self.trace(
            f"echo {device} >/sys/bus/{bus}/drivers/lc758xx/bind; cd {LCD}; echo none >segments",
            "kmem/kmalloc", "kmem/kfree")

    def cost(self, command: str) -> Cost:
        """Of a command whose last line is its time and its CPU time."""
        clocks, writes = self.chip.clocks, self.pi.header.writes
        self.chip.frames.clear()
        ns, cpu_ns = self.pi.sh(command, timeout=LONG).split()[-2:]
        if self.chip.faults:
            raise host.Failure(f"{command}: {self.chip.faults[0]}")
        return Cost(self.chip.clocks - clocks, self.pi.header.writes - writes,
                    list(self.chip.frames), int(ns) / 1000, int(cpu_ns) / 1000)

    def trace(self, command: str, *events: str) -> str:
        def switch(on: int) -> str:
            return "; ".join(f"echo {on} >{TRACING}/events/{event}/enable" for event in events)

        return self.pi.sh(f"echo >{TRACING}/trace; {switch(1)}; {command}; {switch(0)}; "
                          f"grep -E 'lc758xx|kfree' {TRACING}/trace; true")

    def memory_row(self) -> None:
        held: dict[str, tuple[int, int]] = {}
        for event, rest in re.findall(r" (kmalloc|kfree): (.*)", self.memory):
            pointer = rest.split("ptr=")[1].split()[0]
            held.pop(pointer, None)
            if event == "kmalloc" and (size := re.search(r"req=(\d+) bytes_alloc=(\d+)", rest)):
                held[pointer] = int(size[1]), int(size[2])
        asked, given = map(sum, zip(*held.values()))
        updates = self.trace("timed text 1 2 3 >/dev/null", "kmem/kmalloc").count("kmalloc:")
        row(f"Memory, {self.name}", f"{asked} B ({given} B of slab); {updates} allocations in "
            "3 updates", "", "")

    def small_rows(self, contrast: int, character: int) -> None:
        self.pi.sh("echo ABCDEFGH >text")
        for work, command, floor in [("Contrast", "timed contrast 3", contrast),
                                     ("One character", "timed text AXCDEFGH", character)]:
            cost = self.cost(command)
            row(f"{work}, {self.name}", f"{cost.clocks} clocks, {cost.us:.0f} µs",
                f"{floor} clocks, {floor * CLOCK_US} µs", "a whole picture")

    def rest_rows(self) -> None:
        self.pi.sh("echo ABCDEFGH >text")
        row("The same text again", f"{self.cost('timed text ABCDEFGH').clocks} clocks", 0,
            "a whole picture")
        clocks = self.chip.clocks
        wakes = self.trace("sleep 60", "workqueue/workqueue_execute_start").count("lc758xx")
        row("A minute at rest", f"{self.chip.clocks - clocks} clocks, {wakes} wake-ups", 0, 0)

    def layout_row(self, size: int) -> None:
        """The text is one letter over and over, so that a step lays it out and sends nothing."""
        self.pi.sh(f"echo 0 >scroll_step_ms; echo {'W' * size} >text")
        trace = self.trace("echo 20 >scroll_step_ms; sleep 1; echo 0 >scroll_step_ms",
                           "workqueue/workqueue_execute_start", "workqueue/workqueue_execute_end")
        times = [float(time) for time in re.findall(r" ([\d.]+): .*lc758xx_line_step", trace)]
        steps = [end - start for start, end in zip(times[::2], times[1::2])]
        row(f"Layout of a scroll step, {size} bytes", f"{1e6 * sum(steps) / len(steps):.0f} µs",
            "", "")

    def burst_row(self, work: str, file: str, values: str, shows: set[int]) -> None:
        cost = self.cost(f"timed {file} {values}; sleep 0.1")
        last = "shown" if self.chip.segments == shows else "LOST"
        row(f"1000 {work} changes, {self.name}",
            f"{cost.clocks} clocks in {cost.us / 1000:.0f} ms, the last {last}",
            f"{8 * len(cost.frames[0])} clocks", "1000 pictures")

    def bus_rows(self, bus: str) -> None:
        self.pi.sh("echo all >segments")
        whole = self.cost("timed text 'Sixteen letters.'")
        row(f"CPU for a whole picture on {bus}, {self.name}",
            f"{whole.cpu_us:.0f} µs, for {whole.clocks} clocks", "", "")

    def picture_rows(self, seconds: int) -> None:
        self.pi.sh("echo all >segments")
        whole = self.cost("timed text 'Sixteen letters.'")
        self.pi.sh("echo 09:59:59 >text")
        clock = self.cost(f"timed text clock {seconds}")
        self.pi.sh("cd /; rmmod lc758xx")
        frames = " ".join(frame.hex() for frame in whole.frames)
        base, base_clock = (self.cost(f"baseline {count} {frames}") for count in (1, seconds))
        if base.frames != whole.frames:
            raise host.Failure("the baseline did not send its frames")

        floor = WHOLE_CLOCKS * CLOCK_US
        row(f"A whole picture, {self.name}",
            f"{whole.clocks} clocks, {whole.us:.0f} µs ({whole.us / floor:.2f} × the floor)",
            f"{WHOLE_CLOCKS} clocks, {floor} µs", f"{base.clocks} clocks, {base.us:.0f} µs")
        row("Pin writes for that", whole.writes, whole.least_writes, base.writes)
        row(f"HH:MM:SS for {seconds} s: clocks",
            f"{clock.clocks} ({base_clock.clocks / clock.clocks:.1f} × fewer)",
            f"{seconds * 136} at a frame a second", base_clock.clocks)
        for what, ours, theirs in [("time", clock.us, base_clock.us),
                                   ("CPU", clock.cpu_us, base_clock.cpu_us)]:
            row(f"The same: {what}", f"{ours / 1000:.0f} ms ({theirs / ours:.1f} × less)",
                f"{clock.clocks * CLOCK_US / 1000:.0f} ms of clocks", f"{theirs / 1000:.0f} ms")


def boot(name: str) -> Pi:
    return Pi(kernels.stock(), [modules.overlays()[name]],
              [modules.program("timed"), modules.program("baseline"), modules.command()],
              icount=0)


def bench() -> int:
    seconds = int(sys.argv[1]) if sys.argv[1:] else LONG
    row("Work", "Driver", "Floor", "Baseline")
    row(*["---"] * 4)
    with boot("lc75848") as pi:
        lcd = Bench(pi, "lc75848")
        lcd.rest_rows()
        lcd.small_rows(32, 136)
        lcd.layout_row(100)
        lcd.layout_row(1000)
        lcd.memory_row()
        lcd.bus_rows("GPIO")
        row(*clock_row(pi, seconds))
        lcd.picture_rows(seconds)
    with boot("lc75848-spi") as pi:
        Bench(pi, "lc75848-spi").bus_rows("SPI")
    for name, contrast, character in [("lc75878", 24, 136), ("lc75810", 24, 32),
                                      ("lc75847", 136, 136)]:
        with boot(name) as pi:
            lcd = Bench(pi, name)
            lcd.small_rows(contrast, character)
            lcd.memory_row()
    tries = min(seconds, 100)
    rest, worst = search(tries)
    row(f"Interrupts off, worst of {tries} hostile texts, LC75878", f"under {worst:.0f} µs",
        f"under {rest:.0f} µs with no text", "")
    with boot("lc75854") as pi:
        Bench(pi, "lc75854").memory_row()
    with boot("lc75823") as pi:
        lcd = Bench(pi, "lc75823")
        lcd.burst_row("LED", "/sys/class/leds/lcd0::st/brightness", "0 1 " * 500, {1})
        lcd.burst_row("`message`", "linedisp.1/message", "8 1 " * 500,
                      {1, 31, 61})
        lcd.memory_row()
    for cells in player_rows(seconds):
        row(*cells)
    return 0


if __name__ == "__main__":
    host.main(bench)
