# SPDX-License-Identifier: GPL-2.0-only
"""Runs of `lc758xx map` on plain files for sysfs, and the glass that an overlay describes."""

import contextlib
import functools
import shutil
import signal
import struct
import subprocess
import tempfile
from pathlib import Path

import tool_support as tool
from emu import modules
from shapes import numbers
from tool_user import Panel, answer

HEADER = "lc758xx-map 1\nchip lc75823\nduty 1/3\n"


def ship(root, faceplates=False):
    """Installs the project's overlays, or none: the command would find those that are built."""
    overlays = root / "usr/share/lc758xx/overlays"
    overlays.mkdir(parents=True)
    for overlay in modules.overlays().values() if faceplates else []:
        shutil.copy(overlay, overlays)


def display(root, chip, duty, more="", faceplates=False, **files):
    ship(root, faceplates)
    return tool.display(root, chip, duty, more, **files)


def plug_in(root, panel, more="", faceplates=False):
    """A display with pins enough for the panel. A chip with keys has fewer by default."""
    rows = {("lc75854", 164): 4, ("lc75883", 171): 4, ("lc75853", 126): 4}.get(
        (panel.chip, panel.last), 6)
    return display(root, panel.chip, panel.duty, f"onnn,key-rows = <{rows}>; {more}", faceplates)


def finished_map(root, header=HEADER, last=156):
    (root / "glass.map").write_text(
        header + "D1 1a\n" + "".join(f"D{number} nothing\n" for number in range(2, last + 1)))


def type_in(root, *answers, status=tool.UNFINISHED, options=()):
    return tool.run("map", "--root", root, *options, cwd=root, status=status,
                    stdin="".join(f"{text}\n" for text in answers))


def entries(root):
    return [line for line in (root / "glass.map").read_text().splitlines() if line[0] == "D"]


def lit(root):
    return numbers((root / "sys/class/lc758xx/lcd0/segments").read_text())


def converse(root, panel, meddle=None, status=tool.OK, build="sanitized", **env):
    """Returns each (screen, answer), and last (screen, None).

    `meddle(turn, screen, answer)` gives what is typed instead, or None to press Ctrl-C.
    """
    turns = []
    with subprocess.Popen([tool.program(build), "map", "--root", root], cwd=root, bufsize=0,
                          env=tool.ENV | env, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT) as process:
        while (screen := tool.read_until(process, "> ")).endswith("> "):
            assert "Not taken" not in screen and len(turns) < 2000, screen
            text = answer(screen, panel.dark(lit(root)))
            if meddle and (text := meddle(len(turns), screen, text)) is None:
                process.send_signal(signal.SIGINT)
                break
            turns.append((screen, text))
            process.stdin.write(f"{text}\n".encode())
        assert process.wait(60) == status, screen
    return [*turns, (screen, None)]


def cells(path):
    data = path.read_bytes() if path.exists() else b""
    return struct.unpack(f">{len(data) // 4}I", data)


def compiled(root):
    """The display's node in the overlay."""
    shutil.rmtree(root / "overlay", ignore_errors=True)
    tree = tool.unpack_source((root / "glass-overlay.dts").read_text(), root / "overlay")
    node, = (path.parent for path in tree.glob("fragment@*/__overlay__/lcd*/compatible"))
    return node


def runs(path):
    ends = cells(path)
    return [n for first, last in zip(ends[::2], ends[1::2])
            for n in range(first, last + (1 if last >= first else -1), 1 if last >= first else -1)]


def panel_of(node, chip):
    panel = Panel(chip)
    panel.duty, = cells(node / "onnn,duty") or [panel.duty]
    for line in node.glob("line@*"):
        number = cells(line / "reg")[0] + 1
        for digit in line.glob("digit@*"):
            panel.digit(number, cells(digit / "reg")[0] + 1, cells(digit / "segments"),
                        *cells(digit / "onnn,point") or [0], *cells(digit / "onnn,colon"))
            panel.pieces(number, cells(digit / "reg")[0] + 1, cells(digit / "onnn,pieces"),
                         cells(digit / "onnn,centre"))
        panel.grid(number, runs(line / "onnn,columns"), runs(line / "onnn,rows"))
        pixels, (width,) = cells(line / "onnn,pixels"), cells(line / "onnn,width") or [1]
        panel.matrix(number, [pixels[n:n + width] for n in range(0, len(pixels), width)])
    for led in node.glob("leds/led*"):
        name, segments = (led / "function").read_text()[:-1], cells(led / "segments")
        if (led / "onnn,bar").exists():
            panel.bar(name, segments)
        else:
            panel.icons({name: segments})
    return panel


def described(root, chip):
    return panel_of(compiled(root), chip).wires


@contextlib.contextmanager
def overlay_node(name, chip):
    with tempfile.TemporaryDirectory() as directory:
        tool.unpack(modules.overlays()[name].read_bytes(), Path(directory))
        node, = (path.parent for path in Path(directory).rglob("compatible")
                 if f"onnn,{chip}" in path.read_text())
        yield node


@functools.cache
def faceplate(name, chip):
    """The glass of one of the project's overlays, on a chip that has all its S pins for it"""
    with overlay_node(name, chip) as node:
        panel = panel_of(node, chip)
    if max(panel.wires) > panel.last:
        panel.last += 2 * panel.duty
    return panel


def map_panel(root, panel, more="", faceplates=False, **options):
    """Maps it on a new display, sees that the overlay is right, and returns the answers."""
    plug_in(root, panel, more, faceplates)
    turns = converse(root, panel, **options)
    assert described(root, panel.chip) == panel.wires
    return [text for _, text in turns[:-1]]
