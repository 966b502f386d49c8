# SPDX-License-Identifier: GPL-2.0-only
"""The benchmark's own scenes: what people put on these panels."""
import math
import random
from collections.abc import Callable

from PIL import Image, ImageFont
from PIL.ImageDraw import ImageDraw as Pen

from harness import pictures
from harness.pictures import Size

Scene = list[Image.Image]

WIDTH = 128
SIZES = (WIDTH, 64), (WIDTH, 128)
FRAMES = 41
LINE = 11
# Pillow 10 has another default, which would change the figures.
FONT = getattr(ImageFont, "load_default_imagefont", ImageFont.load_default)()
WORDS = ("Network Display Sound Storage Clock Sensors Updates Backup Users "
         "Language Battery Logs Services Camera Printer About").split()


def height_of(pen: Pen) -> int:
    return pen.im.size[1]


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
    for row, word in enumerate(WORDS[:5]):  # on a tall panel
        jobs = load * row // 40
        pen.text((0, 67 + 12 * row), f"{word:10}{jobs:3} jobs", 255)


def still(pen: Pen, n: int) -> None:
    clock(pen, 0)


def ball(pen: Pen, n: int) -> None:
    """A game: a ball bounces and two bats follow it."""
    drop = height_of(pen) - 14
    x = 6 + abs((5 * n + 30) % 212 - 106)
    y = 2 + abs(3 * n % (2 * drop) - drop)
    pen.rectangle((0, 0, WIDTH - 1, height_of(pen) - 1), outline=255)
    pen.text((52, 2), "3  1", 255)
    pen.ellipse((x, y, x + 9, y + 9), 255)
    for left, top in (2, 2 + y * 4 // 5), (123, 12 + y // 2):
        pen.rectangle((left, top, left + 2, top + 15), 255)


def plot(pen: Pen, n: int) -> None:
    """A curve that moves left under a heading."""
    def level(t: int) -> float:
        return 38 + 15 * math.sin(t / 11) + 7 * math.sin(t / 3.7)

    pen.text((0, 0), f"Pressure {1050 - level(n + WIDTH):.1f}", 255)
    scale = height_of(pen) // 64
    pen.line([(x, round(scale * level(x + n))) for x in range(WIDTH)], 255)


def choose(pen: Pen, n: int) -> None:
    """A highlight steps through a list, which scrolls to follow it."""
    chosen, rows = 15 - abs(n % 30 - 15), height_of(pen) // 12
    top = min(max(chosen - rows // 2, 0), len(WORDS) - rows)
    for row, word in enumerate(WORDS[top:top + rows]):
        y, lit = 2 + 12 * row, top + row == chosen
        pen.rectangle((0, y, WIDTH - 1, y + 11), 255 * lit)
        pen.text((4, y), word, 255 * (not lit))


def credits(pen: Pen, n: int) -> None:
    """Text that rolls up by two rows a frame."""
    words = WORDS * 2
    for row, word in enumerate(words):
        pen.text((0, row * LINE - 2 * n), f"{word:.<10}{words[-row]:.>11}",
                 255)


def ticker(pen: Pen, n: int) -> None:
    """One line that runs sideways."""
    pen.text((0, 0), "Now playing", 255)
    pen.text((-2 * n, 26), " - ".join(WORDS), 255)


def noise(pen: Pen, n: int) -> None:
    """Every frame is wholly new."""
    pen.bitmap((0, 0), pictures.noise(pen.im.size, seed=n), 255)


def film(paint: Callable[[Pen, int], None], size: Size) -> Scene:
    frames = [pictures.blank(size) for _ in range(FRAMES)]
    for n, frame in enumerate(frames):
        pen = Pen(frame)
        pen.font = FONT
        paint(pen, n)
    return frames


def is_moving(name: str, scene: Scene) -> bool:
    """Something changes, though not everything, as it does in noise."""
    return name != "noise" and not all(pictures.same(frame, scene[0])
                                       for frame in scene)


def own(size: Size = SIZES[0]) -> dict[str, Scene]:
    return {paint.__name__: film(paint, size) for paint
            in (still, clock, ball, plot, choose, credits, ticker, noise)}
