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

INPUTS = host.TOP / "tests/inputs"
STORE = "/run/oledctl-run"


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


def recorded(name):
    """Each line has an address, and the bytes of one write()."""
    lines = (INPUTS / f"run-{name}.i2c").read_text().splitlines()
    return [select(), *(write(bytes.fromhex(line)[1:]) for line in lines
                        if not line.startswith("#"))]


def wanted(name):
    return Image.open(INPUTS / f"run-{name}.want.png").convert("1")


@pytest.mark.slow_unless(chip=["sh1107"])
@pytest.mark.parametrize("chip", ["ssd1305", "sh1107"])
def test_a_program_for_the_panels_own_chip(board, guest, chip):
    panel = board.add(chip)
    play(guest, node_of(panel), recorded(chip))
    assert_same(panel.glass(), wanted(chip))


def test_a_program_for_another_size_gets_a_note(board, guest):
    program = Program(guest, node_of(board.add()))
    program.do(*recorded("other-size") * 2)
    note, = program.end().splitlines()
    assert "written for 128x32, but the panel is 128x64" in note


def test_waveshares_hat_is_as_it_was_bare(board, guest):
    """Its glass is upside down, which the reset values make up for."""
    panel = board.add("sh1106", props={"rotation": 180})
    calls = list(i2c.waveshare([ram_of(CARD)], 32))
    play(guest, node_of(panel), calls)
    assert_same(panel.glass(), CARD.rotate(180))
    play(guest, node_of(panel), calls, "oledctl run --rotate")
    assert_same(panel.glass(), CARD)


@pytest.mark.slow
def test_a_program_for_an_ssd1306_on_a_panel_on_end(board, guest):
    panel = board.add("sh1107-80x128")
    program = Program(guest, node_of(panel))
    program.do(*i2c.luma([ram_of(CARD)]))
    assert "no ssd1306 is 80x128, so the program gets one of 64x128" in (
        program.end())
    assert_same(panel.glass().crop((0, 0, 64, 128)),
                CARD.transpose(Image.Transpose.ROTATE_270))


def test_the_chip_remembers_until_something_else_draws(board, guest):
    panel = board.add()
    node, both = node_of(panel), wanted("forgets")
    for calls in recorded("forgets-1"), recorded("forgets-2"):
        play(guest, node, calls)
    assert_same(panel.glass(), both)
    play(guest, node, [select(), command("ae 8d10")])
    assert_same(panel.glass(), DARK)
    play(guest, node, [select(), command("8d14 af")])
    assert_same(panel.glass(), both)

    panel.fb.write(NOISE)
    play(guest, node, recorded("forgets-2"))
    both.paste(0, (0, 0, 128, 32))
    assert_same(panel.glass(), both)


@pytest.mark.slow
@pytest.mark.parametrize("harm", [
    "truncate -s 100 $1/*", "chmod 777 $1", "rebind",
    "printf '\\377' | dd of=$(ls $1/*) bs=1 conv=notrunc"])
def test_a_stored_chip_that_is_in_doubt_is_not_used(board, guest, harm):
    guest.run(f"rm -rf {STORE}")
    panel = board.add()
    play(guest, node_of(panel), [*showing(NOISE), command("ae")])
    if harm == "rebind":
        panel.unbind()
        panel.bind()
    else:
        guest.run(f"set {STORE}; {harm}")
    play(guest, node_of(panel), showing(CARD))
    guest.run(f"rm -rf {STORE}")
    assert_same(panel.glass(), CARD)


