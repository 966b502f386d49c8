# SPDX-License-Identifier: GPL-2.0-only
"""Debian's programs on the panel, set up as Documentation/desktops.md says."""
import time

import pytest
from PIL import Image

from clients.machine import PATIENCE, stop
from harness import host, pictures
from harness.fbdev import Console

pytest_plugins = ["clients.fixtures"]

PATTERN = pictures.pattern()
CONSOLE_ON_THE_PANEL = "fbcon=map:1"
ON_THE_PANEL = "--tty=7 --drm-device=$(basename $(readlink /dev/oled/*/card))"


def assert_stays_quiet(panel):
    """A slow host can only shorten what is watched, not fail it."""
    panel.clear()
    time.sleep(2)
    assert panel.counters().transfers == 0


def pasted(picture, part, at):
    picture = picture.copy()
    picture.paste(part, at)
    return picture


def set_x_background(machine):
    machine.run("xsetroot -fg white -bg black -bitmap "
                + machine.picture("pattern.xbm", PATTERN))
    machine.expect(PATTERN)


def console_with(machine, text):
    """Write in a 5x8 font, which no kernel has built in."""
    console = Console(machine.guest)
    machine.guest.run(f"zcat {machine.path}/usr/share/consolefonts/"
                      "spleen-5x8.psfu.gz >/tmp/font")
    machine.run("setfont -C /dev/tty1 /tmp/font")
    assert console.size() == (25, 8)
    console.clear()
    console.write(text)
    machine.expect(console.picture(text))
    return console


@pytest.mark.slow_unless(driver=["modesetting"])
@pytest.mark.parametrize("driver", ["modesetting", "fbdev"])
@pytest.mark.no_repair
def test_xorg_window_pointer_and_dpms(start_machine, driver):
    machine = start_machine()
    panel, server = machine.panel, machine.xorg(f"xorg-{driver}.conf")
    set_x_background(machine)

    window = pictures.blank((40, 21), lit=True)
    machine.spawn("exec xlogo -geometry 40x21+30+9 -bw 0 -fg white -bg white")
    machine.expect(pasted(PATTERN, window, (30, 9)))
    machine.run("xdotool search --name xlogo windowmove 70 35")
    desktop = pasted(PATTERN, window, (70, 35))
    machine.expect(desktop)

    pointer = pictures.noise((11, 13))
    shape = machine.picture("pointer.xbm", pointer, hotspot=(0, 0))
    mask = machine.picture("mask.xbm", pictures.blank(pointer.size, lit=True))
    machine.run(f"xsetroot -fg white -bg black -cursor {shape} {mask}")
    for at in (5, 30), (122, 3):
        machine.run("xdotool mousemove %d %d" % at)
        machine.expect(pasted(desktop, pointer, at))

    machine.run("xset dpms force off")
    panel.wait_until(lit=0, pump_on=0)
    machine.run("xset dpms force on")
    machine.expect(pasted(desktop, pointer, at))
    assert_stays_quiet(panel)
    assert stop(server) == 0


def test_switching_between_xorg_and_the_console(start_machine):
    machine = start_machine(CONSOLE_ON_THE_PANEL)
    text = "A line that is too long for the glass\n"
    console = console_with(machine, text)
    server = machine.xorg("xorg-modesetting.conf")
    set_x_background(machine)

    for more in "written while hidden\n", "and again":
        console.write(more)
        text += more
        machine.run("chvt 1")
        machine.expect(console.picture(text))
        machine.run("chvt 7")
        machine.expect(PATTERN)
    stop(server)
    machine.expect(console.picture(text))


@pytest.mark.slow
@pytest.mark.no_repair
def test_an_idle_weston_sends_nothing(start_machine):
    machine = start_machine()
    image = machine.picture("pattern.png", PATTERN.convert("RGB"))
    server = machine.weston(ON_THE_PANEL, f"background-image={image}\n")
    machine.expect(PATTERN)
    assert "gl-renderer" not in server.stderr
    assert_stays_quiet(machine.panel)
    assert stop(server) == 0, server.stderr


