# SPDX-License-Identifier: GPL-2.0-only
"""`lc758xx map` on terminals of several sizes, and in the C locale."""

import contextlib
import os
import shutil
import subprocess
import termios

import pytest

import tool_support as tool
from emu import modules
from tool_mapping import converse, described, entries, lit, plug_in, type_in
from tool_user import Panel, answer, car_radio


@contextlib.contextmanager
def terminal(root, columns):
    """Yields a function that types, and returns what is printed up to the next prompt."""
    master, slave = os.openpty()
    termios.tcsetwinsize(slave, (24, columns))
    modes = termios.tcgetattr(slave)

    def keys(text):
        os.write(master, text.encode())
        seen = b""
        while not seen.endswith((b"> ", b"--install.\r\n", b"go on.\r\n")):
            seen += os.read(master, 1 << 16)
        return seen.decode().replace("\r\n", "\n")

    with subprocess.Popen([tool.program(), "map", "--root", root], cwd=root, env=tool.ENV,
                          stdin=slave, stdout=slave, stderr=slave) as process:
        os.close(slave)
        try:
            yield keys
            assert process.wait(60) in (tool.OK, tool.UNFINISHED)
            assert termios.tcgetattr(master) == modes
        finally:
            os.close(master)


def large_glass():
    panel = Panel("lc75848")
    panel.grid(1, range(1, 46), range(1, 9))
    for line in range(3):
        for digit in range(13):
            first = 361 + 7 * (13 * line + digit)
            panel.digit(line + 2, digit + 1, range(first, first + 7))
    panel.bar("a bar with a long name", range(641, 691))
    panel.icons({f"an icon with a long name, {n}": [700 + n] for n in range(24)})
    return panel


@pytest.mark.parametrize("columns", [80, 45])
def test_everything_fits_and_the_key_is_in_sight(tmp_path, columns):
    panel = large_glass()
    plug_in(tmp_path, panel)
    with terminal(tmp_path, columns) as keys:
        output = keys("")
        assert "+vol 3" in output and len(output.splitlines()) <= 24
        while output.endswith("> "):
            screen = "\n".join(output.splitlines()[-24:])
            assert "what is lit?" not in screen[-20:] or screen.count("\n   ───") >= 2, screen
            # A picture's top must be on the screen for this to work.
            output += keys(answer(screen, panel.dark(lit(tmp_path))) + "\n")
    typed = [line.split("> ")[0] for line in output.splitlines()]
    assert not [line for line in typed if len(line) > columns]
    assert described(tmp_path, panel.chip) == panel.wires


def test_keys_leave_no_litter(tmp_path):
    plug_in(tmp_path, car_radio())
    with terminal(tmp_path, 80) as keys:
        keys("")
        assert keys("\033[A1\033[3~\033OPa\n").startswith("1a\n")
        assert keys("=xy\025=aé\177b\n").startswith("=xy\b \b\b \b\b \b=aé\b \bb\n")
        assert "to go on" in keys("\004")
    assert entries(tmp_path) == ["D1 1/1a", "D2 =ab"]


@pytest.mark.parametrize("locale", [
    {"LC_ALL": "C"}, {"LC_ALL": "", "LC_CTYPE": "", "LANG": "POSIX"},
    {"LC_ALL": "de_DE.ISO-8859-1"}])
def test_ascii_where_the_locale_has_no_more(tmp_path, monkeypatch, locale):
    plug_in(tmp_path, car_radio())
    shutil.copy(modules.overlays()["lc75823"], tmp_path / "usr/share/lc758xx/overlays")
    monkeypatch.setattr(tool, "ENV", tool.ENV | locale)
    screen = type_in(tmp_path, "n", "=é", "+v 2", "@1,1", "x", "y", "y", status=tool.OK)
    assert screen.isascii() and "   ---g---      -g1- -g2-" in screen
    assert "|   | | |   |  \\ /  |  /| |   |" in screen and "| * ?  _8 v" in screen


def test_a_pipe_gets_the_key_once_and_the_width_of_columns(tmp_path):
    plug_in(tmp_path, car_radio())
    output = "".join(screen + "\n" for screen, _ in converse(tmp_path, car_radio(), COLUMNS="45"))
    assert output.count("─g1─") == 1 and max(map(len, output.splitlines())) <= 45
