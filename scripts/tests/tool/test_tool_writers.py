# SPDX-License-Identifier: GPL-2.0-only
"""`map` and `check` while another program writes to the display."""

import os

import pytest

import tool_support as tool
from tool_mapping import display

pytestmark = pytest.mark.parametrize("command", ["map", "check"])


@pytest.mark.parametrize("words, group, advice", [
    ("/usr/bin/lc758xx clock", "system.slice/lc758xx-clock.service",
     "lc758xx-clock.service writes to lcd0 too. Stop it first: sudo systemctl stop lc758xx-clock"),
    ("lc758xx player lcd0", "user.slice/user@1000.service/app.slice/lc758xx-player.service",
     "systemctl --user stop lc758xx-player"),
    ("lc758xx feed --clock", "system.slice/ssh.service", "Stop it first: kill 77"),
    ("lc758xx clock lcd1", "", None), ("lc758xx show --watch", "", None), ("man clock", "", None),
])
def test_our_own_commands_are_named_before_any_question(tmp_path, command, words, group, advice):
    lcd = display(tmp_path, "lc75823", 3, text="12:00")
    (lcd.parent / "lcd1").mkdir()
    (tmp_path / "proc/77").mkdir(parents=True)
    os.mkfifo(tmp_path / "proc/kmsg")
    (tmp_path / "proc/77/cmdline").write_text(words.replace(" ", "\0") + "\0")
    (tmp_path / "proc/77/cgroup").write_text(f"0::/{group}\n")
    output = tool.run(command, "--root", tmp_path, "lcd0", cwd=tmp_path,
                      status=tool.FAILED if advice else tool.UNFINISHED)
    assert (advice or "? ") in output and ("? " in output) == (not advice)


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
