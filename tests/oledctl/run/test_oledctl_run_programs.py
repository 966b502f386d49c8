# SPDX-License-Identifier: GPL-2.0-only
"""Real programs, unchanged, under oledctl run, and the manual's drop-in."""
import os
import re
import shutil

import pytest

from harness import host, pictures, roots
from harness import kernel as kernels
from harness.board import Board
from harness.oledctl import i2c_programs as i2c
from harness.oledctl import spi_programs as spi
from harness.oledctl.stand_in import Program, node_of, prepare, under_run
from harness.pictures import assert_same
from run_support import CARD, DARK, bus_with_sensor, showing

pytestmark = [pytest.mark.slow, pytest.mark.host]

PATIENCE = 600
NPM_PACKAGES = ("oled-i2c-bus@1.0.12", "i2c-bus@5.2.3", "nan@2.22.0",
                "bindings@1.5.0")
LUMA = """
import sys
from luma.core.interface.serial import i2c
from luma.oled import device
from PIL import Image
oled = getattr(device, sys.argv[1])(i2c(port=int(sys.argv[2]), address=0x3C))
oled.contrast(40)
oled.display(Image.open("/tmp/card.pbm"))
sys.stdin.read()
"""
# Debian has no RPi.GPIO that uses /dev/gpiochipN, so libgpiod takes its place.
LUMA_ON_SPI = """
import sys
import gpiod
from luma.core.interface.serial import spi
from luma.oled.device import ssd1306
from PIL import Image

class GPIO:
    LOW, HIGH, OUT = 0, 1, gpiod.LINE_REQ_DIR_OUT
    chip = gpiod.Chip("gpiochip0")
    def setup(self, pin, kind):
        self.chip.get_line(pin).request("luma", kind)
    def output(self, pin, level):
        self.chip.get_line(pin).set_value(level)

port, dc, reset = map(int, sys.argv[1:])
oled = ssd1306(spi(port=port, gpio=GPIO(), gpio_DC=dc, gpio_RST=reset))
key = gpiod.Chip("gpiochip1").get_line(21)
key.request("key", gpiod.LINE_REQ_EV_RISING_EDGE)
oled.display(Image.open("/tmp/card.pbm"))
key.event_read()
"""
NODE = """
const bus = require('i2c-bus').openSync(Number(process.argv[2]));
const oled = new (require('oled-i2c-bus'))(bus, {width: 128, height: 64});
require('fs').readFileSync('/tmp/card.ram').copy(oled.buffer);
oled.update();
oled.fillRect(60, 20, 9, 7, 1);
"""


@pytest.fixture
def panel(boot):
    guest = boot(kernels.get("6.12-arm64"))
    prepare(guest)
    board = Board(guest)
    panel = board.add(on=bus_with_sensor(board))
    yield panel
    assert panel.unexpected_complaints() == []


def test_luma_oled_and_i2c_tools(panel):
    guest, bus = panel.guest, panel.bus.number
    debian = roots.Root(guest, roots.unpacked("arm64", "i2c-tools"))
    scan = f"/usr/sbin/i2cdetect -y {bus}"
    real = debian.run(scan)
    assert " UU " in real and " 70 " in real.replace("70:", "")
    assert guest.run(under_run(debian, scan)) == real.replace("UU", "3c")

    debian = roots.Root(guest, roots.unpacked("arm64", "python3-luma.oled"))
    guest.write("/tmp/card.pbm", pictures.to_pbm(CARD))
    guest.write("/tmp/program.py", LUMA)
    for device in "ssd1306", "sh1106":
        process = guest.spawn(under_run(
            debian, f"exec python3 /tmp/program.py {device} {bus}"), None)
        panel.expect(CARD, PATIENCE)
        panel.wait_until(contrast=40)
        process.stdin.close()
        assert (process.wait(), process.stderr) == (0, "")
        # It switches the display off as it ends.
        assert_same(panel.glass(), DARK)
        assert (panel.brightness, panel.get("state")) == (127, "on")


def test_luma_oled_on_spi(boot):
    guest = boot(kernels.get("debug"))
    prepare(guest)
    board = Board(guest)
    panel = board.add(bus="spi")
    spi.add_keys(board)
    debian = roots.Root(guest, roots.unpacked("arm64", "python3-luma.oled",
                                              "python3-libgpiod"))
    guest.write("/tmp/card.pbm", pictures.to_pbm(CARD))
    guest.write("/tmp/program.py", LUMA_ON_SPI)
    process = guest.spawn(under_run(
        debian, f"exec python3 /tmp/program.py {panel.bus.number} "
        f"{panel.pins['dc']} {panel.pins['reset']}"))
    host.wait_for(lambda: process.poll() is not None
                  or pictures.same(panel.glass(), CARD), "luma", PATIENCE)
    assert process.poll() is None, process.stderr
    spi.pull(guest, 21, "up")
    assert (process.wait(), process.stderr) == (0, "")
    assert_same(panel.glass(), DARK)


