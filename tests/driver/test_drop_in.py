# SPDX-License-Identifier: GPL-2.0-only
"""Nodes written for the stock drivers mean the same here."""
import fnmatch
import itertools
import json
import re

import pytest
from PIL import Image, ImageOps

from harness import devicetree as dt
from harness import host, pictures
from harness.board import BUS_MODULES
from harness.modules import VENDORS

SIZE = {"solomon,width": 128, "solomon,height": 64, "solomon,page-offset": 0}
WIRING_REGISTERS = ("multiplex", "offset", "com_pins", "segment_remap",
                    "com_reversed", "precharge", "clock", "contrast",
                    "area_colour", "lookup_table")


@pytest.mark.parametrize("chip, props", [
    ("ssd1306", {}),
    ("ssd1306", {"solomon,segment-no-remap": True, "solomon,com-seq": True,
                 "solomon,com-lrremap": True}),
    ("ssd1306", {"solomon,com-invdir": True, "solomon,com-offset": 9,
                 "solomon,prechargep1": 3, "solomon,prechargep2": 13,
                 "solomon,dclk-div": 2, "solomon,dclk-frq": 11}),
    ("ssd1309", {"solomon,com-invdir": True}),
    ("ssd1305", {"solomon,height": 32, "solomon,col-offset": 4,
                 "solomon,lookup-table": b"\x20\x28\x30\x38",
                 "solomon,area-color-enable": True,
                 "solomon,low-power": True}),
], ids=["defaults", "flags", "numbers", "ssd1309", "ssd1305"])
def test_same_glass_and_registers_as_ssd1307fb(board, chip, props):
    props = SIZE | props | {"compatible": f"solomon,{chip}fb-i2c"}
    results = []
    for driver in "ssd1307fb", "ssd1306_drm":
        panel = board.add(chip, props=props, driver=driver, devicetree=True)
        if not results:
            panel.allow_complaints()
        with panel.fb as fb:
            fb.write(pictures.pattern(fb.size))
        host.wait_for(lambda: panel.glass().getbbox(), "a picture")
        registers = vars(panel.registers())
        results.append({name: registers[name] for name in WIRING_REGISTERS})
        if len(results) == 1:
            stock = panel
            host.wait_for(lambda: stock.counters().data_bytes >= 2 * 16 *
                          props["solomon,height"], "all of the picture")
            expected = stock.glass()
            board.remove(stock.description)
            board.guest.unload(driver)

    assert panel.driver == "ssd1306-i2c"
    panel.expect(expected)
    assert results[0] == results[1]


@pytest.mark.slow_unless(chip=["ssd1306"])
@pytest.mark.parametrize("chip, glass, props", [
    ("ssd1306", "128x32", {"height": 32}),
    ("ssd1306", "128x64", {"dclk-frq": 11}),
    ("ssd1306", "64x48", {"width": 64, "height": 48, "prechargep2": 15}),
    ("ssd1315", "128x32", {"height": 32}),
    ("ssd1309", "128x64", {"dclk-div": 2}),
    ("ssd1305", "128x32", {"low-power": True}),
    ("sh1106", "128x64", {"com-offset": 0}),
    ("sh1106", "72x40", {"width": 72, "height": 40})], ids=str)
def test_other_nodes_stay_upright(board, chip, glass, props):
    panel = board.plug(chip, glass)
    raspberry_pi_node(board, panel, {
        "compatible": f"{VENDORS[chip[:2]]},{chip}",
        **{f"solomon,{name}": value for name, value in props.items()}})
    panel.fb.write(pictures.pattern(panel.size))
    panel.expect(pictures.pattern(panel.size))


def test_ssd1307fbs_compatible_brings_its_defaults(board):
    panel = board.add(devicetree=True, props={
        "compatible": "solomon,ssd1306fb-i2c", "solomon,height": 64})
    panel.fb.write(pictures.pattern())
    panel.expect(ImageOps.flip(pictures.pattern()))


def nodes_installed_by_releases():
    """Each different panel's node, without its pins and its mounting."""
    found = set()
    for case in json.loads(next(
            host.TOP.glob("tests/**/installed_by_releases.json")).read_text()):
        for name in case["panels"]:
            text = next(text for path, text in case["files"].items()
                        if path.endswith(f"/{name}.dtbo"))
            node = re.search(r"oled@.*?};", text, re.S)[0]
            found.add("".join(re.findall(r"\t(?:compatible|solomon,).*",
                                         node)))
    return sorted(found)


@pytest.mark.parametrize("node", nodes_installed_by_releases(),
                         ids=itertools.count())
def test_what_the_releases_installed_shows_as_it_did(board, node):
    chip = re.search(r',(\w+)"', node)[1]
    panel = board.plug(chip, "128x32" if "height = <0x20>" in node else None,
                       adapter={"mangling": "ignore-nak" in node})
    board.overlay(dt.HEADER + dt.under(
        panel.bus.node, f"oled@3c {{ reg = <0x3c>; {node} }};"))
    board.wait_bound(panel)
    picture = pictures.pattern(panel.size)
    panel.fb.write(picture)
    # That one was written for glass that begins two columns earlier.
    if chip == "sh1106" and "col-offset = <0x00>" in node:
        picture = picture.crop((2, 0, 130, 64))
    panel.expect(picture)


def test_page_offset_moves_the_picture_down(board):
    panel = board.add(props=SIZE | {"solomon,com-invdir": True,
                                    "solomon,height": 64,
                                    "solomon,page-offset": 1})
    picture = pictures.pattern().crop((0, 0, 128, 56)).crop((0, 0, 128, 64))
    panel.card.show(picture)
    pictures.assert_same(panel.glass(), picture.crop((0, -8, 128, 56)))


