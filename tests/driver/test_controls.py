# SPDX-License-Identifier: GPL-2.0-only
"""The controls in sysfs, each judged on the glass or in the chip."""
import errno

import pytest
from PIL import Image, ImageChops

from harness import pictures

EVERYWHERE = {"chip", "bus", "size", "state", "repair", "threshold", "dither",
              "invert", "all_on", "refresh_rate", "refresh_rate_range",
              "idle_ms", "idle_action", "shift_ms", "shift_pixels",
              "keep_picture", "described_chip", "status_read", "deep_dim",
              "layout",
              "plain_mode", "shift_direction"}
FADE = {"fade", "fade_interval"}
SCROLL = {"scroll", "scroll_pages", "scroll_interval", "scroll_intervals",
          "scroll_rows", "scroll_fixed_rows"}
USUAL = {"start_line_scroll", "max_transfer"}
SCROLLING_CHIPS = ["ssd1306", "ssd1306b", "ssd1315", "ssd1309", "ssd1305"]


def showing(board, *args, **options):
    """A panel with the test card on it, whose animations wait for the test."""
    panel = board.add(*args, frozen=1, **options)
    panel.picture = pictures.pattern(panel.size)
    panel.fb.write(panel.picture)
    panel.expect(panel.picture)
    return panel


def rolled(picture, box, right=0, up=0):
    moved = picture.copy()
    moved.paste(ImageChops.offset(picture.crop(box), right, -up), box)
    return moved


@pytest.mark.parametrize("chip, glass, bus, extra", [
    ("ssd1306", None, "i2c", USUAL | FADE | SCROLL | {"zoom"}),
    ("ssd1306", "128x32", "spi", FADE | SCROLL | {"start_line_scroll"}),
    ("ssd1309", None, "i2c", USUAL | SCROLL),
    ("ssd1307", None, "i2c", {"max_transfer"}),
    ("ch1116", None, "i2c", {"max_transfer", "blinking_repair"}),
    ("sh1106", None, "i2c", USUAL | {"blinking_repair"})],
    ids=["ssd1306", "128x32-spi", "ssd1309", "ssd1307", "ch1116", "sh1106"])
def test_a_control_that_the_chip_lacks_is_absent(board, chip, glass, bus,
                                                 extra):
    panel = board.add(chip, glass, bus)
    found = board.guest.listdir(f"{panel.device}/oled")
    assert set(found) == EVERYWHERE | extra


@pytest.mark.parametrize("chip", ["ssd1306", "ssd1315", "ssd1309", "sh1106"])
def test_brightness_dims_further_than_contrast_can(board, chip):
    panel = showing(board, chip, props={
        "solomon,prechargep2": 15, "solomon,com-invdir": True,
        "solomon,width": 128, "solomon,deep-dim": True})
    assert panel.brightness == panel.registers().contrast == 127
    assert board.guest.read_text(f"{panel.backlight}/max_brightness") == "255"

    seen = {}
    for level in 255, 32, 20, 15, 1:
        panel.brightness = level
        now = panel.registers()
        assert now.contrast == level
        pictures.assert_same(panel.glass(), panel.picture)
        seen[level] = now.precharge, now.vcomh
    assert seen[255] == seen[32] and seen[32][0] == 0xf2
    assert 0x11 == seen[1][0] < seen[15][0] < seen[20][0] < seen[32][0]
    assert seen[1][1] == seen[15][1] < seen[20][1] == seen[255][1]


@pytest.mark.parametrize("name, off, on", [("brightness", 0, 9),
                                           ("bl_power", 4, 0)])
def test_backlight_off(board, name, off, on):
    panel = showing(board)
    board.guest.write(f"{panel.backlight}/{name}", off)
    assert panel.get("state") == "blanked"
    assert not panel.state().lit and not panel.registers().pump_on
    panel.fb.write(pictures.noise())
    board.guest.write(f"{panel.backlight}/{name}", on)
    panel.expect(pictures.noise())


