# SPDX-License-Identifier: GPL-2.0-only
"""Shows scenes on a panel through the harness's play.c, as a client would."""
import fcntl
from statistics import mean
from typing import NamedTuple

from harness import pictures
from harness.panel import EMULATOR, Panel

from .scenes import Scene

# These tell the driver when a frame is complete: fbdev is write() and fsync().
WAYS = "flip", "dirtyfb", "fbdev"
# These do not: one write(), a write() for each row, and a copy into a mapping.
UNSYNCED_WAYS = "write", "rows", "mapping"
KMS_WAYS = "flip", "dirtyfb"
STREAM_RATE = 60  # frames a second, as in play.c


class Frame(NamedTuple):
    """What one frame took. The moments are the guest's, in nanoseconds.

    committed is the end of drawing, and sent that of the last transfer.
    """

    clocks: int
    transfers: int
    committed: int
    sent: int
    done: int
    shown: int


def from_totals(rows: list[list[int]]) -> list[Frame]:
    """Each row is a Frame, but with the clocks and transfers so far."""
    totals = [Frame(*row) for row in rows]
    return [now._replace(clocks=now.clocks - before.clocks,
                         transfers=now.transfers - before.transfers)
            for before, now in zip([Frame(0, 0, 0, 0, 0, 0)] + totals, totals)]


def mean_clocks(frames: list[Frame]) -> float:
    return mean(frame.clocks for frame in frames)


def mean_delay_ms(frames: list[Frame]) -> float | None:
    """From the end of drawing to the last byte; None if nothing was sent."""
    delays = [max(frame.sent - frame.committed, 0) for frame in frames
              if frame.transfers]
    return mean(delays) / 1e6 if delays else None


class Player:
    """A scene's first frame only sets the stage, and is not measured."""

    def __init__(self, panel: Panel, way: str, row_gap_us: int = 100) -> None:
        self.panel, self.way = panel, way
        if way not in KMS_WAYS:
            self._file = panel.fb.file
            self._arguments = [panel.fb.var().bits_per_pixel, row_gap_us,
                               0, 0, 0, 0, 0]
        else:
            card = panel.card
            self._file = card.file
            self._buffers = card.framebuffer(), card.framebuffer()
            self._arguments = [32, 0, card.crtc]
            for buffer in self._buffers:
                mapping = card.ioctl("MAP_DUMB", handle=buffer.handle)
                self._arguments += [buffer.id, mapping.offset]
        panel.guest.syscall("fcntl", self._file.fd, fcntl.F_SETFD, 0)

    def _begin(self, scene: Scene) -> None:
        """Going through dark keeps one scene's start line from the next."""
        panel = self.panel
        panel.configure(hz=0, sink=False)
        if self.way not in KMS_WAYS:
            # After a run without the model, the chip has missed some frames.
            panel.fb.blank()
            panel.fb.unblank()
            panel.fb.write(scene[0])
            panel.guest.syscall("fsync", self._file.fd)
            panel.expect(scene[0])
            panel.fb.blank()
            panel.fb.unblank()
        else:
            front, back = (each.draw(scene[0]) for each in self._buffers)
            panel.card.set_crtc(None)
            panel.card.set_crtc(back)
            # ssd130x sets its window before it resets the chip, and would go
            # on trusting it.
            back.dirty((8, 8, 16, 16))
            panel.card.set_crtc(front)
        panel.expect(scene[0])
        panel.clear()

    def _run(self, task: str, scene: Scene) -> list[list[int]]:
        words = ["play", task, f"{EMULATOR}/{self.panel.name}", self.way,
                 self._file.fd, *self._arguments]
        output = self.panel.guest.run(
            " ".join(map(str, words)), pictures.to_pbm(*scene[1:]),
            timeout=120 + len(scene))
        rows = [list(map(int, line.split())) for line in output.splitlines()]
        assert len(rows) == len(scene) - 1
        return rows

    def _frames(self, task: str, scene: Scene) -> list[Frame]:
        return from_totals(self._run(task, scene))

    def check(self, scene: Scene) -> list[Frame]:
        """Play it, raising CommandError if a frame is wrong on the glass."""
        self._begin(scene)
        return self._frames("check", scene)

    def time(self, scene: Scene, hz: int) -> list[Frame]:
        """Play it on a bus of that speed, with the chip's model left out."""
        self._begin(scene)
        self.panel.configure(hz=hz, sink=True)
        return self._frames("time", scene)

    def settle(self, scene: Scene, hz: int) -> list[Frame]:
        """Play it on a bus of that speed, with 2 s of rest after each frame.

        This and stream() are for a guest whose clock skips idle time.
        """
        self._begin(scene)
        self.panel.configure(hz=hz)
        return self._frames("settle", scene)

    def stream(self, scene: Scene, hz: int) -> float:
        """Draw 60 frames a second; return how many a second show whole."""
        self._begin(scene)
        self.panel.configure(hz=hz)
        return STREAM_RATE * mean(row[0] for row in self._run("stream", scene))

    def count(self, scene: Scene) -> list[int]:
        """The kernel's instructions for each frame, without bus or model."""
        self._begin(scene)
        self.panel.configure(sink=True)
        return [count for count, in self._run("count", scene)]
