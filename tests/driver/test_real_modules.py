# SPDX-License-Identifier: GPL-2.0-only
"""What owners report of real modules and adapters, each switched on."""
import pytest

from bench.player import Player
from harness import host, pictures, system
from harness.board import upright
from harness.devicetree import Gpios

PICTURE, OTHER = pictures.pattern(), pictures.noise()
STEPS = 16


def flip_through(panel, *frames):
    for frame in frames:
        panel.card.flip(panel.card.framebuffer(frame))
        pictures.assert_same(panel.glass(), frame)


def repair_for(panel, rounds):
    """Returns the rounds that were begun; each step sends one remap."""
    def steps():
        opcodes = panel.opcodes()
        return opcodes[0xa0] + opcodes[0xa1]

    panel.clear()
    system.set_heal_ms(panel.guest, 100)
    host.wait_for(lambda: steps() >= rounds * STEPS, "repair")
    system.set_heal_ms(panel.guest, 0)
    panel.set("threshold", int(panel.get("threshold")) ^ 1)  # waits for it
    return -(-steps() // STEPS)


@pytest.mark.parametrize("chip, options", [
    ("sh1106", {}), ("sh1106", {"bus": "spi"}),
    ("sh1106", {"read_answer": "nak"}), ("sh1107", {"bus": "spi"}),
    ("ch1116", {"read_answer": 0xff})], ids=str)
def test_repair_never_blinks_a_lit_sh1106(board, chip, options):
    panel = board.add(chip, blinks=True, **options)
    panel.card.show(pictures.pattern(panel.size))
    panel.brightness = 1
    repair_for(panel, 2)
    assert not {0xd9, 0xdb} & set(+panel.opcodes())
    assert panel.state().blinks == 0


@pytest.mark.slow_unless(glass=["128x64"])
@pytest.mark.no_repair
@pytest.mark.parametrize("chip, glass", [
    ("ssd1306", "128x64"), ("ssd1306", "128x32"), ("sh1106", "128x64")])
def test_the_scan_is_set_up_once_a_period(board, chip, glass):
    panel = board.add(chip, glass)
    panel.card.show(pictures.pattern(panel.size))
    rounds = repair_for(panel, 2)
    for opcode in 0xd5, 0xa8, 0xd3, 0xda:
        assert 2 <= panel.opcodes()[opcode] <= rounds, hex(opcode)
    assert panel.opcodes()[0x8d] <= rounds


@pytest.mark.no_repair
@pytest.mark.parametrize("bus", ["i2c", "spi"])
def test_a_module_that_is_slow_to_leave_reset(board, bus):
    panel = board.add(bus=bus, reset_recovery_ms=95)
    panel.card.show(PICTURE)
    for _ in range(2):
        panel.expect(PICTURE)
        state = panel.state()
        assert state.reset_low_ns >= 10**7 and state.ignored_bytes == 0
        assert state.reset_to_byte_ns >= 10**7
        panel.fault("nak")
        panel.set("invert", 1)
        panel.set("invert", 0)
        panel.wait_until(resets=state.resets + 1)


@pytest.mark.parametrize("described_as", ["ssd1306", "ssd1315"])
def test_an_ssd1309_taken_for_another_chip(board, described_as):
    panel = board.add("ssd1309", described_as=described_as)
    panel.allow_complaints("opcode", "mode", "argument", "pointer")
    panel.card.show(PICTURE)
    frames = (pictures.noise(seed=seed) for seed in range(10))
    flip_through(panel, next(frames), next(frames))
    for control in "zoom", "repair":
        panel.set(control, 1)
        panel.set("zoom", 0)
        flip_through(panel, next(frames))
    repair_for(panel, 1)
    flip_through(panel, next(frames))


def scrolled(size, count=6):
    tall = pictures.noise((size[0], 200))
    return [tall.crop((0, 5 * n, size[0], 5 * n + size[1]))
            for n in range(count)]


@pytest.mark.parametrize("hidden_ram", ["absent", "aliased"])
def test_a_short_module_without_hidden_ram(board, hidden_ram):
    panel = board.add(glass="128x32", hidden_ram=hidden_ram)
    frames = scrolled(panel.size)
    panel.card.show(frames[0])
    flip_through(panel, *frames)
    repair_for(panel, 1)
    pictures.assert_same(panel.glass(), frames[-1])
    assert panel.get("start_line_scroll") == "0"

    # Trying it does no lasting harm.
    panel.allow_complaints()
    panel.set("start_line_scroll", 1)
    panel.card.flip(panel.card.framebuffer(scrolled(panel.size, 7)[-1]))
    assert panel.registers().start_line == 5
    panel.set("start_line_scroll", 0)
    pictures.assert_same(panel.glass(), scrolled(panel.size, 7)[-1])


def test_a_short_module_may_opt_in_to_the_start_line(board):
    panel = board.add(glass="128x32",
                      props={"solomon,start-line-scroll": True})
    frames = scrolled(panel.size)
    panel.card.show(frames[0])
    flip_through(panel, *frames)
    assert panel.registers().start_line == 25


def test_glass_that_is_black_at_the_lowest_vcomh(board):
    panel = board.add(black_at_db00=True)
    panel.card.show(PICTURE)
    panel.set("idle_ms", 100)
    panel.wait_until(contrast=1)
    pictures.assert_same(panel.glass(), PICTURE)
    panel.brightness = 1
    pictures.assert_same(panel.glass(), PICTURE)
    panel.set("deep_dim", 1)
    pictures.assert_same(panel.glass(), pictures.blank())


def test_deep_dim_as_a_property(board):
    panel = board.add(props={"solomon,deep-dim": True})
    panel.card.show(PICTURE)
    panel.brightness = 1
    assert panel.registers().vcomh == 0


@pytest.mark.parametrize("microamp", [30, None])
def test_72x40_sold_as_an_ssd1306(board, microamp):
    panel = board.add("ssd1306", "72x40", props=upright("ssd1306", "72x40") | {
        "solomon,internal-iref-microamp": microamp})
    panel.card.show(pictures.pattern(panel.size))
    pictures.assert_same(panel.glass(), pictures.pattern(panel.size))


@pytest.mark.parametrize("adapter", [{"split_at": 256},
                                     {"timeout_above": 512}], ids=str)
def test_adapters_that_mishandle_long_writes(board, adapter):
    panel = board.add(adapter=adapter)
    panel.card.show(PICTURE)
    flip_through(panel, OTHER, pictures.noise(seed=1))
    counters = panel.counters()
    assert (counters.longest, counters.failed) == (255, 0)
    # At 100 kHz, no sensor waits for longer than 23 ms.
    assert counters.longest_hold <= 2310


@pytest.mark.no_repair
def test_max_transfer_lifts_the_cap(board):
    panel = board.add()
    panel.card.show(PICTURE)
    assert panel.get("max_transfer") == "255"
    panel.set("max_transfer", 0)
    flip_through(panel, OTHER)
    assert panel.counters().longest == 1025


@pytest.mark.slow
def test_repair_keeps_to_its_share_of_a_slow_bus(boot):
    """This guest's clock skips idle time, so minutes pass in moments."""
    board = system.counting_board(boot)

    def share(panel, hz, seconds):
        panel.card.show(PICTURE)
        panel.expect(PICTURE)
        first, last = (list(map(float, line.split())) for line in (
            board.guest.run(f"""cd {panel.folder}; for pause in {seconds} 0; do
                echo $(sed -n 's/^clocks //p' counters) $(cat /proc/uptime)
                sleep $pause; done""").splitlines()))
        panel.unbind()
        return (last[0] - first[0]) / hz / (last[1] - first[1])

    for hz, kind in [(10000, "plain"), (10000, "smbus-byte"),
                     (100000, "plain"), (100000, "smbus-byte")]:
        panel = board.add(adapter={"type": kind}, hz=hz)
        assert 0.012 < share(panel, hz, 240) < 0.02, (hz, kind)

    system.set_heal_ms(board.guest, 8000)
    assert 0.14 < share(board.add(hz=10000), 10000, 64) < 0.18
    board.close()


@pytest.mark.parametrize("bus", ["spi", "8080", "6800"])
def test_fbtft_nodes_with_every_flag_the_wrong_way_round(board, bus):
    wire = board._wire

    def with_flags_reversed(*args):
        pins, props = wire(*args)
        return pins, {name: Gpios(*gpios.lines,
                                  active_low=not gpios.active_low)
                      for name, gpios in props.items()}

    board._wire = with_flags_reversed
    panel = board.add(bus=bus, props={"buswidth": 8})
    panel.card.show(PICTURE)
    pictures.assert_same(panel.glass(), PICTURE)


# The commands of Adafruit's, luma's and u8g2's set-ups for these chips.
EVERY_LIBRARY = {0x2e, 0x40, 0x81, 0xa1, 0xa4, 0xa6, 0xa8, 0xae, 0xaf, 0xc8,
                 0xd3, 0xd5, 0xd9, 0xda, 0xdb}
PLAIN = {"ssd1306": EVERY_LIBRARY | {0x20, 0x21, 0x22, 0x8d},
         "sh1106": EVERY_LIBRARY | {0xad, 0x32, 0x00, 0x02, 0x10,
                                    *range(0xb0, 0xb8)}}


@pytest.mark.parametrize("chip", PLAIN)
def test_plain_mode(board, chip):
    board.load_driver(heal_ms=100)
    panel = board.add(chip, props={"solomon,plain-mode": True,
                                   "solomon,deep-dim": True})
    frames = scrolled((128, 64), 3)
    frames.append(frames[-1].copy())
    frames[-1].putpixel((5, 5), 255 - frames[-1].getpixel((5, 5)))
    panel.card.show(PICTURE)
    panel.brightness = 1
    for frame in frames:
        before = panel.counters().data_bytes
        flip_through(panel, frame)
        assert panel.counters().data_bytes == before + 1024

    assert set(+panel.opcodes()) <= PLAIN[chip]
    assert panel.counters().reads == 0 and panel.get("status_read") == "off"
    assert panel.registers().precharge == 0x22 and panel.registers().vcomh
    panel.clear()
    flip_through(panel, frames[-1])
    system.let_pass(board.guest, 0.3)
    assert panel.counters().transfers == 0


@pytest.mark.no_repair
def test_plain_mode_as_a_control(board):
    panel = board.add()
    player, frames = Player(panel, "flip"), scrolled((128, 64), 3)
    player.check(frames)
    assert panel.registers().start_line == 10
    panel.set("plain_mode", 1)
    assert panel.registers().start_line == 0
    pictures.assert_same(panel.glass(), frames[-1])
    assert min(frame.clocks for frame in player.check(frames)) > 9216
    panel.set("plain_mode", 0)
    assert max(frame.clocks for frame in player.check(frames)) < 3000
