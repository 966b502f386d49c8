# SPDX-License-Identifier: GPL-2.0-only
"""A Debian under systemd that keeps its disk across reboots.

It has a second card and a panel. It is an x86 PC, since DKMS would take an
emulated CPU too long, so this file plays the part of a Raspberry Pi's
firmware: the panel is described only if config.txt loads its overlay.
"""
import re
import shlex
import struct

from harness import host, roots
from harness import kernel as kernels
from harness.board import Board
from harness.link import Buffer

FBIOGET_CON2FBMAP = 0x460f
PATIENCE = 900


class Computer:
    def __init__(self, boot, root, disk):
        self._boot, self._root, self._disk = boot, root, disk
        host.run("mke2fs", "-q", "-t", "ext4", disk, "256M")
        self._start()

    def _start(self):
        guest = self.guest = self._boot(
            kernel=kernels.get("6.1-amd64"), memory=2048, qemu_args=(
                "-device", "bochs-display,romfile=,xres=640,yres=480",
                "-drive", f"file={self._disk},format=raw,if=virtio"))
        for module in "virtio_blk", "crc32c_generic", "ext4":
            guest.load(module)
        self._path = roots.Root(guest, self._root, disk="/dev/vda").path
        board = Board(guest)
        board.fbcon = True
        self.panel = board.plug(driver=None)
        self._apply_overlays()

        self._systemd = guest.spawn("exec unshare -pfm sh -ec " + shlex.quote(
            f"cd {self._path}; mount -t proc proc proc; mount --move . /; "
            "exec chroot . /lib/systemd/systemd"))
        self._pid = host.wait_for(
            lambda: guest.execute("pidof systemd").stdout.split(),
            "systemd", PATIENCE)[0]
        host.wait_for(lambda: guest.exists(
            f"/proc/{self._pid}/root/run/systemd/private"), "its socket",
            PATIENCE)
        # Without binfmt_misc it ends as "degraded".
        self.run("systemctl is-system-running --wait || true")
        self.settle()

    def settle(self):
        self.run("udevadm settle")
        host.wait_for(lambda: not self.run("systemctl list-jobs --no-legend"),
                      "the end of systemd's jobs", PATIENCE)

    def _apply_overlays(self):
        folder = f"{self._path}/boot/firmware"
        config = self.guest.read_text(f"{folder}/config.txt")
        if not re.search(r"^\[all\]\ndtoverlay=oled$", config, re.M):
            return
        overlay = self.guest.share / "oled.dtbo"
        overlay.write_bytes(self.guest.read(f"{folder}/overlays/oled.dtbo"))
        node = "/fragment@0/__overlay__/oled@3c"
        compatible, address = host.run("fdtget", overlay, node, "compatible",
                                       node, "reg").split()
        self.guest.write(
            f"/sys/bus/i2c/devices/{self.panel.bus.device}/new_device",
            f"{compatible.partition(',')[2]} {address}")

    def run(self, command):
        return self.guest.run(
            f"exec nsenter -t {self._pid} -m -p -r -w /bin/sh -c "
            + shlex.quote(command), timeout=PATIENCE)

    def reboot(self):
        """systemd stops every service, and then the kernel restarts."""
        self.guest.run(f"kill -INT {self._pid}")  # as Ctrl-Alt-Del does
        self._systemd.wait(PATIENCE)
        self.guest.run("sync")
        self.guest.check()
        self.guest.reboot()
        self._start()

    def console_driver(self):
        """The driver of the framebuffer that shows the first terminal."""
        mapping = Buffer(struct.pack("Ii", 1, -1))
        with self.guest.open("/dev/fb0") as fb:
            fb.ioctl(FBIOGET_CON2FBMAP, mapping)
        number = struct.unpack("Ii", mapping)[1]
        return self.guest.readlink(
            f"/sys/class/graphics/fb{number}/device/driver").rpartition("/")[2]
