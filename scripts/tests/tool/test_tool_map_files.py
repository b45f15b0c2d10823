# SPDX-License-Identifier: GPL-2.0-only
"""The versions of glass.map: what each release stored, names in quotes, and the user's comments."""

import random
import re

import pytest

import tool_support as tool
from tool_mapping import converse, described, display, entries, type_in
from tool_user import Dot, Panel, Step

CHIP = "chip lc75823\nduty 1/3\n"
NOT_KEPT = "# Change a line, or delete it to be asked again. Other comments are not kept.\n"
EACH = "# Each segment: line/digit strokes, line/@x,y, =icon, +bar step, nothing, skip.\n"
HEADINGS = {
    1: "# What each segment is: line/digit and strokes, =icon, nothing, or skip.\n" + NOT_KEPT,
    2: EACH + NOT_KEPT,
    3: EACH + "# Change a line, or delete it to be asked again. Your comments are kept.\n",
}
D_AND_POINT = {(1, 1, "d1"), (1, 1, "d2"), (1, 1, "p")}
# As the `map` of each release's commit wrote them, and the segments whose lines get a note
RELEASED = {
    "21aadf2": (1, 'D1 =a # 1\nD2 =a # 2\nD3 ="q"\nD4 =CD #A\nD5 1/1dp\nD6 1/2: 1/4:\n'
                   "D7 nothing\nD8 skip\n",
                [{"a # 1"}, {"a # 2"}, {'"q"'}, {"CD #A"}, D_AND_POINT, {(1, 2, ":"), (1, 4, ":")}],
                [1, 2, 4]),
    "e9c67b2": (2, 'D1 =a # 1\nD2 =a # 2\nD3 ="q"\nD4 =a\nD5 +sig # 1\nD6 +sig # 2\nD7 1/1d.\n'
                   "D8 2/@1,1\nunchecked 1-8\n",
                [{"a # 1"}, {"a # 2"}, {'"q"'}, {"a"}, {Step("sig #", 1)}, {Step("sig #", 2)},
                 D_AND_POINT, {Dot(2, 1, 1)}], [1, 2]),
    "8530f45": (2, 'D1 =disc #1\nD2 =C#\nD3 ="q"\nD4 +vol #1 1\nD5 1/1b\nD6 1/1b+\nD7 1/1o\n'
                   "D8 1/1p\nD9 nothing\nD10 skip\nunchecked 1-9\n",
                [{"disc #1"}, {"C#"}, {'"q"'}, {Step("vol #1", 1)}, {(1, 1, "b")}, {(1, 1, "b")},
                 {(1, 1, "o")}, {(1, 1, "p")}], []),
}


@pytest.fixture
def file(tmp_path):
    display(tmp_path, "lc75823", 3)
    return tmp_path / "glass.map"


def stored(version, body):
    return f"lc758xx-map {version}\n{HEADINGS[version]}{CHIP}{body}"


def noted(screen):
    """The lines that notes name, counted from the first after the header"""
    return [int(line) - 5 for line in re.findall(r"glass.map: line (\d+): the name is", screen)]


def finish(root):
    return type_in(root, "x", "x", status=tool.OK)


@pytest.mark.parametrize("release", RELEASED)
def test_a_map_of_each_release_opens_with_all_that_it_held(tmp_path, file, release):
    version, body, wires, notes = RELEASED[release]
    file.write_text(stored(version, body))
    for expected in notes, []:
        assert noted(finish(tmp_path)) == expected
        assert described(tmp_path, "lc75823") == dict(enumerate(wires, 1))
        assert file.read_text().startswith(stored(3, "D1 "))
    assert [copy.read_text() for copy in tmp_path.glob("glass.map~")] == (
        [stored(version, body)] if notes else [])


@pytest.mark.parametrize("version, before, after, notes", [
    (2, "=a # 1|=a # 2", '="a # 1"|="a # 2"', [1, 2]),
    (2, "=a|=a # 2|=b # 3", '=a|="a # 2"|=b # 3', [2, 3]),
    (2, "=a # 1|=a # 1", "=a # 1|=a # 1", [1, 2]),
    (2, "+sig # 1", '+"sig #" 1', []),
    (2, "+vu 1|+vu 2|+vu 2|+vu 1|+vu 1", "+vu 1|+vu 2|+vu-2 2|+vu-2 1|+vu-3 1", [3, 4, 5]),
    (2, "|".join([f"+{'v' * 30} 1"] * 2), f"+{'v' * 30} 1|+{'v' * 26}-2 1", [2]),
    (2, "= #a", '=#a', []),
    (2, "+ch 1 #L 1|+ch 1 #L 2", '+"ch 1 #L" 1|+"ch 1 #L" 2', [1, 2]),
    (2, "+vol 1 # low|+vol 2 # pin 14", "+vol 1 # low|+vol 2 # pin 14", [2]),
    (2, "=CD #A", "=CD #A", [1]),
    (1, "=CD #A", '="CD #A"', [1]),
    (1, "=st # stereo|1a # top", '="st # stereo"|1/1a # top', [1]),
    (2, f"=st # {'long ' * 9}one|=disc #1|=C#|=#", f"=st # {'long ' * 9}one|=disc #1|=C#|=#", []),
    *((version, "=st# stereo|=st ; stereo|=st // stereo",
       '="st# stereo"|="st ; stereo"|="st // stereo"', [1, 2, 3]) for version in (2, 3)),
    (3, '=a # 1|=a # 2|="a # 3"#3|+"b" 1 # 2', '=a # 1|=a # 2|="a # 3" # 3|+b 1 # 2', []),
])
def test_a_name_and_what_may_be_a_comment(tmp_path, file, version, before, after, notes):
    def lines(answers):
        return "".join(f"D{n} {text}\n" for n, text in enumerate(answers.split("|"), 1))

    file.write_text(stored(version, lines(before)))
    for expected in notes, []:
        assert noted(type_in(tmp_path)) == expected
        assert file.read_text() == stored(3, lines(after))


