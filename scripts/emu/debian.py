# SPDX-License-Identifier: GPL-2.0-only
"""Unpack Debian packages of any architecture without installing them.

The archive is always in motion, so each thing has several places to come from.
"""

import contextlib
import functools
import platform
import re
import shlex
import tempfile
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from .host import CACHE, Failure, cached, locked, run, say

KEYRING = "/usr/share/keyrings/debian-archive-keyring.gpg"
PREVIOUS, CURRENT, NEXT = "bookworm", "trixie", "forky"
OWN = platform.freedesktop_os_release().get("VERSION_CODENAME", "")
OTHER = PREVIOUS if OWN == CURRENT else CURRENT

# A place is some suites that are read together. None stands for all that this machine uses.
Places = Sequence[tuple[str, ...]]
ANYWHERE: Places = [(), (f"{OWN}-backports",), (OTHER, f"{OTHER}-security")]
NO_OLDER: Places = [(), (CURRENT,)]
NEWEST: Places = [(CURRENT, f"{CURRENT}-backports"), (NEXT,)]


def sources() -> list[tuple[str, str]]:
    """The (address, suite) pairs of Debian's own archives in this machine's apt sources."""
    listing = run("apt-get", "indextargets", "--format", "$(ORIGIN) $(REPO_URI) $(CODENAME)")
    found = sorted(set(re.findall(r"^Debian (\S+) (\S+)$", listing, re.M)))
    if not found:
        raise Failure("apt knows no Debian archive: run 'sudo apt-get update' on a Debian machine")
    return found


def address(suite: str = "") -> str:
    """Security updates have an archive of their own."""
    return min(sources(), key=lambda source: (
        source[1].endswith("-security") != suite.endswith("-security"), len(source[1])))[0]


def numerically(version: str) -> list[int]:
    return [int(n) for n in re.findall(r"\d+", version)]


class Archive:
    """A private apt state for one place. A suite that cannot be read has no packages."""

    def __init__(self, *names: str) -> None:
        self.state = CACHE / "-".join(["apt", *names])
        suites = [(address(name), name) for name in names] or sources()
        self.name = ", ".join(suite for _, suite in suites)
        for directory in ("lists/partial", "archives/partial"):
            (self.state / directory).mkdir(parents=True, exist_ok=True)
        (self.state / "status").touch()
        (self.state / "sources.list").write_text("".join(
            f"deb [signed-by={KEYRING}] {uri} {suite} main\n" for uri, suite in suites))
        say(f"Reading the package lists of {self.name}")
        try:
            self.apt("apt-get", "update", "--error-on=any")
        except Failure as failure:
            say(f"Some cannot be read: {str(failure).splitlines()[-1]}")

    def apt(self, tool: str, *arguments: str, cwd: Path | None = None) -> str:
        options = {
            "Dir::State": self.state,
            "Dir::State::status": self.state / "status",
            "Dir::Cache": self.state,
            "Dir::Cache::pkgcache": "pkgcache.bin",
            "Dir::Etc::sourcelist": self.state / "sources.list",
            "Dir::Etc::sourceparts": "-",
            "APT::Architectures": "amd64,arm64,armhf",
            "Acquire::Languages": "none",
            "Acquire::Retries": "3",
        }
        return run(tool, *(f"-o{key}={value}" for key, value in options.items()), *arguments,
                   cwd=cwd)

    def upload(self, pattern: str, *parts: str) -> list[str]:
        """The parts of the newest upload that has them all, each as name:architecture=version.

        A kernel arrives by architecture, and its signed image last. `pattern` matches a package
        of each upload, and its group stands for {} in the parts. A part may be `this|that`.
        """
        listing = ""
        with contextlib.suppress(Failure):
            listing = self.apt("apt-cache", "show", "?name(^linux-[hiks])")
        known = {f"{name}:{architecture}={version}" for name, version, architecture in re.findall(
            r"^Package: (\S+)\n(?:.+\n)*?Version: (\S+)\n(?:.+\n)*?Architecture: (\S+)", listing,
            re.M)}
        uploads = {found.groups() for package in known
                   if (found := re.fullmatch(rf"{pattern}:\w+=(.*)", package))}

        lacking = []
        for name, version in sorted(uploads, key=lambda upload: numerically(upload[1]))[::-1]:
            choices = [[f"{choice}={version}" for choice in part.format(name, name).split("|")]
                       for part in parts]
            if not (missing := [each[0] for each in choices if known.isdisjoint(each)]):
                return [next(filter(known.__contains__, each)) for each in choices]
            lacking.append(f"lacks {', '.join(missing)}")
        raise Failure(lacking[0] if lacking else f"has no {parts[0].split('{')[0]}* that will do")

    def closure(self, *packages: str) -> list[str]:
        """Packages and all that they need, each with its version. Backports count as newer."""
        newer = re.findall(r"\S+-backports", self.name)
        plan = self.apt("apt-get", "install", "--simulate", "--no-install-recommends",
                        *(f"--target-release={suite}" for suite in newer), *packages)
        return [f"{name}:{architecture}={version}" for name, version, architecture in re.findall(
            r"^Inst ([^\s:]+)\S* \((\S+) .*?\[(\w+)\]\)", plan, re.M)]

    def unpack(self, into: Path, *packages: str) -> None:
        """All of them, or else none."""
        names = [package.split("=")[0] for package in packages]
        say(f"Downloading {', '.join(names[:5])}{' and more' if names[5:] else ''}")
        with tempfile.TemporaryDirectory(dir=self.state) as scratch:
            self.apt("apt-get", "download", *packages, cwd=Path(scratch))
            into.mkdir(exist_ok=True)
            for package in Path(scratch).glob("*.deb"):
                run("dpkg-deb", "-x", package, into)


