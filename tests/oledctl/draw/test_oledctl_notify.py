# SPDX-License-Identifier: GPL-2.0-only
"""Messages over other programs, and programs in each other's way."""
import contextlib
import signal

import pytest
from PIL import Image, ImageSequence

from harness import host, pictures
from harness.oledctl import in_guest
from harness.oledctl.on_host import from_pngs, refusal, render, run
from harness.pictures import assert_same

CARD, NOISE = pictures.pattern(), pictures.noise()
DARK = pictures.blank()
LONG = "exec oledctl notify --seconds 600"


@pytest.fixture
def panel(board, guest):
    in_guest.install(guest)
    return board.add()


@pytest.fixture
def users(panel, guest):
    """The devices as udev leaves them; only "member" is in their group."""
    guest.run(f"chgrp video {panel.fb_path} {panel.card_path};"
              f"chmod 660 {panel.fb_path} {panel.card_path}; chmod 755 /")


def wait_until_gone(guest):
    host.wait_for(lambda: guest.execute(
        "grep -q oled-message /proc/[0-9]*/comm").returncode, "the keeper")


def test_the_newest_picture_returns_without_a_blink(panel, guest):
    panel.fb.write(CARD)
    panel.expect(CARD)
    blackouts = panel.state().blackouts
    with guest.spawn(f"{LONG} --icon check Backup done") as process:
        message = render("notify", "--icon", "check", "Backup done")
        panel.expect(message)
        panel.fb.draw(NOISE)
        assert not guest.execute("oledctl clear --region 0,0,9,9").stderr
        panel.fb.wait_for_vsync()  # or the driver holds that part for 10 ms
        assert_same(panel.glass(), message)
        process.kill()
        assert process.wait() == -signal.SIGTERM and not process.stderr
    newest = NOISE.copy()
    newest.paste(0, (0, 0, 9, 9))
    assert_same(panel.glass(), newest)
    assert panel.state().blackouts == blackouts


def test_over_the_console_for_five_seconds(panel, board, guest):
    console = board.console()
    console.clear()
    start = guest.clock()
    with guest.spawn("oledctl notify Hello") as process:
        panel.expect(render("notify", "Hello"))
        console.write("meanwhile")
        assert process.wait() == 0 and guest.clock() - start >= 5
    assert console.bound()
    panel.expect(console.picture("meanwhile"))


def test_over_a_status_screen_that_starts_beneath_it(panel, guest):
    settings = b"page: a\nshift: off\nwarn: off\ncommand a: echo fine\n"
    guest.write("/tmp/conf", settings)
    with guest.spawn(f"{LONG} Hello") as process:
        panel.expect(render("notify", "Hello"))
        with guest.spawn("exec oledctl status -c /tmp/conf") as status:
            screen = render("status", "-c", "-", stdin=settings)
            host.wait_for(lambda: any(guest.read(panel.fb_path)), "its page")
            assert_same(panel.glass(), render("notify", "Hello"))
            process.kill()
            panel.expect(screen)
            assert status.poll() is None and not status.stderr


def test_messages_take_turns_and_a_waiting_one_may_leave(panel, guest):
    def waiting():
        return guest.read_text("/proc/locks").count("->")

    panel.fb.write(CARD)
    with guest.spawn(f"{LONG} one") as first:
        panel.expect(render("notify", "one"))
        with guest.spawn(f"{LONG} never") as second:
            host.wait_for(lambda: waiting() == 1)
            with guest.spawn(f"{LONG} two"):
                host.wait_for(lambda: waiting() == 2)
                second.kill()
                second.wait()
                assert_same(panel.glass(), render("notify", "one"))
                first.kill()
                panel.expect(render("notify", "two"))
    panel.expect(CARD)
    wait_until_gone(guest)


@pytest.mark.parametrize("ending", [
    pytest.param(signal.SIGTERM, marks=pytest.mark.slow), signal.SIGKILL],
    ids=["SIGTERM", "SIGKILL"])
