# SPDX-License-Identifier: GPL-2.0-only
"""oledctl overlay --install on a Pi whose pins and buses others want too."""
import re
import struct

import pytest

from mock_system import PI_CONFIG, armbian, raspberry_pi

pytestmark = pytest.mark.host

INSTALL = "overlay ssd1306 --install"
OVERLAY = "boot/firmware/overlays/oled.dtbo"
I2C0, I2C1, MUX = "/soc/i2c@7e205000", "/soc/i2c@7e804000", "/soc/i2c0mux"
GPIO, GPIO_BUS = "/soc/gpio@7e200000", "/oled-i2c-2-3"
NEVER_ACKNOWLEDGES = f"{INSTALL} --bus i2c-gpio --property ignore-nak"


def cells(*numbers):
    return struct.pack(f">{len(numbers)}I", *numbers)


def add_mux(pi):
    """As in Raspberry Pi's own trees for the Pi 0 to 4."""
    off = {"status": "disabled"}
    pins = pi.add_node("i2c0_gpio0", f"{GPIO}/i2c0",
                       {"brcm,pins": cells(0, 1)})
    parent = pi.add_node("i2c0if", I2C0, off | {
        "compatible": "brcm,bcm2835-i2c", "clock-frequency": 100000})
    pi.add_node("i2c0mux", MUX, off | {
        "compatible": "i2c-mux-pinctrl", "i2c-parent": parent,
        "pinctrl-0": pins})
    pi.add_node("i2c_csi_dsi", f"{MUX}/i2c@1", {"reg": 1})
    for label in "i2c0", "i2c_vc":
        pi.add_node(label, f"{MUX}/i2c@0", {"reg": 0})
    return pi


@pytest.mark.parametrize("label", ["i2c0", "i2c_vc"])
@pytest.mark.parametrize("on_a_card", [False, True])
def test_a_channel_of_a_mux_gets_a_working_bus(tmp_path, label, on_a_card):
    pi = add_mux(raspberry_pi(tmp_path / "pi"))
    command = f"{INSTALL} --controller {label}"
    if on_a_card:
        armbian(tmp_path / "pc").oledctl(
            f"{command} --boot {pi.config.parent}")
    else:
        pi.oledctl(command)
    assert [pi.merged(OVERLAY, node, "status") for node in (I2C0, MUX)] == [
        "okay", "okay"]
    assert pi.merged(OVERLAY, I2C0, "clock-frequency") == "400000"
    assert pi.merged(OVERLAY, f"{MUX}/i2c@0/oled@3c", "reg") == "60"


def test_a_camera_on_the_other_channel_keeps_its_clock(tmp_path):
    pi = add_mux(raspberry_pi(tmp_path))
    pi.add_node(None, f"{MUX}/i2c@1/imx219@10", {"reg": 0x10})
    assert "imx219@10 is on" in pi.oledctl(f"{INSTALL} --controller i2c0")
    assert pi.merged(OVERLAY, I2C0, "clock-frequency") == "100000"


def test_a_mux_chip_has_the_clock_and_the_addresses_of_its_parent(tmp_path):
    pi = raspberry_pi(tmp_path)
    pi.add_node(None, f"{I2C1}/mux@70", {"compatible": "nxp,pca9548",
                                         "reg": 0x70})
    pi.add_node("channel", f"{I2C1}/mux@70/i2c@2", {"reg": 2})
    pi.oledctl(f"{INSTALL} --controller channel --speed 200000")
    assert pi.merged(OVERLAY, I2C1, "clock-frequency") == "200000"
    pi.add_node(None, f"{I2C1}/adc@3c", {"reg": 0x3c})
    assert "belongs to" in pi.refusal(f"{INSTALL} --controller channel")


