# SPDX-License-Identifier: GPL-2.0-only
"""The calls that oledctl run parses: on the host, under the sanitizers."""
import errno
import functools
import os
import random
import struct
import subprocess

import pytest

from harness.oledctl import i2c_programs as i2c
from harness.oledctl import on_host
from harness.oledctl import spi_programs as spi
from harness.oledctl.spi_programs import ARENA, CHIP, LINES, Transfer
from harness.oledctl.stand_in import answers, script

pytestmark = pytest.mark.host

PARTS = "file gpio_chips gpio_lines i2c_bus i2c_dev smbus spidev target"
ROUNDS = int(os.environ.get("FUZZ_ROUNDS", 1))
I2C = 2
DC, RESET, CS = 24, 25, 8


@functools.cache
def program():
    return on_host.linked_with(
        "bus_replay", *(f"run/bus/{part}" for part in PARTS.split()))


def replay(calls):
    """The result and memory of each call, and what the chip got."""
    done = subprocess.run([program()], input=script(calls),
                          capture_output=True, env=on_host.ENVIRONMENT)
    assert done.returncode == 0, done.stderr.decode()
    lines = done.stdout.decode().splitlines(keepends=True)
    return (answers("".join(line for line in lines if line[0] != "#")),
            [line[2:-1] for line in lines if line[0] == "#"])


def messages(bits, *entries):
    """Each is an address, flags and a buffer."""
    word = "I" if bits == 32 else "Q"
    table, at = b"", ARENA + 16 + 16 * len(entries)
    for address, flags, data in entries:
        table += struct.pack(f"=HHHxx{word}", address, flags, len(data), at)
        at += len(data)
    return spi.ioctl(I2C, i2c.RDWR, struct.pack(
        f"={word}I", ARENA + 16, len(entries)).ljust(16, b"\0")
        + table.ljust(16 * len(entries), b"\0")
        + b"".join(data for _, _, data in entries))


def smbus(bits, direction, command, kind, data):
    head = struct.pack("=BBxxII" if bits == 32 else "=BBxxIQ", direction,
                       command, kind, ARENA + 16)
    return spi.ioctl(I2C, i2c.SMBUS,
                     head.ljust(16, b"\0") + data.ljust(34, b"\0"))


def number(request, value):
    return f"number {I2C} {request:x} {value:x}"


@pytest.mark.parametrize("bits", [32, 64])
def test_i2c_callers_of_either_width(bits):
    (_, *seen), got = replay([
        f"bits {bits:x}", spi.ioctl(I2C, i2c.FUNCS, b"\xee" * 12),
        messages(bits, (0x3c, 0, b"\0\xae"), (0x3c, 1, b"\0\0")),
        number(i2c.SLAVE, 0x3c), smbus(bits, 0, 0, i2c.BYTE_DATA, b"\xaf"),
        smbus(bits, 1, 0x40, i2c.BLOCK, b""),
        messages(bits, (0x3c, 0, b"\x80"), (0x50, 1, b"\0"))])
    assert [result for result, _ in seen] == [0, 2, 0, 0, 0, -errno.ENXIO]
    assert seen[0][1].count(0xee) == 12 - bits // 8
    assert seen[1][1].endswith(b"\3\3")
    assert seen[4][1][16:21] == b"\3\3\3\3\0"
    assert got == ["i2c 00ae", "i2c 00af", "i2c 40", "i2c 80"]


def test_a_pointer_of_32_bits_with_its_sign_extended():
    _, got = replay(["bits 20", spi.get_lines([DC], spi.OUTPUT), spi.message(
        Transfer(b"\xaf"), arena=0xffffffff << 32 | ARENA)])
    assert got == ["command af"]


def test_what_the_pins_do():
    def level(bits, mask):
        return spi.values(LINES, spi.SET_VALUES, bits, mask)

    _, got = replay([
        spi.write(b"\1"),  # before D/C is asked for
        spi.get_lines([DC, RESET, CS], spi.OUTPUT,
                      (spi.FLAGS, spi.OUTPUT | spi.ACTIVE_LOW, 2)),
        spi.write(b"\2"), level(1, 1), spi.write(b"\3"),
        level(4, 4), spi.write(b"\4"), level(0, 4),
        spi.setting(spi.LSB_FIRST, 1), spi.write(b"\5"),
        spi.setting(spi.LSB_FIRST, 0), spi.message(Transfer(b"\6", 0, 1)),
        level(6, 6), f"close {LINES}", spi.write(b"\7")])
    assert got == ["command 02", "data 03", "data a0", "data 00", "reset 01",
                   "reset 00", "data 07"]


