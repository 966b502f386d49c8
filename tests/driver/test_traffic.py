# SPDX-License-Identifier: GPL-2.0-only
"""What frames cost on the bus, in exact counts, with each one on the glass."""
import functools
from statistics import mean

import pytest
from PIL import ImageChops

from bench import scenes, sequences
from bench.player import WAYS, Player, mean_clocks
from harness import host, pictures
from harness.board import Board, upright

pytestmark = pytest.mark.no_repair

REFERENCE = host.TOP / "tests/scenes"
# The most I2C clocks a frame, on average.
LIMITS = {
    "reference": {"still": 0, "status": 700, "sprite": 620, "graph": 2750,
                  "menu": 950, "noise": 9330},
    "own": {"still": 0, "clock": 780, "ball": 770, "plot": 2900,
            "choose": 3450, "credits": 820, "ticker": 2250, "noise": 9330},
}
WHOLE_FRAME = 9316
SPI_TRANSFER = 200  # 20 us at 10 MHz, for a message and a switch of D/C


@functools.cache
def scene_set(name):
    return scenes.own() if name == "own" else sequences.read_folder(REFERENCE)


def total(frames, name="clocks"):
    return sum(getattr(frame, name) for frame in frames)


def with_dots(picture, *dots):
    changed = picture.copy()
    for dot in dots:
        changed.putpixel(dot, 0 if picture.getpixel(dot) else 255)
    return changed


def clocks_when_still(player, scene):
    """A last, changed frame brings out any traffic that is on its way."""
    last = with_dots(scene[-1], (0, 0))
    return (total(player.check(scene + [last]))
            - total(player.check([scene[0], last]))) / (len(scene) - 1)


@pytest.mark.slow_unless(way=["flip", "fbdev"])
@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("source", LIMITS)
def test_scenes_on_i2c(board, source, way):
    chosen = scene_set(source)
    player = Player(board.add(), way)
    clocks = {name: clocks_when_still(player, chosen[name]) if name == "still"
              else mean_clocks(player.check(chosen[name]))
              for name in LIMITS[source]}
    print(clocks)
    assert not {name: value for name, value in clocks.items()
                if not 0 <= value <= LIMITS[source][name]}


@pytest.mark.slow_unless(source=["own"])
@pytest.mark.parametrize("source", LIMITS)
def test_spi_takes_no_longer_than_under_ssd130x(board, source):
    chosen = scene_set(source)
    theirs = board.add(bus="spi", driver="ssd130x-spi", devicetree=True,
                       props=upright("ssd1306", "128x64"))
    theirs.allow_complaints("mode", "noise", "pointer", "wrap")
    # It sends every frame whole, so a few of each scene tell its cost.
    # No flips: the commit after one may free a state that it still reads.
    player = Player(theirs, "dirtyfb")
    stock = {name: player.check(scene[:3]) for name, scene in chosen.items()}
    board.guest.release()
    theirs.unbind()
    board.guest.unload("ssd130x-spi")
    board.remove(theirs.description)

    player = Player(board.add(bus="spi"), "flip")
    for name, scene in chosen.items():
        ours = player.check(scene)
        for fixed in 0, SPI_TRANSFER:
            assert (max(each.clocks + fixed * each.transfers for each in ours)
                    <= min(each.clocks + fixed * each.transfers
                           for each in stock[name])), name


def test_fbcon_scrolls_a_line_and_prints_a_character(boot):
    """The driver takes a pause in drawing for its end. This guest's clock
    counts instructions, so that a stalled host makes no such pause."""
    board = Board(boot(cpus=1, qemu_args=["-icount", "shift=0"]))
    board.repair = False
    panel, console = board.add(), board.console()
    console.set_font("VGA8x8")
    console.clear()
    text = ""

    def clocks(more):
        nonlocal text
        text += more
        panel.clear()
        console.write(more)
        panel.expect(console.picture(text))
        return panel.counters().clocks

    clocks("\n".join(f"line {n}" for n in range(8)))
    assert mean(clocks(f"\n{word} is up") for word in scenes.WORDS) <= 1500
    clocks("\n")
    assert max(map(clocks, "Hello,world!#W_")) <= 186
    board.close()


def rolled(size, steps):
    """Views of tall noise, each so many rows below the last."""
    width, height = size
    tall, tops = pictures.noise((width, 512)), [200]
    for step in steps:
        tops.append(tops[-1] + step)
    return [tall.crop((0, top, width, top + height)) for top in tops]


@pytest.mark.parametrize("chip, glass, way", [
    *(("ssd1306", "128x64", way) for way in WAYS),
    ("ssd1306", "128x32", "flip"), ("ssd1306", "64x48", "flip"),
    ("sh1106", "128x64", "flip"), ("sh1107", "waveshare", "flip"),
    ("sh1107", "128x64", "flip")])
def test_a_picture_that_moves_costs_its_new_rows(board, chip, glass, way):
    panel = board.add(chip, glass, props={"solomon,start-line-scroll": True})
    steps = [1, 8, -3, 5, -7, -6, 2, 7, 7]
    frames = Player(panel, way).check(rolled(panel.size, steps))
    assert panel.registers().start_line == sum(steps)
    # Up to eight new rows lie in two pages.
    assert mean_clocks(frames) <= 2 * (panel.size[0] * 9 + 120)


