# SPDX-License-Identifier: GPL-2.0-only
"""The driver's line coverage, over every boot of the tests that has left its counters."""

import base64
import json
import re
import shutil
import sys
import tempfile
from pathlib import Path

from . import host
from .kernels import TARGETS
from .pi import Pi

COUNTERS = host.BUILD / "coverage"
DRIVER = host.TOP / "drivers/auxdisplay/lc758xx"
LEAST_PERCENT = 95


def collect(pi: Pi, module: Path) -> None:
    """Save the counters of a guest that has run `module`, if its kernel keeps any."""
    if not pi.kernel.has("GCOV_KERNEL"):
        return
    COUNTERS.mkdir(exist_ok=True)
    out = Path(tempfile.mkdtemp(dir=COUNTERS))
    dump = pi.sh(f"for f in $(find /sys/kernel/debug/gcov{module.parent} -name '*.gcda'); "
                 "do echo $f; base64 $f; done")
    for path, data in re.findall(r"^/sys/kernel/debug/gcov(\S+\.gcda)\n([^.]*)\n", dump, re.M):
        (out / Path(path).name).write_bytes(base64.b64decode(data))
        shutil.copy(Path(path).with_suffix(".gcno"), out)


def lines() -> dict[Path, dict[int, bool]]:
    """For each of the driver's C files, whether each line with code on it has run."""
    result: dict[Path, dict[int, bool]] = {}
    for counters in COUNTERS.glob("*/*.gcda"):
        report = host.run(f"{TARGETS['arm64'][2]}gcov", "--json-format", "--stdout", counters)
        for file in json.loads(report[report.index("{"):])["files"]:
            source = Path(file["file"])
            for match in DRIVER.rglob(source.name) if source.suffix == ".c" else ():
                ran = result.setdefault(match.relative_to(DRIVER), {})
                for line in file["lines"]:
                    number = line["line_number"]
                    ran[number] = ran.get(number, False) or line["count"] > 0
    return result


def report() -> int:
    files = lines()
    missing = {path.relative_to(DRIVER) for path in DRIVER.rglob("*.c")} - set(files)
    if missing:
        raise host.Failure(f"no counters for {', '.join(map(str, missing))}: run 'make test' first")
    for path, ran in sorted(files.items()):
        missed = " ".join(str(number) for number in sorted(ran) if not ran[number])
        print(f"{str(path):32}{sum(ran.values()):4} of {len(ran):4}  {missed}")
    covered = sum(sum(ran.values()) for ran in files.values())
    total = sum(map(len, files.values()))
    print(f"Line coverage: {covered} of {total}, {100 * covered / total:.1f}%")
    if 100 * covered <= LEAST_PERCENT * total:
        print(f"error: that is not above {LEAST_PERCENT}%", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    host.main(report)
