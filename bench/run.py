# SPDX-License-Identifier: GPL-2.0-only
"""One luma.oled program, alone on the bus and under oledctl run."""
import os
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

from harness import pictures, roots
from harness.kernel import Kernel
from harness.oledctl import i2c_programs as i2c
from harness.oledctl import stand_in
from harness.panel import Panel

from . import report
from .drivers import DRIVERS, panel_of
from .measure import SceneFailed
from .player import Player, mean_clocks
from .scenes import Scene, is_moving

OURS, ALONE = (next(each for each in DRIVERS if each.label == label)
               for label in ("ours I2C", "luma.oled I2C"))
PROGRAM = Path(__file__).with_name("luma_loop.py")
HZ = 100_000
HABITS = {"in one transfer": "luma", "in SMBus blocks of 16": "pironman"}
REST = i2c.sleep(300_000)

Films = dict[str, Scene]
Figures = dict[str, float]


class Shown(NamedTuple):
    clocks: Figures
    rates: Figures


def _bus(panel: Panel) -> str:
    return os.path.basename(panel.device).partition("-")[0]


def _show(panel: Panel, films: Films, under_run: bool) -> Shown:
    guest = panel.guest
    debian = roots.Root(guest, roots.unpacked("arm64", "python3-luma.oled"))
    guest.write("/tmp/luma_loop.py", PROGRAM.read_bytes())
    command = f"exec python3 /tmp/luma_loop.py {_bus(panel)} {panel.folder}"
    for number, scene in enumerate(films.values()):
        guest.write(f"/tmp/{number}.pbm", pictures.to_pbm(*scene))
        command += f" /tmp/{number}.pbm"
    panel.configure(hz=HZ, sink=False)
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
        stand_in.play(panel.guest, f"/dev/i2c-{_bus(panel)}", calls),
        stand_in.play(panel.guest, "/dev/null", calls, "")))
    return (ours - own) / (len(scene) - 1)


def _resident_mb(panel: Panel, scene: Scene) -> float:
    """The most that the server has had, after a scene."""
    program = stand_in.Program(panel.guest, f"/dev/i2c-{_bus(panel)}")
    program.do(*i2c.luma([i2c.ram_of(frame) for frame in scene[:8]]))
    peak = panel.guest.run("grep -h VmHWM $(grep -l 'Name:.oledctl-run' "
                           "/proc/[0-9]*/status)")
    program.end()
    return int(peak.split()[1]) * 1024 / 1e6


def text(alone: Shown, ours: Shown, written: Figures,
         costs: dict[str, Figures], resident_mb: float) -> str:
    def ratio(one: Figures, other: Figures) -> float:
        return geometric_mean(one[name] / other[name] for name in one)

    return "\n\n".join([
        "\n" + report.table(
            "luma.oled under oledctl run: clocks a frame", "Scene",
            {"alone": alone.clocks, "under run": ours.clocks,
             "one write()": written}),
        report.table(
            f"luma.oled under oledctl run: frames a second at "
            f"{report.speed(HZ)}", "Scene",
            {"alone": alone.rates, "under run": ours.rates}, 1),
        f"As geometric means, run sends {ratio(ours.clocks, written):.2f} "
        "times the clocks of one write(), and shows "
        f"{ratio(ours.rates, alone.rates):.1f} times as many frames a second "
        "as the program alone.",
        report.table("oledctl run: instructions a frame beyond the program's",
                     "Scene", costs),
        f"Its server has at most {resident_mb:.1f} MB resident.\n"])


def compare(kernel: Kernel, chosen: Films) -> str:
    films = {name: scene for name, scene in chosen.items()
             if is_moving(name, scene)}
    if not films:
        return ""
    with panel_of(kernel, ALONE) as panel:
        panel.guest.load("i2c-dev")
        alone = _show(panel, films, under_run=False)
    with panel_of(kernel, OURS) as panel:
        guest = panel.guest
        stand_in.prepare(guest)
        player = Player(panel, "write")
        written = {name: mean_clocks(player.settle(scene, HZ))
                   for name, scene in films.items()}
        guest.release()
        ours = _show(panel, films, under_run=True)
        costs = {heading: {name: _instructions(panel, habit, scene)
                           for name, scene in films.items()}
                 for heading, habit in HABITS.items()}
        resident_mb = _resident_mb(panel, next(iter(films.values())))
    return text(alone, ours, written, costs, resident_mb)
