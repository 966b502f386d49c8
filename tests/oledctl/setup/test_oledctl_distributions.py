# SPDX-License-Identifier: GPL-2.0-only
"""oledctl overlay --install on systems that keep their boot lines apart."""
import pytest

from mock_system import (ARMBIAN_ENV, DEBIAN_CONFIG, VOLUMIO_CONFIG, dietpi,
                         raspberry_pi, round_trip)

pytestmark = pytest.mark.host

INSTALL, UNINSTALL = "overlay ssd1306 --install", "overlay --uninstall"
CUSTOM = "etc/default/raspi-firmware-custom"
LINE = b"\ndtoverlay=oled\n"


@pytest.mark.parametrize("custom", [None, b"", b"[pi4]\narm_boost=1"])
def test_debians_image_keeps_the_panel_over_an_update(tmp_path, custom):
    pi = raspberry_pi(tmp_path, DEBIAN_CONFIG + (custom or b""), folders=[])
    if custom is not None:
        pi.write(CUSTOM, custom)
    before = pi.files()
    changed, _ = round_trip(pi)
    assert LINE in changed["boot/firmware/config.txt"]
    assert "boot/firmware/overlays/oled.dtbo" in changed

    pi.oledctl(INSTALL)
    pi.config.write_bytes(DEBIAN_CONFIG + pi.files()[CUSTOM])
    assert pi.config.read_bytes().count(LINE) == 1
    assert "nothing was changed" in pi.oledctl(INSTALL)
    pi.oledctl(UNINSTALL)
    assert pi.files().get(CUSTOM) == custom
    assert LINE not in pi.config.read_bytes()
    assert set(pi.files()) == set(before)


@pytest.mark.parametrize("hook, lasts", [
    ("cat /etc/default/raspi-firmware-custom >>config.txt", True),
    ("cp $2 /boot/firmware/kernel8.img", False)])
def test_debian_is_told_from_raspberry_pi_os_by_its_hook(tmp_path, hook,
                                                         lasts):
    pi = raspberry_pi(tmp_path)
    pi.write("etc/kernel/postinst.d/z50-raspi-firmware", hook)
    assert (CUSTOM in round_trip(pi)[0]) == lasts


def test_a_card_with_debians_image_gets_a_warning(tmp_path):
    card = raspberry_pi(tmp_path / "card", DEBIAN_CONFIG, folders=[])
    here = raspberry_pi(tmp_path / "here")
    assert "next kernel update replaces" in here.oledctl(
        f"{INSTALL} --boot {card.config.parent}")
    assert LINE in card.config.read_bytes() and CUSTOM not in here.files()


@pytest.mark.parametrize("config, name, owners", [
    (VOLUMIO_CONFIG, "userconfig.txt", b"# Add your own lines here\n"),
    (VOLUMIO_CONFIG, "userconfig.txt", None),
    (b"include syscfg.txt\r\ninclude usercfg.txt\r\n", "usercfg.txt", b""),
    (b"\xef\xbb\xbfinclude userconfig.txt # yours", "userconfig.txt", b""),
], ids=["volumio", "no file yet", "older ubuntu", "edited"])
def test_lines_go_to_the_owners_file(tmp_path, config, name, owners):
    pi = raspberry_pi(tmp_path, config)
    if owners is not None:
        pi.write(f"boot/firmware/{name}", owners)
    changed, _ = round_trip(pi)
    assert "boot/firmware/config.txt" not in changed
    assert LINE in changed[f"boot/firmware/{name}"]
    assert b"drm_fb0_vc4" in changed[f"boot/firmware/{name}"]


def test_a_file_that_this_board_does_not_include_is_not_used(tmp_path):
    pi = raspberry_pi(tmp_path, b"[pi5]\ninclude userconfig.txt\n")
    assert LINE in round_trip(pi)[0]["boot/firmware/config.txt"]


@pytest.mark.parametrize("script, settings", [
    ("boot.cmd", "dietpiEnv.txt"), ("boot.scr", "dietpiEnv.txt"),
    ("boot.cmd", "orangepiEnv.txt")])
def test_the_file_that_the_boot_script_reads(tmp_path, script, settings):
    board = dietpi(tmp_path, script, settings)
    board.write("boot/armbianEnv.txt", "left=over\n")
    changed, _ = round_trip(board, f"{INSTALL} --controller r_i2c")
    assert changed[f"boot/{settings}"] == ARMBIAN_ENV + b"user_overlays=oled\n"
    assert "boot/overlay-user/oled.dtbo" in changed
    assert "boot/armbianEnv.txt" not in changed


def test_a_pi_that_boots_through_u_boot_is_still_a_pi(tmp_path):
    pi = raspberry_pi(tmp_path)
    pi.write("boot/firmware/boot.scr", "load mmc 0 ${addr} uEnv.txt\n")
    pi.write("boot/firmware/uEnv.txt", "a=1\n")
    assert LINE in round_trip(pi)[0]["boot/firmware/config.txt"]
