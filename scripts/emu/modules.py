# SPDX-License-Identifier: GPL-2.0-only
"""Build what goes into the guest: the module, overlays and small programs."""

import functools
import os
import re
import shutil
from pathlib import Path

from . import debian
from .host import BUILD, JOBS, TOP, Failure, locked, run, say
from .kernels import TARGETS, Kernel

GUEST = TOP / "scripts/guest"
OVERLAYS = sorted(source.stem + twin for twin in ("", "-spi")
                  for source in TOP.glob("dt-bindings/overlays/*/lc*.dtsi"))


def make(*arguments: str) -> str:
    """Run the project's make. A warning is a failure."""
    output = run("make", JOBS, "-C", TOP, *arguments)
    if re.search(r"\bwarning\b", output, re.I):
        raise Failure(f"make {' '.join(arguments)} warns:\n{output[-6000:]}")
    return output


def kbuild(kernel: Kernel, source: Path) -> Path:
    """One C file as a module: one of the tests', or one that the kernel was built without."""
    out = BUILD / "modules" / f"{kernel.name}-{source.stem}"
    with locked(out):
        out.mkdir(exist_ok=True)
        for path in source.parent.glob(f"{source.stem}.[ch]"):
            (out / path.name).unlink(missing_ok=True)
            (out / path.name).symlink_to(path)
        (out / "Kbuild").write_text(f"obj-m := {source.stem}.o\n")
        run("make", "-C", kernel.kdir, f"M={out}", *kernel.make_flags, "modules")
    return out / f"{source.stem}.ko"


@functools.cache
def linedisp(kernel: Kernel) -> Path:
    return kbuild(kernel, kernel.source / "drivers/auxdisplay/line-display.c")


def flags(kernel: Kernel, whose: str) -> list[str]:
    """For `make module`. Both linedisps are built in one place, as they differ in one object."""
    result = [f"MODULE_DIR={BUILD}/modules/{kernel.name}", "W=1", "KCFLAGS=-g0", *kernel.make_flags]
    if kernel.has("GCOV_KERNEL"):
        result += ["GCOV=1", "KUNIT=1"]
    if whose == "kernel" and not kernel.has("LINEDISP"):
        result += [f"auxdisplay={kernel.source}/drivers/auxdisplay",
                   f"KBUILD_EXTRA_SYMBOLS={linedisp(kernel).parent}/Module.symvers"]
    return result + [f"LINEDISP={whose}"] * bool(whose)


@functools.cache
def module(kernel: Kernel, whose: str = "") -> Path:
    """lc758xx.ko, with KUnit suites and coverage where the kernel has them.

    `whose` linedisp is "kernel" or "standin". By default the build chooses.
    """
    out = BUILD / "modules" / kernel.name
    copy = out / f"with-{whose or 'default'}.ko"
    sources = [path for folder in ("drivers", "kunit") for path in (TOP / folder).rglob("*")]
    with locked(out):
        if not copy.exists() or copy.stat().st_mtime < max(
                path.stat().st_mtime for path in [
                    *sources, TOP / "Makefile", TOP / "dkms.conf", kernel.kdir]):
            say(f"Building the module for the '{kernel.name}' kernel")
            make("module", *flags(kernel, whose))
            shutil.copy(out / "lc758xx.ko", copy)
    return copy


@functools.cache
def overlays() -> dict[str, Path]:
    """The project's compiled overlays, by name."""
    with locked(BUILD / "overlays"):
        make("overlays")
    return {name: BUILD / f"overlays/{name}.dtbo" for name in OVERLAYS}


@functools.cache
def program(name: str) -> Path:
    """One of scripts/guest/, as a static arm64 program."""
    out = BUILD / "guest" / name
    out.parent.mkdir(parents=True, exist_ok=True)
    # Another process may be reading the old one.
    new = out.with_suffix(f".{os.getpid()}")
    run(f"{TARGETS['arm64'][2]}gcc", "-static", "-O2", "-Wall", "-Wextra", "-Werror", "-o", new,
        GUEST / f"{name}.c")
    return new.replace(out)


@functools.cache
def command() -> Path:
    """The lc758xx command for arm64."""
    out, usr = BUILD / "tools-arm64", debian.libraries() / "usr"
    with locked(out):
        run("make", JOBS, "-C", TOP / "tools", f"O={out}", f"CC={TARGETS['arm64'][2]}gcc",
            "CFLAGS=-O1", f"CPPFLAGS=-isystem {usr}/include",
            f"LDFLAGS=-L{usr}/lib/aarch64-linux-gnu -Wl,--allow-shlib-undefined")
    return out / "lc758xx"
