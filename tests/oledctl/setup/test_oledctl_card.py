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
SOUND_CARD = """/dts-v1/; /plugin/;
&i2s_clk_producer { status = "okay"; };
&{/} { codec { sdmode-gpios = <&gpio 16 0>; }; };
"""
OVERLAYS = {"hat": HAT, "wm8960-soundcard": SOUND_CARD,
            "googlevoicehat-soundcard": SOUND_CARD}


@pytest.fixture
def install(tmp_path):
    def run(config, options, status=0):
        card = raspberry_pi(tmp_path / "card", config)
        for name, source in OVERLAYS.items():
            host.run("dtc", "-q", "-@", "-O", "dtb", "-o",
                     card.write(f"boot/firmware/overlays/{name}.dtbo"), "-",
                     input=source)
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
    ("dtoverlay=hat\ndtparam=spi=on", "--reset 23", "GPIO 23 belongs to hat"),
    ("dtoverlay=hat\ndtparam=i2c_arm=on", "--reset 22", "GPIO 22 belongs"),
    ("dtoverlay=gpio-led", "--reset 19", "GPIO 19 belongs"),
    ("dtoverlay=w1-gpio-pullup", "--reset 5", "GPIO 5 belongs"),
    ("dtoverlay=max98357a", "--reset 4", "GPIO 4 belongs"),
    ("dtoverlay=max98357a,no-sdmode", "--reset 21", "GPIO 21 belongs"),
    ("dtoverlay=wm8960-soundcard", "--reset 18", "GPIO 18 belongs to i2s"),
    ("dtoverlay=googlevoicehat-soundcard", "--reset 16", "GPIO 16 belongs"),
    ("dtoverlay=goodix,reset=27", "--reset 27", "GPIO 27 belongs"),
    ("dtoverlay=hy28a,resetgpio=27", "--reset 27", "GPIO 27 belongs"),
    ("dtoverlay=mcp251xfd,spi0-1,interrupt=25", SPI, "GPIO 25 belongs"),
    ("dtoverlay=maxtherm,spi0-0,max31855", SPI, "chip select 0 of spi0"),
    ("dtoverlay=spi-rtc,ds3232", SPI, "chip select 0 of spi0"),
])
def test_a_clash_is_named(install, config, options, message):
    assert message in install(config, options, status=1)


@pytest.mark.parametrize("config, options", [
    ("dtoverlay=gpio-led", "--reset 4"),
    ("dtoverlay=w1-gpio-pullup,extpullup=6", "--reset 5"),
    ("dtoverlay=max98357a,no-sdmode", "--reset 4"),
    ("dtoverlay=max98357a,sdmode-pin=16", "--reset 4"),
    ("dtoverlay=mcp23017,noints", "--reset 4"),
    ("dtoverlay=hat,alarm_pin=5", "--reset 23"),
    ("dtoverlay=w5500,cs=1,int_pin=5", SPI),
    ("dtoverlay=spi-rtc,ds3232,spi0_1", SPI),
])
def test_what_an_overlay_leaves_free_is_taken(install, config, options):
    assert "config.txt" in install(config, options)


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
