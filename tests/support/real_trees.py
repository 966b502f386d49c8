# SPDX-License-Identifier: GPL-2.0-only
"""The devicetrees of real boards, from Debian's arm64 kernel."""
import shutil
import struct

from harness import host, kernel
from mock_system import TREE

BEGIN_NODE, END_NODE, PROPERTY, END = 1, 2, 3, 9


def packaged(name):
    root = kernel.get("6.12-arm64").folder / "root"
    return next(root.glob(f"usr/lib/linux-image-*/{name}.dtb"))


def with_labels(name, folder):
    """The same kernel's tree as Armbian builds it, for overlays.

    Debian's Rockchip trees have neither labels nor the unused pin groups.
    """
    host.script("debug-kernel", "--source")
    source, blob = folder / "tree.dts", folder / "tree.dtb"
    host.run("cpp", "-nostdinc", "-undef", "-D__DTS__", "-P", "-x",
             "assembler-with-cpp", "-I", "scripts/dtc/include-prefixes",
             f"arch/arm64/boot/dts/{name}.dts", source, cwd=host.LINUX_SOURCE)
    source.write_text(source.read_text().replace("/omit-if-no-ref/", ""))
    host.run("dtc", "-q", "-@", "-o", blob, source)
    return blob


def unpack(blob, folder):
    """Write a tree's nodes and properties as sysfs shows them."""
    data = blob.read_bytes()
    at, strings = struct.unpack_from(">2I", data, 8)

    def text(start):
        return data[start:data.index(0, start)].decode()

    while (token := struct.unpack_from(">I", data, at)[0]) != END:
        at += 4
        if token == BEGIN_NODE:
            folder /= text(at)
            folder.mkdir(parents=True)
            at += len(text(at)) + 1
        elif token == END_NODE:
            folder = folder.parent
        elif token == PROPERTY:
            size, name = struct.unpack_from(">2I", data, at)
            (folder / text(strings + name)).write_bytes(data[at + 8:][:size])
            at += 8 + size
        at += -at % 4


class Tree:
    def __init__(self, blob, folder):
        self.blob, self.folder = blob, folder / "base"
        unpack(blob, self.folder)

    def boot(self, system):
        """Make it the running tree of a mock system."""
        path = system.root / TREE
        path.unlink() if path.is_symlink() else shutil.rmtree(path)
        path.symlink_to(self.folder)
        return system

    def with_overlay(self, overlay, folder):
        """The tree that the next boot has."""
        blob = folder / "merged.dtb"
        host.run("fdtoverlay", "-i", self.blob, "-o", blob, overlay)
        return blob


def get(blob, label, name, below=""):
    path = host.run("fdtget", blob, "/__symbols__", label).strip()
    return host.run("fdtget", "-d", "none", blob, path + below, name).strip()
