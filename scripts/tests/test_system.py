# SPDX-License-Identifier: GPL-2.0-only
"""The README and the manual, followed by a member of group video in one boot of a real Debian."""

import re
import shlex
import sys
import time

import pytest

from emu import host, image, kernels, modules
from emu.keypad import Keypad
from emu.kitchen import wave
from emu.system import System
from firmware import configure
from keys import events
from shapes import numbers

sys.path.append(str(host.TOP / "scripts/tests/tool"))
from recipe_support import RECIPES  # noqa: E402

pytestmark = pytest.mark.full

LCD = "/sys/class/lc758xx/lcd0"
DRIVER = "/sys/bus/platform/drivers/lc758xx"
UNITS = "lc758xx-clock lc758xx-mpd lc758xx-player"
TIME = r"\d\d-\d\d-\d\d"
OTHER_LED = """/dts-v1/; /plugin/; &{/} { other { compatible = "gpio-leds";
               led { label = "other"; gpios = <&gpio 16 0>; }; }; };"""


def example(page, word):
    """The first block of a page that has the word."""
    blocks = re.findall(r"^```.*\n((?s:.*?))^```$", (host.TOP / page).read_text(), re.M)
    return next(block for block in blocks if word in block)


class Debian(System):
    def user(self, commands):
        return self.call(f"setpriv --reuid pi --regid users --init-groups bash -ec "
                         f"{shlex.quote(commands)}")

    def follow(self, commands):
        status, output = self.user(commands)
        assert status == 0, output
        self.sh("udevadm settle")

    def write(self, path, text):
        self.follow(f"printf %s {shlex.quote(text)} | sudo tee {path}")

    def override(self, unit, recipe):
        self.follow(f"printf %s {shlex.quote(RECIPES[recipe])} | "
                    f"sudo systemctl edit --stdin {unit}; sudo systemctl restart {unit}")

    def rebind(self):
        self.sh(f"echo lcd@19 >{DRIVER}/unbind; echo lcd@19 >{DRIVER}/bind; udevadm settle")

    def until(self, command, pattern):
        deadline = time.monotonic() + 120
        while not re.fullmatch(pattern, (seen := self.call(command)[1]).removesuffix("\n")):
            assert time.monotonic() < deadline, seen + self.call("journalctl -n 30")[1]
            self.sh("sleep 0.5")

    def shows(self, pattern):
        self.until(f"cat {LCD}/text", pattern)
        assert self.chip.visible and self.chip.segments


@pytest.fixture(scope="module")
def booted(tmp_path_factory):
    """With two more faceplates, for lamps and keys. They are put aside, as users have one."""
    work, kernel = tmp_path_factory.mktemp("system"), kernels.stock()
    (work / "song.wav").write_bytes(wave("L", "T"))
    wire = modules.kbuild(kernel, modules.GUEST / "kernel/keywire.c")
    overlays = [modules.overlays()["lc75823"], image.compile_overlay(OTHER_LED, work / "led.dtbo"),
                configure(modules.overlays()["lc75826-sony"], "ce=17,cl=5,di=6,no_inh,label=sony",
                          work / "sony.dtbo"),
                configure(modules.overlays()["lc75853-toyota"], "ce=18,cl=12,di=13,label=toyota",
                          work / "toyota.dtbo")]
    pi = Debian(work, overlays, {"/var/lib/mpd/music/song.wav": work / "song.wav",
                                 "/srv/keywire.ko": wire,
                                 "/srv/linedisp.ko": modules.linedisp(kernel),
                                 "/srv/lc758xx.ko": modules.module(kernel, "kernel")})
    pi.chip, pi.sony = pi.attach("lc75823"), pi.attach("lc75826", ce=17, cl=5, di=6, inh=None)
    with pi:
        pi.sh(f"for n in 11 12; do echo lcd@$n >{DRIVER}/unbind; done")
        yield pi


@pytest.fixture
def debian(booted):
    yield booted
    assert not booted.chip.faults + booted.sony.faults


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
    debian.write(rules, example("Documentation/text.md", "ATTR{align}") + RECIPES["boot"])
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
    seen = set()
    debian.header.watchers.append(lambda _: seen.add(frozenset(debian.chip.segments)))
    debian.sh("sleep 3")
    debian.header.watchers.clear()
    assert seen == {frozenset({1}), frozenset({1, 43})}

    debian.follow(RECIPES["network"].replace("wlan0", "lo") + "echo 1 | sudo tee link")
    assert "[netdev]" in debian.sh("cat /sys/class/leds/lcd0::st/trigger")
    debian.rebind()


