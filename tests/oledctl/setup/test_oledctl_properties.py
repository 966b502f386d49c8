# SPDX-License-Identifier: GPL-2.0-only
"""oledctl overlay --property: every cure can be set, and cures."""
import re

import pytest

from harness import host, pictures
from harness.oledctl.on_host import refusal, run

BINDING = "Documentation/devicetree/bindings/display/solomon,ssd1306.yaml"
# The modules that the properties need, where an ssd1306 will not do.
MODULE = {"area-color-enable": "ssd1305", "low-power": "ssd1305"}
VALUE = {"charge-pump-microvolt": 7500000, "internal-iref-microamp": 19,
         "col-offset": 0, "max-transfer-bytes": 32, "height": 32}
# ignore-nak needs a bus that is not a Raspberry Pi's own.
BUS = ["--controller", "i2c3"]

# But for the SSD1307, whose PWM only board.add() describes.
SOLD = re.findall(r'^\t{ "(?!ssd1307)(\w+-\w+)"',
                  (host.TOP / "tools/lib/panel/modules.c").read_text(), re.M)


def source(*arguments):
    return run("overlay", *arguments).stdout.decode()


def in_the_binding():
    """The flags and numbers of the panel itself, by their full names."""
    text = (host.TOP / BINDING).read_text()
    names = re.findall(r"^  (solomon,[\w-]+|flip-\w+|\w+-mm):$", text, re.M)
    return {name.removeprefix("solomon,"): name for name in names
            if name != "solomon,lookup-table"}


def listed():
    return dict(line.partition("=")[::2]
                for line in source("--list-properties").split())


@pytest.mark.host
def test_every_property_of_the_binding_can_be_set():
    names, takes = in_the_binding(), listed()
    assert len(names) > 25
    for name, full in names.items():
        value = VALUE.get(name, 3) if takes[name] else None
        wish = full if value is None else f"{full}={value}"
        line = f"{full};" if value is None else f"{full} = <{value}>;"
        assert f"\t{line}\n" in source(MODULE.get(name, "ssd1306"), *BUS,
                                       "--property", wish)


@pytest.mark.host
def test_every_property_that_is_given_as_a_cure_is_among_them():
    paths = [*host.TOP.glob("Documentation/*.md"), host.TOP / "README.md",
             *host.TOP.glob("tools/man/*"), *host.TOP.glob("tools/check/*.c"),
             *host.TOP.glob("tools/setup/doctor/*.c"),
             host.TOP / "tools/lib/panel/symptoms.c"]
    text = "".join(path.read_text() for path in paths).replace("\\-", "-")
    named = set(re.findall(
        r"(?:solomon,(?!ssd1|lookup-table)|--property )([a-z][\w-]+)", text))
    assert {"ignore-nak", "write-only", "internal-vcc", "col-offset",
            "flip-horizontal"} <= named <= set(listed())


@pytest.mark.host
@pytest.mark.parametrize("module, names", [
    ("sh1106", ["dclk-div"]),
    ("ssd1306-72x40", ["width", "height", "dclk-div"])])
def test_a_node_has_no_more_than_the_driver_needs(module, names):
    assert re.findall(r"\tsolomon,([\w-]+)",
                      source(module, "--property", "dclk-div=2")) == names


@pytest.mark.host
def test_several_properties_and_taking_one_out():
    node = source("ssd1306-128x32", "--property", "write-only,com-seq=off",
                  "--property", "solomon,dclk-div=2,solomon,boot-on")
    assert "write-only;" in node and "boot-on;" in node
    assert "dclk-div = <2>" in node and "height = <32>" in node
    assert "com-seq" not in node


@pytest.mark.host
@pytest.mark.parametrize("arguments, message", [
    ("ssd1306 --property write_only", "unknown property 'write_only'"),
    ("ssd1306 --property a;b", "unknown property 'a;b'"),
    ("ssd1306 --property deep-dim,", "unknown property ''"),
    ("ssd1306 --property=", "needs a name"),
    ("ssd1306 --property col-offset", "needs a number"),
    ("ssd1306 --property col-offset=4", "128 columns from there overrun"),
    ("ch1116 --property col-offset=5", "the chip's 132"),
    ("ssd1306 --property height=128", "'128': it takes a number from 16"),
    ("ssd1306 --property write-only=2", "cannot be '2'"),
    ("ssd1306 --property com-seq=off", "does not have it"),
    ("ssd1309 --property internal-vcc", "whose chip lacks that"),
    ("sh1106 --property charge-pump-microvolt=7500000", "it takes 8000000|"),
    ("sh1107 --property internal-vcc,external-vcc", "goes with neither"),
    ("ssd1306 -b spi --dc 1 --property ignore-nak", "is for I2C"),
])
def test_a_wrong_property(arguments, message):
    assert message in refusal("overlay", *arguments.split(), status=2)


@pytest.mark.parametrize("module, wish, panel_has, turn", [
    ("ssd1306", "page-offset=0", {}, 0),
    ("ssd1306-128x32", "com-seq=off", {"com_pins": 0x12}, 0),
    ("ssd1306", "com-seq", {"com_pins": 0x02}, 0),
    ("sh1106", "col-offset=0", {"first_column": 0}, 0),
    ("ssd1305", "prechargep1=3", {}, 0),
    ("ch1116", "col-offset=4", {"first_column": 4}, 0),
    ("ssd1306", "flip-horizontal,flip-vertical,write-only", {}, 180),
    ("sh1107", "internal-vcc", {"external_vcc": 0}, 0),
])
def test_the_cure_gives_the_right_picture(board, module, wish, panel_has,
                                          turn):
    board.need_devicetree()
    panel = board.plug(*module.split("-"), **panel_has)
    board.overlay(source(module, "--property", wish))
    board.wait_bound(panel)
    picture = pictures.pattern(panel.size)
    panel.fb.write(picture)
    panel.expect(picture.rotate(turn))


@pytest.mark.slow
@pytest.mark.parametrize("name", SOLD)
def test_every_modules_overlay_shows_it_upright(board, name):
    board.need_devicetree()
    panel = board.plug(name)
    board.overlay(source(name, "--property", "dclk-div=1"))
    board.wait_bound(panel)
    picture = pictures.pattern(panel.size)
    panel.fb.write(picture)
    panel.expect(picture)
