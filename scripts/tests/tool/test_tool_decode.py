# SPDX-License-Identifier: GPL-2.0-only
"""`lc758xx decode`."""

import random
import re

import pytest

import tool_support as tool
from emu import host
from emu.chip import CE, CL, INH
from shapes import numbers
from tool_decoding import CSV, DECODED, EVENTS, VCD, build, decode, untimed  # noqa: F401
from tool_traffic import (RADIO, RADIO_LIT, bits_of, columns, picture, saleae, samples, vcd,
                          waveform)


def test_a_real_radio():
    assert decode(VCD) == DECODED
    assert numbers(DECODED.splitlines()[-2].split()[1]) == RADIO_LIT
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
def test_files_as_people_save_them(save, text):
    assert decode(SAVED[save](text)) == DECODED


@pytest.mark.parametrize("padding", range(2))
def test_a_character_of_two_units_at_the_end_of_a_block(padding):
    title = "#" * (1 + padding) + "𝄞" * 9000 + "\n"
    assert decode((title * 4 + CSV).encode("utf-16")) == DECODED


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
def test_other_dialects(text):
    assert decode(text) == DECODED


@pytest.mark.parametrize("output, timed", [
    ("vcd", True), ("csv", True), ("csv:time=true", True), ("csv:label=off", True),
    ("csv:label=channel:time=true:dedup=true", True), ("csv:header=false:label=channel", False),
])
@pytest.mark.parametrize("source", ["session", "binary"])
def test_files_that_sigrok_writes(tmp_path, source, output, timed):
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


