# SPDX-License-Identifier: GPL-2.0-only
"""How long a hostile text can keep interrupts off."""

import random

from . import kernels, modules
from .pi import Pi

LONGEST = "/sys/module/latency/parameters/longest_ns"
# No width, a mark, long spellings, shapes built from marks, no shape, bad UTF-8, and plain ones
PIECES = [b"\xad", b"\xe2\x80", *(piece.encode() for piece in "\u200b\u0301‰Щ½…ǻ█\ue001🎧\n\t.: W")]
SETTINGS = {"align": ("left", "right", "center", "marks"), "smooth_scroll": ("0", "1"),
            "scroll_mode": ("loop", "pause", "once"), "scroll_direction": ("forward", "reverse"),
            "duty": ("8", "9", "10")}


def mutate(rng: random.Random, text: bytes) -> bytes:
    at = rng.randint(0, len(text))
    return (text[:at] + rng.choice(PIECES) * rng.choice((1, 3, 40, 1000)))[:1021] + text[at:][-3:]


def search(tries: int) -> tuple[float, float]:
    """The longest time in µs with the display at rest, and with any text that was tried.

    Each text is the worst so far, or the one before, with a run of something put in.
    """
    rng, kernel = random.Random(0), kernels.stock()
    files = {"/latency.ko": modules.kbuild(kernel, modules.GUEST / "kernel/latency.c")}
    with Pi(kernel, [modules.overlays()["lc75878"]], [modules.program("put")], files, 0) as pi:
        def measure(text: bytes, settings: dict[str, str]) -> int:
            writes = "".join(f"echo {value} >{file}; " for file, value in settings.items())
            return int(pi.sh(f"insmod /latency.ko; {writes}put text {text.hex()} >/dev/null; "
                             f"usleep 20000; cat {LONGEST}; rmmod latency; echo >text"))

        pi.batch()
        pi.sh("insmod /lc758xx.ko; cd /sys/class/lc758xx/lcd0; echo >text; echo 1 >scroll_step_ms")
        rest = measure(b"\n", {})
        text = "‰‰".encode() + b"\xad" * 1015 + b"\nb"
        worst = measure(text, {"align": "center"}), text
        for _ in range(tries):
            text = mutate(rng, rng.choice((text, worst[1])))
            settings = {file: rng.choice(values) for file, values in SETTINGS.items()}
            worst = max(worst, (measure(text, settings), text))
    return rest / 1000, worst[0] / 1000
