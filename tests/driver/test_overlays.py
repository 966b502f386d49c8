# SPDX-License-Identifier: GPL-2.0-only
"""The Raspberry Pi overlays in dts/, with their parameters, on the glass."""
import re

import pytest

from harness import host, pictures


def with_parameters(folder, name, parameters):
    """Build an overlay and set its parameters, as the Pi's firmware does."""
    blob = folder / f"{name}.dtbo"
    host.run("dtc", "-@", "-o", blob, host.TOP / f"dts/{name}.dts")
    node = host.run("fdtget", blob, "/__symbols__", "oled").strip()

    for parameter in parameters.split(",") if parameters else ():
        key, _, given = parameter.partition("=")
        raw = bytes(int(byte) for byte in host.run(
            "fdtget", "-t", "bu", blob, "/__overrides__", key).split())
        # Each target is a phandle and a string.
        for target in re.findall(rb"(?s).{4}(.*?)\0", raw):
            prop, kind, offset, literal = re.fullmatch(
                r"([^?:=]+)([?:]?)(\d*)(?:=(.*))?", target.decode()).groups()
            value = literal or given
            if kind == "?":
                host.run("fdtput", blob, node, prop)
            elif kind == ":":
                cells = host.run("fdtget", "-t", "u", "-d", "0", blob, node,
                                 prop).split()
                cells[int(offset) // 4] = str(int(value, 0))
                host.run("fdtput", "-t", "u", blob, node, prop, *cells)
            else:
                host.run("fdtput", "-t", "s", blob, node, prop, value)
    return blob


def check(board, panel, blob, rotation=0):
    board.overlay(blob)
    board.wait_bound(panel)
    picture = pictures.pattern(panel.size)
    panel.fb.write(picture)
    panel.expect(picture.rotate(rotation))


@pytest.mark.parametrize("parameter", [
    "", "sh1106", "ssd1305", "ssd1306b", "ssd1309", "ssd1315",
    "ssd1306-128x64-seq", "ssd1306-128x32", "ssd1306-96x16", "ssd1306-64x48",
    "ssd1306-64x32", "ssd1306b-72x40", "ssd1315-72x40", "ssd1306",
    "ssd1306-72x40", "sh1106-72x40", "sh1107", "sh1107-waveshare",
    "sh1107-128x64", "sh1107-m5stack", "sh1107-80x128", "ch1115", "ch1116",
    "ssd1312"])
def test_a_parameter_for_each_module(board, tmp_path, parameter):
    chip, glass, sequential = (*parameter.split("-"), None, None)[:3]
    panel = board.plug(chip or "ssd1306", glass,
                       com_pins=0x02 if sequential else None)
    check(board, panel, with_parameters(tmp_path, "ssd1306-drm-i2c",
                                        parameter))


def test_i2c_parameters(board, tmp_path):
    panel = board.plug(glass="96x16", address=0x3d)
    check(board, panel, with_parameters(
        tmp_path, "ssd1306-drm-i2c", "ssd1306-96x16,address=0x3d,"
        "flip-horizontal,flip-vertical,max-transfer=40,keep-picture"), 180)
    assert panel.counters().longest == 40
    assert panel.get("keep_picture") == "1"


def test_parameters_for_doubtful_modules(board, tmp_path):
    panel = board.plug("ch1116", first_column=4)
    check(board, panel, with_parameters(
        tmp_path, "ssd1306-drm-i2c",
        "ch1116,col-offset=4,plain-mode,write-only,deep-dim"))
    assert (panel.get("plain_mode"), panel.get("deep_dim")) == ("1", "1")
    panel.set("plain_mode", 0)
    assert panel.get("status_read") == "off"


@pytest.mark.parametrize("chip", ["sh1106", "ssd1305"])
def test_a_column_offset_changes_nothing_else(board, tmp_path, chip):
    panel = board.plug(chip, first_column=2)
    check(board, panel, with_parameters(tmp_path, "ssd1306-drm-i2c",
                                        f"{chip},col-offset=2"))


def test_spi(board, tmp_path):
    panel = board.plug(bus="spi", dc=24, reset=25)
    check(board, panel, with_parameters(tmp_path, "ssd1306-drm-spi", ""))


def test_spi_parameters(board, tmp_path):
    panel = board.plug("sh1106", bus="spi", dc=5, reset=6, external_vcc=1)
    check(board, panel, with_parameters(
        tmp_path, "ssd1306-drm-spi", "sh1106,dc-pin=5,reset-pin=6,"
        "speed=2000000,rotation=180,external-vcc"), 180)
    assert not panel.registers().pump_on
