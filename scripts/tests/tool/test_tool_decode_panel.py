# SPDX-License-Identifier: GPL-2.0-only
"""`lc758xx decode`: the keys that were pressed, and what the glass showed."""

import re

import pytest

import tool_support as tool
from emu import modules
from emu.chip import CE, CL, INH
from tool_decoding import VCD, build, decode  # noqa: F401
from tool_traffic import RADIO, bits_of, picture, saleae, vcd, waveform

DO, OTHER = 8, 16
MS = 10 ** 6
NAMES = ("CE", "CL", "DI", "DO")


def key_read(keys, start, rest_high=True, clocks=32, asked=True):
    """DO asks by going low, rises with CE, and moves as CL falls. Key 31 is SA."""
    events, falls, before = [(start - 1000, DO | CL * rest_high)], 0, 0
    for ns, levels in waveform([bits_of("43") + [0] * clocks], rest_high, start=start):
        falls += bool(levels & CE and before & ~levels & CL)
        high = falls in {0, *keys} if levels & CE else falls or not asked
        events.append((ns, levels | DO * bool(high)))
        before = levels
    return events


def reads(output):
    return re.findall("key read(.*)", output)


@pytest.mark.parametrize("rest_high, clocks", [(False, 32), (True, 32), (True, 33)])
def test_keys(rest_high, clocks):
    presses = [{25}, {1, 20, 30}, {31}, set(range(1, 32))]
    events = [event for n, keys in enumerate(presses)
              for event in key_read(keys, n * MS, rest_high, clocks)]
    found = decode(saleae(events + key_read({2}, 9 * MS, rest_high, asked=False), NAMES))
    assert reads(found) == [
        ": KD25", ": KD1, KD20, KD30", ": no key SA=1",
        ": " + ", ".join(f"KD{n}" for n in range(1, 31)) + " SA=1",
        ": void, as DO is high before it"]
    assert "\nkeys: KD25, KD1, KD20, KD30, KD2, KD3, KD4," in found


def test_do_is_found_by_its_answers():
    events = [(ns, levels | DO) for ns, levels in waveform(RADIO, True)] + key_read({20}, 9 * MS)
    busy = [(ns, levels | OTHER * (n % 2)) for n, (ns, levels) in enumerate(events)]
    assert decode(vcd(busy, "abcdef"), chip=None).splitlines() == [
        'channels: CE is "a", CL is "b", DI is "c"',
        'channels: CE is "a", CL is "b", DI is "c", DO is "d"',
        "address 42, 56 bits: 3", "address 43, 32 bits: 1", "lc75853 fits", "keys: KD20",
        "frames: 4, for other devices: 0, breaches: 0"]

    # A faceplate's DI may be marked DO, and its DO marked DI.
    assert reads(decode(vcd(events, ("CE", "CL", "DO", "DI")))) == [": KD20"]

    twins = vcd([(ns, levels | (levels & DO) << 1) for ns, levels in events], "abcde")
    assert "The keys are not known: capture DO too, or name" in decode(twins)
    assert reads(decode(twins, "--do", "e")) == [": KD20"]


def test_a_held_key_is_one_change_and_a_second_press_is_another():
    events = [event for keys, ms in [({3}, 1), ({3}, 20), ({3, 4}, 40), ({3, 4}, 900)]
              for event in key_read(keys, ms * MS)]
    assert reads(decode(vcd(events, NAMES), "--changes")) == [": KD3", ": KD3, KD4", ": KD3, KD4"]


def drawings(output):
    """The rows inside each drawing."""
    return [[row[1:-1].rstrip() for row in drawing.splitlines()]
            for drawing in re.findall("╮\n(.*?)╰", output, re.S)]


@pytest.fixture(scope="module")
def faceplates():
    modules.overlays()


