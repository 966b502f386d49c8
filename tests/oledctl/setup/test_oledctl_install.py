# SPDX-License-Identifier: GPL-2.0-only
"""oledctl overlay --install, desktop and doctor, on mocks of real systems."""
import re
import shutil

import pytest

from harness import host
from mock_system import (ARMBIAN_ENV, PI_CONFIG, PI_RELEASE, TREE,
                         UBUNTU_CONFIG, armbian, raspberry_pi, round_trip)

pytestmark = pytest.mark.host

INSTALL, UNINSTALL = "overlay ssd1306 --install", "overlay --uninstall"
ON_ARMBIAN = f"{INSTALL} --controller i2c3 --pinctrl i2c3_ph_pins"
OVERLAY = "boot/firmware/overlays/oled.dtbo"
READY_MADE = "boot/firmware/overlays/ssd1306-drm-i2c.dtbo"
USER_OVERLAY = "boot/overlay-user/oled.dtbo"
SEAT_RULE = "etc/udev/rules.d/72-ssd1306-own-seat.rules"
CONSOLE_RULE = "etc/udev/rules.d/73-ssd1306-console.rules"
I2C, SPI = "/soc/i2c@7e804000", "/soc/spi@7e204000"
OVERLAY_LINES = b"\n[all]\ndtoverlay=oled\n"
CONSOLE_LINES = (b"\n# oledctl: keep /dev/fb0, and so the console, for the "
                 b"monitor\n[all]\ndtparam=drm_fb0_vc4\n")
ADDED = OVERLAY_LINES + CONSOLE_LINES


def rules_in(text):
    return [line for line in text.splitlines() if line and line[0] != "#"]


# Raspberry Pi

@pytest.mark.parametrize("config, added", [
    (PI_CONFIG, ADDED),
    (b"", ADDED),
    (b"#dtoverlay=oled\n[pi5]\narm_boost=1", ADDED),
    (PI_CONFIG.replace(b"\n", b"\r\n"), ADDED.replace(b"\n", b"\r\n")),
    (b"\xef\xbb\xbf# caf\xe9\r\n[none]", ADDED.replace(b"\n", b"\r\n")),
    (b"a=1\rb=2\r", ADDED),
    (b"[pi3]\ndtoverlay=oled\n[none]\ndtparam=drm_fb0_vc4\n", ADDED),
    (b"dtoverlay=oled2\ninclude missing.txt\n", ADDED),
    (b"dtparam=audio=on,drm_fb0_rp1_dsi0\n", OVERLAY_LINES),
    (b"dtparam=drm_fb0_vc4\n", OVERLAY_LINES),
], ids=["lite", "empty", "no last line end", "crlf", "bom", "cr",
        "other boards", "similar name", "fb0 is a DSI screen's",
        "fb0 is kept already"])
def test_config_txt(tmp_path, config, added):
    changed, _ = round_trip(raspberry_pi(tmp_path, config))
    assert changed.pop("boot/firmware/config.txt") == config + added
    assert changed.pop("boot/firmware/config.txt.oledctl-backup") == config
    assert set(changed) == {OVERLAY, SEAT_RULE, CONSOLE_RULE}


@pytest.mark.parametrize("arguments, node, name, expected", [
    ("ssd1306 --address 0x7a", f"{I2C}/oled@3d", "reg", "61"),
    ("sh1106 -b spi --dc 24", f"{SPI}/oled@0", "spi-max-frequency", "4000000"),
    ("ssd1306 -b spi --dc 24", f"{SPI}/spidev@0", "status", "disabled"),
    ("ssd1306 -b spi --dc 24 --controller spi0 --cs 1", f"{SPI}/spidev@1",
     "status", "disabled"),
    ("ssd1306 --reset 25", f"{I2C}/oled@3c", "reset-gpios", "1 25 1"),
])
def test_the_installed_overlay_applies(tmp_path, arguments, node, name,
                                       expected):
    pi = raspberry_pi(tmp_path)
    pi.oledctl(f"overlay {arguments} --install")
    assert pi.merged(OVERLAY, node, name) == expected


