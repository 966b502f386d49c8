# SPDX-License-Identifier: GPL-2.0-only
"""Options and plugins for all tests. Documentation/testing.md explains."""
from pathlib import Path

pytest_plugins = ["harness.fixtures", "harness.summary"]
if (Path(__file__).parent / "harness/board.py").exists():
    pytest_plugins.append("harness.board")
