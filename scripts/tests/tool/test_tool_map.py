# SPDX-License-Identifier: GPL-2.0-only
"""The answers and files of `lc758xx map`. test_tool_pi.py has it with the driver."""

import random
import re

import pytest

import tool_support as tool
from tool_mapping import (HEADER, cells, compiled, converse, described, display, entries, map_panel,
                          ship, type_in)
from tool_user import Dot, Panel, Step, car_radio

# The first skips the segments that are left, and the second the check.
FINISH = "x", "x"


@pytest.fixture
def lcd(tmp_path):
    return display(tmp_path, "lc75823", 3, segments="2-4,9", text="Hi")


def test_undo_leaves_no_trace(tmp_path):
    rng, typed, kept = random.Random(1), [], []

    def err_and_undo(turn, screen, text):
        if typed[-1:] == ["s"]:
            typed.append("u")
        elif rng.random() < 0.1 and "A check" not in screen:
            typed.append("s")
        else:
            typed.append(text)
            kept.append(text)
        return typed[-1]

    map_panel(tmp_path / "slips", car_radio(), meddle=err_and_undo)
    assert typed.count("u") > 3 and kept == map_panel(tmp_path / "sure", car_radio())


@pytest.mark.parametrize("limit", [0, 20, 55])
def test_ctrl_c_restores_and_the_next_run_resumes(tmp_path, lcd, limit):
    panel = car_radio()
    panel.wires[62], panel.wires[63] = panel.wires[63], panel.wires[62]
    (lcd / "blank").write_text("1\n")
    converse(tmp_path, panel, lambda turn, _, text: text if turn < limit else None, tool.UNFINISHED)
    assert [(lcd / file).read_text() for file in ("segments", "text", "blank")] == [
        "2-4,9\n", "Hi\n", "1\n"]
    assert not (tmp_path / "glass-overlay.dts").exists()

    # Resuming costs a named stroke, or pictures that were already shown.
    assert len(converse(tmp_path, panel)) <= 80 - limit
    assert described(tmp_path, "lc75823") == panel.wires


def test_stopping_after_the_main_line_and_going_on(tmp_path, lcd):
    panel = car_radio()
    turns = converse(tmp_path, panel,
                     lambda _, screen, text: "x" if "Line 1 has 8 whole digits" in screen else text)
    characters = {number: things for number, things in panel.wires.items()
                  if all(thing[0] == 1 and thing[2] != "p" for thing in things)}
    assert characters.items() <= described(tmp_path, "lc75823").items() < panel.wires.items()
    assert len(turns) - 1 <= 36 and "Unchecked" not in turns[-1][0]

    converse(tmp_path, panel)
    assert described(tmp_path, "lc75823") == panel.wires


def test_a_check_that_is_skipped_comes_with_the_next_run(tmp_path, lcd):
    screen = type_in(tmp_path, "1b", "1f", *FINISH, status=tool.OK)
    assert "Unchecked, and maybe wrong: 2." in screen
    panel = Panel("lc75823")
    panel.digit(1, 1, [0, 2, 0, 0, 0, 1, 0])
    converse(tmp_path, panel)
    assert described(tmp_path, "lc75823") == panel.wires


@pytest.mark.parametrize("answers", [["x"], ["s", "x"], ["n", "x", "n"], "n" * 6])
def test_no_overlay_is_written_for_nothing(tmp_path, lcd, answers):
    screen = type_in(tmp_path, *answers)
    assert "there is no overlay" in screen and "install" not in screen
    assert not (tmp_path / "glass-overlay.dts").exists()
    assert "what is lit?" in type_in(tmp_path)


@pytest.mark.parametrize("at", range(6))
def test_finishing_in_the_search_for_a_matrix(tmp_path, at):
    display(tmp_path, "lc75848", 8)
    assert "there is no overlay" in type_in(tmp_path, *"nnyny"[:at], "x", "n")


@pytest.mark.parametrize("older, newer, true", [
    ("1/1g", "1/1g2", "1/1g1"), ("+vol 2", "+vol 2", "+vol 1"), ("1/@1,1", "1/@1,1", "1/@9,9")])
