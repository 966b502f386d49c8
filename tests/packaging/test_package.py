# SPDX-License-Identifier: GPL-2.0-only
"""make deb, and installing through DKMS on a clean Debian."""
import os
import re
import shutil
import tempfile
from pathlib import Path

import pytest

from harness import host, pictures, roots
from harness import kernel as kernels
from harness.board import Board
from harness.fbdev import Fbdev
from harness.oledctl.on_host import render
from mock_system import PI_CONFIG
from rebooting import PATIENCE, Computer

pytestmark = [pytest.mark.host, pytest.mark.xdist_group("package")]

VERSION = (host.TOP / "VERSION").read_text().strip()
README = (host.TOP / "README.md").read_text()
STATS = """
from luma.core.interface.serial import i2c
from luma.oled.device import ssd1306
from PIL import Image
oled = ssd1306(i2c(port={bus}, address=0x3C))
oled.persist = True
oled.display(Image.open("card.pbm"))
"""
APT = "DEBIAN_FRONTEND=noninteractive apt-get -y --no-install-recommends"
LEFTOVERS = ("find /etc /usr /var/lib -iname '*ssd1306*' "
             "! -path '*/linux-headers-*' ! -path '*/modules/*/kernel/*'")


@pytest.fixture(scope="module")
def debs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("debs")
    with host.scratch("deb") as tree:
        host.run("make", "-C", host.copy_checkout(tree), "deb")
        return {path.name.partition("_")[0]: Path(shutil.copy(path, folder))
                for path in tree.glob("build/*.deb")}


def test_lintian_finds_no_error(debs):
    assert {"ssd1306-drm-dkms", "oledctl"} <= set(debs)
    host.run("lintian", "--allow-root", "--fail-on=error", *debs.values())


def test_the_packages_hold_what_they_promise(debs):
    listing = host.run("dpkg-deb", "-c", debs["ssd1306-drm-dkms"])
    for name in ("/dkms.conf", "/ssd1306-drm-i2c.dtbo", "/installing.md",
                 "/61-ssd1306-drm.rules", "/modprobe.d/ssd1306-drm.conf"):
        assert f"{name}\n" in listing
    assert "/tests/" not in listing
    depends = host.run("dpkg-deb", "-f", debs["ssd1306-drm-dkms"], "Depends")
    assert depends.split()[0] == "dkms" and "," not in depends
    assert "/usr/bin/oledctl\n" in host.run("dpkg-deb", "-c", debs["oledctl"])


def test_no_service_starts_by_itself(debs, tmp_path):
    host.run("dpkg-deb", "-R", debs["oledctl"], tmp_path)
    assert ({path.name for path in tmp_path.glob("**/systemd/system/*")}
            == {path.name for path in host.TOP.glob("tools/data/*.service")})
    script = (tmp_path / "DEBIAN/postinst").read_text()
    # debhelper enables again only what the owner had enabled.
    assert (script.count("deb-systemd-helper enable")
            == script.count("deb-systemd-helper debian-installed"))
    assert not re.search(r"deb-systemd-invoke (?!try-restart)", script)


def test_everything_has_the_one_version(debs, tmp_path):
    for package in debs.values():
        assert host.run("dpkg-deb", "-f", package, "Version") == f"{VERSION}\n"
        host.run("dpkg-deb", "-x", package, tmp_path)
    assert VERSION in host.run(tmp_path / "usr/bin/oledctl",
                               "--version").split()
    assert f'PACKAGE_VERSION="{VERSION}"' in (
        tmp_path / f"usr/src/ssd1306-drm-{VERSION}/dkms.conf").read_text()
    for name in debs:
        changes = (tmp_path / f"usr/share/doc/{name}/CHANGELOG.md").read_text()
        assert re.search("^## (.*)", changes, re.M)[1] == VERSION


def test_the_packaged_source_builds_by_itself(debs, kernel):
    # test_build.py builds at this path too, so that ccache serves both.
    with host.scratch("driver") as folder:
        host.run("dpkg-deb", "-x", debs["ssd1306-drm-dkms"], folder)
        unpacked, = folder.glob("usr/src/*")
        source = unpacked.rename(folder / "source")
        kernel.make(f"M={source}", "modules")
        assert host.run("modinfo", "-F", "version",
                        *source.glob("*.ko")).split() == [VERSION] * 4


