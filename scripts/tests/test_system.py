# SPDX-License-Identifier: GPL-2.0-only
"""The README and the manual, followed by a member of group video in one boot of a real Debian."""

import re
import shlex
import sys
import time

import pytest

from emu import host, image, kernels, modules
from emu.debian import busybox
from emu.keypad import Keypad
from emu.kitchen import wave
from emu.system import System
from firmware import configure
from shapes import numbers

sys.path.append(str(host.TOP / "scripts/tests/tool"))
from recipe_support import SILENCE, Recipes  # noqa: E402

pytestmark = pytest.mark.full

recipe = Recipes("debian")
LCD, PANEL = "/sys/class/lc758xx/lcd0", "/sys/class/lc758xx/honda"
DRIVER = "/sys/bus/platform/drivers/lc758xx"
# Each display's node is named for its CE.
USUAL, SONY, HONDA, TUBE = "lcd@19", "lcd@16", "lcd@12", "lcd@1a"
KEYS, KNOB_EVENTS = "/dev/input/lc758xx", "/dev/input/lc758xx-knob"
UNITS = "lc758xx-clock lc758xx-mpd lc758xx-player"
SETTINGS = "/etc/default/lc758xx-player"
TIME = r"\d\d-\d\d-\d\d"
# As the manual had them before there was a file of settings
RELEASED_OPTIONS = """[Service]
Environment="OPTIONS=--sleep 600 --clock=%%l:%%M lcd0"
Environment="MPC_FORMAT=%%title%%"
"""
# An LED and a keyboard that are not ours
OTHERS = """/dts-v1/; /plugin/; &{/} {
    other { compatible = "gpio-leds"; led { label = "other"; gpios = <&gpio 16 0>; }; };
    keyboard { compatible = "gpio-keys"; label = "My remote";
               key { linux,code = <164>; gpios = <&gpio 4 0>; }; }; };"""
# For the Pi's overlay rotary-encoder, which Debian lacks
KNOB = """/dts-v1/; /plugin/;
&{/} { knob: knob { compatible = "rotary-encoder"; gpios = <&gpio 0 0>, <&gpio 0 0>; }; };
/ { __overrides__ { pin_a = <&knob>, "gpios:4"; pin_b = <&knob>, "gpios:16";
                    relative_axis = <&knob>, "rotary-encoder,relative-axis?"; }; };"""
# The card has these packages, but their programs cannot be run until a recipe installs them.
PROGRAMS = {"cron": "/usr/sbin/cron", "mpc": "/usr/bin/mpc", "mpd": "/usr/bin/mpd",
            "shairport-sync": "/usr/bin/shairport-sync", "triggerhappy": "/usr/sbin/thd"}
APT = '#!/bin/sh -e\n[ "$1" = install ]; shift; for name; do chmod +x "/srv/$name"; done\n'


def example(page, word):
    """The first block of a page that has the word."""
    blocks = re.findall(r"^```.*\n((?s:.*?))^```$", (host.TOP / page).read_text(), re.M)
    return next(block for block in blocks if word in block)


class Debian(System):
    def user(self, commands):
        return self.call("setpriv --reuid pi --regid users --init-groups --reset-env bash -ec "
                         + shlex.quote(commands))

    def follow(self, commands):
        status, output = self.user(commands)
        assert status == 0, output
        self.sh("udevadm settle")

    def follow_recipe(self, name):
        with recipe(name) as commands:
            self.follow(commands)

    def add(self, path, text):
        self.follow(f"printf %s {shlex.quote(text)} | sudo tee -a {path}")

    def override(self, unit, lines):
        self.follow(f"printf %s {shlex.quote(lines)} | "
                    f"sudo systemctl edit --stdin {unit}; sudo systemctl restart {unit}")

    def rebind(self, *nodes):
        """Leaves only these displays, or else the usual one."""
        self.sh(f"for n in {DRIVER}/lcd@*; do echo ${{n##*/}} >{DRIVER}/unbind; done; "
                f"for n in {' '.join(nodes) or USUAL}; do echo $n >{DRIVER}/bind; done; "
                "udevadm settle")

    def press(self, kd):
        for keys in {kd}, set():
            self.header.keypad.pressed = keys
            self.sh("sleep 0.2")

    def toggle(self, *gpios):
        self.sh(f"for n in {' '.join(map(str, gpios))}; do "
                "echo $n >/sys/module/keywire/parameters/toggle; sleep 0.03; done")

    def await_inputs(self, *devices):
        """Until the service has just these open"""
        nodes = self.sh(f"realpath -e {' '.join(devices)} | sort").removesuffix("\n")
        self.until("readlink /proc/$(systemctl show -P MainPID lc758xx-player)/fd/* | "
                   "grep ^/dev/input/ | sort", nodes)

    def film(self, chip, action, *arguments):
        """The chip's picture after each frame on the pins, during an action"""
        pictures = []
        self.header.watchers.append(lambda _: pictures.append(chip.segments))
        action(*arguments)
        self.header.watchers.clear()
        return pictures

    def until(self, command, pattern):
        deadline = time.monotonic() + 120
        while not re.fullmatch(pattern, (seen := self.call(command)[1]).removesuffix("\n")):
            assert time.monotonic() < deadline, seen + self.call("journalctl -n 30")[1]
            self.sh("sleep 0.5")

    def shows(self, pattern, file=f"{LCD}/text"):
        self.until(f"cat {file}", pattern)
        chip = self.honda if "honda" in file else self.chip
        assert chip.visible and chip.segments


