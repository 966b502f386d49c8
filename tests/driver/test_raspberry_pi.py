# SPDX-License-Identifier: GPL-2.0-only
"""The driver, as it comes, on a Raspberry Pi's own I2C and SPI drivers."""
import pytest

from harness import kernel as kernels
from harness import pictures
from harness.drm import Card
from harness.fbdev import Console, Fbdev
from harness.host import wait_for
from harness.raspberry_pi import RaspberryPi
from harness.replay import I2cReplay, SpiReplay
from mock_system import DEBIAN_CONFIG, raspberry_pi
from real_trees import Tree, packaged

pytestmark = [pytest.mark.host, pytest.mark.slow]

BUSES = {"i2c": (I2cReplay, ""),
         "spi": (SpiReplay, f"--dc {SpiReplay.DC} --reset {SpiReplay.RESET}")}


def installed_overlay(folder, arguments):
    """What oledctl installs where it finds this board's devicetree."""
    tree = Tree(packaged("broadcom/bcm2837-rpi-3-b"), folder / "tree")
    system = tree.boot(raspberry_pi(folder / "root", DEBIAN_CONFIG,
                                    folders=[]))
    system.oledctl(f"overlay {arguments} --install")
    return system.root / "boot/firmware/overlays/oled.dtbo"


@pytest.mark.parametrize("chip", ["ssd1306", "sh1106"])
@pytest.mark.parametrize("bus", BUSES)
def test_pictures_cross_the_boards_own_bus(board, tmp_path, bus, chip):
    replay, wiring = BUSES[bus]
    overlay = installed_overlay(tmp_path, f"{chip} --bus {bus} {wiring}")
    with RaspberryPi(kernels.get("6.12-arm64"), overlay=overlay,
                     modules=[f"{bus}-bcm2835", f"ssd1306_bus_{bus}"],
                     traced=replay.TRACED) as pi:
        wait_for(lambda: pi.exists("/dev/fb0"), "the driver to bind")
        assert f"/{bus}-bcm2835" in pi.run(
            "cd -P /sys/class/graphics/fb0/device; readlink ../../driver "
            "|| readlink ../../../driver")
        glass = replay(pi.trace, board, chip)

        console = Console(pi)
        wait_for(console.bound, "the console")
        console.clear()
        console.write("Hello, Pi")
        glass.expect(console.picture("Hello, Pi"))
        console.unbind()

        picture = pictures.pattern()
        Fbdev(pi, "/dev/fb0").write(picture)
        glass.expect(picture)
        picture.paste(pictures.noise((20, 9)), (71, 13))
        card = Card(pi, "/dev/dri/card0")
        card.show(picture)
        glass.expect(picture)
        card.flip(card.framebuffer(pictures.noise()))
        glass.expect(pictures.noise())

        pi.run("echo 9 | tee /sys/class/backlight/*/brightness; "
               "echo 1 >/sys/class/graphics/fb0/device/oled/invert")
        glass.expect(pictures.inverted(pictures.noise()))
        assert glass.panel.registers().contrast == 9
        pi.check()
