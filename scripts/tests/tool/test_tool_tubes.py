# SPDX-License-Identifier: GPL-2.0-only
"""The model of the LC7571x, against its datasheet's example and the bytes of its users."""

import pytest

import tool_support as tool
from emu.chip import INH, Chip, rom
from tool_decoding import decode, untimed
from tool_mapping import cells, compiled, display, type_in
from tool_traffic import vcd, waveform

# How lmiori92 starts a tube of 10 grids
START = ["67 ff ff b8", *(f"67 20 {address:02x} 60" for address in range(64)), "67 00 00 40",
         "67 00 00 3a", "67 00 80 50"]
# With only the characters on
EIGHT_GRIDS = ["67 00 00 38", "67 00 ff 50", "67 ff 00 15"]
SANYO = [f"67 {ord(c):02x} {address % 64:02x} 60" for address, c in enumerate("ISL OYNAS", -3)]


def fed(*frames):
    chip = Chip("lc75710", inh=False)
    for frame in "67 ff ff 16", *START, *frames:
        chip.send(bytes.fromhex(frame))
    return chip


def shapes(*rows_by_grid):
    return {(5 * grid + x + 1, y + 2) for grid, rows in enumerate(rows_by_grid)
            for y, row in enumerate(rows) for x in range(5) if row & 0x10 >> x}


@pytest.mark.parametrize("moves, text", [
    ([], "  SANYO "), (["25"] * 3, "ANYO LSI"), (["25", "40"], "  SANYO "), (["24"], "   SANYO"),
    (["23"], "  SANYO ")])
def test_the_datasheet_s_example(moves, text):
    chip = fed(*SANYO, *EIGHT_GRIDS, *(f"67 00 00 {move}" for move in moves))
    assert chip.dots == shapes(*map(rom, text[::-1].encode())) and not chip.faults


def test_emsyscode_s_ghost():
    chip = fed("67 ee d7 1f 7f 05 00 80", "67 00 00 60", *EIGHT_GRIDS)
    assert chip.dots == shapes([0b01110, 0b11111, 0b10101, 0b11111, 0b10001, 0b11111, 0b10101])


@pytest.mark.parametrize("count, anodes", [("3b", 8), ("3c", 7), ("3f", 4), ("30", 3)])
def test_extra_anodes_shift_and_give_up_their_pins(count, anodes):
    chip = fed("67 00 ff 7f", "67 00 00 23", "67 00 00 23", f"67 00 00 {count}")
    assert chip.segments == set(range(9, 9 + anodes))


@pytest.mark.parametrize("frames, fault", [
    (["67 00 00"], "16 bits, where this instruction has 24"),
    (["67 00 00 80"], "24 bits, where this instruction has 56"),
    (["67 00 00 90"], "code 9 is no instruction"),
    (["67 00 00 00 00 00 08 80"], "CA is 8, and may be at most 7"),
    (["67 00 00 40", "67 ff ff 15"], "display on does not follow grid count and intensity"),
    (["67 ff ff 17"], "the display is on over undefined data"),
    (["67 07 00 60", *EIGHT_GRIDS], "the display is on over undefined data"),
])
def test_faults(frames, fault):
    assert fed(*frames).faults == [fault]


@pytest.mark.parametrize("first, step, wait, fault", [
    ("67 20 00 60", 500, 18000, None), ("67 00 80 50", 500, 14000, None),
    ("67 20 00 60", 500, 17999, "CE rises 17999 ns after an instruction that takes 18000"),
    ("67 20 00 60", 499, 18000, "CL high is 499 ns, and must be 500")])
def test_timing(first, step, wait, fault):
    chip = Chip("lc75712", inh=False)
    # The address and CE take 26 steps.
    for ns, levels in waveform([first, "67 00 00 40"], step=step, gap=wait - 26 * step):
        chip.pins(levels | INH, ns)
    assert fault in chip.faults if fault else not chip.faults


def test_decode():
    frames = ["67 00 00 33", "67 48 02 60", "67 00 81 71", "67 01 00 b3", "67 00 f0 50",
              "67 ff ff 1f", "67 00 00 25"]
    assert untimed(decode(vcd(waveform(frames)), chip="LC75711NE")).splitlines()[:-1] == [
        "67  00 00 33  grid count 3", "segments: none",
        '67  48 02 60  DCRAM DA=2 "H"', 'text: "H~~"',
        "67  00 81 71  ADRAM RA=1 AD=0x81", "segments: 9,16",
        "67  01 00 b3  blink G=0x0001 M=1 A=0 BC=3", "67  00 f0 50  intensity 240",
        "67  ff ff 1f  on/off G=0xffff M=1 A=1 O=1", "settings: 3 grids, intensity 240, blinking",
        "67  00 00 25  shift M=1 A=0 R/L=1"]
    assert "lc75710 fits\nlc75711 fits\nlc75712 fits\n" in decode(
        vcd(waveform(START + EIGHT_GRIDS)), chip=None)


def test_list(tmp_path):
    (tool.display(tmp_path, "lc75710", 8, "onnn,digits = <10>;", text="Hi") / "duty").unlink()
    assert 'text: 10 characters of 5 x 7 dots, "Hi"' in tool.run("list", "--root", tmp_path)


def test_map_names_the_icons_and_keeps_the_grids(tmp_path):
    lcd = display(tmp_path, "lc75711", 8, "onnn,digits = <12>; onnn,grid1-left;")
    (lcd / "duty").unlink()
    type_in(tmp_path, "n", "=rec", "x", "y", "n", status=tool.OK)
    node = compiled(tmp_path)
    assert (cells(node / "onnn,digits"), cells(node / "leds/led-0/segments")) == ((12,), (2,))
    assert (node / "onnn,grid1-left").exists() and not (node / "onnn,duty").exists()