def test_a_shipped_faceplate_is_drawn_once_for_each_whole_picture(faceplates):
    asleep = ["42 00 00 00 00 00 c0 10", *RADIO[1:]]
    found = decode(vcd(waveform(asleep + RADIO * 2 + picture(42, 7, "00 80 40"))),
                   "--glass", "lc75853-toyota", chip=None)
    shown, dark = drawings(found)
    assert [row[19:] for row in shown[:5]] == ["┏━━━┓ ╺━━━┓ ┏━━━┓",
                                               "┃   ┃     ┃ ┃   ┃",
                                               "┣━━━┫     ┃ ┗━━━┫",
                                               "┃   ┃     ┃     ┃",
                                               "┗━━━┛     ╹•╺━━━┛"]
    assert re.findall(r"● (\S+)", " ".join(shown)) == ["fm", "band-1", "ch"]
    assert not any(dark[:5]) and "●" not in "".join(dark)
    assert "The glass shows nothing" in decode(vcd(waveform(asleep)), "--glass=lc75853-toyota")


def test_the_chip_picks_a_glass_of_a_faceplate_with_two(faceplates):
    text = vcd(waveform(["41 ff ff ff ff ff ff 0f 08", *picture(41, 8, "80 40 c0"),
                         *picture(42, 7)]))
    assert len(drawings(decode(text, "--glass", "lc75824-clarion", chip=None))) == 1
    assert decode(text, "--glass", "lc75824-clarion", chip="lc75854").endswith(
        "for other devices: 4, breaches: 0\nThe glass shows nothing in this capture.\n")


def test_a_glass_that_cannot_be_used(faceplates, tmp_path):
    assert re.search(r"toyota is neither a file nor a faceplate \(.*lc75853-toyota",
                     decode(VCD, "--glass", "toyota", status=tool.USAGE))
    assert "has no lc75853" in decode(VCD, "--glass", "lc75823", status=tool.USAGE)
    (tmp_path / "glass.map").write_text("Dear diary\n")
    assert "line 1" in decode(VCD, "--glass", tmp_path / "glass.map", status=tool.BAD_INPUT)


def lamps(tmp_path, events, chip, duty, names=NAMES[:3]):
    """The icons that are lit in each drawing of a glass.map."""
    (tmp_path / "glass.map").write_text(
        f"lc758xx-map 1\nchip {chip}\nduty 1/{duty}\nD1 =one\nD45 =two\n")
    found = decode(saleae(events, names), "--glass", tmp_path / "glass.map", chip=None)
    return [re.findall(r"● (\S+)", " ".join(rows)) for rows in drawings(found)]


def test_a_glass_map_follows_inh_and_frames_that_go_alone(tmp_path):
    one, two = "44 01 00 00 00 00 00 00", "44 01 00 00 00 00 00 80"
    events = waveform([one, two])
    events += [(ns, levels | INH)
               for ns, levels in waveform([picture(44, 7)[0], one], start=2 * MS)]
    assert lamps(tmp_path, [*events, (9 * MS, 0)], "lc75844", 4, (*NAMES[:3], "INH")) == [
        ["one", "two"], ["two"], ["one", "two"], []]


def test_only_time_parts_the_pictures_of_an_lc75810(tmp_path):
    one, two = f"4e 01 {'00 ' * 9} 60", f"4e {'00 ' * 5} 10 {'00 ' * 4} 60"
    events = waveform([two, one]) + waveform([two], start=50 * MS)
    assert lamps(tmp_path, events, "lc75810", 8) == [["one"], ["two"]]


def test_strokes_in_pieces_and_the_centre(faceplates):
    """Marra3888's BDKMNRTVWXYZ, in which the corner pieces also end the diagonals"""
    shown, = drawings(decode(vcd(waveform([
        "85 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00",
        "85 00 c9 95 81 64 88 59 d4 f1 41 79 1f c4 00 00 80",
        "85 00 e8 00 bd a4 f7 41 7c 4f c4 97 45 7a 00 00 40",
        "85 8f 0f f0 fa 00 00 00 00 00 00 00 00 00 00 00 c0"])), "--glass", "lc75847-s12537f",
        chip=None))
    assert [row.ljust(25)[1:25] for row in shown[:5]] == [
        "╺━┳━┓ ╺━┳━┓ ╻     ╻   ╻ ",
        "  ┃ ┃   ┃ ┃ ┃  ╱· ┃╲ ╱┃ ",
        "  ┣━┫   ┃ ┃ ┣━╸   ┃ • ┃ ",
        "  ┃ ┃   ┃ ┃ ┃  ╲· ┃   ┃ ",
        "╺━┻━┛ ╺━┻━┛ ╹     ╹   ╹ "]
