# SPDX-License-Identifier: GPL-2.0-only
"""The results as bars, in one picture."""
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure as Sheet

from .measure import Results
from .report import Figure

COLOURS = {"ours": "#0072b2", "ssd130x": "#e69f00", "ssd1307fb": "#999999",
           "fb_ssd1306": "#cc79a7"}
PLOTS: tuple[tuple[str, str, Figure], ...] = (
    ("I2C clocks a frame (fewer is better)", "i2c", lambda each: each.clocks),
    ("SPI clocks a frame (fewer is better)", "spi", lambda each: each.clocks),
    ("Frames a second, I2C at 100 kHz (more is better)", "i2c",
     lambda each: each.rate.get(100_000)),
    ("Thousand instructions a frame, I2C (fewer is better)", "i2c",
     lambda each: each.instructions and each.instructions / 1000))


def _plot(axes: Axes, results: Results, bus: str, figure: Figure) -> None:
    drivers = [driver for driver in results if driver.bus == bus
               and driver.name in COLOURS]
    scenes = [scene for driver in drivers[:1] for scene, result
              in results[driver].items() if figure(result) is not None]
    if not scenes:
        axes.set_visible(False)
        return
    height = 0.84 / len(drivers)
    for place, driver in enumerate(drivers):
        values = [figure(results[driver][scene]) or 0 for scene in scenes]
        bars = axes.barh([row + place * height for row in range(len(scenes))],
                         values, height, color=COLOURS[driver.name],
                         label=driver.name)
        axes.bar_label(bars, [f"{value:,.0f}" for value in values], padding=2,
                       fontsize=7)
    axes.set_yticks([row + 0.42 - height / 2 for row in range(len(scenes))],
                    [scene.replace("$", r"\$") for scene in scenes])
    axes.margins(x=0.1, y=0.01)
    axes.invert_yaxis()
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncol=len(drivers),
                frameon=False, borderaxespad=0)


def draw(results: Results, path: Path) -> None:
    rows = len(next(iter(results.values())))
    sheet = Sheet(figsize=(11, min(2 + 0.85 * rows, 300)), layout="tight")
    for axes, (title, bus, figure) in zip(sheet.subplots(2, 2).flat, PLOTS):
        axes.set_title(title, loc="left", pad=22, fontsize=11)
        _plot(axes, results, bus, figure)
    sheet.savefig(path, dpi=100)
