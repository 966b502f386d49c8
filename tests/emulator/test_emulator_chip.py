# SPDX-License-Identifier: GPL-2.0-only
"""The emulated controller and glass, fed with raw bytes."""
import pytest
from harness import pictures, raw
from harness.board import Board
from harness.host import wait_for
from harness.raw import LIGHT, UPRIGHT, WINDOW
from PIL import Image, ImageChops

PATTERN = pictures.pattern()
DARK = pictures.blank()
POWER = {"ssd1305": "af", "ssd1309": "af", "ssd1307": "af", "sh1106": "af",
         "ch1115": "af", "ch1116": "af"}


def plug(board, chip="ssd1306", glass=None, **module):
    return board.plug(chip, glass, driver=None, frozen=True, **module)


def showing(board, chip="ssd1306", setup=UPRIGHT, **module):
    panel = plug(board, chip, **module)
    panel.command(setup)
    raw.paint(panel, PATTERN, 2 if chip == "sh1106" else 0)
    panel.command(POWER.get(chip, LIGHT))
    return panel


def assert_shows(panel, picture):
    pictures.assert_same(panel.glass(), picture)


@pytest.mark.parametrize("chip, glass, upright, turned, setup", [
    ("ssd1306", "128x64", 0, 0, "da 12 a8 3f"),
    ("ssd1315", "128x64", 0, 0, "da 12 a8 3f"),
    ("ssd1306", "128x32", 0, 0, "da 02 a8 1f"),
    ("ssd1306", "96x16", 0, 32, "da 02 a8 0f"),
    ("ssd1306", "64x48", 32, 32, "da 12 a8 2f"),
    ("ssd1306", "64x32", 32, 32, "da 12 a8 1f"),
    ("ssd1306b", "72x40", 28, 28, "da 12 a8 27 ad 30"),
    ("sh1106", "128x64", 2, 2, "da 12 a8 3f"),
    ("ssd1309", "128x64", 0, 0, "da 12 a8 3f"),
    ("ssd1305", "128x32", 4, 0, "da 12 a8 1f"),
    ("ch1116", "128x64", 2, 2, "da 12 a8 3f ad 8b 33"),
    ("ssd1307", "128x39", 0, 0, "da 12 a8 26")])
def test_modules(board, chip, glass, upright, turned, setup):
    panel = plug(board, chip, glass)
    picture = pictures.pattern(panel.size)
    panel.command(f"{setup} {UPRIGHT}")
    raw.paint(panel, picture, upright)
    panel.command(POWER.get(chip, LIGHT))
    assert_shows(panel, picture)
    panel.command("a0 c0")
    raw.paint(panel, picture, turned)
    assert_shows(panel, picture.rotate(180))


@pytest.mark.parametrize("module, wiring, column, upright, turned", [
    ("sh1106-72x40", {}, 30, "a8 27 33 a1 c8 d3 0c", "a0 c0 d3 34"),
    ("ch1115", {}, 0, "a8 3f a2 ad 8b 82 00 a0 c0", "a1 c8"),
    ("ch1116", {"first_column": 0}, 0, "a1 c8", None),
    ("ch1116", {"first_column": 4}, 4, "a1 c8", None),
    ("ssd1312", {}, 0, "20 02 ad 40 da 10 a1 c0", "a0 c8"),
    ("ssd1312-128x32", {}, 0, "20 00 d3 30 a1 c0", None)])
def test_look_alikes(board, module, wiring, column, upright, turned):
    panel = plug(board, module, **wiring)
    picture = pictures.pattern(panel.size)
    panel.command(upright)
    raw.paint(panel, picture, column)
    panel.command(POWER.get(module.partition("-")[0], LIGHT))
    assert_shows(panel, picture)
    if turned:
        panel.command(turned)
        raw.paint(panel, picture, column)
        assert_shows(panel, picture.rotate(180))


def test_the_usual_remaps_mirror_an_ssd1312(board):
    assert_shows(showing(board, "ssd1312"),
                 PATTERN.transpose(Image.FLIP_TOP_BOTTOM))


