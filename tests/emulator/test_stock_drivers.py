# SPDX-License-Identifier: GPL-2.0-only
"""Drivers that we did not write put the expected picture on the emulator.

Each test also names what its driver does that the datasheets do not allow.
"""
import pytest
from harness import host, pictures, raw
from harness.board import upright
from harness.roots import Root, unpacked
from PIL import Image

# It shows a picture on each panel that its arguments name, and leaves it lit.
LUMA = """
import sys
from luma.core.interface.serial import i2c
from luma.oled import device
from PIL import Image
for driver, port, path in (word.split(":") for word in sys.argv[1:]):
    picture = Image.open(path)
    oled = getattr(device, driver)(i2c(port=int(port)), *picture.size)
    oled.persist = True
    oled.display(picture)
"""


def show_with_ssd130x(panel):
    """It sends its first frame before it resets the chip, and then trusts
    that frame's window. A small update makes it send the window again."""
    picture = pictures.pattern(panel.size)
    panel.card.show(pictures.blank(panel.size)).dirty((8, 8, 16, 16))
    # No flip: the commit after one may free a state that it still reads.
    panel.card.show(picture)
    panel.expect(picture)


@pytest.mark.slow_unless(glass=["128x64"])
@pytest.mark.parametrize("bus", ["i2c", "spi"])
@pytest.mark.parametrize("chip, glass", [
    ("ssd1306", "128x64"), ("ssd1306", "128x32"), ("ssd1306", "64x48"),
    ("sh1106", "128x64")])
def test_ssd130x(board, bus, chip, glass):
    panel = board.add(chip, glass, bus, driver=f"ssd130x-{bus}",
                      props=upright(chip, glass), devicetree=True)
    show_with_ssd130x(panel)
    if chip == "sh1106":
        assert panel.take_complaints() == {"opcode"}  # 20 and 8D
        panel.allow_complaints("opcode")  # again when the card is closed
    else:
        # That first frame arrives in page mode and leaves noise in RAM.
        assert panel.take_complaints() - {"wrap"} == {"mode", "noise"}


@pytest.mark.parametrize("glass", ["128x64", "128x32", "96x16"])
def test_ssd1307fb(board, glass):
    props = upright("ssd1306", glass)
    props["compatible"] = "solomon,ssd1306fb-i2c"
    panel = board.add(glass=glass, driver="ssd1307fb", props=props,
                      devicetree=True)
    picture = pictures.pattern(panel.size)
    panel.fb.write(picture)
    panel.expect(picture)


@pytest.mark.parametrize("chip, habits", [
    ("ssd1306", {"noise", "mode", "pointer"}), ("sh1106", {"noise"})])
def test_fbtft(board, chip, habits):
    """It lights the panel first, and has page commands in vertical mode."""
    panel = board.add(chip, bus="spi", driver=f"fb_{chip}",
                      props={"buswidth": 8}, devicetree=True)
    picture = pictures.pattern()
    panel.fb.write(picture)
    panel.expect(picture)
    assert panel.take_complaints() == habits


@pytest.mark.slow
def test_luma(board, kernel):
    """Of Debian's suites only sid has a luma.oled with these drivers. It runs
    on Debian 12's Python, under which smbus2 can open a bus; under sid's it
    cannot.

    Its sh1107 sends DA, which that chip lacks, and draws 64x128 in portrait.
    Its ch1115 starts at column 2 under A1 and C8, which suits a CH1116.
    """
    cases = [("sh1107", "sh1107", None), ("sh1107", "sh1107-80x128", None),
             ("sh1107", "sh1107-128x64", Image.ROTATE_270),
             ("sh1107", "sh1107-m5stack", None), ("ch1115", "ch1116", None)]
    guest, arguments = board.guest, []
    host.script("private-apt", "sid", kernel.arch, "unpack",
                guest.share / "luma", "python3-luma.core", "python3-luma.oled")
    debian = Root(guest, unpacked(kernel.arch, "python3", "python3-cbor2",
                                  "python3-pil", "python3-smbus2"))
    for driver, module, turn in cases:
        panel = board.plug(module, driver=None)
        raw.open_i2c(panel).close()
        picture = pictures.pattern(panel.size)
        guest.write(f"/tmp/{module}.pbm", pictures.to_pbm(
            picture if turn is None else picture.transpose(turn)))
        arguments.append(f"{driver}:{panel.bus.number}:/tmp/{module}.pbm")

    debian.run("PYTHONPATH=/share/luma/usr/lib/python3/dist-packages "
               f"python3 - {' '.join(arguments)}",
               stdin=LUMA.encode(), timeout=900)
    for (driver, _, _), panel in zip(cases, board.panels):
        pictures.assert_same(panel.glass(), pictures.pattern(panel.size))
        assert panel.take_complaints() == (
            {"opcode"} if driver == "sh1107" else set())
