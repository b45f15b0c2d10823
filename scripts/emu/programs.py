# SPDX-License-Identifier: GPL-2.0-only
"""Debian's own players and daemons for the tests, unpacked into the cache and not installed."""

import functools
import re
import shlex
from pathlib import Path

from .debian import OWN, archive
from .host import Failure, cached

# Each package, and the programs that are wanted from it. `make test` has only the first three.
QUICK = {"dbus-daemon": ["dbus-daemon"], "mpc": ["mpc"], "mpd": ["mpd"]}
PACKAGES: dict[str, list[str]] = QUICK | {
    "bluez": ["mpris-proxy"],
    "cava": ["cava"],
    "dbus-system-bus-common": [],
    "lcdproc": ["LCDd", "lcdproc"],
    "mpv": ["mpv"],
    "mpv-mpris": [],
    "playerctl": ["playerctl"],
    "shairport-sync": ["shairport-sync"],
    "systemd": ["systemctl", "systemd-analyze"],
    "vlc-bin": ["vlc"],
    "vlc-plugin-base": [],
}
# Of all that those depend on, they run with the libraries.
NEEDED = re.compile(r".*lib.*")
# The C library must be the one that goes with this machine's loader.
UNWANTED = re.compile(r"libc6|libc-.*|.*perl.*|libpython.*|libpam-.*")


def fetch(root: Path, packages: dict[str, list[str]]) -> None:
    plan = archive().apt("apt-get", "install", "--simulate", "--no-install-recommends", *packages)
    needed = [name for name in re.findall(r"^Inst (\S+)", plan, re.M)
              if NEEDED.fullmatch(name) and not UNWANTED.fullmatch(name)]
    archive().unpack(root, *packages, *needed)

    libraries = [root / top / "x86_64-linux-gnu" / below for top in ("usr/lib", "lib")
                 for below in ("", "blas", "lapack", "pulseaudio", "samba", "systemd", "vlc")]
    settings = shlex.quote(
        f"LD_LIBRARY_PATH={':'.join(str(path) for path in libraries if path.is_dir())}")
    (root / "path").mkdir()
    for name in (name for names in packages.values() for name in names):
        program = next((path for top in ("usr/", "") for path in root.glob(f"{top}*bin/{name}")),
                       None)
        if not program:
            raise Failure(f"Debian's packages no longer have {name}")
        (root / "path" / name).write_text(
            f'#!/bin/sh\nexec env {settings} {shlex.quote(str(program))} "$@"\n')
        (root / "path" / name).chmod(0o755)


@functools.cache
def root(quick: bool = False) -> Path:
    """Where they are unpacked. Its directory `path` has a script that runs each program."""
    return cached(f"programs-{OWN}", fetch, QUICK if quick else PACKAGES)