def test_a_finished_map_is_saved_only_after_a_note(tmp_path, file):
    rest = "".join(f"D{number} nothing\n" for number in range(2, 157))
    for name, version in ("=CD", 2), ("=CD #A", 3):
        file.write_text(stored(2, f"D1 {name}\n{rest}"))
        screen = type_in(tmp_path, status=tool.OK)
        assert file.read_text() == stored(version, f"D1 {name}\n{rest}")
    assert 'line 6: the name is taken to be "CD", but may be "CD #A"' in screen


@tool.seeds(1, 4)
def test_any_name_reads_back_the_same(tmp_path, file, seed):
    rng, parts = random.Random(seed), ["a", " ", "\xa0", "#", " #", "1", '"', ";", "/", "=", "+"]
    names = sorted({"".join(rng.choices(parts, k=rng.randint(1, 5))) for _ in range(150)})
    quoted = ['"' + name.replace('"', '""') + '"' for name in names]
    file.write_text(stored(3, "".join(
        f"D{n} {f'={name}' if n % 2 else f'+{name} 1'} #{n % 3 or ''}\n"
        for n, name in enumerate(quoted, 1))))
    for _ in range(2):
        assert not noted(finish(tmp_path))
        assert described(tmp_path, "lc75823") == {n: {name if n % 2 else Step(name, 1)}
                                                  for n, name in enumerate(names, 1)}


def test_comments_stay_with_their_entries(tmp_path, file):
    top = "# The kitchen's radio\nlc758xx-map {} # so\n{}# bought in May\nchip lc75823 # a clone\n"
    widths = "duty 1/3 # measured\n# gaps\ncell-width 1 5 # seen\n"
    first = "# \udce9 in Latin-1\nD1 =one # left\n#D1 =old\nD1 also =two # right\n"
    second, end = "# The digit\nD2 1/1a #top\n", "unchecked 2 # later\n# To do:\n# the rest\n"
    file.write_text(top.format(2, HEADINGS[2]) + widths + "D3 skip # dim\n" + second + first + end,
                    errors="surrogateescape")
    for answers, third in ([], "skip # dim"), (["=st"], "=st # dim"):
        type_in(tmp_path, *answers)
        assert file.read_text(errors="surrogateescape") == (
            top.format(3, HEADINGS[3]) + widths + first + second + f"D3 {third}\n" +
            end.replace("2", "2-3" if answers else "2"))


def test_the_comment_of_an_entry_that_is_gone(tmp_path, file):
    file.write_text(stored(3, "D1 =a\nunchecked 1 # is it?\n"))
    type_in(tmp_path, "x", "y", status=tool.OK)
    assert file.read_text().endswith("D156 skip\n# is it?\n")


def test_a_file_that_is_edited_during_a_question_is_kept(tmp_path, file):
    with tool.start("map", "--root", tmp_path, cwd=tmp_path) as process:
        tool.read_until(process, "> ")
        file.write_text("my edit\n")
        screen = process.communicate(b"=a\n=b\n")[0].decode()
    assert screen.count("The earlier glass.map is now glass.map~.") == 1
    assert (tmp_path / "glass.map~").read_text() == "my edit\n"
    assert entries(tmp_path) == ["D1 =a", "D2 =b"]


def test_two_bars_of_one_name_in_the_running_overlay(tmp_path):
    display(tmp_path, "lc75823", 3, "leds { %s };" % "".join(
        f'led-{n} {{ function = "vu"; onnn,bar; segments = <{n} {n + 3}>; }};' for n in (1, 2, 3)))
    panel = Panel("lc75823")
    for first, name in enumerate(["vu", "vu-2", "vu-3"], 1):
        panel.bar(name, [first, first + 3])
    for _ in range(2):
        converse(tmp_path, panel)
        assert described(tmp_path, "lc75823") == panel.wires
