# SPDX-License-Identifier: GPL-2.0-only
"""The kernels that the driver is built for and run on, fetched or built once and cached."""

import functools
import re
import shutil
from dataclasses import dataclass
from pathlib import Path

from . import debian
from .host import JOBS, Failure, cached, run, say

CONFIGS = Path(__file__).parent / "configs"
OLDEST = "6.12"

# Debian architecture: kernel flavour, ARCH, CROSS_COMPILE
TARGETS = {
    "arm64": ("arm64", "arm64", "aarch64-linux-gnu-"),
    "armhf": ("armmp", "arm", "arm-linux-gnueabihf-"),
    "amd64": ("amd64", "x86", "x86_64-linux-gnu-"),
}

# QEMU is slow at calls, and a checked kernel spends most of its time in these. They get -O2.
CHECKERS = ("kernel/locking/% kernel/rcu/% mm/kasan/% %/stacktrace.o %/stackdepot.o %/kmemleak.o "
            "%/debugobjects.o %/slub.o %/context_tracking.o %/trace_preemptirq.o")
# At each masking of interrupts, arm64's return_address() walks the stack for a tracer that is off.
FASTER = (f"CFLAGS_KERNEL=$(if $(filter {CHECKERS},$@),-O2) "
          "$(if $(filter %/trace_preemptirq.o,$@),-Dreturn_address=__builtin_return_address)")


@dataclass(frozen=True)
class Kernel:
    name: str
    kdir: Path
    image: Path
    modules: Path | None = None
    target: str = "arm64"

    @property
    def make_flags(self) -> list[str]:
        """Another Debian's headers name its compiler. Debian 13's also want functions aligned
        for ftrace, as Debian 12's compiler cannot do, and the kernel then crashes in insmod.
        """
        older = debian.OWN == debian.PREVIOUS and self.has("CC_HAS_MIN_FUNCTION_ALIGNMENT")
        return [f"KDIR={self.kdir}", *cross_flags(self.target), f"CC={TARGETS[self.target][2]}gcc",
                "CONFIG_DEBUG_INFO_BTF_MODULES=",
                *["CONFIG_CC_HAS_MIN_FUNCTION_ALIGNMENT=", "CC_FLAGS_FTRACE="] * older]

    @property
    def source(self) -> Path:
        return oldest_source() if self.modules else newest_source()

    def has(self, option: str) -> bool:
        return f"\nCONFIG_{option}=" in (self.kdir / ".config").read_text()


def cross_flags(target: str = "arm64") -> list[str]:
    _, arch, prefix = TARGETS[target]
    return [f"ARCH={arch}", f"CROSS_COMPILE={prefix}"]


def stock_packages(place: debian.Archive, target: str) -> list[str]:
    """The unsigned image comes with the headers, and the signed one can be days later."""
    flavour, native = TARGETS[target][0], run("dpkg", "--print-architecture").strip()
    parts = [f"linux-headers-{{}}-{flavour}:{target}", "linux-headers-{}-common:all",
             f"linux-kbuild-{{}}:{native}"]
    if target != "amd64":
        parts += [f"linux-image-{{}}-{flavour}-unsigned:{target}|"
                  f"linux-image-{{}}-{flavour}:{target}"]
    if target == "armhf":
        parts += [f"linux-source-{OLDEST}:all"]
    packages = place.upload(rf"linux-headers-({OLDEST}\.\d+\+[\w.]+)-common", *parts)
    newer = debian.CURRENT in place.name and debian.OWN != debian.CURRENT
    return packages + place.closure("libelf1t64") if newer else packages


def fetch_stock(root: Path, target: str) -> None:
    debian.fetch(root, f"a whole Linux {OLDEST} for {target}", debian.ANYWHERE,
                 lambda place: stock_packages(place, target))
    debian.use_own_libraries(root, root.glob("usr/lib/linux-kbuild-*/**/*"))
    makefile = next(root.glob(f"usr/src/linux-headers-*-{TARGETS[target][0]}/Makefile"))
    makefile.write_text(makefile.read_text().replace("/usr/src", f"{root}/usr/src"))


