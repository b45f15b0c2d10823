# SPDX-License-Identifier: GPL-2.0-only
"""A real Debian on the emulated Pi's SD card, with the project as its install lays it out."""

import shutil
from collections.abc import Iterable, Mapping
from pathlib import Path

from . import debian, image, kernels, modules
from .host import TOP, cached, run, say
from .pi import Pi

PACKAGES = ("base-files base-passwd bash coreutils dash findutils grep sed mawk util-linux mount "
            "libc-bin tzdata systemd systemd-sysv libnss-systemd udev kmod dbus sudo "
            "hostname libfdt1 cron mpd mpc shairport-sync triggerhappy").split()
# In loading order
CARD_MODULES = ("crc16", "crc32c_generic", "mbcache", "jbd2", "ext4", "bcm2835")
OPTIONS = ("systemd.debug_shell=ttyAMA0 systemd.getty_auto=no systemd.show_status=no "
           "systemd.firstboot=no systemd.default_timeout_start_sec=600 "
           # These are slow, and have nothing to do with us.
           "systemd.mask=systemd-hwdb-update.service module_blacklist=drm,vchiq "
           "modprobe.blacklist=vc4")

INIT = """#!/bin/busybox sh
/bin/busybox --install -s /bin
mount -t devtmpfs devtmpfs /dev
for module in /card/*.ko; do
    insmod "$module"
done
mkdir /root
until mount -t ext4 -o noatime /dev/mmcblk? /root 2>/dev/null; do sleep 0.1; done
cp -a /added/. /root
exec switch_root /root /sbin/init
"""


def make_card(into: Path) -> None:
    """No package's script runs, so this makes the users and the settings that they would."""
    root, stock = into / "root", kernels.stock()
    debian.fetch(root, "a Debian for arm64", [(debian.CURRENT,)], lambda place: place.closure(
        "-oAPT::Architecture=arm64", "-oDir::Cache::pkgcache=", *PACKAGES))
    say("Making the SD card of a real Debian, once")
    for name, more in [("passwd", "mpd:*:900:29::/var/lib/mpd:\nshairport-sync:*:901:901::/:\n"
                                  "avahi:*:902:902::/:\npi:*:1000:100::/tmp:/bin/sh\n"),
                       ("group", "shairport-sync:*:901:\navahi:*:902:\n")]:
        master = (root / f"usr/share/base-passwd/{name}.master").read_text()
        (root / "etc" / name).write_text(master.replace("video:*:44:", "video:*:44:pi") + more)
    for name, text in {
            "nsswitch.conf": "passwd: files systemd\ngroup: files systemd\nhosts: files",
            "hosts": "127.0.0.1 localhost", "machine-id": f"{758:032}",
            "sudoers.d/pi": "pi ALL=NOPASSWD: ALL\nDefaults !use_pty",
            "pam.d/other": "", **dict.fromkeys(["pam.d/cron", "pam.d/sudo"], "\n".join(
                f"{step} required pam_permit.so" for step in ("auth", "account", "session")))
    }.items():
        (root / "etc" / name).write_text(f"{text}\n")
    libraries = root / "usr/lib/aarch64-linux-gnu"
    for name in "blas", "lapack":
        for path in libraries.glob(f"{name}/lib{name}.so.3"):
            (libraries / path.name).symlink_to(path.relative_to(libraries))
    # Or QEMU resets the Pi before the drivers have shut down.
    with open(root / "etc/systemd/system.conf", "a", encoding="ascii") as settings:
        settings.write("RebootWatchdogSec=0\n")

    assert stock.modules
    shutil.copytree(stock.modules, root / "usr/lib/modules", symlinks=True)
    run("mke2fs", "-q", "-t", "ext4", "-d", root, into / "card", "2G")
    shutil.rmtree(root)


def card() -> Path:
    return cached("system", make_card) / "card"


def install(root: Path) -> None:
    """The command and the module are swapped for ones that are built for the Pi."""
    stock = kernels.stock()
    assert stock.modules
    (root / "usr/lib").mkdir(parents=True)
    (root / "lib").symlink_to("usr/lib")
    run(TOP / "scripts/install", "install", root, "/usr/local")
    shutil.copy(modules.command(), root / "usr/local/bin")

    release, = stock.modules.iterdir()
    folder = root / "usr/lib/modules" / release.name
    (folder / "updates/dkms").mkdir(parents=True)
    shutil.copy(modules.module(stock), folder / "updates/dkms/lc758xx.ko")
    links = [folder / path.name for path in [release / "kernel", *release.glob("modules.*")]]
    for link in links:
        link.symlink_to(release / link.name)
    run("depmod", "-b", root, release.name)
    for link in [*links, root / "lib"]:
        if link.is_symlink():
            link.unlink()


class System(Pi):
    """Its shell is root's. `files` are put on the card, beside the install."""

    def __init__(self, work: Path, overlays: Iterable[Path], files: Mapping[str, Path]) -> None:
        stock = kernels.stock()
        install(work / "added")
        image.unpack_modules(stock, CARD_MODULES, work / "card")
        (work / "init").write_text(INIT)
        (work / "init").chmod(0o755)
        super().__init__(stock, overlays, append=OPTIONS, card=card(), files={
            "/init": work / "init", "/card": work / "card", "/added": work / "added",
            **{f"/added{name}": path for name, path in files.items()}})

    def log_in(self) -> None:
        self.expect("# ")
        self.send("stty -echo -onlcr; export PS1= PS2= TERM=dumb SYSTEMD_PAGER=; "
                  "exec sh -c 'echo $0ed; exec sh' boot\n")
        super().log_in()
        self.call("systemctl is-system-running --wait; udevadm settle")
