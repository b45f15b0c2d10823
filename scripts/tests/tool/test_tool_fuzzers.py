# SPDX-License-Identifier: GPL-2.0-only
"""The fuzzers build, and get through their seeds. `make -C tools fuzz` is what searches."""

import re

import pytest

from emu import host

pytestmark = pytest.mark.full

FUZZERS = sorted(host.TOP.glob("tools/fuzz/*.c"))
INPUTS = 200


@pytest.mark.parametrize("source", FUZZERS, ids=lambda source: source.stem)
def test_seeds_and_a_few_inputs_more(source, tmp_path):
    out = host.BUILD / "tools"
    fuzzer = out / "fuzz" / source.stem
    with host.locked(fuzzer.parent):
        host.run("make", host.JOBS, "-C", host.TOP / "tools", f"O={out}", fuzzer)
    seeds = list(source.parent.glob(f"{source.stem}-seeds/*"))
    # What it learns goes into the first directory.
    report = host.run(fuzzer, f"-runs={INPUTS}", "-seed=1", "-close_fd_mask=3", ".",
                      *{seed.parent for seed in seeds}, cwd=tmp_path)
    assert f"Done {INPUTS} runs" in report
    assert not seeds or f"seed corpus: files: {len(seeds)} " in report
    # The edges of our code that it has reached
    assert int(re.findall(r" cov: (\d+) ", report)[-1]) > 100
