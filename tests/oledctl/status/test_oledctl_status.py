# SPDX-License-Identifier: GPL-2.0-only
"""oledctl status, on a made-up machine, judged by what -o writes."""
import math
import shutil
import subprocess
from pathlib import Path

import pytest
from PIL import Image

from harness import host
from harness.pictures import assert_same, same
from harness.oledctl import machine, on_host
from harness.oledctl.on_host import from_pngs, refusal, run
from harness.oledctl.status import (STILL, needs_namespaces, running, shows,
                                    status)

pytestmark = pytest.mark.host


@pytest.fixture
def pi(tmp_path):
    return machine.Machine(tmp_path)


@needs_namespaces
@pytest.mark.parametrize("canvas, screens, words", [
    ("128x64", 1, ["CPU", "23%", "41%"]),
    ("128x128", 1, ["CPU", "23%", "41%"]),
    ("128x32", 1, ["raspberrypi", "12:00", "23%", "41%"]),
    ("96x16", 3, ["raspberrypi", "12:00", "23%", "41%"]),
    ("80x128", 1, ["raspberrypi", "23%", "41%"]),
])
def test_each_size_shows_everything(pi, canvas, screens, words):
    seen = [status(pi, "", "--canvas", canvas, "--screen", number + 1,
                   after="card eth0 192.168.100.142")
            for number in range(screens)]
    for word in "192.168.100.142", "48°C", "0 B/s", *words:
        assert any(shows(screen, word) for screen in seen), word


@pytest.mark.parametrize("canvas", ["1x1", "3x200", "32x128", "200x7"])
def test_no_size_is_too_odd(pi, canvas):
    seen = status(pi, "page size=24: host time clock cpu graph address",
                  "--canvas", canvas)
    assert "{}x{}".format(*seen.size) == canvas


def test_the_other_fields(pi):
    used, free = (int(word) for word in host.run(
        "df", "--output=used,avail", pi.root).split()[2:])
    seen = status(pi, "time: %I.%M %p\npage: load uptime time disk",
                  at=(15, 7))
    assert all(shows(seen, word) for word in ("0.42", "3d 5h", "03.07 PM"))
    percent = math.ceil(100 * used / (used + free))
    assert any(shows(seen, f"{percent + off}%") for off in (0, 1, -1))


def test_the_cpu_s_sensor_is_preferred_and_a_missing_one_left_out(pi):
    page = STILL + "page: temperature load"
    pi.write("sys/class/thermal/thermal_zone0/type", "acpitz\n")
    pi.write("sys/class/hwmon/hwmon3/name", "k10temp\n")
    pi.write("sys/class/hwmon/hwmon3/temp1_input", "61000\n")
    assert shows(status(pi, page), "61°C")
    shutil.rmtree(pi.root / "sys")
    assert_same(status(pi, page), status(pi, STILL + "page: load"))
    shutil.rmtree(pi.root / "proc")
    assert not status(pi, "page: host cpu memory load uptime graph").getbbox()


def test_the_load_is_that_of_the_latest_interval(pi):
    with running(pi, "page: cpu") as it:
        it.awaits("23%")
        pi.work(91)
        it.awaits("91%")


def test_the_network_rate(pi):
    quiet = status(pi, STILL + "interface: lo\npage: network")
    with running(pi, STILL + "interface: lo\npage: network") as it:
        it.awaits("0 B/s")

        def receives():
            pi.work(1, received=10**9)
            seen = it.screen()
            return seen if not same(seen, quiet) else None

        seen = host.wait_for(receives, "a rate")
    assert shows(seen, "GB/s") or shows(seen, "MB/s")
    assert_same(seen.crop((64, 0, 128, 64)), quiet.crop((64, 0, 128, 64)))


def test_the_picture_wanders_against_burn_in(pi):
    page = "page: host cpu memory"
    seen = [status(pi, page, at=(12, minute)) for minute in range(6)]
    assert len({picture.getbbox() for picture in seen}) == 6
    assert len({one.crop(one.getbbox()).tobytes() for one in seen}) == 1
    assert_same(status(pi, STILL + page, at=(12, 3)), status(pi, STILL + page))


@pytest.mark.parametrize("hours, at, dark", [
    ("23:00-07:00", (23, 0), True), ("23 - 7", (6, 58), True),
    ("23:00-07:00", (7, 0), False), ("1:30–5:00", (0, 0), False)])
def test_night_hours(pi, hours, at, dark):
    assert dark != bool(status(pi, f"night: {hours}", "-i", at=at).getbbox())


def test_a_night_page(pi):
    settings = "night: 22-6\npage night: load"
    assert shows(status(pi, settings, at=(3, 0)), "0.42")
    assert not shows(status(pi, settings), "0.42")


def test_pages_take_turns(pi):
    settings = "page seconds=1: load\npage seconds=1: uptime\n"
    with running(pi, settings) as it:
        for words in "0.42", "3d 5h", "0.42":
            it.awaits(words)


