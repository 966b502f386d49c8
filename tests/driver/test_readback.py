# SPDX-License-Identifier: GPL-2.0-only
"""Asking the chip whether it is on, and whether it is an SH1106."""
import errno
import os

import pytest

from harness import host, pictures, system

PICTURE, OTHER = pictures.pattern(), pictures.noise()
ADAPTERS = [{}, {"combined": False}, {"type": "smbus-block"},
            {"type": "smbus-byte"}]
# 0x08 and 0x48 are an SH1106's own status bytes.
NO_ANSWERS = ["nak", 0xff, 0x00, 0x08, 0x48, 0x5a]
FOUND = "driving it as an sh1106"


@pytest.mark.no_repair
@pytest.mark.parametrize("chip, options", [
    *(("ssd1306", {"adapter": adapter}) for adapter in ADAPTERS),
    ("ssd1306", {"status_moves_pointer": True}), ("sh1106", {}),
    ("sh1106", {"status_moves_pointer": True}), ("sh1107", {}),
    ("ssd1315", {})], ids=str)
def test_a_brownout_is_noticed_and_shows_no_noise(board, chip, options):
    panel = board.add(chip, **options)
    frames = [pictures.noise(panel.size, seed) for seed in range(3)]
    panel.card.show(frames[0])
    assert panel.get("status_read") == "yes"
    for frame in frames[1:]:
        # A brown-out within a step of repair would make the chip complain of
        # the rest of that step. The flip waits for the last one to end.
        system.set_heal_ms(board.guest, 0)
        panel.card.flip(panel.card.framebuffer(frame))
        pictures.assert_same(panel.glass(), frame)
        panel.brownout()
        system.set_heal_ms(board.guest, 200)
        panel.expect(frame)
    assert not panel.state().lit_noise
    assert "panel lost" not in board.guest.log()


@pytest.mark.no_repair
@pytest.mark.parametrize("control, value", [("scroll", "left"),
                                            ("fade", "blink")])
def test_a_brownout_during_an_animation(board, control, value):
    panel = board.add(frozen=True)
    panel.card.show(PICTURE)
    panel.set(control, value)
    before = panel.registers()
    panel.run_frames(20)
    panel.brownout()
    system.set_heal_ms(board.guest, 200)
    panel.expect(PICTURE)
    panel.wait_until(scroll_running=before.scroll_running, fade=before.fade)
    assert not panel.state().lit_noise


def test_by_default_the_picture_is_back_within_1500_ms(boot):
    """By a clock that counts instructions, so the host's load has no part."""
    board = system.counting_board(boot)
    for chip, reset in ("ssd1306", False), ("sh1106", True), ("sh1107", True):
        panel = board.add(chip, reset=reset, hz=100000)
        picture = pictures.pattern(panel.size)
        panel.card.show(picture)
        panel.expect(picture)
        board.guest.write("/tmp/wanted", board.guest.read(
            f"{panel.folder}/glass"))
        # The glass lights up to 150 ms after "display on".
        assert board.guest.run(f"""cd {panel.folder}
            for pause in 0.1 0.3 0.45; do
                sleep $pause; echo fault brownout >control; sleep 1.3
                cmp -s glass /tmp/wanted && echo right
            done""").split() == ["right"] * 3
        assert not panel.state().lit_noise
        panel.unbind()
    board.close()


@pytest.mark.no_repair
@pytest.mark.parametrize("options", [
    *({"read_answer": answer} for answer in NO_ANSWERS),
    {"adapter": {"reads": "none"}},
    {"adapter": {"type": "smbus-byte", "reads": "none"}},
    {"props": {"solomon,write-only": True}}], ids=str)
def test_without_an_answer_repair_is_blind_and_quiet(board, options):
    start = board.guest.clock()
    panel = board.add(**options)
    panel.card.show(PICTURE)
    assert panel.get("chip") == "ssd1306"
    assert panel.get("status_read") in ("no", "off")

    panel.allow_complaints("noise")
    blackouts = panel.state().blackouts
    panel.brownout()
    system.set_heal_ms(board.guest, 100)
    panel.expect(PICTURE)
    counters = panel.counters()
    assert panel.state().blackouts == blackouts + 1
    # After the tests of lighting up, it is asked again every 7.5 s.
    again = (board.guest.clock() - start) // 7.5
    assert counters.reads <= (0 if "props" in options else 11 + 2 * again)
    assert counters.failed_reads <= 3 + again
    assert "panel lost" not in board.guest.log()
    assert "errors: 0" in board.guest.read_text(f"{panel.debugfs}/counters")


