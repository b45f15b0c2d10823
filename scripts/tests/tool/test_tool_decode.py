# SPDX-License-Identifier: GPL-2.0-only
"""`lc758xx decode`."""

import os
import random
import re
import subprocess
from pathlib import Path

import pytest

import tool_support as tool
from emu import host
from emu.chip import CE, CL, INH
from tool_traffic import RADIO, RADIO_LIT, bits_of, columns, saleae, samples, vcd, waveform

EVENTS = waveform(RADIO, rest_high=True)
DECODED = """\
0.000026000  42  00 00 00 d0 dd 02 00  D1-42 S=00 K=00 P=00 SC=0 DR=0
settings: 1/3 duty, 1/3 bias, 6 key rows
segments: 29,31-33,35-37,39-40,42
0.000522000  42  70 55 00 00 00 00 80  D43-84
segments: 29,31-33,35-37,39-40,42,47-49,51,53,55,57
0.001018000  42  06 04 0b 00 00 00 40  D85-126
segments: 29,31-33,35-37,39-40,42,47-49,51,53,55,57,86-87,95,101-102,104
frames: 3, for other devices: 0, breaches: 0
"""
VCD, CSV = vcd(EVENTS), saleae(EVENTS)


@pytest.fixture
def decode(tmp_path):
    def decode(content, *options, chip="lc75853", status=tool.OK):
        (tmp_path / "in").write_bytes(content.encode() if isinstance(content, str) else content)
        return tool.run("decode", *(["--chip", chip] if chip else []), *options, "in",
                        status=status, cwd=tmp_path)
    return decode


def untimed(output):
    return re.sub(r"(?m)^(-?\d+\.\d{9}|line \d+)  |^Timing is not checked.*\n", "", output)


def test_a_real_radio(decode):
    assert decode(VCD) == DECODED
    assert tool.numbers(DECODED.splitlines()[-2].split()[1]) == RADIO_LIT
    assert tool.run("decode", "--chip=LC75853N", "-", stdin=CSV) == DECODED


