# SPDX-License-Identifier: GPL-2.0-only
"""Press keys on a chip's matrix, and read the events."""

import struct

EV_KEY, EV_MSC = 1, 4


def events(pi, device, chords):
    """Each scan code as "KDn", and each press and release as its code with a sign"""
    pi.sh(f"cat {device} >/tmp/events & sleep 0.2")
    for chord in [*chords, ()]:
        pi.header.keypad.pressed = set(chord)
        pi.sh("sleep 0.07" if chord else "sleep 0.2")
    data = bytes.fromhex(pi.sh("kill $!; wait $! 2>/dev/null; od -An -v -tx1 /tmp/events"))
    return [f"KD{value}" if kind == EV_MSC else f"{'-+'[value]}{code}"
            for kind, code, value in struct.iter_unpack("16xHHi", data) if kind in (EV_KEY, EV_MSC)]