@pytest.mark.parametrize("content, why", [
    ("", "line 1: the file is empty"),
    ("Dear diary\n", "line 1: this is neither VCD nor a table"),
    (b"PK\3\4" + bytes(40), "line 1: this is a zip archive"),
    (b"\x7fELF\2\1\1\0\0", "line 1: this is not text"),
    ("a\n\udc00b\n".encode("utf-16", "surrogatepass"), "line 2: the file began as UTF-16LE"),
    ("x" * 70000, "line 1: the line is longer than 64 KiB"),
    ("CE,CL,DI\n", "line 1: the file ends with no samples"),
    ("; Channels (3/8): CE, CL, DI\n", "line 1: no samples of three channels follow"),
    ("CE,CL,DI,ce\n0,0,0,0\n", "line 1: neither names nor traffic tell which channel is CE;"),
    ("CE,CL,DI\n0,0,0\n0,3300,0\n", 'line 3: column 2 is "3300", not 0, 1 or a chip'),
    (CSV.replace("0.000000000,", "#N/A,"), 'line 2: the time "#N/A" is not'),
    (CSV.replace("0.000000000,", "#DIV/0!,").replace("CE", "A"), 'line 2: the time "#DIV/0!"'),
    ("CE,CL,DI\n0,0,0\n#WERT!,0,0\n", 'line 3: column 1 is "#WERT!", not'),
    ("Time[s], Data[Hex]\n0.1, 2\n0.2, 2g\n", 'line 3: "2g" is not 16 bits in base 16'),
    ("Time[s], CE, Time[s], CL, Time[s], DI\n", "line 1: each channel has times of its own"),
    ("CE,CL,DI\n0,0,0\n0,1\n", "line 3: column 3 is missing"),
    ("Time [s],CE,CL,DI\n0,1,0,0,1\n", "line 2: 5 columns, where the header has 4; if that is"),
    ("Time [s],CE,CL,DI\n2,0,0,0\n1,0,0,0\n", "line 3: the time goes backward"),
    ("Time [s],CE,CL,DI\n12:61:01,0,0,0\n", 'line 2: the time "12:61:01" is not like 0.5, 24 us'),
    ("Time [s],CE,CL,DI\n2 days,0,0,0\n", 'line 2: the time "2 days" is not'),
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
def test_a_bad_file_names_the_line_and_the_cause(content, why):
    assert f"lc758xx: in: {why}" in decode(content, status=tool.BAD_INPUT)


def test_the_frames_before_a_bad_line_are_shown():
    for last in "1,0,?,0\n", "soon,0,0,0\n":
        assert DECODED[:DECODED.index("frames:")] in decode(CSV + last, status=tool.BAD_INPUT)


def test_breaches_and_other_devices():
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
        "The keys are not known: capture DO too, or name its channel with --do.",
        "frames: 4, for other devices: 1, breaches: 2"]
    assert "No frame is for the lc75844" in decode(VCD, chip="lc75844", status=tool.BREACH)


def test_timing_is_a_breach_only_if_the_sample_rate_proves_it():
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
    assert numbers(re.findall("segments: (.*)", decode(vcd(merged)))[-1]) == RADIO_LIT


def test_inh_and_negative_times():
    events = waveform([f"44 {'00 ' * 7}"], gap=4000, start=-10 ** 9)
    events[-1] = events[-1][0], INH
    found = decode(saleae(events, ("CE", "CL", "DI", "res")), chip="lc75844", status=tool.BREACH)
    assert "-0.999800000  no frame\nbreach: INH rises 4000 ns after CE, and must wait" in found


def test_a_capture_that_starts_and_ends_inside_frames():
    assert EVENTS[100][1] & EVENTS[-50][1] & CE
    assert untimed(decode(vcd(EVENTS[100:-50]))) == (
        "42  70 55 00 00 00 00 80  D43-84\nsegments: 47-49,51,53,55,57\n"
        "frames: 1, for other devices: 0, breaches: 0\nThe capture ends inside a frame.\n")
    assert "segments: 213\n" in decode(vcd(waveform([f"85 {'00 ' * 13} 01 00 80"])), chip="lc75847")


def test_only_changes():
    assert decode(vcd(waveform(RADIO * 3, True)), "--changes") == DECODED.replace("s: 3", "s: 9")


def test_the_lc75810():
    frames = ["4e 04 81", "4e 48 69 07 00 a2", "4e 01 00 c0", "4e 03 11", "4e ff 1f 45"]
    assert untimed(decode(vcd(waveform(frames)), chip="lc75810")).splitlines()[:-1] == [
        "4e  04 81  technique 64x1, 6 dots wide, FC=0", "segments: none",
        '4e  48 69 07 00 a2  DCRAM DA=0 "Hi\\x07"', 'text: "Hi\\x07~~~~~~~~~~"',
        "4e  01 00 c0  scroll 1 left, 0 up", "4e  03 11  contrast CT=3 CTC=1",
        "4e  ff 1f 45  on/off DG=0x1fff M=1 A=0 SC=1 BU=0",
        "settings: 1/9 duty, VLCD0 at 85%, blank"]


@pytest.mark.parametrize("frames, status, verdict", [
    (RADIO + ["82 12 34 56"], tool.OK, "address 42, 56 bits: 3\naddress 82, 24 bits: 1\n"
     "lc75853 fits\nframes: 4, for other devices: 1, breaches: 0\n"),
    (["4b 01 a0"], tool.OK, "address 4b, 16 bits: 1\n"
     "lc75878 fits, but is never sent all its data\n"
     "frames: 1, for other devices: 0, breaches: 0\n"),
    (["44 00"], tool.BREACH, "address 44, 8 bits: 1\n"
     "lc75844 has that address, but rejects 1 of 1 frames\nNo chip fits.\n"),
    ([], tool.BREACH, "There is no frame. Are CE and CL the right channels?\n"),
])
def test_which_chips_fit(frames, status, verdict):
    assert decode(vcd(waveform(frames)), chip=None, status=status) == verdict


@pytest.mark.parametrize("frames, fits", [
    (picture(41, 8), ["lc75824"]), (picture(41, 9), ["lc75826"]), (picture(45, 10), ["lc75874"]),
    (picture(41, 20, "00"), ["lc75823"]), (picture(41, 12, "00 00"), ["lc75823"]),
    (picture(42, 9, "00 80 40"), ["lc75883"]), (picture(42, 16) + ["42 3f 54 20"], ["lc75808"]),
    (picture(41, 8) + picture(42, 7), ["lc75824", "lc75854"]),
    (picture(41, 8) + picture(41, 7, "00"), []), (picture(41, 12, "00") + ["41 00"], []),
    (RADIO + ["43 00 00"], []),
])
def test_a_chip_fits_only_if_it_takes_every_frame(frames, fits):
    found = decode(vcd(waveform(frames)), chip=None, status=tool.OK if fits else tool.BREACH)
    assert re.findall(r"(lc\d+) fits", found) == fits


def test_a_chip_that_fits_may_still_be_clocked_too_fast():
    found = decode(saleae([(-1, 0), *waveform(RADIO, step=150)]), chip=None, status=tool.BREACH)
    assert re.search(r"lc75853 fits\nframes: 3, .* breaches: [1-9].*\nWith --chip", found)


def test_what_a_factory_radio_does_is_no_breach():
    """CE moves as the power comes, a key read has 33 clocks, and a frame goes by itself."""
    frames = [*RADIO, bits_of("43 00 00 00 00") + [0], RADIO[2]]
    text = saleae([(-2000, 0), (-1000, CE), *waveform(frames, rest_high=True)])
    for chip in "lc75853", None:
        assert decode(text, chip=chip).endswith("frames: 5, for other devices: 0, breaches: 0\n")


def random_capture(rng, pictures):
    """An LC75823's one frame is D1 to D156 and four control bits."""
    frames = [bits_of("41") + [int(n in lit) for n in range(1, 157)] + [0] * 4 for lit in pictures]
    events = waveform(frames, rng.random() < 0.5, rng.randint(200, 9000),
                      start=rng.randrange(10 ** 12))
    separator, point = rng.choice([",.", ";,", "\t,", ";."])
    text = rng.choice([vcd(events), saleae(events, separator=separator, point=point)])
    saved = rng.choice(list(SAVED.values()))(text)
    return saved.encode() if isinstance(saved, str) else saved


@tool.seeds(6, 20)
def test_random_pictures_come_back(seed):
    rng = random.Random(seed)
    pictures = [set(rng.sample(range(1, 157), count)) for count in rng.sample(range(157), 4)]
    found = decode(random_capture(rng, pictures), chip="pt6523")
    assert [numbers(text) for text in re.findall("segments: (.*)", found)] == pictures


@tool.seeds(10, 50)
def test_a_damaged_file_is_decoded_or_refused(seed):
    rng = random.Random(seed)
    content = bytearray(random_capture(rng, [{1}]))
    for _ in range(rng.randint(1, 3)):
        at = rng.randrange(rng.choice([200, len(content)]))
        damage = rng.choice([b"", b"\n", b'"', b"9" * 30, rng.randbytes(3)])
        content[at:at + rng.randrange(9)] = damage
    found = decode(bytes(content), chip="lc75823", status=(tool.OK, tool.BAD_INPUT, tool.BREACH))
    assert len(re.findall(r"(?m)^(lc758xx: in: line \d+: .|frames: \d)", found)) == 1
