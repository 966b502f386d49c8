# SPDX-License-Identifier: GPL-2.0-only
"""Takes each driver through the scenes, in one boot of one machine."""
from dataclasses import dataclass, field
from statistics import mean
from typing import NamedTuple

from harness import devicetree as dt
from harness import host
from harness.board import OURS, upright
from harness.fbdev import Console
from harness.guest import Guest
from harness.kernel import Kernel
from harness.panel import EMULATOR, Panel

from .player import Frame, Player, mean_clocks
from .scenes import WORDS, Scene

SPEEDS = {"i2c": (100_000, 400_000), "spi": (10_000_000,)}
DEVICES = {"i2c": "/sys/bus/i2c/devices/*-003c",
           "spi": "/sys/bus/spi/devices/spi*.0"}
DC_LINE = 24
RESET_LINES = {"i2c": 23, "spi": 25}
# The guest's clock moves 1 ns for each instruction and skips idle time, so the
# host's load has no part in any figure.
ICOUNT = "-icount", "shift=0,sleep=off"


class Driver(NamedTuple):
    name: str
    bus: str
    way: str
    modules: tuple[str, ...]


DRIVERS = (Driver("ours", "i2c", "flip", ("ssd1306_bus_i2c", OURS)),
           Driver("ssd130x", "i2c", "flip", ("ssd130x-i2c", "ssd130x")),
           Driver("ssd1307fb", "i2c", "fbdev", ("ssd1307fb",)),
           Driver("ours", "spi", "flip", ("ssd1306_bus_spi", OURS)),
           Driver("ssd130x", "spi", "flip", ("ssd130x-spi", "ssd130x")),
           Driver("fb_ssd1306", "spi", "fbdev", ("fb_ssd1306", "fbtft")))


@dataclass
class Result:
    """Means for a frame. rate and delay_ms are by the bus's speed."""

    clocks: float
    instructions: float | None = None
    rate: dict[int, float] = field(default_factory=dict)
    delay_ms: dict[int, float] = field(default_factory=dict)


Results = dict[Driver, dict[str, Result]]


class SceneFailed(Exception):
    """A driver showed a wrong frame, or refused one."""


def _overlay() -> str:
    """One device on each bus, described so that all its drivers take it."""
    def device(bus: str, address: int, props: dict[str, object]) -> str:
        reset = dt.Gpios(RESET_LINES[bus], active_low=True)
        return dt.node(f"oled@{address:x}", upright("ssd1306", "128x64") | {
            "reg": address, "reset-gpios": reset, "solomon,prechargep1": 2,
            "solomon,prechargep2": 2} | props)

    return (dt.HEADER + (host.TOP / "dts/emulated-board.dtsi").read_text()
            + dt.node("&i2c1", {}, device("i2c", 0x3c, {
                "compatible": "solomon,ssd1306fb-i2c"}))
            + dt.node("&spi0", {}, device("spi", 0, {
                "compatible": "solomon,ssd1306", "buswidth": 8,
                "dc-gpios": dt.Gpios(DC_LINE),
                "spi-max-frequency": SPEEDS["spi"][0]})))


def boot(kernel: Kernel) -> Guest:
    guest = Guest(kernel, overlays=[_overlay()], cpus=1, qemu_args=ICOUNT)
    guest.load("oled_emu")
    return guest


def attach(guest: Guest, driver: Driver) -> Panel:
    """A new panel with that driver bound, and the console kept off it."""
    wiring = ("bus=i2c1" if driver.bus == "i2c"
              else f"wiring=spi bus=spi0 dc={DC_LINE}")
    guest.write(f"{EMULATOR}/control",
                f"panel oled0 {wiring} reset={RESET_LINES[driver.bus]}")
    console = Console(guest)
    console.graphics_mode()
    if OURS in driver.modules:
        guest.load(OURS, heal_ms=0)
    guest.load(driver.modules[0])
    panel = Panel(guest, "oled0")
    panel.device = guest.run(f"echo {DEVICES[driver.bus]}").strip()
    panel.wait_bound()
    console.unbind()
    return panel


def detach(panel: Panel, driver: Driver) -> None:
    guest = panel.guest
    Console(guest).unbind()
    guest.release()
    guest.unload(*driver.modules)
    guest.write(f"{EMULATOR}/control", f"remove {panel.name}")
    guest.check()


def _rate(frames: list[Frame], refresh_ns: int) -> float:
    """Frames sent faster than the panel scans are never seen."""
    period = (frames[-1].done - frames[0].committed) / len(frames)
    return 1e9 / max(period, refresh_ns)


def _scene(player: Player, scene: Scene, speeds: tuple[int, ...]) -> Result:
    result = Result(mean_clocks(player.check(scene)),
                    mean(player.count(scene)))
    for hz in speeds:
        frames = player.time(scene, hz)
        result.rate[hz] = _rate(frames, player.panel.state().frame_ns)
        delays = [frame.sent - frame.committed for frame in frames
                  if frame.transfers]
        if delays:
            result.delay_ms[hz] = mean(delays) / 1e6
    return result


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
        panel.expect(console.picture(text))
        return panel.counters().clocks

    clocks("\n".join(f"line {n}" for n in range(8)))
    scroll = mean(clocks(f"\n{word} is up") for word in WORDS)
    clocks("\n")
    return {"fbcon line": Result(scroll),
            "fbcon letter": Result(mean(map(clocks, "Hello,world!")))}


def measure(guest: Guest, driver: Driver,
            scenes: dict[str, Scene]) -> dict[str, Result]:
    panel = attach(guest, driver)
    results = _console(panel)
    Console(guest).unbind()
    player = Player(panel, driver.way)
    for name, scene in scenes.items():
        try:
            results[name] = _scene(player, scene, SPEEDS[driver.bus])
        except (AssertionError, host.CommandError) as error:
            raise SceneFailed(f"{driver.name} on {driver.bus}, scene "
                              f"'{name}': {error}") from error
    detach(panel, driver)
    return {name: results[name] for name in scenes} | results
