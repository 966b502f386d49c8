# SPDX-License-Identifier: GPL-2.0-only
"""Shows the emulated glass in the terminal and in PNG files."""
import contextlib
import os
import select
import shutil
import sys
import termios
import time
import tty
from collections.abc import Iterator
from pathlib import Path

from PIL import Image, ImageDraw, ImageOps

from harness import pictures

GLOW, GLASS, BEZEL = (150, 220, 255), (6, 8, 14), (24, 44, 84)
ZOOM = 5
BRAILLE_DOTS = ((0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3))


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


def _braille(picture: Image.Image) -> str:
    def cell(x: int, y: int) -> str:
        return chr(0x2800 + sum(
            bool(picture.getpixel((x + right, y + down))) << bit
            for bit, (right, down) in enumerate(BRAILLE_DOTS)))

    return "\n".join("".join(cell(x, y) for x in range(0, picture.width, 2))
                     for y in range(0, picture.height, 4))


def framed(picture: Image.Image) -> list[str]:
    """Lines of half blocks if the terminal has room, or else of braille."""
    columns, rows = shutil.get_terminal_size()
    roomy = columns >= picture.width + 2 and rows >= picture.height // 2 + 4
    lines = (pictures.as_text if roomy else _braille)(picture).split("\n")
    edge = "─" * len(lines[0])
    return [f"┌{edge}┐", *(f"│{line}│" for line in lines), f"└{edge}┘"]


class Screen:
    """Without a terminal there is no live view and there are no keys."""

    def __init__(self) -> None:
        self.live = sys.stdin.isatty() and sys.stdout.isatty()
        self._shown = ""

    @contextlib.contextmanager
    def taken_over(self) -> Iterator[None]:
        if not self.live:
            yield
            return
        before = termios.tcgetattr(sys.stdin)
        print("\033[?1049h\033[?25l\033[2J", end="", flush=True)
        tty.setraw(sys.stdin)
        try:
            yield
        finally:
            termios.tcsetattr(sys.stdin, termios.TCSAFLUSH, before)
            print("\033[?25h\033[?1049l", end="", flush=True)

    def update(self, picture: Image.Image, caption: str) -> None:
        if not self.live:
            return
        text = "\033[K\r\n".join((*framed(picture), caption))
        if text != self._shown:
            self._shown = text
            print(f"\033[H{text}\033[J", end="", flush=True)

    def keys(self, timeout: float) -> bytes:
        """What was typed, waiting that long for it."""
        if not self.live:
            time.sleep(timeout)
        elif select.select([sys.stdin], [], [], timeout)[0]:
            if typed := os.read(sys.stdin.fileno(), 256):
                return typed
            raise EOFError("the terminal has gone")
        return b""
