# SPDX-License-Identifier: GPL-2.0-only
"""`clock`, `feed`, `player`, `say` and `check` with the driver, judged at the pins."""

import base64
import gzip
import lzma
import struct

import pytest

import tool_support as tool
from emu import bench_clock, host, kernels
from recipe_support import RECIPES
from rig import Display
from shapes import STANDARD, digits, numbers, strip

pytestmark = [pytest.mark.full, pytest.mark.parametrize("system", ["stock"], indirect=True),
              pytest.mark.parametrize("bus", ["gpio"])]

TOYOTA = Display("lc75853", "toyota")
HONDA = Display("lc75883", "honda")
CLARION = Display("lc75824", "clarion")
# QEMU's inputs read low, so with this polarity the chip never asks for a read.
KEYS = Display("lc75854", "digits", "do-gpios = <&gpio 23 1>;")
FIVE_VOLTS = Display("lc75848", "matrix", "vlcd-supply = <&five_volts>;")
# The first two colons of the LC75844's glass
COLONS = {81, 82}
# A zone file with no transitions, three hours ahead
ZONE = b"TZif" + bytes(16) + struct.pack(">6IiBB", 0, 0, 0, 0, 1, 4, 3 * 3600, 0, 0) + b"MSK\0"


def upload(pi, path, data):
    pi.sh(f"base64 -d <<END | gunzip >{path}\n{base64.encodebytes(gzip.compress(data)).decode()}"
          f"END\nchmod +x {path}")


@pytest.fixture(autouse=True)
def command(pi):
    # The kernel refuses a time before its boot, and the guest races through days.
    pi.sh('at() { date -s "2100-01-01 $1" >/dev/null; }')
    yield
    pi.sh("exec 7>&-; kill $job 2>/dev/null; wait $job; rm -f /etc/localtime /tmp/in /tmp/out")


def start(pi, command):
    """In the background, with its input on file 7."""
    pi.sh(f"mkfifo /tmp/in; lc758xx {command} </tmp/in >/tmp/out 2>&1 & job=$!; exec 7>/tmp/in; "
          "sleep 0.1")


def test_the_clock_changes_on_the_second_and_wakes_for_nothing_else(bind, pi):
    lcd = bind(STANDARD["lc75844"])
    film = lcd.film("at 17:59:58; lc758xx clock & job=$!; sleep 2.02; "
                    "cat segments >/tmp/out; kill $job; wait $job")
    assert numbers(pi.sh("cat /tmp/out")) == digits("180000") | COLONS
    assert len(film) > 3 and not film[-1] and lcd.read("align") == "left"

    wakes, before, after = bench_clock.measure(pi, 20)
    assert (wakes, after) == (20, before)
    assert bench_clock.measure(pi, 180, "--format %R")[0] == 3


def test_the_clock_follows_the_time_and_the_zone(bind, pi):
    lcd = bind(STANDARD["lc75844"])
    pi.sh("mkdir -p /etc")
    upload(pi, "/tmp/zone", ZONE)
    script = ("at 17:45:00; lc758xx clock --format %R & job=$!; "
              "look() { sleep 0.2; cat segments; }; look; at 09:10:00; look; "
              "at 11:10:00; look; ln -s /tmp/zone /etc/localtime; look; kill $job")
    assert list(map(numbers, lcd.sh(script).split())) == [
        digits(time) | {81} for time in ("1745", "0910", "1110", "1410")]


def test_the_clock_stands_on_the_toyotas_colon(bind):
    lcd = bind(TOYOTA)
    shown = lcd.sh("at 17:11:00; lc758xx clock & job=$!; sleep 0.2; cat segments; kill $job")
    assert numbers(shown) == {69, 65} | {63, 60, 58, 56} | {51, 47} | {42, 40}


