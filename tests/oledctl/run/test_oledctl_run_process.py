# SPDX-License-Identifier: GPL-2.0-only
"""oledctl run as a process: users, signals, its end, --serve and --preview."""
import os
import signal
import struct
import termios

import pyte
import pytest

from harness import host, system
from harness.link import Buffer
from harness.oledctl.i2c_programs import select
from harness.oledctl.stand_in import Program, node_of, play, script
from harness.oledctl.terminal import from_cells
from harness.pictures import assert_same, same
from run_support import installed  # noqa: F401
from run_support import (CARD, NOISE, SENSOR, bus_with_sensor, command,
                         devices, showing)

MOST_RESIDENT_KB = 4880
TIOCGPTN, TIOCSPTLCK = 0x80045430, 0x40045431


def pids(guest, name):
    """Of the living: nothing in the guest reaps orphans."""
    return [int(words[0]) for words in map(str.split, guest.run(
        "cat /proc/[0-9]*/stat 2>/dev/null; true").splitlines())
        if words[1] == f"({name})" and words[2] != "Z"]


def test_arguments_status_and_users(board, guest):
    panel = board.add()
    done = guest.execute("""oledctl run sh -c 'cat; echo "$@"; exit 7' 0 """
                         "--fps -- 'a  b'", stdin=b"in\n")
    assert (done.returncode, done.stdout, done.stderr) == (
        7, "in\n--fps -- a  b\n", "")
    done = guest.execute("oledctl run -- no-such-program")
    assert done.returncode == 127 and "no-such-program" in done.stderr
    assert guest.execute("exec oledctl run sh -c 'kill -USR1 $$'"
                         ).returncode == -signal.SIGUSR1

    sudo = "SUDO_UID=65534 SUDO_GID=65534 oledctl run"
    who = "sh -c 'echo $(id -u) $(id -G) $HOME $(ls /proc/self/fd)'"
    files = guest.run("echo $(ls /proc/self/fd)")
    assert guest.run(f"{sudo} {who}") == f"65534 65534 / {files}"
    assert guest.run(f"{sudo} --user root {who}") == f"0 0 /root {files}"
    play(guest, node_of(panel), showing(CARD), sudo)
    assert_same(panel.glass(), CARD)
    assert guest.run(f"stat -c %u {node_of(panel)}") == "0\n"
    done = guest.execute("su nobody -c 'oledctl run true'")
    assert "try sudo" in done.stderr


def test_signals_reach_the_command(board, guest):
    board.add()
    process = guest.spawn("""exec oledctl run sh -c '
        trap "echo hup" HUP; trap "exit 3" TERM; echo ready
        while :; do sleep 0.2; done'""")
    process.wait_for_output("ready")
    guest.syscall("kill", process.pid, signal.SIGHUP)
    process.wait_for_output("hup")
    guest.syscall("kill", process.pid, signal.SIGTERM)
    assert process.wait() == 3


@pytest.mark.parametrize("victim", [
    "oledctl", "oledctl-run", *(pytest.param(name, marks=pytest.mark.slow)
                                for name in ("i2c_script", "oledctl-reaper",
                                             "group"))])
def test_nothing_is_left_after_kill_9(board, guest, victim):
    panel = board.add()
    before = guest.read("/proc/1/mounts"), guest.listdir("/dev")
    program = Program(guest, node_of(panel))
    program.do(*showing(CARD), command("8105"))
    panel.wait_until(contrast=5)
    server, = pids(guest, "oledctl-run")
    resident = guest.run(f"grep VmRSS /proc/{server}/status").split()[1]
    assert int(resident) < MOST_RESIDENT_KB
    if victim != "group":
        program.do(command("ae"))
        panel.wait_until(lit=0)

    guest.syscall("kill", -program.process.pid if victim == "group"
                  else pids(guest, victim)[0], signal.SIGKILL)
    assert program.process.wait() < 0
    host.wait_for(lambda: not any(pids(guest, name) for name in (
        "oledctl", "oledctl-run", "oledctl-reaper", "i2c_script"))
        and not devices(guest))
    panel.wait_until(contrast=127, lit=1)
    assert (guest.read("/proc/1/mounts"), guest.listdir("/dev")) == before
    if victim == "group":
        assert_same(panel.glass(), CARD)


def test_a_daemon_keeps_its_bus(board, guest):
    """Each process starts the next and ends, for as long as run takes."""
    panel = board.add()
    guest.write("/tmp/calls", script([f"open {node_of(panel)}",
                                      *showing(CARD)]))
    guest.write("/tmp/daemon", """hop() {
            [ -e /tmp/returned ] && exec i2c_script </tmp/calls
            hop &
        }
        hop >/dev/null 2>&1 &""")
    guest.run("rm -f /tmp/returned; oledctl run setsid sh /tmp/daemon; "
              "touch /tmp/returned")
    host.wait_for(lambda: not devices(guest))
    assert_same(panel.glass(), CARD)


@pytest.mark.slow
def test_what_a_failed_command_leaves_can_still_make_trapped_calls(board,
                                                                   guest):
    board.add()
    guest.run("rm -f /tmp/fifo /tmp/answers; mkfifo /tmp/fifo")
    with guest.open("/tmp/fifo") as calls:
        assert guest.execute(
            "oledctl run sh -c 'i2c_script </tmp/fifo >/tmp/answers 2>&1 & "
            "false'").returncode == 1
        assert not devices(guest)
        calls.write(script(["open /dev/null", "write"]))
        host.wait_for(lambda: guest.run("cat /tmp/answers; true")
                      == "0 \n0 \n")


