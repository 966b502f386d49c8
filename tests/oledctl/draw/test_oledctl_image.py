# SPDX-License-Identifier: GPL-2.0-only
"""oledctl image, judged by the picture that -o writes."""
import io
import os
import random
import struct
import subprocess
import zlib

import pytest
from PIL import Image, ImageOps

from harness import host, pictures
from harness.pictures import assert_same, inverted
from harness.oledctl import on_host
from harness.oledctl.on_host import from_png, refusal, render, run

pytestmark = pytest.mark.host

CARD = pictures.pattern()


def saved(picture, kind, **options):
    stream = io.BytesIO()
    picture.save(stream, kind, **options)
    return stream.getvalue()


def shown(data, *options):
    return render("image", "-", *options, stdin=data)


def bmp(bits, top_down=False):
    """The card, with the bright colour first in the palette."""
    palette, lit, dark = b"", 0xe0ffe0, 0x200040
    if bits <= 8:
        palette = struct.pack("<I", lit) + struct.pack("<I", dark) * (
            2**bits - 1)
        lit, dark = 0, 2**bits - 1
    rows = []
    for y in range(CARD.height):
        values = [lit if CARD.getpixel((x, y)) else dark for x in range(128)]
        if bits <= 8:
            digits = "".join(f"{value:0{bits}b}" for value in values)
            rows.append(int(digits, 2).to_bytes(16 * bits, "big"))
        else:
            rows.append(b"".join(value.to_bytes(bits // 8, "little")
                                 for value in values))
    data = b"".join(rows if top_down else reversed(rows))
    start = 54 + len(palette)
    return struct.pack(
        "<2sI4xIIiiHH24x", b"BM", start + len(data), start, 40, 128,
        -64 if top_down else 64, 1, bits) + palette + data


def gif(*frames, **options):
    first, *rest = (frame.convert("RGBA") for frame in frames)
    return saved(first, "GIF", save_all=True, append_images=rest, **options)


def plain_pbm():
    digits = " ".join("0" if pixel else "1" for pixel in CARD.getdata())
    return f"P1\r\n# a comment\r\n128 64\r\n{digits}\r\n".encode()


def compressed_bmp():
    runs = b"".join(b"".join(bytes([1, bool(CARD.getpixel((x, y)))])
                             for x in range(128)) + b"\0\0"
                    for y in reversed(range(64))) + b"\0\1"
    return struct.pack("<2sI4xIIiiHHII8xI4x", b"BM", 62 + len(runs), 62, 40,
                       128, 64, 1, 8, 1, len(runs), 2) + (
        b"\0\0\0\0\xff\xff\xff\0" + runs)


def animation(kind, **options):
    first, *rest = (frame.convert("RGBA") for frame in FRAMES)
    return saved(first, kind, save_all=True, append_images=rest,
                 duration=[50, 700, 90], **options)


FRAMES = [CARD, pictures.noise(), pictures.noise()]
FRAMES[2].paste(255, (30, 10, 50, 40))
ICON_SIZES = [(32, 32), (128, 64)]
SVG = ('<?xml version="1.0" encoding="UTF-8"?>\n<svg viewBox="0 0 128 64" '
       'xmlns="http://www.w3.org/2000/svg">\n<path fill="#fff" d="'
       + "".join(f"M{x} {y}h1v1h-1z" for x in range(128) for y in range(64)
                 if CARD.getpixel((x, y))) + '"/></svg>\n')
JPEG = saved(CARD.convert("L"), "JPEG", quality=95)
XBM = saved(inverted(CARD), "XBM")  # where a set bit is black
FILES = {
    **{f"bmp {bits} {order}": bmp(bits, order == "down")
       for bits in (1, 4, 8, 24, 32) for order in ("up", "down")},
    **{f"png {mode}": saved(CARD.convert(mode), "PNG")
       for mode in ("1", "L", "P", "RGB", "RGBA", "LA")},
    **{f"jpeg {mode}": saved(CARD.convert(mode), "JPEG", quality=95)
       for mode in ("L", "RGB", "CMYK")},
    "jpeg progressive": saved(CARD.convert("L"), "JPEG", progressive=True),
    "pbm": saved(CARD, "PPM"),
    "pbm plain": plain_pbm(),
    "ppm": saved(CARD.convert("RGB"), "PPM"),
    "xbm": XBM,
    "xbm from notepad": b"\xef\xbb\xbf" + XBM.replace(b"\n", b"\r\n"),
    "pbm in utf-16": plain_pbm().decode().encode("utf-16"),
    "xbm with a comment": b"/* logo */\n" + XBM,
    "xbm const": XBM.replace(b"static char", b"static const unsigned char"),
    "xbm for a sketch": XBM.replace(b"static char", b"const uint8_t").replace(
        b"[] = {", b"[] PROGMEM = { // rows {\n"),
    "pgm without a last line end": b"P2 128 64 255 " + b" ".join(
        b"%d" % grey for grey in CARD.convert("L").getdata()),
    "jpeg padded": JPEG[:-2] + bytes(40) + JPEG[-2:],
    "jpeg padded between tables": JPEG.replace(b"\xff\xdb", b"xy\xff\xdb", 1),
    "jpeg with a tail": JPEG + b"tail",
    "png with a tail": saved(CARD, "PNG") + b"tail",
    "bmp compressed": compressed_bmp(),
    "webp": saved(CARD.convert("RGB"), "WEBP", lossless=True),
    "webp lossy": saved(CARD.convert("RGB"), "WEBP", quality=100),
    "webp animated": animation("WEBP", lossless=True),
    "png animated": animation("PNG"),
    "ico of png": saved(CARD.convert("RGBA"), "ICO", sizes=ICON_SIZES),
    "ico of bmp": saved(CARD.convert("RGBA"), "ICO", sizes=ICON_SIZES,
                        bitmap_format="bmp"),
    "svg": SVG.encode(),
    "svg from notepad": ("\n\n" + SVG).replace("\n", "\r\n").encode(
        "utf-8-sig"),
    "svg in utf-16": SVG.replace("UTF-8", "UTF-16").encode("utf-16"),
    "gif with a tail": gif(CARD) + b"\n",
    "gif": gif(CARD),
    "gif animated": gif(CARD, pictures.noise(), CARD),
}


@pytest.mark.parametrize("kind", FILES)
def test_black_and_white_appears_pixel_for_pixel(kind, tmp_path):
    file = tmp_path / "misnamed[0].txt"
    file.write_bytes(FILES[kind])
    assert_same(render("image", file), CARD)


RGB565, ARGB = (0xf800, 0x7e0, 0x1f, 0), (0xff0000, 0xff00, 0xff, 0xff000000)
ODD = pictures.pattern((37, 21))


def any_bmp(header, bits, masks, colours, gap):
    """ODD in yellow on blue, so that swapped channels would invert it."""
    lit, dark = {16: (0xffe0 if masks else 0x7fe0, 0x1f)}.get(
        bits, (0xffff00, 0xff) if bits > 8 else (0, 1))
    if masks and masks[3] and header > 52:
        lit, dark = lit | masks[3], 0xffffff  # white, but transparent
    data = b""
    for y in reversed(range(21)):
        row = [lit if ODD.getpixel((x, y)) else dark for x in range(37)]
        if bits > 8:
            data += b"".join(n.to_bytes(bits // 8, "little") for n in row)
        else:
            digits = "".join(f"{n:0{bits}b}" for n in row)
            digits += "0" * (-len(digits) % 8)
            data += int(digits, 2).to_bytes(len(digits) // 8, "big")
        data += bytes(-len(data) % 4)
    if header == 12:
        head = struct.pack("<IHHHH", 12, 37, 21, 1, bits)
    else:
        head = struct.pack("<IiiHHI12xI4x", header, 37, 21, 1, bits,
                           3 * bool(masks), colours)
        if masks:
            head += struct.pack("<4I", *masks)[:12 if header < 56 else 16]
    entries = [b"\0\xff\xff", *[b"\xff\0\0"] * 255][:colours]
    head = head.ljust(header, b"\0") + b"".join(
        each + bytes(header > 12) for each in entries) + b"\xff" * gap
    return struct.pack("<2s8xI", b"BM", 14 + len(head)) + head + data


def test_every_header_depth_and_gap_of_a_bmp(tmp_path):
    kinds = [(12, bits, None, 2**bits % 2**24) for bits in (1, 4, 8, 24)]
    for header in 40, 52, 56, 64, 108, 124:
        kinds += [(header, bits, None, 2) for bits in (1, 2, 4, 8, 16, 24, 32)]
        kinds += [(header, *fields, colours) for colours in (0, 16)
                  for fields in ((16, RGB565), (32, ARGB)) if header != 64]
    kinds = [(*kind, gap) for kind in kinds for gap in (0, 10)]
    lines = ""
    for number, kind in enumerate(kinds):
        (tmp_path / str(number)).write_bytes(any_bmp(*kind))
        lines += f"image 0,0,37,21: {tmp_path}/{number}\nshow\n"
    done = run("draw", "-o-", "--canvas", "37x21", stdin=lines.encode())
    assert [kind for kind, seen in zip(kinds, on_host.from_pngs(done.stdout),
                                       strict=True)
            if not pictures.same(seen, ODD)] == []


def test_a_palette_after_bit_fields_is_no_pixels():
    inputs = host.TOP / "tests/inputs"
    assert_same(render("image", "--canvas", "40x20",
                       inputs / "bitfields-palette.bmp"),
                from_png((inputs / "bitfields-palette.want.png").read_bytes()))


@pytest.mark.parametrize("bits, runs", [
    (8, "0301 0003 00010000 0000  0002 0201 0401 0001"),
    (4, "0311 0003 0100 0000  0002 0201 0411 0001")])
def test_the_runs_literals_and_jumps_of_a_bmp(bits, runs):
    data = struct.pack("<2s8xIIiiHHI12xI4x", b"BM", 62, 40, 6, 3, 1, bits,
                       1 if bits == 8 else 2, 2)
    data += b"\0\0\0\0\xff\xff\xff\0" + bytes.fromhex(runs)
    assert shown(data, "--canvas", "6x3").tobytes() == bytes(
        [0b00111100, 0, 0b11101000])


def test_an_icon_s_mask_makes_holes():
    white = struct.pack("<IiiHH24x", 40, 32, 64, 1, 24) + b"\xff" * 3072
    card = pictures.pattern((32, 32))
    body = white + inverted(ImageOps.flip(card)).tobytes()
    data = struct.pack("<3H2B4xHII", 0, 1, 1, 32, 32, 24, len(body), 22) + body
    assert_same(shown(data, "--canvas", "32x32"), card)


def test_dither_leaves_black_and_white_alone():
    assert_same(shown(FILES["pbm"], "--dither"), CARD)
    assert_same(shown(FILES["pbm"], "--invert"), inverted(CARD))


@pytest.mark.parametrize("orientation", range(2, 9))
def test_jpeg_orientation(orientation):
    exif = Image.Exif()
    exif[0x112] = orientation
    stored = pictures.pattern((64, 128) if orientation > 4 else (128, 64))
    data = saved(stored.convert("L"), "JPEG", quality=95, exif=exif)
    upright = ImageOps.exif_transpose(Image.open(io.BytesIO(data)))
    assert_same(shown(data), upright.convert("1", dither=Image.Dither.NONE))


@pytest.mark.parametrize("fit, size, place", [
    ("contain", (64, 64), (32, 0)),
    ("cover", (128, 128), (0, -32)),
    ("stretch", (128, 64), (0, 0)),
    ("none", (32, 32), (48, 16)),
])
def test_fitting(fit, size, place):
    small, expected = pictures.pattern((32, 32)), pictures.blank()
    expected.paste(small.resize(size, Image.Resampling.NEAREST), place)
    assert_same(shown(saved(small, "PNG"), "--fit", fit), expected)


@pytest.mark.parametrize("kind", ["PNG", "JPEG"])
def test_a_large_picture_shrinks(kind):
    large = CARD.resize((2048, 1024), Image.Resampling.NEAREST).convert("L")
    assert_same(shown(saved(large, kind)), CARD)


@pytest.mark.parametrize("size", [(1, 1), (9000, 1), (1, 9000), (129, 65)])
@pytest.mark.parametrize("fit", ["contain", "cover", "none"])
def test_odd_shapes(size, fit):
    data = saved(pictures.blank(size, lit=True), "PNG")
    assert shown(data, "--fit", fit).crop((63, 31, 65, 33)).getbbox()


@pytest.mark.parametrize("level", [1, 128, 200])
def test_threshold(level):
    ramp = Image.frombytes("L", (256, 1), bytes(range(256)))
    seen = shown(saved(ramp, "PNG"), "-t", level, "--canvas", "256x1")
    assert seen.getbbox() == (level, 0, 256, 1)


@pytest.mark.parametrize("grey", [32, 128, 200])
def test_dither_keeps_the_brightness(grey):
    seen = shown(saved(Image.new("L", (128, 64), grey), "PNG"), "--dither")
    assert seen.convert("L").resize((1, 1), Image.Resampling.BOX).getpixel(
        (0, 0)) == pytest.approx(grey, abs=4)


@pytest.mark.parametrize("kind", ["PNG", "GIF"])
def test_transparency(kind):
    def logo(colour):
        picture = Image.new("RGBA", CARD.size, colour)
        picture.putalpha(CARD)
        return saved(picture, kind)

    assert_same(shown(logo("white")), CARD)
    assert_same(shown(logo("black"), "--invert"), CARD)
    assert_same(shown(logo("black"), "--background", "lit"), inverted(CARD))
    for dark in "black", "red", "navy":
        assert_same(shown(logo(dark)), CARD)


def test_a_dark_picture_gets_a_hint():
    dark = saved(Image.new("RGB", (9, 9), "red"), "PNG")
    assert "--invert" in run("image", "-o-", "-", stdin=dark).stderr


@pytest.mark.parametrize("mode, key", [("RGB", (255, 0, 255)), ("L", 200)])
def test_a_colour_key_is_transparent(mode, key):
    picture = Image.new(mode, CARD.size, key)
    picture.paste("white", mask=CARD)
    assert_same(shown(saved(picture, "PNG", transparency=key), "-t", 50), CARD)


@pytest.mark.parametrize("kind", ["png animated", "webp animated"])
def test_each_frame_of_an_animation(kind):
    for number, frame in enumerate(FRAMES, 1):
        assert_same(shown(FILES[kind], "--frame", number), frame)
    source = run("export", "image", "-", stdin=FILES[kind]).stdout
    assert b"\t50,\n\t700,\n\t90,\n" in source


def test_a_missing_loader_names_its_package(tmp_path):
    (tmp_path / "none").touch()
    assert "librsvg2-common" in refusal(
        "image", "-o-", "-", stdin=FILES["svg"],
        GDK_PIXBUF_MODULE_FILE=str(tmp_path / "none"))


@pytest.mark.slow
def test_a_build_without_the_optional_libraries_says_what_it_lacks(tmp_path):
    small = on_host.make(
        host.WORK / "oledctl-few-formats", "CFLAGS=-Werror",
        "PROGRAMS=oledctl-draw", "WITHOUT=gif jpeg netpbm qrencode webp")

    def attempt(data, *words):
        return subprocess.run([small, *words], input=data, capture_output=True)

    for kind in "png animated", "bmp compressed", "ico of bmp", "xbm", "svg":
        assert_same(from_png(attempt(FILES[kind], "image", "-o-", "-").stdout),
                    CARD)
    for library, done in [
            ("giflib", attempt(FILES["gif"], "image", "-o-", "-")),
            ("libjpeg", attempt(JPEG, "image", "-o-", "-")),
            ("libwebp", attempt(FILES["webp"], "image", "-o-", "-")),
            ("libnetpbm", attempt(FILES["pbm"], "image", "-o-", "-")),
            ("libqrencode", attempt(b"qr 0,0,64: a", "draw", "-o-")),
            ("giflib", attempt(b"", "clear", "-o", tmp_path / "a.gif"))]:
        assert done.returncode == 1
        assert f"built without {library}" in done.stderr.decode()


def test_a_photograph_gets_a_hint():
    photo = saved(Image.radial_gradient("L"), "JPEG")
    assert "try --dither" in run("image", "-o-", "-", stdin=photo).stderr
    assert not run("image", "-o-", "-d", "-", stdin=photo).stderr
    assert not run("image", "-o-", "-", stdin=JPEG).stderr


@pytest.mark.parametrize("side, cell, factor, options", [
    (29, 1, 2, []), (29, 10, 2, []), (37, 3, 1, []),
    (20, 4, 3, ["--fit", "whole", "--dither"])])
def test_pixel_art_keeps_even_strokes(side, cell, factor, options):
    def enlarged(times):
        return pictures.noise((side, side)).resize((side * times,) * 2)

    expected = pictures.blank()
    expected.paste(enlarged(factor), ((128 - side * factor) // 2,
                                      (64 - side * factor) // 2))
    assert_same(shown(saved(enlarged(cell), "PNG"), *options), expected)


def limited(path, mebibytes):
    """Without the sanitizers, and with so much address space."""
    return subprocess.run(
        ["prlimit", f"--as={mebibytes << 20}", on_host.program(False), "image",
         "-o", os.devnull, path], capture_output=True, text=True)


def test_a_long_animation_takes_little_memory(tmp_path):
    one = saved(pictures.noise((480, 270)).convert("L"), "GIF")
    start = one.index(b",\0\0\0\0")
    (tmp_path / "long").write_bytes(one[:start] + one[start:-1] * 300 + b";")
    done = limited(tmp_path / "long", 38)
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("frames, allowed", [(1, 8), (2, 16)])
def test_a_webp_takes_the_memory_that_the_manual_says(frames, allowed,
                                                      tmp_path):
    first, *rest = (Image.new("RGB", (3000, 3000), (n, 0, 0))
                    for n in range(frames))
    first.save(tmp_path / "large", "WEBP", lossless=True, method=0, quality=0,
               save_all=True, append_images=rest)
    done = limited(tmp_path / "large", 30 + allowed * 9)
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("kind", ["PNG", "BMP"])
def test_running_out_of_memory_is_said(kind, tmp_path):
    pictures.blank((6000, 6000)).save(tmp_path / "large", kind)
    done = limited(tmp_path / "large", 100)
    assert done.returncode == 1 and "out of memory" in done.stderr


@pytest.mark.parametrize("disposal", [1, 2, 3])
def test_gif_frames_are_patches(disposal):
    frames = [Image.new("RGBA", (128, 64)) for _ in range(3)]
    for number, frame in enumerate(frames):
        frame.paste("white", (10 + 30 * number, 5, 30 + 30 * number, 25))
    data = gif(*frames, disposal=[1, disposal, 1])
    seen = shown(data, "--frame", 3)
    assert seen.getpixel((80, 10))
    assert bool(seen.getpixel((50, 10))) == (disposal == 1)
    assert seen.getpixel((20, 10)) or disposal == 2
    assert "has 3" in refusal("image", "-o-", "--frame", 4, "-", stdin=data)


@pytest.mark.parametrize("kind", [
    "bmp 1 up", "bmp 24 down", "png RGB", "jpeg L", "jpeg progressive", "pbm",
    "pbm plain", "xbm", "gif", "gif animated", "png animated", "webp",
    "ico of bmp", "bmp compressed"])
def test_a_truncated_file_is_refused(kind):
    data = FILES[kind]
    for size in 24, len(data) // 2, len(data) - 16:
        assert "truncated" in refusal("image", "-o-", "-", stdin=data[:size])


def test_a_gif_cut_between_frames_is_refused():
    data = FILES["gif animated"]
    cut = data[:data.rindex(b",\0\0\0\0\x80\0\x40\0")]
    assert "truncated" in refusal("image", "-o-", "-", stdin=cut)


def claiming_png(width, height):
    data = FILES["png 1"]
    header = b"IHDR" + struct.pack(">II", width, height) + data[24:29]
    return data[:12] + header + struct.pack(">I", zlib.crc32(header)) + (
        data[33:])


def many_frames(count, side):
    """Each is one pixel on a square screen."""
    frame = b",\0\0\0\0\1\0\1\0\0\2\2D\1\0"
    return (b"GIF89a" + struct.pack("<HH", side, side)
            + b"\x80\0\0\0\0\0\xff\xff\xff" + frame * count + b";")


@pytest.mark.parametrize("data, message", [
    (claiming_png(9000, 9000), "too large (9000x9000)"),
    (claiming_png(20000, 8), "16384 pixels a side"),
    (b"P4 60000 60000 " + bytes(100), "too large"),
    (many_frames(1, 9000), "too large (9000x9000)"),
    (many_frames(100000, 1), "at most 4096 frames"),
    (b"", "is empty"),
    (b"<html></html>", "no BMP, PNG, JPEG"),
    (saved(CARD, "TIFF"), "no BMP, PNG, JPEG"),
], ids=["area", "side", "pbm", "large frames", "many frames",
        "empty", "html", "tiff"])
def test_refusals(data, message):
    assert message in refusal("image", "-o-", "--canvas", "8x8", "-",
                              stdin=data)


def chunk(kind, data):
    return struct.pack(">I", len(data)) + kind + data + struct.pack(
        ">I", zlib.crc32(kind + data))


def undecodable_frames(kind, count, side):
    """Whoever decodes the first frame before counting calls it damaged."""
    if kind == "gif":
        return many_frames(count, side).replace(b"\2\2D\1", b"\2\2\xff\xff")
    if kind == "png":
        frame = chunk(b"fcTL", struct.pack(">4xII14x", 1, 1)) + chunk(
            b"fdAT", bytes(9))
        return claiming_png(side, side)[:33] + chunk(
            b"acTL", struct.pack(">II", 1, 0)) + frame * count
    size = (side - 1).to_bytes(3, "little") * 2
    pixels = b"VP8L\x08\0\0\0\x2f\0\0\0\0\xff\xff\xff"
    body = (b"WEBPVP8X\x0a\0\0\0\2\0\0\0" + size + b"ANIM\6" + bytes(9)
            + (b"ANMF\x20" + bytes(19) + pixels) * count)
    return b"RIFF" + struct.pack("<I", len(body)) + body


@pytest.mark.parametrize("kind", ["gif", "png", "webp"])
def test_too_long_an_animation_is_refused_before_it_is_decoded(kind):
    for count, message in (2001, "2000 megapixels in all"), (2000, "damaged"):
        assert message in refusal("image", "-o-", "-",
                                  stdin=undecodable_frames(kind, count, 1000))


def test_a_refusal_keeps_the_old_output(tmp_path):
    output = tmp_path / "out.png"
    run("image", "-o", output, "-", stdin=FILES["pbm"])
    assert "64 MiB" in refusal("image", "-o", output, "/dev/zero")
    assert_same(from_png(output.read_bytes()), CARD)


def test_an_output_that_is_write_protected_stays(tmp_path):
    output = tmp_path / "out.png"
    output.write_text("mine")
    output.chmod(0o444)
    as_user = [] if os.geteuid() else ["setpriv",
                                       "--bounding-set=-dac_override"]
    with pytest.raises(host.CommandError, match="Permission denied"):
        host.run(*as_user, on_host.program(), "pattern", "-o", output,
                 env=on_host.ENVIRONMENT)
    assert output.read_text() == "mine"


@pytest.mark.parametrize("command", [["image"], ["export", "image"]])
@pytest.mark.parametrize("linked", [False, True])
def test_an_output_keeps_its_owner_mode_and_links(command, linked, tmp_path):
    output = tmp_path / "out"
    output.write_text("old " * 9000)
    output.chmod(0o606)
    if not os.geteuid():
        os.chown(output, 1234, 4321)
    if linked:
        os.link(output, tmp_path / "link")
    before = output.stat()
    run(*command, "-o", output, "-", stdin=FILES["pbm"])
    after = output.stat()
    assert output.read_bytes() == run(*command, "-o-", "-",
                                      stdin=FILES["pbm"]).stdout
    for kept in "st_uid", "st_gid", "st_mode", "st_nlink":
        assert getattr(after, kept) == getattr(before, kept)
    assert (after.st_ino == before.st_ino) == linked
    assert len(list(tmp_path.iterdir())) == 1 + linked


@pytest.mark.parametrize("kind, mode, size, options, checksum", [
    ("PNG", "RGBA", (301, 200), "-d", 0x0c8bdb14),
    ("PNG", "RGB", (50, 37), "--fit stretch", 0x9a1e5151),
    ("JPEG", "RGB", (192, 96), "-d", 0xacf2cfa5),
    ("JPEG", "L", (2100, 1600), "-d --fit cover", 0x6f58f631),
    ("GIF", "P", (150, 333), "-t 90", 0x04ca5937),
    ("BMP", "RGB", (256, 128), "-d -i", 0x7ddaa148),
])
def test_scaled_pictures_do_not_change(kind, mode, size, options, checksum):
    """The sums are of what the first release, with GraphicsMagick, drew."""
    blobs = Image.frombytes("RGBA", (12, 9), random.Random(1).randbytes(432))
    blobs = blobs.resize(size, Image.Resampling.BICUBIC)
    blobs = (blobs if mode == "RGBA" else blobs.convert("RGB")).convert(mode)
    seen = shown(saved(blobs, kind), *options.split())
    assert zlib.crc32(seen.tobytes()) == checksum
