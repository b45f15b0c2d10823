# SPDX-License-Identifier: GPL-2.0-only
"""`lc758xx map --install`, on a directory that stands for a Pi's boot partition."""

import resource
import shutil
import signal
import subprocess

import pytest

import tool_support as tool
from emu import host, modules
from tool_mapping import display, finished_map, ship, type_in

PI_4, PI_5 = "Raspberry Pi 4 Model B Rev 1.4", "Raspberry Pi 5 Model B Rev 1.0"
OURS = "dtoverlay=glass"


def boot_partition(root, config, model=PI_4, where="boot/firmware"):
    boot = root / where
    (boot / "overlays").mkdir(parents=True)
    for name in "lc75823", "lc75823-spi", "lc75844", "lc75824-clarion":
        shutil.copy(modules.overlays()[name], boot / "overlays")
    (boot / "config.txt").write_bytes(config.encode(errors="surrogateescape"))
    (root / "sys/firmware/devicetree/base/model").write_text(f"{model}\0")
    return boot


def pi(root, config, faceplates=False, **options):
    display(root, "lc75823", 3, faceplates=faceplates)
    finished_map(root)
    return boot_partition(root, config, **options)


def install(root, *answers, status=tool.OK, options=()):
    return type_in(root, *answers, status=status, options=["--install", *options])


def files(boot):
    return {path: (path.read_bytes(), path.stat().st_ino) for path in boot.rglob("*")
            if path.is_file()}


def compile_into(boot, name, nodes):
    host.run("dtc", "-q", "-@", "-o", boot / f"overlays/{name}.dtbo",
             stdin=f"/dts-v1/; /plugin/; &{{/}} {{ {nodes} }};")


@pytest.mark.parametrize("where", [
    "boot/firmware", pytest.param("boot", marks=pytest.mark.full)])
def test_it_shows_asks_keeps_a_copy_and_does_it_once(tmp_path, where):
    before = "arm_64bit=1\ndtoverlay=lc75823,bias=2\ndtoverlay=vc4-kms-v3d\n"
    boot = pi(tmp_path, before, where=where)
    untouched = files(boot)
    for answers in ["n"], ["maybe"], []:
        assert (f"{boot}/overlays/glass.dtbo: new\n{boot}/config.txt, line 2:\n"
                "  - dtoverlay=lc75823,bias=2\n  + dtoverlay=glass\nMake these changes? (y/n) > "
                ) in install(tmp_path, *answers, status=tool.UNFINISHED)
        assert files(boot) == untouched

    assert "Reboot" in install(tmp_path, "y")
    assert (boot / "config.txt").read_text() == before.replace("lc75823,bias=2", "glass")
    assert (boot / "config.txt~").read_text() == before
    assert host.run("fdtget", boot / "overlays/glass.dtbo",
                    "/fragment@1/__overlay__/lcd-25/line@0/digit@0", "segments"
                    ) == "1 0 0 0 0 0 0\n"

    installed = files(boot)
    assert "installed already" in install(tmp_path)
    assert files(boot) == installed and len(installed) == len(untouched) + 2

    (tmp_path / "glass.map").write_text((tmp_path / "glass.map").read_text().replace("1a", "1b"))
    assert "glass.dtbo: replaced\nMake" in install(tmp_path, "y")
    assert files(boot)[boot / "config.txt~"] == installed[boot / "config.txt~"]


