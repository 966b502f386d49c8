# SPDX-License-Identifier: GPL-2.0-only
"""Everything at once, in rounds of programs/soak.c, judged after each round.

SOAK_SEED in the environment picks other operations.
"""
import collections
import contextlib
import os

import pytest
from PIL import Image

from harness import host, pictures, system
from harness.panel import EMULATOR

SEED = int(os.environ.get("SOAK_SEED", 1))
# The console's text is grey, so a dither would change it.
AT_REST = {"scroll": "off", "fade": "off", "zoom": 0, "all_on": 0,
           "shift_ms": 0, "idle_ms": 0, "dither": 0}


def argument(panel, faults):
    return (f"{EMULATOR}/{panel.name},{panel.device},"
            f"{panel.device}/subsystem/drivers/{panel.driver},{faults}")


def last_drawn(panel):
    """With the DRM clients gone, what was written to /dev/fbN must show."""
    with panel.fb as fb:
        data = fb.file.read(fb.fix.line_length * fb.size[1], 0)
    picture = Image.frombytes("RGB", panel.size, data, "raw", "BGRX")
    picture = picture.convert("1", dither=Image.Dither.NONE)
    inverse = panel.get("invert") == "1"
    return pictures.inverted(picture) if inverse else picture


def come_to_rest(panel):
    """End faults, blanking and effects, but draw and repair nothing."""
    panel.control("fault none", "plug")
    for control, value in AT_REST.items():
        with contextlib.suppress(FileNotFoundError):
            panel.get(control)
            panel.set(control, value)
    panel.guest.write(f"{panel.backlight}/bl_power", 0)
    with panel.fb as fb:
        fb.unblank()


def judge(panel):
    panel.expect(last_drawn(panel), timeout=180)
    panel.wait_until(contrast=panel.brightness, fade=0, scroll_running=0)
    host.wait_for(lambda: panel.get("state") == "on", "the state to be on")


@pytest.mark.parametrize("operations, faults, a_round", [
    pytest.param(3000, 30, 1500, id="short"),
    pytest.param(100000, 1000, 5000, id="long", marks=pytest.mark.slow)])
def test_soak(boot, kernel, operations, faults, a_round):
    with system.leak_checked_board(boot, kernel, parallel=True) as board:
        guest = board.guest
        system.prepare_suspend(guest)
        # These get only faults that the bus reports.
        loud = [board.add(reset=False, cut_in_suspend=True),
                board.add("sh1106", bus="spi", supplies={"vbat": "vbat"})]
        silent = [board.add(glass="128x32"),
                  board.add("ssd1315", bus="spi", cut_in_suspend=True)]
        for panel in silent:
            panel.allow_complaints()
        # The console is on the first panel.
        console = board.console()
        for panel in loud:
            # A NAK can make the chip miss "display off" or "pump off".
            panel.allow_complaints("power")
        panels = " ".join([argument(panel, "loud") for panel in loud] +
                          [argument(panel, "any") for panel in silent])

        done, fired, seed = collections.Counter(), 0, SEED * 1000
        while done.total() < operations or fired < faults:
            seed += 1
            console.graphics_mode(False)
            with guest.spawn("while :; do echo $((n += 1)) >/dev/tty1; "
                             "sleep 0.02; done"):
                report = guest.run(f"soak {seed} {a_round} {panels}",
                                   timeout=900)
            console.graphics_mode()
            for role, count in map(str.split, report.splitlines()):
                done[role] += int(count)

            for panel in board.panels:
                come_to_rest(panel)
            for panel in board.panels:
                judge(panel)

            guest.check()
            before, fired = fired, sum(panel.state().faults_fired
                                       for panel in board.panels)
            assert fired > before
            print(f"seed {seed}: {done.total()} operations {dict(done)}, "
                  f"{fired} faults", flush=True)
