# SPDX-License-Identifier: GPL-2.0-only
"""The modules that are sold, and the properties that describe each."""
from typing import Any

Props = dict[str, Any]

VENDORS = {"ch": "chipwealth", "sh": "sinowealth", "ss": "solomon"}
COMMON_GLASS = {"ssd1305": "128x32", "ssd1307": "128x39", "sh1107": "128x128"}
SIZES = {"waveshare": "128x128", "m5stack": "64x128"}
# The first column and the D3 argument, by chip and glass; None is any.
PLACES: dict[tuple[str | None, str | None], tuple[int, int]] = {
    ("sh1106", "72x40"): (30, 12), ("ssd1312", "128x32"): (0, 0x30),
    ("sh1107", "128x64"): (0, 0x60), ("sh1107", "80x128"): (0, 0x68),
    ("sh1107", "m5stack"): (32, 0),
    (None, "64x48"): (32, 0), (None, "64x32"): (32, 0),
    (None, "72x40"): (28, 0),
    ("ssd1305", None): (4, 0), ("sh1106", None): (2, 0),
    ("ch1116", None): (2, 0)}


def split(chip: str, glass: str | None) -> tuple[str, str | None]:
    """A module's full name, such as sh1107-m5stack, may stand for either."""
    chip, _, rest = chip.partition("-")
    if glass == chip:
        return chip, None
    return chip, glass.removeprefix(f"{chip}-") if glass else rest or None


def common_glass(chip: str) -> str:
    return COMMON_GLASS.get(chip, "128x64")


def upright(chip: str, glass: str | None = None) -> Props:
    """The properties that show a module as it is sold upright.

    None of them says that the SH1107's waveshare and 128x64 modules have their
    pages side by side, so those two need their picture turned as well.
    """
    chip, glass = split(chip, glass)
    glass = glass or common_glass(chip)
    width, height = map(int, SIZES.get(glass, glass).split("x"))
    column, offset = next(
        (PLACES[key] for key in [(chip, glass), (None, glass), (chip, None)]
         if key in PLACES), (0, 0))
    sequential = (glass in ("128x32", "96x16")
                  and chip not in ("ssd1305", "ssd1312"))
    needs_iref = glass == "72x40" and chip in ("ssd1306", "ssd1306b",
                                               "ssd1315")
    return {"solomon,width": width, "solomon,height": height,
            "solomon,page-offset": 0, "solomon,col-offset": column,
            "solomon,com-offset": offset or None,
            "solomon,segment-no-remap": (chip in ("ch1115", "sh1107")
                                         and glass != "waveshare"),
            "solomon,com-invdir": chip not in ("ch1115", "sh1107", "ssd1312"),
            "solomon,com-seq": sequential,
            "solomon,internal-iref-microamp": 30 if needs_iref else None}


def description(chip: str, glass: str | None) -> Props:
    """The compatible, and upright() unless this is the chip's common module.

    The SH1107's modules and the SH1106's 72x40 have compatibles of their own.
    """
    props = {"compatible": f"{VENDORS[chip[:2]]},{chip}"}
    if not glass or glass == common_glass(chip):
        return props
    if chip == "sh1107" or (chip, glass) == ("sh1106", "72x40"):
        return {"compatible": f"{props['compatible']}-{glass}"}
    return props | upright(chip, glass)


def spi_max_hz(chip: str) -> int:
    fast = chip.startswith("ssd") and chip != "ssd1305"
    return (10 if fast else 4) * 10**6
