# SPDX-License-Identifier: GPL-2.0-only
"""Probes that are deferred or fail, and removal, under kmemleak."""
import os

import pytest

from harness import pictures, system
from harness.guest import KernelReport

PICTURE = pictures.pattern()
FAILSLAB = "/sys/kernel/debug/failslab"
OUR_FIRST_ALLOCATIONS = 38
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


def spare(guest, function):
    """Fail no allocation that is made within a function of the kernel."""
    lines = guest.run(f"grep -m1 -A1 ' {function}$' /proc/kallsyms")
    start, end = (line.split()[0] for line in lines.splitlines())
    guest.write(f"{FAILSLAB}/reject-start", f"0x{start}")
    guest.write(f"{FAILSLAB}/reject-end", f"0x{end}")
    guest.write(f"{FAILSLAB}/stacktrace-depth", 12)


def fail_allocations(board, stride):
    """Probe again and again, each time failing a later allocation."""
    guest = board.guest
    guest.write(f"{FAILSLAB}/ignore-gfp-wait", "N")
    guest.write(f"{FAILSLAB}/verbose", 0)
    # Linux 6.12 itself oopses if this fails.
    spare(guest, "drm_sysfs_minor_alloc")
    # Nor does it undo a framebuffer's registration if fbcon then fails
    # to take it. So let fbcon have another, and it leaves this one alone.
    board.add()
    panel = board.add()
    bind = (f"echo {os.path.basename(panel.device)} "
            f">{panel.device}/subsystem/drivers/{panel.driver}/bind")
    panel.unbind()

    nth, refused = 15, 0
    while True:
        nth += 1 if nth < OUR_FIRST_ALLOCATIONS else stride
        left = guest.run(
            f"exec 3>/proc/self/fail-nth; echo {nth} >&3; {bind};"
            "read left </proc/self/fail-nth; echo 0 >&3; echo $left")
        print(f"allocation {nth}: {'bound' if panel.bound else 'refused'}")
        guest.check()
        if not panel.bound:
            refused += 1
            continue
        # Empty if the failure came after the probe, and hit the shell's read.
        if left.strip() != "0":
            break
        panel.unbind()
    assert refused > 5
    panel.card.show(PICTURE)
    panel.expect(PICTURE)


@pytest.mark.parametrize("stride", [
    97, pytest.param(7, marks=pytest.mark.slow)])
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


@pytest.mark.slow
@pytest.mark.host
def test_a_leak_would_be_found(boot):
    guest = boot(cmdline="kmemleak=on")
    guest.load("misbehave", fault="leak")
    assert "unreferenced object" in system.leaks(guest)
    with pytest.raises(KernelReport, match="kmemleak"):
        guest.check()
