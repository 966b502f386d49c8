# SPDX-License-Identifier: GPL-2.0-only
"""Open files, mappings and processes in the guest."""
import contextlib
import mmap
import os
import select
import signal
import struct

from .host import wait_for
from .link import TIMEOUT, Buffer, Op


class Handle:
    """Something that the guest holds until close(), or until the test ends."""

    def __init__(self, guest):
        self.guest = guest
        guest.handles.append(self)

    def close(self):
        if self in self.guest.handles:
            self.guest.handles.remove(self)
            if self.guest.alive:
                self._release()

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.close()


class File(Handle):
    def __init__(self, guest, fd):
        super().__init__(guest)
        self.fd = fd

    def _release(self):
        self.guest.syscall("close", self.fd)

    def read(self, size, offset=None):
        data = Buffer(size)
        call = "read" if offset is None else "pread64"
        got = self.guest.syscall(call, self.fd, data, size, offset or 0)
        return bytes(data[:got])

    def drain(self):
        """Read until the end, or until a read would block."""
        return self.guest.link.call(Op.DRAIN, [self.fd])[1]

    def write(self, data, offset=None):
        """One write(2); returns how many bytes it took."""
        data = data.encode() if isinstance(data, str) else bytes(data)
        call = "write" if offset is None else "pwrite64"
        return self.guest.syscall(call, self.fd, data, len(data), offset or 0)

    def ioctl(self, request, arg=0):
        """arg is an int, bytes, or a Buffer that gets the answer."""
        return self.guest.syscall("ioctl", self.fd, request, arg)

    def poll(self, timeout, events=select.POLLIN):
        """The events that came within timeout seconds, or 0."""
        entry = Buffer(struct.pack("<ihh", self.fd, events, 0))
        limit = struct.pack("<qq", *divmod(int(timeout * 1e9), 10**9))
        self.guest.syscall("ppoll", entry, 1, limit, 0, 0,
                           timeout=timeout + TIMEOUT)
        return struct.unpack("<ihh", entry)[2]

    def mmap(self, size, offset=0):
        return Mapping(self.guest, size, self.guest.syscall(
            "mmap", 0, size, mmap.PROT_READ | mmap.PROT_WRITE,
            mmap.MAP_SHARED, self.fd, offset))


class Mapping(Handle):
    """An access that would raise SIGBUS or SIGSEGV gives EFAULT."""

    def __init__(self, guest, size, address):
        super().__init__(guest)
        self.size = size
        self.address = address

    def _release(self):
        self.guest.syscall("munmap", self.address, self.size)

    def _at(self, offset, size):
        if offset < 0 or offset + size > self.size:
            raise ValueError(f"{size} bytes at {offset} are outside a "
                             f"mapping of {self.size}")
        return self.address + offset

    def read(self, size=None, offset=0):
        size = self.size - offset if size is None else size
        return self.guest.link.call(Op.PEEK, [self._at(offset, size), size])[1]

    def write(self, data, offset=0):
        self.guest.link.call(Op.POKE, [self._at(offset, len(data))], data)


class Process(Handle):
    """A shell command. Closing it kills its whole process group.

    stdin is the bytes that it reads; with None it is a pipe, self.stdin.
    """

    def __init__(self, guest, command, stdin=b""):
        self.command = command
        self.status = None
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

    def _reap(self, flags, timeout=TIMEOUT):
        status = Buffer(4)
        if self.status is None and self.guest.syscall(
                "wait4", self.pid, status, flags, 0, timeout=timeout):
            self.status = os.waitstatus_to_exitcode(
                int.from_bytes(status, "little"))
        return self.status

    def poll(self):
        """The exit status, minus the signal that ended it, or None."""
        return self._reap(os.WNOHANG)

    def wait(self, timeout=TIMEOUT):
        return self._reap(0, timeout)

    def kill(self, number=signal.SIGTERM):
        with contextlib.suppress(ProcessLookupError):
            self.guest.syscall("kill", -self.pid, number)

    def _output(self, number):
        path = f"/proc/self/fd/{self._outputs[number].fd}"
        return self.guest.read(path).decode(errors="replace")

    @property
    def stdout(self):
        return self._output(0)

    @property
    def stderr(self):
        return self._output(1)

    def wait_for_output(self, text):
        wait_for(lambda: text in self.stdout + self.stderr,
                 f"'{text}' from {self.command}")

    def _release(self):
        if self.status is None:
            self.kill(signal.SIGKILL)
            self.wait()
        for file in self._outputs:
            file.close()
