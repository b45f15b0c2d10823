# SPDX-License-Identifier: GPL-2.0-only
"""The driver as it would stand in the newest kernel tree."""

import re
import shlex
import tempfile
from pathlib import Path

import pytest

from emu import debian, host, image, kernels, lint, modules
from test_config_txt import RELEASED

pytestmark = pytest.mark.full

DRIVER = "drivers/auxdisplay/lc758xx"
SCHEMA = "Documentation/devicetree/bindings/auxdisplay/onnn,lc75848.yaml"
EXPORT = host.TOP / "scripts/export-to-kernel"
WIRING = "ce-gpios = <&gpio 25 0>; cl-gpios = <&gpio 11 0>; di-gpios = <&gpio 10 0>;"
EVERYTHING = ["EXPERT", "MODULES", "KUNIT", "GPIOLIB", "AUXDISPLAY", "SPI", "INPUT", "NEW_LEDS",
              "LEDS_CLASS", "FB"]
# For each option, a function of ours, and what those of the kernel's start with
PARTS = {"SPI": ("lc758xx_ccb_spi", "_*spi_"), "INPUT": ("devm_lc758xx_add_keys", "input_"),
         "LEDS_CLASS": ("devm_lc758xx_add_leds", "(devm_)?led_"),
         "FB": ("devm_lc758xx_add_fb", "fb_|framebuffer_")}


@pytest.fixture(scope="module")
def tree():
    """It is made of links to the cached source, so it is on the same file system."""
    source = kernels.newest_source()
    with tempfile.TemporaryDirectory(dir=source.parent) as work:
        host.run("cp", "-al", source, f"{work}/linux")
        host.run(EXPORT, f"{work}/linux")
        yield Path(work, "linux")


def make(tree, out, *arguments):
    return host.run("make", "-s", host.JOBS, "-C", tree, f"O={out}", *arguments)


@pytest.mark.runs("scripts/export-to-kernel ../linux")
def test_layout_after_a_second_export(tree):
    host.run(EXPORT, "../linux", cwd=tree)
    assert not (tree / DRIVER / "compat").exists()
    assert (tree / "drivers/auxdisplay/Kconfig").read_text().count("lc758xx") == 1
    assert "lc758xx" not in (kernels.newest_source() / "drivers/auxdisplay/Kconfig").read_text()
    with pytest.raises(host.Failure, match="too old"):
        host.run(EXPORT, kernels.oldest_source())


def test_checkpatch(tree):
    """The lint has seen the driver's own files."""
    lint.checkpatch(tree, [*(tree / SCHEMA).parent.glob("onnn,*"), tree / DRIVER / "main.c",
                           tree / "Documentation/ABI/testing/sysfs-class-lc758xx"])


@pytest.fixture(scope="module")
def objects(tree):
    """A place for them, as the kernel's KUnit tool configures it"""
    out = tree.with_name("objects")
    host.run("/usr/bin/python3", "tools/testing/kunit/kunit.py", "config", f"--build_dir={out}",
             f"--kunitconfig={DRIVER}/tests", cwd=tree)
    return out


def test_kunit_tool_takes_the_configuration(objects):
    assert "CONFIG_LC758XX_KUNIT_TEST=y" in (objects / ".config").read_text()


@pytest.mark.parametrize("how, without", [("y", ""), ("m", "SPI FB"), ("m", "INPUT LEDS_CLASS")])
def test_configurations(tree, objects, how, without):
    """Only the driver is built. It has each part that it can, and calls nothing that is absent."""
    config = [tree / "scripts/config", "--file", objects / ".config"]
    switches = [word for option in [*EVERYTHING, "LC758XX_FB", "LC758XX_KEYS", "LC758XX_LEDS"]
                for word in ("--disable" if option in without.split() else "--enable", option)]
    host.run(*config, *switches, "--set-val", "LC758XX", how,
             "--set-val", "LC758XX_KUNIT_TEST", how if how == "y" else "n")
    make(tree, objects, "ARCH=um", "olddefconfig")
    linked = f"{DRIVER}/{'lc758xx.o' if how == 'm' else 'built-in.a'}"
    assert "lc758" not in make(tree, objects, "ARCH=um", f"{DRIVER}/")

    symbols = host.run("nm", objects / linked)
    for option, (ours, theirs) in PARTS.items():
        assert (f" T {ours}\n" in symbols, bool(re.search(f" U ({theirs})", symbols))) == (
            (option not in without.split(),) * 2), option


def current_dt_schema(place):
    packages = place.closure("dt-schema")
    version, = (package.split("=")[1] for package in packages if package.startswith("dt-schema:"))
    if debian.numerically(version) < [2025]:
        raise host.Failure(f"has dt-schema {version}, from before 2025")
    return packages


def unpack_dt_schema(root):
    """With a Python of its own, as it needs newer libraries than this machine may have."""
    debian.fetch(root, "a current dt-schema", debian.NEWEST, current_dt_schema)
    loader = next(root.glob("usr/lib/*-linux-gnu/ld-linux-*"))
    (root / "commands").mkdir()
    for command in root.glob("usr/bin/dt-*"):
        (wrapper := root / "commands" / command.name).write_text("#!/bin/sh\nexec " + shlex.join(
            map(str, [loader, "--library-path", loader.parent, root / "usr/bin/python3", "-I",
                      command])) + ' "$@"\n')
        wrapper.chmod(0o755)


@pytest.fixture
def dt_schema(monkeypatch):
    root = host.cached("dt-schema", unpack_dt_schema)
    monkeypatch.setitem(host.ENV, "PATH", f"{root}/commands:{host.ENV['PATH']}")


def test_schema_and_the_overlays_against_it(tree, dt_schema, tmp_path):
    """Only with the schemas that ours refers to: dt-schema can crash on others of a newer tree."""
    for schema in (tree / "Documentation/devicetree/bindings").rglob("*.yaml"):
        if not re.search(r"lc758|onnn,ccb|peripheral-props|/spi-controller|/leds/common|"
                         r"/leds-gpio|/input/input\.|vendor-prefixes",
                         str(schema.relative_to(tree))):
            schema.unlink()
    report = make(tree, tmp_path, "ARCH=arm64", "dt_binding_check",
                  "DT_SCHEMA_FILES=auxdisplay/onnn,")
    assert "onnn" not in report, report
    assert (tmp_path / SCHEMA).with_suffix(".example.dtb").exists()
    schemas = tmp_path / "Documentation/devicetree/bindings/processed-schema.json"

    def complaints(*overlays):
        return host.run("dt-validate", "-s", schemas, "-l", "auxdisplay/onnn,", *(
            image.device_tree(tmp_path / f"{number}.dtb", [overlay])
            for number, overlay in enumerate(overlays)))

    assert complaints(*modules.overlays().values(), RELEASED) == ""
    wrong = complaints(*(f"/dts-v1/; /plugin/; &{{/}} {{ {node} }};" for node in [
        f'lcd {{ compatible = "onnn,lc75847"; {WIRING} onnn,duty = <8>; }};',
        f'ccb {{ compatible = "onnn,ccb"; {WIRING} #address-cells = <1>; #size-cells = <0>; '
        'lcd@43 { compatible = "onnn,lc75854"; reg = <0x43>; }; };',
        f'tube {{ compatible = "onnn,lc75710"; {WIRING} }};']))
    assert "onnn,duty" in wrong and "lcd@43:reg" in wrong and "'onnn,digits' is a req" in wrong