SAVED = {
    "BOM and CRLF": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "CR": lambda text: text.replace("\n", "\r"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 with no BOM": lambda text: text.encode("utf-16-be"),
    "UTF-32": lambda text: text.encode("utf-32"),
    "titles": lambda text: f"\nRadio für 12 V, 2nd try\n# a, b, c\n\n{text}".encode("cp1252"),
    "blank lines and spaces": lambda text: text.replace("\n", " \n\n"),
    "no last newline": str.rstrip,
    "names in lower case": lambda text: re.sub("C[EL]|DI", lambda name: name[0].lower(), text),
}


@pytest.mark.parametrize("save", SAVED)
@pytest.mark.parametrize("text", [VCD, CSV], ids=["vcd", "csv"])
def test_files_as_people_save_them(decode, save, text):
    assert decode(SAVED[save](text)) == DECODED


@pytest.mark.parametrize("text", [
    saleae(EVENTS, separator=";", point=","),
    "sep=\t\n" + saleae(EVENTS, separator="\t"),
    saleae(EVENTS, separator=", ").replace("Time [s]", "Time[s]"),
    re.sub(r"[^,\n]+", lambda cell: f'"{cell[0].replace(".", ",")}"', CSV),
    re.sub(r"0\.\d+", lambda time: f"{float(time[0]):.6E}", CSV),
    re.sub(r"0\.(\d{6})000", r"\1", CSV).replace("[s]", "(µs)"),
    re.sub(r"(?m)^([^,]*),(.*)", r"\2,x,\1,,", CSV) + ",,,\n# the end\n",
    "# " + CSV,
    f"```csv\n{CSV}```\n",
    "; Channels (3/8): CE, CL, DI\n; Samplerate: 1\xa0MHz,note\n" + "".join(
        "%d,%d,%d\n" % tuple(columns(levels)[:3]) for levels in samples(EVENTS, 1000)),
    VCD.replace("\n", " "),
    re.sub(r"(?m)^([01])(.)$", r"b\1 \2", VCD).replace("#0\n", "#0\n$dumpvars x! r1.5 % $end\n"),
    re.sub(r"(?m)000$", "", VCD).replace("1 ns", "1us") + "$comment the end $end",
    VCD.replace("$upscope", "$scope module chip $end $var wire 1 ! ce $end $upscope $end $upscope"),
], ids=lambda text: str(len(text)))
def test_other_dialects(decode, text):
    assert decode(text) == DECODED


@pytest.mark.parametrize("output, timed", [
    ("vcd", True), ("csv", True), ("csv:time=true", True), ("csv:label=off", True),
    ("csv:label=channel:time=true:dedup=true", True), ("csv:header=false:label=channel", False),
])
@pytest.mark.parametrize("source", ["session", "binary"])
def test_files_that_sigrok_writes(decode, tmp_path, source, output, timed):
    (tmp_path / "raw").write_bytes(samples(EVENTS, 500))
    read = ["-I", "binary:numchannels=4:samplerate=2000000", "-i", "raw", "-C", "0=CE,1=CL,2=DI"]
    if source == "session":
        host.run("sigrok-cli", *read, "-o", "radio.sr", cwd=tmp_path)
        read = ["-i", "radio.sr"]
    found = decode(host.run("sigrok-cli", *read, "-O", output, cwd=tmp_path))
    assert untimed(found) == untimed(DECODED)

    # From raw samples, sigrok learns the rate too late for its own time column.
    if timed and not (source == "binary" and "time=true" in output):
        assert [float(time) for time in re.findall(r"(?m)^0\.\d+", found)] == pytest.approx(
            [26e-6, 522e-6, 1018e-6], abs=0.6e-6)


def test_channels_by_other_names(decode):
    text = saleae(EVENTS, ("Channel 0", "DI", "CL"))
    assert ('line 1: no channel is named CE; name one with --ce: "Time [s]", "Channel 0", "DI", '
            '"CL"') in decode(text, status=tool.BAD_INPUT)
    assert decode(text, "--ce", "channel 0", "--cl", "di", "--di", "cl") == DECODED

    text = VCD.replace("$upscope", "$scope module b $end $var wire 1 % CE $end $upscope")
    assert "two channels are taken for CE" in decode(text, status=tool.BAD_INPUT)
    assert decode(text, "--ce", "top.CE") == DECODED


@pytest.mark.parametrize("content, why", [
    ("", "line 1: the file is empty"),
    ("Dear diary\n", "line 1: this is neither VCD nor a table"),
    (b"PK\3\4" + bytes(40), "line 1: this is a zip archive"),
    (b"\x7fELF\2\1\1\0\0", "line 1: this is not text"),
    ("x" * 70000, "line 1: the line is longer than 64 KiB"),
    ("CE,CL,DI\n", "line 1: the file ends with no samples"),
    ("; Channels (3/8): CE, CL, DI\n", "line 1: no samples follow"),
    ("CE,CL,DI,ce\n0,0,0,0\n", "line 1: two channels are taken for CE"),
    ("CE,CL,DI\n0,0,0\n0,3.3,0\n", 'line 3: column 2 is "3.3", not 0 or 1'),
    ("CE,CL,DI\n0,0,0\n0,1\n", "line 3: column 3 is missing"),
    ("Time [s],CE,CL,DI\n0,1,0,0,1\n", "line 2: 5 columns, where the header has 4; if that is"),
    ("Time [s],CE,CL,DI\n2,0,0,0\n1,0,0,0\n", "line 3: the time goes backward"),
    ("Time [s],CE,CL,DI\n12:00:01,0,0,0\n", 'line 2: the time "12:00:01" is not a plain number'),
    ("Time [s],CE,CL,DI\nnan,0,0,0\n", "line 2: the time is out of range"),
    ("$timescale 1 year $end", 'line 1: "1 year" is not a timescale'),
    ("$comment\nno end\n", "line 2: the keyword on line 1 has no $end"),
    ("$var wire 1 $end", "line 1: $var needs a type, size, code and name"),
    ("$var wire 8 ! CE $end", "line 1: CE is 8 bits wide, not 1"),
    ("$date today $end\n", "line 1: the file ends before $enddefinitions"),
    (VCD.replace("#2000\n", "#2e3\n"), 'line 14: "#2e3" is not a time'),
    (VCD.replace("#2000\n", "#20\n"), "line 14: the time goes backward"),
    (VCD.replace("#2000\n", "\033[2J\n"), 'line 14: "[2J" is not a time, a value or a $comment'),
    (VCD.replace("#2000\n", "1\n"), "line 14: a value has no code after it"),
], ids=lambda value: str(value)[:24])
def test_a_bad_file_names_the_line_and_the_cause(decode, content, why):
    assert decode(content, status=tool.BAD_INPUT).startswith(f"lc758xx: in: {why}")


def test_breaches_and_other_devices(decode):
    frames = ["82 12 34 56", "43 00 00 00 00", bits_of(RADIO[0])[:-3], [0, 1], RADIO[1]]
    assert untimed(decode(vcd(waveform(frames)), status=tool.BREACH)).splitlines() == [
        "82  12 34 56  for another device",
        "43  00 00 00 00  key read",
        "42  00 00 00 d0 dd 02 00 (53 bits)",
        "breach: 53 bits, where frame 0 has 56 at 1/3 duty",
        "segments: none",
        "no frame",
        "breach: CE rose after 2 address bits, not 8",
        "42  70 55 00 00 00 00 80  D43-84",
        "segments: 47-49,51,53,55,57",
        "frames: 4, for other devices: 1, breaches: 2"]
    assert "No frame is for the lc75844" in decode(VCD, chip="lc75844", status=tool.BREACH)


def test_timing_is_a_breach_only_if_the_sample_rate_proves_it(decode):
    fast = saleae(waveform(RADIO[:1], step=100))
    assert "breaches: 0" in decode(fast)
    assert "breach: CL high is 100 ns, and must be 160" in decode(fast, "--rate", "50 MHz",
                                                                  status=tool.BREACH)
    # An odd time shows that the samples are close together.
    fine = saleae([(-1, 0), *waveform(RADIO[:1], step=70)])
    assert "breach: CL low is 140 ns" in decode(fine, status=tool.BREACH)

    # DI moves in the same sample as CL rises.
    events = waveform(RADIO)
    merged = [now for now, (_, after) in zip(events, events[1:]) if not ~now[1] & after & CL]
    assert "breaches: 0" in decode(vcd(merged))
    assert tool.numbers(re.findall("segments: (.*)", decode(vcd(merged)))[-1]) == RADIO_LIT


def test_inh_and_negative_times(decode):
    events = waveform([f"44 {'00 ' * 7}"], gap=4000, start=-10 ** 9)
    events[-1] = events[-1][0], INH
    found = decode(saleae(events, ("CE", "CL", "DI", "res")), chip="lc75844", status=tool.BREACH)
    assert "-0.999800000  no frame\nbreach: INH rises 4000 ns after CE, and must wait" in found


def test_a_capture_that_starts_and_ends_inside_frames(decode):
    assert EVENTS[100][1] & EVENTS[-50][1] & CE
    assert untimed(decode(vcd(EVENTS[100:-50]))) == (
        "42  70 55 00 00 00 00 80  D43-84\nsegments: 47-49,51,53,55,57\n"
        "frames: 1, for other devices: 0, breaches: 0\nThe capture ends inside a frame.\n")
    assert "segments: 213\n" in decode(vcd(waveform([f"85 {'00 ' * 13} 01 00 80"])), chip="lc75847")


def test_only_changes(decode):
    assert decode(vcd(waveform(RADIO * 3, True)), "--changes") == DECODED.replace("s: 3", "s: 9")


def test_the_lc75810(decode):
    frames = ["4e 04 81", "4e 48 69 07 00 a2", "4e 01 00 c0", "4e 03 11", "4e ff 1f 45"]
    assert untimed(decode(vcd(waveform(frames)), chip="lc75810")).splitlines()[:-1] == [
        "4e  04 81  technique 64x1, 6 dots wide, FC=0", "segments: none",
        '4e  48 69 07 00 a2  DCRAM DA=0 "Hi\\x07"', 'text: "Hi\\x07~~~~~~~~~~"',
        "4e  01 00 c0  scroll 1 left, 0 up", "4e  03 11  contrast CT=3 CTC=1",
        "4e  ff 1f 45  on/off DG=0x1fff M=1 A=0 SC=1 BU=0",
        "settings: 1/9 duty, VLCD0 at 85%, blank"]


@pytest.mark.parametrize("frames, status, verdict", [
    (RADIO + ["82 12 34 56"], tool.OK, "address 42, 56 bits: 3\naddress 82, 24 bits: 1\n"
     "lc75853 fits\nlc75854 fits, but is never sent all its data\n"),
    (["4b 01 a0"], tool.OK, "address 4b, 16 bits: 1\n"
     "lc75878 fits, but is never sent all its data\n"),
    (["44 00"], tool.BREACH, "address 44, 8 bits: 1\n"
     "lc75844 has that address, but rejects 1 of 1 frames\nNo chip fits.\n"),
    ([], tool.BREACH, "There is no frame. Are CE and CL the right channels?\n"),
])
def test_which_chips_fit(decode, frames, status, verdict):
    assert decode(vcd(waveform(frames)), chip=None, status=status) == verdict


def random_capture(rng, pictures):
    """An LC75823's one frame is D1 to D156 and four control bits."""
    frames = [bits_of("41") + [int(n in lit) for n in range(1, 157)] + [0] * 4 for lit in pictures]
    events = waveform(frames, rng.random() < 0.5, rng.randint(200, 9000),
                      start=rng.randrange(10 ** 12))
    separator, point = rng.choice([",.", ";,", "\t,", ";."])
    text = rng.choice([vcd(events), saleae(events, separator=separator, point=point)])
    saved = rng.choice(list(SAVED.values()))(text)
    return saved.encode() if isinstance(saved, str) else saved


@tool.seeds(6, 40)
def test_random_pictures_come_back(decode, seed):
    rng = random.Random(seed)
    pictures = [set(rng.sample(range(1, 157), count)) for count in rng.sample(range(157), 4)]
    found = decode(random_capture(rng, pictures), chip="pt6523")
    assert [tool.numbers(text) for text in re.findall("segments: (.*)", found)] == pictures


@tool.seeds(10, 100)
def test_a_damaged_file_is_decoded_or_refused(decode, seed):
    rng = random.Random(seed)
    content = bytearray(random_capture(rng, [{1}]))
    for _ in range(rng.randint(1, 3)):
        at = rng.randrange(rng.choice([200, len(content)]))
        damage = rng.choice([b"", b"\n", b'"', b"9" * 30, rng.randbytes(3)])
        content[at:at + rng.randrange(9)] = damage
    found = decode(bytes(content), chip="lc75823", status=(tool.OK, tool.BAD_INPUT, tool.BREACH))
    assert len(re.findall(r"(?m)^(lc758xx: in: line \d+: .|frames: \d)", found)) == 1


def stream(write, megabytes):
    """Decodes that much from a pipe. Returns the peak of memory in KiB, and the CPU ticks."""
    # Each repeat is a second later than the last, which is a matter of replacing these digits.
    second = 1_000_000
    lines = write(waveform(RADIO * 100, start=second * 10 ** 9)).encode().splitlines(True)
    first = next(n for n, line in enumerate(lines) if b"%d" % second in line)
    block = re.sub(rb"(?m)^(#?)%d" % second, rb"\1@", b"".join(lines[first:]))
    count = megabytes * 10 ** 6 // len(b"".join(lines))

    with subprocess.Popen([tool.program("plain"), "decode", "--chip=lc75853", "--changes", "-"],
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        process.stdin.writelines(lines[:first])
        process.stdin.writelines(block.replace(b"@", b"%d" % (second + n)) for n in range(count))
        process.stdin.flush()
        proc = Path(f"/proc/{process.pid}")
        peak = int(re.search(r"VmHWM:\s*(\d+)", (proc / "status").read_text())[1])
        ticks = sum(map(int, (proc / "stat").read_text().split()[13:15]))
        assert process.communicate()[0].endswith(
            b"frames: %d, for other devices: 0, breaches: 0\n" % (300 * count))
    print(f"{write.__name__}, {megabytes} MB: {peak} KiB, {ticks / os.sysconf('SC_CLK_TCK')} s")
    return peak, ticks


@pytest.mark.parametrize("write", [vcd, saleae])
def test_memory_stays_small(write):
    assert stream(write, 20)[0] < 8 * 1024


@pytest.mark.full
@pytest.mark.parametrize("write", [vcd, saleae])
def test_a_gigabyte_in_linear_time(write):
    (_, tenth), (peak, whole) = stream(write, 100), stream(write, 1000)
    assert peak < 8 * 1024 and whole < 20 * tenth
