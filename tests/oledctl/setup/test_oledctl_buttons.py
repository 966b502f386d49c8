# SPDX-License-Identifier: GPL-2.0-only
"""oledctl overlay --board, --buttons, --button and --encoder."""
import re
import struct

import pytest

from harness import host, pictures
from harness.oledctl.on_host import refusal, run
from mock_system import armbian, gpio, raspberry_pi, round_trip

OVERLAY = "boot/firmware/overlays/oled.dtbo"
EV_KEY, BTN_0, PULLED_UP_AND_ACTIVE_LOW = 1, 0x100, 17
ROLES = "a b c up down left right press".split()
ON_SPI = {"bus": "spi", "dc": 24, "reset": 25}
# The chip, its glass, its wires and how far it is turned.
BOARDS = {
    "adafruit-pioled": ("ssd1306", "128x32", {}, 0),
    "adafruit-bonnet": ("ssd1306", "128x64", {}, 0),
    "waveshare-1.3": ("sh1106", "128x64", ON_SPI, 180),
    "waveshare-2.23": ("ssd1305", "128x32", ON_SPI, 0),
    "pironman-5": ("ssd1306", "128x64", {}, 0),
    "argon-eon": ("ssd1306", "128x64", {}, 0),
}


def source(arguments):
    return run("overlay", *arguments.split()).stdout.decode()


@pytest.mark.parametrize("name", BOARDS)
def test_each_board_shows_its_picture_upright(board, name):
    board.need_devicetree()
    chip, glass, wires, turn = BOARDS[name]
    panel = board.plug(chip, glass, **wires)
    board.overlay(source(f"--board {name}"))
    board.wait_bound(panel)
    picture = pictures.pattern(panel.size)
    panel.fb.write(picture)
    panel.expect(picture.rotate(turn))


@pytest.mark.host
def test_each_board_installs_and_leaves_its_buttons_alone(tmp_path):
    assert re.findall(r"^\S+", source("--list-boards"), re.M) == list(BOARDS)
    pi = raspberry_pi(tmp_path)
    for name in BOARDS:
        changed, told = round_trip(pi, f"overlay --board {name} --install")
        assert b"gpio-keys" not in changed[OVERLAY]
        assert ("spidev node goes" in told and "oledctl run" in told) == (
            BOARDS[name][2] is ON_SPI)
        # A case has other chips on that bus, whose speed we do not know.
        assert ("left alone" in told) == (name in ("pironman-5", "argon-eon"))


@pytest.mark.host
@pytest.mark.parametrize("arguments, pins", [
    ("--board adafruit-bonnet --buttons", [5, 6, None, 17, 22, 27, 23, 4]),
    ("--board waveshare-1.3 --buttons", [21, 20, 16, 6, 19, 5, 26, 13]),
    ("--board waveshare-1.3 --buttons --button a=12",
     [12, 20, 16, 6, 19, 5, 26, 13]),
    ("ssd1306 --button 5,a=6 --button UP=17", [6, 5, None, 17, *[None] * 4]),
])
def test_the_buttons_pins_and_codes(tmp_path, arguments, pins):
    pi = raspberry_pi(tmp_path)
    pi.oledctl(f"overlay {arguments} --install")
    overlay = source(arguments)
    assert re.findall(r"button-(\w+) {[^}]*code = <(\w+)>;\s*gpios = <(.*)>",
                      overlay) == [
        (role, hex(BTN_0 + number), f"&gpio {pin} {PULLED_UP_AND_ACTIVE_LOW}")
        for number, (role, pin) in enumerate(zip(ROLES, pins)) if pin]
    assert pi.merged(OVERLAY, "/oled-buttons", "compatible") == "gpio-keys"
    assert pi.merged(OVERLAY, "/oled-buttons", "label").startswith(
        "oled-buttons oled@")


@pytest.mark.host
def test_options_override_a_boards_settings():
    clone = source("ssd1306 --board waveshare-1.3 --bus i2c --rotation 0")
    assert "solomon,ssd1306" in clone and "oled@3c" in clone
    assert "rotation" not in clone and "dc-gpios" not in clone
    assert "reset-gpios = <&gpio 25 1>" in clone


@pytest.mark.host
def test_two_panels_have_buttons_of_their_own(tmp_path):
    pi = raspberry_pi(tmp_path)
    pi.oledctl("overlay ssd1306 --button 5 --install")
    second = "overlay ssd1306 -a 0x3d --name b --install --button"
    assert "GPIO 5 belongs to button-a of the overlay oled" in pi.refusal(
        f"{second} 5")
    pi.oledctl(f"{second} 6")
    assert pi.merged(OVERLAY.replace("oled.", "b."), "/oled-buttons-b",
                     "label") == "oled-buttons oled@3d"


