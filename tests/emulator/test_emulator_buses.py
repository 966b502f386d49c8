# SPDX-License-Identifier: GPL-2.0-only
"""The emulated buses: what they carry, count and get wrong on request."""
import contextlib
import errno
import struct
from concurrent.futures import ThreadPoolExecutor

import pytest
from harness import pictures, raw
from harness.host import wait_for

MANGLING, SMBUS_BYTE, SMBUS_BLOCK = 0x4, 0x100000, 0x8000000


def on_i2c(board, chip="ssd1306", **module):
    panel = board.plug(chip, driver=None, **{"rc_reset_ms": 0} | module)
    return panel, raw.open_i2c(panel)


def refused(code, call, *args):
    with pytest.raises(OSError) as caught:
        call(*args)
    assert caught.value.errno == code


def test_i2c_clocks_are_exact(board):
    panel, bus = on_i2c(board)
    picture, start = pictures.pattern(), board.guest.clock()
    bus.write(bytes.fromhex(f"00 {raw.WINDOW} {raw.UPRIGHT}"))
    panel.clear()
    bus.write(b"\x40" + b"".join(raw.pages(picture)))
    counters = panel.counters()
    assert (counters.clocks, counters.bytes, counters.data_bytes,
            counters.transfers, counters.longest) == (9236, 1026, 1024, 1,
                                                      1025)
    assert start < counters.last_end_ns / 1e9 < board.guest.clock()
    assert panel.traffic()[0].value == b"".join(raw.pages(picture))
    bus.write(bytes.fromhex(f"00 {raw.LIGHT}"))
    panel.expect(picture)


def test_i2c_control_bytes(board):
    panel, bus = on_i2c(board)
    bus.write(bytes.fromhex("80 81"))
    assert panel.registers().awaited_arguments == 1
    bus.write(bytes.fromhex("80 33 c0 01 80 b1 40 02 03"))
    assert panel.sequence() == ["81 33", "data", "b1", "data"]
    assert panel.ram()[0] == 1 and panel.ram()[129:131] == b"\2\3"
    bus.write(bytes.fromhex("01 e3"))
    assert panel.take_complaints() == {"bus"}


@pytest.mark.parametrize("adapter, code", [
    ({"limit": 61}, errno.EOPNOTSUPP), ({"hidden_limit": 61}, errno.EINVAL),
    ({"hidden_limit": 61, "hidden_errno": errno.EIO}, errno.EIO)])
def test_i2c_length_limits(board, adapter, code):
    panel, bus = on_i2c(board, adapter=adapter)
    refused(code, bus.write, b"\x40" * 62)
    bus.write(b"\x40" * 61)
    assert panel.counters().data_bytes == 60


@pytest.mark.parametrize("kind, functions, protocol, data", [
    ("smbus-byte", SMBUS_BYTE, 2, b"\xa7"),
    ("smbus-block", SMBUS_BLOCK, 8, b"\2\xe3\xa7")])
def test_smbus_adapters(board, kind, functions, protocol, data):
    panel, bus = on_i2c(board, adapter={"type": kind, "reads": "none"})
    assert raw.i2c_functions(bus) == functions
    refused(errno.EOPNOTSUPP, bus.write, b"\0\xa7")
    raw.smbus_write(bus, protocol, 0, data)
    assert panel.registers().inverse


def test_an_adapter_that_splits_writes_loses_a_byte_to_each_piece(board):
    panel, bus = on_i2c(board, adapter={"split_at": 4})
    assert bus.write(b"\x40abc\x40de") == 7
    assert panel.ram()[:5] == b"abcde"
    bus.write(b"\x40fgh\0\xa7")
    assert panel.registers().inverse
    counters = panel.counters()
    assert (counters.transfers, counters.failed) == (4, 0)
    assert counters.longest_hold == 9 * 9 + 2 * 2


def test_an_adapter_that_times_out_on_long_writes(board):
    panel, bus = on_i2c(board, adapter={"timeout_above": 4})
    bus.write(b"\x40abc")
    refused(errno.ETIMEDOUT, bus.write, b"\x40defg")
    assert panel.ram()[:6] == b"abcdef" and panel.counters().data_bytes == 6


def test_lost_arbitration_repeats_the_message_if_the_adapter_retries(board):
    panel, bus = on_i2c(board, adapter={"retries": 1})
    panel.fault("arbitration", after=4)
    assert bus.write(b"\x40abc") == 4
    assert panel.ram()[:5] == b"ababc"

    panel, bus = on_i2c(board)
    panel.fault("arbitration", after=4)
    refused(errno.EAGAIN, bus.write, b"\x40abc")


