# SPDX-License-Identifier: GPL-2.0-only
"""One emulated panel: its glass, its bus, and the device that drives it."""
import collections
import contextlib
import os
import re
from types import SimpleNamespace

from . import host, pictures
from .drm import Card
from .fbdev import Fbdev

EMULATOR = "/sys/kernel/debug/oled_emu"

Complaint = collections.namedtuple("Complaint", "kind count text")
# kind is "command" or "data", with bytes as the value, or an event such as
# "reset", "vbat", "vcc", "supply", "pwm" or "fault", with a word.
Traffic = collections.namedtuple("Traffic", "ns transfer kind value")


def options(**values):
    return " ".join(
        f"{key}={int(value) if isinstance(value, bool) else value}"
        for key, value in values.items() if value is not None)


def _fields(lines):
    return SimpleNamespace(**{
        name: int(value, 0) if value[0].isdigit() else value
        for name, value in map(str.split, lines)})


def _complaints(lines):
    return [Complaint(kind, int(count), text) for kind, count, text
            in (line.split(" ", 2) for line in lines)]


def _traffic(lines):
    """The console cuts long lines short, even within a byte."""
    return [Traffic(int(ns), int(transfer), kind,
                    bytes.fromhex(value[:len(value) & ~1])
                    if kind in ("command", "data") else value)
            for ns, transfer, kind, value in map(str.split, lines)]


