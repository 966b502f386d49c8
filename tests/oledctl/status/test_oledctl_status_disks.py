# SPDX-License-Identifier: GPL-2.0-only
"""The disks of oledctl status: several, missing, full, and hanging."""
import contextlib
import os
import struct
import subprocess
import sys

import pytest

from harness import host
from harness.pictures import assert_same
from harness.oledctl import hung_mount, machine
from harness.oledctl.status import (CONF, has_header, needs_namespaces,
                                    running, shows, status, warns)

pytestmark = [pytest.mark.host, needs_namespaces]


def needs(device):
    return pytest.mark.skipif(os.geteuid() or not os.path.exists(device),
                              reason=f"it takes root, and {device}")


@pytest.fixture
def pi(tmp_path):
    return machine.Machine(tmp_path)


def assert_shows(seen, *words):
    assert [word for word in words if not shows(seen, word)] == []


@pytest.mark.parametrize("canvas", ["128x64", "128x32"])
def test_two_disks_each_with_a_name(pi, canvas):
    seen = status(pi, 'page: disk\ndisk label="Big one": a\ndisk: ./photos/',
                  "--canvas", canvas, after="disk a 17; disk photos 64")
    assert_shows(seen, "Big one", "17%", "photos", "64%")


@pytest.mark.parametrize("value, folder", [
    ('"my data"', "my data"), ("data # the big one", "data"),
    ("'data' # one", "data"), ("\u00a0data", "data"),
    ("disk #2", "disk #2"), ("a#b", "a#b"), ("link", "data")])
def test_a_folder_as_people_write_it(pi, value, folder):
    (pi.root / "link").symlink_to("data")
    assert shows(status(pi, f"page: disk\ndisk:{value}",
                        after=f"disk '{folder}' 64"), "64%")


def test_a_folder_keeps_what_looks_like_a_comment_in_its_name(pi):
    settings = "page: disk\ndisk: hd #1\ndisk: hd #2\ndisk: ssd # fast"
    script = "disk 'hd #1' 17; disk 'hd #2' 97; disk ssd 5"
    assert warns(status(pi, settings, after=script), "Disk full", "hd #2")
    seen = status(pi, settings, "--screen=1", after=script)
    assert_shows(seen, "hd #1", "hd #2", "ssd")
    assert not shows(seen, "ssd #")


@pytest.mark.parametrize("line, script, fstab, title", [
    (": /mnt/dat", "", "", "Disk missing"),
    (": /dev/sdzz1", "", "", "Disk missing"),
    (": /proc", "", "", "Cannot read"),
    (" mount=yes: a/b", "disk a 5; mkdir a/b", "", "Not mounted"),
    (": a/b/c", "disk a 5; mkdir -p a/b/c", "/dev/x {}/a/b ext4 noauto",
     "Not mounted"),
    (": a/b", "disk a 5; mkdir a/b; mount --bind a/b a/b",
     "/dev/x {}/a/b ext4 defaults", "Not mounted"),
], ids=["mistyped", "no device", "no disk", "asked", "fstab", "sandbox"])
def test_a_disk_that_is_not_there(pi, line, script, fstab, title):
    pi.write("etc/fstab", fstab.format(pi.root))
    seen = status(pi, f"disk label=Data{line}", after=script)
    assert warns(seen, title, "Data")


def test_an_empty_folder_of_the_root_disk_is_taken_for_a_mount_point(pi):
    if os.stat(pi.root).st_dev != os.stat("/").st_dev:
        pytest.skip("the tests' folders are not on the root disk")
    (pi.root / "data").mkdir()
    assert warns(status(pi, "disk: data"), "Not mounted", "data")
    assert shows(status(pi, "disk: data", "--screen=1"), "not mounted")
    assert shows(status(pi, "disk mount=no warn=off: data"), "%")
    (pi.root / "data/file").touch()
    assert shows(status(pi, "disk warn=off: data"), "%")


def test_a_disk_that_goes_away(pi):
    pi.write("a/stray", "")
    script = """disk a 64
        (until [ -e unplug ]; do sleep 0.1; done; umount -l a) &"""
    with running(pi, "disk: a", before=machine.apart(script)) as it:
        try:
            it.awaits("64%")
        finally:
            pi.write("unplug", "")
        it.awaits_warning("Not mounted")


def test_a_folder_within_a_disk_is_that_disk(pi):
    assert shows(status(pi, "disk: a/b", after="disk a 64; mkdir a/b"), "64%")


@pytest.mark.parametrize("settings, percent, full", [
    ("disk: a", 91, True), ("disk: a", 90, False),
    ("disk warn=50%: a", 64, True), ("disk: a\nwarn disk: 60", 64, True),
    ("disk warn=off: a", 99, False), ("disk: a\nwarn disk: off", 99, False)])
