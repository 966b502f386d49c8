# SPDX-License-Identifier: GPL-2.0-only
"""oledctl overlay --install, with the devicetrees of real boards."""
import functools

import pytest

from mock_system import DEBIAN_CONFIG, armbian, dietpi, raspberry_pi
from real_trees import Tree, get, packaged, with_labels

pytestmark = pytest.mark.host

INSTALL = "overlay ssd1306 --install"
ROCK_5B, VIM3L = "rockchip/rk3588-rock-5b", "amlogic/meson-sm1-khadas-vim3l"
PI_3, PI_4 = "broadcom/bcm2837-rpi-3-b", "broadcom/bcm2711-rpi-4-b"


@pytest.fixture(scope="module")
def tree(tmp_path_factory):
    @functools.cache
    def make(name):
        folder = tmp_path_factory.mktemp("tree")
        blob = packaged(name)
        if b"__symbols__" not in blob.read_bytes():
            blob = with_labels(name, folder)
        return Tree(blob, folder)
    return make


def next_boot(tree, system):
    overlay, = (system.root / "boot").rglob("oled.dtbo")
    return tree.with_overlay(overlay, system.root)


def groups(blob, *labels):
    return " ".join(get(blob, label, "phandle") for label in labels)


def test_rockchip_names_the_groups_and_the_one_in_use(tmp_path, tree):
    board = tree(ROCK_5B).boot(armbian(tmp_path))
    told = board.oledctl(f"{INSTALL} --controller i2c3")
    assert "i2c3 uses i2c3m0_xfer (GPIO1_C0, GPIO1_C1), but" in told
    assert "i2c3m1_xfer (GPIO3_B7, GPIO3_C0)" in told

    # The group that this one has by default is on the SD card's pins.
    told = board.refusal(f"{INSTALL} --controller i2c8")
    assert "GPIO4_D2 belongs to sdmmc" in told
    assert "i2c8 uses i2c8m0_xfer (GPIO4_D2, GPIO4_D3)" in told
    assert "i2c8m2_xfer (GPIO1_D6, GPIO1_D7)" in told
    assert "i2c8m4_xfer (GPIO3_C2, GPIO3_C3)" in told

    assert "i2c8 uses i2c8m4_xfer (GPIO3_C2, GPIO3_C3).\n" in board.oledctl(
        f"{INSTALL} --controller i2c8 --pinctrl i2c8m4_xfer")
    blob = next_boot(tree(ROCK_5B), board)
    assert get(blob, "i2c8", "pinctrl-0") == groups(blob, "i2c8m4_xfer")
    assert get(blob, "i2c8", "status") == "okay"

    # Nor does installing again go back to m0 unasked.
    Tree(blob, tmp_path / "rebooted").boot(board)
    assert "no pins of its own" in board.refusal(
        f"{INSTALL} --controller i2c8")


def test_rockchips_spi(tmp_path, tree):
    board = tree(ROCK_5B).boot(dietpi(tmp_path))
    install = f"{INSTALL} -b spi --controller spi0 --dc GPIO3_B5"
    told = board.refusal(install)
    assert "spi0 uses spi0m0_cs0 (" in told and "spi0m2_pins (GPIO1_B" in told
    board.oledctl(f"{install} --pinctrl spi0m2_pins,spi0m2_cs0")


def test_debians_own_rockchip_tree_takes_no_overlay(tmp_path):
    board = Tree(packaged(ROCK_5B), tmp_path / "tree").boot(armbian(tmp_path))
    assert "has no labels" in board.refusal(f"{INSTALL} --controller i2c8")


