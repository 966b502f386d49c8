# SPDX-License-Identifier: GPL-2.0-only
"""The results as Markdown tables."""
from collections.abc import Callable

from .measure import SPEEDS, Driver, Result, Results

Figure = Callable[[Result], float | None]


def speed(hz: int) -> str:
    return f"{hz // 10**6} MHz" if hz >= 10**6 else f"{hz // 1000} kHz"


def _table(title: str, results: Results,
           columns: list[tuple[str, Driver, Figure]], digits: int = 0) -> str:
    rows = [["Scene", *(heading for heading, _, _ in columns)]]
    for scene in next(iter(results.values())):
        values = [figure(results[driver][scene])
                  for _, driver, figure in columns]
        if any(value is not None for value in values):
            rows.append([scene, *("-" if value is None else
                                  f"{value:,.{digits}f}" for value in values)])
    widths = [max(map(len, column)) for column in zip(*rows)]
    rows.insert(1, ["-" * widths[0], *("-:".rjust(width, "-")
                                       for width in widths[1:])])
    lines = ["| " + " | ".join([row[0].ljust(widths[0]),
                                *map(str.rjust, row[1:], widths[1:])]) + " |"
             for row in rows]
    return "\n".join([f"### {title}", "", *lines, ""])


def _by_driver(title: str, results: Results, figure: Figure) -> str:
    return _table(title, results, [
        (f"{driver.name} {driver.bus.upper()}", driver, figure)
        for driver in results])


def _by_speed(title: str, results: Results, name: str, digits: int) -> str:
    def figure(hz: int) -> Figure:
        return lambda result: getattr(result, name).get(hz)

    return _table(title, results, [
        (f"{driver.name} {speed(hz)}", driver, figure(hz))
        for bus, speeds in SPEEDS.items() for hz in speeds
        for driver in results if driver.bus == bus], digits)


def tables(results: Results) -> str:
    return "\n".join([
        _by_driver("Bus clocks a frame", results, lambda each: each.clocks),
        _by_speed("Frames a second", results, "rate", 0),
        _by_speed("Milliseconds from commit to glass", results, "delay_ms", 2),
        _by_driver("Kernel instructions a frame", results,
                   lambda each: each.instructions)])
