# SPDX-License-Identifier: GPL-2.0-only
"""Whole glasses through `lc758xx map`: how many answers they take, and what a slip does."""

import random
import re
import shutil
from pathlib import Path

import pytest

import tool_support as tool
from emu import host, modules
from tool_mapping import (cells, compiled, converse, described, display, faceplate, lit, map_panel,
                          overlay_node, plug_in, type_in)
from tool_user import Panel, car_radio, pictured, random_panel

# The manual's table: overlay, chip, segments, answers when it is known, and when it is not
COUNTS = re.findall(r"^\| `(lc75[\w-]+)` \| (LC75\d{3}) \| (\d+) \| (\d+) \| (\d+) \|$",
                    (host.TOP / "Documentation/map.md").read_text(), re.M)


def span(first, last):
    return [*range(first, last + 1)] or [*range(first, last - 1, -1)]


def matrix(pins, coms, duty=8):
    panel = Panel("lc75848")
    panel.duty = duty
    panel.grid(1, pins, coms)
    return panel


def small_glass():
    """A little of everything, and a third digit that only looks like the others when it is lit"""
    panel = Panel("lc75844")
    for digit, order in enumerate(["abcdefg", "abcdefg", "afcdebg"]):
        panel.digit(1, digit + 1, [8 * digit + 1 + order.index(stroke) for stroke in "abcdefg"],
                    point=8 * digit + 8)
    panel.grid(2, span(12, 9), span(1, 3))
    panel.bar("level", [61, 63, 62])
    panel.icons({"bell": [70], "play": [71, 80]})
    return panel


def test_a_faceplate_of_a_tube_is_found(tmp_path, monkeypatch):
    display(tmp_path, "lc75710", 8, "onnn,digits = <10>;")
    host.run("dtc", "-q", "-o", tmp_path / "usr/share/lc758xx/overlays/lc75710-foo.dtbo",
             stdin="""/dts-v1/; /plugin/; &{/} { lcd { compatible = "onnn,lc75710";
             onnn,digits = <10>; leds { led-0 { function = "bell"; segments = <1>; };
             led-1 { function = "play"; segments = <9>; }; }; }; };""")
    assert "As lc75710-foo:" in type_in(tmp_path)
    # `decode` has no --root, and looks beside itself.
    (tmp_path / "usr/bin").mkdir()
    installed = shutil.copy(tool.program(), tmp_path / "usr/bin")
    monkeypatch.setattr(tool, "program", lambda: installed)
    assert "nor a faceplate (lc75710-foo)" in tool.run("decode", "--glass", "foo", "-",
                                                       status=tool.USAGE)


def test_the_manual_counts_every_faceplate():
    assert {row[0] for row in COUNTS} == {"lc75823"} | {
        name for name in modules.overlays() if "-" in name and not name.endswith("-spi")}


@pytest.mark.parametrize("name, chip, segments, known, unknown", [
    pytest.param(*row, marks=[pytest.mark.full] * row[0].startswith("lc75823-")) for row in COUNTS])
def test_a_faceplate_as_it_is_and_on_other_pins(tmp_path, name, chip, segments, known, unknown):
    panel = faceplate(name, chip.lower())
    plug_in(tmp_path, panel, faceplates=True)
    # The user has started with the chip's own overlay.
    with overlay_node(panel.chip, panel.chip) as node:
        for part in filter(Path.is_dir, node.iterdir()):
            shutil.copytree(part, tmp_path / "sys/firmware/devicetree/base/lcd" / part.name)
    answers = [text for _, text in converse(tmp_path, panel)[:-1]]
    assert described(tmp_path, panel.chip) == panel.wires
    # Each glass that is refused on the way takes one more.
    assert set(answers) <= {"y", "n"} and answers.count("y") <= 9

    # A user names one icon for a segment.
    other = panel.shifted(panel.duty)
    other.wires = {number: {min(things)} if all(isinstance(thing, str) for thing in things)
                   else things for number, things in other.wires.items()}
    shifted = map_panel(tmp_path / "shifted", other, faceplates=True, build="plain")
    assert (len(panel.wires), len(answers), len(shifted)) == (
        int(segments), int(known), int(unknown))


