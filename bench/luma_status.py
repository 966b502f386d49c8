# SPDX-License-Identifier: GPL-2.0-only
"""The page of oledctl status, as a careful user of luma.oled would draw it.

It starts no process, loads its fonts and icons once, and sends its bytes
nowhere. The argument is a folder with the icons, where it leaves its first
page as luma.png.
"""
import fcntl
import glob
import itertools
import math
import os
import socket
import struct
import sys
import time
from pathlib import Path

from luma.core.interface.serial import noop
from luma.core.render import canvas
from luma.oled.device import ssd1306
from PIL import Image, ImageDraw, ImageFont

SIOCGIFADDR = 0x8915
FOLDER = Path(sys.argv[1])
TERMINUS = "/usr/share/fonts/opentype/terminus/terminus"
TITLE = ImageFont.truetype(f"{TERMINUS}-bold.otb", 14)
HEADER = ImageFont.truetype(f"{TERMINUS}-normal.otb", 12)
SMALL = ImageFont.truetype("/usr/share/fonts/X11/misc/spleen-5x8.pcf.gz", 8)
ICONS = {path.stem: Image.open(path).convert("1")
         for path in FOLDER.glob("icons/*.png")}
SENSORS = glob.glob("/sys/class/thermal/thermal_zone*/temp")


def rows(path: str) -> list[list[str]]:
    with open(path) as file:
        return [line.split() for line in file]


def find_address() -> tuple[str, str]:
    for name, destination, *_ in rows("/proc/net/route"):
        if destination == "00000000":
            with socket.socket() as handle:
                answer = fcntl.ioctl(handle, SIOCGIFADDR,
                                     struct.pack("40s", name.encode()))
            return name, socket.inet_ntoa(answer[20:24])
    return "lo", "no network"


def counters(interface: str) -> list[int]:
    """Busy ticks, all ticks, and bytes received and sent."""
    with open("/proc/stat") as file:
        ticks = [int(word) for word in file.readline().split()[1:9]]
    traffic = next(row for row in rows("/proc/net/dev")
                   if row[0] == f"{interface}:")
    return [sum(ticks) - ticks[3] - ticks[4], sum(ticks), int(traffic[1]),
            int(traffic[9])]


def memory_used() -> float:
    with open("/proc/meminfo") as file:
        total, _, free = (int(next(file).split()[1]) for _ in range(3))
    return 100 - 100 * free / total


def disk_used() -> int:
    disk = os.statvfs("/")
    used = disk.f_blocks - disk.f_bfree
    return math.ceil(100 * used / (used + disk.f_bavail))


def label(pen: ImageDraw.ImageDraw, x: int, y: int, icon: str,
          text: str) -> None:
    pen.bitmap((x, y), ICONS[icon], "white")
    pen.text((x + 10, y), text, "white", SMALL)


def gauge(pen: ImageDraw.ImageDraw, y: int, icon: str, name: str,
          percent: float) -> None:
    label(pen, 0, y, icon, name)
    pen.text((106, y), f"{percent:3.0f}%", "white", SMALL)
    for index, x in enumerate(range(33, 103, 3)):
        if 100 * (index + 0.5) <= percent * 24:
            pen.rectangle((x, y + 1, x + 1, y + 5), "white")
        else:
            pen.point((x, y + 3), "white")


def rate(count: int) -> str:
    return f"{count} B/s" if count < 1000 else f"{count / 1000:.1f} kB/s"


def main() -> None:
    device = ssd1306(noop())
    before = counters(find_address()[0])
    for update in itertools.count():
        time.sleep(1 - time.time() % 1)
        if update % 5 == 0:
            (interface, address), disk = find_address(), disk_used()
            host = socket.gethostname()[:11]
        now = counters(interface)
        busy, ticks, received, sent = (a - b for a, b in zip(now, before))
        before = now
        page = canvas(device)
        with page as pen:
            pen.text((0, -2), host, "white", TITLE)
            clock = time.strftime("%H:%M:%S" if len(host) < 10 else "%H:%M")
            pen.text((126 - 6 * len(clock), 0), clock, "white", HEADER)
            pen.line((0, 13, 125, 13), "white")
            label(pen, 0, 18, "network", address)
            if SENSORS:
                label(pen, 96, 18, "temperature",
                      f"{int(rows(SENSORS[0])[0][0]) / 1000:.0f}°C")
            gauge(pen, 27, "cpu", "CPU", 100 * busy / max(1, ticks))
            gauge(pen, 36, "memory", "RAM", memory_used())
            gauge(pen, 45, "disk", "Disk", disk)
            label(pen, 0, 54, "down", rate(received))
            label(pen, 64, 54, "up", rate(sent))
        if not update:
            page.image.save(FOLDER / "luma.png")


if __name__ == "__main__":
    main()
