# SPDX-License-Identifier: GPL-2.0-only
"""oledctl's drawing commands and its console, judged on the emulated glass."""
import io

import pytest
from PIL import Image

from harness import host, pictures
from harness.fbdev import Console
from harness.pictures import assert_same
from harness.oledctl import in_guest
from harness.oledctl.on_host import from_png, render, run
from harness.oledctl.terminal import from_cells

CARD, NOISE = pictures.pattern(), pictures.noise()


@pytest.fixture(autouse=True)
def installed(guest):
    in_guest.install(guest)


def put(guest, picture, kind="PNG", **options):
    file = io.BytesIO()
    picture.save(file, kind, **options)
    guest.write("/tmp/picture", file.getvalue())


def frames(panel):
    panel.get("state")  # waits for the driver, which counts after it has sent
    return int(panel.guest.read_text(f"{panel.debugfs}/counters").split()[1])


@pytest.mark.slow_unless(bpp=[32, 1])
@pytest.mark.parametrize("bpp", [32, 16, 1])
def test_a_region_leaves_the_rest(board, guest, bpp):
    board.load_driver(fbdev_bpp=bpp)
    panel = board.add()
    panel.fb.write(NOISE)
    panel.expect(NOISE)
    before = frames(panel)
    guest.run("oledctl text --region 13,5,75,20 --invert '你好 ok'")
    expected = NOISE.copy()
    expected.paste(render("text", "--canvas", "75x20", "-i", "你好 ok"), (13, 5))
    panel.expect(expected)
    assert frames(panel) == before + 1

    # Without debugfs the screenshot comes from the framebuffer.
    guest.run("unshare -m sh -c 'umount /sys/kernel/debug && "
              "oledctl screenshot /tmp/shot.png'")
    assert_same(from_png(guest.read("/tmp/shot.png")), expected)


def test_image_and_clear(board, guest):
    panel = board.add(bus="spi")
    put(guest, CARD, "BMP")
    guest.run("oledctl image /tmp/picture")
    panel.expect(CARD)

    sticker = Image.new("RGBA", (128, 64))
    sticker.paste("white", (0, 0, 20, 64))
    sticker.paste("black", (20, 0, 40, 64))
    put(guest, sticker)
    guest.run("oledctl image --background keep /tmp/picture")
    expected = CARD.copy()
    expected.paste(255, (0, 0, 20, 64))
    expected.paste(0, (20, 0, 40, 64))
    panel.expect(expected)

    guest.run("oledctl clear --region 100,3")
    expected.paste(0, (100, 3, 128, 64))
    panel.expect(expected)


def test_an_animation_plays_and_its_last_frame_stays(board, guest):
    panel = board.add()
    put(guest, CARD.convert("L"), "GIF", save_all=True, loop=0, duration=300,
        append_images=[NOISE.convert("L")])
    with guest.spawn("oledctl image /tmp/picture"):
        for picture in CARD, NOISE, CARD:
            panel.expect(picture)
    guest.run("oledctl image --loops 1 /tmp/picture")
    panel.expect(NOISE)

    put(guest, NOISE.convert("L"), "GIF", save_all=True,
        append_images=[CARD.convert("L")])
    guest.run("oledctl image /tmp/picture")
    panel.expect(CARD)


@pytest.mark.slow
def test_several_files_play_and_pages_wait(board, guest):
    panel = board.add()
    guest.write("/tmp/1", pictures.to_pbm(CARD))
    guest.write("/tmp/2", pictures.to_pbm(NOISE))
    guest.run("oledctl image /tmp/1 /tmp/2")
    panel.expect(NOISE)
    with guest.spawn("oledctl draw", b"point 0,0\nwait 2\npoint 9,9\n"):
        for page in b"point 0,0", b"point 9,9":
            panel.expect(render("draw", stdin=page))


@pytest.mark.parametrize("debugfs", [
    pytest.param("true", marks=pytest.mark.slow), "umount /sys/kernel/debug"])
