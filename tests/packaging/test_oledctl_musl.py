# SPDX-License-Identifier: GPL-2.0-only
"""oledctl against musl, the C library of OpenWrt and Alpine."""
import sysconfig
from pathlib import Path

import pytest

from harness import host

pytestmark = pytest.mark.host

INCLUDE = Path("/usr/include")
TRIPLET = sysconfig.get_config_var("MULTIARCH")


def symbols(*arguments):
    return {line.split()[0].partition("@")[0] for line
            in host.run("nm", "--portability", *arguments).splitlines()
            if " " in line}


def link_headers_but_glibcs(folder):
    """musl's compiler sees none of Debian's, not even the kernel's."""
    glibcs = set(host.run("dpkg-query", "--listfiles", "libc6-dev").split())
    folder.mkdir()
    for path in (*INCLUDE.iterdir(), *(INCLUDE / TRIPLET).iterdir()):
        if str(path) not in glibcs and not (folder / path.name).exists():
            (folder / path.name).symlink_to(path)


def test_it_compiles_and_calls_nothing_that_musl_lacks():
    """Debian builds its other libraries for glibc only, so it is not run."""
    with host.scratch("musl") as folder:
        link_headers_but_glibcs(folder / "include")
        host.run("make", "-C", host.TOP / "tools", f"O={folder}",
                 "CC=musl-gcc", f"CFLAGS=-Werror -idirafter {folder}/include",
                 folder / "all.a")
        called = symbols("--undefined-only", folder / "all.a")
    glibc = symbols("-D", "--defined-only", f"/lib/{TRIPLET}/libc.so.6")
    musl = symbols("-D", "--defined-only",
                   f"/usr/lib/{TRIPLET.replace('gnu', 'musl')}/libc.so")
    assert "realpath" in called & glibc
    assert called & glibc - musl == set()
