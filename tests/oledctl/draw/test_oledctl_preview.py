# SPDX-License-Identifier: GPL-2.0-only
"""--preview under a pseudo-terminal, with no driver."""
import signal
import subprocess

import pytest

from harness import host, pictures
from harness.oledctl.on_host import program, refusal, render, run
from harness.oledctl.terminal import Terminal, from_cells
from harness.pictures import assert_same

pytestmark = pytest.mark.host

CARD, NOISE = pictures.pattern(), pictures.noise()


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    CARD.save(tmp_path / "card.png")
    NOISE.save(tmp_path / "noise.png")
    (tmp_path / "page").write_text("circle 30,30,20\ntext 60,0: page\n")
    (tmp_path / "conf").write_text(
        "page: a\nshift: off\nwarn: off\ncommand a: echo hi\n")
    monkeypatch.chdir(tmp_path)


def preview(command, *arguments, **options):
    return Terminal([program(), command, "--preview", *arguments], **options)


def send(terminal, text):
    terminal.process.stdin.write(text.encode())
    terminal.process.stdin.flush()


@pytest.mark.parametrize("command", [
    "text 你好 world", "image noise.png", "draw page", "status -c conf -n 1",
    "notify --seconds 0.1 --icon bell Ding", "pattern --region 10,3"])
def test_each_command_shows_in_80x24_and_its_picture_stays(command):
    with preview(*command.split()) as terminal:
        assert terminal.finish() == 0
        assert_same(terminal.picture(), render(*command.split()))
        assert terminal.lines()[0].startswith("┌")
        assert (terminal.screen.cursor.x, terminal.screen.cursor.y) == (0, 18)


@pytest.mark.parametrize("options, cell", [
    ({"columns": 132, "rows": 40}, "█"),
    ({"columns": 132, "rows": 30}, "⣿"),
    ({"env": {"LANG": "de_DE.not-installed"}}, "⣿")])
def test_the_characters_suit_the_terminal(options, cell):
    with preview("image", "noise.png", **options) as terminal:
        assert terminal.finish() == 0
        assert_same(terminal.picture(), NOISE)
        assert cell in "".join(terminal.lines())


def test_a_terminal_without_unicode_gets_ascii(tmp_path):
    host.run("localedef", "-i", "C", "-f", "ISO-8859-1", tmp_path / "latin")
    with preview("image", "noise.png", columns=132, rows=40, env={
            "LANG": "latin", "LOCPATH": str(tmp_path)}) as terminal:
        assert terminal.finish() == 0
        assert terminal.received.isascii()
        top, *rows, bottom = terminal.lines()[:34]
    assert top == bottom == f"+{'-' * 128}+"
    blocks = [row.translate(str.maketrans('"o8', "▀▄█")) for row in rows]
    assert_same(from_cells(["┌", *blocks, f"└{'─' * 128}┘"]), NOISE)


@pytest.mark.parametrize("canvas, term, size", [
    ("128x128", "xterm", (64, 64)), ("128x64", "linux", (64, 32))])
def test_what_cannot_fit_is_shrunk_and_says_so(canvas, term, size):
    with preview("clear", "-i", "--canvas", canvas,
                 env={"TERM": term}) as terminal:
        assert terminal.finish() == 0
        assert_same(terminal.picture(), pictures.blank(size, lit=True))
        terminal.expect_text("shrunk to fit")


@pytest.mark.parametrize("ending", [
    signal.SIGINT, signal.SIGTERM, signal.SIGHUP], ids=lambda it: it.name)
def test_an_animation_moves_until_a_signal(ending):
    with preview("image", "-l", 0, "--delay", 300, "card.png",
                 "noise.png") as terminal:
        for picture in CARD, NOISE, CARD:
            terminal.expect(picture)
        terminal.process.send_signal(ending)
        assert terminal.finish() == -ending
        assert "".join(terminal.lines()).count("┌") == 1


def test_the_status_screen_runs_until_ctrl_c():
    with preview("status", "-c", "conf") as terminal:
        picture = render("status", "-c", "conf")
        terminal.expect(picture)
        terminal.type("\x03")
        assert terminal.finish() == 0
        assert_same(terminal.picture(), picture)