def test_a_full_disk(pi, settings, percent, full):
    seen = status(pi, settings, after=f"disk a {percent}")
    assert (warns(seen, "Disk full", f"{percent}%") if full
            else shows(seen, f"{percent}%"))


def mountinfo(pi, *mounts):
    """Each is a folder, and may go on with options, a type and a source."""
    def line(n, point, options="rw", kind="ext4", source=None):
        view, _, whole = options.partition("/")
        return (f"{n} 1 8:{n} / {point} {view} - {kind} "
                f"{source or f'/dev/sda{n}'} {whole or view}\n")

    pi.write("proc/self/mountinfo", "".join(
        line(n, *mount.split()) for n, mount in enumerate(mounts)))


@pytest.mark.parametrize("rest, full", [
    ("rw", True), ("ro", False), ("rw fuseblk", True), ("rw fuse.exfat", True),
    ("rw fuse.sshfs me@nas:/", False), ("rw nfs nas:/", False)])
def test_any_disk_that_fills_warns_with_no_settings(pi, rest, full):
    mountinfo(pi, "/ ro", f"/my\\040data {rest}")
    seen = status(pi, after="disk 'my data' 97")
    assert warns(seen, "Disk full", "/my data", "97%") == full
    assert has_header(seen) != full


@pytest.mark.parametrize("canvas", ["128x64", "128x32"])
def test_each_local_disk_is_shown_with_no_settings(pi, canvas):
    uuid = "dev-disk-by-uuid-0a1b2c3d-1111"
    mountinfo(pi, "/ ro", "/boot/firmware", "/media", f"/{uuid}",
              "/snap ro squashfs", "/nas rw nfs nas:/")
    seen = status(pi, "page: disk", "--canvas", canvas, after=f"""
        disk boot/firmware 11; disk media 64; disk {uuid} 38; disk snap 12
        disk nas 13""")
    assert_shows(seen, "media", "64%", "sda3", "38%", "400K")
    assert not any(shows(seen, f"{percent}%") for percent in (11, 12, 13))


def test_of_a_read_only_image_the_data_partition_is_shown(pi):
    mountinfo(pi, "/ ro squashfs /dev/loop0", "/storage")
    seen = status(pi, "page: disk", after="disk storage 17")
    assert_same(seen, status(pi, "page: disk\ndisk: storage",
                             after="disk storage 17"))
    assert_shows(seen, "Disk", "17%")


# Two datasets, which have 19 and 76 blocks and see the same 5 as free.
POOL = """dataset() {
        mkdir -p $1; mount -t tmpfs -o size=$((($2 + 5) * 4))k pool $1
        head -c $(($2 * 4096)) /dev/zero >$1/data
    }
    dataset tank 19; dataset films 76
    """


def test_a_zfs_pool_counts_as_one(pi):
    mountinfo(pi, "/ ro", "/tank rw zfs tank", "/films rw zfs tank/films")
    assert warns(status(pi, after=POOL), "Disk full", "/tank", "95%")
    seen = status(pi, "page: disk", "--screen=1", after=POOL)
    assert shows(seen, "95%") and not shows(seen, "94%")


def test_a_named_dataset_is_as_full_as_its_pool(pi):
    mountinfo(pi, f"{pi.root}/tank rw zfs tank",
              f"{pi.root}/films rw zfs tank/films")
    seen = status(pi, "disk label=Tank: tank", "-c", CONF, after=POOL + """
        mount --bind proc/self/mountinfo /proc/$$/mountinfo
        unset OLEDCTL_ROOT""")
    assert warns(seen, "Disk full", "Tank", "95%")


@pytest.mark.parametrize("options, fstab, damaged", [
    ("rw/ro", "", True), ("ro", "errors=remount-ro", True),
    ("rw/rw,emergency_ro", "", True), ("ro", "noatime,ro", False),
    ("ro", "noauto", False), ("ro/rw", "defaults", False)],
    ids=["errors", "in a sandbox", "Linux 6.15", "wanted", "by hand", "view"])
def test_a_disk_that_errors_have_made_read_only(pi, options, fstab, damaged):
    mountinfo(pi, "/ ro", f"/data {options}")
    pi.write("etc/fstab", fstab and f"/dev/sda1 /data ext4 {fstab} 0 2\n")
    seen = status(pi, after="disk data 5")
    assert warns(seen, "Read-only", "/data") if damaged else has_header(seen)


def test_linux_6_12_tells_of_that_only_by_a_count_of_errors(pi):
    mountinfo(pi, "/ ro", "/data")
    pi.write("sys/dev/block/x", "")
    (pi.root / "sys/dev/block/8:1").symlink_to("../../block/sda/sda1")
    for count in 0, 2:
        pi.write("sys/fs/ext4/sda1/errors_count", f"{count}\n")
        assert warns(status(pi, after="disk data 5"), "Disk errors",
                     "/data") == bool(count)


