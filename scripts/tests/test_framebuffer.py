# SPDX-License-Identifier: GPL-2.0-only
"""A line of dots as /dev/fbN."""

import errno

import pytest

from rig import Display

MATRIX = Display("lc75848", "matrix", "line@0 { onnn,framebuffer; };")
CELLS = Display("lc75810", more="onnn,framebuffer;")
# The display, its width and height, and the COM of its top row
LINES = pytest.mark.parametrize("display, width, height, top",
                                [(MATRIX, 95, 8, 1), (CELLS, 80, 7, 2)], ids=str)


def bitmap(dots, width, height):
    rows = [sum(1 << x for x, y in dots if y == row) for row in range(height)]
    return b"".join(row.to_bytes((width + 7) // 8, "little") for row in rows).hex()


def fbmap(lcd, *steps):
    return lcd.sh(f"fbmap /dev/$(ls device/graphics) {' '.join(steps)}").splitlines()


@LINES
@pytest.mark.parametrize("how", "+=", ids=["write", "mmap"])
def test_drawing_takes_the_line_from_its_text(bind, display, width, height, top, how):
    lcd = bind(display)
    lcd.write(text="Text")
    dots = {(x, y) for x in range(width) for y in range(height) if (x * x + y) % 7 < 2}
    said = fbmap(lcd, how + bitmap(dots, width, height), "'sleep 0.2'")
    assert said[0] == f"lc758xx {width}x{height}x1 {(width + 7) // 8}"
    assert lcd.chip.dots == {(x + 1, y + top) for x, y in dots}
    assert lcd.read("text") == ""

    lcd.chip.frames.clear()
    fbmap(lcd, how + bitmap(dots ^ {(41, 3)}, width, height), "'sleep 5'")
    assert lcd.chip.dots == {(x + 1, y + top) for x, y in dots ^ {(41, 3)}}
    assert 1 <= len(lcd.frames) <= (1 if display is MATRIX else 2)


@pytest.mark.parametrize("display", [MATRIX, CELLS], ids=str)
def test_unbind_while_open_and_mapped(bind, display):
    lcd = bind(display)
    said = fbmap(lcd, "=01", f"'{lcd.unbind_command}'", "=ff", "'sleep 6'", "+ff", "=0f")
    assert said[1:] == [str(errno.ENODEV)]
    assert not lcd.chip.visible


def test_unbind_after_a_mapping_that_was_only_read(bind):
    lcd = bind(MATRIX)
    assert fbmap(lcd, "+5a", "'?'")[1:] == ["0", "5a"]
    lcd.sh(lcd.unbind_command)
    assert not lcd.pi.warnings()


@pytest.mark.parametrize("system", ["stock"], indirect=True)
@pytest.mark.parametrize("display", [MATRIX, CELLS], ids=str)
def test_the_console_is_left_alone(bind, pi, display):
    """The module has no user but its displays, so rmmod would work."""
    before = pi.sh("cat /sys/module/lc758xx/refcnt")
    lcd = bind(display)
    assert lcd.sh("ls device/graphics") == "fb0\n"
    assert pi.sh("chvt 2 && cat /sys/class/tty/tty0/active && chvt 1") == "tty2\n"
    assert pi.sh("cat /sys/module/lc758xx/refcnt") == before == "0\n"
