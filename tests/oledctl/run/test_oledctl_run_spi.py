# SPDX-License-Identifier: GPL-2.0-only
"""oledctl run's spidev and GPIO lines, on the glass and beside the kernel."""
import errno
import os
import random
import signal
import struct

import pytest

from harness import devicetree as dt
from harness import host, pictures
from harness.oledctl import spi_programs as spi
from harness.oledctl.i2c_programs import ram_of
from harness.oledctl.spi_programs import (CHIP, LINES, SPI, HandleWires,
                                          MixedWires, Program, Transfer, Wires,
                                          add_keys, pull)
from harness.oledctl.stand_in import node_of
from harness.pictures import assert_same
from run_support import installed  # noqa: F401
from run_support import CARD, DARK, NOISE

EMULATED, SIMULATED = "/dev/gpiochip0", "/dev/gpiochip1"
ON_SIMULATED = ("oledctl run --spi 7.1 --dc gpiochip1:24 --reset gpiochip1:25 "
                "--cs gpiochip1:8 --")
FALLING_EDGE, RISING_EDGE = 2, 1
O_PATH = 0o10000000


def spidev_of(panel):
    return f"/dev/spidev{panel.bus.number}.{panel.address}"


def wires_of(panel, kind=Wires, **more):
    return kind(spidev_of(panel), EMULATED, panel.pins["dc"],
                panel.pins["reset"], **more)


def event_of(answer):
    """The edge and the line."""
    return struct.unpack("<8xII32x", answer[1])


def run(guest, calls, prefix="oledctl run --", **options):
    """No call may fail, and there may be no note."""
    answers, notes = spi.play(guest, calls, prefix, **options)
    assert min(result for result, _ in answers) >= 0 and notes == ""


@pytest.mark.slow_unless(habit=[spi.luma], route=[Wires])
@pytest.mark.parametrize("route", [Wires, HandleWires])
@pytest.mark.parametrize("habit", [spi.luma, spi.adafruit, spi.u8g2,
                                   spi.waveshare])
def test_a_program_draws_and_hears_a_key(board, guest, habit, route):
    """The key has the number of D/C, but on another chip."""
    is_waveshare = habit is spi.waveshare
    panel = board.add("sh1106" if is_waveshare else "ssd1306", bus="spi")
    add_keys(board)
    wires, key = wires_of(panel, route), panel.pins["dc"]
    program = Program(guest)
    program.do(*wires.start(), *habit(wires, ram_of(CARD)))
    panel.expect(CARD.rotate(180) if is_waveshare else CARD)

    (chip, _), = program.ask(f"open {SIMULATED}")
    program.do(spi.get_lines([key], spi.INPUT | spi.PULL_UP | spi.FALLING,
                             chip=chip))
    pull(guest, key, "down")
    assert event_of(*program.ask(f"read {chip + 1:x} 30")) == (FALLING_EDGE,
                                                               key)
    # A reset switches the display off.
    program.do(wires.set(1, 0), wires.set(1, 1))
    panel.expect(DARK)
    assert program.end() == ""


@pytest.mark.parametrize("select", [0, 1])
def test_a_panel_that_no_devicetree_describes(board, guest, select):
    """Linux 7 names it "spi-node1", and ACPI too leaves out the numbers."""
    panel = board.add(bus="spi", address=select, devicetree=False)
    guest.load("spidev")
    board.client(f"type=dh2228fv bus={panel.bus.name} address={1 - select}")
    wires = wires_of(panel)
    run(guest, [*wires.start(), *spi.luma(wires, ram_of(CARD))])
    assert_same(panel.glass(), CARD)


