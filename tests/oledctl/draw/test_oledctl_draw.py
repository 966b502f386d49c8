# SPDX-License-Identifier: GPL-2.0-only
"""oledctl draw, judged by the pictures that -o writes."""
import re

import pytest
import zbar
from PIL import Image, ImageDraw

from harness import host, pictures
from harness.pictures import assert_same, same
from harness.oledctl import gallery, machine
from harness.oledctl.on_host import from_pngs, refusal, render, run

pytestmark = pytest.mark.host


def pages(lines, *arguments, status=0):
    done = run("draw", "-o-", "-", *arguments, stdin=lines.encode(),
               status=[status])
    return from_pngs(done.stdout)


def page(lines, *arguments):
    only, = pages(lines, *arguments)
    return only


def test_shapes():
    expected = pictures.blank()
    pen = ImageDraw.Draw(expected)
    pen.point([(1, 2), (127, 63)], 255)
    pen.line([(5, 5), (15, 15), (15, 2), (40, 2)], 255)
    pen.rectangle((-3, 20, 16, 29), outline=255)
    pen.rectangle((50, 10, 79, 29), 255)
    pen.rectangle((52, 12, 55, 15), 0)
    pen.line([(70, 20), (79, 20)], 0)
    pen.line([(80, 20), (90, 20), (90, 25)], 255)
    assert_same(page("""# A comment: not drawn
        point 1,2 127,63 500,500
        line 5 5 15 15 15,2 40,2
        box -3,20,20,10
        BOX 50, 10, 30, 20 fill
        box 52,12,4,4 fill ink=dark
        line 70,20 90,20 90,25 ink=invert"""), expected)


def test_a_circle_is_round():
    ring, disc = pages("circle 30,30,20\nshow\ncircle 30,30,20 fill")
    assert ring.getbbox() == disc.getbbox() == (10, 10, 51, 51)
    for y in range(64):
        for x in range(64):
            distance = abs(complex(x - 30, y - 30))
            assert bool(disc.getpixel((x, y))) == (distance < 20.49)
            assert not ring.getpixel((x, y)) or 19 < distance < 20.5


@pytest.mark.parametrize("line, level", [
    ("bar 0,0,104,8: 25%", (2, 2, 27, 6)),
    ("bar 0,0,104,8 min=-1 max=1: 0.5", (2, 2, 77, 6)),
    ("bar 0,0,104,8: 900", (2, 2, 102, 6)),
    ("bar 0,0,104,8: -5", None),
    ("bar 0,0,8,54: 20", (2, 42, 6, 52)),
])
def test_a_bar(line, level):
    box = line.split()[1].rstrip(":")
    assert page(f"{line}\nbox {box} radius=1 ink=invert").getbbox() == level


def test_a_graph_rolls_and_forgets_a_wrong_page():
    graph = "graph 0,0,3,10 min=0 max=9 fill: "
    seen = pages(f"{graph}1 2\nshow\n{graph}9\nwrong\nshow\n{graph}3\n\f"
                 f"{graph}4\n", status=1)
    assert [[sum(bool(picture.getpixel((x, y))) for y in range(64))
             for x in range(3)] for picture in seen] == [
        [0, 2, 3], [2, 3, 4], [3, 4, 5]]
    assert page("graph 0,0,9,10: 700 701").getbbox() == (7, 0, 9, 10)


@pytest.mark.parametrize("options, like", [
    ("0,0", "-s 12"),
    ("128,64 size=16 anchor=bottom-right", "-s 16 -a right --valign bottom"),
    ("64,32 size=40 anchor=center", "-s 40 -a center --valign middle"),
    ("9,5 width=20 wrap", "-s 12 -r 9,5,20,59"),
    ("0,0 font='Terminus:bold' size=16", "-s 16 --font Terminus:bold"),
])
def test_text(options, like):
    assert_same(page(f"text {options}: 12:34"),
                render("text", *like.split(), "12:34"))


def test_text_that_is_too_wide_is_shortened():
    assert_same(page("text 0,0 width=33: abcdefgh"), page("text 0,0: abcd…"))


