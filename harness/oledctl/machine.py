# SPDX-License-Identifier: GPL-2.0-only
"""A made-up machine for oledctl status to read, under OLEDCTL_ROOT.

Run as a program, it gives the loopback interface an address and becomes
another program. That is for a network namespace of its own.
"""
import fcntl
import os
import socket
import struct
import subprocess
import sys
import time
from pathlib import Path

SIOCSIFFLAGS, SIOCSIFADDR, IFF_UP = 0x8914, 0x8916, 1
NO_NAMESPACES = "this user may not make a network namespace"


class Machine:
    def __init__(self, root: Path) -> None:
        self.root = root
        self._busy = self._idle = self._received = self._sent = 0
        self.write("proc/sys/kernel/hostname", "raspberrypi\n")
        self.write("proc/loadavg", "0.42 0.30 0.25 1/99 812\n")
        self.write("proc/uptime", "280000.5 900000.1\n")
        self.write("proc/meminfo", "MemTotal: 1000 kB\nMemAvailable: 590 kB\n")
        self.write("sys/class/thermal/thermal_zone0/type", "cpu-thermal\n")
        self.write("sys/class/thermal/thermal_zone0/temp", "47800\n")
        self.work(23)

    def write(self, name: str, text: str) -> None:
        """In one step, since oledctl may be reading."""
        path = self.root / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.with_suffix(".new").write_text(text)
        path.with_suffix(".new").rename(path)

    def work(self, percent: int, received: int = 0, sent: int = 0) -> None:
        """Let a hundred ticks pass."""
        self._busy += percent
        self._idle += 100 - percent
        self._received += received
        self._sent += sent
        self.write("proc/stat", f"cpu  {self._busy} 0 0 {self._idle} 0 0 0 0")
        self.write("proc/net/dev", f"Inter-|\n face |\n lo: {self._received}"
                                   f" 0 0 0 0 0 0 0 {self._sent} 0\n")


def zone_at(hour: int, minute: int, second: int = 0) -> str:
    """A value for TZ in which it is that time now."""
    behind = (int(time.time()) - (hour * 60 + minute) * 60 - second) % 86400
    return f"XXX{behind // 3600}:{behind // 60 % 60:02}:{behind % 60:02}"


def has_namespaces() -> bool:
    return not subprocess.run([*with_address("192.0.2.1"), "true"],
                              capture_output=True).returncode


def with_address(address: str) -> list[str]:
    """What to put before a command, for it to see that address alone."""
    return ["unshare", "--map-root-user", "--net", sys.executable, __file__,
            address]


def main() -> None:
    with socket.socket() as handle:
        fcntl.ioctl(handle, SIOCSIFFLAGS,
                    struct.pack("16sH22x", b"lo", IFF_UP))
        fcntl.ioctl(handle, SIOCSIFADDR, struct.pack(
            "16sH2x4s16x", b"lo:1", socket.AF_INET,
            socket.inet_aton(sys.argv[1])))
    os.execvp(sys.argv[2], sys.argv[2:])


if __name__ == "__main__":
    main()
