# SPDX-License-Identifier: GPL-2.0-only
"""The command and the driver on the emulated Pi, with a user who sees only the chips' pins."""

import itertools
import re

import pytest

import tool_support as tool
from emu import glass, host, kernels, modules
from emu.pi import Pi
from tool_traffic import RADIO_LIT
from tool_user import Dot, Step, answer, car_radio, halves, random_panel, toyota

PANELS = {"radio": car_radio(), "toyota": toyota(), "one": random_panel(101, "lc75847"),
          "two": random_panel(102, "lc75844")}
PANELS["radio"].icons({'AM/FM "é"': [150]})
LAST_LINE = max(thing[0] for things in PANELS["one"].wires.values() for thing in things
                if isinstance(thing, tuple))
PANELS["one"].grid(LAST_LINE + 1, range(100, 95, -1), [1, 2, 3])
PANELS["one"].matrix(LAST_LINE + 2, [[402, 401, 409], [0, 406, 403]])
PANELS["one"].bar("level", [415, 413, 414])
PINS = {"radio": {"ce": 25, "cl": 5, "di": 6, "inh": 24}, "toyota": {"ce": 22, "inh": None},
        "one": {"ce": 12, "cl": 13, "di": 16, "inh": None},
        "two": {"ce": 17, "cl": 18, "di": 19, "inh": None}}
LEDS = "/sys/class/leds"
# Letters that have one shape on any digit, and between them tell its seven strokes apart
LETTERS = {"H": "bcefg", "L": "def", "P": "abefg", "U": "bcdef", "C": "adef"}


def gpios(name):
    return f'label = "{name}";' + "".join(f"{pin}-gpios = <&gpio {gpio} {int(pin == 'inh')}>;"
                                          for pin, gpio in PINS[name].items() if gpio)


UNMAPPED = f"""/dts-v1/; /plugin/;
&{{/}} {{
    radio {{
        compatible = "silan,sc75823", "onnn,lc75823"; {gpios("radio")}
        #address-cells = <1>; #size-cells = <0>;
        line@0 {{ reg = <0>; #address-cells = <1>; #size-cells = <0>;
                  digit@0 {{ reg = <0>; segments = <1 2 3 4 5 6 7>; }}; }};
        leds {{ led-0 {{ function = "a"; segments = <20>; }};
                led-1 {{ function = "b"; segments = <21>; }}; }};
    }};
    one {{ compatible = "onnn,lc75847"; {gpios("one")} onnn,duty = <3>; }};
    two {{ compatible = "onnn,lc75844"; {gpios("two")} onnn,cl-idle-high;
           gpio-controller; #gpio-cells = <2>; ngpios = <1>; }};
    wrong {{ compatible = "onnn,lc75848"; onnn,duty = <3>; ce-gpios = <&gpio 20 0>;
             cl-gpios = <&gpio 21 0>; di-gpios = <&gpio 26 0>; }};
}};
&spi0 {{
    status = "okay"; #address-cells = <1>; #size-cells = <0>;
    lcd@0 {{ compatible = "onnn,lc75853"; reg = <0>; spi-max-frequency = <500000>;
             {gpios("toyota")} }};
}};
"""


def boot(overlays):
    return Pi(kernels.stock(), overlays, [modules.command()])


def attach(pi):
    return {name: pi.attach(panel.chip, **PINS[name]) for name, panel in PANELS.items()}


@pytest.fixture(scope="module")
def unmapped():
    with boot([UNMAPPED]) as pi:
        pi.chips = attach(pi)
        pi.before_insmod = pi.call("lc758xx list")
        pi.sh("insmod /lc758xx.ko; cd /tmp; d=/sys/class/lc758xx; echo 0 >$d/radio/scroll_step_ms; "
              "echo 4 >$d/one/duty; echo 2 >$d/one/contrast")
        yield pi
        assert not [fault for chip in pi.chips.values() for fault in chip.faults]


def run_map(pi, name, limit=None):
    """Returns the exit status. At `limit` answers, the user presses Ctrl-C."""
    pi.send(f"sh -c 'trap : INT; lc758xx map --file {name}.map --output {name}.dts {name}; "
            "echo status $?'\n")
    given = 0
    while not (end := pi.expect(r"> $|status (\d+)\n"))[1]:
        dark = PANELS[name].seen(pi.chips[name])
        pi.send("\x03" if given == limit else answer(end.string, dark) + "\n")
        given += 1
    return int(end[1])


@pytest.fixture(scope="module")
def sources(unmapped):
    assert [run_map(unmapped, name) for name in PANELS] == [tool.OK] * len(PANELS)
    return [unmapped.sh(f"cat {name}.dts") for name in PANELS]


@pytest.fixture(scope="module")
def mapped(sources):
    with boot(sources) as pi:
        pi.chips = attach(pi)
        pi.sh("insmod /lc758xx.ko; cd /sys/class/lc758xx; "
              "for d in *; do echo none >$d/segments; done")
        yield pi
        assert not [fault for chip in pi.chips.values() for fault in chip.faults] + pi.warnings()


