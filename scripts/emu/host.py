# SPDX-License-Identifier: GPL-2.0-only
"""Where things live on the build machine, and how commands are run there."""

import fcntl
import os
import shutil
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

TOP = Path(__file__).resolve().parents[2]
BUILD = TOP / "build"
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "lc758xx"
JOBS = f"-j{len(os.sched_getaffinity(0))}"

# A surrounding make's variables and job server must not reach a kernel's make.
ENV = {key: value for key, value in os.environ.items()
       if key not in ("MAKEFLAGS", "MFLAGS", "MAKELEVEL", "MAKEOVERRIDES")}
# A kernel's scripts need the Python that has Debian's packages; depmod and chroot are in sbin.
ENV["PATH"] = f"/usr/bin:{ENV['PATH']}:/usr/sbin:/sbin"


class Failure(Exception):
    """A step failed, and the message says which and why."""


def say(message: str) -> None:
    print(f"==> {message}", file=sys.stderr, flush=True)


def run(*command: str | Path, cwd: Path | None = None, stdin: str = "") -> str:
    """Run a command quietly and return all that it printed."""
    done = subprocess.run(command, cwd=cwd, env=ENV, input=stdin, text=True, errors="replace",
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT, check=False)
    if done.returncode:
        raise Failure(f"{' '.join(map(str, command))} failed:\n{done.stdout[-6000:]}")
    return done.stdout


def cached(name: str, make: Callable[[Path], None]) -> Path:
    """Return the cache directory `name`, which `make` fills the first time."""
    path = CACHE / name
    CACHE.mkdir(parents=True, exist_ok=True)
    with open(CACHE / f".{name}.lock", "w", encoding="ascii") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (path / ".complete").exists():
            shutil.rmtree(path, ignore_errors=True)
            path.mkdir()
            make(path)
            (path / ".complete").touch()
    return path


def main(work: Callable[[], int]) -> None:
    """Run a script's work, turning a Failure into a message and an exit code."""
    try:
        sys.exit(work())
    except Failure as failure:
        sys.exit(f"error: {failure}")
    except KeyboardInterrupt:
        sys.exit(130)
