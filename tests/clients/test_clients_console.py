# SPDX-License-Identifier: GPL-2.0-only
"""fbcon with the kernel's own fonts, and ways to keep it off the panel."""
import pytest

from harness import pictures
from harness.board import Board
from harness.fbdev import Console


@pytest.mark.parametrize("font, option, cells", [
    ("VGA8x8", "FONT_8x8", (16, 8)), ("6x8", "FONT_6x8", (21, 8)),
    ("MINI4x6", "FONT_MINI_4x6", (32, 10))])
def test_text_wraps_scrolls_and_outlasts_a_drm_client(board, font, option,
                                                      cells):
    if not board.guest.has_config(option):
        pytest.skip(f"this kernel has no CONFIG_{option}")
    panel, console = board.add(), board.console()
    console.set_font(font)
    assert console.size() == cells
    console.clear()
    text = "".join(f"{n}: {'wraps ' * n}\n" for n in range(12))
    console.write(text)
    panel.expect(console.picture(text))

    with panel.card as card:
        card.show(pictures.pattern())
        console.write("meanwhile")
        card.flip(card.framebuffer(pictures.noise()))
        pictures.assert_same(panel.glass(), pictures.noise())
    panel.expect(console.picture(text + "meanwhile"))


@pytest.mark.slow_unless(cmdline=[""])
@pytest.mark.parametrize("cmdline, fbdev_bpp, taken", [
    ("", 32, True), ("fbcon=map:9", 32, False), ("", 0, False)])
def test_keeping_it_off_the_only_screen(boot, cmdline, fbdev_bpp, taken):
    board = Board(boot(cmdline=cmdline))
    board.fbcon = True
    board.load_driver(fbdev_bpp=fbdev_bpp)
    panel, console = board.add(), Console(board.guest)
    console.clear()
    console.write("login:")
    assert console.bound() == taken
    if taken:
        panel.expect(console.picture("login:"))
    else:
        pictures.assert_same(panel.glass(), pictures.blank())
        client = panel.fb.write if fbdev_bpp else panel.card.show
        client(pictures.pattern())
        console.write(" root")
        panel.expect(pictures.pattern())
