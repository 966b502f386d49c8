# SPDX-License-Identifier: GPL-2.0-only
"""Pictures for tests: PIL images of mode "1", where white is lit."""
import io
import random
import re
from typing import TypeAlias

from PIL import Image, ImageChops, ImageDraw

Picture: TypeAlias = Image.Image
Size = tuple[int, int]


def blank(size: Size = (128, 64), lit: bool = False) -> Picture:
    return Image.new("1", size, 255 if lit else 0)


def pattern(size: Size = (128, 64)) -> Picture:
    """A card that differs from all its mirror images, turns and shifts."""
    width, height = size
    picture = blank(size)
    draw = ImageDraw.Draw(picture)
    draw.rectangle((0, 0, width - 1, height - 1), outline=255)
    draw.line((0, 0, width - 1, height * 2 // 3), fill=255)
    draw.rectangle((2, 2, 2 + width // 8, 2 + height // 4), fill=255)
    draw.ellipse((width * 5 // 8, 2, width - 4, height // 3), outline=255)
    patch = noise((max(width // 3, 1), max(height // 3, 1)), seed=1306)
    picture.paste(patch, (width // 4, height - 2 - patch.height))
    return picture


def noise(size: Size = (128, 64), seed: int = 0) -> Picture:
    count = (size[0] + 7) // 8 * size[1]
    return Image.frombytes("1", size, random.Random(seed).randbytes(count))


def inverted(picture: Picture) -> Picture:
    return ImageChops.logical_xor(picture, blank(picture.size, lit=True))


def same(one: Picture, other: Picture) -> bool:
    return one.size == other.size and one.tobytes() == other.tobytes()


def as_text(picture: Picture) -> str:
    """The picture in half-block characters, two rows a line."""
    def lit(x: int, y: int) -> bool:
        return y < picture.height and bool(picture.getpixel((x, y)))

    return "\n".join(
        "".join(" ▀▄█"[lit(x, y) + 2 * lit(x, y + 1)]
                for x in range(picture.width))
        for y in range(0, picture.height, 2))


def assert_same(seen: Picture, expected: Picture) -> None:
    __tracebackhide__ = True
    if same(seen, expected):
        return
    if seen.size != expected.size:
        what = f"the size is {seen.size}, not {expected.size}"
    else:
        box = ImageChops.logical_xor(seen, expected).getbbox()
        what = f"pixels differ within {box}"
    raise AssertionError(f"{what}\nseen:\n{as_text(seen)}\n"
                         f"expected:\n{as_text(expected)}")


def from_pbm(data: bytes) -> list[Picture]:
    """Each image of a sequence of binary PBMs."""
    gap = rb"(?:\s|#.*\n)+"
    header = re.compile(rb"\s*P4" + gap + rb"(\d+)" + gap + rb"(\d+)\s")
    frames, at = [], 0
    while data[at:].strip():
        found = header.match(data, at)
        if not found:
            raise ValueError(f"no binary PBM header at byte {at}")
        size = int(found[1]), int(found[2])
        at = found.end() + (size[0] + 7) // 8 * size[1]
        frames.append(Image.frombytes("1", size, data[found.end():at],
                                      "raw", "1;I"))
    return frames


def to_pbm(*frames: Picture) -> bytes:
    stream = io.BytesIO()
    for frame in frames:
        frame.save(stream, "PPM")
    return stream.getvalue()


def encode(picture: Picture, pixel_format: str) -> list[bytes]:
    """The rows of a picture of any mode, as bytes in a DRM pixel format.

    "fb1" is fbdev's 1 bpp, which has the leftmost pixel in bit 0.
    """
    if pixel_format in ("XR24", "AR24"):
        data = picture.convert("RGBA").tobytes("raw", "BGRA")
    elif pixel_format in ("XB24", "AB24"):
        data = picture.convert("RGBA").tobytes()
    elif pixel_format == "RG16":
        red, green, blue = picture.convert("RGB").split()
        low = ImageChops.add(green.point(lambda v: v << 3 & 0xe0),
                             blue.point(lambda v: v >> 3))
        high = ImageChops.add(red.point(lambda v: v & 0xf8),
                              green.point(lambda v: v >> 5))
        data = Image.merge("LA", (low, high)).tobytes()
    elif pixel_format == "R8":
        data = picture.convert("L").tobytes()
    elif pixel_format in ("R1", "fb1"):
        data = picture.convert("1", dither=Image.Dither.NONE).tobytes(
            "raw", "1" if pixel_format == "R1" else "1;R")
    else:
        raise ValueError(f"cannot encode the pixel format '{pixel_format}'")
    step = len(data) // picture.height
    return [data[at:at + step] for at in range(0, len(data), step)]
