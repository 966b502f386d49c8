# SPDX-License-Identifier: GPL-2.0-only
"""When the last program ends, brightness and blanking are the owner's."""
import signal

import pytest

from harness import host, pictures
from harness.oledctl import i2c_programs as i2c
from harness.oledctl import in_guest, stand_in
from harness.oledctl.on_host import render

CARD, DARK = pictures.pattern(), pictures.blank()
OWNERS = 200
DIM, SLEEP = "sleep dim=1: 1", "sleep: 1"


@pytest.fixture
def panel(board, guest):
    in_guest.install(guest)
    panel = board.add()
    panel.brightness = OWNERS
    return panel


@pytest.fixture
def run(panel, guest):
    """Starts a program under oledctl run that sets a contrast."""
    if not guest.has_config("CUSE"):
        pytest.skip("this kernel has no CUSE")
    stand_in.prepare(guest)

    def start(contrast):
        program = stand_in.Program(guest, stand_in.node_of(panel))
        program.do(i2c.select(), i2c.commands(i2c.write, f"81 {contrast:02x}"))
        panel.wait_until(contrast=contrast)
        return program
    yield start
    guest.release()
    host.wait_for(lambda: not guest.listdir("/sys/class/cuse"), "its end")


def status(guest, settings=""):
    guest.write("/tmp/conf", f"page: time\nwarn: off\n{settings}\n")
    return guest.spawn("exec oledctl status -c /tmp/conf")


def asleep(panel, guest):
    process = status(guest, SLEEP)
    host.wait_for(lambda: panel.get("state") == "blanked", "its sleep")
    return process


def message(panel, guest, seconds=600):
    process = guest.spawn(f"exec oledctl notify --seconds {seconds} Hello")
    panel.expect(render("notify", "Hello"))
    return process


def end(process, number=signal.SIGTERM):
    process.kill(number)
    process.wait()


def rebind(panel):
    panel.unbind()
    panel.bind()


def assert_text_shows(panel, guest):
    assert not guest.execute("oledctl text Hi").stderr
    panel.expect(render("text", "Hi"))


def test_status_is_killed_while_dim(panel, guest):
    with status(guest, DIM) as process:
        panel.wait_until(contrast=1)
        end(process, signal.SIGKILL)
    guest.run("oledctl status -c /tmp/conf --count 1")
    panel.wait_until(contrast=OWNERS)


def test_status_is_killed_while_asleep(panel, guest):
    end(asleep(panel, guest), signal.SIGKILL)
    assert_text_shows(panel, guest)


def as_member(guest, command):
    """A user who may draw runs it on each record, with the name in $f."""
    guest.execute("cd /run/oledctl; su member",
                  stdin=f"for f in *; do {command}; done".encode())


@pytest.fixture
def member_may_draw(panel, guest):
    guest.run(f"chgrp video {panel.fb_path}; chmod 660 {panel.fb_path};"
              "chmod 755 /; chmod 1777 /tmp; rm -rf /run/oledctl")


def test_who_may_only_draw_cannot_have_root_set_the_brightness(
        panel, guest, member_may_draw):
    with status(guest, DIM) as process:
        panel.wait_until(contrast=1)
        end(process, signal.SIGKILL)
    guest.run("cp -r /run/oledctl /tmp/old; chmod -R a+rX /tmp/old;"
              "oledctl restore --light")
    assert panel.brightness == OWNERS
    panel.brightness = 1
    as_member(guest, "cat /tmp/old/$f >$f && touch /tmp/written")
    guest.run("rm -r /tmp/written /tmp/old; oledctl restore --light")
    assert panel.brightness == 1


def test_a_record_that_is_cut_short_kills_no_program(panel, guest,
                                                     member_may_draw):
    with status(guest, DIM) as process:
        panel.wait_until(contrast=1)
        as_member(guest, "true >$f && touch /tmp/written")
        guest.run("rm /tmp/written")
        end(process)
        assert process.wait() == 0
    panel.wait_until(contrast=OWNERS)


@pytest.mark.slow
def test_a_unit_s_stop_undoes_it_too(panel, guest):
    end(asleep(panel, guest), signal.SIGKILL)
    guest.run("oledctl restore --light")
    panel.wait_until(lit=1)


def test_status_ends_asleep_under_a_message(panel, guest):
    process = asleep(panel, guest)
    notice = message(panel, guest)
    end(process)
    panel.expect(render("notify", "Hello"), timeout=0)
    end(notice)
    panel.wait_until(lit=1)


def test_two_runs_overlap(panel, run):
    first, second = run(10), run(20)
    first.end()
    assert panel.brightness == 20
    second.end()
    panel.wait_until(contrast=OWNERS)


