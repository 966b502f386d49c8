# SPDX-License-Identifier: GPL-2.0-only
"""GIFs and other endings of -o, several files in turn, and waits in draw."""
import contextlib
import io
import os
import random
import subprocess
import time

import pytest
from PIL import Image, ImageSequence

from harness import host, pictures
from harness.oledctl.on_host import (
    ENVIRONMENT, from_png, from_pngs, program, refusal, render, run)
from harness.pictures import assert_same

pytestmark = pytest.mark.host

CARD, NOISE = pictures.pattern(), pictures.noise()
LIT = pictures.blank(lit=True)
MARQUEE = b"text 0,0 width=40 marquee speed=50: far too long\n"


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    CARD.save(tmp_path / "card.png")
    NOISE.save(tmp_path / "noise.bmp")
    LIT.convert("L").save(tmp_path / "two.gif", save_all=True, loop=0,
                          duration=[70, 250],
                          append_images=[CARD.convert("L")])
    monkeypatch.chdir(tmp_path)


def frames(file="out.gif"):
    with Image.open(file, formats=["GIF"]) as gif:
        return [(frame.convert("L").convert("1"), frame.info["duration"])
                for frame in ImageSequence.Iterator(gif)]


def assert_frames(*expected, file="out.gif"):
    seen = frames(file)
    assert [ms for _, ms in seen] == [ms for _, ms in expected]
    for (one, _), (other, _) in zip(seen, expected):
        assert_same(one, other)


def page(text):
    return render("draw", stdin=text.encode())


def test_a_gif_keeps_an_animation_s_frames_and_times():
    run("image", "two.gif", "-o", "out.gif")
    assert_frames((LIT, 70), (CARD, 250))
    assert Image.open("out.gif").info["loop"] == 0
    run("image", "two.gif", "-o", "out.GIF", "--loops", 1)
    assert "loop" not in Image.open("out.GIF", formats=["GIF"]).info


def test_several_files_are_one_animation():
    run("image", "noise.bmp", "two.gif", "noise.bmp", "-o", "out.gif")
    assert_frames((NOISE, 100), (LIT, 70), (CARD, 250), (NOISE, 100))
    run("image", "--delay", 40, "card.png", "card.png", "noise.bmp",
        "-oout.gif")
    assert_frames((CARD, 80), (NOISE, 40))
    done = run("image", "card.png", "noise.bmp", "-o-")
    assert "only the first" in done.stderr
    assert_same(from_png(done.stdout), CARD)


def test_one_bad_file_among_several_changes_nothing(tmp_path):
    (tmp_path / "out.gif").write_text("mine")
    assert "absent" in refusal("image", "card.png", "absent", "-o", "out.gif")
    assert (tmp_path / "out.gif").read_text() == "mine"


@pytest.mark.parametrize("command", ["text hi", "pattern --canvas 37x5"])
def test_a_still_is_a_gif_too(command):
    run(*command.split(), "-o", "out.gif")
    assert_frames((render(*command.split()), 1000))


def test_a_gif_goes_into_a_named_pipe():
    os.mkfifo("out.gif")
    with subprocess.Popen(["cat", "out.gif"], stdout=subprocess.PIPE) as cat:
        run("image", "two.gif", "-o", "out.gif")
        assert_frames((LIT, 70), (CARD, 250),
                      file=io.BytesIO(cat.stdout.read()))


def test_a_recording_is_whole_however_it_ends():
    def count():
        with contextlib.suppress(OSError):
            return len(frames())

    with subprocess.Popen([program(), "text", "-F", "-o", "out.gif"],
                          stdin=subprocess.PIPE, env=ENVIRONMENT) as process:
        for number in 1, 2:
            os.write(process.stdin.fileno(), b"%d\n" % number)
            host.wait_for(lambda: count() == number)
        process.kill()
    assert_same(frames()[1][0], render("text", "1\n2"))


@pytest.fixture
def small_disk(tmp_path):
    """Runs a shell script on a disk of three pages, and copies it out."""
    def script(text):
        (tmp_path / "disk").mkdir()
        return subprocess.run(
            ["unshare", "-rm", "sh", "-c", "mount -t tmpfs -o size=12k no disk"
             f' && cd disk && ({text}); s=$?; cp -a . ../after; exit $s',
             program()], env=ENVIRONMENT, capture_output=True, text=True)

    if subprocess.run(["unshare", "-rm", "true"]).returncode:
        pytest.skip("needs a mount namespace")
    for number in range(20):
        Image.frombytes("1", (1024, 128), random.Random(number).randbytes(
            16384)).save(f"{number}.png")
    return script


