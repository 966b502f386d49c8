# SPDX-License-Identifier: GPL-2.0-only
"""/dev/fbN and the console: what they cost, and that nothing is missed."""
import errno
import re

import pytest

from bench import scenes
from bench.player import Player, mean_clocks, mean_delay_ms
from harness import host, pictures, system
from harness.board import BUS_MODULES, OURS, Board

PICTURE, OTHER = pictures.pattern(), pictures.noise()
HZ = 400000


@pytest.mark.parametrize("tries", [
    2, pytest.param(34, marks=pytest.mark.slow)])
def test_removal_under_a_busy_console(boot, tries):
    """Six ways, so the slow run makes over 200 tries."""
    board = Board(boot(parallel=True))
    board.fbcon, guest = True, board.guest
    # With longer lines, a write holds the console's lock for fewer scrolls.
    writer = guest.spawn("yes the quick brown >/dev/tty1")
    for bus in "i2c", "spi":
        for way in ["unbind", "rmmod", "adapter"] * tries:
            panel = board.add(bus=bus, reset=False, rc_reset_ms=0)
            host.wait_for(lambda: panel.glass().getbbox(), "the console")
            if way == "unbind":
                panel.unbind()
            elif way == "rmmod":
                guest.unload(BUS_MODULES[bus])
            else:
                board.remove(panel.bus)
            guest.check()
            assert not guest.exists("/dev/fb0") and not panel.state().lit
            board.discard(panel)
    writer.close()
    board.close()


@pytest.fixture(scope="module")
def listing():
    return scenes.own()["credits"][:9]


def test_rows_and_mappings_cost_and_take_little(boot, listing):
    """By a clock that counts instructions, so the host's load has no part."""
    board = system.counting_board(boot)
    board.repair = False
    panel = board.add()
    whole = Player(panel, "write").settle(listing, HZ)
    assert mean_clocks(whole) < 1200

    for gap_us in 100, 1000, 3000:
        rows = Player(panel, "rows", gap_us).settle(listing, HZ)
        assert mean_clocks(rows) <= 1.25 * mean_clocks(whole), gap_us

    # Any wait for a pause in drawing would add at least 2 ms.
    synced = Player(panel, "fbdev").settle(listing, HZ)
    assert mean_delay_ms(synced) < mean_delay_ms(whole) + 1
    assert mean_delay_ms(rows) < mean_delay_ms(whole) + 1

    mapping = Player(panel, "mapping").settle(listing, HZ)
    assert mean_clocks(mapping) == mean_clocks(whole)
    board.close()


@pytest.mark.parametrize("way", ["write", "mapping"])
def test_a_writer_that_never_pauses_is_shown(board, way):
    panel = board.add()
    panel.fb.write(pictures.blank())
    panel.expect(pictures.blank())
    wanted = pictures.blank()
    wanted.paste(255, (0, 8, 128, 16))
    with board.guest.spawn(f"scribble {way} {panel.fb_path} 4096 4096"):
        panel.expect(wanted)


@pytest.mark.parametrize("way", ["write", "mapping"])
def test_fsync_ends_the_wait_for_a_pause(boot, way):
    """With fsync(), each of 20 pictures 5 ms apart is taken on its own."""
    board = system.counting_board(boot)
    panel = board.add(glass="96x16")
    panel.fb.write(pictures.blank(panel.size))
    panel.set("refresh_rate", 500)

    def frames():
        return int(board.guest.read_text(
            f"{panel.debugfs}/counters").split()[1])

    before = frames()
    board.guest.run(f"scribble {way} {panel.fb_path} 0 384 20")
    assert frames() - before >= 19
    board.close()


@pytest.mark.parametrize("bpp", [32, 16, 1])
@pytest.mark.parametrize("chip, glass", [
    ("ssd1305", "132x32"), ("ssd1306", "72x40"), ("sh1107", "80x128")])