def release_of(name):
    return (kernels.get(name).folder / "release").read_text().strip()


def kernel_packages(name):
    image = (kernels.get(name).folder / "packages").read_text().split()
    return [*image, f"linux-headers-{release_of(name)}"]


class System:
    """A copy of a clean Debian 12 with Linux 6.1, to change and to boot."""

    def __init__(self, folder):
        self.root = folder / "root"
        # No initramfs is booted, so the smallest maker of one will do.
        clean = roots.installed("dkms", "udev", "systemd", "tiny-initramfs",
                                *kernel_packages("6.1-amd64"))
        host.run("cp", "-a", "--reflink=auto", clean, self.root)
        self.run("apt-get update")

    def run(self, command):
        return roots.run_in(self.root, command)

    def boot(self, boot, name):
        guest = boot(kernel=kernels.get(name), memory=3072)
        # DKMS needs this link, which an init system would have made.
        guest.run("ln -sfn /proc/self/fd /dev/fd")
        return roots.Root(guest, self.root)


@pytest.fixture
def system():
    if os.geteuid() or os.uname().machine != "x86_64":
        pytest.skip("making a Debian system needs root on x86-64")
    with tempfile.TemporaryDirectory(dir=host.CACHE) as folder:
        yield System(Path(folder))


def expect_a_picture(debian):
    """Plug a panel in, and leave it to udev to find the driver."""
    guest = debian.guest
    board = Board(guest)
    debian.start_udev()
    panel = board.plug(driver=None)
    assert "ssd1306_drm" not in guest.loaded()
    board.new_device(panel, "ssd1306")
    debian.settle()
    assert "/updates/dkms/" in debian.run("modinfo -n ssd1306_bus_i2c")
    name = os.path.basename(panel.device)
    Fbdev(guest, f"/dev/oled/{name}/fb").write(pictures.pattern())
    panel.expect(pictures.pattern())
    board.close()


@pytest.mark.slow
def test_the_package_installs_and_purges_in_a_guest(debs, system, boot):
    debian = system.boot(boot, "6.1-amd64")
    shutil.copy(debs["ssd1306-drm-dkms"], debian.guest.share / "driver.deb")
    debian.run("dpkg --install /share/driver.deb", timeout=3600)
    expect_a_picture(debian)
    debian.run("dpkg --purge ssd1306-drm-dkms", timeout=1800)
    assert debian.run(LEFTOVERS, timeout=1800) == ""


@pytest.mark.slow
def test_the_packages_survive_a_kernel_upgrade(debs, system, boot):
    for name in "ssd1306-drm-dkms", "oledctl":
        shutil.copy(debs[name], system.root / "root")
    system.run(f"{APT} install /root/*.deb")
    system.run("oledctl text -o /root/hello.png 你好")
    system.run(f"{APT} install {' '.join(kernel_packages('6.12-amd64'))}")
    expect_a_picture(system.boot(boot, "6.12-amd64"))
    system.run(f"{APT} purge ssd1306-drm-dkms oledctl")
    assert system.run(LEFTOVERS) == ""


def step(start):
    """The README's command that begins so, without its sudo."""
    return re.search(rf"^    (?:.* && )?(?:sudo )?({start}.*?) *(#|$)",
                     README, re.M)[1]


