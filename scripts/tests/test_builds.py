# SPDX-License-Identifier: GPL-2.0-only
"""The module built out of tree: other architectures, and kernels that will not do."""

import graphlib
import re

import pytest

from emu import host, kernels, modules
from shapes import STANDARD, TUBES

DRIVER = "drivers/auxdisplay/lc758xx"


@pytest.mark.full
@pytest.mark.parametrize("target, machine", [("arm64", "AArch64"), ("armhf", "ARM"),
                                             ("amd64", "X86-64")])
def test_builds_with_no_warning(target, machine):
    module = modules.module(kernels.stock(target))
    assert re.search(rf"Machine: .*{machine}$", host.run("readelf", "-h", module), re.M)


def test_standin_exports_and_needs_nothing():
    module = modules.module(kernels.stock())
    assert "__ksymtab" not in host.run("nm", module)
    assert b"\0depends=\0" in module.read_bytes()


def advice_on_headers(root, release, system):
    (root / "dpkg").write_text(f"#!/bin/sh\necho {system}\n")
    (root / "dpkg").chmod(0o755)
    with pytest.raises(host.Failure) as failure:
        host.run("env", f"PATH={root}:{host.ENV['PATH']}", host.TOP / "scripts/check-kernel",
                 f"{root}/lib/modules/{release}/build")
    return str(failure.value)


@pytest.mark.parametrize("release, system, advice", [
    ("6.12.25+rpt-rpi-v8", "arm64", "sudo apt install linux-headers-rpi-v8\n"),
    ("6.18.9+rpt-rpi-2712", "arm64", "sudo apt install linux-headers-rpi-2712\n"),
    ("6.12.25+rpt-rpi-v7l", "armhf", "sudo apt install linux-headers-rpi-v7l\n"),
    ("6.12.48+deb13-arm64", "arm64", "sudo apt install linux-headers-arm64\n"),
    ("6.14.0-1005-raspi", "arm64", "sudo apt install linux-headers-raspi\n"),
    ("6.12.25+rpt-rpi-v8", "armhf", "Install the 64-bit Raspberry Pi OS"),
    ("6.12.34-v8+", "armhf", "Install the 64-bit Raspberry Pi OS"),
    ("6.12.34-v8+", "arm64", "Get its source with rpi-source")])
def test_advice_on_headers_fits_the_system(tmp_path, release, system, advice):
    given = advice_on_headers(tmp_path, release, system)
    assert advice in given and ("apt install" in given) == ("apt install" in advice)


@pytest.mark.parametrize("files, offered", [
    ([], False), (["lib/modules/6.12.25+rpt-rpi-v7/kernel/a", "boot/firmware/kernel7.img"], False),
    (["lib/modules/6.12.25+rpt-rpi-v7l/modules.dep", "boot/firmware/kernel7l.img"], False),
    (["lib/modules/6.12.25+rpt-rpi-v7l/kernel/a"], False),
    (["lib/modules/6.12.25+rpt-rpi-v7l/kernel/a", "boot/firmware/kernel7l.img"], True)])
def test_arm_64bit_is_offered_only_with_a_kernel_to_boot(tmp_path, files, offered):
    for file in files:
        (tmp_path / file).parent.mkdir(parents=True)
        (tmp_path / file).touch()
    given = advice_on_headers(tmp_path, "6.12.25+rpt-rpi-v8", "armhf")
    assert ("arm_64bit=0" in given) == offered


def test_a_kernel_s_own_kzalloc_obj_is_left_alone(tmp_path):
    (tmp_path / "probe.c").write_text(f"""#include <linux/slab.h>
        #ifndef kzalloc_obj
        #define kzalloc_obj(object, flags) kzalloc(sizeof(object), flags)
        #endif
        #include "{host.TOP}/{DRIVER}/compat/compat.h"
        void *probe(void);
        void *probe(void) {{ return kzalloc_obj(int, GFP_ATOMIC); }}
        MODULE_LICENSE("GPL");""")
    assert modules.kbuild(kernels.stock(), tmp_path / "probe.c").exists()


