# SPDX-License-Identifier: GPL-2.0-only
"""The C arrays that oledctl image reads and oledctl export writes."""
import gzip
import io
import re

import pytest
from PIL import Image, ImageDraw, ImageFont, PcfFontFile

from harness import host, pictures
from harness.pictures import assert_same, inverted, same
from harness.oledctl.on_host import from_png, from_pngs, refusal, render, run
from test_oledctl_image import FILES, FRAMES, saved
from test_oledctl_setup import compiled

pytestmark = pytest.mark.host

ORDERS = "pages", "gfx", "xbm", "columns", "pages-msb", "columns-lsb"
CARD = pictures.pattern()
ARROW = pictures.blank((32, 32))
ImageDraw.Draw(ARROW).line([(31, 0), (0, 0), (0, 31)], 255, 3)
ImageDraw.Draw(ARROW).polygon([(4, 4), (28, 16), (4, 28)], 255)
ODD = pictures.pattern((37, 21))
TALL = pictures.pattern((64, 128))
HALF = pictures.pattern((128, 32)).crop((0, 0, 128, 64))


def packed(picture, order):
    """By Pillow, which packs rows."""
    mode = "1" if order in ("gfx", "columns", "pages-msb") else "1;R"
    if order in ("gfx", "xbm"):
        return picture.tobytes("raw", mode)
    columns = picture.transpose(Image.Transpose.TRANSPOSE).tobytes("raw", mode)
    pages = -(-picture.height // 8)
    return columns if order.startswith("columns") else b"".join(
        columns[page::pages] for page in range(pages))


def listed(data, form="0x{:02x}"):
    return ",\n".join(", ".join(map(form.format, data[start:start + 16]))
                      for start in range(0, len(data), 16))


def body(picture, order, form="0x{:02x}"):
    return "{\n" + listed(packed(picture, order), form) + "\n}"


def image2cpp(name, picture, order="gfx"):
    return (f"// '{name}', {picture.width}x{picture.height}px\n"
            f"const unsigned char {name} [] PROGMEM = "
            f"{body(picture, order)};\n")


def read(source, size, *options):
    """The picture at its own size, and the messages."""
    data = source if isinstance(source, bytes) else source.encode()
    done = run("image", "-o-", "--canvas", "%dx%d" % size, "-", *options,
               stdin=data)
    return from_png(done.stdout), done.stderr


ADAFRUIT = ("#define arrow_width 32\n#define arrow_height 32\n"
            "const uint8_t PROGMEM arrow_data[] = %s;\n")
BARE = f"unsigned char code BMP[] =\n{body(CARD, 'pages')};\n"
IMAGE2LCD = "const unsigned char gImage_a[] = { /* %s, */%s;\n"
FORMS = {
    "adafruit": (ARROW, "gfx", ADAFRUIT % body(ARROW, "gfx", "0b{:08b}")),
    "adafruit in hex": (ARROW, "gfx", ADAFRUIT % body(ARROW, "gfx")),
    "a sketch": (ARROW, "gfx", f"""
        #include <Wire.h>
        #define SCREEN_WIDTH 128 // it's in pixels
        #define SCREEN_HEIGHT 64
        #define LOGO_HEIGHT   32
        #define LOGO_WIDTH    32
        int pins[] = {{2, 3}};
        const char *url = "http://a/*"; char brace = '{{';
        static const unsigned char PROGMEM logo_bmp[] =
        {body(ARROW, 'gfx', 'B{:08b}')};
        void loop() {{ if (pins[0]) {{ int a[] = {{ pins[1] }}; }} }}"""),
    "image2cpp": (ARROW, "gfx", image2cpp("arrow", ARROW) + "const int all_LEN"
                  " = 1;\nconst unsigned char* all[1] = {\n\tarrow\n};\n"),
    "image2cpp, vertical": (ODD, "pages", image2cpp("a", ODD, "pages")),
    "image2cpp, swapped": (ODD, "xbm", image2cpp("a", ODD, "xbm")),
    "image2cpp, plain bytes": (ODD, "gfx", "// 'a', 37x21px\n"
                               + listed(packed(ODD, "gfx"))),
    "8051": (CARD, "pages", ("//图片 顺\\\r\n/*取模：纵向*/\r\n" + BARE.replace(
        "\n", "\r\n") + "\x1a").encode("gbk")),
    "size in a chinese comment": (ODD, "pages", (
        "uchar code pic[] = {\n/*--  宽度x高度=37×21  --*/\n"
        + listed(packed(ODD, "pages"), "0X{:02X}") + ",};").encode("gbk")),
    "pctolcd": (ODD, "columns", "const u8 a[] = {\n/* (37 X 21 )*/\n{"
                + listed(packed(ODD, "columns")).replace(",\n", "},\n{")
                + '},/*"C:\\a.bmp",0*/\n};'),
    "size after it": (ODD, "gfx", f"u8 a[]={body(ODD, 'gfx')}; // 37*21"),
    "size in words": (ODD, "gfx", "/* Width: 37 px, Height: 21 px */\n"
                      f"u8 a[]={body(ODD, 'gfx')};"),
    "size in its name": (ODD, "gfx", "const uint8_t icon_37x21[5 * 21] "
                         f"__attribute__((aligned(4))) = {body(ODD, 'gfx')};"),
    "constants": (ODD, "gfx", f"byte cat[] = {body(ODD, 'gfx', '{}u')};\n"
                  "const int catWidth = 37, catHeight = 21;"),
    "image2lcd": (ODD, "gfx", "const unsigned char gImage_a[111] = { 0X00,0X01"
                  ",0X25,0X00,0X15,0X00," + body(ODD, "gfx")[1:] + ";"),
    "image2lcd, header in a comment": (ODD, "pages", IMAGE2LCD % (
        "0X22,0X01,0X25,0X00,0X15,0X00", body(ODD, "pages")[1:])),
    "image2lcd, high byte first": (ODD, "gfx", IMAGE2LCD % (
        "0x10, 0x01, 0x00, 0x25, 0x00, 0x15", body(ODD, "gfx")[1:])),
    "image2lcd, the panel's bytes on end": (TALL, "pages-msb", IMAGE2LCD % (
        "0X02,0X01,0X40,0X00,0X80,0X00", body(TALL, "pages-msb")[1:])),
    "lcd assistant": (ODD, "pages",
                      "char a [] = {37, 21," + body(ODD, "pages")[1:] + ";"),
    "signed": (CARD, "pages", "char a[] = {%s};" % listed(
        memoryview(packed(CARD, "pages")).cast("b"), "{}")),
    "conditions": (CARD, "pages", BARE.replace(
        "{", "{\n#if 0\n1,\n#ifdef A\n2,\n#endif\n#elif (H == 64)\n").replace(
        "}", "\n#endif\n#if 1\n#else\n3\n#endif\n}")),
    "last zeros left out": (HALF, "pages", "char a[1024] = " + body(
        HALF.crop((0, 0, 128, 32)), "pages")),
    "pasted": (CARD, "pages", BARE.replace(" ", "\xa0").replace("\n", "\r")),
    "utf-16": (CARD, "pages", BARE.encode("utf-16")),
    "a long licence": (CARD, "pages", "// licence\n" * 900 + BARE),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_tutorial_s_array_is_read_and_the_guess_is_said(form):
    picture, order, source = FORMS[form]
    done = run("image", "-o-", "--fit", "none", "-",
               stdin=source if isinstance(source, bytes) else source.encode())
    assert_same(from_png(done.stdout), render(
        "image", "--fit", "none", "-", stdin=pictures.to_pbm(picture)))
    assert f"is a guess, {order}; --order" in done.stderr
    assert done.stderr.count("\n") == 1


def samples():
    words = pictures.blank()
    ImageDraw.Draw(words).text((3, 2), "Temp 23.5 C\nHumidity 40 %\nOK", 255,
                               ImageFont.load_default())
    photo = Image.radial_gradient("L").resize((128, 64)).convert("1")
    return CARD, words, photo, inverted(words).crop((0, 0, 50, 30)), ODD


def test_the_order_is_told_from_the_picture(tmp_path):
    lines, wanted = "", []
    for picture in samples():
        for order in ORDERS[:4]:
            file = tmp_path / str(len(wanted))
            file.write_text("// %dx%d\nchar a[] = " % picture.size
                            + body(picture, order))
            lines += "image 0,0,%d,%d: " % picture.size + f"{file}\nshow\n"
            wanted.append((picture, order))
    seen = from_pngs(run("draw", "-o-", stdin=lines.encode()).stdout)
    assert [(picture.size, order) for (picture, order), page
            in zip(wanted, seen, strict=True)
            if not same(page.crop((0, 0, *picture.size)), picture)] == []


@pytest.mark.parametrize("order, habit", [("pages", "code"),
                                          ("gfx", "PROGMEM")])
def test_a_small_glyph_is_read_as_its_family_writes_it(order, habit, tmp_path):
    line = render("text", "中文电子科技温度")
    lines = ""
    for x in range(0, 128, 16):
        (tmp_path / str(x)).write_text(
            f"char {habit} a16x16[] = "
            + body(line.crop((x, 0, x + 16, 16)), order))
        lines += f"image {x},0,16,16: {tmp_path}/{x}\n"
    assert_same(render("draw", stdin=lines.encode()), line)


@pytest.mark.parametrize("order", ORDERS)
def test_options_settle_what_the_file_does_not(order, tmp_path):
    noise = pictures.noise((21, 13))
    source = f"// 13x21\nchar b[] = {{1,2,3,4}}, a[] = {body(noise, order)};"
    seen, said = read(source, noise.size, "--order", order, "--size", "21x13",
                      "--name", "a")
    assert_same(seen, noise)
    assert not said
    (tmp_path / "a").write_text(source)
    assert_same(render("draw", "--canvas", "21x13", stdin=(
        f"image 0,0,21,13 order={order} size=21x13 name=a: {tmp_path}/a"
    ).encode()), noise)


@pytest.mark.parametrize("size", [(128, 32), (64, 64)])
def test_a_bare_array_has_the_panel_s_size(size):
    card = pictures.pattern(size)
    source = f"char code BMP[] = {body(card, 'pages')};"
    assert_same(read(source, size)[0], card)
    assert_same(read(source, size, "-r", "0,0,40,20")[0],
                read(pictures.to_pbm(card), size, "-r", "0,0,40,20")[0])


XBM = "#define a_width 37\n#define a_height 21\nstatic %s = %s;"


@pytest.mark.parametrize("source, guessed", [
    (XBM % ("char a_bits[]", body(ODD, "xbm")), False),
    (XBM % ("char b_bits[]", body(ODD, "xbm")[:-1] + ", 0, 0}"), False),
    (XBM % ("short a_bits[]", "{%s}" % listed(memoryview(packed(
        ODD.crop((0, 0, 48, 21)), "xbm")).cast("H"), "0x{:04x}")), False),
    (XBM % ("char renamed[]", body(ODD, "xbm")), True),
], ids=["plain", "with a rest", "x10", "renamed"])
def test_a_set_bit_of_an_xbm_file_is_still_black(source, guessed):
    seen, said = read(source, ODD.size)
    assert_same(seen, inverted(ODD))
    assert bool(said) == guessed


def test_a_dithered_xbm_file_with_another_name_keeps_its_order():
    photo = Image.effect_mandelbrot((300, 200), (-2, -1, 1, 1), 50).resize(
        (50, 30)).convert("1")
    source = saved(photo, "XBM").replace(b"im_bits", b"logo")
    assert_same(read(source, photo.size)[0], inverted(photo))


def test_one_of_several_arrays():
    source = image2cpp("arrow", ARROW) + image2cpp("card", ODD)
    source += "const unsigned char* all[2] = { arrow, card };"
    seen, said = read(source, ARROW.size)
    assert_same(seen, ARROW)
    assert "this is arrow; --name chooses among arrow, card" in said
    assert_same(read(source, ODD.size, "--name", "card")[0], ODD)


TURNED = ARROW.rotate(90)


@pytest.mark.parametrize("source", [
    image2cpp("b", TURNED) + image2cpp("a", ARROW) + "char *all[] = {a, b};",
    "#define FRAME_WIDTH (32)\n#define FRAME_HEIGHT (32)\nconst byte PROGMEM "
    f"anim[][128] = {{{body(ARROW, 'gfx', '{}')}, {body(TURNED, 'gfx')}}};",
], ids=["table", "rows"])
def test_frames(source):
    for number, frame in enumerate([ARROW, TURNED], 1):
        assert_same(read(source, ARROW.size, "--frame", number)[0], frame)


INPUTS = host.TOP / "tests/inputs"


@pytest.mark.parametrize("name", ["font-order", "font-name", "row-length"])
def test_the_tutorials_fonts_are_letters(name):
    file = INPUTS / f"{name}.txt"
    wanted = from_png(file.with_suffix(".want.png").read_bytes())
    seen = render("image", "--fit", "none", "--canvas", "1024x16", file)
    space = wanted.width // 11
    assert_same(seen.crop((space, 0, 12 * space, wanted.height)), wanted)


def letters(width, height):
    """ASCII in cells of that size."""
    name = {8: "spleen-5x8", 12: "6x12", 16: "8x13", 24: "10x20"}[height]
    with gzip.open(f"/usr/share/fonts/X11/misc/{name}.pcf.gz") as file:
        glyphs = PcfFontFile.PcfFontFile(io.BytesIO(file.read())).glyph
    cells = [pictures.blank((width, height)) for _ in range(32, 127)]
    for cell, (_, box, _, glyph) in zip(cells, glyphs[32:]):
        cell.paste(glyph, (box[0], box[1] + height - max(1, height // 5)))
    return cells


def table(cells, order, row="{%s},\n", parts=1, trim=False):
    rows = ""
    for data in (packed(cell, order) for cell in cells):
        for start in range(0, len(data), len(data) // parts):
            part = data[start:start + len(data) // parts]
            rows += row % listed(part.rstrip(b"\0") or b"\0" if trim else part)
    return "{\n" + rows + "};"


def assert_set_as_text(source, cells):
    width, height = cells[0].size
    wanted = pictures.blank((8 * width, 12 * height))
    for place, cell in enumerate(cells):
        wanted.paste(cell, (place % 8 * width, place // 8 * height))
    assert_same(read(source, wanted.size)[0], wanted)


@pytest.mark.parametrize("declaration, size, order, options", [
    ("const u8 Aciss_8X16[] =", (8, 16), "pages", {"row": "%s,\n"}),
    ("const u8 small_font6x8 [] PROGMEM =", (6, 8), "pages", {"row": "%s,"}),
    ("const u8 F6x8[][6] =", (6, 8), "pages", {"trim": True}),
    ("/* 6*8 */ const u8 table[][6] =", (6, 8), "pages", {}),
    ("// 12*12\nconst u8 asc2_1206[95][12] =", (6, 12), "columns", {}),
    ("const u8 asc2_2412[][36] =", (12, 24), "columns", {"trim": True}),
    ("const u8 asc2_1608[][16] =", (8, 16), "pages", {}),
    ("// 16*16\nconst u8 ascii[][16] =", (8, 16), "pages", {}),
    ("const u8 font_16x8[95][2][8] =", (8, 16), "pages", {}),
    ("#define FONT_HEIGHT 16\nu8 font[N][M] =", (8, 16), "columns", {}),
], ids=range(10))
def test_tables_of_letters(declaration, size, order, options):
    cells = letters(*size)
    assert_set_as_text(declaration + table(cells, order, **options), cells)


@pytest.mark.parametrize("declaration, side, options", [
    ("Hzk[][32]", 16, {"trim": True}), ("Hzk[][16]", 16, {"parts": 2}),
    ("Hzk[][32]", 16, {"parts": 2, "trim": True}), ("Hzk2[][72]", 24, {}),
    ("Hzb[][128]", 32, {"parts": 4, "trim": True})])
def test_short_rows_of_chinese_characters(declaration, side, options):
    cells = [render("text", "-s", side, "--canvas", f"{side}x{side}", each)
             for each in "温一中度"]
    assert_set_as_text(
        f"char {declaration} =" + table(cells, "pages", **options), cells)


@pytest.mark.parametrize("size, order, candidates", [
    ((6, 8), "pages-msb", ["pages", "columns"]),
    ((8, 16), "gfx", ["gfx", "xbm"]), ((8, 8), "pages", ORDERS[:4])])
def test_mirror_images_are_refused_with_the_candidates(size, order,
                                                       candidates):
    source = "u8 font%dx%d[][%d] =" % (*size, size[0] * size[1] // 8)
    said = refusal("image", "-o-", "-",
                   stdin=(source + table(letters(*size), order)).encode())
    assert set(re.findall(r"--order ([\w-]+)", said)) == set(candidates)


def unscaled(data):
    """On a panel of another size, which therefore gives no hint."""
    return render("image", "--fit", "none", "-", stdin=data)


@pytest.mark.parametrize("macros, order", [
    ("#define CUSTOM_BOOTSCREEN_BMPWIDTH 37\n#define BAR_WIDTH 8\n", "gfx"),
    ("#define SCREEN_WIDTH 128\n#define SCREEN_HEIGHT 64\n"
     "#define START_BMPWIDTH 37\n#define START_BMPHEIGHT (3 * 8)\n", "pages"),
    ("#define IMG_W 37 // pixels\n", "xbm"),
    ("#define START_HEIGHT 24\n", "pages")])
def test_one_side_is_enough(macros, order):
    card = pictures.pattern((37, 24))
    source = f"{macros}const u8 custom_start_bmp[] = {body(card, order)};"
    assert_same(unscaled(source.encode()), unscaled(pictures.to_pbm(card)))


def test_the_height_of_marlin_s_logo_follows_from_its_bytes():
    assert_same(unscaled((INPUTS / "size-width-only.txt").read_bytes()),
                unscaled((INPUTS / "size-width-only.want.png").read_bytes()))


@pytest.mark.parametrize("preamble", [
    "", "// For a 128x64 or 16x2 display\n#define SCREEN_WIDTH 128\n"
    "#define SCREEN_HEIGHT 64\n"])
def test_without_a_size_those_that_fit_are_listed(preamble):
    said = refusal("image", "-o-", "-", stdin=preamble.encode() + (
        INPUTS / "size-in-call.txt").read_bytes())
    assert "give --size" in said and "truncated" not in said
    assert {"48x20", "20x48", "40x24"} <= set(re.findall(r"\d+x\d+", said))


def test_a_few_bytes_too_many_are_said():
    seen, said = read(BARE.replace("}", ", 0, 0}"), CARD.size, "--size=128x64")
    assert_same(seen, CARD)
    assert "2 bytes are left over" in said


@pytest.mark.parametrize("name, row", [("Hzk[][32]", "{%s},"),
                                       ("cells_16x16[]", '"温", %s,')])
def test_a_tutorial_s_table_of_glyphs_is_set_as_text(name, row):
    line = render("text", "温度温")
    rows = "".join(
        row % listed(packed(line.crop((x, y, x + 16, y + 8)), "pages"))
        for x in (0, 16, 32) for y in (0, 8))
    assert_same(read(f"char code {name}={{{rows}}};", line.size)[0], line)


@pytest.mark.parametrize("source, options, message", [
    ("char a[] = {1, 2, 3, 4, 5};", [], "5 bytes and no size; give --size"),
    (BARE, ["--size", "100x64"], "1024 bytes, but 100x64 takes 832"),
    (BARE[:-9], [], "truncated"),
    (BARE.replace(",", ", oops,", 1), [], "line 3: 'oops' is no number"),
    (BARE.replace("0x", "0xg", 1), [], "is no number"),
    (BARE, ["--name", "b"], "no array 'b'; it has BMP"),
    ("#define BMP_W 200\n#define BMP_H 64\n" + BARE, [], "200x64 takes 1600"),
    ("// 2x2\nuint16_t a[] = {0xf800, 0, 0, 1};", [], "0xf800 is no byte"),
    (XBM.replace("37", "4000000000") % ("char a[]", "{1}"), [], "too large"),
    ("char a[][30000001] = {{1}, {2, 3, 4}};", [], "rows are too large"),
    ("int main(void) { return 0; }", [], "and no C array"),
    (FILES["pbm plain"].decode(), ["--order", "gfx"], "only a C array"),
], ids=range(12))
def test_refusals(source, options, message):
    assert message in refusal("image", "-o-", "-", *options,
                              stdin=source.encode())


def exported(*arguments, **options):
    done = run("export", *arguments, **options)
    assert not done.stderr
    return done.stdout


def bytes_in(source):
    return bytes.fromhex("".join(re.findall(r"0x(\w\w)\b", source.decode())))


@pytest.mark.parametrize("order", ORDERS)
def test_what_export_writes_is_read_without_a_guess(order):
    noise = pictures.noise((37, 21))
    source = exported("image", "-", "--order", order,
                      stdin=pictures.to_pbm(noise))
    assert bytes_in(source) == packed(noise, order)
    seen, said = read(source.replace(b"\n", b"\r\n"), noise.size)
    assert_same(seen, noise)
    assert not said

    source = exported("glyphs", "--order", order, "-s", 12, "b温ab")
    seen, said = read(source, (128, 64))
    assert_same(seen, render("text", "-s", 12, "ab温"))
    assert not said


def test_an_index_of_three_fields_as_releases_wrote_it():
    source = exported("glyphs", "-s", 12, "a温")
    source, count = re.subn(rb"(0x\w{4}, \d+, \d+), .* }", rb"\1 }", source)
    assert count == 2
    assert_same(read(source, (128, 64))[0], render("text", "-s", 12, "a温"))


def test_glyphs_that_overhang_are_read_whole():
    source = exported("glyphs", "--font", INPUTS / "overhang.bdf", "JO")
    assert b", -" in source
    assert read(source, (128, 64))[0].histogram()[255] == 43


def test_an_exported_animation_is_read_with_its_times():
    source = exported("image", "-", stdin=FILES["png animated"])
    assert exported("image", "-", stdin=source) == source
    assert_same(read(source, CARD.size, "--frame", 3)[0], FRAMES[2])


def test_export_turns_one_order_into_another():
    source = exported("image", "-", "--from-order", "gfx", "--from-size",
                      "37x21", stdin=body(ODD, "gfx").encode())
    assert bytes_in(source) == packed(ODD, "pages")


def test_glyphs_in_the_order_given():
    words = "温度 湿度 "
    source = exported("glyphs", "--keep-order", words + "\n")
    cells = [render("text", "--canvas", "8x16" if each == " " else "16x16",
                    each) for each in words]
    assert bytes_in(source) == b"".join(packed(cell, "pages")
                                        for cell in cells)
    assert b"FONT_COUNT 6" in source
    assert_same(read(source, (32, 16), "--frame", 2)[0],
                render("text", "--canvas", "32x16", "-s", 16, " 湿"))


def test_a_table_as_the_tutorials_index_it(tmp_path):
    options = "glyphs", "--keep-order", "-n", "Hzk", "--row-bytes", 16
    source = exported(*options, "度温度")
    lower_half = compiled(source, "for (int t = 0; t < 16; t++)"
                          'printf("%d ", Hzk[2 * 1 + 1][t]);', tmp_path)
    assert bytes(lower_half) == packed(
        render("text", "温").crop((0, 8, 16, 16)), "pages")
    assert_same(read(source, (128, 64))[0], render("text", "度温度"))
    assert "12x12 pixels take 24" in refusal("export", *options, "-s", 12, "温")
