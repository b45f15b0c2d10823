# SPDX-License-Identifier: GPL-2.0-only
"""`lc758xx map`, with plain files for sysfs. test_tool_pi.py has it with the driver."""

import random
import signal
import struct

import pytest

import tool_support as tool
from tool_user import Panel, answer, car_radio, random_panel, toyota

HEADER = "lc758xx-map 1\nchip lc75823\nduty 1/3\n"


@pytest.fixture
def lcd(tmp_path):
    return tool.display(tmp_path, "lc75823", 3, segments="2-4,9", text="Hi")


def type_in(root, *answers, status=tool.UNFINISHED, options=()):
    return tool.run("map", "--root", root, *options, cwd=root, status=status,
                    stdin="".join(f"{text}\n" for text in answers))


def entries(root):
    return [line for line in (root / "glass.map").read_text().splitlines() if line[0] == "D"]


def converse(root, panel, limit=None, slips=None):
    """Returns the answers given. At `limit`, presses Ctrl-C. `slips` errs, and then undoes it."""
    given = []
    with tool.start("map", "--root", root, cwd=root) as process:
        while (screen := tool.read_until(process, "> ")).endswith("> "):
            assert "Not taken" not in screen
            if len(given) == limit:
                process.send_signal(signal.SIGINT)
                break
            if slips and slips.random() < 0.5:
                for text in b"n\n", b"u\n":
                    process.stdin.write(text)
                    screen = tool.read_until(process, "> ")
            lit = tool.numbers((root / "sys/class/lc758xx/lcd0/segments").read_text())
            given.append(answer(screen, panel.dark(lit)))
            process.stdin.write(f"{given[-1]}\n".encode())
        assert process.wait(60) == (tool.OK if limit is None else tool.UNFINISHED), screen
    return given


def cells(path):
    data = path.read_bytes() if path.exists() else b""
    return struct.unpack(f">{len(data) // 4}I", data)


def compiled(root):
    """The display's node in the overlay."""
    tree = tool.unpack_source((root / "glass-overlay.dts").read_text(), root / "overlay")
    node, = tree.glob("fragment@0/__overlay__/lcd*")
    return node


def described(root, chip):
    panel, node = Panel(chip), compiled(root)
    for digit in node.glob("line@*/digit@*"):
        panel.digit(cells(digit.parent / "reg")[0] + 1, cells(digit / "reg")[0] + 1,
                    cells(digit / "segments"), *cells(digit / "onnn,point") or [0],
                    *cells(digit / "onnn,colon"))
    panel.icons({(led / "function").read_text()[:-1]: cells(led / "segments")
                 for led in node.glob("leds/*")})
    return panel.wires


def map_panel(root, panel, **options):
    tool.display(root, panel.chip, panel.duty)
    given = converse(root, panel, **options)
    assert described(root, panel.chip) == panel.wires
    return given


def test_answers_for_the_common_glass(tmp_path):
    panel = car_radio()
    assert len(map_panel(tmp_path / "all", panel)) == 55
    panel.wires = {number: things for number, things in panel.wires.items()
                   if all(thing[0] == 1 and thing[2] != "p" for thing in things)}
    assert len(panel.wires) == 8 * 13
    assert len(map_panel(tmp_path / "characters", panel)) == 34


def test_the_toyota_glass(tmp_path):
    assert len(map_panel(tmp_path, toyota())) == 119
    sizes = [len(cells(digit / "segments")) for digit in sorted(tmp_path.glob("**/digit@*"))]
    assert sizes == [14, 14, 7, 14, 14, 7, 7, 7, 7]


@tool.seeds(4, 50)
def test_random_glass(tmp_path, seed):
    assert map_panel(tmp_path, random_panel(seed))


def test_a_digit_that_only_looks_like_the_others(tmp_path):
    panel = car_radio()
    panel.wires[62], panel.wires[63] = panel.wires[63], panel.wires[62]
    assert "1/5e" in map_panel(tmp_path, panel)


def test_undo_leaves_no_trace(tmp_path):
    assert (map_panel(tmp_path / "slips", car_radio(), slips=random.Random(1))
            == map_panel(tmp_path / "sure", car_radio()))


