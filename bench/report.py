# SPDX-License-Identifier: GPL-2.0-only
"""The results as Markdown tables. Whatever was not measured is left out."""
from collections.abc import Callable, Iterator, Mapping
from statistics import geometric_mean, mean

from .drivers import ALL_WAYS, SPEEDS, Driver
from .measure import Result, Results, Way

Figure = Callable[[Result], float | None]
Cell = float | str | None
Columns = Mapping[str, Mapping[str, Cell]]  # by heading, and then by row

STEADY = 1.02  # a column that varies by less is given as one figure
# Our row that makes the same calls as a peer's, with as many bits a pixel.
ALIKE = [("ours", "ssd130x", "I2C"), ("ours", "ssd130x", "SPI"),
         ("ours-1bpp", "ssd1307fb", "I2C"),
         ("ours-16bpp", "fb_ssd1306", "SPI")]


def speed(hz: int) -> str:
    return f"{hz // 10**6} MHz" if hz >= 10**6 else f"{hz // 1000} kHz"


def _text(cell: Cell, digits: int) -> str:
    if cell is None or isinstance(cell, str):
        return cell or "-"
    return f"{cell:,.{digits}f}"


def _grid(corner: str, columns: Columns, digits: int) -> list[str]:
    names = dict.fromkeys(name for cells in columns.values() for name in cells)
    rows = [[corner, *columns]] + [
        [name, *(_text(cells.get(name), digits) for cells in columns.values())]
        for name in names
        if any(cells.get(name) is not None for cells in columns.values())]
    widths = [max(map(len, column)) for column in zip(*rows)]
    rows.insert(1, ["-" * widths[0], *("-:".rjust(width, "-")
                                       for width in widths[1:])])
    return ["| " + " | ".join([row[0].ljust(widths[0]),
                               *map(str.rjust, row[1:], widths[1:])]) + " |"
            for row in rows]


def _steady(cells: list[float | str]) -> float | None:
    values = [cell for cell in cells if isinstance(cell, int | float)]
    if len(cells) == len(values) > 2 and max(values) <= STEADY * min(values):
        return mean(values)
    return None


def table(title: str, corner: str, columns: Columns, digits: int = 0,
          fold: bool = False) -> str:
    """With fold, a column that repeats one figure becomes a note below."""
    kept: dict[str, Mapping[str, Cell]] = {}
    notes = []
    for heading, cells in columns.items():
        filled = [cell for cell in cells.values() if cell is not None]
        if fold and (figure := _steady(filled)) is not None:
            notes.append(f"{_text(figure, digits)} for {heading}")
        elif filled:
            kept[heading] = cells
    blocks = ["\n".join(_grid(corner, kept, digits))] if kept else []
    if notes:
        blocks.append(f"Within 2% in every scene: {'; '.join(notes)}.")
    return "\n\n".join([f"### {title}", *blocks]) if blocks else ""


def _cells(scenes: dict[str, Result],
           figure: Callable[[Result], Cell]) -> dict[str, Cell]:
    return {name: figure(result) for name, result in scenes.items()}


def _by_scene(title: str, results: Results, figure: Figure) -> str:
    return table(title, "Scene", {driver.label: _cells(scenes, figure)
                                  for driver, scenes in results.items()},
                 fold=True)


def _rates(results: Results) -> str:
    return table("Frames a second", "Scene", {
        f"{driver.name} {speed(hz)}":
        _cells(scenes, lambda result: result.rate.get(hz))
        for bus, speeds in SPEEDS.items() for hz in speeds
        for driver, scenes in results.items() if driver.bus == bus}, fold=True)


def _mean_of(ways: list[Way], figure: str) -> Cell:
    if not all(way.all_shown for way in ways):
        return "not shown"
    values = [getattr(way, figure) for way in ways]
    values = [value for value in values if value is not None]
    return mean(values) if values else None


def _ways(results: Results, title: str, figure: str,
          digits: int) -> Iterator[str]:
    def cell(way: str, *scenes: Result) -> Cell:
        return _mean_of([scene.ways[way] for scene in scenes
                         if way in scene.ways], figure)

    yield table(f"{title}: mean of the moving scenes", "Driver", {
        way: {driver.label: cell(way, *scenes.values())
              for driver, scenes in results.items()}
        for way in ALL_WAYS}, digits)
    for driver, scenes in results.items():
        if driver.label == "ours I2C":
            yield table(f"{title}: {driver.label}", "Scene", {
                way: _cells(scenes, lambda result: cell(way, result))
                for way in ALL_WAYS}, digits)


def share(what: str, ratios: dict[str, float]) -> str:
    if not ratios:
        return ""
    worst = max(ratios, key=ratios.__getitem__)
    return (f"{what}: {geometric_mean(ratios.values()):.1%} as the geometric "
            f"mean of the moving scenes, and at most {ratios[worst]:.1%} "
            f"({worst}).")


def _against_peers(results: Results) -> Iterator[str]:
    by_label = {driver.label: scenes for driver, scenes in results.items()}
    for row, peer, bus in ALIKE:
        ours, theirs = (by_label.get(f"{name} {bus}", {})
                        for name in (row, peer))
        yield share(f"Our instructions against {peer}'s, on {bus}", {
            name: result.instructions / stock for name, result in ours.items()
            if result.moving and result.instructions and name in theirs
            and (stock := theirs[name].instructions)})


def _against_whole(results: Results,
                   whole_frames: dict[Driver, float]) -> Iterator[str]:
    for driver, whole in whole_frames.items():
        yield share(
            f"Clocks of {driver.name} against whole frames of {whole:,.0f}",
            {name: result.clocks / whole for name, result
             in results[driver].items() if result.moving and result.clocks})


def tables(results: Results, whole_frames: dict[Driver, float]) -> str:
    speeds = " and ".join(speed(max(each)) for each in SPEEDS.values())
    return "\n\n".join(filter(None, [
        _by_scene("Bus clocks a frame", results, lambda each: each.clocks),
        *_against_whole(results, whole_frames),
        _rates(results),
        _by_scene("Kernel instructions a frame", results,
                  lambda each: each.instructions),
        *_against_peers(results),
        *_ways(results, "Clocks a frame by way of drawing", "clocks", 0),
        *_ways(results, f"Milliseconds from drawing to the last byte, at "
               f"{speeds}", "delay_ms", 1),
        _by_scene(f"Frames a second shown from a mapping, of 60, at {speeds}",
                  results, lambda each: each.mapping_rate)])) + "\n"