@pytest.mark.parametrize("option, has_node", [
    ("clock_frequency", [True, False]),
    ("parent_clock_frequency", [False, True])])
def test_a_declared_clock_rate_is_a_node_that_goes_with_its_bus(
        board, option, has_node):
    guest, nodes = board.guest, "/sys/kernel/software_nodes"
    before = guest.listdir(nodes)
    bus = board.i2c(**{option: 10000})
    assert [guest.exists(f"/sys/bus/i2c/devices/{bus.device}/{up}/"
                         "software_node") for up in (".", "..")] == has_node
    board.remove(bus)
    assert guest.listdir(nodes) == before


def test_a_module_that_drops_the_last_data_byte(board):
    panel, bus = on_i2c(board, drops_last_byte=True)
    bus.write(b"\x40abc")
    bus.write(bytes.fromhex("c0 64 80 a7"))
    bus.write(b"\x40ef")
    assert panel.ram()[:4] == b"abde" and panel.registers().inverse
    assert panel.state().ignored_bytes == 2


def test_a_module_that_is_slow_to_leave_reset(board):
    panel, bus = on_i2c(board, reset=1, reset_recovery_ms=10**6)
    bus.write(b"\0\xe3")
    board.control("pin 1 low")
    board.control("pin 1 high")
    refused(errno.ENXIO, bus.write, b"\0\xa7")
    first_try = panel.counters().last_end_ns
    refused(errno.ENXIO, bus.write, b"\0\xa7")
    fell, rose = (entry.ns for entry in panel.traffic()
                  if entry.kind == "reset")
    state = panel.state()
    assert (state.reset_low_ns, state.reset_to_byte_ns) == (rose - fell,
                                                            first_try - rose)

    panel, bus = on_i2c(board, reset=2, reset_recovery_ms=1)
    board.control("pin 2 low")
    board.control("pin 2 high")
    wait_for(lambda: panel.command("a7") or panel.registers().inverse)


def test_a_module_that_never_acks(board):
    panel, bus = on_i2c(board, adapter={"mangling": True}, never_acks=True)
    assert raw.i2c_functions(bus) & MANGLING
    refused(errno.ENXIO, bus.write, b"\0\xa7")
    assert not panel.registers().inverse
    raw.i2c_write_ignoring_naks(bus, panel.address, b"\0\xa7")
    assert panel.registers().inverse


def test_a_usb_bridge_is_an_ancestor(board):
    bus = board.i2c(usb=True)
    assert board.guest.readlink(
        f"/sys/bus/i2c/devices/{bus.device}/../subsystem").endswith("/usb")


def test_panels_behind_a_mux_are_separate(board):
    adapter = board.i2c(mux=True)
    wired = [on_i2c(board, on=adapter, channel=number) for number in (0, 7)]
    for contrast, (_, bus) in enumerate(wired, 1):
        bus.write(bytes([0, 0x81, contrast]))
    assert [panel.registers().contrast for panel, _ in wired] == [1, 2]


@pytest.mark.parametrize("fault, after, code, delivered", [
    ("nak", 0, errno.ENXIO, 0), ("nak", 4, errno.EREMOTEIO, 2),
    ("timeout", 5, errno.ETIMEDOUT, 3), ("brownout", 3, errno.EREMOTEIO, 1)])
def test_i2c_faults_strike_at_their_byte(board, fault, after, code, delivered):
    panel, bus = on_i2c(board)
    panel.fault(fault, 3 + after)
    bus.write(b"\0\xe3")
    assert panel.fault_armed
    panel.clear()
    refused(code, bus.write, b"\x40abcdef")
    counters = panel.counters()
    assert (counters.data_bytes, counters.bytes) == (delivered, after + 1)
    assert not panel.fault_armed and panel.state().faults_fired == 1
    bus.write(b"\0\xe3")


def test_a_torn_command_waits_for_its_arguments(board):
    panel, bus = on_i2c(board)
    panel.fault("nak", 3)
    refused(errno.EREMOTEIO, bus.write, b"\0\xa8\x3f")
    bus.write(b"\0" + b"\xe3" * 7)
    assert panel.registers().multiplex == 0xe3 % 64


def test_a_flipped_bit_is_silent(board):
    panel, bus = on_i2c(board)
    panel.fault("flip", 3, bit=5)
    bus.write(b"\x40abc")
    assert panel.ram()[:3] == b"aBc"


