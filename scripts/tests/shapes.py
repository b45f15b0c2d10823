# SPDX-License-Identifier: GPL-2.0-only
"""The displays that several test modules use, and what text should look like on them."""

import pytest

from rig import Display

# For tests of what no bus, or no kernel, can change
ONE_BUS = pytest.mark.parametrize("bus", ["gpio"])
ONE_KERNEL = pytest.mark.parametrize("system", ["stock"], indirect=True)

STANDARD = {
    "lc75808": Display("lc75808", "matrix", together=True),
    "lc75810": Display("lc75810", together=True),
    "lc75823": Display("lc75823", "car-radio", together=True),
    "lc75824": Display("lc75824", "digits", "ngpios = <12>;", together=True),
    "lc75826": Display("lc75826", "digits", "ngpios = <8>;", together=True),
    "lc75844": Display("lc75844", "digits", "ngpios = <4>;", together=True),
    "lc75847": Display("lc75847", "digits", "ngpios = <8>;", together=True),
    "lc75848": Display("lc75848", "matrix", together=True),
    "lc75853": Display("lc75853", "digits", "ngpios = <2>;"),
    "lc75854": Display("lc75854", "digits", "ngpios = <3>; onnn,key-rows = <4>;",
                       together=True),
    "lc75874": Display("lc75874", "digits", "ngpios = <7>;"),
    "lc75878": Display("lc75878", "matrix", together=True),
    "lc75883": Display("lc75883", "digits", "ngpios = <4>; onnn,key-rows = <5>;",
                       together=True),
}
TUBES = {
    "lc75710": Display("lc75710", more="""onnn,digits = <10>;
                       leds { led-0 { function = "st"; segments = <10>; }; };"""),
    "lc75711": Display("lc75711", more="onnn,digits = <12>; onnn,grid1-left;", inh=False),
    "lc75712": Display("lc75712", more="vdd-supply = <&vdd>; vlcd-supply = <&vlcd>;"),
}

# At each duty, the last D number that is a segment on those displays; and the first.
LAST = {
    "lc75808": {8: 480},
    "lc75810": {8: 80, 9: 79, 10: 78},
    "lc75823": {3: 156},
    "lc75824": {4: 204},
    "lc75826": {4: 208},
    "lc75844": {4: 88},
    "lc75847": {4: 420, 3: 318},
    "lc75848": {8: 760, 9: 846, 10: 930},
    "lc75853": {3: 120},
    "lc75854": {4: 164},
    "lc75874": {4: 264},
    "lc75878": {8: 600, 9: 666, 10: 730},
    "lc75883": {3: 168},
}
PORT_PINS = {"lc75824": 12, "lc75826": 8, "lc75844": 4, "lc75847": 8, "lc75853": 2, "lc75854": 3,
             "lc75874": 7, "lc75883": 4}

SEVEN = {" ": "", "0": "abcdef", "1": "bc", "2": "abdeg", "3": "abcdg", "4": "bcfg", "5": "acdfg",
         "6": "acdefg", "7": "abc", "8": "abcdefg", "9": "abcdfg", "-": "g", "°": "abfg",
         "C": "adef", "E": "adefg", "L": "def", "i": "c", "n": "ceg", "u": "cde", "x": "bcefg",
         "A": "abcefg", "I": "bc", "O": "abcdef", "b": "cdefg", "d": "bcdeg", "r": "eg"}

# Rows from the top, 0x10 leftmost
FONT = {
    " ": (),
    "H": (0x11, 0x11, 0x11, 0x1f, 0x11, 0x11, 0x11),
    "L": (0x10, 0x10, 0x10, 0x10, 0x10, 0x10, 0x1f),
    "T": (0x1f, 0x04, 0x04, 0x04, 0x04, 0x04, 0x04),
    "é": (0x02, 0x04, 0x0e, 0x11, 0x1f, 0x10, 0x0f),
    "Ж": (0x15, 0x15, 0x15, 0x0e, 0x15, 0x15, 0x15),
    "Δ": (0x04, 0x04, 0x0a, 0x0a, 0x11, 0x11, 0x1f),
    "ż": (0x04, 0x00, 0x1f, 0x02, 0x04, 0x08, 0x1f),
    "'": (0x04, 0x04),
    "°": (0x0c, 0x12, 0x12, 0x0c),
    "~": (0x00, 0x00, 0x08, 0x15, 0x02),
    "\\": (0x10, 0x08, 0x08, 0x04, 0x02, 0x02, 0x01),
}


def digits(text, skipped=16):
    """The D numbers of a text on glass-digits.dtsi."""
    return {skipped + 8 * n + "abcdefg".index(stroke) + 1
            for n, character in enumerate(text[:8]) for stroke in SEVEN[character]}


def strip(shapes, left=0, top=0):
    """The (x, y) of the dots of shapes in a row, 6 dots apart."""
    return {(left + 6 * n + x, top + y) for n, rows in enumerate(shapes)
            for y, row in enumerate(rows) for x in range(5) if row & 0x10 >> x}


def matrix(text, columns=95, rows=8, left=0, top=0):
    """The (S, COM) of a text on glass-matrix.dtsi."""
    return {(x + 1, y + 1) for x, y in strip([FONT[c] for c in text], left, top)
            if 0 <= x < columns and 0 <= y < rows}


def in_order(pictures, film):
    """Whether the film has these pictures in this order, and ends on the last."""
    rest = iter(film)
    return all(picture in rest for picture in pictures) and film[-1] == pictures[-1]


def numbers(text):
    """The set that a list such as 1-8,37 stands for."""
    runs = [[int(n) for n in run.split("-")] for run in text.strip().split(",")
            if run not in ("", "none")]
    return {n for run in runs for n in range(run[0], run[-1] + 1)}
