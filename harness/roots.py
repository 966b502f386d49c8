# SPDX-License-Identifier: GPL-2.0-only
"""Debian's own programs in a guest.

    debian = Root(guest, unpacked("arm64", "libdrm-tests"))
    debian.run("modetest -c")
"""
import hashlib
import itertools
import shlex
import shutil
from collections.abc import Callable
from pathlib import Path
from typing import Any

from . import host
from .guest import Guest
from .handles import Process

BASE = ("base-files", "coreutils", "dash", "findutils", "grep", "sed")
_numbers = itertools.count()


def _cached(kind: str, make: Callable[[Path], None], *key: object) -> Path:
    digest = hashlib.sha1(repr(key).encode()).hexdigest()[:10]
    with host.locked(host.CACHE / "roots" / f"{kind}-{digest}") as folder:
        if not (folder / "done").exists():
            shutil.rmtree(folder / "root", ignore_errors=True)
            make(folder / "root")
            (folder / "done").touch()
    return folder / "root"


def unpacked(arch: str, *packages: str, suite: str = "bookworm") -> Path:
    """A root with the packages and all that they depend on.

    It is quick to make and needs no privilege, but no package is configured.
    """
    def make(root: Path) -> None:
        for name in "bin", "sbin", "lib", "lib64":
            (root / "usr" / name).mkdir(parents=True)
            (root / name).symlink_to(f"usr/{name}")
        host.script("private-apt", suite, arch, "unpack-with-depends", root,
                    *BASE, *packages)
        host.script("private-apt", suite, arch, "unpack", root, "base-passwd")
        for name in "passwd", "group":
            shutil.copy(root / f"usr/share/base-passwd/{name}.master",
                        root / "etc" / name)

    return _cached(f"{suite}-{arch}", make, BASE, sorted(packages))


def bootstrap(root: Path, suite: str, *packages: str) -> None:
    """A minimal Debian of the host's architecture. Making it needs root."""
    sources = host.script("private-apt", suite, "any", "sources")
    host.run("mmdebstrap", "--variant=apt", f"--include={','.join(packages)}",
             suite, root, "-", input=sources + "\n")


def installed(*packages: str) -> Path:
    """A Debian 12 from bootstrap(), kept in the cache."""
    return _cached("installed", lambda root: bootstrap(
        root, "bookworm", *packages), sorted(packages))


def run_in(root: Path, command: str) -> str:
    """At the host's speed: an emulated CPU is many times slower."""
    return host.run(
        "unshare", "--pid", "--fork", "--kill-child", "--mount-proc",
        f"--root={root}", "sh", "-ec", command,
        env={"PATH": "/usr/sbin:/usr/bin", "HOME": "/root"})


def clone_checkout(root: Path, folder: str) -> None:
    """Clone this checkout's files, by way of /srv/origin, with its git."""
    (host.copy_checkout(root / "srv/origin") / ".copied").unlink()
    run_in(root, f"""cd /srv/origin; git init; git add .
        git -c user.name=test -c user.email=test@localhost \\
            commit --allow-empty -m test
        git clone file:///srv/origin {folder}""")


class Root:
    """A root from the cache, mounted at self.path until the guest stops.

    What is written to it stays in the guest's memory, or goes to disk, a
    block device with ext4 on it. /dev, /proc, /sys, /tmp, /share and /cache
    are the guest's own.
    """

    def __init__(self, guest: Guest, folder: Path, disk: str = "") -> None:
        self.guest = guest
        base = f"/run/root{next(_numbers)}"
        self.path = f"{base}/merged"
        guest.load("overlay")
        store = f"-t ext4 {disk}" if disk else "-t tmpfs root"
        guest.run(f"""set -e
            mkdir {base}; mount {store} {base}; cd {base}
            mkdir -p upper work merged
            mount -t overlay root merged -o \\
                lowerdir={guest.path_of(folder)},upperdir=upper,workdir=work
            for name in dev proc sys tmp share cache; do
                mkdir -p merged/$name; mount -o rbind /$name merged/$name
            done""")

    def command(self, command: str) -> str:
        """The command for guest.spawn() or guest.execute()."""
        return (f"SYSTEMD_IGNORE_CHROOT=1 exec chroot {self.path} /bin/sh -c "
                + shlex.quote(command))

    def run(self, command: str, **options: Any) -> str:
        return self.guest.run(self.command(command), **options)

    def spawn(self, command: str, **options: Any) -> Process:
        return self.guest.spawn(self.command(command), **options)

    def start_udev(self) -> Process:
        """Run udev until the test ends. It has not seen older devices."""
        self.run("mkdir -p /run/udev; rm -f /run/udev/control")
        daemon = self.spawn("exec /lib/systemd/systemd-udevd")
        host.wait_for(lambda: self.guest.exists(
            f"{self.path}/run/udev/control"), "udev to start")
        self._udevadm("control --ping")
        return daemon

    def settle(self) -> None:
        self._udevadm("settle --timeout=170")

    def _udevadm(self, arguments: str) -> None:
        """Now and then udev hangs up on a request without reading it."""
        try:
            self.run(f"udevadm {arguments}")
        except host.CommandError as error:
            if "Broken pipe" not in error.output:
                raise
            self.run("udevadm control --ping")
            self.run(f"udevadm {arguments}")
