# SPDX-License-Identifier: GPL-2.0-only
"""Reading an emulated panel over I2C: the status byte and RAM."""
import errno

import pytest
from harness import raw
from harness.link import Buffer
from harness.uapi import Layout

STATUS, RAM, OFF = 0x00, 0x40, 0x40
RECEIVE, BYTE_DATA, BLOCK = 1, 2, 8  # SMBus protocols
READ_FUNCTIONS = {RECEIVE: 0x20000, BYTE_DATA: 0x80000, BLOCK: 0x4000000}


def on_i2c(board, chip="sh1106", **module):
    panel = board.plug(chip, driver=None, rc_reset_ms=0, **module)
    return panel, raw.open_i2c(panel)


def combined_read(bus, control, count=1):
    """A write and a read with a repeated START between them."""
    answer = Buffer(count)
    messages = Layout("H:to,write,one P:control H:of,read,count P:answer")
    Layout("P:messages I:count").ioctl(
        bus, raw.I2C_RDWR, count=2, messages=messages.pack(
            to=0x3c, one=1, control=bytes([control]),
            of=0x3c, read=1, count=count, answer=answer))
    return bytes(answer)


def separate_read(bus, control, count=1):
    bus.write(bytes([control]))
    return bus.read(count)


def smbus_read(bus, protocol, control=0, count=1):
    answer = Buffer(bytes([count]).ljust(34, b"\0"))
    Layout("B:read,command I:protocol P:data").ioctl(
        bus, raw.I2C_SMBUS, read=1, command=control, protocol=protocol,
        data=answer)
    return bytes(answer[1:1 + count] if protocol == BLOCK else answer[:1])


def error_of(call, *args):
    with pytest.raises(OSError) as caught:
        call(*args)
    return caught.value.errno


@pytest.mark.parametrize("chip, low, pump", [
    ("sh1106", 8, ""), ("ssd1306", 3, "8d 14"), ("ssd1309", 0, ""),
    ("sh1107", 7, "")])
def test_the_status_follows_the_display(board, chip, low, pump):
    panel, bus = on_i2c(board, chip)
    for read in combined_read, separate_read:
        assert read(bus, STATUS)[0] == OFF | low
        panel.command(f"a5 {pump} af")
        assert read(bus, STATUS, 2) == bytes([low, low])
        panel.brownout()
    panel.configure(status_low=15)
    assert combined_read(bus, STATUS)[0] == OFF | 15


@pytest.mark.parametrize("chip, reads_back", [
    ("sh1106", True), ("sh1107", True), ("ssd1306", False)])
def test_the_read_back_test_tells_the_families_apart(board, chip, reads_back):
    panel, bus = on_i2c(board, chip)
    found, written = [], []
    for _ in range(3):
        bus.write(bytes.fromhex("80 00 c0"))
        found.append(bus.read(2)[1])
        written.append(found[-1] ^ 0x5a)
        bus.write(bytes.fromhex("80 00 c0") + bytes(written[-1:]))
    assert found[1:] == (written[:2] if reads_back else [OFF | 3] * 2)


def test_ram_comes_after_a_dummy_and_a_bare_read_goes_on(board):
    panel, bus = on_i2c(board)
    bus.write(bytes.fromhex("80 00 80 18 40") + b"abcd")
    panel.command("00 18")
    assert combined_read(bus, RAM, 3)[1:] == b"ab"
    assert bus.read(2) == b"cd" and not panel.complaints()
    bus.read(1)
    assert panel.take_complaints() == {"wrap"}


@pytest.mark.parametrize("adapter, protocols", [
    ({}, {RECEIVE, BYTE_DATA, BLOCK}), ({"reads": "none"}, set()),
    ({"type": "smbus-block"}, {RECEIVE, BYTE_DATA, BLOCK}),
    ({"type": "smbus-byte"}, {RECEIVE, BYTE_DATA}),
    ({"type": "smbus-block", "reads": "block"}, {BLOCK}),
    ({"type": "smbus-byte", "reads": "none"}, set())])
def test_an_adapter_reads_in_the_ways_it_declares(board, adapter, protocols):
    panel, bus = on_i2c(board, adapter=adapter)
    functions = raw.i2c_functions(bus)
    for protocol, function in READ_FUNCTIONS.items():
        assert bool(functions & function) == (protocol in protocols)
        if protocol in protocols:
            assert smbus_read(bus, protocol, STATUS)[0] == OFF | 8
        else:
            assert error_of(smbus_read, bus, protocol) == errno.EOPNOTSUPP
    if BLOCK in protocols:
        assert smbus_read(bus, BLOCK, RAM, 5)[1:] == panel.ram()[:4]


def test_an_adapter_without_combined_messages(board):
    _, bus = on_i2c(board, adapter={"combined": False})
    assert error_of(combined_read, bus, STATUS) == errno.EOPNOTSUPP
    assert separate_read(bus, STATUS)[0] == OFF | 8


def test_modules_that_do_not_answer_as_the_chip_would(board):
    panel, bus = on_i2c(board, read_answer="nak")
    assert error_of(combined_read, bus, STATUS) == errno.ENXIO
    counters = panel.counters()
    assert (counters.reads, counters.failed_reads, counters.failed) == (1, 1,
                                                                        0)
    for constant in 0xff, 0x00, 0x43:
        panel.configure(read_answer=constant)
        for control in STATUS, RAM:
            assert combined_read(bus, control, 2) == bytes([constant] * 2)
    panel.configure(read_answer="chip")
    assert combined_read(bus, STATUS)[0] == OFF | 8


def test_reads_are_counted_and_logged(board):
    panel, bus = on_i2c(board)
    separate_read(bus, STATUS)
    assert panel.counters().longest_hold == 20
    combined_read(bus, STATUS, 2)
    counters = panel.counters()
    assert (counters.reads, counters.read_bytes, counters.clocks,
            counters.longest_hold) == (2, 3, 89, 49)
    assert [(entry.kind, entry.value) for entry in panel.traffic()] == [
        ("read", b"\x48"), ("read", b"\x48\x48")]


def test_faults_strike_reads_too(board):
    panel, bus = on_i2c(board)
    panel.fault("flip", after=3, bit=6)
    assert combined_read(bus, STATUS) == b"\x08"
    panel.fault("timeout", after=3)
    assert error_of(combined_read, bus, STATUS) == errno.ETIMEDOUT
    panel.fault("unplug", after=4)
    assert combined_read(bus, STATUS, 2) == b"\x48\xff"


@pytest.mark.parametrize("moves", [False, True])
def test_a_status_read_may_move_the_pointer(board, moves):
    panel, bus = on_i2c(board, status_moves_pointer=moves)
    combined_read(bus, STATUS)
    assert panel.registers().column == moves


def test_a_status_read_within_a_command_is_a_complaint(board):
    panel, bus = on_i2c(board)
    bus.write(b"\0\x81")
    combined_read(bus, STATUS)
    assert panel.take_complaints() == {"bus"}
