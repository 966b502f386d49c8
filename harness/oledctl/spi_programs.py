# SPDX-License-Identifier: GPL-2.0-only
"""How programs drive an SSD1306 through spidev and the GPIO character device.

The calls are lines for harness/programs/call_script.c.
"""
import struct
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from ..board import Board
from ..guest import Guest

from . import i2c_programs as i2c
from . import stand_in
from .stand_in import Answer

ARENA = 0x90000000
SPI, CHIP, LINES = 3, 4, 5  # a Wires opens its files in this order

GET_LINE, SET_CONFIG = 0xc250b407, 0xc110b40d
GET_VALUES, SET_VALUES = 0xc010b40e, 0xc010b40f
GET_HANDLE, GET_EVENT, SET_HANDLE_CONFIG = 0xc16cb403, 0xc030b404, 0xc054b40a
GET_HANDLE_VALUES, SET_HANDLE_VALUES = 0xc040b408, 0xc040b409
ACTIVE_LOW, INPUT, OUTPUT, RISING, FALLING, PULL_UP = 2, 4, 8, 16, 32, 256
HANDLE_OUTPUT = 2
FLAGS, VALUES = 1, 2  # the kinds of attribute
MODE, LSB_FIRST, BITS, SPEED, MODE32 = range(1, 6)

Attribute = tuple[int, int, int]  # its kind, its value and a mask of lines
Calls = Iterator[str]


def ioctl(file: int, request: int, memory: bytes) -> str:
    return f"ioctl {file:x} {request:x} {memory.hex()}"


def setting(which: int, value: int | None = None) -> str:
    """Without a value, it is read."""
    size = 4 if which in (SPEED, MODE32) else 1
    return ioctl(SPI, (2 if value is None else 1) << 30 | size << 16 | 0x6b00
                 | which, (value or 0).to_bytes(size, "little"))


class Transfer(NamedTuple):
    data: bytes
    sends: bool = True
    receives: bool = False
    bits: int = 0
    cs_change: int = 0
    lanes: int = 0


def message(*transfers: Transfer, arena: int = ARENA) -> str:
    table, at = b"", arena + 32 * len(transfers)
    for each in transfers:
        table += struct.pack("<QQI6xBBBB2x", at * each.sends,
                             at * each.receives, len(each.data), each.bits,
                             each.cs_change, each.lanes, each.lanes)
        at += len(each.data)
    return ioctl(SPI, 0x40006b00 | len(table) << 16,
                 table + b"".join(each.data for each in transfers))


def write(data: bytes) -> str:
    return f"write {SPI} {data.hex()}"


def exchange(data: bytes) -> str:
    return message(Transfer(data, receives=True))


def config(flags: int, *attributes: Attribute) -> bytes:
    return struct.pack("<QI20x240s", flags, len(attributes), b"".join(
        struct.pack("<I4xQQ", *each) for each in attributes))


def offsets(lines: Sequence[int]) -> bytes:
    return struct.pack(f"<{len(lines)}I", *lines).ljust(256, b"\0")


def get_lines(lines: Sequence[int], flags: int, *attributes: Attribute,
              chip: int = CHIP) -> str:
    return ioctl(chip, GET_LINE, offsets(lines) + bytes(32) + config(
        flags, *attributes) + struct.pack("<I28x", len(lines)))


def get_handle(lines: Sequence[int], flags: int, values: bytes = b"") -> str:
    return ioctl(CHIP, GET_HANDLE, offsets(lines) + struct.pack(
        "<I64s32xI4x", flags, values, len(lines)))


def values(file: int, request: int, bits: int, mask: int) -> str:
    return ioctl(file, request, struct.pack("<QQ", bits, mask))


class Wires:
    """Version 2, with a request for each line, as lgpio makes them."""

    def __init__(self, spidev: str, chip: str, dc: int, reset: int,
                 cs: int | None = None) -> None:
        self.spidev, self.chip = spidev, chip
        self.lines = [dc, reset] + ([] if cs is None else [cs])

    def request(self) -> Calls:
        for index, line in enumerate(self.lines):
            # rpi-lgpio first reads the line as it is.
            yield get_lines([line], 0)
            yield values(LINES + index, GET_VALUES, 0, 1)
            yield f"close {LINES + index}"
            yield get_lines([line], OUTPUT)

    def set(self, index: int, level: int) -> str:
        return values(LINES + index, SET_VALUES, level, 1)

    def start(self) -> Calls:
        yield from (f"open {self.spidev}", f"open {self.chip}")
        yield from (setting(MODE, 0), setting(SPEED, 8_000_000))
        yield from self.request()
        yield from (self.set(1, level) for level in (1, 0, 1))

    def send(self, is_data: bool, data: bytes, size: int = 4096,
             call: Callable[[bytes], str] = write) -> Calls:
        yield self.set(0, is_data)
        yield from (self.set(2, 0) for _ in self.lines[2:])
        yield from (call(data[at:at + size])
                    for at in range(0, len(data), size))
        yield from (self.set(2, 1) for _ in self.lines[2:])