def test_the_newer_answer_wins(tmp_path, lcd, older, newer, true):
    (tmp_path / "glass.map").write_text(f"{HEADER}D1 {older}\n")
    screen = type_in(tmp_path, newer, true)
    assert "D1 was taken for that, and is asked again.\n[1/156] D1: what is lit?" in screen
    assert entries(tmp_path) == [f"D1 {true}", f"D2 {newer}"]


@pytest.mark.parametrize("answers", [["1a"] * 4, ["1a", "a+"], ["1a", "1a+"]])
def test_a_stroke_in_two_pieces(tmp_path, lcd, answers):
    type_in(tmp_path, *answers, "1o", "1c+", "x", "x", status=tool.OK)
    assert entries(tmp_path)[:4] == ["D1 1/1a", "D2 1/1a+", "D3 1/1o", "D4 1/1c+"]
    assert re.findall(r"(?:segments|onnn,pieces|onnn,centre) = (.*);", (
        tmp_path / "glass-overlay.dts").read_text()) == ["<1 0 4 0 0 0 0>", "<1 2>", "<3>"]


@pytest.mark.parametrize("answer", ["1+", "1p+", "1o+", "1b:+"])
def test_what_has_no_second_piece(tmp_path, lcd, answer):
    assert "Not taken: only strokes a to m have a second piece" in type_in(tmp_path, answer)
    assert entries(tmp_path) == []


def test_two_segments_that_are_one_colon(tmp_path, lcd):
    assert "D1 is that too, and only one can be. D2 is skipped." in type_in(tmp_path, *["1:"] * 4)
    assert entries(tmp_path) == ["D1 1/1:", "D2 skip"]


def test_a_user_who_never_agrees_is_not_asked_for_ever(tmp_path, lcd):
    screen = type_in(tmp_path, "=a", "x", "n", "=a", "n", "=a", status=tool.OK)
    assert "Unchecked, and maybe wrong: 1." in screen


def test_notation(tmp_path, lcd):
    screen = type_in(tmp_path, "1A", " b\r", "2 / 1a", "2/1 g1, d2", "3il", "3.", "2: 4:", "",
                     "= my icon ", "s", "No", "u", "u", "skip", "q")
    assert entries(tmp_path) == ["D1 1/1a", "D2 1/1b", "D3 2/1d2g1", "D4 1/3il", "D5 1/3p",
                                 "D6 1/2: 1/4:", "D7 =my icon", "D8 skip"]
    assert screen.count("Not taken") == 1
    assert "f  h i j  b" in screen and "[8/156] D9: what is lit? > " in screen
    assert "[7/156] D8: what is lit? > " in type_in(tmp_path)


@pytest.mark.parametrize("text, entry", [
    ("1dp", "1/1p"), ("1cDP", "1/1cp"), ("1d p", "1/1d."), ("1d1p", "1/1d1p"),
    ("+ my bar 2\t12", "+my bar 2 12"), ("@3, 1", "1/@3,1"), ("2/@255,64", "2/@255,64"),
    ('= "ST"', "=ST"), ('="a #b"', '="a #b"'), ('+"12"" LP " 2', '+"12"" LP " 2'),
    ("=a@1,1", "=a@1,1"), ("\033[A1\033OBa\033[1;5C", "1/1a"),
])
def test_an_answer_and_its_entry_mean_the_same(tmp_path, lcd, text, entry):
    for answers in [text], []:
        type_in(tmp_path, *answers)
        assert entries(tmp_path) == [f"D1 {entry}"]


BAD_ANSWERS = [
    ("fm", "an icon like =FM"), ("y", "an icon like =FM"), ("3", "needs a stroke"),
    ("0a", "count from 1"), ("9/1a", "count from 1"), ("129a", "count from 1"),
    ("99999999999999999999a", "count from 1"), ("3z", '"z" is no stroke'),
    ("=", "1 to 30 bytes"), ("cd", "an icon like =FM"), ("=a #b", "as in =disc #1"),
    ("=" + "x" * 200, "1 to 30 bytes"), ("=a\a", "no control characters"),
    ("=\udce9", "is UTF-8"), ("2a 3a 4a 5a 6a", "at most 4 digits"),
    *((bar, "like +vol 3") for bar in ("+", "+3", "+vol", "+vol3", "+vol 0", "+vol 256", "+a 1b")),
    *((dot, "like @3,1") for dot in ("@", "@1", "@0,1", "@256,1", "@1,65", "9/@1,1", "2@1,1",
                                     "@1,1,1", "@-1,1", "a@1,1")),
]


