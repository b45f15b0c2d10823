# SPDX-License-Identifier: GPL-2.0-only
"""The KUnit suites, in Linux 6.12 and under the newest kernel's checkers."""

import re

import pytest

from emu import coverage, host, kernels, kunit, modules
from emu.pi import Pi

# What the suites provoke on purpose, and what the regulator core says where there is no device tree
EXPECTED = re.compile(
    r"lc758xx \S+: (error -(EINVAL|22):|probe with driver|cannot (write|read|tell|switch on)"
    r"|a picture takes)|SPI transfer failed|failed to transfer one message|noqueue transfer failed"
    r"|callbacks suppressed|should be marked slow|incomplete constraints")


def check(log, warnings, kernel, capsys):
    """Each suite has run, with no case failed or skipped, and no warning."""
    report = kunit.report(log)
    ran, passed = re.search(r"Ran (\d+) tests: passed: (\d+)", report).groups()
    assert ran == passed, report

    suites = [name for source in (host.TOP / "kunit").glob("*_kunit.c")
              for name in re.findall(r'\.name = "(lc758xx_\w+)"', source.read_text())]
    # Before 6.17, setting a GPIO cannot fail.
    assert set(suites) - set(re.findall(r"PASSED\]\S* (lc758xx_\w+)", report)) == (
        {"lc758xx_gpio_faults"} if kernel == "6.12" else set())

    warnings = [line for line in warnings if not EXPECTED.search(line)]
    assert not warnings, "\n".join(warnings[:60])
    with capsys.disabled():
        print(f" KUnit on {kernel}: {ran} cases ")


def test_kunit(capsys):
    log = kunit.log()
    warnings = "".join(re.findall(r"^<[0-4]>(.*\n)", log, re.M))
    # From the first that a suite provokes, to the halt
    warnings = warnings[warnings.index("lc758xx "):].partition("reboot: ")[0]
    check(log, warnings.splitlines(), "6.12", capsys)


@pytest.mark.full
def test_kunit_under_the_checkers(capsys):
    module = modules.module(kernels.newest())
    with Pi(kernels.newest(), files={"/kunit.ko": module.parent / "tests/lc758xx-kunit.ko"},
            icount=0, append="kunit.enable=1 kunit.autorun=1 mem=400M", cpus=2) as pi:
        pi.sh("insmod /lc758xx.ko && insmod /kunit.ko", timeout=1800)
        log = re.sub(r"(?m)^\[.*?\] ", "", pi.sh("dmesg -s 4000000 | grep -v kobject:"))
        warnings = pi.warnings()
        coverage.collect(pi, module)
    check(log, warnings, "the newest kernel", capsys)
