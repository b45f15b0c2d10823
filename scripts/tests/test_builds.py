# SPDX-License-Identifier: GPL-2.0-only
"""The module built out of tree: other architectures, and kernels that will not do."""

import re

import pytest

from emu import host, kernels, modules


@pytest.mark.full
@pytest.mark.parametrize("target, machine", [("arm64", "AArch64"), ("armhf", "ARM"),
                                             ("amd64", "X86-64")])
def test_builds_with_no_warning(target, machine):
    module = modules.module(kernels.stock(target))
    assert re.search(rf"Machine: .*{machine}$", host.run("readelf", "-h", module), re.M)


def test_standin_exports_and_needs_nothing():
    module = modules.module(kernels.stock())
    assert (module.parent / "Module.symvers").read_text() == ""
    assert b"\0depends=\0" in module.read_bytes()


@pytest.mark.parametrize("release, advice", [(None, "sudo apt install linux-headers"),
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
