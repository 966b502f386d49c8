# SPDX-License-Identifier: GPL-2.0-only
"""The start_machine fixture."""
import pytest

from harness import kernel as kernels

from .machine import QEMU_ARGS, Machine


@pytest.fixture
def start_machine(request, boot):
    """Boots one for each test: servers leave terminals in their own modes.

    The debug kernel has no driver for the VGA card, so Debian's stands in.
    """
    name = request.config.getoption("kernel")
    kernel = kernels.get("6.12-amd64" if name == "debug" else name)
    repair = not request.node.get_closest_marker("no_repair")
    started = []

    def start(cmdline="", rules=()):
        guest = boot(kernel, cmdline=cmdline, qemu_args=QEMU_ARGS)
        started.append(Machine(guest, rules, repair=repair))
        return started[-1]

    yield start
    for machine in started:
        assert machine.panel.unexpected_complaints() == []