def test_words_of_nine_bits_carry_their_own_d_c():
    _, got = replay([spi.setting(spi.BITS, 9), spi.write(
        spi.nine_bit_words(False, b"\1\2") + spi.nine_bit_words(True, b"\3"))])
    assert got == ["command 0102", "data 03"]


def mutated(dice, call):
    head, _, memory = call.rpartition(" ")
    memory = bytearray.fromhex(memory)
    for _ in range(dice.choice([0, 0, 1, 4]) if memory else 0):
        reach = min(len(memory), dice.choice([48, 600]))
        memory[dice.randrange(reach)] = dice.choice([0, 255, *dice.randbytes(
            2)])
    return f"{head} {memory.hex()}"


def wild_i2c(dice, bits):
    yield dice.choice([
        number(i2c.SLAVE, dice.choice([0x3c] * 5 + [0x50, 0x400])),
        number(i2c.PEC, dice.randrange(2)), number(0x799, 0),
        number(i2c.TENBIT, dice.random() < 0.1)])
    yield mutated(dice, messages(bits, *(
        (dice.choice([0x3c] * 9 + [0x50]),
         dice.choice([0, 0, 1, 0x401, 0x400, 0x4000, 0x10]),
         dice.randbytes(dice.choice([0, 1, 3, 16, 130])))
        for _ in range(dice.choice([0, 1, 1, 2, 3, 42, 43])))))
    yield mutated(dice, smbus(
        bits, dice.choice([0, 1] * 9 + [2]), dice.choice([0, 0x40]),
        dice.randrange(10),
        bytes([dice.choice([0, 1, 32, 33, 255])]) + dice.randbytes(33)))


def wild_spi(dice, bits):
    which = dice.randrange(1, 7)
    yield spi.get_lines([DC], spi.OUTPUT)
    yield spi.setting(which, dice.choice([None, 0, 1, 8, 9, 0x48, 255]))
    yield spi.write(dice.randbytes(dice.choice([0, 1, 2, 9] * 9 + [4097])))
    yield mutated(dice, spi.message(*(
        Transfer(dice.randbytes(dice.choice([0, 1, 2, 2, 18])),
                 dice.random() < 0.8, dice.random() < 0.3,
                 dice.choice([0, 0, 0, 8, 9]), dice.randrange(2))
        for _ in range(dice.choice([0, 1, 1, 2, 3] * 20 + [130, 511])))))


def wild_gpio(dice, bits):
    def flags():
        return dice.choice([spi.OUTPUT] * 4 + [spi.INPUT, 0,
                                               dice.getrandbits(14)])

    def attributes():
        return [dice.choice([(spi.FLAGS, flags()), (spi.VALUES, 5), (3, 9)])
                + (dice.getrandbits(64),) for _ in range(dice.randrange(11))]

    lines = dice.sample(range(64), 64) if dice.random() < 0.2 else (
        dice.choices([DC, RESET, CS, 1, 2, 3], k=dice.randrange(5)))
    yield mutated(dice, dice.choice([
        spi.get_lines(lines, flags(), *attributes()),
        spi.get_handle(lines, dice.choice([1, 2, 2, dice.getrandbits(9)])),
        spi.ioctl(CHIP, spi.GET_EVENT, bytes([DC]) + bytes(47))]))
    yield mutated(dice, spi.ioctl(LINES, spi.SET_CONFIG,
                                  spi.config(flags(), *attributes())))
    for request in dice.choices([
            spi.SET_VALUES, spi.GET_VALUES, spi.SET_HANDLE_CONFIG,
            spi.SET_HANDLE_VALUES, spi.GET_HANDLE_VALUES, spi.GET_LINE], k=3):
        yield spi.ioctl(LINES, request,
                        dice.randbytes(dice.choice([8, 16, 84, 84])))


@pytest.mark.parametrize("wild, errors", [
    (wild_i2c, "EINVAL EFAULT ENXIO ENOTTY EBADMSG"),
    (wild_spi, "EINVAL EFAULT EMSGSIZE ENOTTY"),
    (wild_gpio, "EINVAL EFAULT EBUSY EPERM")])
def test_fuzzed_calls(wild, errors):
    dice, calls = random.Random(1), []
    for _ in range(1500 * ROUNDS):
        bits = dice.choice([32, 64])
        calls += f"bits {bits:x}", *wild(dice, bits)
    seen, got = replay(calls)
    assert len(got) > 100
    assert {result for result, _ in seen} >= {
        -getattr(errno, name) for name in errors.split()}