updated = functools.cache(Archive)


def archive(*suites: str) -> Archive:
    """One whose lists this process has read, once."""
    with locked(CACHE / "-".join(["apt", *suites])):
        return updated(*suites)


def fetch(into: Path, what: str, places: Places, choose: Callable[[Archive], list[str]]) -> None:
    """Unpack the packages that `choose` names, from the first place that has them."""
    reasons = ""
    for place in (archive(*suites) for suites in places):
        try:
            return place.unpack(into, *choose(place))
        except Failure as failure:
            errors = re.findall(r"^E: (.*)", str(failure), re.M)
            reasons += f"  {place.name}: {'; '.join(errors[:3]) or failure}\n"
    raise Failure(f"Debian's archive cannot give {what} just now:\n{reasons}"
                  "If 'sudo apt-get update' works, Debian is publishing: try again in a few hours.")


def use_own_libraries(root: Path, programs: Iterable[Path]) -> None:
    """If `root` has a C library, it may be newer than ours. Make its programs run on that."""
    for loader in list(root.glob("usr/lib/*-linux-gnu/ld-linux-*"))[:1]:
        for program in list(programs):
            if program.is_file() and program.read_bytes().startswith(b"\x7fELF"):
                real = program.rename(program.with_name(f".{program.name}"))
                start = shlex.join(map(str, [loader, "--library-path", loader.parent]))
                program.write_text(
                    f'#!/bin/sh\nexec {start} --argv0 "$0" {shlex.quote(str(real))} "$@"\n')
                program.chmod(0o755)


def qemu_packages(place: Archive) -> list[str]:
    """A backport runs on the libraries of the QEMU that is installed."""
    both = ["qemu-system-arm", "qemu-system-common"]
    return both if place.name == f"{OWN}-backports" else place.closure(both[0])


def fetch_qemu(root: Path) -> None:
    fetch(root, "QEMU 9 or later", [(f"{OWN}-backports",), (CURRENT,)], qemu_packages)
    use_own_libraries(root, root.glob("usr/bin/qemu-system-*"))


@functools.cache
def qemu() -> Path:
    """The directory of a QEMU that has the Pi's SPI controller, as those from 9.0 on do."""
    if int(run("qemu-system-aarch64", "--version").split()[3].split(".")[0]) >= 9:
        return Path("/usr/bin")
    return cached("qemu", fetch_qemu) / "usr/bin"


def fetch_busybox(root: Path, target: str) -> None:
    fetch(root, "busybox", ANYWHERE, lambda _: [f"busybox-static:{target}"])


def busybox(target: str) -> Path:
    return next(cached(f"busybox-{target}", fetch_busybox, target).glob("**/bin/busybox"))


def fetch_libraries(root: Path) -> None:
    def choose(place: Archive) -> list[str]:
        wanted = [f"lib{name}-dev:arm64" for name in ("fdt", "mpdclient", "systemd")]
        return [package for package in place.closure(*wanted)
                if package.split("=")[0] in wanted or re.match(r"lib(?!.*-dev).*:arm64", package)]

    fetch(root, "the arm64 libraries", NO_OLDER, choose)


def libraries() -> Path:
    """What the lc758xx command is built with and runs on, for arm64."""
    return cached("libraries", fetch_libraries)


def bootstrap(into: Path, suite: str) -> None:
    say(f"Making a minimal Debian {suite}, once")
    run("debootstrap", "--variant=minbase", "--include=ca-certificates", suite, into / "root",
        address())


def minimal(suite: str) -> Path:
    """The root of a Debian with nothing but apt."""
    return cached(f"minimal-{suite}", bootstrap, suite) / "root"