@pytest.mark.slow
def test_the_readmes_steps_and_a_reboot(debs, system, boot, tmp_path):
    firmware = system.root / "boot/firmware"
    (firmware / "overlays").mkdir(parents=True)
    (firmware / "config.txt").write_bytes(PI_CONFIG)
    (system.root / "build").mkdir()
    for package in debs.values():
        shutil.copy(package, system.root / "build")
    system.run(f"DEBIAN_FRONTEND=noninteractive {step('apt install ./')} -y")
    system.run(f"{APT} install python3-luma.oled")
    assert (firmware / "overlays/ssd1306-drm-i2c.dtbo").exists()
    assert (firmware / "config.txt").read_bytes() == PI_CONFIG
    assert not list(system.root.glob("etc/udev/rules.d/*ssd1306*"))
    # The worst order: the panel comes before the monitor.
    (system.root / "etc/modprobe.d/order.conf").write_text(
        "softdep bochs pre: ssd1306_bus_i2c\n")

    computer = Computer(boot, system.root, tmp_path / "disk")
    assert "No such file" in computer.run("ls /dev/oled 2>&1 || true")
    computer.run(step("oledctl overlay"))
    computer.reboot()
    assert computer.console_driver() == "bochs-drm"
    computer.run(step("oledctl text"))
    computer.panel.expect(render("text", "hello"))
    assert "ID_SEAT=seat-oled" in computer.run(
        f"udevadm info {computer.panel.card_path}")
    assert "No fault" in computer.run("oledctl doctor")

    computer.guest.write("/tmp/card.pbm", pictures.to_pbm(pictures.pattern()))
    computer.guest.write("/tmp/stats.py",
                         STATS.format(bus=computer.panel.bus.number))
    computer.run(f"cd /tmp; {step('oledctl run')}")
    computer.panel.expect(pictures.pattern())

    # systemd remembers the second, and the saved one must win.
    computer.run("oledctl set --save brightness 40; oledctl set brightness 99")
    computer.settle()
    assert computer.panel.registers().contrast == 99
    computer.reboot()
    assert computer.run("cat /var/lib/systemd/backlight/*") == "99\n"
    computer.run(step("oledctl text"))
    computer.panel.expect(render("text", "hello"))
    assert computer.panel.registers().contrast == 40
    assert computer.console_driver() == "bochs-drm"

    computer.run("oledctl overlay --uninstall")
    assert computer.run("cat /boot/firmware/config.txt") == PI_CONFIG.decode()
    system.run(f"{APT} purge ssd1306-drm-dkms oledctl")
    assert not list(firmware.glob("overlays/*"))
    assert system.run(LEFTOVERS) == ""


@pytest.mark.slow
def test_the_readmes_steps_for_a_kernel_developer(system, boot):
    """A PC has no devicetree, so test_manual.py tries the node."""
    section = README.partition("## If you are a kernel")[2].split("\n## ")[0]
    make, *load, hello, weston = re.findall(r"^    (.*)", section, re.M)
    new_device = re.search("`(echo .*new_device)`", section)[1]
    system.run(f"{APT} install git sudo weston")
    roots.clone_checkout(system.root, "/root/clone")
    # Out of the guest, the running kernel is the host's.
    system.run(f"cd /root/clone; KVER={release_of('6.1-amd64')} {make}")

    debian = system.boot(boot, "6.1-amd64")
    debian.start_udev()
    board = Board(debian.guest)
    board.fbcon = True
    bus = next(bus for bus in (board.i2c() for _ in range(2))
               if bus.number == 1)
    panel = board.plug(on=bus, driver=None)
    for command in *load, new_device:
        debian.run(f"cd /root/clone; {command}")
    board.wait_bound(panel)
    console = board.console()
    console.clear()
    debian.run(hello)
    panel.expect(console.picture("hello\n"))

    debian.settle()
    server = debian.spawn(f"cd /root/clone; {weston}")
    host.wait_for(lambda: debian.guest.exists(f"{debian.path}/run/wayland-1")
                  or server.poll() is not None, "Weston", PATIENCE)
    assert server.poll() is None, server.stderr
    panel.expect(pictures.blank(), PATIENCE)
    panel.set("dither", 1)
    debian.spawn("XDG_RUNTIME_DIR=/run WAYLAND_DISPLAY=wayland-1 "
                 "exec weston-simple-damage --width=128 --height=64")
    host.wait_for(lambda: panel.glass().getbbox(), "a client", PATIENCE)


@pytest.mark.slow
def test_make_install_outlives_its_clone(system, boot):
    system.run(f"{APT} install git device-tree-compiler")
    roots.clone_checkout(system.root, "/root/clone")
    system.run(f"""cd /root/clone; make install KVER={release_of("6.1-amd64")}
        cd /; rm -r /root/clone""")
    debian = system.boot(boot, "6.1-amd64")
    expect_a_picture(debian)
    debian.guest.power_off()

    system.run(f"{APT} install {' '.join(kernel_packages('6.12-amd64'))}")
    expect_a_picture(system.boot(boot, "6.12-amd64"))
    roots.clone_checkout(system.root, "/root/clone")
    system.run("make -C /root/clone uninstall")
    assert system.run(LEFTOVERS) == ""
