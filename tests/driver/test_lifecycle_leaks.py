# SPDX-License-Identifier: GPL-2.0-only
"""Probes that are deferred or fail, and removal, under kmemleak."""
import itertools
import os

import pytest

from harness import pictures, system
from harness.guest import KernelReport

PICTURE = pictures.pattern()
FAILSLAB = "/sys/kernel/debug/failslab"
OUR_FIRST_ALLOCATIONS = 38
MIDWAY = 200  # after the DRM device's minors, and before the fbdev emulation
REGULATORS = "/sys/bus/platform/drivers/reg-fixed-voltage"


def defer_for_a_supply(board, bus):
    guest = board.guest
    panel = board.add(bus=bus, supplies={"vbat": "vbat"})
    panel.unbind()
    guest.write(f"{REGULATORS}/unbind", f"{panel.name}-vbat")
    for _ in range(3):
        guest.write(f"{panel.device}/subsystem/drivers_probe",
                    os.path.basename(panel.device))
    assert not panel.bound
    assert "cannot get vbat-supply" in guest.read_text(
        "/sys/kernel/debug/devices_deferred")

    guest.write(f"{REGULATORS}/bind", f"{panel.name}-vbat")
    panel.wait_bound()
    panel.card.show(PICTURE)
    panel.expect(PICTURE)
    return panel


def choose_allocations(guest, how, function):
    """Fail only those within a function ("require"), or none ("reject")."""
    lines = guest.run(f"grep -m1 -A1 ' {function}$' /proc/kallsyms")
    start, end = (line.split()[0] for line in lines.splitlines())
    guest.write(f"{FAILSLAB}/{how}-start", f"0x{start}")
    guest.write(f"{FAILSLAB}/{how}-end", f"0x{end}")
    guest.write(f"{FAILSLAB}/stacktrace-depth", 32)
    guest.write(f"{FAILSLAB}/ignore-gfp-wait", "N")
    guest.write(f"{FAILSLAB}/verbose", 0)


def bind_failing(panel, nth):
    """Fail that allocation. Return whether the probe got as far."""
    left = panel.guest.run(
        f"exec 3>/proc/self/fail-nth; echo {nth} >&3;"
        f"echo {os.path.basename(panel.device)} "
        f">{panel.device}/subsystem/drivers/{panel.driver}/bind;"
        "read left </proc/self/fail-nth; echo 0 >&3; echo $left")
    print(f"allocation {nth}: {'bound' if panel.bound else 'refused'}")
    panel.guest.check()
    # Empty if the failure came after the probe, and hit the shell's read.
    return left.strip() == "0"


def sweep(panel, numbers):
    """Probe again and again, each time failing a later allocation.

    Return how many probes were refused.
    """
    refused = 0
    for nth in numbers:
        if panel.bound:
            panel.unbind()
        failed = bind_failing(panel, nth)
        if not panel.bound:
            refused += 1
        elif not failed:
            break
    return refused


def fail_allocations(board, stride):
    """Linux 6.12 has faults of its own, and can spare one function at a time.

    The numbers of its allocations differ from run to run.
    """
    guest = board.guest
    board.add()  # for fbcon to take
    panel = board.add()
    # It oopses if this fails.
    choose_allocations(guest, "reject", "drm_sysfs_minor_alloc")
    assert sweep(panel, [*range(16, OUR_FIRST_ALLOCATIONS), *range(
        OUR_FIRST_ALLOCATIONS, MIDWAY, stride)]) > 5
    # Here it keeps a lock, the buffer, or the framebuffer's registration.
    choose_allocations(guest, "reject", "drm_fb_helper_initial_config")
    sweep(panel, itertools.count(MIDWAY, stride))
    # This part of that is sound, and calls the driver.
    choose_allocations(guest, "reject", "drm_sysfs_minor_alloc")
    choose_allocations(guest, "require", "drm_client_framebuffer_create")
    sweep(panel, itertools.count(1, min(stride, 4)))
    panel.card.show(PICTURE)
    panel.expect(PICTURE)


@pytest.mark.parametrize("stride", [
    97, pytest.param(1, marks=pytest.mark.slow)])
def test_nothing_leaks(boot, kernel, stride):
    # Without device links it is the driver that has to defer.
    with system.leak_checked_board(boot, kernel, "fw_devlink=off") as board:
        for bus in "i2c", "spi":
            panel = defer_for_a_supply(board, bus)
            panel.fb.draw(PICTURE)
            board.remove(panel.description)
            panel.expect(pictures.blank())

            assert not board.add(bus=bus, wait=False,
                                 props={"solomon,height": 200}).bound
        fail_allocations(board, stride)


def test_a_probe_without_its_first_states_is_refused(board, guest):
    if not guest.exists(f"{FAILSLAB}/require-start"):
        pytest.skip("this kernel cannot fail chosen allocations")
    guest.spoilt = True
    choose_allocations(guest, "require", "drm_mode_config_reset")
    panel = board.add()
    panel.unbind()
    # The plane's, the CRTC's and the connector's.
    for nth in 1, 2, 3:
        assert bind_failing(panel, nth) and not panel.bound
    assert not bind_failing(panel, 4)
    panel.card.show(PICTURE)
    panel.expect(PICTURE)


@pytest.mark.slow
@pytest.mark.host
def test_a_leak_would_be_found(boot):
    guest = boot(cmdline="kmemleak=on")
    guest.load("misbehave", fault="leak")
    assert "unreferenced object" in system.leaks(guest)
    with pytest.raises(KernelReport, match="kmemleak"):
        guest.check()
