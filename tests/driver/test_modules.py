# SPDX-License-Identifier: GPL-2.0-only
"""Every module and every wiring shows the right picture at once."""
import errno

import pytest
from PIL import Image

from harness import host, pictures, system
from harness.board import BUS_MODULES, upright
from harness.modules import VENDORS

MODULES = [("ssd1306", "128x64"), ("ssd1306", "128x32"), ("ssd1306", "96x16"),
           ("ssd1306", "64x48"), ("ssd1306", "64x32"), ("ssd1306b", "128x64"),
           ("ssd1306b", "72x40"), ("ssd1315", "128x64"), ("ssd1315", "72x40"),
           ("sh1106", "128x64"), ("ssd1309", "128x64"), ("ssd1305", "128x32"),
           ("ssd1307", "128x39"), ("ssd1306", "72x40")]
# Those that have a compatible of their own, and their sizes.
NAMED = {"sh1107": "128x128", "sh1107-waveshare": "128x128",
         "sh1107-128x64": "128x64", "sh1107-m5stack": "64x128",
         "sh1107-80x128": "80x128", "ch1115": "128x64", "ch1116": "128x64",
         "ssd1312": "128x64", "sh1106-72x40": "72x40"}

# What to give board.add(), and the longest transfer that is then allowed.
WIRINGS = {
    "i2c-0x3d": dict(address=0x3d),
    "i2c-rc-reset": dict(reset=False),
    "i2c-declared-limit": dict(adapter={"limit": 24}, longest=24),
    "i2c-refuses-over-61": dict(
        adapter={"hidden_limit": 61, "hidden_errno": errno.EOPNOTSUPP},
        longest=61),
    "i2c-fails-over-61": dict(
        adapter={"hidden_limit": 61, "hidden_errno": errno.EIO}, longest=61),
    "smbus-block": dict(adapter={"type": "smbus-block"}, longest=33),
    "smbus-byte": dict(adapter={"type": "smbus-byte"}, longest=2),
    "i2c-never-acks": dict(adapter={"mangling": 1}, never_acks=1,
                           props={"solomon,ignore-nak": True}),
    "i2c-capped": dict(props={"solomon,max-transfer-bytes": 17}, longest=17),
    "spi": dict(bus="spi"),
    "spi-limit": dict(bus="spi", adapter={"limit": 50}, longest=50),
    "spi-3wire-8-bit": dict(bus="spi-3wire"),
    "spi-3wire-8-bit-limit": dict(bus="spi-3wire", adapter={"limit": 50},
                                  longest=50),
    "spi-3wire-9-bit": dict(bus="spi-3wire", adapter={"bits": 9}),
    "spi-3wire-9-bit-limit": dict(bus="spi-3wire",
                                  adapter={"bits": 9, "limit": 51},
                                  longest=51),
    "8080": dict(bus="8080", timing_scale=2),
    "8080-fewest-lines": dict(bus="8080", optional_lines=False),
    "6800": dict(bus="6800", timing_scale=2),
    "6800-fewest-lines": dict(bus="6800", optional_lines=False),
}


def check_pictures(panel, rotation=0):
    """A whole frame, then a small change and a scroll."""
    width, height = panel.fb.size
    first = pictures.pattern((width, height))
    second = first.copy()
    second.paste(pictures.noise((9, 9)), (20, 5))
    third = second.crop((0, 3, width, height + 3))
    for picture in first, second, third:
        panel.fb.write(picture)
        panel.expect(picture.rotate(-rotation, expand=True))


@pytest.mark.slow_unless(rotation=[0])
@pytest.mark.parametrize("rotation", [0, 180])
@pytest.mark.parametrize("chip, glass", MODULES)
def test_module(board, chip, glass, rotation):
    panel = board.add(chip, glass, props={"rotation": rotation or None})
    assert (panel.get("chip"), panel.get("size")) == (chip, glass)
    check_pictures(panel, rotation)