def test_a_feed_outlasts_its_display(bind, pi):
    lcd = bind(STANDARD["lc75844"])
    pi.sh(f"cd /; {lcd.unbind_command}")
    start(pi, "feed --clock")
    pi.sh("echo 1234 >&7")
    for _ in range(2):
        pi.sh(f"{lcd.bind_command}; sleep 1.2")
        assert lcd.chip.segments == digits("1234")
        pi.sh(f"{lcd.unbind_command}; sleep 0.1")
    pi.sh(f"{lcd.bind_command}; sleep 1.2; echo {'8' * 1023}é >&7; exec 7>&-; wait $job")
    assert lcd.read("text") == "8" * 1023
    lcd.sh(f"echo {'8' * 1025} | lc758xx feed")
    assert lcd.read("text") == "8" * 1024


def start_player(pi, answers, then=""):
    """The guest has no MPD, so one's answers are played back on the guest's loopback."""
    upload(pi, "/tmp/answers", f"OK MPD 0.23.5\n{answers}".encode())
    pi.sh("ip link set lo up; nc -l -p 6601 -e sh -c 'cat /tmp/answers; cat >/dev/null' & "
          "sleep 0.1; MPD_HOST=127.0.0.1 MPD_PORT=6601 lc758xx player & job=$!; sleep 0.3; "
          f"{then}")


def test_a_title_and_a_message_over_it_reach_the_pins(bind, pi):
    lcd = bind(STANDARD["lc75848"])
    start_player(pi, "state: play\nOK\nfile: a.ogg\nTitle: ТНГ\nOK\n")
    title = {(x + 1, y + 1) for x, y in strip([
        (0x1f, 0x04, 0x04, 0x04, 0x04, 0x04, 0x04), (0x11, 0x11, 0x11, 0x1f, 0x11, 0x11, 0x11),
        (0x1f, 0x10, 0x10, 0x10, 0x10, 0x10, 0x10)])}
    assert lcd.chip.dots == title
    assert {(x, y) for x, y in title if x < 6} in lcd.film("lc758xx say T")
    assert lcd.chip.dots == title
    pi.sh("kill $job; wait $job")
    assert not lcd.chip.dots


def test_the_readme_shows_the_honda_playing(bind, pi):
    lcd = bind(HONDA)
    start_player(pi, "volume: 60\nrepeat: 1\nstate: play\nelapsed: 125.0\nOK\n"
                 "file: a.ogg\nArtist: U2\nTitle: One\nOK\n", then="kill -STOP $job")
    picture = lcd.sh("lc758xx show; kill -CONT $job")
    assert f"```text\n{picture}```" in (host.TOP / "README.md").read_text(), picture


def test_messages_over_the_clock_an_echo_and_each_other(bind, pi):
    lcd = bind(STANDARD["lc75844"])
    look = "sleep 0.5; cat text; "
    assert lcd.sh(
        f"at 10:00:58; lc758xx clock --format %M & job=$!; {look} lc758xx say --for 99 1 & {look}"
        f"sleep 2; {look} lc758xx say --for 99 2 & newer=$!; {look} kill -9 $newer; {look}"
        f"kill $job; wait $job; lc758xx say --for 1.2 3 & {look} echo 4 >text; {look}{look}"
    ).replace("Killed", "").split() == ["00", "1", "1", "2", "01", "3", "3", "4"]
    assert lcd.chip.segments == digits("4")


def test_levels_on_the_clarion_s_spectrum_never_fall_behind(bind, pi):
    lcd = bind(CLARION)
    pi.sh("echo 1 >/sys/class/leds/spectrum::eq/brightness")
    start(pi, "feed --levels")
    pi.sh(f"yes '{'1000;' * 18}' | head -n 3000 >&7; echo '290;{'0;' * 16}140;' >&7; sleep 0.05")
    assert lcd.second.segments == {22, 23, 94, 29}
    pi.sh("exec 7>&-; wait $job")
    assert lcd.second.segments == {29}


def test_the_network_icon_and_that_a_check_keeps_it(bind, pi):
    lcd = bind(STANDARD["lc75823"])
    module = next(kernels.stock().modules.rglob("ledtrig-netdev.ko.xz"))
    upload(pi, "/tmp/ledtrig-netdev.ko", lzma.decompress(module.read_bytes()))
    pi.sh('ip link set lo name wlan0; ip link set wlan0 up; (set -e; sudo() { "$@"; }; '
          f'modprobe() {{ insmod "/tmp/$1.ko"; }}\n{RECIPES["network"]})')
    traffic = "ping -q -c 3 127.0.0.1; sleep 1"
    # It blinks once for the traffic of earlier tests.
    pi.sh("sleep 1")
    assert lcd.film("sleep 3") == [set()]
    assert {(1, 3)} in lcd.film(traffic)
    lcd.sh("yes | lc758xx check")
    assert {(1, 3)} in lcd.film(traffic)
    pi.sh("rmmod ledtrig-netdev; ip link set wlan0 down; ip link set wlan0 name lo")


