# SPDX-License-Identifier: GPL-2.0-only
"""A running kernel, as tests see it."""
import contextlib
import os
import re
import struct
import subprocess
from pathlib import Path
from typing import Any

from . import host, snapshot
from .handles import File, Handle, Process
from .kernel import Kernel, module_name
from .link import TIMEOUT, Buffer, GuestDied, Link, Op
from .qemu import Qemu

AT_FDCWD = -100
AT_REMOVEDIR = 0x200
MS_RDONLY = 1
NINE_P = "trans=virtio,msize=262144"
REBOOT_MAGIC = (0xfee1dead, 672274793)
POWER_OFF, RESTART = 0x4321fedc, 0x01234567
REPORT = re.compile(
    r"WARNING: |BUG: |kernel BUG|KASAN: |UBSAN: |Oops|Kernel panic|"
    r"Internal error|Unable to handle kernel|general protection fault|"
    r"Call [Tt]race:|cut here|INFO: task .* blocked|INFO: trying to register|"
    r"rcu.*detected.* stall|ODEBUG: |list_(add|del) corruption|"
    r"refcount_t: |kmemleak: \d+ new|turning off the locking")


class KernelReport(AssertionError):
    """The kernel printed a warning, an oops or a sanitizer's report."""


class Guest:
    """Boots at once; the options are Qemu's.

    The host's self.share is the guest's /share, and the cache is its /cache.
    """

    link: Link

    def __init__(self, kernel: Kernel, **options: Any) -> None:
        self.kernel = kernel
        self.handles: list[Handle] = []
        self._start(**options)
        self.spoilt = False
        self._log: list[str] = []
        self._checked = self._console_start = 0
        try:
            self.link = Link(self.qemu.socket, kernel.arch, self.qemu.console)
            self._prepare()
            self._kmsg = self.open("/dev/kmsg", os.O_RDONLY | os.O_NONBLOCK)
            self.handles.clear()
        except BaseException:
            self.qemu.stop()
            raise

    def _start(self, **options: Any) -> None:
        self._state = snapshot.after_boot(self.kernel, **options)
        self.qemu = Qemu(self.kernel, state=self._state, **options)
        self.share = self.qemu.share

    def _prepare(self) -> None:
        if self._state:
            self.qemu.wait_until_running()
        else:
            self.link.wait_for_hello()
        # Not at boot, because QEMU cannot save a guest that has them.
        self.syscall("mount", "share", "/share", "9p", 0, NINE_P)
        self.syscall("mount", "cache", "/cache", "9p", MS_RDONLY,
                     f"{NINE_P},cache=loose")

    @property
    def alive(self) -> bool:
        return self.link.alive

    def syscall(self, name: str, *args: int | str | bytes,
                timeout: float = TIMEOUT) -> int:
        return self.link.syscall(name, *args, timeout=timeout)

    def has_config(self, name: str) -> bool:
        return name.removeprefix("CONFIG_") in self.kernel.config

    def clock(self) -> float:
        """The guest's CLOCK_MONOTONIC, in seconds."""
        now = Buffer(16)
        self.syscall("clock_gettime", 1, now)
        seconds, nanoseconds = struct.unpack("<qq", now)
        return seconds + nanoseconds / 1e9

    # Commands

    def spawn(self, command: str, stdin: bytes | None = b"") -> Process:
        return Process(self, command, stdin)

    def execute(self, command: str, stdin: bytes = b"",
                timeout: float = TIMEOUT) -> subprocess.CompletedProcess[str]:
        """Run a shell command; give its returncode, stdout and stderr."""
        with self.spawn(command, stdin) as process:
            return subprocess.CompletedProcess(
                command, process.wait(timeout), process.stdout, process.stderr)

    def run(self, command: str, stdin: bytes = b"",
            timeout: float = TIMEOUT) -> str:
        """Return a shell command's stdout, or raise CommandError."""
        done = self.execute(command, stdin, timeout)
        if done.returncode:
            raise host.CommandError(command, done.returncode,
                                    done.stdout + done.stderr)
        return done.stdout

    # Files: failures are OSErrors with the guest's errno.

    def read(self, path: str | Path) -> bytes:
        return self.link.call(Op.READ_FILE, (), f"{path}\0".encode(), path)[1]

    def read_text(self, path: str | Path) -> str:
        """The text without the white space around it."""
        return self.read(path).decode().strip()

    def write(self, path: str | Path, data: object) -> None:
        """data is bytes, or something to write as text."""
        if not isinstance(data, (bytes, bytearray)):
            data = str(data).encode()
        name = f"{path}\0".encode()
        self.link.call(Op.WRITE_FILE, [len(name)], name + data, path)

    def open(self, path: str | Path, flags: int = os.O_RDWR) -> File:
        return File(self, self.syscall(
            "openat", AT_FDCWD, str(path),
            flags | os.O_CLOEXEC | os.O_NOCTTY, 0o644))

    def memfd(self, flags: int = 0) -> File:
        return File(self, self.syscall("memfd_create", "test",
                                       flags | os.MFD_CLOEXEC))

    def pipe(self) -> list[File]:
        ends = Buffer(8)
        self.syscall("pipe2", ends, os.O_CLOEXEC)
        return [File(self, fd) for fd in struct.unpack("<ii", ends)]

    def exists(self, path: str | Path) -> bool:
        try:
            self.syscall("faccessat", AT_FDCWD, str(path), os.F_OK)
        except FileNotFoundError:
            return False
        return True

    def listdir(self, path: str | Path) -> list[str]:
        names, entries = [], Buffer(4096)
        with self.open(path, os.O_RDONLY) as folder:
            while size := self.syscall("getdents64", folder.fd, entries, 4096):
                at = 0
                while at < size:
                    name = entries[at + 19:entries.index(0, at + 19)]
                    names.append(name.decode())
                    at += struct.unpack_from("<H", entries, at + 16)[0]
        return sorted(set(names) - {".", ".."})

    def readlink(self, path: str | Path) -> str:
        target = Buffer(1024)
        size = self.syscall("readlinkat", AT_FDCWD, str(path), target, 1024)
        return target[:size].decode()

    def mkdir(self, path: str | Path) -> None:
        self.syscall("mkdirat", AT_FDCWD, str(path), 0o755)

    def rmdir(self, path: str | Path) -> None:
        self.syscall("unlinkat", AT_FDCWD, str(path), AT_REMOVEDIR)

    @staticmethod
    def path_of(cached: str | Path) -> str:
        """The guest's name for a file in the host's cache."""
        return f"/cache/{Path(cached).relative_to(host.CACHE)}"

    # Modules

    def loaded(self) -> set[str]:
        return {line.split()[0]
                for line in self.read_text("/proc/modules").splitlines()}

    def load(self, module: str, timeout: float = TIMEOUT,
             **params: object) -> None:
        """Load ours or the kernel's, after those it needs.

        One that is loaded stays, but cannot be given parameters.
        """
        wanted, loaded = module_name(module), self.loaded()
        if params and wanted in loaded:
            raise ValueError(f"{module} is loaded already: unload it first")
        text = " ".join(f"{key}={int(val) if isinstance(val, bool) else val}"
                        for key, val in params.items())
        for name, found in self.kernel.load_order(wanted).items():
            if name not in loaded:
                self.syscall("init_module", found.image, len(found.image),
                             text if name == wanted else "", timeout=timeout)

    def unload(self, *modules: str) -> None:
        """Unload those of the modules that are loaded, in the order given."""
        for module in modules:
            with contextlib.suppress(FileNotFoundError):
                self.syscall("delete_module", module_name(module),
                             os.O_NONBLOCK)

    # The kernel's log

    def log(self) -> str:
        """The kernel's messages since the test began, one a line.

        Of a guest that has stopped, what its console showed is added.
        """
        with contextlib.suppress(GuestDied):
            records = self._kmsg.drain().decode(errors="replace")
            self._log += re.findall(r"^\d+,[^;]*;(.*)", records, re.M)
        lines = self._log
        if not self.alive:
            console = self.qemu.console()[self._console_start:]
            lines = lines + console.splitlines()
        return "".join(f"{line}\n" for line in lines)

    def check(self) -> None:
        """Raise KernelReport if there is one since the last check."""
        log = self.log()
        news, self._checked = log[self._checked:], len(log)
        if found := REPORT.search(news):
            self.spoilt = True
            start = news.rfind("\n", 0, found.start()) + 1
            raise KernelReport("the kernel reported:\n" + news[start:][:12000])

    def begin_test(self) -> None:
        self.check()
        self._log, self._checked = [], 0
        self._console_start = len(self.qemu.console())

    # The end

    def release(self) -> None:
        """Close each file, mapping and process that is still open."""
        while self.handles:
            self.handles[-1].close()

    def power_off(self, command: int = POWER_OFF) -> str:
        """Shut the kernel down, and return all that its console showed."""
        self.write("/proc/sys/kernel/printk", 8)
        with contextlib.suppress(GuestDied):
            self.syscall("reboot", *REBOOT_MAGIC, command, 0)
        self.qemu.process.wait(TIMEOUT)
        return self.qemu.console()

    def reboot(self) -> str:
        """Like power_off(): QEMU ends where the machine would restart."""
        return self.power_off(RESTART)

    def stop(self) -> None:
        self.link.alive = False
        self.qemu.stop()

    def __enter__(self) -> "Guest":
        return self

    def __exit__(self, *exception: object) -> None:
        self.stop()
