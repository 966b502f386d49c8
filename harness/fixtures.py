# SPDX-License-Identifier: GPL-2.0-only
"""The fixtures that give tests a guest, and fail them on a kernel report."""
import contextlib
from collections.abc import Callable, Generator, Iterator
from typing import Any

import pytest

from . import kernel as kernels
from .guest import Guest
from .kernel import Kernel

GUESTS = pytest.StashKey[list[Guest]]()
# Lint and unit tests say most directly what broke. The others take long, and
# would keep one core busy after the rest had ended.
FIRST = ("lint kunit soak install demo package lifecycle_leaks build clients "
         "recovery_sweep traffic").split()


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption("--kernel", default="debug", choices=kernels.BOOTABLE,
                     help="the kernel that guests boot")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items: list[pytest.Function]) -> None:
    for item in items:
        quick = item.get_closest_marker("slow_unless")
        if quick and any(item.callspec.params[name] not in values
                         for name, values in quick.kwargs.items()):
            item.add_marker("slow")
    places = {f"test_{name}.py": place for place, name in enumerate(FIRST)}
    items.sort(key=lambda item: places.get(item.path.name, len(FIRST)))


@pytest.fixture(scope="session")
def kernel(request: pytest.FixtureRequest) -> Kernel:
    return kernels.get(request.config.getoption("kernel"))


@pytest.fixture(scope="session")
def _shared_guest() -> Iterator[list[Guest]]:
    holder: list[Guest] = []
    yield holder
    for guest in holder:
        guest.stop()


@pytest.fixture
def guest(request: pytest.FixtureRequest, kernel: Kernel,
          _shared_guest: list[Guest]) -> Iterator[Guest]:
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
def boot(request: pytest.FixtureRequest,
         kernel: Kernel) -> Iterator[Callable[..., Guest]]:
    """boot(overlays=[...], cmdline="...") gives a guest for this test only."""
    with contextlib.ExitStack() as stack:
        def boot(kernel: Kernel = kernel, **options: Any) -> Guest:
            guest = stack.enter_context(Guest(kernel, **options))
            stack.callback(guest.check)
            request.node.stash.setdefault(GUESTS, []).append(guest)
            return guest
        yield boot


@pytest.hookimpl(trylast=True)
def pytest_runtest_call(item: pytest.Item) -> None:
    """Runs once the test's body has passed."""
    for guest in item.stash.get(GUESTS, []):
        guest.check()


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport(
        item: pytest.Item,
        call: pytest.CallInfo[None]) -> Generator[None, Any, None]:
    report = (yield).get_result()
    if report.failed and call.when != "teardown":
        for guest in item.stash.get(GUESTS, []):
            report.sections.append(("kernel log", guest.log()[-12000:]))
            # What a failed test left behind must not fail the next one.
            guest.spoilt = True
