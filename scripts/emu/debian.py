# SPDX-License-Identifier: GPL-2.0-only
"""Unpack Debian packages of any architecture without installing them."""

import contextlib
import functools
import re
import shutil
import tempfile
from pathlib import Path

from .host import CACHE, Failure, cached, locked, run, say

KEYRING = "/usr/share/keyrings/debian-archive-keyring.gpg"
CURRENT = "trixie"


def sources() -> list[tuple[str, str]]:
    """The (address, suite) pairs of Debian's own archives in this machine's apt sources."""
    listing = run("apt-get", "indextargets", "--format", "$(ORIGIN) $(REPO_URI) $(CODENAME)")
    found = sorted(set(re.findall(r"^Debian (\S+) (\S+)$", listing, re.M)))
    if not found:
        raise Failure("apt knows no Debian archive: run 'sudo apt-get update' on a Debian machine")
    return found


def release() -> tuple[str, str]:
    """The (address, suite) of the Debian release itself."""
    return min(sources(), key=lambda source: len(source[1]))


class Archive:
    """A private apt state: some suites of this machine's archive, or else all that it uses."""

    def __init__(self, *names: str) -> None:
        self.state = CACHE / "-".join(["apt", *names])
        suites = [(release()[0], name) for name in names] or sources()
        for directory in ("lists/partial", "archives/partial"):
            (self.state / directory).mkdir(parents=True, exist_ok=True)
        (self.state / "status").touch()
        (self.state / "sources.list").write_text("".join(
            f"deb [signed-by={KEYRING}] {uri} {suite} main\n" for uri, suite in suites))
        say("Reading Debian's package lists")
        self.apt("apt-get", "update", "--error-on=any")

    def apt(self, tool: str, *arguments: str, cwd: Path | None = None) -> str:
        options = {
            "Dir::State": self.state,
            "Dir::State::status": self.state / "status",
            "Dir::Cache": self.state,
            "Dir::Etc::sourcelist": self.state / "sources.list",
            "Dir::Etc::sourceparts": "-",
            "APT::Architectures": "amd64,arm64,armhf",
            "Acquire::Languages": "none",
            "Acquire::Retries": "3",
        }
        return run(tool, *(f"-o{key}={value}" for key, value in options.items()), *arguments,
                   cwd=cwd)

    def newest(self, pattern: str, *packages: str) -> str:
        """The highest version, group 1 of a whole name, for whose {} all the packages exist.

        A new kernel reaches the archive in parts: by architecture, and its signed image last.
        """
        names = self.apt("apt-cache", "search", "--names-only", "^linux-")
        versions: list[str] = re.findall(rf"^{pattern} ", names, re.M)
        versions.sort(key=lambda version: [int(n) for n in re.findall(r"\d+", version)])
        for version in reversed(versions):
            with contextlib.suppress(Failure):
                self.apt("apt-get", "download", "--print-uris",
                         *(package.format(version) for package in packages))
                return version
        raise Failure(f"Debian's archive has no version with all of {', '.join(packages)}")

    def unpack(self, into: Path, *packages: str) -> None:
        say(f"Downloading {', '.join(packages[:5])}{' and more' if packages[5:] else ''}")
        with tempfile.TemporaryDirectory(dir=self.state) as scratch:
            self.apt("apt-get", "download", *packages, cwd=Path(scratch))
            for package in Path(scratch).glob("*.deb"):
                run("dpkg-deb", "-x", package, into)

    def closure(self, package: str) -> list[str]:
        """A backported package and all that it needs, each with its version."""
        plan = self.apt("apt-get", "install", "--simulate", "--no-install-recommends",
                        f"--target-release={CURRENT}-backports", package)
        return [f"{name}={version}"
                for name, version in re.findall(r"^Inst (\S+) \((\S+)", plan, re.M)]

    def unpack_source(self, into: Path, series: str) -> None:
        """Make `into` the kernel source tree of a series such as 6.12."""
        self.unpack(into / "deb", f"linux-source-{series}")
        run("tar", "-I", "xz -T0", "-xf", into / f"deb/usr/src/linux-source-{series}.tar.xz",
            "--strip-components=1", "--exclude=*/drivers/gpu/drm/amd/include", "-C", into)
        shutil.rmtree(into / "deb")


updated = functools.cache(Archive)


def archive(*suites: str) -> Archive:
    """One whose lists this process has read, once."""
    with locked(CACHE / "-".join(["apt", *suites])):
        return updated(*suites)


def backports() -> Archive:
    return archive(CURRENT, f"{CURRENT}-backports")


@functools.cache
def qemu() -> Path:
    """The directory of a QEMU that has the Pi's SPI controller, as those from 9.0 on do."""
    if int(run("qemu-system-aarch64", "--version").split()[3].split(".")[0]) >= 9:
        return Path("/usr/bin")
    return cached("qemu", lambda into: archive(f"{release()[1]}-backports").unpack(
        into, "qemu-system-arm", "qemu-system-common")) / "usr/bin"


def minimal(suite: str) -> Path:
    """The root of a Debian with nothing but apt."""
    def bootstrap(into: Path) -> None:
        say(f"Making a minimal Debian {suite}, once")
        run("debootstrap", "--variant=minbase", "--include=ca-certificates", suite, into / "root",
            release()[0])

    return cached(f"minimal-{suite}", bootstrap) / "root"
