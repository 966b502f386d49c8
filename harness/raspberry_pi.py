# SPDX-License-Identifier: GPL-2.0-only
"""QEMU's Raspberry Pi 3B, with Debian's kernel and its devicetree.

QEMU has the board's I2C and SPI controllers but no panel, so it traces what
they send. harness/replay.py gives that to the emulated one.
"""
import shutil
import socket
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any, cast

from . import host, initramfs, qemu
from .guest import Guest
from .kernel import Kernel

# The board has no virtio, so the host talks to guestd over the second UART.
INIT = """#!/bin/sh
export PATH=/usr/local/bin:/bin
/bin/busybox --install -s /bin
mount -t devtmpfs dev /dev
mount -t proc proc /proc
mount -t sysfs sys /sys
exec 3<>/dev/ttyAMA0
stty raw -echo <&3
exec guestd /dev/ttyAMA0
"""
# Something must acknowledge the address. This one answers reads with zeros.
LISTENER = ("at24c-eeprom,bus=i2c-bus.1,address=0x3c,rom-size=256,"
            "writable=false")


class _Machine:
    def __init__(self, kernel: Kernel, overlay: Path, modules: Sequence[str],
                 traced: str) -> None:
        # These controllers came with QEMU 9.
        programs = host.script("borrow", "trixie", "qemu-system-arm")
        self.folder = Path(tempfile.mkdtemp(prefix="ssd1306-guest-"))
        self.socket, theirs = socket.socketpair()
        argv: list[str | Path] = [
            f"{programs}/qemu-system-aarch64", "-machine", "raspi3b",
            "-accel", "tcg,thread=single", "-nodefaults", "-display", "none",
            "-no-reboot", "-kernel", kernel.image,
            "-dtb", self._devicetree(kernel, overlay),
            "-initrd", self._initramfs(kernel, modules),
            "-append", f"console=ttyS1 maxcpus=1 {qemu.CMDLINE}",
            "-chardev", f"socket,id=link,fd={theirs.fileno()}",
            "-serial", "chardev:link", "-serial", "stdio", "-device", LISTENER,
            "-trace", traced, "-msg", "timestamp=on",
            "-D", self.folder / "trace"]
        with theirs, open(self.folder / "console", "w") as console:
            self.process = qemu.start(argv, console, [theirs.fileno()])

    def _devicetree(self, kernel: Kernel, overlay: Path) -> Path:
        board, = kernel.folder.glob("root/**/bcm2837-rpi-3-b.dtb")
        dtb = self.folder / "board.dtb"
        host.run("fdtoverlay", "-i", board, "-o", dtb, overlay)
        host.run("fdtput", "-r", dtb, "/soc/serial@7e201000/bluetooth")
        # QEMU's SPI controller has no DMA.
        host.run("fdtput", "-d", dtb, "/soc/spi@7e204000", "dmas", "dma-names")
        return dtb

    def _initramfs(self, kernel: Kernel, modules: Sequence[str]) -> Path:
        """The usual one, and after it another with the modules and init."""
        root = self.folder / "root"
        (root / "modules").mkdir(parents=True)
        (root / "init").write_text(INIT)
        (root / "init").chmod(0o755)
        for number, module in enumerate(kernel.load_order(*modules).values()):
            (root / f"modules/{number:02}.ko").write_bytes(module.image)
        both = self.folder / "initramfs.cpio"
        initramfs.pack(root, both)
        both.write_bytes(initramfs.build(kernel).read_bytes()
                         + both.read_bytes())
        return both

    def console(self) -> str:
        return (self.folder / "console").read_text(errors="replace")

    def stop(self) -> None:
        self.process.kill()
        self.process.wait()
        self.socket.close()
        shutil.rmtree(self.folder, ignore_errors=True)


class RaspberryPi(Guest):
    """Its options are the overlay, the modules to load, and the trace events.

    It has neither /share nor /cache.
    """

    def _start(self, **options: Any) -> None:
        self.qemu = cast(qemu.Qemu, _Machine(self.kernel, **options))

    def _prepare(self) -> None:
        self.link.wait_for_hello()
        self.trace = self.qemu.folder / "trace"
        self.run("set -e; for module in /modules/*; do insmod $module; done")
