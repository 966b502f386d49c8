# SPDX-License-Identifier: GPL-2.0-only
"""Ways to talk to an emulated panel with no panel driver in between."""
import struct

import pytest

from .board import Board
from .guest import Guest
from .handles import File
from .link import Buffer
from .panel import Panel
from .pictures import Picture
from .uapi import Layout

I2C_SLAVE, I2C_FUNCS, I2C_RDWR, I2C_SMBUS = 0x703, 0x705, 0x707, 0x720
I2C_M_IGNORE_NAK = 0x1000
SPI_MODE, SPI_BITS, SPI_HZ = 0x40016b01, 0x40016b03, 0x40046b04

# Horizontal addressing over 128 columns, and upright.
WINDOW = "20 00 21 00 7f 22 00 07"
UPRIGHT = "a1 c8"
LIGHT = "8d 14 af"


def pages(picture: Picture) -> list[bytes]:
    """The picture as display RAM holds it, a bytes object for each page."""
    return [bytes(sum(bool(picture.getpixel((x, y))) << y % 8
                      for y in range(top, min(top + 8, picture.height)))
                  for x in range(picture.width))
            for top in range(0, picture.height, 8)]


def paint(panel: Panel, picture: Picture, column: int = 0) -> None:
    """Write the picture in page mode, which every chip has."""
    for number, page in enumerate(pages(picture)):
        panel.control(f"command b{number}0{column % 16:x}1{column // 16:x}",
                      f"data {page.hex()}")


def _need(guest: Guest, module: str) -> None:
    if not guest.kernel.has_module(module):
        pytest.skip(f"this kernel has no {module}")
    guest.load(module)


def open_i2c(panel: Panel) -> File:
    """Each write to the file is one transfer."""
    _need(panel.guest, "i2c-dev")
    file = panel.guest.open(f"/dev/{panel.bus.device}")
    file.ioctl(I2C_SLAVE, panel.address)
    return file


def i2c_functions(file: File) -> int:
    answer = Buffer(8)
    file.ioctl(I2C_FUNCS, answer)
    return struct.unpack("<Q", answer)[0]


def i2c_write_ignoring_naks(file: File, address: int, data: bytes) -> None:
    message = Layout("H:address,flags,len P:data").pack(
        address=address, flags=I2C_M_IGNORE_NAK, len=len(data), data=data)
    Layout("P:messages I:count").ioctl(file, I2C_RDWR, messages=message,
                                       count=1)


def smbus_write(file: File, protocol: int, command: int, data: bytes) -> None:
    Layout("B:read,command I:protocol P:data").ioctl(
        file, I2C_SMBUS, command=command, protocol=protocol,
        data=data.ljust(34, b"\0"))


def open_spi(board: Board, panel: Panel, bits: int = 8, hz: int = 4000000,
             mode: int = 0) -> File:
    _need(board.guest, "spidev")
    board.client(f"bus={panel.bus.name} type=dh2228fv address={panel.address}")
    file = board.guest.open(
        f"/dev/spidev{panel.bus.number}.{panel.address}")
    file.ioctl(SPI_MODE, bytes([mode]))
    file.ioctl(SPI_BITS, bytes([bits]))
    file.ioctl(SPI_HZ, struct.pack("<I", hz))
    return file