@pytest.mark.no_repair
@pytest.mark.parametrize("chip", ["ssd1306", "sh1106"])
def test_invert_and_all_on(board, chip):
    panel = showing(board, chip)
    for control, expected in (("invert", pictures.inverted(panel.picture)),
                              ("all_on", pictures.blank(lit=True))):
        panel.clear()
        panel.set(control, 1)
        pictures.assert_same(panel.glass(), expected)
        panel.set(control, 0)
        pictures.assert_same(panel.glass(), panel.picture)
        assert panel.counters().command_bytes == 2
        assert panel.counters().data_bytes == 0


@pytest.mark.parametrize("chip", ["ssd1306", "ssd1315", "ssd1305", "sh1106"])
def test_refresh_rate(board, chip):
    panel = showing(board, chip)
    least, most = map(int, panel.get("refresh_rate_range").split())
    for wanted in least, most, 60:
        panel.set("refresh_rate", wanted)
        real = 1e9 / panel.state().frame_ns
        assert real == pytest.approx(wanted, abs=1, rel=0.02)
        assert int(panel.get("refresh_rate")) == pytest.approx(
            real, abs=1, rel=0.02)
    assert panel.card.mode.vrefresh == pytest.approx(real, abs=1)
    pictures.assert_same(panel.glass(), panel.picture)


@pytest.mark.parametrize("kind", ["out", "blink"])
def test_fade(board, kind):
    panel = showing(board)
    bright = panel.state().fade_level
    panel.set("fade_interval", 24)
    panel.set("fade", kind)
    panel.run_frames(24)
    assert abs(panel.state().fade_level - bright) == 1
    panel.run_frames(24 * 15)
    pictures.assert_same(panel.glass(), pictures.blank())
    panel.run_frames(24 * 16)
    pictures.assert_same(panel.glass(), panel.picture if kind == "blink"
                         else pictures.blank())
    panel.set("fade", "off")
    pictures.assert_same(panel.glass(), panel.picture)


def test_zoom_even_after_the_start_line_has_moved(board):
    panel = showing(board)
    picture = ImageChops.offset(panel.picture, 0, -5)
    panel.fb.write(picture)
    panel.expect(picture)
    assert panel.registers().start_line == 5

    panel.set("zoom", 1)
    pictures.assert_same(panel.glass(), picture.crop((0, 0, 128, 32)).resize(
        (128, 64), Image.Resampling.NEAREST))
    panel.set("zoom", 0)
    pictures.assert_same(panel.glass(), picture)


@pytest.mark.no_repair
@pytest.mark.parametrize("chip", SCROLLING_CHIPS)
def test_scroll_sideways(board, chip):
    # The SSD1305 wraps through four columns that are off the glass.
    panel = showing(board, chip)
    wide = panel.picture.crop((0, 0, 132 if chip == "ssd1305" else 128,
                               panel.size[1]))
    panel.set("scroll_pages", "1 2")
    intervals = panel.get("scroll_intervals").split()
    for direction, sign, frames in (("left", -1, intervals[0]),
                                    ("right", 1, intervals[-1])):
        panel.set("scroll_interval", frames)
        panel.set("scroll", direction)
        panel.clear()
        panel.run_frames(7 * int(frames))
        expected = rolled(wide, (0, 8, wide.width, 24), right=7 * sign)
        pictures.assert_same(panel.glass(), expected.crop((0, 0, *panel.size)))
        assert panel.counters().transfers == 0

    panel.set("scroll", "off")
    panel.run_frames(300)
    pictures.assert_same(panel.glass(), panel.picture)


@pytest.mark.parametrize("chip, glass, direction, right", [
    ("ssd1306", None, "right", 3), ("ssd1306", "128x32", "left", -3),
    ("ssd1306b", None, "left", -3), ("ssd1315", None, "up", 0),
    ("ssd1309", None, "right", 3), ("ssd1305", None, "up", 0)])
def test_scroll_upwards_below_a_fixed_area(board, chip, glass, direction,
                                           right):
    panel = showing(board, chip, glass)
    width, height = panel.size
    panel.set("scroll_pages", f"1 {height // 8 - 1}")
    panel.set("scroll_fixed_rows", 8)
    panel.set("scroll_rows", 2)
    panel.set("scroll", direction)
    panel.run_frames(3 * 4)
    pictures.assert_same(panel.glass(), rolled(
        panel.picture, (0, 8, width, height), right, up=6))

    # Afterwards a picture that moves is right again, however it is sent.
    panel.set("scroll", "off")
    for up in 0, -3:
        picture = ImageChops.offset(panel.picture, 0, -up)
        panel.fb.write(picture)
        panel.expect(picture)


