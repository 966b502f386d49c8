# SPDX-License-Identifier: GPL-2.0-only
"""Whoever reads oledctl's standard error never sees half a line."""
import socket
import subprocess

import pytest

from harness.oledctl import on_host

pytestmark = pytest.mark.host


@pytest.mark.parametrize("arguments", [
    ["no-such-command"],
    ["image", "-o", "-", "/no/such/file"],
    ["text", "-o", "-", "far too much text " * 40],
    ["run", "--no-such-option"]], ids=["usage", "error", "warning", "run"])
def test_a_message_is_one_write(arguments):
    # This kind of socket keeps the writes apart.
    ours, theirs = socket.socketpair(type=socket.SOCK_SEQPACKET)
    with ours:
        with theirs:
            subprocess.run([on_host.program(), *arguments], stderr=theirs,
                           stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL,
                           env=on_host.ENVIRONMENT)
        writes = list(iter(lambda: ours.recv(65536), b""))
    assert writes
    for data in writes:
        assert data.startswith(b"oledctl: ") and data.endswith(b"\n"), writes
