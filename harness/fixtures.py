# SPDX-License-Identifier: GPL-2.0-only
"""The fixtures that give tests a guest, and fail them on a kernel report."""
import contextlib

import pytest

from . import kernel as kernels
from .guest import Guest

GUESTS = pytest.StashKey[list]()


def pytest_addoption(parser):
    parser.addoption("--kernel", default="debug", choices=kernels.BOOTABLE,
                     help="the kernel that guests boot")


def pytest_collection_modifyitems(items):
    """Lint and unit tests come first: they say most directly what broke."""
    first = {"test_lint.py": 0, "test_kunit.py": 1}
    items.sort(key=lambda item: first.get(item.path.name, len(first)))


@pytest.fixture(scope="session")
def kernel(request):
    return kernels.get(request.config.getoption("kernel"))


@pytest.fixture(scope="session")
def _shared_guest():
    holder = []
    yield holder
    for guest in holder:
        guest.stop()


@pytest.fixture
def guest(request, kernel, _shared_guest):
    """One boot serves many tests; setting guest.spoilt asks for a new one."""
    for old in _shared_guest[:]:
        if old.spoilt or not old.alive:
            _shared_guest.pop().stop()
    if not _shared_guest:
        _shared_guest.append(Guest(kernel))
    guest = _shared_guest[0]
    guest.begin_test()
    request.node.stash.setdefault(GUESTS, []).append(guest)
    yield guest
    try:
        guest.release()
    finally:
        guest.check()


@pytest.fixture
def boot(request, kernel):
    """boot(overlays=[...], cmdline="...") gives a guest for this test only."""
    with contextlib.ExitStack() as stack:
        def boot(kernel=kernel, **options):
            guest = stack.enter_context(Guest(kernel, **options))
            stack.callback(guest.check)
            request.node.stash.setdefault(GUESTS, []).append(guest)
            return guest
        yield boot


@pytest.hookimpl(trylast=True)
def pytest_runtest_call(item):
    """Runs once the test's body has passed."""
    for guest in item.stash.get(GUESTS, []):
        guest.check()


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport(item, call):
    report = (yield).get_result()
    if report.failed and call.when != "teardown":
        for guest in item.stash.get(GUESTS, []):
            report.sections.append(("kernel log", guest.log()[-12000:]))
            # What a failed test left behind must not fail the next one.
            guest.spoilt = True
