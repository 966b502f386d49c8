# SPDX-License-Identifier: GPL-2.0-only
"""oledctl overlay --install --boot knows what a card's config.txt brings."""
import pytest

from harness import host
from mock_system import armbian, raspberry_pi

pytestmark = pytest.mark.host

SPI = "-b spi --dc 24 --reset 25"
# In the form of Raspberry Pi's own, with labels and parameters.
HAT = """/dts-v1/; /plugin/;
&gpio { hat_pins: hat_pins { brcm,pins = <22>; }; };
&i2c_arm { status = "okay"; fan@1a { reg = <0x1a>; }; };
&{/soc} { hat { pinctrl-0 = <&hat_pins>; alarm-gpios = <&gpio 23 0>; }; };
"""


@pytest.fixture
def install(tmp_path):
    def run(config, options, status=0):
        card = raspberry_pi(tmp_path / "card", config)
        host.run("dtc", "-q", "-@", "-O", "dtb", "-o",
                 card.write("boot/firmware/overlays/hat.dtbo"), "-", input=HAT)
        return armbian(tmp_path / "pc").oledctl(
            f"overlay ssd1306 {options} --install --boot {card.config.parent}",
            status)
    return run


@pytest.mark.parametrize("config, options, message", [
    ("dtparam=audio=on\ndtoverlay=gpio-shutdown\n", "",
     "GPIO 3 belongs to the overlay gpio-shutdown"),
    ("[pi4]\ndtoverlay=gpio-key,keycode=116", "", "GPIO 3 belongs"),
    ("dtoverlay=w1-gpio-pi5", "--button 4", "GPIO 4 belongs"),
    ("dtoverlay=i2c-gpio,i2c_gpio_sda=5", SPI, "GPIO 24 belongs"),
    ("dtoverlay=gpio-fan\ndtparam=gpiopin=25", SPI, "GPIO 25 belongs"),
    ("dtoverlay=hifiberry-dac", "--encoder 20,21", "GPIO 20 belongs"),
    ("dtoverlay=mcp2515-can0,interrupt=5", SPI, "chip select 0 of spi0"),
    ("dtoverlay=i2c-sensor,bme280,addr=0x3c", "", "address 0x3c of i2c1"),
    ("dtoverlay=i2c-rtc,ds1307", "-b i2c-gpio", "the overlay i2c-rtc"),
    ("dtparam=spi=on", "--reset 8", "GPIO 8 belongs to spi0"),
    ("enable_uart=1", "--reset 14", "GPIO 14 belongs to enable_uart"),
    ("dtoverlay=hat", "--reset 22", "GPIO 22 belongs to hat of the overlay"),
    ("dtoverlay=hat,speed=3", "--reset 23", "GPIO 23 belongs to hat"),
    ("dtoverlay=hat,alarm_pin=5", "--reset 5", "GPIO 5 belongs"),
])
def test_a_clash_is_named(install, config, options, message):
    assert message in install(config, options, status=1)


@pytest.mark.parametrize("config, options, raised", [
    ("dtparam=i2c_arm=on\ndtoverlay=i2c-rtc,ds1307\n", "", False),
    ("dtoverlay=i2c-rtc,ds1307", "--controller i2c_arm", False),
    ("dtoverlay=hifiberry-dacplus", "", False),
    ("dtoverlay=hat", "", False),
    ("dtoverlay=i2c-rtc,pcf85063a,i2c_csi_dsi", "", True),
    ("dtoverlay=gpio-shutdown,gpio_pin=21\ndtoverlay=hifiberry-dac", "", True),
    ("[none]\ndtoverlay=gpio-shutdown\ndtoverlay=hat", "", True),
    ("dtparam=spi=on\ndtparam=spi=off\ndtparam=", "--reset 8", True),
])
def test_the_clock_is_raised_only_on_a_bus_of_its_own(install, config, options,
                                                      raised):
    assert ("to 400000 Hz" if raised else "left alone") in install(config,
                                                                   options)
