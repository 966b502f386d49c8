# SPDX-License-Identifier: GPL-2.0-only
"""The status screen's keys, night, sleep and end, on the emulated glass."""
import contextlib
import re
import signal

import pytest

from harness import host, pictures, system
from harness.oledctl import in_guest, keys
from harness.oledctl.on_host import render, run
from harness.oledctl.status import is_marked, shouts, warns

A, B, UP, DOWN, STRANGER = 5, 6, 17, 22, 9
KNOB = 20, 21
PATIENCE = 300  # for a program's start on a loaded machine
# Two pages, each with one word in its header.
PAGES = """shift: off
    time: one
    date: two
    page seconds=999: time
    page seconds=999: date
    sensor: /tmp/heat
    """
LINES = """/plugin/; &{/} { sim { compatible = "gpio-simulator";
    sim: bank { gpio-controller; #gpio-cells = <2>; ngpios = <32>; };
    };
    keyboard { compatible = "gpio-keys"; label = "Some keyboard";
        a { linux,code = <30>; gpios = <&sim %d 17>; };
    }; };""" % STRANGER


@pytest.fixture(autouse=True)
def installed(guest):
    in_guest.install(guest)
    guest.write("/tmp/heat", 40000)
    yield
    guest.run("rm -f /etc/oledctl/status*.conf /usr/bin/systemctl")


@contextlib.contextmanager
def running(guest, settings, options="-c /tmp/conf"):
    guest.write("/tmp/conf", PAGES + settings)
    with guest.spawn(f"exec oled-status {options}") as process:
        yield process


def await_page(panel, word):
    host.wait_for(lambda: shouts(panel.glass(), word), word, PATIENCE)


def await_sleep(panel):
    panel.wait_until(lit=0, timeout=PATIENCE)


def night_now(guest):
    hour = int(guest.run("date +%H"))
    return f"{(hour - 1) % 24}-{(hour + 2) % 24}"


@pytest.fixture
def bonnet(board, guest):
    """A panel with buttons, an encoder and a keyboard, on emulated lines."""
    board.need_encoder()
    panel = board.plug()
    source = run("overlay", "--board=adafruit-bonnet", "--buttons",
                 "--encoder={},{}".format(*KNOB),
                 "--gpio=sim").stdout.decode()
    board.overlay(source.replace("/plugin/;", LINES))
    board.wait_bound(panel)
    host.wait_for(lambda: all(
        name in guest.read_text("/proc/bus/input/devices")
        for name in ("oled-buttons", "oled-encoder", "Some keyboard")),
        "the keys")
    return panel


def press(guest, line):
    """It is held for a while, since the keys are debounced."""
    guest.run(f"""set -e; cd /sys/devices/platform/sim/gpiochip*/sim_gpio{line}
        echo pull-down >pull; sleep 0.3; echo pull-up >pull; sleep 0.1""")


def turn(guest, first, second):
    guest.run(f"""set -e; cd /sys/devices/platform/sim/gpiochip*
        for way in down up; do for line in {first} {second}; do
            echo pull-$way >sim_gpio$line/pull; sleep 0.05
        done; done""")


def input_devices(guest, process):
    files = guest.execute(f"ls -l /proc/{process.pid}/fd").stdout
    return [guest.read_text(f"/sys/class{path}/device/name").strip()
            for path in re.findall(r"/dev(/input/event\d+)", files)]


def test_keys_wake_it_at_night_and_turn_pages(bonnet, guest):
    with running(guest, f"night: {night_now(guest)}\nsleep: 1h") as process:
        await_sleep(bonnet)
        host.wait_for(lambda: [
            name[:12] for name in sorted(input_devices(guest, process))]
            == ["oled-buttons", "oled-encoder"], "its own keys alone")
        for line, word in (DOWN, "one"), (DOWN, "two"), (UP, "one"):
            press(guest, line)
            await_page(bonnet, word)
        turn(guest, *KNOB)
        await_page(bonnet, "two")
        turn(guest, *reversed(KNOB))
        await_page(bonnet, "one")

        guest.write("/tmp/conf", PAGES + "keys: Some keyboard")
        process.kill(signal.SIGHUP)
        host.wait_for(lambda: input_devices(guest, process)
                      == ["Some keyboard"], "the other keys")
        press(guest, STRANGER)
        await_page(bonnet, "two")
        assert process.stderr == ""


def hold(guest, line, until):
    pull = f"/sys/devices/platform/sim/gpiochip*/sim_gpio{line}/pull"
    guest.run(f"echo pull-down >$(echo {pull})")
    host.wait_for(until, "a long press")
    guest.run(f"echo pull-up >$(echo {pull})")


