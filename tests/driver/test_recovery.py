# SPDX-License-Identifier: GPL-2.0-only
"""Faults that the bus reports: retries, the log, clients and neighbours."""
import errno

import pytest

from harness import host, pictures, system
from harness.board import Board

PICTURE, OTHER = pictures.pattern(), pictures.noise()
# So many attempts are made before the pause, doubling from 10 ms, is 1 s.
QUICK_ATTEMPTS = 8


def wait_for_state(panel, state):
    host.wait_for(lambda: panel.get("state") == state, f"the state {state}")


def messages(guest):
    log = guest.log()
    return log.count("panel lost"), log.count("panel is back")


def assert_backs_off(panel, meanwhile):
    start = panel.guest.clock()
    panel.clear()
    meanwhile()
    system.let_pass(panel.guest, 1.5)
    host.wait_for(lambda: panel.counters().transfers, "another attempt")
    attempts = panel.counters().transfers
    assert attempts <= QUICK_ATTEMPTS + panel.guest.clock() - start


@pytest.mark.parametrize("reset", [True, False])
def test_a_replug_restores_picture_and_settings(board, reset):
    panel = board.add(reset=reset)
    card = panel.card
    buffers = [card.show(PICTURE), card.framebuffer(OTHER)]
    panel.set("invert", 1)
    panel.brightness = 200

    panel.unplug()
    card.flip(buffers[1])
    wait_for_state(panel, "lost")

    def go_on_as_a_client():
        for number in range(15):
            card.flip(buffers[number % 2])
        panel.brightness = 77

    assert_backs_off(panel, go_on_as_a_client)
    with pytest.raises(OSError) as refusal:
        panel.set("repair", 1)
    assert refusal.value.errno == errno.EIO
    assert messages(board.guest) == (1, 0)

    panel.plug()
    panel.expect(pictures.inverted(PICTURE))
    wait_for_state(panel, "on")
    assert panel.registers().contrast == 77
    assert messages(board.guest) == (1, 1)


def test_a_panel_absent_at_boot_lights_when_plugged_in(board):
    panel = board.add(address=0x3d, unplugged=True, reset=False)
    panel.fb.write(PICTURE)
    wait_for_state(panel, "lost")
    assert "panel lost: no answer at address 0x3d" in board.guest.log()
    panel.plug()
    panel.expect(PICTURE)


@pytest.mark.no_repair
def test_an_error_restarts_a_scroll(board):
    panel = board.add(frozen=True, reset=False)
    panel.card.show(PICTURE)
    panel.set("scroll", "left")
    panel.run_frames(40)
    panel.fault("nak", after=3)
    panel.brightness = 50
    panel.wait_until(scroll_starts=2, scroll_running=1, contrast=50)
    pictures.assert_same(panel.glass(), PICTURE)


def test_a_bus_that_hangs_does_not_hold_clients(board):
    panel = board.add()
    panel.card.show(PICTURE)
    with panel.held():
        framebuffer = panel.card.framebuffer(OTHER)
        panel.card.flip(framebuffer)
        panel.wait_until(blocked=1)
        framebuffer.draw(pictures.inverted(OTHER)).dirty()
        pictures.assert_same(panel.glass(), PICTURE)
    panel.expect(pictures.inverted(OTHER))


@pytest.mark.no_repair
def test_an_error_while_blanking_is_retried(board):
    panel = board.add(reset=False)
    panel.card.show(PICTURE)
    panel.fault("nak", after=4)
    panel.card.dpms(False)
    panel.wait_until(lit=0, pump_on=0, faults_fired=1)


def test_a_mute_panel_is_blanked_by_reset_and_then_left_alone(board):
    panel = board.add()
    panel.card.show(PICTURE)
    panel.configure(never_acks=True)
    panel.card.dpms(False)
    wait_for_state(panel, "blanked")
    pictures.assert_same(panel.glass(), pictures.blank())
    panel.clear()
    system.let_pass(board.guest, 1.5)
    assert panel.counters().transfers == 0

    panel.configure(never_acks=False)
    panel.card.dpms(True)
    panel.expect(PICTURE)


def test_slow_failures_leave_the_bus_to_others(board):
    panel = board.add()
    panel.card.show(PICTURE)
    panel.unplug()
    panel.set("invert", 1)
    host.wait_for(lambda: panel.counters().failed > 2, "some retries")

    hz, clocks = 140, 29  # of the shortest attempt
    panel.configure(hz=hz)
    start = board.guest.clock()
    panel.clear()
    system.let_pass(board.guest, 5)
    attempts = panel.counters().transfers
    assert attempts <= 2 + (board.guest.clock() - start) / (16 * clocks / hz)

    panel.configure(hz=0)
    panel.plug()
    panel.set("repair", 1)
    pictures.assert_same(panel.glass(), pictures.inverted(PICTURE))


