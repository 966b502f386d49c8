# SPDX-License-Identifier: GPL-2.0-only
"""Each of oledctl's programs built for 32-bit Arm, judged on the glass.

They run under the 64-bit test kernel, as on a Pi 4 with 32-bit Raspberry Pi
OS, and in the slow tests under a 32-bit kernel, as on a Pi Zero. Neither
guest has a font.
"""
import io

import pytest

from harness import host, pictures
from harness import kernel as kernels
from harness.oledctl import i2c_programs as i2c
from harness.oledctl import in_guest, on_host, stand_in
from harness.oledctl.machine import Machine

pytestmark = [pytest.mark.host, pytest.mark.xdist_group("32-bit")]

CARD, NOISE = pictures.pattern(), pictures.noise()
PAGE = "text 0,0: 4294967296\nbar 0,40,128,9: 75\nqr 90,0,36: hello\n"


@pytest.fixture(scope="module", params=[
    "debug", pytest.param("6.1-armhf", marks=pytest.mark.slow)])
def kernel(request):
    return kernels.get(request.param)


@pytest.fixture(scope="module")
def _shared_guest(kernel):
    """The other files' guest has the 64-bit programs."""
    guests = []
    yield guests
    for guest in guests:
        guest.stop()


@pytest.fixture(autouse=True)
def installed(guest):
    in_guest.install(guest, "armhf")
    assert guest.read("/usr/bin/oledctl")[:5] == b"\x7fELF\1"
    guest.run("rm -f /usr/share/fonts")


@pytest.fixture
def render(tmp_path):
    """What the host's build draws, with no font either."""
    (tmp_path / "fonts.conf").write_text("<fontconfig/>")
    return lambda *words, **options: on_host.render(
        *words, FONTCONFIG_FILE=str(tmp_path / "fonts.conf"), **options)


@pytest.mark.parametrize("bus", ["i2c", "spi"])
def test_the_driver(board, bus):
    panel = board.add(bus=bus)
    panel.card.show(CARD)
    panel.expect(CARD)
    panel.card.flip(panel.card.framebuffer(NOISE))
    panel.expect(NOISE)


def test_list_get_and_set(board, guest):
    panel = board.add()
    panel.card.show(CARD)
    assert "128x64" in guest.run("oledctl list")
    guest.run("oledctl set invert=1")
    panel.expect(pictures.inverted(CARD))
    assert guest.run("oledctl get invert") == "1\n"


def test_drawing(board, guest, render):
    panel = board.add()
    guest.run("oledctl text 'Hello, 32 bits'")
    panel.expect(render("text", "Hello, 32 bits"))
    guest.run("oledctl draw", stdin=PAGE.encode())
    panel.expect(render("draw", stdin=PAGE.encode()))
    for kind, picture in ("BMP", NOISE), ("GIF", CARD):
        file = io.BytesIO()
        picture.save(file, kind)
        guest.write("/tmp/picture", file.getvalue())
        # A 32-bit stat() cannot tell of a file from after 2038.
        guest.run("touch -d '2040-01-01 00:00' /tmp/picture; "
                  "oledctl image /tmp/picture")
        panel.expect(picture)

    with guest.spawn("exec oledctl notify --seconds 300 Hello"):
        panel.expect(render("notify", "Hello"))
    panel.expect(CARD)


def test_status(board, guest, render):
    """The machine has more bytes, and more milliseconds, than a long holds."""
    big = Machine(guest.share / "machine")
    big.write("proc/meminfo",
              "MemTotal: 16000000 kB\nMemAvailable: 5000000 kB\n")
    big.write("proc/uptime", "40000000.5 1.0\n")
    big.write("all.conf", "shift: off\npage: host memory uptime\n")
    big.write("host.conf", "shift: off\npage: host\n")

    def on_the_host(name):
        return render("status", "-c", big.root / name,
                      OLEDCTL_ROOT=str(big.root))

    guest.run("cd /share/machine; OLEDCTL_ROOT=$PWD "
              "oledctl status -c all.conf -o /tmp/status.png")
    pictures.assert_same(on_host.from_png(guest.read("/tmp/status.png")),
                         on_the_host("all.conf"))
    panel = board.add()
    guest.run("hostname raspberrypi; "
              "oledctl status -c /share/machine/host.conf --count 1")
    panel.expect(on_the_host("host.conf"))


def test_overlay(guest):
    words = "overlay sh1106 --bus spi --dc 24 --rotation 180"
    assert (guest.run(f"oledctl {words}")
            == on_host.run(*words.split()).stdout.decode())


def test_run(board, guest, tmp_path):
    stand_in.prepare(guest)
    host.run("arm-linux-gnueabihf-gcc", "-static", "-s", "-o", tmp_path / "a",
             host.TOP / "harness/programs/i2c_script.c")
    guest.write("/usr/local/bin/i2c_script", (tmp_path / "a").read_bytes())
    panel = board.add()
    program = stand_in.Program(guest, stand_in.node_of(panel))
    program.do(*i2c.luma([i2c.ram_of(CARD)]))
    panel.expect(CARD)
    program.end()
    host.wait_for(lambda: not guest.listdir("/sys/class/cuse"), "run to end")
