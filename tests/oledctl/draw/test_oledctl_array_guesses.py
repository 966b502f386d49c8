# SPDX-License-Identifier: GPL-2.0-only
"""How often the order of an array is guessed rightly, refused, or wrong.

Each array is written by export in each order, and read without its comments.
pytest's -s shows the shares.
"""
import collections
import random
import re
import string
import subprocess

import pytest
from PIL import Image, ImageDraw, ImageFont

from harness import pictures
from harness.oledctl.on_host import ENVIRONMENT, from_png, program
from test_oledctl_arrays import ORDERS

pytestmark = pytest.mark.host

SIZES = [(6, 8), (8, 8), (8, 16), (12, 12), (16, 8), (16, 16), (24, 24),
         (32, 16), (32, 32), (37, 21), (48, 48), (56, 19), (64, 32), (64, 48),
         (64, 64), (96, 16), (128, 32), (128, 64)]
ALPHABETS = [string.ascii_letters, string.ascii_lowercase, "0123456789.:%",
             "温度湿时间电压流设置菜单中文科技"]


def oledctl(*words, stdin=b""):
    return subprocess.run([program(False), *map(str, words)], input=stdin,
                          capture_output=True, env=ENVIRONMENT)


def font(name, size):
    return ImageFont.truetype(f"/usr/share/fonts/truetype/{name}", size)


def word(chance, alphabet):
    return "".join(chance.choices(alphabet, k=chance.randint(2, 8)))


def text(chance, size):
    picture = pictures.blank(size)
    height = min(size[1], chance.choice([9, 12, 16, 24]))
    alphabet = chance.choice(ALPHABETS[:4 if height >= 12 else 3])
    face = font(chance.choice(
        ["dejavu/DejaVuSans.ttf", "dejavu/DejaVuSansMono-Bold.ttf",
         "dejavu/DejaVuSerif.ttf"] if alphabet.isascii()
        else ["wqy/wqy-zenhei.ttc"]), height)
    for y in range(height // 2, size[1] - height // 2 + 1, height + 1):
        ImageDraw.Draw(picture).text(
            (0, y), f"{word(chance, alphabet)} {word(chance, alphabet)}", 255,
            face, "lm")
    return picture


def icon(chance, size):
    picture = pictures.blank(size)
    code = 0xf000 + 16 * chance.randrange(32) + chance.randrange(15)
    ImageDraw.Draw(picture).text(
        (size[0] / 2, size[1] / 2), chr(code), 255,
        font("font-awesome/fontawesome-webfont.ttf", min(size)), "mm")
    return picture


def logo(chance, size):
    """An icon and a name, perhaps framed, perhaps dark on lit."""
    side, picture = min(size), pictures.blank(size)
    picture.paste(icon(chance, (side, side)))
    pen = ImageDraw.Draw(picture)
    pen.text((side + 1, size[1] / 2), word(chance, string.ascii_letters), 255,
             font("dejavu/DejaVuSans-Bold.ttf", max(8, side // 2)), "lm")
    if chance.random() < 0.5:
        pen.rounded_rectangle((0, 0, size[0] - 1, size[1] - 1),
                              chance.randrange(side // 3), outline=255)
    return pictures.inverted(picture) if chance.random() < 0.3 else picture


def photograph(chance, size):
    return Image.frombytes("L", (6, 4), chance.randbytes(24)).resize(
        size, Image.Resampling.BICUBIC).convert("1")


def sources(chance, rounds, sizes):
    """The kind of each, the words for export, its input, and a canvas."""
    for _ in range(rounds):
        for size in sizes:
            for make in text, icon, logo, photograph:
                yield (make.__name__, ["image", "-"],
                       pictures.to_pbm(make(chance, size)), "%dx%d" % size)
            characters = chance.choice(
                [string.printable[:94], *ALPHABETS,
                 word(chance, chance.choice(ALPHABETS))])
            style = chance.choice([
                ["--cell", "6x8"], ["--cell", "8x16"], ["-s", 8], ["-s", 12],
                ["-s", 16], ["-s", 24], ["-s", 14, "--font", "DejaVu Sans"]]
                if characters.isascii()
                else [["--cell", "16x16"], ["-s", 12], ["-s", 24]])
            yield ("table", ["glyphs", *style, "--", characters], b"",
                   "512x256")


def verdict(source, canvas):
    show = "image", "-o-", "--fit", "none", "--canvas", canvas, "-"
    seen = oledctl(*show, stdin=re.sub(rb"(?s)/\*.*?\*/", b"", source))
    if seen.returncode:
        assert seen.returncode == 1 and b"--order" in seen.stderr, seen.stderr
        return "refused"
    wanted = from_png(oledctl(*show, stdin=source).stdout)
    return "right" if pictures.same(from_png(seen.stdout), wanted) else "wrong"


@pytest.mark.parametrize("rounds, sizes", [
    (1, [(6, 8), (32, 16), (56, 19), (128, 64)]),
    pytest.param(4, SIZES, marks=pytest.mark.slow)], ids=["sample", "all"])
def test_a_guess_is_right_or_refused(rounds, sizes):
    counts = collections.defaultdict(collections.Counter)
    for kind, words, data, canvas in sources(random.Random(1), rounds, sizes):
        for order in ORDERS:
            done = oledctl("export", words[0], "--order", order, *words[1:],
                           stdin=data)
            assert not done.returncode, done.stderr
            outcome = verdict(done.stdout, canvas)
            for group in "all", kind, order:
                counts[group][outcome] += 1
    for group, count in sorted(counts.items()):
        print(f"\n{group:12} {count.total():5}", *(
            f"{each} {count[each] / count.total():6.1%}"
            for each in ("right", "refused", "wrong")), end="")
    assert counts["all"]["wrong"] <= 0.01 * counts["all"].total()
    assert counts["all"]["right"] >= 0.4 * counts["all"].total()
