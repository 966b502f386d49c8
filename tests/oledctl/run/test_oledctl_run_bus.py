# SPDX-License-Identifier: GPL-2.0-only
"""oledctl run's bus, beside the kernel's own i2c-dev."""
import errno
import os

import pytest

from harness import kernel as kernels
from harness.board import Board
from harness.oledctl import i2c_programs as i2c
from harness.oledctl.i2c_programs import select
from harness.oledctl.stand_in import answers, node_of, play, prepare, script
from harness.pictures import assert_same
from run_support import installed  # noqa: F401
from run_support import (CARD, NOISE, SENSOR, bus_with_sensor, command,
                         showing)

ABSENT = 0x50


def every_call(address, malformed=True):
    """Also those at and beyond each limit. Commands are E3, which is none.

    An adapter without I2C refuses a malformed message for another reason.
    """
    def messages(*entries):
        return "rdwr " + " ".join(f"{address:x}:{each}" for each in entries)

    calls = [select(address), "funcs", "write 00e3", "read 1", "read 2001",
             "write 40" + "a5" * 8200, "write",
             messages("0:00", "1:0000"), messages("0:"), "rdwr",
             messages(*["0:00e3"] * 42), messages(*["0:00e3"] * 43),
             messages("0:40" + "5a" * 8191),
             messages("1:" + "00" * 8192, "0:00e3", "1:00"),
             f"rdwr {address:x}:0:00 {SENSOR:x}:0:06 {SENSOR:x}:1:00",
             f"rdwr {address:x}:0:00 {ABSENT:x}:1:00"]
    if malformed:
        calls += map(messages, ("0:40" + "5a" * 8192, "400:" + "01" * 40,
                                "401:" + "01" * 32, "401:" + "00" * 40))
    for pec in 0, 1:
        calls.append(select(pec, i2c.PEC))
        for direction in 0, 1, 2:
            for kind in range(10):
                # The emulated adapter cannot read a block of unknown length.
                if kind != i2c.BLOCK_CALL and (kind, direction) != (
                        i2c.BLOCK, 1):
                    head = f"smbus {direction} 40 {kind:x}"
                    calls += [head, *(f"{head} {size:02x}{'c3' * 33}"
                                      for size in (2, 32, 33))]
    return [*calls, select(0, i2c.PEC)]


SETTERS = [
    "read 1", select(0x7f), select(0x80), select(0x13c), select(1, i2c.TENBIT),
    select(0x3ff), select(0x400), select(0x3c), "read 1",
    select(0, i2c.TENBIT), select(0x80, i2c.FORCE), select(2, i2c.RETRIES),
    select(2**31, i2c.RETRIES), select(100, i2c.TIMEOUT),
    select(2**30, i2c.TIMEOUT), select(0, 0x799), select(0, 0x5401),
    *(select(0, request) for request in (i2c.FUNCS, i2c.RDWR, i2c.SMBUS))]


def compare_with_the_kernel(board, kind):
    guest = board.guest
    panel = board.add(on=bus_with_sensor(board, type=kind))
    module = board.plug(on=bus_with_sensor(board, type=kind), rc_reset_ms=0)
    module.allow_complaints()
    calls = every_call(SENSOR, malformed=kind == "plain") + SETTERS
    if kind == "plain":
        calls = [*showing(CARD), command("8d14 a1 c8 af"), *showing(CARD),
                 *every_call(0x3c), *every_call(ABSENT), *calls]

    ours = play(guest, node_of(panel), calls)
    kernels = play(guest, node_of(module), calls, "")
    assert [(str(call)[:50], one[0], other[0]) for call, one, other
            in zip(calls, ours, kernels, strict=True) if one != other] == []
    assert {result for result, _ in ours} >= {
        0, -errno.EINVAL, -errno.ENOTTY, -errno.EFAULT,
        -errno.ENXIO if kind == "plain" else -errno.EOPNOTSUPP}
    if kind == "plain":
        assert_same(panel.glass(), module.glass())


@pytest.mark.parametrize("kind", [
    "plain", pytest.param("smbus-block", marks=pytest.mark.slow)])
def test_it_answers_as_the_kernel_does(board, kind):
    compare_with_the_kernel(board, kind)


@pytest.mark.host
def test_it_answers_so_where_it_can_read_the_callers_memory(boot):
    guest = boot(kernels.get("6.12-arm64"))
    assert guest.has_config("CROSS_MEMORY_ATTACH")
    prepare(guest)
    compare_with_the_kernel(Board(guest), "plain")


def test_an_address_that_a_driver_has_is_busy(board, guest):
    panel = board.add(on=board.i2c(mux=True), address=0x3d)
    results = play(guest, node_of(panel), [
        select(SENSOR), select(SENSOR, i2c.FORCE), "read 1", select(0x3d),
        "rdwr 3d:0:00ae", *showing(CARD)], "oledctl run --address 0x3c")
    assert [result for result, _ in results[:5]] == [
        -errno.EBUSY, 0, 1, -errno.EBUSY, -errno.EBUSY]
    assert_same(panel.glass(), CARD)


def test_one_program_for_two_panels(board, guest):
    first = board.add()
    second = board.add(on=first.bus, address=0x3d)
    play(guest, node_of(first), [*showing(CARD), select(0x3d),
                                 *showing(NOISE)[1:]],
         f"oledctl run -p {os.path.basename(first.device)}")
    assert_same(first.glass(), CARD)
    assert_same(second.glass(), NOISE)


def test_a_user_gets_no_bus_that_it_could_not_open(board, guest):
    panel = board.add(on=bus_with_sensor(board))
    calls = [f"open {node_of(panel)}", select(SENSOR), "read 1", "read 1"]
    done = guest.execute("oledctl run --user nobody i2c_script",
                         script([*calls, *showing(CARD)]))
    assert answers(done.stdout)[2] == (-errno.EACCES, b"")
    assert done.stderr.count("group i2c") == 1
    assert_same(panel.glass(), CARD)

    guest.run(f"chown 0:65534 {node_of(panel)}; chmod 660 {node_of(panel)}")
    assert play(guest, node_of(panel), calls[1:],
                "oledctl run --user nobody")[-1][0] == 1


def test_a_bus_that_the_machine_lacks(board, guest):
    """Its other addresses are those of the panel's bus."""
    panel = board.add(on=bus_with_sensor(board))
    listing = "ls /dev /dev/dri; echo >/dev/null"
    before = guest.run(listing)
    results = play(guest, "/dev/i2c-77", [
        *showing(CARD), select(SENSOR), "write 09", "read 1"],
        "oledctl run --bus 77")
    assert results[-1] == (1, b"\x09")
    assert_same(panel.glass(), CARD)

    inside = guest.run(f"oledctl run --bus 77 sh -c '{listing}'").split()
    assert {name.partition(".")[0] for name in set(inside) ^ set(
        before.split())} == {"i2c-77", "oledctl-run"}
    assert guest.run(listing) == before
