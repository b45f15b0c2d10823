# SPDX-License-Identifier: GPL-2.0-only
"""`check`, with plain files for sysfs."""

import re
import shutil
import signal
import struct

import pytest

import feed_support as support
import tool_support as tool
from emu import host
from feed_support import read

# Each chip's duty, the parts that only some have, and a fact that its answers bear on
CHIPS = {
    **{f"lc7571{n}": (8, "rom tube", "G bit is 0 goes dark\n    (digit mask: yes)")
       for n in range(3)},
    "lc75808": (8, "contrast keys", "Contrast as on the LC75878\n    (contrast: yes)"),
    "lc75810": (8, "contrast rom", "Codes 0x20-0x7D are ASCII\n    (ROM: yes)"),
    "lc75823": (3, "", "from a clone's datasheet"),
    "lc75824": (4, "", "none for this chip"),
    "lc75826": (4, "", "Timing as on the LC75824\n    (all lit: yes)"),
    "lc75844": (4, "", "none for this chip"),
    "lc75847": (4, "contrast", "none for this chip"),
    "lc75848": (8, "contrast", "The order of the control frame"),
    "lc75853": (3, "keys", "ports as on the LC75854\n    (all lit: yes, keys: yes)"),
    "lc75854": (4, "keys", "none for this chip"),
    "lc75874": (4, "", "none for this chip"),
    "lc75878": (8, "contrast", "none for this chip"),
    "lc75883": (3, "keys", "Control values as on the LC75854"),
}
ICONS = """leds { led-0 { function = "st"; segments = <20>; };
                  led-1 { function = "vu"; segments = <21 22 23 24 25>; onnn,bar; }; };"""
LEDS = "device/leds/lcd0::"
PROMPT = re.compile(r"(.*> )(KD\d+ )*\Z")
EV_KEY, EV_MSC, MSC_SCAN = 1, 4, 4


def display(root, chip, more=""):
    """With every setting at a value that a check must change."""
    duty, parts, _ = CHIPS[chip]
    files = {"text": "mine", "segments": "3-4", "align": "right", "blank": 1, "power_save": 1,
             "ports": "0x1", "bias": "1/3", f"{LEDS}st/trigger": "[none] netdev",
             f"{LEDS}vu/trigger": "[none] netdev"}
    for led, steps in ("st", 1), ("vu", 5):
        files |= {f"{LEDS}{led}/max_brightness": steps, f"{LEDS}{led}/brightness": 0}
    if "contrast" in parts:
        files |= {"contrast": 4, "max_contrast": 6}
    if "tube" in parts:
        files["brightness"] = 99
    if "rom" in parts:
        files |= support.GLYPHS | {"digit_mask": "0x0003"}
    else:
        more += support.lines("88:8.8", "18")
        files["text1"] = "7"
    if "keys" in parts:
        more = "do-gpios = <&gpio 23 0>;" + more
        files["device/input/input3/event2/dev"] = "13:66"
        (root / "dev/input").mkdir(parents=True)
        (root / "dev/input/event2").write_bytes(events(20, 20, 3, 3))
    lcd = tool.display(root, chip, duty, more + ICONS, **files)
    (root / "sys/firmware/devicetree/base/model").write_text("Raspberry Pi 3 Model B\0")
    return lcd


def events(*keys):
    return b"".join(struct.pack("llHHi", 0, 0, *event) for key in keys
                    for event in [(EV_MSC, MSC_SCAN, key), (EV_KEY, 4, 1), (0, 0, 0)])


def state(lcd):
    """Plain files cannot clear an icon on a write to `segments`, as the driver does."""
    return {str(path.relative_to(lcd)): read(path) for path in lcd.rglob("*")
            if path.is_file() and path.name != "brightness"}


def converse(root, user, status=tool.OK):
    """`user` is given each question. A reply that is a signal is sent as one."""
    transcript = more = ""
    with tool.start("check", "--root", root) as process:
        while piece := support.next_piece(process.stdout):
            more += piece
            if not (prompt := PROMPT.search(more)):
                continue
            reply = user(prompt[1])
            transcript, more = f"{transcript}{more}{reply}", ""
            if isinstance(reply, signal.Signals):
                process.send_signal(reply)
            else:
                process.stdin.write(f"{reply}\n".encode())
        assert process.wait(support.PATIENCE) == status, transcript + more
    return transcript + more


def answering(replies):
    return lambda question: next((reply for words, reply in replies.items() if words in question),
                                 "y")


