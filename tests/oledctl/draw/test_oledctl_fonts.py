# SPDX-License-Identifier: GPL-2.0-only
"""The fonts that people bring to oledctl, faults and all."""
import re
import subprocess

import pytest
from PIL import Image, ImageDraw

from harness import host, pictures
from harness.pictures import assert_same
from harness.oledctl import on_host
from harness.oledctl.on_host import from_png, refusal, render, run

pytestmark = pytest.mark.host

INPUTS = host.TOP / "tests/inputs"
BLOCKS = (INPUTS / "blocks10.bdf").read_text()
BARE = (INPUTS / "no-registry12.bdf").read_text()
X_FONTS = "/usr/share/fonts/X11/misc"


def ink(picture):
    return picture.crop(picture.getbbox())


def quietly(*arguments, **options):
    done = run(*arguments, "-o-", **options)
    assert not done.stderr
    return from_png(done.stdout)


def blocks(height, top=0):
    expected = pictures.blank()
    for x in 0, 6, 12:
        ImageDraw.Draw(expected).rectangle(
            (x, top, x + 4, top + height - 1), 255)
    return expected


@pytest.mark.parametrize("name, size, height", [
    ("blocks10", 10, 8), ("no-registry12", 12, 10),
    ("no-registry-with-size12", 12, 10)])
def test_a_pixel_font_has_its_own_size(name, size, height):
    font, expected = INPUTS / f"{name}.bdf", blocks(height, 1)
    assert_same(quietly("text", "--font", font, "123"), expected)
    assert_same(quietly("text", "--font", font, "-s", size, "123"), expected)
    assert_same(quietly("draw", stdin=f"text 0,0 font={font}: 123".encode()),
                expected)
    assert f"HEIGHT {size}".encode() in run("export", "glyphs", "--font", font,
                                            "1").stdout
    assert f"of 16 pixels, only of {size};" in refusal(
        "text", "-o-", "--font", font, "-s", 16, "123")


def without(text, *keywords):
    return re.sub(rf"(?m)^({'|'.join(keywords)})\b.*\n", "", text)


def measured(text, ascent, descent):
    return re.sub(r"FONT_ASCENT.*\nFONT_DESCENT.*",
                  f"FONT_ASCENT {ascent}\nFONT_DESCENT {descent}", text)


# Each is a fault of some of U8g2's fonts, or of an editor.
FAULTY = {
    "points at 96 dpi": BARE.replace("12 72 72", "12 96 96"),
    "no count, end or measures": measured(
        without(BARE, "CHARS", "SWIDTH", "ENDFONT"), 0, 0),
    "hanging from the baseline": measured(BARE, 0, 12).replace(
        "BBX 5 10 0 0", "BBX 5 10 0 -11"),
    "floating": BARE.replace("BBX 5 10 0 0", "BBX 5 10 0 20"),
    "too few counted": BARE.replace("CHARS 10", "CHARS 2"),
    "too many counted": BARE.replace("CHARS 10", "CHARS 60000"),
    "a property of two lines": BARE.replace('"Bare"', '"Ba\nre \xd1"'),
    "no properties": re.sub(r"(?s)STARTPROP.*ENDPROPERTIES\n", "", BARE),
    "a private registry": BARE.replace(
        "ENDPROP", 'CHARSET_REGISTRY "Misc"\nCHARSET_ENCODING "FontSpecific"\n'
        "ENDPROP"),
    "blanks and comments": BARE.replace("BITMAP\n", "\nCOMMENT\nBITMAP\n"),
    "one advance for all": without(BARE, "DWIDTH").replace(
        "CHARS", "DWIDTH 6 0\nCHARS"),
    "long rows": BARE.replace("F8\n", "f800 \n"),
    "unencoded": BARE.replace("ENCODING 48", "ENCODING -1"),
    "notepad": "\xef\xbb\xbf" + BARE.replace("\n", "\r\n"),
    "utf-16": BARE.encode("utf-16").decode("latin-1"),
}


@pytest.mark.parametrize("fault", FAULTY)
def test_a_faulty_bdf_font_is_drawn_whole(fault, tmp_path):
    (tmp_path / "font").write_bytes(FAULTY[fault].encode("latin-1"))
    seen = quietly("text", "--font", tmp_path / "font", "123\n\n123")
    first = seen.crop((0, 0, 128, 20))
    assert_same(ink(first), ink(blocks(10)))
    assert_same(ink(seen.crop((0, 20, 128, 64))), ink(first))


