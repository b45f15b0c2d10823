# SPDX-License-Identifier: GPL-2.0-only
"""The faceplates' overlays, against what their owners have published."""

import re

import pytest

from emu import glass, host, modules
from rig import SOURCES, Display
from shapes import FONT, ONE_BUS, ONE_KERNEL, STANDARD, numbers, strip

LEDS = "/sys/class/leds"
PANELS = {name: Display(*name.split("-", 1)) for name in modules.OVERLAYS
          if "-" in name and not name.endswith("-spi")}


def cells(text):
    """The D numbers of a text on the twelve cells of the Kenwood KDC-MP6090R."""
    return {8 * (x - x // 6) + y + 1 for x, y in strip(FONT[c] for c in text)}


# Texts and LEDs' levels; then the segments, the ports and the settings that they give
SHOWS = {
    "lc75808-kenwood": ({"text": "HTL", "text1": "1"}, {"st": 1},
                        cells("HTL") | {408, 440, 184}, 0b100, {"level": 79}),
    "lc75823-cd6871": ({"text": "T", "text1": "1"}, {"left": 2, "mono": 1},
                       {8, 9, 31, 61, 136, 135, 156}, 0, {"bias": 2}),
    "lc75823-scott": ({"text": "     L.", "text1": "17"}, {"level": 2, "mute": 1},
                      {78, 79, 85, 126, 132, 139, 142, 143, 144, 145, 31}, 0, {"bias": 2}),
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


# What an owner's code lights for a text; the segments in which our font differs from the owner's;
# and the frames that it sends, where they are known
OWNERS = [
    ("lc75823-cd", "ONE 42MX", "2,3,7,8,14,15,17,18,20,25,29,30,32,33,36-38,42,62,66,72,74,75,78,"
     "81-83,87,89,92,93,95,101,104,105,109,110,115,116", {42}, []),
    ("lc75823-hbuster", "TEST 321", "8,9,17,18,21-23,32,36-38,42,45,53,54,82,83,87,89,90,93,96-98,"
     "102,104,116,119,120", set(), []),
    ("lc75823-roadstar", "ROAD 2XM", "2,3,6,8,10,12,14,17,18,22,23,29,30,32,33,36,38,42,44,45,"
     "52-54,59,60,78,81-83,87,89,94,95,100,101,107,108,110,116,119,120", set(),
     ["41 a6 2a 63 b0 29 1a 38 0c 00 20 47 61 18 2c c8 00 00 00 00 00"]),
    ("lc75823-scott", "ABCDEFGH", "3-5,9,11,14,15,23-26,29,30,33,34,39,40,53-55,59,60,63-65,69-71,"
     "78-80,84,93,94,99-101,104,108-110,116,119,120", {71}, []),
    ("lc75823-watermark", "WAX 2KN7", "2-4,10,14,15,17,18,21,23,27,29,30,34,35,40,41,63,66-68,72,"
     "74,77,78,81,85,86,92,93,95,100,104,105,113,119,120", set(), []),
    ("lc75824-stereo", "WEB 2XRN", "1,4,5,7,9,14,15,17,18,20,24,26,29,38-40,42,45-47,70,73,75,77,"
     "78,81,86,87,97,98,104,105,107,111,113,121,122,124,128,131,133,135,136", {7, 26},
     ["41 59 61 8b 12 e0 72 00 00", "41 00 00 52 13 06 30 08 80", "41 45 01 8b d4 00 00 00 40"]),
    # The map was solved from these two, so they only keep it from changing.
    ("lc75826-cdx-a250", "SONY", "142,146,147,158,160,164,166,170,172,174,176,181,184,186,188,196,"
     "197,200,202,203", {143, 147, 191, 192, 196},
     ["41 11 00 00 00 00 00 00 88 00", "41 00 00 00 00 00 00 00 00 80",
      "41 00 00 00 00 20 06 00 00 40", "41 a0 28 aa 90 0a 98 06 00 c0"]),
    ("lc75826-cdx-a250", "CDX-A250", "70,72,73,76,82,84,87,88,93,96,98,99,106,107,113,116,119,120,"
     "122-124,129,134-136,139,151,162,164,166,167,174,176,179,181,184,197,200,202,204",
     {75, 78, 87, 88, 92},
     ["41 11 00 00 00 00 00 00 88 00", "41 00 00 9a a0 0c 69 00 00 80",
      "41 06 c9 0e e1 04 40 00 00 40", "41 00 6a a0 94 00 90 0a 00 c0"]),
    # The owner's V leans the other way, and corner pieces end the diagonals of K, R, X, Y and Z.
    ("lc75847-s12537f", "BDKMNRTVWXYZ", "117,120,123-125,127,129,132,133,140,143,146,147,152,156,"
     "157,160,161,163,167,169,171-173,177-181,187,189,192-195,197-201,207,211,212,224,226-228,237,"
     "239-242,244,247,250,252-255,257-261,267,271-275,277-280,283,287,291-295,297,300,301,303,307,"
     "310,312-315,317-320,324-328,337-340,342,344-348",
     numbers("297,300,237,197-201,203,209,211,213-215,157,160,172,173,140,156,117,120,132,133"),
     ["85 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00",
      "85 00 c9 95 81 64 88 59 d4 f1 41 79 1f c4 00 00 80",
      "85 00 e8 00 bd a4 f7 41 7c 4f c4 97 45 7a 00 00 40",
      "85 8f 0f f0 fa 00 00 00 00 00 00 00 00 00 00 00 c0"]),
]


def light_lamps(lcd):
    lcd.pi.sh("cd /sys/bus/platform; for d in devices/leds-gpio.*; do "
              "[ ! -e $d ] || echo ${d##*/} >drivers/leds-gpio/bind; done")


def test_every_faceplate_has_a_text_here_and_is_counted():
    assert {*SHOWS, *(row[0] for row in OWNERS)} == set(PANELS)
    assert f"[{len(PANELS) + 1} faceplates]" in (host.TOP / "README.md").read_text()


@ONE_KERNEL
@ONE_BUS
@pytest.mark.parametrize("name, text, lit, font, frames", OWNERS, ids=[row[1] for row in OWNERS])
def test_the_owners_text(bind, name, text, lit, font, frames):
    lcd = bind(PANELS[name])
    light_lamps(lcd)
    lcd.write(text=text)
    assert lcd.chip.segments == numbers(lit) ^ font
    if frames:
        lcd.write(segments="none")
        assert lcd.write(segments=lit) == frames


@pytest.mark.parametrize("name", SHOWS)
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


@ONE_KERNEL
@ONE_BUS
@pytest.mark.parametrize("name, step_ms", [
    ("lc75824-clarion", 0), *((name, 500) for name in ["lc75823", *PANELS])])
def test_the_first_echo_takes_the_banner_off_every_line(bind, pi, name, step_ms):
    lcd = bind(PANELS.get(name) or STANDARD[name], banner=True)
    pi.sh(f"for f in /sys/class/lc758xx/*/scroll_step_ms; do echo {step_ms} >$f; done; "
          "echo FM >text; sleep 0.1")
    assert lcd.clocks("sleep 20") == 0
    assert pi.sh("cat /sys/class/lc758xx/*/text*").split() == ["FM"]


def test_lamps_work_after_a_rebind(bind, pi):
    lcd = bind(PANELS["lc75826-sony"])
    for _ in range(2):
        light_lamps(lcd)
        for level in 0, 1:
            pi.sh(f"echo {level} >{LEDS}/backlight/brightness; sleep 0.1")
            assert lcd.chip.ports == level
        pi.sh(f"cd /; {lcd.unbind_command}; [ ! -e {LEDS}/backlight ] && {lcd.bind_command} && "
              f"echo >{lcd.dir}/text")


@ONE_KERNEL
@ONE_BUS
@pytest.mark.parametrize("name", ["lc75823", *PANELS])
def test_the_manual_has_its_drawing(bind, pi, name):
    lcd = bind(PANELS.get(name) or STANDARD[name])
    lcd.write(segments="all")
    node = f"/{lcd.device}" + "/lcd@41" * bool(lcd.second)
    page = (host.TOP / "Documentation/faceplates.md").read_text()
    # The section that its row of the table links to
    anchor = re.search(rf"^\| \[`{name}`\]\(#(.*?)\)", page, re.M)[1]
    page = re.split(rf"^#+ {anchor.replace('-', ' ')}$", page, flags=re.M | re.I)[1].split("\n#")[0]
    rows = glass.draw(pi.dtb, node, lcd.chip).splitlines(keepends=True)
    # The common glass's two lines are drawn once.
    if name in PANELS and "glass-car-radio" in (SOURCES / f"faceplates/{name}.dtsi").read_text():
        rows = rows[11:-1]
    assert f"```text\n{''.join(rows)}```" in page
    if lcd.second:
        lcd.write(("/sys/class/lc758xx/spectrum/segments", "all"))
        assert glass.draw(pi.dtb, f"/{lcd.device}/lcd@42", lcd.second) in page


@pytest.mark.parametrize("name", [name for name in PANELS if name != "lc75853-toyota"])
def test_no_key_switches_the_pi_off(name):
    """KEY_POWER, KEY_SLEEP, KEY_SUSPEND, KEY_POWER2 and KEY_RESTART; nor does any type."""
    source = host.run("dtc", "-q", "-O", "dts", modules.overlays()[name])
    lists = [line for line in source.splitlines() if "linux,keycodes" in line]
    codes = {int(code, 16) for line in lists for code in line.split("<")[1].strip(">;").split()}
    assert bool(codes) == ("no_keys" in source)
    assert not codes & {116, 142, 205, 0x164, 0x198, *range(1, 112)}


def test_toyota_gets_what_its_radio_sent(bind, pi):
    """The frames are Roger Cheng's capture."""
    lcd = bind(PANELS["lc75853-toyota"])
    lcd.write((f"{LEDS}/lcd0::fm/brightness", 1), (f"{LEDS}/lcd0::band-1/brightness", 1),
              (f"{LEDS}/lcd0::ch/brightness", 1), text="   87.9", text1=" 1")
    assert lcd.write(refresh_ms=0) == [
        "42 00 00 00 d0 dd 02 00", "42 70 55 00 00 00 00 80", "42 06 04 0b 00 00 00 40"]
    assert lcd.sh("cat device/input/input*/name") == "lc758xx keys\n"


def test_s12537f_clock_and_centre(bind):
    """The frame is from Marra3888's clock."""
    lcd = bind(PANELS["lc75847-s12537f"])
    assert lcd.write(text1="23:58")[0] == "85 33 57 67 17 06 00 00 00 00 00 00 00 00 00 00 00"
    lcd.write(text1="\n", text="H")
    assert lcd.chip.segments == {*range(337, 341), *range(352, 356), 350, 342, 347}
    # One inner stroke does not light the centre.
    lcd.write(text="F")
    assert lcd.chip.segments == {344, *range(352, 356), 350}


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