def test_glass_may_be_wired_in_any_way(board):
    panel = plug(board, glass="50x24", first_column=7, com_pins=0x32,
                 com_offset=5)
    picture = pictures.pattern(panel.size)
    panel.command(f"{UPRIGHT} a8 17 da 32 d3 05")
    raw.paint(panel, picture, 7)
    panel.command(LIGHT)
    assert_shows(panel, picture)
    for wrong in ("da 12", "da 32 d3 00"):
        panel.command(wrong)
        assert not pictures.same(panel.glass(), picture)


def test_ram_starts_as_noise_and_showing_it_is_recorded(board):
    one, other = plug(board, seed=1), plug(board, seed=2)
    assert one.ram() != other.ram() and len(set(one.ram())) > 200
    one.command("a5 " + LIGHT)
    assert not one.state().lit_noise
    one.command("a4")
    assert one.state().lit_noise and one.take_complaints() == {"noise"}


def test_the_hidden_half_counts_as_noise_once_uncovered(board):
    panel = plug(board, glass="128x32")
    panel.command(f"da 02 a8 1f {UPRIGHT}")
    raw.paint(panel, pictures.pattern(panel.size))
    panel.command(LIGHT)
    assert not panel.complaints()
    panel.command("41")
    assert panel.take_complaints() == {"noise"}


def test_display_commands(board):
    panel = showing(board)
    zoomed = PATTERN.crop((0, 0, 128, 32)).resize((128, 64), Image.NEAREST)
    for command, picture in [
            ("a7", pictures.inverted(PATTERN)),
            ("a5", pictures.blank(lit=True)),
            ("a4 a6 45", ImageChops.offset(PATTERN, 0, -5)),
            ("40 c0", PATTERN.transpose(Image.FLIP_TOP_BOTTOM)),
            ("c8 a0", PATTERN), ("d6 01", zoomed), ("d6 00 ae", DARK)]:
        panel.command(command)
        assert_shows(panel, picture)
    assert panel.state().blackouts == 1


@pytest.mark.parametrize("mode, first_page, second_page", [
    (0, [7, 2, 3], [4, 5, 6]), (1, [7, 3, 5], [2, 4, 6])])
def test_windows_wrap(board, mode, first_page, second_page):
    panel = plug(board)
    panel.command(f"20 0{mode} 21 0a 0c 22 02 03")
    panel.data(range(1, 8))
    ram = panel.ram()
    assert list(ram[2 * 128 + 10:][:3]) == first_page
    assert list(ram[3 * 128 + 10:][:3]) == second_page


@pytest.mark.parametrize("chip, commands, hz", [
    ("ssd1306", "e3", 107), ("ssd1315", "e3", 104), ("ssd1309", "e3", 102),
    ("ssd1305", "e3", 104), ("sh1106", "e3", 104), ("ssd1306", "d9 f1", 88),
    ("sh1107", "e3", 104), ("sh1107", "a8 3f d5 00", 156),
    ("ssd1306", "a8 1f", 214), ("ssd1306", "d5 f1", 78)])
def test_frame_rate(board, chip, commands, hz):
    panel = plug(board, chip)
    panel.command(commands)
    assert round(1e9 / panel.state().frame_ns) == hz


@pytest.mark.parametrize("chip, setup, frames, moved", [
    ("ssd1306", "26 00 00 00 07 00 ff", 15, (3, 0)),
    ("ssd1306", "27 00 00 07 07 00 ff", 15, (-7, 0)),
    ("ssd1306", "29 00 00 04 07 02", 9, (3, -6)),
    ("ssd1306b", "26 00 00 00 07 00 7f", 5, (1, 0)),
    ("ssd1315", "2a 00 00 00 07 01 00 7f", 12, (0, -2)),
    ("ssd1309", "27 00 00 07 07 00 00 7f", 130, (-2, 0))])
def test_scrolling_moves_ram(board, chip, setup, frames, moved):
    panel = showing(board, chip)
    panel.command(f"2e {setup} 2f")
    panel.run_frames(frames)
    assert_shows(panel, ImageChops.offset(PATTERN, *moved))
    panel.command("2e")
    assert_shows(panel, ImageChops.offset(PATTERN, moved[0], 0))


