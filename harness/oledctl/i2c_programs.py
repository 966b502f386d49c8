# SPDX-License-Identifier: GPL-2.0-only
"""How widely used programs drive an SSD1306 through /dev/i2c-N.

A habit turns pictures of 128x64 into calls, for harness/programs/i2c_script.c.
"""
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from ..pictures import Picture

RETRIES, TIMEOUT, SLAVE, TENBIT, FUNCS, FORCE, RDWR, PEC = range(0x701, 0x709)
SMBUS = 0x720
(QUICK, BYTE, BYTE_DATA, WORD_DATA, PROC_CALL, BLOCK, OLD_I2C_BLOCK,
 BLOCK_CALL, I2C_BLOCK) = range(9)
ADDRESS = 0x3c
SET_UP = "ae d580 a83f d300 40 8d14 {} a1 c8 da12 81cf d9f1 db40 a4 a6 2e af"
WHOLE = "21007f 220007"


class Call(NamedTuple):
    """sent is what the panel's address is written, if anything."""
    line: str
    sent: bytes | None = None


Calls = Iterator[Call]
Send = Callable[[bytes], Call]
Habit = Callable[[Sequence[bytes]], Calls]


def select(address: int = ADDRESS, request: int = SLAVE) -> Call:
    return Call(f"ioctl {request:x} {address:x}")


def sleep(microseconds: int) -> Call:
    return Call(f"sleep {microseconds:x}")


def write(data: bytes) -> Call:
    return Call(f"write {data.hex()}", data)


def rdwr(data: bytes) -> Call:
    return Call(f"rdwr {ADDRESS:x}:0:{data.hex()}", data)


def block(data: bytes) -> Call:
    return Call(f"smbus 0 {data[0]:x} {I2C_BLOCK} {len(data) - 1:02x}"
                f"{data[1:].hex()}", data)


def byte_data(data: bytes) -> Call:
    return Call(f"smbus 0 {data[0]:x} {BYTE_DATA} {data[1]:02x}", data)


def ram_of(picture: Picture) -> bytes:
    """Page after page, with the top row of each in bit 0."""
    width, height = picture.size
    lit = picture.convert("L").tobytes()
    return bytes(sum(bool(lit[(top + bit) * width + x]) << bit
                     for bit in range(8))
                 for top in range(0, height, 8) for x in range(width))


def commands(send: Send, text: str) -> Call:
    return send(b"\0" + bytes.fromhex(text))


def one_by_one(send: Send, text: str, control: int = 0) -> Calls:
    return (send(bytes([control, byte])) for byte in bytes.fromhex(text))


def pieces(send: Send, data: bytes, size: int, control: int = 0x40) -> Calls:
    return (send(bytes([control]) + data[at:at + size])
            for at in range(0, len(data), size))


def place(page: int, column: int) -> str:
    return f"{0xb0 + page:x} {column & 15:02x} {0x10 + (column >> 4):x}"


def row(ram: bytes, page: int, left: int = 0, end: int = 128) -> bytes:
    return ram[128 * page + left:128 * page + end]


def changes(frames: Sequence[bytes]) -> Iterator[tuple[bytes, list[int]]]:
    """Each frame, and the places in which it differs from the last."""
    for before, ram in zip([None, *frames], frames):
        yield ram, [at for at in range(1024)
                    if not before or before[at] != ram[at]]


