# SPDX-License-Identifier: GPL-2.0-only
"""`make demo`, with and without a terminal, and `make bench`."""

import os
import pty
import re
import select
import subprocess
import time

import pytest

from emu import host


def make(*arguments):
    return host.run("make", *arguments, "-s", cwd=host.TOP)


@pytest.mark.runs("make demo")
def test_the_readme_shows_what_the_demo_draws():
    picture = (host.TOP / "README.md").read_text().split("```text\n")[2].split("```")[0]
    assert picture.count("\n") > 5
    assert picture in make("demo")


@pytest.mark.full
@pytest.mark.parametrize("overlay", ["lc75710", "lc75810", "lc75824-clarion", "lc75883-honda"])
def test_other_glasses(overlay):
    assert make("demo", f"CHIP={overlay}").count("From the pins") == 2


@pytest.mark.full
def test_spi_is_drawn_from_the_controller_s_bytes():
    output = make("demo", "CHIP=lc75823-spi")
    sent, clocks = re.findall(r"From SPI0's (\d+) bytes and the other pins: (\d+) ", output)[-1]
    assert int(clocks) == 8 * int(sent) > 0


def test_unknown_chip():
    with pytest.raises(host.Failure, match="CHIP=hd44780 is not one of lc75710 "):
        make("demo", "CHIP=hd44780")


def test_on_a_terminal_the_glass_follows_the_shell():
    ours, theirs = pty.openpty()

    def wait_for(text):
        seen, deadline = b"", time.monotonic() + 200
        while text not in seen:
            assert time.monotonic() < deadline, seen[-2000:]
            seen += os.read(ours, 65536) if select.select([ours], [], [], 1)[0] else b""

    demo = subprocess.Popen(["make", "-s", "demo"], stdin=theirs, stdout=theirs, stderr=theirs,
                            cwd=host.TOP, env=host.ENV)
    try:
        wait_for(b"type exit")
        wait_for(b"pi# ")
        os.write(ours, b"echo 9 > duty\r")
        wait_for(b"1/9 duty")
        os.write(ours, b"lc758xx list\r")
        wait_for(b"lcd0: lc75848 on GPIO")
        os.write(ours, b"exit\r")
        wait_for(b"\033[r")
        assert demo.wait(200) == 0
    finally:
        demo.kill()
        os.close(ours)
        os.close(theirs)


@pytest.mark.full
@pytest.mark.runs("make bench")
def test_bench_counts_clocks():
    table = make("bench", "SECONDS=20")
    for work, clocks in [("The same text again", 0), ("A minute at rest", 0),
                         ("Contrast, LC75848", 32), ("Contrast, LC75878", 24),
                         ("Contrast, LC75810", 24), ("One character, LC75848", 136),
                         ("One character, LC75810", 32), ("One character, LC75847", 136),
                         ("A whole picture, LC75848", 872)]:
        assert f"| {work} | {clocks} clocks" in table
    assert (table.count("the last shown"), table.count("; 0 allocations")) == (2, 6)
    assert table.count("µs, for 872 clocks") == 2
    assert ", 0 wake-ups" in table
    assert re.search(r"with the time played \| (19|20|21) wake-ups", table)
    assert "with no line for it | 0 wake-ups" in table
    songs = re.findall(r"after ([\d.]+) ms.* (\d+) kB after all", table)
    assert [float(ms) < 100 and int(kb) < 5000 for ms, kb in songs] == [True, True]

    def us(work):
        return int(re.search(rf"^\| {work}.*? (\d+) µs", table, re.M)[1])

    assert us("A whole picture, LC75848") <= 1.05 * 1744
    assert us("One character, LC75848") <= 1.2 * 272
    assert us("Interrupts off") <= 200
