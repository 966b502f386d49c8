# SPDX-License-Identifier: GPL-2.0-only
"""Open files, mappings and processes in the guest."""
from __future__ import annotations

import contextlib
import mmap
import os
import select
import signal
import struct
from typing import TYPE_CHECKING, TypeVar

from .host import wait_for
from .link import TIMEOUT, Buffer, Op

if TYPE_CHECKING:
    from .guest import Guest

AnyHandle = TypeVar("AnyHandle", bound="Handle")


class Handle:
    """Something that the guest holds until close(), or until the test ends."""

    def __init__(self, guest: Guest) -> None:
        self.guest = guest
        guest.handles.append(self)

    def _release(self) -> None:
        raise NotImplementedError

    def close(self) -> None:
        if self in self.guest.handles:
            self.guest.handles.remove(self)
            if self.guest.alive:
                self._release()

    def __enter__(self: AnyHandle) -> AnyHandle:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


class File(Handle):
    def __init__(self, guest: Guest, fd: int) -> None:
        super().__init__(guest)
        self.fd = fd

    def _release(self) -> None:
        self.guest.syscall("close", self.fd)

    def read(self, size: int, offset: int | None = None) -> bytes:
        data = Buffer(size)
        call = "read" if offset is None else "pread64"
        got = self.guest.syscall(call, self.fd, data, size, offset or 0)
        return bytes(data[:got])

    def drain(self) -> bytes:
        """Read until the end, or until a read would block."""
        return self.guest.link.call(Op.DRAIN, [self.fd])[1]

    def write(self, data: str | bytes, offset: int | None = None) -> int:
        """One write(2); returns how many bytes it took."""
        data = data.encode() if isinstance(data, str) else bytes(data)
        call = "write" if offset is None else "pwrite64"
        return self.guest.syscall(call, self.fd, data, len(data), offset or 0)

    def ioctl(self, request: int, arg: int | bytes = 0) -> int:
        """arg is an int, bytes, or a Buffer that gets the answer."""
        return self.guest.syscall("ioctl", self.fd, request, arg)

    def poll(self, timeout: float, events: int = select.POLLIN) -> int:
        """The events that came within timeout seconds, or 0."""
        entry = Buffer(struct.pack("<ihh", self.fd, events, 0))
        limit = struct.pack("<qq", *divmod(int(timeout * 1e9), 10**9))
        self.guest.syscall("ppoll", entry, 1, limit, 0, 0,
                           timeout=timeout + TIMEOUT)
        return struct.unpack("<ihh", entry)[2]

    def mmap(self, size: int, offset: int = 0) -> Mapping:
        return Mapping(self.guest, size, self.guest.syscall(
            "mmap", 0, size, mmap.PROT_READ | mmap.PROT_WRITE,
            mmap.MAP_SHARED, self.fd, offset))


class Mapping(Handle):
    """An access that would raise SIGBUS or SIGSEGV gives EFAULT."""

    def __init__(self, guest: Guest, size: int, address: int) -> None:
        super().__init__(guest)
        self.size = size
        self.address = address

    def _release(self) -> None:
        self.guest.syscall("munmap", self.address, self.size)

    def _at(self, offset: int, size: int) -> int:
        if offset < 0 or offset + size > self.size:
            raise ValueError(f"{size} bytes at {offset} are outside a "
                             f"mapping of {self.size}")
        return self.address + offset

    def read(self, size: int | None = None, offset: int = 0) -> bytes:
        size = self.size - offset if size is None else size
        return self.guest.link.call(Op.PEEK, [self._at(offset, size), size])[1]

    def write(self, data: bytes, offset: int = 0) -> None:
        self.guest.link.call(Op.POKE, [self._at(offset, len(data))], data)


class Process(Handle):
    """A shell command. Closing it kills its whole process group.

    stdin is the bytes that it reads; with None it is a pipe, self.stdin.
    """

    def __init__(self, guest: Guest, command: str,
                 stdin: bytes | None = b"") -> None:
        self.command = command
        self.status: int | None = None
        self._outputs = [guest.memfd(), guest.memfd()]
        if stdin is None:
            source, self.stdin = guest.pipe()
        else:
            source = guest.memfd()
            if stdin:
                source.write(stdin, 0)
        with source:
            self.pid = guest.link.call(
                Op.SPAWN, [file.fd for file in (source, *self._outputs)],
                command.encode() + b"\0")[0]
        super().__init__(guest)

    def _reap(self, flags: int, timeout: float = TIMEOUT) -> int | None:
        status = Buffer(4)
        if self.status is None and self.guest.syscall(
                "wait4", self.pid, status, flags, 0, timeout=timeout):
            self.status = os.waitstatus_to_exitcode(
                int.from_bytes(status, "little"))
        return self.status

    def poll(self) -> int | None:
        """The exit status, minus the signal that ended it, or None."""
        return self._reap(os.WNOHANG)

    def wait(self, timeout: float = TIMEOUT) -> int:
        status = self._reap(0, timeout)
        assert status is not None
        return status

    def kill(self, number: int = signal.SIGTERM) -> None:
        with contextlib.suppress(ProcessLookupError):
            self.guest.syscall("kill", -self.pid, number)

    def _output(self, number: int) -> str:
        path = f"/proc/self/fd/{self._outputs[number].fd}"
        return self.guest.read(path).decode(errors="replace")

    @property
    def stdout(self) -> str:
        return self._output(0)

    @property
    def stderr(self) -> str:
        return self._output(1)

    def wait_for_output(self, text: str) -> None:
        wait_for(lambda: text in self.stdout + self.stderr,
                 f"'{text}' from {self.command}")

    def _release(self) -> None:
        if self.status is None:
            self.kill(signal.SIGKILL)
            self.wait()
        for file in self._outputs:
            file.close()
