# SPDX-License-Identifier: GPL-2.0-only
"""Load, rebinding and failing probes, under every checker that the newest kernel has."""

import base64
import functools
import gzip
import random
import re
import sys

import pytest

import rig
from rig import INH, VDD, VLCD, Display
from shapes import numbers

pytestmark = [pytest.mark.full,
              pytest.mark.parametrize("system", ["newest", sys.intern("newest-standin")],
                                      indirect=True)]

SUPPLIES = "vdd-supply = <&vdd>; vlcd-supply = <&vlcd>;"
ICONS = """leds { led-0 { function = "a"; segments = <1>; };
                  led-1 { function = "b"; segments = <2 3 4>; onnn,bar; }; };"""
LINES = """
    line@0 { reg = <0>; onnn,columns = <16 30>; onnn,rows = <1 8>; onnn,framebuffer; };
    line@1 { reg = <1>; #address-cells = <1>; #size-cells = <0>;
             digit@0 { reg = <0>; segments = <9 10 11 12 13 14 15>; onnn,point = <16>; }; };"""
LOADED = {
    "gpio": Display("lc75848", more=LINES + ICONS),
    "spi": Display("lc75810", more=f"onnn,framebuffer; {ICONS}", together=True),
}
EVERYTHING = [
    Display("lc75848", more=f"{SUPPLIES} {LINES} {ICONS}", together=True),
    Display("lc75854", more=f"""{SUPPLIES} ngpios = <2>; do-gpios = <&gpio 23 1>; wakeup-source;
            linux,keycodes = <1>; line@0 {{ reg = <0>; onnn,width = <1>; onnn,pixels = <9>; }};"""),
]
SHARED = Display("lc75824", "clarion", together=True)
OTHER_GPIO_CHIP = Display("lc75823", more='compatible = "fairchild,74hc595"; gpio-controller; '
                          "#gpio-cells = <2>; registers-number = <1>;")
# Pin 19 belongs to an SPI controller.
UNAVAILABLE = [
    *(Display("lc75848", more=f"{SUPPLIES} {pin}-gpios = <&{gpio} 19 0>;", inh=False)
      for pin in ("ce", "inh") for gpio in ("gpio", "late_gpio")),
    Display("lc75848", more="vdd-supply = <&vdd>; vlcd-supply = <&late_supply>;"),
    Display("lc75848", more="vdd-supply = <&late_supply>; vlcd-supply = <&vlcd>;"),
    Display("lc75854", more=f"{SUPPLIES} do-gpios = <&late_gpio 0 0>; {ICONS}"),
]
GPIOLIB_LABEL = re.compile(r"\(size 32\)(?s:.*)desc_set_label(?s:.*)linereq_create")
# Each of these sends everything.
COSTLY = ("duty", "refresh_ms")
TEXTS = ["\n", "8", "Short", "A text that is too long to stand still, at 20°", "Two\nrows é\ue001"]


def shared_operations(lcd, count, seed):
    rng = random.Random(seed)
    writes = {"text": TEXTS, "bias": (2, 3), "blank": (0, 0, 1), "power_save": (0, 0, 0, 1),
              "scroll_step_ms": (100, 600), "segments": ("none", "1-8,37,150")}
    for _ in range(count):
        file = rng.choice(list(writes))
        yield (f"write /sys/class/lc758xx/{rng.choice(['lcd0', 'spectrum'])}/{file} "
               f"{rig.hexed(rng.choice(writes[file]))}")


def operations(lcd, count, seed):
    """Lines for the stress program."""
    rng = random.Random(seed)
    writes = {
        "text": TEXTS, "contrast": range(12), "duty": (8, 9, 10), "blank": (0, 0, 1),
        "frame_rate": ("normal", "double"), "power_save": (0, 0, 0, 1), "smooth_scroll": (0, 1),
        "scroll_step_ms": (100, 600), "refresh_ms": (0, 0, 2000), "segments": ("none", "1-8,37"),
        "glyphs/1": ("1f", "01 02"), "align": ("left", "center", "marks"),
        "scroll_mode": ("loop", "pause", "once"), "scroll_direction": ("forward", "reverse"),
        "/sys/class/leds/lcd0::a/trigger": ("timer", "none", "default-on"),
        "/sys/class/leds/lcd0::b/brightness": range(4), "/dev/fb0": (b"\xaa" * 20, b"\x01"),
        **({"text1": TEXTS, "ports": range(4)} if lcd.display.chip == "lc75848" else
           {"digit_mask": ("0xffff", "0xff")}),
        # The kernel's own message file has no lock.
        **({"linedisp.0/message": TEXTS} if lcd.pi.standin else {}),
    }
    others = ["map /dev/fb0 55aa"]
    if "ports" in writes:
        gpio = lcd.sh("ls device | grep gpiochip").strip()
        others += [f"gpio /dev/{gpio} 03{level:02}" for level in (0, 1)]
    for _ in range(count):
        file = rng.choices(list(writes), [1 if file in COSTLY else 12 for file in writes])[0]
        path, value = lcd.path(file), rig.hexed(rng.choice(writes[file]))
        yield rng.choices([f"write {path} {value}", f"read {path} 00", rng.choice(others)],
                          [8, 1, 1])[0]


