# SPDX-License-Identifier: GPL-2.0-only
"""Run every linter over all the code that it is for, tests too."""

import re
import shutil
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from . import host, kernels, kunit, modules
from .host import TOP, Failure, run


def files(*patterns: str) -> list[Path]:
    found = sorted(path for pattern in patterns for path in TOP.glob(pattern) if path.is_file())
    if not found:
        raise Failure(f"nothing matches {' '.join(patterns)}")
    return found


def committed_tree(tree: Path) -> None:
    """checkpatch reads the licences from git."""
    run("cp", "-al", f"{kernels.newest_source()}/.", tree)
    run("git", "init", "-q", cwd=tree)
    run("git", "add", "-f", "LICENSES", cwd=tree)
    run("git", "-c", "user.name=lint", "-c", "user.email=lint", "commit", "-qm", "Licences",
        cwd=tree)


def checkpatch(top: Path, paths: Iterable[Path], *options: str) -> None:
    tree = host.cached("checkpatch", committed_tree)
    for schema in files("dt-bindings/*.yaml"):
        shutil.copy(schema, tree / "Documentation/devicetree/bindings/auxdisplay")
    report = run(tree / "scripts/checkpatch.pl", f"--root={tree}", "--strict", "--terse",
                 "--no-summary", *options, "--file", *(path.relative_to(top) for path in paths),
                 cwd=top)
    if report:
        raise Failure(report)


def kernel_style() -> None:
    compat = files("drivers/**/compat.h")
    checkpatch(TOP, [path for path in files("drivers/**/*", "kunit/*", "scripts/guest/kernel/*")
                     if path not in compat])
    checkpatch(TOP, compat, "--ignore=LINUX_VERSION_CODE,ALLOC_WITH_SIZEOF")


def sparse() -> None:
    """With W=1, on both linedisps. sparse cannot follow guard(), so locks are left to lockdep."""
    check = ["C=2", "CF=-Wsparse-error -Wno-context"]
    reports = [modules.make("module", *check, *modules.flags(kernels.stock(), whose))
               for whose in ("kernel", "standin")]
    with host.locked(host.CACHE / "kunit"):
        reports.append(kunit.make(*check, f"{kunit.DRIVER}/tests/")[1])
    for report in reports:
        if re.search(r"\b(error|warning)\b", report) or "CHECK" not in report:
            raise Failure(report)


def user_c() -> None:
    modules.make("-C", "tools", "lint")
    run("clang-tidy", "--quiet", *files("scripts/guest/*.c"), "--", "-Wall", "-Wextra", "-Werror")


def shell() -> None:
    scripts = [path for path in files("scripts/*", "udev/*", "debian/*", ".ci/*")
               if re.match(rb"#!/bin/(ba)?sh", path.read_bytes())]
    run("shellcheck", *scripts, *files("tools/*.bash"))


def flake8() -> None:
    run("/usr/bin/python3", "-m", "flake8", "scripts", cwd=TOP)


def mypy() -> None:
    run("/usr/bin/python3", "-m", "mypy", "scripts/emu", cwd=TOP)


LINTERS: dict[str, Callable[[], None]] = {
    "checkpatch --strict": kernel_style,
    "sparse and W=1": sparse,
    "-Wall -Wextra and clang-tidy": user_c,
    "shellcheck": shell,
    "flake8": flake8,
    "mypy": mypy,
}


def lint() -> int:
    failed = 0
    with ThreadPoolExecutor(2) as pool:
        for name, job in [(name, pool.submit(linter)) for name, linter in LINTERS.items()]:
            try:
                job.result()
                host.say(f"{name}: passed")
            except Failure as failure:
                print(f"{name}: {failure}", flush=True)
                failed += 1
    print(f"lint: {len(LINTERS) - failed} passed, {failed} failed")
    return min(failed, 1)


if __name__ == "__main__":
    host.main(lint)
