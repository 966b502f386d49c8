# SPDX-License-Identifier: GPL-2.0-only
"""One emulated panel: its glass, its bus, and the device that drives it."""
import collections
import contextlib
import os
import re
from collections.abc import Iterable, Iterator
from types import SimpleNamespace
from typing import NamedTuple

from . import host, pictures
from .drm import Card
from .fbdev import Fbdev
from .guest import Guest
from .pictures import Picture

EMULATOR = "/sys/kernel/debug/oled_emu"

Complaint = collections.namedtuple("Complaint", "kind count text")
# kind is "command", "data" or "read", with bytes as the value, or an event
# such as "reset", "vbat", "vcc", "supply", "pwm" or "fault", with a word.
Traffic = collections.namedtuple("Traffic", "ns transfer kind value")


class Bus(NamedTuple):
    """An I2C adapter, a channel of its mux, or an SPI controller."""
    name: str  # in the emulator
    device: str  # in the kernel, such as i2c-3
    number: int
    node: str  # its path in the devicetree


def options(**values: object) -> str:
    return " ".join(
        f"{key}={int(value) if isinstance(value, bool) else value}"
        for key, value in values.items() if value is not None)


def _fields(lines: list[str]) -> SimpleNamespace:
    return SimpleNamespace(**{
        name: int(value, 0) if value[0].isdigit() else value
        for name, value in map(str.split, lines)})


def _complaints(lines: list[str]) -> list[Complaint]:
    return [Complaint(kind, int(count), text) for kind, count, text
            in (line.split(" ", 2) for line in lines)]


def _traffic(lines: list[str]) -> list[Traffic]:
    """The console cuts long lines short, even within a byte."""
    return [Traffic(int(ns), int(transfer), kind,
                    bytes.fromhex(value[:len(value) & ~1])
                    if kind in ("command", "data", "read") else value)
            for ns, transfer, kind, value in map(str.split, lines)]


