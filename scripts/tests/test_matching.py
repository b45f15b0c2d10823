# SPDX-License-Identifier: GPL-2.0-only
"""Which chip a device is taken for."""

import pytest

from rig import Display
from shapes import ONE_KERNEL

NAMED = [Display("lc75854", more='compatible = "onnn,lc75854", "onnn,lc75853";'),
         Display("lc75853", more='compatible = "onnn,lc75853", "onnn,lc75854";'),
         Display("lc75823", more='compatible = "ONNN,LC75823";')]


@pytest.mark.parametrize("display", NAMED, ids=str)
def test_the_first_compatible_counts_in_any_case(bind, display):
    assert bind(display).read("chip") == display.chip


@ONE_KERNEL
def test_a_platform_device_by_name(pi):
    chip = pi.attach("lc75823", cl=21, di=20, inh=None)
    pi.sh("insmod /board.ko; echo lc75823 >/sys/bus/platform/drivers/lc758xx/bind; "
          "echo 3,156 >/sys/class/lc758xx/lcd0/segments")
    assert (chip.segments, chip.visible) == ({3, 156}, True)
