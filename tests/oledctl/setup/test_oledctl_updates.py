# SPDX-License-Identifier: GPL-2.0-only
"""A panel stays installed over each system's kernel update.

Each update does to its mock what that system's sources do to the boot folder.
"""
import re
import shutil

import pytest

from harness import host
from mock_system import (DEBIAN_CONFIG, UBUNTU_CONFIG, VOLUMIO_CONFIG, armbian,
                         dietpi, raspberry_pi)

pytestmark = pytest.mark.host

INSTALL = "overlay sh1106 --address 0x3d --rotation 180 --install"


def ubuntu(root):
    return raspberry_pi(root, UBUNTU_CONFIG, folders=["current/overlays"])


def update_ubuntu(system):
    """flash-kernel fills new/, which takes the place of current/."""
    boot = system.config.parent
    new = system.write("boot/firmware/new/overlays/README").parent
    for path in system.root.glob("etc/flash-kernel/dtbs/overlays/*.dtbo"):
        shutil.copy(path, new)
    shutil.rmtree(boot / "current")
    (boot / "new").rename(boot / "current")


def armbian_on_a_pi(root):
    system = raspberry_pi(root)
    system.write("etc/armbian-release", "LINUXFAMILY=bcm2711\n")
    for hook in "postinst.d/zzz-copy-new-files", "postrm.d/zzz-remove-old":
        system.write(f"etc/kernel/{hook}", f"""#!/bin/sh -e
            cd {system.config.parent}
            rm -r overlays; mkdir overlays; touch overlays/README
        """).chmod(0o755)
    return system


def run_hooks(stage):
    return lambda system: host.run(
        "run-parts", "--exit-on-error", "--arg=6.18.1",
        system.root / f"etc/kernel/{stage}.d")


def copy_over(system):
    system.write("boot/firmware/overlays/README")


def update_debian(system):
    system.config.write_bytes(
        DEBIAN_CONFIG + system.files()["etc/default/raspi-firmware-custom"])


def update_dtbs(system):
    shutil.rmtree(system.write("boot/dtb/overlay/README").parents[1])


REPLACING = {
    "ubuntu": (ubuntu, update_ubuntu),
    "armbian on a pi": (armbian_on_a_pi, run_hooks("postinst")),
    "a kernel removed there": (armbian_on_a_pi, run_hooks("postrm")),
}
SYSTEMS = REPLACING | {
    "raspberry pi os": (raspberry_pi, copy_over),
    "debian": (lambda root: raspberry_pi(root, DEBIAN_CONFIG), update_debian),
    "volumio": (lambda root: raspberry_pi(root, VOLUMIO_CONFIG),
                lambda system: system.config.write_bytes(VOLUMIO_CONFIG)),
    "armbian": (armbian, update_dtbs),
    "dietpi": (dietpi, update_dtbs),
}


def at_boot(system):
    return [path.read_bytes()
            for path in (system.root / "boot").rglob("oled.dtbo")]


def without_spare(system):
    """As the earlier releases, or --boot, leave it."""
    system.oledctl(INSTALL)
    for pattern in "oled.dtbo", "*oledctl-oled":
        for path in list((system.root / "etc").rglob(pattern)):
            path.unlink()
    return system


@pytest.mark.parametrize("name", SYSTEMS)
def test_the_panel_outlasts_an_update(tmp_path, name):
    make, update = SYSTEMS[name]
    system = make(tmp_path)
    before = system.files()
    system.oledctl(INSTALL + " --controller r_i2c" * (update is update_dtbs))
    overlay, = at_boot(system)
    update(system)
    assert at_boot(system) == [overlay]
    told = system.refusal("doctor")
    assert "loads oled.dtbo, but" in told and "update" not in told
    system.oledctl("overlay --uninstall")
    assert system.files() == before


@pytest.mark.parametrize("name", ["ubuntu", "armbian on a pi"])
def test_doctor_knows_that_an_update_took_it(tmp_path, name):
    make, update = REPLACING[name]
    before = make(tmp_path / "clean").config.read_bytes()
    system = without_spare(make(tmp_path / "root"))
    update(system)
    assert "a kernel update replaces the overlays" in system.refusal("doctor")
    system.oledctl("overlay --uninstall")
    assert system.config.read_bytes() == before


@pytest.mark.parametrize("name", ["ubuntu", "armbian on a pi"])
@pytest.mark.parametrize("by", ["doctor's cure", "the package's upgrade"])
def test_an_earlier_install_is_made_to_last(tmp_path, name, by):
    make, update = REPLACING[name]
    system = without_spare(make(tmp_path))
    overlay, = at_boot(system)
    system.add_panel()
    told = system.oledctl("doctor")
    assert "the next kernel update will remove" in told
    for bus in "i2c", "spi":
        system.write(f"usr/share/ssd1306-drm/overlays/ssd1306-drm-{bus}.dtbo")
    system.oledctl(re.search("cure: sudo oledctl (.*)", told)[1]
                   if "doctor" in by else "overlay --ready-made --install")
    update(system)
    assert at_boot(system) == [overlay]
    assert "update" not in system.oledctl("doctor")
