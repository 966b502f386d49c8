# SPDX-License-Identifier: GPL-2.0-only
"""Suspend, power-off, and removal under the feet of clients."""
import contextlib
import errno
from concurrent.futures import ThreadPoolExecutor

import pytest

from harness import pictures, system
from harness.board import Board

PICTURE, OTHER = pictures.pattern(), pictures.noise()


@pytest.mark.no_repair
def test_resume_restores_picture_and_settings(board):
    cut = {"cut_in_suspend": True}
    lit = [board.add(reset=False, **cut), board.add(bus="spi", **cut),
           board.add("sh1106", **cut), board.add()]
    blanked, scrolling = board.add(**cut), board.add(frozen=True, **cut)
    for panel in board.panels:
        if panel.wiring == "spi":
            panel.fb.write(PICTURE)
        else:
            panel.card.show(PICTURE)
        panel.set("invert", 1)
        panel.set("refresh_rate", 60)
        panel.brightness = 20
        panel.expect(pictures.inverted(PICTURE))
    blanked.card.dpms(False)
    scrolling.set("scroll", "right")
    before = {}
    for panel in board.panels:
        panel.set("repair", 1)
        before[panel] = panel.registers()
        panel.clear()

    system.suspend(board.guest)

    assert blanked.counters().transfers == 0
    for panel in *lit, scrolling:
        panel.expect(pictures.inverted(PICTURE))
        panel.wait_until(**vars(before[panel]))
        words = panel.sequence()
        asleep = words.index("system suspend")
        assert "ae" in words[:asleep] and words[asleep + 1] == "system resume"
    blanked.card.dpms(True)
    blanked.expect(pictures.inverted(PICTURE))


def test_a_lost_panel_does_not_prevent_suspend(board):
    panel = board.add()
    panel.card.show(PICTURE)
    panel.unplug()
    system.suspend(board.guest)
    panel.plug()
    panel.expect(PICTURE)


@pytest.mark.slow_unless(way=["power_off"])
@pytest.mark.parametrize("way", ["power_off", "reboot"])
def test_going_down(boot, way):
    board = Board(boot())
    board.repair = False  # it would take the fault that is meant for the end

    def add(*args, **options):
        panel = board.add(*args, report_shutdown=True, **options)
        panel.shown = panel.card.show(PICTURE)
        return panel

    endings = {add(): ["ae", "8d 10"], add("sh1106"): ["ae", "ad 8a"]}
    if board.devicetree:
        endings[add(bus="spi", supplies={"vbat": "vbat"})] = [
            "ae", "8d 10", "vbat off"]
        endings[add("ssd1309", bus="spi", supplies={"vcc": "vcc"})] = [
            "ae", "vcc off"]
    stumbles, absent = add(reset=False), add()
    endings[stumbles] = ["ae", "8d 10"]
    kept, kept_late = add(props={"solomon,keep-picture": True}), add(bus="spi")
    kept_late.set("keep_picture", 1)

    # The last frame is still on its way when the system goes down.
    kept_late.configure(hz=20000)
    stumbles.fault("nak", after=3)
    absent.unplug()
    for panel in board.panels:
        panel.clear()
    kept_late.shown.draw(OTHER).dirty()
    if way == "reboot":
        system.set_heal_ms(board.guest, 2000)
    console = getattr(board.guest, way)()

    assert {"power_off": "Power down", "reboot": "Restarting"}[way] in console
    for panel in board.panels:
        report = panel.shutdown_report(console)
        assert not report.late and not report.complaints
        pictures.assert_same(report.glass, {
            kept: PICTURE, kept_late: OTHER}.get(panel, pictures.blank()))
        if ending := endings.get(panel):
            assert [entry.value.hex(" ") if entry.kind == "command"
                    else f"{entry.kind} {entry.value}"
                    for entry in report.traffic[-len(ending):]] == ending


def remove(board, panel, way):
    if way == "unbind":
        panel.unbind()
    else:
        board.remove(panel.description if way == "overlay" else panel.bus)


@pytest.mark.no_repair
@pytest.mark.parametrize("way", ["unbind", "overlay", "adapter"])
@pytest.mark.parametrize("bus", ["i2c", "spi"])
def test_removal_with_clients_and_a_transfer_under_way(board, bus, way):
    panel = board.add(bus=bus)
    fb, card = panel.fb, panel.card
    fb.draw(OTHER)
    panel.expect(OTHER)
    buffers = [card.show(PICTURE), card.framebuffer(OTHER)]
    files = [board.guest.open(path, 0) for path in (
        f"{panel.device}/oled/state", f"{panel.backlight}/brightness",
        f"{panel.debugfs}/counters")]

    with ThreadPoolExecutor() as pool, panel.held():
        card.flip(buffers[1], wait=False)
        panel.wait_until(blocked=1)
        removal = pool.submit(remove, board, panel, way)
        system.let_pass(board.guest, 0.3)
        assert not removal.done()
    removal.result()

    card.event()
    pictures.assert_same(panel.glass(), pictures.blank())
    assert not panel.registers().pump_on
    panel.clear()
    for use in (buffers[0].dirty, lambda: card.flip(buffers[0]),
                lambda: fb.write(PICTURE), fb.unblank):
        with pytest.raises(OSError) as refusal:
            use()
        assert refusal.value.errno == errno.ENODEV
    for file in files:
        with pytest.raises(OSError):
            file.read(100)
    for draw in buffers[0].draw, buffers[1].draw, fb.draw:
        with contextlib.suppress(OSError):
            draw(PICTURE)
    system.let_pass(board.guest, 0.2)
    assert panel.counters().transfers == 0

    # A new device does not have to wait for the old one's clients.
    if way == "unbind":
        panel.bind()
        panel.card.show(OTHER)
    card.close()
    fb.close()
    if way == "unbind":
        panel.expect(OTHER)