def random_step(dice, chip, lines):
    """Commands and data that the chip's datasheet defines, from any state."""
    rows = 128 if chip == "sh1107" else 64
    first, last = sorted(dice.choices(range(columns_of(chip)), k=2))
    top, bottom = sorted(dice.choices(range(rows // 8), k=2))
    line, pins = dice.randrange(rows), dice.choice([0x02, 0x12, 0x22, 0x32])
    has_windows = chip.startswith("ssd") and chip != "ssd1312"
    text = dice.choice([
        f"dc {line:02x}" if chip == "sh1107" else f"{0x40 + line:x}",
        f"d3 {line:02x}", "a0", "a1", "c0", "c8", "a6", "a7", "a4", "a4", "a5",
        "e3", "af", "af", "ae", "af a4",
        f"a8 {dice.choice([max(line, 15), lines - 1]):02x}",
        f"da {pins if has_windows else pins & 0x1f:02x}"])
    if chip == "sh1107" and dice.random() < 0.3:
        text += "21" + i2c.place(top, first)
        data = dice.randbytes(bottom - top)
    elif not has_windows or dice.random() < 0.4:
        text += page_mode(chip) + i2c.place(top, first)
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


def columns_of(chip):
    return 132 if chip in ("ssd1305", "sh1106", "ch1116") else 128


def page_mode(chip):
    return "20" if chip == "sh1107" else "2002" * chip.startswith("ssd")


def compare_with_a_module(board, guest, name, props, rounds):
    """The set-up leaves the remaps and the COM pins at their reset values."""
    chip, dice, seen = name.partition("-")[0], random.Random(name), set()
    panel = board.add(name, props=props)
    module = board.plug(name, rc_reset_ms=0)
    module.allow_complaints()
    programs = (Program(guest, node_of(panel)),
                Program(guest, node_of(module), ""))
    lines = 128 if chip == "sh1107" else panel.size[1]
    pump = "8d14 ad30" * (chip in ("ssd1306", "ssd1306b", "ssd1312",
                                   "ssd1315"))
    calls = [select(), command(f"a8 {lines - 1:02x} {pump} af")]
    for page in range(16 if chip == "sh1107" else 8):
        calls += [command(i2c.place(page, 0)),
                  write(b"\x40" + dice.randbytes(columns_of(chip)))]
    for _ in range(rounds):
        for program in programs:
            program.do(*calls)
        panel.expect(module.glass())
        seen.add(module.glass().tobytes())
        calls = [call for _ in range(4)
                 for call in random_step(dice, chip, lines)]
    assert len(seen) > rounds / 4


def test_random_streams_show_as_on_a_module(board, guest):
    compare_with_a_module(board, guest, "ssd1306", {"rotation": 90}, 10)


@pytest.mark.slow
@pytest.mark.parametrize("name, props", [
    ("ssd1306", {}), ("ssd1306-128x32", {"rotation": 180}),
    ("ssd1306-96x16", {"flip-horizontal": True}), ("ssd1306-64x48", {}),
    ("ssd1306b-64x32", {"rotation": 270}), ("ssd1315-72x40", {}),
    ("ssd1305", {"rotation": 180}), ("ssd1309", {"flip-vertical": True}),
    ("ssd1312", {}), ("sh1106", {"rotation": 270}), ("ch1115", {}),
    ("sh1106-72x40", {"rotation": 180}), ("ch1116", {}),
    ("sh1107", {"rotation": 90}), ("sh1107-waveshare", {}),
    ("sh1107-128x64", {"rotation": 180}), ("sh1107-80x128", {}),
    ("sh1107-m5stack", {"flip-horizontal": True})], ids=str)
def test_many_random_streams(board, guest, name, props):
    compare_with_a_module(board, guest, name, props, 25)


def frames_sent(panel):
    return int(panel.guest.read_text(f"{panel.debugfs}/counters").split()[1])


def test_a_redraw_in_the_dark_costs_the_difference(boot):
    """Nor does a program that ends with "off" make the panel start anew."""
    board = system.counting_board(boot)
    board.repair = False
    guest, panel = board.guest, board.add()
    prepare(guest)
    dot = CARD.copy()
    dot.putpixel((60, 30), 255 - CARD.getpixel((60, 30)))
    panel.fb.write(CARD)
    panel.expect(CARD)
    panel.clear()
    play(guest, node_of(panel), [select(), *(
        call for picture in (CARD, dot) for call in (
            command("ae"), i2c.sleep(20_000), *showing(picture),
            command("af")))])
    assert_same(panel.glass(), dot)
    assert 0 < panel.counters().clocks < 200

    play(guest, node_of(panel), [select(), command("ae")])
    assert_same(panel.glass(), DARK)
    assert not panel.opcodes()[0xae]

    # The first blink is taken for a redraw, and the other three show.
    play(guest, node_of(panel), [*showing(CARD), command("af")])
    before = frames_sent(panel)
    play(guest, node_of(panel), [*showing(dot), *[
        i2c.sleep(200_000), command("ae"), i2c.sleep(200_000), command("af")
    ] * 4])
    assert frames_sent(panel) - before == 1 + 3 * 2
    assert not panel.opcodes()[0xae]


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
    """Twelve writers are each held up for a second at every frame."""
    def drawn():
        return guest.run("cat /tmp/drawn*").count("1025")

    sensors = bus_with_sensor(board)
    board.add(bus="spi")
    node = f"/dev/i2c-{sensors.number}"
    guest.write("/tmp/frames", script(
        [f"open {node}", *showing(CARD), *showing(NOISE)] * 200))
    guest.write("/tmp/both", "for n in 1 2 3 4 5 6 7 8 9 10 11 12; do "
                "i2c_script </tmp/frames >/tmp/drawn$n & done; exec $1")
    program = Program(guest, node, f"oledctl run --bus {sensors.number} "
                      "--fps 1 sh /tmp/both")
    began = host.wait_for(drawn, "a first frame")
    answers = program.ask(select(SENSOR), *["write 05", "read 1"] * 500)
    assert answers[1:] == [(1, b""), (1, b"\5")] * 500
    assert drawn() - began < len(answers)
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
