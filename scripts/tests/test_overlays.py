# SPDX-License-Identifier: GPL-2.0-only
"""Each overlay on a Pi 3 and a Pi 4, and each parameter as the Pi's firmware would apply it."""

import re
import struct

import libfdt
import pytest

from emu import host, kernels, modules

SOURCES = host.TOP / "dt-bindings/overlays"
NAMES = sorted(path.name.removesuffix("-overlay.dts") for path in SOURCES.glob("*-overlay.dts"))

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
    "speed=100000": {"clock-frequency": "100000"},
    "wakeup=on": {"wakeup-source": ""},
}
ON_SPI = {"idle_high=on": {"spi-cpol": "", "spi-cpha": ""},
          "speed=100000": {"spi-max-frequency": "100000"}}


def effects(name):
    result = EFFECTS | (ON_SPI if name.endswith("-spi") else {})
    if columns := {"lc75848": 94, "lc75878": 74}.get(name[:7]):
        result["duty=9"] = {"onnn,duty": "9", "line@0/onnn,rows": "1 9",
                            "line@0/onnn,columns": f"1 {columns}"}
        result["framebuffer=on"] = {"line@0/onnn,framebuffer": ""}
    return result


def properties(tree, node):
    offset = tree.first_property_offset(node, libfdt.QUIET_NOTFOUND)
    while offset >= 0:
        yield tree.get_property_by_offset(offset)
        offset = tree.next_property_offset(offset, libfdt.QUIET_NOTFOUND)


def switch_fragments(tree, switches, on):
    for how, number in re.findall(r"([=!])(\d+)", switches):
        body = tree.first_subnode(tree.path_offset(f"/fragment@{number}"))
        old, new = tree.get_name(body), "__overlay__" if on == (how == "=") else "__dormant__"
        tree.set_name(body, new)
        # The firmware has resolved references by now, but fdtoverlay has yet to find them.
        fixups = tree.path_offset("/__fixups__")
        tree.setprop(fixups, "gpio", bytes(tree.getprop(fixups, "gpio")).replace(
            f"@{number}/{old}".encode(), f"@{number}/{new}".encode()))


def override(tree, phandle, target, value):
    if not phandle:
        switch_fragments(tree, target, value not in ("0", "off"))
        return
    node = tree.node_offset_by_phandle(phandle)
    name, kind, offset, table = re.fullmatch(r"([^:?]+)([:?]?)(\d*)(?:{(.*)})?", target).groups()
    if kind != ":":
        tree.setprop(node, name, b"" if kind else value.encode() + b"\0")
        return
    old = tree.getprop(node, name, libfdt.QUIET_NOTFOUND)
    # The firmware makes no reg property, and only renames the node.
    if name != "reg" or old != -libfdt.NOTFOUND:
        cells = bytearray(b"" if old == -libfdt.NOTFOUND else old).ljust(int(offset) + 4, b"\0")
        value = dict(entry.split("=") for entry in table.split(","))[value] if table else value
        struct.pack_into(">I", cells, int(offset), int(value))
        tree.setprop(node, name, bytes(cells))


def merged(base, name, setting, work):
    """Every property of the display's node, of its children and of its spidev neighbours."""
    overlay = libfdt.Fdt(modules.overlays()[name].read_bytes())
    overlay.resize(overlay.totalsize() + 1024)
    if setting:
        parameter, value = setting.split("=")
        targets = bytes(overlay.getprop(overlay.path_offset("/__overrides__"), parameter))
        for phandle, target in re.findall(rb"(.{4})(.*?)\0", targets, re.S):
            override(overlay, int.from_bytes(phandle, "big"), target.decode(), value)
    (work / "overlay.dtbo").write_bytes(overlay.as_bytearray())
    host.run("fdtoverlay", "-i", base, "-o", work / "merged.dtb", work / "overlay.dtbo")

    tree = libfdt.Fdt((work / "merged.dtb").read_bytes())
    symbols = tree.path_offset("/__symbols__")
    path, gpio = (tree.getprop(symbols, label).as_str() for label in ("lcd", "gpio"))
    gpio = tree.get_phandle(tree.path_offset(gpio))
    result = {}
    for prefix in ("", "line@0/", "../spidev@0/", "../spidev@1/"):
        node = tree.path_offset(re.sub(r"/[^/]+/\.\.|/$", "", f"{path}/{prefix}"),
                                libfdt.QUIET_NOTFOUND)
        for found in properties(tree, node) if node >= 0 else ():
            if found.name in ("compatible", "label", "status"):
                result[prefix + found.name] = found.as_str()
            elif found.name != "phandle":
                cells = [str(cell) for cell, in struct.iter_unpack(">I", found)]
                if found.name.endswith("-gpios") and cells[0] == str(gpio):
                    cells[0] = "GPIO"
                result[prefix + found.name] = " ".join(cells)
    return result


@pytest.fixture(scope="module", params=["bcm2837-rpi-3-b", "bcm2711-rpi-4-b"])
def base(request, tmp_path_factory):
    work = tmp_path_factory.mktemp("base")
    host.run("dtc", "-q", "-@", "-o", work / "labels.dtbo", stdin=LABELS)
    host.run("fdtoverlay", "-i", kernels.board(request.param), "-o", work / "base.dtb",
             work / "labels.dtbo")
    return work / "base.dtb"


@pytest.mark.parametrize("name", NAMES)
def test_overlay_and_its_parameters(base, name, tmp_path):
    plain = merged(base, name, "", tmp_path)
    assert (plain["compatible"], plain["ce-gpios"]) == (f"onnn,{name[:7]}", "GPIO 25 0")
    assert plain.get("../spidev@0/status") == ("disabled" if name.endswith("-spi") else None)

    overlay = libfdt.Fdt(modules.overlays()[name].read_bytes())
    overrides = overlay.path_offset("/__overrides__")
    parameters = {found.name for found in properties(overlay, overrides)}
    entry = re.search(rf"^Name:   {name}\n.*?^Params:(.*?)(?:\n\n|\Z)",
                      (SOURCES / "README").read_text(), re.S | re.M)[1]
    assert set(re.findall(r"^(?: | {8})(\w+)", entry, re.M)) == parameters

    settings = {setting: effect for setting, effect in effects(name).items()
                if setting.split("=")[0] in parameters}
    assert len(settings) == len(parameters)
    for setting, effect in settings.items():
        changed = merged(base, name, setting, tmp_path)
        assert {key: changed.get(key) for key in plain | changed
                if changed.get(key) != plain.get(key)} == effect, setting
