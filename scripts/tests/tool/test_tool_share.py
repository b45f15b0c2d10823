# SPDX-License-Identifier: GPL-2.0-only
"""`say`, `--line`, `--levels` and the choice of a chip, with plain files for sysfs."""

import fcntl
import time
from pathlib import Path

import pytest

import feed_support as support
import tool_support as tool
from feed_support import read, running, shows, until

BARS = "leds { %s };" % "".join(
    f'led-{n} {{ function = "{name}"; segments = <{n}1 {n}2 {n}3 {n}4>; {more} }};'
    for n, (name, more) in enumerate(
        [("left", "onnn,bar;"), ("st", ""), ("right", "onnn,bar;")], 1))


def saying(root, text):
    return running("say", "--root", root, "--for", "999", text)


def test_a_message_gives_the_line_back(tmp_path):
    lcd = support.digits(tmp_path, "8888")
    with saying(tmp_path, "DOOR %s"):
        shows(lcd / "text", "DOOR %s")
    assert read(lcd / "text") == "banner"
    with saying(tmp_path, "x" + "Ж" * 600):
        shows(lcd / "text", "x" + "Ж" * 511)
        (lcd / "text").write_text("echoed\n")
        shows(lcd / "text", "x" + "Ж" * 511)
    assert read(lcd / "text") == "echoed"


def test_a_feed_waits_for_a_message_on_the_first_line_alone(tmp_path):
    lcd = support.digits(tmp_path, "8888", "88")
    with running("feed", "--root", tmp_path) as feed:
        with saying(tmp_path, "DOOR"):
            shows(lcd / "text", "DOOR")
            feed.stdin.write(b"new\t12\n")
            shows(lcd / "text1", "12")
            assert read(lcd / "text") == "DOOR"
        shows(lcd / "text", "new")


def test_a_newer_message_ends_an_older_and_a_killed_one_blocks_nobody(tmp_path):
    lcd = support.digits(tmp_path, "8888")
    with saying(tmp_path, "ONE") as older:
        shows(lcd / "text", "ONE")
        with tool.start("say", "--root", tmp_path, "--for", "999", "TWO") as newer:
            assert older.wait(support.PATIENCE) == tool.OK
            shows(lcd / "text", "TWO")
            newer.kill()
    shows(lcd / "text", "banner")
    tool.run("feed", "--root", tmp_path, stdin="free\n")
    assert read(lcd / "text") == "free"


@pytest.mark.parametrize("arguments, seconds", [
    (["--for", "0.3", "DOOR"], 0.3), pytest.param(["DOOR"], 3, marks=pytest.mark.full),
    pytest.param(["x" * 46], 5, marks=pytest.mark.full)])
def test_how_long_a_message_stays(tmp_path, arguments, seconds):
    (support.digits(tmp_path, "8888") / "scroll_step_ms").write_text("100\n")
    tool.program()
    start = time.monotonic()
    tool.run("say", "--root", tmp_path, *arguments)
    assert seconds <= time.monotonic() - start < seconds + 2


@pytest.mark.parametrize("arguments, status, why", [
    (["say"], tool.USAGE, "usage: lc758xx say"),
    (["say", "--for", "nan", "x"], tool.USAGE, "--for nan is not a number of seconds"),
    (["say", "x", "lcd9"], tool.FAILED, "there is no display named lcd9"),
    (["player", "--sleep", "-1"], tool.USAGE, "--sleep -1 is not a number of seconds"),
    (["clock", "--line", "8"], tool.USAGE, "--line 8 is not a number from 0 to 7"),
    (["say", "--line", "", "x"], tool.USAGE, "--line  is not a number from 0 to 7"),
    (["say", "--line", "1", "x"], tool.FAILED, "lcd0 has no line 1"),
    (["player", "--line", "1"], tool.FAILED, "lcd0 has no line 1"),
    (["feed", "--line", "1"], tool.FAILED, "lcd0 has no line 1"),
    (["feed", "--levels", "--clock"], tool.USAGE, "does not go with"),
    (["feed", "--levels"], tool.FAILED, "no dots and no bar"),
], ids=lambda value: str(value)[:24])
def test_what_is_refused_changes_nothing(tmp_path, arguments, status, why):
    lcd = support.digits(tmp_path, "8888")
    assert why in tool.run(*arguments, "--root", tmp_path, stdin="1;\n", status=status)
    assert read(lcd / "text") == "banner"


@pytest.mark.parametrize("own, seconds, meanwhile", [("1", 999, "0"), ("0", 0, "1")])
@pytest.mark.parametrize("end", ["terminate", "kill"])
def test_power_save_is_the_user_s_after_a_player(tmp_path, own, seconds, meanwhile, end):
    lcd = support.digits(tmp_path, "8888")
    (lcd / "power_save").write_text(f"{own}\n")
    with tool.start("player", "--root", tmp_path, "--sleep", seconds) as player:
        shows(lcd / "power_save", meanwhile)
        getattr(player, end)()
        player.stdout.read()
    assert read(lcd / "power_save") == own


