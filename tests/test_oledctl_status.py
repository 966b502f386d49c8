# SPDX-License-Identifier: GPL-2.0-only
"""oledctl status, on a made-up machine, judged by what -o writes."""
import contextlib
import functools
import math
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from harness import host
from harness.pictures import assert_same, same
from harness.oledctl import machine, on_host
from harness.oledctl.on_host import from_png, from_pngs, refusal, render, run

pytestmark = pytest.mark.host

STILL = "shift: off\n"
needs_namespaces = pytest.mark.skipif(not machine.has_namespaces(),
                                      reason=machine.NO_NAMESPACES)


@pytest.fixture
def pi(tmp_path):
    return machine.Machine(tmp_path)


def status(pi, settings="", *options, at=(12, 0), address=None):
    pi.write("etc/oledctl/status.conf", settings)
    done = subprocess.run(
        [*(machine.with_address(address) if address else []),
         on_host.program(), "status", "-o-", *map(str, options)],
        capture_output=True, env=on_host.ENVIRONMENT | {
            "OLEDCTL_ROOT": str(pi.root), "TZ": machine.zone_at(*at)})
    assert (done.returncode, done.stderr) == (0, b"")
    return from_png(done.stdout)


@functools.cache
def written(words):
    drawn = render("text", "-s", 8, words)
    return drawn.crop(drawn.getbbox())


def shows(screen, words):
    """Whether those words are anywhere on it."""
    def digits(picture):
        return bytes(48 + bool(pixel) for pixel in picture.getdata())

    drawn = written(words)
    rows = re.findall(b"." * drawn.width, digits(drawn))
    return bool(re.search((b".{%d}" % (screen.width - drawn.width)).join(rows),
                          digits(screen)))


@contextlib.contextmanager
def running(pi, settings):
    """Yields the process, and a function that awaits words on its screen."""
    def await_words(words):
        host.wait_for(lambda: output.exists() and shows(
            from_png(output.read_bytes()), words), words)

    output = pi.root / "out.png"
    pi.write("conf", settings)
    with subprocess.Popen(
            [on_host.program(), "status", "-n0", "--interval=100", "-cconf",
             "-o", output], cwd=pi.root,
            env=on_host.ENVIRONMENT | {"OLEDCTL_ROOT": str(pi.root)}) as it:
        try:
            yield it, await_words
        finally:
            it.terminate()
    assert it.returncode == 0


@needs_namespaces
@pytest.mark.parametrize("canvas, screens, words", [
    ("128x64", 1, ["CPU", "23%", "41%"]),
    ("128x128", 1, ["CPU", "23%", "41%"]),
    ("128x32", 1, ["raspberrypi", "12:00"]),
    ("96x16", 3, ["raspberrypi", "12:00"]),
    ("80x128", 1, ["raspberrypi", "23%", "41%"]),
])
def test_each_size_shows_everything(pi, canvas, screens, words):
    seen = [status(pi, "", "--canvas", canvas, "--screen", number + 1,
                   address="192.168.100.142") for number in range(screens)]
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
    with running(pi, "page: cpu") as (_, await_words):
        await_words("23%")
        pi.work(91)
        await_words("91%")


def test_the_network_rate(pi):
    quiet = status(pi, STILL + "interface: lo\npage: network")
    with running(pi, STILL + "interface: lo\npage: network") as (_, awaits):
        awaits("0 B/s")

        def receives():
            pi.work(1, received=10**9)
            seen = from_png((pi.root / "out.png").read_bytes())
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
    with running(pi, settings) as (_, await_words):
        for words in "0.42", "3d 5h", "0.42":
            await_words(words)


def test_the_output_of_commands(pi):
    seen = status(pi, r"""page: two fan bad
        command two icon=sun: printf '\033[1msize=9: a\nshow\n'
        command fan bar: echo 66
        command bad: exit 3""")
    for words in "size=9: a", "show", "66%", "bad: failed":
        assert shows(seen, words), words


def is_gone(pid):
    with contextlib.suppress(OSError):
        return Path(f"/proc/{pid}/stat").read_text().split()[2] == "Z"
    return True


def test_a_command_that_hangs_stops_nothing_and_is_ended(pi):
    settings = """page: cpu slow stuck flood
        command slow timeout=1 every=999: sleep 999 & echo $! >slow; wait
        command stuck timeout=999: sleep 999 & echo $! >stuck; wait
        command flood timeout=1 every=999: yes"""
    with running(pi, settings) as (_, await_words):
        await_words("23%")
        pi.work(77)
        for words in "77%", "slow: no answer", "flood: no answer":
            await_words(words)
        host.wait_for(lambda: is_gone(int((pi.root / "slow").read_text())))
    host.wait_for(lambda: is_gone(int((pi.root / "stuck").read_text())))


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
        process.stdin.write(b"time: %s")
        process.stdin.close()
        try:
            early, late = resident_after(1000), resident_after(10000)
            faults_of_children = (folder / "stat").read_text().split()[10]
        finally:
            process.kill()
    assert late < 12e6 / 1024 and late - early < 200
    assert faults_of_children == "0"


CLEAN = "# ö\nshift: off\npage: host load a\ncommand a: echo Größe\n"


@pytest.mark.parametrize("data", [
    CLEAN.encode("utf-8-sig"), CLEAN.replace("\n", "\r\n").encode("utf-16"),
    ("\n" + CLEAN.replace("\n", " \r\n\r\n\t\n")).encode(),
], ids=["mark", "utf-16", "blank lines"])
def test_settings_as_people_save_them(pi, data):
    (pi.root / "saved").write_bytes(data)
    assert_same(status(pi, "", "-c", pi.root / "saved"), status(pi, CLEAN))


@pytest.mark.parametrize("line, message", [
    ("pages: cpu", "'pages' is no setting"),
    ("page = cpu", 'the form is "page: VALUE"'),
    ("page: cpu ram", "no field 'ram'; there are host,"),
    ("page seconds=0: cpu", "seconds cannot be '0'"),
    ("page night: cpu", "needs a line like night"),
    ("night: 25:00-7", "night cannot be '25:00-7'"),
    ("shift: maybe", "'maybe'"),
    ("command: date", "command NAME"),
    ("command cpu: date", "'cpu' already"),
    ("command a icon=x: date", "no icon 'x'"),
])
def test_a_wrong_setting(line, message):
    said = refusal("status", "-o-", "-c-", stdin=f"\n{line}\n".encode())
    assert "line 2: " in said and message in said


def test_a_screen_that_is_not_there():
    assert "there are 1" in refusal("status", "-o-", "--screen", 2)


def test_a_count_of_updates():
    done = run("status", "-o-", "-n3", "--interval=0")
    assert len(from_pngs(done.stdout)) == 3


def test_oled_status_still_takes_the_options_of_text(tmp_path):
    output, name = tmp_path / "out.png", os.uname().nodename
    path = f"{on_host.program(sanitized=False).parent}:{os.environ['PATH']}"
    with subprocess.Popen(
            [host.TOP / "tools/oled-status", "--size", "8", "--canvas",
             "400x64", "-o", output], env={"PATH": path},
            start_new_session=True) as process:
        try:
            host.wait_for(output.exists)
        finally:
            os.killpg(process.pid, 15)
    assert_same(from_png(output.read_bytes()).crop((0, 0, 400, 8)),
                render("text", "-s", 8, "--canvas", "400x8", name))
