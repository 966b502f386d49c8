# SPDX-License-Identifier: GPL-2.0-only
"""Runs in the guest: luma_loop.py NODE PANEL_FOLDER PBM_FILE...

An ordinary luma.oled program, which shows frames as fast as it can. For each
file it prints the clocks and nanoseconds of all frames but the first, whether
the last is on the glass, and how many the driver has sent, if there is one.
"""
import fcntl
import io
import os
import re
import struct
import sys
import time
from pathlib import Path

from luma.core.interface.serial import i2c, spi
from luma.oled.device import ssd1306
from PIL import Image

REST_SECONDS = 1
GET_HANDLE, SET_VALUES = 0xc16cb403, 0xc040b409


class Gpio:
    """What luma calls of RPi.GPIO, on the GPIO character device."""

    LOW, HIGH, OUT = range(3)

    def __init__(self) -> None:
        # The emulator's lines come after the machine's own.
        self.chip = os.open(max(Path("/dev").glob("gpiochip*")), os.O_RDWR)
        self.handles: dict[int, int] = {}

    def setup(self, line: int, mode: int) -> None:
        request = bytearray(struct.pack("I252xI96xI4x", line, mode, 1))
        fcntl.ioctl(self.chip, GET_HANDLE, request)
        self.handles[line], = struct.unpack("i", request[-4:])

    def output(self, line: int, level: int) -> None:
        fcntl.ioctl(self.handles[line], SET_VALUES, bytes([level] * 64))


def frames_sent() -> int:
    return sum(int(path.read_text().split()[1]) for path
               in Path("/sys/kernel/debug/dri").glob("0/counters"))


def play(device: ssd1306, panel: Path, data: bytes) -> None:
    length = len((panel / "glass").read_bytes())
    first, *rest = (Image.open(io.BytesIO(data[at:at + length])).convert("1")
                    for at in range(0, len(data), length))
    # Going through dark keeps one scene's start line from the next.
    for step in device.hide, lambda: device.display(first), device.show:
        step()
        time.sleep(2 * REST_SECONDS)
    (panel / "control").write_text("clear counters")
    before, start = frames_sent(), time.monotonic_ns()
    for picture in rest:
        device.display(picture)
    time.sleep(REST_SECONDS)
    counters = {name: int(value) for name, value in map(
        str.split, (panel / "counters").read_text().splitlines())}
    print(counters["clocks"], counters["last_end_ns"] - start,
          int((panel / "glass").read_bytes() == data[-length:]),
          frames_sent() - before)


if __name__ == "__main__":
    port = int(re.findall(r"(?:-|spidev)(\d+)", sys.argv[1])[0])
    oled = ssd1306(spi(port=port, gpio=Gpio()) if "spi" in sys.argv[1]
                   else i2c(port=port, address=0x3C))
    for name in sys.argv[3:]:
        play(oled, Path(sys.argv[2]), Path(name).read_bytes())
