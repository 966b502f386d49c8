# SPDX-License-Identifier: GPL-2.0-only
"""Programs under oledctl run, judged on the emulated glass."""
import random

import pytest
from PIL import Image, ImageChops

from harness import host, pictures, system
from harness.oledctl import i2c_programs as i2c
from harness.oledctl.i2c_programs import HABITS, ram_of, select, write
from harness.oledctl.on_host import render
from harness.oledctl.stand_in import Program, node_of, play, prepare, script
from harness.pictures import assert_same, same
from run_support import installed  # noqa: F401
from run_support import (CARD, DARK, NOISE, SENSOR, bus_with_sensor, command,
                         showing)


def test_each_habit_beside_a_sensor(board, guest):
    """One after another on one stand-in, which must tell them apart."""
    panel = board.add(on=bus_with_sensor(board))
    program = Program(guest, node_of(panel))
    for number, name in enumerate(sorted(HABITS)):
        first = pictures.noise(seed=number)
        last = first.copy()
        last.paste(CARD.crop((0, 0, 12, 16)), (20, 8))
        program.do(select(), command(i2c.WHOLE + "2002"),
                   *HABITS[name]([ram_of(first), ram_of(last)]))
        if name != "luci":  # how far that has scrolled is a matter of time
            panel.expect(last)
        assert program.ask(select(SENSOR), f"write {number:02x}",
                           "read 1")[-1] == (1, bytes([number])), name
    assert program.end() == ""


@pytest.mark.parametrize("chip, options, node", [
    ("sh1106", {}, None), ("ssd1306", {"bus": "spi"}, "/dev/i2c-1"),
    ("sh1107-128x64", {"address": 0x3d}, None)])
def test_on_whatever_panel_is_there(board, guest, chip, options, node):
    panel = board.add(chip, **options)
    play(guest, node or node_of(panel), i2c.luma([ram_of(CARD)]),
         "oledctl run --address 0x3c")
    assert_same(panel.glass(), CARD)


@pytest.mark.slow
def test_on_a_panel_that_is_upside_down_or_on_end(board, guest):
    panel = board.add(props={"rotation": 180})
    play(guest, node_of(panel), showing(CARD))
    assert_same(panel.glass(), CARD.rotate(180))
    board.discard(panel)

    panel = board.add("sh1107-m5stack")
    program = Program(guest, node_of(panel))
    program.do(*showing(CARD))
    assert "one of 128x64, turned clockwise" in program.end()
    assert_same(panel.glass(), CARD.transpose(Image.Transpose.ROTATE_270))


def random_step(dice, height):
    """Commands and data that the datasheet defines, from any state."""
    first, last = sorted(dice.choices(range(128), k=2))
    top, bottom = sorted(dice.choices(range(8), k=2))
    text = dice.choice([
        f"{dice.randrange(0x40, 0x80):x}", f"d3 {dice.randrange(64):02x}",
        "a0", "a1", "c0", "c8", "a6", "a7", "a4", "a4", "a5", "e3", "af", "ae",
        f"a8 {dice.choice([dice.randrange(15, 64), height - 1]):02x}",
        f"da {dice.choice([0x02, 0x12, 0x22, 0x32]):02x}", "af a4"])
    if dice.random() < 0.4:
        text += "2002" + i2c.place(top, first)
        data = dice.randbytes(last - first)
    else:
        text += (f"20 0{dice.randrange(2)} 21 {first:02x} {last:02x} "
                 f"22 0{top} 0{bottom}")
        data = dice.randbytes(dice.choice([1, 20, 300]))
    if dice.random() < 0.5:
        return [write(b"".join(bytes([0x80, byte]) for byte
                               in bytes.fromhex(text)) + b"\x40" + data)]
    send = dice.choice([write, i2c.rdwr, i2c.block])
    return [*i2c.pieces(send, bytes.fromhex(text), dice.randrange(1, 9), 0),
            *i2c.pieces(send, data, 32)]


def compare_with_a_module(board, guest, glass, seed, rounds):
    panel = board.add(glass=glass)
    module = board.plug(glass=glass, rc_reset_ms=0)
    module.allow_complaints()
    programs = (Program(guest, node_of(panel)),
                Program(guest, node_of(module), ""))
    dice, height, seen = random.Random(seed), panel.size[1], set()
    calls = [*showing(NOISE), command(
        f"8d14 ad30 a1 c8 a8 {height - 1:02x} af "
        f"da {'02' if glass in ('128x32', '96x16') else '12'}"),
        *showing(NOISE)]
    for _ in range(rounds):
        calls += [call for _ in range(4) for call in random_step(dice, height)]
        for program in programs:
            program.do(*calls)
        panel.expect(module.glass())
        seen.add(module.glass().tobytes())
        calls = []
    assert len(seen) > rounds / 4


def test_random_streams_show_as_on_a_module(board, guest):
    compare_with_a_module(board, guest, "128x64", 1, 12)


@pytest.mark.slow
@pytest.mark.parametrize("glass", ["128x64", "128x32", "96x16", "64x48",
                                   "64x32", "72x40"])
def test_many_random_streams(board, guest, glass):
    compare_with_a_module(board, guest, glass, glass, 80)