@pytest.mark.parametrize("chip", CHIPS)
def test_every_chip(tmp_path, chip):
    lcd = display(tmp_path, chip)
    before = state(lcd)
    output = tool.run("check", "--root", tmp_path, stdin="y\n" * 40)
    _, parts, fact = CHIPS[chip]
    tube = "tube" in parts
    assert re.findall(r"^  ([\w ]+): yes", output, re.M) == [
        "all lit", "none lit", *["contrast"] * ("contrast" in parts), *["brightness"] * tube,
        "blank", "power save", *["digit mask"] * tube,
        *["CGRAM", "ROM", "ROM signs"][:3 - tube] * ("rom" in parts), "lines", "icons",
        *["keys"] * ("keys" in parts)]
    assert fact in output and f"chip: {chip}," in output and "Likely" not in output
    assert state(lcd) == before
    assert max(map(len, output.splitlines())) <= 80


def test_those_are_all_the_chips():
    known = tool.run("decode", "--chip", "none", "x", status=tool.USAGE)
    assert set(re.findall(r"lc75\d{3}", known)) == set(CHIPS)


def test_what_shows_at_each_question(tmp_path):
    lcd, seen = display(tmp_path, "lc75847"), []
    before = state(lcd) | {f"{LEDS}st/brightness": "0", f"{LEDS}vu/brightness": "0"}

    def user(question):
        now = {file: read(lcd / file) for file in before}
        seen.append((question.removesuffix(" (y/n) > "), {
            file.removeprefix(LEDS): now[file] for file in now if now[file] != before[file]}))
        before.update(now)
        return "y"

    converse(tmp_path, user)
    assert seen == [
        ("Is every segment of the glass lit?",
         {"segments": "all", "align": "left", "blank": "0", "power_save": "0"}),
        ("Is the glass empty, with nothing showing faintly?", {"segments": "none"}),
        ("At the highest contrast, is everything lit?", {"segments": "all", "contrast": "6"}),
        ("Is it paler now, or gone?", {"contrast": "0"}),
        ("With blank on, is the glass empty?", {"contrast": "4", "blank": "1"}),
        ("Is everything lit again?", {"blank": "0"}),
        ("With power_save on, is the glass empty?", {"power_save": "1"}),
        ("Is everything lit again?", {"power_save": "0"}),
        ("Does line 1 read  12:3.4  ?", {"segments": "none", "text": "12:3.4"}),
        ("Does line 2 read  12  ?", {"text1": "12"}),
        ('Is "st" lit, and nothing else?', {"st/brightness": "1"}),
        ('Is the bar "vu" lit to step 2 of 5?', {"vu/brightness": "2"})]


def many_icons(root, count):
    """Returns what takes the names of the LEDs that were set since it was last called."""
    lcd = display(root, "lc75847")
    for number in range(count - 2):
        shutil.copytree(lcd / f"{LEDS}st", lcd / f"{LEDS}t{number}")

    def take():
        lit = [led for led in lcd.glob("device/leds/*") if read(led / "brightness") != "0"]
        for led in lit:
            (led / "brightness").write_text("0")
        return {led.name.removeprefix("lcd0::") for led in lit}
    return take


@pytest.mark.parametrize("count", [8, 9, 55])
def test_eight_questions_name_each_icon_as_it_is_lit(tmp_path, count):
    take, groups = many_icons(tmp_path, count), []
    output = converse(tmp_path, lambda _: groups.append(take()) or "y")
    asked = [set(re.findall(r'"(\w+)"', text)) for text in output.split("(y/n)")]
    assert groups[-8:] == asked[-9:-1] and not any(groups[:-8])
    assert sum(map(len, groups)) == len(set().union(*groups)) == count
    assert max(map(len, output.splitlines())) <= 80


def test_a_no_to_a_group_leads_to_the_icon(tmp_path):
    take = many_icons(tmp_path, 24)
    output = converse(tmp_path, lambda _: "n" if "t14" in take() else "y", tool.BREACH)
    assert 'Look for "t6", "t14", half of the bar "vu".' in output
    assert re.findall(r'^Is .*?"(\w+)"', output, re.M) == ["t6", "t14", "vu"]
    assert "icons: NO (t14)" in output


@pytest.mark.parametrize("at", range(0, 19, 3))
def test_everything_is_put_back_whenever_it_is_stopped(tmp_path, at):
    lcd = display(tmp_path, "lc75810")
    before = state(lcd)
    replies = iter(["y"] * at + [[signal.SIGINT, "q", signal.SIGTERM, signal.SIGHUP][at % 4]])
    output = converse(tmp_path, lambda _: next(replies), tool.UNFINISHED)
    assert state(lcd) == before and "----- end -----" in output


