# SPDX-License-Identifier: GPL-2.0-only
"""What the tests of oledctl, and the demo, need to run it."""
