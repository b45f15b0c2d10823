# SPDX-License-Identifier: GPL-2.0-only
"""Every command and device tree example of the manual.

After a block's language comes where it runs: an overlay's name, and perhaps a flag to add to it.
"""

import re

import pytest

from emu import host, kernels, modules
from emu.pi import Pi
from rig import Display
from shapes import STANDARD, TUBES

PAGES = [host.TOP / "README.md", *sorted((host.TOP / "Documentation").glob("*.md"))]
# The command's pages have tests of their own.
OWN_TESTS = ("check", "command", "decode", "map", "recipes")
BLOCKS = [(language, where.split(), text) for page in PAGES if page.stem not in OWN_TESTS
          for language, where, text in re.findall(r"^```(\w*)(.*)\n((?s:.*?))^```$",
                                                  page.read_text(), re.M)]
# What runs each command for the build machine
ELSEWHERE = {
    "sudo make install": "scripts/tests/test_install.py",
    "sudo make uninstall": "scripts/tests/test_install.py",
    "sudo dtoverlay lc75823-spi": "scripts/tests/test_config_txt.py",
    "sudo dtoverlay -r lc75823-spi": "scripts/tests/test_config_txt.py",
    "sudo systemctl enable --now lc758xx-player": "Documentation/recipes.md",
    "make deb": "scripts/tests/test_install.py",
    "make demo": "scripts/tests/test_demo.py",
    "make bench": "scripts/tests/test_demo.py",
    "scripts/export-to-kernel ../linux": "scripts/tests/test_upstream.py",
    "make test": ".ci/run",
    "make test-full": ".ci/run",
    "make lint": ".ci/run",
}


def blocks(language):
    return [(where, text) for found, where, text in BLOCKS if found == language]


def display(overlay, flag=""):
    if flag:
        return Display(overlay, STANDARD[overlay].glass, f"line@0 {{ {flag}; }};")
    return (STANDARD | TUBES).get(overlay) or Display(*overlay.split("-", 1))


SCRIPTS = [(display(*where), text) for where, text in blocks("sh") if where and where != ["host"]]
NODES = [Display(where[0], more=text) for where, text in blocks("dts") if where != ["overlay"]]


@pytest.mark.parametrize("display, script", SCRIPTS, ids=lambda value: str(value)[:12])
def test_commands_on_the_pi(bind, display, script):
    lcd = bind(display)
    # This guest has its modules loaded. test_system.py runs the steps that need root.
    lcd.sh(f"(set -e; alias sudo=:\n{script}); sleep 0.1")
    assert lcd.chip.dots


@pytest.mark.parametrize("display", NODES, ids=str)
def test_nodes(bind, display):
    assert bind(display).chip.visible


def test_whole_overlay(tmp_path):
    source, = (text for where, text in blocks("dts") if where == ["overlay"])
    command, = (text for where, text in blocks("sh") if where == ["host"])
    (tmp_path / "radio.dts").write_text(source)
    assert host.run("sh", "-ec", command, cwd=tmp_path) == ""

    with Pi(kernels.stock(), [tmp_path / "radio.dtbo"]) as pi:
        chip = pi.attach("lc75847")
        pi.sh("insmod /lc758xx.ko; echo 1.7 >/sys/class/lc758xx/radio/text; "
              "echo 1 >/sys/class/leds/radio::stereo/brightness; sleep 1")
        assert (chip.segments, chip.ports) == ({10, 11, 16, 17, 18, 19, 24}, 1)
        assert not chip.faults + pi.warnings()


def test_commands_on_the_build_machine():
    commands = {line.split("#")[0].strip() for where, text in blocks("sh") if not where
                for line in text.splitlines()}
    assert commands == set(ELSEWHERE)
    for command, runner in ELSEWHERE.items():
        word = command.removesuffix(" ../linux").split()[-1]
        assert re.search(rf'[ "]{word}["\s;]', (host.TOP / runner).read_text()), command


def test_config_lines():
    lines = [line for _, text in blocks("ini") for line in text.splitlines()]
    assert lines
    for line in lines:
        name, *parameters = line.removeprefix("dtoverlay=").split(",")
        known = host.run("fdtget", "-p", modules.overlays()[name], "/__overrides__").split()
        assert {parameter.split("=")[0] for parameter in parameters} <= set(known)


def test_no_block_escapes_these_tests():
    assert {language for language, _, _ in BLOCKS} == {"sh", "dts", "ini", "text"}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for target, anchor in re.findall(r"\]\((?!https:)([^)#]+)#?([^)]*)\)", page.read_text()):
        text = (page.parent / target).read_text()
        assert not anchor or re.search(rf"^#+ {anchor.replace('-', ' ')}$", text, re.M | re.I)
