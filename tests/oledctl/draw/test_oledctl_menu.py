# SPDX-License-Identifier: GPL-2.0-only
"""oledctl menu and oledctl keys, in a terminal and with emulated keys."""
import contextlib
import shlex

import pytest

from harness import host, pictures, system
from harness.oledctl import gallery, in_guest, keys
from harness.oledctl.on_host import program, refusal, render, run
from harness.oledctl.terminal import Terminal
from harness.pictures import assert_same, same

UP, DOWN, LEFT, ENTER, ESC = "\033[A", "\033OB", "\033[D", "\r", "\033"
FIVE = ["Play", "-rf", "It's \"on\" $HOME", " 关机 ", "a\033[2J\tb\\n"]
MANY = "".join(f"Item {number}\n" for number in range(10000)).encode()
A, B, PRESS = 5, 6, 13
LINES = """/plugin/; &{/} { sim { compatible = "gpio-simulator";
    sim: bank { gpio-controller; #gpio-cells = <2>; ngpios = <32>; };
    }; };"""


def selected_row(picture, top=0, height=12):
    return next((y - top) // height for y in range(top, picture.height)
                if picture.getpixel((0, y)))


def in_terminal(tmp_path, typed, *arguments, stdin=b""):
    """Return the exit status, and what went to standard output."""
    (tmp_path / "in").write_bytes(stdin)
    with Terminal(["sh", "-c", 'exec "$@" <in >out', "-", program(), "menu",
                   "--preview", *arguments], cwd=tmp_path) as terminal:
        terminal.expect(render("menu", *arguments, stdin=stdin))
        terminal.type(typed)
        return terminal.finish(), (tmp_path / "out").read_bytes()


@pytest.mark.host
@pytest.mark.parametrize("typed, chosen", [
    (DOWN + ENTER, 1), (DOWN * 4 + UP + "x\033[5~" + ENTER, 3),
    (UP + ENTER, 4), (DOWN + ESC, None), (LEFT, None)])
def test_the_terminal_s_keys_work_a_preview(tmp_path, typed, chosen):
    assert in_terminal(tmp_path, typed, "--", *FIVE) == (
        (1, b"") if chosen is None else (0, f"{FIVE[chosen]}\n".encode()))


@pytest.mark.host
@pytest.mark.parametrize("lines, options, printed", [
    ("\ufeffone\r\n\r\ncafé\r\n".encode(), [], "café".encode()),
    ("one\ncafé".encode("utf-16"), [], "café".encode()),
    (b"one\ncaf\xe9", ["-e", "Latin-1"], b"caf\xe9"),
], ids=["notepad", "utf-16", "latin-1"])
def test_lines_as_people_save_them(tmp_path, lines, options, printed):
    assert_same(render("menu", *options, stdin=lines),
                render("menu", "one", "café"))
    assert in_terminal(tmp_path, DOWN + ENTER, *options, stdin=lines) == (
        0, printed + b"\n")


@pytest.mark.host
def test_a_long_item_runs_until_the_time_is_up(tmp_path):
    item = "An item that is far too long for the panel"
    with Terminal([program(), "menu", "--preview", item]) as terminal:
        terminal.wait_for(lambda: (seen := terminal.picture()) and
                          not same(seen, render("menu", item)) and
                          seen.getbbox() == (0, 0, 128, 12))
    with Terminal([program(), "menu", "--preview", "--timeout=0.2", "unique"]
                  ) as terminal:
        assert terminal.finish() == 1 and b"unique" not in terminal.received


@pytest.mark.host
def test_items_stay_text():
    assert_same(render("menu", "a\033[2Jb\nc\rd\fe"),
                render("menu", "a [2Jb c d e"))
    assert "line 2: byte 0xe9" in run("menu", "-o-", stdin=b"a\n\xe9").stderr


@pytest.mark.host
@pytest.mark.parametrize("canvas, rows", [
    ("128x64", 4), ("128x32", 3), ("96x16", 1), ("64x48", 3), ("16x8", 1)])
def test_the_rows_that_fit(canvas, rows):
    def picture(count):
        return render("menu", "--canvas", canvas, "--title=T", *"x" * count)

    assert rows == 1 or not same(picture(rows - 1), picture(rows))
    # Beyond that, only the scroll bar tells of more.
    area = 0, 0, picture(1).width - 3, picture(1).height
    assert_same(picture(rows).crop(area), picture(rows + 9).crop(area))


@pytest.mark.host
def test_what_cannot_be_a_menu_is_refused():
    for cause, lines in (("no items", b"\n\n"), ("zero byte", b"a\0b"),
                         ("100000 items", b"y\n" * 100001),
                         ("8 MiB", b"y" * (9 << 20))):
        assert cause in refusal("menu", "-o-", stdin=lines)
    assert "above 0" in refusal("menu", "--timeout=0", "a", status=2)
    assert "no input device" in refusal("keys", "--keys=/dev/null")


@pytest.mark.host
def test_the_menu_example(tmp_path):
    with Terminal([gallery.EXAMPLES / "menu", "--preview"], cwd=tmp_path,
                  env=gallery.stand_ins(tmp_path)) as terminal:
        terminal.wait_for(terminal.picture)
        terminal.type(DOWN * 2 + ENTER)
        terminal.expect(render("menu", "-tPlaylists", "--",
                               *gallery.PLAYLISTS))
        terminal.type(DOWN + ENTER)
        assert terminal.finish() == 0
    assert (tmp_path / "mpc.log").read_text().splitlines()[-2:] == [
        f"-q load -- {gallery.PLAYLISTS[1]}", "-q play"]


