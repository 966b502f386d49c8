# SPDX-License-Identifier: GPL-2.0-only
"""The host's end of programs/guestd.c. Any thread may call at any time."""
import enum
import itertools
import os
import queue
import socket
import struct
import threading
from collections.abc import Callable, Sequence

REQUEST = struct.Struct("<6I7Q")
REPLY = struct.Struct("<IIq")
TIMEOUT = 180

Arguments = tuple[int | str | bytes, ...]
Reply = tuple[int, bytes]
Waiter = queue.SimpleQueue[Reply | None]

ARCHES = "arm64", "amd64", "armhf"
# Their numbers on each. On armhf, those that take a time of 64 bits.
SYSCALLS = {
    "clock_gettime": (113, 228, 403), "close": (57, 3, 6),
    "delete_module": (106, 176, 129), "faccessat": (48, 269, 334),
    "fcntl": (25, 72, 221), "fsync": (82, 74, 118), "ftruncate": (46, 77, 93),
    "getdents64": (61, 217, 217), "init_module": (105, 175, 128),
    "ioctl": (29, 16, 54), "kill": (129, 62, 37), "lseek": (62, 8, 19),
    "memfd_create": (279, 319, 385), "mkdirat": (34, 258, 323),
    "mmap": (222, 9, 192), "mount": (40, 165, 21), "munmap": (215, 11, 91),
    "openat": (56, 257, 322), "pipe2": (59, 293, 359), "ppoll": (73, 271, 414),
    "pread64": (67, 17, 180), "pwrite64": (68, 18, 181), "read": (63, 0, 3),
    "readlinkat": (78, 267, 332), "reboot": (142, 169, 88),
    "unlinkat": (35, 263, 328), "wait4": (260, 61, 114), "write": (64, 1, 4),
}


class Op(enum.IntEnum):
    SYSCALL, READ_FILE, WRITE_FILE, DRAIN, PEEK, POKE, SPAWN = range(7)


class GuestDied(Exception):
    """QEMU has ended, or the guest does not answer."""


class Buffer(bytearray):
    """Memory that a system call reads and writes.

    pointers maps an offset to the Buffer whose address is stored there.
    """

    def __init__(self, data: bytes | int = b"",
                 pointers: dict[int, bytes] | None = None) -> None:
        super().__init__(data)
        self.pointers = pointers or {}


class _Payload:
    def __init__(self) -> None:
        self.data = bytearray()
        self.pointers: list[int] = []
        self.outputs: list[tuple[int, bytearray]] = []

    def add(self, item: str | bytes) -> int:
        if isinstance(item, str):
            item = item.encode() + b"\0"
        start = len(self.data)
        self.data += item + bytes(-len(item) % 8)
        if isinstance(item, bytearray):
            self.outputs.append((start, item))
        for offset, target in getattr(item, "pointers", {}).items():
            address = self.add(target)
            struct.pack_into("<Q", self.data, start + offset, address)
            self.pointers.append(start + offset)
        return start


def _with_32_bit_offset(name: str, args: Arguments) -> Arguments:
    """It is given in pages, or in an even pair of registers."""
    offset = args[-1]
    if isinstance(offset, int) and name == "mmap":
        return *args[:-1], offset >> 12
    if isinstance(offset, int) and name in ("pread64", "pwrite64"):
        return *args[:-1], 0, offset & 0xffffffff, offset >> 32
    return args


class Link:
    def __init__(self, connection: socket.socket, arch: str,
                 console: Callable[[], str]) -> None:
        self._socket = connection
        self._arch = arch
        self._console = console
        self._ids = itertools.count(1)
        self._sending = threading.Lock()
        self._hello = Waiter()
        self._waiting = {0: self._hello}
        self.alive = True
        threading.Thread(target=self._receive, daemon=True).start()

    def wait_for_hello(self) -> None:
        """A guest says it once, when it has booted."""
        self._wait(self._hello, TIMEOUT)

    def _receive(self) -> None:
        try:
            with self._socket.makefile("rb") as stream:
                while True:
                    number, size, result = REPLY.unpack(
                        stream.read(REPLY.size))
                    self._waiting.pop(number).put((result, stream.read(size)))
        except (struct.error, OSError):
            self.alive = False
            for waiter in list(self._waiting.values()):
                waiter.put(None)

    def _died(self, why: str) -> GuestDied:
        self.alive = False
        return GuestDied(f"{why}; its console:\n{self._console()[-8000:]}")

    def _wait(self, waiter: Waiter, timeout: float) -> Reply:
        try:
            reply = waiter.get(timeout=timeout)
        except queue.Empty:
            raise self._died(f"the guest hung for {timeout} s") from None
        if reply is None:
            raise self._died("the guest has stopped")
        return reply

    def call(self, op: Op, args: Sequence[int] = (), data: bytes = b"",
             about: object = None, *, pointers: Sequence[int] = (),
             pointer_args: int = 0, reply_size: int = 0,
             timeout: float = TIMEOUT) -> Reply:
        """Return the result and the payload, or raise the guest's errno."""
        number, waiter = next(self._ids), Waiter()
        self._waiting[number] = waiter
        if not self.alive:
            raise self._died("the guest has stopped")
        args = [arg % 2**64 for arg in args] + [0] * (7 - len(args))
        header = REQUEST.pack(number, op, len(data), len(pointers),
                              reply_size, pointer_args, *args)
        try:
            with self._sending:
                self._socket.sendall(header + data + struct.pack(
                    f"<{len(pointers)}I", *pointers))
        except OSError:
            raise self._died("the guest has stopped") from None
        result, payload = self._wait(waiter, timeout)
        if result < 0:
            raise OSError(-result, os.strerror(-result), about)
        return result, payload

    def syscall(self, name: str, *args: int | str | bytes,
                timeout: float = TIMEOUT) -> int:
        """Arguments are ints, or str, bytes or a Buffer to point to."""
        payload, mask = _Payload(), 0
        values = [SYSCALLS[name][ARCHES.index(self._arch)]]
        if self._arch == "armhf":
            args = _with_32_bit_offset(name, args)
        for arg in args:
            if not isinstance(arg, int):
                mask |= 1 << len(values)
                arg = payload.add(arg)
            values.append(arg)
        result, data = self.call(
            Op.SYSCALL, values, payload.data,
            next((arg for arg in args if arg and isinstance(arg, str)), name),
            pointers=payload.pointers, pointer_args=mask, timeout=timeout,
            reply_size=len(payload.data) if payload.outputs else 0)
        for start, buffer in payload.outputs:
            buffer[:] = data[start:start + len(buffer)]
        return result
