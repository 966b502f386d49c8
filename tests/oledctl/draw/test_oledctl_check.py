# SPDX-License-Identifier: GPL-2.0-only
"""oledctl check, with scripted answers."""
import re
import signal

import pytest

from harness import host, pictures
from harness.oledctl import in_guest
from harness.oledctl.on_host import render

QUESTIONS = ("edges small_updates start_line still dim deep_dim blank unblank "
             "hardware_scroll").split()


@pytest.fixture
def owned(board, guest):
    """Makes a panel on which its owner has a picture and settings."""
    def make(*args, **options):
        in_guest.install(guest)
        board.load_driver(heal_ms=60000)
        panel = board.add(*args, **options)
        panel.picture = pictures.noise(panel.size)
        panel.fb.write(panel.picture)
        panel.set("invert", 1)
        panel.set("shift_ms", 600000)
        panel.brightness = 77
        panel.settings = guest.run("oledctl get")
        return panel
    return make


def assert_as_before(panel):
    panel.expect(pictures.inverted(panel.picture))
    assert panel.guest.run("oledctl get") == panel.settings


def check(guest, answers, status):
    done = guest.execute("oledctl check", answers.encode(), timeout=300)
    assert done.returncode == status, done.stdout + done.stderr
    report = done.stdout.partition("bug report")[2].splitlines()[2:]
    return done.stdout, dict(line.split(None, 1) for line in report)


def test_each_question_is_about_what_the_panel_shows(owned, guest):
    panel, card = owned(frozen=True), render("pattern")
    guest.run("rm -f /tmp/answers; mkfifo /tmp/answers")
    answers = guest.open("/tmp/answers")

    def square():
        box = panel.glass().getbbox() or (0, 0, 0, 0)
        return (box[2] - box[0], box[3] - box[1]) == (4, 4)

    def shows(picture, **registers):
        panel.expect(picture)
        panel.wait_until(**registers)

    sights = [lambda: shows(card, contrast=127),
              lambda: host.wait_for(square, "the square"),
              lambda: host.wait_for(lambda: panel.registers().start_line),
              lambda: shows(card, start_line=0),
              lambda: shows(card, contrast=1, vcomh=0x20),
              lambda: shows(card, contrast=1, vcomh=0),
              lambda: shows(pictures.blank(), on=0),
              lambda: shows(card, contrast=127),
              lambda: panel.wait_until(scroll_running=1)]
    with guest.spawn("exec oledctl check </tmp/answers >/tmp/said") as process:
        for number, sight in enumerate(sights, 1):
            host.wait_for(lambda: guest.exists("/tmp/said") and guest.read(
                "/tmp/said").count(b"[y/n/skip]") == number, "a question")
            sight()
            answers.write(b"y\n")
        assert process.wait() == 0
    said = guest.read_text("/tmp/said")
    guest.run("rm /tmp/said")
    assert "Cure" not in said and "--save deep_dim 1" in said
    version = re.escape((host.TOP / "VERSION").read_text().strip())
    for fact in (f"oledctl +{version}$", f"driver +{version}$",
                 "chip +ssd1306", "bus +i2c", r"kernel +\d+\.\d+",
                 *(f"{name} +yes" for name in QUESTIONS)):
        assert re.search(f"^{fact}", said, re.M), fact
    assert_as_before(panel)


def test_each_no_gets_a_cure(owned, guest):
    panel = owned()
    said, report = check(guest, "maybe\nNO\r\n99\n4\n" + "n\n" * 8, 1)
    assert "'maybe' is no answer" in said and "'99' is no answer" in said
    assert [report[name] for name in QUESTIONS] == ["no"] * 9
    assert report["symptom"].startswith("Mirrored") and "ssd1312" in said
    assert said.count("Cure:") == 8 and "leave deep_dim at 0" in said
    assert_as_before(panel)

    cures = set(re.findall(r"oledctl set --save (\w+ \w+)", said))
    assert {"plain_mode 1", "start_line_scroll 0", "heal_ms 0"} <= cures
    guest.run(f"oledctl set {' '.join(cures)}")


def test_a_short_module_may_fail_what_is_off_anyway(owned, guest):
    panel = owned(glass="128x32", hidden_ram="aliased")
    panel.allow_complaints()
    said, report = check(guest, "y\ny\nn\n" + "y\n" * 5 + "skip", 0)
    assert "leave start_line_scroll at 0" in said
    assert report["hardware_scroll"] == "skipped"
    assert_as_before(panel)


def test_an_sh1106_sold_as_an_ssd1306_is_reported(owned, guest):
    panel = owned("sh1106", described_as="ssd1306")
    panel.allow_complaints("opcode")
    _, report = check(guest, "y\n" * 8, 0)
    assert (report["chip"], report["described_chip"]) == ("sh1106", "ssd1306")
    assert report["hardware_scroll"] == "not on this chip"


@pytest.mark.slow_unless(ending=["SIGINT"])
@pytest.mark.parametrize("ending", ["SIGINT", "SIGHUP", "end of input"])
def test_an_interruption_restores_everything(owned, guest, ending):
    panel = owned()
    guest.run("rm -f /tmp/answers; mkfifo /tmp/answers")
    answers = guest.open("/tmp/answers")
    answers.write(b"y\n" * 6)
    with guest.spawn("echo $$ >/tmp/pid; exec oledctl check </tmp/answers"
                     ) as process:
        panel.wait_until(on=0)
        if ending.startswith("SIG"):
            guest.syscall("kill", int(guest.read_text("/tmp/pid")),
                          signal.Signals[ending])
        else:
            answers.close()
        assert process.wait() != 0
    assert_as_before(panel)


def test_the_console_keeps_off_meanwhile_and_comes_back(board, guest):
    in_guest.install(guest)
    panel, console = board.add(), board.console()
    console.set_font("VGA8x8")
    console.clear()
    console.write("hello")
    panel.expect(console.picture("hello"))
    guest.run("rm -f /tmp/answers; mkfifo /tmp/answers")
    answers = guest.open("/tmp/answers")
    with guest.spawn("exec oledctl check </tmp/answers") as process:
        panel.expect(render("pattern"))
        console.write(" there")
        panel.set("repair", 1)
        pictures.assert_same(panel.glass(), render("pattern"))
        answers.close()
        process.wait()
    panel.expect(console.picture("hello there"))
