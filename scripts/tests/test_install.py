# SPDX-License-Identifier: GPL-2.0-only
"""Installing as a user would, in a throwaway Debian, and booting what that leaves."""

import shutil

import pytest

from emu import debian, host, kernels, modules
from emu.pi import Pi

pytestmark = pytest.mark.full

UDEV = ("udev", "libacl1", "libblkid1", "libc6", "libcap2", "libkmod2", "liblzma5", "libpcre2-8-0",
        "libselinux1", "libssl3", "libzstd1")
UDEVD = "mkdir /run; ln -s udevadm /bin/systemd-udevd; systemd-udevd --daemon 2>/dev/null"
BOOT = "boot/firmware/overlays"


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

    def ours(self):
        return self.sh("find /boot /etc /usr /var/lib/dkms -name '*lc758*'").split()


@pytest.fixture
def root(tmp_path):
    host.run("cp", "-a", host.cached("debian", furnish) / "root", tmp_path / "root")
    (tmp_path / "root" / BOOT).mkdir(parents=True)
    yield Root(tmp_path / "root")
    shutil.rmtree(tmp_path / "root")


def with_udev(rules, work):
    """The guest's files for udev, with our rule from a directory, and a user in group video"""
    udev = host.cached("udev", lambda into: debian.archive().unpack(
        into, *(f"{package}:arm64" for package in UDEV)))
    (work / "passwd").write_text("root:x:0:0::/:/bin/sh\npi:x:1000:44::/:/bin/sh\n")
    (work / "group").write_text("root:x:0:\nvideo:x:44:\n")
    files = {f"/{path.relative_to(udev)}": path for pattern in (
        "**/bin/udevadm", "**/lib/ld-*", "**/lib/aarch64-linux-gnu/*.so.*", "**/80-drivers.rules")
        for path in udev.glob(pattern)}
    return files | {"/lib/udev/rules.d/60-lc758xx.rules": next(rules.rglob("60-lc758xx.rules")),
                    "/lib/udev/lc758xx-permissions": rules / "lc758xx-permissions",
                    "/etc/passwd": work / "passwd", "/etc/group": work / "group"}


def boot_and_echo(root, release, overlay, work):
    """With udev and no insmod, as a member of group video."""
    files = with_udev(root.path / "lib/udev", work) | {"/lc758xx.ko": work / "group"}
    files |= {f"/{path.relative_to(root.path)}": path
              for pattern in ("modules.*", "updates")
              for path in (root.path / "lib/modules" / release).glob(pattern)}

    with Pi(kernels.stock(), [root.path / BOOT / f"{overlay}.dtbo"], files=files) as pi:
        chip = pi.attach("lc75823")
        pi.sh(f"{UDEVD}; udevadm trigger -c add -s platform -s spi; udevadm settle; udevadm settle")
        pi.sh("su pi -c 'set -e; cd /sys/class/lc758xx/lcd0; echo 1 >linedisp.0/scroll_step_ms; "
              "echo >linedisp.0/message; echo L >text; echo >text1; "
              "echo timer >/sys/class/leds/lcd0::st/trigger'; udevadm settle")
        pi.sh("su pi -c 'set -e; cd /sys/class/leds/lcd0::st; echo 100 >delay_on; "
              "echo none >trigger; echo 1 >brightness; sleep 0.5'")
        assert (chip.segments, chip.visible) == ({1, 2, 3, 7}, True)
        assert pi.call("su pi -c 'echo remove >/sys/class/lc758xx/lcd0/uevent'")[0]
        assert not chip.faults + pi.warnings()


def test_group_video_gets_the_lamps_and_not_the_kernel_s_message(tmp_path):
    kernel = kernels.stock()
    files = with_udev(host.TOP / "udev", tmp_path) | {
        "/lc758xx.ko": modules.module(kernel, "kernel"),
        "/stock/linedisp.ko": modules.linedisp(kernel)}
    other = """/dts-v1/; /plugin/; &{/} { other { compatible = "gpio-leds";
               led { label = "other"; gpios = <&gpio 17 0>; }; }; };"""

    with Pi(kernel, [modules.overlays()["lc75826-sony"], other], files=files) as pi:
        chip = pi.attach("lc75826")
        pi.sh(f"{UDEVD}; insmod /lc758xx.ko; cd /sys/class/lc758xx/lcd0; echo none >segments; "
              "until [ -e /sys/class/leds/backlight ]; do sleep 0.1; done; "
              "udevadm trigger -c add --sysname-match=other; udevadm settle")
        assert chip.ports == 1
        pi.sh("su pi -c 'set -e; echo 0 >/sys/class/leds/backlight/brightness; echo L >text; "
              "dd if=linedisp.0/map_seg14 of=linedisp.0/map_seg14 2>&1'; sleep 0.1")
        assert (chip.ports, chip.segments) == (0, {148, 150, 152})
        for file in ("linedisp.0/message", "linedisp.1/scroll_step_ms",
                     "/sys/class/leds/other/brightness"):
            assert "Permission denied" in pi.call(f"su pi -c 'echo 1 >{file}'")[1], file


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


def test_from_a_clone(root, tmp_path):
    root.add_sources("srv/lc758xx")
    root.sh("cd /srv/lc758xx; git init -q; git add .; git -c user.name=test -c user.email=test "
            "commit -qm test; git clone -q file:///srv/lc758xx /opt/clone")

    with pytest.raises(host.Failure, match="there are no kernel headers"):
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
