# SPDX-License-Identifier: GPL-2.0-only
"""Takes each driver through the scenes, and checks what the panel shows."""
import contextlib
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from statistics import mean
from typing import NamedTuple

from harness import host
from harness.fbdev import Console
from harness.panel import Panel

from . import scenes
from .drivers import SPEEDS, Driver
from .luma_player import Luma, LumaAlone
from .player import Frame, Player, mean_clocks, mean_delay_ms
from .scenes import Scene

PARTS = "clocks", "instructions", "rates", "console", "ways", "run"


class Way(NamedTuple):
    """Means for a frame, at the bus's highest speed."""

    clocks: float
    delay_ms: float | None
    all_shown: bool


@dataclass
class Result:
    """Means for a frame of one scene. rate is by the bus's speed."""

    moving: bool = False
    clocks: float | None = None
    instructions: float | None = None
    rate: dict[int, float] = field(default_factory=dict)
    ways: dict[str, Way] = field(default_factory=dict)
    mapping_rate: float | None = None


Results = dict[Driver, dict[str, Result]]


class SceneFailed(Exception):
    """A driver showed a wrong frame, or refused one."""


@contextlib.contextmanager
def _blaming(driver: Driver, way: str, scene: str) -> Iterator[None]:
    try:
        yield
    except (AssertionError, host.CommandError) as error:
        raise SceneFailed(f"{driver.label}, way '{way}', scene '{scene}': "
                          f"{error}") from error


def _rate(frames: list[Frame], refresh_ns: int) -> float:
    """Frames sent faster than the panel scans are never seen."""
    period = (frames[-1].done - frames[0].committed) / len(frames)
    return 1e9 / max(period, refresh_ns)


def _console(panel: Panel) -> dict[str, Result]:
    console = Console(panel.guest)
    console.graphics_mode(False)
    console.bind()
    console.set_font("VGA8x8")
    console.clear()
    text = ""

    def clocks(more: str) -> int:
        nonlocal text
        text += more
        panel.clear()
        console.write(more)
        # Longer than any driver defers an update, by the guest's clock.
        panel.guest.run("sleep 3")
        panel.expect(console.picture(text, panel.size))
        return panel.counters().clocks

    clocks("\n".join(f"line {n}" for n in range(panel.size[1] // 8)))
    scroll = mean(clocks(f"\n{word} is up") for word in scenes.WORDS)
    clocks("\n")
    letter = mean(map(clocks, "Hello,world!"))
    console.unbind()
    return {"fbcon line": Result(clocks=scroll),
            "fbcon letter": Result(clocks=letter)}


def _costs(player: Player, driver: Driver, scene: Scene, result: Result,
           parts: Collection[str]) -> None:
    result.clocks = mean_clocks(player.check(scene))
    if "instructions" in parts:
        result.instructions = mean(player.count(scene))
    if "rates" in parts:
        for hz in SPEEDS[driver.bus]:
            result.rate[hz] = _rate(player.time(scene, hz),
                                    player.panel.state().frame_ns)


def _way(player: Player, driver: Driver, scene: Scene, result: Result) -> None:
    hz = max(SPEEDS[driver.bus])
    frames = player.settle(scene, hz)
    lost = [n for n, frame in enumerate(frames, 1) if not frame.shown]
    assert not (lost and driver.is_ours), f"frames {lost} were never shown"
    result.ways[player.way] = Way(mean_clocks(frames), mean_delay_ms(frames),
                                  not lost)
    if player.way == "mapping":
        result.mapping_rate = player.stream(scene, hz)


def _player(panel: Panel, driver: Driver, way: str) -> Player:
    # With no KMS client left, the panel shows /dev/fbN again.
    panel.guest.release()
    if way != "luma":
        return Player(panel, way)
    return Luma(panel) if driver.module else LumaAlone(panel)


def measure(panel: Panel, driver: Driver, chosen: dict[str, Scene],
            parts: Collection[str],
            ways: Collection[str]) -> dict[str, Result]:
    results = {name: Result(scenes.is_moving(name, scene))
               for name, scene in chosen.items()}
    if "console" in parts and driver.module:
        results |= _console(panel)

    if driver.module and {"clocks", "instructions", "rates"} & set(parts):
        player = _player(panel, driver, driver.ways[0])
        for name, scene in chosen.items():
            with _blaming(driver, player.way, name):
                _costs(player, driver, scene, results[name], parts)

    for way in driver.ways:
        if "ways" in parts and way in ways and not driver.is_sh1107:
            player = _player(panel, driver, way)
            for name, scene in chosen.items():
                if results[name].moving:
                    with _blaming(driver, way, name):
                        _way(player, driver, scene, results[name])
    return results


def whole_frame(panel: Panel) -> float:
    """The clocks of a frame in which every byte is new."""
    panel.guest.release()
    return mean_clocks(Player(panel, "flip").check(
        scenes.film(scenes.noise, panel.size)[:4]))
