# SPDX-License-Identifier: GPL-2.0-only
"""`map` and `check` while another program writes to the display."""

import shutil

import pytest

import feed_support as support
import tool_support as tool
from tool_mapping import display

pytestmark = pytest.mark.parametrize("command", ["map", "check"])


@pytest.mark.parametrize("words, group, advice", [
    ("clock lcd0", "system.slice/lc758xx-clock.service",
     "lc758xx-clock.service writes to lcd0 too. Stop it first: sudo systemctl stop lc758xx-clock"),
    ("player lcd0", "user.slice/user@1000.service/app.slice/lc758xx-player.service",
     "systemctl --user stop lc758xx-player"),
    ("feed --clock lcd0", "system.slice/ssh.service", "Stop it first: kill {}"),
    ("clock lcd1", "", None),
])
def test_our_own_commands_are_named_before_any_question(tmp_path, command, words, group, advice):
    lcd = support.digits(tmp_path, "8888")
    shutil.copytree(lcd, lcd.with_name("lcd1"), symlinks=True)
    with support.running(*words.split(), "--root", tmp_path) as other:
        support.until(lambda: support.read(lcd.with_name(words[-4:]) / "text") != "banner")
        (tmp_path / f"proc/{other.pid}").mkdir(parents=True)
        (tmp_path / f"proc/{other.pid}/cgroup").write_text(f"0::/{group}\n")
        output = tool.run(command, "--root", tmp_path, "lcd0", cwd=tmp_path,
                          status=tool.FAILED if advice else tool.UNFINISHED)
    assert (advice or "? ").format(other.pid) in output and ("? " in output) == (not advice)


def test_our_own_commands_wait_until_the_questions_are_over(tmp_path, command):
    lcd = support.digits(tmp_path, "8888")
    with tool.start(command, "--root", tmp_path, cwd=tmp_path) as process:
        tool.read_until(process, "> ")
        with support.running("clock", "--root", tmp_path, "--line", "0", "--format", "idle"):
            assert "'lc758xx check' has lcd0" in tool.run("say", "--root", tmp_path, "DOOR",
                                                          status=tool.FAILED)
            assert "Stop it first" in tool.run(command, "--root", tmp_path, cwd=tmp_path,
                                               status=tool.FAILED)
            assert support.read(lcd / "text") == "banner"
            process.communicate(b"q\n", 60)
            support.shows(lcd / "text", "idle")


@pytest.mark.parametrize("file", ["text", "text1", "segments", "blank"])
def test_an_answer_after_a_foreign_write_is_not_taken(tmp_path, command, file):
    lcd = display(tmp_path, "lc75823", 3, text="", text1="")
    with tool.start(command, "--root", tmp_path, cwd=tmp_path) as process:
        tool.read_until(process, "> ")
        (lcd / file).write_text("7\n")
        output = process.communicate(b"n\n", 60)[0].decode()
    assert process.returncode == tool.FAILED and "another program has written to lcd0" in output
    if command == "map":
        assert "\nD1 " not in (tmp_path / "glass.map").read_text()
    else:
        assert "all lit: not tried" in output
