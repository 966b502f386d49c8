# SPDX-License-Identifier: GPL-2.0-only
"""Seeded nonsense for each of oledctl's parsers, under the sanitizers.

FUZZ_ROUNDS in the environment asks for more seeds than the one.
"""
import os
import random
import re

import pytest

from harness.oledctl.on_host import from_pngs, run
from test_oledctl_arrays import ARROW, FORMS, XBM, image2cpp
from test_oledctl_fonts import FAULTY
from test_oledctl_image import FILES

pytestmark = pytest.mark.host


@pytest.fixture(params=range(int(os.environ.get("FUZZ_ROUNDS", 1))))
def chance(request):
    return random.Random(request.param)


BLOCKS = [(1, 0x20), (0x20, 0x7f), (0x80, 0x3000), (0x300, 0x370),
          (0x590, 0x700), (0x900, 0xe80), (0x2000, 0x2070), (0x3000, 0xd900),
          (0xe000, 0x10000), (0xfff0, 0x10000), (0x1f1e6, 0x1f200),
          (0x1f300, 0x1f700), (0x1f3fb, 0x1f400), (0x200d, 0x200e),
          (0xe0000, 0xe0080), (0x10000, 0x110000)]


def characters(chance, count):
    return "".join(chr(chance.randrange(*block))
                   for block in chance.choices(BLOCKS, k=count)
                   for _ in range(chance.randint(1, 3)))


def code(chance):
    numbers = ";".join(chance.choices(["", "0", "1", "2", "3", "9", "130",
                                       "99999999999"], k=chance.randrange(4)))
    return chance.choice([
        f"\033[{numbers}{chance.choice('ABCDEFGHJKLMPSTX@`abdefhmrsu')}",
        f"\033{chance.choice('78DEMc[](')}", *"\r\n\n\t\b温a\u0301", "word "])


def encoded(text):
    """Without the surrogates, which are no text and would cost the page."""
    return text.encode(errors="ignore")


@pytest.mark.parametrize("size", [8, 16, 40])
def test_any_characters(chance, size):
    """Each label is laid out, whereas a stream shows only its latest text."""
    lines = "".join(
        f"text 0,0 size={size} {chance.choice(['wrap', 'width=99'])}: "
        + characters(chance, 12).replace("\n", "") + "\n" for _ in range(250))
    done = run("draw", "-o-", stdin=encoded(lines))
    assert from_pngs(done.stdout)[0].getbbox()


@pytest.mark.parametrize("options", [["-F"], ["-F", "-s", 12], []])
def test_any_terminal_codes(chance, options):
    noise = "".join(code(chance) if chance.random() < 0.95 else
                    characters(chance, 1) for _ in range(30000))
    noise = re.sub("[\ud800-\udfff]", "", noise) + "\n\033cend"
    done = run("text", "-o-", *options, stdin=noise.encode())
    assert from_pngs(done.stdout)[-1].getbbox()


ODD = ["", "0", "-1", "1", "7", "128", "1024", "-1024", "99999999999", "1e308",
       "nan", "'", '"', ":", "=", ",", "\r", "\f", "\0", "%", "温", "\n:"]


def mutated(chance, line):
    parts = re.split(r"(\W)", line)
    for _ in range(chance.randrange(3)):
        parts[chance.randrange(len(parts))] = chance.choice(ODD)
    return "".join(parts)


def test_the_lines_of_draw(chance):
    good = ["text 5,5 size=12 anchor=center width=40 marquee speed=9: a b c d",
            "text 5,5 wrap width=9 ink=invert: a b", "icon 3,3 size=16: up",
            "qr 1,1,40 anchor=top: code", "bar 1,1,50,8 min=0 max=9: 5",
            "graph 1,1,50,20 min=0 name=a: 1 5 3", "graph 0,0,9,9 fill: 7",
            "point 1,2", "line 0,0 9,9 3,4", "box 1,1,9,9 radius=3 fill",
            "circle 9,9,5", "text 0,0 arg=1", ": more", "# comment"]
    lines = "".join(mutated(chance, chance.choice(good)) + "\nshow\n"
                    for _ in range(2000))
    done = run("draw", "-o-", "--after", 5000, "--canvas", "64x32", "-", "a",
               stdin=lines.encode(), status=[1])
    assert done.stdout.count(b"IEND") > 500 < done.stderr.count(", line ")