@pytest.fixture(scope="module")
def booted(tmp_path_factory):
    """With three more displays, for lamps, keys and a tube. They are put aside: users have one."""
    work, kernel = tmp_path_factory.mktemp("system"), kernels.stock()
    (work / "song.wav").write_bytes(wave("L", "T", rate=8000))
    (work / "station").write_bytes(b"HTTP/1.0 200 OK\r\nContent-Type: audio/mpeg\r\n"
                                   b"icy-name: FIP\r\n\r\n" + SILENCE * 1000)
    (work / "apt").write_text(APT)
    (work / "apt").chmod(0o755)
    with recipe("knob-overlay") as line:
        knob = configure(image.compile_overlay(KNOB, work / "rotary.dtbo"),
                         line.strip().removeprefix("dtoverlay=rotary-encoder,"), work / "knob.dtbo")
    more = {"lc75826-sony": "ce=22,cl=5,di=6,no_inh,label=sony",
            "lc75883-honda": "ce=18,cl=12,di=13,reset=21,label=honda",
            "lc75710": "ce=26,cl=19,di=20,no_reset"}
    overlays = [knob, image.compile_overlay(OTHERS, work / "others.dtbo"),
                *(configure(modules.overlays()[name], settings, work / f"{name}.dtbo")
                  for name, settings in more.items()), modules.overlays()["lc75823"]]
    pi = Debian(work, overlays, {
        "/var/lib/mpd/music/song.wav": work / "song.wav", "/srv/station": work / "station",
        "/usr/bin/apt": work / "apt", "/srv/busybox": busybox("arm64"),
        "/srv/keywire.ko": modules.kbuild(kernel, modules.GUEST / "kernel/keywire.c"),
        "/srv/knob.ko": modules.kbuild(
            kernel, kernel.source / "drivers/input/misc/rotary_encoder.c"),
        "/srv/linedisp.ko": modules.linedisp(kernel),
        "/srv/lc758xx.ko": modules.module(kernel, "kernel")})
    pi.chip, pi.sony = pi.attach("lc75823"), pi.attach("lc75826", ce=22, cl=5, di=6, inh=None)
    pi.honda = pi.attach("lc75883", ce=18, cl=12, di=13, inh=21)
    pi.tube = pi.attach("lc75710", ce=26, cl=19, di=20, inh=None)
    with pi:
        pi.sh(f"for n in {SONY} {HONDA} {TUBE}; do echo $n >{DRIVER}/unbind; done; "
              "mkdir /srv/bin; cp /usr/bin/mpc /srv/bin; PATH=/srv/bin:$PATH; "
              + "; ".join(f"ln -s {path} /srv/{name}" for name, path in PROGRAMS.items()))
        yield pi


@pytest.fixture
def debian(booted):
    booted.sh(f"chmod -x {' '.join(PROGRAMS.values())}")
    yield booted
    assert not [fault for wiring in booted.header.wirings for fault in wiring.chip.faults]


def test_the_module_loads_by_itself_and_the_readme_s_echo_shows(debian):
    debian.shows("Linux .*")
    debian.follow(example("README.md", "FM 104.5"))
    assert debian.chip.segments == numbers(debian.sh(f"cat {LCD}/segments"))
    # The first character is F: a, e, f and g1.
    assert {d for d in debian.chip.segments if d <= 15} == {8, 3, 2, 6}
    assert not re.findall(r".*(?:lcd@|leds-gpio).*", debian.sh("journalctl -k -p warning"))
    assert debian.user(f"echo remove >{LCD}/uevent")[0]
    assert debian.call(f"systemctl is-enabled {UNITS}")[1].split() == ["disabled"] * 3


