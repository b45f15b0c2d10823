# SPDX-License-Identifier: GPL-2.0-only
"""Pieces of glass, and a user who answers `lc758xx map` from what is dark on one."""

import random
import re
from dataclasses import dataclass

STROKES = {
    7: "a b c d e f g".split(),
    14: "a b c d e f g1 g2 h i j k l m".split(),
    16: "a1 a2 b c d1 d2 e f g1 g2 h i j k l m".split(),
}
# A row and column of the command's picture of a digit that only this stroke fills
PROBES = {"a1": (0, 1), "a2": (0, 3), "f": (1, 0), "h": (1, 1), "i": (1, 2), "j": (1, 3),
          "b": (1, 4), ":": (1, 5), "g1": (2, 1), "g2": (2, 3), "e": (3, 0), "k": (3, 1),
          "l": (3, 2), "m": (3, 3), "c": (3, 4), "d1": (4, 1), "d2": (4, 3), "p": (4, 5)}
# The duty and the last D number
CHIPS = {"lc75823": (3, 156), "lc75844": (4, 88), "lc75847": (4, 420), "lc75848": (8, 760),
         "lc75853": (3, 120), "lc75854": (4, 156)}
ALL_CHIPS = CHIPS | {"lc75808": (8, 480), "lc75824": (4, 204), "lc75826": (4, 208),
                     "lc75883": (3, 165)}


@dataclass(frozen=True)
class Dot:
    line: int
    x: int
    y: int

    def __str__(self):
        return f"{self.line}/@{self.x},{self.y}"


@dataclass(frozen=True)
class Step:
    name: str
    step: int

    def __str__(self):
        return f"+{self.name} {self.step}"


def halves(stroke):
    return [f"{stroke}1", f"{stroke}2"] if stroke in ("a", "d", "g") else [stroke]


class Panel:
    """What each D number darkens: strokes as (line, digit, name), icons by name, a Dot or a Step.

    All count from 1.
    """

    def __init__(self, chip):
        self.chip, (self.duty, self.last) = chip, ALL_CHIPS[chip]
        self.wires = {}

    def digit(self, line, digit, segments, point=0, colon=0):
        for stroke, number in zip([*STROKES[len(segments)], "p", ":"], [*segments, point, colon]):
            if number:
                self.wires.setdefault(number, set()).update(
                    (line, digit, half) for half in halves(stroke))

    def pieces(self, line, digit, pairs, centre):
        for first, second in zip(pairs[::2], pairs[1::2]):
            self.wires[second] = self.wires[first]
        self.wires |= {number: {(line, digit, "o")} for number in centre}

    def icons(self, icons):
        for name, segments in icons.items():
            for number in segments:
                self.wires.setdefault(number, set()).add(name)

    def bar(self, name, segments):
        self.wires |= {number: {Step(name, n + 1)} for n, number in enumerate(segments)}

    def matrix(self, line, rows):
        self.wires |= {number: {Dot(line, x + 1, y + 1)}
                       for y, row in enumerate(rows) for x, number in enumerate(row) if number}

    def grid(self, line, pins, coms):
        self.matrix(line, [[self.number(pin, com) for pin in pins] for com in coms])

    def number(self, pin, com):
        return 3 * pin + 1 - com if self.chip == "lc75823" else (pin - 1) * self.duty + com

    def shifted(self, by):
        """The same glass on other D numbers. Those that pass the last come round to the first."""
        other = Panel(self.chip)
        other.last = self.last
        other.wires = {(number + by - 1) % self.last + 1: things
                       for number, things in self.wires.items()}
        return other

    def dark(self, numbers):
        return {thing for number in numbers for thing in self.wires.get(number, ())}

    def seen(self, chip):
        """What is dark when the glass is on a chip model's pins."""
        return self.dark(self.number(pin, com) for pin, com in chip.dots)


def car_radio():
    """Mapped by the authors of lucas458/SC75823, onetransistor/arduino-libraries and
    kbiva/stm32f103_projects."""
    panel = Panel("lc75823")
    for k in range(8):
        panel.digit(1, k + 1, [15 * k + n for n in (8, 14, 15, 7, 3, 2, 6, 12, 5, 9, 11, 4, 9, 10)],
                    point=88 if k == 5 else 0)
    panel.digit(2, 1, [16, 31, 61, 103, 106, 118, 46])
    panel.icons({"ST": [1], "AF": [28], "TA": [43], "TP": [58], "LOC": [155]})
    return panel