@pytest.mark.parametrize("offset, cut", [(None, 0), (0, 2)])
def test_sh1106_column_offset(board, offset, cut):
    panel = board.add("sh1106", props={
        "solomon,width": 128, "solomon,com-invdir": True,
        "solomon,col-offset": offset})
    panel.card.show(pictures.pattern())
    pictures.assert_same(panel.glass(),
                         pictures.pattern().crop((cut, 0, 128 + cut, 64)))


def raspberry_pi_node(board, panel, props):
    """Describe the panel with the facts of one of the Pi's own overlays."""
    board.overlay(dt.HEADER + dt.under(panel.bus.node, dt.node(
        f"oled@{panel.address:x}", {"reg": panel.address} | props)))
    board.wait_bound(panel)


@pytest.mark.parametrize("glass, parameters, mirrored", [
    ("128x64", {}, True),
    ("128x64", {"solomon,com-invdir": True}, False),
    ("128x32", {"solomon,com-invdir": True, "solomon,com-seq": True,
                "solomon,height": 32}, False)],
    ids=["plain", "inverted", "inverted-sequential-height"])
def test_raspberry_pi_ssd1306(board, glass, parameters, mirrored):
    panel = board.plug(glass=glass)
    raspberry_pi_node(board, panel, SIZE | parameters | {
        "compatible": "solomon,ssd1306fb-i2c"})
    picture = pictures.pattern(panel.size)
    panel.fb.write(picture)
    panel.expect(ImageOps.flip(picture) if mirrored else picture)


@pytest.mark.parametrize("chip, height, rotate, reset_flag", [
    ("ssd1306", 64, 0, 1), ("ssd1306", 64, 0, 0), ("ssd1306", 32, 180, 0),
    ("ssd1306", 64, 90, 1), ("sh1106", 64, 0, 0), ("sh1106", 48, 0, 0)])
def test_raspberry_pi_spi_overlays_for_fbtft(board, chip, height, rotate,
                                             reset_flag):
    board.load_driver(fbdev_bpp=16)
    vendor = "sinowealth" if chip == "sh1106" else "solomon"
    panel = board.plug(chip, f"128x{height}", "spi", dc=24, reset=25,
                       first_column=2 if chip == "sh1106" else 0)
    raspberry_pi_node(board, panel, {
        "compatible": f"{vendor},{chip}",
        "spi-max-frequency": (4 if chip == "sh1106" else 10) * 10**6,
        "bgr": 0, "bpp": 1, "rotate": rotate, "fps": 25, "buswidth": 8,
        "debug": 0, "dc-gpios": dt.Gpios(24),
        "reset-gpios": dt.Gpios(25, active_low=reset_flag),
        f"{vendor},width": 128, f"{vendor},height": height,
        f"{vendor},page-offset": 0})

    # fbtft lights all that is not black.
    picture = pictures.pattern(panel.fb.size)
    dark_blue = Image.new("RGB", picture.size)
    dark_blue.paste((0, 0, 8), mask=picture)
    panel.fb.write(dark_blue)
    panel.expect(picture.rotate(-rotate, expand=True))
    assert panel.state().resets and not panel.state().in_reset


@pytest.mark.parametrize("chip, glass", [
    ("ssd1306", "96x39"), ("ssd1306", "64x32"), ("ssd1306", "72x40"),
    ("ssd1306", "96x16"), ("ssd1305", "128x32"), ("sh1106", "72x40")])
def test_an_fbtft_node_gets_the_wiring_of_its_size(board, chip, glass):
    panel = board.plug(chip, glass, "spi", dc=24)
    width, height = map(int, glass.split("x"))
    raspberry_pi_node(board, panel, {
        "compatible": f"{VENDORS[chip[:2]]},{chip}", "buswidth": 8,
        "spi-max-frequency": 4 * 10**6, "dc-gpios": dt.Gpios(24),
        "width": width, "height": height})
    picture = pictures.pattern(panel.size)
    panel.fb.write(picture)
    panel.expect(picture)


CHIPS = ["sinowealth,sh1106", "solomon,ssd1305", "solomon,ssd1306",
         "solomon,ssd1306b", "solomon,ssd1307", "solomon,ssd1309",
         "solomon,ssd1315"]
OLD_NAMES = [f"solomon,ssd130{n}fb-i2c" for n in (5, 6, 7, 9)]


@pytest.mark.parametrize("bus", ["i2c", "spi", "8080"])
def test_each_compatible_asks_for_our_module(board, bus):
    """The alias that the kernel gives udev is one that the module has."""
    board.need_devicetree()
    module = board.guest.kernel.module(BUS_MODULES[bus])
    aliases = re.findall(r"\0alias=([^\0]+)", module.image.decode("latin-1"))
    panel = board.plug(bus="spi-3wire" if bus == "spi" else "i2c", driver=None)
    parent, props = panel.bus.node, {"reg": panel.address}
    name, device = f"oled@{panel.address:x}", panel.device
    if bus == "8080":
        parent, props = "/", {}
        name, device = "oled", "/sys/bus/platform/devices/oled"

    for compatible in CHIPS + OLD_NAMES * (bus == "i2c"):
        overlay = board.overlay(dt.HEADER + dt.under(parent, dt.node(
            name, props | {"compatible": compatible})))
        asked = board.guest.read_text(f"{device}/modalias")
        assert any(fnmatch.fnmatchcase(asked, alias) for alias in aliases), \
            f"{module.path.name} has no alias for {asked}"
        board.remove(overlay)