def test_a_font_below_the_smallest_size(tmp_path):
    tiny = measured(BARE, 4, 0).replace("BBX 5 10", "BBX 5 4")
    (tmp_path / "font").write_text(tiny)
    assert_same(quietly("text", "--font", tmp_path / "font", "--spacing=-4",
                        "123"), blocks(4))


@pytest.mark.parametrize("name, words, codes", [
    ("ISO8859-2", "řšč", [0xf8, 0xb9, 0xe8]),
    ("KOI8-R", "Мир", [0xed, 0xc9, 0xd2]),
    ("microsoft-cp1251", "Мир", [0xcc, 0xe8, 0xf0]),
    ("GB2312.1980-0", "温度计", [0x4e42, 0x3648, 0x3c46]),
    ("jisx0208.1983-0", "あ温度", [0x2422, 0x3239, 0x4559]),
])
def test_a_font_in_an_older_character_set(name, words, codes, tmp_path):
    font = BARE.replace("FONT Bare", f"FONT -Misc-Bare--12-{name}")
    for digit, code in enumerate(codes):
        font = font.replace(f"ENCODING {48 + digit}\n", f"ENCODING {code}\n")
    (tmp_path / "font").write_text(font)
    assert_same(quietly("text", "--font", tmp_path / "font", words),
                blocks(10, 1))


def test_a_pcf_font_in_an_older_character_set():
    assert_same(quietly("text", "--font", f"{X_FONTS}/6x10-KOI8-R.pcf.gz",
                        "Мир"),
                quietly("text", "--font", f"{X_FONTS}/6x10.pcf.gz", "Мир"))


@pytest.mark.parametrize("font, cause", [
    (BARE[:BARE.index("F8") + 6], "ends within a glyph"),
    (BARE.replace("F8", "F8,", 1), "line 17: a row of a glyph"),
    (BARE.replace("BBX 5", "BBX 9999"), "line 15: BBX takes"),
    (BARE[:BARE.index("STARTCHAR")], "no glyphs"),
], ids=["truncated", "row", "box", "empty"])
def test_a_damaged_font_is_refused(font, cause, tmp_path):
    (tmp_path / "font").write_text(font)
    assert cause in refusal("text", "-o-", "--font", tmp_path / "font", "1")


@pytest.mark.parametrize("font, words", [
    (INPUTS / "blocks10.bdf", "1 AB"), ("Terminus", "A 温度"),
    ("Unifont", "سلام")])
def test_a_named_font_is_not_replaced_without_a_word(font, words):
    for done in (run("text", "-o-", "--font", font, words),
                 run("export", "glyphs", "--font", font, words),
                 run("draw", "-o-", stdin=f"text 0,0 font={font} size=16: "
                     f"{words}".replace(".bdf size=16", ".bdf").encode())):
        assert done.stderr.count(f"font '{font}' cannot draw") == 1


def test_a_font_with_wrong_measures_has_whole_letters():
    font = INPUTS / "floating.ttf"
    expected = pictures.blank((10, 14))
    for bar in (0, 0, 9, 1), (4, 0, 5, 13):
        ImageDraw.Draw(expected).rectangle(bar, 255)
    source = run("export", "glyphs", "--font", font, "--order", "gfx", "T")
    rows = re.findall(rb"0x(\w\w),", source.stdout)
    assert expected.tobytes() in bytes.fromhex(b"".join(rows).decode())
    for seen in (
            quietly("text", "-s", 16, "--font", font, "T"),
            quietly("text", "-s", 16, "--font", font, "\n\nT"),
            quietly("draw", stdin=b"text 0,0 size=16 font=%b: T" % font)):
        assert_same(ink(seen), expected)


def test_one_tall_glyph_is_whole_and_moves_no_other_text(tmp_path):
    font = tmp_path / "font"
    font.write_text(BLOCKS.replace("BBX 5 8 0 0", "BBX 5 8 0 5", 1))
    assert_same(quietly("text", "--font", font, "123"), blocks(8, 1))
    for seen in (quietly("text", "--font", font, "01"),
                 quietly("draw", stdin=f"text 0,0 font={font}: 01".encode())):
        assert seen.getbbox() == (0, 0, 11, 13)
    assert b"HEIGHT 13" in run("export", "glyphs", "--font", font, "01").stdout


