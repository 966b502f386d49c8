# SPDX-License-Identifier: GPL-2.0-only
"""Runs in the guest: luma_client.py /dev/fbN|/dev/i2c-N PANEL_FOLDER

Each line of input names a file of PBM frames. It shows them with luma.oled,
and prints what play.c's settle task prints for each but the first.
"""
import io
import sys
import time
from pathlib import Path

from luma.core.device import linux_framebuffer
from luma.core.interface.serial import i2c
from luma.oled.device import ssd1306
from PIL import Image

SETTLE_SECONDS = 2


def play(path: str, panel: Path, data: bytes) -> None:
    on_bus = path.startswith("/dev/i2c-")
    device = (ssd1306(i2c(port=int(path.removeprefix("/dev/i2c-"))))
              if on_bus else linux_framebuffer(path))
    length = len((panel / "glass").read_bytes())
    for at in range(0, len(data), length):
        frame = data[at:at + length]
        picture = Image.open(io.BytesIO(frame)).convert(device.mode)
        start = time.monotonic_ns()
        device.display(picture)
        # On the bus, display() does a driver's work; otherwise it draws.
        drawn = start if on_bus else time.monotonic_ns()
        time.sleep(SETTLE_SECONDS)
        if not at:
            (panel / "control").write_text("clear counters")
            continue
        counters = {name: value for name, value in map(
            str.split, (panel / "counters").read_text().splitlines())}
        print(counters["clocks"], counters["transfers"], drawn,
              counters["last_end_ns"], time.monotonic_ns(),
              int((panel / "glass").read_bytes() == frame))
    sys.stdout.flush()


if __name__ == "__main__":
    for line in sys.stdin:
        play(sys.argv[1], Path(sys.argv[2]), Path(line.strip()).read_bytes())
