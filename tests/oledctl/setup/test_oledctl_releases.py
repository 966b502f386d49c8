# SPDX-License-Identifier: GPL-2.0-only
"""What earlier releases installed can be installed over, and uninstalled.

installed_by_releases.json has the files that each release's own oledctl wrote
on these mock systems, with the overlays as dtc decompiles them.
"""
import json
from pathlib import Path

import pytest

import mock_system
from harness import host

pytestmark = pytest.mark.host

SYSTEMS = {
    "pi": mock_system.raspberry_pi,
    "armbian": mock_system.armbian,
    "volumio": lambda root: mock_system.raspberry_pi(
        root, mock_system.VOLUMIO_CONFIG),
    "ubuntu": lambda root: mock_system.raspberry_pi(
        root, mock_system.UBUNTU_CONFIG, folders=["current/overlays"]),
    "debian": lambda root: mock_system.raspberry_pi(
        root, mock_system.DEBIAN_CONFIG),
}
CASES = json.loads(
    Path(__file__).with_name("installed_by_releases.json").read_text())
LASTING = {"volumio": "boot/firmware/userconfig.txt",
           "debian": "etc/default/raspi-firmware-custom"}


@pytest.mark.parametrize("install_over", [False, True])
@pytest.mark.parametrize(
    "case", CASES, ids=lambda case: f"{case['release']}-{case['system']}")
def test_what_a_release_installed(tmp_path, case, install_over):
    system, fresh = (SYSTEMS[case["system"]](tmp_path / name) for name in "ab")
    before = system.files()
    for name, text in case["files"].items():
        path = system.write(name, text)
        if name.endswith(".dtbo"):
            host.run("dtc", "-q", "-O", "dtb", "-o", path, "-", input=text)
    stored = system.files()

    for name, options in case["panels"].items() if install_over else ():
        for one in system, fresh:
            assert "drops" not in one.oledctl(
                f"overlay {options} --name {name} --install")
    now = system.files()
    for name in stored:
        if install_over and name.endswith(".dtbo"):
            assert now[name] == fresh.files()[name], name
        elif not name.endswith("config.txt"):
            assert now[name] == stored[name], name
    if install_over and case["system"] in LASTING:
        assert b"\ndtoverlay=oled\n" in now[LASTING[case["system"]]]
    read_at_boot = b"".join(data for name, data in now.items()
                            if name.endswith(".txt"))
    assert read_at_boot.count(b"=oled") == sum(
        data.count("=oled") for name, data in case["files"].items()
        if name.endswith(".txt"))

    for name in case["panels"]:
        system.oledctl(f"overlay --uninstall --name {name}")
    assert system.files() == before
