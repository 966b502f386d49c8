# SPDX-License-Identifier: GPL-2.0-only
"""oledctl text, judged by the picture that -o writes."""
import functools
import os
import subprocess
from pathlib import Path

import pytest
from PIL import ImageChops, ImageDraw, ImageFont, ImageStat

from harness import host, pictures
from harness.pictures import assert_same, same
from harness.oledctl import on_host
from harness.oledctl.on_host import from_png, from_pngs, refusal, render, run

pytestmark = pytest.mark.host

FONTS = Path("/usr/share/fonts")
CHINESE = "温度 21°C\n你好, ok"
LATIN = "Größe 5 µm\ncafé"


@functools.cache
def text(*arguments):
    return render("text", *arguments)


def rows(picture):
    return picture.getbbox()[1::2]


@pytest.mark.parametrize("size, words, file", [
    (8, "Hg 2.5", "X11/misc/spleen-5x8.pcf.gz"),
    (8, "温度", "truetype/misaki/misaki_gothic.ttf"),
    (12, "Hg 2.5", "opentype/terminus/terminus-normal.otb"),
    (12, "你好温度", "truetype/wqy/wqy-zenhei.ttc"),
    (16, "Hg 2.5 你好", "opentype/unifont/unifont.otf"),
    (24, "Hg 2.5", "opentype/terminus/terminus-bold.otb"),
])
def test_glyphs_are_a_pixel_font_s_own(size, words, file):
    font = ImageFont.truetype(str(FONTS / file), size,
                              index=2 if file.endswith("ttc") else 0)
    expected = pictures.blank()
    ImageDraw.Draw(expected).text((4, 4), words, fill=255, font=font)
    seen = text("--size", size, words)
    assert_same(seen.crop(seen.getbbox()), expected.crop(expected.getbbox()))


@pytest.mark.parametrize("size", [8, 12, 16, 24])
def test_chinese_fills_a_square_and_lines_do_not_overlap(size):
    done = run("text", "-o", "-", "--size", size, "\n高电压网络")
    assert not done.stderr
    left, top, right, bottom = from_png(done.stdout).getbbox()
    assert 5 * size - 3 <= right <= 5 * size and left <= 2
    assert size <= top <= size + 2 and 2 * size - 3 <= bottom <= 2 * size


def test_a_blank_placeholder_glyph_is_passed_over():
    assert text("--size", 8, "°").getbbox()


@pytest.mark.parametrize("options, place", [
    (("--align", "center"), (56, 0)),
    (("--align", "right", "--valign", "bottom"), (112, 48)),
    (("--valign", "middle"), (0, 24)),
    (("--region", "13,5"), (13, 5)),
    (("--region", "10,20,50,30", "--align", "right"), (44, 20)),
])
def test_position(options, place):
    expected = pictures.blank()
    expected.paste(text("Hi").crop((0, 0, 16, 16)), place)
    assert_same(text(*options, "Hi"), expected)


def test_inverse_lights_only_the_region():
    expected = pictures.blank()
    expected.paste(pictures.inverted(text("Hi").crop((0, 0, 40, 16))), (8, 8))
    assert_same(text("--invert", "--region", "8,8,40,16", "Hi"), expected)


@pytest.mark.parametrize("wrap, line, broken", [
    ("word", "the quick brown foxes", "the quick brown\nfoxes"),
    ("word", "abcdefghijklmnopqrs", "abcdefghijklmnop\nqrs"),
    ("word", "一二三四五六七八。九", "一二三四五六七\n八。九"),
    ("char", "the quick, brown foxes", "the quick, brown\n foxes"),
    ("char", "the quick brownies", "the quick browni\nes"),
])
def test_wrapping(wrap, line, broken):
    assert_same(text("--wrap", wrap, line), text(broken))


@pytest.mark.parametrize("follow", [[], ["--follow"]])
def test_wrap_none_warns_when_it_cuts(follow):
    done = run("text", "-o-", "-s", 16, "--wrap", "none", *follow,
               stdin=b"the quick brownies")
    assert done.stderr.count("--wrap none cuts") == 1
    assert_same(from_png(done.stdout), text("the quick browni"))


@pytest.mark.parametrize("size, words, options", [
    (16, "1\n2\n3\nsixteen columns!", []),
    (12, "IP: 192.168.1.100\nCPU: 3%\nMem: 41%\nDisk: 9%", []),
    (12, "the quick brownies", ["--wrap", "none"]),
    (12, "1\n2", ["--region", "0,0,128,24"]),
    (12, "1\n2\n3\n4", ["--font", "DejaVu Sans"]),
    (8, "1\n2\n3\n4\n5\n6", []),
])
def test_the_largest_size_that_shows_everything(size, words, options):
    done = run("text", "-o-", *options, words)
    assert not done.stderr
    assert_same(from_png(done.stdout), text("-s", size, *options, words))


