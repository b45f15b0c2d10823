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


def ci(work, script):
    """What .ci/run prints, with a make that is this script"""
    for name, text in {".ci/run": (host.TOP / ".ci/run").read_text(), "scripts/setup": "#!/bin/sh",
                       "bin/make": f"#!/bin/sh\n{script}"}.items():
        (work / name).parent.mkdir()
        (work / name).write_text(f"{text}\n")
        (work / name).chmod(0o755)
    return host.run("env", f"PATH={work}/bin:{host.ENV['PATH']}", work / ".ci/run")


@pytest.mark.parametrize("script", ["echo 2 passed, 1 failed; exit 1", "echo 2 passed, 1 skipped",
                                    "echo 2 passed; exit 1", "echo no tests ran"])
def test_ci_counts_whatever_is_not_a_pass(tmp_path, script):
    with pytest.raises(host.Failure, match=r"passed, 3 failed\n$"):
        ci(tmp_path, script)


def test_commands_on_the_build_machine(tmp_path):
    """Each is run by .ci/run, by a test that has it in its `runs` mark, or as a recipe."""
    ran = set(ci(tmp_path, 'echo "make $*"; echo 1 passed').splitlines())
    for path in (host.TOP / "scripts/tests").rglob("test_*.py"):
        for mark in re.findall(r"^@pytest\.mark\.runs\(([^)]*)\)\n(?:[@ \]].*\n)*def test_",
                               path.read_text(), re.M):
            ran.update(re.findall(r'"(.*?)"', mark))
    recipes = (host.TOP / "Documentation/recipes.md").read_text()
    ran.update(*(text.splitlines() for text in re.findall(r"^```sh.*\n((?s:.*?))^```$", recipes,
                                                          re.M)))

    commands = {line.split("#")[0].strip() for where, text in blocks("sh") if not where
                for line in text.splitlines()}
    assert "make test" in commands
    # Debian has no dtoverlay. test_config_txt.py does what that would.
    assert not commands - ran - {f"sudo dtoverlay {option}{name}" for option in ("", "-r ")
                                 for name in modules.OVERLAYS}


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