def test_a_dim_status_ends_before_a_run(panel, guest, run):
    process = status(guest, DIM)
    panel.wait_until(contrast=1)
    program = run(30)
    end(process)
    assert panel.brightness == 30
    program.end()
    panel.wait_until(contrast=OWNERS)


def test_a_rebind_during_a_run(panel, run):
    program = run(30)
    rebind(panel)
    host.wait_for(lambda: panel.brightness == 30, "the program's contrast")
    program.end()
    panel.wait_until(contrast=OWNERS)


@pytest.mark.slow_unless(level=[30])
@pytest.mark.parametrize("level", [30, 77])
def test_the_owner_s_brightness_during_a_run_stands(panel, run, level):
    program = run(30)
    panel.brightness = level
    program.end()
    panel.wait_until(contrast=level)


def test_the_owner_blanks_or_unblanks_during_a_message(panel, guest):
    panel.fb.write(CARD)
    for change, picture in (panel.fb.blank, DARK), (panel.fb.unblank, CARD):
        notice = message(panel, guest)
        change()
        end(notice)
        pictures.assert_same(panel.glass(), picture)


@pytest.mark.slow_unless(before=[4])
@pytest.mark.parametrize("before, after, picture", [
    (4, 0, CARD), (0, 4, DARK), (1, 4, DARK)], ids=["on", "off", "off-again"])
def test_the_owner_writes_bl_power_during_a_message(
        panel, guest, before, after, picture):
    power = f"{panel.backlight}/bl_power"
    panel.fb.write(CARD)
    guest.write(power, before)
    notice = message(panel, guest)
    guest.write(power, after)
    end(notice)
    assert guest.read_text(power) == str(after)
    panel.expect(picture)


def test_a_rebind_while_status_sleeps(panel, guest):
    process = asleep(panel, guest)
    rebind(panel)
    host.wait_for(lambda: panel.get("state") == "blanked", "its sleep again")
    end(process)
    panel.wait_until(lit=1)


def test_an_animation_is_stopped_while_it_holds_the_lock(panel, guest):
    guest.write("/tmp/1", pictures.to_pbm(CARD))
    guest.write("/tmp/2", pictures.to_pbm(DARK))
    with guest.spawn("exec oledctl image -l 0 --delay 1 /tmp/[12]") as images:
        panel.expect(CARD)
        guest.run(f"""p={images.pid}
            until kill -STOP $p
                    until grep -q '^State:.T' /proc/$p/status; do :; done
                    grep -q "WRITE $p " /proc/locks; do
                kill -CONT $p; sleep 0.0$((RANDOM % 30))
            done""", timeout=600)
        end(message(panel, guest))
        with status(guest, DIM) as process:
            panel.wait_until(contrast=1)
            end(process)
            assert process.wait() == 0


def test_a_stopped_message_blocks_no_other(panel, guest):
    notice = message(panel, guest)
    notice.kill(signal.SIGSTOP)
    with guest.spawn("exec oledctl notify --seconds 600 Later") as later:
        panel.expect(render("notify", "Later"))
        end(later)
    notice.kill(signal.SIGCONT)
    panel.expect(render("notify", "Hello"))


def test_a_message_stays_over_a_program_that_pans(panel, guest):
    panel.fb.write(CARD)
    notice = message(panel, guest)
    for _ in range(2):
        panel.fb.pan()
        panel.expect(render("notify", "Hello"))
    with pytest.raises(OSError):
        panel.fb.pan()
    end(notice)
    pictures.assert_same(panel.glass(), CARD)


@pytest.mark.slow
def test_a_killed_check_is_undone_by_the_next_drawing(panel, guest):
    panel.set("shift_ms", 600000)
    before = guest.run("oledctl get")
    with guest.spawn("exec oledctl check", stdin=None) as check:
        check.stdin.write("y\n" * 6)
        host.wait_for(lambda: panel.brightness == 127
                      and not panel.registers().on, "the blank trial")
        end(check, signal.SIGKILL)
    guest.run("oledctl clear")
    panel.wait_until(contrast=OWNERS, lit=1)
    assert guest.run("oledctl get") == before


def test_the_console_leaves_the_owner_s_threshold(panel, board, guest):
    console = board.console()
    panel.set("threshold", 16)
    guest.run("oledctl clear")
    assert not console.bound() and panel.get("threshold") == "16"
    panel.set("threshold", 99)
    guest.run("oledctl console on; oledctl console on")
    assert panel.get("threshold") == "16"
    guest.run("oledctl console off")
    assert panel.get("threshold") == "99"
