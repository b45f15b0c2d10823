# SPDX-License-Identifier: GPL-2.0-only
"""Commands side by side on one glass, with the driver."""

import random

import pytest

import tool_support as tool
from rig import Display
from shapes import STANDARD, TUBES, digits, numbers
from test_framebuffer import CELLS, MATRIX
from test_tool_feed_pi import CLARION, HONDA, start_player

pytestmark = [pytest.mark.full, pytest.mark.parametrize("system", ["stock"], indirect=True),
              pytest.mark.parametrize("bus", ["gpio"])]

TWO_LINES = Display("lc75847", more="""
    line@0 { reg = <0>; onnn,columns = <11 20>; onnn,rows = <1 4>; };
    line@1 { reg = <1>; #address-cells = <1>; #size-cells = <0>;
             digit@0 { reg = <0>; segments = <1 2 3 4 5 6 7>; }; };""")
SONG = "volume: 50\nstate: play\nelapsed: 61.0\nOK\nfile: a.ogg\nTitle: P\nOK\n"
RING = "/sys/class/leds/lcd0::volume/brightness"


@pytest.fixture(autouse=True)
def commands(pi):
    """`run NAME INPUT ARGUMENTS` leaves a command's number in $NAME, and its input open."""
    pi.sh('run() { mkfifo /tmp/in$1; eval "lc758xx $3 0<>/tmp/in$1 >>/tmp/said 2>&1 & $1=\\$!"; '
          'all="$all $!"; echo "$2" >/tmp/in$1; rm /tmp/in$1; sleep 0.3; }; all= job=; :>/tmp/said')
    yield
    assert pi.sh("kill $all $job 2>/dev/null; wait $all $job 2>/dev/null; "
                 "grep -v 'MPD\\|bus\\|waiting for' /tmp/said; :") == ""


def test_a_sensor_and_a_meter_keep_their_parts_from_the_player(bind, pi):
    lcd = bind(HONDA)
    start_player(pi, SONG)
    volume = lcd.read(RING)
    pi.sh("run feed 21C 'feed --line 1'; run meter '1000;' 'feed --levels'")
    assert len(lcd.film("sleep 3")) == 1
    assert (lcd.read("text"), lcd.read("text1")) == ("P", "21C")
    assert int(lcd.read(RING)) == 2 * int(volume) > 0
    pi.sh("kill $feed; kill -9 $meter; sleep 0.2")
    assert lcd.read("text1").startswith(" 1:") and lcd.read(RING) == volume


def test_the_meter_undoes_no_switch_of_an_icon(bind, pi):
    bind(CLARION)
    assert pi.sh(f"""yes '{'1000;0;' * 9}
        {'0;1000;' * 9}' | lc758xx feed --levels & job=$!
        led=/sys/class/leds/spectrum::eq/brightness
        for n in $(seq 150); do
            echo $((n % 2)) >$led; sleep 0.002; read now <$led; [ $now = $((n % 2)) ] || echo $n
        done; kill $job""") == ""


def test_the_meter_leaves_another_line_alone(bind, pi):
    lcd = bind(TWO_LINES)
    lcd.write(text1="1")
    pi.sh("run meter '1000;' 'feed --levels'")
    assert (lcd.read("text1"), lcd.chip.segments) == ("1", {2, 3, *range(41, 81)})
    pi.sh("kill $meter; wait $meter")
    assert (lcd.read("text1"), lcd.chip.segments) == ("1", {2, 3})


def test_the_meter_lights_at_most_70_percent_of_a_tube_s_character(bind):
    lcd = bind(TUBES["lc75710"])
    lcd.sh("echo 1000 | lc758xx feed --levels")
    assert len(lcd.chip.dots) == 10 * 20 and lcd.read("text") == "▅" * 10


@pytest.mark.parametrize("display, draw", [
    (STANDARD["lc75844"], "echo 17-19,40,81 >segments"),
    (MATRIX, "echo picture >/dev/$(ls device/graphics)"),
    (CELLS, "echo picture >/dev/$(ls device/graphics)")], ids=["segments", "matrix", "lc75810"])
def test_a_picture_is_back_after_a_message(bind, display, draw):
    lcd = bind(display)
    lcd.sh(draw)
    film = lcd.film("lc758xx say --for 0.1 8")
    assert film[0] and film[-1] == film[0] and any(dots - film[0] for dots in film)


