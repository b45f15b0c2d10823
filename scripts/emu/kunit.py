# SPDX-License-Identifier: GPL-2.0-only
"""Usage: kunit [SUITE]. The KUnit suites in Linux 6.12, built as a program of this machine.

Its clock jumps to the next timer, so a sleep takes no time and a busy host changes nothing.
"""

import re
import shutil
import sys
import tempfile
from pathlib import Path

from . import host, kernels
from .host import JOBS, TOP, Failure, run

DRIVER = "drivers/auxdisplay/lc758xx"


def copy_tree(tree: Path) -> None:
    run("cp", "-al", f"{kernels.oldest_source()}/.", tree)
    (tree / DRIVER).mkdir()
    (tree / DRIVER / "Makefile").touch()
    # sed -i makes a new file, and so leaves the linked one alone.
    run("sed", "-i", "$aobj-y += lc758xx/", tree / "drivers/auxdisplay/Makefile")


def mirror_driver(into: Path) -> None:
    """Files that are the same are left alone, so that make leaves their objects."""
    files = {into / below / path.relative_to(top): path
             for top, below in [(TOP / DRIVER, ""), (TOP / "kunit", "tests")]
             for path in top.rglob("*") if path.is_file()}
    files[into / "tests/Kbuild"] = TOP / DRIVER / "compat/Kbuild.tests"
    for copy in list(into.rglob("*")):
        if copy not in files and not copy.is_dir():
            copy.unlink()
    for copy, path in files.items():
        if not (copy.exists() and copy.read_bytes() == path.read_bytes()):
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_bytes(path.read_bytes())


def make(*goals: str) -> tuple[Path, str]:
    """Make goals of that kernel, with the driver built in. Returns its objects and the output."""
    tree = host.cached("kunit-source", copy_tree)
    mirror_driver(tree / DRIVER)
    flags = ["ARCH=um", "CONFIG_LC758XX=y", "CONFIG_LC758XX_KUNIT_TEST=y"]
    out = kernels.build("kunit", tree, flags, ["kunit"], "vmlinux")
    return out, run("make", JOBS, "-C", tree, f"O={out}", *flags, *goals)


def build(copy: str | None = None) -> None:
    with host.locked(host.CACHE / "kunit"):
        out, messages = make("vmlinux")
        if copy:
            shutil.copy(out / "vmlinux", copy)
    if re.search(r"lc758xx.*warning", messages):
        raise Failure(messages)


def log(suite: str = "*") -> str:
    """The kernel's log. With no console it is printed at the halt, and with levels, as in <4>."""
    with tempfile.TemporaryDirectory(dir=host.CACHE) as scratch:
        build(scratch)
        # It keeps its memory in a file, and may end its whole process group. Without stdbuf, its
        # last newline on stderr would land within a line of the log.
        return run("env", f"TMPDIR={scratch}", "setsid", "-w", "stdbuf", "-oL",
                   f"{scratch}/vmlinux", f"uml_dir={scratch}", "mem=256M", "time-travel=inf-cpu",
                   "console=null", "printk.always_kmsg_dump=1", "log_buf_len=4M", "kunit.enable=1",
                   "kunit_shutdown=halt", f"kunit.filter_glob=lc758xx_{suite}")


def report(text: str) -> str:
    """The verdict of the kernel's own parser on such a log. Failures are a Failure."""
    return run("/usr/bin/python3", kernels.oldest_source() / "tools/testing/kunit/kunit.py",
               "parse", stdin=re.sub(r"(?m)^<\d>", "", text))


def main() -> int:
    print(report(log(sys.argv[1] if sys.argv[1:] else "*")), end="")
    return 0


if __name__ == "__main__":
    host.main(main)
