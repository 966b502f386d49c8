# SPDX-License-Identifier: GPL-2.0-only
"""oledctl overlay, on the host."""
import pytest

from harness import host
from harness.oledctl.on_host import refusal, run

pytestmark = pytest.mark.host

PARALLEL = "--data 4,5,6,7,8,9,10,11 --dc 1 --strobe 2"


def modules():
    return [line.split()[0] for line
            in run("overlay", "--list").stdout.decode().splitlines()]


def test_overlays_build_without_warnings(tmp_path):
    assert len(modules()) >= 12
    for arguments in (*modules(), "sh1106 -b spi --dc 24 --reset 25 --cs 1",
                      "ssd1306 -b spi-3wire --rotation 180",
                      f"ssd1309 -b 8080 {PARALLEL} --cs 3 --read 12",
                      f"ssd1309 -b 6800 {PARALLEL}"):
        done = run("overlay", *arguments.split())
        assert "--install" in done.stderr
        assert not host.run("dtc", "-@", "-o", tmp_path / "a.dtbo", "-",
                            input=done.stdout.decode())


PI = """/dts-v1/;
/ { gpio: gpio { gpio-controller; #gpio-cells = <2>; };
    i2c1: i2c { status = "disabled"; };
    spi0: spi { status = "disabled"; spidev0: spidev { }; }; };"""


@pytest.mark.parametrize("arguments, node, expected", [
    ("ssd1306 --address 0x7a", "/i2c/oled@3d reg", "61"),
    ("ssd1306", "/i2c clock-frequency", "400000"),
    ("sh1106 -b spi --dc 24", "/spi/oled@0 spi-max-frequency", "4000000"),
    ("ssd1306 -b spi --dc 24", "/spi/spidev status", "disabled"),
    ("ssd1306 -b spi --dc 24 --reset 25", "/spi/oled@0 reset-gpios", "25 1"),
])
def test_install_on_a_raspberry_pi(arguments, node, expected, tmp_path):
    config = tmp_path / "config.txt"
    config.write_bytes(b"#dtoverlay=oled\r\n[pi4]\r\narm_boost=1")
    (tmp_path / "overlays").mkdir()
    for _ in range(2):
        run("overlay", *arguments.split(), "--install", "--boot", tmp_path)
    assert config.read_bytes() == (b"#dtoverlay=oled\r\n[pi4]\r\narm_boost=1"
                                   b"\n[all]\ndtoverlay=oled\n")
    tree = tmp_path / "pi.dtb"
    host.run("dtc", "-q", "-@", "-o", tree, "-", input=PI)
    host.run("fdtoverlay", "-i", tree, "-o", tree,
             tmp_path / "overlays/oled.dtbo")
    assert host.run("fdtget", tree, *node.split()).strip().endswith(expected)


def test_install_needs_a_boot_folder(tmp_path):
    assert "no config.txt" in refusal("overlay", "ssd1306", "--install",
                                      "--boot", tmp_path)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("arguments, message", [
    ("overlay ssd1306-1x1", "unknown module 'ssd1306-1x1'"),
    ("overlay ssd1306 --address 0x50", "0x3c or 0x3d"),
    ("overlay ssd1306 --bus spi", "needs --dc"),
    ("overlay ssd1306 --dc 3", "--dc does not go with --bus i2c"),
    ("overlay ssd1305 --bus spi-3wire", "no 3-wire"),
    ("overlay ssd1306 --controller a;b", "'a;b'"),
    (f"overlay ssd1306 --bus 8080 {PARALLEL} --reset 9", "pin 9 is named"),
])
def test_a_wrong_command_line(arguments, message):
    assert message in refusal(*arguments.split(), status=2)
