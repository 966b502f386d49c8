# SPDX-License-Identifier: GPL-2.0-only
"""The scenes of the demo that oledctl draws."""
import io

from PIL import Image, ImageChops

from harness.kernel import Kernel
from harness.oledctl import in_guest

from .stage import Stage


def prepare(linux: Kernel) -> None:
    in_guest.build(linux.arch)


def _planet() -> bytes:
    """A picture in greys: a lit ball before a sky that brightens downwards."""
    def disc(size: int) -> Image.Image:
        return Image.radial_gradient("L").resize((size, size))

    sky = Image.linear_gradient("L").resize((256, 128))
    sky = sky.point(lambda grey: grey ** 3 // 90000)
    light = ImageChops.invert(disc(190)).crop((30, 32, 140, 142))
    sky.paste(light.point(lambda grey: grey * grey // 240), (73, 6),
              disc(110).point(lambda distance: 255 * (distance < 178)))
    stream = io.BytesIO()
    sky.save(stream, "PNG")
    return stream.getvalue()


def _status(stage: Stage) -> None:
    stage.guest.run("hostname demo; ifconfig lo up; ifconfig lo:1 192.0.2.42")
    stage.run(f"oledctl status --count {6 if stage.screen.live else 1}")
    stage.snapshot("status")


def _text(stage: Stage) -> None:
    stage.run("oledctl text --align center --valign middle "
              "'你好，世界！\nHello, world!\n温度 23.5°C'")
    stage.snapshot("text")


def _dithered(stage: Stage) -> None:
    stage.guest.write("/tmp/planet.png", _planet())
    stage.run("oledctl image --dither /tmp/planet.png")
    stage.snapshot("dither")


def _hardware_scroll(stage: Stage) -> None:
    stage.run("oledctl text --align center --valign middle "
              "'The chip\nscrolls 滚动\nby itself'")
    stage.run("oledctl set scroll=left")
    stage.caption += "  (no bus traffic)"
    for _ in range(16):
        stage.changes_from(stage.panel.glass())
    stage.pause(2)
    stage.snapshot("scroll")
    stage.run("oledctl set scroll=off")


def play(stage: Stage) -> None:
    in_guest.install(stage.guest)
    for scene in _status, _text, _dithered, _hardware_scroll:
        scene(stage)
        stage.pause(1.5)