@pytest.mark.slow_unless(rotation=[0, 90])
@pytest.mark.parametrize("rotation", [0, 90, 180, 270])
@pytest.mark.parametrize("name", NAMED)
def test_named_module(board, name, rotation):
    """Upright it is made through new_device, and else by its compatible."""
    chip = name.partition("-")[0]
    if rotation:
        panel = board.add(name, props={
            "compatible": f"{VENDORS[name[:2]]},{name}", "rotation": rotation})
    else:
        panel = board.plug(name)
        board.new_device(panel, name)
        assert (panel.get("chip"), panel.get("size")) == (chip, NAMED[name])
    check_pictures(panel, rotation)

    system.set_heal_ms(board.guest, 100)
    shown, before = panel.glass(), panel.counters().data_bytes
    host.wait_for(lambda: panel.counters().data_bytes > before + 200, "repair")
    pictures.assert_same(panel.glass(), shown)


@pytest.mark.parametrize("column", [0, 4])
def test_a_ch1116_that_starts_at_another_column(board, column):
    check_pictures(board.add("ch1116", first_column=column,
                             props={"solomon,col-offset": column}))


def test_the_sh1107_is_chosen_by_its_size(board):
    check_pictures(board.add("sh1107-128x64", props={
        "compatible": "sinowealth,sh1107", "solomon,width": 128,
        "solomon,height": 64}))


@pytest.mark.slow_unless(rotation=[0])
@pytest.mark.parametrize("rotation", [0, 180])
@pytest.mark.parametrize("wiring", WIRINGS)
def test_wiring(board, wiring, rotation):
    """Upright on an SSD1306, and turned on the chip least like it."""
    options = dict(WIRINGS[wiring])
    longest = options.pop("longest", None)
    options["props"] = options.get("props", {}) | {"rotation": rotation}
    panel = board.add("sh1106" if rotation else "ssd1306", **options)
    check_pictures(panel, rotation)
    assert panel.get("bus") == options.get("bus", "i2c")
    if longest:
        assert panel.counters().longest <= longest


@pytest.mark.parametrize("chip, bus", [
    ("ssd1305", "spi"), ("ssd1305", "8080"), ("ssd1307", "spi"),
    ("ssd1309", "spi-3wire"), ("ssd1309", "6800"), ("ssd1315", "spi"),
    ("ssd1306b", "spi-3wire"), ("sh1107", "spi"), ("sh1107", "spi-3wire"),
    ("sh1107", "8080"), ("sh1107", "6800"), ("ch1115", "spi"),
    ("ch1116", "spi"), ("ssd1312", "spi")])
def test_other_chips_on_other_buses(board, chip, bus):
    check_pictures(board.add(chip, bus=bus))


def test_spi_without_a_speed_stays_within_the_chips_rating(board):
    check_pictures(board.add("sh1106", bus="spi",
                             props={"spi-max-frequency": None}))


@pytest.mark.parametrize("chip, glass", MODULES)
def test_new_device(board, chip, glass):
    common = glass == "128x64" or chip in ("ssd1305", "ssd1307")
    panel = board.plug(chip, glass)
    board.new_device(panel, chip if common else f"{chip}-{glass}")
    check_pictures(panel)


def test_driver_override_on_spi(board):
    """Some kernels' helper for match data would dereference NULL here."""
    panel = board.add(bus="spi", client_name="stranger", wait=False,
                      props={"compatible": None})
    board.guest.write(f"{panel.device}/driver_override", "ssd1306-spi")
    with pytest.raises(OSError):
        board.guest.write("/sys/bus/spi/drivers/ssd1306-spi/bind",
                          panel.device.rpartition("/")[2])
    assert "no compatible or name says which chip" in board.guest.log()
    module = board.guest.kernel.module(BUS_MODULES["spi"]).image
    assert b"spi_get_device_id" in module
    assert b"spi_get_device_match_data" not in module


def test_new_device_turned_by_the_module_parameter(board):
    board.load_driver(rotation=180)
    panel = board.plug(glass="96x16")
    board.new_device(panel, "ssd1306-96x16")
    check_pictures(panel, 180)


@pytest.mark.parametrize("rotation, flip", [
    (90, None), (270, None), (0, "horizontal"), (0, "vertical"),
    (90, "horizontal"), (270, "vertical")])