@pytest.mark.parametrize("name, options, message", [
    (ROCK_5B, "--controller i2c0 --pinctrl i2c0m0_xfer", "would cut"),
    (ROCK_5B, "--controller i2c8 --reset GPIO0_B7", "GPIO0_B7 belongs to"),
    (ROCK_5B, "--controller i2c8 --reset GPIO4_D2", "the panel's own bus"),
    (ROCK_5B, "-b spi-3wire --controller spi2", "belongs to pmic@0"),
    (ROCK_5B, "-b spi-3wire --controller spi0 --cs 2", "no chip select 2"),
    (ROCK_5B, "-b i2c-gpio", "default pins are a Raspberry Pi's"),
    (VIM3L, "--controller i2c2", "i2c2_sck_x_pins (i2c2_sck_x), i2c2_sck_z"),
    (VIM3L, "--controller i2c2 --pinctrl i2c2_sck_z_pins", "only one pin"),
    (VIM3L, "-b spi-3wire --controller spicc1", "spicc1_pins (spi1_clk, "),
    ("amlogic/meson-gxl-s905x-libretech-cc", "--controller i2c_AO",
     "wired to: i2c_ao_pins (i2c_sck_ao, i2c_sda_ao)\n"),
    ("amlogic/meson-gxl-s905x-libretech-cc", "--controller i2c_A",
     "wired to: i2c_a_pins (i2c_sck_a, i2c_sda_a)\n"),
    ("amlogic/meson-gxl-s905x-libretech-cc", "-b spi-3wire --controller spicc",
     " spi_pins (spi_miso, spi_mosi, spi_sclk), spi_ss0_pins"),
    ("allwinner/sun50i-h618-orangepi-zero3", "--controller i2c3",
     "wired to: i2c3_ph_pins (PH4, PH5)\n"),
    ("allwinner/sun50i-h618-orangepi-zero3",
     "--controller i2c3 --pinctrl i2c3_ph_pins --reset PH0",
     "PH0 belongs to uart0"),
])
def test_what_would_not_work_is_refused(tmp_path, tree, name, options,
                                        message):
    board = tree(name).boot(armbian(tmp_path))
    assert message in board.refusal(f"{INSTALL} {options}")


def test_amlogics_bus_gets_its_two_groups(tmp_path, tree):
    board = tree(VIM3L).boot(armbian(tmp_path))
    chosen = "i2c2_sck_z_pins", "i2c2_sda_z_pins"
    board.oledctl(f"{INSTALL} --controller i2c2 --pinctrl {','.join(chosen)}")
    blob = next_boot(tree(VIM3L), board)
    assert get(blob, "i2c2", "pinctrl-0") == groups(blob, *chosen)


@pytest.mark.parametrize("name", [PI_3, PI_4])
def test_debians_pi_image_on_both_buses(tmp_path, tree, name):
    pi = tree(name).boot(raspberry_pi(tmp_path, DEBIAN_CONFIG, folders=[]))
    pi.oledctl(INSTALL)
    assert get(next_boot(tree(name), pi), "i2c1", "reg", "/oled@3c") == "60"
    pi.oledctl(f"{INSTALL} -b spi --dc 24 --reset 25")
    blob = next_boot(tree(name), pi)
    assert get(blob, "spi", "pinctrl-0") == groups(blob, "spi0_gpio7")
    assert get(blob, "spi", "cs-gpios").split()[1::3] == ["8", "7"]
    assert get(blob, "spi", "status") == "okay"
    assert "GPIO 14 belongs to uart" in pi.refusal(f"{INSTALL} --reset 14")


def test_the_mux_and_the_spare_buses_of_debians_pi_4(tmp_path, tree):
    pi = tree(PI_4).boot(raspberry_pi(tmp_path, DEBIAN_CONFIG, folders=[]))
    assert "such as i2c0_0" in pi.refusal(f"{INSTALL} --controller i2c0")
    pi.oledctl(f"{INSTALL} --controller i2c0_0")
    assert get(next_boot(tree(PI_4), pi), "i2c0",
               "clock-frequency") == "400000"
    assert "i2c3_gpio4 (GPIO 4, GPIO 5)" in pi.refusal(
        f"{INSTALL} --controller i2c3")
    assert "GPIO 2 belongs to i2c1" in pi.refusal(
        f"{INSTALL} --controller i2c3 --pinctrl i2c3_gpio2")
