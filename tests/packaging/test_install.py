# SPDX-License-Identifier: GPL-2.0-only
"""make install and make load, and what udev and modprobe then do."""
import shutil

import pytest

from clients.machine import add_oledctl
from harness import host, pictures, roots
from harness.fbdev import Fbdev

pytestmark = [pytest.mark.host, pytest.mark.xdist_group("install")]

WAY_BACK = "blacklist ssd1306_bus_i2c\nblacklist ssd1306_bus_spi\n"
# What each stock driver needs to bind, and its name in sysfs.
STOCK = {
    "ssd130x-i2c": {"bus": "i2c"},
    "ssd130x-spi": {"bus": "spi"},
    "ssd1307fb": {"bus": "i2c",
                  "props": {"compatible": "solomon,ssd1306fb-i2c",
                            "solomon,width": 128, "solomon,height": 64,
                            "solomon,page-offset": 0,
                            "solomon,com-invdir": True}},
    "fb_ssd1306": {"bus": "spi", "props": {"buswidth": 8}},
}


def make(kernel, *arguments):
    with host.locked(kernel.build()) as tree:
        host.run("make", "-C", tree, f"KDIR={kernel.folder}/build",
                 "ARCH=arm64", "CROSS_COMPILE=aarch64-linux-gnu-", "W=1",
                 "C=1", *arguments)


def files_in(folder):
    return {str(path.relative_to(folder)) for path in folder.rglob("*")
            if not path.is_dir()}


def release_of(kernel):
    return (kernel.folder / "build/include/config/kernel.release"
            ).read_text().strip()


def test_install_and_uninstall_honour_destdir(kernel, tmp_path):
    root = tmp_path / "staged root"
    make(kernel, "install", f"DESTDIR={root}", "PREFIX=/opt")
    assert files_in(root) >= {
        *(f"lib/modules/{release_of(kernel)}/updates/ssd1306_{name}.ko"
          for name in ("drm", "bus_i2c", "bus_spi", "bus_parallel")),
        "opt/share/ssd1306-drm/overlays/ssd1306-drm-i2c.dtbo",
        "opt/share/ssd1306-drm/overlays/ssd1306-drm-spi.dtbo",
        "opt/share/doc/ssd1306-drm/Documentation/installing.md",
        "usr/lib/udev/rules.d/61-ssd1306-drm.rules",
        "usr/lib/systemd/system/ssd1306-restore@.service",
        "usr/lib/modprobe.d/ssd1306-drm.conf"}

    bystander = f"lib/modules/{release_of(kernel)}/updates/other.ko"
    (root / bystander).touch()
    make(kernel, "uninstall", f"DESTDIR={root}", "PREFIX=/opt")
    assert files_in(root) == {bystander}


@pytest.fixture(scope="module")
def staged(kernel, tmp_path_factory):
    """An archive of an installation, beside the kernel's own modules."""
    root = tmp_path_factory.mktemp("staged")
    make(kernel, "install", f"DESTDIR={root}")
    modules = root / "lib/modules" / release_of(kernel)
    shutil.copytree(kernel.folder / "modules", modules / "kernel")
    for name in "modules.builtin", "modules.builtin.modinfo":
        shutil.copy(kernel.folder / "build" / name, modules)
    host.run("depmod", "-b", root, release_of(kernel))
    (root / "lib/modules").rename(root / "usr/lib/modules")
    host.run("tar", "-cf", root / "all.tar", "-C", root, "usr")
    return root / "all.tar"


@pytest.fixture
def debian(guest, staged):
    """Debian's udev and kmod, with the driver installed. Name it first."""
    if not hasattr(guest, "installed_root"):
        root = roots.Root(guest,
                          roots.unpacked("arm64", "bash", "kmod", "udev"))
        shutil.copy(staged, guest.share)
        guest.run(f"tar -xf /share/all.tar -C {root.path}")
        guest.installed_root = root
    unload_drivers(guest)
    yield guest.installed_root
    if guest.alive:
        unload_drivers(guest)
        guest.run(f"cd {guest.installed_root.path}; rm -rf /dev/oled "
                  "run/udev/* etc/modprobe.d/* etc/udev/rules.d/* "
                  "etc/oledctl.conf")


