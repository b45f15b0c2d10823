# SPDX-License-Identifier: GPL-2.0-only
"""Two chips on one CE."""

import itertools

import pytest

import rig
from rig import Display

CLARION = Display("lc75824", "clarion")
SPECTRUM = "/sys/class/lc758xx/spectrum"
MISPLACED = Display("lc75824", "clarion", "reg = <0x45>;")
TWINS = Display("lc75824", "clarion", "reg = <0x42>;")
MISTYPED = Display("lc75824", "clarion", 'compatible = "onnn,lc7524";')
FOREIGN = Display("lc75824", "clarion", 'compatible = "gpio-leds";')
SCROLL = "echo 'A text that is too long' >{0}/text; echo 20 >{0}/scroll_step_ms"


def test_pictures_never_interleave(bind, pi):
    lcd = bind(CLARION)
    order = []
    pi.header.watchers.append(lambda chip: order.append(len(lcd.second.frames)))
    lcd.second.frames.clear()
    lcd.sh(f"for n in $(seq 10); do echo 1 >text; echo L >text; done & for n in $(seq 10); "
           f"do echo 1 >{SPECTRUM}/segments; echo 2 >{SPECTRUM}/segments; done; wait")
    pi.header.watchers.clear()
    assert (lcd.chip.segments, lcd.second.segments) == ({25, 27, 36}, {2})

    # Both chips hear each frame end. Only the other's frames leave the count as it is.
    steps = [after - before for before, after in itertools.pairwise([0, *order[1::2]])]
    runs = [len(list(run)) for _, run in itertools.groupby(steps)]
    assert len(runs) > 2 and all(run % 4 == 0 for run in runs)


@pytest.mark.parametrize("goes, stays", [("lcd0", "spectrum"), ("spectrum", "lcd0")])
def test_one_is_unbound_while_the_other_scrolls(bind, pi, goes, stays):
    lcd = bind(CLARION)
    chips = {"lcd0": lcd.chip, "spectrum": lcd.second}
    device = pi.sh(f"basename $(readlink /sys/class/lc758xx/{goes}/device)").strip()
    driver = "/sys/bus/platform/drivers/lc758xx"
    pi.sh(f"{SCROLL.format(f'/sys/class/lc758xx/{stays}')}; sleep 0.05; cd /; "
          f"echo {device} >{driver}/unbind; sleep 0.1; echo 0 >/sys/class/lc758xx/{stays}/"
          "scroll_step_ms")
    assert (chips[goes].visible, chips[stays].visible) == (False, True)
    assert len(chips[stays].frames) > 16

    pi.sh(f"echo {device} >{driver}/bind; echo 0 >/sys/class/lc758xx/{goes}/scroll_step_ms")
    assert chips[goes].visible
    pi.sh(lcd.unbind_command)
    assert not any(chip.visible for chip in chips.values())


@pytest.mark.parametrize("display, message", [
    (MISPLACED, "lcd@41: reg: 0x45 is not this chip's address, 0x41"),
    (TWINS, "reg: 0x42 is taken, and each chip on a CE needs its own"),
    (FOREIGN, "lcd@41: compatible: names no chip that the driver knows"),
    (MISTYPED, "lcd@41: compatible: names no chip that the driver knows")], ids=lambda _: "")
def test_wrong_children(pi, bus, display, message):
    lcd = rig.Lcd(pi, display, bus)
    pi.call(f"{lcd.bind_command}; echo 0 >{SPECTRUM}/scroll_step_ms")
    assert [line for line in pi.warnings() if ": /" in line and line.endswith(message)]
    assert not lcd.chip.frames