def test_no_store_is_missed_whatever_the_pitch(board, chip, glass, bpp):
    board.load_driver(fbdev_bpp=bpp)
    panel = board.add(chip, glass, **(
        {"props": {"solomon,col-offset": 0}} if glass == "132x32" else {}))
    fb, (width, height) = panel.fb, panel.size
    picture = pictures.blank(panel.size)
    fb.write(picture)
    panel.expect(picture)

    for store in fb.mmap().write, fb.file.write:
        for dot in [(width - 1, height - 1), (0, height - 1), (width - 1, 0),
                    (width - 1, height // 2), (0, 0)]:
            picture.putpixel(dot, 255 - picture.getpixel(dot))
            at = dot[1] * fb.fix.line_length + dot[0] * bpp // 8
            store(fb.encode(picture)[at:at + max(bpp // 8, 1)], at)
            panel.expect(picture)


def test_probe_and_resume_do_not_wait_for_the_panel(boot):
    """It takes 0.3 s to light, by a clock that counts instructions."""
    board = system.counting_board(boot)
    board.fbcon, guest = True, board.guest
    panel = board.plug()

    def seconds(command):
        before, _, after, _ = guest.run(
            f"cat /proc/uptime; {command}; cat /proc/uptime").split()
        return float(after) - float(before)

    assert seconds("echo ssd1306 0x3c >/sys/bus/i2c/devices/"
                   f"{panel.bus.device}/new_device") < 0.15
    assert board.console().bound()
    panel.wait_until(lit=1)

    system.prepare_suspend(guest)
    guest.write("/sys/power/pm_print_times", 1)
    for client in lambda: None, lambda: panel.card.show(PICTURE):
        client()
        guest.write("/sys/power/state", "freeze")
        panel.wait_until(lit=1)
    resumes = re.findall(r"ssd1306_resume.* returned 0 after (\d+) usecs",
                         guest.log())
    assert len(resumes) == 2 and max(map(int, resumes)) < 100000
    pictures.assert_same(panel.glass(), PICTURE)


def test_a_write_beyond_the_end_shows_what_fits(board):
    """As "cat /dev/urandom >/dev/fb0" does."""
    panel = board.add()
    for picture, excess in (PICTURE, 1), (OTHER, 100000):
        data = panel.fb.encode(picture)
        assert panel.fb.file.write(data + bytes(excess), 0) == len(data)
        panel.expect(picture)


def test_a_write_from_a_bad_address_loses_nothing(board):
    panel = board.add()
    fb, unmapped = panel.fb, 4096
    fb.write(PICTURE)
    data = fb.encode(PICTURE)
    with pytest.raises(OSError) as refusal:
        board.guest.syscall("pwrite64", fb.file.fd, unmapped, len(data), 0)
    assert refusal.value.errno == errno.EFAULT
    assert fb.file.read(len(data), 0) == data
    panel.expect(PICTURE)


def test_fbdev_name(board):
    assert board.add().fb.fix.id == "ssd1306drmfb"
    board.guest.release()
    board.load_driver(fbdev_name="ssd130xdrmfb")
    panel = board.add()
    assert panel.fb.fix.id == "ssd130xdrmfb"
    assert "ssd130xdrmfb" in board.guest.read_text("/proc/fb")


def test_a_bad_fbdev_name_is_refused(board):
    board.unload_driver()
    with pytest.raises(OSError) as refusal:
        board.guest.load(OURS, fbdev_name="0123456789abcdef")
    assert refusal.value.errno == errno.EINVAL
    assert '"0123456789abcdef", but must be at most 15' in board.guest.log()


def test_without_fbdev_the_connector_is_connected(board):
    """Then nothing in the kernel probes it, and Plymouth does not either."""
    board.load_driver(fbdev_bpp=0)
    card = board.add().card_path.removeprefix("/dev/dri/")
    assert board.guest.run(
        f"cat /sys/class/drm/{card}-*/status").strip() == "connected"
