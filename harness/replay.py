# SPDX-License-Identifier: GPL-2.0-only
"""Sends an emulated panel what QEMU traced on a Raspberry Pi's buses."""
import contextlib
import re
import time
from collections.abc import Iterator
from pathlib import Path

from . import host, pictures, raw
from .board import Board
from .panel import Panel
from .pictures import Picture

# From the BCM2835 ARM Peripherals manual, at the BCM2837's addresses
GPIO_SET, GPIO_CLEAR = 0x3f20001c, 0x3f200028
SPI_CONTROL, SPI_FIFO = 0x3f204000, 0x3f204004
SPI_MODE_SHIFT = 2
CHIP_SELECT = 8
# No chip needs a longer one.
LONGEST_PAUSE = 0.3


class Replay:
    """It keeps the driver's pauses, since the panel complains without them."""

    TRACED: str
    panel: Panel

    def __init__(self, trace: Path) -> None:
        self._trace, self._done = trace, 0
        self._pending = bytearray()
        # The trace's time at the present line, and both times at the last step
        self._traced_at = self._last_traced_at = self._last_played_at = 0.0

    def _follow(self, line: str) -> None:
        raise NotImplementedError

    @contextlib.contextmanager
    def _in_time(self) -> Iterator[None]:
        pause = min(self._traced_at - self._last_traced_at, LONGEST_PAUSE)
        time.sleep(max(0, self._last_played_at + pause - time.monotonic()))
        yield
        self._last_traced_at = self._traced_at
        self._last_played_at = time.monotonic()

    def _shows(self, picture: Picture) -> bool:
        with open(self._trace, "rb") as trace:
            trace.seek(self._done)
            news = trace.read()
        news = news[:news.rfind(b"\n") + 1]
        self._done += len(news)
        for line in news.decode().splitlines():
            stamp = re.match(r"\d+@([\d.]+):", line)
            assert stamp, line
            self._traced_at = float(stamp[1])
            self._follow(line)
        return pictures.same(self.panel.glass(), picture)

    def expect(self, picture: Picture) -> None:
        """Follow the trace until the glass shows the picture."""
        __tracebackhide__ = True
        with contextlib.suppress(TimeoutError):
            host.wait_for(lambda: self._shows(picture))
        pictures.assert_same(self.panel.glass(), picture)


class I2cReplay(Replay):
    TRACED = "i2c_*"

    def __init__(self, trace: Path, board: Board, chip: str) -> None:
        super().__init__(trace)
        self.panel = board.plug(chip, driver=None, rc_reset_ms=0)
        self._bus = raw.open_i2c(self.panel)

    def _follow(self, line: str) -> None:
        if sent := re.search(r"i2c_send .*:0x3c\) data:(\w+)", line):
            self._pending.append(int(sent[1], 16))
        elif "i2c_event" in line and self._pending:
            with self._in_time():
                self._bus.write(bytes(self._pending))
            self._pending.clear()


class SpiReplay(Replay):
    """The emulated board's lines have the numbers of the Pi's."""

    TRACED = "memory_region_ops_write"
    DC, RESET = 24, 25

    def __init__(self, trace: Path, board: Board, chip: str) -> None:
        super().__init__(trace)
        self.panel = board.plug(chip, bus="spi", driver=None, dc=self.DC,
                                reset=self.RESET)
        self._board, self._bus = board, raw.open_spi(board, self.panel)
        self._selected, self._mode = False, 0

    def _set_lines(self, lines: int, level: str) -> None:
        if self._pending:
            self._bus.ioctl(raw.SPI_MODE, bytes([self._mode]))
            self._bus.write(bytes(self._pending))
            self._pending.clear()
        if lines >> CHIP_SELECT & 1:
            self._selected = level == "low"
        self._board.control(*(f"pin {line} {level}" for line
                              in (self.DC, self.RESET) if lines >> line & 1))

    def _follow(self, line: str) -> None:
        written = re.search(r" addr (\w+) value (\w+)", line)
        assert written, line
        address, value = (int(number, 16) for number in written.groups())
        if address in (GPIO_SET, GPIO_CLEAR):
            level = "high" if address == GPIO_SET else "low"
            with self._in_time():
                self._set_lines(value, level)
        elif address == SPI_CONTROL:
            self._mode = value >> SPI_MODE_SHIFT & 3
        elif address == SPI_FIFO and self._selected:
            self._pending.append(value)