@pytest.mark.parametrize("path, properties, options, message", [
    ("/i2c@0", {"compatible": "i2c-gpio", "gpios": cells(1, 2, 6, 1, 3, 6)},
     "", "GPIO 2 belongs to i2c@0 (i2c-gpio)"),
    ("/i2c@0", {"compatible": "i2c-gpio", "scl-gpios": cells(1, 3, 6)},
     "-b i2c-gpio", "GPIO 3 belongs to i2c@0 (i2c-gpio)"),
    ("/keys/shutdown", {"gpios": cells(1, 3, 1)}, "",
     "GPIO 3 belongs to /keys/shutdown"),
    ("/fan", {"compatible": "gpio-fan", "gpios": cells(1, 24, 0)},
     "-b spi --dc 24", "GPIO 24 belongs to fan (gpio-fan)"),
    ("/relay", {"compatible": "regulator-fixed", "gpio": cells(1, 10, 0)},
     "-b spi --dc 24", "GPIO 10 belongs to relay"),
    (f"{GPIO}/hog", {"gpio-hog": b"", "gpios": cells(5, 0, 25, 0)},
     "--reset 25", "GPIO 25 belongs to"),
    ("/spi@1", {"cs-gpios": cells(0, 1, 6, 1)},
     "-b 8080 --data 4,5,6,12,13,16,17,18 --dc 19 --strobe 20",
     "GPIO 6 belongs to /spi@1"),
    (f"{I2C1}/pmic@30", {"compatible": "a,b", "reg": cells(0x30, 0x3c)}, "",
     "address 0x3c of i2c1 belongs to pmic@30"),
])
def test_what_is_taken_is_noticed(tmp_path, path, properties, options,
                                  message):
    pi = raspberry_pi(tmp_path)
    pi.add_node(None, path, properties)
    assert message in pi.refusal(f"{INSTALL} {options}")
    pi.add_node(None, path, {"status": "disabled"})
    pi.oledctl(f"{INSTALL} {options}")


@pytest.mark.parametrize("model, compatible, speed, rates", [
    ("5 Model B", "snps,designware-i2c", 200000, "100000|400000|1000000|"),
    ("500", None, 50000, "100000|400000|1000000|"),
    ("4 Model B", "acme,i2c\0snps,designware-i2c", 800000, "100000|400000|"),
    ("4 Model B", "rockchip,rk3399-i2c", 3400000, "up to 1000000")])
def test_a_rate_that_the_controller_refuses(tmp_path, model, compatible, speed,
                                            rates):
    pi = raspberry_pi(tmp_path, model=model)
    pi.add_node(None, I2C1, {"compatible": compatible} if compatible else {})
    assert rates in pi.refusal(f"{INSTALL} --speed {speed}")
    pi.oledctl(f"{INSTALL} --speed 1000000")
    pi.oledctl(f"{INSTALL} --speed {speed} --bus i2c-gpio")


def test_a_line_of_config_txt_holds_its_pins_before_the_reboot(tmp_path):
    line = b"dtoverlay=i2c-gpio,i2c_gpio_sda=2,i2c_gpio_scl=3\n"
    pi = raspberry_pi(tmp_path / "a", line)
    assert "overlay i2c-gpio (/boot/firmware/config.txt, line 1)" in (
        pi.refusal(INSTALL))
    pi.oledctl(f"{INSTALL} --force")
    raspberry_pi(tmp_path / "b", b"[pi5]\n" + line).oledctl(INSTALL)


def test_the_owners_i2c_gpio_can_take_the_panel(tmp_path):
    pi = raspberry_pi(tmp_path, b"dtoverlay=i2c-gpio,i2c_gpio_sda=2\n")
    pi.add_node(None, I2C1, {"status": "disabled"})
    pi.add_node("i2c_gpio", "/i2c@0", {"compatible": "i2c-gpio",
                                       "gpios": cells(1, 2, 6, 1, 3, 6)})
    cure = re.search("give (--controller .*)", pi.refusal(INSTALL))[1]
    pi.oledctl(f"{INSTALL} {cure} --property ignore-nak")
    assert pi.merged(OVERLAY, "/i2c@0/oled@3c", "reg") == "60"


def test_the_bus_keeps_its_own_pins_but_for_miso(tmp_path):
    pi = raspberry_pi(tmp_path)
    assert "the panel's own bus" in pi.refusal(f"{INSTALL} -b spi --dc 10")
    pi.oledctl(f"{INSTALL} -b spi --dc 9")


