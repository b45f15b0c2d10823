# SPDX-License-Identifier: GPL-2.0-only
"""`clock` and `feed`, with plain files for sysfs."""

import re
import select
import shutil
import signal
import subprocess
import time

import pytest

import feed_support as support
import tool_support as tool
from feed_support import read, running, shows, until

START, END, HOME, ROW_END = "\x1a\x16\x1bK", "\x1a\x1bK", "\x1e", "\n\r"
BLOCK = "\udcff"


def feed(root, text, *options, **more):
    return tool.run("feed", "--root", root, *options, stdin=text, **more)


def at_half_past(monkeypatch, hour):
    """Chooses the zone in which it is that time now."""
    ahead = (hour * 3600 + 1800 - int(time.time())) % 86400
    monkeypatch.setitem(tool.ENV, "TZ", time.strftime("ZZZ-%H:%M:%S", time.gmtime(ahead)))


@pytest.mark.parametrize("given, texts", [
    ("one\ntwo\tthree\n", ["two", "three"]),
    ("a\tb\nc\n", ["c", ""]),
    ("\tb\tc\td\n", ["", "b c d"]),
    ("a\r\n", ["a", ""]), ("10%\r20%\r", ["20%", ""]), ("a\nno end", ["no end", ""]),
    ("a\n\n", ["", ""]), ("", ["banner", "banner"]),
    ("%s%n $(id) `id` \\n ../x [2J\n", ["%s%n $(id) `id` \\n ../x [2J", ""]),
    ("\x1b[32mOK\x1b[0m\t\x1b[01;38:5:9m\x1b[Ké\x1b(B\x1b[m\n", ["OK", "é"]),
    ("\x1b]0;a\tb\aOK\x1b]2;é\x1b\\!\n", ["OK!", ""]), ("\x1b]0;cut\nOK\x1b[", ["OK", ""]),
    ("a\0b caf\udce9\n", ["ab caf\udce9", ""]),
    ("x" * 1024 + "\n", ["x" * 1024, ""]),
    ("x" * 200_000 + "\tend\n", ["x" * 1024, "end"]),
    ("x" + "Ж" * 600 + "\n", ["x" + "Ж" * 511, ""]),
    ("x" * 1023 + "𝄞\t" + "x" * 1020 + "𝄞y\n", ["x" * 1023, "x" * 1020 + "𝄞"]),
], ids=lambda value: ascii(value)[:16])
def test_lines(tmp_path, given, texts):
    lcd = support.digits(tmp_path, "8888", "88")
    assert feed(tmp_path, given) == ""
    assert [read(lcd / file) for file in ("text", "text1", "align")] == [*texts, "right"]


def test_a_burst_shows_its_last_line_and_no_half_of_one(tmp_path):
    lcd = support.digits(tmp_path, "8888")
    with support.pipe(lcd / "text") as text, running("feed", "--root", tmp_path) as process:
        process.stdin.write(b"".join(b"%d\n" % n for n in range(800)) + b"ha")
        assert support.next_line(text) == "799"
        process.stdin.write(b"lf\n")
        assert support.next_line(text) == "half"
        process.stdin.write(b"half\n")
        assert support.next_line(text) == "half"


def test_what_is_refused(tmp_path):
    lcd = support.digits(tmp_path / "a", "8888")
    assert "iconv" in feed(tmp_path / "a", "\udcff\udcfea\0\n\0", status=tool.BAD_INPUT)
    assert read(lcd / "text") == "banner"
    shutil.copytree(lcd, lcd.with_name("lcd1"), symlinks=True)
    assert "name one of the displays" in feed(tmp_path / "a", "x\n", status=tool.FAILED)
    (lcd / "text").unlink()
    assert "cannot write" in feed(tmp_path / "a", "x\n", "lcd0", status=tool.FAILED)
    tool.display(tmp_path / "b", "lc75847", 4)
    assert "'lc758xx map'" in tool.run("clock", "--root", tmp_path / "b", status=tool.FAILED)


def test_a_write_that_fails_is_told_once_and_ends_nothing(tmp_path):
    lcd = support.digits(tmp_path, "8888")
    (lcd / "text").unlink()
    (lcd / "text").symlink_to("/dev/full")
    assert feed(tmp_path, "a\n" + "b" * 70_000 + "\n", status=tool.FAILED).count("cannot") == 1


def test_a_display_that_comes_late_and_comes_again(tmp_path):
    first, second = (support.digits(tmp_path / name, "8888") for name in "ab")
    lcd = tmp_path / "sys/class/lc758xx/lcd0"
    lcd.parent.mkdir(parents=True)
    with running("feed", "--root", tmp_path) as process:
        process.stdin.write(b"early\n")
        assert "waiting for a display" in tool.read_until(process, "\n")
        first.rename(lcd)
        shows(lcd / "text", "early")
        lcd.rename(first)
        assert "waiting for lcd0" in tool.read_until(process, "\n")
        second.rename(lcd)
        shows(lcd / "text", "early")


@pytest.mark.parametrize("glass, form", [
    ("88:88:88", r"21:3\d:\d\d"), ("888:88.88", r" 21:3\d  "), ("88:88", r"21:3\d"),
    ("8.8.8.8.8.8.", r"21\.3\d\.\d\d"), ("888888.88", r"21:3\d:\d\d"), ("88.88", r"21\.3\d"),
    ("88888", r"21:3\d"), ("8:8888:", r"21:3\d"), ("8888", r"213\d"), ("18:88", r" 9:3\d"),
    ("188:88", r" 21:3\d"), (None, r"21:3\d:\d\d"),
])
def test_the_longest_form_that_fits(tmp_path, monkeypatch, glass, form):
    lcd = support.digits(tmp_path, glass, "8") if glass else support.dots(tmp_path)
    at_half_past(monkeypatch, 21)
    with support.pipe(lcd / "text") as text, running("clock", "--root", tmp_path):
        assert re.fullmatch(form, support.next_line(text))
        assert read(lcd / "align") == "right"
    assert not glass or read(lcd / "text1") == ""


