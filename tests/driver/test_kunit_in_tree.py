# SPDX-License-Identifier: GPL-2.0-only
"""The manual's steps into a kernel tree, and the kernel's own KUnit runner."""
import json
import re

import pytest

from harness import host
from test_kunit import CASES

pytestmark = [pytest.mark.host, pytest.mark.slow]


def commands(page, heading):
    text = (host.TOP / "Documentation" / page).read_text()
    section = text.partition(f"## {heading}\n")[2].partition("\n## ")[0]
    return "\n".join(re.findall(r"^    (.*)", section, re.M))


def results(group):
    yield from group["test_cases"]
    for part in group["sub_groups"]:
        yield from results(part)


def test_kunit_py_runs_every_case():
    host.script("debug-kernel", "--source")
    with host.scratch("kunit-py") as folder:
        linux = folder / "linux"
        host.run("cp", "-al", host.LINUX_SOURCE, linux)
        # The steps append to these, which must not reach the cache's copy.
        for name in "Kconfig", "Makefile":
            path = linux / "drivers/gpu/drm/tiny" / name
            text = path.read_text()
            path.unlink()
            path.write_text(text)
        host.copy_checkout(folder / "ssd1306-drm")
        host.run("sh", "-ec", commands("products.md",
                                       "Building into the kernel"), cwd=folder)
        output = host.run("sh", "-ec", commands("kernels.md", "KUnit")
                          + " --timeout=1800 --json=ran.json", cwd=linux)
        ran = list(results(json.loads((linux / "ran.json").read_text())))
    assert {case["status"] for case in ran} == {"PASS"}
    assert [case for case in CASES if case not in output] == []
