# SPDX-License-Identifier: GPL-2.0-only
"""Framebuffers and ioctls at their limits and beyond."""
import collections
import errno
import random

import pytest
from PIL import Image

from harness import drm_uapi, pictures
from harness.uapi import array

PICTURE, OTHER = pictures.pattern(), pictures.noise()
LARGEST = 4096
REFUSALS = (errno.EINVAL, errno.ERANGE, errno.ENOSPC, errno.ENOENT)


@pytest.mark.no_repair
@pytest.mark.slow
def test_the_largest_framebuffer(board):
    panel = board.add()
    card = panel.card
    assert (card.resources.max_width,
            card.resources.max_height) == (LARGEST, LARGEST)
    for size in (LARGEST + 1, 64), (128, LARGEST + 1):
        with pytest.raises(OSError) as refusal:
            card.framebuffer(size=size)
        assert refusal.value.errno == errno.EINVAL

    def mappings():
        return [line for line in board.guest.read_text(
            "/proc/vmallocinfo").splitlines() if "drm_gem" in line]

    def clocks_of_a_frame(size):
        framebuffer = card.framebuffer(size=size)
        x, y = size[0] - 128, size[1] - 64

        def draw(picture):
            for row, data in enumerate(pictures.encode(picture, "XR24"), y):
                framebuffer.memory.write(data, row * framebuffer.pitch + 4 * x)

        draw(PICTURE)
        card.set_crtc(framebuffer, x, y)
        panel.expect(PICTURE)
        panel.set("repair", 1)
        panel.clear()
        # Mapping it for each frame would cost in proportion to its size.
        mapped = mappings()
        assert any(int(line.split()[1]) >= framebuffer.memory.size
                   for line in mapped)
        draw(OTHER)
        framebuffer.dirty()
        panel.expect(OTHER)
        assert mappings() == mapped
        return panel.counters().clocks

    assert clocks_of_a_frame((128, 64)) == clocks_of_a_frame((LARGEST,
                                                              LARGEST))