def test_a_mixed_request_on_an_i2c_panel(board, guest):
    panel = board.add()
    add_keys(board)
    wires = MixedWires("/dev/spidev7.1", SIMULATED, 24, 25, cs=8)
    program = Program(guest, ON_SIMULATED)
    program.do(*wires.start(), *spi.adafruit(wires, ram_of(CARD)),
               spi.write(ram_of(NOISE)))  # with chip select high
    panel.expect(CARD)
    assert program.ask(f"poll {LINES} 0") == [(0, b"")]

    def press(call, way):
        program.send(call)
        pull(guest, wires.KEY, way)
        return program.ask("sleep 0") and program.answers()[-2]

    assert press(f"poll {LINES} fffff", "down") == (1, b"")
    assert event_of(*program.ask(f"read {LINES} 60")) == (FALLING_EDGE, 21)
    assert event_of(press(f"read {LINES} 60", "up")) == (RISING_EDGE, 21)
    resident = guest.run("grep -h VmRSS $(grep -l 'Name:.oledctl-run' "
                         "/proc/[0-9]*/status 2>/dev/null)").split()[1]
    assert int(resident) * 1024 < 5e6
    # Waiting for a key does not keep it from being ended.
    program.send(f"read {LINES} 60")
    program.process.kill()
    assert program.process.wait() == -signal.SIGTERM
    assert_same(panel.glass(), CARD)


def test_an_i2c_program_pulses_the_panels_reset(board, guest):
    panel = board.add()
    pulse = [spi.get_lines([panel.pins["reset"]], spi.OUTPUT),
             spi.values(LINES, spi.SET_VALUES, 1, 1)]
    # The calls of call_script cannot give I2C_SLAVE a number.
    frame = b"\x40" + ram_of(CARD)
    run(guest, [f"open {node_of(panel)}", f"open {EMULATED}", *pulse, *(
        spi.ioctl(3, 0x707, struct.pack(
            "<QQHHH2xQ", spi.ARENA + 16, 1, 0x3c, 0, len(data), spi.ARENA + 32)
            + data) for data in (b"\0" + spi.SET_UP, frame))])
    assert_same(panel.glass(), CARD)


def random_stream(dice):
    """Commands and data that leave nothing to the chip's discretion."""
    def commands(*values):
        return False, bytes(values)

    yield False, spi.SET_UP + spi.WHOLE
    yield True, dice.randbytes(1024)
    for _ in range(12):
        left, right = sorted(dice.choices(range(128), k=2))
        top, bottom = sorted(dice.choices(range(8), k=2))
        mode = dice.randrange(3)
        yield commands(0x20, mode, dice.choice([0xa0, 0xa1]))
        if mode == 2:
            yield commands(0xb0 + top, left & 15, 0x10 + (left >> 4))
            yield True, dice.randbytes(right - left + 1)
        else:
            yield commands(0x21, left, right, 0x22, top, bottom)
            yield True, dice.randbytes(dice.randrange(1, 200))
        yield commands(*dice.choice([
            [0xa6], [0xa7], [0xc0], [0xc8], [0x40 + dice.randrange(64)],
            [0xd3, dice.randrange(64)], [0x81, dice.randrange(256)]]))


def in_random_calls(dice, data, encode, bits=0):
    while data:
        cut = dice.choice([1, 2, 7, 64, 1024])
        piece, data = encode(data[:cut]), data[cut:]
        half = len(piece) // 4 * 2
        yield dice.choice([spi.write(piece), spi.exchange(piece), spi.message(
            Transfer(piece[:half], bits=bits), Transfer(piece[half:]))])


@pytest.mark.slow_unless(seed=[1], wiring=["four wires"])
@pytest.mark.parametrize("seed", range(1, 5))
@pytest.mark.parametrize("wiring", ["four wires", "words", "packed"])
def test_a_random_stream_shows_as_on_a_bare_module(board, guest, wiring, seed):
    dice = random.Random(f"{wiring} {seed}")
    panel = board.add(bus="spi" if wiring == "four wires" else "spi-3wire")
    bare = board.plug(rc_reset_ms=0)
    bare.allow_complaints()
    if wiring == "four wires":
        wires = wires_of(panel, dice.choice([Wires, HandleWires]))
        calls = list(wires.start())
    else:
        calls = [f"open {spidev_of(panel)}",
                 spi.setting(spi.BITS, 9 if wiring == "words" else 8)]

    encode = spi.nine_bit_words if wiring == "words" else spi.packed_words
    for is_data, data in random_stream(dice):
        bare.data(data) if is_data else bare.command(data.hex(" "))
        if wiring == "four wires":
            calls += wires.set(0, is_data), *in_random_calls(dice, data, bytes)
        else:
            calls += in_random_calls(dice, data,
                                     lambda piece: encode(is_data, piece))
    run(guest, calls)
    assert len(set(bare.glass().getdata())) == 2
    assert_same(panel.glass(), bare.glass())


