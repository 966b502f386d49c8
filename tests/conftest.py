# SPDX-License-Identifier: GPL-2.0-only
"""The plugins of all tests. Documentation/testing.md explains."""
pytest_plugins = ["harness.board", "harness.fixtures", "harness.summary"]