@pytest.mark.parametrize("model, before, after", [
    (PI_4, "", f"{OURS}\n"),
    (PI_4, "a=1", f"a=1\n{OURS}\n"),
    (PI_4, "[pi4]\r\na=1\r\n", f"[pi4]\r\na=1\r\n[all]\r\n{OURS}\r\n"),
    (PI_4, "[pi5]\na=1\n[all]\n", f"[pi5]\na=1\n[all]\n{OURS}\n"),
    (PI_4, "\ufeff dtoverlay=lc75823-spi:speed=1 \r\n# \udce9\r\n",
     f"\ufeff {OURS}\r\n# \udce9\r\n"),
    (PI_4, "a=1\rdtoverlay=lc75823\r", f"a=1\r{OURS}\r"),
    (PI_4, "dtoverlay=lc75823 # my radio\n", f"{OURS} # my radio\n"),
    (PI_4, "a=1 # b\r\n dtoverlay=lc75823,audio\t#,ce=5", f"a=1 # b\r\n {OURS},audio\t#,ce=5"),
    (PI_4, "#dtoverlay=lc75823\n", f"#dtoverlay=lc75823\n{OURS}\n"),
    (PI_4, "dtoverlay=lc75844\ndtoverlay=lc75823,ce=5\ndtoverlay=lc75823",
     f"dtoverlay=lc75844\ndtoverlay=lc75823,ce=5\n{OURS}"),
    (PI_4, "dtoverlay=lc75823\ndtparam=label=a,ce=5\n",
     f"dtoverlay=lc75823\ndtparam=label=a,ce=5\n{OURS}\n"),
    (PI_4, "[pi4]\ndtoverlay=lc75823\n[pi5]\ndtoverlay=lc75823\n",
     f"[pi4]\n{OURS}\n[pi5]\ndtoverlay=lc75823\n"),
    (PI_5, "[pi4]\ndtoverlay=lc75823\n[pi5]\ndtoverlay=lc75823\n",
     f"[pi4]\ndtoverlay=lc75823\n[pi5]\n{OURS}\n"),
    (PI_5, f"[pi4]\n{OURS}\n", f"[pi4]\n{OURS}\n[all]\n{OURS}\n"),
    (PI_4, "[none]\n[pi4]\ndtoverlay=lc75823\n",
     f"[none]\n[pi4]\ndtoverlay=lc75823\n[all]\n{OURS}\n"),
    (PI_4, "[pi400]\n[gpio4=1]\ndtoverlay=lc75823\n[pi4]\ndtoverlay=lc75823\n",
     f"[pi400]\n[gpio4=1]\ndtoverlay=lc75823\n[pi4]\n{OURS}\n"),
    ("", "[pi4]\ndtoverlay=lc75823\n", f"[pi4]\n{OURS}\n"),
    (PI_4, "device_tree_overlay=lc75823\n", f"{OURS}\n"),
    (PI_4, "device_tree_overlay=overlays/lc75823.dtbo\n", f"{OURS}\n"),
    (PI_4, "dtoverlay=lc75823\ndevice_tree_param=ce=5\n",
     f"dtoverlay=lc75823\ndevice_tree_param=ce=5\n{OURS}\n"),
    (PI_4, "dtoverlay=lc75823\ndtoverlay=\ndtparam=ce=5\n", f"{OURS}\ndtoverlay=\ndtparam=ce=5\n"),
    (PI_4, "dtoverlay=lc75823,i2c_arm=on,bias=2,idle_high,audio\n", f"{OURS},i2c_arm=on,audio\n"),
    (PI_4, f"dtoverlay=lc75823,label={'a' * 74},ce=5\n", f"{OURS}\n"),
])
def test_only_the_displays_own_line_changes(tmp_path, model, before, after):
    boot = pi(tmp_path, before, model=model)
    install(tmp_path, "y")
    assert (boot / "config.txt").read_bytes() == after.encode(errors="surrogateescape")


@pytest.mark.parametrize("model, holding, failing", [
    ("Model B Plus Rev 1.2", "pi1 board-type=3", "cm1 board-type=1 pi0"),
    ("2 Model B Rev 1.1", "pi2", "pi02 pi3"),
    ("3 Model B Rev 1.2", "pi3 board-type=8", "pi3+ cm3"),
    ("3 Model B Plus Rev 1.3", "pi3 pi3+ board-type=0xd", "cm3+"),
    ("4 Model B Rev 1.4", "pi4 pi5,board-type=0x11 board-type=0x14,pi4 all none,all",
     "pi400 cm4 pi4,board-type=0x17 pi4,pi5 none none,pi4 pi6"),
    ("4 Model B Rev 1.4", "0x12345678 0xabc,0x12345678 pi4,0x12345678",
     "0xabc 0xabc,pi4 pi5,0x12345678"),
    ("4 Model B Rev 1.4", "EDID=DEL-U2422H gpio4=1 tryboot partition=2 boot_count>3 HDMI:0",
     "pi5,EDID=DEL-U2422H pi5,tryboot"),
    ("400 Rev 1.0", "pi4 pi400", "cm4 board-type=0x11"),
    ("500 Rev 1.0", "pi5 pi500", "cm5"),
    ("Zero W Rev 1.1", "pi0 pi0w", "pi02 pi1"),
    ("Zero 2 W Rev 1.0", "pi0 pi0w pi02", "cm0 pi3"),
    ("Compute Module 0 Rev 1.0", "pi0 pi0w pi02 cm0", "pi3 cm1"),
    ("Compute Module Rev 1.0", "pi1 cm1", "cm0"),
    ("Compute Module 3 Plus Rev 1.0", "pi3 pi3+ cm3+", "pi4"),
    ("Compute Module 4S Rev 1.0", "pi4 cm4s", "cm4"),
    ("Compute Module 5 Lite Rev 1.0", "pi5 cm5 board-type=0x1a", "pi500 board-type=0x18"),
])
def test_each_filter(tmp_path, model, holding, failing):
    def sections(cases, line):
        return "".join("[all]\n[%s]\n%s\n" % (case.replace(",", "]\n["), line)
                       for case in cases.split())

    old = "dtoverlay=lc75823"
    boot = pi(tmp_path, sections(holding, old) + sections(failing, old),
              model=f"Raspberry Pi {model}")
    (tmp_path / "sys/firmware/devicetree/base/serial-number").write_text("1000000012345678\0")
    install(tmp_path, "y")
    assert (boot / "config.txt").read_text() == sections(holding, OURS) + sections(failing, old)


