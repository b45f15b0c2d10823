# SPDX-License-Identifier: GPL-2.0-only
"""Usage: prepare test|full. Fetch and build what those tests need, side by side and in sight."""

import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

from . import debian, host, kernels, kunit, modules, programs, system


def stock_modules() -> None:
    for whose in "", "kernel":
        modules.module(kernels.stock(), whose)


def newest_modules() -> None:
    for whose in "", "standin":
        modules.module(kernels.newest(), whose)


JOBS: dict[str, list[Callable[[], object]]] = {
    "test": [kunit.build, stock_modules, debian.qemu, modules.overlays, modules.command,
             lambda: programs.root(quick=True)],
    "full": [newest_modules, system.card, lambda: debian.minimal(debian.OWN),
             lambda: debian.minimal(debian.CURRENT), programs.root],
}


def prepare() -> int:
    with ThreadPoolExecutor(len(JOBS["test"])) as pool:
        for job in [pool.submit(job) for job in JOBS[sys.argv[1]]]:
            job.result()
    return 0


if __name__ == "__main__":
    host.main(prepare)