def test_the_udev_rules_of_the_manual(debian):
    rules = "/etc/udev/rules.d/70-display.rules"
    with recipe("boot") as rule:
        debian.add(rules, example("Documentation/text.md", "ATTR{align}") + rule)
    debian.sh("udevadm control --reload")
    debian.rebind()
    assert debian.sh(f"cd {LCD}; cat align scroll_mode text; cd /").split() == [
        "marks", "pause", "HELLO"]
    debian.follow(f"echo 'FM 98.5' >{LCD}/text")
    assert 88 in debian.chip.segments
    debian.sh(f"rm {rules}; udevadm control --reload")
    debian.rebind()


def test_the_led_triggers_of_the_manual(debian):
    debian.follow(f"echo >{LCD}/text\n" + example("Documentation/sysfs.md", "trigger"))
    debian.follow("echo 100 >/sys/class/leds/lcd0::ta/delay_on")
    assert {*map(frozenset, debian.film(debian.chip, debian.sh, "sleep 3"))} == {
        frozenset({1}), frozenset({1, 43})}

    with recipe("network") as commands:
        debian.follow(commands.replace("wlan0", "lo") + "echo 1 | sudo tee link")
    assert "[netdev]" in debian.sh("cat /sys/class/leds/lcd0::st/trigger")
    debian.rebind()


@pytest.mark.parametrize("name", ["clock", "player"])
def test_service(debian, name):
    """lc758xx-mpd is tried with MPD's password, below."""
    unit = f"lc758xx-{name}"
    debian.sh(f"echo {USUAL} >{DRIVER}/unbind")
    if name == "clock":
        debian.follow_recipe("clock")
    else:
        debian.follow(f"sudo systemctl enable --now {unit}")
    debian.sh(f"sleep 3; echo {USUAL} >{DRIVER}/bind")
    debian.shows(TIME)
    debian.rebind()
    debian.shows(TIME)

    if name == "clock":
        with recipe("clock-options") as lines:
            debian.override(unit, lines)
    else:
        debian.override(unit, RELEASED_OPTIONS)
    debian.shows(r"[ 1]\d:\d\d")
    exposure = re.search(r"exposure level for \S+ ([\d.]+)",
                         debian.sh(f"systemd-analyze security {unit} | tail -n 1"))
    assert float(exposure[1]) <= 3

    debian.follow(f"sudo systemctl disable --now {unit}")
    assert not debian.chip.segments
    debian.sh(f"systemctl revert {unit}")


def test_the_player_wins_over_the_other_services(debian):
    states = debian.sh(f"systemctl -q enable {UNITS}; systemctl start multi-user.target; "
                       f"systemctl is-active {UNITS}; systemctl -q disable --now {UNITS}")
    assert states.split() == ["inactive", "inactive", "active"]


def test_a_song_and_a_message_reach_the_pins(debian):
    """The next tests go on with this radio. ALSA's loopback is its sound card."""
    debian.sh("modprobe snd-aloop; mkdir -p /var/lib/mpd/playlists; chown -R mpd /var/lib/mpd; "
              "rm /etc/init.d/mpd; echo 127.0.0.1 kitchen radio.example >>/etc/hosts")
    debian.follow_recipe("mpd")
    debian.follow_recipe("player")
    debian.follow("mpc update --wait; mpc add song.wav; mpc repeat on; mpc play")
    debian.shows("L - T")
    # L is d, e and f; then g1 and g2; and T is a and both centre verticals.
    song = debian.chip.segments
    assert song - {16, 31, 61} == {2, 3, 7, 30 + 6, 30 + 12, 60 + 8, 60 + 9}

    door = numbers("7-9,14-15,17-18,22-23,29-30,32-33,37-38,44-45,47-48,51,53,55,57,59")
    assert door in debian.film(debian.chip, debian.follow_recipe, "say")
    debian.shows("L - T")
    assert door in debian.film(debian.chip, debian.sh, "lc758xx say --for 1 DOOR")
    debian.shows("L - T")
    assert debian.chip.segments == song


