# SPDX-License-Identifier: GPL-2.0-only
"""Pixel formats, panning, imported buffers, the threshold and the dither."""
import pytest
from PIL import Image

from harness import pictures

FORMATS = ["XR24", "AR24", "XB24", "AB24", "RG16", "R8", "R1"]


def greys():
    """Every level of grey, 2 a column, odd ones in the lower half."""
    picture = Image.new("L", (128, 64))
    picture.putdata([2 * x + y // 32 for y in range(64) for x in range(128)])
    return picture


def lit_from(picture, threshold):
    return picture.point(lambda grey: 255 * (grey >= threshold), "1")


@pytest.mark.parametrize("format", FORMATS)
def test_format_panned_with_an_odd_pitch_and_offset(board, format):
    panel = board.add()
    assert panel.card.formats() == FORMATS
    large = pictures.noise((201, 99))
    framebuffer = panel.card.framebuffer(large, format, pitch=811, offset=13)
    for x, y in (0, 0), (5, 3), (73, 35):
        panel.card.set_crtc(framebuffer, x, y)
        pictures.assert_same(panel.glass(),
                             large.crop((x, y, x + 128, y + 64)))

    large.paste(255, (60, 30, 99, 50))
    framebuffer.draw(large).dirty((60, 30, 99, 50))
    panel.expect(large.crop((73, 35, 201, 99)))


@pytest.mark.parametrize("source, option", [("udmabuf", "UDMABUF"),
                                            ("system", "DMABUF_HEAPS_SYSTEM")])
def test_imported_buffer(board, source, option):
    if not board.guest.has_config(option):
        pytest.skip(f"this kernel lacks CONFIG_{option}")
    panel = board.add()
    framebuffer = panel.card.show(pictures.pattern(), source=source)
    pictures.assert_same(panel.glass(), pictures.pattern())
    framebuffer.draw(pictures.noise()).dirty()
    panel.expect(pictures.noise())


@pytest.mark.parametrize("format", ["XR24", "R8"])
def test_threshold_acts_on_the_picture_that_shows(board, format):
    panel = board.add()
    panel.card.show(greys(), format)
    pictures.assert_same(panel.glass(), lit_from(greys(), 128))
    for threshold in 1, 77, 255:
        panel.set("threshold", threshold)
        pictures.assert_same(panel.glass(), lit_from(greys(), threshold))


@pytest.mark.parametrize("format", ["XR24", "XB24", "AB24"])
def test_red_is_brighter_than_blue(board, format):
    panel = board.add()
    picture = Image.new("RGB", (128, 64), "blue")
    picture.paste("red", mask=pictures.pattern())
    panel.set("threshold", 50)
    panel.card.show(picture, format)
    pictures.assert_same(panel.glass(), pictures.pattern())


@pytest.mark.no_repair
def test_dither_keeps_tones_and_stands_still(board):
    panel = board.add()
    picture = Image.new("L", (128, 64))
    levels = 0, 32, 64, 128, 160, 192, 224, 255
    for number, grey in enumerate(levels):
        picture.paste(grey, (16 * number, 0, 16 * number + 16, 64))
    panel.card.show(picture)
    panel.set("dither", 1)
    dithered = panel.glass()
    for number, grey in enumerate(levels):
        band = dithered.crop((16 * number, 0, 16 * number + 16, 64))
        assert band.histogram()[255] == round(grey / 256 * 64) * 16

    panel.clear()
    picture.paste(255, (40, 8, 44, 16))
    dithered.paste(255, (40, 8, 44, 16))
    panel.card.flip(panel.card.framebuffer(picture))
    pictures.assert_same(panel.glass(), dithered)
    assert panel.counters().data_bytes <= 4

    panel.set("dither", 0)
    pictures.assert_same(panel.glass(), lit_from(picture, 128))


@pytest.mark.parametrize("bpp", [1, 16, 32])
def test_fbdev_bpp(board, bpp):
    board.load_driver(fbdev_bpp=bpp)
    panel = board.add()
    assert panel.fb.var().bits_per_pixel == bpp
    assert panel.fb.fix.line_length == 16 * bpp

    panel.fb.write(pictures.pattern())
    panel.expect(pictures.pattern())
    panel.fb.draw(pictures.noise())
    panel.expect(pictures.noise())

    console = board.console()
    console.set_font("VGA8x8")
    console.clear()
    console.write(f"{bpp} bpp")
    panel.expect(console.picture(f"{bpp} bpp"))


@pytest.mark.parametrize("parameter, value", [
    ("fbdev_bpp", 8), ("rotation", 45), ("heal_ms", 5)])
def test_bad_module_parameter(board, parameter, value):
    board.unload_driver()
    with pytest.raises(OSError):
        board.guest.load("ssd1306_drm", **{parameter: value})
    assert f'{parameter} is "{value}", but must be' in board.guest.log()