def test_a_screenshot_follows_the_panel(board, guest, debugfs):
    def mirrors(picture):
        panel.expect(picture)
        host.wait_for(lambda: (seen := from_cells(process.stdout.splitlines()))
                      and pictures.same(seen, picture), "the mirror")

    panel = board.add()
    with guest.spawn(f"unshare -m sh -c '{debugfs} && "
                     "oledctl screenshot --follow'") as process:
        for picture in CARD, NOISE:
            panel.fb.write(picture)
            mirrors(picture)
        panel.set("invert", 1)
        mirrors(pictures.inverted(NOISE))
        panel.fb.blank()
        mirrors(pictures.blank())
        process.wait_for_output("blanked")
        panel.unbind()
        assert process.wait() == 1


def test_following_a_pipe(board, guest):
    panel = board.add(glass="128x32")
    with guest.spawn("oledctl text --follow", stdin=None) as process:
        for sent, shown in (("1\n2\n3\n", "2\n3"), ("\fpage\n\f", "page")):
            process.stdin.write(sent)
            panel.expect(render("text", "--canvas", "128x32", shown))


@pytest.mark.parametrize("command, glass", [
    ("oled-status", "128x64"), ("oledctl status", "96x16")])
def test_the_status_screen(board, guest, command, glass):
    panel = board.add(glass=glass)
    guest.write("/tmp/conf", b"page: mine\nshift: off\nwarn: off\n"
                             b"command mine every=1: cat /tmp/said\n")
    with guest.spawn(f"echo $$ >/tmp/pid; exec {command} -c /tmp/conf"):
        for said in "one", "two":
            guest.write("/tmp/said", said.encode())
            panel.expect(render("status", "--canvas", glass, "-c", "-", stdin=(
                "page: a\nshift: off\nwarn: off\n"
                f"command a: echo {said}".encode())))
        guest.run("kill $(cat /tmp/pid)")
        panel.expect(pictures.blank(panel.size))


def test_draw_shows_whole_pages_and_runs_a_marquee(board, guest):
    panel = board.add()
    page = "box 0,0,128,64\nicon 4,4: wifi\nbar 4,20,90,8: 40\nshow\n"
    with guest.spawn("oledctl draw", stdin=None) as process:
        before = frames(panel)
        process.stdin.write(page)
        panel.expect(render("draw", stdin=page.encode()))
        process.stdin.write("circle 9,9,9\nbar 1,2\nshow\n")
        host.wait_for(lambda: "line 6" in process.stderr, "the message")
        panel.expect(render("draw", stdin=page.encode()))
        assert frames(panel) <= before + 1

        process.stdin.write("text 0,0 width=40 marquee: far too long\nshow\n")
        seen = set()
        host.wait_for(lambda: seen.add(panel.glass().tobytes())
                      or len(seen) > 5, "the marquee")
        assert not panel.glass().crop((40, 0, 128, 64)).getbbox()


def test_bad_input_leaves_the_picture_and_the_console(board, guest):
    panel = board.add()
    console = board.console()
    console.clear()
    console.write("mine")
    guest.write("/tmp/picture", pictures.to_pbm(CARD)[:500])
    for command, message in (("image", "truncated"), ("text -f", "encoding")):
        done = guest.execute(f"oledctl {command} /tmp/picture")
        assert done.returncode == 1 and message in done.stderr
    assert console.bound()
    panel.expect(console.picture("mine"))


def test_a_drm_master_is_named_and_its_picture_can_be_saved(board, guest):
    panel = board.add()
    panel.card.show(CARD)
    done = guest.execute("oledctl clear")
    assert done.returncode == 1 and panel.card_path in done.stderr
    guest.run("oledctl screenshot /tmp/shot.png")
    assert_same(from_png(guest.read("/tmp/shot.png")), CARD)
    panel.expect(CARD)


def test_first_light_takes_the_console_and_its_cursor_away(
        board, guest, tmp_path):
    """The manual's commands; applying the overlay stands for the reboot."""
    board.need_devicetree()
    (tmp_path / "overlays").mkdir()
    (tmp_path / "config.txt").touch()
    run("overlay", "ssd1306", "--install", "--boot", tmp_path)
    board.fbcon = True
    panel = board.plug()
    board.overlay(tmp_path / "overlays/oled.dtbo")
    board.wait_bound(panel)
    console = board.console()
    console.write("\033[?25hlogin: ")
    guest.run("oledctl text hello")
    assert not console.bound()
    console.write("\033[2Jnoise")
    guest.run("oledctl set repair 1")
    panel.expect(render("text", "hello"))