def test_a_user_s_line_is_kept_from_the_service(debian):
    """QEMU has no thermometer, so a file stands in for it."""
    debian.rebind(HONDA)
    debian.sh("systemctl restart lc758xx-player")
    debian.shows(r" *\d:\d\d", f"{PANEL}/text1")
    zone = "/sys/class/thermal/thermal_zone0"
    debian.sh(f"mount -t tmpfs none /sys/class/thermal; mkdir {zone}; echo 21400 >{zone}/temp")
    with recipe("sensor") as commands:
        debian.follow(f"setsid sh -c {shlex.quote(commands)} & echo $! >/tmp/sensor")
        debian.shows(" 21C", f"{PANEL}/text1")
    assert debian.film(debian.honda, debian.sh, "sleep 2") == []
    debian.sh("kill -9 -$(cat /tmp/sensor); umount /sys/class/thermal")
    debian.shows(r" *\d:\d\d", f"{PANEL}/text1")

    status, output = debian.user("lc758xx check </dev/null")
    assert status == 1 and "systemctl stop lc758xx-player" in output, output


def test_the_keys_and_a_knob_work_the_radio(debian):
    """A real system has a hwdb.bin from the start. This one is small, to save time."""
    debian.header.keypad = Keypad(debian.honda)
    debian.sh("find /usr/lib/udev/hwdb.d -type f ! -name 60-evdev.hwdb -delete; "
              "systemd-hwdb update; systemctl restart systemd-udevd; "
              "insmod /srv/keywire.ko; insmod /srv/knob.ko")
    debian.rebind(HONDA)
    debian.await_inputs(KEYS)
    # The first digit has the L of the song, or nothing beside the clock.
    for state, first_digit in ("paused", set()), ("playing", {16, 18, 21}):
        debian.press(29)
        debian.until("mpc status %state%", state)
        debian.shows("L - T" if first_digit else "", f"{PANEL}/text")
        assert debian.honda.segments & {*range(16, 25), 26} == first_digit

    with recipe("knob") as line:
        debian.add(SETTINGS, line)
    debian.sh("mpc volume 50; systemctl restart lc758xx-player; cd /sys/bus/platform/drivers; "
              "echo knob | tee rotary-encoder/unbind rotary-encoder/bind; cd /")
    debian.follow_recipe("key-names")
    debian.await_inputs(KEYS, KNOB_EVENTS)
    # Segments 82 and 79 are the twelfth and thirteenth of the ring's 24.
    for action, arguments, volume, ring in [(debian.press, [26], 52, {82}),
                                            (debian.toggle, [17, 27] * 4, 56, {82, 79}),
                                            (debian.toggle, [27, 17] * 6, 50, {82})]:
        action(*arguments)
        debian.until("mpc status %volume%", f" *{volume}%")
        debian.shows(f"{11 + len(ring)}", "/sys/class/leds/honda::volume/brightness")
        assert debian.honda.segments & {82, 79, 76} == ring


def test_triggerhappy_and_group_input_still_have_the_keys(debian):
    assert debian.user(f": <{KEYS}")[0]
    debian.sh(f"setpriv --reuid pi --regid users --groups input sh -c ': <{KEYS}'; "
              "mpc pause; mpc seek 0")
    debian.follow_recipe("triggerhappy")
    debian.press(15)
    debian.until("mpc status %currenttime%", "0:30")
    debian.sh("systemctl stop triggerhappy")


def test_a_preset_key_plays_its_station(debian):
    debian.sh("systemd-run -q --unit station systemd-socket-activate --accept --inetd "
              "--listen 127.0.0.1:80 sh -c 'cat /srv/station; cat >/dev/null'")
    debian.follow("sudo apt install mpc")
    debian.follow_recipe("preset")
    debian.sh("mpc clear")
    debian.press(11)
    debian.shows("FIP", f"{PANEL}/text")
    debian.sh("mpc clear; mpc add song.wav; mpc play; systemctl stop station")


def test_the_service_reads_no_keyboard_until_it_is_named(debian):
    """Nor can it write to the keys, or open a device of group video such as a camera."""
    keyboard = "/dev/input/by-path/platform-keyboard-event"
    debian.sh(f"mknod -m 660 /dev/camera c 10 237; chgrp video /dev/camera; "
              f"sed -i '$s|--keys|& --input /dev/input/remote|' {SETTINGS}")
    debian.override("lc758xx-player", "[Service]\n" + "".join(
        f"ExecStartPre=sh -c '! true {access}'\n"
        for access in (f"<{keyboard}", "</dev/input/mice", f">{KEYS}", "</dev/camera")))
    debian.await_inputs(KEYS, KNOB_EVENTS)

    with recipe("remote") as rule:
        debian.add("/etc/udev/rules.d/70-remote.rules", rule)
    debian.sh(f"udevadm control --reload; udevadm trigger --settle --action add {keyboard}")
    debian.await_inputs(KEYS, KNOB_EVENTS, keyboard)
    debian.toggle(4, 4)
    debian.until("mpc status %state%", "paused")

    debian.sh(f"systemctl stop lc758xx-player; systemctl revert lc758xx-player; mpc play; "
              f"sed -i /^OPTIONS/d {SETTINGS}; rmmod rotary_encoder keywire")
    debian.header.keypad = None
    debian.rebind()