def test_scroll_follows_a_turned_picture(board):
    panel = board.add(frozen=1, props={"rotation": 180})
    picture = pictures.pattern()
    panel.card.show(picture)
    panel.set("scroll_pages", "0 0")
    panel.set("scroll", "left")
    panel.run_frames(4)
    pictures.assert_same(panel.glass().rotate(180),
                         rolled(picture, (0, 0, 128, 8), right=-1))


def test_drawing_restarts_a_scroll_and_the_same_picture_does_not(board):
    panel = board.add(frozen=1)
    card, whole = panel.card, (0, 0, 128, 64)
    card.show(pictures.pattern())
    panel.set("scroll", "right")
    panel.run_frames(40)

    card.flip(card.framebuffer(pictures.pattern()))
    panel.set("invert", 1)
    pictures.assert_same(panel.glass(), pictures.inverted(
        rolled(pictures.pattern(), whole, right=10)))

    panel.set("invert", 0)
    card.flip(card.framebuffer(pictures.noise()))
    panel.run_frames(8)
    pictures.assert_same(panel.glass(),
                         rolled(pictures.noise(), whole, right=2))


@pytest.mark.no_repair
def test_max_transfer(board):
    panel = showing(board)
    for seed, (cap, longest) in enumerate([(32, 32), (2, 2), (0, 1025)]):
        panel.set("max_transfer", cap)
        panel.clear()
        panel.card.show(pictures.noise(seed=seed))
        pictures.assert_same(panel.glass(), pictures.noise(seed=seed))
        assert panel.counters().longest == longest


def test_controls_survive_blanking_with_the_power_cut(board):
    panel = showing(board)
    panel.brightness = 5
    for name, value in ("invert", 1), ("refresh_rate", 50), ("zoom", 1):
        panel.set(name, value)
    panel.set("fade", "blink")
    panel.set("scroll", "left")

    def settings():
        pointer = ("mode", "column", "page", "first_", "last_")
        return {name: value for name, value in vars(panel.registers()).items()
                if not name.startswith(pointer)}

    before, glass = settings(), panel.glass()

    panel.fb.blank()
    panel.brownout()
    panel.fb.unblank()
    assert settings() == before
    pictures.assert_same(panel.glass(), glass)

    panel.fb.blank()
    panel.clear()
    panel.set("invert", 0)
    assert panel.counters().transfers == 0
    panel.fb.unblank()
    pictures.assert_same(panel.glass(), pictures.inverted(glass))


BAD_VALUES = {
    "threshold": ["0", "256"], "dither": ["2"], "invert": ["yes", "-1"],
    "all_on": ["1 1"], "refresh_rate": ["0", "1000"], "fade": ["in"],
    "fade_interval": ["12", "136"], "zoom": ["2"], "scroll": ["up", "lef"],
    "scroll_pages": ["3 2", "0 8", "1", "1 2 3"], "scroll_interval": ["7"],
    "scroll_rows": ["64"], "scroll_fixed_rows": ["63"],
    "start_line_scroll": ["2"], "max_transfer": ["1", "65536"],
    "idle_ms": ["99"], "idle_action": ["sleep"], "shift_ms": ["4294967296"],
    "shift_pixels": ["0", "3"], "keep_picture": ["2"],
    "deep_dim": ["2"], "plain_mode": ["on"], "shift_direction": ["up"]}


@pytest.mark.no_repair
def test_a_bad_value_is_named_and_changes_nothing(board):
    panel = showing(board)
    panel.clear()
    for name, values in BAD_VALUES.items():
        before = panel.get(name)
        for value in values:
            with pytest.raises(OSError) as refusal:
                panel.set(name, f"{value}\n")
            assert refusal.value.errno == errno.EINVAL
            assert f'{name} is "{value}", but must be ' in board.guest.log()
            assert panel.get(name) == before
    assert panel.counters().transfers == 0


def test_layout_tells_how_the_picture_lies_on_the_chip(board):
    panel = board.add(glass="96x16", props={"rotation": 180})
    assert panel.get("layout") == "32 0 16 0 0 0 1 0 0"