@pytest.mark.parametrize("strokes", ["il", "hm", "jk", "bc", "ad", "g1i"])
def test_joined_strokes_are_in_the_digit_named_last(tmp_path, lcd, strokes):
    type_in(tmp_path, "2/3e", strokes)
    assert entries(tmp_path) == ["D1 2/3e", f"D2 2/3{strokes}"]


def test_a_bad_answer_changes_nothing(tmp_path, lcd):
    refusals = type_in(tmp_path, "1a", *(text for text, _ in BAD_ANSWERS)).split("Not taken: ")[1:]
    for (_, why), refusal in zip(BAD_ANSWERS, refusals, strict=True):
        assert why in refusal
    assert entries(tmp_path) == ["D1 1/1a"]


def test_whole_lights_all_but_port_and_key_pins(tmp_path):
    lcd = display(tmp_path, "lc75854", 4, "ngpios = <2>; onnn,key-rows = <5>;")
    with tool.start("map", "--root", tmp_path, cwd=tmp_path) as process:
        assert tool.read_until(process, "> ").endswith("[0/152] D9: what is lit? > ")
        process.stdin.write(b"w\n")
        tool.read_until(process, "Enter > ")
        assert (lcd / "segments").read_text() == "9-160\n"


def test_names_stay_text(tmp_path, lcd):
    names = ['"; status = "x', "a\\", "*/ /* //", "\\x41\\n", '/include/ "x"', "Größe", "%s%n"]
    type_in(tmp_path, *(f"={name}" for name in names), *FINISH, status=tool.OK)
    assert described(tmp_path, "lc75823") == {n + 1: {name} for n, name in enumerate(names)}


def test_gaps_are_closed_or_filled(tmp_path, lcd):
    (tmp_path / "glass.map").write_text(
        HEADER + "D1 3/2a\nD2 +vol 9\nD3 +vol 2\nD4 3/@2,2\ncell-width 3 5\n")
    type_in(tmp_path, "x", status=tool.OK)
    node = compiled(tmp_path)
    assert [cells(node / "line@0" / name) for name in (
        "onnn,width", "onnn,pixels", "onnn,cell-width")] == [(2,), (0, 0, 0, 4), (5,)]
    assert [cells(node / f"line@1/digit@{n}/segments") for n in (0, 1)] == [
        (0,) * 7, (1, 0, 0, 0, 0, 0, 0)]
    assert cells(node / "leds/led-0/segments") == (3, 2)


def test_dots_and_digits_make_at_most_eight_lines(tmp_path, lcd):
    assert "at most 8 lines" in type_in(tmp_path, *(f"{n}/1a" for n in range(1, 9)), "@1,1")


def test_the_lc75810_has_only_icons(tmp_path):
    display(tmp_path, "lc75810", 9)
    screen = type_in(tmp_path, "1a", "@1,1", "=bell", "x", "y", status=tool.OK)
    assert screen.count("only icons and bars") == 2
    node = compiled(tmp_path)
    assert (cells(node / "onnn,duty"), cells(node / "leds/led-0/segments")) == ((9,), (1,))
    assert not list(node.glob("line*"))


def test_a_version_1_file_means_what_it_did(tmp_path):
    display(tmp_path, "lc75844", 4, "ngpios = <4>;")
    (tmp_path / "glass.map").write_text("""lc758xx-map 1
# What each segment is: line/digit and strokes, =icon, nothing, or skip.
# Change a line, or delete it to be asked again. Other comments are not kept.
chip lc75844
duty 1/4
D17 1/1a
D18 1/1dp
D19 2/1g1il
D20 1/2: 1/4:
D21 =dp +vol 3
D22 =dp +vol 3
D23 =@1,1
D24 guess 1/2b
D25 skip
""" + "".join(f"D{number} nothing\n" for number in range(26, 89)))
    screen = type_in(tmp_path, "n")
    assert screen.count("what is lit?") == 1 and "D25: what" in screen and "A check" in screen

    wires = {17: {(1, 1, "a1"), (1, 1, "a2")}, 18: {(1, 1, "d1"), (1, 1, "d2"), (1, 1, "p")},
             19: {(2, 1, "g1"), (2, 1, "i"), (2, 1, "l")}, 20: {(1, 2, ":"), (1, 4, ":")},
             21: {"dp +vol 3"}, 22: {"dp +vol 3"}, 23: {"@1,1"}, 24: {(1, 2, "b")}}
    panel = Panel("lc75844")
    panel.wires = wires
    converse(tmp_path, panel)
    assert described(tmp_path, "lc75844") == wires