@pytest.mark.parametrize("limit", [0, 20, 55])
def test_ctrl_c_restores_and_the_next_run_resumes(tmp_path, lcd, limit):
    panel = car_radio()
    panel.wires[62], panel.wires[63] = panel.wires[63], panel.wires[62]
    (lcd / "blank").write_text("1\n")
    converse(tmp_path, panel, limit)
    assert [(lcd / file).read_text() for file in ("segments", "text", "blank")] == [
        "2-4,9\n", "Hi\n", "1\n"]
    assert not (tmp_path / "glass-overlay.dts").exists()

    # Resuming costs a named stroke, or patterns that were already shown.
    assert len(converse(tmp_path, panel)) <= 80 - limit
    assert described(tmp_path, "lc75823") == panel.wires


def test_notation(tmp_path, lcd):
    screen = type_in(tmp_path, "1A", " b\r", "2 / 1a", "2/1 g1, d2", "3il", "3.", "2: 4:", "",
                     "= my icon ", "s", "No", "u", "u", "skip", "q")
    assert entries(tmp_path) == ["D1 1/1a", "D2 1/1b", "D3 2/1d2g1", "D4 1/3il", "D5 1/3p",
                                 "D6 1/2: 1/4:", "D7 =my icon", "D8 skip"]
    assert screen.count("Not taken") == 1
    assert "f  h i j  b" in screen and "[8/156] D9: what is lit? > " in screen
    assert "[7/156] D8: what is lit? > " in type_in(tmp_path)


@pytest.mark.parametrize("text, why", [
    ("fm", "an icon like =FM"), ("y", "an icon like =FM"), ("3", "needs a stroke"),
    ("0a", "count from 1"), ("9/1a", "count from 1"), ("129a", "count from 1"),
    ("99999999999999999999a", "count from 1"), ("3z", '"z" is no stroke'),
    ("1a1", "D1 is already that stroke of digit 1/1"), ("=", "1 to 30 bytes"),
    ("=" + "x" * 200, "1 to 30 bytes"), ("=a\033[2J", "no control characters"),
    ("=\udce9", "is UTF-8"), ("2a 3a 4a 5a 6a", "at most 4 digits"),
])
def test_a_bad_answer_changes_nothing(tmp_path, lcd, text, why):
    assert why in type_in(tmp_path, "1a", text).split("Not taken: ")[1]
    assert entries(tmp_path) == ["D1 1/1a"]


def test_whole_lights_all_but_port_and_key_pins(tmp_path):
    lcd = tool.display(tmp_path, "lc75854", 4, "ngpios = <2>; onnn,key-rows = <5>;")
    with tool.start("map", "--root", tmp_path, cwd=tmp_path) as process:
        assert tool.read_until(process, "> ").endswith("[0/152] D9: what is lit? > ")
        process.stdin.write(b"w\n")
        tool.read_until(process, "Enter > ")
        assert (lcd / "segments").read_text() == "9-160\n"


def test_names_stay_text(tmp_path, lcd):
    names = ['"; status = "x', "a\\", "*/ /* //", "\\x41\\n", '/include/ "x"', "Größe", "%s%n"]
    type_in(tmp_path, *(f"={name}" for name in names), "x", status=tool.OK)
    assert described(tmp_path, "lc75823") == {n + 1: {name} for n, name in enumerate(names)}


def test_gaps_are_closed_or_filled(tmp_path, lcd):
    type_in(tmp_path, "3/2a", "x", status=tool.OK)
    digits = sorted(compiled(tmp_path).glob("line@0/digit@*"))
    assert [cells(digit / "segments") for digit in digits] == [(0,) * 7, (1, 0, 0, 0, 0, 0, 0)]


def test_the_lc75810_has_only_icons(tmp_path):
    tool.display(tmp_path, "lc75810", 9)
    assert "only icons" in type_in(tmp_path, "1a", "=bell", "x", status=tool.OK)
    node = compiled(tmp_path)
    assert (cells(node / "onnn,duty"), cells(node / "leds/led-0/segments")) == ((9,), (1,))
    assert not list(node.glob("line*"))


@pytest.mark.parametrize("encoding, newline", [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"),
                                               ("utf-8", "\r")])
def test_an_edited_file(tmp_path, lcd, encoding, newline):
    text = HEADER + "\n# mine\n  d2\t1b \n1 =é𝄞 # 1\n"
    (tmp_path / "glass.map").write_bytes(text.replace("\n", newline).encode(encoding))
    type_in(tmp_path)
    assert entries(tmp_path) == ["D1 =é𝄞 # 1", "D2 1/1b"]


