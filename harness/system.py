# SPDX-License-Identifier: GPL-2.0-only
"""What befalls a whole guest: time, repair, suspend and leaked memory."""
import contextlib
from collections.abc import Callable, Iterator

import pytest

from . import host
from .board import OURS, Board
from .guest import Guest
from .kernel import Kernel
from .panel import Panel

KMEMLEAK = "/sys/kernel/debug/kmemleak"
YOUNGEST_LEAK = 5  # seconds; kmemleak keeps quiet about younger objects


def set_heal_ms(guest: Guest, period: int) -> None:
    guest.write(f"/sys/module/{OURS}/parameters/heal_ms", period)


@contextlib.contextmanager
def healing(panel: Panel, transfers: int) -> Iterator[None]:
    """Let the background repair make so many transfers, and hold it there."""
    with panel.held(after=transfers):
        set_heal_ms(panel.guest, 100)
        panel.wait_until(blocked=1)
        set_heal_ms(panel.guest, 0)
        yield


def let_pass(guest: Guest, seconds: float) -> None:
    """For showing that nothing happens meanwhile, by the guest's clock."""
    end = guest.clock() + seconds
    host.wait_for(lambda: guest.clock() > end, timeout=seconds + 60)


def counting_board(boot: Callable[..., Guest]) -> Board:
    """A board in a guest whose clock counts instructions and skips idle time.

    The host's load has no part in what it measures. Time flies between two
    requests of the host's, so whatever is timed must happen within one.
    """
    return Board(boot(cpus=1, qemu_args=["-icount", "shift=0,sleep=off"]))


def prepare_suspend(guest: Guest) -> None:
    """Make "freeze" suspend every device and wake the system at once."""
    if guest.kernel.name != "debug":
        pytest.skip("a stock kernel resumes, but its link to the host is lost")
    guest.write("/sys/module/suspend/parameters/pm_test_delay", 0)
    guest.write("/sys/power/sync_on_suspend", 0)
    guest.write("/sys/power/pm_freeze_timeout", 300000)
    guest.write("/sys/power/pm_test", "devices")
    guest.spoilt = True  # its 9p mounts do not survive


def suspend(guest: Guest) -> None:
    prepare_suspend(guest)
    guest.write("/sys/power/state", "freeze")


def leaks(guest: Guest) -> str:
    """kmemleak's report. It takes two scans to be sure of an object."""
    let_pass(guest, YOUNGEST_LEAK)
    for _ in range(2):
        guest.run(f"echo scan >{KMEMLEAK}", timeout=900)
    return guest.read_text(KMEMLEAK)


@contextlib.contextmanager
def leak_checked_board(boot: Callable[..., Guest], kernel: Kernel,
                       cmdline: str = "",
                       **options: object) -> Iterator[Board]:
    """A board in a guest of its own, which must leak nothing."""
    if kernel.name != "debug":
        pytest.skip("only the debug kernel looks for leaks")
    board = Board(boot(cmdline=f"kmemleak=on {cmdline}", **options))
    yield board
    board.close()
    board.unload_driver()
    assert leaks(board.guest) == ""
