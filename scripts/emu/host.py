# SPDX-License-Identifier: GPL-2.0-only
"""Where things live on the build machine, and how commands are run there."""

import contextlib
import fcntl
import os
import shutil
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path

from .digest import digest

TOP = Path(__file__).resolve().parents[2]
BUILD = TOP / "build"
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "lc758xx"
JOBS = f"-j{len(os.sched_getaffinity(0))}"
PROGRESS_SECONDS = 20

# A surrounding make's variables and job server must not reach a kernel's make.
ENV = {key: value for key, value in os.environ.items()
       if key not in ("MAKEFLAGS", "MFLAGS", "MAKELEVEL", "MAKEOVERRIDES")}
# A kernel's scripts need the Python that has Debian's packages; depmod and chroot are in sbin.
ENV["PATH"] = f"/usr/bin:{ENV['PATH']}:/usr/sbin:/sbin"


class Failure(Exception):
    """A step failed, and the message says which and why."""


def say(message: str) -> None:
    print(f"==> {message}", file=sys.stderr, flush=True)


def run(*command: str | Path, cwd: Path | None = None, stdin: str = "",
        progress: Callable[[], str] = lambda: "") -> str:
    """Run a command and return all that it printed. A long one is said to be still running."""
    start, feed = time.monotonic(), stdin or None
    with subprocess.Popen(command, cwd=cwd, env=ENV, text=True, errors="replace",
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT) as process:
        while True:
            try:
                output: str = process.communicate(feed, timeout=PROGRESS_SECONDS)[0]
                break
            except subprocess.TimeoutExpired:
                feed = None
                say(f"{Path(command[0]).name} has run for {time.monotonic() - start:.0f} s"
                    f"{progress()}")
            except BaseException:
                process.kill()
                raise
    if process.returncode:
        raise Failure(f"{' '.join(map(str, command))} failed:\n{output[-6000:]}")
    return output


@contextlib.contextmanager
def locked(path: Path) -> Iterator[None]:
    """Keep other threads and processes away from a directory."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with open(path.with_name(f".{path.name}.lock"), "w", encoding="ascii") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def cached(name: str, make: Callable[..., None], *arguments: object) -> Path:
    """Return a directory of the cache, which `make(directory, *arguments)` fills the first time.

    Other code or other arguments get another directory. Whatever else `make` depends on, such as a
    file's text or this machine's release, must be among the arguments or in the name.
    """
    path = (CACHE / f"{name}-{digest(make, *arguments)}").resolve()
    # Named after the directory, as one entry may begin as a copy of another.
    complete = path / f".{path.name}.complete"
    with locked(path):
        if not complete.exists():
            shutil.rmtree(path, ignore_errors=True)
            path.mkdir()
            make(path, *arguments)
            complete.touch()
    return path


def main(work: Callable[[], int]) -> None:
    """Run a script's work, turning a Failure into a message and an exit code."""
    try:
        sys.exit(work())
    except Failure as failure:
        sys.exit(f"error: {failure}")
    except KeyboardInterrupt:
        sys.exit(130)
