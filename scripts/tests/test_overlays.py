# SPDX-License-Identifier: GPL-2.0-only
"""Each overlay on a Pi 3 and a Pi 4, and each parameter as the Pi's firmware would apply it."""

import re
import subprocess
import struct

import libfdt
import pytest

from emu import host, kernels, modules
from firmware import configure, properties

# The labels that a Pi's own device trees have, and Debian's lack
LABELS = """/dts-v1/; /plugin/;
&{/soc} { spi0: spi@7e204000 {
    spidev0: spidev@0 { reg = <0>; };
    spidev1: spidev@1 { reg = <1>; };
}; };
"""

# For a parameter and a value: every property that then changes, and how it reads. GPIO stands for
# the phandle of the Pi's GPIO controller, and None for a property that is gone.
EFFECTS = {
    "autorepeat=on": {"autorepeat": ""},
    "bias=2": {"onnn,bias": "2"},
    "ce=17": {"ce-gpios": "GPIO 17 0"},
    "cell_width=5": {"line@0/onnn,cell-width": "5"},
    "cl=18": {"cl-gpios": "GPIO 18 0"},
    "contrast=4": {"onnn,contrast": "4"},
    "cs=1": {"reg": "1", "../spidev@0/status": None, "../spidev@1/status": "disabled"},
    "custom_rom=on": {"onnn,custom-rom": ""},
    "di=19": {"di-gpios": "GPIO 19 0"},
    "digits=12": {"onnn,digits": "12"},
    "do=22": {"do-gpios": "GPIO 22 16"},
    "double_rate=on": {"onnn,double-frame-rate": ""},
    "duty=9": {"onnn,duty": "9"},
    "font_width=6": {"onnn,font-width": "6"},
    "framebuffer=on": {"onnn,framebuffer": ""},
    "grid1_left=on": {"onnn,grid1-left": ""},
    "idle_high=on": {"onnn,cl-idle-high": ""},
    "inh=27": {"inh-gpios": "GPIO 27 1"},
    "key_rows=5": {"onnn,key-rows": "5"},
    "label=radio": {"label": "radio"},
    "no_inh=on": {"inh-gpios": None},
    "no_keys=on": {"do-gpios": None},
    "no_reset=on": {"reset-gpios": None},
    "ports=2": {"ngpios": "2"},
    "refresh=50": {"onnn,refresh-ms": "50"},
    "reset=27": {"reset-gpios": "GPIO 27 1"},
    "spectrum_label=bars": {"second label": "bars"},
    "speed=100000": {"clock-frequency": "100000"},
    "wakeup=on": {"wakeup-source": ""},
}
ON_SPI = {"idle_high=on": {"spi-cpol": "", "spi-cpha": ""},
          "speed=100000": {"spi-max-frequency": "100000"}}


def effects(name, plain):
    result = EFFECTS | (ON_SPI if name.endswith("-spi") else {})
    if columns := {"lc75848": 94, "lc75878": 74}.get(name[:7]):
        result["duty=9"] = {"onnn,duty": "9", "line@0/onnn,rows": "1 9",
                            "line@0/onnn,columns": f"1 {columns}"}
    if name[:7] != "lc75810":
        result["framebuffer=on"] = {"line@0/onnn,framebuffer": ""}
    # These have the usual test value as their default.
    if "honda" in name:
        result["idle_high=off"] = dict.fromkeys(result.pop("idle_high=on"))
    if plain.get("onnn,bias") == "2":
        result["bias=3"] = dict.fromkeys(result.pop("bias=2"), "3")
    if "lc75883-kenwood" in name:
        result["key_rows=4"] = dict.fromkeys(result.pop("key_rows=5"), "4")
    return result


def merged(base, name, setting, work):
    """Every property of the display's node, of its children and of its spidev neighbours."""
    overlay = configure(modules.overlays()[name], setting, work / "overlay.dtbo")
    host.run("fdtoverlay", "-i", base, "-o", work / "merged.dtb", overlay)

    tree = libfdt.Fdt((work / "merged.dtb").read_bytes())
    labels = {found.name: found.as_str()
              for found in properties(tree, tree.path_offset("/__symbols__"))}
    gpio = tree.get_phandle(tree.path_offset(labels["gpio"]))
    nodes = {"": labels["lcd"], "line@0/": labels.get("lcd_matrix", "/none"),
             **{f"../spidev@{n}/": labels[f"spidev{n}"] for n in (0, 1)}}
    # Chips on one CE count as one node here, but for the second one's label and reg.
    shared = {labels["lcd_wires"], labels.get("lcd_keys", labels["lcd"])} - {labels["lcd"]}
    result, pins = {}, set()
    for prefix, path in [*nodes.items(), *(("", path) for path in sorted(shared, reverse=True))]:
        node = tree.path_offset(path, libfdt.QUIET_NOTFOUND)
        for found in properties(tree, node) if node >= 0 else ():
            key = prefix + "second " * (path in shared and found.name in ("compatible", "label"))
            if found.name in ("compatible", "label", "status", "pinctrl-names"):
                result[key + found.name] = found.as_str()
                continue
            cells = [cell for cell, in struct.iter_unpack(">I", found)]
            if found.name == "pinctrl-0":
                pins |= {pin for group in cells for pin, in struct.iter_unpack(
                    ">I", tree.getprop(tree.node_offset_by_phandle(group), "brcm,pins"))}
            elif found.name != "phandle":
                if found.name.endswith("-gpios") and cells[0] == gpio:
                    cells[0] = "GPIO"
                result[key + found.name] = " ".join(map(str, cells))

    # The pin groups hold each pin that is used, and no other.
    assert pins == {int(value.split()[1]) for value in result.values() if "GPIO" in value}
    result.pop("pinctrl-names")
    return result


