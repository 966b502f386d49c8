# SPDX-License-Identifier: GPL-2.0-only
"""oledctl run's chip and frames: on the host, under the sanitizers."""
import functools
import os
import random
import subprocess
from types import SimpleNamespace

import pytest
from PIL import Image, ImageChops, ImageOps

from harness import pictures
from harness.oledctl import i2c_programs as i2c
from harness.oledctl import on_host
from harness.oledctl.i2c_programs import HABITS, commands, ram_of, sleep, write
from harness.pictures import assert_same, same

pytestmark = pytest.mark.host

CHIPS = ("ssd1305 ssd1306 ssd1306b ssd1307 ssd1309 ssd1312 ssd1315 sh1106 "
         "sh1107 ch1115 ch1116").split()
ONE_BIT = [0] * ord("1") + [255] * (256 - ord("1"))
ROUNDS = int(os.environ.get("FUZZ_ROUNDS", 1))
CARD = pictures.pattern()
NOISE = [pictures.noise(seed=seed) for seed in range(4)]
REST = sleep(2_000_000)
PARTIAL = {"lexus2k", "one_bit_display", "periph", "rust", "oled_i2c_bus"}


@functools.cache
def program():
    return on_host.linked_with("run_replay", "run/chip/*")


def replay(calls, size=(128, 64), chip="auto", panel="ssd1306", layout=""):
    """The frames, their times, and what was read."""
    lines = [f"start {size[0]:x} {size[1]:x} {panel} {chip} {layout}"]
    for call in calls:
        if isinstance(call, str):
            lines.append(call)
        elif call.sent is not None:
            lines.append(f"write {call.sent.hex()}")
        elif call.line.startswith("sleep"):
            lines.append(call.line)
    done = subprocess.run(program(), input="\n".join(lines), text=True,
                          capture_output=True, env=on_host.ENVIRONMENT,
                          timeout=300)
    assert (done.returncode, done.stderr) == (0, "")
    seen = SimpleNamespace(frames=[], times=[], read=[])
    for kind, *words, data in map(str.split, done.stdout.splitlines()):
        if kind == "read":
            seen.read.append(bytes.fromhex(data))
            continue
        time, width = map(int, words)
        seen.times.append(time)
        seen.frames.append(Image.frombytes(
            "L", (width, len(data) // width), data.encode()
        ).point(ONE_BIT, "1"))
    return seen


def paced(calls, gap):
    return [each for call in calls for each in (call, sleep(gap))]


def names(frames, known):
    """The place of each in known, or None, without repeats."""
    found = [next((n for n, each in enumerate(known) if same(frame, each)),
                  None) for frame in frames]
    return [now for before, now in zip([-1, *found], found) if now != before]


def showing(picture):
    return [commands(write, "2000" + i2c.WHOLE),
            write(b"\x40" + ram_of(picture))]


def dot(x, page):
    return [commands(write, i2c.place(page, x)), write(b"\x40\xff")]


def moving_box():
    frames = [CARD.copy() for _ in range(4)]
    for n, frame in enumerate(frames):
        frame.paste(NOISE[n].crop((0, 0, 40, 16)), (30, 16))
    return frames


@pytest.mark.parametrize("name", HABITS)
def test_a_program_that_never_pauses_shows_each_frame_whole(name):
    film = moving_box() if name in PARTIAL else NOISE
    calls = HABITS[name]([ram_of(frame) for frame in film * 2])
    shown = names(replay([*paced(calls, 20), REST]).frames, film)
    assert None not in shown and shown[-5:] == [3, 0, 1, 2, 3]


@pytest.mark.parametrize("name", [
    name for name in HABITS if name not in PARTIAL | {"argon_eon", "luci"}])
def test_a_program_that_is_held_up_shows_no_half_frame(name):
    known = [pictures.blank(), *NOISE]
    calls = HABITS[name]([ram_of(frame) for frame in known])
    seen = replay([*paced(calls, 30_000), REST])
    assert names(seen.frames, known) == [0, 1, 2, 3, 4]


def test_a_box_that_is_held_up_is_not_shown_in_half():
    film = [CARD, CARD.copy()]
    film[1].paste(ImageChops.invert(CARD.crop((32, 16, 96, 48))), (32, 16))
    calls = paced(i2c.rust([ram_of(frame) for frame in film]), 30_000)
    assert names(replay(calls).frames, [pictures.blank(), *film]) == [0, 1, 2]


@pytest.mark.parametrize("gap", [1500, 5000, 11_000, 100_000])
@pytest.mark.parametrize("clears", [None, "luma", "mpd_oled", "u8g2"])
def test_a_little_at_a_time_shows_within_20_ms(clears, gap):
    calls = [*HABITS[clears]([bytes(1024)])] if clears else []
    for x in range(60):
        calls += [*dot(x, 0), sleep(gap)]
    seen = replay([*calls, REST])
    for x in range(60):
        shown = next(time for time, frame in zip(seen.times, seen.frames)
                     if frame.getpixel((x, 0)))
        assert shown - x * gap <= 13_000


def test_a_line_that_looks_like_half_a_frame_is_late_only_once():
    calls = list(i2c.dotnet([bytes(1024)]))
    for n in range(3):
        calls += [commands(write, i2c.place(0, 0)),
                  write(b"\x40" + bytes([n + 1]) * 128), sleep(1_000_000)]
    assert replay(calls).times == [0, 500_000, 1_008_000, 2_008_000]


def test_setting_pixel_after_pixel_is_not_a_frame_each():
    calls = [call for x in range(128) for bit in range(8) for call in (
        commands(write, i2c.place(3, x)),
        write(bytes([0x40, (2 << bit) - 1])))]
    # Each frame takes a scan of the glass, which is 930 clocks at 100 kHz.
    clocks = sum(9 * len(call.sent) + 11 for call in calls)
    assert 10 < len(replay(calls).frames) <= clocks / 930


def test_a_sprite_does_not_flicker():
    calls = [call for x in range(20) for call in (
        commands(write, i2c.place(2, x)), write(b"\x40" + bytes(8)),
        commands(write, i2c.place(2, x + 1)), write(b"\x40" + b"\xff" * 8),
        sleep(30_000))]
    assert [frame.getbbox() for frame in replay(calls).frames] == [
        (x + 1, 16, x + 9, 24) for x in range(20)]


def test_a_loop_of_commands_is_paced():
    assert len(replay([commands(write, "8180")] * 1000).frames) == 10


@pytest.mark.parametrize("chip, column, shift", [
    ("auto", 0, 0), ("auto", 2, 0), ("sh1106", 0, -2), ("ssd1306", 2, 2)])
def test_the_flag_settles_the_chip(chip, column, shift):
    calls = [call for page in range(8) for call in (
        commands(write, i2c.place(page, column)),
        write(b"\x40" + i2c.row(ram_of(CARD), page)))]
    inner = 4, 0, 126, 64
    assert_same(replay([*calls, REST], chip=chip).frames[-1].crop(inner),
                ImageChops.offset(CARD, shift, 0).crop(inner))


@pytest.mark.parametrize("pump, x", [("8d14", 9), ("ad30", 9), ("ad8b", 7),
                                     ("32", 7)])
def test_its_pump_tells_an_sh1106(pump, x):
    seen = replay([commands(write, pump + "a1c8"), *dot(9, 0), REST])
    assert seen.frames[-1].getbbox() == (x, 0, x + 1, 8)


def test_text_that_runs_off_an_ssd1306_is_no_sign_of_an_sh1106():
    seen = replay([commands(write, i2c.place(0, 0)),
                   write(b"\x40" + b"\1" * 132), *dot(9, 7), REST])
    assert seen.frames[-1].crop((0, 56, 128, 64)).getbbox() == (9, 0, 10, 8)


@pytest.mark.parametrize("size, column", [
    ((128, 32), 0), ((96, 16), 0), ((64, 48), 32), ((72, 40), 28)])
def test_it_starts_lit_and_upright_in_the_panels_size(size, column):
    picture = pictures.noise(size)
    seen = replay([commands(write, f"2000 21 {column:02x} "
                            f"{column + size[0] - 1:02x}"),
                   write(b"\x40" + ram_of(picture))], size)
    assert names(seen.frames, [picture]) == [0]


@pytest.mark.parametrize("set_up, right, up", [
    ("26 00 00 07 07 00 ff", 1, 0), ("27 00 00 07 07 00 ff", -1, 0),
    ("29 00 00 07 07 03", 1, 3), ("a3 00 40 2a 00 00 07 07 01", -1, 1)])
def test_it_scrolls_at_a_modules_speed(set_up, right, up):
    seen = replay([*showing(CARD), commands(write, set_up + "2f"),
                   sleep(1_000_000), commands(write, "2e"), REST])
    steps = len(seen.frames) - 3
    assert steps == 107 // 2
    for n in 1, 2, steps:
        assert_same(seen.frames[1 + n],
                    ImageChops.offset(CARD, n * right, -n * up))
    assert_same(seen.frames[-1], ImageChops.offset(CARD, steps * right, 0))


@pytest.mark.parametrize("chip, set_up, right, up", [
    ("ssd1309", "26 00 00 04 07 00 00 7f", 1, 0),
    ("ssd1309", "29 00 00 04 07 02 00 7f", 0, 2),
    ("ssd1315", "2a 01 00 07 07 01 00 7f", -1, 1)])
def test_each_chip_has_its_own_scroll_arguments(chip, set_up, right, up):
    seen = replay([*showing(CARD), commands(write, set_up + "2f"),
                   sleep(100_000)], panel=chip)
    assert len(seen.frames) == 7
    assert_same(seen.frames[-1], ImageChops.offset(CARD, 5 * right, -5 * up))


def by_pages(picture, column=0):
    ram, width = ram_of(picture), picture.width
    return [call for page in range(picture.height // 8) for call in (
        commands(write, i2c.place(page, column)),
        write(b"\x40" + ram[page * width:][:width]))]


@pytest.mark.parametrize("before, set_up, shown", [
    ("", "ae 40 2002 81ff d9f1 af", CARD),
    ("", "8d14", CARD.rotate(180)),
    ("", "c8 a83f", ImageOps.mirror(CARD)),
    ("", "a1 af", ImageOps.flip(CARD)),
    ("a83f a0 c8", "8d14 af", ImageOps.mirror(CARD)),
    ("a83f a1 c8", "c0", ImageOps.flip(CARD)),
    ("a1 c8", "a83f", CARD),
    ("a83f a1 c8 a7 d310 2001", "ae c0 a83f af", CARD.rotate(180))],
    ids=range(8))
def test_a_set_up_starts_from_the_reset_values(before, set_up, shown):
    calls = [commands(write, before), "next"] if before else []
    seen = replay([*calls, commands(write, set_up), *by_pages(CARD), REST])
    assert_same(seen.frames[-1], shown)


def test_the_reset_line_clears_the_registers_but_not_the_ram():
    seen = replay([*showing(CARD), "reset 1", "command af", "data ffff", REST,
                   "reset 0", "command af", REST])
    assert names(seen.frames, [CARD, pictures.blank(), ImageOps.flip(CARD)]
                 ) == [0, 1, 2]


@pytest.mark.parametrize("size", [1, 128])
def test_frames_on_spi_are_whole(size):
    calls = [f"command {i2c.SET_UP.format('2000').replace(' ', '')}"]
    for ram in map(ram_of, NOISE):
        calls += [f"data {ram[at:at + size].hex()}"
                  for at in range(0, 1024, size)]
    assert names(replay(paced(calls, 5)).frames, NOISE) == [0, 1, 2, 3]


@pytest.mark.parametrize("size, set_up", [
    ((128, 128), "a87f"), ((64, 128), "a87f d360 da12"),
    ((64, 128), "a83f d360 dc00 40"), ((80, 128), "a84f d368")])
def test_frames_of_an_sh1107_are_whole(size, set_up):
    film = [pictures.noise(size, seed) for seed in range(3)]
    calls = [commands(write, f"20 {set_up} af"),
             *(call for frame in film for call in by_pages(frame))]
    seen = replay(paced(calls, 200), size, panel="sh1107")
    assert names(seen.frames, film) == [0, 1, 2]


@pytest.mark.parametrize("panel", sorted(set(CHIPS) - {"ssd1305", "ssd1312"}))
@pytest.mark.parametrize("habit", ["luma", "argon_eon"])
def test_a_program_for_an_ssd1306_on_another_chip(panel, habit):
    seen = replay([*HABITS[habit]([ram_of(CARD)]), REST], panel=panel)
    assert_same(seen.frames[-1], CARD)


@pytest.mark.parametrize("pins, column", [("da02", 0), ("da02 da12", 4)])
def test_its_com_pins_tell_an_ssd1305(pins, column):
    picture = pictures.noise((128, 32))
    seen = replay([commands(write, f"a81f 8d14 a1 c8 {pins}"),
                   *by_pages(picture, column), REST], picture.size,
                  panel="ssd1305")
    assert_same(seen.frames[-1], picture)


@pytest.mark.parametrize("habit", ["luma", "luma_sh1106"])
def test_the_mounting_is_undone_for_either_chip(habit):
    seen = replay([*HABITS[habit]([ram_of(CARD)]), REST], panel="sh1106",
                  layout="2 0 64 0 0 0 0 0 0")
    assert_same(seen.frames[-1], CARD.rotate(180))


def test_a_fade_ends_dark():
    seen = replay([*showing(CARD), commands(write, "2320"), REST, REST])
    assert names(seen.frames, [CARD, pictures.blank()]) == [0, 1]


def test_an_sh1106_can_be_read_modified_and_written():
    seen = replay([commands(write, i2c.place(0, 2)), write(b"\x40\x01\x02"),
                   commands(write, i2c.place(0, 3) + "e0"), write(b"\x40"),
                   "read 2", write(b"\x40\x82"), commands(write, "ee"),
                   "read 1", REST], chip="sh1106")
    assert [data[-1] for data in seen.read] == [0x02, 0x08]
    assert ram_of(seen.frames[-1])[:3] == b"\x01\x82\0"


def wild_bytes(dice):
    """Mostly commands, with arguments at their edges."""
    opcodes = bytes.fromhex("20 21 22 23 26 27 29 2a 2c 2d 2f a0 a3 a8 af d3 "
                            "d5 d6 d9 da e0 ee 1f 0f 00 01 7f 80 ff a1 bf dc")
    control = dice.choice([0, 0, 0x40, 0x80, 0xc0, dice.randrange(256)])
    return bytes([control]) + bytes(
        dice.choice(opcodes) if dice.random() < 0.6 else dice.randrange(256)
        for _ in range(dice.choice([0, 1, 3, 7, 16, 130])))


@pytest.mark.parametrize("panel, size, chip", [
    *((chip, (128, 64), "auto") for chip in CHIPS),
    ("ssd1306", (96, 16), "sh1106"), ("sh1106", (40, 72), "ssd1305"),
    ("sh1107", (128, 128), "auto"), ("sh1107", (80, 128), "ssd1309"),
    ("ssd1305", (132, 64), "sh1107")])
def test_fuzzed_bytes(panel, size, chip):
    dice, calls = random.Random(f"{panel} {size} {chip}"), []
    for _ in range(800 * ROUNDS):
        data = wild_bytes(dice)
        calls += [*dice.choices(
            [write(data), f"command {data.hex()}", f"data {data.hex()}",
             "read 3", "reset 1\nreset 0", "next"], [60, 20, 10, 5, 1, 1]),
            sleep(dice.choice([0, 50, 2000]))]
    assert len(replay(calls, size, chip, panel).frames) > 25