def test_right_is_towards_higher_columns_without_the_remap_too(board):
    panel = showing(board, setup="a0 c0")
    panel.command("26 00 00 07 07 00 ff 2f")
    panel.run_frames(2)
    assert_shows(panel, ImageChops.offset(PATTERN, 1, 0).rotate(180))


def test_scrolling_spares_other_pages_and_fixed_rows(board):
    panel = showing(board)
    panel.command("a3 10 30 29 00 02 07 07 01 2f")
    panel.run_frames(8)
    expected = PATTERN.copy()
    expected.paste(ImageChops.offset(PATTERN.crop((0, 16, 128, 64)), 4, -4),
                   (0, 16))
    assert_shows(panel, expected)


def test_scrolling_runs_with_the_clock(board):
    panel = showing(board)
    panel.command("26 00 00 07 07 00 ff 2f")
    panel.configure(frozen=False)
    wait_for(lambda: panel.state().scroll_steps > 2)
    panel.configure(frozen=True)
    assert_shows(panel,
                 ImageChops.offset(PATTERN, panel.state().scroll_steps, 0))


def test_a_shift_takes_two_frames(board):
    panel = showing(board, "ssd1315")
    panel.command("d5 0f d9 ff 2d 00 00 01 07 00 7f")
    assert_shows(panel, ImageChops.offset(PATTERN, -1, 0))
    assert not panel.complaints()
    panel.command("2d 00 00 01 07 00 7f" * 2)
    assert panel.take_complaints() == {"scroll"}


def test_fade_and_blink(board):
    panel = showing(board)
    for command, frames, level in [("23 21", 32, 14), ("23 20", 999, 0),
                                   ("23 30", 128, 0), ("23 30", 256, 16)]:
        panel.command(command)
        panel.run_frames(frames)
        assert panel.state().fade_level == level
        assert_shows(panel, PATTERN if level else DARK)


@pytest.mark.parametrize("chip", ["ssd1306", "ssd1315"])
def test_72x40_glass_is_dark_without_the_internal_reference(board, chip):
    panel = plug(board, chip, "72x40")
    panel.command(f"a5 {LIGHT}")
    assert_shows(panel, pictures.blank(panel.size))
    panel.command("ad 30")
    assert_shows(panel, pictures.blank(panel.size, lit=True))


def test_glass_that_is_black_at_the_lowest_vcomh(board):
    plain, flawed = showing(board), showing(board, black_at_db00=True)
    for panel, picture in (plain, PATTERN), (flawed, DARK):
        panel.command("db 00")
        assert_shows(panel, picture)
        panel.command("db 20")
        assert_shows(panel, PATTERN)


@pytest.mark.parametrize("hidden_ram, top_page, bottom_page", [
    ("present", 0x11, 0x44), ("absent", 0x11, 0), ("aliased", 0x44, 0x44)])
def test_a_module_without_hidden_ram(board, hidden_ram, top_page, bottom_page):
    def page_of(byte):
        return Image.frombytes("1", (128, 8), b"".join(
            bytes([255 * (byte >> bit & 1)]) * 16 for bit in range(8)))

    panel = plug(board, glass="128x32", hidden_ram=hidden_ram)
    panel.command(f"da 02 a8 1f {UPRIGHT} {WINDOW}")
    panel.data(b"\x11" * 512 + b"\x44" * 128)
    panel.command(LIGHT)
    pictures.assert_same(panel.glass().crop((0, 0, 128, 8)), page_of(top_page))
    panel.command("48")
    pictures.assert_same(panel.glass().crop((0, 24, 128, 32)),
                         page_of(bottom_page))


@pytest.mark.parametrize("chip, module, blinks", [
    ("sh1106", {}, 2), ("ssd1306", {}, 0), ("ssd1306", {"blinks": True}, 2)])
def test_what_disturbs_a_lit_panel_is_counted(board, chip, module, blinks):
    disturbing = "d9 22 db 20 a8 3f"
    panel = showing(board, chip, f"{UPRIGHT} {disturbing}", **module)
    assert (panel.state().blinks, panel.state().scan_restarts) == (0, 0)
    panel.command(f"{disturbing} af 81 d9")
    assert (panel.state().blinks, panel.state().scan_restarts) == (blinks, 1)
    assert panel.opcodes()[0xd9] == 2
    assert panel.opcodes(lit=True) == dict.fromkeys(
        [0xd9, 0xdb, 0xa8, 0xaf, 0x81], 1)