@pytest.mark.host
def test_an_encoder_holds_its_pins_and_presses_as_a_button(tmp_path):
    pi = raspberry_pi(tmp_path)
    pi.oledctl("overlay ssd1306 --encoder 5,6,13 --install")
    assert [pi.merged(OVERLAY, "/oled-encoder-oled-3c", name) for name in (
        "compatible", "gpios", "linux,axis")] == [
            "rotary-encoder", "1 5 17 1 6 17", "7"]
    assert pi.merged(OVERLAY, "/oled-buttons/button-press",
                     "gpios") == "1 13 17"
    second = "overlay ssd1306 --controller i2c3 --name b --install --encoder"
    assert "GPIO 6 belongs to oled-encoder" in pi.refusal(f"{second} 6,7")
    pi.oledctl(f"{second} 20,21")
    assert pi.merged(OVERLAY.replace("oled.", "b."), "/oled-encoder-oled-3c-b",
                     "gpios") == "1 20 17 1 21 17"

    # After the reboot its pins are taken, but by the overlay that we replace.
    pi.add_node(None, "/oled-encoder-oled-3c",
                {"gpios": struct.pack(">6I", 1, 5, 17, 1, 6, 17)})
    pi.oledctl("overlay ssd1306 --encoder 6,5 --install")


@pytest.mark.host
def test_an_encoder_needs_interrupts(tmp_path):
    system = armbian(tmp_path)
    system.add_node("gpio", "/soc/bank@40", gpio(2))
    install = "overlay ssd1306 --controller r_i2c --install --encoder"
    assert "pin 5 has no interrupt" in system.refusal(f"{install} 5,6")
    assert "some banks lack" in system.oledctl(f"{install} PC7,PC8")


@pytest.mark.host
def test_a_pin_that_may_have_no_interrupt_is_polled(tmp_path):
    system = armbian(tmp_path)
    install = "overlay --controller r_i2c --install"
    assert "a Raspberry Pi's" in system.refusal(
        f"{install} --board adafruit-bonnet --buttons")
    system.oledctl(f"{install} ssd1306 --button PC7")
    assert system.merged("boot/overlay-user/oled.dtbo", "/oled-buttons",
                         "compatible") == "gpio-keys-polled"


@pytest.mark.host
@pytest.mark.parametrize("arguments, message", [
    ("--board bonnet", "unknown board 'bonnet'"),
    ("ssd1306 --buttons", "goes with --board"),
    ("--board argon-eon --buttons", "argon-eon has no buttons"),
    ("ssd1306 --button power=3", "no role 'power'"),
    ("ssd1306 --button up=5,up=6", "up is named twice"),
    ("ssd1306 --button 5 --reset 5", "pin 5 is named twice"),
    ("ssd1306 --button up=", "--button cannot be ''"),
    ("ssd1306 --button=", "needs a pin"),
    ("ssd1306 --encoder 5", "takes the pins A,B or A,B,PRESS"),
    ("ssd1306 --encoder 5,6,7,8", "takes the pins A,B or A,B,PRESS"),
    ("ssd1306 --encoder 5,x", "a pin of --encoder cannot be 'x'"),
    ("ssd1306 --encoder 5,6,5", "pin 5 is named twice"),
    ("--board waveshare-1.3 --buttons --button 12", "one too many"),
])
def test_a_wrong_command_line(arguments, message):
    assert message in refusal("overlay", *arguments.split(), status=2)


def test_a_button_is_heard_but_not_by_the_console(board, guest):
    board.need_buttons()
    board.plug()
    lines = """/plugin/; &{/} { sim { compatible = "gpio-simulator";
        sim: bank { gpio-controller; #gpio-cells = <2>; ngpios = <32>; };
    }; };"""
    board.overlay(source("--board adafruit-bonnet --buttons --gpio sim")
                  .replace("/plugin/;", lines))
    device = host.wait_for(lambda: re.search(
        r'(?s)"oled-buttons oled@3c".*?Handlers=(.*?) ?\n',
        guest.read_text("/proc/bus/input/devices")), "the input device")
    assert re.fullmatch(r"event\d+", device[1]), "kbd is the console"

    # The overlay's own pull-up holds the line until the button is pressed.
    events = guest.open(f"/dev/input/{device[1]}")
    guest.run("echo pull-down | "
              "tee /sys/devices/platform/sim/gpiochip*/sim_gpio17/pull")
    assert struct.unpack("<16xHHi", events.read(24)) == (
        EV_KEY, BTN_0 + ROLES.index("up"), 1)
