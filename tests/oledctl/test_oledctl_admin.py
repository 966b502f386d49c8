# SPDX-License-Identifier: GPL-2.0-only
"""oledctl list, get, set and doctor, against the driver."""
import json
import os
import re

import pytest

from harness import host, pictures
from harness.board import upright
from harness.fbdev import Console
from harness.oledctl import in_guest
from harness.oledctl.on_host import run


@pytest.fixture(autouse=True)
def installed(guest):
    in_guest.install(guest)


def failure(guest, command):
    done = guest.execute(command)
    assert done.returncode == 1, done.stdout + done.stderr
    return done.stdout + done.stderr


def follow_cures(guest, diagnosis):
    """Type the commands that the doctor gave, and ask again."""
    commands = re.findall(r"cure: ((?:sudo|echo) .*)", diagnosis)
    assert commands
    guest.run("set -e\n" + "\n".join(commands).replace("sudo ", ""))
    assert "No fault" in guest.run("oledctl doctor")


def test_list_and_choosing_a_panel(board, guest):
    first = board.add()
    second = board.add("sh1106", bus="spi", props={"rotation": 90})
    names = [os.path.basename(panel.device) for panel in (first, second)]
    listed = {entry["name"]: entry
              for entry in json.loads(guest.run("oledctl list --json"))}
    assert sorted(listed) == names
    entry = listed[names[1]]
    assert [entry[key] for key in ("chip", "bus", "width", "height")] == [
        "sh1106", "spi", 64, 128]
    assert (entry["card"], entry["fb"]) == (second.card_path, second.fb_path)
    assert entry["counters"]["bytes"] >= 1024
    assert entry["counters"]["errors"] == 0
    assert re.search(rf"{names[0]} +ssd1306 +i2c +128x64 +on +card\d+ +fb\d",
                     guest.run("oledctl list"))

    assert ", ".join(listed) in failure(guest, "oledctl clear")
    guest.run(f"oledctl clear --invert --panel {names[1]}")
    second.expect(pictures.blank(lit=True))
    first.expect(pictures.blank())


def test_get_and_set(board, guest):
    panel = board.add()
    panel.fb.write(pictures.pattern())
    guest.run("oledctl set invert on brightness=200 scroll-pages 1 3 "
              "heal_ms 60000")
    panel.expect(pictures.inverted(pictures.pattern()))
    assert guest.run("oledctl get brightness scroll_pages heal_ms") == (
        "200\n1 3\n60000\n")
    values = dict(line.split(None, 1)
                  for line in guest.run("oledctl get").splitlines())
    for name in set(guest.listdir(f"{panel.device}/oled")) - {"repair"}:
        assert values[name] == panel.get(name)
    assert "'7': it takes one of " + panel.get("scroll_intervals") in failure(
        guest, "oledctl set scroll_interval 7")


def test_what_the_panel_lacks_is_named(board, guest):
    board.load_driver(fbdev_bpp=0)
    board.add("sh1106")
    assert "has no scroll" in failure(guest, "oledctl set scroll left")
    assert "fbdev_bpp=0" in failure(guest, "oledctl clear")


def test_doctor_without_a_node(board, guest):
    assert "no devicetree node" in failure(guest, "oledctl doctor")
    assert json.loads(guest.run("oledctl list --json")) == []
    assert "oledctl doctor" in failure(guest, "oledctl text hello")


def test_doctor_without_the_module(board, guest):
    board.add(driver=None)
    diagnosis = failure(guest, "oledctl doctor")
    assert "has no module ssd1306_bus_i2c" in diagnosis
    assert "/bind" not in diagnosis

    index = "/lib/modules/$(uname -r)/modules.dep"
    guest.run(f"mkdir -p $(dirname {index}); "
              f"echo updates/ssd1306_bus_i2c.ko: >{index}")
    diagnosis = failure(guest, f"oledctl doctor; s=$?; rm {index}; exit $s")
    assert "cure: sudo modprobe ssd1306_bus_i2c" in diagnosis


def test_doctor_with_an_unbound_device(board, guest):
    board.add().unbind()
    follow_cures(guest, failure(guest, "oledctl doctor"))


def test_doctor_with_another_driver(board, guest):
    board.need_devicetree()
    panel = board.add(driver="ssd1307fb", props={
        "compatible": "solomon,ssd1306fb-i2c", "solomon,page-offset": 0})
    panel.allow_complaints()
    guest.load("ssd1306_bus_i2c")
    diagnosis = failure(guest, "oledctl doctor")
    assert "another driver, ssd1307fb" in diagnosis
    follow_cures(guest, diagnosis)


@pytest.mark.parametrize("address, message", [
    (0x3d, "nothing answers at address 0x3d"), (0x78, "write 0x3c for it")])
