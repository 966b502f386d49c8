# SPDX-License-Identifier: GPL-2.0-only
"""The emulated board: descriptions, commands and the system's life cycle."""
import errno

import pytest
from harness import devicetree, host, pictures, raw, system
from harness.board import Board
from harness.panel import EMULATOR, Panel

PI_OVERLAY = devicetree.HEADER + """
&spi0 { status = "okay"; };
&spidev0 { status = "disabled"; };
&spidev1 { status = "disabled"; };
&gpio { pins: oled_pins { brcm,pins = <25 24>; }; };
&spi0 {
    oled@0 {
        compatible = "solomon,ssd1306";
        reg = <0>;
        pinctrl-names = "default";
        pinctrl-0 = <&pins>;
        spi-max-frequency = <10000000>;
        buswidth = <8>;
        dc-gpios = <&gpio 24 0>;
        reset-gpios = <&gpio 25 1>;
    };
};
"""


def test_a_raspberry_pi_overlay_fits(board):
    board.need_devicetree()
    panel = board.plug(bus="spi", dc=24, reset=25, driver="fb_ssd1306")
    panel.allow_complaints()
    overlay = board.overlay(PI_OVERLAY)
    board.wait_bound(panel)
    with panel.fb as fb:
        fb.write(pictures.pattern())
        panel.expect(pictures.pattern())
    board.remove(overlay)
    assert not board.guest.exists(panel.device)


def test_a_software_node_leads_a_driver_to_its_pins(board):
    # Without a devicetree fbtft matches only its own name.
    props = {"compatible": "solomon,fb_ssd1306", "buswidth": 8}
    panel = board.add(bus="spi", driver="fb_ssd1306", props=props,
                      devicetree=False)
    panel.allow_complaints()
    panel.fb.write(pictures.pattern())
    panel.expect(pictures.pattern())
    assert panel.state().resets == 1


@pytest.mark.parametrize("bus", ["i2c", "spi"])
@pytest.mark.parametrize("devicetree", [True, False])
def test_removing_a_bus_removes_its_device(board, bus, devicetree):
    panel = board.add(bus=bus, driver=None, devicetree=devicetree)
    assert board.guest.exists(panel.device)
    board.remove(panel.bus)
    assert not board.guest.exists(panel.device)


@pytest.mark.parametrize("devicetree", [True, False])
def test_a_parallel_panel_is_a_platform_device(board, devicetree):
    panel = board.add(bus="8080", driver=None, devicetree=devicetree)
    assert board.guest.exists(panel.device)


def test_the_description_is_independent_of_the_module(board):
    def told(**options):
        panel = board.add("sh1106", driver=None, **options)
        assert len(panel.ram()) == 8 * 132
        return board.guest.read_text(f"{panel.device}/uevent")

    assert "ssd1306" in told(described_as="ssd1306")
    assert "MODALIAS=i2c:other" in told(client_name="other")
    both = {"compatible": ["maker,module", "maker,chip"]}
    assert "MODALIAS=i2c:chip" in told(props=both, devicetree=False)
    if board.devicetree:
        assert ("OF_COMPATIBLE_0=maker,module\nOF_COMPATIBLE_1=maker,chip"
                in told(props=both))


def test_add_fails_at_once_if_no_driver_binds(board):
    with pytest.raises(AssertionError, match="no driver took"):
        board.add(props={"compatible": "maker,unknown"})


def test_a_driver_reaches_the_pwm_and_a_supply(board):
    panel = board.add("ssd1307", driver="ssd1307fb",
                      supplies={"vbat": "vbat"},
                      props={"compatible": "solomon,ssd1307fb-i2c"})
    panel.allow_complaints()
    assert {"vbat on", "pwm on"} <= set(panel.sequence())
    assert panel.state().lit


@pytest.mark.parametrize("command, named", [
    ("dance", "dance"), ("panel p chip=ssd9 bus=b", "ssd9"),
    ("panel p bus=b glass=128x65", "128x65"), ("panel p wiring=spi", "dc="),
    ("panel p bus=b first_column=1", "first_column"), ("i2c b fast", "fast"),
    ("spi b bits=7", "bits"), ("client c type=t bus=b", '"b"'),
    ("client c type=t u32:size=x", "size"), ("pin 128 low", "128"),
    ("panel p bus=b read_answer=256", "256"), ("i2c b reads=block", "block"),
    ("i2c b type=smbus-byte reads=block", "block"), ("settle now", "now"),
    ("i2c b acpi=NONE", "NONE"), ("panel p bus=b hidden_ram=0", "hidden"),
    ("panel p bus=b glass=m5stack", "m5stack"),
    ("panel p bus=b chip=sh1107 glass=128x129", "128x129"),
    ("panel p bus=b chip=sh1107 com_pins=2", "com_pins")])
def test_a_bad_command_is_named_and_changes_nothing(board, command, named):
    before = board.guest.read(f"{EMULATOR}/control")
    with pytest.raises(OSError) as caught:
        board.control(command)
    assert caught.value.errno == errno.EINVAL
    assert any(named in line for line in board.guest.log().splitlines()
               if line.startswith("oled_emu: "))
    assert board.guest.read(f"{EMULATOR}/control") == before


def test_suspend_cuts_power_on_request(board):
    cut = board.plug(driver=None, cut_in_suspend=True)
    kept = board.plug(driver=None)
    for panel in cut, kept:
        panel.command("a7")
    system.suspend(board.guest)
    assert (cut.registers().inverse, kept.registers().inverse) == (0, 1)


def test_the_module_unloads_with_all_that_it_made(board):
    panel = board.add(driver=None)
    board.guest.unload("oled_emu")
    assert not board.guest.exists(panel.device)
    assert not board.guest.exists(EMULATOR)


def test_the_last_state_is_reported_at_power_off(boot):
    guest = boot()
    panel = Board(guest).plug(driver=None, report_shutdown=True)
    panel.command(raw.UPRIGHT)
    raw.paint(panel, pictures.pattern())
    panel.clear()
    panel.command(raw.LIGHT)
    report = panel.shutdown_report(guest.power_off())
    pictures.assert_same(report.glass, pictures.pattern())
    assert [entry.value for entry in report.traffic] == [b"\x8d\x14", b"\xaf"]
    assert report.registers.on and not report.late


@pytest.mark.slow_unless(bus=["i2c"])
@pytest.mark.parametrize("bus", ["i2c", "spi"])
def test_a_board_given_at_boot(boot, kernel, tmp_path, bus):
    if kernel.arch != "arm64":
        pytest.skip("this machine boots without a devicetree")
    overlay = tmp_path / "board.dtbo"
    assert not host.run("dtc", "-@", "-o", overlay, "-O", "dtb",
                        host.TOP / f"dts/emulated-{bus}.dts")
    guest = boot(overlays=[overlay])
    guest.load("oled_emu")
    assert Panel(guest, "oled0").size == (128, 64)
    device = {"i2c": "*-003c", "spi": "spi*.0"}[bus]
    assert "ssd1306" in guest.run(
        f"cat /sys/bus/{bus}/devices/{device}/uevent")