def test_list_says_what_is_missing(unmapped):
    status, before = unmapped.before_insmod
    assert (status, before.count("the module is not loaded")) == (tool.FAILED, 5)

    status, after = unmapped.call("lc758xx list")
    assert status == tool.FAILED
    assert "toyota: lc75853 on SPI (CE 22)\n  no lines" in after
    assert re.search(r"/wrong \(lc75848\) has no display: the probe failed.\n"
                     r"  lc758xx wrong: error -EINVAL: .*onnn,duty.*\n$", after)


def test_ctrl_c_gives_the_display_back(unmapped):
    state = f"(cd $d/radio; cat text blank power_save {LEDS}/*:b/trigger {LEDS}/*:b/delay_o*)"
    unmapped.sh(f"(set -e; cd $d/radio; echo 30 >segments; echo 7 >text; echo 1 >blank; "
                f"echo 1 >power_save; cd {LEDS}; echo 1 >radio::a/brightness; "
                "echo timer >radio::b/trigger; echo 70 >radio::b/delay_on; sleep 0.1)")
    before = unmapped.sh(state)
    assert run_map(unmapped, "radio", limit=19) == tool.UNFINISHED
    assert unmapped.sh(state) == before and "[timer]" in before
    assert unmapped.chips["radio"].segments - {21} == {1, 2, 3, 20, 30}


def test_the_module_has_the_version(unmapped):
    assert f"\nversion: {tool.VERSION}, module {tool.VERSION}\n" in unmapped.sh(
        "yes | lc758xx check radio")


def test_another_writer_and_a_directory_in_sysfs(unmapped):
    job = unmapped.sh("lc758xx clock radio & echo $!; sleep 1").split()[-1]
    assert f"Stop it first: kill {job}\n" in unmapped.call("lc758xx map radio </dev/null")[1]
    unmapped.sh(f"kill {job}; wait")
    assert "another program has written" in unmapped.call(
        "(sleep 2; echo 1 >$d/radio/text; echo y) | lc758xx check radio")[1]
    assert "nobody can make a file in /sys" in unmapped.call("(cd $d/radio; lc758xx map radio)")[1]


def test_the_overlays_have_the_wiring_and_the_settings(mapped):
    listed = mapped.sh("lc758xx list")
    assert "radio: lc75823 on GPIO (CE 25, CL 5, DI 6, INH 24)\n  text: 8 digits" in listed
    assert "toyota: lc75853 on SPI (CE 22)\n  text: 7 digits of up to 14" in listed
    assert mapped.chips["one"].control.items() >= {"duty": 4, "level": 80}.items()
    assert mapped.chips["two"].control["port_count"] == 1 and mapped.header.high(18)


def test_the_toyota_shows_what_its_radio_showed(mapped):
    mapped.sh("(cd toyota; echo none >segments; echo '   87.9' >text; echo ' 1' >text1; "
              f"for icon in FM 1 CH; do echo 1 >{LEDS}/toyota::$icon/brightness; done; sleep 0.1)")
    assert mapped.chips["toyota"].segments == RADIO_LIT
    node = host.run("fdtget", mapped.dtb, "/__symbols__", "spi0").strip() + "/lcd@0"
    assert mapped.sh("lc758xx show toyota") == glass.draw(mapped.dtb, node, mapped.chips["toyota"])


def test_diagonals_and_an_awkward_name(mapped):
    mapped.sh("(cd radio; echo none >segments; echo XT >text; "
              f"cd {LEDS}/radio::AM* && echo 1 >brightness && sleep 0.1)")
    assert mapped.chips["radio"].segments == {5, 11, 4, 10, 23, 24, 150}


def test_dots_and_a_bar(mapped):
    mapped.sh(f"(cd one; echo none >segments; echo T >text{LAST_LINE}; "
              f"echo T >text{LAST_LINE + 1}; echo 2 >{LEDS}/one::level/brightness; sleep 0.1)")
    top_of_t = {(x, 1) for x in range(1, 6)} | {(3, 2), (3, 3)}
    assert PANELS["one"].seen(mapped.chips["one"]) == {
        *(Dot(LAST_LINE + 1, x, y) for x, y in top_of_t),
        *(Dot(LAST_LINE + 2, x, y) for x, y in top_of_t if x <= 3 and y <= 2),
        Step("level", 1), Step("level", 2)}


@pytest.mark.parametrize("name", ["radio", "one", "two"])
def test_every_digit_shows_its_text(mapped, name):
    panel = PANELS[name]
    places = sorted({thing[:2] for things in panel.wires.values() for thing in things
                     if isinstance(thing, tuple)})
    assert len(places) > 3
    for shift in range(len(LETTERS)):
        letters = dict(zip(places, itertools.islice(itertools.cycle(LETTERS), shift, None)))
        mapped.sh(f"echo none >{name}/segments; " + "; ".join(
            f"echo {''.join(letters[place] for place in places if place[0] == line)} "
            f">{name}/text{line - 1 or ''}" for line in {line for line, _ in places}))
        assert panel.seen(mapped.chips[name]) == {
            (*place, half) for place, letter in letters.items()
            for stroke in LETTERS[letter] for half in halves(stroke)}
