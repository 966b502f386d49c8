# SPDX-License-Identifier: GPL-2.0-only
"""Faults that give no error, and the background repair that undoes them."""
import pytest

from harness import host, pictures, system
from harness.board import OURS

PICTURE = pictures.pattern()
STEPS = 16
ROUND = 2 * STEPS + 1  # transfers: commands and data, and "display on"
BLIND = {"solomon,write-only": True}  # test_readback.py has the other kind
DYNAMIC_DEBUG = "/sys/kernel/debug/dynamic_debug/control"


def test_by_default_a_brownout_heals_in_10_s_for_1_percent(board):
    board.load_driver()
    period = int(board.guest.read_text(
        f"/sys/module/{OURS}/parameters/heal_ms")) / 1000
    panel = board.add(props=BLIND)
    panel.card.show(PICTURE)

    # A round is counted from its first transfer on.
    with panel.held():
        panel.wait_until(blocked=1)
        panel.brownout()
        panel.clear()
        panel.hold(after=ROUND)
        panel.wait_until(lit=1)
        pictures.assert_same(panel.glass(), PICTURE)
        counters = panel.counters()
        assert panel.sequence()[-1] == "af"

    print(f"{counters.clocks} clocks in {period} s")
    assert counters.transfers == ROUND
    assert counters.clocks < 0.01 * 400000 * period
    assert period < 9


@pytest.mark.parametrize("modules", [
    [("sh1106", "spi", {}), ("ssd1306", "spi", {}),
     ("sh1106", "i2c", {"read_answer": "nak"})],
    pytest.param([("sh1107", "spi", {}), ("sh1106", "8080", {}),
                  ("ch1116", "i2c", {"read_answer": 0xff}),
                  ("ssd1315", "spi-3wire", {}),
                  ("ssd1306", "i2c", {"props": BLIND})],
                 marks=pytest.mark.slow)], ids=["usual", "others"])
def test_a_chip_that_cannot_be_read_comes_back_without_noise(boot, modules):
    """By a clock that counts instructions, so the host's load has no part."""
    board = system.counting_board(boot)
    for chip, bus, options in modules:
        panel = board.add(chip, bus=bus, **options)
        panel.card.show(pictures.pattern(panel.size))
        panel.brightness = 9
        before = panel.registers()
        # Each fault comes a while after a round has ended.
        assert board.guest.run(f"""cd {panel.folder}; cp glass /tmp/wanted
            echo clear counters >control
            for n in $(seq 9); do sleep 1; grep -q ^af opcodes && break; done
            sleep 0.2; echo fault brownout >control; sleep 8.5
            cmp -s glass /tmp/wanted && echo right
            echo fault unplug >control; sleep 2; echo plug >control; sleep 8.5
            cmp -s glass /tmp/wanted && echo right
            true""").split() == ["right"] * 2, (chip, bus)
        assert (panel.state().lit_noise, panel.state().blinks) == (0, 0)
        panel.wait_until(contrast=9, precharge=before.precharge,
                         vcomh=before.vcomh)
        panel.unbind()
    board.close()


@pytest.mark.no_repair
@pytest.mark.parametrize("chip, glass, bus", [
    ("ssd1306", "128x32", "spi"), ("ssd1306", "64x48", "i2c"),
    ("ssd1315", "72x40", "spi-3wire"), ("sh1106", None, "spi"),
    ("ssd1305", None, "i2c"), ("ssd1309", None, "spi")])
def test_a_brownout_heals_with_every_setting(board, chip, glass, bus):
    panel = board.add(chip, glass, bus, reset=False, rc_reset_ms=0)
    picture = pictures.pattern(panel.size)
    panel.card.show(picture)
    panel.set("invert", 1)
    panel.brightness = 9
    before = panel.registers()
    panel.allow_complaints("noise", "power")
    panel.brownout()
    system.set_heal_ms(board.guest, 200)
    panel.expect(pictures.inverted(picture))
    panel.wait_until(**{name: getattr(before, name) for name in (
        "contrast", "precharge", "vcomh", "clock", "pump", "iref")})


