# SPDX-License-Identifier: GPL-2.0-only
"""A panel as firmware leaves it: lit, or with an old node for its reset."""
import pytest

from harness import pictures, system
from harness.devicetree import Gpios

PICTURE = pictures.pattern()
LOGO = pictures.blank(lit=True)
# What a boot loader sends, with every pixel lit in place of a logo.
SET_UP = {"ssd1306": "8d 14 a5 af", "sh1106": "a5 af"}


def lit_by_the_boot_loader(board, chip, bus, **module):
    plug = board.plug

    def plug_and_light(*args, **options):
        panel = plug(*args, **options)
        panel.command(SET_UP[chip])
        panel.clear()
        return panel

    board.plug = plug_and_light
    panel = board.add(chip, bus=bus, props={"solomon,boot-on": True},
                      **module)
    # This boot loader has left the RAM as it was.
    panel.allow_complaints("noise")
    return panel


@pytest.mark.parametrize("chip, bus, way", [
    ("ssd1306", "i2c", "fbdev"), ("ssd1306", "spi", "drm"),
    ("sh1106", "i2c", "drm"), ("sh1106", "spi", "fbdev")])
def test_it_stays_until_a_client_draws(board, chip, bus, way):
    panel = lit_by_the_boot_loader(board, chip, bus)
    panel.brightness = 99
    system.let_pass(board.guest, 0.7)
    assert panel.get("state") == "boot" and panel.traffic() == []
    pictures.assert_same(panel.glass(), LOGO)

    if way == "drm":
        panel.card.show(PICTURE)
    else:
        panel.fb.write(PICTURE)
    panel.expect(PICTURE)
    assert panel.get("state") == "on" and panel.registers().contrast == 99
    state = panel.state()
    assert (state.blackouts, state.blinks, state.resets) == (0, 0, 0)


@pytest.mark.parametrize("bus", ["spi", "i2c"])
def test_a_panel_that_it_did_not_light_is_lit_for_a_client(board, bus):
    """First from power-up, and then as the driver leaves it for a reboot."""
    panel = board.add("sh1106", bus=bus, props={"solomon,boot-on": True})
    for picture in PICTURE, pictures.noise():
        assert not panel.state().lit
        panel.card.show(picture)
        pictures.assert_same(panel.glass(), picture)
        panel.unbind()
        panel.bind()
    assert not panel.state().lit_noise


def test_a_module_that_answers_ff_is_tested_once(board):
    panel = lit_by_the_boot_loader(board, "ssd1306", "i2c", read_answer=0xff)
    panel.card.show(PICTURE)
    assert panel.get("status_read") == "no"
    panel.clear()
    system.set_heal_ms(board.guest, 2000)
    system.let_pass(board.guest, 8.2)
    assert panel.counters().reads == 0
    pictures.assert_same(panel.glass(), PICTURE)


def test_blanking_ends_it(board):
    panel = lit_by_the_boot_loader(board, "ssd1306", "i2c")
    panel.fb.blank()
    panel.wait_until(lit=0, pump_on=0)


def test_its_supply_is_claimed_and_no_more(board):
    panel = board.add(props={"solomon,boot-on": True},
                      supplies={"vbat": "vbat"})
    system.let_pass(board.guest, 0.5)
    assert panel.sequence() == ["vbat on"]


def with_reset_flag(board, active_low):
    wire = board._wire

    def flagged(*args):
        pins, props = wire(*args)
        return pins, props | {
            "reset-gpios": Gpios(pins["reset"], active_low=active_low)}

    board._wire = flagged


@pytest.mark.parametrize("bus", ["i2c", "spi"])
def test_reset_with_the_flag_for_active_high(board, bus):
    with_reset_flag(board, active_low=False)
    panel = board.add(bus=bus)
    panel.card.show(PICTURE)
    pictures.assert_same(panel.glass(), PICTURE)
    assert "solomon,reset-inverted" in board.guest.log()


@pytest.mark.parametrize("active_low", [False, True])
def test_reset_through_an_inverter(board, active_low):
    with_reset_flag(board, active_low)
    panel = board.add(reset_inverted=True,
                      props={"solomon,reset-inverted": True})
    panel.card.show(PICTURE)
    pictures.assert_same(panel.glass(), PICTURE)
    assert panel.state().resets


@pytest.mark.parametrize("inverter", [False, True])
@pytest.mark.parametrize("unplugged", [False, True])
def test_on_i2c_the_chip_shows_what_the_flag_for_active_high_means(
        board, inverter, unplugged):
    """Released overlays told of an inverter by that flag alone."""
    with_reset_flag(board, active_low=False)
    panel = board.add(reset_inverted=inverter, unplugged=unplugged)
    panel.allow_complaints()
    panel.card.show(PICTURE)
    if unplugged:
        system.let_pass(board.guest, 1)
        panel.plug()
    panel.expect(PICTURE)