@pytest.mark.parametrize("size", [28, 32, 40, 41, 48])
def test_large_sizes_are_one_face_centred_on_its_ink(size):
    def digit(size):
        drawn = text("-s", size, "--canvas", "128x128", "4")
        return drawn.crop(drawn.getbbox()).convert("L").resize((20, 30))

    left, top, right, bottom = text("-s", size, "--valign", "middle", "-a",
                                    "center", "12:34").getbbox()
    assert abs(top - (64 - bottom)) <= 1 and abs(left - (128 - right)) <= 3
    assert right - left > 2.2 * size
    unlike = ImageChops.difference(digit(size), digit(100))
    assert ImageStat.Stat(unlike).mean[0] < 35


@pytest.mark.parametrize("size, word, families", [
    (16, "क्षत्रिय", ["Lohit Devanagari", "Noto Sans Devanagari"]),
    (24, "Việt", ["DejaVu Sans Mono:bold", "DejaVu Sans:bold"]),
])
def test_a_word_is_set_in_one_font_that_shapes_it(size, word, families):
    def ink(*options):
        drawn = text("-s", size, *options, "\n" + word)
        return drawn.crop(drawn.getbbox())

    assert any(same(ink(), ink("--font", family)) for family in families
               if host.run("fc-list", family))


@pytest.mark.parametrize("emoji, stand_in", [
    ("🇩🇪", "⚑"), ("🇩🇪🇫🇷🇩", "⚑⚑⚑"), ("👍🏽", "👍"), ("👩🏿‍🚀", "👩"),
    ("👨‍👩‍👧‍👦", "👨"), ("🏳️‍🌈", "🏳"), ("1️⃣", "1"),
    ("🏴\U000e0067\U000e0062\U000e0073\U000e007f", "🏴"),
])
def test_a_joined_emoji_gets_one_stand_in(emoji, stand_in):
    assert_same(text(f"VPN {emoji}!"), text(f"VPN {stand_in}!"))


def test_an_icon_comes_from_an_icon_font():
    done = run("text", "-o-", "\n\uf1eb")
    seen, own = from_png(done.stdout), text("--font", "FontAwesome", "\uf1eb")
    assert not done.stderr
    assert_same(seen.crop(seen.getbbox()), own.crop(own.getbbox()))


def test_spacing_and_canvas():
    seen = text("--spacing", 5, "--canvas", "64x48", "\nH")
    assert seen.size == (64, 48)
    assert rows(seen) == tuple(row + 21 for row in rows(text("H")))


def test_right_to_left_text_is_reordered():
    expected = text("ב").copy()
    expected.paste(text("א").crop((0, 0, 8, 16)), (8, 0))
    assert_same(text("אב"), expected)


def test_font_by_name_or_file_with_fallback():
    named = text("--font", "DejaVu Serif:bold", "Hi 你")
    file = FONTS / "truetype/dejavu/DejaVuSerif-Bold.ttf"
    assert_same(named, text("--font", file, "Hi 你"))
    assert not same(named, text("Hi 你"))
    assert not same(named, text("--font", file, "Hi 好"))


def test_too_much_text_shows_its_top_and_warns():
    done = run("text", "-o", "-", "-s", 16, stdin=b"1\n2\n3\n4\n\n\n7\n")
    assert "more lines than the 4 that fit" in done.stderr
    assert_same(from_png(done.stdout), text("1\n2\n3\n4"))
    assert not run("text", "-o", "-", stdin=b"1\n2\n3\n4\n\n\n").stderr


@pytest.mark.parametrize("command", ["text", "notify"])
@pytest.mark.parametrize("piece, count", [("a word ", 1000),
                                          ("a line\n", 100)])
def test_what_cannot_show_is_not_laid_out(command, piece, count):
    """Laying out a character that no font has would give a warning."""
    done = run(command, "-o-", piece + "\U000ffff0")
    assert "U+FFFF0" in done.stderr
    done = run(command, "-o-", piece * count + "\U000ffff0")
    assert "U+FFFF0" not in done.stderr


