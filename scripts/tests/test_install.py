# SPDX-License-Identifier: GPL-2.0-only
"""Installing as a user would, in a throwaway Debian, and booting what that leaves."""

import shutil

import pytest

from emu import debian, host, kernels
from emu.pi import Pi

pytestmark = pytest.mark.full

UDEV = ("udev", "libacl1", "libblkid1", "libc6", "libcap2", "libkmod2", "liblzma5", "libpcre2-8-0",
        "libselinux1", "libssl3", "libzstd1")
BOOT = "boot/firmware/overlays"


def bootstrap(into):
    """What a Pi comes with, but with a cross compiler. DKMS and dtc are for our files to bring."""
    host.say("Making a throwaway Debian, once")
    address, suite = debian.release()
    host.run("debootstrap", "--variant=minbase", "--include=ca-certificates", suite, into / "root",
             address)
    Root(into / "root").sh("apt-get update && apt-get install -y --no-install-recommends git make "
                           "gcc libc6-dev gcc-aarch64-linux-gnu binutils-multiarch libelf1 pahole")


class Root:
    def __init__(self, path):
        self.path = path

    def sh(self, command):
        return host.run("unshare", "--mount", "sh", "-c",
                        'mount -t proc proc "$0/proc" && ln -sfn /proc/self/fd "$0/dev/fd" && '
                        'exec chroot "$0" sh -ec "$1"', self.path,
                        f"export DEBIAN_FRONTEND=noninteractive; {command}")

    def add_kernel(self):
        """Put the headers where their packages would. Returns the kernel's release."""
        stock, kdir = kernels.stock_root(), kernels.stock().kdir
        release = kdir.name.removeprefix("linux-headers-")
        host.run("cp", "-a", f"{stock}/usr/src/.", self.path / "usr/src")
        host.run("cp", "-a", *stock.glob("usr/lib/linux-kbuild-*"), self.path / "usr/lib")
        self.sh(f"sed -i 's|{stock}||' /usr/src/{kdir.name}/Makefile; "
                f"mkdir -p /lib/modules/{release}/kernel; cd /lib/modules/{release}; "
                f"ln -s /usr/src/{kdir.name} build; touch modules.order modules.builtin "
                f"modules.builtin.modinfo; cp build/.config /boot/config-{release}")
        return release

    def ours(self):
        return self.sh("find /boot /etc /usr /var/lib/dkms -name '*lc758*'").split()


@pytest.fixture
def root(tmp_path):
    host.run("cp", "-a", host.cached("debian", bootstrap) / "root", tmp_path / "root")
    (tmp_path / "root" / BOOT).mkdir(parents=True)
    yield Root(tmp_path / "root")
    shutil.rmtree(tmp_path / "root")


def boot_and_echo(root, release, overlay, work):
    """With udev and no insmod, as a member of group video."""
    udev = host.cached("udev", lambda into: debian.archive().unpack(
        into, *(f"{package}:arm64" for package in UDEV)))
    (work / "passwd").write_text("root:x:0:0::/:/bin/sh\npi:x:1000:44::/:/bin/sh\n")
    (work / "group").write_text("root:x:0:\nvideo:x:44:\n")
    files = {f"/{path.relative_to(udev)}": path for pattern in (
        "**/bin/udevadm", "**/lib/ld-*", "**/lib/aarch64-linux-gnu/*.so.*", "**/80-drivers.rules")
        for path in udev.glob(pattern)}
    files |= {f"/{path}": root.path / path for path in (
        "lib/udev/rules.d/60-lc758xx.rules", "lib/udev/lc758xx-permissions")}
    files |= {f"/{path.relative_to(root.path)}": path
              for pattern in ("modules.*", "updates")
              for path in (root.path / "lib/modules" / release).glob(pattern)}
    files |= {"/etc/passwd": work / "passwd", "/etc/group": work / "group",
              "/lc758xx.ko": work / "group"}

    with Pi(kernels.stock(), [root.path / BOOT / f"{overlay}.dtbo"], files=files) as pi:
        chip = pi.attach("lc75823")
        pi.sh("mkdir /run; ln -s udevadm /bin/systemd-udevd; systemd-udevd --daemon 2>/dev/null; "
              "udevadm trigger -c add -s platform -s spi; udevadm settle; udevadm settle")
        pi.sh("su pi -c 'set -e; cd /sys/class/lc758xx/lcd0; echo L >text; echo >text1; "
              "echo timer >/sys/class/leds/lcd0::st/trigger'; udevadm settle")
        pi.sh("su pi -c 'set -e; cd /sys/class/leds/lcd0::st; echo 100 >delay_on; "
              "echo none >trigger; echo 1 >brightness; sleep 0.5'")
        assert (chip.segments, chip.visible) == ({1, 2, 3, 7}, True)
        assert pi.call("su pi -c 'echo remove >/sys/class/lc758xx/lcd0/uevent'")[0]
        assert not chip.faults + pi.warnings()


def test_from_a_clone(root, tmp_path):
    origin = root.path / "srv/lc758xx"
    tracked = host.run("git", "ls-files", "-co", "--exclude-standard", cwd=host.TOP).splitlines()
    origin.mkdir()
    host.run("cp", "--parents", *tracked, origin, cwd=host.TOP)
    root.sh("cd /srv/lc758xx; git init -q; git add .; git -c user.name=test -c user.email=test "
            "commit -qm test; git clone -q file:///srv/lc758xx /opt/clone")

    with pytest.raises(host.Failure, match="sudo apt install linux-headers"):
        root.sh("make -C /opt/clone install")
    assert not root.sh("find /boot /usr -name '*lc758*'")

    release = root.add_kernel()
    root.sh("cd /opt/clone; make install; make install")
    assert not root.sh("git -C /opt/clone status --porcelain --ignored")
    assert "decode" in root.sh("/usr/local/bin/lc758xx --help")
    boot_and_echo(root, release, "lc75823", tmp_path)

    root.sh("make -C /opt/clone uninstall")
    assert not root.ours()


def test_package(root, tmp_path):
    host.run("make", "-C", host.TOP, "deb")
    version = (host.TOP / "dkms.conf").read_text().split('PACKAGE_VERSION="')[1].split('"')[0]
    package, = (host.BUILD / "deb").glob(f"lc758xx-dkms_{version}_*.deb")
    assert host.run("lintian", "--allow-root", "--fail-on=error,warning", package) == ""

    shutil.copy(package, root.path / "srv")
    root.sh(f"apt-get install -y --no-install-recommends /srv/{package.name}")
    assert "decode" in root.sh("/usr/bin/lc758xx --help")

    # The kernel comes afterwards, as it does in an upgrade.
    release = root.add_kernel()
    root.sh(f"/etc/kernel/header_postinst.d/dkms {release}")
    boot_and_echo(root, release, "lc75823-spi", tmp_path)

    root.sh("apt-get purge -y lc758xx-dkms")
    assert not root.ours()
