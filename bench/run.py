# SPDX-License-Identifier: GPL-2.0-only
"""Programs alone on the bus and under oledctl run."""
import os
from collections.abc import Collection
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

from harness import pictures, roots
from harness.kernel import Kernel
from harness.oledctl import i2c_programs as i2c
from harness.oledctl import spi_programs as spi
from harness.oledctl import stand_in
from harness.panel import Panel

from . import report, whole_runs
from .drivers import DC_LINE, DRIVERS, RESET_LINES, SPEEDS, Driver, panel_of
from .measure import SceneFailed
from .player import Player, mean_clocks
from .scenes import Scene, is_moving

OURS, OURS_SPI = (next(each for each in DRIVERS if each.label == label)
                  for label in ("ours I2C", "ours SPI"))
PROGRAM = Path(__file__).with_name("luma_loop.py")
HABITS = {"in one transfer": "luma", "in SMBus blocks of 16": "pironman"}
SPI_FRAMES = 10
REST = i2c.sleep(300_000)

Films = dict[str, Scene]
Figures = dict[str, float]


class Shown(NamedTuple):
    clocks: Figures
    rates: Figures


def _node(panel: Panel) -> str:
    name = os.path.basename(panel.device)
    return (f"/dev/spidev{name[3:]}" if name.startswith("spi")
            else f"/dev/i2c-{name.partition('-')[0]}")


def _show(panel: Panel, films: Films, hz: int, under_run: bool) -> Shown:
    guest = panel.guest
    debian = roots.Root(guest, roots.unpacked("arm64", "python3-luma.oled",
                                              "python3-spidev"))
    guest.write("/tmp/luma_loop.py", PROGRAM.read_bytes())
    command = f"exec python3 /tmp/luma_loop.py {_node(panel)} {panel.folder}"
    for number, scene in enumerate(films.values()):
        guest.write(f"/tmp/{number}.pbm", pictures.to_pbm(*scene))
        command += f" /tmp/{number}.pbm"
    panel.configure(hz=hz, sink=False)
    output = guest.run(
        stand_in.under_run(debian, command) if under_run
        else debian.command(command),
        timeout=600 + sum(map(len, films.values())))

    shown = Shown({}, {})
    for (name, scene), line in zip(films.items(), output.splitlines(),
                                   strict=True):
        clocks, ns, is_right, sent = map(int, line.split())
        changes = sum(not pictures.same(*pair)
                      for pair in zip(scene, scene[1:]))
        if not is_right or (under_run and sent != changes):
            raise SceneFailed(f"luma.oled, scene '{name}': {sent} of {changes}"
                              " frames were sent, or the last is wrong")
        shown.clocks[name] = clocks / (len(scene) - 1)
        shown.rates[name] = 1e9 * (len(scene) - 1) / ns
    return shown


def _instructions(panel: Panel, habit: str, scene: Scene) -> float:
    """Those of the whole machine, less what the same calls to nothing take."""
    rams = [i2c.ram_of(frame) for frame in scene]
    first, every = (list(i2c.HABITS[habit](some)) for some in (rams[:1], rams))
    calls: list[i2c.Call | str] = [
        *first, REST, "instructions", *every[len(first):], REST,
        "instructions"]
    panel.configure(hz=0, sink=True)
    ours, own = (answers[-1][0] - answers[len(first) + 1][0] for answers in (
        stand_in.play(panel.guest, _node(panel), calls),
        stand_in.play(panel.guest, "/dev/null", calls, "")))
    return (ours - own) / (len(scene) - 1)


def _spi_instructions(panel: Panel, scene: Scene) -> float:
    """The same for Waveshare's habit, as the difference of two runs."""
    chip = panel.guest.run("echo /dev/gpiochip*").split()[-1]

    def total(frames: int, under_run: bool) -> int:
        files = (_node(panel), chip) if under_run else ("/dev/null",) * 2
        wires = spi.Wires(files[0], files[1], DC_LINE, RESET_LINES["spi"])
        calls = [*wires.start(), *wires.send(False, spi.SET_UP)]
        for ram in map(i2c.ram_of, scene[:frames]):
            for page in range(8):
                place = bytes.fromhex(i2c.place(page, 0))
                calls += [*wires.send(False, place, 1),
                          *wires.send(True, i2c.row(ram, page), 1)]
        panel.guest.write("/tmp/calls", stand_in.script(calls))
        before, after = stand_in.answers(panel.guest.run(
            f"(echo instructions; sleep 1; {'oledctl run' * under_run} "
            "call_script </tmp/calls >/dev/null; echo instructions) "
            "| i2c_script"))
        return after[0] - before[0]

    panel.configure(hz=0, sink=True)
    total(1, True)  # which reads the libraries
    ours, own = (total(SPI_FRAMES + 1, under_run) - total(1, under_run)
                 for under_run in (True, False))
    return (ours - own) / SPI_FRAMES


