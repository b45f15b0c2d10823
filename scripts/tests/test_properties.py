# SPDX-License-Identifier: GPL-2.0-only
"""Seeded random states, bytes and device trees."""

import random

import pytest

import rig
from rig import Display
from shapes import FONT, LAST, PORT_PINS, STANDARD, numbers, strip

pytestmark = pytest.mark.full

PIECES = [b"0", b"1", b"2", b"9", b"10", b"-", b",", b"/", b"1/", b" ", b"\n", b"\r\n", b"0x", b"f",
          b"on", b"all", b"\0", b"\xef\xbb\xbf", b"\xc3", b"\xee\x80\x81", b".", b":", b"%n",
          b"4294967297", b"double", b"9" * 600]


def random_state(rng, name):
    duty = rng.choice(list(LAST[name]))
    density = rng.choice([0.02, 0.5, 0.98])
    first = PORT_PINS.get(name, 0) * duty + 1
    return duty, {d for d in range(first, LAST[name][duty] + 1) if rng.random() < density}


@pytest.mark.parametrize("name", STANDARD)
def test_random_states_give_their_picture(bind, name):
    lcd, rng = bind(STANDARD[name]), random.Random(name)
    ports = PORT_PINS.get(name, 4 if name in ("lc75808", "lc75848", "lc75878") else 0)
    for _ in range(6):
        duty, lit = random_state(rng, name)
        levels, blank = rng.randrange(1 << ports), rng.randrange(2)
        pairs = [("segments", ",".join(map(str, lit)) or "none"), ("blank", blank)]
        pairs += [("ports", levels)] * bool(ports)
        lcd.write(("duty", duty), *rng.sample(pairs, len(pairs)))
        assert (lcd.chip.segments, lcd.chip.ports, lcd.chip.visible) == (lit, levels, not blank)
        assert numbers(lcd.read("segments")) == lit


def test_random_texts_share_out_cgram(bind):
    lcd, rng = bind(STANDARD["lc75810"]), random.Random(810)
    shapes = {c: FONT[c] for c in " é°~\\"}
    for round_ in range(30):
        changed = {n: [rng.randrange(32) for _ in range(7)]
                   for n in (rng.sample(range(16), 2) if round_ else range(16))}
        shapes |= {chr(0xe000 + n): rows for n, rows in changed.items()}
        text = "".join(rng.sample(list(shapes) * rng.choice([1, 3]), 16))
        lcd.write(("power_save", rng.randrange(2)), ("text", text),
                  *((f"glyphs/{n}", " ".join(f"{row:x}" for row in rows))
                    for n, rows in changed.items()), ("power_save", 0))
        assert lcd.chip.dots == {(x - x // 6 + 1, y + 2) for x, y in strip(map(shapes.get, text))}


@pytest.mark.parametrize("name", ["lc75810", "lc75847", "lc75848"])
def test_random_bytes_are_refused_or_taken(bind, name):
    lcd, rng = bind(STANDARD[name]), random.Random(name)
    files = lcd.sh("find . -type f -perm -200 | grep -vE 'uevent|power/|glyphs/[1-9]'").split()
    state = "cat contrast duty frame_rate power_save blank segments text"
    for file in sorted(files):
        values = [rng.randbytes(rng.randrange(1, 9)) if rng.random() < 0.3 else
                  b"".join(rng.choices(PIECES, k=rng.randrange(1, 5))) for _ in range(12)]
        # Time races while the guest is idle, so nothing is left running.
        calm = [("scroll_step_ms", 0), ("refresh_ms", 0)]
        errors = lcd.attempt(*((file, value) for value in values), *calm)
        assert set(errors) <= {None, "EINVAL", "ERANGE"}, file

        refused = [(file, value) for value, error in zip(values, errors) if error]
        before = lcd.sh(f"sleep 0.1; {state}"), lcd.chip.clocks
        assert None not in lcd.attempt(*refused)
        assert (lcd.sh(state), lcd.chip.clocks) == before, file

    lcd.write(power_save=0)
    assert lcd.chip.segments == numbers(lcd.read("segments"))
    assert f"1/{lcd.chip.control['duty']}" == lcd.read("duty")


def random_display(seed):
    """Mostly right, so that some probes get far. Returns the display and its digits' segments."""
    rng = random.Random(seed)
    name = rng.choice([name for name in STANDARD if name != "lc75810"])

    def cell(good):
        return good if rng.random() < 0.985 else rng.choice([0, 1, 107, 931, 65537, 0xffffffff])

    def cells(goods):
        return f"<{' '.join(str(cell(good)) for good in goods)}>"

    source, lit = "", set()
    for line in range(rng.randrange(1, 4)):
        source += f"line@{line} {{ reg = {cells([line])}; "
        if line:
            source += rng.choice([
                f"onnn,columns = {cells([12, 15, 20, 16])}; onnn,rows = {cells([3, 1])};",
                f"onnn,width = {cells([3])}; onnn,pixels = {cells(range(50, 56))};",
                f"onnn,columns = {cells([21, 22])}; onnn,rows = [01];"]) + "};"
            continue
        for digit in range(rng.randrange(1, 4)):
            segments = [cell(d) for d in rng.choices(range(1, 33), k=cell(7) % 20)]
            source += (f"digit@{digit} {{ reg = {cells([digit])}; "
                       f"segments = <{' '.join(map(str, segments))}>; }};")
            lit |= set(segments) - {0}
        source += "};"
    return Display(name, more=source), lit


TREES = [random_display(seed) for seed in range(24)]


def test_random_device_trees_are_refused_or_right(pi, bus):
    taken = 0
    for display, lit in TREES:
        pi.header.wirings.clear()
        lcd = rig.Lcd(pi, display, bus)
        if pi.call(f"{lcd.bind_command} && echo none >{lcd.dir}/segments")[0]:
            assert sum(": /" in line for line in pi.warnings()) == 1, display.more
            assert not lcd.chip.frames
        else:
            lcd.write(scroll_step_ms=0, text="888")
            assert (lcd.chip.segments, lcd.chip.faults) == (lit, []), display.more
            pi.sh(lcd.unbind_command)
            taken += 1
    assert 4 <= taken <= len(TREES) - 4