def test_a_member_of_video_wakes_a_blanked_panel_for_as_long(
        panel, guest, users, ending):
    panel.fb.write(CARD)
    panel.fb.blank()
    with guest.spawn(f"exec su member -c '{LONG} Hello'") as process:
        panel.expect(render("notify", "Hello"))
        process.kill(ending)
        process.wait()
        wait_until_gone(guest)
        assert not process.stderr
    assert panel.get("state") == "blanked"
    panel.expect(DARK)
    panel.fb.unblank()
    panel.expect(CARD)


@pytest.mark.slow
@pytest.mark.parametrize("control, value", [
    ("bl_power", 4), ("brightness", 0)])
def test_root_also_wakes_a_backlight(panel, guest, control, value):
    panel.fb.write(CARD)
    guest.write(f"{panel.backlight}/{control}", value)
    with guest.spawn(f"{LONG} Hello"):
        panel.expect(render("notify", "Hello"))
    wait_until_gone(guest)
    assert guest.read_text(f"{panel.backlight}/{control}") == str(value)
    panel.expect(DARK)


@pytest.mark.slow_unless(then=["lets go"])
@pytest.mark.parametrize("then", ["lets go", "shows", "stays"])
def test_another_opens_the_card_during_a_message(panel, guest, then):
    """That makes it master. logind lets go, and keeps the card open."""
    def become_master():
        with contextlib.suppress(OSError):
            return panel.card.ioctl("SET_MASTER") or True

    panel.fb.write(CARD)
    with guest.spawn(f"{LONG} Hello") as process:
        panel.expect(render("notify", "Hello"))
        host.wait_for(become_master)
        if then == "lets go":
            panel.card.ioctl("DROP_MASTER")
        elif then == "shows":
            panel.card.show(NOISE)
        process.kill()
        process.wait()
        wait_until_gone(guest)
    panel.expect({"lets go": CARD, "shows": NOISE, "stays": DARK}[then])
    panel.card.close()
    panel.expect(CARD)


@pytest.mark.slow
def test_a_drm_master_keeps_the_panel_and_is_named(panel, guest):
    panel.card.show(CARD)
    done = guest.execute("oledctl notify Hello")
    assert done.returncode == 1 and "guestd (pid" in done.stderr
    assert_same(panel.glass(), CARD)


def test_a_volume_bar_comes_and_goes_over_a_live_picture(panel, guest):
    def with_bar(picture, value):
        picture = picture.copy()
        picture.paste(render("draw", "--canvas", "128x16", stdin=(
            f"bar 0,0,128,16: {value}".encode())), (0, 48))
        return picture

    panel.fb.write(CARD)
    with guest.spawn("oledctl draw --seconds 4 -r 0,48", stdin=None) as draw:
        draw.stdin.write("bar 0,0,128,16: 30\nshow\n")
        panel.expect(with_bar(CARD, 30))
        panel.expect(CARD)
        draw.stdin.write("bar 0,0,128,16: 40\nshow\n")
        panel.expect(with_bar(CARD, 40))
        draw.stdin.write("bar 0,0,128,16: 50\nshow\n")
        panel.fb.write(NOISE)
        draw.stdin.close()
        panel.expect(with_bar(NOISE, 50))
        assert draw.wait() == 0 and not draw.stderr
    assert_same(panel.glass(), NOISE)


@pytest.mark.slow
def test_an_animation_as_a_message(panel, guest):
    lit = pictures.blank(lit=True)
    panel.fb.write(CARD)
    guest.write("/tmp/1", pictures.to_pbm(NOISE))
    guest.write("/tmp/2", pictures.to_pbm(lit))
    with guest.spawn("oledctl image --seconds 600 -l 0 --delay 300 /tmp/[12]"):
        for picture in NOISE, lit, NOISE:
            panel.expect(picture)
    guest.run("oledctl image --seconds 0.3 -l 0 /tmp/[12]")
    assert_same(panel.glass(), CARD)