def test_an_accent_of_a_large_letter_is_not_cut_off():
    assert_same(ink(render("text", "-s", 40, "É")),
                ink(render("text", "-s", 40, "--canvas", "128x128", "\nÉ")))


def test_chinese_that_fits_only_at_8_pixels_gets_a_warning():
    words = "温度传感器" * 12
    assert run("text", "-o-", words).stderr.count("Chinese characters") == 1
    assert "blur" in run("draw", "-o-", "--canvas", "64x8",
                         stdin="text 0,0: 温度".encode()).stderr
    for arguments in [words[:30]], ["-s", 8, words], ["word " * 30]:
        quietly("text", *arguments)


def lit(picture):
    return picture.histogram()[255]


def only_fonts(tmp_path, folder):
    """As on a read-only root: Fontconfig cannot write its cache."""
    (tmp_path / "fonts.conf").write_text(
        f"<fontconfig><dir>{folder}</dir><cachedir>/proc/none</cachedir>"
        "</fontconfig>")
    return {"FONTCONFIG_FILE": str(tmp_path / "fonts.conf")}


@pytest.mark.parametrize("size, strike, factor", [
    (6, "4x6", 1), (8, "5x8", 1), (12, "6x12", 1), (16, "8x13", 1),
    (24, "6x12", 2), (32, "8x13", 2), (128, "6x12", 10)])
def test_latin_text_needs_no_installed_font(size, strike, factor, tmp_path):
    words = "--canvas", "1024x128", "Łódź 21°C… 5 €"
    own = ink(quietly("text", "--font", f"{X_FONTS}/{strike}.pcf.gz", *words))
    seen = quietly("text", "-s", size, *words,
                   **only_fonts(tmp_path, tmp_path))
    assert_same(ink(seen), own.resize((own.width * factor,
                                       own.height * factor), Image.NEAREST))


@pytest.mark.parametrize("folder", ["none", "truetype/font-awesome",
                                    "truetype/dejavu"])
def test_small_text_and_status_without_pixel_fonts(folder, tmp_path):
    fonts = only_fonts(tmp_path, f"/usr/share/fonts/{folder}")
    assert_same(quietly("text", "-s", 12, "Hi", **fonts),
                quietly("text", "--font", f"{X_FONTS}/6x12.pcf.gz", "Hi"))
    assert lit(quietly("status", **fonts)) > 300


def test_fontconfig_needs_no_configuration():
    assert lit(quietly("text", "Hi", FONTCONFIG_FILE="/none/fonts.conf"))


@pytest.mark.slow
def test_a_build_without_raqm_and_libunibreak():
    small = on_host.make(host.WORK / "oledctl-unshaped",
                         "WITHOUT=raqm unibreak")

    def shown(*arguments):
        return subprocess.run([small, "text", "-o-", *arguments], check=True,
                              capture_output=True, env=on_host.ENVIRONMENT)

    for size in "8", "12", "16", "24":
        for words in ("Größe: 21.5°C, a well-known soft\u00adware",
                      "一二三四五六七八。九（十）温度 ok，湿度传感器一二三四五"):
            assert_same(from_png(shown("-s", size, words).stdout),
                        render("text", "-s", size, words))
    assert not shown("Größe 温度").stderr
    for words in "אב", "سلام", "हिन्दी":
        assert shown(words).stderr.count(b"built without raqm") == 1


def exported(*arguments, **options):
    """The source, and the bytes and the index that it holds."""
    source = run("export", "glyphs", *arguments, **options).stdout.decode()
    glyphs, index = source.split("_glyphs[]")
    return (source, bytes.fromhex("".join(re.findall(r"0x(\w\w)\b", glyphs))),
            [[int(number, 0) for number in entry.split(",")]
             for entry in re.findall(r"\{ (0x.*) \}", index)])


