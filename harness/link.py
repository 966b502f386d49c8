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

Reply = tuple[int, bytes]
Waiter = queue.SimpleQueue[Reply | None]

# Numbers on arm64 and on amd64.
SYSCALLS = {
    "clock_gettime": (113, 228), "close": (57, 3), "delete_module": (106, 176),
    "faccessat": (48, 269), "fcntl": (25, 72), "fsync": (82, 74),
    "ftruncate": (46, 77), "getdents64": (61, 217), "init_module": (105, 175),
    "ioctl": (29, 16), "kill": (129, 62), "lseek": (62, 8),
    "memfd_create": (279, 319), "mkdirat": (34, 258), "mmap": (222, 9),
    "mount": (40, 165), "munmap": (215, 11), "openat": (56, 257),
    "pipe2": (59, 293), "ppoll": (73, 271), "pread64": (67, 17),
    "pwrite64": (68, 18), "read": (63, 0), "readlinkat": (78, 267),
    "reboot": (142, 169), "unlinkat": (35, 263), "wait4": (260, 61),
    "write": (64, 1),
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


class Link:
    def __init__(self, connection: socket.socket, arch: str,
                 console: Callable[[], str]) -> None:
        self._socket = connection
        self._column = ("arm64", "amd64").index(arch)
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
        values = [SYSCALLS[name][self._column]]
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