def node_modules(root):
    with host.locked(host.CACHE / "-".join(("npm", *NPM_PACKAGES))) as folder:
        package = folder / "node_modules/i2c-bus"
        add_on = package / "build/Release/i2c.node"
        if not add_on.exists():
            host.run("npm", "install", "--ignore-scripts", "--prefix", folder,
                     *NPM_PACKAGES)
            add_on.parent.mkdir(parents=True, exist_ok=True)
            host.run("aarch64-linux-gnu-g++", "-shared", "-fPIC", "-w",
                     "-DNODE_GYP_MODULE_NAME=i2c", "-o", add_on,
                     f"-I{root}/usr/include/node", "-idirafter",
                     f"{root}/usr/include", f"-I{folder}/node_modules/nan",
                     package / "src/i2c.cc")
    return folder / "node_modules"


def test_oled_i2c_bus(panel):
    if not shutil.which("npm"):
        pytest.skip("oled-i2c-bus comes through npm, which is not installed")
    guest = panel.guest
    root = roots.unpacked("arm64", "nodejs", "libnode-dev")
    guest.write("/tmp/card.ram", i2c.ram_of(CARD))
    guest.write("/tmp/program.js", NODE)
    command = (f"NODE_PATH={guest.path_of(node_modules(root))} "
               f"exec node /tmp/program.js {panel.bus.number}")
    guest.run(under_run(roots.Root(guest, root), command), timeout=PATIENCE)
    expected = CARD.copy()
    expected.paste(255, (60, 20, 69, 27))
    assert_same(panel.glass(), expected)


def test_the_server_is_not_frozen_with_a_users_session(panel):
    """systemd freezes user.slice before it suspends."""
    guest, session = panel.guest, "/sys/fs/cgroup/user.slice/session"
    guest.run(f"mount -t cgroup2 none /sys/fs/cgroup; mkdir -p {session}")
    program = Program(guest, node_of(panel), f"""sh -c '
        echo 0 >{session}/cgroup.procs; exec oledctl run "$0"'""")
    guest.write(f"{session}/cgroup.freeze", 1)
    host.wait_for(lambda: "frozen 1" in guest.read_text(
        f"{session}/cgroup.events"))
    # A server that was frozen too would keep its lease.
    guest.open("/sys/power/state", os.O_WRONLY).close()
    assert "LEASE" in host.wait_for(lambda: guest.read_text("/proc/locks"))
    guest.write(f"{session}/cgroup.freeze", 0)
    program.do(*showing(CARD))
    panel.expect(CARD)


def test_the_drop_in_for_a_vendors_service(panel):
    """systemd is the first process of a container, with our own unit."""
    guest, name = panel.guest, os.path.basename(panel.device)
    debian = roots.Root(guest, roots.unpacked(
        "arm64", "systemd", "libglib2.0-0", "libfuse3-3", "mount"))
    manual = (host.TOP / "Documentation/libraries.md").read_text()
    drop_in = re.search(r"^```ini\n(.*?)^```", manual, re.M | re.S)[1]
    units = f"{debian.path}/etc/systemd/system"
    guest.run(f"mkdir -p {units}/vendor.service.d; cp /usr/bin/oledctl* "
              f"/usr/local/bin/i2c_script {debian.path}/usr/bin/")
    guest.write(f"{units}/oled-i2c@.service",
                (host.TOP / "tools/data/oled-i2c@.service").read_bytes())
    guest.write(f"{units}/vendor.service.d/override.conf",
                drop_in.replace("1-003c", name)
                .replace("/dev/i2c-1", f"/dev/i2c-{panel.bus.number}"))
    guest.write(f"{units}/vendor.service",
                "[Unit]\nWants=docker.service\n"
                "[Service]\nUser=nobody\nStandardInput=file:/etc/calls\n"
                "ExecStart=/usr/bin/i2c_script\n")
    guest.write(f"{units}/docker.service",
                f"[Service]\nExecStart=/bin/sh -c 'test -c /dev/oled/{name}/"
                "i2c && touch /etc/docker-found-it'\n")
    guest.write(f"{debian.path}/etc/calls", "\n".join([
        f"open /dev/i2c-{panel.bus.number}",
        *(call.line for call in i2c.argon_eon([i2c.ram_of(CARD)])),
        i2c.sleep(PATIENCE * 10**6).line, ""]))
    guest.run(f"chown 0:65534 /dev/i2c-{panel.bus.number}; "
              f"chmod 660 /dev/i2c-{panel.bus.number}; "
              f"printf '[Unit]\\n' >{units}/sysinit.target; "
              f"rm -rf {debian.path}/lib/systemd/system/*.target.wants")
    systemd = guest.spawn(
        f"container=test exec unshare -pfm sh -c 'cd {debian.path}; "
        "mount -t proc proc proc; mount --move . /; exec chroot . "
        "/lib/systemd/systemd --unit=vendor.service --log-target=kmsg'")
    panel.expect(CARD, 180)
    assert guest.run(f"stat -c '%g %a' /dev/oled/{name}/i2c") == "65534 660\n"
    host.wait_for(lambda: guest.exists(f"{debian.path}/etc/docker-found-it"))
    systemd.close()
