# SPDX-License-Identifier: GPL-2.0-only
"""`lc758xx decode`: the channels, times and levels of instruments, and files that are not text."""

import gzip
import io
import lzma
import os
import random
import re
import subprocess
import time
import zipfile

import pytest

import tool_support as tool
from emu import host
from emu.chip import CE, CL, DI
from tool_decoding import CSV, DECODED, EVENTS, VCD, build, decode, untimed  # noqa: F401
from tool_traffic import RADIO, bits_of, columns, saleae, samples, vcd, waveform

NUMBERED = [f"Channel {n}" for n in range(8)]


def chose(ce, cl, di):
    return f'channels: CE is "{ce}", CL is "{cl}", DI is "{di}"\n'


def table(header, time=lambda ns: f"{ns / 1e9:.9f}", level=str, separator=","):
    rows = ([time(ns), *map(level, columns(levels)[:3])] for ns, levels in EVENTS)
    return header + "\n" + "".join(separator.join(row) + "\n" for row in rows)


def volts(high, form="{:.2f}"):
    rng = random.Random(1)
    return lambda level: form.format((level + rng.uniform(-0.1, 0.1)) * high)


@pytest.mark.parametrize("names", [("LCD-CE", "LCD-CLK", "LCD-DI"), ("CE", "DI", "CL")])
def test_the_traffic_counts_before_the_names(names):
    assert decode(saleae(EVENTS, names)) == chose(*names) + DECODED


def test_with_no_known_address_the_usual_names_count():
    text = saleae(waveform(["82 12 34 56"]), ("tuner_cs", "SCK 2", "Data in", "SELECTOR"))
    assert decode(text, chip=None, status=tool.BREACH).startswith(
        chose("tuner_cs", "SCK 2", "Data in") + "address 82, 24 bits: 1\nNo chip fits.\n")


@pytest.mark.parametrize("count", [1, 300])
def test_clean_frames_to_a_new_address(count):
    found = decode(vcd(waveform([f"46 {'a5 ' * 9}"] * count), NUMBERED[:4]), chip=None,
                   status=tool.BREACH)
    assert found.startswith(chose(*NUMBERED[:3]) + f"address 46, 72 bits: {count}\nNo chip fits.\n"
                            "Clean frames go to address 0x46, which no known chip has.")


