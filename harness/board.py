# SPDX-License-Identifier: GPL-2.0-only
"""The board fixture: plug in emulated panels and describe them to the kernel.

    panel = board.add(glass="128x32", bus="spi")
    panel.card.show(picture)
    panel.expect(picture)
"""
import contextlib
import dataclasses
import itertools
import os
import weakref
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import pytest

from . import devicetree as dt
from . import host, modules
from .devicetree import Gpios, Source
from .fbdev import Console
from .guest import Guest
from .modules import Props, upright
from .panel import EMULATOR, Bus, Panel, options

__all__ = ["BUS_MODULES", "OURS", "Board", "board", "upright"]

OURS = "ssd1306_drm"
PARAMETERS = f"/sys/module/{OURS}/parameters"
BUS_MODULES = {"i2c": "ssd1306_bus_i2c", "spi": "ssd1306_bus_spi",
               "spi-3wire": "ssd1306_bus_spi", "8080": "ssd1306_bus_parallel",
               "6800": "ssd1306_bus_parallel"}
PARALLEL = ("8080", "6800")
MUX_ADDRESS = 0x70
FIRST_FREE_LINE = 32  # those below are left to Raspberry Pi overlays
SECOND_CONSOLE = "/sys/class/vtconsole/vtcon1"


@dataclasses.dataclass
class _Known:
    """What earlier tests have learnt of a guest. Asking it is what costs."""
    devicetree: bool
    fbcon_is_second: bool = False
    # The parameters that the driver was given, and what sysfs then showed.
    given: Props | None = None
    shown: dict[str, bytes] = dataclasses.field(default_factory=dict)


_known = weakref.WeakKeyDictionary[Guest, _Known]()


