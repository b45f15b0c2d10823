# SPDX-License-Identifier: GPL-2.0-only
"""A Raspberry Pi in QEMU: a shell on its serial port, and a logic analyser on its pins."""

import codecs
import contextlib
import fcntl
import os
import re
import select
import signal
import socket
import subprocess
import tempfile
import time
from collections.abc import Iterable, Mapping
from pathlib import Path

from . import debian, image, modules
from .host import Failure, say
from .kernels import Kernel
from .pins import Header

TIMEOUT = 300
PIPE_SIZE = 1 << 20
CRASH = re.compile(r"Kernel panic|---\[ end trace")
# What the kernel says of any module that is not its own
TAINT = re.compile(r"taints kernel|tainting kernel")
# Nearly half of a stock kernel's boot, and nothing that the driver uses
NOT_STARTED = ("bpf_tcp_ca_kfunc_init,bpf_dummy_struct_ops_init,load_system_certificate_list,"
               "jent_mod_init,kvm_arm_init,init_blk_tracer")


class Pi:
    """Boots on entering a `with`. The module is /lc758xx.ko, and is not loaded.

    `files` adds to the guest's files, or replaces the module. The guest's clock counts
    instructions, so that a busy host changes nothing in it. With `icount` each takes
    2 ** icount ns, and the time in which the guest is idle is skipped.
    """

    def __init__(self, kernel: Kernel, overlays: Iterable[str | Path] = (),
                 programs: Iterable[Path] = (), files: Mapping[str, Path] | None = None,
                 icount: int | None = None, append: str = "", cpus: int = 1,
                 card: Path | None = None) -> None:
        self.kernel = kernel
        self.header = Header()
        self.attach = self.header.attach
        self.output = ""
        self._overlays = overlays
        self._files = {f"/bin/{program.name}": program for program in programs} | dict(files or {})
        self._icount = icount
        self._append = append
        self._cpus = cpus
        self._card = card
        self._decoder = codecs.getincrementaldecoder("utf-8")("replace")
        self._undo = contextlib.ExitStack()

    def __enter__(self) -> "Pi":
        with self._undo:
            self._start(Path(self._undo.enter_context(tempfile.TemporaryDirectory())))
            self.log_in()
            self.sh("dmesg -c >/tmp/boot.log")
            self._undo = self._undo.pop_all()
        return self

    def __exit__(self, *_: object) -> None:
        self._undo.close()

    def log_in(self) -> None:
        self.expect(r"booted\n")

    def _start(self, work: Path) -> None:
        if "/lc758xx.ko" not in self._files:
            self._files["/lc758xx.ko"] = modules.module(self.kernel)
        self.dtb = image.device_tree(work / "pi.dtb", self._overlays, self.kernel.target,
                                     debians=bool(self._card))
        os.mkfifo(work / "trace")
        self._trace = os.open(work / "trace", os.O_RDWR | os.O_NONBLOCK)
        self._undo.callback(os.close, self._trace)
        fcntl.fcntl(self._trace, fcntl.F_SETPIPE_SZ, PIPE_SIZE)
        self._wire, theirs = (self._undo.enter_context(end) for end in socket.socketpair())

        program, model = ("aarch64", 3) if self.kernel.target == "arm64" else ("arm", 2)
        say(f"Booting the {self.kernel.name} kernel on an emulated Raspberry Pi {model}")
        qemu = self._undo.enter_context(subprocess.Popen([
            debian.qemu() / f"qemu-system-{program}", "-M", f"raspi{model}b",
            "-global", f"bcm283x.enabled-cpus={self._cpus}",
            "-icount", "shift=2" if self._icount is None else f"shift={self._icount},sleep=off",
            "-kernel", self.kernel.image, "-dtb", self.dtb,
            "-initrd", image.initramfs(work / "initrd", self.kernel, self._files),
            *["-drive", f"if=sd,format=raw,snapshot=on,file={self._card}"] * bool(self._card),
            "-append", f"console=ttyAMA0 loglevel=2 log_buf_len=4M nr_cpus={self._cpus} "
                       f"cryptomgr.notests initcall_blacklist={NOT_STARTED} {self._append}",
            "-display", "none", "-monitor", "none", "-serial", "stdio",
            "-chardev", f"socket,id=wire,fd={theirs.fileno()}", "-serial", "chardev:wire",
            "-trace", "memory_region_ops_write", "-D", work / "trace",
        ], stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
            pass_fds=[theirs.fileno()]))
        self._undo.callback(qemu.kill)
        self._qemu = qemu
        assert qemu.stdin and qemu.stdout
        self._keyboard, self._console = qemu.stdin.fileno(), qemu.stdout.fileno()

    def freeze(self, frozen: bool) -> None:
        """With `icount` an idle guest races through time, and takes a whole core to do so."""
        self._qemu.send_signal(signal.SIGSTOP if frozen else signal.SIGCONT)

    def pump(self, seconds: float, *others: int) -> list[int]:
        """Take in what the guest does within `seconds`. Returns which of `others` can be read."""
        ready = select.select([self._console, self._trace, self._wire.fileno(), *others], [], [],
                              seconds)[0]
        data = os.read(self._console, PIPE_SIZE) if self._console in ready else None
        self.output += self._decoder.decode(data or b"")
        # After the console, so that the pins are never behind what has been printed.
        with contextlib.suppress(BlockingIOError):
            self.header.feed(os.read(self._trace, PIPE_SIZE))
        if data == b"":
            raise Failure(f"QEMU has ended:\n{self.output[-6000:]}")
        if self._wire.fileno() in ready:
            self._wire.send(self.header.answer(self._wire.recv(1)))
        elif self._console not in ready and self._trace in ready and not self.header.keypad:
            # Reading a line at a time would cost QEMU a wake-up for each.
            time.sleep(0.002)
        return [fd for fd in others if fd in ready]

    def send(self, text: str | bytes) -> None:
        data = text.encode() if isinstance(text, str) else text
        while data:
            if select.select([], [self._keyboard], [], 0)[1]:
                data = data[os.write(self._keyboard, data[:select.PIPE_BUF]):]
            else:
                self.pump(0.01)

    def expect(self, pattern: str, timeout: float = TIMEOUT) -> re.Match[str]:
        """Wait for the guest to print `pattern`, and consume its output up to there."""
        deadline = time.monotonic() + timeout
        while not (match := re.search(pattern, self.output)):
            if time.monotonic() > deadline or CRASH.search(self.output):
                raise Failure(f"the guest did not print {pattern!r}:\n{self.output[-6000:]}")
            self.pump(0.1)
        self.output = self.output[match.end():]
        return match

    def call(self, command: str, timeout: float = TIMEOUT) -> tuple[int, str]:
        """Run a command in the guest's shell. Returns its status and all that it printed."""
        self.send(f"{{ {command}\n}}; printf '\\036%d\\036' $?\n")
        end = self.expect("\x1e(\\d+)\x1e", timeout)
        return int(end[1]), end.string[:end.start()]

    def sh(self, command: str, timeout: float = TIMEOUT) -> str:
        """The same, for a command that must succeed."""
        status, output = self.call(command, timeout)
        if status:
            log = self.call("dmesg | tail -n 40")[1]
            raise Failure(f"'{command}' ended with {status}:\n{output}\n{log}")
        return output

    def batch(self) -> None:
        """Give up the terminal's line discipline, and with it the limit on a command's length."""
        self.send("stty -icanon -isig -ixon; echo batch; dd bs=4096 | sh\n")
        self.expect("batch\n")

    def warnings(self) -> list[str]:
        """What the kernel has logged since the last call, of warnings and worse."""
        lines = re.findall(r"^<[0-4]>(?:\[.*?\] )?(.*)", self.sh("dmesg -r -c -s 4000000"), re.M)
        return [line for line in lines if not TAINT.search(line)]