def test_typing_and_errors_scroll_above_it():
    with preview("draw") as terminal:
        terminal.type("box 0,0,9,9\nshow\n")
        picture = render("draw", stdin=b"box 0,0,9,9")
        terminal.expect(picture)
        terminal.type("\n" * 30 + "nonsense\nshow\n")
        terminal.expect_text("line 33")
        terminal.expect(picture)
        terminal.type("\x04")
        assert terminal.finish() == 1
        terminal.expect_text("line 33")


def test_what_was_on_the_terminal_scrolls_up_and_is_kept():
    with Terminal(["sh", "-c", 'seq 100; "$0" pattern --preview; echo next',
                   program()]) as terminal:
        assert terminal.finish() == 0
        lines = terminal.lines()
        assert lines[:4] + lines[22:] == ["97", "98", "99", "100", "next", ""]


def test_a_marquee_runs_and_only_its_lines_are_sent():
    with preview("draw", stdin=subprocess.PIPE) as terminal:
        send(terminal, "box 0,20,128,44\ntext 0,0 size=8 width=40 marquee: "
                       "far too long\nshow\n")
        terminal.wait_for(terminal.picture)
        seen = set()
        host.wait_for(lambda: seen.add(terminal.lines()[7]) or len(seen) > 9)
        assert (terminal.received.count(b"\033[8;1H")
                > 2 * terminal.received.count(b"\033[20;1H"))


def test_it_follows_the_terminal_s_size():
    with preview("text", "--follow", stdin=subprocess.PIPE) as terminal:
        send(terminal, "one\n")
        terminal.expect(render("text", "one"))
        terminal.resize(140, 50)
        terminal.wait_for(lambda: len(terminal.lines()[-1]) == 130)
        terminal.expect(render("text", "one"))
        send(terminal, "two\n")
        terminal.expect(render("text", "one\ntwo"))
        terminal.process.stdin.close()
        assert terminal.finish() == 0


def test_ctrl_z_gives_the_terminal_back_until_fg():
    script = '"$0" image --preview -l0 card.png card.png; echo out; read; fg'
    with Terminal(["bash", "-mc", script, program()]) as terminal:
        terminal.expect(CARD)
        terminal.type("\x1a")
        terminal.expect_text("out")
        assert terminal.picture() is None
        assert terminal.screen.margins in (None, (0, 23))
        terminal.type("\n")
        terminal.expect(CARD)
        terminal.type("\x03")
        terminal.finish()


def test_a_screenshot_follows_a_panel(tmp_path):
    """Files stand in for the driver here."""
    def put(path, data):
        path.parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "new").write_bytes(data)
        (tmp_path / "new").replace(path)

    device = tmp_path / "sys/class/drm/card0/device"
    (tmp_path / "1-003c").mkdir()
    device.parent.mkdir(parents=True)
    device.symlink_to(tmp_path / "1-003c")
    (device / "driver").symlink_to("ssd1306-i2c")
    put(device / "oled/size", b"128x64")
    put(device / "oled/state", b"on")
    picture = tmp_path / "sys/kernel/debug/dri/0/picture"
    put(picture, pictures.to_pbm(CARD))
    with Terminal([program(), "screenshot", "--follow"],
                  env={"OLEDCTL_ROOT": str(tmp_path)}) as terminal:
        terminal.expect(CARD)
        put(picture, pictures.to_pbm(NOISE))
        terminal.expect(NOISE)
        terminal.expect_text("1-003c: on")
        (device / "oled/state").unlink()
        assert terminal.finish() == 1
        terminal.expect_text("1-003c has gone")


def test_without_a_terminal_there_are_no_codes():
    text = run("image", "--preview", "card.png", TERM="linux").stdout.decode()
    assert "\033" not in text and "\r" not in text
    assert_same(from_cells(text.splitlines()), CARD)


def test_bad_input_leaves_the_terminal_alone():
    with preview("image", "card.png", "page") as terminal:
        assert terminal.finish() == 1
        assert b"\033" not in terminal.received
    assert "not both" in refusal("text", "--preview", "-o-", "x", status=2)