def test_a_known_glass_keeps_its_cells_and_is_named(tmp_path):
    panel = faceplate("lc75808-kenwood", "lc75808")
    plug_in(tmp_path, panel, faceplates=True)
    assert "This is the glass of the overlay lc75808-kenwood." in converse(tmp_path, panel)[-1][0]
    assert cells(compiled(tmp_path) / "line@0/onnn,cell-width") == (5,)


def test_glasses_with_the_same_digits_are_told_apart_by_their_icons(tmp_path):
    panel = faceplate("lc75823-hbuster", "lc75823")
    plug_in(tmp_path, panel, faceplates=True)
    *turns, (end, _) = converse(tmp_path, panel)
    assert "".join(text for _, text in turns) == "yyyyynnyy"
    assert "This is the glass of the overlay lc75823-hbuster." in end


def test_a_known_glass_on_pins_that_are_ports(tmp_path):
    plug_in(tmp_path, Panel("lc75853"), "ngpios = <5>;", faceplates=True)
    assert "Part of it is on pins that are now ports or keys" in type_in(tmp_path, "y")


def test_the_running_overlay_is_tried(tmp_path):
    panel = Panel("lc75823")
    panel.digit(1, 1, [9, 3, 5, 7, 1, 20, 11])
    panel.bar("vol", [33, 31, 32])
    assert map_panel(tmp_path, panel, """
        line@0 { reg = <0>; digit@0 { reg = <0>; segments = <9 3 5 7 1 20 11>; }; };
        leds { led-0 { function = "vol"; segments = <33 31 32>; onnn,bar; }; };""",
                     faceplates=True) == ["y"] * 5


@pytest.mark.parametrize("change", ["more icons", "other icons", "no point", "no second line"])
def test_a_glass_that_shares_the_digits_is_asked_only_about_the_rest(tmp_path, change):
    panel = faceplate("lc75823", "lc75823").shifted(0)
    gone = {"other icons": [1, 28, 43], "no point": [88],
            "no second line": [16, 31, 61, 103, 106, 118, 46]}.get(change, [])
    for number in gone:
        del panel.wires[number]
    panel.icons({f"new {number}": [number] for number in gone or [130, 140]})
    answers = map_panel(tmp_path, panel, faceplates=True)
    assert not [text for text in answers if text.startswith("1/")] and len(answers) < 35


