# SPDX-License-Identifier: GPL-2.0-only
"""The tubes of the LC7571x, dot by dot, and the command on them."""

import random
import re

import pytest

from emu import glass
from emu.chip import rom
from rig import CE, INH, VDD, VLCD
from shapes import FONT, ONE_BUS, ONE_KERNEL, TUBES, in_order, strip

# The grids of each, and whether the first is at the left
SHAPES = {"lc75710": (10, False), "lc75711": (12, True), "lc75712": (16, False)}
GLYPHS = {chr(0xe000 + n): (n + 1, 0, 0, 0, 0, 0, 0x11) for n in range(16)}
LONG = "Thé quick brown fox \ue000 jumps at 20°~ \\o/ and over the lazy dog's back"
EACH = pytest.mark.parametrize("name", TUBES)
EACH_WAY = pytest.mark.parametrize("name", ["lc75710", "lc75711"])


def dots(name, text):
    """In the model each grid has five pins, and its dots start at COM2."""
    grids, left = SHAPES[name]
    shapes = [GLYPHS.get(c) or (FONT[c] if c in "é°~\\" else rom(ord(c))[:7])
              for c in text[:grids].ljust(grids)]
    return {(x - x // 6 + 1, y + 2) for x, y in strip(shapes[::1 if left else -1])}


def with_glyphs(lcd):
    lcd.write(*((f"glyphs/{n}", " ".join(f"{row:x}" for row in rows))
                for n, rows in enumerate(GLYPHS.values())))
    return lcd


@EACH
def test_files_and_extra_anodes(bind, name):
    lcd, (grids, _) = bind(TUBES[name]), SHAPES[name]
    assert {file for file in lcd.sh("ls").split()
            if not re.match(r"linedisp|device|power$|subsystem|uevent", file)} == set("""
        align blank brightness chip digit_mask glyphs max_brightness power_save refresh_ms
        scroll_direction scroll_mode scroll_step_ms segments text""".split())
    assert lcd.sh("cat chip brightness max_brightness").split() == [name, "240", "240"]
    assert lcd.attempt(("brightness", 7), ("brightness", 241)) == [None, "ERANGE"]
    assert [lcd.chip.control[key] for key in ("grids", "intensity", "blink")] == [grids, 7, 0]

    lcd.write(segments="all")
    anodes = {10: 8, 12: 7, 16: 3}[grids]
    assert lcd.chip.segments == {8 * grid + n + 1 for grid in range(grids) for n in range(anodes)}
    assert lcd.read("segments").endswith(f"-{max(lcd.chip.segments)}")


@ONE_BUS
@EACH_WAY
def test_one_character_and_the_mask(bind, name):
    lcd = bind(TUBES[name])
    lcd.write(text="12:34")
    assert lcd.clocks("echo 12:35 >text") == 32
    assert lcd.chip.dots == dots(name, "12:35")
    lcd.write(digit_mask="0x19")
    assert lcd.chip.dots == dots(name, "1  35")


@ONE_BUS
@EACH_WAY
@pytest.mark.parametrize("direction, step", [("forward", 1), ("reverse", -1)])
def test_scroll_round_the_ring(bind, name, direction, step):
    lcd, ring = with_glyphs(bind(TUBES[name])), f"{LONG}   "
    lcd.write(text=LONG, scroll_direction=direction)
    film = lcd.scroll(len(ring))
    assert film == [dots(name, (ring * 2)[step * n % len(ring):]) for n in range(len(ring) + 1)]

    # Each step moves the window and writes at most one code. Each shape is sent once.
    kinds = "".join(f"{frame[-1] >> 4}" for frame in lcd.chip.frames)
    assert re.fullmatch(f"((8?6)?4){{{len(ring)}}}", kinds) and kinds.count("8") == 4


@ONE_BUS
def test_once_and_rows_leave_an_icon_in_its_place(bind):
    lcd = bind(TUBES["lc75710"])
    lcd.write(("/sys/class/leds/lcd0::st/brightness", 1), scroll_mode="once",
              text="Twelve chars\nTwo")
    lcd.sh("sleep 0.1")
    # The second anode of the second grid
    assert in_order([dots("lc75710", text) | {(7, 9)} for text in (
        "Twelve cha", "welve char", "elve chars", "Two", "Twelve cha")], lcd.scroll(20))


@ONE_BUS
def test_random_texts_share_out_eight_slots(bind):
    lcd, rng, name = with_glyphs(bind(TUBES["lc75712"])), random.Random(712), "lc75712"
    for _ in range(12):
        pool = rng.sample([*GLYPHS, *"é°~\\"], rng.choice([6, 8, 9, 14]))
        text = "".join(rng.choices([*pool, "A"], k=16))
        lcd.write(("power_save", rng.randrange(2)), ("text", text), ("power_save", 0))

        drawn = {c for n, c in enumerate(text) if c != "A" and dots(name, " " * n + c) == {
            dot for dot in lcd.chip.dots if (dot[0] - 1) // 5 == 15 - n}}
        assert len(drawn) == min(len(set(text) - {"A"}), 8)
        assert lcd.chip.dots == dots(name, "".join(
            c if c in {*drawn, "A"} else {"é": "e"}.get(c, "?") for c in text))


def test_without_res_and_after_a_glitch(bind, pi):
    lcd = bind(TUBES["lc75711"], banner=True)
    assert lcd.frames[0] == "67 ff ff 16"
    lcd.write(text="Café")
    lcd.chip.scramble()
    lcd.write(refresh_ms=0)
    assert lcd.chip.defined and lcd.chip.dots == dots("lc75711", "Café")
    pi.sh(lcd.unbind_command)
    assert not lcd.chip.visible


def test_the_tube_goes_off_before_its_supplies(bind, pi):
    pi.header.logged = (VDD, VLCD, INH, CE)
    lcd = bind(TUBES["lc75712"])
    assert pi.header.edges[:3] == [(VDD, True), (VLCD, True), (INH, True)]
    pi.header.edges.clear()
    pi.sh(lcd.unbind_command)
    assert lcd.frames == ["67 ff ff 16"]
    assert pi.header.edges == [(CE, True), (CE, False), (INH, False), (VLCD, False), (VDD, False)]


@ONE_KERNEL
@ONE_BUS
@EACH_WAY
def test_show_draws_what_the_pins_give(bind, pi, name):
    lcd = with_glyphs(bind(TUBES[name]))
    lcd.write(segments="1,10,69", text="HLT\ue003T", digit_mask="0x3fd")
    drawn = glass.draw(pi.dtb, f"/{lcd.device}", lcd.chip)
    assert lcd.sh("lc758xx show") == drawn
    rows = [row[2:].rstrip(" │") for row in drawn.splitlines()[1:6]]
    assert rows[0].startswith("█   █       █▀█▀█")
    # The mask turns off grid 9 of the first, and grid 2 of the other.
    assert rows[4] == (f"{'':49}▀    ▀" if name == "lc75710" else f"▀{'':47}▄")


@ONE_KERNEL
@ONE_BUS
def test_check_never_lights_every_dot(bind, pi):
    lcd = bind(TUBES["lc75710"])
    lcd.write(text="mine", brightness=99, digit_mask="0x7")
    before = lcd.chip.dots, lcd.chip.control
    film = lcd.film("yes | lc758xx check >/tmp/out")
    assert (lcd.chip.dots, lcd.chip.control) == before

    # The datasheet's limit is for 70% of a grid's dots.
    assert max(sum(com < 9 for _, com in picture) for picture in film) <= 10 * 35 * 0.7
    assert in_order([dots("lc75710", ",-./012345"), dots("lc75710", "1234567890"), before[0]], film)
    assert "chip: lc75710, brightness 99, 10 digits" in pi.sh("cat /tmp/out")


@ONE_KERNEL
@ONE_BUS
def test_say_wakes_the_tube_for_its_time(bind):
    lcd = bind(TUBES["lc75711"])
    lcd.write(text="mine", power_save=1)
    assert in_order([set(), dots("lc75711", "Ring"), set()], lcd.film("lc758xx say --for 1 Ring"))
    assert lcd.sh("cat text power_save").split() == ["mine", "1"]
