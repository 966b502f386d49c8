# SPDX-License-Identifier: GPL-2.0-only
"""The plugins of all tests. Documentation/testing.md explains."""
import pytest

from harness.oledctl import on_host

pytest_plugins = ["harness.board", "harness.fixtures", "harness.summary"]


@pytest.fixture(autouse=True, scope="module")
def _oledctl_is_built(request):
    """It draws what tests expect. Built then, it would outlast a message."""
    if request.path.name.startswith("test_oledctl"):
        on_host.program()
        on_host.program(sanitized=False)