def test_the_settings_of_status(chance):
    good = ["page seconds=5 size=12: host time date clock cpu graph address",
            "night: 23:00-07:00", "time: %H:%M", "date: %A", "shift: on",
            "disk: /", "interface: lo", "sensor: /proc/uptime",
            "command a every=5 timeout=5 icon=up bar: true"]
    for _ in range(12):
        lines = "\n".join(mutated(chance, line)
                          for line in chance.sample(good, 2))
        done = run("status", "-o-", "-c-", stdin=lines.encode(), status=[0, 1])
        assert ", line " in done.stderr if done.returncode else done.stdout


def shown_or_refused(files, folder):
    """How many are shown. One run of draw reads all, each at another place,
    since a place warns only once.
    """
    lines = ""
    for number, data in enumerate(files):
        (folder / str(number)).write_bytes(data)
        lines += (f"image {-number},0,{number + 32},32 background=lit "
                  f"threshold=1: {folder}/{number}\nshow\n")
    done = run("draw", "-o-", "--canvas", "32x32", stdin=lines.encode())
    pages = from_pngs(done.stdout)
    refused = re.findall(r"input, line (\d+): ", done.stderr)
    assert len(pages) == len(files)
    assert not any(pages[int(line) // 2].getbbox() for line in refused)
    return len(files) - len(refused)


def test_damaged_pictures(chance, tmp_path):
    kinds = ["bmp 1 up", "bmp 4 up", "bmp 32 down", "jpeg L", "jpeg CMYK",
             "jpeg progressive", "gif animated", "xbm", "pbm", "png P",
             "png animated", "webp animated", "ico of png", "ico of bmp",
             "bmp compressed"]
    files = []
    for kind in kinds * 17:
        data = bytearray(FILES[kind])
        for _ in range(chance.randint(1, 3)):
            reach = min(len(data), chance.choice([40, 130, len(data)]))
            data[chance.randrange(2, reach)] = chance.choice(
                [0, 1, 255, chance.randrange(256)])
        files.append(data)
    shown = shown_or_refused(files, tmp_path)
    assert 0 < shown < len(files)


PIECES = [*b"0 1 7 8 255 256 65535 65536 4294967295 99999999999999999999999 "
          b"0x 0b B2 - { } {{ }} [ ] ( ; = , /* */ // \" ' \\ & # a short "
          b"_bits 1x1 9x16384 99999x99999 \xa1\xc1 \xff \0".split(), b"",
          b"\n", b"\n#if 0\n", b"\n#else\n", b"\n#endif\n",
          b"\n#define a_width ",
          b"\n#define FRAME_H 1\n#define FRAME_W 1\n", b"};char *t[]={a,t,a};"]


def damaged_text(chance, data):
    """Mostly near the ends, where the declarations are."""
    parts = re.split(rb"(\W)", data)
    for _ in range(chance.randint(1, 3)):
        reach = min(len(parts), chance.choice([60, 250, len(parts)]))
        place = chance.randrange(reach)
        parts[chance.choice([place, place, -place])] = chance.choice(PIECES)
    data = b"".join(parts)
    return data[:chance.randrange(10 * len(data))]


def test_damaged_arrays(chance, tmp_path):
    sources = [source for _, _, source in FORMS.values()] + [
        XBM % ("short a_bits[]", "{%s}" % ("0x1234," * 63)),
        "char Hzk[][16] = {%s};" % ("{1,2,3,4,5,6,7,8}," * 8),
        "char asc2_1206[4][12] = {%s};" % ("{1,2,3,4,5,6,7,8,9}," * 4),
        "#define A_WIDTH 16\nchar a[] PROGMEM = {%s};" % ("B0110,7," * 9),
        image2cpp("a", ARROW) + image2cpp("b", ARROW) + "char *t[] = {a, b};",
        *[run("export", "glyphs", "--order", "gfx", "a温").stdout] * 3,
        run("export", "image", "--canvas", "9x9", "-",
            stdin=FILES["gif animated"]).stdout]
    sources = [each if isinstance(each, bytes) else each.encode()
               for each in sources]
    for _ in range(3):
        files = [damaged_text(chance, chance.choice(sources))
                 for _ in range(250)]
        assert 25 < shown_or_refused(files, tmp_path) < 225


def test_damaged_fonts(chance, tmp_path):
    lines = ""
    for number, font in enumerate([*FAULTY.values()] * 4):
        (tmp_path / str(number)).write_bytes(
            damaged_text(chance, font.encode("latin-1")))
        lines += f"text 0,0 font={tmp_path}/{number}: 0123 a\nshow\n"
    done = run("draw", "-o-", stdin=lines.encode(), status=[0, 1])
    shown = done.stdout.count(b"IEND")
    refused = done.stderr.count("input, line ")
    assert shown and shown + refused == len(FAULTY) * 4
