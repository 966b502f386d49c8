# SPDX-License-Identifier: GPL-2.0-only
"""The manual's SSDT, on a PC."""
import pytest

from harness import host, pictures
from harness import kernel as kernels
from harness.board import Board

pytestmark = pytest.mark.host

EXAMPLE = host.TOP / "Documentation/examples/oled.asl"
CONTROLLER = r"""DefinitionBlock ("", "SSDT", 2, "LINUX", "I2C", 1)
{
    Device (\_SB.I2C1) { Name (_HID, "OLED0001") }
}"""


@pytest.mark.slow
def test_a_prp0001_device_gets_its_properties(boot, tmp_path):
    tables = []
    for name, text in ("bus", CONTROLLER), ("oled", EXAMPLE.read_text()):
        (tmp_path / f"{name}.asl").write_text(text)
        assert "0 Warnings" in host.run("iasl", tmp_path / f"{name}.asl")
        tables += ["-acpitable", f"file={tmp_path / name}.aml"]
    guest = boot(kernels.get("6.1-amd64"), qemu_args=tables)
    board = Board(guest)
    panel = board.plug(glass="128x32", adapter={"acpi": r"\_SB.I2C1"})
    panel.device = "/sys/bus/i2c/devices/i2c-PRP0001:00"
    board.wait_bound(panel)
    # This is what makes udev load the driver.
    assert guest.read_text(f"{panel.device}/modalias").endswith(
        "Csolomon,ssd1306")
    picture = pictures.pattern((128, 32))
    panel.fb.write(picture)
    panel.expect(picture)
    board.close()