def differences(calls, ours, kernels):
    return [(call[:60], one[0], other[0]) for call, one, other
            in zip(calls, ours, kernels, strict=True) if one != other]


def every_spidev_call():
    """Also those at and beyond each limit."""
    byte = Transfer(b"\xe3")
    for which, *tried in ((spi.MODE, 3, 8, 0), (spi.LSB_FIRST, 2, 0),
                          (spi.MODE32, 1 << 31, 0x300, 0x100, 0),
                          (spi.BITS, 9, 7, 33, 0), (spi.SPEED, 1000000, 0)):
        for value in tried:
            yield from (spi.setting(which, value), spi.setting(which))
    for size in 1, 4096, 4097:
        yield from (spi.write(bytes(size)), f"read {SPI} {size:x}")
        yield from (spi.message(Transfer(bytes(size), *ways)) for ways
                    in ((True, False), (False, True), (True, True)))
    yield from (spi.message(*[byte] * count) for count in (0, 1, 32, 33))
    yield from (spi.message(Transfer(bytes(size), bits=bits))
                for size, bits in ((2, 9), (3, 9), (4, 33), (0, 8)))
    yield spi.message(Transfer(b"\xe3", lanes=2))
    yield spi.message(Transfer(bytes(5000), sends=False))
    yield spi.message(byte, arena=8)
    for request in 0x401f6b00, 0x80206b00, 0x40016b06, 0x5401:
        yield spi.ioctl(SPI, request, bytes(64))
    yield from (spi.ioctl(SPI, request, b"")
                for request in (0x40206b00, 0x40016b01, 0x80016b01))


def test_spidev_answers_as_the_kernel_does(board, guest):
    """The kernel's is on the next chip select, which stays the real one."""
    if guest.kernel.arch != "arm64":
        pytest.skip("the limit on transfers here is that of arm64")
    panel = board.add(bus="spi", adapter={"bits": 9})
    board.need_devicetree()
    guest.load("spidev")
    board.overlay(dt.HEADER + dt.under(panel.bus.node, dt.node("other@1", {
        "compatible": "rohm,dh2228fv", "reg": 1})))
    calls = list(every_spidev_call())
    (_, *ours), notes = spi.play(guest, [f"open {spidev_of(panel)}", *calls])
    (_, *kernels), _ = spi.play(
        guest, [f"open {spidev_of(panel)[:-1]}1", *calls])
    assert differences(calls, ours, kernels) == []
    assert {result for result, _ in ours} >= {
        0, 32, 4096, -errno.EINVAL, -errno.ENOTTY, -errno.EFAULT,
        -errno.EMSGSIZE}
    # It has sent, but never asked for D/C.
    assert notes.count("python3-rpi-lgpio") == 1


def random_line_calls(dice):
    """Inputs are not read, since a stand-in's have no pull of gpio-sim's."""
    def flags():
        return dice.choice([0, 0, spi.ACTIVE_LOW]) | dice.choice(
            [spi.OUTPUT] * 6 + [spi.INPUT, spi.INPUT | spi.OUTPUT,
                                spi.OUTPUT | spi.RISING, 1 << 20])

    def levels():
        return bytes(dice.choices([0, 1, 7], k=64))

    lines = dice.sample([24, 25, 8, 3, 4, 5], dice.randrange(1, 6))
    lines += dice.choice([[]] * 8 + [[40], lines[:1]])
    if dice.randrange(2):
        def attributes():
            return [(spi.FLAGS, flags(), dice.randrange(32)),
                    (spi.VALUES, dice.randrange(32), dice.randrange(32))]

        yield spi.get_lines(lines, flags(), *attributes())
        yield spi.ioctl(LINES, spi.SET_CONFIG,
                        spi.config(flags(), *attributes()))
        yield spi.values(LINES, spi.SET_VALUES, dice.randrange(32),
                         dice.randrange(32))
        yield spi.ioctl(LINES, spi.SET_CONFIG, spi.config(
            spi.OUTPUT | dice.choice([0, spi.ACTIVE_LOW]), attributes()[1]))
        for request in spi.SET_VALUES, spi.GET_VALUES:
            yield spi.values(LINES, request, dice.randrange(32),
                             dice.randrange(32))
    else:
        yield spi.get_handle(lines, dice.choice([2, 2, 6, 1, 3, 256]),
                             levels())
        yield spi.ioctl(LINES, spi.SET_HANDLE_VALUES, levels())
        for chosen in dice.choice([0, 1, 6, 9]), dice.choice([2, 6]):
            yield spi.ioctl(LINES, spi.SET_HANDLE_CONFIG,
                            struct.pack("<I64s16x", chosen, levels()))
        yield spi.ioctl(LINES, spi.GET_HANDLE_VALUES, levels())
    yield f"close {LINES}"


