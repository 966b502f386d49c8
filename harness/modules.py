# SPDX-License-Identifier: GPL-2.0-only
"""The modules that are sold, and the properties that describe each."""
from typing import Any

Props = dict[str, Any]

VENDORS = {"sh": "sinowealth", "ss": "solomon"}
COMMON_GLASS = {"ssd1305": "128x32", "ssd1307": "128x39"}


def upright(chip: str, glass: str) -> Props:
    """The properties that show a module as it is sold upright."""
    width, height = map(int, glass.split("x"))
    column = {"ssd1305": 4, "sh1106": 2}.get(chip, 0)
    column = {"64x48": 32, "64x32": 32, "72x40": 28}.get(glass, column)
    sequential = glass in ("128x32", "96x16") and chip != "ssd1305"
    needs_iref = glass == "72x40" and chip in ("ssd1306", "ssd1306b",
                                               "ssd1315")
    return {"solomon,width": width, "solomon,height": height,
            "solomon,page-offset": 0, "solomon,col-offset": column,
            "solomon,com-invdir": True, "solomon,com-seq": sequential,
            "solomon,internal-iref-microamp": 30 if needs_iref else None}


def description(chip: str, glass: str | None) -> Props:
    """The compatible, which alone describes the chip's common module."""
    props = {"compatible": f"{VENDORS[chip[:2]]},{chip}"}
    if glass and glass != COMMON_GLASS.get(chip, "128x64"):
        return props | upright(chip, glass)
    return props


def spi_max_hz(chip: str) -> int:
    fast = chip.startswith("ssd") and chip != "ssd1305"
    return (10 if fast else 4) * 10**6
