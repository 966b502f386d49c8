# SPDX-License-Identifier: GPL-2.0-only
"""The guest's root: busybox, the programs in harness/programs, and no more."""
import functools
import os
import shutil
from pathlib import Path

from . import host
from .kernel import Kernel

GUEST = host.TOP / "harness/programs"
BOOT_MODULES = ("virtio_console", "9pnet_virtio", "9p")
TRANSPORT = {"arm64": "virtio_mmio", "amd64": "virtio_pci",
             "armhf": "virtio_mmio"}
FOLDERS = "bin boot cache dev etc proc root run share sys tmp usr/local/bin"


def _busybox(arch: str) -> Path:
    with host.locked(host.CACHE / f"busybox-{arch}") as folder:
        if not (folder / "bin/busybox").exists():
            host.script("private-apt", "bookworm", arch, "unpack", folder,
                        "busybox-static")
    return folder / "bin/busybox"


def _compile(kernel: Kernel, source: Path, folder: Path) -> Path:
    program = folder / source.stem
    newest = max(path.stat().st_mtime for path in (source, *GUEST.glob("*.h")))
    if not program.exists() or program.stat().st_mtime < newest:
        host.run(f"{kernel.triplet}-gcc", "-static", "-pthread", "-O2", "-s",
                 "-Wall", "-Wextra", "-Werror", "-o", program, source, "-lm")
    return program


def pack(root: Path, archive: Path) -> None:
    names = "".join(f"{path.relative_to(root)}\n"
                    for path in sorted(root.rglob("*")))
    host.run("cpio", "--create", "--format=newc", "--owner=0:0", "-O", archive,
             cwd=root, input=names)


@functools.cache
def build(kernel: Kernel) -> Path:
    with host.locked(host.WORK / kernel.name / "initramfs") as folder:
        root = folder / "root"
        shutil.rmtree(root, ignore_errors=True)
        for name in FOLDERS.split():
            (root / name).mkdir(parents=True)
        shutil.copy(_busybox(kernel.arch), root / "bin")
        (root / "bin/sh").symlink_to("busybox")
        shutil.copy(GUEST / "init", root)
        for source in GUEST.glob("*.c"):
            shutil.copy(_compile(kernel, source, folder),
                        root / "usr/local/bin")
        (root / "etc/passwd").write_text(
            "root:x:0:0::/root:/bin/sh\nnobody:x:65534:65534::/:/bin/sh\n"
            "member:x:1000:1000::/:/bin/sh\noutsider:x:1001:1001::/:/bin/sh\n")
        (root / "etc/group").write_text(
            "root:x:0:\nnogroup:x:65534:\nvideo:x:44:member\n")
        modules = kernel.load_order(TRANSPORT[kernel.arch], *BOOT_MODULES)
        for number, (name, module) in enumerate(modules.items()):
            (root / f"boot/{number:02}-{name}.ko").write_bytes(module.image)

        pack(root, folder / "new")
        os.replace(folder / "new", folder / "initramfs.cpio")
    return folder / "initramfs.cpio"