def as_a_program_draws(words, *options):
    source, data, index = exported(*options, words)
    height = int(re.search(r"HEIGHT (\d+)", source)[1])
    picture, x = pictures.blank((400, 128)), 50
    for letter in words:
        _, offset, width, left, advance = next(
            entry for entry in index if entry[0] == ord(letter))
        for column in range(width):
            for y in range(height):
                if data[offset + y // 8 * width + column] >> y % 8 & 1:
                    picture.putpixel((x + left + column, y), 255)
        x += advance
    return ink(picture)


@pytest.fixture(params=["left", "right"])
def overhanging(request, tmp_path):
    """A font and two letters of it, of 43 pixels, one over that edge."""
    font = (INPUTS / "overhang.bdf").read_text()
    if request.param == "right":
        font = font.replace("BBX 7 13 -3", "BBX 7 13 1")
    (tmp_path / "font").write_text(font)
    return tmp_path / "font", "JO" if request.param == "left" else "OJ"


def test_an_overhanging_letter_is_whole(overhanging):
    font, words = overhanging
    expected = as_a_program_draws(words, "--font", font)
    assert lit(expected) == 43
    for align in "left", "right":
        assert_same(ink(quietly("text", "--font", font, "-a", align, words)),
                    expected)
    assert_same(ink(quietly(
        "draw", stdin=f"text 0,0 font={font}: {words}".encode())), expected)
    # The advances add up to 14, so only the ink needs a second row.
    assert lit(quietly("text", "--font", font, "--canvas=14x64", words)) == 43
    assert "cuts it" in run("text", "-o-", "--font", font, "--canvas=14x64",
                            "--wrap=none", words).stderr


def test_the_usual_font_loses_no_pixels_in_export():
    assert_same(as_a_program_draws("ÉWg", "-s", 48),
                ink(quietly("text", "-s", 48, "--canvas=128x128", "ÉWg")))


@pytest.mark.parametrize("code", [127, 128, 133, 141, 159, 173])
def test_an_icon_at_a_control_code(code, tmp_path):
    font, icon = tmp_path / "font", chr(code)
    font.write_text((INPUTS / "icons.bdf").read_text().replace(
        "ENCODING 141", f"ENCODING {code}"))
    assert lit(quietly("text", "--font", font, icon)) == 82
    assert lit(quietly("draw", stdin=f"text 0,0 font={font}: {icon}{icon}"
                       .encode())) == 2 * 82
    order = ["--keep-order"] * (code % 2)
    assert lit(as_a_program_draws(icon, "--font", font, *order)) == 82


@pytest.mark.parametrize("font", [[], ["--font", "DejaVu Sans Mono"]])
def test_control_codes_show_nothing_in_a_text_font(font):
    assert_same(quietly("text", *font, "a\x7f\x8d\xadb"),
                quietly("text", *font, "ab"))


def test_an_oversized_pixel_font_is_told_the_limit(tmp_path):
    with open(tmp_path / "font", "wb") as font:
        font.write(BARE.encode())
        font.truncate(81_000_000)
    assert "larger than 64 MiB" in refusal("text", "-o-", "--font", font.name,
                                           "1")


@pytest.mark.parametrize("width, height, words", [
    (6, 8, ""), (8, 16, ""), (16, 16, "度温")])
def test_a_table_of_cells(width, height, words):
    source, data, index = exported("--cell", f"{width}x{height}", "-n", "F",
                                   stdin=words.encode())
    size = width * height // 8
    letters = words or "".join(map(chr, range(32, 127)))
    assert f"uint8_t F[][{size}] =" in source
    assert index == [[ord(letter), i * size, width, 0, width]
                     for i, letter in enumerate(letters)]
    _, plain, _ = exported("-s", height, "--", letters)
    if width == 6:
        plain = b"".join(plain[i:i + 5] + b"\0" for i in range(0, 475, 5))
    assert data == plain


def test_a_font_shrinks_to_its_cells_and_says_so():
    options = "--font", "DejaVu Sans", "Wj"
    said = run("export", "glyphs", "--cell", "8x16", *options).stderr
    size = re.search(r"they have size (\d+)", said)[1]
    cells, plain = (int.from_bytes(exported(*how, *options)[1], "big")
                    for how in (["--cell", "8x16"], ["-s", size]))
    assert cells.bit_count() == plain.bit_count() > 0


@pytest.mark.parametrize("arguments, message, status", [
    (["--cell=8x16", "a温"], "U+6E29 is 15 pixels wide", 1),
    (["--cell=8x8", "-s16", "Ag"], "at size 16 the glyphs are", 1),
    (["--cell=6", "a"], "it takes WxH", 2),
    (["--cell=0x8", "a"], "the width of --cell", 2),
    (["-s8", "--row-bytes=6", "a"], "--cell sets the size", 1)])
def test_what_fits_no_cell_is_refused(arguments, message, status):
    assert message in refusal("export", "glyphs", *arguments, status=status)