class Board:
    """Set fbcon before add() to let the console take panels as it likes.

    Clear repair, or mark the test no_repair, to count or hold transfers.
    """

    def __init__(self, guest: Guest) -> None:
        self.guest = guest
        self.panels: list[Panel] = []
        self.fbcon = False
        self.repair = True
        self._parts: list[str] = []
        self._descriptions: list[str] = []
        self._foreign: list[str] = []
        self._start_numbering()
        self._driver_loaded = False
        self._console: Console | None = None

        if guest not in _known:
            _known[guest] = _Known(
                guest.has_config("OF_OVERLAY") and
                guest.exists("/sys/firmware/devicetree/base"))
        self._known = _known[guest]
        self.devicetree = self._known.devicetree
        if not guest.exists(f"{EMULATOR}/control"):
            guest.load("oled_emu")
            if self.devicetree and not guest.exists(
                    f"/sys/firmware/devicetree/base{dt.BOARD}"):
                self._apply("board", dt.board_overlay())
                self.control("remove i2c1", "remove spi0")

    def _start_numbering(self) -> None:
        self._numbers = {"i2c": itertools.count(1), "spi": itertools.count(),
                         "oled": itertools.count(), "part": itertools.count()}
        self._lines = itertools.count(FIRST_FREE_LINE)

    def control(self, *commands: str) -> None:
        if commands:
            self.guest.write(f"{EMULATOR}/control", "\n".join(commands))

    def settle(self) -> None:
        """Wait until each probe that has begun has bound or failed."""
        self.control("settle")

    def _name(self, kind: str) -> str:
        return f"{kind}{next(self._numbers[kind])}"

    def _device_name(self, name: str) -> str:
        listing = self.guest.read_text(f"{EMULATOR}/control").splitlines()
        return next(device for _, found, device in map(str.split, listing)
                    if found == name)

    def need_buttons(self) -> None:
        """Load what an overlay with keys on simulated GPIO lines needs."""
        self.need_devicetree()
        if not self.guest.has_config("GPIO_SIM"):
            pytest.skip("this kernel has no gpio-sim")
        for module in "gpio-sim", "gpio-keys", "evdev":
            self.guest.load(module)

    def need_encoder(self) -> None:
        self.need_buttons()
        if not self.guest.has_config("INPUT_GPIO_ROTARY_ENCODER"):
            pytest.skip("this kernel has no driver for rotary encoders")
        self.guest.load("rotary_encoder")

    def need_devicetree(self, what: str = "this test") -> None:
        if not self.devicetree:
            pytest.skip(f"{what} needs devicetree overlays at run time")

    # Drivers and the console

    def _parameters(self, names: Iterable[str]) -> dict[str, bytes]:
        return {name: self.guest.read(f"{PARAMETERS}/{name}")
                for name in names}

    def _is_loaded_with(self, params: Props) -> bool:
        """An earlier test may have unloaded it, or changed a parameter."""
        known = self._known
        try:
            return (known.given == params and
                    self._parameters(known.shown) == known.shown)
        except FileNotFoundError:
            return False

    def unload_driver(self) -> None:
        self.guest.unload(*set(BUS_MODULES.values()), OURS)
        self._driver_loaded = False

    def load_driver(self, **params: Any) -> None:
        """Call it before add() for other parameters than the defaults."""
        usual = {"heal_ms": None if self.repair else 0,
                 "aliasing_cache": os.environ.get("ALIASING_CACHE")}
        params = {name: value for name, value in (usual | params).items()
                  if value is not None}
        if not self._is_loaded_with(params):
            self.unload_driver()
            self.guest.load(OURS, **params)
            self._known.given = params
            self._known.shown = self._parameters(
                self.guest.listdir(PARAMETERS))
        self._driver_loaded = True

    def _load(self, driver: str | None, wiring: str) -> None:
        if driver == OURS:
            if not self._driver_loaded:
                self.load_driver()
            self.guest.load(BUS_MODULES[wiring])
            return
        if not self._driver_loaded:
            self.unload_driver()
        if driver:
            if not self.guest.kernel.has_module(driver):
                pytest.skip(f"this kernel has no {driver}")
            self.guest.load(driver)
            self._foreign.append(driver)

    def _mute_console(self) -> None:
        """fbcon takes each first framebuffer, but spares graphics mode."""
        if not self.fbcon and not self._console:
            self._console = Console(self.guest)
            self._console.graphics_mode()

    def _unbind_console(self) -> None:
        if self.fbcon or not self._console:
            return
        # The folder exists only while there is a framebuffer.
        with contextlib.suppress(FileNotFoundError):
            if self._known.fbcon_is_second:
                self.guest.write(f"{SECOND_CONSOLE}/bind", 0)
                return
            self._console.unbind()
            self._known.fbcon_is_second = (
                "frame buffer" in self.guest.read_text(
                    f"{SECOND_CONSOLE}/name"))

    def console(self) -> Console:
        """Bind fbcon to the panels that exist, and return its Console."""
        self.fbcon = True
        console = Console(self.guest)
        console.graphics_mode(False)
        if self.panels and not console.bound():
            console.bind()
        return console

    # Buses

    def _add_bus(self, kind: str, settings: dict[str, Any]) -> Bus:
        name = self._name(kind)
        self.control(f"{kind} {name} {options(**settings)}")
        self._parts.append(name)
        device = self._device_name(name)
        return Bus(
            name=name, device=device, node=f"{dt.BOARD}/{kind}-{name[3:]}",
            number=int(device[3:].lstrip("-")))

    def i2c(self, mux: bool = False, **settings: Any) -> Bus:
        """An adapter, with the options of the emulator's i2c command.

        With mux, add(on=adapter, channel=N) puts a panel behind a PCA9548.
        """
        if settings.get("usb") and self.guest.has_config("USB"):
            pytest.skip("a kernel with USB cannot emulate a USB bridge")
        if mux and not self.guest.kernel.has_module("i2c-mux-pca954x"):
            pytest.skip("this kernel has no PCA9548 driver")
        bus = self._add_bus("i2c", settings | {"mux": mux and MUX_ADDRESS
                                               or None})
        if mux:
            self._add_mux(bus)
        return bus

    def _add_mux(self, bus: Bus) -> None:
        self.guest.load("i2c-mux-pca954x")
        if not self.devicetree:
            self.client(f"bus={bus.name} type=pca9548 address={MUX_ADDRESS}")
            return
        channels = [dt.node(f"i2c@{number}", {"reg": number, **dt.BUS_CELLS})
                    for number in range(8)]
        self.overlay(dt.HEADER + dt.under(bus.node, dt.node(
            f"mux@{MUX_ADDRESS:x}", {"compatible": "nxp,pca9548",
                                     "reg": MUX_ADDRESS, **dt.BUS_CELLS},
            *channels)))

    def _channel(self, bus: Bus, channel: int) -> Bus:
        link = (f"/sys/bus/i2c/devices/{bus.number}-{MUX_ADDRESS:04x}"
                f"/channel-{channel}")
        host.wait_for(lambda: self.guest.exists(link), link)
        device = os.path.basename(self.guest.readlink(link))
        return Bus(
            name=bus.name, device=device, number=int(device[4:]),
            node=f"{bus.node}/mux@{MUX_ADDRESS:x}/i2c@{channel}")

    def spi(self, **settings: Any) -> Bus:
        """A controller, with the options of the emulator's spi command."""
        return self._add_bus("spi", settings)

    def remove(self, part: Bus | Panel | str) -> None:
        """Remove a bus, a panel's description, or what overlay() returned."""
        name = part if isinstance(part, str) else part.name
        self.control(f"remove {name}")
        (self._parts if name in self._parts
         else self._descriptions).remove(name)

    def discard(self, panel: Panel) -> None:
        """Take a panel away with its bus, without judging its complaints."""
        for part in panel.description, panel.bus.name, panel.name:
            if part in self._parts + self._descriptions:
                self.remove(part)
        self.panels.remove(panel)
        if not self._parts:
            self._start_numbering()

    # Descriptions

    def _apply(self, name: str, blob: bytes) -> None:
        self.guest.write("/tmp/overlay.dtbo", blob)
        self.control(f"overlay {name} /tmp/overlay.dtbo")

    def overlay(self, source: str | bytes | Path, settle: bool = True) -> str:
        """Apply source text, a .dtbo's bytes, or the Path of either.

        settle=False does not wait for the probes that this starts.
        """
        self.need_devicetree()
        if isinstance(source, Path):
            source = (source.read_bytes() if source.suffix == ".dtbo"
                      else source.read_text())
        name = self._name("part")
        self._apply(name, source if isinstance(source, bytes)
                    else dt.compiled(source))
        self._descriptions.append(name)
        if settle:
            self.settle()
        return name

    def client(self, words: str, settle: bool = True) -> str:
        """Create a device with the emulator's client command."""
        name = self._name("part")
        self.control(f"client {name} {words}")
        self._descriptions.append(name)
        if settle:
            self.settle()
        return name

    def _describe_by_overlay(self, panel: Panel, props: Props,
                             regulators: dict[str, int]) -> str:
        text = dt.HEADER
        if regulators:
            self.guest.load("fixed")
        for supply, line in regulators.items():
            label = f"{panel.name}_{supply}"
            props = {f"{supply}-supply": Source(f"<&{label}>")} | props
            text += dt.under("/", dt.node(f"{label}: {panel.name}-{supply}", {
                "compatible": "regulator-fixed", "regulator-name": label,
                "gpio": Gpios(line), "enable-active-high": True}))
        if panel.wiring not in PARALLEL:
            text += dt.under(panel.bus.node, dt.node(
                f"oled@{panel.address:x}", {"reg": panel.address} | props))
        else:
            text += dt.under("/", dt.node(panel.name, props))
            panel.device = f"/sys/bus/platform/devices/{panel.name}"
        return self.overlay(text, settle=False)

    def _describe_by_software_node(self, panel: Panel, props: Props,
                                   model: str | None) -> str:
        """Such a device is matched by its name alone, which must therefore be
        that of the last and most general compatible."""
        model = model or dt.strings(props["compatible"])[-1].partition(",")[2]
        if panel.wiring == "i2c":
            place = options(type=model, adapter=panel.bus.number,
                            address=panel.address)
        elif panel.wiring not in PARALLEL:
            place = options(type=model, bus=panel.bus.name,
                            address=panel.address,
                            hz=props.get("spi-max-frequency"))
        else:
            place = options(type=model, address=panel.address)
        name = self.client(f"{place} {dt.software_node(props)}", settle=False)
        folder = os.path.dirname(panel.device or "/sys/bus/platform/devices/")
        panel.device = f"{folder}/{self._device_name(name)}"
        return name

    # Panels

    def _wire(self, wiring: str, reset: bool,
              optional_lines: bool) -> tuple[dict[str, int], Props]:
        """The module's pins, and the properties that lead to them."""
        pins: dict[str, int] = {}
        props: Props = {}

        def connect(pin: str, name: str, active_low: bool) -> None:
            pins[pin] = next(self._lines)
            props[f"{name}-gpios"] = Gpios(pins[pin], active_low=active_low)

        if reset:
            connect("reset", "reset", active_low=True)
        if wiring in ("spi", "8080", "6800"):
            connect("dc", "dc", active_low=False)
        if wiring in PARALLEL:
            props["db-gpios"] = Gpios(*itertools.islice(self._lines, 8))
            pins["d0"] = props["db-gpios"].lines[0]
            strobes = ([("wr", "wr", True), ("rd", "rd", True)]
                       if wiring == "8080"
                       else [("rd", "enable", False), ("wr", "rw", False)])
            lines = [*strobes, ("cs", "cs", True)]
            for line in lines if optional_lines else lines[:1]:
                connect(*line)
        return pins, props

    def plug(self, chip: str = "ssd1306", glass: str | None = None,
             bus: str = "i2c", *, adapter: dict[str, Any] | None = None,
             on: Bus | None = None, address: int | None = None,
             channel: int | None = None, driver: str | None = OURS,
             **module: Any) -> Panel:
        """Plug a module in without telling the kernel of it.

        chip may be a module's full name, such as sh1107-m5stack.
        bus is i2c, spi, spi-3wire, 8080 or 6800. It gets a new adapter, with
        the options in the dict adapter, unless on names one. The first two
        are the Pi's i2c1 and spi0. driver is the module to load, or None.
        The rest are options of the emulator's panel command, as in reset=25.
        """
        chip, glass = modules.split(chip, glass)
        self._mute_console()
        self._load(driver, bus)
        name = self._name("oled")
        if bus == "i2c":
            on = on or self.i2c(**adapter or {})
            address = address or 0x3c
        elif bus.startswith("spi"):
            on = on or self.spi(**adapter or {})
            address = address or 0
        self.control(f"panel {name} " + options(
            chip=chip, glass=glass, wiring=bus, bus=on and on.name,
            address=address, channel=channel, **module))
        self._parts.append(name)

        panel = Panel(self.guest, name)
        panel.wiring = bus
        panel.address = len(self.panels) if address is None else address
        if on:
            panel.bus = on if channel is None else self._channel(on, channel)
        if bus == "i2c":
            panel.device = (f"/sys/bus/i2c/devices/{panel.bus.number}"
                            f"-{address:04x}")
        elif on:
            panel.device = f"/sys/bus/spi/devices/{on.device}.{address}"
        self.panels.append(panel)
        return panel

    def wait_bound(self, panel: Panel) -> None:
        """Wait for the driver, then take fbcon off unless it is wanted."""
        panel.wait_bound()
        self._unbind_console()

    def _expect_bound(self, panel: Panel) -> None:
        """After settle(): fail at once if the probe has, not time out."""
        if panel.find_driver():
            self._unbind_console()
            return
        deferred = self.guest.read_text("/sys/kernel/debug/devices_deferred")
        self.settle()
        assert panel.bound or os.path.basename(panel.device) in deferred, \
            f"no driver took {panel.device}"
        self.wait_bound(panel)

    def new_device(self, panel: Panel, name: str, wait: bool = True) -> None:
        """Name the module to its I2C adapter; wait=False expects a refusal."""
        self.guest.write(f"/sys/bus/i2c/devices/{panel.bus.device}/new_device",
                         f"{name} {panel.address:#x}")
        self.settle()
        if wait:
            self.wait_bound(panel)

    def add(self, chip: str = "ssd1306", glass: str | None = None,
            bus: str = "i2c", *, described_as: str | None = None,
            props: Props | None = None, client_name: str | None = None,
            reset: bool = True, supplies: dict[str, str] | None = None,
            optional_lines: bool = True, devicetree: bool | None = None,
            wait: bool = True, settle: bool = True, **module: Any) -> Panel:
        """Plug a module in, describe it, and wait for its driver.

        The driver is told of the chip described_as, by default the real one,
        and of the glass by modules.description(). props adds to that, or takes
        away with None; a compatible may be a list.
        devicetree=False forces a software node, and so does client_name, which
        is the name that it is matched by.

        supplies maps a supply's name to the rail that it switches:
        {"vbat": "vbat"}, or {"vcc": "supply"} for the whole module.

        wait=False is for a probe that is to fail, and returns once it has.
        settle=False does not wait for the probe at all. For the rest see
        plug().
        """
        chip, glass = modules.split(chip, glass)
        pins, described = self._wire(bus, reset, optional_lines)
        described |= modules.description(described_as or chip, glass)
        if bus.startswith("spi"):
            described["spi-max-frequency"] = modules.spi_max_hz(chip)
        if chip == "ssd1307":
            pins["pwm"] = len(self.panels)
            described["pwms"] = Source(f"<&pwm {pins['pwm']} 3000 0>")
        regulators = {}
        for supply, rail in (supplies or {}).items():
            pins[rail] = regulators[supply] = next(self._lines)
        described |= props or {}

        if devicetree or regulators or any(
                isinstance(value, Source) for value in described.values()):
            self.need_devicetree("a supply, a PWM or this test")
        module = pins | module
        panel = self.plug(chip, glass, bus, **module)
        panel.pins = pins
        if self.devicetree and devicetree is not False and not client_name:
            panel.description = self._describe_by_overlay(
                panel, described, regulators)
        else:
            panel.description = self._describe_by_software_node(
                panel, described, client_name)
        if settle:
            self.settle()
            if wait and module.get("driver", OURS):
                self._expect_bound(panel)
        return panel

    # The end

    def close(self) -> None:
        """Remove everything; fail on a complaint that was not allowed."""
        if not self.guest.alive:
            return
        if not self.guest.exists(EMULATOR):
            self.panels, self._parts, self._descriptions = [], [], []
        spoilt, self.guest.spoilt = self.guest.spoilt, True
        for panel in self.panels:
            panel.control("fault none", "set hz=0", "release")
        self.guest.release()

        # Drivers go first: how they leave the panel is judged too.
        buses = [name for name in self._parts if not name.startswith("oled")]
        self.control(*(f"remove {name}"
                       for name in self._descriptions[::-1] + buses))
        complaints = [f"{panel.name}: {kind} (x{count}): {text}"
                      for panel in self.panels
                      for kind, count, text in panel.unexpected_complaints()]
        self.control(*(f"remove {panel.name}" for panel in self.panels))
        self.guest.unload(*self._foreign)
        Console(self.guest).graphics_mode(False)
        self.guest.spoilt = spoilt
        if complaints:
            pytest.fail("the panel complained:\n" + "\n".join(complaints),
                        pytrace=False)


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line(
        "markers", "no_repair: the board's driver has heal_ms=0")


@pytest.fixture
def board(request: pytest.FixtureRequest, guest: Guest) -> Iterator[Board]:
    board = Board(guest)
    board.repair = not request.node.get_closest_marker("no_repair")
    yield board
    board.close()
