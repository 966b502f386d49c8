# SPDX-License-Identifier: GPL-2.0-only
"""Guests that have just booted, saved so that the next need not boot.

None of our modules is loaded by then, so a test misses nothing.
"""
import hashlib
from pathlib import Path
from typing import Any

from . import host, initramfs, passed
from .kernel import Kernel
from .link import Link
from .qemu import BOARDS, Qemu


def _digest(*parts: object) -> str:
    return hashlib.sha1(repr(parts).encode()).hexdigest()[:12]


def after_boot(kernel: Kernel, **options: Any) -> Path | None:
    """The state of a guest with these options of Qemu's.

    None if it must really boot: it has a devicetree of its own, or arguments
    that may name a file or change how its clock runs.
    """
    if options.get("overlays") or set(
            options.get("qemu_args", ())[::2]) - {"-device"}:
        return None

    made_from = _digest(
        passed.tool(BOARDS[kernel.arch][0].split()[0]),
        passed.tool(kernel.image),
        *(path.read_bytes() for path in (
            Path(__file__).with_name("qemu.py"), Path(initramfs.__file__),
            *sorted(initramfs.GUEST.iterdir())) if path.is_file()))
    place = host.WORK / kernel.name / "snapshots"
    with host.locked(place / _digest(sorted(options.items()))) as folder:
        state = folder / made_from
        if not state.exists():
            for old in folder.iterdir():
                old.unlink()
            qemu = Qemu(kernel, **options)
            try:
                Link(qemu.socket, kernel.arch, qemu.console).wait_for_hello()
                qemu.save(folder / "new")
            finally:
                qemu.stop()
            (folder / "new").rename(state)
    return state