def test_scroll_contrast_and_off(board, guest):
    panel = board.add()
    panel.brightness = 90
    program = Program(guest, node_of(panel))
    program.do(*showing(CARD), command("26 00 00 06 07 00 ff 2f"))
    scrolled = [ImageChops.offset(CARD, steps, 0) for steps in range(1, 64)]
    host.wait_for(lambda: any(map(lambda each, glass=panel.glass():
                                  same(glass, each), scrolled)), "a scroll")
    assert panel.brightness == 90

    program.do(command("2e 81 00"), *showing(CARD))
    panel.wait_until(contrast=1, lit=1)
    program.do(command("81 e0"))
    panel.wait_until(contrast=0xe0)
    program.do(command("ae"))
    panel.wait_until(lit=0)
    assert program.ask("read 1") == [(1, b"\x43")]
    program.do(command("af"))
    panel.expect(CARD)

    program.do(command("ae"))
    program.end()
    assert (panel.brightness, panel.get("state")) == (90, "on")
    assert_same(panel.glass(), DARK)


def test_a_program_that_draws_nothing_leaves_the_picture(board, guest):
    panel = board.add()
    panel.fb.write(CARD)
    panel.expect(CARD)
    play(guest, node_of(panel), [select(), "read 1", command("8120")])
    assert_same(panel.glass(), CARD)


def test_the_panel_is_pulled_out_and_the_driver_unbound(board, guest):
    board.load_driver(heal_ms=None)
    panel = board.add()
    program = Program(guest, node_of(panel))
    program.do(*showing(CARD))
    panel.expect(CARD)

    panel.unplug()
    program.do(*showing(DARK), *showing(CARD), *showing(NOISE))
    host.wait_for(lambda: panel.get("state") == "lost")
    panel.plug()
    panel.expect(NOISE)

    panel.unbind()
    program.do(*showing(DARK), *showing(CARD))
    panel.bind()
    panel.expect(CARD)
    assert "the picture will show when it is back" in program.end()


def test_without_the_driver_the_chip_gets_the_bytes(board, guest):
    module = board.plug(on=bus_with_sensor(board), rc_reset_ms=0)
    module.allow_complaints()
    program = Program(guest, node_of(module),
                      f"oledctl run --bus {module.bus.number}")
    program.do(*i2c.luma([ram_of(CARD)]))
    assert_same(module.glass(), CARD)

    module.unplug()
    program.do(*showing(NOISE), select(SENSOR), "read 1")
    module.plug()
    board.new_device(module, "ssd1306")
    module.expect(NOISE)
    assert "no panel found, so the program runs without" in program.end()


def test_a_message_shows_over_it_and_its_newest_picture_returns(board, guest):
    panel = board.add()
    program = Program(guest, node_of(panel))
    program.do(*showing(CARD))
    panel.expect(CARD)
    program.do(command("ae"))
    panel.wait_until(lit=0)
    with guest.spawn("exec oledctl notify --seconds 600 Hi") as message:
        panel.expect(render("notify", "Hi"))
        program.do(command("af"), *showing(DARK), *showing(NOISE))
        assert_same(panel.glass(), render("notify", "Hi"))
        message.kill()
        message.wait()
    panel.expect(NOISE)


@pytest.mark.slow
def test_it_ends_beneath_a_message_that_woke_its_panel(board, guest):
    panel = board.add()
    program = Program(guest, node_of(panel))
    program.do(*showing(CARD), command("ae"))
    panel.wait_until(lit=0)
    with guest.spawn("exec oledctl notify --seconds 3 Hi") as message:
        panel.expect(render("notify", "Hi"))
        program.end()
        assert message.wait() == 0
    assert panel.get("state") == "on"


@pytest.mark.slow
def test_a_sensor_does_not_wait_for_the_panel(board, guest):
    """The panel is on another bus, which is held while a writer waits."""
    sensors = bus_with_sensor(board)
    panel = board.add(bus="spi")
    node = f"/dev/i2c-{sensors.number}"
    guest.write("/tmp/frames", script(
        [f"open {node}", *showing(CARD), *showing(NOISE)] * 200))
    guest.write("/tmp/both", "for n in 1 2 3 4 5 6 7 8 9 10 11 12; do "
                "i2c_script </tmp/frames >/tmp/drawn$n & done; exec $1")
    with panel.held():
        program = Program(guest, node, f"oledctl run --bus {sensors.number} "
                          "sh /tmp/both")
        panel.wait_until(blocked=1)
        began = guest.run("cat /tmp/drawn*").count("1025")
        answers = program.ask(select(SENSOR), *["write 05", "read 1"] * 100)
        assert answers[1:] == [(1, b""), (1, b"\5")] * 100
        # The driver gives up waiting for a frame after 3 s.
        assert guest.run("cat /tmp/drawn*").count("1025") - began < 100
        program.process.close()
        guest.run("killall -q i2c_script; true")


def test_pacing(boot):
    board = system.counting_board(boot)
    guest, panel = board.guest, board.add()
    prepare(guest)

    def rate(options, film, hz):
        """Frames a second drawn, and the share of them that was sent."""
        panel.configure(hz=hz)
        guest.write("/tmp/frames", script([f"open {node_of(panel)}", *(
            call for frame in film * 15 for call in showing(frame))]))
        count = f"head -n 1 {panel.debugfs}/counters; cat /proc/uptime"
        words = guest.run(
            f"oledctl run {options} sh -c '{count}; i2c_script </tmp/frames "
            f">/dev/null; {count}'").split()
        return (28 / (float(words[6]) - float(words[2])),
                (int(words[5]) - int(words[1])) / 28)

    dot = CARD.copy()
    dot.putpixel((60, 30), 255 - CARD.getpixel((60, 30)))
    # Starting a program takes the test kernel a tenth of a second.
    for options, film, hz, least, most in (
            ("", [CARD, dot], 100_000, 50, 110),
            ("", [NOISE, pictures.inverted(NOISE)], 100_000, 8, 11),
            ("--fps 20", [CARD, dot], 400_000, 15, 20.5)):
        drawn, sent = rate(options, film, hz)
        assert least < drawn < most and sent >= 1