@pytest.mark.slow
def test_a_full_disk_that_turns_read_only_has_both_warnings(pi):
    script = """disk a 97
        (until [ -e fail ]; do sleep 0.1; done; mount -o remount,ro a) &"""
    with running(pi, "disk: a", before=machine.apart(script)) as it:
        try:
            it.awaits_warning("Disk full")
        finally:
            pi.write("fail", "")
        it.awaits_warning("Read-only")
        it.awaits_warning("Disk full")


@pytest.mark.parametrize("line, settings, waits", [
    ("UUID=1 /srv ext4 nofail", "", True), ("nas:/a /srv nfs rw", "", True),
    ("//nas/a /srv cifs rw", "", True), ("UUID=1 /srv ext4 rw", "", False),
    ("", "disk mount=yes: proc", True)])
def test_a_mount_may_come_late_at_boot(pi, line, settings, waits):
    mountinfo(pi, "/ ro")
    pi.write("etc/fstab", line)
    pi.write("proc/uptime", "85.2 100\n")
    assert has_header(status(pi, settings)) == waits
    pi.write("proc/uptime", "90.2 100\n")
    assert warns(status(pi, settings), "Not mounted")


def test_a_mount_that_fstab_expects_warns_with_no_settings(pi):
    harmless = """# a comment
        /dev/sda0 / ext4 defaults 0 1
        /dev/sda1 /boot/ vfat defaults 0 2
        /swap none swap sw 0 0
        /dev/sr0 /media/cdrom udf user,noauto 0 0
        nas:/a /net/a nfs x-systemd.automount 0 0
        """
    mountinfo(pi, "/", "/boot")
    pi.write("etc/fstab", harmless)
    assert has_header(status(pi, "warn disk: off"))
    pi.write("etc/fstab", harmless + "UUID=1 /srv/tank ext4 nofail 0 2\n")
    assert warns(status(pi), "Not mounted", "/srv/tank")
    assert has_header(status(pi, "warn mount: off\nwarn disk: off"))


@needs("/dev/loop-control")
def test_a_disk_by_its_device(pi):
    image, folder = pi.root / "image", pi.root / "folder"
    folder.mkdir()
    host.run("truncate", "-s", "8M", image)
    with open(image, "r+b") as file:  # an MBR with one partition of 4 MiB
        file.seek(446)
        file.write(struct.pack("<4xB3xII48xH", 0x83, 2048, 8192, 0xaa55))
    disk = host.run("losetup", "--find", "--show", "--partscan", image).strip()
    try:
        # The kernel may lack the parser for that table.
        host.run("partx", "--update", disk)
        host.run("mke2fs", "-q", f"{disk}p1")
        assert warns(status(pi, f"disk label=A: {disk}"), "Not mounted")
        before = ["unshare", "--mount", "sh", "-ec", f"""mount {disk}p1 folder
            head -c 2M /dev/zero >folder/data
            df --output=pcent folder >df; exec "$@" """, "sh"]
        with running(pi, f"page: disk\ndisk label=A: {disk}\n"
                     f"disk label=B: {disk}p1", before=before) as it:
            it.screen()
            percent = (pi.root / "df").read_text().split()[1]
            host.wait_for(lambda: all(
                shows(it.screen().crop((0, top, 128, top + 32)), percent)
                for top in (0, 32)), percent)
    finally:
        host.run("losetup", "--detach", disk)


@contextlib.contextmanager
def hung(folder):
    """Yields what to put before a command, for it to see the mount."""
    folder.mkdir()
    with subprocess.Popen(["unshare", "--mount", sys.executable,
                           hung_mount.__file__, folder],
                          stdout=subprocess.PIPE) as server:
        try:
            assert server.stdout.readline()
            yield ["nsenter", "--mount", f"--target={server.pid}"]
        finally:
            server.kill()


@needs("/dev/fuse")
def test_a_mount_that_hangs_stops_nothing(pi):
    (pi.root / "link").symlink_to("nas/music")
    settings = f"""page: cpu disk temperature a
        disk label=NAS: {pi.root}/nas
        disk label=Link warn=off: {pi.root}/link
        sensor: {pi.root}/nas/degrees
        command a timeout=1 every=1: df {pi.root}/nas
        warn temperature: off
        warn command: off"""
    with hung(pi.root / "nas") as before:
        with running(pi, settings, before=before) as it:
            it.awaits_warning("No answer", "NAS")
            pi.work(77)
            for words in ("77%", "NAS: no answer", "Link: no answer",
                          "a: no answer"):
                it.awaits(words)
