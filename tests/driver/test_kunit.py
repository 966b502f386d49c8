# SPDX-License-Identifier: GPL-2.0-only
"""Runs the suites in kunit/ and reports each of their cases as a test."""
import re

import pytest

from harness import host
from harness.guest import Guest

pytestmark = [pytest.mark.host, pytest.mark.xdist_group("kunit")]

RESULTS = "/sys/kernel/debug/kunit"
CASES = sorted({name for path in host.TOP.glob("kunit/*.c") for name
                in re.findall(r"\bKUNIT_CASE\w*\((\w+)", path.read_text())})


def parse(ktap):
    """Yield the name, the verdict and the log of each case of one suite."""
    start = 0
    for line in re.finditer(r"^    (ok|not ok) \d+ (\w+)( # SKIP)?.*", ktap,
                            re.M):
        yield line[2], "skip" if line[3] else line[1], ktap[start:line.end()]
        start = line.end()


@pytest.fixture(scope="module")
def ran(kernel):
    with Guest(kernel) as guest:
        guest.load("ssd1306_kunit", timeout=1800)
        guest.results = [
            result for suite in guest.listdir(RESULTS)
            for result in parse(guest.read_text(f"{RESULTS}/{suite}/results"))]
        yield guest


@pytest.mark.parametrize("case", CASES)
def test_kunit(ran, case):
    results = [result for result in ran.results if result[0] == case]
    assert results, "no suite ran this case"
    for _, verdict, log in results:
        if verdict == "skip":
            pytest.skip(log.splitlines()[-1])
        if verdict != "ok":
            pytest.fail(log, pytrace=False)


def test_each_case_that_ran_is_counted(ran):
    assert CASES
    assert sorted({name for name, _, _ in ran.results}) == CASES


def test_the_kernel_reported_nothing(ran):
    ran.check()


def test_a_failed_case_is_told_from_a_passed_one():
    ktap = ("KTAP version 1\n    ok 1 good\n        ok 1 row\n"
            "        not ok 2 row\n    not ok 2 table\n"
            "    ok 3 absent # SKIP why\nnot ok 1 suite\n")
    assert [result[:2] for result in parse(ktap)] == [
        ("good", "ok"), ("table", "not ok"), ("absent", "skip")]