def test_unplug_and_plug(board):
    panel, bus = on_i2c(board)
    bus.write(b"\0\xa7")
    panel.unplug()
    refused(errno.ENXIO, bus.write, b"\0\xa7")
    panel.plug()
    bus.write(b"\0\xe3")
    assert not panel.registers().inverse


def test_a_held_bus_blocks_its_writer(board):
    panel, bus = on_i2c(board)
    panel.hold(after=1)
    bus.write(b"\0\xa5")
    with ThreadPoolExecutor() as pool, panel.held():
        writer = pool.submit(bus.write, b"\0\xa7")
        panel.wait_until(blocked=1)
        assert not panel.registers().inverse
    assert writer.result() == 2 and panel.registers().inverse


def test_real_bus_time_is_a_lower_bound(board):
    panel, bus = on_i2c(board, hz=1000)
    start = board.guest.clock()
    bus.write(b"\x40" * 32)
    assert panel.counters().last_end_ns / 1e9 - start >= 0.299
    panel.configure(hz=10**6)
    bus.write(b"\0\xe3")
    assert panel.take_complaints() == {"timing"}


def test_a_sink_only_counts(board):
    panel, bus = on_i2c(board, sink=True)
    bus.write(b"\0\xa7")
    assert panel.counters().clocks == 29 and not panel.registers().inverse


def test_four_wire_spi(board):
    panel = board.plug(bus="spi", driver=None, dc=1, adapter={"limit": 8})
    bus = raw.open_spi(board, panel)
    bus.write(b"\xb1")
    board.control("pin 1 high")
    panel.fault("nak", 2)
    refused(errno.EIO, bus.write, b"abc")
    assert panel.ram()[128:130] == b"ab" and panel.counters().clocks == 24
    assert not panel.complaints()

    # Newer kernels split a long transfer before the controller sees it.
    with contextlib.suppress(OSError):
        bus.write(bytes(9))
    counters = panel.counters()
    assert counters.longest == 8 or counters.refused == 1
    assert bool(panel.take_complaints()) == bool(counters.refused)


@pytest.mark.parametrize("settings, complaints", [
    ({"hz": 10**7, "mode": 3}, set()), ({"hz": 10**7 + 1}, {"timing"}),
    ({"mode": 1}, {"bus"})])
def test_spi_speed_and_mode(board, settings, complaints):
    panel = board.plug(bus="spi", driver=None, dc=1)
    raw.open_spi(board, panel, **settings).write(b"\xe3")
    assert panel.take_complaints() == complaints


WORDS = [0x81, 0x42, 0x155, 0x1aa, 0xe3, 0xe3, 0xe3, 0xe3]


@pytest.mark.parametrize("bits, data", [
    (9, struct.pack("<8H", *WORDS)),
    (8, int("".join(f"{word:09b}" for word in WORDS), 2).to_bytes(9, "big"))],
    ids=["native", "packed"])
def test_three_wire_spi(board, bits, data):
    panel = board.plug(bus="spi-3wire", driver=None, adapter={"bits": bits})
    raw.open_spi(board, panel, bits=bits).write(data)
    assert panel.registers().contrast == 0x42
    assert panel.ram()[:2] == b"\x55\xaa" and panel.counters().clocks == 72


def test_three_wire_spi_objects_to_a_partial_word(board):
    panel = board.plug(bus="spi-3wire", driver=None)
    raw.open_spi(board, panel).write(b"\x71\x80")
    assert panel.take_complaints() == {"bus"}


@pytest.mark.parametrize("wiring, strobe", [
    ("8080", ["pin 9 low", "pin 9 high"]),
    ("6800", ["pin 10 high", "pin 10 low"])])
def test_parallel(board, wiring, strobe):
    def send(byte, dc, cs="low"):
        board.control(f"pin 8 {dc}", f"pin 11 {cs}", *(
            f"pin {bit} {'high' if byte >> bit & 1 else 'low'}"
            for bit in range(8)), *strobe, "pin 11 high")

    panel = board.plug(bus=wiring, driver=None, d0=0, dc=8, wr=9, rd=10, cs=11)
    send(0xb1, "low")
    send(0x35, "high")
    send(0xa7, "low", cs="high")
    assert panel.sequence() == ["b1", "data"] and panel.ram()[128] == 0x35
    assert not panel.complaints()
    panel.configure(timing_scale=10**9)
    send(0xe3, "low")
    assert panel.take_complaints() == {"timing"}