@pytest.mark.parametrize("name, options", [("clock", "options"), ("mpd", "player-options"),
                                           ("player", "player-options")])
def test_service(debian, name, options):
    unit = f"lc758xx-{name}"
    debian.sh(f"echo lcd@19 >{DRIVER}/unbind")
    debian.follow(RECIPES.get(name, f"sudo systemctl enable --now {unit}"))
    debian.sh(f"sleep 3; echo lcd@19 >{DRIVER}/bind")
    debian.shows(TIME)
    debian.rebind()
    debian.shows(TIME)

    debian.override(unit, options)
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


def test_a_song_reaches_the_pins(debian):
    debian.sh("mkdir -p /var/lib/mpd/playlists; chown -R mpd /var/lib/mpd; printf "
              """'audio_output {\\ntype "null"\\nname "null"\\n}\\n' >>/etc/mpd.conf""")
    debian.follow("sudo systemctl start mpd\n" + RECIPES["player"])
    debian.follow("mpc update --wait; mpc add song.wav; mpc repeat on; mpc play")
    debian.shows("L - T")
    # L is d, e and f; then g1 and g2; and T is a and both centre verticals.
    assert debian.chip.segments - {16, 31, 61} == {2, 3, 7, 30 + 6, 30 + 12, 60 + 8, 60 + 9}

    debian.follow(RECIPES["say"])
    debian.shows("L - T")

    debian.override("lc758xx-mpd", "player-options")
    debian.shows("T")
    debian.follow("sudo systemctl stop lc758xx-mpd mpd")
    assert not debian.chip.segments


def test_the_service_s_user_may_ask_shairport_sync(debian):
    """The bus's own policy decides. A monitor sees the call, and that it is answered."""
    debian.sh("systemctl start avahi-daemon; systemd-run --unit airplay --uid shairport-sync "
              "shairport-sync -o dummy")
    debian.until("busctl list | grep -c org.mpris.MediaPlayer2.ShairportSync", "1")
    debian.sh("busctl monitor org.mpris.MediaPlayer2.ShairportSync >/tmp/calls 2>&1 & "
              "until grep -q Monitoring /tmp/calls; do sleep 0.5; done; "
              "systemctl start lc758xx-player")
    debian.until("cat /tmp/calls", r'(?s).*Member=GetAll.*Type=method_return.*"PlaybackStatus".*')
    debian.sh("kill $!; systemctl stop airplay")
    debian.follow("sudo systemctl disable --now lc758xx-player")


def test_a_key_comes_out_of_its_named_device(debian):
    debian.header.keypad = Keypad(debian.attach("lc75853", ce=18, cl=12, di=13, inh=None))
    debian.sh(f"insmod /srv/keywire.ko; echo lcd@12 >{DRIVER}/bind; udevadm settle")
    assert events(debian, "/dev/input/lc758xx", [[20]]) == ["KD20", "+373", "KD20", "-373"]
    debian.sh(f"echo lcd@12 >{DRIVER}/unbind; rmmod keywire")
    debian.header.keypad = None


def test_group_video_gets_the_lamps_and_not_the_kernel_s_message(debian):
    debian.sh("rmmod lc758xx && insmod /srv/linedisp.ko && insmod /srv/lc758xx.ko; udevadm settle")
    assert debian.sony.ports == 1
    debian.follow("cd /sys/class/lc758xx/sony; echo 0 >/sys/class/leds/backlight/brightness; "
                  "echo L >text; sleep 0.1; for f in lin*/map_*; do dd if=$f of=$f; done")
    assert (debian.sony.ports, debian.sony.segments) == (0, {148, 150, 152})
    for file in (f"{LCD}/lin*/message", f"{LCD}/lin*/scroll_step_ms",
                 "/sys/class/leds/other/brightness"):
        assert "Permission denied" in debian.user(f"echo 1 | tee {file}")[1], file


def test_power_off_leaves_the_glass_dark(debian):
    debian.follow(f"echo all >{LCD}/segments")
    assert debian.chip.visible
    debian.send("dmesg -n 7; systemctl poweroff\n")
    with pytest.raises(host.Failure, match="(?s)QEMU has ended.*Power down"):
        debian.expect("(?!)")
    assert not (debian.chip.visible or debian.sony.visible)
