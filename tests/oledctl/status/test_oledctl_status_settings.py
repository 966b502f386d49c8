# SPDX-License-Identifier: GPL-2.0-only
"""How oledctl status reads its settings, and reads them again."""
import os
import pty
import signal
import subprocess

import pytest

from harness import host
from harness.pictures import assert_same
from harness.oledctl import machine, on_host
from harness.oledctl.on_host import refusal, run
from harness.oledctl.status import CONF, STILL, running, shows, status

pytestmark = pytest.mark.host


@pytest.fixture
def pi(tmp_path):
    return machine.Machine(tmp_path)


CLEAN = "# ö\nshift: off\npage: host load a\ncommand a: echo Größe\n"


@pytest.mark.parametrize("data", [
    CLEAN.encode("utf-8-sig"), CLEAN.replace("\n", "\r\n").encode("utf-16"),
    ("\n" + CLEAN.replace("\n", " \r\n\r\n\t\n")).encode(),
], ids=["mark", "utf-16", "blank lines"])
def test_settings_as_people_save_them(pi, data):
    (pi.root / "saved").write_bytes(data)
    assert_same(status(pi, "", "-c", pi.root / "saved"), status(pi, CLEAN))


@pytest.mark.parametrize("line, message", [
    ("pages: cpu", "'pages' is no setting"),
    ("page = cpu", 'the form is "page: VALUE"'),
    ("page: cpu ram", "no field 'ram'; there are host,"),
    ("page seconds=0: cpu", "seconds cannot be '0'"),
    ("page night: cpu", "needs a line like night"),
    ("night: 25:00-7", "night cannot be '25:00-7'"),
    ("shift: maybe", "'maybe'"),
    ("command: date", "command NAME"),
    ("command cpu: date", "'cpu' already"),
    ("command a icon=x: date", "no icon 'x'"),
    ("command a warn=many: date", "a limit cannot be 'many'"),
    ("key: date", "with a role of a|b|c|up"),
    ("key enter: date", "key ROLE [long]: COMMAND"),
    ("key a short: date", "no option 'short'"),
    ("disk: # none", 'the form is "disk: VALUE"'),
    ("disk warn=100: /", "warn cannot be '100'"),
    ("warn heat: 70", "disk|temperature|mount"),
    ("warn raid: 2", "it takes on or off"),
    ("warn temperature: 70K", "'70K'"),
    ("temperature: kelvin", "celsius or fahrenheit"),
    ("sleep: 5 days", "sleep cannot be '5 days'"),
    ("night dim=0: 1-2", "dim cannot be '0'"),
    pytest.param("command a: echo " + "x" * 9000, "so long", id="long"),
])
def test_a_wrong_setting(line, message):
    said = refusal("status", "-o-", "-c-", stdin=f"\n{line}\n".encode())
    assert "line 2: " in said and message in said


def test_a_key_has_one_command():
    said = refusal("status", "-o-", "-c-",
                   stdin=b"key a long: x\nkey a: y\nkey A long: z\n")
    assert "line 3: key a long has a command already" in said


def test_a_key_s_command_neither_runs_unasked_nor_takes_a_row(pi):
    assert_same(status(pi, "time: T\ninterface: lo\nkey a: touch ran"),
                status(pi, "time: T\ninterface: lo"))
    assert not (pi.root / "ran").exists()


# The examples in the manuals of the releases.
@pytest.mark.parametrize("settings", ["""
    page seconds=10: host time address temperature cpu memory disk network
    page: date time uptime load weather fan
    command weather every=600 icon=sun: /usr/local/bin/forecast
    command fan bar icon=fan: cat /run/fan-percent
    night: 23:00-07:00
    page night: clock""", """
    page seconds=10: host time address temperature cpu memory disk
    page: clock backup
    disk label=System: /
    disk label=Media warn=95: /mnt/media
    command backup label=Backup every=600: /usr/local/bin/last-backup
    temperature: fahrenheit
    night: 23:00-07:00
    sleep dim: 5m"""], ids=["second", "third"])
def test_the_settings_of_earlier_releases(pi, settings):
    with running(pi, settings, "--screen=1") as it:
        it.awaits("41%")


def test_comments_quotes_and_no_break_spaces(pi):
    plain = """shift: off
        night: 1-2
        time: at %H
        page: load time a
        command a: echo one two"""
    assert_same(status(pi, plain), status(pi, """shift: "off" # still
        night: 1-2 # hours
        time:\u00a0"at %H"
        page:\u00a0load\u00a0time "a" # fields
        command a:\u00a0\u00a0echo\u00a0one two"""))


def test_a_hash_keeps_its_meaning_in_commands_and_formats(pi):
    seen = status(pi, """page: load time a b
        time: # %H #1
        command a: echo 'x # y' $# # a comment of the shell's
        command b: test "$(printf %s 'a\u00a0b' | wc -c)" = 4 && echo kept""")
    for words in "# 12 #1", "x # y 0", "kept":
        assert shows(seen, words), words


def test_a_line_that_replaces_another_is_told_of():
    done = run("status", "-o-", "-c-", stdin=b"night: 1-2\nnight: 3-4\n")
    assert "line 2: this replaces the night" in done.stderr


def test_sighup_reloads_and_bad_settings_change_nothing(pi):
    with running(pi, "page: uptime\npage: uptime\npage: uptime") as it:
        it.awaits("3d 5h")
        pi.write(CONF, STILL + "page: load a\ncommand a: echo again")
        it.process.send_signal(signal.SIGHUP)
        it.awaits("again")
        before = it.screen()
        for count, bad in enumerate([b"page: ram", b"time: \xff", None], 1):
            (pi.root / CONF).unlink()
            if bad:
                (pi.root / CONF).write_bytes(bad)
            else:
                (pi.root / CONF).mkdir()
            it.process.send_signal(signal.SIGHUP)
            host.wait_for(lambda: it.said().count("stay as they") == count)
            (pi.root / "out.png").unlink()
            assert_same(it.screen(), before)
    assert "line 1: there is no field 'ram'" in it.said()


def test_it_ends_with_its_terminal(pi):
    ours, theirs = pty.openpty()
    # If the tests run under nohup, it would rightly stay.
    with subprocess.Popen(
            ["env", "--default-signal", "setsid", "--ctty", on_host.program(),
             "status", "-n0", "-o", pi.root / "out.png"], stdin=theirs,
            env=on_host.ENVIRONMENT) as process:
        try:
            os.close(theirs)
            host.wait_for((pi.root / "out.png").exists)
            os.close(ours)
            assert process.wait(60) == 0
        finally:
            process.kill()
