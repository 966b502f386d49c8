# SPDX-License-Identifier: GPL-2.0-only
"""Scenes from a folder: each .pbm file holds one's frames, end to end."""
import codecs
import re
from pathlib import Path

from PIL import Image

from harness.pictures import Size

from .scenes import SIZES, Scene

COMMENT = rb"#[^\r\n]*"
GAP = rb"(?:\s|" + COMMENT + rb"[\r\n])"
BETWEEN = re.compile(rb"(?:[\s\x1a]|" + COMMENT + rb")*")
HEADER = re.compile(rb"P([14])%s+(\d{1,9})%s+(\d{1,9})%s" % (GAP, GAP, GAP))
PLAIN_PIXEL = re.compile(GAP + rb"*([01])")
OTHER_FORMATS = {b"P2": "PGM", b"P5": "PGM", b"P3": "PPM", b"P6": "PPM",
                 b"P7": "PAM", b"\x89PNG": "PNG", b"GIF8": "GIF"}
MARKS = {codecs.BOM_UTF8: "utf-8-sig", codecs.BOM_UTF32_LE: "utf-32",
         codecs.BOM_UTF32_BE: "utf-32", codecs.BOM_UTF16_LE: "utf-16",
         codecs.BOM_UTF16_BE: "utf-16"}


class SceneError(Exception):
    """Its message names the file and what is wrong with it."""


def _binary(data: bytes, at: int, size: Size) -> tuple[Image.Image, int]:
    length = size[0] // 8 * size[1]
    if len(data) - at < length:
        raise SceneError(f"ends after {len(data) - at} of its {length} bytes")
    return (Image.frombytes("1", size, data[at:at + length], "raw", "1;I"),
            at + length)


def _plain(data: bytes, at: int, size: Size) -> tuple[Image.Image, int]:
    lit, pixels = bytearray(), size[0] * size[1]
    while len(lit) < pixels:
        pixel = PLAIN_PIXEL.match(data, at)
        if not pixel:
            rest = data[at:].lstrip()[:8]
            raise SceneError(
                (f"has {rest!r} in place of 0 or 1" if rest else "ends")
                + f" after {len(lit)} of its {pixels} pixels")
        lit.append(255 * (pixel[1] == b"0"))
        at = pixel.end()
    return Image.frombytes("1", size, bytes(lit), "raw", "1;8"), at


def _frame(data: bytes, at: int,
           sizes: tuple[Size, ...]) -> tuple[Image.Image, int]:
    """The frame that starts there, and where it ends."""
    header = HEADER.match(data, at)
    if not header:
        for magic, name in OTHER_FORMATS.items():
            if data.startswith(magic, at):
                raise SceneError(f"is {name}, not PBM; convert it to 1 bit")
        raise SceneError(f"starts with {data[at:at + 12]!r}, not with a PBM "
                         "header such as 'P4 128 64'")
    size = int(header[2]), int(header[3])
    if size not in sizes:
        raise SceneError("is %dx%d, not " % size
                         + " or ".join("%dx%d" % each for each in sizes))
    if header[1] == b"1":
        return _plain(data, header.end(), size)
    # The LF would be taken for pixels, and every LF among those has a CR too.
    if header[0].endswith(b"\r") and b"\r\n" in header[0]:
        raise SceneError("is binary but has CR LF line ends; write or copy "
                         "the file in binary mode")
    return _binary(data, header.end(), size)


def parse(data: bytes) -> Scene:
    # An editor may have saved plain PBM with a byte-order mark.
    for mark, encoding in MARKS.items():
        if data.startswith(mark):
            try:
                data = data.decode(encoding).encode("ascii", "replace")
            except UnicodeError as error:
                raise SceneError(f"has a byte-order mark, but {error}")
            if b"P4" in re.sub(COMMENT, b"", data):
                raise SceneError(f"is binary PBM saved as {encoding} text")
            break

    frames: Scene = []
    at = 0
    while (gap := BETWEEN.match(data, at)) and gap.end() < len(data):
        try:
            frame, at = _frame(data, gap.end(),
                               (frames[0].size,) if frames else SIZES)
        except SceneError as error:
            raise SceneError(
                f"frame {len(frames) + 1}, at byte {gap.end()}, {error}")
        frames.append(frame)
    if len(frames) < 2:
        raise SceneError(
            f"has {'one frame' if frames else 'no frames'}, but a scene needs "
            "two or more; join them, as in 'cat frame*.pbm >scene.pbm'")
    return frames


def read(path: Path) -> Scene:
    try:
        return parse(path.read_bytes())
    except OSError as error:
        raise SceneError(f"{path}: {error.strerror}") from None
    except SceneError as error:
        raise SceneError(f"{path}: {error}") from None


def read_folder(folder: Path) -> dict[str, Scene]:
    try:
        paths = sorted(path for path in folder.iterdir()
                       if path.suffix.lower() == ".pbm"
                       and not path.name.startswith("."))
    except OSError as error:
        raise SceneError(f"{folder}: {error.strerror}; SCENES names a folder "
                         "of .pbm files") from None
    if not paths:
        raise SceneError(f"{folder}: there is no .pbm file in it")
    stems = [path.stem for path in paths]
    return {path.stem if stems.count(path.stem) == 1 else path.name: read(path)
            for path in paths}