class Panel:
    """device is its driver's device in sysfs, and pins its GPIO lines."""

    # Board sets these, where they apply.
    wiring: str
    bus: Bus
    address: int
    description: str

    def __init__(self, guest: Guest, name: str) -> None:
        self.guest, self.name = guest, name
        self.folder = f"{EMULATOR}/{name}"
        self.device = self.driver = ""
        self.pins: dict[str, int] = {}
        self.allowed: set[str] = set()
        self._card: Card | None = None
        self._fb: Fbdev | None = None
        self.size = self.glass().size

    def _read(self, name: str) -> bytes:
        return self.guest.read(f"{self.folder}/{name}")

    def _lines(self, name: str) -> list[str]:
        return self._read(name).decode().splitlines()

    def control(self, *commands: str) -> None:
        self.guest.write(f"{EMULATOR}/{self.name}/control",
                         "\n".join(commands))

    def configure(self, **settings: object) -> None:
        """The options of the emulator's set command, as in hz=100000."""
        self.control(f"set {options(**settings)}")

    # What it shows and knows

    def glass(self) -> Picture:
        return pictures.from_pbm(self._read("glass"))[0]

    def expect(self, picture: Picture, timeout: float = 60) -> None:
        """Wait until the glass shows the picture."""
        __tracebackhide__ = True
        with contextlib.suppress(TimeoutError):
            host.wait_for(lambda: pictures.same(self.glass(), picture),
                          timeout=timeout)
            return
        pictures.assert_same(self.glass(), picture)

    def ram(self) -> bytes:
        return self._read("ram")

    def registers(self) -> SimpleNamespace:
        return _fields(self._lines("registers"))

    def state(self) -> SimpleNamespace:
        return _fields(self._lines("state"))

    def counters(self) -> SimpleNamespace:
        return _fields(self._lines("counters"))

    def opcodes(self, lit: bool = False) -> collections.Counter[int]:
        """How often each opcode came since clear(); or came while lit."""
        return +collections.Counter({
            int(opcode, 16): int(while_lit if lit else received)
            for opcode, received, while_lit
            in map(str.split, self._lines("opcodes"))})

    def wait_until(self, timeout: float = 60, **wanted: object) -> None:
        """Wait for values of registers() or state(), as in lit=0."""
        def seen() -> dict[str, object]:
            fields = vars(self.registers()) | vars(self.state())
            return {name: fields[name] for name in wanted}

        __tracebackhide__ = True
        with contextlib.suppress(TimeoutError):
            host.wait_for(lambda: seen() == wanted, timeout=timeout)
            return
        assert seen() == wanted, f"{seen()}, not {wanted}"

    def traffic(self) -> list[Traffic]:
        return _traffic(self._lines("traffic"))

    def sequence(self) -> list[str]:
        """The traffic as words: ["reset low", "ae", "8d 14", "data"]."""
        return [entry.value.hex(" ") if entry.kind == "command" else
                entry.kind if entry.kind in ("data", "read") else
                f"{entry.kind} {entry.value}" for entry in self.traffic()]

    def clear(self) -> None:
        """Zero counters() and opcodes(), and forget the traffic."""
        self.control("clear counters", "clear traffic")

    def complaints(self) -> list[Complaint]:
        return _complaints(self._lines("complaints"))

    def take_complaints(self) -> set[str]:
        """The kinds of complaint so far, which no longer fail the test."""
        kinds = {complaint.kind for complaint in self.complaints()}
        self.control("clear complaints")
        return kinds

    def allow_complaints(self, *kinds: str) -> None:
        """These kinds, or all if none is named, do not fail the test."""
        self.allowed.update(kinds or ["*"])

    def unexpected_complaints(self) -> list[Complaint]:
        return [complaint for complaint in self.complaints()
                if not self.allowed & {complaint.kind, "*"}]

    def shutdown_report(self, console: str) -> SimpleNamespace:
        """Parse guest.power_off()'s result; needs report_shutdown=True."""
        def lines(part: str) -> list[str]:
            return re.findall(rf"oled_emu: {self.name} {part}: (.*?)\r?$",
                              console, re.M)

        assert lines("glass"), f"{self.name} made no report:\n{console}"
        header = b"P4\n%d %d\n" % self.size
        return SimpleNamespace(
            traffic=_traffic(lines("traffic")), late=lines("late"),
            registers=_fields(lines("registers")),
            state=_fields(lines("state")),
            complaints=_complaints(lines("complaints")),
            glass=pictures.from_pbm(
                header + bytes.fromhex("".join(lines("glass"))))[0])

    # Behind the driver's back

    def command(self, hex_bytes: str) -> None:
        self.control(f"command {hex_bytes.replace(' ', '')}")

    def data(self, data: Iterable[int]) -> None:
        self.control(f"data {bytes(data).hex()}")

    def run_frames(self, count: int) -> None:
        """Move scrolling and fading on; frozen=True stops their clock."""
        self.control(f"frames {count}")

    def fault(self, kind: str, after: int | None = None,
              bit: int | None = None) -> None:
        """Arm a fault, which strikes after so many good bytes.

        kind is nak, timeout, arbitration, flip, brownout or unplug, or "none"
        to disarm it. Without after, brownout and unplug strike at once.
        """
        self.control(f"fault {kind} {options(after=after, bit=bit)}")

    @property
    def fault_armed(self) -> bool:
        return bool(self.state().fault_armed)

    def brownout(self) -> None:
        self.fault("brownout")

    def unplug(self) -> None:
        self.fault("unplug")

    def plug(self) -> None:
        self.control("plug")

    def hold(self, after: int = 0) -> None:
        """Block the bus after so many transfers; state().blocked tells."""
        self.control(f"hold after={after}")

    def release(self) -> None:
        self.control("release")

    @contextlib.contextmanager
    def held(self, after: int = 0) -> Iterator[None]:
        self.hold(after)
        try:
            yield
        finally:
            self.release()

    # The driver's side

    @property
    def bound(self) -> bool:
        return self.guest.exists(f"{self.device}/driver")

    def find_driver(self) -> bool:
        """Note the name of its driver, if it has one."""
        try:
            link = self.guest.readlink(f"{self.device}/driver")
        except FileNotFoundError:
            return False
        self.driver = os.path.basename(link)
        return True

    def wait_bound(self) -> None:
        """Wait until a display driver's probe has begun, and has ended."""
        def probed() -> bool:
            return any(self.guest.exists(f"{self.device}/{made}")
                       for made in ("drm", "graphics"))

        host.wait_for(probed, f"a driver to bind to {self.device}")
        self.guest.write(f"{EMULATOR}/control", "settle")
        assert self.find_driver(), f"the probe of {self.device} failed"

    def unbind(self) -> None:
        """Open handles stay open, but card and fb will be opened anew."""
        self._card = self._fb = None
        self.guest.write(f"{self.device}/driver/unbind",
                         os.path.basename(self.device))

    def bind(self) -> None:
        self.guest.write(f"{self.device}/subsystem/drivers/{self.driver}/bind",
                         os.path.basename(self.device))
        self.wait_bound()

    def _child(self, folder: str, prefix: str = "") -> str:
        def names() -> list[str]:
            try:
                found = self.guest.listdir(f"{self.device}/{folder}")
            except FileNotFoundError:
                return []
            return [name for name in found if name.startswith(prefix)]

        return host.wait_for(names, f"{self.device}/{folder}")[0]

    @property
    def card_path(self) -> str:
        return f"/dev/dri/{self._child('drm', 'card')}"

    @property
    def fb_path(self) -> str:
        return f"/dev/{self._child('graphics', 'fb')}"

    @property
    def debugfs(self) -> str:
        minor = self.card_path.removeprefix("/dev/dri/card")
        return f"/sys/kernel/debug/dri/{minor}"

    @property
    def backlight(self) -> str:
        return f"{self.device}/backlight/{self._child('backlight')}"

    @property
    def card(self) -> Card:
        """A Card, opened on first use and again after it was closed."""
        if not self._card or self._card.file not in self.guest.handles:
            self._card = Card(self.guest, self.card_path)
        return self._card

    @property
    def fb(self) -> Fbdev:
        """An Fbdev, opened on first use and again after it was closed."""
        if not self._fb or self._fb.file not in self.guest.handles:
            self._fb = Fbdev(self.guest, self.fb_path)
        return self._fb

    def get(self, control: str) -> str:
        return self.guest.read_text(f"{self.device}/oled/{control}")

    def set(self, control: str, value: object) -> None:
        self.guest.write(f"{self.device}/oled/{control}", value)

    @property
    def brightness(self) -> int:
        return int(self.guest.read_text(f"{self.backlight}/brightness"))

    @brightness.setter
    def brightness(self, level: int) -> None:
        self.guest.write(f"{self.backlight}/brightness", level)
        self.get("state")  # which waits for the chip, as that write does not