def test_a_finished_version_1_file_needs_no_answer(tmp_path, lcd):
    (tmp_path / "glass.map").write_text(
        HEADER + "D1 1/1c\n" + "".join(f"D{number} nothing\n" for number in range(2, 157)))
    assert ">" not in type_in(tmp_path, status=tool.OK)
    assert described(tmp_path, "lc75823") == {1: {(1, 1, "c")}}


def test_all_that_a_file_can_hold_is_kept(tmp_path, lcd):
    body = ("cell-width 2 6\nD1 guess 2/@1,1\nD2 +vol 1\nD3 =one\nD3 also =two\nD4 guess nothing\n"
            "unchecked 1-2,4\n")
    (tmp_path / "glass.map").write_text(HEADER.replace("map 1", "map 2") + body)
    type_in(tmp_path)
    assert (tmp_path / "glass.map").read_text().endswith(f"duty 1/3\n{body}")
    type_in(tmp_path, *FINISH, status=tool.OK)
    assert described(tmp_path, "lc75823") == {1: {Dot(1, 1, 1)}, 2: {Step("vol", 1)},
                                              3: {"one", "two"}}


@pytest.mark.parametrize("encoding, newline", [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"),
                                               ("utf-8", "\r")])
def test_an_edited_file(tmp_path, lcd, encoding, newline):
    text = HEADER + "\n# mine\n  d2\t1b \n1 =é𝄞 #1\n"
    (tmp_path / "glass.map").write_bytes(text.replace("\n", newline).encode(encoding))
    type_in(tmp_path)
    assert entries(tmp_path) == ["D1 =é𝄞 #1", "D2 1/1b"]


@pytest.mark.parametrize("text, why", [
    ("", 'line 1: a map has "lc758xx-map 3" here'),
    ("my notes\n", 'line 1: a map has "lc758xx-map 3" here'),
    (HEADER.replace("map 1", "map 4"), "line 1: the format is 4, and this program reads 1 to 3"),
    (HEADER.replace("23", "44"), "line 2: this maps an lc75844, and the display is an lc75823"),
    (HEADER.replace("1/3", "1/4"), "line 3: this was mapped at 1/4 duty"),
    (HEADER + "D157 1a\n", 'line 4: "D157" is not one of the display\'s segments'),
    (HEADER + "D1 1a\nD1 1b\n", "line 5: D1 is there twice"),
    (HEADER + "D1 1a\nD2 1a\n", "line 5: D1 is already that stroke"),
    (HEADER + "D1 @1,1\nD2 1/@1,1\n", "line 5: D1 is already that dot"),
    (HEADER + "D1 +a 1\nD2 +a 1\n", "line 5: D1 is already that step"),
    (HEADER + "D1 1a\nD1 also =a\n", "line 5: only two icons can share a segment"),
    (HEADER + "cell-width 1 9\n", "line 4: cell-width takes a line, and a width from 5 to 8"),
    (HEADER + "unchecked all\n", "line 4: unchecked takes a list"),
    *((HEADER.replace("map 1", "map 3") + f"D1 {name}\nD2 1a\n", "line 4: a name in quotes is")
      for name in ('="CD #A', '="12" LP"', '+"a 1')),
    (HEADER + "D1\n", "line 4: a stroke is written like 3a"),
])
def test_a_bad_file_changes_nothing(tmp_path, lcd, text, why):
    (tmp_path / "glass.map").write_text(text)
    assert f"glass.map: {why}" in type_in(tmp_path, "n", status=tool.BAD_INPUT)
    assert ((tmp_path / "glass.map").read_text(), (lcd / "segments").read_text()) == (
        text, "2-4,9\n")


