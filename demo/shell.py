# SPDX-License-Identifier: GPL-2.0-only
"""The demo's end: a shell in the guest, in the user's own terminal."""
import contextlib
import os
import re
import struct
import termios
from pathlib import Path

from harness.guest import NINE_P, Guest
from harness.handles import File

from .stage import CTRL_BRACKET, Stage

SHARED = "/mnt/host"
TIOCSPTLCK = 0x40045431
GREETING = f"""This is the guest's shell, and {SHARED} is your folder. Try:
  oledctl text Hello; oledctl status &
  oledctl notify --icon check It works
"""
# The view must not be painted in the middle of a code or of a character.
UNFINISHED = re.compile(rb"(\033(\[[0-?]*)?|[\xc0-\xff]|[\xe0-\xff][\x80-\xbf]"
                        rb"|[\xf0-\xff][\x80-\xbf]{2})\Z")


def sharing(folder: Path) -> list[str]:
    """QEMU's arguments that offer the folder to the guest."""
    path = str(folder).replace(",", ",,")
    return ["-fsdev", "local,id=host,security_model=none,multidevs=remap,"
            f"path={path}",
            "-device", "virtio-9p-device,fsdev=host,mount_tag=host"]


def _open_pty(guest: Guest) -> File:
    """The other end is /dev/pts/0."""
    guest.run("mkdir -p /dev/pts; mount -t devpts -o newinstance pts /dev/pts")
    pty = guest.open("/dev/pts/ptmx", os.O_RDWR | os.O_NONBLOCK)
    pty.ioctl(TIOCSPTLCK, bytes(4))
    return pty


def _read(pty: File) -> bytes:
    """It fails while the other end is not open."""
    try:
        return pty.read(4096)
    except OSError:
        return b""


def play(stage: Stage) -> None:
    guest, screen = stage.guest, stage.screen
    guest.run(f"mkdir -p {SHARED}; mount -t 9p -o {NINE_P} host {SHARED}")
    pty = _open_pty(guest)
    stage.caption = "'exit' or Ctrl-] ends the demo"
    screen.write(GREETING.replace("\n", "\r\n").encode())
    size = screen.room()
    pty.ioctl(termios.TIOCSWINSZ, struct.pack("<4H", *size, 0, 0))
    shell = guest.spawn(f"cd {SHARED}; export PS1='guest# ' TERM=vt102 "
                        "LANG=C.UTF-8; exec sh -i <>/dev/pts/0 >&0 2>&0")
    keys = held = output = b""
    while shell.poll() is None:
        typed, leave, _ = stage.frame(hurry=bool(output)).partition(
            CTRL_BRACKET)
        if leave:
            break
        if keys := keys + typed:
            with contextlib.suppress(BlockingIOError):
                keys = keys[pty.write(keys):]
        if size != (size := screen.room()):
            pty.ioctl(termios.TIOCSWINSZ, struct.pack("<4H", *size, 0, 0))
        if output := _read(pty):
            whole = UNFINISHED.sub(b"", held + output)
            held = (held + output)[len(whole):]
            screen.write(whole)
    stage.snapshot("typed")