def test_a_filter_lasts_beyond_the_end_of_an_included_file(tmp_path):
    before = "include user.txt\ndtoverlay=lc75823\n"
    boot = pi(tmp_path, before)
    (boot / "user.txt").write_text("[pi5]\n")
    install(tmp_path, "y")
    assert (boot / "config.txt").read_text() == f"{before}[all]\n{OURS}\n"


def test_an_own_overlay_in_an_included_file_and_an_awkward_name(tmp_path):
    boot = pi(tmp_path, "include none.txt\ninclude user.txt\n")
    (boot / "user.txt").write_text("dtoverlay=radio\n")
    compile_into(boot, "radio", f'a {{ compatible = "onnn,lc75823"; {tool.WIRING} }};')
    install(tmp_path, "y", options=["--output", "-it's mine,ce=1.dts"])
    assert (boot / "user.txt").read_text() == "dtoverlay=-it_s_mine_ce_1\n"
    assert (boot / "overlays/-it_s_mine_ce_1.dtbo").exists() and not (boot / "config.txt~").exists()


@pytest.mark.parametrize("config, output, why", [
    ("dtoverlay=two\n", "glass.dts", "line 1: two has another display too"),
    ("dtoverlay=other\n", "other.dts", "line 1: other is not this display's overlay"),
    ("", "sound.dts", "sound.dtbo is another overlay"),
    ("", "lc75844.dts", "lc75844.dtbo is another overlay"),
    ("a=1\noverlay_prefix=mine/\n", "glass.dts", "line 2 may move the overlays"),
    (f"dtoverlay=lc75823,{'a' * 80}\n", "long-glass.dts", "line 1 would be too long"),
    ("a\0=\0", "glass.dts", "has a NUL in it"),
    ("include config.txt\n", "glass.dts", "includes more than 15 files"),
])
def test_what_it_refuses(tmp_path, config, output, why):
    boot = pi(tmp_path, config, faceplates=True)
    other = 'b { compatible = "onnn,lc75823"; ce-gpios = <&gpio 5 0>; };'
    compile_into(boot, "two", f'a {{ compatible = "onnn,lc75823"; {tool.WIRING} }}; {other}')
    compile_into(boot, "other", other)
    compile_into(boot, "sound", "sound { };")
    untouched = files(boot)
    assert why in install(tmp_path, "y", status=tool.FAILED, options=["--output", output])
    assert files(boot) == untouched


def test_no_boot_partition_and_no_compiler(tmp_path, monkeypatch):
    display(tmp_path, "lc75823", 3)
    finished_map(tmp_path)
    assert "boot has config.txt" in install(tmp_path, "y", status=tool.FAILED)
    boot_partition(tmp_path, "")
    monkeypatch.setattr(tool, "ENV", tool.ENV | {"PATH": str(tmp_path)})
    assert "apt install device-tree-compiler" in install(tmp_path, "y", status=tool.FAILED)


def test_a_full_disk_leaves_config_txt_whole(tmp_path):
    def limit_files():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (10000, 10000))

    before = "#" * 9990 + "\n"
    boot = pi(tmp_path, before)
    done = subprocess.run([tool.program(), "map", "--root", tmp_path, "--install"], cwd=tmp_path,
                          env=tool.ENV, input="y\n", text=True, capture_output=True, timeout=60,
                          preexec_fn=limit_files, restore_signals=False)
    assert (done.returncode, "config.txt: No space left" in done.stderr) == (tool.FAILED, True)
    assert {path.name: path.read_text() for path in boot.glob("config*")} == {
        "config.txt": before, "config.txt~": before}


def test_the_other_chip_on_a_shared_ce_stays(tmp_path):
    ship(tmp_path)
    node = f"""ccb {{ compatible = "onnn,ccb"; {tool.WIRING}
        #address-cells = <1>; #size-cells = <0>;
        lcd@41 {{ compatible = "onnn,lc75824"; reg = <0x41>; }};
        lcd@42 {{ compatible = "onnn,lc75854"; reg = <0x42>;
                  leds {{ led-0 {{ function = "eq"; segments = <29>; }}; }}; }}; }};"""
    tool.Machine(tmp_path, node).bind("lcd0", "ccb/lcd@41", duty="1/4")
    finished_map(tmp_path, "lc758xx-map 2\nchip lc75824\nduty 1/4\n", 204)
    boot = boot_partition(tmp_path, "dtoverlay=lc75824-clarion\n")
    install(tmp_path, "y")
    source = host.run("dtc", "-q", "-O", "dts", boot / "overlays/glass.dtbo")
    assert '"onnn,lc75824"' in source and '"onnn,lc75854"' in source and '"eq"' in source
    assert (boot / "config.txt").read_text() == f"{OURS}\n"