class Fuzzer:
    """Random requests about one buffer, whose bytes are each 0 or 255."""

    SIZE = 128 * 1024
    # Of a pixel, the byte that decides: green, or else the high one.
    DECIDING_BYTE = {"XR24": 1, "RG16": 1, "R8": 0}

    def __init__(self, card, seed):
        self.card, self.rng = card, random.Random(seed)
        self.data = bytes(self.rng.choices(b"\0\xff", k=self.SIZE))
        self.dumb = card.dumb(1024, self.SIZE // 4096)
        self.dumb.memory.write(self.data)
        self.layouts = {}
        self.shown = self.add(128, 64, "XR24", 512, 0)
        self.set_crtc(self.shown, 0, 0)

    def near(self, value):
        """Mostly the value, else one beside it or at the edge of a type."""
        rng = self.rng
        if rng.random() < 0.85:
            return value % 2**32
        return rng.choice([
            value - 1, value + 1, 0, -value, rng.getrandbits(32),
            2**rng.choice([12, 15, 16, 31, 32]) - rng.randrange(2)]) % 2**32

    def signed(self, value):
        return (self.near(value) + 2**31) % 2**32 - 2**31

    def add(self, width, height, name, pitch, offset):
        number = self.card.ioctl(
            "ADDFB2", width=width, height=height, handles=[self.dumb.handle],
            pixel_format=drm_uapi.fourcc(name), pitches=[pitch],
            offsets=[offset]).fb_id
        row = (width * drm_uapi.BITS_PER_PIXEL[name] + 7) // 8
        assert offset + pitch * (height - 1) + row <= self.SIZE
        self.layouts[number] = width, height, name, pitch, offset
        return number

    def set_crtc(self, number, x, y):
        card = self.card
        card.ioctl("SETCRTC", crtc_id=card.crtc, fb_id=number, x=x, y=y,
                   connectors=array("I", [card.connector]), count_connectors=1,
                   mode_valid=1, mode=card.mode.raw)

    def corner(self, number):
        """Often the last from which the framebuffer covers the panel."""
        return [self.rng.choice([room, self.rng.randint(0, room)]) for room in
                (max(self.layouts[number][0] - 128, 0),
                 max(self.layouts[number][1] - 64, 0))]

    def any_framebuffer(self):
        return self.rng.choice(list(self.layouts)[-6:])

    def clips(self):
        rng, edges = self.rng, []
        for _ in range(rng.choice([1, 2, 5, 256])):
            x, y = rng.randrange(-9, 200), rng.randrange(-9, 100)
            edges += x, y, x + rng.randrange(150), y + rng.randrange(80)
        return [self.near(edge) for edge in edges]

    def do_addfb(self):
        """Half of them end with the buffer's last byte."""
        rng = self.rng
        width, height = rng.randrange(128, 200), rng.randrange(64, 100)
        name = rng.choice([*self.DECIDING_BYTE, "R1"])
        row = (width * drm_uapi.BITS_PER_PIXEL[name] + 7) // 8
        pitch = row + rng.randrange(9)
        room = self.SIZE - pitch * (height - 1) - row
        self.add(self.near(width), self.near(height), name, self.near(pitch),
                 self.near(rng.choice([room, rng.randrange(room)])))

    def do_setcrtc(self):
        number = self.any_framebuffer()
        self.set_crtc(number, *map(self.near, self.corner(number)))

    def do_setplane(self):
        number, card = self.any_framebuffer(), self.card
        x, y = self.corner(number)
        left, top = self.rng.choice([(0, 0), (x, y)])
        card.ioctl(
            "SETPLANE", plane_id=card.plane, crtc_id=card.crtc, fb_id=number,
            crtc_x=self.signed(-left), crtc_y=self.signed(-top),
            crtc_w=self.near(128 + left), crtc_h=self.near(64 + top),
            src_x=self.near(x - left << 16), src_y=self.near(y - top << 16),
            src_w=self.near(128 + left << 16), src_h=self.near(64 + top << 16))

    def do_flip(self):
        self.card.ioctl("PAGE_FLIP", crtc_id=self.card.crtc,
                        fb_id=self.near(self.any_framebuffer()),
                        flags=drm_uapi.PAGE_FLIP_EVENT)
        self.card.event()

    def do_dirtyfb(self):
        edges = [edge % 2**16 for edge in self.clips()]
        self.card.ioctl("DIRTYFB", fb_id=self.shown, clips=array("H", edges),
                        num_clips=len(edges) // 4, flags=self.rng.randrange(4))

    def do_damage(self):
        card = self.card
        x, y = self.corner(self.shown)
        blob = card.blob(array("I", self.clips()))
        card.atomic({card.plane: {
            "FB_DAMAGE_CLIPS": blob, **self.rng.choice([{}, {
                "SRC_X": self.near(x << 16), "SRC_Y": self.near(y << 16)}])}})

    def expected(self):
        """From the plane's state as the kernel reports it."""
        plane = self.card.properties(self.card.plane)
        self.shown = plane["FB_ID"]
        left, top = ((plane[name] + 2**31) % 2**32 - 2**31
                     for name in ("CRTC_X", "CRTC_Y"))
        if not (max(left, 0) < min(left + plane["CRTC_W"], 128) and
                max(top, 0) < min(top + plane["CRTC_H"], 64)):
            return pictures.blank()

        x, y = (plane["SRC_X"] >> 16) - left, (plane["SRC_Y"] >> 16) - top
        name, pitch, offset = self.layouts[self.shown][2:]
        bits = drm_uapi.BITS_PER_PIXEL[name]
        offset += self.DECIDING_BYTE.get(name, 0)
        return Image.frombytes("L", (128, 64), bytes(
            self.data[offset + row * pitch + column * bits // 8]
            for row in range(y, y + 64) for column in range(x, x + 128)
        )).convert("1")


@pytest.mark.parametrize("seed, count", [
    (1, 400), pytest.param(2, 4000, marks=pytest.mark.slow)])
def test_random_drm_requests(board, seed, count):
    panel = board.add(bus="spi")
    fuzzer = Fuzzer(panel.card, seed)
    requests = [name for name in dir(fuzzer) if name.startswith("do_")]
    outcomes = collections.Counter()
    for _ in range(count):
        request = fuzzer.rng.choice(requests)
        try:
            getattr(fuzzer, request)()
        except OSError as refusal:
            assert refusal.errno in REFUSALS, request
            outcomes[request, "refused"] += 1
        else:
            outcomes[request, "done"] += 1
        panel.expect(fuzzer.expected())
    assert len(outcomes) == 2 * len(requests), outcomes


def test_random_fbdev_requests(board):
    panel, rng = board.add(), random.Random(1)
    fb = panel.fb
    memory = bytearray(fb.encode(pictures.blank()))
    edges = [0, 1, 63, 64, 65, 128, 129, 4096, 2**16, 2**31, 2**32 - 1]
    fields = ["xres", "yres", "xres_virtual", "yres_virtual", "xoffset",
              "yoffset", "bits_per_pixel", "rotate", "vmode"]
    first = vars(fb.var())

    def write():
        at = rng.choice([len(memory) - rng.randrange(600), rng.choice(edges),
                         rng.randrange(len(memory))])
        data = bytes(rng.choices(b"\0\xff", k=rng.choice(edges[1:8])))
        taken = fb.file.write(data, at)
        assert at + taken <= len(memory)
        memory[at:at + taken] = data[:taken]

    def pan():
        fb.pan(rng.choice(edges), rng.choice(edges))

    def set_var():
        fb.set_var(**{rng.choice(fields): rng.choice(edges)})
        fb.set_var(**first)

    for _ in range(150):
        try:
            rng.choice([write, write, pan, set_var])()
        except OSError as refusal:
            assert refusal.errno in (*REFUSALS, errno.EFBIG)
        panel.expect(Image.frombytes("L", panel.size,
                                     bytes(memory[1::4])).convert("1"))
