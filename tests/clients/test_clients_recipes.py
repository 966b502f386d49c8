# SPDX-License-Identifier: GPL-2.0-only
"""sway, video players and Python libraries, with the manual's own lines."""
import json
import os
import re

import pytest
from PIL import Image, ImageDraw

from clients.machine import PATIENCE, Machine, add_oledctl, stop
from harness import devicetree as dt
from harness import host, pictures
from harness import kernel as kernels
from harness.guest import Guest
from harness.oledctl.on_host import render

pytestmark = [pytest.mark.slow, pytest.mark.host,
              pytest.mark.xdist_group("recipes")]

PACKAGES = ("ffmpeg", "gstreamer1.0-plugins-bad", "gstreamer1.0-plugins-base",
            "gstreamer1.0-tools", "mpv", "python3-luma.oled", "python3-pil",
            "python3-pygame", "seatd", "sway", "systemd", "udev")
# Like a board's HDMI, and unlike a VGA card, it is not marked as the main one.
MONITOR = ("-device", "bochs-display,romfile=,xres=640,yres=480")
PATTERN = pictures.pattern()
SECOND_CARD_FAILED = "Failed to create DRM backend"


def start(board_node):
    """udev lists cards by path, which the name of the panel's board leads."""
    overlay = dt.HEADER + dt.under("/", dt.node(
        board_node, {"compatible": "oled-emu,board"}))
    return Guest(kernels.get("6.12-arm64"), overlays=[overlay], memory=2048,
                 qemu_args=MONITOR)


def debian(guest):
    machine = Machine(guest, packages=PACKAGES)
    # Configuring the packages would have made these links.
    machine.run("cd /usr/lib/*-linux-gnu; ln -s blas/* lapack/* .")
    return machine


def recipe(machine, page, start):
    """The manual's block or line, for this machine's panel and clip."""
    text = (host.TOP / "Documentation" / page).read_text()
    found = (re.search(rf"^## {start}\n.*?^```\w+\n(.*?)^```", text,
                       re.M | re.S) or re.search(f"^({start} .*)", text, re.M))
    return (found[1].replace("1-003c", os.path.basename(machine.names))
            .replace("clip.mp4", "/tmp/clip.y4m").replace("sudo ", ""))


