# SPDX-License-Identifier: GPL-2.0-only
"""The LC75810's glass, dot by dot."""

import pytest

from rig import Display
from shapes import FONT, ONE_BUS, ONE_KERNEL, STANDARD, in_order, strip

WIDTHS = {5: STANDARD["lc75810"], 6: Display("lc75810", more="onnn,font-width = <6>;")}
CUSTOM = Display("lc75810", more="onnn,custom-rom; onnn,digits = <4>;", inh=False)
TALL = Display("lc75810", more="onnn,duty = <9>;")
GLYPHS = {chr(0xe000 + n): (n + 1, 0, 0, 0, 0, 0, 0x11, 0x0a, 0x04) for n in range(16)}
LONG = "Thé quick brown fox \ue000 jumps at 20°~ \\o/"
SHAPES = pytest.mark.parametrize("width", WIDTHS)
DUTIES = pytest.mark.parametrize("duty", [8, 9, 10])


class Glass:
    """What the chip should draw. At 5 dots the sixth of a character falls in the glass's gap."""

    def __init__(self, lcd, width=5, duty=8):
        self.lcd, self.width, self.height = lcd, width, duty - 1
        self.pins = min(88 - duty, 80 // width * width)
        self.digits = self.pins // width
        lcd.write(*((f"glyphs/{n}", " ".join(f"{row:x}" for row in rows))
                    for n, rows in enumerate(GLYPHS.values())), duty=duty)

    def shape(self, character):
        own = GLYPHS.get(character) or (FONT[character] if character in "é°~\\" else None)
        return (own or self.lcd.chip.rom(ord(character)))[:self.height]

    def dots(self, text, left=0, top=0):
        placed = {(x // 6 * self.width + x % 6 + 1, y + 2)
                  for x, y in strip(map(self.shape, text), left, top)
                  if x >= 0 and x % 6 < self.width and 0 <= y < self.height}
        return {(pin, com) for pin, com in placed if pin <= self.digits * self.width}

    def seen(self, film):
        """Without the part of a digit that a higher duty leaves."""
        return [{dot for dot in dots if dot[0] <= self.digits * self.width} for dots in film]


def test_clocks(bind):
    lcd = bind(WIDTHS[5])
    assert lcd.clocks("echo ABCDEFGHIJKLMNOP >text") == 152
    assert lcd.clocks("echo ABCDEFG-IJKLMNOP >text") == 32
    assert lcd.chip.dcram[:16] == b"ABCDEFG-IJKLMNOP"


@SHAPES
@DUTIES
def test_smooth_scroll_round_the_ring(bind, width, duty):
    glass = Glass(lcd := bind(WIDTHS[width]), width, duty)
    lcd.write(text=LONG, smooth_scroll=1)
    steps = len(LONG) + 3
    film = glass.seen(lcd.scroll(steps))
    assert film == [glass.dots(f"{LONG}   {LONG}", left=-dots) for dots in range(6 * steps + 1)]

    moves = [frame for frame in lcd.chip.frames if frame[-1] == 0x20]
    assert (len(moves), set(map(len, moves))) == (6 * steps, {5})
    assert len(lcd.chip.frames) - len(moves) <= steps + 5


@SHAPES
@DUTIES
def test_rows_roll(bind, width, duty):
    glass = Glass(lcd := bind(WIDTHS[width]), width, duty)
    rows = ["One \ue001", "Two é", "Three \ue002°"]
    lcd.write(text="\n".join(rows), smooth_scroll=1)
    assert glass.seen(lcd.scroll(17)) == [
        glass.dots(row, top=-dots) | glass.dots(below, top=duty - dots)
        for row, below in zip(rows, rows[1:] + rows) for dots in range(duty)
    ] + [glass.dots(rows[0])]


@SHAPES
def test_reverse_costs_what_forward_does(bind, width):
    glass = Glass(lcd := bind(WIDTHS[width]), width)
    lcd.write(text=LONG, smooth_scroll=1, scroll_direction="reverse")
    steps = len(LONG) + 3
    assert glass.seen(lcd.scroll(steps)) == [
        glass.dots(f"{LONG}   {LONG}", left=-dots) for dots in range(6 * steps, -1, -1)]

    moves = [frame for frame in lcd.chip.frames if frame[-1] == 0x20]
    assert (len(moves), set(map(len, moves))) == (6 * steps, {5})
    assert len(lcd.chip.frames) - len(moves) <= steps + 5


@DUTIES
def test_rows_roll_down(bind, duty):
    glass = Glass(lcd := bind(WIDTHS[5]), duty=duty)
    rows = ["One \ue001", "Two é", "Three \ue002°"]
    lcd.write(text="\n".join(rows), smooth_scroll=1, scroll_direction="reverse")
    assert glass.seen(lcd.scroll(17)) == [
        glass.dots(row, top=dots) | glass.dots(above, top=dots - duty)
        for row, above in zip(rows, rows[1:] + rows) for dots in range(duty)
    ] + [glass.dots(rows[0])]
    assert sum(frame[-1] == 0x20 for frame in lcd.chip.frames) >= 3 * (duty - 1)


def test_scroll_by_characters(bind):
    glass = Glass(lcd := bind(WIDTHS[5]))
    lcd.write(text=LONG)
    assert lcd.scroll(35) == [glass.dots(f"{LONG}   {LONG}"[n:]) for n in range(36)]


def test_no_slot_changes_under_a_character(bind):
    glass = Glass(lcd := bind(WIDTHS[5]))
    glyphs = "".join(GLYPHS)
    for old, new in [(glyphs[:8], glyphs[8:]), (glyphs, "é" + glyphs[:15]), (glyphs, "°é~\\" * 4)]:
        lcd.write(text=old)
        film = lcd.film(lcd.put(("text", new)))
        assert film[-1] == glass.dots(new)
        for digit in range(16):
            def cell(dots):
                return {dot for dot in dots if (dot[0] - 1) // 5 == digit}
            assert all(cell(dots) in (cell(film[0]), cell(film[-1]), set()) for dots in film)


def test_more_shapes_than_slots_still_scroll(bind):
    glass = Glass(lcd := bind(WIDTHS[5]))
    text = "".join(GLYPHS) + "é°~\\"
    lcd.write(text=text, smooth_scroll=1)
    assert in_order([glass.dots(text[n:]) for n in range(4)], lcd.scroll(3))


@ONE_BUS
@ONE_KERNEL
def test_a_title_with_more_shapes_than_slots(bind):
    lcd = bind(WIDTHS[5])
    title = "Съешь же ещё этих мягких французских булок"
    assert len(set(title) - set("Сеахрусо ")) > 16
    stills = []
    for n in range(27):
        lcd.write(text=title[n:n + 16])
        stills.append(lcd.chip.dots)
    lcd.write(text=title)
    assert lcd.scroll(26) == stills


@ONE_BUS
def test_rom_codes(bind):
    lcd = bind(WIDTHS[5])
    lcd.write(text="\ue110\ue15c\ue1ff\ue10fН$`")
    assert lcd.chip.dcram[:5] == b"\x10\x5c\xff?H" and max(lcd.chip.dcram[5:7]) < 16


@ONE_BUS
def test_a_start_at_a_higher_duty_keeps_the_last_digit(bind):
    lcd = bind(TALL)
    lcd.write(text=LONG, smooth_scroll=1)
    glass = Glass(lcd, duty=9)
    glass.digits = 16
    assert lcd.scroll(1) == [{dot for dot in glass.dots(LONG, left=-dots) if dot[0] <= 79}
                             for dots in range(7)]
    lcd.write(duty=8, text="ABCDEFGHIJKLMNOP")
    assert lcd.clocks("echo 100 >scroll_step_ms; sleep 1") == 0
    assert lcd.chip.dcram[:16] == b"ABCDEFGHIJKLMNOP"


def test_custom_rom_without_res(bind):
    lcd = bind(CUSTOM)
    lcd.write(text="H Té")
    assert max(lcd.chip.dcram[:16]) < 16
    assert lcd.chip.dots == {(x - x // 6 + 1, y + 2) for x, y in strip(map(FONT.get, "H Té"))}


def test_digit_mask_and_accessory_row(bind):
    glass = Glass(lcd := bind(WIDTHS[5]))
    lcd.write(segments="1,7", text="ABC", digit_mask="0xfffb")
    assert lcd.chip.dots == glass.dots("AB") | {(1, 1), (7, 1)}
    assert lcd.sh("cat digit_mask segments").split() == ["0xfffb", "1,7"]
    assert lcd.attempt(("digit_mask", "0x10000")) == ["ERANGE"]