@pytest.mark.parametrize("installed, words, advice", [
    ("truetype/dejavu", "a你你", "U+4F60; try the package fonts-wqy-zenhei"),
    ("opentype/unifont", "\uf1eb", "U+F1EB; try the package fonts-font-awe"),
    ("opentype/unifont", "\U000ffff0", "the font that it was chosen from"),
    ("opentype/unifont", "हिन्दी हिन्दी", "the package fonts-lohit-deva"),
])
def test_a_missing_font_is_named(installed, words, advice):
    with host.scratch("oledctl-fonts") as folder:
        config = folder / "fonts.conf"
        config.write_text(f"<fontconfig><dir>{FONTS / installed}</dir>"
                          f"<cachedir>{folder}</cachedir></fontconfig>")
        done = run("text", "-o", "-", words, FONTCONFIG_FILE=str(config))
    assert advice in done.stderr and done.stderr.count("\n") == 1


SAVED = {
    "utf-8 with a mark": (CHINESE, CHINESE.encode("utf-8-sig")),
    "utf-16le": (CHINESE, ("\ufeff" + CHINESE).encode("utf-16-le")),
    "utf-16be": (CHINESE, ("\ufeff" + CHINESE).encode("utf-16-be")),
    "unmarked utf-16": (CHINESE, CHINESE.encode("utf-16-le"), "-eUTF-16LE"),
    "utf-32": (CHINESE, CHINESE.encode("utf-32")),
    "crlf": (CHINESE, (CHINESE + "\n").replace("\n", "\r\n").encode()),
    "cr": (CHINESE, CHINESE.replace("\n", "\r").encode()),
    "progress": ("100%", b"10%\r20%\r100%\n"),
    "erased progress": ("a\nok", b"a\r\n10 of 20\r\033[Kok\r\n"),
    "decomposed": ("café", "cafe\u0301".encode()),
    "tabs": ("a       b\n温度    c", "a\tb\n温度\tc".encode()),
    "colours": ("red ok", b"\033[1;31mred\033(B\033[m \033[38:5:2mok\033[K"),
    "title and link": ("ab", b"\033]0;title\aa\033]8;;x\033\\b"),
    "overstrike": ("bold", b"b\bbo\bol\bld\bd\x1a"),
    "a mark beats --encoding": (LATIN, LATIN.encode("utf-16"), "-e", "GBK"),
    "gbk": (CHINESE, CHINESE.encode("gbk"), "--encoding", "GBK"),
    "gb2312": (CHINESE, CHINESE.encode("gb2312"), "--encoding", "gb2312"),
    "vietnamese": ("Đi ra", "Đi ra".encode("cp1258"), "-e", "CP1258"),
    "latin-1": (LATIN, LATIN.encode("latin-1"), "--encoding", "Latin-1"),
}


@pytest.mark.parametrize("kind", SAVED)
def test_text_as_people_save_it(kind, tmp_path):
    clean, data, *options = SAVED[kind]
    (tmp_path / "text").write_bytes(data)
    assert_same(text("--file", tmp_path / "text", *options), text(clean))
    if kind != "cr":
        assert_same(render("text", "-F", *options, stdin=data), text(clean))


@pytest.mark.parametrize("locale", [
    "zh_CN.GBK", "de_DE.ISO-8859-15@euro", "C"])
def test_the_locale_has_no_say(locale):
    assert_same(render("text", LATIN, LC_ALL=locale), text(LATIN))
    assert "line 1: byte 0xce is not UTF-8 text; name its --enc" in refusal(
        "text", "-o-", "温度".encode("gbk"), LC_ALL=locale)


@pytest.mark.parametrize("data, options, message", [
    (b"ok\n" + "温度".encode("gbk"), [], "line 2: byte 0xce is not UTF-8"),
    ("温".encode()[:2], [], "--encoding"),
    (b"\x81\x20", ["-e", "GBK"], "byte 0x81 is not GBK"),
    (b"plain text\0with a zero", [], "byte 0x00"),
    ("a\nb".encode("utf-16-le"), [], "line 1: byte 0x00 is not UTF-8"),
    (b"\n\n\xf4\x90\x80\x80", [], "line 3: byte 0xf4"),
    (b"a", ["-e", "Klingon"], "unknown encoding 'Klingon'"),
    (b"", ["--file", "/dev/zero"], "more than 1 MiB"),
    (b"", ["--file", "/none"], "cannot open /none"),
    (b"a", ["--font", "No Such Font"], "no font 'No Such Font'"),
    (b"a", ["--font", __file__], "as a font"),
    (b"a", ["--font", "Terminus", "-s", "13"], "13 pixels, only of 12, 14"),
])
def test_bad_input_is_refused(data, options, message):
    assert message in refusal("text", "-o", "-", *options, stdin=data)