def test_a_message_keeps_a_player_awake_and_leaves_no_stopped_clock(tmp_path):
    lcd = support.digits(tmp_path, "8888")
    with tool.start("player", "--root", tmp_path, "--clock=idle", "--sleep", "0.5") as player:
        shows(lcd / "text", "idle")
        with saying(tmp_path, "DOOR"):
            shows(lcd / "text", "DOOR")
            time.sleep(0.7)
            assert read(lcd / "power_save") == "0"
            player.terminate()
            player.wait()
            assert read(lcd / "text") == "DOOR"
    assert (read(lcd / "text"), read(lcd / "power_save")) == ("", "0")


def test_a_script_that_locks_text_holds_the_line_and_wakes_nobody(tmp_path):
    def switches():
        return [line for task in Path(f"/proc/{clock.pid}/task").iterdir()
                for line in (task / "status").read_text().splitlines() if "ctxt" in line]

    lcd = support.digits(tmp_path, "8888")
    with running("clock", "--root", tmp_path, "--format", "idle") as clock:
        shows(lcd / "text", "idle")
        with open(lcd / "text", encoding="ascii") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            (lcd / "text").write_text("mine\n")
            with tool.start("say", "--root", tmp_path, "--for", "0", "DOOR") as say:
                until(lambda: len(switches()) == 4)
                until(lambda: (switches(), time.sleep(0.3), switches()),
                      lambda seen: seen[0] == seen[2])
                assert read(lcd / "text") == "mine" and say.poll() is None
                fcntl.flock(lock, fcntl.LOCK_UN)
            shows(lcd / "text", "idle")
            assert say.returncode == tool.OK


def test_a_feed_s_last_text_stays_over_an_equal_and_not_over_a_lower_rank(tmp_path):
    lcd = support.digits(tmp_path, "8888")
    for rank in [], ["--line", "0"]:
        with running("clock", "--root", tmp_path, "--format", "idle", *rank):
            shows(lcd / "text", "idle")
            tool.run("feed", "--root", tmp_path, *rank, stdin="once\n")
            time.sleep(0.2)
            assert read(lcd / "text") == "once"
    with running("clock", "--root", tmp_path, "--format", "idle"):
        shows(lcd / "text", "idle")
        tool.run("feed", "--root", tmp_path, "--line", "0", stdin="once\n")
        shows(lcd / "text", "idle")


def test_the_end_of_a_holder_changes_only_its_own_line(tmp_path):
    lcd = support.digits(tmp_path, "8888", "88")
    with running("clock", "--root", tmp_path, "--format", "idle%t1"):
        shows(lcd / "text1", "1")
        (lcd / "text").write_text("echoed\n")
        tool.run("feed", "--root", tmp_path, "--line", "1", stdin="2\n")
        shows(lcd / "text1", "1")
        assert read(lcd / "text") == "echoed"


def test_a_message_keeps_the_last_text_of_a_feed_with_a_clock(tmp_path):
    lcd = support.digits(tmp_path, "8888")
    with tool.start("feed", "--root", tmp_path, "--clock=idle") as feed:
        shows(lcd / "text", "idle")
        feed.stdin.write(b"FM\n")
        shows(lcd / "text", "FM")
        with saying(tmp_path, "DOOR"):
            shows(lcd / "text", "DOOR")
            feed.terminate()
            feed.wait()
    assert read(lcd / "text") == "FM"


def test_power_save_is_the_user_s_after_two_players(tmp_path):
    lcd = support.digits(tmp_path, "8888")
    with running("player", "--root", tmp_path, "--sleep", "0") as first:
        shows(lcd / "power_save", "1")
        with running("player", "--root", tmp_path, "--sleep", "999"):
            shows(lcd / "power_save", "0")
            first.terminate()
            first.wait()
    assert read(lcd / "power_save") == "0"


def test_an_icon_that_cannot_be_written_is_reported_between_good_writes(tmp_path):
    lcd = tool.display(tmp_path, "lc75847", 4, support.lines("8888") + BARS.replace("st", "play"),
                       text="")
    (lcd / "device/leds/lcd0::play").mkdir(parents=True)
    assert "cannot write" in tool.run("player", "--root", tmp_path, "--clock=%S",
                                      status=tool.FAILED)


def test_a_clock_and_a_feed_share_a_glass(tmp_path):
    lcd = support.digits(tmp_path, "88888888", "88:88", "8")
    with running("clock", "--root", tmp_path, "--line", "1", "--format", "in %C"):
        shows(lcd / "text1", "in 20")
        tool.run("feed", "--root", tmp_path, "--line", "0", stdin="a\tb\n")
        assert [read(lcd / f"text{n}") for n in ("", 1, 2)] == ["a b", "in 20", "banner"]
    assert [read(lcd / f"text{n}") for n in ("", 1, 2)] == ["a b", "", "banner"]