def test_doctor_with_a_wrong_address(board, guest, address, message):
    panel = board.plug()
    guest.write(f"/sys/bus/i2c/devices/{panel.bus.device}/new_device",
                f"ssd1306 {address:#x}")
    host.wait_for(lambda: message in guest.execute("oledctl doctor").stdout)
    assert not panel.traffic()


def test_doctor_with_a_slow_bus(board, guest):
    board.need_devicetree()
    panel = board.plug()
    board.overlay(run("overlay", "ssd1306", "--speed", 100000).stdout.decode())
    board.wait_bound(panel)
    assert "runs at 100 kHz" in guest.run("oledctl doctor")


@pytest.mark.parametrize("cause", ["brightness", "blank"])
def test_doctor_with_a_blanked_panel(board, guest, cause):
    panel = board.add()
    panel.fb.write(pictures.pattern())
    if cause == "blank":
        panel.fb.blank()
    else:
        panel.brightness = 0
    diagnosis = failure(guest, "oledctl doctor")
    assert "is blanked" in diagnosis and panel.get("state") == "blanked"
    follow_cures(guest, diagnosis)
    panel.expect(pictures.pattern())


def test_the_program_that_holds_the_panel_is_named(board, guest):
    panel = board.add()
    panel.card.show(pictures.pattern())
    for command in "doctor", "text hello":
        done = guest.execute(f"oledctl {command}")
        told = done.stdout + done.stderr
        assert re.search(rf"guestd \(pid \d+\) holds {panel.card_path}", told)
        assert "sudo oledctl desktop off" in told


def test_a_program_on_the_real_bus_is_named(board, guest):
    panel, other = board.add(), board.plug()
    guest.load("i2c-dev")
    bus = f"/dev/{panel.bus.device}"
    assert other.bus.device != panel.bus.device
    with guest.open(f"/dev/{other.bus.device}"):
        assert "oledctl run" not in guest.run("oledctl doctor")
    with guest.open(bus):
        told = guest.run("oledctl doctor")
    assert re.search(rf"guestd \(pid \d+\) has {bus} open", told)
    assert "sudo oledctl run -- " in told

    # Neither the server nor the program that has its stand-in is a culprit.
    guest.load("cuse")
    with guest.spawn(f"exec oledctl run -- sh -c 'exec 3<>{bus}; echo open; "
                     "exec sleep 1000'") as process:
        process.wait_for_output("open")
        assert "oledctl run" not in guest.run("oledctl doctor")
        process.kill()
        process.wait()


@pytest.mark.slow
def test_a_console_that_came_to_the_panel_before_the_monitor(board, guest):
    """Another driver's card stands in for the monitor."""
    board.need_devicetree()
    board.fbcon = guest.spoilt = True  # fbcon remembers each move
    panel, console = board.add(bus="spi"), Console(guest)
    guest.run("oledctl console auto")
    assert guest.run("oledctl console") == "on\n"
    assert "console" not in guest.run("oledctl doctor")

    guest.unload("ssd1306_bus_i2c")
    monitor = board.add(driver="ssd130x-i2c",
                        props=upright("ssd1306", "128x64"))
    monitor.allow_complaints()
    assert "although a monitor is connected" in guest.execute(
        "oledctl doctor").stdout

    def expect_the_console_on_the_monitor(text):
        console.clear()
        console.write(text)
        monitor.expect(console.picture(text))
        panel.expect(pictures.blank())

    guest.run("oledctl console auto")
    expect_the_console_on_the_monitor("moved")
    console.unbind()  # as drawing does while there is no monitor
    guest.run("oledctl console auto")
    expect_the_console_on_the_monitor("restarted")

    guest.run("oledctl console on --save --size 6; oledctl console off; "
              "oledctl restore; oledctl console auto")
    assert console.size() == (32, 10)
    assert guest.run("oledctl console") == "on\n"


def test_a_value_that_the_driver_refuses_is_not_saved(board, guest):
    panel = board.add()
    assert "nothing was saved" in failure(
        guest, "oledctl set --save invert 1 idle_ms 5")
    assert not guest.exists("/etc/oledctl.conf")

    guest.write("/etc/oledctl.conf", "idle_ms = 5\nbrightness = 20\n")
    assert "line 1: idle_ms cannot be '5'" in failure(
        guest, "oledctl restore; s=$?; rm /etc/oledctl.conf; exit $s")
    assert panel.brightness == 20


def test_without_permission(board, guest):
    panel = board.add()
    guest.run(f"chgrp video {panel.fb_path} && chmod 660 {panel.fb_path}")
    assert "usermod -aG video" in failure(
        guest, "su outsider -c 'oledctl doctor'")
    assert "try sudo" in failure(guest, "su member -c 'oledctl set invert 1'")
    guest.run("su member -c 'oledctl clear --invert'")
    panel.expect(pictures.blank(lit=True))
