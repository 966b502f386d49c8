# SPDX-License-Identifier: GPL-2.0-only
"""When frames and events come. The tests hold the bus, and time nothing.

Noise changes wholly from frame to frame, so with the cap on transfers lifted
each frame is one.
"""
import itertools

import pytest

from harness import host, pictures

pytestmark = pytest.mark.no_repair

LONGEST_WAIT = 3  # seconds, after which a flip gives up on a stuck bus


@pytest.fixture(params=["i2c", "spi"])
def panel(request, board):
    return board.add(bus=request.param,
                     props={"solomon,max-transfer-bytes": 2000})


@pytest.fixture(params=["dirtyfb", "fbdev"])
def write(request, panel):
    """Shows a picture in one of the ways that do not wait for the bus."""
    if request.param == "fbdev":
        send = panel.fb.write
    else:
        framebuffer = panel.card.show(pictures.blank())

        def send(picture):
            framebuffer.draw(picture).dirty()

    def write(picture):
        send(picture)
        host.wait_for(lambda: pictures.to_pbm(picture) == panel.guest.read(
            f"{panel.debugfs}/picture"), "the driver to take the picture")

    write(pictures.noise(seed=-1000))
    panel.expect(pictures.noise(seed=-1000))
    panel.clear()
    return write


def wait_blocked(panel, transfers):
    """Until so many transfers are done, and the next waits for the bus."""
    host.wait_for(lambda: panel.counters().transfers == transfers,
                  f"{transfers} transfers")
    panel.wait_until(blocked=1)


def test_the_event_waits_for_the_glass(panel):
    card, guest = panel.card, panel.guest
    shown = pictures.noise()
    card.show(shown)
    # If the host stalls for longer than a flip waits, the round shows nothing.
    for seed in range(1, 10):
        old, shown = shown, pictures.noise(seed=seed)
        framebuffer = card.framebuffer(shown)
        with panel.held():
            start = guest.clock()
            card.flip(framebuffer, wait=False)
            panel.wait_until(blocked=1)
            early = card.file.poll(0.2)
            pictures.assert_same(panel.glass(), old)
        event = card.event()
        glass = panel.glass()
        if event.time - start < LONGEST_WAIT:
            break
        panel.expect(shown)
    else:
        pytest.fail("every flip ran into its time limit")

    assert not early
    pictures.assert_same(glass, shown)
    assert panel.counters().last_end_ns // 1000 <= microseconds(event)
    assert event.time <= guest.clock()


def microseconds(event):
    return event.sec * 10**6 + event.usec


@pytest.mark.parametrize("changing", [False, True])
def test_events_are_a_refresh_apart(panel, changing):
    """The scan is made slow, so that no host is too slow to outrun it."""
    card = panel.card
    buffers = [card.show(pictures.pattern()),
               card.framebuffer(pictures.noise() if changing
                                else pictures.pattern())]
    panel.set("refresh_rate", 8)
    host.wait_for(lambda: panel.state().frame_ns > 10**8, "a slow scan")

    times = [microseconds(card.flip(buffers[n % 2])) for n in range(1, 7)]
    gaps = [after - before for before, after in itertools.pairwise(times)]
    # The emulator rounds its oscillator to whole kHz, which is up to 0.4%.
    assert min(gaps) >= 0.996 * panel.state().frame_ns / 1000


def test_the_newest_frame_wins_and_the_last_arrives(panel, write):
    frames = [pictures.noise(seed=seed) for seed in range(8)]
    with panel.held():
        write(frames[0])
        wait_blocked(panel, 0)
        for frame in frames[1:]:
            write(frame)
    panel.expect(frames[-1])
    assert panel.counters().transfers == 2
    assert panel.counters().data_bytes == 2 * 1024


def test_a_writer_ten_times_faster_is_two_transfers_ahead(panel, write):
    frames = (pictures.noise(seed=seed) for seed in itertools.count())
    with panel.held():
        write(on_the_bus := next(frames))
        wait_blocked(panel, 0)
        for transfers in range(1, 4):
            for newest in itertools.islice(frames, 10):
                write(newest)
            panel.hold(after=1)
            wait_blocked(panel, transfers)
            pictures.assert_same(panel.glass(), on_the_bus)
            on_the_bus = newest
        panel.hold(after=1)
        panel.expect(newest)
    assert panel.counters().transfers == 4


def test_waiting_for_vsync_on_fbdev_is_like_a_flip(board):
    panel = board.add()
    fb, guest = panel.fb, board.guest
    panel.configure(hz=30000)
    for seed, draw in enumerate([fb.write, fb.draw]):
        # Without its last row, nothing else tells that the picture is whole.
        picture = pictures.noise(seed=seed)
        picture.paste(0, (0, 63, 128, 64))
        draw(picture.crop((0, 0, 128, 63)))
        fb.wait_for_vsync()
        pictures.assert_same(panel.glass(), picture)

    panel.set("refresh_rate", 8)
    start = guest.clock()
    for _ in range(5):
        fb.wait_for_vsync()
    assert guest.clock() - start >= 4 * 0.996 * panel.state().frame_ns / 1e9

    with panel.held():
        fb.write(pictures.pattern())
        fb.wait_for_vsync()
        pictures.assert_same(panel.glass(), picture)
    panel.expect(pictures.pattern())

    # A program that a DRM client hides for a while must not get an error.
    panel.card.show(picture)
    fb.write(pictures.blank())
    fb.wait_for_vsync()
    pictures.assert_same(panel.glass(), picture)
