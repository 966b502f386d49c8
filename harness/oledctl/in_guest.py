# SPDX-License-Identifier: GPL-2.0-only
"""oledctl in a guest, with Debian's libraries and fonts from the cache."""
import functools
import hashlib
import shutil
from pathlib import Path

from .. import host
from ..guest import Guest

from . import on_host

TRIPLETS = {"arm64": "aarch64-linux-gnu", "amd64": "x86_64-linux-gnu"}
LOADERS = {"arm64": "/lib/ld-linux-aarch64.so.1",
           "amd64": "/lib64/ld-linux-x86-64.so.2"}
LIBRARIES = ("libglib2.0-0", "libfontconfig1", "libfreetype6", "libraqm0",
             "libunibreak1", "libgif7", "libjpeg62-turbo", "libnetpbm11",
             "libqrencode4", "libstb0", "libwebpdemux2")
LISTED = [line for line
          in (host.TOP / "tools/packages.txt").read_text().splitlines()
          if line.startswith(("lib", "fonts-", "xfonts-"))]


def _root(arch: str) -> Path:
    wanted = " ".join((*LIBRARIES, *LISTED))
    digest = hashlib.sha1(wanted.encode()).hexdigest()[:10]
    root = host.CACHE / f"oledctl-libraries-{arch}-{digest}"
    stamp = root / "packages"
    with host.locked(root):
        if not stamp.exists():
            shutil.rmtree(root)
            for command, packages in (("unpack-with-depends", LIBRARIES),
                                      ("unpack", LISTED)):
                host.script("private-apt", "bookworm", arch, command, root,
                            *packages)
            # Reading every font would take an emulated CPU minutes.
            host.run("fc-cache", "--sysroot", root)
            stamp.write_text(wanted)
    return root


@functools.cache
def build(arch: str) -> tuple[Path, Path]:
    """Return the folder of libraries and fonts, and the program."""
    root, triplet = _root(arch), TRIPLETS[arch]
    # The host's descriptions stand in for the libraries' own dependencies.
    pkg_config = (f"PKG_CONFIG_SYSROOT_DIR={root} PKG_CONFIG_PATH="
                  f"{root}/usr/lib/{triplet}/pkgconfig:"
                  f"{root}/usr/lib/pkgconfig pkg-config")
    search = f"{root}/usr/lib:{root}/usr/lib/{triplet}:{root}/lib/{triplet}"
    return root, on_host.make(
        host.WORK / f"oledctl-{arch}", f"CC={triplet}-gcc",
        f"PKG_CONFIG={pkg_config}", "CFLAGS=-O2",
        f"CPPFLAGS=-isystem {root}/usr/include/{triplet}",
        f"LDFLAGS=-L{root}/usr/lib -Wl,-rpath-link={search}")


def install(guest: Guest) -> None:
    """Put oledctl and oled-status on the guest's PATH."""
    if guest.exists("/usr/bin/oledctl"):
        return
    arch = guest.kernel.arch
    root, program = (guest.path_of(path) for path in build(arch))
    triplet, loader = TRIPLETS[arch], LOADERS[arch]
    guest.run(f"""set -e
        mkdir -p /etc /lib /lib64 /usr/bin /usr/lib /usr/share /var/cache
        for path in /lib/{triplet} /usr/lib/{triplet} /usr/share/fonts \\
                /etc/fonts /var/cache/fontconfig; do
            ln -s {root}$path $path
        done
        ln -s {root}/usr/lib/lib*.so.* /usr/lib/
        ln -s /lib/{triplet}/$(basename {loader}) {loader}
        cp {program} {program}-draw /usr/bin/
        cat >/usr/bin/oled-status
        chmod +x /usr/bin/oled-status""",
              stdin=(host.TOP / "tools/oled-status").read_bytes())
