# SPDX-License-Identifier: GPL-2.0-only
"""Boot an emulated Pi with one of the overlays, and draw its glass from the pin traffic alone."""

import os
import re
import shutil
import sys
import termios
import time
import tty
from collections.abc import Callable

from . import glass, host, kernels, modules
from .chip import Chip
from .pi import Pi

DOTS = ["echo 'Hello, Pi! 21°C' > text"]
DIGITS = ["echo '12:34 21°C' > text"]
SCRIPTS = {
    **{f"lc7571{n}": [*DOTS, "echo 120 > brightness"] for n in range(3)},
    "lc75808": ["echo 'Hello!' > text"],
    "lc75808-kenwood": ["echo 'Hello! 21°C' > text; echo 3 > text1"],
    "lc75810": DOTS,
    "lc75823": ["echo marks > align", "echo 'FM 98.5' > text; echo 3 > text1",
                "echo 1 > /sys/class/leds/lcd0::st/brightness"],
    "lc75824-clarion": ["echo 'TRACK 12' > text; echo > text1",
                        "echo EQ > /sys/class/lc758xx/spectrum/text"],
    "lc75826-sony": ["echo marks > align", "echo '98.5' > text; echo FM1 > text1"],
    "lc75848": DOTS,
    "lc75853-toyota": ["echo '   87.9' > text; echo ' 1' > text1",
                       "for icon in fm band-1 ch; do "
                       "echo 1 > /sys/class/leds/lcd0::$icon/brightness; done"],
    "lc75878": ["echo 'Hello! 21°C' > text"],
    "lc75883-honda": ["echo 'FM1  98.5' > text; echo 12:34 > text1"],
    "lc75883-kenwood": ["echo marks > align", "echo 'CD 3:45' > text; echo 3 > text1"],
}
PROMPT = "pi# "
REDRAW_SECONDS = 0.05
# The guest says this when its shell ends. Ctrl-] ends it from here.
GOODBYE, ESCAPE = "\x1f", b"\x1d"


def write(text: str) -> None:
    print(text, end="", flush=True)


def play(pi: Pi, commands: list[str], picture: Callable[[], str]) -> None:
    for command in commands:
        print(f"{PROMPT}{command}")
        pi.sh(command)
    pi.sh("sleep 0.1")
    print(picture(), flush=True)


def converse(pi: Pi, picture: Callable[[], str], height: int) -> None:
    """Pass keys to the guest and its output back, below a glass that is kept up to date."""
    keyboard, drawn = sys.stdin.fileno(), 0.0
    while GOODBYE not in pi.output:
        if pi.pump(REDRAW_SECONDS, keyboard):
            keys = os.read(keyboard, 1024)
            if not keys or ESCAPE in keys:
                return
            pi.send(keys)
        text, goodbye, _ = pi.output.partition(GOODBYE)
        pi.output = goodbye
        write(text)
        if time.monotonic() > drawn + REDRAW_SECONDS:
            rows = "".join(f"\033[{n + 1}H{row}\033[K"
                           for n, row in enumerate(picture().splitlines()[:height]))
            write(f"\0337\033[?7l{rows}\033[?7h\0338")
            drawn = time.monotonic()


def shell(pi: Pi, picture: Callable[[], str]) -> None:
    columns, rows = shutil.get_terminal_size()
    height = min(len(picture().splitlines()), max(rows - 6, 1))
    settings = termios.tcgetattr(sys.stdin)
    write("\n" * rows + f"\033[{height + 2};{rows}r\033[{height + 2}H"
          "This is the Pi's shell, in the display's directory. Try ls, echo to text,\n"
          "lc758xx list or show, or cd /tmp; lc758xx map. To leave, type exit.\n")
    pi.send(f"stty echo onlcr cols {columns} rows {rows - height - 1}; "
            f"PS1='{PROMPT}' sh; printf '\\037'\n")
    try:
        tty.setraw(sys.stdin)
        converse(pi, picture, height)
    finally:
        termios.tcsetattr(sys.stdin, termios.TCSAFLUSH, settings)
        write(f"\033[r\033[{rows}H\n")


def attach(pi: Pi) -> list[tuple[str, Chip]]:
    """Each node of the overlay that is a chip, the main one first, and a model on its pins."""
    def get(*arguments: str) -> list[str]:
        return host.run("fdtget", pi.dtb, *arguments).split()

    wires, = get("/__symbols__", "lcd_wires")
    if get(wires, "compatible") != ["onnn,ccb"]:
        return [(wires, pi.attach(get(wires, "compatible")[0].split(",")[1], inh=(
            24 if {"inh-gpios", "reset-gpios"} & set(get("-p", wires)) else None)))]
    nodes = {f"{wires}/{name}": int(name.split("@")[1], 16) for name in sorted(get("-l", wires))}
    return [(node, pi.attach(get(node, "compatible")[0].split(",")[1], inh=None,
                             others=set(nodes.values()) - {address}))
            for node, address in nodes.items()]


def demo() -> int:
    name, overlays = sys.argv[1].lower(), modules.overlays()
    if name not in overlays:
        raise host.Failure(f"CHIP={name} is not one of {' '.join(overlays)}")

    files = {f"/usr/local/share/lc758xx/overlays/{path.name}": path for path in overlays.values()}
    with Pi(kernels.stock(), [overlays[name]], [modules.command()], files) as pi:
        glasses = attach(pi)
        chip = glasses[0][1]

        def picture() -> str:
            state = chip.control
            level = f", VLCD0 at {state['level']}%" if "level" in state else ""
            drive = (f"1/{state['duty']} duty{level}" if "duty" in state else
                     f"{state['grids']} grids, intensity {state['intensity']}")
            sent = len(pi.header.spi_modes)
            source = f"SPI0's {sent} bytes and the other pins" if sent else "the pins"
            return ("".join(glass.draw(pi.dtb, *one) for one in glasses).rstrip() +
                    f"\nFrom {source}: {chip.clocks} clocks, {drive}")

        print(f"{PROMPT}uname -sr\n{pi.sh('uname -sr')}", end="")
        play(pi, ["insmod lc758xx.ko", "cd /sys/class/lc758xx/lcd0"], picture)
        contrast = [] if pi.call("test -e contrast")[0] else ["echo 5 > contrast"]
        play(pi, SCRIPTS.get(re.sub("-spi$", "", name), DIGITS) + contrast, picture)

        problems = [fault for _, one in glasses for fault in one.faults] + pi.warnings()
        if problems or not chip.dots:
            raise host.Failure("\n".join(problems) or "the glass is blank")
        if sys.stdin.isatty() and sys.stdout.isatty():
            shell(pi, picture)
    return 0


if __name__ == "__main__":
    host.main(demo)