def sampled(events, period):
    return list({-(-ns // period) * period: levels for ns, levels in events}.items())


@pytest.mark.parametrize("names", [("CE", "CL", "DI"), NUMBERED[:3]])
@pytest.mark.parametrize("period", [1010, 1300, 2500])
@pytest.mark.parametrize("chip", [None, "lc75853"])
def test_a_sample_rate_that_is_too_low(names, period, chip):
    found = decode(saleae(sampled(waveform(RADIO * 9), period), names), chip=chip,
                   status=(tool.BREACH, tool.BAD_INPUT))
    assert f"The sample rate, {1000 / period:.3} MHz, looks too low" in found
    assert "Clean frames" not in found


def test_the_nearest_chip_and_a_rate_that_is_not_to_blame():
    events = waveform([*RADIO, bits_of(RADIO[0])[:-3]])
    assert decode(saleae(sampled(events, 300)), chip=None, status=tool.BREACH).endswith(
        "No chip fits.\nThe nearest is the lc75853, which takes 3 of 4 frames.\n")


@pytest.mark.parametrize("whole, last", [
    (CSV, "0.00"), (CSV, "0.1,0"), (CSV, "0.1,0,1,"), (CSV, "0.1,0,1,-"), (VCD, "#12"),
    (VCD, "1"), (VCD.rsplit("#", 1)[0], "#1"),
], ids=lambda text: text[-8:])
def test_a_last_line_that_is_cut_off(whole, last):
    warning = f"lc758xx: in: line {len(whole.splitlines()) + 1} is cut off, and is left out\n"
    assert decode(whole + last) == warning + DECODED


@pytest.mark.parametrize("on_terminal", [True, False])
def test_progress_after_a_second(on_terminal):
    ours, its = os.openpty() if on_terminal else os.pipe()
    with subprocess.Popen([tool.program(), "decode", "-"], stdin=subprocess.PIPE, stdout=its,
                          stderr=its, env=tool.ENV) as process:
        os.close(its)
        # More than a pipe holds, so the command has begun to read.
        process.stdin.write(CSV.encode() + b"\n" * 200_000)
        time.sleep(1.1)
    with open(ours, "rb", 0) as output:
        shown = b""
        while b"frames: 3" not in shown:
            shown += output.read(4096)
    assert bool(re.search(rb"\rRead 0\.\d MB\r\033\[Kaddress 42", shown)) == on_terminal
    assert on_terminal or shown.startswith(b"address 42")


@tool.seeds(4, 12)
def test_channels_in_any_order_among_busy_ones(seed):
    rng = random.Random(seed)
    order = rng.sample(range(8), 8)
    events = [(ns, sum(bit << order[n] for n, bit in enumerate(columns(levels | noise << 3))))
              for ns, levels in waveform(RADIO, seed % 2) for noise in [rng.randrange(16)]]
    assert decode((vcd, saleae)[seed // 2 % 2](events, NUMBERED)) == (
        chose(*(NUMBERED[n] for n in order[:3])) + DECODED)


def test_frames_that_come_after_a_long_time_of_noise():
    """The first frame straddles the end of the changes that are first looked at."""
    noise = [(-1000 * n, CL | n % 2 << 3) for n in range(32_600, 0, -1)]
    assert decode(saleae(noise + EVENTS, NUMBERED[:4])) == chose(*NUMBERED[:3]) + DECODED


def test_pins_among_more_channels_than_are_followed():
    others = "".join(f"$var wire 1 w{n} net{n} $end " for n in range(200))
    assert decode(others + VCD) == DECODED


def test_options_take_names_and_numbers():
    assert decode(saleae(EVENTS, ("CH3", "CH1", "x")), "--ce=3", "--cl=ch1", "--di=X") == DECODED
    assert decode(saleae(EVENTS, "abc"), "--ce=0", "--cl=1", "--di=2") == DECODED
    assert "No frame is" in decode(CSV, "--ce=di", "--cl=cl", "--di=ce", status=tool.BREACH)
    assert decode(CSV, "--ce=D7", "--cl=1", "--di=cl", "--do=3", status=tool.BAD_INPUT) == (
        "lc758xx: in: line 1: --ce D7, --di cl, --do 3: that must name one channel, which no other "
        'option names. The channels are: "CE", "CL", "DI"\n')


def test_one_message_names_all_that_is_missing():
    assert decode(saleae(waveform([]), ("A", "CLK", "B")), status=tool.BAD_INPUT) == (
        "lc758xx: in: line 1: neither names nor traffic tell which channel is CE, DI; give "
        '--ce NAME --di NAME. The channels are: "A", "CLK", "B"\n')


def test_values_that_are_no_levels_are_named_as_a_cause():
    assert decode(table("t,A,B,C", level=["40", "4960"].__getitem__), status=tool.BAD_INPUT
                  ).endswith("line 2: the cause may be that column 2 is \"40\", not 0, 1 or a "
                             "chip's volts\n")


def test_two_chips_with_a_ce_each():
    second = [(ns, levels & ~CE | (levels & CE) << 3)
              for ns, levels in waveform(["4b 01 a0"], True, start=10 ** 7)]
    text = vcd(EVENTS + second, NUMBERED[:4])
    assert "which channel is CE; give --ce NAME." in decode(text, chip=None, status=tool.BAD_INPUT)
    assert decode(text) == chose(*NUMBERED[:3]) + DECODED
    assert "lc75878 fits" in decode(text, "--ce", "3", chip=None)


def test_a_scope_picks_between_channels_of_one_name():
    text = VCD.replace("$upscope", "$scope module b $end $var wire 1 % CE $end $upscope")
    assert decode(text) == chose("CE", "CL", "DI") + DECODED
    assert "No frame is" in decode(text, "--ce", "top.b.CE", status=tool.BREACH)


NAMES = "Time [s],CE,CL,DI"
FORMS = {
    "ISO": table(NAMES, lambda ns: f"2025-03-01T10:00:00.{ns:09}+00:00"),
    "ISO, into a new year": table(NAMES, lambda ns: (
        f"2025-12-31T23:59:59.{999_500_000 + ns}Z" if ns < 500_000 else
        f"2026-01-01 01:00:00.{ns - 500_000:09}+01:00")),
    "time of day": table("Zeit [s];CE;CL;DI", lambda ns: f"9:05:07,{ns:09}", separator=";"),
    "units": table("Times;CE;CL;DI", lambda ns: f"{ns / 1e3:.3f} us" if 0 < ns < 10 ** 6 else
                   f"{ns / 1e6}ms", separator=";"),
    "bare seconds": table("TIME,CE,CL,DI", lambda ns: f"{ns / 1e9:g}"),
    "a sample's number first": table("Sample,Time,CE,CL,DI", lambda ns: f"{ns // 1000},{ns / 1e9}"),
    "a title of numbers": table(f"2025,3,1\n{NAMES}"),
    "5 V": table(NAMES, level=volts(5)),
    "2.7 V, with units": table(NAMES, level=volts(2700, "{:.0f} mV")),
    "a row of units": table("Time,CE,CL,DI\n(us),(mV),(mV),(mV)\n", lambda ns: str(ns // 1000),
                            volts(3300, "{:.0f}")),
    "a row of kinds": table("Source,CE,CL,DI,B\nTime,Voltage (V),Value,Level,Bus",
                            level=volts(5)),
    "a unit for the time alone": table("Time,CE,CL,DI\nns,-,-,-", str),
    "no-break spaces": table(NAMES, "{}\xa0ns".format),
    "0.0 and 1.0": table(NAMES, level="{}.0".format),
    "a gap": CSV + "0.1,X,X,X\n",
    "12 V and words beside them": re.sub(r"(?m)(?<=\d)$", ",12.1,on", table(NAMES + ",B+,Note")),
}


@pytest.mark.parametrize("form", FORMS)
def test_forms_of_time_and_level(form):
    assert decode(FORMS[form]) == DECODED


def packed(base, form):
    return f"Time[s], Data[{base}]\n" + "".join(
        f"{ns / 1e9:.15f}, {form(levels | 0xa0)}\n" for ns, levels in EVENTS)


UNNAMED = {
    "Logic 1, hexadecimal": (packed("Hex", "{:X}".format), NUMBERED),
    "Logic 1, decimal": (packed("Dec", str), NUMBERED),
    "Logic 1, binary": (packed("Bin", lambda n: f"0b{n >> 4:04b}  {n & 15:04b}"), NUMBERED),
    "Logic 1, time last": (re.sub(r"(.*), (.*)", r"\2, \1", packed("Hex", hex)), NUMBERED),
    "DSView": (table("; Sample rate: 1 MHz\nTime(s), 0, 2, 5"), "025"),
    "Keysight": (table("x-axis,1,2,3\nsecond,Volt,Volt,Volt", level=volts(5, "{:+.3E}")), "123"),
    "Rigol": (table("X,CH1,CH2,CH3,Start,Increment,\nSequence,Volt,Volt,Volt,0.0e+00,1.0e-06",
                    lambda ns: str(ns // 1000), volts(5)), ["CH1", "CH2", "CH3"]),
    "Siglent": (table("Horizontal Units,s\nSource,CH1,CH2,CH3\nSecond,Value,Value,Value",
                      level=volts(5)), ["CH1", "CH2", "CH3"]),
    "Tektronix": (table("Model,MSO\nVertical Units,V,V,V\nProbe Attenuation,10,10,10\n,,,\n"
                        "TIME,CH1,CH2,CH3", level=volts(5)), ["CH1", "CH2", "CH3"]),
    "sigrok, no comments": (table("Time,logic,logic,logic"), ["column 2", "column 3", "column 4"]),
    "sigrok": (table("; Channels (3/8): D0, D1, D2\nmicroseconds,logic,logic,logic",
                     lambda ns: str(ns // 1000)), ["D0", "D1", "D2"]),
}


@pytest.mark.parametrize("instrument", UNNAMED)
def test_the_headers_of_instruments(instrument):
    text, names = UNNAMED[instrument]
    assert decode(text) == chose(*names[:3]) + DECODED


def unheaded(form):
    return "".join(form.format(*columns(levels), n=n, s=ns / 1e9) + "\n"
                   for n, (ns, levels) in enumerate(EVENTS))


@pytest.mark.parametrize("form, first, timed", [
    ("{0},{1},{2},", 1, False), ("{0}\t{1}\t{2}\t{3}", 1, False), ("{n},{0},{1},{2}", 2, False),
    ("{s};{0};{1};{2}", 2, True), ("{n},{s},{0},{1},{2}", 3, True)])
def test_a_table_with_no_header(form, first, timed):
    found = decode("Armed\n" + unheaded(form))
    names = chose(*(f"column {first + n}" for n in range(3)))
    assert untimed(found) == names + untimed(DECODED)
    assert found == names + DECODED if timed else "Timing is not checked" in found


@pytest.mark.parametrize("line", [5, 200, 201, 202])
def test_a_mistake_in_a_table_with_no_header_has_its_line(line):
    rows = unheaded("{0},{1},{2}").splitlines()
    rows[1], rows[line - 1] = "# a comment", "0,1,0,1"
    assert f"line {line}: 4 columns" in decode("\n".join(rows), status=tool.BAD_INPUT)


def test_a_slow_edge_that_rings_is_one_edge():
    rows, before = [], 0
    for ns, levels in EVENTS:
        ring = [1.7, 1.0, 1.9, 1.2] if (levels ^ before) & CL else []
        rows += [f"{ns + 10 * n},{levels & CE},{cl:.2f},{(levels & DI) // DI}\n"
                 for n, cl in enumerate([*ring, 3.3 if levels & CL else 0.05]) if ns or cl > 2]
        before = levels
    assert untimed(decode("Time [ns],CE,CL,DI\n" + "".join(rows))) == untimed(DECODED)


@pytest.fixture(scope="module")
def session(tmp_path_factory):
    work = tmp_path_factory.mktemp("session")
    (work / "raw").write_bytes(samples(EVENTS, 500))
    host.run("sigrok-cli", "-I", "binary:numchannels=4:samplerate=2000000", "-i", "raw",
             "-o", "radio.sr", cwd=work)
    return (work / "radio.sr").read_bytes()


def test_pulseviews_own_file(session):
    assert decode(session, name="-it's $(here)") == chose(*"012") + DECODED
    assert decode(session[:-30], status=tool.BAD_INPUT).endswith(
        "lc758xx: in: sigrok-cli cannot read all of it\n")
    piped = tool.run("decode", "-", stdin=session.decode(errors="surrogateescape"),
                     status=tool.BAD_INPUT)
    assert piped.endswith("or run: sigrok-cli -O vcd -i 'FILE' | lc758xx decode -\n")


def test_without_sigrok_the_message_has_a_command_that_works(session, tmp_path):
    name = "it's $(touch x).sr"
    (tmp_path / name).write_bytes(session)
    done = subprocess.run([tool.program(), "decode", name], cwd=tmp_path, text=True,
                          env=tool.ENV | {"PATH": str(tmp_path)}, capture_output=True)
    assert done.returncode == tool.BAD_INPUT and "this needs sigrok-cli" in done.stderr
    assert "lc75853 fits" in host.run("env", f"PATH={tool.program().parent}:{host.ENV['PATH']}",
                                      "sh", "-c", done.stderr.split("run: ")[1], cwd=tmp_path)
    assert [path.name for path in tmp_path.iterdir()] == [name]


def test_packed_files():
    assert decode(lzma.compress(CSV.encode(), preset=0)) == DECODED
    assert decode(gzip.compress(VCD.encode())) == DECODED
    assert "gzip cannot read all of it" in decode(gzip.compress(VCD.encode())[:-4],
                                                  status=tool.BAD_INPUT)


def zipped(member):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr(member, "1")
    return content.getvalue()


LOGIC_2 = "in Logic 2, choose File > Export Raw Data, and CSV"


@pytest.mark.parametrize("name, content, advice", [
    ("in", zipped("digital-0.bin"), f"Logic 2's own file; {LOGIC_2}"),
    ("A.SAL", zipped("analog-0.bin"), f"Logic 2's own file; {LOGIC_2}"),
    ("digital_0.bin", b"<SALEAE>" + bytes(8), f"a binary export; {LOGIC_2}"),
    ("a.logicdata", b"\x7f\1" + bytes(40), "in Logic 1, choose Options > Export Data"),
    ("a.dsl", zipped("L-0/0"), "in DSView, choose File > Export"),
    ("a.xlsx", zipped("_rels/.rels"), "a spreadsheet; choose File > Save As, and CSV"),
    ("a.csv", 'name,type,start_time,duration,"mosi"\n"SPI","result",0.1,2e-05,0x42\n', LOGIC_2),
    ("a.csv", "Time [s],Packet ID,MOSI,MISO\n0.1,0,0x42,0x00\n", "these are decoded bytes"),
    ("a.txt", "spi-1: 42\nspi-1: 00\n", "in PulseView, choose Save, and give the .sr file"),
    ("a.txt", "\n".join(RADIO), LOGIC_2),
], ids=lambda value: re.sub(r"\W", "", str(value))[:12])
def test_a_file_that_is_not_read_gets_the_way_to_one_that_is(name, content, advice):
    assert advice in decode(content, name=name, status=tool.BAD_INPUT)


def test_text_is_read_whatever_its_suffix():
    assert decode(CSV.encode("utf-32"), name="radio.sal") == DECODED