def _resident_mb(panel: Panel, scene: Scene) -> float:
    """The most that the server has had, after a scene."""
    program = stand_in.Program(panel.guest, _node(panel))
    program.do(*i2c.luma([i2c.ram_of(frame) for frame in scene[:8]]))
    peak = panel.guest.run("grep -h VmHWM $(grep -l 'Name:.oledctl-run' "
                           "/proc/[0-9]*/status)")
    program.end()
    return max(map(int, peak.split()[1::3])) * 1024 / 1e6


def _luma_text(bus: str, alone: Shown, ours: Shown, written: Figures) -> str:
    def ratio(one: Figures, other: Figures) -> float:
        return geometric_mean(one[name] / other[name] for name in one)

    title = f"luma.oled on {bus.upper()} under oledctl run"
    return "\n\n".join([
        report.table(
            f"{title}: clocks a frame", "Scene",
            {"alone": alone.clocks, "under run": ours.clocks,
             "one write()": written}),
        report.table(
            f"{title}: frames a second at {report.speed(SPEEDS[bus][0])}",
            "Scene", {"alone": alone.rates, "under run": ours.rates}, 1),
        f"As geometric means, run sends {ratio(ours.clocks, written):.2f} "
        "times the clocks of one write(), and shows "
        f"{ratio(ours.rates, alone.rates):.1f} times as many frames a second "
        "as the program alone."])


def _alone(kernel: Kernel, bus: str, films: Films) -> tuple[Shown, Figures]:
    """luma.oled's frames, and on I2C the whole runs."""
    with panel_of(kernel, Driver("luma.oled", bus, ("luma",), None)) as panel:
        panel.guest.load("i2c-dev" if bus == "i2c" else "spidev")
        if bus == "spi":
            panel.guest.write(f"{panel.device}/driver_override", "spidev")
            panel.guest.write("/sys/bus/spi/drivers/spidev/bind",
                              os.path.basename(panel.device))
        shown = _show(panel, films, SPEEDS[bus][0], under_run=False)
        return shown, {} if bus == "spi" else whole_runs.clocks(
            panel, _node(panel), under_run=False)


def _compare_on(kernel: Kernel, driver: Driver, films: Films) -> list[str]:
    hz, first = SPEEDS[driver.bus][0], next(iter(films.values()))
    alone, runs_alone = _alone(kernel, driver.bus, films)
    with panel_of(kernel, driver) as panel:
        stand_in.prepare(panel.guest)
        player = Player(panel, "write")
        written = {name: mean_clocks(player.settle(scene, hz))
                   for name, scene in films.items()}
        panel.guest.release()
        luma = _luma_text(driver.bus, alone,
                          _show(panel, films, hz, under_run=True), written)
        if driver.bus == "spi":
            return [luma, "A program that sends one byte a call costs "
                    f"{_spi_instructions(panel, first):,.0f} instructions a "
                    "frame beyond its own."]
        runs = whole_runs.clocks(panel, _node(panel), under_run=True)
        panel.guest.release()
        costs = {heading: {name: _instructions(panel, habit, scene)
                           for name, scene in films.items()}
                 for heading, habit in HABITS.items()}
        return [
            luma, whole_runs.text(runs_alone, runs), report.table(
                "oledctl run: instructions a frame beyond the program's",
                "Scene", costs),
            f"Its server has at most {_resident_mb(panel, first):.1f} MB "
            "resident."]


def compare(kernel: Kernel, chosen: Films,
            drivers: Collection[Driver] = (OURS, OURS_SPI)) -> str:
    films = {name: scene for name, scene in chosen.items()
             if is_moving(name, scene)}
    return "".join(f"\n{block}\n" for driver in (OURS, OURS_SPI)
                   if films and driver in drivers
                   for block in _compare_on(kernel, driver, films))