def cycles(objects):
    """Raises if files need each other, by the symbols that their objects define and use."""
    owners, uses = {}, {}
    for line in host.run("nm", "-A", "-g", *objects).splitlines():
        path, kind, symbol = line.split(":")[0], *line.split()[-2:]
        if kind == "U":
            uses.setdefault(path, set()).add(symbol)
        else:
            owners[symbol] = path
    assert len(uses) > 20
    graphlib.TopologicalSorter({path: {owners[symbol] for symbol in used if symbol in owners}
                                for path, used in uses.items()}).prepare()


def test_no_two_files_need_each_other():
    top = modules.module(kernels.stock()).parent
    cycles([top / path for path in (top / "lc758xx.mod").read_text().split()])
    objects = modules.command().parent / "objects"
    cycles([path for source in (host.TOP / "tools").rglob("*.c") if (
        path := objects / source.relative_to(host.TOP / "tools").with_suffix(".o")).exists()])


def test_no_two_folders_of_the_command_need_each_other_and_none_needs_a_command_s():
    needs, commands = {}, set()
    for source in (host.TOP / "tools").glob("*/*.[ch]"):
        text, folder = source.read_text(), source.parent.name
        needs.setdefault(folder, set()).update(re.findall(r'#include "(?:\.\./)?(\w+)/', text))
        commands |= {folder} if re.search(r"^const struct command ", text, re.M) else set()
    assert len(commands) > 5 and not needs["base"]
    del needs["fuzz"]
    assert not commands & set().union(*needs.values())
    graphlib.TopologicalSorter(needs).prepare()


def test_only_one_file_knows_the_kernel_s_linedisp():
    assert [path.name for path in (host.TOP / DRIVER).rglob("*.[ch]")
            if "line-display.h" in path.read_text()] == ["linedisp.c"]


def test_each_chip_of_the_table_has_its_ids_its_overlay_and_its_place_in_the_schema():
    chips = set(re.findall(r'name = "(lc\d+)"', (host.TOP / DRIVER / "chip/table.c").read_text()))
    aliases = modules.module(kernels.stock()).read_bytes().decode("latin-1")
    assert set(re.findall(r"alias=of:N\*T\*Connn,(lc\d+)\0", aliases)) == chips
    for bus in "spi", "platform":
        assert set(re.findall(rf"alias={bus}:(lc\d+)\0", aliases)) == chips
    assert {name[:7] for name in modules.OVERLAYS} == chips == {*STANDARD, *TUBES}
    schema = (host.TOP / "dt-bindings/onnn,lc75848.yaml").read_text().split("- items:")[0]
    assert set(re.findall(r"- onnn,(lc\d+)", schema)) == chips


@pytest.mark.parametrize("release, advice", [(None, "there are no kernel headers"),
                                             ("6.6.51+rpt-rpi-v8", "needs Linux 6.12 or later")])
def test_unusable_kernel_gets_advice(tmp_path, release, advice):
    if release:
        (generated := tmp_path / "include/generated").mkdir(parents=True)
        (generated / "utsrelease.h").write_text(f'#define UTS_RELEASE "{release}"\n')
        (tmp_path / "Makefile").touch()
    with pytest.raises(host.Failure, match=advice):
        host.run("make", "-C", host.TOP, f"KDIR={tmp_path}", f"MODULE_DIR={tmp_path}/out")
    assert not (tmp_path / "out").exists()


def test_dkms_passes_over_old_kernels():
    pattern = re.search(r'BUILD_EXCLUSIVE_KERNEL="(.*)"', (host.TOP / "dkms.conf").read_text())[1]
    releases = "5.15.84 6.1.0-rpi7 6.6.51+rpt 6.12.25+rpt-rpi-v8 6.18.1 7.3.4 10.0.1".split()
    assert host.run("grep", "-E", pattern, stdin="\n".join(releases)).split() == releases[3:]


def test_version_tests_are_in_compat_only():
    sources = [path for folder in ("drivers", "kunit") for path in (host.TOP / folder).rglob("*")
               if path.is_file()]
    assert {path.parent.name for path in sources if re.search(
        r"LINUX_VERSION|LC758XX_BEFORE|PATCHLEVEL", path.read_text())} == {"compat"}
