# SPDX-License-Identifier: GPL-2.0-only
"""What the emulated Pi boots: its device tree and its initramfs."""

import lzma
import shutil
from collections.abc import Iterable, Mapping
from pathlib import Path

from . import kernels
from .host import run

# What the tests use that a stock kernel has as modules, in loading order.
STOCK_MODULES = ("evdev", "spi-bitbang", "spi-gpio", "fixed", "leds-gpio", "ledtrig-timer",
                 "ledtrig-default-on")

# QEMU has none of these, or not enough of them for their drivers.
ABSENT = ("mmc@7e202000", "mmc@7e300000", "usb@7e980000",
          "serial@7e215040", "thermal@7e212000", "i2c@7e205000", "i2c@7e804000", "pwm@7e20c000")

# Nor has it an SPI controller. This is a software one on its pins, under the labels that a
# Raspberry Pi's own device trees have.
SPI0 = """/dts-v1/;
/plugin/;
&{/} {
    spi0: spi {
        compatible = "spi-gpio";
        status = "disabled";
        sck-gpios = <&gpio 11 0>;
        mosi-gpios = <&gpio 10 0>;
        miso-gpios = <&gpio 9 0>;
        cs-gpios = <&gpio 8 1>, <&gpio 7 1>;
        num-chipselects = <2>;
        #address-cells = <1>;
        #size-cells = <0>;
        spidev0: spidev@0 { reg = <0>; compatible = "spidev"; status = "disabled"; };
        spidev1: spidev@1 { reg = <1>; compatible = "spidev"; status = "disabled"; };
    };
};
"""

INIT = """#!/bin/busybox sh
/bin/busybox --install -s /bin
mount -t proc proc /proc
mount -t sysfs sysfs /sys
mount -t devtmpfs devtmpfs /dev
mount -t debugfs debugfs /sys/kernel/debug
for module in /stock/*.ko; do
    [ ! -f "$module" ] || insmod "$module"
done
exec <>/dev/ttyAMA0 >&0 2>&0
stty -echo -onlcr
echo booted
while :; do
    PS1= PS2= setsid -c sh
done
"""


def compile_overlay(source: str, out: Path) -> Path:
    run("dtc", "-q", "-@", "-I", "dts", "-O", "dtb", "-o", out, stdin=source)
    return out


def device_tree(out: Path, overlays: Iterable[str | Path]) -> Path:
    """The Pi 3's device tree with overlays, each source text or a compiled file."""
    shutil.copyfile(kernels.board(), out)
    for node in ABSENT:
        run("fdtput", "-t", "s", out, f"/soc/{node}", "status", "disabled")
    run("fdtput", "-r", out, "/soc/serial@7e201000/bluetooth", "/leds")
    # As the Pi's firmware does. Until the kernel has a seed, every system call is slow.
    run("fdtput", "-t", "u", out, "/chosen", "rng-seed", *map(str, range(16)))
    files = [overlay if isinstance(overlay, Path) else
             compile_overlay(overlay, out.with_suffix(f".{number}.dtbo"))
             for number, overlay in enumerate([SPI0, *overlays])]
    run("fdtoverlay", "-i", out, "-o", out, *files)
    return out


def initramfs(out: Path, kernel: kernels.Kernel, files: Mapping[str, Path]) -> Path:
    """Busybox, and `files`, which maps paths in the guest to files or directories here."""
    root = out.with_suffix(".root")
    for directory in ("bin", "dev", "proc", "stock", "sys", "tmp"):
        (root / directory).mkdir(parents=True)
    shutil.copy(next(kernels.stock_root().glob("**/bin/busybox")), root / "bin")
    (root / "init").write_text(INIT)
    (root / "init").chmod(0o755)

    packed = {path.name: path for path in kernel.modules.rglob("*.ko.xz")} if kernel.modules else {}
    for number, name in enumerate(STOCK_MODULES if packed else ()):
        data = lzma.decompress(packed[f"{name}.ko.xz"].read_bytes())
        (root / f"stock/{number}-{name}.ko").write_bytes(data)

    for name, source in files.items():
        target = root / name.lstrip("/")
        target.parent.mkdir(parents=True, exist_ok=True)
        if source.is_dir():
            shutil.copytree(source, target, dirs_exist_ok=True)
        else:
            shutil.copy(source, target)

    run("cpio", "--quiet", "-o", "-H", "newc", "-R", "0:0", "-F", out, cwd=root,
        stdin="".join(f"{path.relative_to(root)}\n" for path in sorted(root.rglob("*"))))
    return out
