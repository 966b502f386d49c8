# SPDX-License-Identifier: GPL-2.0-only
"""What a scene of the demo works with: the guest, the glass and the viewer."""
import time
from collections.abc import Callable
from pathlib import Path

from PIL import Image

from harness import pictures
from harness.guest import Guest
from harness.panel import Panel

from . import screen

CTRL_C, CTRL_BRACKET = b"\x03", b"\x1d"
FRAME_TIME = 0.04
PATIENCE = 120


class Stage:
    def __init__(self, guest: Guest, output: Path) -> None:
        self.guest = guest
        self.panel = Panel(guest, "oled0")
        self.screen = screen.Screen()
        self.output = output
        self.caption = ""
        self.saved: list[Path] = []

    def frame(self, hurry: bool = False) -> bytes:
        """Show the glass once, and return the keys that were typed."""
        if self.screen.live:
            self.screen.update(self.panel.glass(), self.caption)
        return self.screen.keys(0 if hurry else FRAME_TIME)

    def watch(self, done: Callable[[], bool]) -> None:
        """Keep the view live until done() is true."""
        deadline = time.monotonic() + PATIENCE
        while not done():
            if time.monotonic() > deadline:
                raise TimeoutError(f"'{self.caption}' did not come about")
            typed = self.frame()
            if CTRL_C in typed or CTRL_BRACKET in typed:
                raise KeyboardInterrupt

    def pause(self, seconds: float) -> None:
        """Give a viewer, if there is one, time to look."""
        end = time.monotonic() + seconds * self.screen.live
        self.watch(lambda: time.monotonic() >= end)

    def run(self, command: str) -> None:
        """Run a command in the guest, with it as the caption."""
        self.caption = "# " + command.replace("\n", "\\n")
        with self.guest.spawn(command) as process:
            self.watch(lambda: process.poll() is not None)
            if process.status:
                raise RuntimeError(f"{command} failed: {process.stderr}")

    def changes_from(self, before: Image.Image) -> None:
        self.watch(lambda: not pictures.same(self.panel.glass(), before))

    def snapshot(self, name: str) -> None:
        picture, path = self.panel.glass(), self.output / f"{name}.png"
        screen.save(picture, path)
        self.saved.append(path)
        if not self.screen.live:
            print(self.caption, flush=True)
            screen.print_glass(picture)
