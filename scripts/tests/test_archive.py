# SPDX-License-Identifier: GPL-2.0-only
"""Debian's archive in its worse states: its real lists, with packages taken out."""

import dataclasses
import functools
import re
import shutil

import pytest

from emu import debian, host, kernels, modules
from emu.pi import Pi

pytestmark = pytest.mark.full

VERSION = r"6\.12\.\d+\+[\w.]+"


@pytest.fixture
def without(monkeypatch, tmp_path):
    """Takes packages out of every place but one, and empties the cache.

    All that are not the kernel's go too, as apt takes long to index them.
    """
    real = debian.archive

    def take(lost, but=debian.OTHER):
        @functools.cache
        def archive(*suites):
            whole, place = real(*suites), object.__new__(debian.Archive)
            if suites and suites[0] == but:
                return whole
            place.name, place.state = whole.name, tmp_path / whole.state.name
            shutil.copytree(whole.state, place.state,
                            ignore=shutil.ignore_patterns("*.bin", "tmp*"))
            for path in list(place.state.glob("lists/*_Packages*")):
                text = host.run("/usr/lib/apt/apt-helper", "cat-file", path)
                path.unlink()
                path.with_name(re.sub("_Packages.*", "_Packages", path.name)).write_text("".join(
                    re.findall(rf"\nPackage: (?!(?:{lost})\n)linux-.*\n(?:.+\n)*", text)))
            return place

        monkeypatch.setattr(debian, "archive", archive)
        monkeypatch.setattr(host, "CACHE", tmp_path)

    yield take
    shutil.rmtree(tmp_path)


@pytest.fixture
def chosen(monkeypatch):
    """Calls a function that fetches. Returns the place that it settles on, and the packages."""
    class Chosen(Exception):
        pass

    def unpack(place, _, *packages):
        place.apt("apt-get", "download", "--print-uris", *packages)
        raise Chosen(place.name, " ".join(packages))

    def call(function, *arguments):
        with pytest.raises(Chosen) as caught:
            function(*arguments)
        return caught.value.args

    monkeypatch.setattr(debian.Archive, "unpack", unpack)
    return call


def test_no_signed_image_is_out(without, chosen):
    without(rf"linux-image-{VERSION}-arm64", but=None)
    versions = re.findall(rf"linux-\w+-({VERSION})(?:-common|-arm64|-arm64-unsigned)?:",
                          chosen(kernels.stock_root)[1])
    assert len(versions) == 4 and len(set(versions)) == 1


@pytest.mark.parametrize("target, lost", [
    ("armhf", f"linux-image-{VERSION}-armmp"), ("armhf", r"linux-source-6\.12"),
    ("amd64", f"linux-kbuild-{VERSION}")], ids=["image", "source", "kbuild"])
def test_a_part_lags(without, chosen, target, lost):
    without(lost)
    assert debian.OTHER in chosen(kernels.stock_root, target)[0]


def test_the_newest_kernel_has_left_backports(without, chosen):
    without(r"linux-source-(?!6\.)\S+", but=debian.NEXT)
    assert chosen(kernels.newest_source)[0] == debian.NEXT


def test_everything_from_its_second_source_boots(without, monkeypatch):
    overlay = modules.overlays()["lc75823-spi"]
    without(r"linux-\S+")
    monkeypatch.setattr(debian, "qemu", debian.qemu.__wrapped__)
    kernel = dataclasses.replace(kernels.stock.__wrapped__(), name="second")
    with Pi(kernel, [overlay]) as pi:
        chip = pi.attach("lc75823")
        pi.sh("insmod /lc758xx.ko; echo L >/sys/class/lc758xx/lcd0/text")
        assert (chip.segments, chip.visible) == ({2, 3, 7}, True)


@pytest.mark.parametrize("lost, missing", [
    (rf"linux-image-{VERSION}-arm64\S*", r"lacks linux-image-6\.12\S+-arm64-unsigned:arm64"),
    (r"linux-\S+", r"has no linux-headers-\* that will do")], ids=["image", "all"])
def test_nothing_serves(without, lost, missing):
    without(lost, but=None)
    with pytest.raises(host.Failure, match=rf"(?s){missing}.*try again") as failure:
        kernels.stock_root()
    assert "{" not in str(failure.value)


def test_a_suite_is_dropped(chosen, tmp_path):
    place, _ = chosen(debian.fetch, tmp_path, "busybox", [(f"{debian.OWN}-gone",), ()],
                      lambda _: ["busybox-static:arm64"])
    assert place == debian.archive().name


def test_a_warm_cache_needs_no_archive():
    host.run("unshare", "--net", "env", f"PYTHONPATH={host.TOP}/scripts", "python3", "-m",
             "emu.prepare", "test")
    assert host.run("unshare", "--net", "make", "-C", host.TOP, "demo").count("From the pins") == 2
