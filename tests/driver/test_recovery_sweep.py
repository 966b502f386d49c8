# SPDX-License-Identifier: GPL-2.0-only
"""A fault at each byte of initialisation and of an update, in turn.

The modules have no reset line, so commands alone must bring back a chip that
was cut off within a command.
"""
import itertools
import random

import pytest

from harness import host, pictures, system

pytestmark = pytest.mark.no_repair

# Where the address pointer rests is no setting.
POINTER = ("mode", "column", "page", "first_column", "last_column",
           "first_page", "last_page")
# The transfers of 17 steps of repair, and of "display on" twice. A step has
# two, and on I2C two more that read the status.
HEAL_BOUND = {"i2c": 17 * 4 + 2, "spi": 17 * 2 + 2}


class Scene:
    """A panel and an act that can be repeated, of length bytes."""

    def __init__(self, board, chip, bus):
        self.panel = board.add(chip, bus=bus, reset=False, rc_reset_ms=0)
        self.picture = pictures.pattern(self.panel.size)
        self.card = self.panel.card
        self.shown = self.card.show(self.picture)
        self.settings = self.read_settings()

    def measure(self):
        self.prepare()
        self.panel.clear()
        self.act()
        counters = self.panel.counters()
        self.length = counters.bytes
        self.overhead = counters.bytes - counters.data_bytes
        return self

    def read_settings(self):
        return {name: value for name, value
                in vars(self.panel.registers()).items()
                if name not in POINTER and not name.startswith("scroll_")
                or name in ("scroll_running", "scroll_moving_rows")}


class Initialisation(Scene):
    def __init__(self, *args):
        super().__init__(*args)
        self.switch = f"{self.panel.backlight}/bl_power"

    def prepare(self):
        self.panel.guest.write(self.switch, 4)
        host.wait_for(lambda: self.panel.get("state") == "blanked", "blanking")
        self.panel.brownout()

    def act(self):
        self.panel.guest.write(self.switch, 0)
        host.wait_for(lambda: self.panel.get("state") == "on", "lighting")


class Update(Scene):
    """Three windows, far enough apart to be addressed one by one."""

    def __init__(self, *args):
        super().__init__(*args)
        other = self.picture.copy()
        for box in (2, 0, 30, 14), (100, 9, 108, 15), (60, 24, 90, 32):
            other.paste(pictures.inverted(self.picture).crop(box), box)
        self.turns = itertools.cycle([(other, self.card.framebuffer(other)),
                                      (self.picture, self.shown)])

    def prepare(self):
        self.panel.set("repair", 1)

    def act(self):
        self.picture, framebuffer = next(self.turns)
        self.card.flip(framebuffer)


def sweep(scene, kind, positions):
    panel = scene.panel
    for position in positions:
        print(f"{kind} at byte {position} of {scene.length}")
        scene.prepare()
        panel.fault(kind, after=position)
        scene.act()
        host.wait_for(lambda: panel.get("state") == "on", "recovery")
        panel.expect(scene.picture)
        assert scene.read_settings() == scene.settings
        assert not panel.fault_armed


both_acts = pytest.mark.parametrize("act", [Initialisation, Update])
both_buses = pytest.mark.parametrize("bus", ["i2c", "spi"])


@pytest.mark.slow
@both_acts
@pytest.mark.parametrize("chip, bus", [("ssd1306", "i2c"), ("ssd1306", "spi"),
                                       ("sh1107-128x64", "i2c")])
def test_an_error_at_every_byte(board, act, chip, bus):
    scene = act(board, chip, bus).measure()
    sweep(scene, "nak", range(scene.length))


@pytest.mark.slow_unless(chip=["ssd1306"])
@both_acts
@pytest.mark.parametrize("chip, bus, kind, stride", [
    ("ssd1306", "i2c", "nak", 1), ("ssd1306", "spi", "timeout", 2),
    ("sh1106", "i2c", "timeout", 7), ("ssd1309", "spi", "nak", 5),
    ("sh1107", "i2c", "nak", 5), ("sh1107-128x64", "spi", "nak", 7)])
def test_an_error_at_commands_and_some_data(board, act, chip, bus, kind,
                                            stride):
    scene = act(board, chip, bus).measure()
    ends = [*range(min(scene.overhead, 60)),
            *range(scene.length - 1, scene.length - 7, -1)]
    sweep(scene, kind, ends[::stride] +
          list(range(0, scene.length, scene.length // 5)))


@pytest.mark.slow_unless(bus=["i2c"])
@both_acts
@both_buses
@pytest.mark.parametrize("count", [
    8, pytest.param(100, marks=pytest.mark.slow)])
def test_a_flipped_bit_is_gone_after_17_steps(board, act, bus, count):
    scene = act(board, "ssd1306", bus).measure()
    panel = scene.panel
    panel.allow_complaints()
    # Flips in the first bytes hit commands, and do the most harm.
    places = list(itertools.product(range(2, min(scene.overhead, 44)),
                                    range(8)))
    for position, bit in random.Random(count).sample(
            places, min(count, len(places))) + [(scene.length - 1, 3)]:
        print(f"bit {bit} of byte {position}")
        scene.prepare()
        panel.fault("flip", after=position, bit=bit)
        scene.act()
        assert not panel.fault_armed
        with system.healing(panel, HEAL_BOUND[bus]):
            pictures.assert_same(panel.glass(), scene.picture)
            # 8D may become AD, which turns the internal reference on. Not all
            # "SSD1306" take AD, so it is never sent to turn that off again.
            assert scene.read_settings() | {"iref": 0} == scene.settings