@pytest.mark.parametrize("config, folders, expected", [
    (UBUNTU_CONFIG, ["current/overlays", "old/overlays"],
     ["current/overlays/"]),
    (UBUNTU_CONFIG, ["current/overlays", "new/overlays", "overlays"],
     ["current/overlays/", "new/overlays/"]),
    (b"os_prefix=bare/\n", ["overlays"], ["overlays/"]),
    (b"overlay_prefix=dtbo/\n", ["overlays", "dtbo"], ["dtbo/"]),
    (b"overlay_prefix=overlays/my-\n", ["overlays"], ["overlays/my-"]),
    (b"os_prefix=a/\noverlay_prefix=/b/\n", ["a/b", "b"], ["b/"]),
    (b"[pi4]\nos_prefix=a/\n[pi5]\nos_prefix=b/\n",
     ["a/overlays", "b/overlays"], ["a/overlays/"]),
], ids=["ubuntu", "ubuntu with a new kernel", "shared", "overlay_prefix",
        "no folder", "absolute", "by model"])
def test_prefixes(tmp_path, config, folders, expected):
    changed, _ = round_trip(raspberry_pi(tmp_path, config, folders=folders))
    assert sorted(name for name in changed if name.endswith(".dtbo")
                  and name.startswith("boot")) == [
        f"boot/firmware/{prefix}oled.dtbo" for prefix in expected]


@pytest.mark.parametrize("config, options, clock, message", [
    (b"#dtparam=i2c_arm_baudrate=50000", "", 400000, "to 400000 Hz"),
    (b"dtparam=i2c_arm_baudrate=50000", "", None, "=50000 on line 1"),
    (b"\r\ndtparam=i2c_arm=on,i2c_baudrate=10000\r\n", "", None, "line 2"),
    (b"\xef\xbb\xbfdtparam=i2c1_baudrate=50000", "", None, "left alone"),
    (b"dtoverlay=i2c1,pins_2_3\ndtparam=baudrate=50000", "", None, "line 2"),
    (b"[pi4]\ninclude user.txt", "", None, "user.txt has"),
    (b"[gpio4=1]\ninclude user.txt", "", None, "user.txt has"),
    (b"[pi5]\ninclude user.txt", "", 400000, "to 400000 Hz"),
    (b"dtparam=i2c_vc_baudrate=50000", "", 400000, "to 400000 Hz"),
    (b"include user.txt", "--speed 200000", 200000, "although"),
])
def test_the_owners_i2c_clock_stays(tmp_path, config, options, clock, message):
    pi = raspberry_pi(tmp_path, config)
    pi.write("boot/firmware/user.txt", "dtparam=i2c_arm_baudrate=50000\n")
    assert message in pi.oledctl(f"{INSTALL} {options}")
    # Without a clock in the overlay, the base tree's shows.
    assert pi.merged(OVERLAY, I2C, "clock-frequency") == str(clock or 100000)


def test_an_ssd1307_gets_its_pwm(tmp_path):
    pi, install = raspberry_pi(tmp_path), "overlay ssd1307 --install --pwm"
    pi.add_node("pwm", "/soc/pwm@7e20c000",
                {"#pwm-cells": 3, "status": "disabled"})
    assert "for --pwm it has pwm" in pi.refusal(f"{install} pwm7")
    assert "no PWM controller" in pi.refusal(f"{install} gpio")
    pi.oledctl(f"{install} pwm:1")
    assert pi.merged(OVERLAY, f"{I2C}/oled@3c", "pwms") == "7 1 3000 0"
    assert pi.merged(OVERLAY, "/soc/pwm@7e20c000", "status") == "okay"


def test_other_devices_on_the_bus_are_spared(tmp_path):
    pi = raspberry_pi(tmp_path)
    pi.add_node(None, f"{I2C}/rtc@68", {"compatible": "dallas,ds1307"})
    assert "rtc@68 is on that bus too" in pi.oledctl(INSTALL)
    assert pi.merged(OVERLAY, I2C, "clock-frequency") == "100000"
    pi.add_node(None, f"{SPI}/can@0", {"compatible": "mcp2515", "reg": 0})
    assert "belongs to can@0" in pi.refusal(f"{INSTALL} -b spi --dc 24")


def test_installing_again_after_the_reboot_changes_nothing(tmp_path):
    pi = raspberry_pi(tmp_path)
    pi.oledctl(INSTALL)
    pi.add_node(None, I2C, {"clock-frequency": 400000})
    pi.add_node(None, f"{I2C}/oled@3c",
                {"compatible": "solomon,ssd1306", "reg": 0x3c})
    assert "nothing was changed" in pi.oledctl(INSTALL)


@pytest.mark.parametrize("driver, added", [
    ("vc4-drm", ADDED), ("fb_ili9486", OVERLAY_LINES)])