def test_opcodes_are_counted_beyond_the_traffic_log(board):
    panel = plug(board)
    panel.command("a7")
    panel.clear()
    panel.command("a6" + "e3" * 2100)
    assert panel.opcodes() == {0xa6: 1, 0xe3: 2100}
    assert "a6" not in panel.sequence()


def test_the_arguments_of_a_missing_command_run_as_commands(board):
    panel = showing(board, "ssd1309")
    panel.command(f"{WINDOW} 8d 14")
    panel.data(b"".join(raw.pages(PATTERN)))
    assert panel.take_complaints() == {"opcode", "mode"}
    pictures.assert_same(panel.glass().crop((64, 0, 128, 64)),
                         PATTERN.crop((0, 0, 64, 64)))


def test_noise_that_was_lit_is_remembered_through_a_brown_out(board):
    panel = showing(board, "sh1106", rc_reset_ms=0)
    panel.brownout()
    assert not panel.state().lit_noise
    panel.command("af")
    panel.brownout()
    assert panel.state().lit_noise and panel.take_complaints() == {"noise"}


def test_the_lock_shuts_out_commands_and_data(board):
    panel = showing(board, "ssd1309")
    panel.command("fd 16 a7")
    raw.paint(panel, DARK)
    assert_shows(panel, PATTERN)
    panel.command("fd 12 a7")
    assert_shows(panel, pictures.inverted(PATTERN))


SCROLL = "26 00 00 00 07 00 ff"
OFFENCES = {
    "ssd1306": [
        ("opcode", "ff"), ("opcode", "2c"), ("argument", "a8 0e"),
        ("argument", "d9 f0"), ("argument", "db 10"), ("argument", "8d 95"),
        ("argument", "20 03"), ("argument", "20 00 21 05 04"),
        ("argument", "da 02 d6 01"), ("argument", "26 00 00 00 07 00 7f"),
        ("argument", "81", 1), ("mode", "21 00 7f"), ("mode", "20 00 b1"),
        ("pointer", f"{WINDOW} 20 00", 1), ("pointer", "20 00 21 00 7f", 1),
        ("pointer", "00 10", 20, "01", 1), ("wrap", "0f 17", 2),
        ("scroll", "2f"), ("scroll", f"{SCROLL} 2f", 1),
        ("scroll", f"{SCROLL} 2f {SCROLL}"),
        ("scroll", "a8 1f 29 00 00 00 03 01 2f"),
        ("power", "af"), ("power", f"a5 {LIGHT} 8d 10"),
        ("argument", "ad 10"), (None, "ad 30"),
        (None, "db 40"), (None, WINDOW, 2048), (None, "0f 17", 1)],
    "ssd1315": [("opcode", "18"), ("argument", "81 00"), (None, "8d 95")],
    "ssd1309": [("opcode", "8d"), ("argument", "db 20"), (None, "dc 03")],
    "ssd1305": [("argument", "26 01 00 07 07"), ("argument", "91 00 3f 3f 3f"),
                (None, "ad 8e d8 05 ab 00 10 10 82 80 92 00 00 00 00")],
    "sh1106": [("opcode", "2e"), ("argument", "da 32"), ("wrap", "03 18", 2),
               ("power", "a5 af ad 8b"), ("power", "a5 ad 8a ad 8b af"),
               (None, "00 10", 20, "01", 1), (None, "a8 00 33 e0 ee")],
    "sh1107": [
        ("opcode", "da"), ("opcode", "33"), ("opcode", "40"), ("opcode", "18"),
        ("opcode", "2e"), ("opcode", "8d"), ("argument", "a8 80"),
        ("argument", "d3 80"), ("argument", "dc 80"), ("argument", "d9 02"),
        ("argument", "ad 30"), ("power", "a5 af ad 8a"), ("wrap", "0f 17", 2),
        ("wrap", "21 00 10 bf", 2), ("wrap", "21 00 10 bf", 1, "01", 1),
        ("pointer", "21", 1), ("pointer", "00 10", 128, "00", 1),
        (None, "21 00 10 b0", 16, "01", 16), (None, "00 10", 20, "01", 1),
        (None, "ad 8a ad 8b a5 af"), (None, "a8 00 d9 20 cf db 7f dc 7f")],
    "ch1115": [("argument", "41"), ("opcode", "a3"), ("opcode", "e0"),
               ("argument", "82 01"), ("pointer", "da 12", 1),
               ("scroll", "24 00 7f 26 00 01 07 28 2f"),
               (None, "2e 40 23 00 30 82 04 e3")],
    "ch1116": [("opcode", "32"), ("opcode", "2e"), ("argument", "da 02"),
               ("wrap", "03 18", 2), (None, "40 82 00 33")],
    "ssd1312": [("opcode", "21"), ("opcode", "2f"), ("argument", "20 01"),
                ("argument", "8d 15"), ("argument", "ad 30"), ("power", "af"),
                (None, "8d 72 a5 af"), (None, "2e ad 50 db 40 fd 12")]}


