# SPDX-License-Identifier: GPL-2.0-only
"""Debian's kernel, with the stock drivers that its configuration omits."""
import re
import shutil

from harness import host
from harness.kernel import Kernel

SOURCES = ("drivers/gpu/drm/solomon/ssd130x*",
           "drivers/video/fbdev/ssd1307fb.c",
           "drivers/staging/fbtft/fbtft*", "drivers/staging/fbtft/internal.h",
           "drivers/staging/fbtft/fb_ssd1306.c")
KBUILD = """\
obj-m := ssd130x.o ssd130x-i2c.o ssd130x-spi.o ssd1307fb.o fbtft.o fb_ssd1306.o
fbtft-y := fbtft-core.o fbtft-sysfs.o fbtft-bus.o fbtft-io.o
"""
# Without CONFIG_FB_BACKLIGHT, struct fb_info lacks this member. A variable
# stands in for it; no frame passes through the code that uses it.
BACKLIGHT = re.compile(r"\b(?:par->|fb_)?info->bl_dev\b")


def _adapted(source: str) -> str:
    source, uses = BACKLIGHT.subn("bl_dev", source)
    return "static struct backlight_device *bl_dev;\n" * bool(uses) + source


def kernel_with_peers(name: str) -> Kernel:
    kernel = Kernel(name)
    kernel.prepare()
    host.script("debug-kernel", "--source")
    files = {path.name: _adapted(path.read_text()) for pattern in SOURCES
             for path in host.LINUX_SOURCE.glob(pattern)} | {"Kbuild": KBUILD}

    with host.locked(host.WORK / name / "peers") as folder:
        if any(not (folder / file).exists() or
               (folder / file).read_text() != text
               for file, text in files.items()):
            shutil.rmtree(folder)
            folder.mkdir()
            for file, text in files.items():
                (folder / file).write_text(text)
        kernel.make(f"M={folder}", "modules")
    kernel.add_modules(folder)
    return kernel