def test_rotation_and_mirror(board, rotation, flip):
    panel = board.add(glass="96x16", props={
        "rotation": rotation, f"flip-{flip}": bool(flip)})
    size = (16, 96) if rotation else (96, 16)
    assert panel.card.size == panel.fb.size == size

    picture = mirrored = pictures.pattern(size)
    if flip:
        mirrored = picture.transpose(
            Image.Transpose.FLIP_LEFT_RIGHT if flip == "horizontal"
            else Image.Transpose.FLIP_TOP_BOTTOM)
    panel.card.show(picture)
    # Turning the glass as it is mounted gives the picture.
    pictures.assert_same(panel.glass().rotate(rotation, expand=True), mirrored)
    pictures.assert_same(
        pictures.from_pbm(board.guest.read(f"{panel.debugfs}/picture"))[0],
        picture)


def test_turned_glass_with_a_com_offset(board):
    panel = board.add(glass="128x32", com_offset=8, props={
        "solomon,com-offset": 8, "rotation": 180})
    check_pictures(panel, 180)


@pytest.mark.parametrize("chip, supplies, props", [
    ("ssd1306", {"vbat": "vbat"}, {}),
    ("ssd1315", {"vbat": "vbat"}, {}),
    ("sh1106", {"vbat": "vbat"}, {}),
    ("ssd1306", {"vcc": "vcc"}, {"solomon,external-vcc": True}),
    ("sh1106", {"vcc": "vcc"}, {"solomon,external-vcc": True}),
    ("ssd1309", {"vcc": "vcc"}, {}),
    ("ssd1309", {"vcc": "supply"}, {}),
    ("ssd1306", {"vcc": "supply"}, {}),
    ("ssd1306", {"vbat": "supply"}, {}),
], ids=str)
@pytest.mark.parametrize("reset", [True, False], ids=["reset", "rc-reset"])
def test_supplies(board, chip, supplies, props, reset):
    module = {} if reset else {"rc_reset_ms": 195}
    panel = board.add(chip, supplies=supplies, props=props, reset=reset,
                      **module)
    rail, = supplies.values()
    picture = pictures.pattern()
    panel.card.show(picture)
    pictures.assert_same(panel.glass(), picture)
    assert panel.registers().pump_on == (chip != "ssd1309" and not props)

    panel.card.dpms(False)
    assert not getattr(panel.state(), rail) and not panel.state().lit
    panel.card.dpms(True)
    pictures.assert_same(panel.glass(), picture)
    assert panel.state().ignored_bytes == 0


def test_ssd1307_runs_its_pwm_only_while_lit(board):
    panel = board.add("ssd1307")
    panel.card.show(pictures.pattern(panel.size))
    assert panel.state().pwm_running and panel.state().lit
    panel.card.dpms(False)
    assert not panel.state().pwm_running


def test_pump_voltage_and_current_reference(board):
    panel = board.add("ssd1315", props={
        "solomon,charge-pump-microvolt": 9000000,
        "solomon,internal-iref-microamp": 19})
    check_pictures(panel)
    assert (panel.registers().pump, panel.registers().iref) == (0x95, 0x10)


def test_72x40_is_dark_without_its_current_reference(board):
    panel = board.add("ssd1315", "72x40", props=upright("ssd1315", "72x40") | {
        "solomon,internal-iref-microamp": 0})
    panel.card.show(pictures.pattern(panel.size))
    pictures.assert_same(panel.glass(), pictures.blank(panel.size))


@pytest.mark.parametrize("options, message", [
    (dict(props={"solomon,ignore-nak": True}), "cannot ignore a NAK"),
    (dict(chip="ssd1305", bus="spi", props={"dc-gpios": None}),
     "dc-gpios is missing, and the ssd1305 has no 3-wire SPI"),
    (dict(bus="spi-3wire", adapter={"limit": 8}),
     "sends 8 bytes at once, but spi-3wire needs 9"),
    (dict(bus="8080", props={"wr-gpios": None}), "but has neither"),
], ids=["ignore-nak", "3-wire-chip", "3-wire-limit", "no-strobe"])
def test_impossible_wiring_is_refused(board, options, message):
    panel = board.add(wait=False, **options)
    host.wait_for(lambda: message in board.guest.log(), message)
    assert not board.guest.exists(f"{panel.device}/drm")
    assert panel.counters().bytes == 0
