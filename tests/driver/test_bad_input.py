# SPDX-License-Identifier: GPL-2.0-only
"""Descriptions and sysfs text: a clear refusal or the right picture."""
import errno
import random
import re

import pytest
from PIL import Image

from harness import pictures
from harness.board import OURS

PICTURE = pictures.pattern()
STATUS = {"chip", "bus", "size", "state", "refresh_rate_range",
          "scroll_intervals", "described_chip", "status_read", "layout"}
TURNS = {90: Image.Transpose.ROTATE_270, 180: Image.Transpose.ROTATE_180,
         270: Image.Transpose.ROTATE_90}


def refusals(panel):
    """What the driver has said about the device, without the core's echo."""
    name = panel.device.rpartition("/")[2]
    return [line for line in panel.guest.log().splitlines()
            if f" {name}: " in line and "probe " not in line]


@pytest.mark.parametrize("name, value, message", [
    ("solomon,height", 200, "solomon,height is 200, but must be 16 to 64"),
    ("solomon,width", 0, "solomon,width is 0, but must be 1 to 128"),
    ("rotation", 45, "rotation is 45, but must be 0, 90, 180 or 270"),
    ("solomon,height", b"\x40", "solomon,height must be one 32-bit number")])
def test_an_impossible_description_gets_one_message(board, name, value,
                                                    message):
    panel = board.add(props={name: value}, wait=False)
    assert not panel.bound and panel.traffic() == []
    said, = refusals(panel)
    assert said.endswith(message)


def random_description(rng):
    """A chip, and for each of its properties the values that are allowed."""
    chip, columns, least_rows = rng.choice([
        ("ssd1306", 128, 16), ("ssd1309", 128, 16), ("ssd1315", 128, 16),
        ("ssd1305", 132, 16), ("sh1106", 132, 1)])
    allowed = {
        "solomon,width": range(1, columns + 1),
        "solomon,height": range(least_rows, 65),
        "solomon,com-offset": range(64), "solomon,prechargep1": range(1, 16),
        "solomon,prechargep2": range(1, 16), "solomon,dclk-div": range(1, 17),
        "solomon,dclk-frq": range(16), "rotation": range(0, 360, 90),
        "width-mm": range(1, 1001), "height-mm": range(1, 1001),
        "solomon,max-transfer-bytes": range(2, 65536)}
    props = {name: rng.choice([values[0], values[-1], *rng.sample(values, 3)])
             for name, values in allowed.items()}
    allowed["solomon,col-offset"] = range(columns - props["solomon,width"] + 1)
    props["solomon,col-offset"] = rng.choice(allowed["solomon,col-offset"])
    props["solomon,com-seq"] = rng.random() < 0.5
    props["solomon,com-invdir"] = True
    return chip, props, allowed


@pytest.mark.parametrize("seed", [
    1, *(pytest.param(seed, marks=pytest.mark.slow) for seed in (2, 3, 4))])
def test_random_descriptions(board, seed):
    rng, bus = random.Random(seed), board.i2c()
    for _ in range(20):
        chip, props, allowed = random_description(rng)
        module = {
            "glass": f"{props['solomon,width']}x{props['solomon,height']}",
            "first_column": props["solomon,col-offset"],
            "com_offset": props["solomon,com-offset"],
            "com_pins": 0x02 if props["solomon,com-seq"] else 0x12,
            "iref_resistor": 1}
        bad = rng.random() < 0.5 and rng.choice(list(allowed))
        if bad:
            last = allowed[bad][-1]
            props[bad] = rng.choice([last + 1, last + 256, 2**31, 2**32 - 1])
        print(chip, props)

        panel = board.add(chip, on=bus, props=props, wait=not bad, **module)
        if bad:
            assert not panel.bound and panel.traffic() == []
            assert re.search(rf" {bad} is {props[bad]}, but must be .*{last}$",
                             refusals(panel)[-1])
        else:
            with panel.card as card:
                picture = pictures.noise(card.size, seed)
                card.show(picture)
                turn = TURNS.get(props["rotation"])
                panel.expect(picture.transpose(turn) if turn else picture)
        board.remove(panel.description)
        assert panel.complaints() == []
        board.remove(board.panels.pop())


def writable_files(panel):
    folder = f"{panel.device}/oled"
    return [f"{folder}/{name}" for name in panel.guest.listdir(folder)
            if name not in STATUS] + [
        f"{panel.backlight}/brightness", f"{panel.backlight}/bl_power",
        f"/sys/module/{OURS}/parameters/heal_ms"]


def random_text(rng):
    def word():
        return rng.choice([
            rng.randrange(2), rng.randrange(9), rng.randrange(70),
            2**rng.randrange(70) + rng.randrange(-1, 2), -rng.randrange(3),
            rng.choice(["off", "left", "right", "up", "out", "blink", "dim",
                        "0x10", "1e3", "%s%n", "\xe9", ""])])

    return rng.choice([
        f"{word()}\n".encode(), f"{word()}\n".encode(),
        f"{word()} {word()}".encode(), f"{word()}\0{word()}".encode(),
        rng.randbytes(rng.randrange(1, 40)),
        rng.choice([b"9", b" ", b"\n", b"\xff"]) * rng.choice([1, 4096])])


@pytest.mark.parametrize("chip, glass, count", [
    ("ssd1306", "128x64", 300),
    pytest.param("ssd1315", "72x40", 300, marks=pytest.mark.slow),
    pytest.param("ssd1309", "128x64", 3000, marks=pytest.mark.slow)])
def test_random_text_in_sysfs(board, chip, glass, count):
    rng, guest = random.Random(chip), board.guest
    panel = board.add(chip, glass)
    picture = pictures.pattern(panel.size)
    panel.card.show(picture)
    paths = writable_files(panel)
    first = {path: guest.read(path) for path in paths
             if not path.endswith("/repair")}

    now, taken = dict(first), 0
    for _ in range(count):
        path, text = rng.choice(paths), random_text(rng)
        try:
            guest.write(path, text)
        except OSError as refusal:
            assert refusal.errno in (errno.EINVAL, errno.ERANGE), (path, text)
            if path in now and not path.endswith("/refresh_rate"):
                assert guest.read(path) == now[path], (path, text)
        else:
            taken += 1
            if path in now:
                now[path] = guest.read(path)
    assert count / 30 < taken < count / 2

    # The rate depends on the brightness, so it goes last.
    for path in sorted(first, key=lambda path: "refresh" in path):
        guest.write(path, first[path])
    panel.expect(picture)


@pytest.mark.no_repair
def test_only_root_changes_controls_unless_they_are_granted(board):
    guest, panel = board.guest, board.add()
    panel.card.show(PICTURE)
    panel.clear()
    paths = writable_files(panel)
    done = guest.execute("su nobody", stdin="".join(
        f"echo 1 >{path}\n" for path in paths).encode())
    assert done.stderr.count("Permission denied") == len(paths)
    assert panel.traffic() == []

    invert = f"{panel.device}/oled/invert"
    assert guest.run(f"su nobody -c 'cat {invert}'") == "0\n"
    guest.run(f"chgrp nogroup {invert} && chmod g+w {invert} &&"
              f"su nobody -c 'echo 1 >{invert}'")
    panel.expect(pictures.inverted(PICTURE))