@tool.seeds(1, 4)
def test_any_answers_leave_a_file_that_reads_back_the_same(tmp_path, lcd, seed):
    rng = random.Random(seed)
    words = ["y", "y", "n", "s", "u", "=x", "?", "+v 1", "@1,2", "/@2,1",
             *"abcdefgp:/= \t0\udcff"]
    type_in(tmp_path, *(rng.choice(["", "", str(rng.randint(1, 4))]) + rng.choice(words)
                        for _ in range(300)), status=(tool.OK, tool.UNFINISHED))
    before = [line for line in entries(tmp_path) if not line.endswith("skip")]
    type_in(tmp_path, status=(tool.OK, tool.UNFINISHED))
    assert len(before) > 10 and entries(tmp_path) == before


def test_an_edited_overlay_is_kept(tmp_path, lcd):
    options = ["--output", "it's mine.dts"]
    (tmp_path / "it's mine.dts").write_text("edited")
    screen = type_in(tmp_path, "=a", *FINISH, status=tool.OK, options=options)
    assert "The earlier it's mine.dts is now it's mine.dts~." in screen
    type_in(tmp_path, *FINISH, status=tool.OK, options=options)
    assert (tmp_path / "it's mine.dts~").read_text() == "edited"


def test_files_that_cannot_be_written(tmp_path, lcd):
    assert "cannot write none/x: No such file" in type_in(
        tmp_path, "n", status=tool.FAILED, options=["--file", "none/x"])
    assert "nobody can make a file in /sys" in tool.run(
        "map", "--root", tmp_path, cwd="/sys/class", status=tool.FAILED)
    assert "cannot write sys: it is not a plain file" in type_in(
        tmp_path, "=a", *FINISH, status=tool.FAILED, options=["--output", "sys"])
    assert (lcd / "segments").read_text() == "2-4,9\n"


def test_wiring_and_settings_are_carried_over(tmp_path):
    machine = tool.Machine(tmp_path, """vdd: vdd { }; vlcd { }; bus { lcd@1 { reg = <1>;
        compatible = "silan,sc75823", "onnn,lc75823"; label = "a\\"b"; spi-cpha; onnn,bias = <3>;
        ce-gpios = <&gpio 5 0>; vdd-supply = <&vdd>; vlcd-supply = <&{/vlcd}>; };
        spidev@1 { reg = <1>; status = "disabled"; }; };""")
    ship(tmp_path)
    machine.bind("radio", "bus/lcd@1", duty="1/3", bias="1/2")
    assert "will lack vlcd-supply" in type_in(tmp_path, "=a", *FINISH, status=tool.OK)
    assert compiled(tmp_path).name == "lcd@1"
    assert " ".join((tmp_path / "glass-overlay.dts").read_text().split()).endswith(
        'fragment@0 { target-path = "/bus/spidev@1"; __overlay__ { status = "disabled"; }; }; '
        'fragment@1 { target = <&gpio>; __overlay__ { lcd_pins: lcd-pins-5 { brcm,pins = <5>; '
        'brcm,function = <0>; }; }; }; '
        'fragment@2 { target-path = "/bus"; __overlay__ { status = "okay"; #address-cells = <1>; '
        '#size-cells = <0>; lcd: lcd@1 { compatible = "silan,sc75823", "onnn,lc75823"; '
        'ce-gpios = <&gpio 5 0>; label = "a\\x22b"; reg = <1>; spi-cpha; vdd-supply = <&vdd>; '
        '// To be added by hand: vlcd-supply = <&{/vlcd}>; '
        'pinctrl-names = "default"; pinctrl-0 = <&lcd_pins>; '
        'onnn,bias = <2>; leds { led-0 { function = "a"; segments = <1>; }; }; }; }; }; };')


def test_a_pin_that_an_overlay_cannot_name(tmp_path):
    display(tmp_path, "lc75823", 3, "inh-gpios = <&{/lcd/expander} 3 1>; expander { };")
    screen = type_in(tmp_path, "=a", *FINISH, status=tool.OK)
    assert "lack inh-gpios until you add that by hand" in screen and "--install" not in screen
    assert "// To be added by hand: inh-gpios = <&{/lcd/expander} 3 1>;\n" in (
        tmp_path / "glass-overlay.dts").read_text()
    assert described(tmp_path, "lc75823") == {1: {"a"}}
    assert type_in(tmp_path, *FINISH, status=tool.FAILED, options=["--install"]).endswith("hand.\n")
