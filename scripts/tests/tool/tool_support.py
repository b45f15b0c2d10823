# SPDX-License-Identifier: GPL-2.0-only
"""Builds of the command, and a directory that looks to it like a machine with a display."""

import functools
import os
import re
import signal
import subprocess

import libfdt
import pytest

from emu import host

SANITIZE = "-O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all"
BUILDS = {
    "plain": [],
    "sanitized": [f"CFLAGS={SANITIZE}"],
}
OK, FAILED, USAGE, BAD_INPUT, BREACH, UNFINISHED = range(6)
# A sanitizer's report must not pass for one of those.
ENV = host.ENV | {"ASAN_OPTIONS": "exitcode=99", "UBSAN_OPTIONS": "exitcode=99",
                  "LC_ALL": "C.UTF-8", "COLUMNS": "", "LINES": "", "MPC_FORMAT": ""}
# No test reaches this machine's own players.
ENV |= {"MPD_HOST": "/dev/null", "DBUS_SESSION_BUS_ADDRESS": "unix:path=/dev/null",
        "DBUS_SYSTEM_BUS_ADDRESS": "unix:path=/dev/null"}
# Under nohup the command would inherit an ignored SIGHUP. A handler is not inherited.
if signal.getsignal(signal.SIGHUP) == signal.SIG_IGN:
    signal.signal(signal.SIGHUP, lambda *_: None)
VERSION, = re.findall(r'PACKAGE_VERSION="(.+)"', (host.TOP / "dkms.conf").read_text())
WIRING = "ce-gpios = <&gpio 25 0>; cl-gpios = <&gpio 11 0>; di-gpios = <&gpio 10 0>;"


@functools.cache
def program(build="sanitized"):
    out = host.BUILD / f"tools-{build}"
    with host.locked(out):
        host.run("make", host.JOBS, "-C", host.TOP / "tools", f"O={out}", *BUILDS[build])
    return out / "lc758xx"


def seeds(quick, count):
    """Runs a test with each of so many seeds. All but the first few are left to the full run."""
    return pytest.mark.parametrize("seed", [
        pytest.param(n, marks=[] if n < quick else pytest.mark.full) for n in range(count)])


def run(*arguments, status=OK, stdin="", cwd=None):
    """Returns all that the command printed. `status` may be a tuple of those allowed."""
    done = subprocess.run([program(), *map(str, arguments)], input=stdin, cwd=cwd, env=ENV,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=60,
                          encoding="utf-8", errors="surrogateescape")
    assert done.returncode in (status if isinstance(status, tuple) else [status]), done.stdout
    return done.stdout


def start(*arguments, cwd=None):
    return subprocess.Popen([program(), *map(str, arguments)], cwd=cwd, env=ENV, bufsize=0,
                            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)


def read_until(process, *ends):
    """What a process prints up to one of the ends, or until it exits."""
    seen = b""
    while not seen.endswith(tuple(end.encode() for end in ends)):
        if not (more := os.read(process.stdout.fileno(), 1 << 16)):
            break
        seen += more
    return seen.decode()


def unpack(blob, into):
    """Writes a flattened device tree out as sysfs has it."""
    def write(node, directory):
        directory.mkdir(parents=True, exist_ok=True)
        at = tree.first_property_offset(node, libfdt.QUIET_NOTFOUND)
        while at >= 0:
            value = tree.get_property_by_offset(at)
            (directory / value.name).write_bytes(value)
            at = tree.next_property_offset(at, libfdt.QUIET_NOTFOUND)
        at = tree.first_subnode(node, libfdt.QUIET_NOTFOUND)
        while at >= 0:
            write(at, directory / tree.get_name(at))
            at = tree.next_subnode(at, libfdt.QUIET_NOTFOUND)

    tree = libfdt.FdtRo(blob)
    write(0, into)


def unpack_source(source, into, *options):
    """Compiles device tree source, and writes it out as sysfs would. dtc must not warn."""
    blob = into.with_suffix(".dtb")
    into.mkdir(parents=True)
    assert host.run("dtc", "-@", *options, "-o", blob, stdin=source) == ""
    unpack(blob.read_bytes(), into)
    return into


class Machine:
    """The files of /sys that the command reads, as plain files under a directory."""

    def __init__(self, root, nodes):
        self.root = root
        self.tree = unpack_source(f"""/dts-v1/; / {{
            gpio: rp1_gpio: gpio {{ gpio-controller; #gpio-cells = <2>; }}; {nodes} }};""",
                                  root / "sys/firmware/devicetree/base", "-q")

    def put(self, path, text):
        (self.root / path).parent.mkdir(parents=True, exist_ok=True)
        (self.root / path).write_text(text)

    def link(self, directory, node):
        (self.root / directory).mkdir(parents=True)
        (self.root / directory / "of_node").symlink_to(self.tree / node)

    def bind(self, name, node, **files):
        self.link(f"sys/class/lc758xx/{name}/device", node)
        for file, value in ({"segments": "", "blank": 0, "power_save": 0} | files).items():
            self.put(f"sys/class/lc758xx/{name}/{file}", f"{value}\n")
        return self.root / "sys/class/lc758xx" / name


def display(root, chip, duty, more="", **files):
    """The directory of a machine's one display, which is wired to GPIO."""
    machine = Machine(root, f'lcd {{ compatible = "onnn,{chip}"; {WIRING} {more} }};')
    return machine.bind("lcd0", "lcd", duty=f"1/{duty}", **files)