@pytest.mark.slow_unless(bpp=[32])
@pytest.mark.parametrize("bpp, glass, size, cells", [
    (32, "128x64", 8, (25, 8)), (1, "64x48", 6, (16, 8))])
def test_console_on_and_off(board, guest, bpp, glass, size, cells):
    board.load_driver(fbdev_bpp=bpp)
    panel = board.add(glass=glass)
    console = Console(guest)
    console.graphics_mode(False)
    guest.run("oledctl console on")
    assert console.size() == cells
    console.clear()
    console.write("\033[31mred \033[34mblue\033[m\r\nplain")
    panel.expect(render("text", "--canvas", glass, "-s", size,
                        "red blue\nplain"))
    assert guest.run("oledctl console; oledctl console off; oledctl console"
                     ) == "on\noff\n"
    panel.expect(pictures.blank(panel.size))
    assert panel.get("threshold") == "128"


@pytest.mark.slow
def test_the_console_comes_from_a_monitor_and_goes_back(board, guest):
    """Another driver's fb0 stands in for the monitor."""
    board.need_devicetree()
    monitor = board.add(driver="ssd1307fb", props={
        "compatible": "solomon,ssd1306fb-i2c", "solomon,page-offset": 0,
        "solomon,width": 128, "solomon,height": 64,
        "solomon,com-invdir": True})
    monitor.allow_complaints()
    panel = board.add(bus="spi")
    console = board.console()
    guest.spoilt = True  # fbcon remembers the move
    guest.run(f"oledctl console on --panel {panel.fb_path}")
    console.clear()
    console.write("here")
    panel.expect(render("text", "-s", 8, "here"))

    guest.run("oledctl pattern")
    console.clear()
    console.write("there")
    monitor.expect(console.picture("there"))
    panel.expect(render("pattern"))


PARALLEL = "--data 8,9,10,11,12,13,14,15 --dc 1 --strobe 2 --read 3 --cs 4"


@pytest.mark.parametrize("module, options, wires", [
    *((name, "", {}) for name in (
        "ssd1306-128x64", "ssd1306-128x32", "ssd1306-96x16", "ssd1306-64x48",
        "ssd1306-64x32", "ssd1306b-128x64", "ssd1306b-72x40",
        "ssd1315-128x64", "ssd1315-72x40", "ssd1305-128x32")),
    ("ssd1309-128x64", "--address 0x3d --reset 4",
     {"address": 0x3d, "reset": 4}),
    ("sh1106-128x64", "--bus spi --dc 24 --reset 25 --cs 1",
     {"bus": "spi", "dc": 24, "reset": 25, "address": 1}),
    ("ssd1306-128x64", "--bus spi-3wire --rotation 90", {"bus": "spi-3wire"}),
    ("ssd1306-128x64", f"--bus 8080 {PARALLEL}",
     {"bus": "8080", "d0": 8, "dc": 1, "wr": 2, "rd": 3, "cs": 4}),
    ("ssd1306-128x64", f"--bus 6800 {PARALLEL}",
     {"bus": "6800", "d0": 8, "dc": 1, "rd": 2, "wr": 3, "cs": 4}),
], ids=lambda value: "" if isinstance(value, dict) else value[:24])
def test_an_overlay_shows_its_module_upright(board, module, options, wires):
    board.need_devicetree()
    panel = board.plug(*module.split("-"), **wires)
    panel.device = panel.device or "/sys/bus/platform/devices/oled"
    board.overlay(run("overlay", module, *options.split()).stdout.decode())
    board.wait_bound(panel)
    card = pictures.pattern(panel.fb.size)
    panel.fb.write(card)
    panel.expect(card.transpose(Image.Transpose.ROTATE_270)
                 if "rotation" in options else card)
