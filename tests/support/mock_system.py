# SPDX-License-Identifier: GPL-2.0-only
"""Folders that stand for a board's root, for oledctl's OLEDCTL_ROOT."""
import itertools
import struct

from harness import host
from harness.oledctl.on_host import run

TREE = "sys/firmware/devicetree/base"
MODULES = ("drm", "bus_i2c", "bus_spi", "bus_parallel")
PI_RELEASE = "6.12.47+rpt-rpi-v8"
ARMBIAN_RELEASE = "6.12.30-current-sunxi64"

PI_CONFIG = b"""\
# Uncomment some or all of these to enable the optional hardware interfaces
#dtparam=i2c_arm=on
dtparam=audio=on
dtoverlay=vc4-kms-v3d
arm_64bit=1

[cm4]
otg_mode=1

[cm5]
dtoverlay=dwc2,dr_mode=host

[all]
"""
UBUNTU_CONFIG = b"""\
[all]
os_prefix=current/

[tryboot]
os_prefix=new/

[all]
kernel=vmlinuz
dtparam=i2c_arm=on
"""
DEBIAN_CONFIG = b"""\
# Generated. Your own lines go in /etc/default/raspi-firmware-custom.
arm_64bit=1
upstream_kernel=1
"""
VOLUMIO_CONFIG = b"""\
[pi5]
usb_max_current_enable=1
[all]
include volumioconfig.txt
include userconfig.txt
"""
ARMBIAN_ENV = b"verbosity=1\noverlay_prefix=sun50i-h616\nrootfstype=ext4\n"


def gpio(cells):
    return {"compatible": "pins", "gpio-controller": b"", "#gpio-cells": cells}


# A label, its node's path and the node's properties.
PI_NODES = (
    ("gpio", "/soc/gpio@7e200000", gpio(2)),
    ("i2c1", "/soc/i2c@7e804000", {"clock-frequency": 100000}),
    ("i2c3", "/soc/i2c@7e205600", {}),
    ("spi0", "/soc/spi@7e204000", {"status": "disabled"}),
    *((f"spidev{number}", f"/soc/spi@7e204000/spidev@{number}",
       {"compatible": "spidev", "reg": number}) for number in (0, 1)))
ALLWINNER_NODES = (
    ("pio", "/soc/pinctrl@300b000", gpio(3)),
    *((f"{group}_pins", f"/soc/pinctrl@300b000/{group}-pins", {})
      for group in ("i2c3_ph", "i2c3_pg", "spi1", "spi1_cs0")),
    ("i2c3", "/soc/i2c@5002c00", {"status": "disabled"}),
    ("r_i2c", "/soc/i2c@7081400", {"pinctrl-0": 1}),
    ("spi1", "/soc/spi@5011000", {"status": "disabled"}),
    ("uart0", "/soc/serial@5000000", {"compatible": "snps,dw-apb-uart"}))


