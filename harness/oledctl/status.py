# SPDX-License-Identifier: GPL-2.0-only
"""Running oledctl status on a made-up machine, and reading its screen."""
import contextlib
import functools
import re
import subprocess
from collections.abc import Iterator, Sequence

import pytest
from PIL import Image

from .. import host
from ..pictures import Picture
from . import machine, on_host

STILL = "shift: off\n"
CONF = "etc/oledctl/status.conf"
WIDE_ADVANCE = 6
UNKNOWN = 1  # a grey that stands for any pixel

needs_namespaces = pytest.mark.skipif(not machine.has_namespaces(),
                                      reason=machine.NO_NAMESPACES)


def _command(after: str, *options: object) -> list[str]:
    return [*(machine.apart(after) if after else []), str(on_host.program()),
            "status", *map(str, options)]


def _environment(pi: machine.Machine, at: tuple[int, int]) -> dict[str, str]:
    # In a namespace, root's folders belong to this user unless root made it.
    return on_host.ENVIRONMENT | {
        "OLEDCTL_ROOT": str(pi.root), "TZ": machine.zone_at(*at),
        "SUDO_UID": "65534"}


def status(pi: machine.Machine, settings: str = "", *options: object,
           at: tuple[int, int] = (12, 0), after: str = "") -> Picture:
    """One picture. after is a script for machine.apart()."""
    pi.write(CONF, settings)
    done = subprocess.run(_command(after, "-o-", *options), cwd=pi.root,
                          capture_output=True, env=_environment(pi, at))
    assert (done.returncode, done.stderr) == (0, b""), done.stderr
    return on_host.from_png(done.stdout)


class Running:
    def __init__(self, pi: machine.Machine, process: subprocess.Popen) -> None:
        self.pi, self.process = pi, process

    def screen(self) -> Picture:
        output = self.pi.root / "out.png"
        host.wait_for(output.exists, "the first picture")
        return on_host.from_png(output.read_bytes())

    def awaits(self, words: str) -> None:
        host.wait_for(lambda: shows(self.screen(), words), words)

    def awaits_warning(self, *lines: str) -> None:
        host.wait_for(lambda: warns(self.screen(), *lines), str(lines))

    def said(self) -> str:
        return (self.pi.root / "said").read_text()


@contextlib.contextmanager
def running(pi: machine.Machine, settings: str, *options: object,
            at: tuple[int, int] = (12, 0), before: Sequence[str] = (),
            ending: int = 0) -> Iterator[Running]:
    """It is ended with SIGTERM, and must then have that exit status."""
    pi.write(CONF, settings)
    with (pi.root / "said").open("w") as said, subprocess.Popen(
            [*before, *_command("", "-n0", "--interval=100", "-o",
                                pi.root / "out.png", *options)],
            cwd=pi.root, env=_environment(pi, at), stderr=said) as process:
        try:
            yield Running(pi, process)
            process.terminate()
            process.wait(60)
        finally:
            process.kill()
    assert process.returncode == ending, (pi.root / "said").read_text()


@functools.cache
def _written(words: str, size: int, font: str = "") -> Picture:
    """As oledctl text draws them, but for the wide letters of the 8 size."""
    plain = re.sub("[MWmw]", " ", words) if size == 8 else words
    done = subprocess.run(
        [on_host.program(sanitized=False), "text", "-o-", "--canvas=400x40",
         f"--size={size}", *([f"--font={font}"] if font else []), "--", plain],
        capture_output=True, check=True, env=on_host.ENVIRONMENT)
    drawn = on_host.from_png(done.stdout).convert("L")
    _, top, _, bottom = drawn.getbbox() or (0, 0, 0, 0)
    for index in reversed(range(len(words))):
        if words[index] != plain[index]:
            x = index * (WIDE_ADVANCE - 1)
            drawn.paste(drawn.crop((x, 0, 400, 40)), (x + 1, 0))
            drawn.paste(UNKNOWN, (x, top, x + WIDE_ADVANCE - 1, bottom))
    return drawn.crop(drawn.getbbox())


def _holds(screen: Picture, drawn: Picture) -> bool:
    def digits(picture: Image.Image) -> bytes:
        return picture.convert("L").tobytes().translate(
            bytes.maketrans(bytes([0, UNKNOWN, 255]), b"0.1"))

    if drawn.width > screen.width:
        return False
    rows = re.findall(b"." * drawn.width, digits(drawn))
    return bool(re.search((b".{%d}" % (screen.width - drawn.width)).join(rows),
                          digits(screen)))


def shows(screen: Picture, words: str, size: int = 8) -> bool:
    """Whether those words are anywhere on it."""
    return _holds(screen, _written(words, size))


def shouts(screen: Picture, words: str) -> bool:
    """Whether they are on it in bold letters, at least 14 pixels high."""
    return any(_holds(screen, _written(words, size, "Terminus:bold"))
               for size in (16, 32, 22, 14))


def has_header(screen: Picture) -> bool:
    """Whether it is a page with a header, and so no warning."""
    return b"\xff" * (screen.width - 2) in screen.convert("L").tobytes()


def is_marked(screen: Picture) -> bool:
    """Whether it has the small sign of a warning at its top right."""
    icon = on_host.render("draw", "--canvas=7x7", stdin=b"icon 0,0: warning")
    return _holds(screen.crop((screen.width - 10, 0, screen.width, 12)), icon)


def warns(screen: Picture, *lines: str) -> bool:
    """Whether it is a dark screen that has them in large lit letters."""
    lit = screen.convert("L").histogram()[255]
    return (lit < screen.width * screen.height / 3 and not has_header(screen)
            and all(shouts(screen, line) for line in lines))
