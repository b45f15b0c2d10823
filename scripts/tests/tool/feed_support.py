# SPDX-License-Identifier: GPL-2.0-only
"""Glasses for `clock`, `feed` and `check`, and ways to wait for what they write."""

import contextlib
import os
import select
import signal
import time

import tool_support as tool

PATIENCE = 120
MATRIX = "line@0 { reg = <0>; onnn,columns = <1 95>; onnn,rows = <1 8>; };"
GLYPHS = {f"glyphs/{n}": "00 00 00 00 00 00 00" for n in range(16)}
# A whole digit, one that can only be a 1, one that lacks f and so can be a 1 or a 2,
# and one of 14 segments
DIGITS = {"8": "1 2 3 4 5 6 7", "1": "0 2 3 0 0 0 0", "2": "1 2 3 1 1 0 1", "W": "1 " * 14}


def lines(*patterns):
    """Source for lines of digits, each drawn as "88:88" is."""
    source = ""
    for number, pattern in enumerate(patterns):
        digits = []
        for sign in pattern:
            if sign in DIGITS:
                digits.append(f"segments = <{DIGITS[sign]}>;")
            else:
                digits[-1] += f"onnn,{'point' if sign == '.' else 'colon'} = <8>;"
        source += f"line@{number} {{ reg = <{number}>; " + "".join(
            f"digit@{n:x} {{ reg = <{n}>; {more} }};" for n, more in enumerate(digits)) + "};"
    return source


def digits(root, *patterns):
    texts = {f"text{n or ''}": "banner" for n in range(len(patterns))}
    return tool.display(root, "lc75847", 4, lines(*patterns), align="right", **texts)


def dots(root):
    return tool.display(root, "lc75848", 8, MATRIX, align="right", text="banner", **GLYPHS)


def read(file):
    return file.read_bytes().decode(errors="surrogateescape").removesuffix("\n")


def until(look, right=bool):
    """Returns what `look` gives, as soon as that is right."""
    deadline = time.monotonic() + PATIENCE
    while not right(seen := look()):
        assert time.monotonic() < deadline, f"it is still {seen!r}"
        time.sleep(0.02)
    return seen


def shows(file, text):
    until(lambda: read(file), lambda seen: seen == text)


@contextlib.contextmanager
def running(*arguments):
    """The command, which must end well on SIGTERM afterwards."""
    with tool.start(*arguments) as process:
        try:
            yield process
            process.send_signal(signal.SIGTERM)
            assert process.wait(PATIENCE) == tool.OK, process.stdout.read()
        finally:
            process.kill()


@contextlib.contextmanager
def pipe(path):
    """Puts a pipe in a file's place, so that no write to it is missed."""
    path.unlink(missing_ok=True)
    os.mkfifo(path)
    with open(path, "r+b", buffering=0) as file:
        yield file


def next_line(file):
    assert select.select([file], [], [], PATIENCE)[0]
    return file.readline().decode().removesuffix("\n")


def next_piece(file):
    assert select.select([file], [], [], PATIENCE)[0]
    return file.read(1 << 16).decode()
