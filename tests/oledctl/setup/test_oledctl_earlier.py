# SPDX-License-Identifier: GPL-2.0-only
"""oledctl overlay --install tells what an earlier install had and it drops."""
import re

import pytest

from mock_system import armbian, gpio, raspberry_pi

pytestmark = pytest.mark.host

PARALLEL = "--data 4,5,6,12,13,16,17,18 --dc 19 --strobe 20"
ON_ALLWINNER = "-b spi --controller spi1 --pinctrl spi1_pins,spi1_cs0_pins"


def install(system, options):
    told = system.oledctl(f"overlay {options} --install")
    overlay, = (system.root / "boot").rglob("oled.dtbo")
    return told, overlay.read_bytes()


@pytest.mark.parametrize("make, earlier, later, both", [
    (raspberry_pi, "--board waveshare-1.3 --buttons", "sh1106 --rotation 0",
     "--board waveshare-1.3 --buttons --rotation 0"),
    (raspberry_pi, "ssd1306-128x32 -a 0x3d --speed 100000 --rotation 90 "
     "--encoder 5,6,13 --property dclk-div=2,write-only,com-seq=off",
     "ssd1306-128x32", None),
    (raspberry_pi, "ssd1306 -b i2c-gpio --sda 23 --scl 24 --speed 50000 "
     "--property ignore-nak", "ssd1306", None),
    (raspberry_pi, "ssd1306 -b spi-3wire --cs 1 --speed 1000000 --reset 3 "
     "--gpio expander", "ssd1306", None),
    (raspberry_pi, f"ssd1309 -b 6800 {PARALLEL} --cs 21 --read 22", "ssd1309",
     None),
    (raspberry_pi, "ssd1306 --controller i2c3 --reset GPIO3_B5", "ssd1306",
     None),
    (raspberry_pi, "ch1116 --property col-offset=4,boot-on --button 5,6",
     "ssd1306 -b spi --dc 6",
     "ssd1306 -b spi --dc 6 --property boot-on --button 5"),
    (armbian, f"sh1106 {ON_ALLWINNER} --dc PC6 --reset PH9 --button up=PC7",
     f"sh1106 {ON_ALLWINNER} --dc PC6", None),
], ids=["hat", "i2c", "i2c-gpio", "spi", "parallel", "controller",
        "another module", "armbian"])
def test_the_command_keeps_what_was_dropped(tmp_path, make, earlier, later,
                                            both):
    system = make(tmp_path)
    for label in "expander", "gpio3":
        system.add_node(label, f"/{label}", gpio(2))
    _, expected = install(system, both or earlier)
    install(system, earlier)
    told, _ = install(system, later)
    assert "This drops what the earlier install had: --" in told
    command = re.search(r"run:\s+sudo oledctl overlay (.*)", told)[1]
    told, overlay = install(system, command)
    assert overlay == expected and "drops" not in told


@pytest.mark.parametrize("earlier, later", [
    ("--board waveshare-1.3 --buttons", "--board waveshare-1.3 --buttons"),
    ("ssd1306-72x40", "sh1106-72x40"),
    ("ssd1306 -b spi --dc 24 --cs 1", "ssd1306 -b i2c"),
    ("ssd1306 -a 0x3d --rotation 180 --speed 100000 --controller i2c3",
     "ssd1306 -a 0x3c --rotation 0 --speed 400000 --controller i2c1")])
def test_what_the_user_changes_is_not_dropped(tmp_path, earlier, later):
    pi = raspberry_pi(tmp_path)
    install(pi, earlier)
    assert "drops" not in install(pi, later)[0]
