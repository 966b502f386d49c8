# SPDX-License-Identifier: GPL-2.0-only
"""make demo, without a terminal and at one."""
import contextlib
import os
import pty
import select
import subprocess
import sys

import pytest
from PIL import Image

from harness import host, pictures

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
    seen = [glass(host.TOP / f"build/demo/{name}.png")
            for name in ("status", "console", "text", "dither", "scroll")]
    assert len({picture.tobytes() for picture in seen}) == len(seen)
    for picture in seen:
        assert 200 < sum(map(bool, picture.getdata())) < 4000


def test_at_a_terminal_typing_reaches_the_live_view(tmp_path):
    ours, theirs = pty.openpty()
    demo = subprocess.Popen(
        [sys.executable, "-m", "demo", "--bus=spi",
         f"--output={tmp_path}"], stdin=theirs, stdout=theirs, stderr=theirs,
        env=os.environ | {"COLUMNS": "132", "LINES": "40"}, cwd=host.TOP)
    os.close(theirs)
    shown = bytearray()

    def shows(text):
        with contextlib.suppress(OSError):
            while select.select([ours], [], [], 0)[0]:
                shown.extend(os.read(ours, 65536))
        found = text.encode() in shown
        assert found or demo.poll() is None, shown[-3000:].decode("latin-1")
        return found

    try:
        host.wait_for(lambda: shows("Type into"), "the prompt", timeout=900)
        # Five spaces in reverse video, on a line of their own.
        os.write(ours, b"clear; printf '\\033[7m%5s\\033[m\\n'\r")
        host.wait_for(lambda: shows("│" + "█" * 40 + " " * 88), "the bar")
        os.write(ours, b"\x1d")
        host.wait_for(lambda: shows("The demo took"), "the end")
        assert demo.wait(60) == 0
    finally:
        demo.kill()
        os.close(ours)
    bar = pictures.blank((128, 8))
    bar.paste(255, (0, 0, 40, 8))
    pictures.assert_same(glass(tmp_path / "typed.png").crop((0, 0, 128, 8)),
                         bar)