@pytest.mark.parametrize("first, second, message", [
    ("", "", "address 0x3c of i2c1 belongs to oled@3c of the overlay oled"),
    ("-b spi --dc 24", "-b spi --dc 23", "chip select 0 of spi0 belongs to"),
    ("-b spi --dc 24", "-b spi --cs 1 --dc 24", "GPIO 24 belongs to oled@0"),
    ("-b i2c-gpio", "-a 0x3d", "give --bus i2c-gpio and the same pins"),
    ("-b i2c-gpio", "-b i2c-gpio", "address 0x3c of oled-i2c-2-3 belongs"),
    ("", "-b i2c-gpio -a 0x3d", "i2c1, which oled@3c of the overlay oled"),
])
@pytest.mark.parametrize("on_a_card", [False, True])
def test_a_first_panel_holds_what_it_has(tmp_path, first, second, message,
                                         on_a_card):
    pi = here = raspberry_pi(tmp_path / "pi")
    install = INSTALL
    if on_a_card:
        here = armbian(tmp_path / "pc")
        install += f" --boot {pi.config.parent}"
    here.oledctl(f"{install} {first}")
    assert message in here.refusal(f"{install} {second} --name oled2")
    here.oledctl(f"{install} {second}")


def test_the_panel_that_is_replaced_holds_nothing(tmp_path):
    pi = raspberry_pi(tmp_path)
    pi.oledctl(f"{NEVER_ACKNOWLEDGES} --reset 25")
    pi.add_node(None, I2C1, {"status": "disabled"})
    pi.add_node(None, GPIO_BUS, {"compatible": "i2c-gpio",
                                 "sda-gpios": cells(1, 2, 6)})
    pi.add_node(None, f"{GPIO_BUS}/oled@3c", {
        "compatible": "solomon,ssd1306", "reg": 0x3c,
        "reset-gpios": cells(1, 25, 1)})
    assert "nothing was changed" in pi.oledctl(
        f"{NEVER_ACKNOWLEDGES} --reset 25")
    pi.oledctl(f"{INSTALL} --reset 25")


def test_a_damaged_overlay_of_another_panel_does_no_harm(tmp_path):
    pi = raspberry_pi(tmp_path)
    pi.oledctl(INSTALL)
    blob = pi.files()[OVERLAY]
    for at in range(8, len(blob), 52):
        pi.write(OVERLAY, blob[:at] + b"\xff\xff\xff\xfc" + blob[at + 4:])
        pi.oledctl(f"{INSTALL} --name oled2 -a 0x3d")


def test_doctors_cure_for_a_module_that_never_acknowledges(tmp_path):
    pi = raspberry_pi(tmp_path)
    pi.add_panel(state="lost")
    cure = re.search("install it with (.*), since", pi.refusal("doctor"))[1]
    assert "add --bus i2c-gpio" in pi.refusal(
        f"{INSTALL} --property ignore-nak")
    assert "turns i2c1 off" in pi.oledctl(f"{INSTALL} {cure}")
    assert pi.merged(OVERLAY, I2C1, "status") == "disabled"
    assert [pi.merged(OVERLAY, GPIO_BUS, name) for name in (
        "compatible", "sda-gpios", "scl-gpios")] == [
            "i2c-gpio", "1 2 6", "1 3 6"]
    assert pi.merged(OVERLAY, f"{GPIO_BUS}/oled@3c",
                     "solomon,ignore-nak") == ""
    pi.oledctl("overlay --uninstall")
    assert pi.config.read_bytes() == PI_CONFIG


def test_i2c_gpio_leaves_a_bus_with_other_devices_alone(tmp_path):
    pi = raspberry_pi(tmp_path)
    pi.add_node(None, f"{I2C1}/rtc@68", {"compatible": "dallas,ds1307"})
    assert "which rtc@68 (dallas,ds1307) needs" in pi.refusal(
        NEVER_ACKNOWLEDGES)
    pi.oledctl(f"{NEVER_ACKNOWLEDGES} --sda 23 --scl 24")
    assert pi.merged(OVERLAY, I2C1, "status") == "none"
    pi.oledctl(f"{NEVER_ACKNOWLEDGES} --sda 23 --scl 24 -a 0x3d --name b")
