# SPDX-License-Identifier: GPL-2.0-only
"""The source that oledctl overlay writes, and its command line."""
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
    plain = [name + " --pwm pwm" * ("1307" in name) for name in modules()]
    for arguments in (*plain, "sh1106 -b spi --dc 24 --reset 25 --cs 1",
                      "ssd1306 -b i2c-gpio", "ssd1306 --controller i2c_vc",
                      "ssd1306 -b spi-3wire --rotation 180",
                      f"ssd1309 -b 8080 {PARALLEL} --cs 3 --read 12",
                      f"ssd1309 -b 6800 {PARALLEL}"):
        done = run("overlay", *arguments.split())
        assert "--install" in done.stderr
        assert not host.run("dtc", "-@", "-o", tmp_path / "a.dtbo", "-",
                            input=done.stdout.decode())


@pytest.mark.parametrize("pin, cells", [
    ("25", "<&gpio 25 1>"), ("PC6", "<&pio 2 6 1>"),
    ("pl10", "<&r_pio 0 10 1>"), ("GPIO3_B5", "<&gpio3 13 1>"),
    ("PH2 --gpio bank", "<&bank 7 2 1>")])
def test_the_names_of_pins(pin, cells):
    source = run("overlay", "ssd1306", "--reset", *pin.split()).stdout
    assert f"reset-gpios = {cells};" in source.decode()


@pytest.mark.parametrize("arguments, message", [
    ("overlay ssd1306-1x1", "unknown module 'ssd1306-1x1'"),
    ("overlay ssd1306 --address 0x50", "0x3c or 0x3d"),
    ("overlay ssd1306 --bus spi", "needs --dc"),
    ("overlay ssd1306 --dc 3", "--dc does not go with --bus i2c"),
    ("overlay ssd1305 --bus spi-3wire", "no 3-wire"),
    ("overlay ssd1306 --controller a;b", "'a;b'"),
    (f"overlay ssd1306 --bus 8080 {PARALLEL} --reset 9", "pin 9 is named"),
    ("overlay ssd1306 --bus spi --dc PC6 --reset pc06", "pc06 is named twice"),
    ("overlay ssd1306 --reset PC32", "--reset cannot be 'PC32'"),
    ("overlay ssd1306 --reset 1024", "from 0 to 1023"),
    ("overlay ssd1306 --pinctrl a,", "--pinctrl cannot be 'a,'"),
    ("overlay ssd1306 --sda 5 --scl 6", "--sda does not go with --bus i2c"),
    ("overlay ssd1306 -b i2c-gpio --sda 5", "both --sda and --scl"),
    ("overlay ssd1307", "needs --pwm"),
    ("overlay ssd1307 --pwm pwm:x", "channel cannot be 'x'"),
    ("overlay ssd1306 --pwm pwm", "--pwm does not go with"),
    ("overlay ssd1306 --no-seat-rule", "goes with --install"),
    ("overlay ssd1306 --install --uninstall", "not both"),
])
def test_a_wrong_command_line(arguments, message):
    assert message in refusal(*arguments.split(), status=2)


def test_the_kernels_own_spi_group_of_a_pi_comes_with_chip_selects():
    assert b"cs-gpios = <&gpio 8 1>, <&gpio 7 1>;" in run(
        *"overlay ssd1306 -b spi-3wire --controller spi --pinctrl spi0_gpio7"
        .split()).stdout
