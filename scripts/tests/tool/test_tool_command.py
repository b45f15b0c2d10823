# SPDX-License-Identifier: GPL-2.0-only
"""The command line, `list`, `show` and installation, with plain files for sysfs."""

import json
import os
import re
import signal
import subprocess

import pytest

import tool_support as tool
from emu import glass, host
from emu.chip import Chip

NODE = f'lcd {{ compatible = "onnn,lc75844"; {tool.WIRING} }};'
COMMANDS = ["list", "show", "clock", "feed", "player", "say", "check", "map", "decode"]


def show(root, *arguments, **options):
    return tool.run("show", "--root", root, *arguments, **options)


def inside(picture):
    return [row[2:-2].rstrip() for row in picture.splitlines() if row[0] == "│"]


def digits(*properties):
    return "line@0 { reg = <0>; %s };" % "".join(
        f"digit@{n:x} {{ reg = <{n}>; {more} }};" for n, more in enumerate(properties))


@pytest.mark.parametrize("arguments, why", [
    ([], "the command must be"), (["draw"], "the command must be"),
    (["list", "lcd0"], "usage: lc758xx list"), (["decode"], "usage: lc758xx decode"),
    (["list", "--watch"], "list has no --watch"), (["show", "--fast"], "usage: lc758xx show"),
    (["decode", "--chip", "hd44780", "x"], "--chip hd44780 is not one of lc75810 lc75823"),
    (["decode", "--rate", "fast", "x"], "--rate fast is not a rate"),
    (["map", "--file", "a", "--output", "a"], "must be two files"),
])
def test_wrong_usage(arguments, why):
    assert why in tool.run(*arguments, status=tool.USAGE)


@pytest.mark.parametrize("command", [[], *([name] for name in COMMANDS)], ids=str)
def test_the_version_is_that_of_dkms(command):
    assert tool.run(*command, "--version") == f"lc758xx {tool.VERSION}\n"


def test_so_is_that_of_the_package():
    assert (host.TOP / "debian/changelog").read_text().startswith(f"lc758xx ({tool.VERSION}) ")


@pytest.mark.parametrize("typed, offered", [
    ("d", ["decode"]), ("--v", ["--version"]), ("map --i", ["--install"]),
    ("decode --c", ["--chip", "--ce", "--cl", "--changes"]), ("feed --cl", ["--clock"]),
    ("show --root . ", [r"car\ radio", "lcd0"]), ("map --root = . --install l", ["lcd0"]),
    ("map --root . --file ", []), ("list --root . ", []), ("draw --", []),
])
def test_completion(tmp_path, typed, offered):
    for name in "lcd0", "car radio":
        (tmp_path / "sys/class/lc758xx" / name).mkdir(parents=True)
    assert host.run("bash", "-c", """. "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
                    _lc758xx "$1" "${@: -1}" "${@: -2:1}"; echo "${COMPREPLY[@]}" """,
                    host.TOP / "tools/completion.bash", tool.program("plain"), *typed.split(" "),
                    cwd=tmp_path) == " ".join(offered) + "\n"


def test_a_capture_that_cannot_be_read(tmp_path):
    assert "No such file" in tool.run("decode", tmp_path / "none", status=tool.FAILED)
    assert "Is a directory" in tool.run("decode", tmp_path, status=tool.FAILED)


def test_help_and_both_manuals_name_the_same_options():
    def options(text):
        return set(re.findall(r"--[a-z]+", text.replace("\\-", "-")))

    everywhere = {"--help", "--version"}
    assert all(f"\n  {command} " in tool.run("--help") for command in COMMANDS)
    for commands, roff, page in [(COMMANDS[:7], "lc758xx.1", "command.md"),
                                 (["map"], "map/lc758xx-map.1", "map.md"),
                                 (["decode"], "decode/lc758xx-decode.1", "decode.md")]:
        known = options("".join(tool.run(command, "--help") for command in commands))
        assert len(known) >= 2
        assert options((host.TOP / "tools" / roff).read_text()) - everywhere == known
        assert options((host.TOP / "Documentation" / page).read_text()) - everywhere | (
            known & {"--root"}) == known


def test_install(tmp_path):
    host.run("make", "-C", host.TOP / "tools", "install", f"O={tool.program('plain').parent}",
             f"DESTDIR={tmp_path}/a b", "PREFIX=/usr")
    assert {str(path.relative_to(tmp_path / "a b/usr")): path.stat().st_mode & 0o777
            for path in tmp_path.rglob("*") if path.is_file()} == {
                "bin/lc758xx": 0o755, "share/bash-completion/completions/lc758xx": 0o644,
                **{f"share/man/man1/lc758xx{page}.1": 0o644 for page in ("", "-decode", "-map")}}
    needed = re.findall(r"NEEDED.*\[lib(.*)\.so", host.run("readelf", "-d", tool.program("plain")))
    declared = re.findall(r"lib(\w+)-dev", (host.TOP / "debian/control").read_text())
    assert set(needed) - set(declared) == {"c"}