class HandleWires(Wires):
    """Version 1, with one request for all, as libgpiod 1 can make it."""

    def request(self) -> Calls:
        self.levels = bytearray(64)
        yield get_handle(self.lines, HANDLE_OUTPUT)

    def set(self, index: int, level: int) -> str:
        self.levels[index] = level
        return ioctl(LINES, SET_HANDLE_VALUES, self.levels)


class MixedWires(Wires):
    """Version 2, with a key ahead of the panel's lines in one request."""
    KEY = 21

    def request(self) -> Calls:
        yield get_lines([self.KEY, *self.lines], OUTPUT,
                        (FLAGS, INPUT | PULL_UP | RISING | FALLING, 1))

    def set(self, index: int, level: int) -> str:
        return values(LINES, SET_VALUES, level << index + 1, 2 << index)


SET_UP = bytes.fromhex(i2c.SET_UP.format("2000"))
WHOLE = bytes.fromhex(i2c.WHOLE)


def luma(wires: Wires, ram: bytes) -> Calls:
    yield from wires.send(False, SET_UP + WHOLE)
    yield from wires.send(True, ram)


def adafruit(wires: Wires, ram: bytes) -> Calls:
    def call(data: bytes) -> str:
        return message(Transfer(data, bits=8))

    for byte in SET_UP + WHOLE:
        yield from wires.send(False, bytes([byte]), call=call)
    yield from wires.send(True, ram, call=call)


def u8g2(wires: Wires, ram: bytes) -> Calls:
    yield from wires.send(False, SET_UP, 1, exchange)
    for page in range(8):
        yield from wires.send(False, bytes.fromhex(i2c.place(page, 0)), 1,
                              exchange)
        yield from wires.send(True, i2c.row(ram, page), call=exchange)


def waveshare(wires: Wires, ram: bytes) -> Calls:
    """For an SH1106. It leaves the remaps as they are after a reset."""
    yield from wires.send(False, bytes.fromhex(
        "ae 02 10 40 81 a0 c0 a6 a83f d300 d580 d9f1 da12 db40 2002 a4 a6 af"
    ), 1)
    for page in range(8):
        yield from wires.send(False, bytes.fromhex(i2c.place(page, 2)), 1)
        yield from wires.send(True, i2c.row(ram, page), 1)


def nine_bit_words(is_data: bool, data: bytes) -> bytes:
    return b"".join(bytes([byte, is_data]) for byte in data)


def packed_words(is_data: bool, data: bytes) -> bytes:
    """Nine bits each, end to end, with zeros to fill the last byte."""
    bits = "".join(f"{is_data:d}{byte:08b}" for byte in data)
    bits += "0" * (-len(bits) % 8)
    return int(bits, 2).to_bytes(len(bits) // 8, "big")


def add_keys(board: Board, more_overlay: str = "") -> None:
    """/dev/gpiochip1, whose lines have events."""
    board.need_buttons()
    board.overlay("""/dts-v1/; /plugin/; &{/} { sim {
        compatible = "gpio-simulator";
        sim: bank { gpio-controller; #gpio-cells = <2>; ngpios = <40>; };
    }; };""" + more_overlay)


def pull(guest: Guest, line: int, way: str) -> None:
    guest.write(f"/sys/devices/platform/sim/gpiochip1/sim_gpio{line}/pull",
                f"pull-{way}")


def play(guest: Guest, calls: Iterable[str], prefix: str = "oledctl run --",
         program: str = "call_script") -> tuple[list[Answer], str]:
    """The answers, and the notes."""
    done = guest.execute(f"{prefix} {program}", stand_in.script(calls))
    assert done.returncode == 0, done.stderr
    return stand_in.answers(done.stdout), done.stderr


class Program(stand_in.Program):
    def __init__(self, guest: Guest, prefix: str = "oledctl run --") -> None:
        self.process = guest.spawn(f"exec {prefix} call_script", stdin=None)
        self._sent = 0