def load(lcd, count):
    """The file goes compressed, as the checkers make each byte on the serial port slow."""
    lines = "\n".join((shared_operations if lcd.second else operations)(lcd, count, lcd.bus))
    packed = base64.encodebytes(gzip.compress(f"{lines}\n".encode())).decode()
    assert int(lcd.pi.sh(f"base64 -d <<END | gunzip | tee /tmp/load | wc -l\n{packed}END")) == count


def scan(pi):
    """Each new leak's report. That takes two scans with no reference, 5 s after it was made.

    The allocator's spare lists keep stale references to what it gave out last, so they go first.
    """
    file = "/sys/kernel/debug/kmemleak"
    pi.expected.append("new suspected memory leaks")
    report = pi.sh("sleep 30; for f in /sys/kernel/slab/*/shrink; do echo 1 >$f; done; "
                   f"echo scan >{file}; echo scan >{file}; cat {file}; echo clear >{file}")
    return re.findall(r"^unreferenced object .*\n(?: .*\n)*", report, re.M)


@functools.cache
def gpiolib_leaks(pi):
    """With none of our code: a shift register is unbound while a program has one of its lines."""
    device = f"{pi.spi[OTHER_GPIO_CHIP.clock]}.{OTHER_GPIO_CHIP.select}"
    driver = "/sys/bus/spi/drivers/74x164"
    assert not pi.sh(
        f"insmod /gpio-74x164.ko; for n in $(seq 40); do echo {device} >{driver}/bind; "
        f"hold /dev/$(ls {driver}/{device}/ | grep gpiochip) 'echo {device} >{driver}/unbind'; "
        "done")
    return any(map(GPIOLIB_LABEL.search, scan(pi)))


def assert_no_leak(pi):
    """Some kernels lose the label of a held line. That passes if this one is seen to, unaided."""
    if leaks := [leak for leak in scan(pi)
                 if not (GPIOLIB_LABEL.search(leak) and gpiolib_leaks(pi))]:
        pytest.fail("".join(leaks), pytrace=False)


def test_ten_thousand_operations_at_once(bind, pi, bus):
    """Half of them on each bus and linedisp"""
    lcd = bind(LOADED[bus])
    load(lcd, 5000)
    errors = lcd.sh("stress /tmp/load 8; echo none >/sys/class/leds/lcd0::a/trigger; "
                    "echo 0 >scroll_step_ms; echo 0 >refresh_ms; echo 0 >power_save; "
                    "echo 0 >blank", timeout=1200)
    # Two workers may want the one GPIO line, or it may be held when `ports` is written.
    assert {line.split()[-1] for line in errors.splitlines()} <= {"16"}
    assert len(lcd.chip.frames) > 1000

    lcd.sh("sleep 0.1")
    assert lcd.chip.segments == numbers(lcd.read("segments"))
    assert f"1/{lcd.chip.control['duty']}" == lcd.read("duty")
    shown = lcd.chip.dots, lcd.chip.control, lcd.chip.ports
    lcd.write(refresh_ms=0)
    assert (lcd.chip.dots, lcd.chip.control, lcd.chip.ports) == shown


