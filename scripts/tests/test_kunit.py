# SPDX-License-Identifier: GPL-2.0-only
"""The KUnit suites, run in a real kernel."""

import re

import pytest

from emu import coverage, kernels, modules
from emu.pi import Pi

# What the suites provoke on purpose
EXPECTED = re.compile(
    r"lc758xx \S+: (error -(EINVAL|22):|probe with driver|cannot (write|read|tell)|a picture takes)"
    r"|SPI transfer failed|failed to transfer one message|noqueue transfer failed"
    r"|callbacks suppressed|should be marked slow")


@pytest.mark.parametrize("kernel", ["oldest", pytest.param("newest", marks=pytest.mark.full)])
def test_kunit(kernel, capsys):
    kernel = getattr(kernels, kernel)()
    module = modules.module(kernel)
    suites = [name for source in module.parent.glob("tests/*_kunit.o")
              for name in re.findall(r'\.name = "(lc758xx_\w+)"',
                                     source.with_suffix(".c").read_text())]

    # The instruction counter keeps a busy host from upsetting the key scan's timing.
    with Pi(kernel, files={"/kunit.ko": module.parent / "tests/lc758xx-kunit.ko"}, icount=0,
            append="kunit.enable=1 kunit.autorun=1") as pi:
        pi.sh("insmod /lc758xx.ko && insmod /kunit.ko", timeout=900)
        log = re.sub(r"(?m)^\[.*?\] ", "", pi.sh("dmesg -s 4000000 | grep -v kobject:"))
        warnings = [line for line in pi.warnings() if not EXPECTED.search(line)]
        coverage.collect(pi, module)

    totals = re.findall(r"# Totals: pass:(\d+) fail:(\d+) skip:(\d+)", log)
    assert not re.findall(r"not ok .*", log), "\n".join(warnings[:60])
    assert sorted(re.findall(r"^ok \d+ (\w+)$", log, re.M)) == sorted(suites)
    assert len(totals) == len(suites) >= 6
    assert all(int(passed) and failed == skipped == "0" for passed, failed, skipped in totals)
    assert not warnings, "\n".join(warnings[:60])
    with capsys.disabled():
        print(f" KUnit on the {kernel.name} kernel: {sum(int(t[0]) for t in totals)} cases ")
