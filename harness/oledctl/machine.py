# SPDX-License-Identifier: GPL-2.0-only
"""A made-up machine for oledctl status to read, under OLEDCTL_ROOT."""
import subprocess
import time
from pathlib import Path

COMMANDS = """PATH=$PATH:/usr/sbin:/sbin
running() {
    until ip link show "$1" | grep -q 'state UP'; do sleep 0.02; done
}
card() {
    ip link add "$1" up type veth peer name "veth-$1"
    ip link set "veth-$1" up
    [ -z "${2-}" ] || ip address add "$2" dev "$1" nodad 2>/dev/null
    running "$1"
}
disk() {
    mkdir -p "$1"
    mount -t tmpfs -o size=400k disk "$1"
    head -c "$(($2 * 4096))" /dev/zero >"$1/data"
}"""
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
        self.write("proc/net/dev", "Inter-|\n face |\n" + "".join(
            f" {name}: {self._received} 0 0 0 0 0 0 0 {self._sent} 0\n"
            for name in ("lo", "eth0")))


def make_nas(pi: Machine) -> None:
    """Give it two arrays, three drives, a fan and swap."""
    pi.write("proc/mdstat", """Personalities : [raid1] [raid5]
md1 : active raid5 sdc2[3] sdb2[1] sda2[0]
      1953 blocks super 1.2 level 5, 512k chunk, algorithm 2 [3/2] [UU_]
      [==>..................]  recovery = 12.6% (37/292) finish=1.5min

md0 : active (auto-read-only) raid1 sdb1[1] sda1[0]
      976 blocks super 1.2 [2/2] [UU]
        resync=PENDING
""")
    pi.write("proc/meminfo", "MemTotal: 1000 kB\nMemAvailable: 590 kB\n"
                             "SwapTotal: 400 kB\nSwapFree: 300 kB\n")
    for name, text in {
            "1/name": "drivetemp", "1/temp1_input": "41000",
            "1/device/block/sdb/size": "1", "2/name": "drivetemp",
            "2/temp1_input": "38000", "2/device/block/sda/size": "1",
            "3/name": "nvme", "3/temp1_input": "44850", "4/name": "nct6775",
            "4/fan1_input": "0", "4/fan2_input": "1840"}.items():
        pi.write(f"sys/class/hwmon/hwmon{name}", text + "\n")
    (pi.root / "sys/class/hwmon/hwmon3/device").symlink_to("../../nvme/nvme0")


def zone_at(hour: int, minute: int, second: int = 0) -> str:
    """A value for TZ in which it is that time now."""
    behind = (int(time.time()) - (hour * 60 + minute) * 60 - second) % 86400
    return f"XXX{behind // 3600}:{behind // 60 % 60:02}:{behind % 60:02}"


def has_namespaces() -> bool:
    return not subprocess.run([*with_address("192.0.2.1"), "true"],
                              capture_output=True).returncode


def apart(script: str) -> list[str]:
    """What to put before a command, for it to run after a shell script.

    They have a network and mounts of their own. The script has two more
    commands: "card NAME [ADDRESS]" plugs in a cable, and "disk FOLDER PERCENT"
    mounts a disk that is so full.
    """
    return ["unshare", "--map-root-user", "--net", "--mount", "sh", "-ec",
            f'{COMMANDS}\n{script}\nexec "$@"', "sh"]


def with_address(address: str) -> list[str]:
    return apart(f"card eth0 {address}")