def stock_root(target: str = "arm64") -> Path:
    """Debian's packaged 6.12 headers, unpacked; for a Pi, its image as well."""
    return cached(f"stock-{target}", fetch_stock, target)


def extract_source(root: Path, tree: Path) -> None:
    """Make `tree` the source whose package is unpacked in `root`."""
    tree.mkdir(exist_ok=True)
    run("tar", "-I", "xz -T0", "-xf", *root.glob("usr/src/linux-source-*.tar.xz"),
        "--strip-components=1", "--exclude=*/drivers/gpu/drm/amd/include", "-C", tree)


def prepare(out: Path, headers: Path, target: str) -> None:
    """The same headers made from source, as Debian's 64-bit modpost misreads 32-bit tables."""
    extract_source(stock_root(target), out)
    for name in (".config", "Module.symvers"):
        shutil.copy(headers / name, out)
    run("make", "-s", JOBS, "-C", out, *cross_flags(target), "olddefconfig", "modules_prepare")


@functools.cache
def stock(target: str = "arm64") -> Kernel:
    root = stock_root(target)
    kdir = next(root.glob(f"usr/src/linux-headers-*-{TARGETS[target][0]}"))
    release = kdir.name.removeprefix("linux-headers-")
    if target == "armhf":
        kdir = cached("prepared-armhf", prepare, kdir, target)
    return Kernel("stock" if target == "arm64" else f"stock-{target}", kdir,
                  root / f"boot/vmlinuz-{release}", next(root.glob("**/lib/modules")), target)


def board(name: str, target: str = "arm64") -> Path:
    return next(stock_root(target).glob(f"usr/lib/linux-image-*/**/{name}.dtb"))


def fetch_source(tree: Path, name: str, series: str, places: debian.Places) -> None:
    debian.fetch(tree / "deb", f"the source of Linux ({name})", places, lambda place:
                 place.upload(f"linux-source-({series})", "linux-source-{}:all"))
    extract_source(tree / "deb", tree)
    shutil.rmtree(tree / "deb")


def oldest_source() -> Path:
    """Any upload will do: it is built whole, or gives a stock kernel only its linedisp."""
    return cached(f"source-{OLDEST}", fetch_source, OLDEST, re.escape(OLDEST), debian.ANYWHERE)


def newest_source() -> Path:
    return cached("source-newest", fetch_source, "newest", r"(?!6\.)\d+\.\d+", debian.NEWEST)


def make_kernel(out: Path, name: str, source: Path, flags: list[str], wanted: list[str],
                *goals: str) -> None:
    say(f"Building the '{name}' kernel, once: this takes minutes")
    command = ["make", "-s", JOBS, "-C", str(source), f"O={out}", *flags]
    (out / "wanted.config").write_text("".join(f"{line}\n" for line in wanted))
    run(*command, f"KCONFIG_ALLCONFIG={out}/wanted.config", "allnoconfig")
    got = (out / ".config").read_text().splitlines()
    if lost := [line for line in wanted if line.startswith("CONFIG_") and line not in got]:
        raise Failure(f"{source} does not take {' '.join(lost)}")
    run(*command, *goals, progress=lambda: f": {len(list(out.rglob('*.o')))} objects made")


def build(name: str, source: Path, flags: list[str], fragments: list[str], *goals: str) -> Path:
    """The objects of the smallest kernel that has what the fragments of configs/ ask for."""
    text = "".join((CONFIGS / f"{fragment}.config").read_text() for fragment in fragments)
    wanted = re.findall(r"^CONFIG_.*|^# CONFIG_\w+ is not set", text, re.M)
    return cached(f"kernel-{name}", make_kernel, name, source, flags, wanted, *goals)


def newest() -> Kernel:
    """The newest kernel that Debian has, with linedisp, KUnit, gcov and every checker."""
    out = build("newest", newest_source(), [*cross_flags(), FASTER], ["pi", "debug"], "Image",
                "modules")
    return Kernel("newest", out, out / "arch/arm64/boot/Image")
