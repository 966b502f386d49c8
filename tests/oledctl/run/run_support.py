# SPDX-License-Identifier: GPL-2.0-only
"""What the tests of oledctl run in a guest share."""
import pytest

from harness import host, pictures
from harness.oledctl import i2c_programs as i2c
from harness.oledctl.stand_in import prepare

CARD, NOISE = pictures.pattern(), pictures.noise()
DARK = pictures.blank()
# With no driver, the emulator's multiplexer is a chip with one register.
SENSOR = 0x70


def devices(guest):
    return guest.listdir("/sys/class/cuse")


@pytest.fixture(autouse=True)
def installed(guest):
    if not guest.has_config("CUSE"):
        pytest.skip("this kernel has no CUSE")
    prepare(guest)
    yield
    guest.release()
    host.wait_for(lambda: not devices(guest), "the stand-in to go")


def bus_with_sensor(board, **options):
    return board._add_bus("i2c", options | {"mux": SENSOR})


def showing(picture):
    return [i2c.select(), i2c.commands(i2c.write, "2000" + i2c.WHOLE),
            i2c.write(b"\x40" + i2c.ram_of(picture))]


def command(text):
    return i2c.commands(i2c.write, text)