def unload_drivers(guest):
    newest_first = guest.read_text("/proc/modules").splitlines()
    guest.unload(*(line.split()[0] for line in newest_first
                   if line.startswith(("ssd130", "fb_", "fbtft"))))


def coldplug(debian):
    """What happens to the devices that are there at boot."""
    debian.start_udev()
    debian.run("udevadm trigger --action=add --subsystem-match=i2c "
               "--subsystem-match=spi")
    debian.settle()


def driver_of(panel):
    return panel.guest.readlink(f"{panel.device}/driver").rpartition("/")[2]


def expect_ours(board, panel, path=None):
    assert driver_of(panel).startswith("ssd1306-")
    board.wait_bound(panel)
    Fbdev(board.guest, path or panel.fb_path).write(pictures.pattern())
    panel.expect(pictures.pattern())


@pytest.mark.slow_unless(bus=["i2c"], devicetree=[True])
@pytest.mark.parametrize("bus, devicetree, path", [
    ("i2c", True, "oled-emu-i2c-1-oled@3c"),
    ("spi", True, "oled-emu-spi-0-oled@0"),
    ("8080", True, "oled0"),
    ("i2c", False, "platform-oled-emu-i2c-003c"),
])
def test_a_new_panel_loads_the_driver_and_gets_names(debian, board, bus,
                                                     devicetree, path):
    guest = board.guest
    debian.start_udev()
    panel = board.add(bus=bus, driver=None, devicetree=devicetree)
    debian.settle()
    name = panel.device.rpartition("/")[2]
    assert guest.listdir("/dev/oled/by-path") == [path]
    for folder in f"/dev/oled/{name}", f"/dev/oled/by-path/{path}":
        assert guest.run(f"realpath {folder}/card {folder}/fb").split() == [
            panel.card_path, panel.fb_path]
        assert guest.read_text(f"{folder}/backlight/max_brightness") == "255"
        assert guest.read_text(f"{folder}/controls/bus") == bus
    expect_ours(board, panel, f"/dev/oled/{name}/fb")

    guest.write(f"/dev/oled/{name}/controls/invert", 1)
    panel.expect(pictures.inverted(pictures.pattern()))
    panel.unbind()
    debian.settle()
    assert guest.run("find /dev -path '/dev/oled/*' ! -type d") == ""


@pytest.mark.slow
def test_names_follow_the_panel_when_numbers_change(debian, board):
    adapter = board.i2c(mux=True)
    panels = [board.add(on=adapter, channel=channel, devicetree=False)
              for channel in (2, 5)]
    before = [panel.fb_path for panel in panels]
    debian.start_udev()
    for panel in panels:
        panel.unbind()
    for panel in panels[::-1]:
        panel.bind()
    debian.settle()
    assert [panel.fb_path for panel in panels] == before[::-1]
    for panel, channel in zip(panels, (2, 5)):
        assert board.guest.run(
            f"realpath /dev/oled/by-path/*-0070.{channel}-003c/fb"
        ).strip() == panel.fb_path


@pytest.mark.parametrize("stock", STOCK)
def test_ours_binds_when_a_stock_driver_is_asked_for(debian, board, stock):
    panel = board.add(driver=None, **STOCK[stock])
    debian.run(f"modprobe {stock}")
    assert stock.replace("-", "_") in board.guest.loaded()
    expect_ours(board, panel)


@pytest.mark.slow_unless(stock=["ssd130x-i2c"])
@pytest.mark.parametrize("stock", STOCK)
def test_ours_takes_over_from_one_that_came_first(debian, board, stock):
    panel = board.add(driver=stock, **STOCK[stock])
    panel.allow_complaints()
    assert driver_of(panel) == stock
    coldplug(debian)
    expect_ours(board, panel)