@pytest.mark.parametrize("chip", OFFENCES)
def test_complaints(board, chip):
    """A case is the complaint, then commands and counts of data bytes."""
    panel = plug(board, chip, rc_reset_ms=0)
    for kind, *steps in OFFENCES[chip]:
        panel.control("fault brownout", *(
            f"data {'00' * step}" if isinstance(step, int)
            else f"command {step}" for step in steps))
        assert panel.take_complaints() == {kind} - {None}, steps


def test_a_complaint_fails_the_test_unless_it_is_allowed(guest):
    board = Board(guest)
    panel = plug(board)
    panel.allow_complaints("mode")
    panel.command("21 00 7f ff")
    with pytest.raises(pytest.fail.Exception, match="no command ff") as caught:
        board.close()
    assert "page mode" not in str(caught.value)


def test_reset_restores_registers_and_keeps_ram(board):
    panel = showing(board, reset=1)
    ram = panel.ram()
    board.control("pin 1 low")
    panel.command("a7")
    assert panel.take_complaints() == {"reset"}
    board.control("pin 1 high")
    registers = panel.registers()
    assert not (registers.on or registers.inverse or registers.segment_remap)
    assert panel.ram() == ram

    panel.configure(timing_scale=10**8)
    board.control("pin 1 low", "pin 1 high")
    assert panel.take_complaints() == {"reset"}


def test_ssd1309_needs_a_reset_pulse(board):
    panel = plug(board, "ssd1309", reset=1)
    panel.command("a7")
    assert panel.take_complaints() == {"reset"}
    assert not panel.registers().inverse


def test_vbat_order(board):
    panel = plug(board, vbat=1)
    panel.command("8d 14 8d 10")
    assert panel.take_complaints() == {"power"}
    board.control("pin 1 high")
    panel.command(f"a5 {LIGHT}")
    assert panel.state().lit and not panel.complaints()
    board.control("pin 1 low")
    assert not panel.state().lit and panel.take_complaints() == {"power"}


def test_vcc_order(board):
    panel = plug(board, vcc=1, reset=2)
    board.control("pin 1 high", "pin 1 low")
    assert panel.take_complaints() == {"power"}
    board.control("pin 2 low")
    board.control("pin 1 high", "pin 2 high")
    panel.command("a5 af")
    assert panel.state().lit and not panel.complaints()
    panel.command("8d 14")
    assert panel.take_complaints() == {"power"}


def test_a_module_on_one_supply_forgets_all_and_wakes_slowly(board):
    panel = plug(board, supply=1, rc_reset_ms=10**6)
    ram = panel.ram()
    panel.command("a7")
    assert panel.take_complaints() == {"power"}
    board.control("pin 1 high")
    panel.command("a7")
    assert not panel.registers().inverse and panel.state().ignored_bytes == 2
    board.control("pin 1 low")
    assert panel.ram() != ram


def test_ssd1307_is_dark_without_its_pwm(board):
    panel = plug(board, "ssd1307", pwm=0)
    panel.command("a5 af")
    assert not panel.state().lit and panel.take_complaints() == {"power"}
