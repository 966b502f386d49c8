# SPDX-License-Identifier: GPL-2.0-only
"""The board fixture: plug in emulated panels and describe them to the kernel.

    panel = board.add(glass="128x32", bus="spi")
    panel.card.show(picture)
    panel.expect(picture)
"""
import itertools
import os
from pathlib import Path
from types import SimpleNamespace

import pytest

from . import devicetree as dt
from . import host
from .devicetree import Gpios, Source
from .fbdev import Console
from .panel import EMULATOR, Panel, options

OURS = "ssd1306_drm"
BUS_MODULES = {"i2c": "ssd1306_bus_i2c", "spi": "ssd1306_bus_spi",
               "spi-3wire": "ssd1306_bus_spi", "8080": "ssd1306_bus_parallel",
               "6800": "ssd1306_bus_parallel"}
MUX_ADDRESS = 0x70
FIRST_FREE_LINE = 32  # those below are left to Raspberry Pi overlays
COMMON_GLASS = {"ssd1305": "128x32", "ssd1307": "128x39"}


def upright(chip, glass):
    """The properties that show a module as it is sold upright."""
    width, height = map(int, glass.split("x"))
    column = {"ssd1305": 4, "sh1106": 2}.get(chip, 0)
    column = {"64x48": 32, "64x32": 32, "72x40": 28}.get(glass, column)
    sequential = glass in ("128x32", "96x16") and chip != "ssd1305"
    needs_iref = glass == "72x40" and chip in ("ssd1306b", "ssd1315")
    return {"solomon,width": width, "solomon,height": height,
            "solomon,page-offset": 0, "solomon,col-offset": column,
            "solomon,com-invdir": True, "solomon,com-seq": sequential,
            "solomon,internal-iref-microamp": 30 if needs_iref else None}


