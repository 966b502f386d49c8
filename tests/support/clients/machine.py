# SPDX-License-Identifier: GPL-2.0-only
"""Debian with udev and our rules. A VGA card is card0, and the panel card1."""
import io
import os
import signal

from harness import host, roots
from harness.board import Board
from harness.oledctl import in_guest

PACKAGES = ("fbi", "fonts-spleen", "kbd", "libdrm-tests",
            "qml-module-qtquick2", "qmlscene", "systemd", "udev", "weston",
            "x11-apps", "x11-xserver-utils", "xdotool", "xserver-xorg-core",
            "xserver-xorg-video-fbdev")
QEMU_ARGS = ("-device", "VGA,romfile=,xres=640,yres=480")
EXAMPLES = host.TOP / "Documentation/examples"
ENVIRONMENT = "export DISPLAY=:0 WAYLAND_DISPLAY=oled XDG_RUNTIME_DIR=/run; "
PATIENCE = 300


def add_oledctl(root):
    """The root lacks oledctl's libraries, so that runs outside, on it."""
    in_guest.install(root.guest)
    root.run("cat >/usr/bin/oledctl; chmod +x /usr/bin/oledctl", stdin=(
        f"#!/bin/sh\nexport OLEDCTL_ROOT={root.path}\n"
        'exec /usr/sbin/chroot /proc/1/root /usr/bin/oledctl "$@"\n').encode())


class Machine(roots.Root):
    """names is the panel's folder in /dev/oled."""

    def __init__(self, guest, rules=(), packages=PACKAGES, repair=True):
        super().__init__(guest, roots.unpacked(guest.kernel.arch, *packages))
        for name in "61-ssd1306-drm.rules", *rules:
            self._install(name, "/etc/udev/rules.d")
        self._install("ssd1306-panel", "/lib/udev")
        self.run("chmod +x /lib/udev/ssd1306-panel")
        self.board = Board(guest)
        self.board.fbcon, self.board.repair = True, repair
        self.start_udev()
        guest.load("bochs")
        self.panel = self.board.add()
        self.names = f"/dev/oled/{os.path.basename(self.panel.device)}"
        self.settle()

    def _install(self, name, folder):
        source = host.TOP / "packaging" / name
        self.write(f"{folder}/{source.name}", source.read_bytes())

    def command(self, command):
        return super().command(ENVIRONMENT + command)

    def write(self, path, data):
        self.guest.write(self.path + path, data)
        return path

    def example(self, name, more=""):
        """Copy one of the manual's configurations in; return its path."""
        return self.write(f"/tmp/{name}", (EXAMPLES / name).read_text() + more)

    def picture(self, name, picture, **options):
        """Save a picture in the format of the name; return its path."""
        data = io.BytesIO()
        data.name = name
        picture.save(data, **options)
        return self.write(f"/tmp/{name}", data.getvalue())

    def expect(self, picture):
        __tracebackhide__ = True
        self.panel.expect(picture, PATIENCE)

    def frames(self):
        """How many changed pictures have reached the chip."""
        counters = self.guest.read_text(f"{self.panel.debugfs}/counters")
        return int(dict(map(str.split, counters.splitlines()))["frames:"])

    def card_users(self):
        """The names of the programs that have the panel's card open."""
        clients = self.guest.read_text(f"{self.panel.debugfs}/clients")
        return {line.split()[0] for line in clients.splitlines()[1:]}

    def _server(self, command, is_ready):
        server = self.spawn(f"exec {command}")
        host.wait_for(lambda: is_ready(server) or server.poll() is not None,
                      command, PATIENCE)
        assert server.poll() is None, server.stderr
        return server

    def xorg(self, example=None):
        """It runs on terminal 7."""
        config = f"-config {self.example(example)}" if example else ""
        # Loading GLX would take an emulated CPU longer than all the rest.
        return self._server(
            f"/usr/lib/xorg/Xorg :0 vt7 -displayfd 1 -noreset {config} "
            "-extension GLX", lambda server: server.stdout)

    def weston(self, options, more_config=""):
        config = self.example("weston.ini", more_config)
        return self._server(
            f"weston --backend=drm-backend.so --socket=oled --config={config} "
            + options, lambda _: self.guest.exists(f"{self.path}/run/oled"))


def stop(process):
    """Not its whole group: Weston fails if it sees its shell die first."""
    process.guest.syscall("kill", process.pid, signal.SIGTERM)
    return process.wait()