HOSTILE = "size=8 'a: #\nshow\nbox 0,0,99,9 fill"


def test_a_user_s_text_stays_text(tmp_path):
    expected = render("text", "-s", 12, HOSTILE)
    (tmp_path / "title").write_bytes(HOSTILE.encode("utf-16"))
    for seen in (page("text 0,0 arg=2", "other", HOSTILE),
                 page(f"text 0,0 file={tmp_path}/title"),
                 page("text 0,0:\n" + re.sub("(?m)^", ": ", HOSTILE)),
                 page("text 0,0: " + HOSTILE.replace("\n", "\r") + "\n"),
                 page("text 0,0: " + HOSTILE.replace("\n", "\u2028"))):
        assert_same(seen, expected)


def test_a_marquee_rests_runs_and_comes_round():
    def at(time_ms):
        return page("text 10,0 width=50 speed=20 marquee: abcdefghijk",
                    "--after", time_ms).crop((10, 0, 128, 12))

    line = render("text", "-s", 12, "abcdefghijk    abcdefghijk", "--canvas",
                  "200x12")
    for time_ms, offset in (1400, 0), (2000, 10), (5000, 70), (6100, 0):
        expected = pictures.blank((118, 12))
        expected.paste(line.crop((offset, 0, offset + 50, 12)))
        assert_same(at(time_ms), expected)
    assert_same(page("text 0,0 marquee: short", "--after", 3000),
                page("text 0,0: short"))


@pytest.mark.parametrize("time_ms", [0, 2500])
def test_later_lines_cover_a_marquee(time_ms):
    """Each marquee is compared with still text, moved by as much."""
    def lines(runs):
        def text(y, ink):
            start = (f"0,{y} marquee" if runs else
                     f"{-25 if time_ms else 0},{y}")
            return f"text {start} ink={ink}: {'Hamburgefons ' * 3}\n"

        return ("box 100,0,28,30 fill\n" + text(0, "invert")
                + "box 10,0,20,12 fill ink=dark\nbox 40,0,20,12 fill\n"
                + "box 50,2,30,20 fill ink=invert\n" + text(6, "lit")
                + "circle 70,8,7 fill ink=invert\nqr 90,5,25: a\n"
                + "line 0,9 127,9 ink=invert\n")

    assert_same(page(lines(True), "--after", time_ms), page(lines(False)))


def test_the_icons_are_those_of_the_manual_and_all_differ():
    names = refusal("draw", "-o-", stdin=b"icon 0,0: x").split("there are")[1]
    names = re.findall(r"\w+", names)
    gallery = (host.TOP / "Documentation/gallery.md").read_text()
    listed = re.search(r"for name in (cpu .*?);", gallery, re.S)[1]
    assert sorted(re.findall(r"\w+", listed)) == sorted(names)
    seen = pages("".join(f"icon 0,0: {name}\nshow\n" for name in names))
    assert len({icon.tobytes() for icon in seen}) == len(names) > 40
    assert_same(page(f"icon 0,0 size=24: {names[0]}").crop((0, 0, 24, 24)),
                seen[0].crop((0, 0, 8, 8)).resize((24, 24)))


@pytest.mark.parametrize("words", ["http://192.168.1.42:8080/", "x" * 200])
def test_a_qr_code_scans(words):
    large = page(f"qr 32,0,64: {words}").convert("L").resize(
        (512, 256), Image.Resampling.NEAREST)
    seen = zbar.Image(*large.size, "Y800", large.tobytes())
    zbar.ImageScanner().scan(seen)
    assert [symbol.data for symbol in seen] == [words]


def test_bars_are_columns_without_frames():
    expected = pictures.blank()
    for x, height in (1, 40), (11, 10), (31, 40):
        expected.paste(255, (x, 50 - height, x + 9, 50))
    assert_same(page("bars 0,10,42,40 max=8: 8 2 0 99"), expected)
    assert_same(page("bars 0,10,42,40: 100;25;-3;100;"), expected)
    assert_same(page("bars 0,0,128,64: " + "100 " * 128),
                pictures.blank(lit=True))
    done = run("draw", "-o-", stdin=b"bars 0,10,42,40: 100 25 x 100")
    assert "'x', not a number" in done.stderr
    assert_same(from_pngs(done.stdout)[0], expected)
    assert "only 2 of the 3" in run("draw", "-o-",
                                    stdin=b"bars 0,0,2,9: 1 2 3").stderr


