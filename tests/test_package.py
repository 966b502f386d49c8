# SPDX-License-Identifier: GPL-2.0-only
"""make deb, and installing through DKMS on a clean Debian."""
import os
import shutil
import tempfile
from pathlib import Path

import pytest

from harness import host, pictures, roots
from harness import kernel as kernels
from harness.board import Board
from harness.fbdev import Fbdev

pytestmark = [pytest.mark.host, pytest.mark.xdist_group("package")]

APT = "DEBIAN_FRONTEND=noninteractive apt-get -y --no-install-recommends"
LEFTOVERS = ("find /etc /usr /var/lib -iname '*ssd1306*' "
             "! -path '*/linux-headers-*' ! -path '*/modules/*/kernel/*'")


@pytest.fixture(scope="module")
def debs(tmp_path_factory):
    tree = host.copy_checkout(tmp_path_factory.mktemp("deb"))
    host.run("make", "-C", tree, "deb")
    return {path.name.partition("_")[0]: path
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


def test_the_packaged_source_builds_by_itself(debs, kernel, tmp_path):
    host.run("dpkg-deb", "-x", debs["ssd1306-drm-dkms"], tmp_path)
    source, = tmp_path.glob("usr/src/*")
    kernel.make(f"M={source}", "modules")
    assert len(list(source.glob("*.ko"))) == 4


def release_of(name):
    return (kernels.get(name).folder / "release").read_text().strip()


def kernel_packages(name):
    return [f"linux-{part}-{release_of(name)}"
            for part in ("image", "headers")]


class System:
    """A copy of a clean Debian 12 with Linux 6.1, to change and to boot."""

    def __init__(self, folder):
        self.root = folder / "root"
        # No initramfs is booted, so the smallest maker of one will do.
        clean = roots.installed("dkms", "udev", "tiny-initramfs",
                                *kernel_packages("6.1-amd64"))
        host.run("cp", "-a", "--reflink=auto", clean, self.root)

    def run(self, command):
        """At the host's speed: an emulated CPU is many times slower."""
        return host.run(
            "unshare", "--pid", "--fork", "--mount-proc",
            f"--root={self.root}", "sh", "-ec", command,
            env={"PATH": "/usr/sbin:/usr/bin", "HOME": "/root"})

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


@pytest.mark.slow
def test_make_install_outlives_its_clone(system, boot):
    origin = host.copy_checkout(system.root / "srv/origin")
    clone = "git clone file:///srv/origin /root/clone; cd /root/clone"
    system.run(f"""{APT} install git device-tree-compiler
        cd /{origin.relative_to(system.root)}; git init; git add .
        git -c user.name=test -c user.email=test@localhost commit -m test
        {clone}; make install KVER={release_of("6.1-amd64")}
        cd /; rm -r /root/clone""")
    debian = system.boot(boot, "6.1-amd64")
    expect_a_picture(debian)
    debian.guest.power_off()

    system.run(f"{APT} install {' '.join(kernel_packages('6.12-amd64'))}")
    expect_a_picture(system.boot(boot, "6.12-amd64"))
    system.run(f"{clone}; make uninstall")
    assert system.run(LEFTOVERS) == ""
