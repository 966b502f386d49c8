# SPDX-License-Identifier: GPL-2.0-only
"""oledctl overlay --install beside another one, and after a killed one."""
import contextlib
import fcntl
import os
import subprocess

import pytest

from harness.oledctl import on_host
from mock_system import PI_CONFIG, armbian, raspberry_pi

pytestmark = pytest.mark.host

INSTALL, UNINSTALL = "overlay ssd1306 --install", "overlay --uninstall"
SECOND = "--name oled2 --address 0x3d"
SYSTEMS = [(raspberry_pi, INSTALL), (armbian, f"{INSTALL} --controller r_i2c")]


def start(system, arguments):
    return subprocess.Popen(
        [on_host.program(), *arguments.split()], text=True,
        stdout=subprocess.DEVNULL, stderr=subprocess.PIPE,
        env=on_host.ENVIRONMENT | {"OLEDCTL_ROOT": str(system.root)})


@contextlib.contextmanager
def locked(folder):
    descriptor = os.open(folder, os.O_RDONLY)
    fcntl.flock(descriptor, fcntl.LOCK_EX)
    try:
        yield
    finally:
        os.close(descriptor)


@pytest.mark.parametrize("make, install", SYSTEMS)
def test_of_two_installs_one_waits(tmp_path, make, install):
    system = make(tmp_path)
    before = system.files()
    with locked(system.config.parent):
        both = [start(system, install), start(system, f"{install} {SECOND}")]
        assert all("waiting for" in one.stderr.readline() for one in both)
        assert system.files() == before
    for one in both:
        one.communicate()
        assert one.returncode == 0
    words = system.config.read_text().replace("=", " ").split()
    assert {"oled", "oled2"} <= set(words)


@pytest.mark.parametrize("command", [UNINSTALL, "desktop off"])
def test_the_other_changes_wait_too(tmp_path, command):
    pi = raspberry_pi(tmp_path)
    with locked(tmp_path / "etc"):
        process = start(pi, command)
        assert "waiting for" in process.stderr.readline()
    process.communicate()
    assert process.returncode == 0


@pytest.mark.parametrize("make, install", SYSTEMS)
def test_a_second_panel_keeps_the_first_backup(tmp_path, make, install):
    system = make(tmp_path)
    original = system.config.read_text()
    system.oledctl(install)
    system.oledctl(f"{install} {SECOND}")
    backup, = tmp_path.rglob("*.oledctl-backup")
    assert backup.read_text() == original


@pytest.mark.parametrize("then", [INSTALL, UNINSTALL])
def test_a_killed_install_is_cleared_up(tmp_path, then):
    """strace kills it as it is about to put each file in its place."""
    clean = raspberry_pi(tmp_path / "clean")
    clean.oledctl(then)
    for number in range(1, 6):
        pi = raspberry_pi(tmp_path / str(number))
        before = pi.files()
        subprocess.run(
            ["strace", "-o", os.devnull, "-e",
             f"inject=/^rename:signal=KILL:when={number}",
             on_host.program(), *INSTALL.split()],
            env=on_host.ENVIRONMENT | {"OLEDCTL_ROOT": str(pi.root)})
        assert set(pi.files()) - set(before) - set(clean.files())
        assert pi.config.read_bytes() == PI_CONFIG
        pi.oledctl(then)
        assert pi.files() == clean.files()


@pytest.mark.parametrize("make, install", SYSTEMS)
def test_the_owners_copies_stay(tmp_path, make, install):
    system = make(tmp_path)
    system.oledctl(install)
    copies = {f"{system.config.name}.{ending}": data for ending, data in [
        ("261231", system.config.read_bytes()), ("BACKUP", b"")]}
    for name, data in copies.items():
        system.config.with_name(name).write_bytes(data)
    system.oledctl(UNINSTALL)
    system.oledctl(install)
    for name, data in copies.items():
        assert system.config.with_name(name).read_bytes() == data