def test_a_module_that_stops_answering_is_not_disturbed(board):
    panel = board.add()
    panel.card.show(PICTURE)
    blackouts = panel.state().blackouts
    panel.configure(read_answer="nak")
    system.set_heal_ms(board.guest, 100)
    host.wait_for(lambda: panel.get("status_read") == "no", "it to give up")
    assert panel.state().blackouts == blackouts
    assert "panel lost" not in board.guest.log()


def impostor(board, **options):
    """Until it is found out, it gets a few commands that it lacks."""
    panel = board.add("sh1106", described_as="ssd1306", **options)
    panel.allow_complaints("opcode")
    return panel


@pytest.mark.parametrize("options", [
    *({"adapter": adapter} for adapter in ADAPTERS),
    {"status_low": 6}, {"status_low": 3, "props": {"rotation": 180}}], ids=str)
def test_an_sh1106_sold_as_an_ssd1306(board, options):
    panel = impostor(board, **options)
    turn = options.get("props", {}).get("rotation", 0)
    panel.card.show(PICTURE)
    pictures.assert_same(panel.glass(), PICTURE.rotate(turn))
    assert panel.get("chip") == "sh1106"
    assert panel.get("described_chip") == "ssd1306"

    panel.take_complaints()
    panel.card.dpms(False)
    panel.card.dpms(True)
    panel.card.flip(panel.card.framebuffer(OTHER))
    with pytest.raises(OSError) as refusal:
        panel.set("scroll", "left")
    assert refusal.value.errno == errno.EOPNOTSUPP
    pictures.assert_same(panel.glass(), OTHER.rotate(turn))
    assert panel.complaints() == [] and not panel.state().lit_noise
    assert board.guest.log().count(FOUND) == 1


@pytest.mark.parametrize("attribute, value", [
    ("state", "on"), ("chip", "sh1106"), ("status_read", "yes")])
def test_what_is_read_straight_after_probe_is_true(board, attribute, value):
    """Probe does not wait for the panel, which a slow bus keeps dark."""
    panel = impostor(board)
    panel.unbind()
    panel.configure(hz=20000)
    name = os.path.basename(panel.device)
    assert board.guest.run(
        f"echo {name} >/sys/bus/i2c/drivers/{panel.driver}/bind; "
        f"cat {panel.device}/oled/{attribute}").strip() == value


def test_it_is_found_when_it_is_plugged_in_late_or_again(board):
    panel = impostor(board, unplugged=True)
    panel.card.show(PICTURE)
    for contrast in 10, 20:
        panel.unplug()
        panel.brightness = contrast
        failed = panel.counters().failed
        host.wait_for(lambda: panel.counters().failed > failed + 1, "retries")
        panel.plug()
        panel.expect(PICTURE)
    assert board.guest.log().count(FOUND) == 1


@pytest.mark.slow_unless(answer=["nak"])
@pytest.mark.parametrize("answer", ["nak", "chip", 0xff])
def test_it_is_swapped_for_a_real_ssd1306(board, answer):
    panel = impostor(board, reset=False)
    panel.card.show(PICTURE)
    assert panel.get("chip") == "sh1106"
    panel.card.dpms(False)
    board.remove(panel.name)
    board.panels.remove(panel)

    real = board.plug(on=panel.bus, read_answer=answer, rc_reset_ms=0)
    real.allow_complaints("mode", "pointer")
    panel.card.dpms(True)
    real.expect(PICTURE, 20)
    assert real.get("chip") == "ssd1306"


@pytest.mark.parametrize("status_low", [0, 8])
def test_the_low_bits_of_the_status_do_not_decide(board, status_low):
    panel = board.add(status_low=status_low)
    panel.card.show(PICTURE)
    pictures.assert_same(panel.glass(), PICTURE)
    assert panel.get("chip") == "ssd1306" and FOUND not in board.guest.log()


def test_write_only_keeps_the_described_chip(board):
    panel = impostor(board, props={"solomon,write-only": True})
    panel.allow_complaints()
    panel.card.show(PICTURE)
    assert not pictures.same(panel.glass(), PICTURE)
    assert (panel.get("chip"), panel.counters().reads) == ("ssd1306", 0)
