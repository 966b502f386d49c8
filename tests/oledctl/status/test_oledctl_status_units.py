# SPDX-License-Identifier: GPL-2.0-only
"""The status screen's units: what they confine, and how they stop."""
import shlex

import pytest

from harness import host, roots
from harness import kernel as kernels
from harness.board import Board
from harness.oledctl import in_guest, keys
from harness.oledctl.on_host import render
from harness.oledctl.status import shouts

pytestmark = pytest.mark.host

TOOLS = host.TOP / "tools/data"
PATIENCE = 600
# What a command tries, and whether it may.
TRIALS = {
    "touch /tmp/a /var/tmp/a": True,
    "smartctl -H /dev/sda | grep -q PASSED": True,
    "smartctl -H /dev/nvme0 | grep -q PASSED": True,
    "smartctl -H /dev/nvme0n1 | grep -q PASSED": True,
    ": <>/dev/zfs": True,
    # A socket of root's in /run, as Docker's is.
    "systemctl list-jobs": True,
    "cat /home/pi/private": True,
    "touch /etc/a": False,
    "touch /run/a": False,
    "touch /home/pi/a": False,
    "touch /dev/a": False,
    "touch /dev/shm/a": False,
    "echo 0 >/sys/module/ssd1306_drm/parameters/heal_ms": False,
    "echo 1 >/proc/sys/vm/drop_caches": False,
    ": >>/dev/sda": False,
    ": </dev/kmsg": False,
    "mount -o remount,rw /sys": False,
    "unshare --mount true": False,
    "chown 1 /tmp/a": False,
}
SCRIPT = "".join(f"({trial}) >/dev/null 2>&1 && echo True || echo False\n"
                 for trial in TRIALS)
DISKS = ("-blockdev driver=null-co,node-name=a,read-zeroes=on "
         "-blockdev driver=null-co,node-name=b,read-zeroes=on "
         "-device ahci,id=ahci -device ide-hd,drive=a,bus=ahci.0 "
         "-device nvme,drive=b,serial=1")


def install(debian):
    """No other unit is left to run. A misc device stands in for ZFS's."""
    guest, triplet = debian.guest, in_guest.TRIPLETS["arm64"]
    libraries, program = map(guest.path_of, in_guest.build("arm64"))
    debian.run(f"""set -e
        rm -r /lib/systemd/system/*.target.wants /lib/systemd/system-generators
        echo 0123456789abcdef0123456789abcdef >/etc/machine-id
        cp -sn {libraries}/usr/lib/{triplet}/*.so.* /usr/lib/{triplet} || true
        cp -sn {libraries}/usr/lib/*.so.* /usr/lib || true
        mkdir -p /etc/oledctl /var/cache /var/tmp /home/pi
        for path in /usr/share/fonts /etc/fonts /var/cache/fontconfig; do
            ln -s {libraries}$path $path
        done
        cp {program} {program}-* /usr/bin
        touch /home/pi/private; chown -R 1000 /home/pi; chmod 700 /home/pi
        chmod go-w / /etc /etc/oledctl; chown 0 / /etc
        cp -a /dev/loop-control /dev/zfs""")
    for name in "oled-status.service", "oled-status@.service":
        guest.write(f"{debian.path}/lib/systemd/system/{name}",
                    (TOOLS / name).read_bytes())
    debian.run("cat >/usr/bin/oled-status; chmod +x /usr/bin/oled-status",
               stdin=(TOOLS / "oled-status").read_bytes())
    guest.write(f"{debian.path}/etc/trials", SCRIPT)


@pytest.mark.slow
@pytest.mark.parametrize("unit, verb, words", [
    ("oled-status", "poweroff", "Shutting down"),
    ("oled-status@{}", "reboot", "Restarting")])
def test_under_systemd(boot, unit, verb, words):
    guest = boot(kernel=kernels.get("6.12-arm64"), memory=1024,
                 qemu_args=DISKS.split())
    for module in "ahci", "sd_mod", "nvme", "loop":
        guest.load(module)
    debian = roots.Root(guest, roots.unpacked(
        "arm64", "systemd", "smartmontools", "util-linux", "mount",
        suite=host.debian_suite()))
    install(debian)
    board = Board(guest)
    board.fbcon = True
    panel = board.add()
    remote = keys.Device(guest, "Remote", keys.KEYBOARD)
    unit = unit.format(panel.device.rpartition("/")[2])
    guest.write(f"{debian.path}/etc/oledctl/status.conf", """
        page: time
        time: one
        command a timeout=999 every=999: cd /tmp; sh /etc/trials >b; mv b c
        keys: Remote
        key press: oledctl menu Play Stop >/tmp/chosen
        sleep dim=40: 5""")

    systemd = guest.spawn("exec unshare -pfm sh -ec " + shlex.quote(
        f"cd {debian.path}; mount -t proc proc proc; mount --move . /; "
        "container=test exec chroot . /lib/systemd/systemd "
        "--unit=basic.target"))
    pid = host.wait_for(lambda: guest.execute("pidof systemd").stdout.split(),
                        "systemd", PATIENCE)[0]

    def run(command):
        return guest.run(f"exec nsenter -t {pid} -m -p -r -w /bin/sh -c "
                         + shlex.quote(command), timeout=PATIENCE)

    host.wait_for(lambda: guest.exists(
        f"/proc/{pid}/root/run/systemd/private"), "its socket", PATIENCE)
    run(f"systemctl start {unit}")
    results = host.wait_for(
        lambda: run("cat /tmp/systemd-private-*/tmp/c 2>/dev/null || true"),
        "the trials", PATIENCE)
    assert dict(zip(TRIALS, results.split())) == {
        trial: str(allowed) for trial, allowed in TRIALS.items()}
    panel.wait_until(contrast=40)
    assert "1" not in run("grep -l frame /sys/class/vtconsole/*/name | "
                          "sed s/name$/bind/ | xargs cat")

    remote.tap(keys.ENTER, keys.ENTER)
    panel.expect(render("menu", "Play", "Stop"), timeout=PATIENCE)
    remote.tap(keys.DOWN, keys.ENTER)
    host.wait_for(lambda: "Stop" in run(
        "cat /tmp/systemd-private-*/tmp/chosen"), "the choice", PATIENCE)

    panel.wait_until(contrast=40)
    run(f"systemctl kill --kill-who=main -s KILL {unit}; "
        f"systemctl stop {unit}")
    assert panel.brightness == 127
    run(f"systemctl start {unit}")
    panel.wait_until(contrast=40, timeout=PATIENCE)

    run(f"sed -i s/one/two/ /etc/oledctl/status.conf; systemctl reload {unit}")
    host.wait_for(lambda: shouts(panel.glass(), "two"), "the new settings")
    run(f"systemctl stop {unit}")
    host.wait_for(lambda: not panel.glass().getbbox(), "a dark panel")
    run(f"systemctl start {unit}")
    host.wait_for(lambda: shouts(panel.glass(), "two"), "its return", PATIENCE)

    guest.spawn(f"nsenter -t {pid} -m -p -r -w systemctl {verb}")
    systemd.wait(PATIENCE)
    assert shouts(panel.glass(), words)
    assert panel.brightness == 127