def test_the_start_line_follows_any_distance(board):
    panel = board.add()
    picture = pictures.noise()
    frames = Player(panel, "flip").check(
        [ImageChops.offset(picture, 0, n * (n + 1) // 2) for n in range(64)])
    assert {frame.clocks for frame in frames} == {29}


def test_start_line_scroll_turns_that_off(board):
    panel = board.add()
    player, scene = Player(panel, "flip"), rolled(panel.size, [8, 3, 5])
    player.check(scene)
    assert panel.registers().start_line == 16

    panel.set("start_line_scroll", 0)
    panel.wait_until(start_line=0)
    panel.expect(scene[-1])
    assert [frame.clocks for frame in player.check(scene)] == [WHOLE_FRAME] * 3
    assert panel.registers().start_line == 0


def test_a_small_saving_leaves_the_start_line(board):
    panel = board.add()
    scene = [pictures.blank(), pictures.blank()]
    for picture, y in zip(scene, (8, 16)):
        picture.paste(pictures.noise((8, 8)), (40, y))
    Player(panel, "flip").check(scene)
    assert panel.registers().start_line == 0


def test_a_usb_bridge_gets_fewer_transfers(board):
    scene = scene_set("own")["clock"][:11]
    plain, usb = (Player(board.add(adapter=adapter), "flip").check(scene)
                  for adapter in ({}, {"usb": True}))
    assert 2 * total(usb, "transfers") <= total(plain, "transfers")
    assert total(plain) < total(usb)


def driver_counters(panel):
    lines = panel.guest.read_text(f"{panel.debugfs}/counters").splitlines()
    return {name: int(value) for name, value
            in (line.split(": ") for line in lines)}


@pytest.mark.parametrize("bus", ["i2c", "spi"])
def test_counters_agree_with_the_bus(board, bus):
    panel = board.add(bus=bus)
    card, scene = panel.card, scene_set("own")["ball"][:6]
    card.show(scene[0])
    frames = driver_counters(panel)["frames"]
    for picture in scene[1:] + scene[-1:]:
        card.flip(card.framebuffer(picture))

    seen = panel.counters()
    addresses = seen.transfers if bus == "i2c" else 0
    assert driver_counters(panel) == {
        "frames": frames + 5, "bytes": seen.bytes - addresses,
        "transfers": seen.transfers, "errors": 0}

    panel.fault("nak", after=3)
    card.flip(card.framebuffer(scene[0]))
    panel.expect(scene[0])
    assert driver_counters(panel)["errors"] == panel.counters().failed == 1


def test_the_player_notices_a_wrong_frame(board):
    panel = board.add()
    scene = [pictures.blank(), pictures.pattern()]
    player = Player(panel, "flip")
    panel.card.show(scene[0])
    player._begin = lambda scene: panel.command("a7")
    with pytest.raises(host.CommandError, match="frame 1 is wrong"):
        player.check(scene)


def plain_pbm(picture):
    return b"P1\n# plain\n128 64\n" + b"\n".join(
        b"0" if lit else b"1" for lit in picture.getdata()) + b"\n"


PAIR = pictures.pattern(), pictures.noise()
BINARY, PLAIN = pictures.to_pbm(*PAIR), b"".join(map(plain_pbm, PAIR))


@pytest.mark.host
@pytest.mark.parametrize("data", [
    BINARY, BINARY + b"\n", BINARY.replace(b"P4\n", b"P4 # by hand\n"), PLAIN,
    PLAIN.replace(b"\n", b"\r\n"), PLAIN.decode().encode("utf-16"),
    PLAIN.decode().encode("utf-8-sig")], ids=len)
def test_scene_files_are_read(tmp_path, data):
    (tmp_path / "Pair.PBM").write_bytes(data)
    assert pictures.to_pbm(*sequences.read_folder(tmp_path)["Pair"]) == BINARY


@pytest.mark.host
@pytest.mark.parametrize("data, cause", [
    (b"", "has no frames"), (pictures.to_pbm(PAIR[0]), "has one frame"),
    (BINARY[:-24], "frame 2, at byte 1034, ends after 1000 of its 1024"),
    (BINARY + b"oops", "frame 3, at byte 2068, starts with b'oops'"),
    (pictures.to_pbm(pictures.blank((96, 16))), "is 96x16, not 128x64"),
    (pictures.to_pbm(PAIR[0].convert("L")), "is PGM, not PBM"),
    (BINARY.replace(b"\n", b"\r\n"), "CR LF"),
    (PLAIN[:-2] + b"2", "b'2' in place of 0 or 1 after 8191")],
    ids=lambda value: value if isinstance(value, str) else "")
def test_bad_scene_files_are_named(tmp_path, data, cause):
    (tmp_path / "bad.pbm").write_bytes(data)
    with pytest.raises(sequences.SceneError, match=f"bad.pbm: .*{cause}"):
        sequences.read_folder(tmp_path)


@pytest.mark.host
def test_a_folder_without_scenes_is_named(tmp_path):
    with pytest.raises(sequences.SceneError, match="no .pbm file"):
        sequences.read_folder(tmp_path)
    with pytest.raises(sequences.SceneError, match="gone: No such file"):
        sequences.read_folder(tmp_path / "gone")
