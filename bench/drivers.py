# SPDX-License-Identifier: GPL-2.0-only
"""The drivers that are compared, and the machine that gives each a panel."""
import contextlib
from collections.abc import Iterator
from typing import NamedTuple

from harness import devicetree as dt
from harness import host
from harness.board import BUS_MODULES, OURS, Board, upright
from harness.fbdev import Console
from harness.guest import Guest
from harness.kernel import Kernel
from harness.panel import EMULATOR, Panel
from harness.pictures import Size

from .player import KMS_WAYS, UNSYNCED_WAYS

SPEEDS = {"i2c": (100_000, 400_000), "spi": (10_000_000,)}
DEVICES = {"i2c": "/sys/bus/i2c/devices/*-003c",
           "spi": "/sys/bus/spi/devices/spi*.0"}
DC_LINE = 24
RESET_LINES = {"i2c": 23, "spi": 25}
# The guest's clock moves 1 ns for each instruction and skips idle time, so the
# host's load has no part in any figure.
ICOUNT = "-icount", "shift=0,sleep=off"
FBDEV_WAYS = "fbdev", *UNSYNCED_WAYS
ALL_WAYS = *KMS_WAYS, *FBDEV_WAYS, "luma"


class Driver(NamedTuple):
    """The first of its ways is the one for the tables that name none."""

    name: str
    bus: str
    ways: tuple[str, ...]
    module: str | None
    size: Size = (128, 64)
    fbdev_bpp: int = 32

    @property
    def label(self) -> str:
        return f"{self.name} {self.bus.upper()}"

    @property
    def is_ours(self) -> bool:
        return self.module in BUS_MODULES.values()

    @property
    def is_sh1107(self) -> bool:
        return self.name.startswith("sh1107")


DRIVERS = (
    Driver("ours", "i2c", ALL_WAYS, "ssd1306_bus_i2c"),
    Driver("ssd130x", "i2c", ALL_WAYS, "ssd130x-i2c"),
    # luma.oled cannot draw on its framebuffer of 1 bit a pixel.
    Driver("ssd1307fb", "i2c", FBDEV_WAYS, "ssd1307fb"),
    Driver("luma.oled", "i2c", ("luma",), None),
    Driver("ours", "spi", ALL_WAYS, "ssd1306_bus_spi"),
    Driver("ssd130x", "spi", ALL_WAYS, "ssd130x-spi"),
    Driver("fb_ssd1306", "spi", (*FBDEV_WAYS, "luma"), "fb_ssd1306"),
    # Our driver with the call and the depth of ssd1307fb, and of fb_ssd1306.
    Driver("ours-1bpp", "i2c", ("fbdev",), "ssd1306_bus_i2c", fbdev_bpp=1),
    Driver("ours-16bpp", "spi", ("fbdev",), "ssd1306_bus_spi", fbdev_bpp=16),
    # Our driver again, on the modules of these names.
    Driver("sh1107", "i2c", ("flip",), "ssd1306_bus_i2c", (128, 128)),
    Driver("sh1107-128x64", "i2c", ("flip",), "ssd1306_bus_i2c"))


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


def _attach_ssd1306(guest: Guest, driver: Driver) -> Panel:
    guest.load("oled_emu")
    wiring = ("bus=i2c1" if driver.bus == "i2c"
              else f"wiring=spi bus=spi0 dc={DC_LINE}")
    reset = f"reset={RESET_LINES[driver.bus]}" if driver.module else ""
    guest.write(f"{EMULATOR}/control", f"panel oled0 {wiring} {reset}")
    panel = Panel(guest, "oled0")
    panel.device = guest.run(f"echo {DEVICES[driver.bus]}").strip()
    if driver.module:
        console = Console(guest)
        console.graphics_mode()
        if driver.is_ours:
            guest.load(OURS, heal_ms=0, fbdev_bpp=driver.fbdev_bpp)
        guest.load(driver.module)
        panel.wait_bound()
        console.unbind()
    return panel


def is_available(kernel: Kernel, driver: Driver) -> bool:
    """Modules from an earlier release may not know the SH1107."""
    if not (driver.is_sh1107 and driver.module):
        return True
    module = kernel.module(driver.module)
    assert module
    return f"alias=i2c:{driver.name}\0".encode() in module.image


@contextlib.contextmanager
def panel_of(kernel: Kernel, driver: Driver) -> Iterator[Panel]:
    """A panel with that driver bound, and the console kept off it.

    Each driver has a boot to itself, because unloading ssd130x never ends
    once its /dev/fbN has been mapped.
    """
    overlays = [] if driver.is_sh1107 else [_overlay()]
    with Guest(kernel, overlays=overlays, cpus=1, qemu_args=ICOUNT) as guest:
        if driver.is_sh1107:
            board = Board(guest)
            board.repair = False
            yield board.add(driver.name, client_name=driver.name,
                            props={"compatible": None})
        else:
            yield _attach_ssd1306(guest, driver)
        guest.check()
