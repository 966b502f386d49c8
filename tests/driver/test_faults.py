# SPDX-License-Identifier: GPL-2.0-only
"""kunit/fault_test.c at full size, as a program for the host.

It is compiled against the headers of Debian's kernel for x86-64, with
kunit/program/ in place of KUnit.
"""
import platform
import re

import pytest

from harness import host

pytestmark = [pytest.mark.host, pytest.mark.xdist_group("faults")]

KERNEL = "6.12-amd64"
SUITE = host.TOP / "kunit/fault_test.c"
SOURCES = [*(path for folder in ("chip", "link", "plan")
             for path in host.TOP.glob(f"core/{folder}/*.c")),
           host.TOP / "core/picture/place.c", SUITE,
           *(host.TOP / f"kunit/{name}.c"
             for name in ("controller", "rig", "program/run")),
           *(host.LINUX_SOURCE / f"lib/{name}.c"
             for name in ("bitrev", "random32"))]
FLAGS = ("-O2 -std=gnu11 -nostdinc -fno-PIE -funsigned-char -MMD "
         "-fno-strict-aliasing -fno-strict-overflow -ffunction-sections "
         "-fdata-sections -D__KERNEL__ -D__DISABLE_EXPORTS -D__NO_FORTIFY "
         "-DKBUILD_MODNAME=\"faults\" -DKBUILD_MODFILE=\"faults\" "
         "-include linux/kconfig.h -include linux/compiler_types.h "
         "-Werror=implicit-function-declaration "
         # The kernel's own is patched in at boot.
         "-D_ASM_X86_HWEIGHT_H").split() + [
    f"-D__arch_hweight{bits}=__builtin_popcountll" for bits in (8, 16, 32, 64)]
STAND_INS = {"__SCT__cond_resched": "program_yield"} | dict.fromkeys(
    ["strlcat", "scnprintf", "fwnode_property_read_u8_array",
     "fwnode_property_read_u32_array"], "program_unreachable")


def includes(kernel):
    host.script("stock-kernel", "--headers", KERNEL)
    build = (host.CACHE / KERNEL / "build").resolve()
    common = next(build.parent.glob("*-common"))
    found = [host.TOP / "kunit/program", host.TOP, kernel.build()]
    for uapi in "", "/uapi":
        found += [f"{common}/arch/x86/include{uapi}",
                  f"{build}/arch/x86/include/generated{uapi}",
                  f"{common}/include{uapi}",
                  f"{build}/include{uapi and '/generated/uapi'}"]
    return [f"-I{path}" for path in found]


@pytest.mark.parametrize("runs", [
    300, pytest.param(10000, marks=pytest.mark.slow)])
def test_once_the_faults_stop_the_glass_is_right(kernel, runs):
    """runs is for each module at each of three speeds."""
    if platform.machine() != "x86_64":
        pytest.skip("the program is built for x86-64")
    flags = FLAGS + includes(kernel)
    sizes = f"-DFAULT_RUNS={runs}", "-DFAULT_STRIDE=1"
    with host.scratch("faults") as folder:
        for source in SOURCES:
            host.run("gcc", *flags, *(sizes if source == SUITE else ()),
                     "-c", source, cwd=folder)
        host.run("gcc", "-O2", "-no-pie", "-Wl,--gc-sections",
                 *(f"-Wl,--defsym={name}={ours}"
                   for name, ours in STAND_INS.items()),
                 host.TOP / "kunit/program/native.c", *folder.glob("*.o"),
                 "-o", "faults", cwd=folder)
        report = host.run("./faults", cwd=folder)

    print(report)
    assert set(re.findall(r"^(\w+).* ok$", report, re.M)) == set(
        re.findall(r"\bKUNIT_CASE\w*\((\w+)", SUITE.read_text()))
    counts = re.findall(r"\((.*)\): (\d+) runs, (\d+) at a stated", report)
    assert sum(int(done) for _, done, _ in counts) >= 10000
    # The limits may excuse a rare run only.
    for module, done, excused in counts:
        assert int(excused) < int(done) / 200, module