def box_of(places: list[int]) -> tuple[range, int, int]:
    columns = [at % 128 for at in places]
    return (range(places[0] // 128, places[-1] // 128 + 1),
            min(columns), max(columns) + 1)


def whole_frames(send: Send, send_command: Send, size: int) -> Habit:
    def habit(frames: Sequence[bytes]) -> Calls:
        yield select()
        yield from one_by_one(send_command, SET_UP.format("2000"))
        for ram in frames:
            yield from one_by_one(send_command, WHOLE)
            yield from pieces(send, ram, size)

    return habit


def circuitpython(frames: Sequence[bytes]) -> Calls:
    def calls() -> Calls:
        yield write(b"")
        yield Call("read 1")
        yield from one_by_one(write, SET_UP.format("2010 ad30"), 0x80)
        for ram in frames:
            yield from one_by_one(write, WHOLE, 0x80)
            yield write(b"\x40" + ram)

    for call in calls():
        yield from (select(), call)


def luma(frames: Sequence[bytes]) -> Calls:
    yield from (select(), commands(block, SET_UP.format("2000")))
    for ram in frames:
        yield from (commands(block, WHOLE), rdwr(b"\x40" + ram))


def luma_sh1106(frames: Sequence[bytes]) -> Calls:
    yield from (select(), commands(block, SET_UP.format("2010 b0 00 10")))
    for ram in frames:
        for page in range(8):
            yield commands(block, place(page, 2))
            yield rdwr(b"\x40" + row(ram, page))


def u8g2(frames: Sequence[bytes], column: int = 0) -> Calls:
    yield from one_by_one(rdwr, SET_UP.format("2000"))
    for ram in frames:
        for page in range(8):
            yield from one_by_one(rdwr, "40" + place(page, column))
            yield from pieces(rdwr, row(ram, page), 24)


def sh1106_with_margins(frames: Sequence[bytes]) -> Calls:
    yield from (select(), commands(write, "ae a1 c8 af"))
    for ram in frames:
        for page in range(8):
            yield commands(write, place(page, 0))
            yield from pieces(write, b"\0\0" + row(ram, page) + b"\0\0", 32)


def lexus2k(frames: Sequence[bytes]) -> Calls:
    """Its windows run on to the last page, however little is drawn."""
    yield from (select(), commands(write, SET_UP.format("2000")))
    for ram, places in changes(frames):
        pages, left, end = box_of(places)
        yield commands(write, f"21 {left:02x} {end - 1:02x} 22 0{pages[0]} 07")
        yield from pieces(write, b"".join(
            row(ram, page, left, end) for page in pages), 127)


def one_bit_display(frames: Sequence[bytes]) -> Calls:
    yield from (select(), write(b"\0"), Call("read 1"))
    yield commands(write, SET_UP.format("2002"))
    for ram, places in changes(frames):
        for tile in sorted({at // 16 for at in places}):
            yield commands(write, place(tile // 8, tile % 8 * 16))
            yield write(b"\x40" + ram[16 * tile:16 * tile + 16])


def mpd_oled(frames: Sequence[bytes]) -> Calls:
    yield select()
    yield from one_by_one(write, SET_UP.format("2000") + WHOLE)
    for ram in frames:
        yield from one_by_one(write, "00 10 40")
        yield from pieces(write, ram, 16)


def periph(frames: Sequence[bytes]) -> Calls:
    yield from (Call("funcs"), Call(f"rdwr {ADDRESS:x}:0:00 {ADDRESS:x}:1:00"))
    yield commands(rdwr, SET_UP.format("2000") + WHOLE)
    for ram, places in changes(frames):
        pages, left, end = box_of(places)
        for page in pages:
            yield commands(rdwr, place(page, left))
            yield rdwr(b"\x40" + row(ram, page, left, end))


def gobot(frames: Sequence[bytes]) -> Calls:
    def chained(text: str) -> Call:
        return write(b"".join(bytes([0x80, byte])
                              for byte in bytes.fromhex(text)))

    yield from (select(), chained(SET_UP.format("2000")))
    for ram in frames:
        yield from (chained(WHOLE), write(b"\x40" + ram))


def rust(frames: Sequence[bytes]) -> Calls:
    yield from (select(0), select(0, PEC), select())
    yield from (commands(rdwr, text) for text in SET_UP.format("2000").split())
    for ram, places in changes(frames):
        pages, left, end = box_of(places)
        yield commands(rdwr, f"21 {left:02x} {end - 1:02x}")
        yield commands(rdwr, f"22 0{pages[0]} 0{pages[-1]}")
        for page in pages:
            yield from pieces(rdwr, row(ram, page, left, end), 16)


def oled_i2c_bus(frames: Sequence[bytes]) -> Calls:
    yield select()
    yield from one_by_one(write, SET_UP.format("2000"))
    for ram, places in changes(frames):
        yield Call("read 1")
        if len(places) > 1024 / 7:
            yield from one_by_one(write, WHOLE)
            yield write(b"\x40" + ram)
            continue
        for at in places:
            x, page = f"{at % 128:02x}", f"0{at // 128}"
            yield from one_by_one(write, f"21 {x} {x} 22 {page} {page}")
            yield write(bytes([0x40, ram[at]]))


def dotnet(frames: Sequence[bytes]) -> Calls:
    yield from (Call("funcs"), commands(rdwr, SET_UP.format("2000") + WHOLE))
    for ram in frames:
        yield from pieces(rdwr, ram, 128)


def argon_eon(frames: Sequence[bytes]) -> Calls:
    """It sets up nothing but the addressing, and draws with the light off."""
    yield select()
    yield from one_by_one(byte_data, "2001")
    for ram in frames:
        yield from one_by_one(byte_data, "ae")
        for left in range(0, 128, 32):
            for page in range(8):
                yield from one_by_one(byte_data, f"21 {left:02x} "
                                      f"{left + 31:02x} 22 0{page} 0{page}")
                yield block(b"\x6a" + row(ram, page, left, left + 32))
        yield from one_by_one(byte_data, "af")


def pironman(frames: Sequence[bytes]) -> Calls:
    yield from (select(), Call(f"smbus 1 0 {BYTE} 00"))
    yield from whole_frames(block, byte_data, 16)(frames)


def waveshare(frames: Sequence[bytes], size: int = 1) -> Calls:
    """For an SH1106. Its A0 is the contrast, so it sets only one remap."""
    yield select()
    yield from one_by_one(byte_data, "ae 02 10 40 81 a0 c0 a6 a83f d300 d580 "
                          "d9f1 da12 db40 2002 a4 a6 af")
    for ram in frames:
        for page in range(8):
            yield from one_by_one(byte_data, place(page, 2))
            yield from pieces(block, row(ram, page), size)


def luci(frames: Sequence[bytes]) -> Calls:
    yield from whole_frames(write, write, 16)(frames)
    yield from one_by_one(write, "a7 26 00 00 03 07 00 ff 2f 2e a6")


HABITS: dict[str, Habit] = {
    "circuitpython": circuitpython,
    "old_adafruit": whole_frames(write, write, 16),
    "luma": luma, "luma_sh1106": luma_sh1106,
    "u8g2": u8g2, "u8g2_sh1106": lambda frames: u8g2(frames, 2),
    "sh1106_with_margins": sh1106_with_margins, "lexus2k": lexus2k,
    "one_bit_display": one_bit_display, "mpd_oled": mpd_oled,
    "periph": periph, "gobot": gobot, "rust": rust,
    "oled_i2c_bus": oled_i2c_bus, "dotnet": dotnet, "argon_eon": argon_eon,
    "pironman": pironman, "nanohat": whole_frames(block, byte_data, 32),
    "luci": luci}
