# SPDX-License-Identifier: GPL-2.0-only
"""What the emulated Pi boots: its device tree and its initramfs."""

import lzma
import re
import shutil
from collections.abc import Iterable, Mapping
from pathlib import Path

from . import debian, kernels
from .host import run

# What the tests use that a stock kernel has as modules, in loading order.
STOCK_MODULES = ("evdev", "spi-bitbang", "spi-gpio", "spi-bcm2835", "fixed", "leds-gpio",
                 "ledtrig-timer", "ledtrig-default-on")
ENCODINGS = ("CP1252", "ISO8859-1", "UTF-16", "UTF-32")
BOARDS = {"arm64": "bcm2837-rpi-3-b", "armhf": "bcm2836-rpi-2-b"}

# QEMU has none of these, or not enough of them for their drivers.
ABSENT = ("mmc@7e300000", "usb@7e980000", "serial@7e215040", "thermal@7e212000", "i2c@7e205000",
          "i2c@7e804000", "pwm@7e20c000")
SD_HOST = "mmc@7e202000"

# SPI0 as a Raspberry Pi's own device trees have it. Debian's spidev wants another compatible.
SPI0 = """/dts-v1/;
/plugin/;
&gpio {
    spi0_pins: spi0-pins { brcm,pins = <9 10 11>; brcm,function = <4>; };
    spi0_cs_pins: spi0-cs-pins { brcm,pins = <8 7>; brcm,function = <1>; };
};
&{/soc} { spi0: spi@7e204000 {
    pinctrl-names = "default";
    pinctrl-0 = <&spi0_pins &spi0_cs_pins>;
    cs-gpios = <&gpio 8 1>, <&gpio 7 1>;
    #address-cells = <1>;
    #size-cells = <0>;
    spidev0: spidev@0 { reg = <0>; compatible = "rohm,dh2228fv"; spi-max-frequency = <500000>; };
    spidev1: spidev@1 { reg = <1>; compatible = "rohm,dh2228fv"; spi-max-frequency = <500000>; };
}; };
"""
# dtparam=spi=on
SPI_ON = '/dts-v1/; /plugin/; &spi0 { status = "okay"; };'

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


def device_tree(out: Path, overlays: Iterable[str | Path], target: str = "arm64",
                debians: bool = False) -> Path:
    """The Pi's device tree with overlays, each source text or a compiled file.

    For a real Debian it has an SD card, and nothing of Raspberry Pi OS's.
    """
    shutil.copyfile(kernels.board(BOARDS[target], target), out)
    for node in ABSENT if debians else (SD_HOST, *ABSENT):
        run("fdtput", "-t", "s", out, f"/soc/{node}", "status", "disabled")
    run("fdtput", "-r", out, "/leds", *["/soc/serial@7e201000/bluetooth"] * (target == "arm64"))
    # Debian's tree of the Pi 2 claims most of the header for good, as the Pi's own does not.
    if target == "armhf":
        run("fdtput", "-d", out, "/soc/gpio@7e200000", "pinctrl-0", "pinctrl-names")
    # As the Pi's firmware does. Until the kernel has a seed, every system call is slow.
    run("fdtput", "-t", "u", out, "/chosen", "rng-seed", *map(str, range(16)))
    files = [overlay if isinstance(overlay, Path) else
             compile_overlay(overlay, out.with_suffix(f".{number}.dtbo"))
             for number, overlay in enumerate([*[SPI0] * (not debians), *overlays])]
    run("fdtoverlay", "-i", out, "-o", out, *files)
    return out


def libraries() -> dict[str, Path]:
    """What the lc758xx command loads, by its path in the guest."""
    root, folder = debian.libraries(), "lib/aarch64-linux-gnu"
    files = {f"/{folder}/{path.name}": path for path in root.glob(f"**/{folder}/*.so.*")
             if re.search(r"\.so\.\d+$", path.name)}
    files |= {f"/{path.relative_to(root)}": path for path in root.glob("**/gconv/gconv-modules")}
    files |= {f"/{path.relative_to(root)}": path for name in ENCODINGS
              for path in root.glob(f"**/gconv/{name}.so")}
    return files | {"/lib/ld-linux-aarch64.so.1": files[f"/{folder}/ld-linux-aarch64.so.1"]}


def unpack_modules(kernel: kernels.Kernel, names: Iterable[str], into: Path) -> None:
    """As files that sort in the order of `names`. One that is built in has no file."""
    into.mkdir()
    packed = {path.name: path for path in kernel.modules.rglob("*.ko.xz")} if kernel.modules else {}
    for number, name in enumerate(names):
        if path := packed.get(f"{name}.ko.xz"):
            (into / f"{number:02}-{name}.ko").write_bytes(lzma.decompress(path.read_bytes()))


def initramfs(out: Path, kernel: kernels.Kernel, files: Mapping[str, Path]) -> Path:
    """Busybox, and `files`, which maps paths in the guest to files or directories here."""
    root = out.with_suffix(".root")
    for directory in ("bin", "dev", "proc", "sys", "tmp"):
        (root / directory).mkdir(parents=True)
    shutil.copy(debian.busybox(kernel.target), root / "bin")
    (root / "init").write_text(INIT)
    (root / "init").chmod(0o755)
    unpack_modules(kernel, STOCK_MODULES, root / "stock")

    for name, source in {**(libraries() if "/bin/lc758xx" in files else {}), **files}.items():
        target = root / name.lstrip("/")
        target.parent.mkdir(parents=True, exist_ok=True)
        if source.is_dir():
            shutil.copytree(source, target, dirs_exist_ok=True)
        else:
            shutil.copy(source, target)

    run("cpio", "--quiet", "-o", "-H", "newc", "-R", "0:0", "-F", out, cwd=root,
        stdin="".join(f"{path.relative_to(root)}\n" for path in sorted(root.rglob("*"))))
    return out
