# SPDX-License-Identifier: GPL-2.0-only
"""Every example of the command's pages. A line of three dots stands for any lines."""

import re

import pytest

import tool_support as tool
from emu import host, kernels, modules
from emu.pi import Pi
from tool_traffic import RADIO, samples, waveform
from tool_user import answer, car_radio

PAGE = "".join((host.TOP / f"Documentation/{page}.md").read_text()
               for page in ("command", "map", "decode"))
BLOCKS = re.findall(r"^```(.*)\n((?s:.*?))^```$", PAGE, re.M)


def examples(*places):
    """Each (place, command, output)."""
    return [(kind.split()[1], *example) for kind, text in BLOCKS if kind.split()[1] in places
            for example in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", text, re.M)]


def matches(shown, output):
    return re.fullmatch("(?s:.*)".join(map(re.escape, shown.split("...\n"))), output)


def converse(pi, chip, command, shown):
    """Types the page's answers, and the scripted user's where it has none."""
    typed, transcript = dict(re.findall(r"^(\[.*> )(.*)", shown, re.M)), ""
    pi.send(f"{command}; echo status $?\n")
    while not (end := pi.expect(r"> $|status (0)\n"))[1]:
        reply = typed.get(end.string.splitlines()[-1]) or answer(end.string, car_radio().seen(chip))
        pi.send(f"{reply}\n")
        transcript += f"{end.string}{reply}\n"
    return transcript + end.string[:end.start()]


@pytest.mark.full
def test_on_the_pi(tmp_path):
    with Pi(kernels.stock(), [modules.overlays()["lc75823"]], [modules.command()]) as pi:
        chip = pi.attach("lc75823")
        pi.sh('insmod /lc758xx.ko; cd /tmp; sudo() { "$@"; }')
        for place, command, shown in examples("pi", "map"):
            output = converse(pi, chip, command, shown) if place == "map" else pi.sh(command)
            assert matches(shown, output), output
        (tmp_path / "glass-overlay.dts").write_text(pi.sh("cat glass-overlay.dts"))

    install = re.search(r"sudo (dtc .*)", PAGE)[1].replace("/boot/firmware/overlays", ".")
    assert host.run("sh", "-c", install, cwd=tmp_path) == ""
    assert host.run("fdtget", tmp_path / "glass.dtbo", "/", "compatible") == "brcm,bcm2835\n"


def test_on_the_build_machine(tmp_path):
    (tmp_path / "raw").write_bytes(samples(waveform(RADIO, rest_high=True), 500))
    host.run("sigrok-cli", "-I", "binary:numchannels=3:samplerate=2000000", "-i", "raw",
             "-C", "0=CE,1=CL,2=DI", "-o", "radio.sr", cwd=tmp_path)
    assert examples("host")
    for _, command, shown in examples("host"):
        path = f"PATH={tool.program().parent}:{host.ENV['PATH']}"
        assert host.run("env", path, "sh", "-c", command, cwd=tmp_path) == shown


def test_no_block_escapes_these_tests():
    assert {kind for kind, _ in BLOCKS} == {"console pi", "console map", "console host"}


@pytest.mark.parametrize("anchor", re.findall(r"\]\(#(\w+)\)", PAGE))
def test_links_within_the_page(anchor):
    assert f"\n## {anchor}\n" in PAGE