def test_an_spi_panel_absent_at_boot_lights_when_plugged_in(board):
    panel = board.add(bus="spi", unplugged=True)
    panel.card.show(PICTURE)
    panel.allow_complaints("noise")
    panel.plug()
    system.set_heal_ms(board.guest, 200)
    panel.expect(PICTURE)


@pytest.mark.no_repair
@pytest.mark.parametrize("chip", ["ssd1306", "sh1106"])
def test_repair_comes_in_small_pieces_and_never_shows(board, chip):
    panel = board.add(chip, props=BLIND)
    panel.card.show(PICTURE)
    before = panel.state()
    panel.clear()
    with system.healing(panel, 1):
        for _ in range(ROUND):
            pictures.assert_same(panel.glass(), PICTURE)
            panel.hold(after=1)
            system.set_heal_ms(board.guest, 100)
            panel.wait_until(blocked=1)
    after, counters = panel.state(), panel.counters()
    assert (after.blackouts, after.resets) == (before.blackouts, before.resets)
    assert counters.data_bytes >= 1024 and counters.longest <= 1 + 66


@pytest.mark.no_repair
def test_heal_ms_0_sends_nothing_and_repair_mends_at_once(board):
    panel = board.add(bus="spi")
    panel.card.show(PICTURE)
    panel.brownout()
    panel.clear()
    system.let_pass(board.guest, 1.5)
    assert panel.counters().transfers == 0
    panel.set("repair", 1)
    pictures.assert_same(panel.glass(), PICTURE)


def test_a_blanked_panel_gets_no_traffic_and_no_timer(board):
    guest = board.guest
    if not guest.exists(DYNAMIC_DEBUG):
        pytest.skip("this kernel cannot log the driver's timers")
    panel = board.add()
    panel.fb.write(PICTURE)
    panel.set("shift_ms", 200)
    panel.set("idle_ms", 60000)
    guest.write(DYNAMIC_DEBUG, "file flush.c +p")
    system.set_heal_ms(guest, 1000)
    host.wait_for(lambda: "next run in" in guest.log(), "a timer while lit")

    panel.fb.blank()
    host.wait_for(lambda: panel.get("state") == "blanked", "blanking")
    panel.clear()
    timers = guest.log().count("next run in")
    panel.fb.write(pictures.noise())
    panel.set("invert", 1)
    system.set_heal_ms(guest, 100)
    system.let_pass(guest, 1)
    assert guest.log().count("next run in") == timers
    assert panel.traffic() == []
    guest.write(DYNAMIC_DEBUG, "file flush.c -p")

    panel.set("shift_ms", 0)
    panel.fb.unblank()
    panel.expect(pictures.inverted(pictures.noise()))


@pytest.mark.no_repair
@pytest.mark.parametrize("control, value, rows", [
    ("scroll", "left", 0), ("scroll", "right", 3), ("fade", "out", 0)])
def test_repair_does_not_disturb_an_animation(board, control, value, rows):
    panel = board.add(frozen=True, props=BLIND)
    panel.card.show(PICTURE)
    panel.set("scroll_rows", rows)
    panel.set(control, value)
    panel.run_frames(44)
    glass, state = panel.glass(), panel.state()
    assert state.scroll_steps or state.fade_level < 16

    panel.command("a7")
    with system.healing(panel, ROUND):
        pictures.assert_same(panel.glass(), glass)
        assert panel.state().scroll_steps == state.scroll_steps
        assert panel.state().fade_level == state.fade_level


@pytest.mark.no_repair
@pytest.mark.parametrize("way", ["draw", "repair"])
def test_a_brownout_during_a_scroll_ends_with_the_next_change(board, way):
    panel = board.add(bus="spi", frozen=True)
    picture = pictures.noise() if way == "draw" else PICTURE
    panel.card.show(PICTURE)
    panel.set("scroll", "left")
    panel.brownout()
    with system.healing(panel, 2):
        assert not panel.state().lit
    if way == "draw":
        panel.card.flip(panel.card.framebuffer(picture))
    else:
        panel.set("repair", 1)
    panel.expect(picture)
    panel.wait_until(scroll_running=1)
