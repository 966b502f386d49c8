# SPDX-License-Identifier: GPL-2.0-only
"""Shows the emulated glass in the terminal and in PNG files."""
import contextlib
import ctypes
import functools
import os
import select
import struct
import sys
import termios
import time
import tty
from collections.abc import Iterator
from pathlib import Path

from PIL import Image, ImageDraw, ImageOps

from harness import host

GLOW, GLASS, BEZEL = (150, 220, 255), (6, 8, 14), (24, 44, 84)
ZOOM = 5
SHELL_ROWS = 24
VIEW_SOURCES = ("lib/terminal/terminal_view.c", "lib/terminal/cells.c",
                "lib/bitmap.c", "lib/cleanup.c", "lib/waiting.c")


def save(picture: Image.Image, path: Path, zoom: int = ZOOM) -> None:
    """Enlarged, with the gaps that the pixels of real glass have."""
    width, height = picture.width * zoom, picture.height * zoom
    large = picture.convert("L").resize((width, height),
                                        Image.Resampling.NEAREST)
    draw = ImageDraw.Draw(large)
    for at in range(0, max(width, height), zoom):
        draw.line((at, 0, at, height), fill=0)
        draw.line((0, at, width, at), fill=0)
    tinted = ImageOps.colorize(large, GLASS, GLOW)
    path.parent.mkdir(parents=True, exist_ok=True)
    ImageOps.expand(ImageOps.expand(tinted, 2 * zoom, GLASS), 2 * zoom,
                    BEZEL).save(path, optimize=True)


@functools.cache
def _view() -> ctypes.CDLL:
    """oledctl's own view, with the functions of terminal_view.h."""
    glib = host.run("pkg-config", "--cflags", "--libs", "glib-2.0").split()
    with host.scratch("demo-view") as folder:
        host.run("gcc", "-shared", "-fPIC", "-O1", "-D_GNU_SOURCE", "-I.",
                 *VIEW_SOURCES, *glib, "-o", folder / "view.so",
                 cwd=host.TOP / "tools")
        return ctypes.CDLL(str(folder / "view.so"))


def _show(picture: Image.Image, caption: str | None) -> None:
    pixels = bytes(map(bool, picture.convert("L").tobytes()))
    _view().terminal_view_show(struct.pack("ii", *picture.size) + pixels,
                               caption and caption.encode())


def print_glass(picture: Image.Image) -> None:
    _view().terminal_view_open(sys.stdout.fileno(), 0)
    _show(picture, None)
    _view().terminal_view_close()


class Screen:
    """Without a terminal there is no live view and there are no keys."""

    def __init__(self) -> None:
        self.live = sys.stdin.isatty() and sys.stdout.isatty()

    @contextlib.contextmanager
    def taken_over(self) -> Iterator[None]:
        if not self.live:
            yield
            return
        before = termios.tcgetattr(sys.stdin)
        _view().terminal_view_open(sys.stdout.fileno(), SHELL_ROWS)
        tty.setraw(sys.stdin)
        try:
            yield
        finally:
            _view().terminal_view_close()
            termios.tcsetattr(sys.stdin, termios.TCSAFLUSH, before)

    def update(self, picture: Image.Image, caption: str) -> None:
        _show(picture, caption)

    def room(self) -> tuple[int, int]:
        """The rows and columns above the view."""
        return (_view().terminal_view_free_rows(),
                os.get_terminal_size().columns or 80)

    def write(self, output: bytes) -> None:
        """Print above the view, which a code in the output may erase."""
        sys.stdout.buffer.write(output)
        sys.stdout.buffer.flush()
        if b"\033" in output:
            _view().terminal_view_repaint()

    def keys(self, timeout: float) -> bytes:
        """What was typed, waiting that long for it."""
        if not self.live:
            time.sleep(timeout)
        elif select.select([sys.stdin], [], [], timeout)[0]:
            if typed := os.read(sys.stdin.fileno(), 256):
                return typed
            raise EOFError("the terminal has gone")
        return b""
