# SPDX-License-Identifier: GPL-2.0-only
"""Installing as a user would, in a throwaway Debian, and booting what that leaves."""

import functools
import shutil

import pytest

from emu import debian, host, kernels
from emu.pi import Pi

pytestmark = pytest.mark.full

BOOT = "boot/firmware/overlays"
SETTINGS = "/etc/default/lc758xx-player"


def furnish(into):
    """What a Pi comes with, but with a cross compiler. DKMS and dtc are for our files to bring."""
    host.run("cp", "-a", debian.minimal(debian.OWN), into)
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

    def add_sources(self, directory):
        tracked = host.run("git", "ls-files", "-co", "--exclude-standard", cwd=host.TOP)
        (self.path / directory).mkdir()
        host.run("cp", "--parents", *tracked.splitlines(), self.path / directory, cwd=host.TOP)

    def settings(self):
        """The owner and the mode of the player's file, and what it sets"""
        return self.sh(f"stat -c '%U %a' {SETTINGS}; sed '/^#/d' {SETTINGS}").split()

    def ours(self):
        """The overlays of the tubes begin with lc757."""
        return self.sh("find /boot /etc /usr /var/lib/dkms -name '*lc75*'").split()


@pytest.fixture
def root(tmp_path):
    host.run("cp", "-a", host.cached("debian", furnish) / "root", tmp_path / "root")
    (tmp_path / "root" / BOOT).mkdir(parents=True)
    yield Root(tmp_path / "root")
    shutil.rmtree(tmp_path / "root")


@functools.cache
def make_package():
    host.run("make", "deb", cwd=host.TOP)
    version = (host.TOP / "dkms.conf").read_text().split('PACKAGE_VERSION="')[1].split('"')[0]
    return next((host.BUILD / "deb").glob(f"lc758xx-dkms_{version}_*.deb"))


def boot_and_echo(root, release, overlay):
    """The module that DKMS has built, and the overlay that was copied"""
    module, = (root.path / "lib/modules" / release).rglob("lc758xx.ko*")
    assert "lc758xx" in root.sh(f"modprobe -S {release} -R 'of:NlcdT(null)Connn,lc75823'")
    with Pi(kernels.stock(), [root.path / BOOT / f"{overlay}.dtbo"],
            files={"/lc758xx.ko": module}) as pi:
        chip = pi.attach("lc75823")
        pi.sh("insmod /lc758xx.ko; echo L >/sys/class/lc758xx/lcd0/text")
        assert (chip.segments, chip.visible) == ({2, 3, 7}, True)
        assert not chip.faults + pi.warnings()


def test_demo_in_a_minimal_debian(tmp_path):
    """Of the newer release, with only what the README says that it takes."""
    host.run("cp", "-a", debian.minimal(debian.CURRENT), tmp_path)
    root = Root(tmp_path / "root")
    root.add_sources("srv/lc758xx")
    output = root.sh("unset XDG_CACHE_HOME; apt-get update; "
                     "apt-get install -y --no-install-recommends make; make -C /srv/lc758xx demo")
    assert output.count("From the pins") == 2
    assert root.sh("/srv/lc758xx/scripts/setup demo 2>&1") == ""
    shutil.rmtree(root.path)


@pytest.mark.runs("make deb", "sudo make install", "sudo make uninstall")
def test_from_a_clone(root):
    """On Debian, whose config.txt has this in its heading, and no overlays/ beside it"""
    root.sh("cd /boot/firmware; rmdir overlays; "
            "echo '# /etc/default/raspi-firmware-custom' >config.txt")
    root.add_sources("srv/lc758xx")
    root.sh("cd /srv/lc758xx; git init -q; git add .; git -c user.name=test -c user.email=test "
            "commit -qm test; git clone -q file:///srv/lc758xx /opt/clone")

    with pytest.raises(host.Failure, match="there are no kernel headers"):
        root.sh("make -C /opt/clone install")
    assert not root.sh("find /boot /usr -name '*lc75*'")

    release = root.add_kernel()
    root.sh(f"cd /opt/clone; make install; rm {SETTINGS}; echo OPTIONS=--keys >{SETTINGS}")
    assert "update-initramfs" in root.sh("cd /opt/clone; make install")
    assert root.settings() == ["root", "600", "OPTIONS=--keys"]
    assert not root.sh("git -C /opt/clone status --porcelain --ignored")
    assert "decode" in root.sh("/usr/local/bin/lc758xx --help")
    boot_and_echo(root, release, "lc75823")

    package = make_package()
    shutil.copy(package, root.path / "srv")
    with pytest.raises(host.Failure, match="run 'sudo make uninstall' there first"):
        root.sh(f"dpkg -i /srv/{package.name}")
    assert f"{SETTINGS} has your changes" in root.sh("cd /opt/clone; make uninstall")
    assert root.ours() == [SETTINGS]


def test_package(root):
    package = make_package()
    assert host.run("lintian", "--allow-root", "--fail-on=error,warning", package) == ""

    shutil.copy(package, root.path / "srv")
    root.sh(f"apt-get install -y --no-install-recommends /srv/{package.name}")
    assert "decode" in root.sh("/usr/bin/lc758xx --help")
    root.sh(f"echo OPTIONS=--keys >>{SETTINGS}; dpkg -i /srv/{package.name}")
    assert root.settings() == ["root", "600", "OPTIONS=--keys"]

    # The kernel comes afterwards, as it does in an upgrade.
    release = root.add_kernel()
    root.sh(f"/etc/kernel/header_postinst.d/dkms {release}")
    boot_and_echo(root, release, "lc75823-spi")

    root.sh("apt-get purge -y lc758xx-dkms")
    assert not root.ours()