def test_a_desktop_keeps_its_screen(tmp_path, driver, added):
    pi = raspberry_pi(tmp_path)
    pi.link("sys/class/graphics/fb0/device/driver", f"sys/drivers/{driver}")
    pi.write("etc/udev/rules.d/99-com.rules", "# The system's own\n")
    changed, _ = round_trip(pi)
    assert changed["boot/firmware/config.txt"] == PI_CONFIG + added
    assert b'ENV{ID_SEAT}="seat-oled"' in changed[SEAT_RULE]


@pytest.mark.parametrize("first, second", [("a", "b"), ("b", "a")])
def test_two_panels_go_in_any_order(tmp_path, first, second):
    for system, command in ((raspberry_pi(tmp_path / "pi", b"[pi5]"), INSTALL),
                            (armbian(tmp_path / "armbian"), ON_ARMBIAN)):
        before = system.files()
        system.oledctl(f"{command} --name a")
        assert "another OLED overlay, a" in system.oledctl(
            f"{command} --name b --address 0x3d")
        system.oledctl(f"{UNINSTALL} --name {first}")
        assert re.findall(rb"[= ]([ab])\n", system.config.read_bytes()) == [
            second.encode()]
        assert SEAT_RULE in system.files()
        system.oledctl(f"{UNINSTALL} --name {second}")
        assert system.files() == before


@pytest.mark.parametrize("before, edited, expected", [
    (b"a=1\n", ADDED + b"b=2\n", b"a=1\nb=2\n"),
    (b"a=1", ADDED + b"b=2\n", b"a=1\nb=2\n"),
    (b"[pi5]\na=1\n", ADDED + b"b=2\n", b"[pi5]\na=1\n[all]\nb=2\n"),
    (b"a=1\n", b"dtoverlay=oled\nb=2\n" + CONSOLE_LINES, b"a=1\nb=2\n"),
    (b"", b"dtoverlay=oled # mine\n" + CONSOLE_LINES,
     b"dtoverlay=oled # mine\n"),
])
def test_uninstalling_keeps_later_edits(tmp_path, before, edited, expected):
    pi = raspberry_pi(tmp_path, before)
    pi.oledctl(INSTALL)
    pi.config.write_bytes(before + edited)
    pi.oledctl(UNINSTALL)
    assert pi.config.read_bytes() == expected


def test_a_line_that_was_moved_to_an_included_file(tmp_path):
    pi = raspberry_pi(tmp_path, b"include user.txt\n")
    pi.oledctl(INSTALL)
    pi.config.write_bytes(pi.config.read_bytes().replace(OVERLAY_LINES, b""))
    included = pi.write("boot/firmware/user.txt", "dtoverlay=oled\nb=2\n")
    pi.oledctl(INSTALL)
    assert b"dtoverlay" not in pi.config.read_bytes()
    pi.oledctl(UNINSTALL)
    assert included.read_text() == "b=2\n"


FIRST_RELEASES_OVERLAY = """/dts-v1/;
/plugin/;
&i2c1 {
    #address-cells = <1>;
    #size-cells = <0>;
    clock-frequency = <400000>;
    status = "okay";
    oled@3c { compatible = "solomon,ssd1306"; reg = <0x3c>; };
};"""


@pytest.mark.parametrize("config", [PI_CONFIG, b"[pi4]\r\narm_boost=1"])
@pytest.mark.parametrize("install_again", [False, True])
def test_what_the_first_release_installed(tmp_path, config, install_again):
    pi = raspberry_pi(tmp_path, config)
    before = pi.files()
    pi.config.write_bytes(config + b"\n[all]\ndtoverlay=oled\n")
    host.run("dtc", "-o", tmp_path / OVERLAY, "-O", "dtb", "-",
             input=FIRST_RELEASES_OVERLAY)
    if install_again:
        assert OVERLAY not in pi.oledctl(INSTALL)
        assert pi.config.read_bytes().count(b"dtoverlay=oled") == 1
    pi.oledctl(UNINSTALL)
    assert pi.files() == before