@pytest.mark.parametrize("bus, away, back", [
    ("gpio", "{lcd.unbind_command}", "{lcd.bind_command}"),
    ("spi", "until rmmod lc758xx 2>/dev/null; do usleep 3000; done",
     # With its releases delayed, the kernel removes any driver's directories seconds late.
     "for b in spi platform; do while [ -e /sys/bus/$b/drivers/lc758xx ]; do sleep 2; done; done; "
     "insmod /lc758xx.ko; {lcd.bind_command}"),
], ids=["unbind", "rmmod"])
def test_two_hundred_rounds_under_load(bind, pi, away, back, bus):
    lcd = bind(LOADED[bus])
    load(lcd, 400)
    rounds = pi.sh("cd /; stress /tmp/load 4 forever & sleep 1; for round in $(seq 200); do "
                   f"kill -USR1 -$!; usleep 40000; {away}; {back}; echo $round; done; "
                   "kill -TERM -$!; wait 2>/dev/null".format(lcd=lcd), timeout=1800).split()
    assert rounds == [str(n + 1) for n in range(200)]
    pi.sh(f"sleep 1; {lcd.unbind_command}")
    assert not lcd.chip.visible
    assert_no_leak(pi)


@pytest.mark.parametrize("bus", ["spi"])
def test_two_chips_on_one_ce_under_load(bind, pi):
    lcd = bind(SHARED)
    load(lcd, 600)
    assert not lcd.sh("stress /tmp/load 6; for d in /sys/class/lc758xx/*; do "
                      "echo 0 >$d/scroll_step_ms; echo 0 >$d/power_save; echo 0 >$d/blank; done",
                      timeout=1200)
    for chip, name in (lcd.chip, "lcd0"), (lcd.second, "spectrum"):
        lit, bias = pi.sh(f"cd /sys/class/lc758xx/{name}; cat segments bias").split("\n")[:2]
        assert (chip.segments, f"1/{chip.control['bias']}") == (numbers(lit), bias)

    driver = "/sys/bus/platform/drivers/lc758xx"
    pi.sh("cd /; stress /tmp/load 4 forever & sleep 1; for round in $(seq 8); do "
          f"for chip in {driver}/lc758xx.*; do kill -USR1 -$!; usleep 40000; "
          f"echo ${{chip##*/}} >{driver}/unbind; usleep 40000; echo ${{chip##*/}} >{driver}/bind; "
          f"done; {lcd.unbind_command}; {lcd.bind_command}; done; kill -TERM -$!; "
          f"wait 2>/dev/null; sleep 1; {lcd.unbind_command}", timeout=1200)
    assert not (lcd.chip.visible or lcd.second.visible)
    assert_no_leak(pi)


@pytest.mark.parametrize("display, bus", zip(EVERYTHING, ["spi", "gpio"]), ids=str)
def test_allocations_of_probe_fail(pi, display, bus):
    # Whoever gets no memory may say so, and with a call trace.
    pi.expected.append(r"^(?!.*(BUG|WARNING|UBSAN|Oops|\bleak))")
    lcd = rig.Lcd(pi, display, bus)
    # kmemleak allocates a record of each allocation, and has a reserve for when that fails.
    pi.sh("cd /sys/kernel/slab; for f in */failslab; do echo 1 >$f; done; "
          "echo 0 >kmemleak_object/failslab; cd /sys/kernel/debug/failslab; "
          "echo Y >cache-filter; echo 0 >verbose; echo N >ignore-gfp-wait; cd /")
    failures = 0
    for nth in range(1, 2000):
        left, error = pi.sh(f"put -f {nth} {lcd.driver}/bind {rig.hexed(lcd.device)}; "
                            f"{lcd.unbind_command} 2>/dev/null; "
                            "[ ! -e /sys/class/lc758xx/lcd0 ]").split()
        failures += error != "0"
        assert not any(map(pi.header.high, (VDD, VLCD, INH))), nth
        if left != "0":
            break
    assert left != "0" and failures > 200
    assert_no_leak(pi)


@pytest.mark.parametrize("display", UNAVAILABLE, ids=str)
def test_each_resource_is_busy_or_late(pi, display, bus):
    pi.expected += ["cannot get .*-gpios|probe with driver lc758xx failed"]
    pi.header.logged = (VDD, VLCD, INH)
    lcd = rig.Lcd(pi, display, bus)
    # EAGAIN is how the bind file reports a deferred probe.
    assert lcd.attempt((f"{lcd.driver}/bind", lcd.device)) == [
        "EAGAIN" if "late_" in display.more else "EBUSY"]
    assert pi.sh("ls /sys/class/lc758xx") == ""
    assert (pi.header.edges, lcd.chip.frames) == ([], [])