def test_digits_icons_and_bars(tmp_path):
    tool.display(tmp_path, "lc75844", 4, digits(
        "segments = <1 2 3 4 5 6 7>; onnn,point = <8>;",
        "segments = <9 10 11 12 13 14 15 16 17 18 19 20 21 22>; onnn,colon = <23>;",
        "segments = <24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39>;") + """leds {
        led-0 { function = "on"; segments = <40 41>; };
        led-1 { function = "half\\x1b"; segments = <41 42>; };
        led-2 { function = "level"; segments = <43 44 45>; onnn,bar; }; };""",
        segments="1-2,4-5,7-8,15,17-24,28,30-33,40-41,43-44")
    assert inside(show(tmp_path)) == [
        "╺━━━┓   ╻   ┏━╸",
        "    ┃  ╲┃╱ •┃",
        "┏━━━┛ ╺━┫   ┣━━━╸",
        "┃      ╱┃╲ •┃",
        "┗━━━╸•  ╹   ┗━╸",
        "● on  · half?  ██░ level"]


def test_a_matrix_keeps_its_places_at_another_duty(tmp_path):
    tool.display(tmp_path, "lc75848", 9, """
        line@0 { reg = <0>; onnn,columns = <1 2>, <4 3>; onnn,rows = <3 1>;
                 onnn,cell-width = <2>; };
        line@1 { reg = <1>; onnn,width = <2>; onnn,pixels = <0 33>, <41 0>; };""",
                 segments="1,3,11-12,20,37,46")
    assert inside(show(tmp_path)) == ["▀█  ▄", "▀", "", "▄▀"]


@pytest.mark.parametrize("more, rows", [
    ("line@0 { reg = <0>; onnn,columns = <1 95>; onnn,rows = <1 8>; };", 4),
    ("line@0 { reg = <0>; onnn,columns = <1 95>; onnn,rows = <1 8>; onnn,cell-width = <5>; };", 4),
    (digits(*["segments = <1 2 3 4 5 6 7>;"] * 16), 5),
    (digits(*["segments = <1 2 3 4 5 6 7>;"] * 17), 10),
    ("", 5),
])
def test_pictures_fit_100_columns(tmp_path, more, rows):
    tool.display(tmp_path, "lc75848", 8, more, segments="1-760")
    width, = set(map(len, show(tmp_path).splitlines()))
    assert 50 < width <= 100 and len(inside(show(tmp_path))) == rows


def test_the_lc75810_is_drawn_as_its_model_draws_it(tmp_path):
    tool.display(tmp_path, "lc75810", 8, "onnn,digits = <4>;", segments="2,7", digit_mask="0xfffd",
                 text="AB\ue001é", **{"glyphs/1": "10 01"})
    chip = Chip("lc75810", inh=False)
    for frame in ("4e 00 80", "4e 41 42 01 3f 00 a2", "4e 01 02 00 00 00 00 01 e0",
                  f"4e 42 {'00 ' * 9} 60", "4e 0d 00 43"):
        chip.send(bytes.fromhex(frame))
    picture = glass.draw(tmp_path / "sys/firmware/devicetree/base.dtb", "/lcd", chip)
    assert show(tmp_path) == picture and inside(picture)[0] == " ▀"
    with pytest.raises(host.Failure, match="/gpio in .* is not a display"):
        glass.draw(tmp_path / "sys/firmware/devicetree/base.dtb", "/gpio", chip)


def test_watch(tmp_path):
    lcd = tool.display(tmp_path, "lc75844", 4, segments="1")

    def change(file, value):
        (tmp_path / "new").write_text(value)
        (tmp_path / "new").rename(lcd / file)

    with tool.start("show", "--watch", "--root", tmp_path) as process:
        assert inside(tool.read_until(process, "╯\n")) == ["▀", ""]
        change("segments", "8\n")
        assert inside(tool.read_until(process, "╯\n")) == ["", " ▄"]
        change("blank", "1\n")
        assert inside(tool.read_until(process, "while blank is 1.\n")) == ["", ""]
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == tool.OK


def test_choosing_a_display(tmp_path):
    machine = tool.Machine(tmp_path, NODE)
    assert "no display; 'lc758xx list' says why" in show(tmp_path, status=tool.FAILED)
    machine.bind("left", "lcd", duty="1/4", segments="1")
    machine.bind("right", "lcd", duty="1/4", segments="9999")
    assert "name one of the displays: left, right" in show(tmp_path, status=tool.FAILED)
    assert "no display named .., only left, right" in show(tmp_path, "..", status=tool.FAILED)
    assert "cannot read the duty and segments" in show(tmp_path, "right", status=tool.FAILED)
    assert "▀" in show(tmp_path, "left")


def list_json(root):
    done = subprocess.run([tool.program(), "list", "--json", "--root", root], env=tool.ENV,
                          capture_output=True, text=True, timeout=60)
    return json.loads(done.stdout), done.stderr, done.returncode