def test_keys_run_commands_and_dismiss_warnings(bonnet, guest):
    def ran():
        return guest.read_text("/tmp/ran").split()

    guest.write("/tmp/ran", "")
    with running(guest, f"""night: {night_now(guest)}\nsleep: 1h
            key a: echo $OLEDCTL_PANEL >>/tmp/ran; exit 1
            key b long: echo long >>/tmp/ran; echo broken >&2; exit 1
            """) as process:
        await_sleep(bonnet)
        host.wait_for(lambda: input_devices(guest, process), "its keys")
        press(guest, A)
        await_page(bonnet, "one")
        press(guest, A)
        host.wait_for(ran, "the command")
        await_page(bonnet, "one")
        hold(guest, B, lambda: len(ran()) > 1)
        assert ran() == [bonnet.device.rpartition("/")[2], "long"]

        host.wait_for(lambda: warns(bonnet.glass(), "Failed", "broken"))
        press(guest, DOWN)
        host.wait_for(lambda: is_marked(bonnet.glass()), "the mark")

        def reads_it_again():
            press(guest, DOWN)
            return warns(bonnet.glass(), "Failed")

        host.wait_for(reads_it_again)
        assert process.stderr == "oledctl: key b long: broken\n"


def test_a_key_opens_a_menu_and_gets_none_of_its_keys(board, guest):
    panel, _ = board.add(), board.add(bus="spi")
    remote = keys.Device(guest, "Remote", keys.KEYBOARD)
    name = panel.device.rpartition("/")[2]
    with running(guest, "keys: Remote\n"
                 "key press: oledctl menu Play Stop >/tmp/chosen",
                 f"-c /tmp/conf --panel={name}") as process:
        await_page(panel, "one")
        remote.tap(keys.ENTER)
        panel.expect(render("menu", "Play", "Stop"), timeout=PATIENCE)
        remote.tap(keys.DOWN, keys.ENTER)
        host.wait_for(lambda: guest.read_text("/tmp/chosen").strip() == "Stop")
        await_page(panel, "one")
        assert process.stderr == ""
    remote.file.close()


def test_sleep_is_off_and_silent_but_for_messages_and_warnings(bonnet, guest):
    with running(guest, "sleep: 3") as process:
        await_page(bonnet, "one")
        await_sleep(bonnet)
        host.wait_for(lambda: bonnet.get("state") == "blanked")
        system.set_heal_ms(guest, 100)
        bonnet.clear()
        press(guest, STRANGER)
        system.let_pass(guest, 2)
        assert bonnet.traffic() == []
        system.set_heal_ms(guest, 0)

        with guest.spawn("exec oledctl notify --seconds 99 Done") as message:
            bonnet.expect(render("notify", "Done"), timeout=PATIENCE)
            system.let_pass(guest, 1.5)
            bonnet.expect(render("notify", "Done"))
            message.kill()
            await_sleep(bonnet)

        press(guest, DOWN)
        await_page(bonnet, "one")
        await_sleep(bonnet)
        guest.write("/tmp/heat", 95000)
        host.wait_for(lambda: warns(bonnet.glass(), "Too hot", "95°C"))
        guest.write("/tmp/heat", 40000)
        await_sleep(bonnet)
        process.kill()
        assert process.wait() == 0
    # The next program finds the panel on.
    bonnet.fb.write(pictures.pattern())
    bonnet.expect(pictures.pattern())


def test_a_dim_night_and_another_program_s_picture(board, guest):
    panel = board.add()
    panel.brightness = 200
    with running(guest, f"night dim=40: {night_now(guest)}") as process:
        await_page(panel, "one")
        panel.wait_until(contrast=40)
        guest.write("/tmp/heat", 95000)
        panel.wait_until(contrast=200)
        guest.write("/tmp/heat", 40000)
        panel.wait_until(contrast=40)
        process.kill()
        assert process.wait() == 0
    panel.wait_until(contrast=200)
    panel.expect(pictures.blank())

    with running(guest, "", "-c /tmp/conf --interval=3600000") as process:
        await_page(panel, "one")
        panel.fb.write(pictures.pattern())
        panel.expect(pictures.pattern())
        process.kill()
        assert process.wait() == 0
    system.let_pass(guest, 0.3)
    panel.expect(pictures.pattern(), timeout=0)


def test_each_panel_has_its_settings_and_says_why_it_ends(board, guest):
    """A script stands in for systemctl; the units have a slow test."""
    panels = [board.add(), board.add(bus="spi", glass="128x32")]
    names = [panel.device.rpartition("/")[2] for panel in panels]
    guest.run("mkdir -p /etc/oledctl")
    guest.write("/etc/oledctl/status.conf", PAGES)
    guest.write(f"/etc/oledctl/status-{names[1]}.conf",
                f"night: {night_now(guest)}")
    guest.write("/usr/bin/systemctl", "#!/bin/sh\ncat /tmp/jobs")
    guest.run("chmod +x /usr/bin/systemctl")

    def stop(process, target):
        guest.write("/tmp/jobs", "7 oled-status.service stop running\n"
                                 f"8 {target} start waiting\n")
        guest.run(f"oled-status --stopping {process.pid}")

    with (guest.spawn(f"exec oled-status --panel={names[0]}") as first,
          guest.spawn(f"exec oled-status --panel={names[1]}") as second):
        await_page(panels[0], "one")
        await_sleep(panels[1])
        stop(first, "my-reboot.target")
        for process, target in (first, "poweroff"), (second, "reboot"):
            stop(process, f"{target}.target")
            process.kill()
            assert process.wait() == 0
    await_page(panels[0], "Shutting down")
    await_page(panels[1], "Restarting")