def write_clip(machine, picture):
    frame = (b"FRAME\n" + picture.convert("L").point([16] + [235] * 255)
             .tobytes() + b"\x80" * (128 * 64 // 2))
    machine.write("/tmp/clip.y4m", b"YUV4MPEG2 W128 H64 F5:1 Ip A1:1 C420jpeg"
                  b"\n" + frame * 10)


@pytest.fixture(scope="module")
def shared_machine():
    with start("oled-emu") as guest:
        yield debian(guest)


@pytest.fixture
def machine(shared_machine):
    shared_machine.panel.fb.write(pictures.blank())
    shared_machine.expect(pictures.blank())
    yield shared_machine
    shared_machine.guest.check()
    assert shared_machine.panel.unexpected_complaints() == []


def python(machine, program):
    return machine.guest.execute(machine.command("python3 -"),
                                 stdin=program.encode(), timeout=PATIENCE)


def hello_in_a_frame():
    picture = Image.new("1", (128, 64))
    draw = ImageDraw.Draw(picture)
    draw.rectangle((0, 0, 127, 63), outline=255)
    draw.text((30, 26), "Hello", fill=255)
    return picture


def box():
    picture = pictures.blank()
    picture.paste(255, (10, 20, 50, 50))
    return picture


@pytest.mark.parametrize("heading, expected", [
    ("Pillow", hello_in_a_frame), ("pygame", box)])
def test_library(machine, heading, expected):
    done = python(machine, recipe(machine, "libraries.md", heading))
    assert done.returncode == 0, done.stderr
    machine.expect(expected())


def test_the_error_that_a_library_gets_and_the_way_back(machine):
    panel = machine.panel
    machine.guest.load("i2c-dev")
    program = f"""if True:
        from luma.core.interface.serial import i2c
        from luma.core.render import canvas
        from luma.oled.device import ssd1306
        device = ssd1306(i2c(port={panel.bus.number}, address=0x3C))
        device.persist = True
        with canvas(device) as draw:
            draw.rectangle((10, 20, 49, 49), fill="white")"""
    error = python(machine, program).stderr.splitlines()[-1]
    assert f"`{error}`" in (
        host.TOP / "Documentation/libraries.md").read_text()

    panel.fb.file.close()
    machine.run(recipe(machine, "libraries.md", "The way back"))
    try:
        assert python(machine, program).stderr == ""
        machine.expect(box())
    finally:
        panel.take_complaints()  # of the library's commands
        panel.bind()
        machine.settle()


@pytest.mark.parametrize("player", ["mpv", "ffmpeg", "gst-launch-1.0"])
def test_player(machine, player):
    write_clip(machine, PATTERN)
    # Scanning every plugin would take an emulated CPU minutes.
    machine.run("""mkdir -p /tmp/plugins; cd /usr/lib/*/gstreamer-1.0
        for name in coreelements playback typefindfunctions y4mdec \\
                videoconvertscale fbdevsink; do
            cp libgst$name.so /tmp/plugins
        done""")
    line = recipe(machine, "desktops.md", player)
    # mpv would take its picture away at the end.
    line += " --keep-open" if player == "mpv" else ""
    with machine.spawn("GST_PLUGIN_SYSTEM_PATH=/tmp/plugins exec " + line) \
            as process:
        host.wait_for(lambda: pictures.same(machine.panel.glass(), PATTERN)
                      or process.poll(), player, PATIENCE)
        assert not process.poll(), process.stdout + process.stderr


class Sway:
    def __init__(self, machine, command="WLR_RENDERER=pixman sway"):
        self.machine = machine
        machine.run("""rm -f /run/wayland-* /run/sway.sock
            chmod a+rwx /run /run/seatd.sock /dev/dri/card*
            printf '%s\\n' 'xwayland disable' 'default_border none' \\
                'swaybg_command -' >/etc/sway/config""")
        # It refuses to run as root.
        self.process = machine.spawn(
            "unset DISPLAY WAYLAND_DISPLAY; export SWAYSOCK=/run/sway.sock "
            "WLR_LIBINPUT_NO_DEVICES=1; exec /usr/sbin/chroot "
            f"--userspec=nobody:nogroup / env {command}")
        host.wait_for(lambda: machine.guest.exists(
            f"{machine.path}/run/sway.sock")
            or self.process.poll() is not None, "sway", PATIENCE)
        assert self.process.poll() is None, self.process.stderr

    def outputs(self):
        return [output["name"] for output in json.loads(self.machine.run(
            "until swaymsg -s /run/sway.sock -t get_outputs; do sleep 1; done",
            timeout=PATIENCE))]


@pytest.mark.parametrize("board_node, panel_first", [("0-oled-emu", True),
                                                     ("oled-emu", False)])
def test_sway_beside_a_monitor(board_node, panel_first):
    with start(board_node) as guest:
        machine = debian(guest)
        add_oledctl(machine)
        cards = machine.run("udevadm trigger --dry-run --verbose "
                            "--sysname-match='card?'").split()
        assert ["oled" in card for card in cards] == [panel_first,
                                                      not panel_first]
        machine.spawn("exec seatd")
        host.wait_for(lambda: guest.exists(f"{machine.path}/run/seatd.sock"))

        sway = Sway(machine)
        # It takes the first card. It tries the second too, and lets it go
        # only because neither card has a GPU.
        assert sway.outputs() == ["Unknown-1" if panel_first else "Virtual-1"]
        assert SECOND_CARD_FAILED in sway.process.stderr
        if panel_first:
            assert re.search(r"sway \(pid \d+\) holds .* desktop off",
                             guest.execute("oledctl text hello").stderr)
        stop(sway.process)

        def set_desktop(state):
            machine.run(f"oledctl desktop {state}; udevadm control --reload; "
                        "udevadm trigger --settle --subsystem-match=drm")

        set_desktop("off")
        sway = Sway(machine)
        assert sway.outputs() == ["Virtual-1"]
        assert SECOND_CARD_FAILED not in sway.process.stderr
        guest.run("oledctl text hello")
        machine.expect(render("text", "hello"))
        stop(sway.process)

        set_desktop("on")
        sway = Sway(machine, recipe(machine, "desktops.md", "sway, .*?"))
        assert sway.outputs() == ["Unknown-1"]
        write_clip(machine, PATTERN)
        machine.spawn("WAYLAND_DISPLAY=wayland-1 exec mpv --vo=wlshm "
                      "--no-osc --keep-open --fullscreen /tmp/clip.y4m")
        machine.expect(PATTERN)
        guest.check()