@pytest.mark.parametrize("chip, more, cause, never", [
    ("lc75823", "", "INH floats or is low", "RES"),
    ("lc75824", "inh-gpios = <&gpio 24 1>;", "INH does not reach the chip from GPIO 24", "floats"),
    ("lc75826", "", "These have its address: lc75823, lc75824.", "DO"),
    ("lc75810", "reset-gpios = <&gpio 22 1>;", "RES does not reach the chip from GPIO 22", "INH"),
    ("lc75883", "", "RES floats", "INH"),
    ("lc75854", "", "keys: yes (KD20, KD3)", "floats"),
])
def test_nothing_lit(tmp_path, chip, more, cause, never):
    display(tmp_path, chip, more)
    output = converse(tmp_path, answering({"lit": "n"}), tool.BREACH)
    assert cause in " ".join(output.split()) and never not in output and "level shifter" in output
    assert "all lit: NO (nothing lit)\n  none lit: not tried" in output


@pytest.mark.parametrize("chip, replies, cause, line", [
    ("lc75848", {"every segment": "n"}, "another duty than 1/8", "all lit: NO\n  none lit: yes"),
    ("lc75844", {"faintly": " No\r"}, "another bias", "none lit: NO"),
    ("lc75848", {"paler": "n"}, "it needs 7 V", "contrast: NO (6 to 0)"),
    ("lc75826", {"again": "n"}, "control bits", "blank: NO (not back afterwards)"),
    ("lc75874", {"line 1": "n"}, "'lc758xx map'", "lines: NO (line 1)"),
    ("lc75874", {'"st"': "n", '"vu"': "s"}, "'lc758xx map'", "icons: NO (st)"),
    ("lc75810", {"Do they": "n"}, "user characters", "are the user characters\n    (CGRAM: NO)"),
    ("lc75810", {"XYZ": "n", "instead": "%s\x07"}, "onnn,custom-rom", 'shows as "%s?")'),
    ("lc75808", {"each key": "n"}, "pull-up", "(all lit: yes, keys: NO)"),
])
def test_a_no_leads_to_its_cause(tmp_path, chip, replies, cause, line):
    display(tmp_path, chip)
    talk, report = converse(tmp_path, answering(replies), tool.BREACH).split("----- lc758xx")
    assert cause in " ".join(talk.split()) and line in report


def test_other_signs_are_no_fault_and_other_replies_no_answer(tmp_path):
    display(tmp_path, "lc75810")
    assert "ROM signs: NO" in converse(tmp_path, answering({"$\\`": "n"}))
    output = tool.run("check", "--root", tmp_path, stdin="\nyy\n\x1b[A\nS\ny\n",
                      status=tool.UNFINISHED)
    assert output.count("Answer y or n, s") == 3
    assert "all lit: skipped\n  none lit: yes\n  contrast: not tried" in output


def test_keys_that_say_nothing_or_cannot_be_read(tmp_path):
    display(tmp_path, "lc75854")
    (tmp_path / "dev/input/event2").write_bytes(b"")
    assert "keys: NO" in converse(tmp_path, answering({}), tool.BREACH)
    (tmp_path / "dev/input/event2").unlink()
    assert "keys: not tried (No such file" in converse(tmp_path, answering({}))


def test_a_chip_on_a_shared_ce_with_no_glass(tmp_path):
    tool.Machine(tmp_path, """ccb { compatible = "onnn,ccb"; ce-gpios = <&gpio 25 0>;
        spi-max-frequency = <250000>; spi-cpol; spi-cpha;
        lcd@41 { compatible = "onnn,lc75824"; ngpios = <3>; }; };""").bind(
        "lcd0", "ccb/lcd@41", duty="1/4")
    output = converse(tmp_path, answering({}))
    assert "No text was tried" in output and "board: unknown" in output
    assert f"\nversion: {tool.VERSION}, module unknown\n" in output
    assert "1/4, 3 ports\nbus: SPI, up to 250000 Hz, CL rests high, shared CE\n" in output


def test_the_page(tmp_path):
    shown, = re.findall(r"^```.*\n\$ lc758xx check\n((?s:.*?))^```$",
                        (host.TOP / "Documentation/check.md").read_text(), re.M)
    display(tmp_path, "lc75823")
    output = converse(tmp_path, answering({"power_save on": "n"}), tool.BREACH)
    assert re.fullmatch("(?s:.*)".join(map(re.escape, shown.split("...\n"))), output), output