def test_each_line_of_a_pipe_shows_as_it_comes(panel, guest):
    panel.fb.write(CARD)
    with guest.spawn("oledctl notify -F --seconds 3", stdin=None) as notify:
        for line in "one", "two":
            notify.stdin.write(f"{line}\n")
            panel.expect(render("notify", line))
        panel.expect(CARD)
        notify.stdin.close()
        assert notify.wait() == 0 and not notify.stderr


@pytest.mark.host
def test_a_burst_of_lines_can_be_read(tmp_path):
    done = run("notify", "-F", "-o-", stdin=b"one\r\n \n-two\n\xff\nlast")
    assert "line 4: byte 0xff" in done.stderr
    for seen, line in zip(from_pngs(done.stdout),
                          ["one", "-two", "\ufffd", "last"], strict=True):
        assert_same(seen, render("notify", "--", line))

    done = run("notify", "-F", "-o", tmp_path / "out.gif",
               stdin=b"".join(b"%d\n" % number for number in range(99)))
    assert done.stderr.count("skipped") == 1
    frames = ImageSequence.Iterator(Image.open(tmp_path / "out.gif"))
    assert [frame.info["duration"] for frame in frames] == [1000] * 9 + [5000]


def test_programs_on_the_same_pixels_name_each_other(panel, guest):
    with guest.spawn("exec oledctl text -F -r 64,0,64,32", stdin=None) as text:
        text.stdin.write("one\n")
        host.wait_for(lambda: panel.glass().getbbox())
        for region in "0,0,64,64", "0,32":
            assert not guest.execute(f"oledctl clear -r {region}").stderr
        with guest.spawn("exec oledctl draw -r 0,31", stdin=None) as draw:
            draw.stdin.write("point 0,0\nshow\n")
            draw.wait_for_output(f"oledctl text (pid {text.pid}) also draws")
            host.wait_for(lambda: text.stdin.write("two\n") and
                          f"oledctl draw (pid {draw.pid})" in text.stderr)
            assert text.stderr.count("\n") == draw.stderr.count("\n") == 1


@pytest.mark.slow
def test_another_writer_of_the_framebuffer_is_named(panel, guest):
    for redirection, named in (">", True), ("<", False):
        with guest.spawn(f"exec 3{redirection}{panel.fb_path}; echo open;"
                         "exec sleep 600") as other:
            other.wait_for_output("open")
            done = guest.execute("oledctl clear")
            assert done.returncode == 0
            assert (f"(pid {other.pid}) also draws" in done.stderr) == named


def test_an_outsider_is_told_of_the_group(guest, users):
    done = guest.execute("su outsider -c 'oledctl notify hi'")
    assert done.returncode == 1 and "usermod -aG video" in done.stderr


@pytest.mark.host
@pytest.mark.parametrize("canvas", ["128x64", "128x32", "64x48", "96x16"])
def test_icon_and_text_are_whole_and_centred(canvas):
    def lit(*arguments):
        picture = render("notify", "--canvas", canvas, "-s", 8, *arguments)
        width, height = picture.size
        inside = picture.crop((2, 2, width - 2, height - 2)
                              if height >= 48 else None)
        left, top, right, bottom = inside.getbbox()
        assert abs(left + right - inside.width) <= 1
        assert abs(top + bottom - inside.height) <= 1
        return sum(map(bool, inside.getdata()))

    words = sum(map(bool, render("text", "-s", 8, "Disk full").getdata()))
    assert lit("Disk full") == words
    # The icon is a square of five pixels a side, enlarged.
    assert lit("--icon", "stop", "Disk full") - words in (25, 100, 225)


@pytest.mark.host
def test_what_cannot_be_shown_is_said():
    assert "too long" in run("notify", "-o-", "word " * 99).stderr
    assert "empty" in refusal("notify", "-o-", " ")
    assert "bell" in refusal("notify", "-o-", "--icon", "no", "hi", status=2)
    for seconds in "0", "-1", "soon", "", "86401":
        assert f"cannot be '{seconds}'" in refusal(
            "notify", "-o-", "--seconds", seconds, "hi", status=2)
