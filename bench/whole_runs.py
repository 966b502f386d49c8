# SPDX-License-Identifier: GPL-2.0-only
"""Programs from their start to their end, with the habits of real ones."""
from statistics import geometric_mean

from harness.oledctl import i2c_programs as i2c
from harness.oledctl import stand_in
from harness.panel import Panel

from . import report, scenes

Run = list[i2c.Call]
Figures = dict[str, float]

HZ = 100_000
DARK = bytes(1024)
OFF, ON = (i2c.commands(i2c.write, text) for text in ("ae", "af"))


def _slowly(calls: i2c.Calls) -> Run:
    """An interpreter takes its time over each call."""
    return [each for call in calls for each in (call, i2c.sleep(300))]


def _lines(ram: bytes) -> list[Run]:
    """A tool that is called to set up and clear, and then for each line."""
    return [list(i2c.dotnet([DARK])), *(
        [i2c.select(), i2c.commands(i2c.write, f"21007f 22 0{page} 0{page}"),
         i2c.write(b"\x40" + i2c.row(ram, page))] for page in range(8))]


def programs() -> dict[str, list[Run]]:
    clock, ball, plot, choose = (
        [i2c.ram_of(frame) for frame in scenes.own((128, 64))[name]]
        for name in ("clock", "ball", "plot", "choose"))
    return {
        "luma.oled, off at exit": [[
            *i2c.luma([DARK, *clock[:20]]), OFF,
            *list(i2c.luma([DARK]))[-2:]]],
        "CircuitPython": [_slowly(i2c.circuitpython([DARK, *clock[:10]]))],
        "Argon, off around each": [_slowly(i2c.argon_eon(clock[:10]))],
        "Pironman": [_slowly(i2c.pironman([DARK, *clock[:10]]))],
        "Waveshare": [list(i2c.waveshare([DARK, *choose[:5]]))],
        "mpd_oled": [list(i2c.mpd_oled([DARK, *plot]))],
        "periph.io, changes only": [list(i2c.periph(ball))],
        "OneBitDisplay, changes only": [list(i2c.one_bit_display(clock))],
        "u8g2, cleared and one frame": [list(i2c.u8g2([DARK, choose[0]]))],
        "u8g2, one frame": [list(i2c.u8g2(choose[:1]))],
        "a tool for each line": _lines(clock[0]),
        "a screen saver of 2 s": [[
            *i2c.luma([DARK, *clock[:10]]), OFF, i2c.sleep(2_000_000), ON]]}


def clocks(panel: Panel, node: str, under_run: bool) -> Figures:
    """Under run, each finds another program's picture on the panel."""
    figures = {}
    panel.configure(hz=HZ, sink=False)
    for name, runs in programs().items():
        if under_run:
            panel.fb.write(scenes.own(panel.size)["credits"][0])
        panel.guest.run("sleep 2")
        panel.clear()
        for calls in runs:
            stand_in.play(panel.guest, node, calls,
                          "oledctl run --" if under_run else "")
        panel.guest.run("sleep 2")
        figures[name] = panel.counters().clocks
    return figures


def text(alone: Figures, ours: Figures) -> str:
    gains = {name: alone[name] / ours[name] for name in alone}
    return report.table("oledctl run: clocks of a whole run", "Program", {
        "alone": alone, "under run": ours,
        "times fewer": {name: f"{gain:.1f}" for name, gain in gains.items()}
    }) + (f"\n\nThe geometric mean is {geometric_mean(gains.values()):.1f} "
          f"times fewer, and the least {min(gains.values()):.1f}.")