@pytest.mark.parametrize("size", ["0,20", "20,0", "0,0"])
def test_a_shape_of_no_width_or_height_draws_nothing(size):
    done = run("draw", "-o-", stdin="".join(
        f"{name} 9,9,{size} {rest}\n" for name, rest in [
            ("box", ""), ("box", "fill radius=3"), ("bar", ": 50"),
            ("bars", ": 50 99"), ("graph", "fill: 1 2"), ("image", ": none")]
    ).encode())
    assert not done.stderr
    assert_same(from_pngs(done.stdout)[0], pictures.blank())


def test_a_picture(tmp_path):
    card = tmp_path / "a card.png"
    pictures.pattern().save(card)
    assert_same(page(f"image 9,3,40,50 fit=cover invert: {card}"),
                render("image", "-r", "9,3,40,50", "--fit", "cover", "-i",
                       card))


WRONG = {
    "txet 0,0: a": "'txet' is no command; there are text, icon",
    "text 0,0 Hello": 'the form is "text X,Y: TEXT"',
    "text 0,0 colour=red: a": "no option 'colour'; it has arg=",
    "text 0,0 size=999: a": "size cannot be '999'",
    "text 0,0 size: a": "size needs a value",
    "text 0,0 anchor=up: a": "anchor cannot be 'up'",
    "text 0,0 font=None: a": "no font 'None'",
    "text 0,0 font='a: b": "not closed",
    "text 0,0 arg=1": "no arg=1",
    "text 0,0 " + "a" * 20000: "longer than 8192 bytes",
    "point 1.5,2": "'1.5' is no whole number",
    "line 1,2 3": "the form is",
    "box 0,0,-1,5": "cannot be -1 and 5",
    "circle 5,5,-1": "radius cannot be -1",
    "bar 0,0,9,9 max: 1": "max needs a value",
    "bar 0,0,9,9 max=0 mix=1: 0": "no option 'mix'",
    "icon 0,0 size=12: up": "multiple of 8",
    "qr 0,0,20: a": "this code needs 23",
    "image 0,0,9,9 fit=some: /none": "fit cannot be 'some'",
    ": stray": "must follow",
}


def test_a_wrong_line_is_named_and_only_its_page_is_lost():
    lines = "".join(f"point 0,0\n{line}\nshow\n" for line in WRONG)
    done = run("draw", "-o-", stdin=f"{lines}point 5,5".encode(), status=[1])
    messages = done.stderr.splitlines()
    assert len(messages) == len(WRONG)
    for index, (message, cause) in enumerate(zip(messages, WRONG.values())):
        assert f"line {3 * index + 2}: " in message and cause in message
    only, = from_pngs(done.stdout)
    assert only.getbbox() == (5, 5, 6, 6)


EMPTY_BAR = "bar 0,35,128,6: 0"
ODD_DATA = {
    "bar 0,35,128,6 max=0: 0": (EMPTY_BAR, "0, is not below max, 0"),
    "bar 0,35,128,6 max=-1: 70": (EMPTY_BAR, "not below max, -1"),
    "bar 0,35,128,6 max=: ": (EMPTY_BAR, "max is ''"),
    "bar 0,35,128,6 max=N/A: 5": (EMPTY_BAR, "max is 'N/A'"),
    "bar 0,35,128,6 min=-50:": (EMPTY_BAR, "the value is ''"),
    "bar 0,35,128,6: 1,5": (EMPTY_BAR, "is '1,5'"),
    "bar 0,35,128,6: nan": (EMPTY_BAR, "is 'nan'"),
    "graph 0,9,9,9: null": ("", "is 'null'"),
    "graph 0,9,9,9 max=0 min=0: 4": ("graph 0,9,9,9: 4", "not below"),
    "graph 0,9,9,9: 1 - 3": ("graph 0,9,9,9: 1 3", "is '-'"),
    "image 0,9,9,9: /none": ("", "cannot open /none"),
    "image 0,9,9,9:": ("", "name is empty"),
    "image 0,9,9,9: /dev/zero": ("", "no plain file"),
    f"image 0,9,9,9: {__file__}": ("", "no BMP"),
    "image 0,9,9,9 file=/none": ("", "cannot read /none"),
    "text 0,9 file=/none": ("", "cannot read /none"),
    "text 0,9: " + "温" * 9000: ("text 0,9: " + "温" * 20, "first 8192"),
    "icon 0,9: ": ("", "name is empty"),
    "qr 0,9,30:": ("", "holds 0 bytes"),
    "qr 0,9,30: " + "x" * 99: ("", "needs a side of 39"),
}


