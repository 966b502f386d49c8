# SPDX-License-Identifier: GPL-2.0-only
"""The warnings of oledctl status, and how they take turns with its pages."""
import time

import pytest

from harness import host
from harness.oledctl import machine
from harness.oledctl.status import (has_header, is_marked, running, shows,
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
    assert warns(seen, figure) if figure else has_header(seen)


def test_a_sensor_that_is_named(pi):
    pi.write("degrees", "99000\n")
    assert warns(status(pi, "sensor: 'degrees' # mine"), "Too hot", "99°C")
    assert warns(status(pi, "sensor: degree"), "Cannot read", "sensor")


W1_SLAVE = """58 01 4b 46 7f ff 08 10 f9 : crc=f9 {}
58 01 4b 46 7f ff 08 10 f9 t={}
"""


@pytest.mark.parametrize("text, shown", [
    (W1_SLAVE.format("YES", 21500), "22°C"), (" -3200\r\n", "-3°C"),
    (W1_SLAVE.format("YES", -62), " 0°C")])
def test_the_forms_of_a_sensor_s_file(pi, text, shown):
    pi.write("degrees", text)
    seen = status(pi, "page: temperature\nsensor: degrees")
    assert shows(seen, shown.strip()) and not shows(seen, "-0°C")


@pytest.mark.parametrize("text, cause", [
    (W1_SLAVE.format("NO", 21500), "bad CRC"), ("21.5\n", "not in 1/1000°C"),
    ("48\n", "not in 1/1000°C"), ("temp=48.3'C\n", "not a number"),
    ("48 C\n", "not a number")])
def test_a_sensor_s_file_in_another_form(pi, text, cause):
    pi.write("degrees", text)
    with running(pi, "sensor: degrees") as it:
        it.awaits_warning("Cannot read", cause)
    assert it.said().count(cause) == 1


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
    assert warns(seen, *lines) if lines else has_header(seen)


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
    (" warn=55: printf 'Drive Heat\\nsda 41\\nsdb 58\\nsdc 56'",
     ["Too high", "sdb 58"]),
    (" warn-below=2: seq 30 -1 1", ["Too low", "1"]),
    (" warn=1.2: echo 1,75", ["Too high", "1.75"]),
    (" warn=0: echo load 0,520, 0,58", ["Too high", "0.52"]),
    (" warn=2000: echo 12,345 files", ["Too high", "12345"]),
    (" warn=2000: echo 12.345,6", ["Too high", "12345.6"]),
    (" warn=45: echo 50,55,60", ["Too high", "50"]),
    (" warn=50: echo unknown", ["No number"]),
    (" warn=50 warn-below=50: echo 50", None), (" warn=off: false", None)])
def test_a_command(pi, line, lines):
    with running(pi, f"page: load job\ncommand job{line}") as it:
        if lines:
            it.awaits_warning(*lines)
        else:
            it.awaits("50" if "50" in line else "job: failed")


@pytest.mark.parametrize("rest", ["night: 22-6", "sleep: 1"])
def test_a_new_warning_wakes_the_panel(pi, rest):
    def is_dark():
        return not it.screen().getbbox()

    with running(pi, rest, at=(3, 0)) as it:
        host.wait_for(is_dark)
        pi.write(HEAT, "90000\n")
        it.awaits_warning("CPU hot")
        # Just below the limit it stays, and so does not flicker.
        pi.write(HEAT, "79000\n")
        it.awaits_warning("79°C")
        pi.write(HEAT, "60000\n")
        host.wait_for(is_dark)


@pytest.mark.slow
@pytest.mark.parametrize("rest", [
    "night: 22-6", "sleep: 1", "night: 22-6\npage night: load"])
def test_after_a_minute_night_and_sleep_hold_again(pi, rest):
    def rests():
        seen = it.screen()
        return (shows(seen, "0.42") and is_marked(seen) if "page" in rest
                else not seen.getbbox())

    pi.write(HEAT, "90000\n")
    began = time.monotonic()
    with running(pi, rest, at=(3, 0)) as it:
        it.awaits_warning("CPU hot")
        host.wait_for(rests, "its rest", 120)
        assert time.monotonic() - began > 60
        for _ in range(24):
            time.sleep(0.5)
            assert rests()
        mdstat(pi, "md0 : inactive sda1[0](S)\n")
        it.awaits_warning("RAID inactive")


def test_a_warning_is_lit_on_dark_even_if_the_pages_are_not(pi):
    pi.write(HEAT, "90000\n")
    assert warns(status(pi, "", "--invert"), "CPU hot")


def test_all_of_a_long_subject(pi):
    label = "The photographs of the whole family"
    seen = status(pi, f"command a label='{label}': false")
    assert shows(seen, label[:22]) and shows(seen, label[23:])


def test_warnings_and_pages_take_turns(pi):
    pi.write(HEAT, "90000\n")
    with running(pi, "page: load\ncommand a: false") as it:
        it.awaits_warning("Failed")
        it.awaits("0.42")
        it.awaits_warning("CPU hot")


def test_a_picture_of_one_screen_is_of_that_screen(pi):
    pi.write(HEAT, "90000\n")
    assert shows(status(pi, "", "--screen=1"), "90°C")
