# SPDX-License-Identifier: GPL-2.0-only
"""The ready-made overlays, against what is known of the real panels."""

import pytest

from emu import kernels, modules
from emu.pi import Pi
from shapes import STANDARD

LCD = "/sys/class/lc758xx/lcd0"


@pytest.mark.parametrize("overlay", ["lc75853-toyota", "lc75853-toyota-spi"])
def test_toyota_gets_what_its_radio_sent(overlay):
    """The frames are Roger Cheng's capture."""
    with Pi(kernels.stock(), [modules.overlays()[overlay]]) as pi:
        chip = pi.attach("lc75853", inh=None)
        pi.sh(f"insmod /lc758xx.ko; cd {LCD}; echo '   87.9' >text; echo ' 1' >text1; "
              "echo 1 >/sys/class/leds/lcd0::fm/brightness; "
              "echo 1 >/sys/class/leds/lcd0::band-1/brightness; sleep 0.5")
        chip.frames.clear()
        pi.sh("echo 1 >/sys/class/leds/lcd0::ch/brightness; sleep 0.5")
        assert [frame.hex(" ") for frame in chip.frames] == [
            "42 00 00 00 d0 dd 02 00", "42 70 55 00 00 00 00 80", "42 06 04 0b 00 00 00 40"]

        assert pi.sh("cat device/input/input*/name") == "lc758xx keys\n"
        pi.sh("echo >text")
        assert not pi.warnings()

        chip.frames.clear()
        pi.send("dmesg -n 7; poweroff -f\n")
        pi.expect("reboot: ")
        assert chip.frames[0].hex(" ") == "42 00 00 00 00 00 c0 10"
        assert not chip.faults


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
