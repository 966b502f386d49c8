# SPDX-License-Identifier: GPL-2.0-only
"""Descriptions of devices, as overlays or as the emulator's software nodes.

A property's value is True (a flag), an int or a list of them (cells), bytes,
a string or a list of them, Gpios, or Source. None and False leave the
property out.
"""
import functools
import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from . import host

BOARD = "/oled-emu"
BUS_NODES = 8  # of each kind
LABELS = {"gpio": "", "pwm": "", "i2c1": "/i2c-1", "i2c_arm": "/i2c-1",
          "spi0": "/spi-0", "spidev0": "/spi-0/spidev@0",
          "spidev1": "/spi-0/spidev@1"}
HEADER = "/dts-v1/;\n/plugin/;\n"
BUS_CELLS = {"#address-cells": 1, "#size-cells": 0}


class Source(str):
    """A value in devicetree syntax, such as '<&pwm 0 3000 0>'."""


class Gpios:
    def __init__(self, *lines: int, active_low: bool = False) -> None:
        self.lines, self.active_low = lines, active_low


def _present(props: Mapping[str, Any]) -> list[tuple[str, Any]]:
    return [(name, value) for name, value in props.items()
            if value is not None and value is not False]


def _cells(value: int | Iterable[int]) -> list[int]:
    return [value] if isinstance(value, int) else list(value)


def strings(value: Any) -> list[str]:
    """The strings of a value that is one or a list of them; else none."""
    items = value if isinstance(value, (list, tuple)) else [value]
    return [item for item in items if isinstance(item, str)]


def _property(name: str, value: Any) -> str:
    if value is True:
        return f"{name};"
    if isinstance(value, Gpios):
        value = ", ".join(f"<&gpio {line} {value.active_low:d}>"
                          for line in value.lines)
    elif isinstance(value, bytes):
        value = f"[{value.hex(' ')}]"
    elif not strings(value):
        value = f"<{' '.join(map(str, _cells(value)))}>"
    elif not isinstance(value, Source):
        value = ", ".join(f'"{text}"' for text in strings(value))
    return f"{name} = {value};"


def node(name: str, props: Mapping[str, Any], *children: str) -> str:
    lines = [_property(*item) for item in _present(props)]
    return "\n".join([f"{name} {{", *lines, *children, "};\n"])


def under(path: str, *children: str) -> str:
    return node(f"&{{{path}}}", {}, *children)


def _word(name: str, value: Any) -> str:
    if value is True:
        return f"flag:{name}"
    if isinstance(value, Gpios):
        kind = "gpio-low" if value.active_low else "gpio"
        name, value = name.removesuffix("-gpios"), value.lines
    elif strings(value):
        return f"string:{name}={';'.join(strings(value))}"
    else:
        kind = "u8" if isinstance(value, bytes) else "u32"
    return f"{kind}:{name}={','.join(map(str, _cells(value)))}"


def software_node(props: Mapping[str, Any]) -> str:
    """The words that give the emulator's client command these properties."""
    return " ".join(_word(*item) for item in _present(props))


def _dtc(text: str, output: str, *options: str) -> None:
    host.run("dtc", "-q", "-i", host.TOP / "dts", *options, "-I", "dts",
             "-O", "dtb", "-o", output, "-", input=text)


@functools.cache
def compiled(text: str) -> bytes:
    with tempfile.NamedTemporaryFile() as output:
        _dtc(text, output.name)
        return Path(output.name).read_bytes()


@functools.cache
def board_overlay() -> bytes:
    """The board with spare bus nodes, for a tree that has no symbols.

    The kernel adds an overlay's symbols only to a node that exists, so this
    overlay brings that node as ordinary content.
    """
    spares = [node(f"{kind}-{number}",
                   {"label": f"{kind}{number}", **BUS_CELLS})
              for kind, first in (("i2c", 2), ("spi", 1))
              for number in range(first, first + BUS_NODES - 1)]
    symbols = {label: BOARD + path for label, path in LABELS.items()}
    text = ((host.TOP / "dts/emulated-board.dts").read_text()
            + node("&gpio", {}, *spares)
            + under("/", node("__symbols__", symbols)))
    with tempfile.NamedTemporaryFile() as output:
        _dtc(text, output.name, "-@")
        host.run("fdtput", "-r", output.name, "/__symbols__")
        return Path(output.name).read_bytes()
