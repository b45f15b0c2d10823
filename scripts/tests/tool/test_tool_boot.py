# SPDX-License-Identifier: GPL-2.0-only
"""The install's boot-overlays and `map --install`, held to the same rules of a boot partition."""

import pytest

import tool_support as tool
from emu import host
from tool_mapping import display, finished_map, type_in

VOLUMIO = "# Yours: userconfig.txt\ninclude volumioconfig.txt\ninclude userconfig.txt\n"
DEBIAN = "/etc/default/raspi-firmware-custom"


def lay_out(root, files):
    """A Pi 4 with a display, a finished map, one shipped overlay, and those files in /boot"""
    display(root, "lc75823", 3)
    finished_map(root)
    (root / "sys/firmware/devicetree/base/model").write_text("Raspberry Pi 4 Model B Rev 1.4\0")
    for name, text in {"../shipped/own.dtbo": "", **files}.items():
        (root / "boot" / name).parent.mkdir(parents=True, exist_ok=True)
        (root / "boot" / name).write_bytes(text.encode())


def boot_overlays(root, action):
    return host.run(host.TOP / "scripts/boot-overlays", action, root / "shipped", root)


def install(root, status=tool.OK):
    return " ".join(type_in(root, "y", status=status, options=["--install"]).split())


def places(root, name):
    return {str(path.relative_to(root / "boot")).removesuffix(name)
            for path in (root / "boot").rglob(f"*{name}")}


def with_our_line(root):
    return {str(path.relative_to(root / "boot")) for path in (root / "boot").rglob("*.txt")
            if "dtoverlay=glass" in path.read_text()}


@pytest.mark.parametrize("files, place, config", [
    ({"firmware/config.txt": "", "firmware/overlays/README": "", "config.txt": "It has moved.",
      "overlays/README": ""}, "firmware/overlays/", "firmware/config.txt"),
    ({"config.txt": "", "firmware/overlays/a": ""}, "overlays/", "config.txt"),
    ({"firmware/config.txt": "[all]\nos_prefix=current/\n[tryboot]\nos_prefix=new/\n[all]\n",
      "firmware/current/overlays/README": "", "firmware/new/overlays/README": ""},
     "firmware/current/overlays/", "firmware/config.txt"),
    ({"config.txt": "os_prefix=current/\n", "current/overlays/a": "", "overlays/a": ""},
     "overlays/", "config.txt"),
    ({"config.txt": "\ufeff OS_prefix=a/ # mine\r\noverlay_prefix=b/\r\n", "a/b/README": ""},
     "a/b/", "config.txt"),
    ({"config.txt": "os_prefix=a/\roverlay_prefix=b/c-\r", "b/README": ""}, "b/c-", "config.txt"),
    ({"config.txt": "include none.txt\ninclude a.txt\n", "a.txt": "os_prefix=test-",
      "test-overlays/README": ""}, "test-overlays/", "config.txt"),
    ({"config.txt": "os_prefix=a/\nos_prefix=\n#os_prefix=a/\n[none]\nos_prefix=a/\n",
      "a/overlays/README": "", "overlays/README": ""}, "overlays/", "config.txt"),
    ({"config.txt": VOLUMIO, "volumioconfig.txt": "[pi5]\n[all]\n", "userconfig.txt": "# mine\n"},
     "overlays/", "userconfig.txt"),
    ({"config.txt": "include # later\ninclude a.txt\nos_prefix=\ninclude a.txt\n",
      "a.txt": "os_prefix=a/", "a/overlays/README": ""}, "a/overlays/", "config.txt"),
    ({"config.txt": VOLUMIO}, "overlays/", "userconfig.txt"),
    ({"config.txt": "#include userconfig.txt\n[pi5]\ninclude userconfig.txt\n",
      "userconfig.txt": ""}, "overlays/", "config.txt"),
])
def test_both_use_the_same_place_and_the_same_file(tmp_path, files, place, config):
    lay_out(tmp_path, files)
    advice = boot_overlays(tmp_path, "add")
    assert f"to {tmp_path}/boot/{config}, and reboot." in advice
    assert (f"are in {tmp_path}/boot/{place}\n" in advice) == (
        place not in ("overlays/", "firmware/overlays/"))
    assert "rewrites" not in install(tmp_path)
    assert places(tmp_path, "own.dtbo") == places(tmp_path, "glass.dtbo") == {place}
    assert with_our_line(tmp_path) == {config}
    assert "installed already" in install(tmp_path)
    assert not boot_overlays(tmp_path, "remove") and not places(tmp_path, "own.dtbo")


@pytest.mark.parametrize("section, place", [("pi4", {"a/overlays/"}), ("pi5", {"overlays/"}),
                                            ("gpio4=1", set())])
def test_a_prefix_for_only_some_boots(tmp_path, section, place):
    """The shipped overlays go to both places, and a glass's only where it is sure to be read."""
    lay_out(tmp_path, {"config.txt": f"[{section}]\nos_prefix=a/\n", "a/overlays/README": ""})
    boot_overlays(tmp_path, "add")
    screen = install(tmp_path, tool.OK if place else tool.FAILED)
    assert ("line 2 may move the overlays" in screen) == (not place)
    assert places(tmp_path, "own.dtbo") == {"overlays/", "a/overlays/"}
    assert places(tmp_path, "glass.dtbo") == place


def test_a_file_that_includes_itself(tmp_path):
    lay_out(tmp_path, {"config.txt": "include config.txt\n"})
    boot_overlays(tmp_path, "add")
    assert places(tmp_path, "own.dtbo") == {"overlays/"}


def test_overlays_that_an_earlier_release_left_are_removed(tmp_path):
    lay_out(tmp_path, {"config.txt": "os_prefix=a/\n", "a/overlays/README": "",
                       "overlays/own.dtbo": "", "overlays/other.dtbo": ""})
    boot_overlays(tmp_path, "remove")
    assert places(tmp_path, ".dtbo") == {"overlays/other"}


def test_on_debian_both_say_where_the_line_lasts(tmp_path):
    lay_out(tmp_path, {"firmware/config.txt": f"# /etc/default/raspi-firmware, {DEBIAN} or\n"})
    for said in install(tmp_path), boot_overlays(tmp_path, "add"):
        assert "Debian rewrites config.txt" in said and DEBIAN in said
    assert places(tmp_path, "own.dtbo") == places(tmp_path, "glass.dtbo") == {"firmware/overlays/"}


def test_on_volumio_a_line_in_config_txt_is_to_be_moved(tmp_path):
    lay_out(tmp_path, {"config.txt": f"dtoverlay=lc75823\n{VOLUMIO}"})
    assert "move the line to userconfig.txt" in install(tmp_path)
    assert with_our_line(tmp_path) == {"config.txt"}
    assert not (tmp_path / "boot/userconfig.txt").exists()
