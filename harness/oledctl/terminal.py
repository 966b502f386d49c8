# SPDX-License-Identifier: GPL-2.0-only
"""A program under a pseudo-terminal, and what a user would see of it."""
import contextlib
import fcntl
import os
import pty
import select
import signal
import termios
from collections.abc import Callable, Sequence
from subprocess import Popen
from typing import Any

import pyte

from .. import host, pictures
from ..pictures import Picture

from . import on_host

BRAILLE_DOTS = ((0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3))
BLOCKS = " ▀▄█"


def from_cells(lines: Sequence[str]) -> Picture | None:
    """The picture in the last whole frame among the lines, or None."""
    ends = [row for row, line in enumerate(lines) if line.startswith("└")]
    tops = [row for row, line in enumerate(lines) if line.startswith("┌")]
    if not ends or not tops or ends[-1] < tops[-1] + 2:
        return None
    rows = [line.rstrip()[1:-1] for line in lines[tops[-1] + 1:ends[-1]]]
    if {len(row) for row in rows} != {len(lines[ends[-1]].rstrip()) - 2}:
        return None
    braille = rows[0][0] not in BLOCKS
    dots = BRAILLE_DOTS if braille else ((0, 0), (0, 1))
    across, down = (2, 4) if braille else (1, 2)
    picture = pictures.blank((len(rows[0]) * across, len(rows) * down))
    for y, row in enumerate(rows):
        for x, cell in enumerate(row):
            bits = ord(cell) - 0x2800 if braille else BLOCKS.find(cell)
            for bit, (right, below) in enumerate(dots):
                picture.putpixel((x * across + right, y * down + below),
                                 255 * (bits >> bit & 1))
    return picture


def _log_in() -> None:
    """Tests that run in the background or under nohup ignore some signals."""
    fcntl.ioctl(1, termios.TIOCSCTTY, 0)
    for number in signal.SIGINT, signal.SIGHUP, signal.SIGTSTP:
        signal.signal(number, signal.SIG_DFL)


class Terminal:
    """The options are Popen's. Standard input is the terminal by default."""

    def __init__(self, argv: Sequence[object], columns: int = 80,
                 rows: int = 24, **options: Any) -> None:
        self.screen = pyte.Screen(columns, rows)
        self.received = bytearray()
        self._stream = pyte.ByteStream(self.screen)
        self._ours, self._theirs = pty.openpty()
        termios.tcsetwinsize(self._ours, (rows, columns))
        self._modes = self._state()
        options.setdefault("stdin", self._theirs)
        options["env"] = (on_host.ENVIRONMENT | {"TERM": "xterm"}
                          | options.get("env", {}))
        self.process = Popen(
            list(map(str, argv)), stdout=self._theirs, stderr=self._theirs,
            start_new_session=True, preexec_fn=_log_in, **options)

    def _state(self) -> list[object]:
        screen = self.screen
        return [termios.tcgetattr(self._theirs), set(screen.mode),
                screen.margins not in (None, (0, screen.lines - 1)),
                screen.cursor.attrs, screen.cursor.hidden]

    def lines(self) -> list[str]:
        for _ in range(16):
            if not select.select([self._ours], [], [], 0)[0]:
                break
            data = os.read(self._ours, 65536)
            self.received += data
            self._stream.feed(data)
        return [line.rstrip() for line in self.screen.display]

    def picture(self) -> Picture | None:
        return from_cells(self.lines())

    def wait_for(self, condition: Callable[[], object],
                 timeout: float = 60) -> None:
        """Give up early if the program has ended."""
        def settled() -> bool:
            ended = self.process.poll() is not None
            self.lines()
            return bool(condition()) or ended

        with contextlib.suppress(TimeoutError):
            host.wait_for(settled, timeout=timeout)
        assert condition(), "\n".join(self.lines())

    def expect(self, picture: Picture, timeout: float = 60) -> None:
        def shows() -> bool:
            seen = from_cells(self.screen.display)
            return seen is not None and pictures.same(seen, picture)

        self.wait_for(shows, timeout)

    def expect_text(self, text: str, timeout: float = 60) -> None:
        self.wait_for(lambda: text in "\n".join(self.screen.display), timeout)

    def type(self, keys: str) -> None:
        os.write(self._ours, keys.encode())

    def resize(self, columns: int, rows: int) -> None:
        self.lines()
        self.screen.resize(rows, columns)
        termios.tcsetwinsize(self._ours, (rows, columns))

    def finish(self, timeout: float = 60) -> int:
        """Return the exit status; the terminal must be as it was."""
        self.wait_for(lambda: self.process.poll() is not None, timeout)
        shown = "\n".join(self.lines())
        assert "Sanitizer" not in shown, shown
        assert self._state() == self._modes, self._state()
        return self.process.returncode

    def __enter__(self) -> "Terminal":
        return self

    def __exit__(self, *exception: object) -> None:
        self.process.kill()
        self.process.wait()
        os.close(self._ours)
        os.close(self._theirs)