@pytest.mark.slow
def test_a_long_absence_is_asked_after_seldom(boot):
    """By a clock that skips idle time."""
    board = system.counting_board(boot)
    panel = board.add(unplugged=True)
    panel.fb.write(PICTURE)
    attempts, lit = board.guest.run(f"""cd {panel.folder}
        sleep 60; echo clear counters >control; sleep 150
        sed -n 's/^failed //p' counters
        failed=$(grep ^failed counters)
        while [ "$failed" = "$(grep ^failed counters)" ]; do sleep 0.1; done
        echo plug >control; sleep 9.5; sed -n 's/^lit //p' state""").split()
    assert 15 <= int(attempts) <= 21 and lit == "1"
    pictures.assert_same(panel.glass(), PICTURE)
    board.close()


@pytest.mark.no_repair
def test_eight_panels_are_independent(board):
    mux, spi = board.i2c(mux=True), board.spi()
    panels = [board.add(on=mux, channel=number // 2, address=0x3c + number % 2)
              for number in range(6)]
    panels += [board.add(bus="spi", on=spi), board.add(bus="spi")]
    dead, stuck, *living = panels[0], panels[7], *panels[1:7]
    buffers = {}
    for seed, panel in enumerate(panels):
        panel.own = pictures.noise(seed=seed)
        buffers[panel] = (panel.card.show(PICTURE),
                          panel.card.framebuffer(panel.own))

    def clocks_of_two_flips():
        for panel in living:
            panel.set("repair", 1)
            panel.clear()
            panel.card.flip(buffers[panel][1])
            panel.expect(panel.own)
            panel.card.flip(buffers[panel][0])
            panel.expect(PICTURE)
        return [panel.counters().clocks for panel in living]

    def flip_as_usual():
        assert clocks_of_two_flips() == usual

    usual = clocks_of_two_flips()
    dead.unplug()
    with stuck.held():
        for panel in dead, stuck:
            panel.card.flip(buffers[panel][1], wait=False)
        stuck.wait_until(blocked=1)
        wait_for_state(dead, "lost")
        assert_backs_off(dead, flip_as_usual)
    dead.plug()
    for panel in dead, stuck:
        panel.expect(panel.own)


@pytest.mark.slow
def test_the_kernels_console_on_a_failing_bus(boot):
    guest = boot(cmdline="console=tty0 printk.time=0")
    board = Board(guest)
    board.repair = False
    panel = board.add()
    console = board.console()
    console.set_font("VGA8x8")
    guest.write("/proc/sys/kernel/printk", 7)

    def say(text):
        guest.write("/dev/kmsg", f"<2>{text}\n")

    def screen():
        return guest.read("/dev/vcs1").decode()

    def expect_the_console(text):
        host.wait_for(lambda: text in screen(), f"'{text}' on the console")
        host.wait_for(lambda: pictures.same(
            panel.glass(), console.picture(screen())), "it to reach the glass")

    # SysRq's help is printed within an RCU read-side critical section.
    guest.write("/proc/sysrq-trigger", "h")
    say("hello")
    expect_the_console("hello")

    start = guest.clock()
    panel.unplug()
    assert_backs_off(panel, lambda: say("anybody?"))
    assert messages(guest) == (1, 0)
    panel.plug()
    expect_the_console("panel is back")

    # Here each message of the driver's is the next update to fail.
    for number in range(12):
        panel.fault("nak")
        say(f"line {number}")
        panel.wait_until(fault_armed=0)
        wait_for_state(panel, "on")
    say("the end")
    expect_the_console("the end")
    assert max(messages(guest)) <= 5 * (1 + (guest.clock() - start) // 60)


@pytest.mark.no_repair
@pytest.mark.slow
def test_a_loss_hidden_by_the_rate_limit_is_logged_later(board):
    panel = board.add()
    panel.card.show(PICTURE)
    for number in range(5):
        panel.fault("nak")
        panel.brightness = 10 + number
        host.wait_for(lambda: messages(board.guest)[1] > number, "recovery")
    panel.unplug()
    panel.brightness = 99
    host.wait_for(lambda: messages(board.guest) == (6, 5), "the message", 180)
    panel.plug()
    panel.expect(PICTURE)