def test_the_system_suspends_under_a_program(board, guest):
    panel = board.add()
    system.prepare_suspend(guest)
    # A suspend that oledctl has missed would otherwise go on after 45 s.
    guest.write("/proc/sys/fs/lease-break-time", 3600)
    guest.write("/tmp/first", script([f"open {node_of(panel)}"]))
    guest.write("/tmp/again", script(showing(NOISE)))
    guest.write("/tmp/last", script(showing(CARD)))
    process = guest.spawn("""cd /tmp; { cat first
        until [ -e resumed ]; do cat again; done; cat last
        } | oledctl run --fps 30 i2c_script""")
    panel.expect(NOISE)
    for _ in range(3):
        system.suspend(guest)
        host.wait_for(lambda: b"LEASE  ACTIVE" in guest.read("/proc/locks"),
                      "oledctl to watch for the next")
    guest.write("/tmp/resumed", "")
    assert (process.wait(), process.stderr) == (0, "")
    assert "-" not in process.stdout
    assert_same(panel.glass(), CARD)


@pytest.mark.slow
def test_a_program_is_paused_for_a_suspend_without_leases(board, guest):
    if not guest.exists("/sys/power/state"):
        pytest.skip("this kernel cannot suspend")
    panel = board.add()
    guest.write("/proc/sys/fs/leases-enable", 0)
    program = Program(guest, node_of(panel))
    caller, = pids(guest, "i2c_script")

    def is_paused_by_an_open():
        with guest.open("/sys/power/state", os.O_WRONLY):
            return ") t " in guest.run(f"sleep 0.1; cat /proc/{caller}/stat")

    host.wait_for(is_paused_by_an_open)
    guest.write("/proc/sys/fs/leases-enable", 1)
    program.do(*showing(CARD))
    panel.expect(CARD)


def test_serve(board, guest):
    panel = board.add(on=bus_with_sensor(board))
    node = f"/dev/oled/{os.path.basename(panel.device)}/i2c"
    guest.run(f"chown 0:65534 {node_of(panel)}; chmod 660 {node_of(panel)}")
    process = guest.spawn("exec oledctl run --serve")
    host.wait_for(lambda: guest.execute(f"stat -c '%u %g %a' {node}").stdout
                  == "0 65534 660\n", node)
    assert "served already" in guest.execute("oledctl run --serve").stderr

    program = Program(guest, node, "su nobody -c")
    program.do(*showing(NOISE), command("8105"), select(SENSOR), "read 1")
    panel.expect(NOISE)
    panel.wait_until(contrast=5)
    program.do(select(), command("ae"))
    panel.wait_until(lit=0)
    program.end()
    panel.wait_until(contrast=127, lit=1)

    play(guest, node, [*showing(CARD), command("af")], "")
    process.kill()
    assert process.wait() == 0 and not guest.exists(node)
    assert_same(panel.glass(), CARD)


def test_a_preview_at_a_terminal(guest):
    guest.run("mkdir -p /dev/pts; mount -t devpts pts /dev/pts; true")
    ours = guest.open("/dev/ptmx", os.O_RDWR | os.O_NONBLOCK)
    number = Buffer(4)
    ours.ioctl(TIOCSPTLCK, bytes(4))
    ours.ioctl(TIOCGPTN, number)
    ours.ioctl(termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 0, 0))
    theirs = f"/dev/pts/{number[0]}"
    guest.open(theirs)
    screen = pyte.Screen(80, 24)
    stream = pyte.ByteStream(screen)

    def lines():
        stream.feed(ours.drain())
        return screen.display

    def type_and_expect(keys, text):
        ours.write(keys)
        host.wait_for(lambda: text in "\n".join(lines()), text)

    guest.write("/tmp/calls", script(["open /dev/i2c-1", *showing(CARD)]))
    guest.write("/tmp/program", "i2c_script </tmp/calls >/dev/null; "
                "read word; echo got $word; exec sleep 600")
    guest.spawn(f"TERM=xterm setsid sh -c 'exec sh -i <{theirs} >{theirs} "
                "2>&1'; sleep 600")
    ours.write("oledctl run --preview sh /tmp/program\n")
    host.wait_for(lambda: (seen := from_cells(lines())) and same(seen, CARD),
                  "the preview")
    type_and_expect("hello\n", "got hello")
    type_and_expect("\x1a", "Stopped")
    assert screen.margins in (None, (0, 23))
    ours.write("fg\n")
    host.wait_for(lambda: lines() and screen.margins not in (None, (0, 23)))
    ours.write("\x03")
    host.wait_for(lambda: lines() and not pids(guest, "oledctl"))
    type_and_expect("echo status $?; exit\n", "status 130")
    assert screen.margins in (None, (0, 23))


@pytest.mark.parametrize("words, status, cause", [
    ("", 2, "usage: oledctl run"), ("--bus x true", 2, "--bus cannot be 'x'"),
    ("--address 0x78 true", 2, "'0x78'"), ("--chip x true", 2, "sh1106"),
    ("--user nosuch true", 2, "'nosuch': there is no such user"),
    ("--canvas 64x48 true", 2, "goes with --preview"),
    ("--preview --canvas 129x64 true", 2, "'129'"),
    ("--spi 0 true", 2, "--spi cannot be '0'"),
    ("--spi 0.0 --dc ../x:1 true", 2, "no GPIO chip is called '../x'"),
    ("--spi 0.0 --dc 4 --cs 4 true", 2, "--dc and --cs name the same line"),
    ("--dc 4 true", 2, "--dc goes with --spi"),
    ("--serve --spi 0.0", 2, "--serve has only I2C"),
    ("--serve true", 2, "does not expect 'true'"),
    ("--serve", 1, "no panel found"),
    ("--serve --panel ../x", 1, "no panel is called '../x'")])
def test_a_bad_option_is_named(guest, words, status, cause):
    done = guest.execute(f"oledctl run {words}")
    assert done.returncode == status and cause in done.stderr
