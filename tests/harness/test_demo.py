# SPDX-License-Identifier: GPL-2.0-only
"""make demo, without a terminal and at one."""
import sys

import pytest
from PIL import Image

from harness import host, pictures
from harness.oledctl.on_host import render
from harness.oledctl.terminal import Terminal

pytestmark = [pytest.mark.host, pytest.mark.xdist_group("demo")]

ZOOM, MARGIN = 5, 20


def glass(path):
    """The pixels of one of the demo's pictures."""
    large = Image.open(path).convert("L")
    large = large.crop((MARGIN, MARGIN, large.width - MARGIN,
                        large.height - MARGIN))
    assert large.size == (128 * ZOOM, 64 * ZOOM)
    small = large.resize((128, 64), Image.Resampling.NEAREST)
    return small.convert("1", dither=Image.Dither.NONE)


def test_without_a_terminal_it_plays_and_ends():
    for old in host.TOP.glob("build/demo/*.png"):
        old.unlink()
    output = host.run("make", "-C", host.TOP, "demo")
    assert "insmod ssd1306_bus_i2c.ko" in output and "\033" not in output
    assert output.count("┌") == 5
    seen = [glass(host.TOP / f"build/demo/{name}.png")
            for name in ("status", "console", "text", "dither", "scroll")]
    assert len({picture.tobytes() for picture in seen}) == len(seen)
    for picture in seen:
        assert 200 < sum(map(bool, picture.getdata())) < 4000


@pytest.mark.slow
def test_at_a_terminal_it_ends_in_a_shell_beside_the_live_panel(tmp_path):
    mine = tmp_path / "my files, shared"
    mine.mkdir()
    (mine / "page").write_text("circle 30,30,20\n")
    with Terminal([sys.executable, "-m", "demo", "--bus=spi",
                   f"--output={tmp_path}"], columns=132, rows=44, cwd=mine,
                  env={"PYTHONPATH": str(host.TOP), "COLUMNS": "70"}
                  ) as terminal:
        terminal.expect_text("guest#", timeout=900)
        terminal.type("oledctl draw page; clear; seq 99; stty size\r")
        terminal.wait_for(lambda: terminal.lines()[23:25] == ["99", "26 132"])
        terminal.expect(render("draw", mine / "page"))

        terminal.type("oledctl pattern; echo made >new; sleep 600\r")
        terminal.expect(render("pattern"))
        terminal.wait_for((mine / "new").exists)
        terminal.resize(100, 50)
        terminal.type("\x03")
        terminal.wait_for(lambda: terminal.lines()[
            terminal.screen.cursor.y] == "guest#")
        terminal.type("stty size\r")
        terminal.expect_text("32 100")
        terminal.type("exit\r")
        assert terminal.finish() == 0
        terminal.expect_text("The demo took")
    pictures.assert_same(glass(tmp_path / "typed.png"), render("pattern"))
