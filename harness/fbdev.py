# SPDX-License-Identifier: GPL-2.0-only
"""A client of /dev/fbN, and the console that can live on it."""
import struct
from types import SimpleNamespace

from PIL import Image

from . import host, pictures
from .guest import Guest
from .handles import Mapping
from .link import Buffer
from .pictures import Picture, Size
from .uapi import Layout, Value, text

FBIOGET_VSCREENINFO, FBIOPUT_VSCREENINFO = 0x4600, 0x4601
FBIOGET_FSCREENINFO, FBIOPAN_DISPLAY = 0x4602, 0x4606
FBIOGET_CON2FBMAP, FBIOPUT_CON2FBMAP, FBIOBLANK = 0x460f, 0x4610, 0x4611
FBIO_WAITFORVSYNC = 0x40044620
BLANK_UNBLANK, BLANK_NORMAL, BLANK_POWERDOWN = 0, 1, 4
KDSETMODE, KDFONTOP, TIOCGWINSZ = 0x4b3a, 0x4b72, 0x5413
FONT_GET, FONT_SET_DEFAULT = 1, 2

VAR = Layout("I:xres,yres,xres_virtual,yres_virtual,xoffset,yoffset,"
             "bits_per_pixel,grayscale 3I:red,green,blue,transp I:nonstd,"
             "activate,height,width,accel_flags,pixclock 6I:timings "
             "I:sync,vmode,rotate,colorspace 4I:reserved")
FIX = Layout("16s:id Q:smem_start I:smem_len,type,type_aux,visual "
             "H:xpanstep,ypanstep,ywrapstep I:line_length Q:mmio_start "
             "I:mmio_len,accel H:capabilities 2H:reserved")
FONT_OP = Layout("I:op,flags,width,height,charcount P:data")
FORMATS = {32: "XR24", 16: "RG16", 8: "R8", 1: "fb1"}


class Fbdev:
    def __init__(self, guest: Guest, path: str = "/dev/fb0") -> None:
        self.file = guest.open(path)
        self.fix = FIX.ioctl(self.file, FBIOGET_FSCREENINFO)
        self.fix.id = text(self.fix.id)
        var = self.var()
        self.size = var.xres, var.yres
        self.format = FORMATS[var.bits_per_pixel]
        self.memory: Mapping | None = None

    def var(self) -> SimpleNamespace:
        return VAR.ioctl(self.file, FBIOGET_VSCREENINFO)

    def set_var(self, **changes: Value) -> SimpleNamespace:
        return VAR.ioctl(self.file, FBIOPUT_VSCREENINFO,
                         **vars(self.var()) | changes)

    def encode(self, picture: Picture) -> bytes:
        return b"".join(row.ljust(self.fix.line_length, b"\0")
                        for row in pictures.encode(picture, self.format))

    def write(self, picture: Picture, y: int = 0) -> None:
        """Draw whole rows, from row y on, with write(2)."""
        data = self.encode(picture)
        assert self.file.write(data, y * self.fix.line_length) == len(data)

    def mmap(self) -> Mapping:
        self.memory = self.memory or self.file.mmap(self.fix.smem_len)
        return self.memory

    def draw(self, picture: Picture, y: int = 0) -> None:
        """Draw whole rows, from row y on, through the mapping."""
        self.mmap().write(self.encode(picture), y * self.fix.line_length)

    def pan(self, x: int = 0, y: int = 0) -> None:
        VAR.ioctl(self.file, FBIOPAN_DISPLAY,
                  **vars(self.var()) | {"xoffset": x, "yoffset": y})

    def wait_for_vsync(self) -> None:
        self.file.ioctl(FBIO_WAITFORVSYNC, bytes(4))

    def blank(self, level: int = BLANK_POWERDOWN) -> None:
        self.file.ioctl(FBIOBLANK, level)

    def unblank(self) -> None:
        self.blank(BLANK_UNBLANK)

    def close(self) -> None:
        if self.memory:
            self.memory.close()
        self.file.close()

    def __enter__(self) -> "Fbdev":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


class Console:
    """fbcon on one virtual terminal. Guests boot with its cursor hidden."""

    def __init__(self, guest: Guest, number: int = 1) -> None:
        self.guest = guest
        self.number = number
        self.tty = guest.open(f"/dev/tty{number}")

    def _bind_file(self) -> str | None:
        """None until the first framebuffer has made fbcon register."""
        for name in self.guest.listdir("/sys/class/vtconsole"):
            folder = f"/sys/class/vtconsole/{name}"
            if "frame buffer" in self.guest.read_text(f"{folder}/name"):
                return f"{folder}/bind"
        return None

    def bound(self) -> bool:
        path = self._bind_file()
        return path is not None and self.guest.read_text(path) == "1"

    def bind(self) -> None:
        # fbcon registers a moment after the framebuffer has appeared.
        self.guest.write(host.wait_for(self._bind_file, "fbcon"), 1)

    def unbind(self) -> None:
        path = self._bind_file()
        if path and self.guest.read_text(path) == "1":
            self.guest.write(path, 0)

    def map(self, path: str) -> None:
        """Move this terminal to the framebuffer at /dev/fbN."""
        with self.guest.open(path) as device:
            device.ioctl(FBIOPUT_CON2FBMAP, struct.pack(
                "II", self.number, int(path.removeprefix("/dev/fb"))))

    def graphics_mode(self, on: bool = True) -> None:
        self.tty.ioctl(KDSETMODE, int(on))

    def set_font(self, name: str) -> None:
        """One that is built in: VGA8x8, VGA8x16, 6x8 or MINI4x6."""
        FONT_OP.ioctl(self.tty, KDFONTOP, op=FONT_SET_DEFAULT,
                      data=name.encode().ljust(32, b"\0"))

    def font(self) -> list[Picture]:
        """The first 256 glyphs of the font in use, as pictures."""
        data = Buffer(512 * 32 * 4)
        font = FONT_OP.ioctl(self.tty, KDFONTOP, op=FONT_GET, width=32,
                             height=32, charcount=512, data=data)
        step = (font.width + 7) // 8 * 32
        return [Image.frombytes("1", (font.width, font.height),
                                bytes(data[at:at + step]))
                for at in range(0, 256 * step, step)]

    def size(self) -> Size:
        """Columns and rows."""
        size = Buffer(8)
        self.tty.ioctl(TIOCGWINSZ, size)
        rows, columns = struct.unpack_from("2H", size)
        return columns, rows

    def write(self, data: str | bytes) -> None:
        self.tty.write(data)

    def clear(self) -> None:
        self.write("\033[0m\033[?25l\033[H\033[2J")

    def picture(self, written: str, size: Size = (128, 64)) -> Picture:
        """What a cleared console shows once this ASCII text is written.

        Long lines wrap and the screen scrolls.
        """
        glyphs = self.font()
        width, height = glyphs[0].size
        columns, rows = size[0] // width, size[1] // height
        lines = [line[at:at + columns] for line in written.split("\n")
                 for at in range(0, len(line) or 1, columns)]
        picture = pictures.blank(size)
        for row, line in enumerate(lines[-rows:]):
            for column, letter in enumerate(line):
                picture.paste(glyphs[ord(letter)],
                              (column * width, row * height))
        return picture