class MockSystem:
    """A Debian whose kernel has the driver, unless built is False."""

    def __init__(self, root, release, nodes, model, *, bits=64, built=True):
        self.root, self.release = root, release
        self._phandles = itertools.count(1)
        self.write("proc/sys/kernel/osrelease", f"{release}\n")
        self.write("proc/sys/kernel/arch", "aarch64\n")
        self.write("bin/sh", b"\x7fELF" + bytes([bits // 32]) + bytes(11))
        self.write("etc/debian_version", "12.11\n")
        self.write("usr/src/ssd1306-drm-1.0/dkms.conf")
        self.add_kernel(release, built)
        self.add_node(None, "/", {"model": model})
        for node in nodes:
            self.add_node(*node)

    def write(self, name, data=b""):
        path = self.root / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(data.encode() if isinstance(data, str) else data)
        return path

    def link(self, name, target):
        (self.root / name).parent.mkdir(parents=True, exist_ok=True)
        (self.root / name).symlink_to(self.root / target)

    def add_kernel(self, release, built=True):
        self.write(f"lib/modules/{release}/modules.dep", "".join(
            f"updates/dkms/ssd1306_{name}.ko.xz:\n"
            for name in MODULES if built))

    def add_node(self, label, path, properties):
        if label:
            self.write(f"{TREE}/__symbols__/{label}", f"{path}\0")
            properties = properties | {"phandle": next(self._phandles)}
        for name, value in properties.items():
            if isinstance(value, int):
                value = struct.pack(">I", value)
            self.write(f"{TREE}{path}/{name}",
                       f"{value}\0" if isinstance(value, str) else value)
        return properties.get("phandle")

    def add_device(self, name="1-003c", driver=None):
        device = f"sys/bus/i2c/devices/{name}"
        self.write(f"{device}/modalias", "of:NoledT(null)Csolomon,ssd1306\n")
        if driver:
            self.link(f"{device}/driver", f"sys/bus/i2c/drivers/{driver}")
        return device

    def add_panel(self, name="1-003c", card=0, path=None, **controls):
        """Its controls are plain files, which take any value."""
        device = self.add_device(name, "ssd1306-i2c")
        self.link(f"sys/class/drm/card{card}/device", device)
        self.write(f"{device}/backlight/{name}/brightness", "127\n")
        controls = {"size": "128x64", "chip": "ssd1306", "state": "on",
                    "invert": 0, "idle_ms": 0, "idle_action": "dim",
                    "scroll_pages": "0 7", "repair": ""} | controls
        for control, value in controls.items():
            self.write(f"{device}/oled/{control}", f"{value}\n")
        if path:
            self.link(f"dev/oled/by-path/{path}/controls", f"{device}/oled")

    def control(self, control, name="1-003c"):
        path, = self.root.glob(f"sys/bus/i2c/devices/{name}/**/{control}")
        return path.read_text().splitlines()[0]

    def oledctl(self, arguments, status=0):
        """All that it printed, with the paths that the board would have."""
        done = run(*arguments.split(), status=[status],
                   OLEDCTL_ROOT=str(self.root))
        return (done.stdout.decode() + done.stderr).replace(str(self.root), "")

    def files(self):
        return {str(path.relative_to(self.root)): path.read_bytes()
                for folder in ("boot", "etc")
                for path in (self.root / folder).rglob("*") if path.is_file()}

    def refusal(self, arguments):
        """The message of a command that must fail and change nothing."""
        before = self.files()
        message = self.oledctl(arguments, status=1)
        assert self.files() == before
        return message

    def merged(self, overlay, node, name):
        """A property once the overlay is applied, as a boot loader does."""
        tree = self.root / "merged.dtb"
        host.run("dtc", "-q", "-I", "fs", "-O", "dtb", "-o", tree,
                 self.root / TREE)
        host.run("fdtoverlay", "-i", tree, "-o", tree, self.root / overlay)
        return host.run("fdtget", "-d", "none", tree, node, name).strip()


def raspberry_pi(root, config=PI_CONFIG, *, release=PI_RELEASE,
                 model="4 Model B Rev 1.4", folders=("overlays",), **options):
    system = MockSystem(root, release, PI_NODES, f"Raspberry Pi {model}",
                        **options)
    system.config = system.write("boot/firmware/config.txt", config)
    system.write("boot/config.txt", "DO NOT EDIT THIS FILE\n")
    for folder in folders:
        system.write(f"boot/firmware/{folder}/README")
    return system


def armbian(root, config=ARMBIAN_ENV, *, release=ARMBIAN_RELEASE, **options):
    system = MockSystem(root, release, ALLWINNER_NODES, "OrangePi Zero3",
                        **options)
    system.config = system.write("boot/armbianEnv.txt", config)
    system.write("boot/boot.cmd", "for file in ${user_overlays}; do\n")
    system.write("etc/armbian-release",
                 "BRANCH=current\nLINUXFAMILY=sunxi64\n")
    return system


def dietpi(root, script="boot.cmd", settings="dietpiEnv.txt"):
    system = MockSystem(root, ARMBIAN_RELEASE, ALLWINNER_NODES,
                        "OrangePi Zero3")
    system.config = system.write(f"boot/{settings}", ARMBIAN_ENV)
    system.write("boot/dietpi.txt", "AUTO_SETUP_LOCALE=C.UTF-8\n")
    header = b"\x27\x05\x19\x56" + bytes(68) if script == "boot.scr" else b""
    system.write(f"boot/{script}", header + b"""\
# It used to load armbianEnv.txt
if load "${devtype}" "${devnum}" "${scriptaddr}" "${prefix}%s"; then
    env import -t "${scriptaddr}" "${filesize}"
fi
for overlay in ${user_overlays}; do
""" % settings.encode())
    return system


def round_trip(system, command="overlay ssd1306 --install"):
    """Install twice and uninstall. Return the changed files and the output."""
    before = system.files()
    told = system.oledctl(command)
    after = system.files()
    changed = {name: data for name, data in after.items()
               if before.get(name) != data}
    assert all(f"/{name}" in told for name in changed), told
    assert "nothing was changed" in system.oledctl(command)
    assert system.files() == after
    system.oledctl("overlay --uninstall")
    assert system.files() == before
    return changed, told
