# SPDX-License-Identifier: GPL-2.0-only
"""The emulated SH1107, whose COM lines show columns of RAM, not rows."""
import struct

import pytest
from harness import pictures, raw
from PIL import Image, ImageChops

PATTERN = pictures.pattern((128, 128))


def plug(board, module="sh1107", **options):
    return board.plug(module, driver=None, **options)


def paint(panel, picture, column=0, first_page=0):
    panel.control(*(
        f"command {0xb0 + page:x}0{column % 16:x}1{column // 16:x}\n"
        f"data {data.hex()}"
        for page, data in enumerate(raw.pages(picture), first_page)))


def showing(board):
    panel = plug(board)
    paint(panel, PATTERN)
    panel.command("af")
    return panel


# The set-ups that the modules' own drivers send. turn takes the picture as it
# is seen to RAM, where x is the column and y is 8 * page + bit.
@pytest.mark.parametrize("module, size, setup, place, turn", [
    ("sh1107", (128, 128), "a8 7f d3 00", (0, 0), None),
    ("sh1107", (128, 128), "a1 c8", (0, 0), Image.ROTATE_180),
    ("sh1107-waveshare", (128, 128), "a8 7f d3 60 a1 dc 20", (0, 0),
     Image.TRANSPOSE),
    ("sh1107-128x64", (128, 64), "a8 3f d3 60", (0, 0), Image.ROTATE_270),
    ("sh1107-128x64", (128, 64), "a8 3f d3 20 c8", (0, 0), Image.TRANSPOSE),
    ("sh1107-128x64", (128, 64), "a8 7f d3 60", (0, 0), Image.ROTATE_270),
    ("sh1107-128x64", (128, 64), "a8 7f d3 60 a1 c8", (0, 0), Image.ROTATE_90),
    ("sh1107-m5stack", (64, 128), "a8 7f d3 00", (32, 0), None),
    ("sh1107-80x128", (80, 128), "a8 4f d3 68", (0, 0), None),
    ("sh1107-80x128", (80, 128), "a8 7f d3 00", (24, 0), None),
    ("sh1107-96x96", (96, 96), "a8 7f dc 70", (0, 2), None)])
def test_modules(board, module, size, setup, place, turn):
    panel = plug(board, module)
    picture = pictures.pattern(size)
    panel.command(setup)
    paint(panel, picture if turn is None else picture.transpose(turn), *place)
    panel.command("af")
    pictures.assert_same(panel.glass(), picture)


def test_the_com_commands_act_along_the_columns(board):
    panel = showing(board)
    cut = PATTERN.crop((0, 0, 64, 128)).crop((0, 0, 128, 128))
    for command, picture in [
            ("dc 05", ImageChops.offset(PATTERN, -5, 0)),
            ("dc 00 d3 60", ImageChops.offset(PATTERN, 32, 0)),
            ("d3 00 cb", PATTERN.transpose(Image.FLIP_LEFT_RIGHT)),
            ("c3 a7", pictures.inverted(PATTERN)), ("a6 a8 3f", cut)]:
        panel.command(command)
        pictures.assert_same(panel.glass(), picture)


def test_vertical_mode_stays_in_its_column(board):
    panel = showing(board)
    before = panel.ram()
    panel.command("21 b0 05 10")
    panel.data(range(1, 19))
    expected = bytearray(before)
    expected[5::128] = [17, 18, *range(3, 17)]
    assert panel.ram() == expected

    panel.command("b4 e0")
    panel.data(b"ab")
    panel.command("ee")
    assert (panel.registers().page, panel.registers().column) == (4, 5)


def test_the_argument_of_da_sets_the_column(board):
    panel = plug(board)
    panel.command("da 12")
    assert panel.take_complaints() == {"opcode"}
    assert panel.registers().column == 32


def test_hidden_columns_count_as_noise_once_uncovered(board):
    panel = plug(board, "sh1107-128x64")
    paint(panel, pictures.blank((64, 128)))
    panel.command("a8 3f d3 60 af")
    assert not panel.complaints()
    panel.command("dc 01")
    assert panel.take_complaints() == {"noise"}


def test_a_module_may_depend_on_the_built_in_converter(board):
    panel = plug(board, external_vcc=False)
    panel.command("a5 ad 8a af")
    assert not panel.state().lit and panel.take_complaints() == {"power"}
    panel.command("ae ad 8b af")
    assert panel.state().lit


def test_ram_reads_back_as_written_under_the_remap(board):
    panel = plug(board)
    panel.command("a1 b2")
    panel.data(b"\x01\x35")
    panel.command("00 10")
    assert panel.ram()[13 * 128:][:2] == b"\x80\xac"
    bus = raw.open_i2c(panel)
    bus.write(b"\x40")
    assert bus.read(3)[1:] == b"\x01\x35"


def send_by_i2c(board):
    panel = plug(board)
    bus = raw.open_i2c(panel)
    return panel, lambda dc, byte: bus.write(bytes([dc << 6, byte]))


def send_by_spi(board):
    def send(dc, byte):
        board.control(f"pin 1 {'high' if dc else 'low'}")
        bus.write(bytes([byte]))

    panel = plug(board, bus="spi", dc=1)
    bus = raw.open_spi(board, panel)
    return panel, send


def send_by_3wire(board):
    panel = plug(board, bus="spi-3wire", adapter={"bits": 9})
    bus = raw.open_spi(board, panel, bits=9)
    return panel, lambda dc, byte: bus.write(struct.pack("<H", dc << 8 | byte))


def send_in_parallel(board, bus, *strobe):
    def send(dc, byte):
        board.control(*(
            f"pin {bit} {'high' if (dc << 8 | byte) >> bit & 1 else 'low'}"
            for bit in range(9)), *strobe)

    return plug(board, bus=bus, d0=0, dc=8, wr=9, rd=10), send


@pytest.mark.parametrize("connect", [
    send_by_i2c, send_by_spi, send_by_3wire,
    lambda board: send_in_parallel(board, "8080", "pin 9 low", "pin 9 high"),
    lambda board: send_in_parallel(board, "6800", "pin 10 high", "pin 10 low"),
], ids=["i2c", "spi", "spi-3wire", "8080", "6800"])
def test_each_bus_reaches_the_last_pixel(board, connect):
    panel, send = connect(board)
    picture = pictures.blank(panel.size)
    paint(panel, picture)
    for dc, byte in (0, 0xbf), (0, 0x0f), (0, 0x17), (1, 0x80), (0, 0xaf):
        send(dc, byte)
    picture.putpixel((127, 127), 255)
    pictures.assert_same(panel.glass(), picture)


def test_spi_is_limited_to_4_mhz(board):
    panel = plug(board, bus="spi", dc=1)
    raw.open_spi(board, panel, hz=4000001).write(b"\xe3")
    assert panel.take_complaints() == {"timing"}
