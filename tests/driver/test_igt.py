# SPDX-License-Identifier: GPL-2.0-only
"""IGT on our driver and on ssd130x. Documentation/igt.md has the results."""
import collections
from fnmatch import fnmatch

import pytest

from igt import runner

pytestmark = [pytest.mark.slow, pytest.mark.host,
              pytest.mark.xdist_group("igt")]

PROGRAMS = """
    core_auth core_debugfs core_getclient core_getstats core_getversion
    core_hotunplug core_setmaster core_setmaster_vs_auth core_sysfs drm_read
    dumb_buffer fbdev kms_addfb_basic kms_async_flips kms_atomic
    kms_atomic_interruptible kms_atomic_transition kms_bw kms_color
    kms_concurrent kms_cursor_crc kms_cursor_legacy kms_debugfs
    kms_display_modes kms_feature_discovery kms_flip kms_force_connector_basic
    kms_getfb kms_invalid_mode kms_lease kms_multipipe_modeset
    kms_panel_fitting kms_pipe_crc_basic kms_plane kms_plane_alpha_blend
    kms_plane_cursor kms_plane_lowres kms_plane_multiple kms_plane_scaling
    kms_prime kms_prop_blob kms_properties kms_rmfb kms_rotation_crc
    kms_scaling_modes kms_sequence kms_setmode kms_sysfs_edid_timing
    kms_universal_plane kms_vblank""".split()

# They assume, without asking, something that the chip does not have.
EXCUSES = {
    "vblank": ["kms_vblank@*", "kms_sequence@*", "kms_setmode@basic",
               "kms_lease@simple-lease", "kms_lease@cursor-implicit-plane",
               "kms_atomic_transition@plane-primary-toggle-with-vblank-wait"],
    "a cursor": ["kms_cursor_legacy@*-bo", "kms_cursor_legacy@*-move",
                 "kms_atomic@plane-cursor-legacy",
                 "kms_lease@implicit-plane-lease"],
    "a second plane": [
        "kms_atomic_transition@plane-use-after-nonblocking-unbind"],
    "CRCs": ["kms_bw@*-1-displays-*"],
}


def summary(verdicts, program):
    count = collections.Counter(verdict for name, verdict in verdicts.items()
                                if name.startswith(f"{program}@"))
    passed, skipped = count.pop("SUCCESS", 0), count.pop("SKIP", 0)
    return f"{passed} / {sum(count.values())} / {skipped}"


@pytest.fixture(scope="module")
def results():
    """Each driver's verdicts. The manual's table is left beside the logs."""
    results = {driver: runner.run_all(driver, PROGRAMS)
               for driver in runner.DRIVERS}
    (runner.LOGS / "table.md").write_text("".join(
        f"| `{program}` | "
        + " | ".join(summary(each, program) for each in results.values())
        + " |\n" for program in PROGRAMS))
    return results


def test_ours_passes_all_that_ssd130x_passes(results):
    passed = [name for name, verdict in results["ssd130x"].items()
              if verdict == "SUCCESS"]
    assert "kms_flip@basic-plain-flip" in passed
    assert [name for name in passed
            if results["ssd1306"][name] != "SUCCESS"] == []


def test_each_failure_of_ours_has_a_known_reason(results):
    def excused(name):
        return results["ssd1306"][name] == "FAIL" and any(
            fnmatch(name, pattern) for patterns in EXCUSES.values()
            for pattern in patterns)

    assert [name for name in runner.failures(results["ssd1306"])
            if not excused(name)] == []