@pytest.fixture
def panel(board, guest):
    in_guest.install(guest)
    return board.add()


@contextlib.contextmanager
def menu(panel, options, *items, stdin=b""):
    with panel.guest.spawn(f"exec oledctl menu {options} -- "
                           + shlex.join(items), stdin) as process:
        panel.expect(render("menu", "--", *items, stdin=stdin))
        yield process


def result(process):
    return process.wait(), process.stdout, process.stderr


def test_a_keyboard_works_it_and_nobody_else_hears(panel, guest):
    keyboard = keys.Device(guest, "A keyboard", keys.KEYBOARD)
    named = "--keys 'A keyboard'"
    panel.fb.write(pictures.pattern())
    with guest.spawn(f"exec oledctl keys {named}") as listener:
        keys.wait_until_open(guest, listener.pid)
        with menu(panel, named, *FIVE) as process:
            keyboard.tap(keys.DOWN, keys.Q, keys.DOWN, keys.ENTER)
            assert result(process) == (0, FIVE[2] + "\n", "")
        assert_same(panel.glass(), pictures.pattern())
        with menu(panel, named, "only") as process:
            keyboard.tap(keys.DOWN, keys.ESC)
            assert result(process) == (1, "", "")

        keyboard.tap(keys.UP, keys.Q, keys.ENTER, keys.ESC)
        keyboard.hold(keys.DOWN)
        listener.wait_for_output("long")
        keyboard.hold(keys.DOWN, False)
        keyboard.tap(keys.DOWN)
        listener.wait_for_output("long\ndown")
        assert listener.stdout == "up\nother\npress\nback\ndown long\ndown\n"


def test_one_button_moves_and_chooses(panel, guest):
    button = keys.Device(guest, "oled-buttons", [keys.Q])
    with menu(panel, "", *FIVE) as process:
        button.tap(*[keys.Q] * 8)
        button.hold(keys.Q)
        assert result(process) == (0, FIVE[3] + "\n", "")


@pytest.mark.slow
@pytest.mark.parametrize("count, taps, printed", [
    (2, "qqw", FIVE[2] + "\n"), (3, "qe", "")])
def test_two_or_three_buttons(panel, guest, count, taps, printed):
    codes = dict(zip("qwe"[:count], (keys.Q, keys.W, keys.E)))
    buttons = keys.Device(guest, "oled-buttons", codes.values())
    with menu(panel, "", *FIVE) as process:
        buttons.tap(*map(codes.get, taps))
        assert result(process) == (int(not printed), printed, "")


@pytest.mark.slow
def test_a_held_arrow_repeats(panel, guest):
    keyboard = keys.Device(guest, "oled-buttons", keys.KEYBOARD)
    with menu(panel, "", stdin=MANY) as process:
        keyboard.hold(keys.DOWN)
        host.wait_for(lambda: selected_row(panel.glass()) == 4, "a scroll")
        keyboard.tap(keys.ENTER)
        assert process.wait() == 0 and int(process.stdout.split()[1]) >= 4


def test_a_message_comes_before_it_and_takes_the_keys(panel, guest):
    keyboard = keys.Device(guest, "oled-buttons", keys.KEYBOARD)
    with menu(panel, "", *FIVE) as process:
        with guest.spawn("exec oledctl notify --seconds 600 Hi") as notice:
            panel.expect(render("notify", "Hi"))
            keyboard.tap(keys.ENTER)
            notice.kill()
        panel.expect(render("menu", "--", *FIVE))
        keyboard.tap(keys.DOWN, keys.ENTER)
        assert result(process) == (0, "-rf\n", "")


@pytest.mark.slow
def test_without_keys_it_says_so(panel, guest):
    for command in "menu a", "keys":
        done = guest.execute(f"oledctl {command}")
        assert done.returncode == 1 and "overlay --buttons" in done.stderr


def test_an_encoder_and_ten_thousand_items(board, guest):
    def pull(*changes):
        guest.run("cd /sys/devices/platform/sim/gpiochip*;" + "".join(
            f"echo pull-{way} >sim_gpio{line}/pull; sleep 0.05;"
            for line, way in changes))

    def turn(first, second):
        pull((first, "down"), (second, "down"), (first, "up"), (second, "up"))

    in_guest.install(guest)
    board.need_encoder()
    panel = board.plug()
    source = run("overlay", "ssd1306", f"--encoder={A},{B},{PRESS}",
                 "--gpio=sim").stdout.decode()
    board.overlay(source.replace("/plugin/;", LINES))
    board.wait_bound(panel)
    system.set_heal_ms(guest, 0)
    for name in "oled-buttons", "oled-encoder":
        host.wait_for(lambda: name in guest.read_text(
            "/proc/bus/input/devices"), name)
    with menu(panel, "", stdin=MANY) as process:
        panel.clear()
        turn(A, B)
        host.wait_for(lambda: selected_row(panel.glass()) == 1, "a step")
        turn(A, B)
        host.wait_for(lambda: selected_row(panel.glass()) == 2, "a step")
        # Two rows of 12 pixels lie in three or four pages.
        assert 0 < panel.counters().data_bytes <= (3 + 4) * 128
        for _ in range(4):
            turn(B, A)
        host.wait_for(lambda: selected_row(panel.glass()) == 3, "the end")
        pull((PRESS, "down"), (PRESS, "up"))
        assert result(process) == (0, "Item 9998\n", "")
