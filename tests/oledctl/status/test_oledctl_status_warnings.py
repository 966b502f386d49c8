# SPDX-License-Identifier: GPL-2.0-only
"""The warnings of oledctl status, and how they take turns with its pages."""
import pytest

from harness import host
from harness.oledctl import machine
from harness.oledctl.status import (is_mostly_lit, running, shouts, shows,
                                    status, warns)

pytestmark = pytest.mark.host


@pytest.fixture
def pi(tmp_path):
    return machine.Machine(tmp_path)


HEAT = "sys/class/thermal/thermal_zone0/temp"
HEALTHY = """md1 : active raid5 sdc2[2] sdb2[1] sda2[0]
      1953 blocks super 1.2 level 5, 512k chunk, algorithm 2 [3/3] [UUU]
      [==>..................]  check = 12.6% (37/292) finish=1.5min
      bitmap: 0/8 pages [0KB], 65536KB chunk

md127 : inactive sde[1](S) sdd[0](S)
      5288 blocks super external:imsm

"""


def mdstat(pi, arrays):
    pi.write("proc/mdstat", f"Personalities : [raid1]\n{HEALTHY}{arrays}\n"
                            "unused devices: <none>\n")


@pytest.mark.parametrize("canvas", ["128x64", "128x32"])
def test_a_hot_cpu_comes_first_with_no_settings(pi, canvas):
    pi.write(HEAT, "85200\n")
    assert warns(status(pi, "", "--canvas", canvas), "CPU hot", "85°C")


@pytest.mark.parametrize("settings, figure", [
    ("warn temperature: 45", "48°C"), ("warn temperature: 50", None),
    ("warn temperature: 110 F", "48°C"),
    ("warn temperature: 110\ntemperature: F", "118°F"),
    ("warn temperature: 50°C\ntemperature: F", None),
    ("warn temperature: 45\nwarn: off", None)])
def test_the_limit_of_the_temperature(pi, settings, figure):
    seen = status(pi, settings)
    assert warns(seen, figure) if figure else not is_mostly_lit(seen)


def test_a_sensor_that_is_named(pi):
    pi.write("degrees", "99000\n")
    assert warns(status(pi, "sensor: 'degrees' # mine"), "Too hot", "99°C")
    assert warns(status(pi, "sensor: degree"), "Cannot read", "sensor")


@pytest.mark.parametrize("array, lines", [
    ("", None),
    ("md0 : active raid1 sdb1[1] sda1[0](F)\n  976 blocks [2/1] [_U]\n",
     ["RAID degraded", "md0", "[_U]"]),
    ("md_home : active raid6 a[0] b[1] c[2]\n  9 blocks [4/3] [UUU_]\n"
     "  [=>...]  recovery = 5.0%\n", ["RAID degraded", "md_home"]),
    ("md0 : inactive sda1[0](S)\n  976 blocks super 1.2\n", ["RAID inactive"]),
], ids=["healthy", "failed", "recovering", "inactive"])
def test_an_array(pi, array, lines):
    mdstat(pi, array)
    seen = status(pi)
    assert warns(seen, *lines) if lines else not is_mostly_lit(seen)


def test_low_voltage_outlasts_the_pi_s_flag(pi):
    alarm = "sys/class/hwmon/hwmon1/in0_lcrit_alarm"
    pi.write("sys/class/hwmon/hwmon1/name", "rpi_volt\n")
    pi.write(alarm, "0\n")
    with running(pi, "page seconds=1: load") as it:
        it.awaits("0.42")
        pi.write(alarm, "1\n")
        it.awaits_warning("Low voltage")
        pi.write(alarm, "0\n")
        it.awaits("0.42")
        it.awaits_warning("Low voltage")


@pytest.mark.parametrize("line, lines", [
    (": exit 3", ["Failed", "job"]),
    (" label=Samba: echo inactive; false", ["Failed", "Samba", "inactive"]),
    (" timeout=1: sleep 99", ["No answer", "job"]),
    (" warn=50: echo sda1 51.5 C", ["Too high", "51.5"]),
    (" bar warn-below=20: echo 7", ["Too low", "7%"]),
    (" warn-below=-5: echo -6", ["Too low", "-6"]),
    (" warn=50: echo unknown", ["No number"]),
    (" warn=50 warn-below=50: echo 50", None), (" warn=off: false", None)])
def test_a_command(pi, line, lines):
    with running(pi, f"page: load job\ncommand job{line}") as it:
        if lines:
            it.awaits_warning(*lines)
        else:
            it.awaits("50" if "50" in line else "job: failed")


@pytest.mark.parametrize("rest", ["night: 22-6", "sleep: 1"])
def test_a_warning_breaks_through(pi, rest):
    def is_dark():
        return not it.screen().getbbox()

    with running(pi, rest, at=(3, 0)) as it:
        host.wait_for(is_dark)
        pi.write(HEAT, "90000\n")
        it.awaits_warning("CPU hot")
        # Just below the limit it stays, and so does not flicker.
        pi.write(HEAT, "79000\n")
        it.awaits_warning("79°C")
        if "night" in rest:
            host.wait_for(lambda: shouts(it.screen(), "CPU hot"), "its swap")
        pi.write(HEAT, "60000\n")
        host.wait_for(is_dark)


def test_warnings_and_pages_take_turns(pi):
    pi.write(HEAT, "90000\n")
    with running(pi, "page: load\ncommand a: false") as it:
        it.awaits_warning("Failed")
        it.awaits("0.42")
        it.awaits_warning("CPU hot")


def test_a_picture_of_one_screen_is_of_that_screen(pi):
    pi.write(HEAT, "90000\n")
    assert shows(status(pi, "", "--screen=1"), "90°C")