def test_a_damaged_overlay_is_passed_over(tmp_path):
    plug_in(tmp_path, Panel("lc75823"))
    whole, rng = modules.overlays()["lc75823"].read_bytes(), random.Random(1)
    for n in range(40):
        damaged = bytearray(whole[:rng.choice([len(whole), rng.randrange(len(whole))])])
        for at in rng.sample(range(len(damaged)), len(damaged) // rng.choice([20, 300, 2000])):
            damaged[at] = rng.choice([0, 1, 3, 0xff])
        (tmp_path / f"usr/share/lc758xx/overlays/lc75823-{n}.dtbo").write_bytes(damaged)
    assert "D1: what is lit?" in type_in(tmp_path, *"n" * 40, status=tool.UNFINISHED)


@tool.seeds(2, 50)
def test_random_glass(tmp_path, seed):
    assert map_panel(tmp_path, random_panel(seed))


def test_any_known_digit_may_be_the_model(tmp_path):
    panel = Panel("lc75823")
    for digit, segments in enumerate([span(8, 14), span(17, 23), span(7, 1)]):
        panel.digit(1, digit + 1, segments)
    assert len([text for text in map_panel(tmp_path, panel) if text.startswith("1/2")]) == 1


def test_the_digit_that_was_typed_is_doubted_too(tmp_path):
    panel = Panel("lc75823")
    for digit in range(3):
        panel.digit(1, digit + 1, span(7 * digit + 1, 7 * digit + 7))
    answers = map_panel(tmp_path, panel, meddle=lambda turn, _, text: {1: "1f", 5: "1b"}.get(
        turn, text))
    assert {"1/1b", "1/1f"} <= set(answers[6:])


def test_the_check_is_text_that_tells_every_stroke_from_every_other(tmp_path):
    panel = Panel("lc75823")
    panel.digit(1, 1, span(1, 7), 8, 9)
    panel.digit(1, 2, span(10, 23), 24, 25)
    panel.digit(2, 1, span(26, 41), 42, 43)
    plug_in(tmp_path, panel)
    pictures = [pictured(screen) for screen, _ in converse(tmp_path, panel) if "A check" in screen]
    assert [{stroke[0] for *digit, stroke in picture if digit == [1, 1]} - {"p", ":"}
            for picture in pictures[:3]] == [set("bcfg"), set("cdeg"), set("aefg")]
    for first, last in (1, 9), (10, 25), (26, 43):
        codes = {tuple(panel.wires[number] <= picture for picture in pictures)
                 for number in span(first, last)}
        assert len(codes) == last - first + 1 and all(map(any, codes))


@pytest.mark.parametrize("duty, columns, rows", [
    (8, (1, 95), (1, 8)), (8, (1, 60), (1, 7)), (8, (1, 5), (1, 7)), (8, (60, 1), (8, 2)),
    (8, (20, 79), (1, 7)), (8, (79, 20), (7, 1)), (8, (1, 40, 80, 41), (1, 7)),
    (9, (94, 1), (1, 9)), (10, (1, 93), (1, 10)), (8, (30, 1), (5, 1)), (10, (1, 93), (1, 4)),
    (8, (41, 37), (1, 7)), (8, (50, 95), (8, 2)), (9, (5, 1), (9, 3)), (10, (11, 7), (1, 7)),
    (10, (10, 9), (10, 4)), (10, (54, 84), (4, 1)),
    *(pytest.param(8, (1, width), (1, 7), marks=pytest.mark.full) for width in range(2, 96, 3)),
    *(pytest.param(duty, tuple(random.Random(seed).sample(span(1, 93), 2)), rows,
                   marks=pytest.mark.full)
      for seed, (duty, rows) in enumerate(
          [(8, (1, 7)), (8, (8, 2)), (9, (2, 8)), (10, (10, 1))] * 15)),
])
def test_a_regular_matrix_takes_at_most_20_answers(tmp_path, duty, columns, rows):
    pins = [pin for run in zip(columns[::2], columns[1::2]) for pin in span(*run)]
    answers = map_panel(tmp_path, matrix(pins, span(*rows), duty), build="plain")
    line, = tmp_path.glob("overlay/**/line@0")
    assert (cells(line / "onnn,columns"), cells(line / "onnn,rows")) == (columns, rows)
    assert len(answers) <= 20


@pytest.mark.parametrize("duty, width, height", [
    (8, 40, 7), (8, 94, 8), (8, 95, 7), (10, 5, 7), (8, 59, 7)])
def test_a_user_who_counts_neither_columns_nor_rows(tmp_path, duty, width, height):
    panel = matrix(span(1, width), span(1, height), duty)

    def glance(turn, screen, text):
        dark = panel.dark(lit(tmp_path))
        return "y" if "exactly this?" in screen and dark and dark == {
            dot for dot in pictured(screen) if dot.x <= width and dot.y <= height} else text

    assert len(map_panel(tmp_path, panel, meddle=glance, build="plain")) <= 30


def test_an_icon_beside_a_matrix_is_found_though_it_is_overlooked_once(tmp_path):
    panel, overlooked = matrix(span(1, 20), span(1, 7)), []
    panel.icons({"bell": [700]})

    def meddle(turn, screen, text):
        if "A check" in screen and not overlooked:
            overlooked.append(text)
            return "y"
        return text

    assert "=bell" in map_panel(tmp_path, panel, meddle=meddle) and overlooked == ["n"]


def test_columns_that_were_taken_the_wrong_way_round_are_guessed_anew(tmp_path):
    answers = map_panel(tmp_path, matrix(span(75, 47), span(8, 2)), build="plain",
                        meddle=lambda turn, _, text: "y" if turn == 4 else text)
    assert answers[:5] == ["n", "1/@28,7", "y", "n", "y"] and len(answers) < 60


def test_rows_in_another_order_are_still_runs(tmp_path):
    map_panel(tmp_path, matrix(span(1, 30), [1, 3, 2, 4, 5, 6, 7]))
    assert cells(compiled(tmp_path) / "line@0/onnn,rows") == (1, 1, 3, 2, 4, 7)


@pytest.mark.parametrize("oddity", ["two dots swapped", "a hole", "no order"])
def test_odd_wiring_is_written_dot_by_dot(tmp_path, oddity):
    panel = matrix(span(1, 8), span(1, 5))
    if oddity == "two dots swapped":
        panel.wires[19], panel.wires[26] = panel.wires[26], panel.wires[19]
    elif oddity == "a hole":
        del panel.wires[19]
    else:
        panel.wires = dict(zip(random.Random(1).sample(span(1, 40), 40), panel.wires.values()))
    map_panel(tmp_path, panel)
    assert len(cells(compiled(tmp_path) / "line@0/onnn,pixels")) == 40


def test_a_bar_takes_one_answer_for_each_step(tmp_path):
    icons, bar = Panel("lc75844"), Panel("lc75844")
    icons.icons({f"icon {number}": [number] for number in span(1, 60)})
    bar.bar("level", random.Random(1).sample(span(1, 60), 60))
    answers = map_panel(tmp_path / "bar", bar)
    assert len([text for text in answers if text.startswith("+")]) == 60
    assert len(answers) <= len(map_panel(tmp_path / "icons", icons))


def test_a_part_of_an_icon_that_was_overlooked(tmp_path):
    panel = Panel("lc75844")
    panel.icons({"play": [1, 2]})
    assert map_panel(tmp_path, panel, meddle=lambda turn, _, text: text if turn else "n"
                     ).count("=play") == 2


def slip(rng, screen, text):
    if "what is lit?" not in screen.splitlines()[-1]:
        return "n" if text == "y" else "y"
    return rng.choice([other for other in (
        f"{rng.randint(1, 2)}/{rng.randint(1, 4)}{rng.choice('abcdefghijklmp:')}",
        re.sub("[a-m][12]?", rng.choice("abcdefg"), text) if text[0].isdigit() else "1a",
        f"2/@{rng.randint(1, 6)},{rng.randint(1, 4)}", f"+level {rng.randint(1, 4)}", "=other", "n")
        if other != text])


@pytest.mark.parametrize("panel, faceplates, seed", [
    (small_glass, False, 0),
    *(pytest.param(*case, marks=pytest.mark.full) for case in [
        (small_glass, False, 1), (small_glass, False, 2), (car_radio, False, 0),
        (car_radio, True, 0), (lambda: faceplate("lc75823", "lc75823"), True, 0),
        (lambda: matrix(span(1, 20) + span(40, 21), span(1, 7)), False, 0),
        (lambda: random_panel(3), False, 0)]),
])
def test_one_slip_at_each_position_in_turn(tmp_path, panel, faceplates, seed):
    panel, rng = panel(), random.Random(seed)
    count = len(map_panel(tmp_path, panel, faceplates=faceplates))
    right = (tmp_path / "glass-overlay.dts").read_text()
    for position in range(count):
        (tmp_path / "glass.map").unlink()
        (tmp_path / "glass-overlay.dts").unlink()
        converse(tmp_path, panel, build="plain", meddle=lambda turn, screen, text: (
            slip(rng, screen, text) if turn == position else text))
        assert (tmp_path / "glass-overlay.dts").read_text() == right, position
