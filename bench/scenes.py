# SPDX-License-Identifier: GPL-2.0-only
"""The benchmark's own scenes: what people put on these panels."""
import math
import random
from collections.abc import Callable

from PIL import Image
from PIL.ImageDraw import ImageDraw as Pen

from harness import pictures

Scene = list[Image.Image]

SIZE = WIDTH, HEIGHT = 128, 64
FRAMES = 41
LINE = 11
WORDS = ("Network Display Sound Storage Clock Sensors Updates Backup Users "
         "Language Battery Logs Services Camera Printer About").split()


def clock(pen: Pen, n: int) -> None:
    """A status page on which the time and two figures change."""
    load = random.Random(n).randrange(100)
    pen.text((0, 0), f"gateway    12:{34 + (n + 40) // 60}:{(n + 40) % 60:02}",
             255)
    pen.line((0, 12, WIDTH, 12), 255)
    pen.text((0, 15), "192.168.1.20", 255)
    pen.text((0, 27), f"CPU {load:2}%  {45 + n // 7}.{n % 3} C", 255)
    pen.text((0, 39), "Disk 11/32 GB", 255)
    pen.rectangle((0, 54, WIDTH - 1, 62), outline=255)
    pen.rectangle((2, 56, 2 + 60 + n, 60), 255)


def still(pen: Pen, n: int) -> None:
    clock(pen, 0)


def ball(pen: Pen, n: int) -> None:
    """A game: a ball bounces and two bats follow it."""
    x, y = 6 + abs((5 * n + 30) % 212 - 106), 2 + abs(3 * n % 100 - 50)
    pen.rectangle((0, 0, WIDTH - 1, HEIGHT - 1), outline=255)
    pen.text((52, 2), "3  1", 255)
    pen.ellipse((x, y, x + 9, y + 9), 255)
    for left, top in (2, 2 + y * 4 // 5), (123, 12 + y // 2):
        pen.rectangle((left, top, left + 2, top + 15), 255)


def plot(pen: Pen, n: int) -> None:
    """A curve that moves left under a heading."""
    def level(t: int) -> float:
        return 38 + 15 * math.sin(t / 11) + 7 * math.sin(t / 3.7)

    pen.text((0, 0), f"Pressure {1050 - level(n + WIDTH):.1f}", 255)
    pen.line([(x, round(level(x + n))) for x in range(WIDTH)], 255)


def choose(pen: Pen, n: int) -> None:
    """A highlight steps through a list, which scrolls to follow it."""
    chosen = 15 - abs(n % 30 - 15)
    top = min(max(chosen - 2, 0), len(WORDS) - 5)
    for row, word in enumerate(WORDS[top:top + 5]):
        y, lit = 2 + 12 * row, top + row == chosen
        pen.rectangle((0, y, WIDTH - 1, y + 11), 255 * lit)
        pen.text((4, y), word, 255 * (not lit))


def credits(pen: Pen, n: int) -> None:
    """Text that rolls up by two rows a frame."""
    for row, word in enumerate(WORDS):
        pen.text((0, row * LINE - 2 * n), f"{word:.<10}{WORDS[-row]:.>11}",
                 255)


def ticker(pen: Pen, n: int) -> None:
    """One line that runs sideways."""
    pen.text((0, 0), "Now playing", 255)
    pen.text((-2 * n, 26), " - ".join(WORDS), 255)


def noise(pen: Pen, n: int) -> None:
    """Every frame is wholly new."""
    pen.bitmap((0, 0), pictures.noise(SIZE, seed=n), 255)


def film(paint: Callable[[Pen, int], None]) -> Scene:
    frames = [pictures.blank(SIZE) for _ in range(FRAMES)]
    for n, frame in enumerate(frames):
        paint(Pen(frame), n)
    return frames


def own() -> dict[str, Scene]:
    return {paint.__name__: film(paint) for paint
            in (still, clock, ball, plot, choose, credits, ticker, noise)}
