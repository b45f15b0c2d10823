# SPDX-License-Identifier: GPL-2.0-only
"""From the chip model's matrix, through the real module, to its event device."""

import re
from pathlib import Path

import pytest

from emu.keypad import Keypad
from keys import events
from rig import SOURCES
from shapes import ONE_BUS, ONE_KERNEL
from test_panels import PANELS

pytestmark = [ONE_KERNEL, ONE_BUS]

CODES = {name: int(code, 0) for name, code in re.findall(
    r"^#define (KEY_\w+)\s+(\d\w*)", Path("/usr/include/linux/input-event-codes.h").read_text(),
    re.M)}
# An overlay's comments have the owner's KD numbers, which its list must agree with.
PUBLISHED = {path.stem: {int(kd): CODES[name] for name, kd in re.findall(
    r"<(KEY_\w+)>[,;]\s*/\* KD(\d+)", source)} for path in sorted(SOURCES.glob("faceplates/*"))
    if "linux,keycodes" in (source := path.read_text())}


@pytest.fixture(params=["interrupt", "polled"])
def press(request, bind, pi):
    def press(name, chords, **settings):
        pi.sh(f"insmod /keywire.ko polled={int(request.param == 'polled')}")
        lcd = bind(PANELS[name])
        lcd.write(**settings)
        pi.header.keypad = Keypad(lcd.second or lcd.chip)
        seen = events(pi, "/dev/input/event0", chords)
        interrupts = re.findall(r":\s+(\d+) +pinctrl-bcm2835 +23 .*(?:rig|lc758xx)",
                                pi.sh("cat /proc/interrupts"))
        assert any(map(int, interrupts)) == (request.param == "interrupt")
        return seen

    yield press
    pi.sh("rmmod keywire")
    pi.header.keypad = None


@pytest.mark.full
@pytest.mark.parametrize("name", PUBLISHED)
def test_every_published_key(press, name):
    keys = PUBLISHED[name]
    seen = " ".join(press(name, [[kd] for kd in range(1, 31)]))
    assert keys and re.findall(r"KD(\d+) \+(\d+) KD\1 -\2", seen) == [
        (str(kd), str(code)) for kd, code in sorted(keys.items())]
    assert seen.count("+") == len(keys)


def test_three_keys_on_a_sleeping_chip(press):
    assert press("lc75853-toyota", [[12], [12, 20, 30], [12, 20, 30]], power_save=1) == [
        "KD12", "+513", "KD20", "+373", "KD30", "+386",
        "KD12", "-513", "KD20", "-373", "KD30", "-386"]
