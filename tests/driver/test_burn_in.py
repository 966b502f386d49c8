# SPDX-License-Identifier: GPL-2.0-only
"""Against burn-in: dimming or switching off when idle, and the slow shift."""
import pytest

from harness import host, pictures, system

PICTURE, OTHER = pictures.pattern(), pictures.noise()


@pytest.fixture
def panel(board):
    panel = board.add()
    panel.card.show(PICTURE)
    return panel


def wait_idle(panel):
    host.wait_for(lambda: panel.get("state") == "idle", "the panel to idle")


@pytest.mark.no_repair
def test_both_are_off_by_default(panel):
    assert (panel.get("idle_ms"), panel.get("shift_ms")) == ("0", "0")
    panel.clear()
    system.let_pass(panel.guest, 1)
    assert panel.traffic() == []
    pictures.assert_same(panel.glass(), PICTURE)


@pytest.mark.no_repair
@pytest.mark.parametrize("action, sleep, wake", [("dim", "81 01", "81 7f"),
                                                 ("off", "ae", "af")])
def test_idle_and_waking(panel, action, sleep, wake):
    def expect_idle(picture):
        wait_idle(panel)
        if action == "dim":
            assert panel.registers().contrast == 1
        pictures.assert_same(
            panel.glass(), picture if action == "dim" else pictures.blank())

    panel.set("idle_action", action)
    panel.set("idle_ms", 1000)
    expect_idle(PICTURE)
    assert panel.brightness == 127

    panel.clear()
    panel.card.flip(panel.card.framebuffer(PICTURE))
    assert panel.traffic() == []

    changed_at = panel.guest.clock()
    panel.card.flip(panel.card.framebuffer(OTHER))
    host.wait_for(lambda: wake in panel.sequence(), "waking")
    host.wait_for(lambda: sleep in panel.sequence()[
        panel.sequence().index(wake):], "the next sleep")
    expect_idle(OTHER)
    assert panel.traffic()[-1].ns / 1e9 >= changed_at + 1

    panel.set("idle_ms", 0)
    panel.expect(OTHER)
    assert panel.registers().contrast == 127


def test_repair_and_shift_do_not_keep_a_panel_awake(panel):
    system.set_heal_ms(panel.guest, 1000)
    panel.set("shift_ms", 100)
    panel.set("idle_action", "off")
    panel.set("idle_ms", 500)
    wait_idle(panel)
    panel.clear()
    system.let_pass(panel.guest, 1)
    assert panel.traffic() == []
    pictures.assert_same(panel.glass(), pictures.blank())


@pytest.mark.no_repair
@pytest.mark.parametrize("reach", [
    1, pytest.param(2, marks=pytest.mark.slow)])
def test_the_shift_visits_every_place_a_pixel_at_a_time(panel, reach):
    def moved(x, y):
        picture = pictures.blank()
        picture.paste(PICTURE, (x, y))
        return picture.tobytes()

    span = range(-reach, reach + 1)
    places = {moved(x, y): (x, y) for x in span for y in span}
    path = []

    panel.set("shift_pixels", reach)
    panel.set("shift_ms", 100)
    with panel.held():
        for _ in range(4000):
            host.wait_for(lambda: panel.state().blocked, "the next transfer")
            # Within a move the glass holds parts of two places.
            place = places.get(panel.glass().tobytes())
            if place and place not in path[-1:]:
                path.append(place)
            if set(path) == set(places.values()):
                break
            panel.hold(after=1)
    assert set(path) == set(places.values())
    for (x0, y0), (x1, y1) in zip(path, path[1:]):
        assert abs(x1 - x0) + abs(y1 - y0) == 1

    panel.set("shift_ms", 0)
    panel.expect(PICTURE)


@pytest.mark.no_repair
def test_a_sideways_shift_keeps_each_row_in_its_place(panel):
    def moved(x):
        picture = pictures.blank()
        picture.paste(PICTURE, (x, 0))
        return picture.tobytes()

    places = {moved(x): x for x in (-1, 0, 1)}
    path = []
    panel.set("shift_direction", "sideways")
    panel.set("shift_ms", 100)
    with panel.held():
        for _ in range(200):
            host.wait_for(lambda: panel.state().blocked, "the next transfer")
            place = places.get(panel.glass().tobytes())
            if place is not None and place not in path[-1:]:
                path.append(place)
            if len(path) == 6:
                break
            panel.hold(after=1)
    assert len(path) == 6 and set(path) == {-1, 0, 1}
    assert all(abs(a - b) == 1 for a, b in zip(path, path[1:]))
    assert panel.registers().start_line == 0
