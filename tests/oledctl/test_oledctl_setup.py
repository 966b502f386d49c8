# SPDX-License-Identifier: GPL-2.0-only
"""oledctl's export, pattern, command line and installed files."""
import io
import re

import pytest
from PIL import Image

from harness import host, pictures
from harness.pictures import assert_same, same
from harness.oledctl import on_host
from harness.oledctl.on_host import refusal, render, run

pytestmark = pytest.mark.host

PAGES = sorted(host.TOP.glob("tools/man/*"))


def compiled(source, body, folder):
    """What a C program that includes the source writes."""
    (folder / "array.h").write_bytes(source)
    host.run("gcc", "-Wall", "-Werror", "-xc", "-o", folder / "a", "-",
             input="#include <stdio.h>\n"
             + f'#include "{folder}/array.h"\n' * 2
             + f"int main(void) {{ {body} }}")
    return [int(word) for word in host.run(folder / "a").split()]


def dump(name):
    return (f"for (size_t i = 0; i < sizeof({name}) / sizeof(*{name}); i++)"
            f' printf("%d ", {name}[i]);')


def from_pages(data, width, height):
    picture = pictures.blank((width, height))
    picture.putdata([255 * (data[y // 8 * width + x] >> y % 8 & 1)
                     for y in range(height) for x in range(width)])
    return picture


@pytest.mark.parametrize("size", [(128, 64), (37, 21)])
def test_export_image(size, tmp_path):
    card = pictures.pattern(size)
    source = run("export", "image", "-", "--name", "logo",
                 stdin=pictures.to_pbm(card)).stdout
    width, height, *data = compiled(
        source, 'printf("%d %d ", LOGO_WIDTH, LOGO_HEIGHT);' + dump("logo"),
        tmp_path)
    assert len(data) == width * -(-height // 8)
    assert_same(from_pages(data, width, height), card)


@pytest.mark.parametrize("order, raw_mode", [("gfx", "1"), ("xbm", "1;R")])
def test_export_in_rows(order, raw_mode, tmp_path):
    card = pictures.pattern((37, 21))
    source = run("export", "image", "-", "--order", order,
                 stdin=pictures.to_pbm(card)).stdout
    assert bytes(compiled(source, dump("image"), tmp_path)) == card.tobytes(
        "raw", raw_mode)


@pytest.mark.parametrize("words", ["0123 ", " 0123", "01 \n23"])
def test_export_keeps_a_space(words):
    source = run("export", "glyphs", words).stdout
    assert b"FONT_COUNT 5" in source and b"0x0020, 0, 8, 0, 8" in source


def test_export_animation(tmp_path):
    frames = [pictures.noise((16, 8), seed).convert("L") for seed in (1, 2)]
    file = io.BytesIO()
    frames[0].save(file, "GIF", save_all=True, append_images=frames[1:],
                   duration=[50, 700])
    source = run("export", "image", "-", stdin=file.getvalue()).stdout
    data = compiled(source, dump("image") + dump("image_delays_ms"), tmp_path)
    assert data[32:] == [50, 700]
    assert_same(from_pages(data[16:], 16, 8), frames[1].convert("1"))


def test_export_glyphs(tmp_path):
    source = run("export", "glyphs", "--size", 12, "温*/\\\n温 A").stdout
    numbers = compiled(source, """for (int i = 0; i < FONT_COUNT; i++)
        printf("%d %d %d ", font_glyphs[i].code, font_glyphs[i].offset,
               font_glyphs[i].width);""" + dump("font"), tmp_path)
    index, data = numbers[:18], numbers[18:]
    assert "".join(map(chr, index[::3])) == " */A\\温"
    assert index[2::3] == [6, 6, 6, 6, 6, 12]
    for code, offset, width in zip(index[::3], index[1::3], index[2::3]):
        assert_same(from_pages(data[offset:], width, 12), render(
            "text", "-s", 12, "--canvas", f"{width}x12", chr(code)))


@pytest.mark.parametrize("size", ["128x64", "96x16", "64x32", "32x128"])
def test_the_pattern_shows_each_fault(size):
    card = render("pattern", "--canvas", size)
    assert card.getbbox() == (0, 0, *card.size)
    for turn in ("FLIP_LEFT_RIGHT", "FLIP_TOP_BOTTOM", "ROTATE_180"):
        assert not same(card, card.transpose(Image.Transpose[turn]))
    assert all(card.getpixel((x, y)) for x in range(8) for y in range(8 - x))


def test_clear():
    assert not render("clear").getbbox()
    assert render("clear", "-i", "-r", "1,2,3,4").getbbox() == (1, 2, 4, 6)


@pytest.mark.parametrize("arguments, message", [
    ("", "Usage"),
    ("txet", "unknown command 'txet'"),
    ("text --colour", "bad option --colour"),
    ("text --size", "--size needs a value"),
    ("text -5", "put -- before"),
    ("text --size 1e9 a", "'1e9': it takes a number from 6 to 128"),
    ("text --align up a", "'up': it takes left|center|right"),
    ("text -o- -r 100,0,29,8 a", "100,0,29,8 is empty or not within 128x64"),
    ("text -o- -r 1,2,3 a", "'1,2,3'"),
    ("text -o- --canvas 0x9 a", "'0x9'"),
    ("text -o- --file x a", "not both"),
    ("image", "FILE"),
    ("clear now", "does not expect 'now'"),
    ("export logo.png", "glyphs or image"),
    ("export glyphs --name 9x a", "C identifier"),
    ("export glyphs -n int a", "'int': C or C++ reserves"),
    ("export image -n class a", "'class'"),
    ("export image -n uint8_t a", "'uint8_t'"),
    ("draw --after 5", "goes with --output"),
])
def test_a_wrong_command_line(arguments, message):
    assert message in refusal(*arguments.split(), status=2)


def test_the_manual_has_every_command_and_option():
    manual = "".join(page.read_text() for page in PAGES).replace("\\-", "-")
    commands = re.findall(r"^  (\w+)", run("--help").stdout.decode(), re.M)
    assert {"text", "doctor"} < set(commands)
    for command in (*commands, "export glyphs", "export image"):
        assert re.search(rf"^\.SS (\w+, )?{command}\b", manual, re.M)
        usage = run(*command.split(), "--help").stdout.decode()
        for option in re.findall(r"--[\w-]+", usage):
            assert option in manual


@pytest.mark.parametrize("line, expected", [
    ("sc", "screenshot"),
    ("text --val", "--valign"),
    ("text --align ", "left center right"),
    ("text -w ", "word char none"),
    ("text --file ", ""),
    ("export image --di", "--dither"),
    ("overlay ssd1315", "ssd1315-128x64 ssd1315-72x40"),
    ("overlay --board ada", "adafruit-pioled adafruit-bonnet"),
    ("overlay ssd1306 --property flip", "flip-horizontal flip-vertical"),
    ("console o", "on off"),
    ("desktop ", "on off"),
])
def test_completion(line, expected):
    words = [on_host.program(sanitized=False), *line.split(" ")]
    assert host.run("bash", "-c", """. "$0"
        COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
        _oledctl "$1" "${@: -1}" "${@: -2:1}"
        echo "${COMPREPLY[*]}" """, host.TOP / "tools/data/oledctl.bash",
                    *words).strip() == expected


@pytest.mark.parametrize("command", ["list", "get", "set", "doctor", "text"])
def test_only_drawing_loads_fonts_and_pictures(command):
    loaded = host.run(on_host.program(sanitized=False), command, "--help",
                      env={"LD_DEBUG": "libs"})
    assert "libglib" in loaded
    assert bool(re.search("freetype|fontconfig|libpng|jpeg", loaded)) == (
        command == "text")


def test_install_and_uninstall(tmp_path):
    def make(target):
        on_host.make(on_host.program(sanitized=False).parent, target,
                     f"DESTDIR={tmp_path}", "PREFIX=/opt/x")
        return {str(path.relative_to(tmp_path / "opt/x"))
                for path in tmp_path.rglob("*") if not path.is_dir()}

    unit = "lib/systemd/system/oled-status.service"
    assert make("install") == {
        "bin/oledctl", "bin/oled-status", "libexec/oledctl/oledctl-draw",
        "libexec/oledctl/oledctl-run", "libexec/oledctl/oledctl-setup",
        "libexec/oledctl/oledctl-status",
        *(f"lib/systemd/system/{service.name}"
          for service in host.TOP.glob("tools/data/*.service")),
        *(f"share/man/man1/{page.name}" for page in PAGES),
        "share/man/man1/oled-status.1",
        "share/bash-completion/completions/oledctl"}
    assert "ExecStart=/opt/x/bin/oled-status" in (
        tmp_path / "opt/x" / unit).read_text()
    assert not make("uninstall")