@pytest.mark.slow
def test_lines_answer_as_the_kernels_do(board, guest):
    board.add()
    add_keys(board)
    dice = random.Random(1)
    calls = ["open /dev/null", f"open {SIMULATED}",
             spi.ioctl(CHIP, spi.GET_LINE, b""),
             spi.ioctl(3, spi.GET_LINE, bytes(592)),
             *(call for _ in range(30) for call in random_line_calls(dice))]
    ours, _ = spi.play(guest, calls, ON_SIMULATED)
    kernels, _ = spi.play(guest, calls, "")
    assert differences(calls, ours, kernels) == []
    assert {result for result, _ in ours} >= {
        0, -errno.EINVAL, -errno.EBUSY, -errno.EPERM, -errno.EFAULT}


def test_a_user_gets_no_line_that_it_could_not_open(board, guest):
    panel = board.add(bus="spi")
    answers, _ = spi.play(guest, [
        f"open {spidev_of(panel)}", f"open {EMULATED}",
        f"open {EMULATED} {O_PATH:x}",
        spi.get_lines([panel.pins["dc"], 3], spi.OUTPUT)],
        "oledctl run --user nobody")
    assert [result for result, _ in answers] == [
        SPI, -errno.EACCES, CHIP, -errno.EBADF]


def test_a_line_that_buttons_have_taken(board, guest):
    if not guest.has_config("GPIO_CDEV_V1"):
        pytest.skip("this kernel lacks the first version of GPIO requests")
    board.add(reset=False)
    source = guest.run("oledctl overlay --board adafruit-bonnet --buttons "
                       "--gpio sim")
    add_keys(board, source[source.index("&{/}"):])
    answers, notes = spi.play(guest, [
        "open /dev/null", f"open {SIMULATED}",
        spi.ioctl(CHIP, spi.GET_EVENT, struct.pack("<III36x", 17, 1, 3)),
        spi.get_lines([4], spi.OUTPUT), spi.get_lines([3], spi.OUTPUT)])
    assert [result for result, _ in answers[2:]] == [-errno.EBUSY] * 2 + [0]
    assert "GPIO 17" in notes and notes.count("--buttons") == 1


@pytest.mark.slow
def test_two_panels_on_one_controller(board, guest):
    first = board.add(bus="spi")
    second = board.add(bus="spi", on=first.bus, address=1)
    calls = []
    for panel, picture in (first, CARD), (second, NOISE):
        wires = wires_of(panel, HandleWires)
        calls += [*wires.start(), *spi.luma(wires, ram_of(picture)),
                  *(f"close {file}" for file in (SPI, CHIP, LINES))]
    run(guest, calls, f"oledctl run -p {os.path.basename(first.device)}")
    assert_same(first.glass(), CARD)
    assert_same(second.glass(), NOISE)


@pytest.mark.slow
def test_a_program_of_32_bits(board, guest):
    if guest.kernel.arch != "arm64" or not guest.has_config("COMPAT"):
        pytest.skip("this kernel runs no 32-bit Arm programs")
    panel = board.add(bus="spi")
    with host.scratch("call-script-32") as folder:
        host.run("arm-linux-gnueabihf-gcc", "-static", "-O2", "-s", "-o",
                 folder / "program",
                 host.TOP / "harness/programs/call_script.c")
        guest.write("/tmp/call_script32", (folder / "program").read_bytes())
    guest.run("chmod +x /tmp/call_script32")
    for route, picture in (Wires, CARD), (HandleWires, pictures.noise()):
        wires = wires_of(panel, route)
        run(guest, [*wires.start(), *spi.u8g2(wires, ram_of(picture))],
            program="/tmp/call_script32")
        assert_same(panel.glass(), picture)
