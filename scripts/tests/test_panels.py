# SPDX-License-Identifier: GPL-2.0-only
"""The faceplates' overlays, against what their owners have published."""

import pytest

from emu import glass, host, modules
from rig import Display
from shapes import FONT, STANDARD, strip

LEDS = "/sys/class/leds"
PANELS = {name: Display(*name.split("-")) for name in modules.OVERLAYS
          if "-" in name and not name.endswith("-spi")}


def cells(text):
    """The D numbers of a text on the twelve cells of the Kenwood KDC-MP6090R."""
    return {8 * (x - x // 6) + y + 1 for x, y in strip(FONT[c] for c in text)}


# Texts and LEDs' levels; then the segments, the ports and the settings that they give
SHOWS = {
    "lc75808-kenwood": ({"text": "HTL", "text1": "1"}, {"st": 1},
                        cells("HTL") | {408, 440, 184}, 0b100, {"level": 79}),
    "lc75824-clarion": ({"text": "L        T", "text1": "   1"}, {"vol": 1},
                        {25, 27, 36, 197, 194, 4, 12, 19}, 0, {"bias": 2}),
    "lc75826-sony": ({"text": "L.  L:", "text1": "T"}, {"level": 9},
                     {150, 152, 148, 137, 102, 104, 100, 85, 197, 195, *range(13, 21), 53},
                     1, {"bias": 2, "port_count": 1}),
    "lc75853-toyota": ({"text": "L", "text1": "1"}, {"am": 1}, {81, 79, 76, 92, 91, 103}, 0, {}),
    "lc75883-honda": ({"text": "T     L.", "text1": "17:11"}, {"volume": 2},
                      {22, 19, 20, 113, 114, 120, 123, 10, 9, 6, 5, 1, 153, 152, 144, 143, 69, 66},
                      0, {"bias": 3}),
    "lc75883-kenwood": ({"text": "T  L:   L", "text1": "7"}, {"rds": 1},
                        {84, 83, 82, 123, 122, 133, 137, 48, 47, 34, 25, 22, 23, 17},
                        0b100, {"key_rows": 5, "port_count": 4}),
}


def light_lamps(lcd):
    lcd.pi.sh("cd /sys/bus/platform; for d in devices/leds-gpio.*; do "
              "[ ! -e $d ] || echo ${d##*/} >drivers/leds-gpio/bind; done")


@pytest.mark.parametrize("name", PANELS)
def test_text_icons_and_lamps(bind, pi, name):
    texts, levels, *expected = SHOWS[name]
    lcd = bind(PANELS[name])
    light_lamps(lcd)
    lcd.write(*texts.items(), *((f"{LEDS}/lcd0::{led}/brightness", level)
                                for led, level in levels.items()))
    pi.sh("sleep 0.1")
    assert [lcd.chip.segments, lcd.chip.ports] == expected[:2]
    assert lcd.chip.control.items() >= expected[2].items()
    assert pi.header.high(lcd.cl) == (name == "lc75883-honda")


@pytest.mark.parametrize("system", ["stock"], indirect=True)
@pytest.mark.parametrize("bus", ["gpio"])
@pytest.mark.parametrize("name", ["lc75823", *PANELS])
def test_the_manual_has_its_drawing(bind, pi, name):
    lcd = bind(PANELS.get(name) or STANDARD[name])
    lcd.write(segments="all")
    node = f"/{lcd.device}" + "/lcd@41" * bool(lcd.second)
    page = (host.TOP / "Documentation/faceplates.md").read_text()
    assert f"`{name}`" in page and f"`{name}`" in (host.TOP / "README.md").read_text()
    assert glass.draw(pi.dtb, node, lcd.chip) in page
    if lcd.second:
        lcd.write(("/sys/class/lc758xx/spectrum/segments", "all"))
        assert glass.draw(pi.dtb, f"/{lcd.device}/lcd@42", lcd.second) in page


@pytest.mark.parametrize("name", [name for name in PANELS if name != "lc75853-toyota"])
def test_no_key_switches_the_pi_off(name):
    """KEY_POWER, KEY_SLEEP, KEY_SUSPEND, KEY_POWER2 and KEY_RESTART; nor does any type."""
    source = host.run("dtc", "-q", "-O", "dts", modules.overlays()[name])
    lists = [line for line in source.splitlines() if "linux,keycodes" in line]
    codes = {int(code, 16) for line in lists for code in line.split("<")[1].strip(">;").split()}
    assert bool(codes) == (name != "lc75826-sony")
    assert not codes & {116, 142, 205, 0x164, 0x198, *range(1, 112)}


def test_toyota_gets_what_its_radio_sent(bind, pi):
    """The frames are Roger Cheng's capture."""
    lcd = bind(PANELS["lc75853-toyota"])
    lcd.write((f"{LEDS}/lcd0::fm/brightness", 1), (f"{LEDS}/lcd0::band-1/brightness", 1),
              (f"{LEDS}/lcd0::ch/brightness", 1), text="   87.9", text1=" 1")
    assert lcd.write(refresh_ms=0) == [
        "42 00 00 00 d0 dd 02 00", "42 70 55 00 00 00 00 80", "42 06 04 0b 00 00 00 40"]
    assert lcd.sh("cat device/input/input*/name") == "lc758xx keys\n"


def test_common_glass(bind):
    lcd = bind(STANDARD["lc75823"])
    lcd.write(text="TK   7.4", text1="7")
    lcd.sh("echo 1 >/sys/class/leds/lcd0::ta/brightness; sleep 0.1")
    assert lcd.chip.segments == {
        8, 9,  # T: a, and both centre verticals
        15 + 3, 15 + 2, 15 + 6, 15 + 11, 15 + 10,  # K: e f g1 j m
        75 + 8, 75 + 14, 75 + 15, 88,  # 7 is a b c, as l would light i too; and the point
        90 + 14, 90 + 15, 90 + 2, 90 + 6, 90 + 12,  # 4: b c f g1 g2
        16, 31, 61, 43}
