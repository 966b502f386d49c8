# SPDX-License-Identifier: GPL-2.0-only
"""The harness itself: what other tests take on trust."""
import errno
import os
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from harness import host, pictures
from harness.guest import KernelReport
from harness.link import GuestDied


def test_commands_give_output_and_status(guest):
    assert guest.run("tr a-z A-Z", stdin=b"oled") == "OLED"
    with pytest.raises(host.CommandError, match="status 3\noh"):
        guest.run("echo oh >&2; exit 3")


def test_files_give_the_guests_errno(guest):
    data = os.urandom(100000)
    guest.write("/tmp/data", data)
    assert guest.read("/tmp/data") == data
    guest.run("mv /tmp/data /share")
    assert (guest.share / "data").read_bytes() == data
    with pytest.raises(OSError) as refusal:
        guest.write("/proc/sys/kernel/panic", "soon")
    assert refusal.value.errno == errno.EINVAL


def test_a_blocked_call_holds_up_no_other(guest):
    source, sink = guest.pipe()
    with ThreadPoolExecutor() as pool:
        reading = pool.submit(source.read, 9)
        guest.run("true")
        sink.write("late")
        assert reading.result() == b"late"


def test_a_dead_mapping_gives_an_error(guest):
    with pytest.raises(OSError) as refusal:
        guest.memfd().mmap(4096).read()
    assert refusal.value.errno == errno.EFAULT


def test_power_off_ends_the_guest(boot):
    assert "reboot: Power down" in boot().power_off()


@pytest.mark.host
def test_pictures_survive_pbm_and_differences_are_seen():
    frames = [pictures.pattern((72, 40)), pictures.noise((13, 7), seed=1)]
    assert pictures.from_pbm(pictures.to_pbm(*frames)) == frames
    assert pictures.from_pbm(b"P4 2 1\n\x40")[0].getpixel((0, 0))
    with pytest.raises(AssertionError, match="pixels differ"):
        pictures.assert_same(frames[0].rotate(180), frames[0])


@pytest.mark.host
@pytest.mark.parametrize("fault, report", [
    ("lockdep", "circular locking"),
    ("kasan", "KASAN: slab-out-of-bounds"),
    ("ubsan", "UBSAN: shift-out-of-bounds"),
    ("atomic", "sleeping function called"),
    ("hang", "blocked for more than"),
])
def test_kernel_reports_are_noticed(guest, fault, report):
    if fault == "hang":
        guest.write("/proc/sys/kernel/hung_task_timeout_secs", 1)
    guest.load("misbehave", fault=fault)
    with pytest.raises(KernelReport, match=report):
        guest.check()


@pytest.mark.host
def test_an_oops_is_noticed(guest):
    with pytest.raises(GuestDied):
        guest.load("misbehave", fault="oops")
    with pytest.raises(KernelReport, match="Oops"):
        guest.check()


@pytest.mark.host
def test_a_warning_fails_its_test_and_no_other(tmp_path):
    (tmp_path / "test_two.py").write_text(
        "def test_warns(guest): guest.load('misbehave', fault='warning')\n"
        "def test_next(guest): assert 'misbehave' not in guest.loaded()\n")
    with pytest.raises(host.CommandError, match="WARNING: ") as failure:
        host.run(sys.executable, "-m", "pytest", "-p", "harness.fixtures",
                 "-p", "harness.summary", tmp_path, cwd=host.TOP)
    assert failure.value.output.endswith("\n1 passed, 1 failed\n")


def test_a_restored_guest_has_nothing_of_the_last_one(boot):
    first = boot()
    first.run("touch /tmp/left /share/left")
    second = boot()
    assert not second.exists("/tmp/left") and not second.exists("/share/left")
    assert "Linux version" in second.log()