@pytest.mark.parametrize("write", ["echo 2 >&8", "echo 2 >$(echo linedisp.*/message)"])
def test_a_message_returns_after_any_write(bind, pi, write):
    lcd = bind(STANDARD["lc75844"])
    lcd.sh(f"exec 8>text; run say '' 'say --for 99 1'; {write}; sleep 0.1; exec 8>&-")
    assert lcd.chip.segments == digits("1")
    pi.sh("kill $say; wait $say")
    assert lcd.chip.segments == digits("2")


def test_a_message_returns_after_a_write_to_the_framebuffer(bind, pi):
    lcd = bind(MATRIX)
    lcd.sh("run say '' 'say --for 99 1'; printf '\\1' >/dev/$(ls device/graphics); sleep 0.1")
    assert lcd.read("text") == "1"
    pi.sh("kill $say; wait $say")
    assert lcd.chip.dots == {(1, 1)}


def test_a_message_runs_its_time_through_chmod_and_a_rebind(bind, pi):
    lcd = bind(STANDARD["lc75844"])
    pi.sh("run say '' 'say --for 9 1'")
    for step in f"chmod g+w {lcd.dir}/*", f"{lcd.unbind_command}; sleep 0.1; {lcd.bind_command}":
        pi.sh(f"cd /; {step}; sleep 1.2")
        assert lcd.chip.segments == digits("1")
    pi.sh(f"wait $say; echo 0 >{lcd.dir}/scroll_step_ms")
    assert lcd.read("text").startswith("Linux")


@pytest.mark.parametrize("align", ["left", "right", "center", "marks"])
def test_the_time_is_on_the_colon_and_align_stays_the_user_s(bind, pi, align):
    lcd = bind(HONDA)
    lcd.write(align=align)
    pi.sh("run clock '' 'clock --line 1 --format 1:11'; kill -9 $clock")
    assert numbers(lcd.read("segments")) == {6, 5, 1, 153, 152, 144, 143}
    assert lcd.read("align") == align


# Each command's name: its rank, its input, its arguments, and what it shows on the parts it holds
CAST = {
    "player": (3, "", "player --clock=1%t2", {"text": "1", "text1": "2", RING: "0"}),
    "player1": (2, "", "player --line 1 --clock=3", {"text1": "3"}),
    "clock": (3, "", "clock --format 4", {"text": "4", "text1": ""}),
    "clock0": (2, "", "clock --line 0 --format 5", {"text": "5"}),
    "feed0": (2, "6", "feed --line 0", {"text": "6"}),
    "feed1": (2, "7", "feed --line 1", {"text1": "7"}),
    "meter": (2, "250;", "feed --levels", {RING: "6"}),
    "say0": (1, "", "say --for 999 8", {"text": "8"}),
    "again0": (1, "", "say --for 999 9", {"text": "9"}),
    "say1": (1, "", "say --for 999 --line 1 0", {"text1": "0"}),
}


@tool.seeds(0, 2)
def test_every_part_shows_its_holder_whatever_starts_stops_and_dies(bind, pi, seed):
    lcd, choice, running = bind(HONDA), random.Random(seed), set()
    parts, steps = ["text", "text1", RING], []
    for _ in range(50):
        name = choice.choice(sorted(running if len(running) > choice.randrange(7) else CAST))
        rank, given, arguments, shown = CAST[name]
        if name in running:
            steps.append(f"kill {choice.choice(['-TERM', '-KILL'])} ${name}; sleep 0.3")
        else:
            steps.append(f"run {name} '{given}' '{arguments}'")
            running -= {other for other in running if rank == CAST[other][0] == 1 and
                        shown.keys() == CAST[other][3].keys()}
        running ^= {name}
        seen = lcd.sh(f"{steps[-1]}; echo; cat {' '.join(parts)}").splitlines()[-3:]

        for part, value in zip(parts, seen):
            claims = [(CAST[name][0], CAST[name][3][part]) for name in running
                      if part in CAST[name][3]]
            if claims:
                # A feed's last text stays until an equal next writes.
                left = [(2, "6"), (2, "7")] * (min(claims)[0] == 2)
                assert (min(claims)[0], value) in claims + left, "\n".join([*steps, part])
            else:
                assert part == RING or value not in ("8", "9", "0"), "\n".join([*steps, part])