@pytest.mark.parametrize("line", ODD_DATA, ids=lambda line: line[:30])
def test_a_player_s_data_never_costs_the_page(line):
    instead, warning = ODD_DATA[line]
    done = run("draw", "-o-", stdin=("".join(
        f"point {n},0\n{each}\nshow\n" for n, each in enumerate([line] * 3)
    )).encode())
    message, = done.stderr.splitlines()
    assert "line 2: " in message and warning in message
    seen = from_pngs(done.stdout)
    assert len(seen) == 3
    assert_same(seen[0], page(f"point 0,0\n{instead}"))


@pytest.mark.parametrize("space", "\xa0\u202f")
def test_a_no_break_space_is_a_space(space):
    lines = ("text 0,0 font='DejaVu Sans:bold' size=12: a\n : b\n"
             "icon 0,40: up \nbar 9,40,50,8:  50 \ngraph 60,40,9,9: 1 5 3\n"
             "qr 90,0,30: x")
    done = run("draw", "-o-", stdin=lines.replace(" ", space).encode())
    assert not done.stderr
    assert_same(from_pngs(done.stdout)[0], page(lines))


CLEAN = "# ö\ntext 0,0: Größe\n: 2\nicon 0,30: up\nbar 0,40,50,8: 50\nshow\n"


@pytest.mark.parametrize("data, options", [
    (CLEAN.encode("utf-8-sig"), []),
    (CLEAN.replace("\n", "\r\n").encode("utf-16"), []),
    (("\n" + CLEAN.replace("\n", " \r\n\r\n\t\n")).encode(), []),
    (CLEAN.encode("latin-1"), ["-e", "Latin-1"]),
    (CLEAN.replace("bar ", "\xa0bar\xa0").encode(), []),
], ids=["mark", "utf-16", "blank lines", "latin-1", "pasted"])
def test_a_file_as_people_save_it(data, options, tmp_path):
    (tmp_path / "page").write_bytes(data)
    only, = from_pngs(run("draw", "-o-", *options, tmp_path / "page").stdout)
    assert_same(only, page(CLEAN))


@pytest.mark.parametrize("data, message", [
    (CLEAN.encode("latin-1"), "line 1: byte 0xf6"),
    (CLEAN.replace("\n", "\r").encode(), "carriage return"),
    (b"# only this\n", "nothing to draw"),
])
def test_a_file_that_cannot_be_read(data, message, tmp_path):
    (tmp_path / "page").write_bytes(data)
    assert message in refusal("draw", "-o-", tmp_path / "page")


@pytest.mark.skipif(not machine.has_namespaces(), reason=machine.NO_NAMESPACES)
def test_the_gallery_s_examples_make_its_pictures():
    made = gallery.make(interval_ms=0)
    assert set(made) == set(re.findall(r"pictures/([\w.-]+)",
                                       gallery.PAGE.read_text()))
    assert_same(made["mqtt.png"],
                render("notify", "--icon=bell", gallery.MESSAGE))
    for name in "player.png", "menu.png", "graph.png", "qr.png", "icons.png":
        kept = Image.open(gallery.PAGE.parent / "pictures" / name)
        margin = 4 * gallery.ZOOM
        kept = kept.crop((margin, margin, kept.width - margin,
                          kept.height - margin))
        assert same(made[name], kept.resize(made[name].size, 0).convert(
            "1", dither=Image.Dither.NONE)), name