@pytest.mark.parametrize("sent, shown", [
    ("^[H^[2Jtick 1\n^[H^[2Jtick 2\n", "tick 2"),
    ("old\n^[2J^[1;1Hnew", "new"),
    ("old\n^cnew", "new"),
    ("old\n^[H^[J", ""),
    ("one\ntwo\n^[HO", "One\ntwo"),
    ("^[3;2Hc^[2dd^[Ha\tb\rA", "A       b\n  d\n c"),
    ("a\n10%\n^[A^[2K99%\n", "a\n99%"),
    ("^[Habcdef^[3D^[1K^[2G^[Px^[2b", " xxxf"),
    ("温度^[2Gx", " x度"),
    ("a^7bc\nd^8X^[J", "aX"),
    ("^[Ha\nb\nc^[2H^[Lx^[H^[M", "x\nb\nc"),
    ("^[Ha\nb\nc\nd^[2;3r^[3H\nx", "a\nc\nx\nd"),
    ("log^[?1049hfull^[24;1H^[?1049l", "full"),
])
def test_codes_act_as_on_a_terminal(sent, shown):
    done = run("text", "-F", "-o-", stdin=sent.replace("^", "\033").encode())
    assert_same(from_pngs(done.stdout)[-1], text(shown))


def test_a_log_after_clear_still_scrolls():
    log = b"\033[H\033[2J" + b"".join(b"%d\n" % n for n in range(30))
    assert_same(from_pngs(run("text", "-F", "-o-", stdin=log).stdout)[-1],
                text("26\n27\n28\n29"))


@pytest.mark.parametrize("terminal", ["xterm-256color", "linux", "vt100"])
def test_watch(terminal, tmp_path):
    command = ("n=$(cat count); echo n is $n; echo same; "
               "[ $n = 7 ] && echo >>runs; echo 7 >count")
    (tmp_path / "count").write_text("1000")
    (tmp_path / "runs").touch()
    with subprocess.Popen(
            ["watch", "-t", "-n", "0.1", command], cwd=tmp_path,
            env=os.environ | {"TERM": terminal}, stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE) as watch:
        try:
            host.wait_for(lambda: len((tmp_path / "runs").read_text()) > 1)
        finally:
            watch.terminate()
        sent = watch.stdout.read()
    assert b"1000" in sent
    assert_same(from_pngs(run("text", "-F", "-o-", stdin=sent).stdout)[-1],
                text("n is 7\nsame"))


@pytest.fixture
def follower(tmp_path):
    """follower(bytes, text) sends the bytes and waits to see the text."""
    output = tmp_path / "out.png"

    def send(data, shown=None):
        process.stdin.write(data)
        process.stdin.flush()
        if shown is not None:
            host.wait_for(lambda: output.exists() and same(
                from_png(output.read_bytes()), text(shown)), repr(shown))

    with subprocess.Popen([on_host.program(), "text", "-F", "-o", output],
                          stdin=subprocess.PIPE,
                          env=on_host.ENVIRONMENT) as process:
        yield send
    assert process.returncode == 0


def test_a_log_scrolls(follower):
    follower(b"1\n2\n", "1\n2")
    follower(b"3\n4\nfive is a long line\n", "3\n4\nfive is a long\nline")
    follower(b"\n\n\n10%", "\n\n\n10%")
    follower(b"\r9%", "\n\n\n9%")


def test_a_character_or_a_code_may_come_in_pieces(follower):
    follower(b"a\xe6\xb8", "a")
    follower(b"\xa9\033[3", "a温")
    follower(b"1mb\xffc", "a温b\ufffdc")


@pytest.mark.parametrize("form", [
    b"\f%s\n", b"%s\n\f", b"\033[H\033[2J\033[3J%s\n"])
def test_a_form_feed_or_clear_redraws(follower, form):
    follower(form % b"one\ntwo", "one\ntwo")
    follower(form % b"three", "three")
    follower(form % b"1\n2\n3\n4\n5\n6\n7", "1\n2\n3\n4\n5\n6\n7")


@pytest.mark.parametrize("piece", [b"a line\n", b"no end ", b"a page\f"])
def test_following_takes_constant_memory(piece):
    def peak_after(mebibytes):
        for _ in range(mebibytes):
            process.stdin.write(piece * (2**20 // len(piece)))
        status = Path(f"/proc/{process.pid}/status").read_text()
        return int(status.split("VmHWM:")[1].split()[0])

    with subprocess.Popen(
            [on_host.program(sanitized=False), "text", "-F", "-o", os.devnull],
            stdin=subprocess.PIPE) as process:
        early, late = peak_after(4), peak_after(12)
    assert late - early < 4096  # KiB
    assert process.returncode == 0
