# SPDX-License-Identifier: GPL-2.0-only
"""When an entry of the cache is made again, and when it is not. Each test has its own cache."""

import shutil

import pytest

from emu import host, kunit

FILES = {
    "emu/parts.py": '''
import os
WORDS = {"first": "one"}
WORDS["second"] = "two"
WORDS.update(last="end")
UNUSED = 1

class Shelf:
    def words(self):
        """In order"""
        return os.sep.join(WORDS.values())  # with slashes
''',
    "emu/toy.py": '''
from . import host, parts
from .parts import Shelf as Rack

def make_base(into):
    print("base")
    (into / "file").write_text(Rack().words())

def base():
    return host.cached("base", make_base)

def make_copy(into, ending):
    print("copy")
    host.run("cp", "-al", f"{base()}/.", into)
    (into / "more").write_text(ending)
    assert not (host.TOP / "fail").exists()

def other(word):
    host.cached("other", lambda into: print(word.strip() * parts.UNUSED))

if __name__ == "__main__":
    base()
    host.cached("copy", make_copy, "!")
    other("other")
''',
    # Names the real entries of the newest kernel, its source and the SD card, and makes none.
    "emu/names.py": '''
from . import host, kernels, system
kernels.cached = lambda name, *how: print(name, host.digest(*how)) or host.CACHE / host.digest(*how)
kernels.newest()
system.cached = kernels.cached
system.card()
''',
}


class Checkout:
    def __init__(self, top):
        self.top = top
        shutil.copytree(host.TOP / "scripts/emu", top / "scripts/emu",
                        ignore=shutil.ignore_patterns("__pycache__"))
        for name, text in FILES.items():
            (top / "scripts" / name).write_text(text)

    def run(self, module="toy"):
        return host.run("env", f"XDG_CACHE_HOME={self.top}", "python3", "-B", "-m", f"emu.{module}",
                        cwd=self.top / "scripts").splitlines()

    def edit(self, name, old, new):
        path = self.top / "scripts/emu" / name
        assert old in path.read_text()
        path.write_text(path.read_text().replace(old, new))


@pytest.fixture
def checkout(tmp_path):
    return Checkout(tmp_path)


@pytest.mark.parametrize("file, old, new, made", [
    ("parts.py", "with slashes", "joined", ""),
    ("parts.py", "In order", "Sorted", ""),
    ("parts.py", '{"first": "one"}', "{\n'first':  'one'}", ""),
    ("parts.py", "UNUSED = 1", "UNUSED = 1\ndef new(): pass", ""),
    ("parts.py", "UNUSED = 1", "UNUSED = True", "other"),
    ("parts.py", "os.sep", "os.pathsep", "base copy"),
    ("parts.py", '"one"', '"three"', "base copy"),
    ("parts.py", '"two"', '"three"', "base copy"),
    ("parts.py", '"end"', '"three"', "base copy"),
    ("toy.py", '"more"', '"less"', "copy"),
    ("toy.py", '"!"', '"?"', "copy"),
    ("toy.py", 'other("other")', 'other("other ")', "other"),
], ids=["comment", "docstring", "layout", "unused", "attribute", "method", "constant", "item",
        "update", "maker", "argument", "captured"])
def test_a_change_makes_again_just_what_it_bears_on(checkout, file, old, new, made):
    assert checkout.run() == ["base", "copy", "other"]
    checkout.edit(file, old, new)
    assert checkout.run() == made.split()


def test_older_code_keeps_its_entries(checkout):
    checkout.run()
    checkout.edit("parts.py", '"one"', '"three"')
    assert checkout.run()
    checkout.edit("parts.py", '"three"', '"one"')
    assert not checkout.run()


def test_a_half_made_copy_of_a_whole_entry_is_not_whole(checkout):
    (checkout.top / "fail").touch()
    with pytest.raises(host.Failure, match="AssertionError"):
        checkout.run()
    (checkout.top / "fail").unlink()
    assert checkout.run() == ["copy", "other"]


@pytest.mark.parametrize("file, old, new, made", [
    ("configs/debug.config", "# The checkers", "# Checkers", ""),
    ("debian.py", "Packages and all that they need", "Packages", ""),
    ("configs/pi.config", "# CONFIG_VT is not set\n", "", "kernel-newest"),
    ("debian.py", "{architecture}={version}", "{version}", "source-newest kernel-newest system"),
    ("system.py", "Or QEMU resets the Pi", "Or the Pi is reset", ""),
    ("system.py", "base-files ", "", "system"),
    ("kernels.py", "linux-kbuild-*/**/*", "linux-kbuild-*/*", "system"),
], ids=["config's comment", "docstring", "option", "archive", "card's comment", "card's packages",
        "card's kernel"])
def test_what_makes_a_real_entry_again(checkout, file, old, new, made):
    before = checkout.run("names")
    checkout.edit(file, old, new)
    assert [line.split()[0] for line in checkout.run("names") if line not in before] == made.split()


def test_a_file_that_left_the_driver_leaves_the_kunit_kernel(tmp_path):
    kunit.mirror_driver(tmp_path)
    before = {path: path.stat().st_mtime_ns for path in tmp_path.rglob("*.[ch]")}
    (tmp_path / "tests/gone.h").touch()
    kunit.mirror_driver(tmp_path)
    assert {path: path.stat().st_mtime_ns for path in tmp_path.rglob("*.[ch]")} == before != {}