def test_of_chips_on_one_ce_text_takes_the_longest_line_and_levels_the_dots(tmp_path):
    machine = tool.Machine(tmp_path, f"""ccb {{ compatible = "onnn,ccb"; {tool.WIRING}
        lcd@41 {{ compatible = "onnn,lc75824"; {support.lines("8888")} }};
        lcd@42 {{ compatible = "onnn,lc75854";
                  line@0 {{ reg = <0>; onnn,columns = <1 2>; onnn,rows = <1 4>; }}; }}; }};""")
    dots, digits = (machine.bind(name, f"ccb/lcd@{address}", text="", duty="1/4")
                    for name, address in [("a", 42), ("b", 41)])
    with running("player", "--root", tmp_path, "--clock=idle"):
        shows(digits / "text", "idle")
        tool.run("feed", "--root", tmp_path, "--levels", stdin="250;1000;\n")
    assert [read(file) for file in (dots / "segments", dots / "text", digits / "text")] == [
        "4-8 in 1-8", "", ""]


@pytest.mark.parametrize("given, lit", [
    ("0;250;500;1000;\n", "8,11-16"), ("0;750", "10-12,14-16"),
    ("0;1000;0;0;0;0;250;0;\r\n", "1-4,16"), ("99999999999;\n", "1-16"), ("\n", "none"),
    ("1000;\n1000;\n", "none"), ("\x1b]0;cava\a1000;\n", "1-16"),
])
def test_levels_are_spread_over_the_columns_and_one_line_stays(tmp_path, given, lit):
    lcd = tool.display(tmp_path, "lc75847", 4, "line@0 { reg = <0>; onnn,columns = <1 4>; "
                       "onnn,rows = <1 4>; };", text="")
    tool.run("feed", "--root", tmp_path, "--levels", stdin=given)
    assert read(lcd / "segments") == f"{lit} in 1-16"


def test_a_module_that_knows_no_parts_is_named(tmp_path):
    """This file refuses a list as that module does, with EINVAL."""
    lcd = support.dots(tmp_path)
    (lcd / "segments").unlink()
    (lcd / "segments").symlink_to("/proc/self/oom_score_adj")
    output = tool.run("feed", "--root", tmp_path, "--levels", stdin="1;\n", status=tool.FAILED)
    assert output.count("the loaded module is older than this command: reboot") == 1


def test_a_cava_that_only_sets_the_title_is_blamed_for_nothing(tmp_path):
    lcd = support.dots(tmp_path)
    assert tool.run("feed", "--root", tmp_path, "--levels", stdin="\x1b]0;cava\a") == ""
    assert read(lcd / "segments") == ""


def test_levels_on_one_line_of_two_are_blocks(tmp_path):
    lcd = tool.display(tmp_path, "lc75848", 8, support.lines("8") + "line@1 { reg = <1>; "
                       "onnn,columns = <2 24>; onnn,rows = <1 8>; };", text="8", text1="")
    tool.run("feed", "--root", tmp_path, "--levels", "--line", "1", stdin="125;0;500;1000;\n")
    assert (read(lcd / "text"), read(lcd / "text1")) == ("8", "▁ ▄█")


@pytest.mark.parametrize("last, status", [(None, tool.OK), (b"", tool.OK), (b"x", tool.BAD_INPUT)])
def test_levels_on_bars_go_out_when_stopped_ended_or_refused(tmp_path, last, status):
    files = [f"device/leds/lcd0::{name}/brightness" for name in ("left", "st", "right")]
    lcd = tool.display(tmp_path, "lc75847", 4, BARS, **dict.fromkeys(files, 1))
    with tool.start("feed", "--root", tmp_path, "--levels") as feed:
        feed.stdin.write(b"1000;1000;\n" * 50_000 + b"500;750;\n")
        shows(lcd / files[2], "3")
        assert [read(lcd / file) for file in files] == ["2", "1", "3"]
        feed.terminate() if last is None else feed.communicate(last)
        assert feed.wait() == status
    assert [read(lcd / file) for file in files] == ["0", "1", "0"]


@pytest.mark.parametrize("line", ["1;;2", "-1", "1.5", "1 2", "\x03\x7f", "1;" * 1025],
                         ids=lambda line: ascii(line[:6]))
def test_levels_that_are_not_cava_s(tmp_path, line):
    lcd = support.dots(tmp_path)
    assert "line 2 of the input" in tool.run("feed", "--root", tmp_path, "--levels",
                                             stdin=f"0;\n{line}\n", status=tool.BAD_INPUT)
    assert read(lcd / "segments") in ("", "none in 1-760")
