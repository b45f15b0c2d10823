# SPDX-License-Identifier: GPL-2.0-only
"""The sysfs files that set how a chip drives its glass."""

import re

import pytest

from rig import Display, Lcd
from shapes import LAST, PORT_PINS, STANDARD, matrix

EVERY = """align blank chip duty duty_available power_save refresh_ms scroll_direction
           scroll_mode scroll_step_ms segments text"""
DOTS = "contrast max_contrast glyphs smooth_scroll"
FILES = {
    "lc75808": f"{DOTS} ports",
    "lc75810": f"{DOTS} digit_mask frame_rate",
    "lc75823": "bias text1",
    "lc75824": "bias ports",
    "lc75826": "bias ports",
    "lc75844": "bias ports",
    "lc75847": "bias contrast frame_rate max_contrast ports",
    "lc75848": f"{DOTS} frame_rate ports",
    "lc75853": "bias ports",
    "lc75854": "bias ports",
    "lc75874": "bias ports",
    "lc75878": f"{DOTS} ports",
    "lc75883": "bias ports",
}
PRESET = Display("lc75847", more="""label = "my radio"; onnn,duty = <3>; onnn,bias = <2>;
                 onnn,contrast = <1>; onnn,double-frame-rate;""")
CLONE = Display("lc75823", more='compatible = "silan,sc75823", "onnn,lc75823";')
CROWDED = Display("lc75823", more="line@0 { reg = <0>; %s };" % "".join(
    f"digit@{n:x} {{ reg = <{n}>; segments = <1 2 3 4 5 6 7>; }};" for n in range(129)))
CL_HIGH = Display("lc75848", "matrix", "onnn,cl-idle-high; spi-cpol; spi-cpha;")


@pytest.mark.parametrize("name", STANDARD)
def test_every_file_of_a_chip(bind, name):
    lcd = bind(STANDARD[name])
    files = {file for file in lcd.sh("ls").split()
             if not re.match(r"linedisp|device|power$|subsystem|uevent", file)}
    assert files == set(f"{EVERY} {FILES[name]}".split())
    assert lcd.sh("cat chip duty_available").split() == [name, *(f"1/{n}" for n in
                                                                 sorted(LAST[name]))]

    for file, value, control, expected in [
            ("bias", "1/2", "bias", 2), ("bias", "1/3", "bias", 3),
            ("frame_rate", "double", "fc", 1), ("frame_rate", "normal", "fc", 0),
            ("blank", "1", "sc", 1), ("blank", "0", "sc", 0),
            ("power_save", "1", "bu", 1), ("power_save", "0", "bu", 0)]:
        if file in files:
            lcd.write((file, value))
            assert (lcd.chip.control[control], lcd.read(file)) == (expected, value)

    for duty, last in LAST[name].items():
        first = PORT_PINS.get(name, 0) * duty + 1
        lcd.write(duty=duty, segments="all")
        assert lcd.chip.control["duty"] == duty
        assert lcd.chip.segments == set(range(first, last + 1))
        assert lcd.sh("cat duty segments").split() == [f"1/{duty}", f"{first}-{last}"]
        assert lcd.chip.ports == 0


@pytest.mark.parametrize("name, percents, clocks", [
    ("lc75848", [64, 67, 70, 73, 76, 79, 82, 85, 88, 91, 94, 100], 32),
    ("lc75878", [64, 67, 70, 73, 76, 79, 82, 85, 88, 91, 94, 100], 24),
    ("lc75810", [64, 67, 70, 73, 76, 79, 82, 85, 88, 91, 94, 100], 24),
    ("lc75808", [64, 67, 70, 73, 76, 79, 82, 85, 88, 91, 94, 100], 32 + 4 * 136),
    ("lc75847", [70, 75, 80, 85, 90, 95, 100], 136),
])
def test_higher_contrast_is_darker(bind, name, percents, clocks):
    lcd = bind(STANDARD[name])
    assert lcd.sh("cat contrast max_contrast").split() == [str(len(percents) - 1)] * 2
    for contrast, percent in enumerate(percents):
        assert lcd.clocks(f"echo {contrast} >contrast") == clocks
        assert lcd.chip.control["level"] == percent


def test_start_values_come_from_the_device_tree(bind):
    lcd = bind(PRESET, name="'my radio'")
    assert lcd.chip.control.items() >= {"duty": 3, "bias": 2, "level": 75, "fc": 1}.items()
    assert lcd.sh("ls -d text* scroll* ports 2>/dev/null; true") == ""


def test_a_clone_s_compatible(bind):
    assert bind(CLONE).read("chip") == "lc75823"


def test_too_many_digits(pi, bus):
    assert pi.call(Lcd(pi, CROWDED, bus).bind_command)[0]
    assert "line@0: digit: has 129 nodes, not 1-128" in pi.warnings()[0]


def test_clock_resting_high(bind, pi):
    lcd = bind(CL_HIGH)
    lcd.write(text="HTL")
    assert lcd.chip.dots == matrix("HTL")
    assert pi.header.high(lcd.cl)