def test_mpd_s_password_is_root_s_alone(debian):
    """Through the service's older name, and beside lines that the released manual had."""
    debian.add("/etc/mpd.conf", 'password "secret@read,add,control"\n')
    debian.sh("apt install mpd; systemctl restart mpd")
    assert "permission" in debian.call("mpc status")[1]
    with recipe("password") as line:
        debian.add(SETTINGS, line)
    debian.override("lc758xx-mpd", RELEASED_OPTIONS)
    debian.shows("T")
    seen = debian.user(f"systemctl show lc758xx-mpd; cat {SETTINGS} "
                       "/proc/$(systemctl show -P MainPID lc758xx-mpd)/environ")[1]
    assert "secret" not in seen and seen.count("Permission denied") == 2
    debian.follow("sudo systemctl stop lc758xx-mpd mpd.socket mpd")
    assert not debian.chip.segments


def test_the_service_s_user_may_ask_shairport_sync(debian):
    """The bus's own policy decides. A monitor sees the call, and that it is answered."""
    debian.follow_recipe("airplay")
    debian.sh("systemctl start avahi-daemon; systemd-run --unit airplay --uid shairport-sync "
              "shairport-sync -o dummy")
    debian.until("busctl list | grep -c org.mpris.MediaPlayer2.ShairportSync", "1")
    debian.sh("busctl monitor org.mpris.MediaPlayer2.ShairportSync >/tmp/calls 2>&1 & "
              "until grep -q Monitoring /tmp/calls; do sleep 0.5; done; "
              "systemctl start lc758xx-player")
    debian.until("cat /tmp/calls", r'(?s).*Member=GetAll.*Type=method_return.*"PlaybackStatus".*')
    debian.sh("kill $!; systemctl stop airplay")
    debian.follow("sudo systemctl disable --now lc758xx-player")


def test_the_address_at_boot_and_dimming_at_night(debian):
    """To cron, its first start is a boot."""
    debian.rebind()
    with recipe("address") as commands:
        debian.follow(commands + "sudo systemctl start cron")
        debian.until("journalctl -t CRON | grep -c hostname", "1")
        debian.sh("modprobe dummy numdummies=1; /srv/busybox ifconfig dummy0 192.0.2.7")
        debian.shows(r"192\.0\.2\.7")
    debian.sh("systemctl kill cron; systemctl stop cron; rmmod dummy")

    debian.rebind(TUBE, SONY)
    debian.follow_recipe("night")
    for time_of_day, intensity, lamp in ("21:59:57", 40, 0), ("06:59:57", 240, 1):
        debian.sh(f"date -s {time_of_day}; systemctl start cron")
        debian.until(f"cat {LCD}/brightness /sys/class/leds/backlight/brightness",
                     f"{intensity}\n{lamp}")
        debian.sh("systemctl stop cron")
        assert (debian.tube.control["intensity"], debian.sony.ports) == (intensity, lamp)
    debian.rebind()


def test_group_video_gets_the_lamps_and_not_the_kernel_s_message(debian):
    debian.sh("rmmod lc758xx && insmod /srv/linedisp.ko && insmod /srv/lc758xx.ko && "
              "udevadm settle")
    assert debian.sony.ports == 1
    debian.follow("cd /sys/class/lc758xx/sony; echo 0 >/sys/class/leds/backlight/brightness; "
                  "echo L >text; sleep 0.1; for f in lin*/map_*; do dd if=$f of=$f; done")
    assert (debian.sony.ports, debian.sony.segments) == (0, {148, 150, 152})
    for file in (f"{LCD}/lin*/message", f"{LCD}/lin*/scroll_step_ms",
                 "/sys/class/leds/other/brightness"):
        assert "Permission denied" in debian.user(f"echo 1 | tee {file}")[1], file


def test_every_recipe_for_the_pi_was_followed():
    """This needs the tests above to have run."""
    assert not recipe.left


def test_power_off_leaves_the_glass_dark(debian):
    debian.follow(f"echo all >{LCD}/segments")
    assert debian.chip.visible
    debian.send("dmesg -n 7; systemctl poweroff\n")
    with pytest.raises(host.Failure, match="(?s)QEMU has ended.*Power down"):
        debian.expect("(?!)")
    assert not (debian.chip.visible or debian.sony.visible)