@pytest.fixture(scope="module", params=["bcm2837-rpi-3-b",
                                        pytest.param("bcm2711-rpi-4-b", marks=pytest.mark.full)])
def base(request, tmp_path_factory):
    work = tmp_path_factory.mktemp("base")
    host.run("dtc", "-q", "-@", "-o", work / "labels.dtbo", stdin=LABELS)
    host.run("fdtoverlay", "-i", kernels.board(request.param), "-o", work / "base.dtb",
             work / "labels.dtbo")
    return work / "base.dtb"


@pytest.mark.parametrize("name", modules.OVERLAYS)
def test_overlay_and_its_parameters(base, name, tmp_path):
    plain = merged(base, name, "", tmp_path)
    assert (plain["compatible"], plain["ce-gpios"]) == (f"onnn,{name[:7]}", "GPIO 25 0")
    assert plain.get("../spidev@0/status") == ("disabled" if name.endswith("-spi") else None)

    overlay = libfdt.Fdt(modules.overlays()[name].read_bytes())
    overrides = overlay.path_offset("/__overrides__")
    parameters = {found.name for found in properties(overlay, overrides)}
    entry = re.search(rf"^Name:   {name}\n.*?^Params:(.*?)(?:\n\n|\Z)",
                      (host.BUILD / "overlays/README").read_text(), re.S | re.M)[1]
    assert set(re.findall(r"^(?: | {8})(\w+)", entry, re.M)) == parameters

    settings = {setting: effect for setting, effect in effects(name, plain).items()
                if setting.split("=")[0] in parameters}
    assert len(settings) == len(parameters)
    for setting, effect in settings.items():
        changed = merged(base, name, setting, tmp_path)
        assert {key: changed.get(key) for key in plain | changed
                if changed.get(key) != plain.get(key)} == effect, setting


def test_two_overlays_on_other_pins_share_no_node(base, tmp_path):
    overlays = [configure(modules.overlays()["lc75883-kenwood"], pins, tmp_path / f"{number}.dtbo")
                for number, pins in enumerate(["", "ce=17,cl=5,di=6,no_reset,no_keys"])]
    host.run("fdtoverlay", "-i", base, "-o", tmp_path / "both.dtb", *overlays)
    source = host.run("dtc", "-q", "-O", "dts", tmp_path / "both.dtb")
    assert sorted(re.findall(r"\t(lcd\S*) {", source)) == [
        f"{node}@{ce}" for node in ("lcd-pins", "lcd") for ce in (11, 19)]


@pytest.mark.parametrize("name", [name for name in modules.OVERLAYS
                                  if re.fullmatch(r"\w+-spi|\w+-.*(?<!-spi)", name)])
def test_fdtoverlay_alone_leaves_no_reference_dangling(base, name, tmp_path):
    """It is what other boot loaders use. dtc follows each *-gpios property to its node."""
    host.run("fdtoverlay", "-i", base, "-o", tmp_path / "pi.dtb", modules.overlays()[name])
    assert not re.search(r"lcd.*phandle", host.run("dtc", "-o", "/dev/null", tmp_path / "pi.dtb"))


@pytest.mark.parametrize("board, works", [("bcm2837-rpi-3-b", True), ("bcm2711-rpi-4-b", True),
                                          ("bcm2712-rpi-5-b", False)])
def test_debian_s_own_trees_take_what_the_manual_says(board, works, tmp_path):
    def merges(overlay):
        return not subprocess.run(["fdtoverlay", "-i", kernels.board(board), "-o", tmp_path / "out",
                                   overlay], capture_output=True, check=False).returncode

    assert {name for name, overlay in modules.overlays().items() if merges(overlay)} == {
        name for name in modules.OVERLAYS if works and not name.endswith("-spi")}