def test_m_and_w_have_a_middle_stroke_that_h_lacks(pi):
    def strokes(letter):
        seen = status(pi, STILL + f"page: a\ncommand a: echo {letter}")
        seen = seen.crop(seen.getbbox()).convert("L")
        return max(bytes(seen.crop((0, y, seen.width, y + 1)).getdata())
                   .count(b"\xff\0") + bool(seen.getpixel((seen.width - 1, y)))
                   for y in range(seen.height))

    assert [strokes(letter) for letter in "HMWmw"] == [2, 3, 3, 3, 3]


@pytest.mark.parametrize("words", ["温度正常", "온도", "おんど"])
def test_dense_scripts_get_twelve_pixels(pi, words):
    seen = status(pi, f"page: load a memory\ncommand a: echo {words}",
                  "--canvas", "128x32")
    assert shows(seen, words, 12) and shows(seen, "0.42")
    assert shows(seen, "41%")


@pytest.mark.parametrize("canvas, size", [
    ("128x64", 12), ("128x32", 12), ("128x32", 8), ("96x16", 8), ("64x48", 8),
    ("128x64", 16)])
def test_each_bar_has_its_number(pi, canvas, size):
    pi.write("conf", f"""page size={size}: temperature cpu memory a
        command a bar icon=fan: echo 100""")
    tour = pi.root / "tour.gif"
    run("status", "-c", pi.root / "conf", "--canvas", canvas, "-o", tour,
        OLEDCTL_ROOT=str(pi.root))
    with Image.open(tour) as gif:
        seen = [gif.seek(n) or gif.convert("1") for n in range(gif.n_frames)]
    for number in "23%", "41%", "100%":
        assert any(shows(screen, number, size) for screen in seen), number


@pytest.mark.parametrize("canvas, name, rows", [
    ("128x64", "raspberrypi-node-01", None),
    ("128x32", "raspberrypi-node-02", None),
    ("96x16", "raspberrypi-node-01", ["raspberrypi-", "node-01"]),
    ("128x64", "raspberrypi-cluster-in-the-cellar-07",
     ["raspberrypi-cluster-in-", "the-cellar-07"])])
def test_all_of_a_long_host_name(pi, canvas, name, rows):
    pi.write("proc/sys/kernel/hostname", name + "\n")
    seen = status(pi, "page: host time memory", "--canvas", canvas)
    assert all(shows(seen, row) for row in rows or [name, "12:00", "41%"])


def test_all_of_a_long_title_and_a_long_label(pi):
    seen = status(pi, """page: song a
        command song icon=play: echo Beethoven - Sonata No. 14 in C sharp
        command a bar label="The battery in the garden shed": echo 66""")
    for words in ("Beethoven - Sonata No.", "14 in C sharp", "66%",
                  "The battery in the garden", "shed"):
        assert shows(seen, words), words


def test_zfs_s_cache_is_not_memory_in_use(pi):
    pi.write("proc/meminfo", "MemTotal: 8000000 kB\nMemAvailable: 1600000 kB")
    pi.write("proc/spl/kstat/zfs/arcstats", "name type data\n"
             "c_min  4  409600000\nhdr_size  4  9\nsize  4  4505600000\n")
    assert shows(status(pi, "page: memory"), "30%")


def test_the_fields_of_a_nas(pi):
    page = "page: raid drives fan swap"
    assert not status(pi, page).getbbox()
    machine.make_nas(pi)
    seen = status(pi, page, "--screen=1")
    for words in ("md0 raid1 ok", "md1 raid5 degraded,", "rebuild 12%",
                  "sda 38°C", "sdb 41°C", "nvme0 45°C", "1840 rpm", "25%"):
        assert shows(seen, words), words
    assert not shows(seen, "48°C")


def test_a_command_keeps_a_name_that_a_field_now_has(pi):
    machine.make_nas(pi)
    seen = status(pi, "command raid: echo fine\ncommand fan: echo loud",
                  "--screen=1", "--canvas=128x100")
    assert shows(seen, "fine") and shows(seen, "loud")
    assert not shows(seen, "md0") and not shows(seen, "1840")


def test_fahrenheit(pi):
    assert shows(status(pi, "temperature: Fahrenheit"), "118°F")


def test_it_stays_small_and_starts_nothing():
    """On this machine's own readings, and with a text that always changes."""
    def resident_after(updates):
        seen = 0
        while seen < updates:
            chunk = process.stdout.read1()
            assert chunk
            seen += chunk.count(b"IEND")
        lines = (folder / "status").read_text()
        return int(lines.split("VmRSS:")[1].split()[0])

    with subprocess.Popen(
            [on_host.program(sanitized=False), "status", "-o-", "-n0", "-c-",
             "--interval=0"], stdin=subprocess.PIPE,
            stdout=subprocess.PIPE) as process:
        folder = Path(f"/proc/{process.pid}")
        process.stdin.write(b"time: %s\nwarn: off")
        process.stdin.close()
        try:
            early, late = resident_after(1000), resident_after(10000)
            faults_of_children = (folder / "stat").read_text().split()[10]
        finally:
            process.kill()
    assert late < 12e6 / 1024 and late - early < 200
    assert faults_of_children == "0"


def test_a_screen_that_is_not_there():
    assert "there are 1" in refusal("status", "-o-", "--screen", 2)


def test_a_count_of_updates():
    done = run("status", "-o-", "-n3", "--interval=0")
    assert len(from_pngs(done.stdout)) == 3