def test_list_as_json(tmp_path):
    machine = tool.Machine(tmp_path, NODE[:-2] + digits("segments = <1 2 3 4 5 6 7>;") + """
        line@1 { reg = <1>; onnn,columns = <10 21>; onnn,rows = <1 4>; };
        leds { led-0 { function = "a\\"b"; segments = <40 41>; };
               led-1 { function = "level"; segments = <43 44 45>; onnn,bar; }; }; };
        other { compatible = "onnn,lc75810"; onnn,digits = <4>; ce-gpios = <&gpio 5 0>; };""")
    lcd = machine.bind("left", "lcd", duty="1/4", text1="")
    (lcd / "text").write_bytes('"é\\\n\x1b\x85🎧'.encode() + b"\xff\n")
    left = {
        "name": "left", "chip": "lc75844", "bus": "GPIO", "pins": {"CE": 25, "CL": 11, "DI": 10},
        "lines": [{"file": "text", "characters": 1, "segments": 7, "text": '"é\\\n\x1b\x85🎧\ufffd'},
                  {"file": "text1", "characters": 2, "width": 12, "height": 4, "text": ""}],
        "icons": [{"name": 'a"b', "steps": 1}, {"name": "level", "steps": 3}],
        "settings": {"duty": "1/4", "blank": "0", "power_save": "0"}}
    displays, errors, status = list_json(tmp_path)
    assert (displays, status) == ([left], tool.FAILED) and errors.startswith("/other (lc75810) has")

    machine.bind("right", "other", duty="1/8", text="Hi")
    assert list_json(tmp_path) == ([left, {
        "name": "right", "chip": "lc75810", "bus": "SPI", "pins": {"CE": 5},
        "lines": [{"file": "text", "characters": 4, "text": "Hi"}], "icons": [],
        "settings": {"duty": "1/8", "blank": "0", "power_save": "0"}}], "", tool.OK)
    displays, errors, status = list_json(tmp_path / "none")
    assert (displays, status) == ([], tool.FAILED) and "There is no display" in errors


def test_list_wraps_its_icons(tmp_path):
    tool.display(tmp_path, "lc75844", 4, "leds { %s };" % "".join(
        f'led-{n} {{ function = "icon{n}"; segments = <{n}>; }};' for n in range(10, 22)))
    assert tool.run("list", "--root", tmp_path).splitlines()[2:] == [
        "  icons: icon10, icon11, icon12, icon13, icon14, icon15, icon16,",
        "  icon17, icon18, icon19, icon20, icon21",
        "  duty 1/4, blank 0, power_save 0"]


def test_why_there_is_no_display(tmp_path):
    def why(root=tmp_path):
        return tool.run("list", "--root", root, status=tool.FAILED)

    assert "no overlay for one is loaded" in why()
    tool.Machine(tmp_path / "off", NODE.replace("};", 'status = "disabled"; };'))
    assert why(tmp_path / "off") == '/lcd (lc75844) has no display: its status is "disabled".\n'

    machine = tool.Machine(tmp_path, NODE)
    assert f"is not installed for kernel {os.uname().release}" in why()
    machine.put(f"lib/modules/{os.uname().release}/modules.dep", "updates/dkms/lc758xx.ko.xz:\n")
    assert "Try: sudo modprobe lc758xx" in why()
    (tmp_path / "sys/class/lc758xx").mkdir(parents=True)
    assert "the kernel made no device of it" in why()
    machine.link("sys/bus/spi/devices/spi0.0", "lcd")
    assert "with sudo to see the probe's error" in why()
    machine.put("dev/kmsg", "3,1,2,-;lc758xx spi0.01: error -EBUSY: another\n")
    assert "the kernel's log does not say why" in why()
    machine.put("dev/kmsg", "3,1,2,-;lc758xx spi0.0: error -EINVAL: this\n"
                "3,2,3,-;lc758xx spi0.0: probe with driver lc758xx failed with error -22\n")
    assert why().endswith("the probe failed.\n  lc758xx spi0.0: error -EINVAL: this\n")
    machine.put("sys/kernel/debug/devices_deferred", "spi0.0\tspi: supplier vdd not ready\n")
    assert "waits for a GPIO controller or a supply" in why()


def test_list_is_quick_with_hundreds_of_displays(tmp_path):
    """To search the tree for each pin of each display would run into the command's timeout."""
    groups = "".join(f"pins{n}: lcd-pins-{n} {{ brcm,pins = <{n}>; }};" for n in range(250))
    nodes = "".join(f"""lcd{n} {{ compatible = "onnn,lc75823"; ce-gpios = <&bank {n or 1} 0>;
                                  pinctrl-0 = <&pins{n}>; }};""" for n in range(250))
    tool.Machine(tmp_path, f"bank: bank {{ #gpio-cells = <2>; {groups} }}; {nodes}")
    said = tool.run("list", "--root", tmp_path, status=tool.FAILED)
    assert said.count("has no display") == 250
    assert re.findall("Clash.*", said) == ["Clash: CE is GPIO 1, which /lcd1 has too."]
