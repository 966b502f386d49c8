# SPDX-License-Identifier: GPL-2.0-only
"""Runs IGT's programs on one driver, and collects their verdicts."""
import re

from harness import host, kernel, roots
from harness.board import Board, upright
from harness.guest import Guest, KernelReport
from harness.kernel import Module

from . import stock

KERNEL = "6.12-amd64"
# Debian 12 and 13 package IGT without its tests.
SUITE = "forky"
FOLDER = "/usr/libexec/igt-gpu-tools"
LOGS = host.TOP / "build/igt"
# The guest's root file system does not survive a suspend.
SUBTESTS = "*,!*suspend*"
VERDICT = re.compile(r"^Subtest (\S+): ([A-Z]+)", re.M)
WHOLE_PROGRAM = {0: "SUCCESS", 77: "SKIP"}


def failures(verdicts):
    return [name for name, verdict in verdicts.items()
            if verdict not in ("SUCCESS", "SKIP")]


def _add_ours(board):
    panel = board.plug()
    board.new_device(panel, "ssd1306")
    return panel


def _add_stock(board):
    for path in stock.build(board.guest.kernel):
        module = Module(path)
        for needed in set(module.depends) - {"ssd130x"}:
            board.guest.load(needed)
        board.guest.syscall("init_module", module.image, len(module.image), "")
    panel = board.add(driver=None, props=upright("ssd1306", "128x64"))
    board.wait_bound(panel)
    return panel


DRIVERS = {"ssd130x": _add_stock, "ssd1306": _add_ours}


class Runner:
    """The panel is the guest's only screen, and has the console."""

    def __init__(self, guest, driver):
        self.guest, self.driver = guest, driver
        board = Board(self.guest)
        board.fbcon = True
        self.panel = DRIVERS[driver](board)
        self.root = roots.Root(self.guest, roots.unpacked(
            "amd64", "igt-gpu-tools-tests", suite=SUITE))

    def _execute(self, words):
        return self.guest.execute(self.root.command(
            f"IGT_FORCE_DRIVER={self.driver} exec {FOLDER}/{words} 2>&1"),
            timeout=3600)

    def run(self, program):
        """Return {"program@subtest": verdict}.

        A kernel report counts as a subtest, kernel-log, that is BROKEN.
        """
        if program == "kms_lease":  # lease-uevent listens to udev
            debian_12 = roots.unpacked("amd64", "udev")
            roots.Root(self.guest, debian_12).start_udev()
        listing = self._execute(f"{program} --list-subtests")
        if listing.returncode:
            done = self._execute(program)
            verdicts = {"all": WHOLE_PROGRAM.get(done.returncode, "FAIL")}
        else:
            done = self._execute(f"{program} --run-subtest '{SUBTESTS}'")
            verdicts = {name: "INCOMPLETE" for name in listing.stdout.split()
                        if "suspend" not in name}
            verdicts.update(VERDICT.findall(done.stdout))
        log = done.stdout
        # A failure can leave a lease or a mode behind that fails the next.
        for name in failures(verdicts)[1:]:
            alone = self._execute(f"{program} --run-subtest {name}").stdout
            verdicts.update(VERDICT.findall(alone))
            log += alone
        try:
            self.guest.check()
        except KernelReport as report:
            verdicts["kernel-log"] = "BROKEN"
            log += str(report)
        (LOGS / self.driver).mkdir(parents=True, exist_ok=True)
        (LOGS / self.driver / f"{program}.log").write_text(log)
        return {f"{program}@{name}": verdict
                for name, verdict in verdicts.items()}


def run_all(driver, programs):
    verdicts = {}
    with Guest(kernel.get(KERNEL)) as guest:
        runner = Runner(guest, driver)
        for program in programs:
            verdicts |= runner.run(program)
        if driver == "ssd1306":
            assert runner.panel.complaints() == []
    (LOGS / f"{driver}.txt").write_text("".join(
        f"{name} {verdict}\n" for name, verdict in verdicts.items()))
    return verdicts