@pytest.mark.parametrize("text, why", [
    ("", 'line 1: a map has "lc758xx-map 1" here'),
    ("my notes\n", 'line 1: a map has "lc758xx-map 1" here'),
    (HEADER.replace("map 1", "map 2"), "line 1: the format is 2, and this program reads 1"),
    (HEADER.replace("23", "44"), "line 2: this maps an lc75844, and the display is an lc75823"),
    (HEADER.replace("1/3", "1/4"), "line 3: this was mapped at 1/4 duty"),
    (HEADER + "D157 1a\n", 'line 4: "D157" is not one of the display\'s segments'),
    (HEADER + "D1 1a\nD1 1b\n", "line 5: D1 is there twice"),
    (HEADER + "D1 1a\nD2 1a\n", "line 5: D1 is already that stroke"),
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
    words = ["y", "y", "n", "s", "u", "=x", "?", *"abcdefgp:/= \t0\udcff"]
    type_in(tmp_path, *(rng.choice(["", "", str(rng.randint(1, 4))]) + rng.choice(words)
                        for _ in range(300)), status=(tool.OK, tool.UNFINISHED))
    before = [line for line in entries(tmp_path) if not line.endswith("skip")]
    type_in(tmp_path, status=(tool.OK, tool.UNFINISHED))
    assert len(before) > 10 and entries(tmp_path) == before


def test_an_edited_overlay_is_kept(tmp_path, lcd):
    options = ["--output", "it's mine.dts"]
    (tmp_path / "it's mine.dts").write_text("edited")
    screen = type_in(tmp_path, "x", status=tool.OK, options=options)
    assert "overlays/it_s_mine.dtbo 'it'\\''s mine.dts'\n" in screen
    type_in(tmp_path, "x", status=tool.OK, options=options)
    assert (tmp_path / "it's mine.dts~").read_text() == "edited"


def test_files_that_cannot_be_written(tmp_path, lcd):
    assert "cannot write none/x: No such file" in type_in(
        tmp_path, "n", status=tool.FAILED, options=["--file", "none/x"])
    assert "cannot write sys: it is not a plain file" in type_in(
        tmp_path, "x", status=tool.FAILED, options=["--output", "sys"])
    assert (lcd / "segments").read_text() == "2-4,9\n"


def test_wiring_and_settings_are_carried_over(tmp_path):
    machine = tool.Machine(tmp_path, """vdd: vdd { }; vlcd { }; bus { lcd@1 { reg = <1>;
        compatible = "silan,sc75823", "onnn,lc75823"; label = "a\\"b"; spi-cpha; onnn,bias = <3>;
        ce-gpios = <&gpio 5 0>; vdd-supply = <&vdd>; vlcd-supply = <&{/vlcd}>; };
        spidev@1 { reg = <1>; status = "disabled"; }; };""")
    machine.bind("radio", "bus/lcd@1", duty="1/3", bias="1/2")
    assert "will lack vlcd-supply" in type_in(tmp_path, "x", status=tool.OK)
    assert compiled(tmp_path).name == "lcd@1"
    assert " ".join((tmp_path / "glass-overlay.dts").read_text().split()).endswith(
        'target-path = "/bus"; __overlay__ { status = "okay"; #address-cells = <1>; '
        '#size-cells = <0>; lcd: lcd@1 { compatible = "silan,sc75823", "onnn,lc75823"; '
        'ce-gpios = <&gpio 5 0>; label = "a\\x22b"; reg = <1>; spi-cpha; vdd-supply = <&vdd>; '
        'onnn,bias = <2>; }; }; }; fragment@1 { target-path = "/bus/spidev@1"; '
        '__overlay__ { status = "disabled"; }; }; };')


def test_pins_that_an_overlay_cannot_name(tmp_path):
    machine = tool.Machine(tmp_path, """expander { }; lcd { compatible = "onnn,lc75823";
        cl-gpios = <&{/expander} 1 0>; };""")
    machine.bind("lcd0", "lcd", duty="1/3")
    assert "controller of cl-gpios has no label" in type_in(tmp_path, status=tool.FAILED)
    assert not (tmp_path / "glass.map").exists()
