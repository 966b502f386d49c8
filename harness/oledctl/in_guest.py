# SPDX-License-Identifier: GPL-2.0-only
"""oledctl in a guest, with Debian's libraries and fonts from the cache."""
import functools
from pathlib import Path

from .. import host, libraries
from ..guest import Guest
from ..kernel import TRIPLETS

from . import on_host

LOADERS = {"arm64": "/lib/ld-linux-aarch64.so.1",
           "amd64": "/lib64/ld-linux-x86-64.so.2",
           "armhf": "/lib/ld-linux-armhf.so.3"}


@functools.cache
def build(arch: str) -> tuple[Path, Path]:
    """Return the folder of libraries and fonts, and the program."""
    root, triplet = libraries.unpacked(arch), TRIPLETS[arch]
    # The host's descriptions stand in for the libraries' own dependencies.
    pkg_config = (f"PKG_CONFIG_SYSROOT_DIR={root} PKG_CONFIG_PATH="
                  f"{root}/usr/lib/{triplet}/pkgconfig:"
                  f"{root}/usr/lib/pkgconfig pkg-config")
    search = f"{root}/usr/lib:{root}/usr/lib/{triplet}:{root}/lib/{triplet}"
    return root, on_host.make(
        host.WORK / f"oledctl-{arch}", f"CC={triplet}-gcc",
        f"PKG_CONFIG={pkg_config}", "CFLAGS=-O2 -Werror",
        f"CPPFLAGS=-isystem {root}/usr/include/{triplet}",
        f"LDFLAGS=-L{root}/usr/lib -Wl,-rpath-link={search}")


def install(guest: Guest, arch: str | None = None) -> None:
    """Put oledctl and oled-status on the guest's PATH, unless it has them.

    Their libraries are copied, since the host's files are slow to open, and
    do not survive a suspend.
    """
    if guest.exists("/usr/bin/oledctl"):
        return
    arch = arch or guest.kernel.arch
    root, program = (guest.path_of(path) for path in build(arch))
    triplet, loader = TRIPLETS[arch], LOADERS[arch]
    guest.run(f"""set -e
        mkdir -p /etc /lib/{triplet} /lib64 /usr/bin /usr/lib /usr/share \\
            /var/cache
        for path in /usr/lib/{triplet} /usr/share/fonts /etc/fonts \\
                /var/cache/fontconfig; do
            ln -s {root}$path $path
        done
        ln -s {root}/usr/lib/lib*.so.* /usr/lib/
        cp /usr/lib/{triplet}/$(basename {loader}) {loader}
        cp {program} {program}-* /usr/bin/
        cp $(for name in draw run; do {loader} --list /usr/bin/oledctl-$name
            done | awk '$2 == "=>" {{ print $3 }}' | sort -u) /lib/{triplet}
        cat >/usr/bin/oled-status
        chmod +x /usr/bin/oled-status""",
              stdin=(host.TOP / "tools/data/oled-status").read_bytes())
