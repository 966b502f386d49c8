# SPDX-License-Identifier: GPL-2.0-only
"""A scene of the demo: a shell on the Linux console, on the panel."""
from harness import pictures
from harness.fbdev import Console

from .stage import Stage

TIOCSTI = 0x5412
SCRIPT = ("uname -sm", "cat chip bus", "echo Hello!")
LINES = 8


def _type(console: Console, keys: bytes) -> None:
    for key in keys:
        console.tty.ioctl(TIOCSTI, bytes([key]))


def _lines(stage: Stage) -> list[str]:
    """The console's text, as the kernel has it."""
    text = stage.guest.read("/dev/vcs1").decode(errors="replace")
    step = len(text) // LINES
    return [text[at:at + step].rstrip() for at in range(0, len(text), step)]


def _await_prompt(stage: Stage, after: list[str]) -> None:
    def prompted() -> bool:
        lines = _lines(stage)
        return lines != after and "".join(lines).endswith("#")

    stage.watch(prompted)


def _await_glass(stage: Stage, console: Console) -> None:
    """Wait for that text on the glass, with the blinking cursor off."""
    expected = console.picture("\n".join(_lines(stage)))
    stage.watch(lambda: pictures.same(stage.panel.glass(), expected))


def play(stage: Stage) -> None:
    guest = stage.guest
    stage.caption = "fbcon on the emulated panel"
    console = Console(guest)
    console.graphics_mode(False)
    console.bind()
    console.clear()
    shell = guest.spawn(
        "cd /sys/class/drm/card0/device/oled; export PS1='# ' TERM=linux;"
        "exec sh <>/dev/tty1 >&0 2>&0")
    _await_prompt(stage, [])
    console.write("\033[H\033[2J# ")
    for command in SCRIPT:
        before = _lines(stage)
        for key in f"{command}\r".encode():
            _type(console, bytes([key]))
            stage.pause(0.04)
        _await_prompt(stage, before)
    _await_glass(stage, console)
    stage.snapshot("console")
    shell.close()
