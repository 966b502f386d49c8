# SPDX-License-Identifier: GPL-2.0-only
"""The main path: from a client to the glass, over I2C and SPI."""
import pytest
from PIL import ImageDraw

from harness import drm_uapi, pictures
from harness.board import BUS_MODULES


@pytest.fixture(params=["i2c-128x64", "i2c-128x32", "spi-128x64",
                        "spi-128x32", "i2c-128x64-aliasing"])
def panel(request, board):
    bus, glass, *aliasing = request.param.split("-")
    if aliasing:
        board.load_driver(aliasing_cache=True)
    return board.add(bus=bus, glass=glass)


def with_box(picture, box):
    """The picture, inverted within the box."""
    changed = picture.copy()
    changed.paste(pictures.inverted(picture).crop(box), box)
    return changed


def test_first_modeset_shows_at_once_and_never_noise(board, panel):
    board.load_driver(fbdev_bpp=0)
    panel.brownout()
    board.guest.load(BUS_MODULES[panel.wiring])
    panel.wait_bound()
    assert not panel.state().lit

    picture = pictures.pattern(panel.size)
    panel.card.show(picture)
    pictures.assert_same(panel.glass(), picture)
    assert not panel.state().lit_noise


def test_flips_are_on_the_glass_when_their_event_comes(panel):
    card = panel.card
    buffers = [card.show(pictures.blank(panel.size)), card.framebuffer()]
    base = pictures.pattern(panel.size)
    frames = [base, with_box(base, (3, 5, 40, 19)), pictures.noise(panel.size),
              base, pictures.blank(panel.size, lit=True)]
    for number, frame in enumerate(frames, 1):
        card.flip(buffers[number % 2].draw(frame))
        pictures.assert_same(panel.glass(), frame)


@pytest.mark.no_repair
def test_flip_to_an_identical_frame_sends_nothing(panel):
    picture = pictures.pattern(panel.size)
    panel.card.show(picture)
    panel.clear()
    panel.card.flip(panel.card.framebuffer(picture))
    assert panel.counters().transfers == 0
    pictures.assert_same(panel.glass(), picture)


def test_dirtyfb_shows_only_what_is_damaged(panel):
    picture = pictures.pattern(panel.size)
    framebuffer = panel.card.show(picture)
    boxes = (3, 5, 41, 19), (100, 23, 127, 31)
    framebuffer.draw(pictures.inverted(picture)).dirty(*boxes)
    panel.expect(with_box(with_box(picture, boxes[0]), boxes[1]))
    framebuffer.dirty()
    panel.expect(pictures.inverted(picture))


def test_fbdev_write_and_mmap_need_no_console(panel):
    panel.fb.write(pictures.pattern(panel.size))
    panel.expect(pictures.pattern(panel.size))
    panel.fb.draw(pictures.noise(panel.size))
    panel.expect(pictures.noise(panel.size))


def test_console_text(board, panel):
    console = board.console()
    console.set_font("VGA8x8")
    console.clear()
    text = ""
    for more in "Hello,\nglass", "".join(f"\nline {n}" for n in range(11)):
        console.write(more)
        text += more
        panel.expect(console.picture(text, panel.size))


@pytest.mark.parametrize("way", ["dpms", "fbdev"])
def test_blank_and_unblank(panel, way):
    picture = pictures.pattern(panel.size)
    if way == "dpms":
        panel.card.show(picture)
        switch = panel.card.dpms
    else:
        panel.fb.write(picture)
        panel.expect(picture)

        def switch(on):
            return panel.fb.unblank() if on else panel.fb.blank()

    switch(False)
    pictures.assert_same(panel.glass(), pictures.blank(panel.size))
    assert not panel.registers().on and not panel.registers().pump_on
    assert panel.get("state") == "blanked"

    switch(True)
    pictures.assert_same(panel.glass(), picture)
    assert panel.get("state") == "on"


def test_rmmod_and_insmod(board, panel):
    with panel.fb as fb:
        fb.write(pictures.noise(panel.size))
        panel.expect(pictures.noise(panel.size))

    board.unload_driver()
    assert not panel.registers().on and not panel.registers().pump_on

    board.load_driver()
    board.guest.load(BUS_MODULES[panel.wiring])
    board.wait_bound(panel)
    panel.fb.write(pictures.pattern(panel.size))
    panel.expect(pictures.pattern(panel.size))


def test_fbdev_written_row_by_row(board):
    panel = board.add()
    picture = pictures.blank()
    for y in 0, 17, 63:
        ImageDraw.Draw(picture).line((y, y, 127, y), fill=255)
        panel.fb.write(picture.crop((0, y, 128, y + 1)), y)
        panel.expect(picture)


def test_fbdev_comes_back_after_a_drm_client(board):
    panel = board.add()
    panel.fb.write(pictures.pattern())
    with panel.card as card:
        card.show(pictures.noise())
        panel.expect(pictures.noise())
    panel.expect(pictures.pattern())


def test_atomic_damage_clips(board):
    panel = board.add()
    card, picture, box = panel.card, pictures.pattern(), (9, 6, 70, 33)
    card.commit(card.framebuffer(picture), modeset=True)
    card.commit(card.framebuffer(pictures.inverted(picture)), [box],
                flags=drm_uapi.PAGE_FLIP_EVENT)
    card.event()
    pictures.assert_same(panel.glass(), with_box(picture, box))


def test_plane_off_is_black_and_then_whole_again(board):
    panel = board.add()
    card = panel.card
    framebuffer = card.show(pictures.pattern())
    card.atomic({card.plane: {"FB_ID": 0, "CRTC_ID": 0}})
    pictures.assert_same(panel.glass(), pictures.blank())
    card.commit(framebuffer, [(0, 0, 1, 1)])
    pictures.assert_same(panel.glass(), pictures.pattern())


@pytest.mark.parametrize("glass, millimetres", [("128x64", (22, 11)),
                                                ("128x32", (22, 6))])
def test_mode_has_a_name_a_true_rate_and_a_size(board, glass, millimetres):
    panel = board.add(glass=glass)
    card, connector = panel.card, panel.card.connector_info()
    assert card.driver() == "ssd1306"
    assert [mode.name for mode in card.modes()] == [glass]
    panel.wait_until(lit=1)
    assert card.mode.vrefresh == round(1e9 / panel.state().frame_ns)
    assert (connector.mm_width, connector.mm_height) == millimetres
