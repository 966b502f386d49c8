# SPDX-License-Identifier: GPL-2.0-only
"""oledctl changes or removes only what it wrote, and keeps the rest."""
import os

import pytest

from harness import host
from mock_system import (ARMBIAN_ENV, PI_CONFIG, VOLUMIO_CONFIG, armbian,
                         raspberry_pi)

pytestmark = pytest.mark.host

INSTALL, UNINSTALL = "overlay ssd1306 --install", "overlay --uninstall"
ON_ARMBIAN = f"{INSTALL} --controller r_i2c"
SEAT_RULE = "etc/udev/rules.d/72-ssd1306-own-seat.rules"
CONSOLE_RULE = "etc/udev/rules.d/73-ssd1306-console.rules"


@pytest.mark.parametrize("rule, above, below", [
    (CONSOLE_RULE, b"", b'KERNEL=="fb1", MODE="0666"\n'),
    (SEAT_RULE, b"", b"\n# For the kiosk\n"),
    (SEAT_RULE, b"# For the kiosk\n", b"")])
def test_an_edited_rule_is_spared(tmp_path, rule, above, below):
    pi = raspberry_pi(tmp_path)
    pi.oledctl(INSTALL)
    edited = above + pi.files()[rule] + below
    pi.write(rule, edited)
    assert f"keeping /{rule}" in pi.oledctl(UNINSTALL)
    pi.oledctl("desktop off")
    assert pi.files()[rule] == edited


def test_desktop_on_keeps_a_copy_of_the_owners_comments(tmp_path):
    pi = raspberry_pi(tmp_path)
    pi.oledctl("desktop off")
    edited = b"# For the kiosk\n" + pi.files()[SEAT_RULE]
    pi.write(SEAT_RULE, edited)
    pi.oledctl("desktop on")
    assert SEAT_RULE not in pi.files() and edited in pi.files().values()


@pytest.mark.parametrize("added", [b"", b"# mine\n"])
def test_purging_the_package_spares_an_edited_rule(tmp_path, added):
    pi = raspberry_pi(tmp_path)
    pi.oledctl(INSTALL)
    pi.write(CONSOLE_RULE, pi.files()[CONSOLE_RULE] + added)
    script = (host.TOP / "debian/oledctl.postrm").read_text()
    assert script.count("/etc/") == script.count("$DPKG_ROOT/etc/")
    host.run("sh", "-s", "purge", input=script,
             env=os.environ | {"DPKG_ROOT": str(tmp_path)})
    assert (CONSOLE_RULE in pi.files()) == bool(added)


@pytest.mark.parametrize("make, install, original", [
    (raspberry_pi, INSTALL, PI_CONFIG), (armbian, ON_ARMBIAN, ARMBIAN_ENV)],
    ids=["pi", "armbian"])
@pytest.mark.parametrize("left", [0, 30])
def test_the_backup_outlasts_a_power_cut(tmp_path, make, install, original,
                                         left):
    system = make(tmp_path)
    system.oledctl(install)
    system.config.write_bytes(original[:left])
    told = system.oledctl(UNINSTALL)
    backup, = tmp_path.rglob("*.oledctl-backup")
    assert f"keeping /{backup.relative_to(tmp_path)}" in told
    assert backup.read_bytes() == original


@pytest.mark.parametrize("make, config, install", [
    (raspberry_pi, PI_CONFIG + b"dtoverlay=oled,rotate=1\n", INSTALL),
    (raspberry_pi, PI_CONFIG + b"dtoverlay=oled\n", INSTALL),
    (raspberry_pi, b"include user.txt\n", INSTALL),
    (raspberry_pi, VOLUMIO_CONFIG + b"dtoverlay=oled\n", INSTALL),
    (armbian, b"user_overlays=fan oled\n", ON_ARMBIAN),
], ids=["parameter", "like ours", "included", "volumio", "armbian"])
def test_the_owners_own_line_stays(tmp_path, make, config, install):
    system = make(tmp_path, config)
    system.write("boot/firmware/user.txt", "dtoverlay=oled\n")
    before = system.files()
    told = system.oledctl(UNINSTALL)
    assert "nothing was changed" in told and "keeping your own" in told
    assert system.files() == before
    system.oledctl(install)
    assert "nothing was changed" in system.oledctl(install)
    system.oledctl(UNINSTALL)
    assert system.files() == before


@pytest.mark.parametrize("nodes", [
    'ssd1306@3c { compatible = "solomon,ssd1306"; };',
    'oled@3c { compatible = "solomon,ssd1306"; vcc-supply = <&vdd>; };',
    'oled@3c { compatible = "solomon,ssd1306"; }; rtc@68 { };'])
def test_an_overlay_that_the_owner_wrote_stays(tmp_path, nodes):
    pi = raspberry_pi(tmp_path)
    host.run("dtc", "-q", "-O", "dtb", "-o",
             pi.write("boot/firmware/overlays/oled.dtbo"), "-",
             input=f"/dts-v1/; /plugin/; &i2c1 {{ {nodes} }};")
    for command in INSTALL, UNINSTALL:
        assert "not written by oledctl" in pi.refusal(command)
