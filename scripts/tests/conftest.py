# SPDX-License-Identifier: GPL-2.0-only
"""One boot of each kernel, and a display bound in it for each test."""

import re
import sys
from unittest import mock

import pytest

import rig
from emu import coverage, debian, host, kernels, modules
from emu.pi import Pi

FULL = pytest.mark.full
# The kernel, and whose linedisp the module has
SYSTEMS = {
    "stock": (kernels.stock, ""),
    "stock-linedisp": (kernels.stock, "kernel"),
    "newest": (kernels.newest, ""),
    "newest-standin": (kernels.newest, "standin"),
}
# The stock kernel as users have it gets both buses, and each of the others gets one.
LEFT_OUT = [("stock-linedisp", "spi"), ("newest", "gpio"), ("newest-standin", "spi")]
# These differ from "stock" and "newest" in their linedisp, and get the tests that it bears on.
SECONDS = ("stock-linedisp", "newest-standin")
ON_LINEDISP = re.compile(r"test_(text|framebuffer|reliability)")
# How the names of the slowest groups begin. They start first, so that none is left to run alone.
SLOWEST = ("newest", "test_system", "stock", "test_tool_player", "test_install", "test_tool_keys",
           "test_tool_recipes", "test_demo", "test_kunit", "test_archive", "test_upstream",
           "test_config_txt", "")


@pytest.hookimpl(hookwrapper=True)
def pytest_collection_modifyitems(items):
    """Tests that share a boot or a file are a group, which goes to one worker."""
    def pair(item):
        parameters = item.callspec.params if hasattr(item, "callspec") else {}
        return parameters.get("system"), parameters.get("bus")

    def wanted(item):
        return pair(item) not in LEFT_OUT and (
            pair(item)[0] not in SECONDS or ON_LINEDISP.match(item.path.name))

    def group(item):
        return pair(item)[0] or item.path.stem

    items[:] = filter(wanted, items)
    for item in items:
        item.add_marker(pytest.mark.xdist_group(group(item)))
    yield
    items.sort(key=lambda item: [*map(group(item).startswith, SLOWEST)].index(True))


def pytest_runtest_setup(item, places=debian.NEWEST):
    """A test of `make test` that needs the newest kernel fails."""
    debian.NEWEST = places if item.get_closest_marker("full") else []


@pytest.hookimpl(tryfirst=True)
def pytest_pyfunc_call(pyfuncitem):
    """Holds a test to its `runs` mark: host.run() has run each command, and with success."""
    if not (mark := pyfuncitem.get_closest_marker("runs")):
        return
    test, run, ran = pyfuncitem.obj, host.run, []

    def noting(*command, **options):
        output = run(*command, **options)
        ran.append(" ".join(map(str, command)))
        return output

    def checked(**fixtures):
        with mock.patch.object(host, "run", noting):
            test(**fixtures)
        for command in mark.args:
            words = re.escape(command.removeprefix("sudo "))
            assert re.search(rf"\b{words}(?![^\s;])", "\n".join(ran)), f"'{command}' was not run"

    pyfuncitem.obj = checked


# pytest boots again unless a test names the very same string.
@pytest.fixture(scope="session", params=[
    pytest.param(sys.intern(name), marks=[FULL] * name.startswith("newest")) for name in SYSTEMS])
def system(request):
    kernel, linedisp = SYSTEMS[request.param]
    module = modules.module(kernel(), linedisp)
    files = {"/lc758xx.ko": module}
    if request.param == "stock":
        files |= {f"/{name}.ko": modules.kbuild(kernel(), modules.GUEST / f"kernel/{name}.c")
                  for name in ("board", "keywire")}
    if request.param == "stock-linedisp":
        files["/stock/linedisp.ko"] = modules.linedisp(kernel())
    if request.param.startswith("newest"):
        files["/gpio-74x164.ko"] = modules.kbuild(
            kernel(), kernel().source / "drivers/gpio/gpio-74x164.c")
    programs = [modules.program(name) for name in ("put", "fbmap", "hold", "stress")]
    programs.append(modules.command())
    # Races are looked for under the checkers.
    checked = kernel().has("KASAN")
    with Pi(kernel(), rig.overlays(), programs, files, icount=0 if checked else 2,
            append="fw_devlink=off mem=400M", cpus=2 if checked else 1) as pi:
        pi.batch()
        hosts = ["3f204000.spi", *(f"spi-{cl}" for cl in rig.SPI_CLOCKS[1:])]
        pi.spi = {cl: pi.sh(f"ls /sys/bus/platform/devices/{name}/spi_master").strip()
                  for cl, name in zip(rig.SPI_CLOCKS, hosts)}
        pi.sh("for bus in platform spi; do echo 0 >/sys/bus/$bus/drivers_autoprobe; done; "
              "insmod /lc758xx.ko")
        pi.standin = "standin_" in pi.sh("grep lc758xx /proc/kallsyms")
        assert pi.standin == (request.param in ("stock", "newest-standin"))
        pi.freeze(True)
        yield pi
        pi.freeze(False)
        coverage.collect(pi, module)
        pi.sh("cd /; rmmod lc758xx")
        assert not pi.warnings()


@pytest.fixture
def pi(system):
    """Fails the test on a fault at any chip, or a kernel warning that is not `pi.expected`."""
    system.expected = []
    system.freeze(False)
    yield system
    system.sh("cd /; for d in /sys/bus/platform/drivers/leds-gpio/*/modalias "
              "/sys/bus/*/drivers/lc758xx/*/modalias; do [ ! -e $d ] || "
              "{ d=${d%/*}; echo ${d##*/} >${d%/*}/unbind; }; done")
    faults = [fault for wiring in system.header.wirings for fault in wiring.chip.faults]
    system.header.wirings.clear()
    system.header.logged = ()
    system.header.edges.clear()
    warnings = [line for line in system.warnings()
                if not any(re.search(pattern, line) for pattern in system.expected)]
    system.freeze(True)
    assert not faults + warnings, "\n".join((faults + warnings)[:150])


@pytest.fixture(params=rig.BUSES)
def bus(request):
    return request.param


@pytest.fixture
def bind(pi, bus):
    """Binds a display, and stops its scrolling. Unless `banner`, the glass is then cleared."""
    def bind(display, banner=False, **options):
        lcd = rig.Lcd(pi, display, bus, **options)
        pi.sh(f"{lcd.bind_command} && cd {lcd.dir} && "
              'for f in /sys/class/lc758xx/*/scroll_step_ms; do '
              '[ ! -e "$f" ] || echo 0 >"$f"; done')
        if not banner:
            lcd.write(segments="none")
            lcd.chip.frames.clear()
        return lcd

    return bind
