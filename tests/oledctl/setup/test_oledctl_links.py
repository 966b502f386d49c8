# SPDX-License-Identifier: GPL-2.0-only
"""The files that oledctl changes, where they are links or no plain files."""
import os
import stat

import pytest

from mock_system import PI_CONFIG, raspberry_pi

pytestmark = pytest.mark.host

SAVE, INSTALL = "set --save invert 1", "overlay ssd1306 --install"
SETTINGS = "etc/oledctl.conf"
OVERLAY = "boot/firmware/overlays/oled.dtbo"
SEAT_RULE = "etc/udev/rules.d/72-ssd1306-own-seat.rules"
WRITERS = [(SETTINGS, SAVE), (OVERLAY, INSTALL), (SEAT_RULE, "desktop off")]


@pytest.fixture
def pi(tmp_path):
    system = raspberry_pi(tmp_path / "root")
    system.add_panel()
    return system


def link(system, name, target):
    path = system.root / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.symlink_to(target)
    return path


@pytest.mark.parametrize("name, command", WRITERS)
@pytest.mark.parametrize("kind", [stat.S_IFCHR, stat.S_IFIFO],
                         ids=["device", "pipe"])
def test_what_is_no_plain_file_is_never_replaced(pi, name, command, kind):
    if kind == stat.S_IFCHR and os.geteuid():
        pytest.skip("making a device takes root")
    node = pi.root / "null"
    os.mknod(node, kind | 0o666, os.makedev(1, 3))
    path = link(pi, name, node)
    assert name in pi.refusal(command)
    assert pi.control("invert") == "0"
    pi.oledctl("restore")
    pi.oledctl("overlay --uninstall")
    assert path.is_symlink() and stat.S_IFMT(path.stat().st_mode) == kind


def test_a_mask_holds_in_an_image_that_has_no_devices_yet(pi):
    link(pi, SETTINGS, "../dev/null")
    rule = link(pi, SEAT_RULE, "../../../dev/null")
    assert "no plain file" in pi.refusal(SAVE)
    pi.oledctl(INSTALL)
    assert rule.is_symlink() and not (pi.root / "dev/null").exists()


@pytest.mark.parametrize("name, command", WRITERS)
def test_the_target_of_a_link_is_made(pi, name, command):
    path = link(pi, name, "../" * name.count("/") + "data/new/file")
    pi.oledctl(command)
    assert path.is_symlink() and (pi.root / "data/new/file").stat().st_size


@pytest.mark.parametrize("name, command, target", [
    (SETTINGS, SAVE, "{}/file"),
    (SETTINGS, SAVE, "../" * 20 + "{}/file"),
    ("boot/firmware/config.txt", INSTALL, "{}/file"),
    ("etc/udev", INSTALL, "{}"),
], ids=["absolute", "upwards", "config.txt", "a folder"])
def test_links_lead_within_the_root(pi, tmp_path, name, command, target):
    outside = tmp_path / "outside"
    outside.mkdir()
    (outside / "file").write_text("# outside\n")
    inside = pi.write(f".{outside}/file", "# inside\n").parent
    (pi.root / name).unlink(missing_ok=True)
    link(pi, name, target.format(outside))
    pi.oledctl(command)
    assert [path.read_text() for path in outside.iterdir()] == ["# outside\n"]
    written = "".join(path.read_text() for path in inside.rglob("*")
                      if path.is_file())
    assert "# inside" in written and "# outside" not in written
    assert ("invert = 1" if command == SAVE else "oled") in written


def test_a_link_on_a_card_leads_to_no_file_of_this_machine(pi, tmp_path):
    card = raspberry_pi(tmp_path / "card")
    card.config.unlink()
    card.config.symlink_to(pi.config)
    pi.refusal(f"{INSTALL} --boot {card.config.parent}")
    assert pi.config.read_bytes() == PI_CONFIG


def test_a_loop_of_links_is_named(pi):
    link(pi, SETTINGS, "oledctl.conf")
    assert "symbolic links" in pi.oledctl(SAVE, status=1)
