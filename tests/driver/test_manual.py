# SPDX-License-Identifier: GPL-2.0-only
"""The manual's nodes and programs work as they are printed."""
import re

import pytest

from harness import devicetree as dt
from harness import host, pictures

PAGES = host.TOP / "Documentation"
# From <dt-bindings/gpio/gpio.h>, which a board's devicetree includes.
GPIO_FLAGS = {"GPIO_ACTIVE_HIGH": "0", "GPIO_ACTIVE_LOW": "1"}


def listings(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(),
                      re.M | re.S)


@pytest.mark.parametrize("page, number, module", [
    ("README.md", 0, {}), ("Documentation/products.md", 0, {}),
    ("Documentation/products.md", 1,
     {"chip": "sh1106", "bus": "spi", "dc": 24, "reset": 25})])
def test_a_printed_node_shows_its_module_upright(board, page, number, module):
    source = re.sub(r"GPIO_\w+", lambda name: GPIO_FLAGS[name[0]],
                    listings(host.TOP / page, "dts")[number])
    panel = board.plug(**module)
    board.overlay(source if "/plugin/" in source else dt.HEADER + source)
    board.wait_bound(panel)
    panel.fb.write(pictures.pattern())
    panel.expect(pictures.pattern())


@pytest.mark.parametrize("glass", ["128x64", "96x16"])
def test_the_c_program_draws_its_bar(board, glass):
    guest, panel = board.guest, board.add(glass=glass)
    source, = listings(PAGES / "products.md", "c")
    host.run(f"{guest.kernel.triplet}-gcc", "-static", "-Wall", "-Wextra",
             "-Werror", "-o", guest.share / "progress", "-x", "c", "-",
             input=source)
    width, height = panel.size
    for percent in 75, 25:
        guest.run(f"/share/progress {panel.fb_path} {percent}")
        bar = pictures.blank(panel.size)
        bar.paste(255, (0, height // 4, width * percent // 100,
                        height * 3 // 4))
        panel.expect(bar)


@pytest.mark.host
def test_the_page_of_controls_has_each_that_can_be_written():
    entries = (PAGES / "ABI/testing/sysfs-driver-ssd1306").read_text()
    writable = {name for entry in re.split(r"\n\n(?=What:)", entries)
                if re.search(r"\((RW|WO)\)", entry)
                for name in re.findall(r"^What:.*/(\w+)$", entry, re.M)}
    listed = set(re.findall(r"`(\w+)`", (PAGES / "controls.md").read_text()))
    assert "brightness" in writable and writable <= listed


@pytest.mark.host
def test_the_index_has_every_page():
    linked = re.findall(r"\]\(([\w-]+\.md)", (PAGES / "README.md").read_text())
    assert ({page.name for page in PAGES.glob("*.md")}
            == {"README.md", *linked})