@pytest.mark.no_repair
def test_the_bus_paces_an_animation_in_weston(start_machine):
    machine = start_machine()
    panel = machine.panel
    panel.set("dither", 1)  # so that no two frames are alike
    panel.configure(hz=100_000)
    machine.weston(ON_THE_PANEL)
    client = machine.spawn("WAYLAND_DEBUG=1 exec weston-simple-shm")

    def drawn():
        return client.stderr.count(".attach(")

    def stall_after(frames):
        """Return the frames drawn and shown once the bus is blocked."""
        goal = machine.frames() + frames
        host.wait_for(lambda: machine.frames() >= goal, "frames", PATIENCE)
        panel.hold()
        panel.wait_until(blocked=1)
        time.sleep(1)  # a client that was not paced would run ahead
        counts = drawn(), machine.frames(), panel.glass()
        panel.release()
        return counts

    drawn_before, shown_before, glass_before = stall_after(5)
    drawn_after, shown_after, glass_after = stall_after(30)
    assert not pictures.same(glass_before, glass_after)
    # One frame may be on the bus, and one waiting in the compositor.
    assert abs((drawn_after - drawn_before)
               - (shown_after - shown_before)) <= 2


def test_modetest(start_machine):
    machine = start_machine(CONSOLE_ON_THE_PANEL)
    console = console_with(machine, "before modetest")
    command = "exec modetest -M ssd1306 -s Unknown-1:128x64"
    # Of the seven SMPTE bars, grey, yellow and cyan are bright enough.
    bars = Image.new("1", (128, 42))
    bars.paste(255, (0, 0, 55, 42))

    def shows_bars():
        return pictures.same(machine.panel.glass().crop((0, 0, 128, 42)), bars)

    def finish(modetest):
        modetest.stdin.write("\n")
        assert modetest.wait() == 0
        machine.expect(console.picture("before modetest"))

    still = machine.spawn(command, stdin=None)
    host.wait_for(shows_bars, "the bars", PATIENCE)
    finish(still)

    before = machine.frames()
    flipping = machine.spawn(f"{command} -v", stdin=None)
    host.wait_for(lambda: "freq:" in flipping.stderr, "60 flips", PATIENCE)
    assert machine.frames() - before >= 60
    host.wait_for(shows_bars, "the bars")
    host.wait_for(lambda: not machine.panel.glass().getbbox(), "dark grey")
    finish(flipping)


@pytest.mark.slow
def test_fbi(start_machine):
    machine = start_machine()
    image = machine.picture("pattern.png", PATTERN.convert("RGB"))
    machine.spawn(f"exec fbi -d {machine.names}/fb -noverbose {image} "
                  "</dev/tty1")
    machine.expect(PATTERN)


@pytest.mark.slow
def test_qt_quick(start_machine):
    machine = start_machine()
    machine.picture("pattern.png", PATTERN.convert("RGB"))
    scene = machine.write("/tmp/scene.qml", """
        import QtQuick 2.0
        Image {
            source: "pattern.png"
            Rectangle {
                y: 20; width: 16; height: 16
                NumberAnimation on x { from: 0; to: 100; duration: 500 }
            }
        }""")
    machine.spawn(f"QT_QPA_PLATFORM=linuxfb:fb={machine.names}/fb "
                  "QT_QUICK_BACKEND=software "
                  f"exec /usr/lib/qt5/bin/qmlscene {scene}")
    machine.expect(pasted(PATTERN, pictures.blank((16, 16), True), (100, 20)))


# Keeping desktops off the panel

def assert_xorg_spares_the_panel(machine, example=None):
    machine.panel.fb.write(PATTERN)
    machine.expect(PATTERN)
    machine.xorg(example)
    assert "current 640 x 480" in machine.run("xrandr")
    assert "Xorg" not in machine.card_users()
    pictures.assert_same(machine.panel.glass(), PATTERN)


@pytest.mark.slow
def test_xorg_takes_the_panel_unless_told_not_to(start_machine):
    machine = start_machine()
    # Without its GL driver it starts sooner, and chooses cards as before.
    machine.run("rm -r /usr/lib/*/dri")
    server = machine.xorg()
    assert "Xorg" in machine.card_users()
    stop(server)
    assert_xorg_spares_the_panel(machine, "xorg-keep-off.conf")


@pytest.mark.slow
def test_a_seat_of_its_own(start_machine):
    machine = start_machine(rules=["optional/72-ssd1306-own-seat.rules"])
    machine.run("rm -r /usr/lib/*/dri")
    assert_xorg_spares_the_panel(machine)

    def announces_a_seat(card):
        return "master-of-seat" in machine.run(
            f"udevadm info --property=CURRENT_TAGS --query=property {card}")

    assert announces_a_seat("/dev/dri/card0")
    assert not announces_a_seat(machine.panel.card_path)

    image = machine.picture("noise.png", pictures.noise().convert("RGB"))
    machine.weston("--seat=seat-oled", f"background-image={image}\n")
    machine.expect(pictures.noise())
    assert machine.guest.read_text("/sys/class/tty/tty0/active") == "tty7"
