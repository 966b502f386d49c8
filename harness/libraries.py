# SPDX-License-Identifier: GPL-2.0-only
"""oledctl's libraries and fonts for a guest's architecture.

They are of the host's release of Debian, so that they suit its cross compiler
and draw what oledctl draws on the host.
"""
import hashlib
import re
import shutil
from pathlib import Path

from . import host

LISTED = re.findall(r"(?m)^(?:lib|fonts-|xfonts-)\S+",
                    (host.TOP / "tools/packages.txt").read_text())
# The cross compiler has its own.
C_LIBRARY = {"libc6-dev", "libc-dev"}


def _apt(arch: str, *arguments: object) -> list[str]:
    return host.script("private-apt", host.debian_suite(), arch,
                       *arguments).split()


def _headers_and_libraries(arch: str) -> tuple[set[str], set[str]]:
    """What the listed -dev packages lead to: the names vary by release."""
    headers: set[str] = set()
    libraries: set[str] = set()
    found = {name for name in LISTED if name.endswith("-dev")}
    while found:
        headers |= found
        needed = set(_apt(arch, "depends", *found)) - headers - C_LIBRARY
        found = {name for name in needed if name.endswith("-dev")}
        libraries |= {name for name in needed - found
                      if re.fullmatch(r"z?lib.*(?<!-bin)", name)}
    return headers, libraries


def unpacked(arch: str) -> Path:
    """A root that has them, with each library in /usr/lib.

    armhf gets no fonts, since the host cannot make a cache of them for it.
    """
    listed = [name for name in LISTED
              if arch != "armhf" or name.startswith("lib")]
    wanted = " ".join((host.debian_suite(), *listed))
    digest = hashlib.sha1(wanted.encode()).hexdigest()[:10]
    root = host.CACHE / f"oledctl-libraries-{arch}-{digest}"
    stamp = root / "packages"
    with host.locked(root):
        if not stamp.exists():
            shutil.rmtree(root)
            (root / "usr/lib").mkdir(parents=True)
            (root / "lib").symlink_to("usr/lib")
            headers, libraries = _headers_and_libraries(arch)
            _apt(arch, "unpack", root, *{
                *listed, *headers,
                *_apt(arch, "simulate", "install", *libraries)})
            # Reading every font would take an emulated CPU minutes.
            host.run("fc-cache", "--sysroot", root)
            stamp.write_text(wanted)
    return root