def toyota():
    """The 86120-08010 faceplate, mapped by Roger Cheng."""
    panel = Panel("lc75853")
    panel.digit(1, 1, [84, 78, 74, 76, 79, 81, 77, 77, 0, 80, 0, 0, 80, 0])
    panel.digit(1, 2, [72, 69, 65, 67, 73, 75, 71, 71, 0, 0, 0, 70, 0, 68])
    panel.digit(1, 3, [63, 60, 58, 61, 64, 66, 62], colon=56)
    panel.digit(1, 4, [48, 51, 47, 49, 55, 57, 53, 53, 54, 0, 54, 52, 0, 50])
    panel.digit(1, 5, [39, 42, 40, 43, 46, 45, 44, 44, 0, 41, 0, 0, 41, 0], point=37)
    panel.digit(1, 6, [36, 33, 29, 31, 34, 35, 32])
    panel.digit(1, 7, [27, 23, 22, 25, 28, 30, 26])
    panel.digit(2, 1, [0, 92, 91, 0, 0, 0, 0])
    panel.digit(2, 2, [90, 87, 86, 85, 88, 93, 89])
    panel.icons({"AM": [103], "FM": [104], "1": [101, 102], "2": [105], "DISC": [96],
                 "DISC IN": [100], "CD": [97], "MD": [94], "CH": [95], "TRACK": [83], "Dolby": [82],
                 "ST": [21], "SKIP": [20], "MTL": [19], "RAND": [15], "RPT": [14], "SCAN": [13],
                 "D RAND": [18], "D RPT": [17], "D SCAN": [16], "dash": [59], "tick": [38]})
    return panel


def add_line(panel, rng, line, free):
    """Digits at a stride, of which some are wired otherwise. Takes their numbers from `free`."""
    kind, disorder = rng.choice([7, 7, 14, 16]), rng.choice([0, 0, 0.3, 1])
    stride = kind + rng.randrange(4)
    order = rng.sample(range(stride), stride)
    count = min(rng.randint(2, 9), len(free) // (stride + 1))
    for digit in rng.choice([range(1, count + 1), range(count, 0, -1)]):
        own = [free[n] for n in order]
        del free[:stride + (rng.random() < disorder / 2)]
        if rng.random() < disorder:
            # The same segments, so that the digit lit whole looks like any other
            first, second = rng.sample(range(kind), 2)
            own[first], own[second] = own[second], own[first]
        marks = [number if rng.random() < 0.8 else 0 for number in own[kind:kind + 2]]
        panel.digit(line, digit, own[:kind], *marks)
    return count


def random_panel(seed, chip=None):
    rng = random.Random(seed)
    panel = Panel(chip or rng.choice(list(CHIPS)))
    free = list(range(rng.randint(1, 20), panel.last + 1))
    if rng.random() < 0.15:
        rng.shuffle(free)
    for line in range(1, rng.randint(1, 3) + 1):
        if not add_line(panel, rng, line, free):
            break
    for number in rng.sample(free, min(len(free), 5)):
        panel.icons({rng.choice(["bell", "play", "dB", "µ"]): [number]})
    return panel


def pictured(screen):
    """What is lit in the last picture that the command drew."""
    rows = [row[2:-2] for row in screen[screen.rindex("╭"):screen.rindex("╰")].splitlines()[1:]]
    lit, block = set(), []
    for row in rows:
        if ruler := re.match(r"(\d)/@(\d+)", row):
            lit |= {Dot(int(ruler[1]), int(ruler[2]) + x, 2 * y + half)
                    for y, cells in enumerate(block) for x, cell in enumerate(cells)
                    for half, dark in ((1, "▀█"), (2, "▄█")) if cell in dark}
        elif re.match(r" *\d/\d", row):
            lit |= {(int(label[1]), int(label[2]), stroke)
                    for label in re.finditer(r"(\d)/(\d+)", row)
                    for stroke, (y, x) in PROBES.items()
                    if block[y][label.start() // 6 * 6 + x] != " "}
            lit |= {(int(label[1]), int(label[2]), "o")
                    for label in re.finditer(r"(\d)/(\d+)", row)
                    if block[2][label.start() // 6 * 6 + 2] == "•"}
        else:
            block.append(row)
            continue
        block = []
    legend = "  ".join(row.strip() for row in block)
    for steps, name in re.findall(r"(●|[█░][█░ ]*) (\S.*?)(?:  |$)", legend):
        lit |= {name} if steps == "●" else {
            Step(name, n + 1) for n, step in enumerate(steps.replace(" ", "")) if step == "█"}
    return lit


def describe(dark):
    """The answer for one segment"""
    if names := sorted(thing for thing in dark if isinstance(thing, str)):
        return f"={names[0]}"
    return " ".join(sorted("%d/%d%s" % thing if isinstance(thing, tuple) else str(thing)
                           for thing in dark)) or "n"


def answer(screen, dark):
    """What a user types who has read the screen, and sees that much of the glass dark."""
    question = screen.splitlines()[-1]
    if "exactly this?" in question:
        # A stroke that is drawn through the centre hides it.
        hidden = {(*thing[:2], "o") for thing in dark
                  if isinstance(thing, tuple) and thing[2] in ("g1", "g2", "i", "l")}
        return "y" if pictured(screen) == dark - hidden else "n"
    if "anything lit?" in question:
        return "y" if dark else "n"
    assert "what is lit?" in question, screen
    return describe(dark)
