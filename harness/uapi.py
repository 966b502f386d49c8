# SPDX-License-Identifier: GPL-2.0-only
"""C structures for ioctls, described by the names and types of their fields.

A type is a code of the struct module, or P for a pointer.
"""
import struct
from collections.abc import Sequence
from types import SimpleNamespace

from .handles import File
from .link import Buffer

Value = int | bytes | Sequence[int]


class Layout:
    """Layout("I:count,flags P:data") has two u32s and a pointer."""

    def __init__(self, description: str) -> None:
        self.fields: dict[str, tuple[str, int]] = {}
        codes = "@"
        for group in description.split():
            code, names = group.split(":")
            code = code.replace("P", "Q")
            for name in names.split(","):
                codes += code
                self.fields[name] = (
                    code, struct.calcsize(codes) - struct.calcsize(code))
        self.size = struct.calcsize(codes + ("0Q" if "Q" in codes else ""))

    def pack(self, **values: Value) -> Buffer:
        """Fields that are not named are 0."""
        data = Buffer(self.size)
        for name, value in values.items():
            code, offset = self.fields[name]
            if isinstance(value, (bytes, bytearray)) and code == "Q":
                data.pointers[offset] = value
            elif isinstance(value, (list, tuple)):
                struct.pack_into(f"{len(value)}{code[-1]}", data, offset,
                                 *value)
            else:
                struct.pack_into(code, data, offset, value)
        return data

    def unpack(self, data: bytes) -> SimpleNamespace:
        result = SimpleNamespace()
        for name, (code, offset) in self.fields.items():
            values = struct.unpack_from(code, data, offset)
            setattr(result, name, values if len(values) > 1 else values[0])
        return result

    def ioctl(self, file: File, request: int, /,
              **values: Value) -> SimpleNamespace:
        data = self.pack(**values)
        file.ioctl(request, data)
        return self.unpack(data)


def iowr(letter: str, number: int, size: int) -> int:
    return 3 << 30 | size << 16 | ord(letter) << 8 | number


def array(code: str, values: Sequence[int]) -> Buffer:
    """A C array in a Buffer, to point to."""
    return Buffer(struct.pack(f"{len(values)}{code}", *values))


def items(code: str, data: bytes) -> list[int]:
    return [value for value, in struct.iter_unpack(code, data)]


def text(data: bytes) -> str:
    return bytes(data).partition(b"\0")[0].decode()
