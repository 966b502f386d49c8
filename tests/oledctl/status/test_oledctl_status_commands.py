# SPDX-License-Identifier: GPL-2.0-only
"""The user's own commands on the status screen."""
import contextlib
import os
import signal
from pathlib import Path

import pytest

from harness import host
from harness.oledctl import machine
from harness.oledctl.on_host import from_png, run
from harness.oledctl.status import running, shows, status, warns

pytestmark = pytest.mark.host


@pytest.fixture
def pi(tmp_path):
    return machine.Machine(tmp_path)


def test_the_output_of_commands(pi):
    seen = status(pi, r"""page: two fan bad
        command two icon=sun: printf '\033[1msize=9: a\nshow\n'
        command fan bar: echo 66
        command bad: exit 3""", "--screen=1")
    for words in "size=9: a", "show", "66%", "bad: failed":
        assert shows(seen, words), words


def test_a_command_runs_once_for_a_picture(pi):
    status(pi, "command a: echo ran >>count")
    assert (pi.root / "count").read_text() == "ran\n"


def test_labels(pi):
    seen = status(pi, """page: a b
        command a label="Last backup": echo 3 h ago
        command b bar icon=battery label=UPS: echo 66""")
    for words in "Last backup: 3 h ago", "UPS", "66%":
        assert shows(seen, words), words


@pytest.mark.parametrize("command, words", [
    ("seq 1000001 1250000", "1000003"),
    ("echo first; head -c 2000000 /dev/zero | tr '\\0' x", "first"),
    ("echo first; sleep 99 &", "first")])
def test_output_that_is_long_or_left_open(pi, command, words):
    with running(pi, f"page: a\ncommand a: {command}", "--interval=1000",
                 "--screen=1") as it:
        it.awaits(words)


def is_gone(pid):
    with contextlib.suppress(OSError):
        return Path(f"/proc/{pid}/stat").read_text().split()[2] == "Z"
    return True


def pids(pi, name, count=1):
    def written():
        path = pi.root / name
        found = path.read_text().split() if path.exists() else []
        return found if len(found) >= count else None

    return host.wait_for(written, name)


def test_a_command_that_hangs_stops_nothing_and_is_ended(pi):
    settings = """page: cpu slow stuck flood
        command slow timeout=1 every=999: sleep 999 & echo $! >slow; wait
        command stuck timeout=999: sleep 999 & echo $! >stuck; wait
        command flood timeout=1 every=999: yes
        warn command: off"""
    with running(pi, settings) as it:
        it.awaits("23%")
        pi.work(77)
        for words in "77%", "slow: no answer", "flood: no answer":
            it.awaits(words)
        host.wait_for(lambda: is_gone(pids(pi, "slow")[0]))
    host.wait_for(lambda: is_gone(pids(pi, "stuck")[0]))


ESCAPES = ("sleep 999 & echo $! >>left; "
           "setsid sh -c 'sleep 999 & echo $! >>left; wait' & echo ok")


@pytest.mark.parametrize("options, end", [
    ("timeout=2 every=999", None), ("timeout=999 every=2", None),
    ("timeout=999 every=999", signal.SIGTERM),
    ("timeout=999 every=999", signal.SIGKILL),
    ("timeout=999 every=999", signal.SIGHUP),
], ids=["timeout", "next run", "ended", "killed", "reloaded"])
def test_nothing_that_a_command_starts_is_left(pi, options, end):
    with running(pi, f"page: a\ncommand a {options}: {ESCAPES}",
                 ending=-end if end == signal.SIGKILL else 0) as it:
        it.awaits("ok")
        left = pids(pi, "left", 2)[:2]
        if end:
            assert not any(map(is_gone, left))
            it.process.send_signal(end)
        host.wait_for(lambda: all(map(is_gone, left)))


@pytest.mark.skipif(os.geteuid(), reason="only root refuses commands")
@pytest.mark.parametrize("change, cause", [
    ("chmod o+w a/conf", "others may write {}/a/conf"),
    ("chmod g+w a/conf", "others may write {}/a/conf"),
    ("chown 1234 a/conf", "{}/a/conf belongs to user 1234"),
    ("chmod 777 a", "others may write {}/a "),
    ("chown 1234 b", "{}/b belongs to user 1234"),
    ("chmod 1777 b; chown -h 1234 b/link", "{}/b/link belongs to user 1234"),
    ("chmod 1777 a b", None), ("chown -R 4321 a b", None)])
def test_root_runs_no_commands_that_others_could_write(pi, change, cause):
    pi.write("a/conf", f"command a: touch {pi.root}/ran")
    host.run("sh", "-ec", f"""cd {pi.root}; mkdir b; ln -s ../a/conf b/link
        chmod -R go-w a b; {change}""")
    done = run("status", "-o-", "-c", pi.root / "b/link", SUDO_UID="4321",
               status=[bool(cause)], OLEDCTL_ROOT=str(pi.root))
    assert (pi.root / "ran").exists() != bool(cause)
    if cause:
        assert cause.format(pi.root) in done.stderr
        assert warns(from_png(done.stdout), "Refused")


@pytest.mark.skipif(os.geteuid(), reason="only root refuses commands")
def test_nor_those_of_keys(pi):
    pi.write("conf", "key a: true")
    (pi.root / "conf").chmod(0o666)
    done = run("status", "-o-", "-c", pi.root / "conf", status=[1])
    assert "refusing to run" in done.stderr


def test_such_a_file_is_fine_without_commands(pi):
    pi.write("conf", "page: load")
    (pi.root / "conf").chmod(0o666)
    assert shows(status(pi, "", "-cconf"), "0.42")