class Panel:
    """device is its driver's device in sysfs, and pins its GPIO lines."""

    def __init__(self, guest, name):
        self.guest, self.name = guest, name
        self.device = self.bus = self.driver = None
        self.pins = {}
        self.allowed = set()
        self._card = self._fb = None
        self.size = self.glass().size

    def _read(self, name):
        return self.guest.read(f"{EMULATOR}/{self.name}/{name}")

    def _lines(self, name):
        return self._read(name).decode().splitlines()

    def control(self, *commands):
        self.guest.write(f"{EMULATOR}/{self.name}/control",
                         "\n".join(commands))

    def configure(self, **settings):
        """hz, sink, frozen, never_acks, cut_in_suspend, report_shutdown."""
        self.control(f"set {options(**settings)}")

    # What it shows and knows

    def glass(self):
        return pictures.from_pbm(self._read("glass"))[0]

    def expect(self, picture, timeout=60):
        """Wait until the glass shows the picture."""
        __tracebackhide__ = True
        with contextlib.suppress(TimeoutError):
            host.wait_for(lambda: pictures.same(self.glass(), picture),
                          timeout=timeout)
            return
        pictures.assert_same(self.glass(), picture)

    def ram(self):
        return self._read("ram")

    def registers(self):
        return _fields(self._lines("registers"))

    def state(self):
        return _fields(self._lines("state"))

    def counters(self):
        return _fields(self._lines("counters"))

    def wait_until(self, timeout=60, **wanted):
        """Wait for values of registers() or state(), as in lit=0."""
        def seen():
            fields = vars(self.registers()) | vars(self.state())
            return {name: fields[name] for name in wanted}

        __tracebackhide__ = True
        with contextlib.suppress(TimeoutError):
            host.wait_for(lambda: seen() == wanted, timeout=timeout)
            return
        assert seen() == wanted, f"{seen()}, not {wanted}"

    def traffic(self):
        return _traffic(self._lines("traffic"))

    def sequence(self):
        """The traffic as words: ["reset low", "ae", "8d 14", "data"]."""
        return [entry.value.hex(" ") if entry.kind == "command" else
                "data" if entry.kind == "data" else
                f"{entry.kind} {entry.value}" for entry in self.traffic()]

    def clear(self):
        """Zero the counters and forget the traffic."""
        self.control("clear counters", "clear traffic")

    def complaints(self):
        return _complaints(self._lines("complaints"))

    def take_complaints(self):
        """The kinds of complaint so far, which no longer fail the test."""
        kinds = {complaint.kind for complaint in self.complaints()}
        self.control("clear complaints")
        return kinds

    def allow_complaints(self, *kinds):
        """These kinds, or all if none is named, do not fail the test."""
        self.allowed.update(kinds or ["*"])

    def unexpected_complaints(self):
        return [complaint for complaint in self.complaints()
                if not self.allowed & {complaint.kind, "*"}]

    def shutdown_report(self, console):
        """Parse guest.power_off()'s result; needs report_shutdown=True."""
        def lines(part):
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

    def command(self, hex_bytes):
        self.control(f"command {hex_bytes.replace(' ', '')}")

    def data(self, data):
        self.control(f"data {bytes(data).hex()}")

    def run_frames(self, count):
        """Move scrolling and fading on; frozen=True stops their clock."""
        self.control(f"frames {count}")

    def fault(self, kind, after=None, bit=None):
        """nak, timeout, flip, brownout or unplug, after so many good bytes.

        "none" disarms it. Without after, the last two strike at once.
        """
        self.control(f"fault {kind} {options(after=after, bit=bit)}")

    @property
    def fault_armed(self):
        return bool(self.state().fault_armed)

    def brownout(self):
        self.fault("brownout")

    def unplug(self):
        self.fault("unplug")

    def plug(self):
        self.control("plug")

    def hold(self, after=0):
        """Block the bus after so many transfers; state().blocked tells."""
        self.control(f"hold after={after}")

    def release(self):
        self.control("release")

    @contextlib.contextmanager
    def held(self, after=0):
        self.hold(after)
        try:
            yield
        finally:
            self.release()

    # The driver's side

    @property
    def bound(self):
        return self.guest.exists(f"{self.device}/driver")

    def wait_bound(self):
        def probed():
            return any(self.guest.exists(f"{self.device}/{made}")
                       for made in ("drm", "graphics"))

        host.wait_for(probed, f"a driver to bind to {self.device}")
        self.driver = os.path.basename(
            self.guest.readlink(f"{self.device}/driver"))
        if self.driver.startswith("ssd1306-"):
            # A deferred probe may still be running; the controls come last.
            host.wait_for(lambda: self.guest.exists(f"{self.device}/oled"),
                          f"the probe of {self.device} to end")

    def unbind(self):
        """Open handles stay open, but card and fb will be opened anew."""
        self._card = self._fb = None
        self.guest.write(f"{self.device}/driver/unbind",
                         os.path.basename(self.device))

    def bind(self):
        self.guest.write(f"{self.device}/subsystem/drivers/{self.driver}/bind",
                         os.path.basename(self.device))
        self.wait_bound()

    def _child(self, folder, prefix=""):
        def names():
            with contextlib.suppress(FileNotFoundError):
                return [name for name
                        in self.guest.listdir(f"{self.device}/{folder}")
                        if name.startswith(prefix)]

        return host.wait_for(names, f"{self.device}/{folder}")[0]

    @property
    def card_path(self):
        return f"/dev/dri/{self._child('drm', 'card')}"

    @property
    def fb_path(self):
        return f"/dev/{self._child('graphics', 'fb')}"

    @property
    def debugfs(self):
        minor = self.card_path.removeprefix("/dev/dri/card")
        return f"/sys/kernel/debug/dri/{minor}"

    @property
    def backlight(self):
        return f"{self.device}/backlight/{self._child('backlight')}"

    def _is_open(self, client):
        return client and client.file in self.guest.handles

    @property
    def card(self):
        """A Card, opened on first use and again after it was closed."""
        if not self._is_open(self._card):
            self._card = Card(self.guest, self.card_path)
        return self._card

    @property
    def fb(self):
        """An Fbdev, opened like card."""
        if not self._is_open(self._fb):
            self._fb = Fbdev(self.guest, self.fb_path)
        return self._fb

    def get(self, control):
        return self.guest.read_text(f"{self.device}/oled/{control}")

    def set(self, control, value):
        self.guest.write(f"{self.device}/oled/{control}", value)

    @property
    def brightness(self):
        return int(self.guest.read_text(f"{self.backlight}/brightness"))

    @brightness.setter
    def brightness(self, level):
        self.guest.write(f"{self.backlight}/brightness", level)