@pytest.mark.parametrize("align, form, shown", [
    ("left", "1:23", "  1:23"), ("center", "1:23", "  1:23 "), ("marks", "1:23", "1:23"),
    ("left", "1 23", "  123"), ("right", "é:2", "  é:2  "), ("left", "1:2345", "1:2345"),
    ("right", "1.23", "1.23")])
def test_the_time_is_moved_to_the_colon_by_blanks(tmp_path, align, form, shown):
    lcd = support.digits(tmp_path, "888:888")
    (lcd / "align").write_text(f"{align}\n")
    with running("clock", "--root", tmp_path, "--format", form):
        shows(lcd / "text", shown)


def test_a_colon_that_takes_a_cell_of_14_segments_is_a_dash(tmp_path, monkeypatch):
    lcd = support.digits(tmp_path, "WWWWWWWW")
    at_half_past(monkeypatch, 21)
    with support.pipe(lcd / "text") as text, running("clock", "--root", tmp_path):
        assert re.fullmatch(r"21-3\d-\d\d", support.next_line(text))


def test_a_first_digit_that_cannot_be_a_zero(tmp_path, monkeypatch):
    lcd = support.digits(tmp_path, "28:88")
    at_half_past(monkeypatch, 7)
    with support.pipe(lcd / "text") as text, running("clock", "--root", tmp_path):
        assert support.next_line(text).startswith(" 7:3")


def test_a_clock_goes_to_the_line_that_was_made_for_it(tmp_path, monkeypatch):
    lcd = support.digits(tmp_path, "8888888.88", "18:88")
    at_half_past(monkeypatch, 22)
    with support.pipe(lcd / "text1") as text, running("clock", "--root", tmp_path):
        assert support.next_line(text).startswith("10:3") and read(lcd / "text") == ""


def test_a_clock_is_never_early_and_writes_only_changes(tmp_path):
    lcd = support.digits(tmp_path, "8888", "88")
    with support.pipe(lcd / "text") as text, support.pipe(lcd / "text1") as other:
        with running("clock", "--root", tmp_path, "--format", "%s%t%%"):
            ticks = [(int(support.next_line(text)), time.time()) for _ in range(2)]
        assert ticks[0][0] < ticks[1][0] and all(shown <= now for shown, now in ticks)
        assert [support.next_line(other) for _ in range(2)] == ["%", ""]
        assert not select.select([other], [], [], 0)[0]


def test_the_time_whenever_there_is_no_text(tmp_path):
    lcd = support.digits(tmp_path, "8888")
    with running("feed", "--root", tmp_path, "--clock=in %C") as process:
        for line, text in [("", "in 20"), ("song\n", "song"), (" \t\n", "in 20")]:
            process.stdin.write(line.encode())
            shows(lcd / "text", text)
    assert read(lcd / "text") == ""
    feed(tmp_path, "last\n", "--clock")
    assert read(lcd / "text") == "last"


def test_nohup_is_obeyed(tmp_path):
    lcd = support.digits(tmp_path, "8888")
    with subprocess.Popen(["nohup", tool.program(), "feed", "--root", tmp_path], bufsize=0,
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        for text in "one", "two":
            process.stdin.write(f"{text}\n".encode())
            shows(lcd / "text", text)
            process.send_signal(signal.SIGHUP)


def test_lcterm_on_dots(tmp_path):
    lcd = support.dots(tmp_path)
    # The address of glyph 1, and rows that but for their top bit are LF, CR, HOME and the like
    glyph = "\x1f\x08" + "".join(chr(0xdc80 + row) for row in b"\n\r\x1e\x1f\x1a\x1b\0\x10") + HOME
    frame = f"{HOME}[{BLOCK}\x1b\x01\x1b\0] \udce9\udcb0 Ж  {ROW_END}   {ROW_END}"
    with running("feed", "--root", tmp_path, "--lcdproc") as process:
        for byte in (START + glyph + frame).encode(errors="surrogateescape"):
            process.stdin.write(bytes([byte]))
        shows(lcd / "text", "[\ue008\ue001\ue000] é° Ж      ")
        assert [read(lcd / file) for file in ("glyphs/1", "glyphs/8", "align")] == [
            "0a 0d 1e 1f 1a 1b 00 10", "1f 1f 1f 1f 1f 1f 1f 1f", "right"]
        process.stdin.write(f"{HOME}one{ROW_END} two {ROW_END}".encode())
        shows(lcd / "text", f"{'one':16}\n{' two':16}")
        process.stdin.write(END.encode())
        until(lambda: (lcd / "text").read_text() == "\n")


def test_lcterm_on_digits_and_with_too_much(tmp_path):
    lcd = support.digits(tmp_path, "8888", "88")
    feed(tmp_path, f"{START}{HOME}{BLOCK}\x1b\x03|{ROW_END}12{ROW_END}half a r", "--lcdproc")
    assert (read(lcd / "text"), read(lcd / "text1")) == ("# | ", "12")
    feed(tmp_path, HOME + (BLOCK * 999 + ROW_END) * 20 + "\x1f\udcffabcdefgh", "--lcdproc")
    assert read(lcd / "text") == "#" * 256
