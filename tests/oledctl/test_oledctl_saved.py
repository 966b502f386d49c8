# SPDX-License-Identifier: GPL-2.0-only
"""oledctl set --save and restore, and the file between them, on a mock."""
import re
from concurrent.futures import ThreadPoolExecutor

import pytest

from harness import host
from mock_system import raspberry_pi

pytestmark = pytest.mark.host

FILE = "etc/oledctl.conf"
PATH = "soc-i2c@7e804000-oled@3c"
PLAIN = f"""[{PATH}]
brightness = 20
scroll_pages = 1 3
[1-003d]
brightness = 99
"""


@pytest.fixture
def pi(tmp_path):
    system = raspberry_pi(tmp_path)
    system.add_panel(path=PATH)
    system.add_panel("1-003d", card=1)
    return system


def test_a_setting_follows_its_panel_to_another_bus_number(pi, tmp_path):
    assert "Saved in /etc/oledctl.conf" in pi.oledctl(
        "set -p 1-003c --save brightness 20 scroll-pages 1 3 repair 1")
    saved = pi.files()[FILE]
    assert saved.decode().endswith(
        f"\n[{PATH}]\nbrightness = 20\nscroll_pages = 1 3\n")

    rebooted = raspberry_pi(tmp_path / "rebooted")
    rebooted.add_panel("1-003c")
    rebooted.add_panel("7-003c", card=1, path=PATH)
    rebooted.write(FILE, saved)
    assert rebooted.oledctl("restore") == ""
    assert rebooted.control("brightness", "7-003c") == "20"
    assert rebooted.control("brightness", "1-003c") == "127"


@pytest.mark.parametrize("data", [
    PLAIN.encode("utf-8-sig"), PLAIN.encode("utf-16"),
    f"\ufeff{PLAIN}".encode("utf-16-be"),
    PLAIN.encode("utf-32"), PLAIN.replace("\n", "\r\n").encode(),
    PLAIN.replace("\n", "\r").encode(), PLAIN.strip().encode(),
    PLAIN.replace("\n", "\n \t\n\n  ").encode(),
    PLAIN.replace("\n", " # café\n").encode("latin-1"),
    PLAIN.replace(" = ", "\xa0＝　").encode(),
    PLAIN.replace(" = ", " ").replace("brightness", "Brightness").encode(),
    re.sub(" = (.*)", r': "\1"', PLAIN).encode(),
], ids=["bom", "utf-16", "utf-16-be", "utf-32", "crlf", "cr",
        "no last line end", "blank lines", "latin-1", "wide", "case",
        "quotes"])
def test_however_it_was_typed(pi, data):
    pi.write(FILE, data)
    assert pi.oledctl("restore") == ""
    assert [pi.control("brightness"), pi.control("scroll_pages"),
            pi.control("brightness", "1-003d")] == ["20", "1 3", "99"]
    pi.oledctl("set -p 1-003d --save invert on")
    pi.oledctl("set -p 1-003d invert 0 brightness 1")
    assert pi.oledctl("restore") == ""
    assert pi.oledctl("get -p 1-003d invert") == "1\n"
    assert pi.control("brightness", "1-003d") == "99"


@pytest.mark.parametrize("data, line", [
    (PLAIN.encode("utf-16-le"), 1), (PLAIN.encode() + bytes(100), 6)],
    ids=["unmarked utf-16", "after a power cut"])
def test_zero_bytes_are_named_and_never_written_over(pi, data, line):
    pi.write(FILE, data)
    for command in "restore", "set -p 1-003c --save invert 1":
        assert f"line {line}: it has zero bytes" in pi.refusal(command)


def test_a_bad_line_is_named_and_the_others_apply(pi):
    pi.write(FILE, "idle_ms = 5000\r\n[1-003c]\r\n\r\nbrigthness = 3\r\n"
             "size = 1x1\r\ninvert\r\nconsole = maybe\r\nzoom = 1\r\n"
             "brightness = 20\r\n[1-003d\r\nbrightness = 99\r\n[gone]\r\n")
    errors = dict(re.findall(r"/etc/oledctl.conf, line (\d+): (.*)",
                             pi.oledctl("restore", status=1)))
    assert sorted(errors, key=int) == ["4", "5", "6", "7", "8", "10"]
    assert "'brigthness'" in errors["4"] and "'maybe'" in errors["7"]
    for name, brightness in ("1-003c", "20"), ("1-003d", "99"):
        assert pi.control("brightness", name) == brightness
        assert pi.control("idle_ms", name) == "5000"
    diagnosis = pi.refusal("doctor")
    assert "line 4: there is no control" in diagnosis
    assert "line 12: no panel is called 'gone'" in diagnosis


def test_saving_leaves_the_owners_lines(pi):
    pi.write(FILE, b"brightness = 5\r\n[1-003c]\r\nbrightness=1\r\n"
             b"brightness=2 ; night\r\nwhat?\r\n\r\n# caf\xe9\r\n[1-003d]\r\n")
    pi.oledctl("set -p 1-003c --save brightness 20 invert 1")
    assert pi.files()[FILE] == (
        b"brightness = 5\r\n[1-003c]\r\nbrightness = 20 ; night\r\nwhat?\r\n"
        b"invert = 1\r\n\r\n# caf\xe9\r\n[1-003d]\r\n")


def test_programs_that_save_at_once_lose_nothing(pi):
    commands = [f"set -p {panel} --save {control} 1"
                for panel in ("1-003c", "1-003d")
                for control in ("brightness", "invert", "idle_ms")]
    pi.oledctl("list")
    with ThreadPoolExecutor(len(commands)) as pool:
        list(pool.map(pi.oledctl, commands))
    assert pi.files()[FILE].count(b" = 1\n") == len(commands)


def test_get_and_set_know_every_documented_control():
    abi = host.TOP / "Documentation/ABI/testing/sysfs-driver-ssd1306"
    names = re.findall(r"^What:.*/(\w+)$", abi.read_text(), re.M)
    table = host.TOP / "tools/lib/panel/controls.c"
    known = re.findall(r'^\t{ "(\w+)"', table.read_text(), re.M)
    assert sorted(known) == sorted([*names, "heal_ms"])