def answer_all(pi, lcd, limit=99):
    """Returns each question and the dots that showed. After so many, the user presses Ctrl-C."""
    seen = []
    while "----- end" not in (output := pi.sh("sleep 0.1; cat /tmp/out")):
        seen.append((output.splitlines()[-1].removesuffix(" (y/n) > "), lcd.chip.dots))
        pi.sh("kill -INT $job" if len(seen) > limit else "echo y >&7")
    return seen


@pytest.mark.parametrize("limit, status", [(99, tool.OK), (3, tool.UNFINISHED)])
def test_a_check_shows_what_it_asks_and_moves_no_port(bind, pi, limit, status):
    lcd = bind(STANDARD["lc75847"])
    lcd.write(segments="400", text="42", ports="0xa5", contrast=3, align="right", power_save=1)
    before, ports = (lcd.chip.segments, lcd.chip.control), set()
    pi.header.watchers.append(watch := lambda chip: ports.add(chip.ports))
    start(pi, "check")
    seen = dict(answer_all(pi, lcd, limit))
    pi.header.watchers.remove(watch)

    assert pi.call("wait $job")[0] == status and ports == {0xa5}
    assert (lcd.chip.segments, lcd.chip.control) == before and lcd.read("text") == "42"
    assert len(seen["Is every segment of the glass lit?"]) == 420 - 32
    assert not any(dots for question, dots in seen.items() if "empty" in question)
    if status == tool.OK:
        assert seen["Does line 1 read  1.2.:3.4.:5.6.:7.8.  ?"] == {
            ((n - 1) // 4 + 1, (n - 1) % 4 + 1)
            for n in digits("12345678", 32) | {*range(40, 97, 8), 97, 98, 99}}


def test_a_check_of_the_lc75810(bind, pi):
    lcd = bind(STANDARD["lc75810"])
    start(pi, "check")
    codes = []
    pi.header.watchers.append(watch := lambda chip: codes.append(chip.dcram))
    seen = dict(answer_all(pi, lcd))
    pi.header.watchers.remove(watch)

    assert len(seen["Is every segment of the glass lit?"]) == 80 * 8
    # Bars of 1 to 7 dots that are 1 and 3 wide, and two more that are 5 wide
    assert len(seen["Do they?"]) == 28 + 3 * 28 + 5 * 3
    assert all(any(text in dcram for dcram in codes) for text in (b"$\\`", b"BCDEFGHIJKLMNOPQ"))
    assert not lcd.chip.dots and lcd.read("glyphs/15") == "00 00 00 00 00 00 00"


def test_a_check_keeps_to_the_contrast_that_vlcd_allows(bind, pi):
    pi.expected = ["contrast"]
    assert "contrast: not tried (11 to 11)" in bind(FIVE_VOLTS).sh("yes | lc758xx check")


def test_a_check_has_the_keys_to_itself(bind, pi):
    lcd = bind(KEYS)
    device = "/dev/input/" + lcd.sh("ls device/input/input* | grep ^event").strip()
    events = b"".join(struct.pack("<qqHHi", 0, 0, *event) for event in [(4, 4, 25), (0, 0, 0)])
    upload(pi, "/tmp/press", events)
    start(pi, "check")
    pi.sh("yes | head -n 7 >&7; sleep 1")
    pi.sh(f"cat {device} >/tmp/other & other=$!; sleep 0.1")
    press = f"cat /tmp/press >{device}; sleep 0.1; wc -c </tmp/other"
    assert pi.sh(press) == "0\n"
    assert "keys: yes (KD25)" in pi.sh("echo y >&7; wait $job; cat /tmp/out")
    assert pi.sh(f"{press}; kill $other") == f"{len(events)}\n"