class Board:
    """Set fbcon before add() to let the console take panels as it likes."""

    def __init__(self, guest):
        self.guest = guest
        self.panels = []
        self.fbcon = False
        self._parts, self._descriptions, self._foreign = [], [], []
        self._numbers = {"i2c": itertools.count(1), "spi": itertools.count(),
                         "oled": itertools.count(), "part": itertools.count()}
        self._lines = itertools.count(FIRST_FREE_LINE)
        self._driver_loaded = False
        self._console = None

        self.devicetree = (guest.has_config("OF_OVERLAY") and
                           guest.exists("/sys/firmware/devicetree/base"))
        if not guest.exists(f"{EMULATOR}/control"):
            guest.load("oled_emu")
            if self.devicetree and not guest.exists(
                    f"/sys/firmware/devicetree/base{dt.BOARD}"):
                self._apply("board", dt.board_overlay())
                self.control("remove i2c1", "remove spi0")

    def control(self, *commands):
        if commands:
            self.guest.write(f"{EMULATOR}/control", "\n".join(commands))

    def _name(self, kind):
        return f"{kind}{next(self._numbers[kind])}"

    def _device_name(self, name):
        listing = self.guest.read_text(f"{EMULATOR}/control").splitlines()
        return next(device for _, found, device in map(str.split, listing)
                    if found == name)

    def need_devicetree(self, what="this test"):
        if not self.devicetree:
            pytest.skip(f"{what} needs devicetree overlays at run time")

    # Drivers and the console

    def _parameters(self):
        folder = f"/sys/module/{OURS}/parameters"
        return self.guest.exists(folder) and {
            name: self.guest.read(f"{folder}/{name}")
            for name in self.guest.listdir(folder)}

    def unload_driver(self):
        self.guest.unload(*set(BUS_MODULES.values()), OURS)
        self._driver_loaded = False

    def load_driver(self, **params):
        """Call it before add() for other parameters than heal_ms=0.

        heal_ms=None gives the module's default.
        """
        params = {name: value for name, value
                  in ({"heal_ms": 0} | params).items() if value is not None}
        if getattr(self.guest, "driver_as_loaded", None) != (
                params, self._parameters()):
            self.unload_driver()
            self.guest.load(OURS, **params)
            self.guest.driver_as_loaded = params, self._parameters()
        self._driver_loaded = True

    def _load(self, driver, wiring):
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

    def _mute_console(self):
        """fbcon takes each first framebuffer, but spares graphics mode."""
        if not self.fbcon and not self._console:
            self._console = Console(self.guest)
            self._console.graphics_mode()

    def console(self):
        """Bind fbcon to the panels that exist, and return its Console."""
        self.fbcon = True
        console = Console(self.guest)
        console.graphics_mode(False)
        if self.panels and not console.bound():
            console.bind()
        return console

    # Buses

    def _add_bus(self, kind, settings):
        name = self._name(kind)
        self.control(f"{kind} {name} {options(**settings)}")
        self._parts.append(name)
        device = self._device_name(name)
        return SimpleNamespace(
            name=name, device=device, node=f"{dt.BOARD}/{kind}-{name[3:]}",
            number=int(device[3:].lstrip("-")))

    def i2c(self, mux=False, **settings):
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

    def _add_mux(self, bus):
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

    def _channel(self, bus, channel):
        link = (f"/sys/bus/i2c/devices/{bus.number}-{MUX_ADDRESS:04x}"
                f"/channel-{channel}")
        host.wait_for(lambda: self.guest.exists(link), link)
        device = os.path.basename(self.guest.readlink(link))
        return SimpleNamespace(
            name=bus.name, device=device, number=int(device[4:]),
            node=f"{bus.node}/mux@{MUX_ADDRESS:x}/i2c@{channel}")

    def spi(self, **settings):
        """A controller, with the options of the emulator's spi command."""
        return self._add_bus("spi", settings)

    def remove(self, part):
        """Remove a bus, a panel's description, or what overlay() returned."""
        name = getattr(part, "name", part)
        self.control(f"remove {name}")
        (self._parts if name in self._parts
         else self._descriptions).remove(name)

    # Descriptions

    def _apply(self, name, blob):
        self.guest.write("/tmp/overlay.dtbo", blob)
        self.control(f"overlay {name} /tmp/overlay.dtbo")

    def overlay(self, source):
        """Apply source text, a .dtbo's bytes, or the Path of either."""
        self.need_devicetree()
        if isinstance(source, Path):
            source = (source.read_bytes() if source.suffix == ".dtbo"
                      else source.read_text())
        name = self._name("part")
        self._apply(name, source if isinstance(source, bytes)
                    else dt.compiled(source))
        self._descriptions.append(name)
        return name

    def client(self, words):
        """Create a device with the emulator's client command."""
        name = self._name("part")
        self.control(f"client {name} {words}")
        self._descriptions.append(name)
        return name

    def _describe_by_overlay(self, panel, props, regulators):
        text = dt.HEADER
        if regulators:
            self.guest.load("fixed")
        for supply, line in regulators.items():
            label = f"{panel.name}_{supply}"
            props = {f"{supply}-supply": Source(f"<&{label}>")} | props
            text += dt.under("/", dt.node(f"{label}: {panel.name}-{supply}", {
                "compatible": "regulator-fixed", "regulator-name": label,
                "gpio": Gpios(line), "enable-active-high": True}))
        if panel.bus:
            text += dt.under(panel.bus.node, dt.node(
                f"oled@{panel.address:x}", {"reg": panel.address} | props))
        else:
            text += dt.under("/", dt.node(panel.name, props))
            panel.device = f"/sys/bus/platform/devices/{panel.name}"
        return self.overlay(text)

    def _describe_by_software_node(self, panel, props):
        model = props["compatible"].partition(",")[2]
        if panel.wiring == "i2c":
            place = options(type=model, adapter=panel.bus.number,
                            address=panel.address)
        elif panel.bus:
            place = options(type=model, bus=panel.bus.name,
                            address=panel.address,
                            hz=props.get("spi-max-frequency"))
        else:
            place = options(type=model, address=panel.address)
        name = self.client(f"{place} {dt.software_node(props)}")
        folder = os.path.dirname(panel.device or "/sys/bus/platform/devices/")
        panel.device = f"{folder}/{self._device_name(name)}"
        return name

    # Panels

    def _wire(self, wiring, reset, optional_lines):
        """The module's pins, and the properties that lead to them."""
        pins, props = {}, {}

        def connect(pin, name, active_low=False):
            pins[pin] = next(self._lines)
            props[f"{name}-gpios"] = Gpios(pins[pin], active_low=active_low)

        if reset:
            connect("reset", "reset", active_low=True)
        if wiring in ("spi", "8080", "6800"):
            connect("dc", "dc")
        if wiring in ("8080", "6800"):
            props["db-gpios"] = Gpios(*itertools.islice(self._lines, 8))
            pins["d0"] = props["db-gpios"].lines[0]
            strobes = ([("wr", "wr", True), ("rd", "rd", True)]
                       if wiring == "8080"
                       else [("rd", "enable"), ("wr", "rw")])
            lines = [*strobes, ("cs", "cs", True)]
            for line in lines if optional_lines else lines[:1]:
                connect(*line)
        return pins, props

    def plug(self, chip="ssd1306", glass=None, bus="i2c", *, adapter=None,
             on=None, address=None, channel=None, driver=OURS, **module):
        """Plug a module in without telling the kernel of it.

        bus is i2c, spi, spi-3wire, 8080 or 6800. It gets a new adapter, with
        the options in the dict adapter, unless on names one. The first two
        are the Pi's i2c1 and spi0. driver is the module to load, or None.
        The rest are options of the emulator's panel command, as in reset=25.
        """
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
        panel.address = address if on else len(self.panels)
        panel.bus = on if channel is None else self._channel(on, channel)
        if bus == "i2c":
            panel.device = (f"/sys/bus/i2c/devices/{panel.bus.number}"
                            f"-{address:04x}")
        elif on:
            panel.device = f"/sys/bus/spi/devices/{on.device}.{address}"
        self.panels.append(panel)
        return panel

    def wait_bound(self, panel):
        """Wait for the driver, then take fbcon off unless it is wanted."""
        panel.wait_bound()
        if not self.fbcon:
            self._console.unbind()

    def new_device(self, panel, name):
        self.guest.write(f"/sys/bus/i2c/devices/{panel.bus.device}/new_device",
                         f"{name} {panel.address:#x}")
        self.wait_bound(panel)

    def add(self, chip="ssd1306", glass=None, bus="i2c", *, props=None,
            reset=True, supplies=None, optional_lines=True, devicetree=None,
            wait=True, **module):
        """Plug a module in, describe it, and wait for its driver.

        Glass other than the chip's common one is described as upright();
        props adds to that, or takes away with None. supplies maps a supply's
        name to the rail that it switches: {"vbat": "vbat"}, or
        {"vcc": "supply"} for the whole module. devicetree=False forces a
        software node. wait=False is for a probe that is to fail. For the rest
        see plug().
        """
        pins, described = self._wire(bus, reset, optional_lines)
        vendor = "sinowealth" if chip == "sh1106" else "solomon"
        described["compatible"] = f"{vendor},{chip}"
        if glass and glass != COMMON_GLASS.get(chip, "128x64"):
            described |= upright(chip, glass)
        if bus.startswith("spi"):
            slow = chip in ("ssd1305", "sh1106")
            described["spi-max-frequency"] = (4 if slow else 10) * 10**6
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
        panel = self.plug(chip, glass, bus, **pins | module)
        panel.pins = pins
        if self.devicetree and devicetree is not False:
            panel.description = self._describe_by_overlay(
                panel, described, regulators)
        else:
            panel.description = self._describe_by_software_node(
                panel, described)
        if wait and module.get("driver", OURS):
            self.wait_bound(panel)
        return panel

    # The end

    def close(self):
        """Remove everything; fail on a complaint that was not allowed."""
        if not self.guest.alive:
            return
        if not self.guest.exists(EMULATOR):
            self.panels = self._parts = self._descriptions = []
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


@pytest.fixture
def board(guest):
    board = Board(guest)
    yield board
    board.close()