PAGES = "for n in $(seq 0 19); do echo image 0,0,128,64 fit=none: ../$n.png"


@pytest.mark.parametrize("name, link, command", [
    ("a.gif", "", "image --fit none ../[0-9]*.png"),
    ("a.gif", "", "draw ../pages"),
    ("a.gif", "ln -s", "image --fit none ../[0-9]*.png"),
    ("a.png", "ln", "image --canvas 1024x128 ../0.png"),
    ("a.h", "ln -s", "export image --canvas 1024x128 ../0.png"),
    ("a.h", "", "export image --canvas 1024x128 ../0.png")])
def test_a_full_disk_leaves_the_old_file(name, link, command, small_disk,
                                         tmp_path):
    done = small_disk(f"{PAGES}; echo wait 1; done >../pages; echo mine >old; "
                      f'{link or "mv"} old {name}; "$0" {command} -o {name}')
    assert done.returncode == 1 and done.stderr.count("No space left") == 1
    assert (tmp_path / "after" / name).read_text() == "mine\n"
    assert len(os.listdir("after")) == 1 + bool(link)


def test_a_live_recording_that_fills_the_disk_keeps_its_frames(small_disk):
    done = small_disk(
        f"{PAGES}; echo show; until [ -e a.gif ]; do sleep 0.05; done; done | "
        '"$0" draw -o a.gif')
    assert done.returncode == 1 and "No space left" in done.stderr
    assert 0 < len(frames("after/a.gif")) < 20
    with open("after/a.gif", "rb") as file:
        assert file.read().endswith(b"\0;")


@pytest.mark.parametrize("name", ["a.jpg", "a.BMP", "a.webp", "keep.txt"])
def test_the_ending_of_another_format_is_refused(name, tmp_path):
    (tmp_path / name).write_text("mine")
    message = refusal("text", "hi", "-o", name, status=2)
    assert name in message and ".png or .gif" in message
    assert (tmp_path / name).read_text() == "mine"


@pytest.mark.parametrize("name, warns", [
    ("tmp.Xy12Zq", True), ("plain", False), (".hidden", False),
    ("a.PNG", False), ("./plain", False)])
def test_any_other_name_gets_a_png(name, warns, tmp_path):
    assert ("PNG" in run("image", "card.png", "-o", name).stderr) == warns
    assert_same(from_png((tmp_path / name).read_bytes()), CARD)


@pytest.mark.parametrize("line", [
    "wait 1.5", "show\nwait 1.5", "WAIT: 1,5\r", "\xa0wait\xa01.5 ",
    "wait 1\nwait 0.5", "\fwait 1.5"])
def test_a_wait_is_the_time_of_its_page(line):
    run("draw", "-o", "out.gif",
        stdin=f"text 0,0: a\n{line}\ntext 0,0: b\nwait 600\n".encode())
    assert_frames((page("text 0,0: a"), 1500), (page("text 0,0: b"), 600000))


def test_a_wait_takes_its_time_except_for_a_file():
    start = time.monotonic()
    run("draw", "--preview", stdin=b"point 0,0\nwait 1.5\npoint 1,1\n")
    assert time.monotonic() - start >= 1.5
    done = run("draw", "-o-", stdin=b"point 0,0\nwait 86400\npoint 1,1\n")
    assert len(from_pngs(done.stdout)) == 2


@pytest.mark.parametrize("value", ["", "-1", "soon", "1e3", "nan", "86401",
                                   "2 3", "500ms", "0x10"])
def test_a_wrong_wait_is_refused(value):
    assert f"line 2: wait cannot be '{value}'" in refusal(
        "draw", "-o-", stdin=f"point 0,0\nwait {value}\n".encode())


def test_a_marquee_runs_once_round_and_on_through_a_wait():
    run("draw", "-o", "out.gif", stdin=MARQUEE)
    whole = frames()
    assert len(whole) == 12 * 6 + 24
    assert_same(whole[11][0], render(
        "draw", "--after", sum(ms for _, ms in whole[:11]), stdin=MARQUEE))
    run("draw", "-o", "out.gif", stdin=MARQUEE + b"wait 1.6\npoint 0,0\n")
    assert_frames(*whole[:5], (page("point 0,0"), 1000))


def test_seconds_end_what_would_move_for_ever():
    run("image", "two.gif", "--seconds", 0.5, "-o", "out.gif")
    assert_frames((LIT, 70), (CARD, 250), (LIT, 70), (CARD, 110))
    run("draw", "--seconds", 2, "-o", "out.gif", stdin=MARQUEE)
    assert sum(ms for _, ms in frames()) in range(2000, 2021)