@pytest.mark.parametrize("config, options, message", [
    (PI_CONFIG.decode().encode("utf-16"), "", "is UTF-16"),
    (b"include config.txt\n", "", "includes itself"),
    (b"os_prefix=../\n", "", "line 1: os_prefix=../ leads out"),
    (b"overlay_prefix=gone/\n", "", "has no overlays/"),
    (PI_CONFIG, "--name i2c-rtc", "not written by oledctl"),
    (PI_CONFIG, "--controller i2c9", "it has i2c1, i2c3"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_what_cannot_work_is_refused(tmp_path, config, options, message):
    pi = raspberry_pi(tmp_path, config)
    pi.write("boot/firmware/overlays/i2c-rtc.dtbo", "another overlay")
    assert message in pi.refusal(f"{INSTALL} {options}")


def test_a_failed_write_undoes_the_earlier_ones(tmp_path):
    pi = raspberry_pi(tmp_path)
    pi.write("etc/udev", "a file where a folder should be")
    assert "nothing was changed" in pi.refusal(INSTALL)


def test_config_txt_is_replaced_in_one_step(tmp_path):
    pi = raspberry_pi(tmp_path)
    pi.config.chmod(0o755)
    with pi.config.open("rb") as old:
        pi.oledctl(INSTALL)
        assert old.read() == PI_CONFIG
    assert pi.config.stat().st_mode & 0o777 == 0o755


def test_another_machines_card(tmp_path):
    card = raspberry_pi(tmp_path / "card")
    here = armbian(tmp_path / "here", built=False)
    before = here.files()
    assert "oledctl desktop off" in here.oledctl(
        f"{INSTALL} --boot {card.config.parent}")
    assert card.config.read_bytes() == PI_CONFIG + ADDED
    assert here.files() == before
    assert "no config.txt" in here.refusal(f"{INSTALL} --boot {tmp_path}")


def test_the_ready_made_overlays(tmp_path):
    pi = raspberry_pi(tmp_path, UBUNTU_CONFIG + b"dtoverlay=ssd1306-drm-i2c\n",
                      folders=["current/overlays"])
    names = "ssd1306-drm-i2c.dtbo", "ssd1306-drm-spi.dtbo"
    for name in names:
        pi.write(f"usr/share/ssd1306-drm/overlays/{name}", name)
    before = pi.files()
    cure = re.search("cure: sudo oledctl (.*)", pi.refusal("doctor"))[1]
    pi.oledctl(cure)
    assert {path: data for path, data in pi.files().items()
            if not path.endswith("-sha256")} == before | {
        f"{folder}/overlays/{name}": name.encode() for name in names
        for folder in ("boot/firmware/current", "etc/flash-kernel/dtbs")}
    assert "cure: reboot" in pi.refusal("doctor")
    pi.oledctl("overlay --ready-made --uninstall")
    assert pi.files() == before


def ship(pi, version):
    for bus in "i2c", "spi":
        pi.write(f"usr/share/ssd1306-drm/overlays/ssd1306-drm-{bus}.dtbo",
                 f"{bus} {version}")


def test_ready_made_copies_are_upgraded_and_go_without_a_trace(tmp_path):
    pi = raspberry_pi(tmp_path)
    before = pi.files()
    for version in 1, 2:
        ship(pi, version)
        pi.oledctl("overlay --ready-made --install")
        assert pi.files()[READY_MADE] == f"i2c {version}".encode()
    shutil.rmtree(pi.root / "usr/share/ssd1306-drm")
    pi.oledctl("overlay --ready-made --uninstall")
    assert pi.files() == before


@pytest.mark.parametrize("copied_before", [False, True])
@pytest.mark.parametrize("action, place", [
    ("--install", f"{READY_MADE}.oledctl-backup"),
    ("--uninstall", READY_MADE)])
def test_the_owner_s_build_of_a_ready_made_overlay_is_kept(
        tmp_path, copied_before, action, place):
    pi = raspberry_pi(tmp_path)
    ship(pi, 1)
    if copied_before:
        pi.oledctl("overlay --ready-made --install")
    pi.write(READY_MADE, "mine")
    for _ in range(2):
        pi.oledctl(f"overlay --ready-made {action}")
        assert pi.files().get(place) == b"mine"


# Desktops

def test_desktop_on_and_off(tmp_path):
    pi = raspberry_pi(tmp_path)
    assert SEAT_RULE not in round_trip(pi, f"{INSTALL} --no-seat-rule")[0]
    assert "keeps desktops off" in pi.oledctl(INSTALL)
    assert pi.oledctl("desktop") == "off\n"
    pi.oledctl("desktop on")
    assert SEAT_RULE not in pi.files() and pi.oledctl("desktop") == "on\n"

    pi.oledctl("desktop off")
    pi.oledctl(UNINSTALL)
    shipped = host.TOP / "packaging/optional/72-ssd1306-own-seat.rules"
    assert rules_in(pi.files()[SEAT_RULE].decode()) == rules_in(
        shipped.read_text())


def test_a_seat_rule_of_the_owners_stays(tmp_path):
    pi = raspberry_pi(tmp_path)
    pi.write(SEAT_RULE, 'KERNEL=="card1", ENV{ID_SEAT}="seat1"\n')
    assert SEAT_RULE not in round_trip(pi)[0]
    assert "has been edited" in pi.refusal("desktop on")


# A kernel without the driver

@pytest.mark.parametrize("make, options, files, cure", [
    (raspberry_pi, {}, [],
     f"install linux-headers-{PI_RELEASE} linux-headers-rpi-v8\n"),
    (raspberry_pi, {"release": "6.1.0-rpi7-rpi-2712"},
     ["lib/modules/6.1.0-rpi7-rpi-v8/build/Makefile"],
     " linux-headers-rpi-2712\n"),
    (raspberry_pi, {"release": "6.1.21-v8+"}, [],
     "install raspberrypi-kernel-headers\n"),
    (raspberry_pi, {"release": "6.17.0-1003-raspi"}, [],
     " linux-headers-raspi\n"),
    (raspberry_pi, {"release": "6.12.43+deb13-arm64"}, [],
     " linux-headers-arm64\n"),
    (raspberry_pi, {"bits": 32}, ["boot/firmware/kernel7l.img"],
     "put arm_64bit=0 in config.txt"),
    (raspberry_pi, {"bits": 32}, [], "no 32-bit kernel for this Pi"),
    (raspberry_pi, {"bits": 32, "model": "5 Model B"},
     ["boot/firmware/kernel7l.img"], "no 32-bit kernel for this Pi"),
    (raspberry_pi, {}, [f"lib/modules/{PI_RELEASE}/build/Makefile"],
     f"dkms install ssd1306-drm/1.0 -k {PI_RELEASE}\n"),
    (raspberry_pi, {"release": "5.15.84-v8+"}, [], "needs Linux 6.1"),
    (armbian, {}, ["lib/modules/6.1.0-40-arm64/build/Makefile"],
     "install linux-headers-current-sunxi64\n"),
    (armbian, {"release": "6.1.63-sunxi64"}, [],
     "install linux-headers-current-sunxi64\n"),
])
def test_a_missing_module_is_explained(tmp_path, make, options, files, cure):
    system = make(tmp_path, built=False, **options)
    for name in files:
        system.write(name)
    assert cure in system.refusal(INSTALL)
    assert cure in system.refusal("doctor")
    system.add_device(driver="ssd130x-i2c")
    diagnosis = system.refusal("doctor")
    assert cure in diagnosis and "bind" not in diagnosis


def test_a_module_for_another_kernel(tmp_path):
    pi = raspberry_pi(tmp_path, built=False)
    pi.add_kernel("6.12.9+rpt-rpi-v8")
    pi.add_kernel("6.12.50+rpt-rpi-2712")
    assert "has no module" in pi.refusal(INSTALL)
    round_trip(pi, f"{INSTALL} --force")
    pi.add_kernel("6.12.50+rpt-rpi-v8")
    assert "reboot into Linux 6.12.50+rpt-rpi-v8" in pi.refusal("doctor")
    assert "built for Linux 6.12.50+rpt-rpi-v8" in pi.oledctl(INSTALL)


# Armbian

@pytest.mark.parametrize("config, expected", [
    (ARMBIAN_ENV, ARMBIAN_ENV + b"user_overlays=oled\n"),
    (b"a=1", b"a=1\nuser_overlays=oled"),
    (b"user_overlays=\na=1\n", b"user_overlays= oled\na=1\n"),
    (b"user_overlays=x\n#user_overlays=oled\nuser_overlays=fan oled2 ",
     b"user_overlays=x\n#user_overlays=oled\nuser_overlays=fan oled2  oled"),
])
def test_armbian_env(tmp_path, config, expected):
    changed, _ = round_trip(armbian(tmp_path, config), ON_ARMBIAN)
    assert changed.pop("boot/armbianEnv.txt") == expected
    assert changed.pop("boot/armbianEnv.txt.oledctl-backup") == config
    assert set(changed) == {USER_OVERLAY, SEAT_RULE, CONSOLE_RULE}


def test_armbians_overlay_applies(tmp_path):
    board = armbian(tmp_path)
    board.oledctl(f"{INSTALL} -b spi --controller spi1 --dc PC6 --reset PH9 "
                  "--pinctrl spi1_pins,spi1_cs0_pins")
    bus = "/soc/spi@5011000"
    assert board.merged(USER_OVERLAY, bus, "pinctrl-0") == "4 5"
    assert board.merged(USER_OVERLAY, f"{bus}/oled@0", "dc-gpios") == "1 2 6 0"


def test_a_clock_from_another_overlay_stays_on_armbian(tmp_path):
    board = armbian(tmp_path, b"user_overlays=slow\n")
    host.run("dtc", "-O", "dtb", "-o",
             board.write("boot/overlay-user/slow.dtbo"), "-",
             input="/dts-v1/; /plugin/; &i2c3 { clock-frequency = <50000>; };")
    assert "slow.dtbo sets it" in board.oledctl(ON_ARMBIAN)
    assert board.merged(USER_OVERLAY, "/soc/i2c@5002c00",
                        "clock-frequency") == "none"


@pytest.mark.parametrize("options, message", [
    ("", "--controller; this board has i2c3, r_i2c"),
    ("--controller i2c1", "no label 'i2c1'; for --controller it has i2c3"),
    ("--controller uart0", "'uart0' is no I2C controller"),
    ("--controller i2c3_ph_pins", "is no I2C controller"),
    ("--controller i2c3", "wired to: i2c3_pg_pins, i2c3_ph_pins"),
    ("--controller i2c3 --pinctrl i2c3_pins", "no label 'i2c3_pins'"),
    ("--controller i2c3 --pinctrl pio", "not a pin group"),
    ("--controller r_i2c --reset 70", "as in PC6"),
    ("--controller r_i2c --reset 70 --gpio pio", "takes 3 cells"),
    ("--controller r_i2c --reset PL2", "no label 'r_pio' for pin PL2"),
    ("--controller r_i2c --reset 1 --gpio uart0", "no GPIO controller"),
])
def test_every_label_is_checked_on_armbian(tmp_path, options, message):
    assert message in armbian(tmp_path).refusal(f"{INSTALL} {options}")


def test_an_armbian_that_would_not_apply_it(tmp_path):
    board = armbian(tmp_path, ARMBIAN_ENV.replace(b"\n", b"\r\n"))
    assert "Windows line ends" in board.refusal(ON_ARMBIAN)
    board.write("boot/boot.cmd", "booti\n")
    assert "does not read user_overlays" in board.refusal(ON_ARMBIAN)
    (tmp_path / TREE / "__symbols__").rename(tmp_path / "gone")
    assert "has no labels" in board.refusal(ON_ARMBIAN)


# The rest of doctor

def test_doctor_says_once_that_the_chip_is_another(tmp_path):
    pi = raspberry_pi(tmp_path)
    pi.add_panel(chip="sh1106", described_chip="ssd1306")
    pi.add_panel("1-003d", card=1, described_chip="ssd1306")
    assert re.findall("advice: +(.*)", pi.oledctl("doctor")) == [
        "1-003c is described as ssd1306, but it answers as sh1106 and is "
        "driven as that"]


def test_doctor_is_brief_about_a_healthy_panel(tmp_path):
    pi = raspberry_pi(tmp_path)
    pi.add_panel()
    told = pi.oledctl("doctor")
    assert len(told.splitlines()) <= 4 and "oledctl check" in told


@pytest.mark.parametrize("controls, hint", [
    ({"chip": "sh1107"}, "--property internal-vcc"),
    ({"state": "boot"}, "as the boot loader left it")])
def test_doctor_hints_at_what_it_cannot_see(tmp_path, controls, hint):
    pi = raspberry_pi(tmp_path)
    pi.add_panel(**controls)
    assert hint in pi.oledctl("doctor")


def test_the_manual_has_the_symptoms_of_check():
    table = (host.TOP / "tools/lib/panel/symptoms.c").read_text()
    symptoms = re.findall(r'{ "(.*)",\s+"(.*)",\s+"(.*?)"', table)
    manual = (host.TOP / "Documentation/troubleshooting.md").read_text()
    assert len(symptoms) == table.count('{ "') >= 9
    for symptom in symptoms:
        assert f"| {' | '.join(symptom)} |" in manual.replace("`", "")
