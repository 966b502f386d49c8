# SPDX-License-Identifier: GPL-2.0-only
"""A KMS client for a device with one plane, one CRTC and one connector.

Rectangles are (x1, y1, x2, y2), ends excluded. Pixel formats are fourcc
names: "XR24", "AR24", "XB24", "AB24", "RG16", "R8", "R1".
"""
import fcntl
import functools
import os
from collections.abc import Sequence
from types import SimpleNamespace
from typing import Any

from . import drm_uapi as abi
from . import pictures
from .guest import Guest
from .handles import File, Mapping
from .link import Buffer
from .pictures import Picture, Size
from .uapi import Layout, Value, array, iowr, items, text

Rectangle = tuple[int, int, int, int]

ROOM = 64  # for as many modes, formats or properties as an object may have
UDMABUF_CREATE = 0x40187542, Layout("I:memfd,flags Q:offset,size")
HEAP_ALLOC = 0xc0184800, Layout("Q:len I:fd,fd_flags Q:heap_flags")


def _flat(rectangles: Sequence[Rectangle]) -> list[int]:
    return [edge for rectangle in rectangles for edge in rectangle]


def _whole_pages(size: int) -> int:
    return -(-size // 4096) * 4096


class Framebuffer:
    def __init__(self, card: "Card", handle: int, memory: Mapping, size: Size,
                 pixel_format: str, pitch: int, offset: int) -> None:
        self.card, self.handle, self.memory = card, handle, memory
        self.size, self.format = size, pixel_format
        self.pitch, self.offset = pitch, offset
        self.id = card.ioctl(
            "ADDFB2", width=size[0], height=size[1], handles=[handle],
            pixel_format=abi.fourcc(pixel_format), pitches=[pitch],
            offsets=[offset]).fb_id

    def draw(self, picture: Picture) -> "Framebuffer":
        """Fill it with a picture of its size, in any PIL mode.

        Padding gets stripes, so that a driver that shows it is caught.
        """
        assert picture.size == self.size
        rows = pictures.encode(picture, self.format)
        padding = b"\xa5" * (self.pitch - len(rows[0]))
        self.memory.write(padding.join(rows), self.offset)
        return self

    def dirty(self, *rectangles: Rectangle) -> None:
        """DIRTYFB; no rectangle means all of it."""
        clips: Value = array("H", _flat(rectangles)) if rectangles else 0
        self.card.ioctl("DIRTYFB", fb_id=self.id, clips=clips,
                        num_clips=len(rectangles))

    def remove(self) -> None:
        self.card.ioctl("RMFB", fb_id=self.id)
        self.card.ioctl("GEM_CLOSE", handle=self.handle)
        self.memory.close()


class Card:
    """plane, crtc and connector are the ids of those objects."""

    def __init__(self, guest: Guest, path: str = "/dev/dri/card0") -> None:
        self.guest = guest
        self.file = guest.open(path)
        self._mappings: list[Mapping] = []
        for capability in abi.CAP_UNIVERSAL_PLANES, abi.CAP_ATOMIC:
            self.ioctl("SET_CLIENT_CAP", capability=capability, value=1)
        crtcs, connectors, planes = Buffer(4), Buffer(4), Buffer(4)
        self.resources = self.ioctl(
            "GETRESOURCES", crtcs=crtcs, count_crtcs=1,
            connectors=connectors, count_connectors=1)
        self.ioctl("GETPLANERESOURCES", planes=planes, count_planes=1)
        self.crtc, self.connector, self.plane = items(
            "I", crtcs + connectors + planes)
        self.mode = self.modes()[0]
        self.size = self.mode.hdisplay, self.mode.vdisplay

    def ioctl(self, name: str, /, **fields: Value) -> SimpleNamespace:
        """Any ioctl of drm_uapi.py; returns the fields as they came back."""
        number, layout = abi.IOCTLS[name]
        return layout.ioctl(self.file, iowr("d", number, layout.size),
                            **fields)

    def close(self) -> None:
        """A mapping holds the file open, so those go too."""
        for handle in (*self._mappings, self.file):
            handle.close()

    def __enter__(self) -> "Card":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    # What the device says of itself

    def driver(self) -> str:
        name = Buffer(64)
        self.ioctl("VERSION", name=name, name_len=len(name))
        return text(name)

    def connector_info(self) -> SimpleNamespace:
        return self.ioctl("GETCONNECTOR", connector_id=self.connector)

    def modes(self) -> list[SimpleNamespace]:
        step, count = abi.MODE.size, self.connector_info().count_modes
        data = Buffer(step * count)
        self.ioctl("GETCONNECTOR", connector_id=self.connector, modes=data,
                   count_modes=count)
        modes = [abi.MODE.unpack(data[step * n:]) for n in range(count)]
        for mode in modes:
            mode.raw = bytes(abi.MODE.pack(**vars(mode)))
            mode.name = text(mode.name)
        return modes

    def formats(self) -> list[str]:
        codes = Buffer(4 * ROOM)
        count = self.ioctl("GETPLANE", plane_id=self.plane, formats=codes,
                           count_formats=ROOM).count_formats
        return [abi.format_name(code) for code in items("I", codes)[:count]]

    def _values(self, target: int) -> dict[int, int]:
        ids, values = Buffer(4 * ROOM), Buffer(8 * ROOM)
        count = self.ioctl("OBJ_GETPROPERTIES", obj_id=target, props=ids,
                           values=values, count_props=ROOM).count_props
        return dict(zip(items("I", ids)[:count], items("Q", values)))

    @functools.cache
    def property_ids(self, target: int) -> dict[str, int]:
        return {text(self.ioctl("GETPROPERTY", prop_id=number).name): number
                for number in self._values(target)}

    def properties(self, target: int) -> dict[str, int]:
        values = self._values(target)
        return {name: values[number]
                for name, number in self.property_ids(target).items()}

    # Buffers

    def dumb(self, width: int, height: int, bpp: int = 32) -> SimpleNamespace:
        """A dumb buffer's handle, pitch and size, and its mapping, memory."""
        dumb = self.ioctl("CREATE_DUMB", width=width, height=height, bpp=bpp)
        offset = self.ioctl("MAP_DUMB", handle=dumb.handle).offset
        dumb.memory = self.file.mmap(dumb.size, offset)
        self._mappings.append(dumb.memory)
        return dumb

    def _imported(self, source: str, length: int) -> tuple[int, Mapping]:
        guest, memory = self.guest, None
        if source == "udmabuf":
            request, layout = UDMABUF_CREATE
            with guest.memfd(os.MFD_ALLOW_SEALING) as pages, \
                    guest.open("/dev/udmabuf") as device:
                guest.syscall("ftruncate", pages.fd, length)
                guest.syscall("fcntl", pages.fd, fcntl.F_ADD_SEALS,
                              fcntl.F_SEAL_SHRINK)
                fd = device.ioctl(request, layout.pack(
                    memfd=pages.fd, flags=1, size=length))
                memory = pages.mmap(length)
        else:
            request, layout = HEAP_ALLOC
            with guest.open(f"/dev/dma_heap/{source}") as heap:
                fd = layout.ioctl(heap, request, len=length,
                                  fd_flags=os.O_RDWR | os.O_CLOEXEC).fd
        with File(guest, fd) as dmabuf:
            memory = memory or dmabuf.mmap(length)
            self._mappings.append(memory)
            return self.ioctl("PRIME_FD_TO_HANDLE", fd=fd).handle, memory

    def framebuffer(self, picture: Picture | None = None, format: str = "XR24",
                    *, size: Size | None = None, pitch: int | None = None,
                    offset: int = 0, source: str = "dumb") -> Framebuffer:
        """source is "dumb", or "udmabuf" or "system" for a PRIME import."""
        size = size or (picture.size if picture else self.size)
        row = (size[0] * abi.BITS_PER_PIXEL[format] + 7) // 8
        pitch = pitch or row
        length = _whole_pages(offset + pitch * (size[1] - 1) + row)
        if source == "dumb":
            dumb = self.dumb(1024, length // 4096)
            handle, memory = dumb.handle, dumb.memory
        else:
            handle, memory = self._imported(source, length)
        made = Framebuffer(self, handle, memory, size, format, pitch, offset)
        return made.draw(picture) if picture else made

    # The legacy interface

    def set_crtc(self, framebuffer: Framebuffer | None, x: int = 0,
                 y: int = 0) -> None:
        """None switches the CRTC off."""
        if framebuffer is None:
            self.ioctl("SETCRTC", crtc_id=self.crtc)
            return
        self.ioctl("SETCRTC", crtc_id=self.crtc, fb_id=framebuffer.id, x=x,
                   y=y, connectors=array("I", [self.connector]),
                   count_connectors=1, mode_valid=1, mode=self.mode.raw)

    def show(self, picture: Picture, format: str = "XR24",
             **options: Any) -> Framebuffer:
        """Set the mode with a new framebuffer, and return that."""
        framebuffer = self.framebuffer(picture, format, **options)
        self.set_crtc(framebuffer)
        return framebuffer

    def flip(self, framebuffer: Framebuffer, wait: bool = True,
             user_data: int = 0) -> SimpleNamespace | None:
        """Ask for a page flip, and return its event unless told not to."""
        self.ioctl("PAGE_FLIP", crtc_id=self.crtc, fb_id=framebuffer.id,
                   flags=abi.PAGE_FLIP_EVENT, user_data=user_data)
        return self.event() if wait else None

    def event(self, timeout: float = 60) -> SimpleNamespace:
        """The next event. Its time is in seconds, as guest.clock() is."""
        if not self.file.poll(timeout):
            raise TimeoutError(f"no DRM event within {timeout} s")
        event = abi.EVENT.unpack(self.file.read(abi.EVENT.size))
        event.time = event.sec + event.usec / 1e6
        return event

    def set_property(self, target: int, name: str, value: int) -> None:
        self.ioctl("OBJ_SETPROPERTY", obj_id=target, value=value % 2**64,
                   prop_id=self.property_ids(target)[name])

    def dpms(self, on: bool) -> None:
        self.set_property(self.connector, "DPMS",
                          abi.DPMS_ON if on else abi.DPMS_OFF)

    # The atomic interface

    def blob(self, data: bytes) -> int:
        return self.ioctl("CREATEPROPBLOB", data=bytes(data),
                          length=len(data)).blob_id

    def atomic(self, changes: dict[int, dict[str, int]], flags: int = 0,
               user_data: int = 0) -> None:
        """Commit {object id: {property name: value}}."""
        pairs = [(self.property_ids(target)[name], value % 2**64)
                 for target, values in changes.items()
                 for name, value in values.items()]
        self.ioctl(
            "ATOMIC", flags=flags, user_data=user_data,
            count_objs=len(changes), objs=array("I", list(changes)),
            count_props=array("I", [len(each) for each in changes.values()]),
            props=array("I", [number for number, _ in pairs]),
            values=array("Q", [value for _, value in pairs]))

    def commit(self, framebuffer: Framebuffer,
               damage: Sequence[Rectangle] | None = None, *, x: int = 0,
               y: int = 0, modeset: bool = False, flags: int = 0,
               **plane: int) -> None:
        """Show it from (x, y) on. Other keywords are plane properties."""
        width, height = self.size
        changes = {self.plane: {
            "FB_ID": framebuffer.id, "CRTC_ID": self.crtc,
            "SRC_X": x << 16, "SRC_Y": y << 16,
            "SRC_W": width << 16, "SRC_H": height << 16,
            "CRTC_X": 0, "CRTC_Y": 0, "CRTC_W": width, "CRTC_H": height,
            **plane}}
        if damage:
            changes[self.plane]["FB_DAMAGE_CLIPS"] = self.blob(
                array("i", _flat(damage)))
        if modeset:
            flags |= abi.ATOMIC_ALLOW_MODESET
            changes[self.connector] = {"CRTC_ID": self.crtc}
            changes[self.crtc] = {"ACTIVE": 1,
                                  "MODE_ID": self.blob(self.mode.raw)}
        self.atomic(changes, flags)