@pytest.mark.slow
def test_stock_drivers_keep_their_other_chips(debian, board):
    other = board.add(driver=None, props={"compatible": "solomon,ssd1327"})
    other.allow_complaints()
    panel = board.add(driver=None)
    coldplug(debian)
    assert driver_of(other) == "ssd130x-i2c"
    expect_ours(board, panel)


def test_the_way_back(debian, board):
    assert WAY_BACK in (host.TOP / "Documentation/installing.md").read_text()
    debian.run("mkdir -p /etc/modprobe.d; cat >/etc/modprobe.d/"
               "ssd1306-drm.conf", stdin=WAY_BACK.encode())
    panel = board.add(driver=None)
    panel.allow_complaints()
    coldplug(debian)
    assert driver_of(panel) == "ssd130x-i2c"
    assert "ssd1306_bus_i2c" not in board.guest.loaded()


@pytest.mark.slow
def test_the_optional_rule_grants_a_group_the_controls(debian, board):
    def may_write(group, path):
        return not board.guest.execute(debian.command(
            f"chroot --userspec=nobody:{group} / sh -c 'echo 1 >{path}'"
        )).returncode

    panel = board.add()
    controls = f"{panel.device}/oled/invert", f"{panel.backlight}/brightness"
    record = f"/run/oledctl/{panel.device.rpartition('/')[2]}"
    controls += f"{record}.controls",
    coldplug(debian)
    assert not any(may_write("video", path) for path in controls)

    debian.run("mkdir -p /etc/udev/rules.d && "
               "cp /usr/local/share/ssd1306-drm/udev/* /etc/udev/rules.d && "
               "udevadm control --reload")
    panel.unbind()
    panel.bind()
    debian.settle()
    assert all(may_write("video", path) for path in controls)
    assert not any(may_write("nogroup", path) for path in controls)
    assert panel.get("invert") == "1"
    assert may_write("video", f"{record}.blanking")
    debian.run("rm -r /run/oledctl")


@pytest.mark.slow
def test_udev_applies_the_saved_settings(debian, board):
    add_oledctl(debian)
    udev = debian.start_udev()
    panel = board.add()
    debian.settle()
    debian.run("oledctl set --save brightness 20 invert 1")
    assert "[oled-emu-i2c-1-oled@3c]" in debian.run("cat /etc/oledctl.conf")

    def bind_again():
        panel.unbind()
        panel.bind()

    bind_again()
    debian.settle()
    assert (panel.brightness, panel.get("invert")) == (20, "1")

    # As with a driver that is built in, which binds before udev runs.
    udev.close()
    bind_again()
    debian.run("rm -r /dev/oled")
    assert panel.brightness == 127
    debian.start_udev()
    debian.run("udevadm trigger --action=add --subsystem-match=backlight")
    debian.settle()
    assert panel.brightness == 20


def test_only_a_new_panel_makes_systemd_restore_it(debian, board):
    """systemd starts a unit whenever an event newly asks for it."""
    def asks_for_the_unit():
        debian.settle()
        return "ssd1306-restore@" in debian.run(
            f"udevadm info {panel.backlight}")

    debian.start_udev()
    panel = board.add()
    assert not asks_for_the_unit()
    debian.run("touch /etc/oledctl.conf")
    panel.brightness = 99
    assert not asks_for_the_unit()
    debian.run("udevadm trigger --subsystem-match=backlight")
    assert not asks_for_the_unit()
    panel.unbind()
    panel.bind()
    assert asks_for_the_unit()


@pytest.mark.slow
def test_load_and_unload_from_the_checkout(kernel, debian, board):
    guest = board.guest
    panel = board.add(driver="ssd130x-i2c")
    panel.allow_complaints()
    guest.spoilt = True
    debian.run("rm -r /lib/modules/*/updates")
    load = guest.path_of(kernel.build() / "scripts/load")
    debian.run(f"{load} && {load} heal_ms=1234")
    assert guest.read_text(
        "/sys/module/ssd1306_drm/parameters/heal_ms") == "1234"
    expect_ours(board, panel)

    guest.release()
    debian.run(f"{load} --unload")
    assert not [name for name in guest.loaded() if name.startswith("ssd1306")]