def test_duty_change_shows_nothing_wrong(bind):
    lcd = bind(STANDARD["lc75848"])
    lcd.write(segments="1,8,9,744,760", ports=5)
    everything = {(1, 1), (1, 8), (2, 1), (93, 8), (95, 8)}
    without_s95 = everything - {(95, 8)}
    assert lcd.film("echo 1/10 >duty") == [everything, set(), without_s95]
    assert lcd.read("segments") == "1,8,11,928"
    assert lcd.film("echo 8 >duty") == [without_s95, set(), everything]
    assert lcd.chip.ports == 5


def test_duty_change_moves_no_port(bind, pi):
    lcd = bind(STANDARD["lc75847"])
    lcd.write(ports="0xa6")
    seen = set()
    pi.header.watchers.append(lambda chip: seen.add(chip.ports))
    lcd.write(("duty", 3), ("segments", "all"), ("duty", 4), ("segments", "none"))
    pi.header.watchers.clear()
    assert seen == {0xa6}


@pytest.mark.parametrize("name", ["lc75848", "lc75810"])
def test_what_is_written_in_power_save_shows_on_waking(bind, name):
    lcd = bind(STANDARD[name])
    lcd.write(text="é")
    awake = lcd.chip.dots
    lcd.write(text="°", power_save=1)
    lcd.write(text="é", contrast=3)
    assert lcd.film("echo 0 >power_save") == [set(), awake]
    assert lcd.chip.control["level"] == 73


def test_values_as_people_type_them(bind):
    lcd = bind(STANDARD["lc75847"])
    for file, typed, stored in [
            ("contrast", " 3 \r\n", "3"), ("contrast", "\ufeff4\n", "4"), ("contrast", "05", "5"),
            ("duty", "3\n", "1/3"), ("duty", "\t1/4\r\n", "1/4"), ("bias", "2", "1/2"),
            ("frame_rate", "DOUBLE\r\n", "double"), ("blank", "On", "1"), ("blank", " OFF ", "0"),
            ("power_save", "yes\n", "1"), ("power_save", "False", "0"),
            ("ports", "0XA5\r\n", "0xa5"), ("ports", "010", "0xa"),
            ("segments", " 33-35, 40 \r\n", "33-35,40"), ("segments", "ALL\r\n", "33-420"),
            ("segments", "\n", ""), ("refresh_ms", "Off", "0"),
            ("scroll_step_ms", " 250\r", "250")]:
        lcd.write((file, typed))
        assert lcd.read(file) == stored, (file, typed)


def test_bad_values_change_nothing_and_send_nothing(bind):
    lcd = bind(STANDARD["lc75848"])
    lcd.write(text="HL", contrast=4)
    state = "cat text contrast duty frame_rate ports blank segments refresh_ms glyphs/0"
    before, clocks = lcd.sh(state), lcd.chip.clocks
    for error, pairs in {
        "ERANGE": [("contrast", 12), ("contrast", 10 ** 20), ("ports", 16), ("segments", 761),
                   ("segments", 0), ("refresh_ms", 19), ("glyphs/0", "20")],
        "EINVAL": [("contrast", -1), ("contrast", "3 4"), ("contrast", "\n"), ("contrast", "3\0"),
                   ("duty", "1/4"), ("duty", "2/8"), ("frame_rate", "fast"), ("blank", 2),
                   ("blank", "only"), ("segments", "5-3"), ("segments", "1\n2"), ("segments", "N"),
                   ("refresh_ms", "soon"), ("scroll_step_ms", "1.5"), ("smooth_scroll", 2),
                   ("glyphs/0", "0 " * 10), ("glyphs/0", "zz"), ("glyphs/0", "0" * 200),
                   ("text", "x" * 1025)],
    }.items():
        assert dict(zip(pairs, lcd.attempt(*pairs))) == dict.fromkeys(pairs, error)
    assert (lcd.sh(f"sleep 1; {state}"), lcd.chip.clocks) == (before, clocks)


@pytest.mark.parametrize("name", ["lc75848", "lc75847", "lc75810"])
def test_the_same_value_and_rest_cost_nothing(bind, name):
    lcd = bind(STANDARD[name])
    writes = "echo 12 >text; echo 500 >scroll_step_ms; echo 2 >contrast; cat duty >duty"
    assert lcd.clocks(writes)
    assert lcd.clocks(f"{writes}; echo 0 >blank; sleep 10") == 0


def test_only_the_frames_of_a_change_are_sent(bind):
    lcd = bind(STANDARD["lc75848"])
    lcd.write(text="HHHH")
    assert lcd.clocks("echo HLHH >text") == 136
    assert lcd.clocks("echo HLTH >text") == 2 * 136
    assert lcd.clocks("echo all >segments") == 872
    assert lcd.clocks("echo 0 >refresh_ms") == 872 + 32


def test_frames_beyond_the_glass_are_left_out(bind):
    lcd = bind(STANDARD["lc75847"])
    assert lcd.clocks("echo 1 >text") == 136
    assert lcd.clocks("echo 213 >segments") == 3 * 136
    assert lcd.clocks("echo 2 >contrast") == 3 * 136
    assert lcd.clocks("echo none >segments") == 3 * 136
    assert lcd.clocks("echo 3 >contrast") == 136
    assert lcd.clocks("echo 0 >refresh_ms") == 4 * 136


def test_with_no_glass_described_every_frame_goes(bind):
    assert bind(PRESET, name="'my radio'").clocks("echo 1 >segments") == 3 * 136
