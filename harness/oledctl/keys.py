# SPDX-License-Identifier: GPL-2.0-only
"""Input devices in a guest, made with uinput."""
import struct
from collections.abc import Iterable

from .. import host
from ..guest import Guest

EV_SYN, EV_KEY, EV_REL = 0, 1, 2
UI_DEV_CREATE, UI_DEV_SETUP = 0x5501, 0x405c5503
UI_SET_EVBIT, UI_SET_KEYBIT, UI_SET_RELBIT = range(0x40045564, 0x40045567)
REL_DIAL = 7
ESC, ENTER, Q, W, E, R, UP, DOWN = 1, 28, 16, 17, 18, 19, 103, 108
KEYBOARD = ESC, ENTER, Q, W, E, R, UP, DOWN


class Device:
    def __init__(self, guest: Guest, name: str, keys: Iterable[int],
                 dial: bool = False) -> None:
        guest.load("evdev")
        guest.load("uinput")
        self.name, self.file = name, guest.open("/dev/uinput")
        self.file.ioctl(UI_SET_EVBIT, EV_KEY)
        for key in keys:
            self.file.ioctl(UI_SET_KEYBIT, key)
        if dial:
            self.file.ioctl(UI_SET_EVBIT, EV_REL)
            self.file.ioctl(UI_SET_RELBIT, REL_DIAL)
        self.file.ioctl(UI_DEV_SETUP, struct.pack("8x80s4x", name.encode()))
        self.file.ioctl(UI_DEV_CREATE, 0)
        host.wait_for(lambda: name in guest.read_text(
            "/proc/bus/input/devices"), name)

    def _send(self, *events: tuple[int, int, int]) -> None:
        self.file.write(b"".join(
            struct.pack("16xHHi16xHHi", *event, EV_SYN, 0, 0)
            for event in events))

    def tap(self, *keys: int) -> None:
        """In one write, so that no press is long on a slow machine."""
        self._send(*((EV_KEY, key, down) for key in keys for down in (1, 0)))

    def hold(self, key: int, down: bool = True) -> None:
        self._send((EV_KEY, key, down))

    def turn(self, steps: int) -> None:
        self._send((EV_REL, REL_DIAL, steps))


def wait_until_open(guest: Guest, pid: int, devices: int = 1) -> None:
    host.wait_for(lambda: guest.execute(f"ls -l /proc/{pid}/fd").stdout.count(
        "/dev/input/event") == devices, "it to open the keys")
